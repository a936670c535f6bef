//! Turning a draft into a movie. The bytes themselves are written by `format::write`.

use std::collections::BTreeMap;

use super::draft::{Draft, Original, TrackDraft};
use super::error::Error;
use crate::format::tag::code;
use crate::format::write::{ButtonEdit, Placement, WriteError, Writer};
use crate::format::{Kind, Movie};
use crate::geom::Bounds;
use crate::scene::{Path, Symbol, Track};

/// Returns the draft's movie with all of the draft's changes.
pub(super) fn write_movie(draft: &Draft<'_>) -> Result<Movie, Error> {
    let mut writer = Writer::new(draft.library.movie());
    writer.set_stage(draft.stage).map_err(|error| explain(error, &Path::default()))?;

    for (&index, &rect) in &draft.rects {
        let symbol = draft.library.symbol_by_index(index);
        write_rect(&mut writer, symbol, rect).map_err(|error| explain(error, &symbol.path()))?;
    }

    // Several tracks can share a button record, so each button's edits are collected first.
    let mut buttons: BTreeMap<u32, Vec<(&Path, ButtonEdit)>> = BTreeMap::new();
    for copy in draft.tracks.values() {
        let written = match copy.original {
            Original::EmbeddedMatrix(symbol, found) => {
                let matrix = copy.key_at(1).map_or(found.record.matrix(), |key| key.matrix);
                writer.set_embedded_matrix(symbol.data.definition, &found, matrix)
            }
            Original::Track(track) if track.timeline().symbol().kind() == Kind::Button => {
                let edits = buttons.entry(track.timeline().symbol().index).or_default();
                edits.extend(button_edits(track, copy).into_iter().map(|edit| (&copy.path, edit)));
                Ok(())
            }
            Original::Track(track) => write_track(&mut writer, track, copy),
        };
        written.map_err(|error| explain(error, &copy.path))?;
    }
    for (index, edits) in buttons {
        // An error names a recoloured part if there is one, as only those can lack a field.
        let recolored = edits.iter().find(|(_, edit)| edit.color.is_some());
        let Some(&(path, _)) = recolored.or(edits.first()) else { continue };
        let definition = draft.library.symbol_by_index(index).data.definition;
        let edits = edits.into_iter().map(|(_, edit)| edit);
        writer.edit_button(definition, edits).map_err(|error| explain(error, path))?;
    }
    writer.finish().map_err(|error| explain(error, &Path::default()))
}

/// Writes the box of a text field, or the nine-slice grid of a clip.
fn write_rect(writer: &mut Writer<'_>, symbol: Symbol<'_>, rect: Bounds) -> Result<(), WriteError> {
    if symbol.kind() == Kind::EditText {
        return writer.set_text_box(symbol.data.definition, rect);
    }
    let id = symbol.id().ok_or(WriteError::Unreadable)?;
    writer.set_scaling_grid(symbol.file().tags_with_code(code::SCALING_GRID), id, rect)
}

fn write_track(
    writer: &mut Writer<'_>,
    track: Track<'_>,
    copy: &TrackDraft<'_>,
) -> Result<(), WriteError> {
    let timeline_tags = track.timeline().symbol().data.tags.running;
    let mut previous = Placement::IDENTITY;
    for key in copy.keys.values() {
        let wanted = Placement { matrix: key.matrix, color: key.color };
        match key.source {
            Some(offset) => writer.edit_placement(offset, previous, wanted)?,
            None => {
                writer.add_placement(timeline_tags, key.frame, track.depth(), previous, wanted)?
            }
        }
        previous = wanted;
    }
    Ok(())
}

/// Returns an edit for each state in which a part of a button has changed.
fn button_edits(track: Track<'_>, copy: &TrackDraft<'_>) -> Vec<ButtonEdit> {
    let mut edits = Vec::new();
    for frame in track.frames() {
        let (Some(old), Some(new)) = (track.key_at(frame), copy.key_at(frame)) else { continue };
        // The old colour is the keyframe's. It may come from another tag than the button's record.
        let color = (new.color != old.color()).then_some(new.color);
        if new.matrix != old.matrix() || color.is_some() {
            let state = frame as usize - 1;
            edits.push(ButtonEdit { record: old.data.source, state, matrix: new.matrix, color });
        }
    }
    edits
}

/// Turns the error from writing the object at `path` into a public one.
fn explain(error: WriteError, path: &Path) -> Error {
    match error {
        WriteError::OutOfRange(error) => error.into(),
        WriteError::DoesNotFit(what) => Error::DoesNotFit(what),
        WriteError::NoAlpha { tag_name } => Error::unsuited(
            path,
            format!("is placed by {tag_name}, an early tag whose colour transform has no alpha"),
        ),
        WriteError::Unreadable => Error::unsuited(path, "is stored in a damaged tag"),
    }
}
