//! Renders one leaf symbol as a separate image.

use kurbo::{Affine, Rect, Vec2};

use crate::draw::measure::Measurer;
use crate::draw::picture::Svg;
use crate::draw::tree::{RenderTree, Visibility};
use crate::draw::viewport::Viewport;
use crate::draw::{Artist, Background, Error, Options};
use crate::geom::{PlayerMatrix, Twips};
use crate::scene::{Scene, Symbol};

/// How large a leaf is rendered.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Resolution {
    /// The leaf's scale on the stage, along its own axes. Lines that do not scale ignore it.
    pub stretch: Vec2,
    /// The number of image pixels for each pixel of the stage.
    pub zoom: f64,
}

impl Resolution {
    /// Returns the number of image pixels for each of the leaf's own pixels, along its axes.
    pub fn density(self) -> Vec2 {
        self.stretch * self.zoom
    }
}

/// What the image of a leaf shows.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LeafView {
    pub resolution: Resolution,
    /// The rectangle that the image covers in its own pixels, with the symbol's origin at (0, 0).
    /// Its width and height are whole numbers.
    pub area: Rect,
}

impl Artist<'_> {
    /// Returns the view that holds all of a leaf, or `None` if the leaf has no art. The symbol's
    /// origin never falls between its pixels.
    pub(crate) fn leaf_view(
        &self,
        symbol: Symbol<'_>,
        ratio: u16,
        resolution: Resolution,
    ) -> Option<LeafView> {
        let Resolution { stretch, zoom } = resolution;
        let art = self.symbol_art(symbol, ratio);
        let to_stage = Affine::scale_non_uniform(stretch.x, stretch.y);
        let bounds = Measurer::new(self).art_bounds(&art, to_stage)?;
        // A transparent margin leaves space for hairlines and anti-aliasing.
        let margin = if art.bounding_box.is_some() { 0.0 } else { (1.0 / zoom).max(1.0) };
        // Rounding to whole movie pixels first keeps the image sharp at its natural size.
        let area = bounds.inflate(margin, margin).expand().scale_from_origin(zoom).expand();
        (area.area() > 0.0).then_some(LeafView { resolution, area })
    }

    /// Renders a leaf on a transparent background. With `as_mask`, it is a white silhouette.
    pub(crate) fn leaf_svg(
        &self,
        symbol: Symbol<'_>,
        ratio: u16,
        view: LeafView,
        as_mask: bool,
    ) -> Result<Svg, Error> {
        let scene = leaf_scene(symbol, ratio, view)?;
        let visibility = if as_mask { Visibility::Mask } else { Visibility::Drawn };
        let options = Options::default().with_background(Background::Transparent);
        self.build_svg(
            scene.root(),
            visibility,
            viewport(view.area, view.resolution.zoom),
            &options,
        )
    }

    /// Returns the render tree for the same image as [`leaf_svg`](Self::leaf_svg).
    pub(crate) fn leaf_tree(
        &self,
        symbol: Symbol<'_>,
        ratio: u16,
        view: LeafView,
        as_mask: bool,
    ) -> Result<RenderTree, Error> {
        let scene = leaf_scene(symbol, ratio, view)?;
        let visibility = if as_mask { Visibility::Mask } else { Visibility::Drawn };
        let options = Options::default().with_background(Background::Transparent);
        self.build_tree(
            scene.root(),
            visibility,
            viewport(view.area, view.resolution.zoom),
            &options,
        )
    }
}

/// Returns the viewport of an image that covers `area`, which is in the image's own pixels.
pub(super) fn viewport(area: Rect, zoom: f64) -> Viewport {
    let size = [area.width().round() as u32, area.height().round() as u32];
    Viewport { view: area.scale_from_origin(1.0 / zoom), size, zoom }
}

/// Returns a scene with only the leaf in it.
fn leaf_scene(symbol: Symbol<'_>, ratio: u16, view: LeafView) -> Result<Scene<'_>, Error> {
    let not_a_leaf = |_| Error::Empty("it is not a leaf symbol");
    let Vec2 { x, y } = view.resolution.stretch;
    let mut scene = symbol.scene(1).map_err(not_a_leaf)?;
    scene.root_ratio = ratio;
    scene.root_matrix = PlayerMatrix::new([x as f32, 0.0, 0.0, y as f32], Twips::ZERO, Twips::ZERO);
    scene.seek(1).map_err(not_a_leaf)?;
    Ok(scene)
}
