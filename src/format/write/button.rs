//! Changing the records of DefineButton and DefineButton2.
//!
//! One record can serve several states. If an edit makes those states differ, the record is split
//! into one copy for each different result.

use std::collections::HashMap;

use super::writer::{RGBA, WriteError, Writer, color_bytes, matrix_bytes};
use crate::format::ColorTransform;
use crate::format::button::{self, ButtonRecord, STATES};
use crate::format::cursor::Span;
use crate::format::splice::Splice;
use crate::format::tag::Tag;
use crate::geom::StoredMatrix;

/// The size in bytes of the flags that start a record, and of the zero that ends the list.
const FLAGS_SIZE: usize = 1;

/// New values for one state of one button record.
#[derive(Clone, Copy)]
pub(crate) struct ButtonEdit {
    /// The offset of the record.
    pub record: u32,
    /// The index of the state: 0 for up, 1 for over, 2 for down and 3 for hit.
    pub state: usize,
    pub matrix: StoredMatrix,
    /// The new colour transform, or `None` to keep the record's own.
    pub color: Option<ColorTransform>,
}

/// The values that some of a record's states share after the edits.
struct Variant {
    /// One bit for each state.
    states: u8,
    matrix: StoredMatrix,
    color: ColorTransform,
}

impl Writer<'_> {
    /// Makes all the edits to one button.
    pub fn edit_button(
        &mut self,
        definition: Tag,
        edits: impl Iterator<Item = ButtonEdit>,
    ) -> Result<(), WriteError> {
        let mut by_record: HashMap<u32, Vec<ButtonEdit>> = HashMap::new();
        for edit in edits {
            by_record.entry(edit.record).or_default().push(edit);
        }
        let mut records = Vec::new();
        let actions = button::records(self.movie, definition, |record| records.push(record));
        let list_end = actions.ok().map(|actions| actions.start as usize - FLAGS_SIZE);

        for (index, record) in records.iter().enumerate() {
            if let Some(edits) = by_record.remove(&record.offset) {
                if record.color_span.is_none() && edits.iter().any(|edit| edit.color.is_some()) {
                    return Err(WriteError::NoAlpha { tag_name: "DefineButton" });
                }
                let end = records.get(index + 1).map(|next| next.offset as usize).or(list_end);
                self.replace_record(record, end, &variants(record, &edits))?;
            }
        }
        if by_record.is_empty() { Ok(()) } else { Err(WriteError::Unreadable) }
    }

    /// Replaces a record with one copy for each variant.
    ///
    /// `end` is where the record ends. It is `None` if damage follows the record.
    fn replace_record(
        &mut self,
        record: &ButtonRecord,
        end: Option<usize>,
        variants: &[Variant],
    ) -> Result<(), WriteError> {
        let data = self.movie.uncompressed();
        let start = record.offset as usize;
        let other_flags = data[start] & !record.states;
        let id_and_depth = &data[start + FLAGS_SIZE..record.matrix_span.start as usize];
        let color_end = record.color_span.unwrap_or(record.matrix_span).end as usize;

        let mut bytes = Vec::new();
        for (index, variant) in variants.iter().enumerate() {
            if index > 0 {
                // Finish the copy before with the filters and the blend mode. The last copy is
                // followed by the original ones, which stay where they are.
                bytes.extend_from_slice(&data[color_end..end.ok_or(WriteError::Unreadable)?]);
            }
            bytes.push(other_flags | variant.states);
            bytes.extend_from_slice(id_and_depth);
            if variant.matrix == record.matrix.matrix() {
                bytes.extend_from_slice(&data[record.matrix_span.range()]);
            } else {
                bytes.extend(matrix_bytes(variant.matrix)?);
            }
            if variant.color == record.color {
                bytes.extend_from_slice(&data[record.matrix_span.end as usize..color_end]);
            } else {
                bytes.extend(color_bytes(variant.color, RGBA)?);
            }
        }
        self.splices.push(Splice::field(Span::new(start, color_end), bytes));
        Ok(())
    }
}

/// Groups the states of a record by the values that they have after the edits.
fn variants(record: &ButtonRecord, edits: &[ButtonEdit]) -> Vec<Variant> {
    let mut variants: Vec<Variant> = Vec::new();
    for state in 0..STATES.len() {
        let bit = 1 << state;
        if record.states & bit == 0 {
            continue;
        }
        let edit = edits.iter().find(|edit| edit.state == state);
        let matrix = edit.map_or(record.matrix.matrix(), |edit| edit.matrix);
        let color = edit.and_then(|edit| edit.color).unwrap_or(record.color);
        match variants.iter_mut().find(|other| other.matrix == matrix && other.color == color) {
            Some(same) => same.states |= bit,
            None => variants.push(Variant { states: bit, matrix, color }),
        }
    }
    variants
}
