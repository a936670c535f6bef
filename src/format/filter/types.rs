//! The filters as plain values. Lengths are in pixels, and colours are red, green, blue and alpha.

use crate::geom::Angle;

/// A bitmap filter on a display object, such as a drop shadow or a blur.
///
/// Lengths are in pixels, and the object's matrix neither scales nor rotates them. Colours are
/// red, green, blue and alpha from 0 to 255, and are not premultiplied.
///
/// ```
/// use swfgeom::format::{Filter, Movie};
/// use swfgeom::scene::Library;
///
/// let library = Library::new(Movie::from_bytes(std::fs::read("examples/hud.swf")?)?);
/// for object in library.main().scene(1)?.objects() {
///     for filter in object.filters() {
///         if let Filter::Glow(glow) = filter {
///             println!("{} has a glow {} pixels wide", object.path(), glow.blur.x);
///         }
///     }
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias = "BitmapFilter")]
pub enum Filter {
    /// Adds a blurred, offset copy of the object's silhouette.
    DropShadow(DropShadowFilter),
    /// Blurs the object.
    Blur(BlurFilter),
    /// Adds a blurred copy of the object's silhouette.
    Glow(GlowFilter),
    /// Adds a highlight on one side and a shadow on the other.
    Bevel(BevelFilter),
    /// Adds a glow whose colours come from a gradient.
    GradientGlow(GradientFilter),
    /// Replaces each pixel by a weighted sum of its neighbours.
    Convolution(ConvolutionFilter),
    /// Multiplies each pixel's colour by a matrix.
    ColorMatrix(ColorMatrixFilter),
    /// Adds a bevel whose colours come from a gradient.
    GradientBevel(GradientFilter),
}

impl Filter {
    /// Returns the kind of filter in lower case, such as `drop_shadow` or `color_matrix`.
    pub const fn name(&self) -> &'static str {
        match self {
            Self::DropShadow(_) => "drop_shadow",
            Self::Blur(_) => "blur",
            Self::Glow(_) => "glow",
            Self::Bevel(_) => "bevel",
            Self::GradientGlow(_) => "gradient_glow",
            Self::Convolution(_) => "convolution",
            Self::ColorMatrix(_) => "color_matrix",
            Self::GradientBevel(_) => "gradient_bevel",
        }
    }
}

/// A box blur. It is a filter by itself, and also a part of every shadow, glow and bevel.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct BlurFilter {
    /// The width of the box in pixels (`blurX`).
    pub x: f64,
    /// The height of the box in pixels (`blurY`).
    pub y: f64,
    /// How many times the blur is applied (`quality`).
    pub passes: u8,
}

/// The settings of [`Filter::DropShadow`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct DropShadowFilter {
    /// The colour of the shadow.
    pub color: [u8; 4],
    /// The blur of the shadow.
    pub blur: BlurFilter,
    /// The direction of the offset, clockwise from the x axis.
    pub angle: Angle,
    /// The length of the offset in pixels.
    pub distance: f64,
    /// The factor on the shadow's alpha after blurring, where 1 leaves it unchanged.
    pub strength: f64,
    /// Whether the shadow falls inside the object.
    pub inner: bool,
    /// Whether the object is cut out of the result.
    pub knockout: bool,
    /// Whether only the shadow is drawn. This is the opposite of the `CompositeSource` flag.
    pub hide_object: bool,
}

/// The settings of [`Filter::Glow`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct GlowFilter {
    /// The colour of the glow.
    pub color: [u8; 4],
    /// The blur of the glow.
    pub blur: BlurFilter,
    /// The factor on the glow's alpha after blurring, where 1 leaves it unchanged.
    pub strength: f64,
    /// Whether the glow lies inside the object.
    pub inner: bool,
    /// Whether the object is cut out of the result.
    pub knockout: bool,
    /// Whether only the glow is drawn. This is the opposite of the `CompositeSource` flag.
    pub hide_object: bool,
}

/// The settings of [`Filter::Bevel`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct BevelFilter {
    /// The colour of the side that faces the light.
    pub highlight_color: [u8; 4],
    /// The colour of the side that faces away from the light.
    pub shadow_color: [u8; 4],
    /// The blur of the highlight and the shadow.
    pub blur: BlurFilter,
    /// The direction in which the light travels, clockwise from the x axis.
    pub angle: Angle,
    /// The offset of the highlight and the shadow in pixels.
    pub distance: f64,
    /// The factor on the bevel's alpha after blurring, where 1 leaves it unchanged.
    pub strength: f64,
    /// Whether the bevel lies inside the object.
    pub inner: bool,
    /// Whether the object is cut out of the result.
    pub knockout: bool,
    /// Whether only the bevel is drawn. This is the opposite of the `CompositeSource` flag.
    pub hide_object: bool,
    /// Whether the bevel is drawn over the object, both inside and outside it (type `full`).
    pub on_top: bool,
}

/// The settings of [`Filter::GradientGlow`] and [`Filter::GradientBevel`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct GradientFilter {
    /// The colours of the gradient, in file order.
    pub stops: Vec<GradientFilterStop>,
    /// The blur of the effect.
    pub blur: BlurFilter,
    /// The direction of the offset, clockwise from the x axis.
    pub angle: Angle,
    /// The length of the offset in pixels.
    pub distance: f64,
    /// The factor on the blurred silhouette's alpha, where 1 leaves it unchanged.
    pub strength: f64,
    /// Whether the effect lies inside the object.
    pub inner: bool,
    /// Whether the object is cut out of the result.
    pub knockout: bool,
    /// Whether only the effect is drawn. This is the opposite of the `CompositeSource` flag.
    pub hide_object: bool,
    /// Whether the effect is drawn over the object, both inside and outside it (type `full`).
    pub on_top: bool,
}

/// One colour of a [`GradientFilter`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GradientFilterStop {
    /// The position in the gradient, from 0 to 255.
    pub ratio: u8,
    /// The colour at that position.
    pub color: [u8; 4],
}

/// The settings of [`Filter::Convolution`]. The numbers are as stored, so they may be NaN.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ConvolutionFilter {
    /// The width of the matrix (`matrixX`).
    pub columns: u8,
    /// The height of the matrix (`matrixY`).
    pub rows: u8,
    /// The weights, row by row.
    pub matrix: Vec<f32>,
    /// The number that the weighted sum is divided by.
    pub divisor: f32,
    /// The number that is added after the division, where a channel runs from 0 to 255.
    pub bias: f32,
    /// The colour of pixels outside the image, unless `clamp` is set.
    pub default_color: [u8; 4],
    /// Whether pixels outside the image repeat the nearest edge.
    pub clamp: bool,
    /// Whether the alpha channel is left unchanged.
    pub preserve_alpha: bool,
}

/// The settings of [`Filter::ColorMatrix`]. The numbers are as stored, so they may be NaN.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ColorMatrixFilter {
    /// Four rows of five, which give the new red, green, blue and alpha. Each row has a factor for
    /// each of the four old channels and then an offset, where a channel runs from 0 to 255.
    pub matrix: [f32; 20],
}
