//! The RECT record.

use super::cursor::{BitWriter, Cursor, ParseResult, signed_width};
use crate::geom::Bounds;

/// Authoring tools write this as the left edge of a shape that has nothing in it.
const EMPTY_MARKER: i32 = 0x7ff_ffff;
/// The size in bits of the field that gives the width of the four edges.
const WIDTH_BITS: u32 = 5;

#[inline]
pub(crate) fn read(cursor: &mut Cursor<'_>) -> ParseResult<Bounds> {
    cursor.bits(|bits| {
        let width = bits.unsigned(WIDTH_BITS);
        let [x_min, x_max, y_min, y_max] = std::array::from_fn(|_| bits.signed(width));
        if x_min == EMPTY_MARKER { Bounds::EMPTY } else { Bounds::new(x_min, y_min, x_max, y_max) }
    })
}

/// Returns the shortest record for a box, or `None` if it is empty or an edge needs over 31 bits.
pub(crate) fn write(bounds: Bounds) -> Option<Vec<u8>> {
    let [x_min, y_min, x_max, y_max] = bounds.to_twips()?;
    let edges = [x_min, x_max, y_min, y_max];
    let width = signed_width(&edges);
    if width >= 1 << WIDTH_BITS || x_min == EMPTY_MARKER {
        return None;
    }
    let mut writer = BitWriter::default();
    writer.put(width as i32, WIDTH_BITS);
    for edge in edges {
        writer.put(edge, width);
    }
    Some(writer.bytes)
}
