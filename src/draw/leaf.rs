//! The art of one symbol as an image of its own.

use kurbo::{Affine, Rect};

use super::outline::extent;
use super::picture::Frame;
use super::svg::SvgWriter;
use super::{Artist, Background, Error, Options, Picture};
use crate::scene::Symbol;

impl Artist<'_> {
    /// What the image of a leaf covers, in its own pixels with the symbol's origin at (0, 0): whole
    /// numbers, so that no origin falls between pixels. `None` if the leaf has no art.
    pub(crate) fn leaf_area(&self, symbol: Symbol<'_>, ratio: u16, scale: f64) -> Option<Rect> {
        let art = self.art(symbol, ratio);
        // A clear pixel all around holds hairlines and anti-aliasing. Whole pixels of the movie
        // keep an image that is shown at its natural size from blurring.
        let margin = if art.frame.is_some() { 0.0 } else { (1.0 / scale).max(1.0) };
        let area = extent(&art, Affine::IDENTITY)
            .filter(|_| !art.layers.is_empty() || art.frame.is_some())?;
        Some(area.inflate(margin, margin).expand().scale_from_origin(scale).expand())
            .filter(|area| area.area() > 0.0)
    }

    pub(crate) fn leaf_picture(
        &self,
        symbol: Symbol<'_>,
        ratio: u16,
        scale: f64,
        as_mask: bool,
    ) -> Result<Picture, Error> {
        let area = self.leaf_area(symbol, ratio, scale).ok_or(Error::Empty("it has no art"))?;
        let frame = Frame {
            view: area.scale_from_origin(1.0 / scale),
            size: [area.width() as u32, area.height() as u32],
            zoom: scale,
        };
        let mut scene = symbol.scene(1).or(Err(Error::Empty("it is no leaf")))?;
        scene.root_ratio = ratio;
        let mut writer = SvgWriter::new(self, frame, "");
        if as_mask {
            writer.draw_silhouette(scene.root());
        } else {
            writer.draw(
                scene.root(),
                &Options { background: Background::Transparent, ..Options::default() },
            )?;
        }
        writer.finish()
    }
}
