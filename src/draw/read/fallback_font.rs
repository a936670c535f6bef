//! Glyphs for text whose own font is missing.

use kurbo::{BezPath, Rect, Shape};
use skrifa::instance::{LocationRef, Size};
use skrifa::outline::pen::PathElement;
use skrifa::{FontRef, MetadataProvider};

use crate::draw::art::Glyph;

/// Reads a character's glyph from a TrueType or OpenType font, if the font has one.
pub(super) fn read_glyph(font: &FontRef<'_>, character: char) -> Option<Glyph> {
    let id = font.charmap().map(character)?;
    let mut elements = Vec::<PathElement>::new();
    font.outline_glyphs().get(id)?.draw(Size::unscaled(), &mut elements).ok()?;
    let metrics = font.metrics(Size::unscaled(), LocationRef::default());
    let units_per_em = f64::from(metrics.units_per_em.max(1));
    // In these fonts the y axis points up.
    let point = |x: f32, y: f32| (f64::from(x) / units_per_em, -f64::from(y) / units_per_em);
    let mut path = BezPath::new();
    for element in elements {
        match element {
            PathElement::MoveTo { x, y } => path.move_to(point(x, y)),
            PathElement::LineTo { x, y } => path.line_to(point(x, y)),
            PathElement::QuadTo { cx0, cy0, x, y } => path.quad_to(point(cx0, cy0), point(x, y)),
            PathElement::CurveTo { cx0, cy0, cx1, cy1, x, y } => {
                path.curve_to(point(cx0, cy0), point(cx1, cy1), point(x, y));
            }
            PathElement::Close => path.close_path(),
        }
    }
    let advance = font.glyph_metrics(Size::unscaled(), LocationRef::default()).advance_width(id)?;
    Some(Glyph::new(path, f64::from(advance) / units_per_em))
}

/// Returns the hollow box that is drawn for a character that no font has.
pub(super) fn missing_glyph() -> Glyph {
    const BOX: Rect = Rect::new(0.08, -0.7, 0.52, 0.0);
    const LINE_WIDTH: f64 = 0.05;
    const ADVANCE: f64 = 0.6;
    let mut path = BOX.to_path(0.0);
    path.extend(BOX.inset(-LINE_WIDTH).to_path(0.0).reverse_subpaths());
    Glyph::new(path, ADVANCE)
}
