//! Changing and adding PlaceObject tags.

use super::writer::{RGB, RGBA, WriteError, Writer, color_bytes, matrix_bytes};
use crate::format::ColorTransform;
use crate::format::cursor::Span;
use crate::format::place::{Place, flag};
use crate::format::splice::Splice;
use crate::format::tag::code;
use crate::geom::StoredMatrix;

/// The fields of a PlaceObject tag that an edit can change.
#[derive(Clone, Copy)]
pub(crate) struct Placement {
    pub matrix: StoredMatrix,
    pub color: ColorTransform,
}

impl Placement {
    /// The values that a new object has if its tag gives none.
    pub const IDENTITY: Self =
        Self { matrix: StoredMatrix::IDENTITY, color: ColorTransform::IDENTITY };

    /// Returns the PlaceObject2 flags of the fields in which the two differ.
    fn differing_fields(self, other: Self) -> u16 {
        let mut fields = 0;
        if self.matrix != other.matrix {
            fields |= flag::MATRIX;
        }
        if self.color != other.color {
            fields |= flag::COLOR;
        }
        fields
    }
}

fn changes_alpha(color: ColorTransform) -> bool {
    let identity = ColorTransform::IDENTITY;
    color.multiply[RGB..] != identity.multiply[RGB..] || color.add[RGB..] != identity.add[RGB..]
}

impl Writer<'_> {
    /// Makes the PlaceObject tag at `offset` result in the `wanted` values.
    ///
    /// A field that the tag lacks keeps its `previous` value, so it is added only if that differs.
    pub fn edit_placement(
        &mut self,
        offset: u32,
        previous: Placement,
        wanted: Placement,
    ) -> Result<(), WriteError> {
        let tag = self.movie.tag_at(offset).ok_or(WriteError::Unreadable)?;
        let place = Place::read(self.movie, tag).or(Err(WriteError::Unreadable))?;
        let current = Placement {
            matrix: place.head.matrix.map_or(previous.matrix, |record| record.matrix()),
            color: place.color.unwrap_or(previous.color),
        };
        let fields = wanted.differing_fields(current);
        // The original PlaceObject has no flags, and no alpha in its colour transform.
        let is_first_generation = tag.code == code::PLACE;

        if fields & flag::MATRIX != 0 {
            self.splices.push(Splice::field(place.head.matrix_span, matrix_bytes(wanted.matrix)?));
        }
        if fields & flag::COLOR != 0 {
            if is_first_generation && changes_alpha(wanted.color) {
                return Err(WriteError::NoAlpha { tag_name: "PlaceObject" });
            }
            let channels = if is_first_generation { RGB } else { RGBA };
            let bytes = color_bytes(wanted.color, channels)?;
            self.splices.push(Splice::field(place.color_span, bytes));
        }
        let flags = place.head.flags | fields;
        if flags != place.head.flags && !is_first_generation {
            // Both flags are in the first byte of the tag's body.
            let start = tag.body.start as usize;
            self.splices.push(Splice::field(Span::new(start, start + 1), vec![flags as u8]));
        }
        Ok(())
    }

    /// Adds a PlaceObject2 tag at the end of a frame, unless `wanted` equals `previous`.
    ///
    /// `timeline` is the span of the timeline's tags, and `frame` counts from 1.
    pub fn add_placement(
        &mut self,
        timeline: Span,
        frame: u32,
        depth: u16,
        previous: Placement,
        wanted: Placement,
    ) -> Result<(), WriteError> {
        let fields = wanted.differing_fields(previous);
        if fields == 0 {
            return Ok(());
        }
        let mut body = vec![(flag::MOVE | fields) as u8];
        body.extend(depth.to_le_bytes());
        if fields & flag::MATRIX != 0 {
            body.extend(matrix_bytes(wanted.matrix)?);
        }
        if fields & flag::COLOR != 0 {
            body.extend(color_bytes(wanted.color, RGBA)?);
        }
        let show_frames = self.show_frames.entry(timeline.start).or_insert_with(|| {
            self.movie.tags(timeline).filter(|tag| tag.code == code::SHOW_FRAME).collect()
        });
        let frame_end = *show_frames.get(frame as usize - 1).ok_or(WriteError::Unreadable)?;
        self.splices.push(Splice::tag_before(frame_end, code::PLACE2, &body));
        Ok(())
    }
}
