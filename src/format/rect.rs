//! The RECT record.

use super::cursor::{BitWriter, Cursor, ParseResult, signed_width};
use crate::geom::Bounds;

/// What authoring tools write as the box of a shape with nothing in it.
const NOTHING: i32 = 0x7ff_ffff;

#[inline]
pub(crate) fn read(cursor: &mut Cursor<'_>) -> ParseResult<Bounds> {
    cursor.bits(|bits| {
        let width = bits.unsigned(5);
        let [x_min, x_max, y_min, y_max] = std::array::from_fn(|_| bits.signed(width));
        if x_min == NOTHING { Bounds::EMPTY } else { Bounds::new(x_min, y_min, x_max, y_max) }
    })
}

/// The shortest record of a box, or `None` if it is empty or an edge needs more than 31 bits.
pub(crate) fn write(bounds: Bounds) -> Option<Vec<u8>> {
    let [x_min, y_min, x_max, y_max] = bounds.to_twips()?;
    let (edges, mut writer) = ([x_min, x_max, y_min, y_max], BitWriter::default());
    let width = signed_width(&edges);
    writer.put(width as i32, 5);
    edges.into_iter().for_each(|edge| writer.put(edge, width));
    (width < 32 && x_min != NOTHING).then_some(writer.bytes)
}
