//! Renders one leaf symbol as a separate image, for exports.

use kurbo::{Affine, Rect};

use super::measure::Measurer;
use super::picture::Svg;
use super::tree::{RenderTree, Visibility};
use super::viewport::Viewport;
use super::{Artist, Background, Error, Options};
use crate::scene::{Scene, Symbol};

impl Artist<'_> {
    /// Returns the rectangle that a leaf's image covers, or `None` if the leaf has no art.
    ///
    /// The rectangle is in the image's pixels, with the symbol's origin at (0, 0). Its coordinates
    /// are whole numbers, so the origin never falls between pixels.
    pub(crate) fn leaf_area(&self, symbol: Symbol<'_>, ratio: u16, scale: f64) -> Option<Rect> {
        let art = self.symbol_art(symbol, ratio);
        let bounds = Measurer::new(self).art_bounds(&art, Affine::IDENTITY)?;
        // A transparent margin leaves space for hairlines and anti-aliasing.
        let margin = if art.bounding_box.is_some() { 0.0 } else { (1.0 / scale).max(1.0) };
        // Rounding to whole movie pixels first keeps the image sharp at its natural size.
        let area = bounds.inflate(margin, margin).expand().scale_from_origin(scale).expand();
        (area.area() > 0.0).then_some(area)
    }

    /// Renders a leaf on a transparent background. With `as_mask`, it is a white silhouette.
    pub(crate) fn leaf_svg(
        &self,
        symbol: Symbol<'_>,
        ratio: u16,
        scale: f64,
        as_mask: bool,
    ) -> Result<Svg, Error> {
        let (scene, viewport) = self.leaf_scene(symbol, ratio, scale)?;
        let visibility = if as_mask { Visibility::Mask } else { Visibility::Drawn };
        let options = Options::default().with_background(Background::Transparent);
        self.build_svg(scene.root(), visibility, viewport, &options)
    }

    /// Returns the render tree for the same image as [`leaf_svg`](Self::leaf_svg).
    pub(crate) fn leaf_tree(
        &self,
        symbol: Symbol<'_>,
        ratio: u16,
        scale: f64,
        as_mask: bool,
    ) -> Result<RenderTree, Error> {
        let (scene, viewport) = self.leaf_scene(symbol, ratio, scale)?;
        let visibility = if as_mask { Visibility::Mask } else { Visibility::Drawn };
        let options = Options::default().with_background(Background::Transparent);
        self.build_tree(scene.root(), visibility, viewport, &options)
    }

    /// Returns a scene with only the leaf in it, and the viewport of its image.
    fn leaf_scene<'s>(
        &self,
        symbol: Symbol<'s>,
        ratio: u16,
        scale: f64,
    ) -> Result<(Scene<'s>, Viewport), Error> {
        let area = self.leaf_area(symbol, ratio, scale).ok_or(Error::Empty("it has no art"))?;
        let viewport = Viewport {
            view: area.scale_from_origin(1.0 / scale),
            size: [area.width() as u32, area.height() as u32],
            zoom: scale,
        };
        let mut scene = symbol.scene(1).or(Err(Error::Empty("it is not a leaf symbol")))?;
        scene.root_ratio = ratio;
        Ok((scene, viewport))
    }
}
