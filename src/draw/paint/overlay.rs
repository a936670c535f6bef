//! Draws the marks over a picture.

use kurbo::{BezPath, Cap, Join, Shape};

use super::paths::{PathPainter, Placement, solid_fill};
use super::pixel::{multiply, over};
use super::raster::{Pixmap, Plane};
use crate::draw::Error;
use crate::draw::tree::overlay::{
    DARK_COLOR, DIM_ALPHA, LABEL_CORNER_RADIUS, LineStyle, Overlay, OverlayLine, Rgb,
};
use crate::draw::tree::{Path, Stroke, Style};
use crate::format::art::paint::{Rgba, WHITE};

const CURVE_TOLERANCE: f64 = 0.05;
const MITER_LIMIT: f64 = 4.0;

pub(super) fn draw(
    overlay: &Overlay,
    paths: &mut PathPainter,
    target: &mut Pixmap,
) -> Result<(), Error> {
    let placement = Placement::in_pixels(target.area);
    if !overlay.highlights.is_empty() {
        let mut lit = Plane::new(target.area);
        for rect in &overlay.highlights {
            paths.add_to_mask([solid_fill(&rect.to_path(0.0), WHITE)], placement, &mut lit)?;
        }
        for (pixel, &lit) in target.data.iter_mut().zip(&lit.data) {
            *pixel = over([0, 0, 0, multiply(DIM_ALPHA, u8::MAX - lit)], *pixel);
        }
    }
    for line in &overlay.lines {
        draw_line(line, paths, target)?;
    }
    for label in &overlay.labels {
        let plate = label.rect.to_rounded_rect(LABEL_CORNER_RADIUS).to_path(CURVE_TOLERANCE);
        paths.draw([solid_fill(&plate, with_alpha(label.color, u8::MAX))], placement, target)?;
        paths.draw(
            [solid_fill(&label.glyphs, with_alpha(DARK_COLOR, u8::MAX))],
            placement,
            target,
        )?;
    }
    Ok(())
}

fn draw_line(
    line: &OverlayLine,
    paths: &mut PathPainter,
    target: &mut Pixmap,
) -> Result<(), Error> {
    let dashed: BezPath;
    let mut outline = &line.path;
    if !line.style.dashes().is_empty() {
        dashed = kurbo::dash(line.path.iter(), 0.0, line.style.dashes()).collect();
        outline = &dashed;
    }
    let stroke = Stroke {
        width: line.width,
        scales: true,
        cap: if line.style == LineStyle::RoundCaps { Cap::Round } else { Cap::Butt },
        join: Join::Miter,
        miter_limit: MITER_LIMIT,
    };
    let fill = solid_fill(outline, with_alpha(line.color, line.alpha));
    let path = Path { style: Style::Stroke(stroke), ..fill };
    paths.draw([path], Placement::in_pixels(target.area), target)
}

fn with_alpha([red, green, blue]: Rgb, alpha: u8) -> Rgba {
    [red, green, blue, alpha]
}
