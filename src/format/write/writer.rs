//! Collecting the splices of an edit, and writing the stage and the matrices of shapes and texts.

use std::collections::HashMap;

use super::text_box::upright_box;
use crate::format::cursor::Span;
use crate::format::splice::Splice;
use crate::format::static_text::StaticText;
use crate::format::tag::Tag;
use crate::format::{ColorTransform, FoundMatrix, MatrixRecord, Movie, Owner, rect, settings};
use crate::geom::{Bounds, Matrix, OutOfRange, StoredMatrix, Vec2};

/// The size in bytes of the character id that starts every definition.
pub(super) const ID_SIZE: usize = 2;
/// The number of channels in a CXFORM record.
pub(super) const RGB: usize = 3;
/// The number of channels in a CXFORMWITHALPHA record.
pub(super) const RGBA: usize = 4;

/// Why a value cannot be written.
pub(crate) enum WriteError {
    OutOfRange(OutOfRange),
    /// The named value is too large for its field.
    DoesNotFit(&'static str),
    /// The tag has no field for the colour transform that was asked for.
    NoAlpha {
        tag_name: &'static str,
    },
    /// The tag that has to change cannot be parsed.
    Unreadable,
}

/// Collects changes to the records of a movie, and then writes the new movie.
///
/// Each record may be changed only once. Setting a value that is already there changes no byte.
pub(crate) struct Writer<'a> {
    pub(super) movie: &'a Movie,
    pub(super) splices: Vec<Splice>,
    /// The ShowFrame tags of each timeline that gets new tags, by the offset of its first tag.
    pub(super) show_frames: HashMap<u32, Vec<Tag>>,
}

impl<'a> Writer<'a> {
    pub fn new(movie: &'a Movie) -> Self {
        Self { movie, splices: Vec::new(), show_frames: HashMap::new() }
    }

    pub fn set_stage(&mut self, stage: Bounds) -> Result<(), WriteError> {
        if stage != self.movie.stage() {
            let bytes = rect::write(stage).ok_or(WriteError::DoesNotFit("the stage"))?;
            self.splices.push(Splice::field(self.movie.stage_span(), bytes));
        }
        Ok(())
    }

    /// Sets the box in the `definition` of a text field.
    pub fn set_text_box(&mut self, definition: Tag, bounds: Bounds) -> Result<(), WriteError> {
        self.set_rect_after_id(definition, bounds, "a text field's box")
    }

    /// Sets the nine-slice grid of the character `id`, given all DefineScalingGrid tags.
    pub fn set_scaling_grid(
        &mut self,
        tags: impl Iterator<Item = Tag>,
        id: u16,
        grid: Bounds,
    ) -> Result<(), WriteError> {
        let is_for_id = |&tag: &Tag| {
            settings::scaling_grid(self.movie, tag).is_ok_and(|(found, _)| found == id)
        };
        // If a character has several grids, the last one counts.
        let tag = tags.filter(is_for_id).last().ok_or(WriteError::Unreadable)?;
        self.set_rect_after_id(tag, grid, "a nine-slice grid")
    }

    /// Sets the RECT that follows the character id at the start of a tag. `name` is for errors.
    fn set_rect_after_id(
        &mut self,
        tag: Tag,
        bounds: Bounds,
        name: &'static str,
    ) -> Result<(), WriteError> {
        let mut cursor = self.movie.cursor(tag.body);
        cursor.skip(ID_SIZE).or(Err(WriteError::Unreadable))?;
        let start = cursor.offset();
        if rect::read(&mut cursor).or(Err(WriteError::Unreadable))? != bounds {
            let bytes = rect::write(bounds).ok_or(WriteError::DoesNotFit(name))?;
            self.splices.push(Splice::field(cursor.since(start), bytes));
        }
        Ok(())
    }

    /// Sets a matrix in the `definition` of a shape or text. A text's bounds follow its matrix.
    pub fn set_embedded_matrix(
        &mut self,
        definition: Tag,
        found: &FoundMatrix,
        matrix: StoredMatrix,
    ) -> Result<(), WriteError> {
        let old = found.record.matrix();
        if matrix == old {
            return Ok(());
        }
        if let Some(span) = text_bounds_span(definition, found) {
            self.move_text_bounds(definition, found, span, matrix.to_matrix())?;
        }
        self.splices.push(Splice::field(matrix_span(found), matrix_bytes(matrix)?));
        Ok(())
    }

    /// Rewrites a text's bounds, which enclose its glyphs after its matrix has been applied.
    fn move_text_bounds(
        &mut self,
        definition: Tag,
        found: &FoundMatrix,
        span: Span,
        new: Matrix,
    ) -> Result<(), WriteError> {
        let old = found.record.matrix().to_matrix();
        let bounds = rect::read(&mut self.movie.cursor(span)).or(Err(WriteError::Unreadable))?;
        let is_move = old.with_translation(Vec2::ZERO) == new.with_translation(Vec2::ZERO);
        let moved = match old.inverse() {
            Some(inverse) if !is_move && new.inverse().is_some() => {
                let change = new * inverse;
                let upright = if keeps_axes(old) || keeps_axes(change) {
                    None
                } else {
                    StaticText::read(self.movie, definition)
                        .and_then(|text| upright_box(bounds, text))
                };
                match upright {
                    Some(upright) => new.transform_bounds(upright),
                    None => change.transform_bounds(bounds),
                }
            }
            // A text that is scaled to zero keeps the size of its box, which could not be
            // recovered when the text is scaled back.
            _ => Matrix::IDENTITY
                .with_translation(new.translation() - old.translation())
                .transform_bounds(bounds),
        };
        if !bounds.is_empty() && moved != Some(bounds) {
            let bytes =
                moved.and_then(rect::write).ok_or(WriteError::DoesNotFit("a text's box"))?;
            self.splices.push(Splice::field(span, bytes));
        }
        Ok(())
    }

    /// Returns the movie with all the changes.
    pub fn finish(self) -> Result<Movie, WriteError> {
        self.movie.spliced(self.splices).map_err(|overflow| WriteError::DoesNotFit(overflow.0))
    }
}

/// Returns whether a matrix turns upright boxes into upright boxes, so that they do not grow.
fn keeps_axes(matrix: Matrix) -> bool {
    let [a, b, c, d, ..] = matrix.to_array();
    (b == 0.0 && c == 0.0) || (a == 0.0 && d == 0.0)
}

pub(super) fn matrix_span(found: &FoundMatrix) -> Span {
    Span::new(found.offset, found.offset + found.record.size())
}

/// If the matrix is a static text's, returns where its bounds are: between its id and the matrix.
pub(super) fn text_bounds_span(definition: Tag, found: &FoundMatrix) -> Option<Span> {
    let is_text = matches!(found.owner, Owner::Text { .. });
    is_text.then(|| Span::new(definition.body.start as usize + ID_SIZE, found.offset))
}

pub(super) fn matrix_bytes(matrix: StoredMatrix) -> Result<Vec<u8>, WriteError> {
    Ok(MatrixRecord::new(matrix).map_err(WriteError::OutOfRange)?.to_bytes())
}

pub(super) fn color_bytes(color: ColorTransform, channels: usize) -> Result<Vec<u8>, WriteError> {
    color.write(channels).ok_or(WriteError::DoesNotFit("a colour transform"))
}
