//! A font of 5 by 7 dots, with just the letters that the HUD needs.

use swf::*;

use super::art::{self, TWIPS_PER_PIXEL, rect, twips};

pub const FONT: u16 = 1;
/// The size of a dot, in font units. The em square has 1024 of them.
const DOT: i32 = 128;
const COLUMNS: i32 = 5;
const ROWS: i32 = 7;
const ADVANCE: i32 = (COLUMNS + 1) * DOT;

/// The letters, sorted by character code. Each has its rows from the top, with a bit for each dot.
const LETTERS: [(char, [u8; 7]); 13] = [
    ('2', [14, 17, 1, 6, 8, 16, 31]),
    ('4', [2, 6, 10, 18, 31, 2, 2]),
    ('A', [14, 17, 17, 31, 17, 17, 17]),
    ('C', [14, 17, 16, 16, 16, 17, 14]),
    ('E', [31, 16, 16, 30, 16, 16, 31]),
    ('G', [14, 17, 16, 19, 17, 17, 15]),
    ('H', [17, 17, 17, 31, 17, 17, 17]),
    ('I', [14, 4, 4, 4, 4, 4, 14]),
    ('L', [16, 16, 16, 16, 16, 16, 31]),
    ('M', [17, 27, 21, 21, 17, 17, 17]),
    ('N', [17, 25, 21, 19, 17, 17, 17]),
    ('O', [14, 17, 17, 17, 17, 17, 14]),
    ('T', [31, 4, 4, 4, 4, 4, 4]),
];

fn glyph((letter, rows): (char, [u8; 7])) -> Glyph {
    let mut shape_records = Vec::new();
    for (y, row) in (0..).zip(rows) {
        for x in 0..COLUMNS {
            if row >> (COLUMNS - 1 - x) & 1 != 0 {
                // The baseline is at y = 0, so the rows above it are negative.
                let edges = [x, y - ROWS, x + 1, y - ROWS + 1];
                let pixels = edges.map(|edge| f64::from(edge * DOT) / TWIPS_PER_PIXEL);
                shape_records.extend(art::rectangle(pixels));
            }
        }
    }
    let bounds = Some(rect([0.0; 4]));
    Glyph { shape_records, code: letter as u16, advance: ADVANCE as u16, bounds }
}

/// Defines the font.
pub fn define() -> Tag<'static> {
    Tag::DefineFont2(Box::new(Font {
        version: 2,
        id: FONT,
        name: "Dots".into(),
        language: Language::Latin,
        layout: Some(FontLayout {
            ascent: (ROWS * DOT) as u16,
            descent: DOT as u16,
            leading: 0,
            kerning: Vec::new(),
        }),
        glyphs: LETTERS.map(glyph).into(),
        flags: FontFlag::HAS_LAYOUT | FontFlag::HAS_WIDE_CODES,
    }))
}

/// Defines a static text with its top left corner at the origin. Each dot is `dot` pixels wide.
pub fn text(id: u16, words: &str, dot: f64, rgba: u32) -> Tag<'static> {
    let entry = |letter| GlyphEntry {
        index: LETTERS.iter().position(|&(known, _)| known == letter).expect("a letter of the font")
            as u32,
        advance: twips(6.0 * dot).get(),
    };
    let record = TextRecord {
        font_id: Some(FONT),
        color: Some(art::color(rgba)),
        x_offset: None,
        y_offset: Some(twips(7.0 * dot)),
        height: Some(twips(8.0 * dot)),
        glyphs: words.chars().map(entry).collect(),
    };
    let bounds = rect([0.0, 0.0, (6 * words.len() - 1) as f64 * dot, 7.0 * dot]);
    Tag::DefineText(Box::new(Text { id, bounds, matrix: Matrix::IDENTITY, records: vec![record] }))
}

/// Defines a dynamic text field, which a script could fill.
pub fn field(id: u16, initial: &'static str, rgba: u32) -> Tag<'static> {
    let field = EditText::new()
        .with_id(id)
        .with_bounds(rect([0.0, 0.0, 54.0, 36.0]))
        .with_font_id(FONT, twips(32.0))
        .with_color(Some(art::color(rgba)))
        .with_use_outlines(true)
        .with_is_read_only(true)
        .with_initial_text(Some(initial.into()));
    Tag::DefineEditText(Box::new(field))
}
