//! Paints several trees side by side, each with a caption.

use kurbo::{BezPath, Vec2};

use super::blend::blend;
use super::budget::Budget;
use super::painter::canvas_of_size;
use super::paths::{PathPainter, Placement, solid_fill};
use super::pixel::opaque;
use super::raster::Pixmap;
use crate::Limit;
use crate::draw::Error;
use crate::draw::tree::RenderTree;
use crate::format::BlendMode;
use crate::format::art::paint::WHITE;

#[derive(Clone, Debug)]
pub(in crate::draw) struct Sheet {
    pub size: [u32; 2],
    pub background: [u8; 3],
    pub panels: [Panel; 2],
}

#[derive(Clone, Debug)]
pub(in crate::draw) struct Panel {
    pub tree: RenderTree,
    /// The position of its top left corner on the sheet, in whole pixels.
    pub offset: Vec2,
    /// The outlines of its caption, in the sheet's pixels.
    pub caption: BezPath,
}

impl Sheet {
    /// Returns the RGBA bytes of the sheet, which is opaque.
    pub fn to_rgba(&self) -> Result<Vec<u8>, Error> {
        let limits = &self.panels[0].tree.limits;
        let [width, height] = self.size.map(u64::from);
        limits.check(Limit::Pixels, width * height)?;
        let mut sheet = Pixmap::default();
        sheet.reset(canvas_of_size(self.size)?, opaque(self.background));
        let mut paths = PathPainter::new(Budget::new(limits));
        for panel in &self.panels {
            panel.tree.paint(|band| {
                band.area = band.area.translate(panel.offset);
                let area = band.area.intersect(sheet.area);
                for y in area.rows() {
                    blend(BlendMode::Normal, band.row(area, y), sheet.row_mut(area, y));
                }
            })?;
            let placement = Placement::in_pixels(sheet.area);
            paths.draw([solid_fill(&panel.caption, WHITE)], placement, &mut sheet)?;
        }
        Ok(sheet.data.into_flattened())
    }
}
