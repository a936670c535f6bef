//! From a draft to the splices that make it so.

use std::collections::{HashMap, HashSet};

use super::Error;
use super::draft::{Draft, Holder, Keyframe, TrackDraft};
use crate::format::button::{self, ButtonRecord};
use crate::format::cursor::Span;
use crate::format::place::{Place, flag};
use crate::format::splice::Splice;
use crate::format::tag::{Tag, code};
use crate::format::{ColorTransform, Kind, MatrixRecord, Movie, rect};
use crate::geom::StoredMatrix;
use crate::scene::{Path, Symbol, Track};

impl Draft<'_> {
    pub fn movie(&self) -> Result<Movie, Error> {
        let movie = self.library.movie();
        let mut writer = Writer {
            movie,
            splices: Vec::new(),
            frame_ends: HashMap::new(),
            records: HashSet::new(),
        };
        if self.stage != movie.stage() {
            let record = rect::write(self.stage).ok_or(Error::DoesNotFit("the stage"))?;
            writer.splices.push(Splice::field(movie.stage_span(), record));
        }
        for lane in self.lanes.values() {
            match lane.holder {
                Holder::EmbeddedMatrix(found) => {
                    let span = Span::new(found.offset, found.offset + found.record.size());
                    writer.matrix(span, found.record.matrix(), lane.keys[0].matrix)?;
                }
                Holder::Track(track) if track.timeline().symbol().kind() == Kind::Button => {
                    writer.button(track, lane)?
                }
                Holder::Track(track) => writer.track(track, lane)?,
            }
        }
        movie.spliced(writer.splices).map_err(|overflow| Error::DoesNotFit(overflow.0))
    }
}

struct Writer<'a> {
    movie: &'a Movie,
    splices: Vec<Splice>,
    /// The ShowFrame tags of the timelines that get new keyframes.
    frame_ends: HashMap<Symbol<'a>, Vec<Tag>>,
    /// The button records that have been changed. Two tracks can share one.
    records: HashSet<u32>,
}

const NO_ALPHA: &str = "a first-generation tag, whose colour transform has no alpha";

fn matrix_bytes(matrix: StoredMatrix) -> Result<Vec<u8>, Error> {
    Ok(MatrixRecord::new(matrix)?.to_bytes())
}

fn color_bytes(color: ColorTransform, channels: usize) -> Result<Vec<u8>, Error> {
    color.write(channels).ok_or(Error::DoesNotFit("a colour transform"))
}

impl<'a> Writer<'a> {
    fn matrix(&mut self, span: Span, old: StoredMatrix, new: StoredMatrix) -> Result<(), Error> {
        if new != old {
            self.splices.push(Splice::field(span, matrix_bytes(new)?));
        }
        Ok(())
    }

    fn track(&mut self, track: Track<'a>, lane: &TrackDraft<'a>) -> Result<(), Error> {
        // A tag without a field takes it from the key before, or the identity.
        let mut inherited = (StoredMatrix::IDENTITY, ColorTransform::IDENTITY);
        for key in &lane.keys {
            match key.source.and_then(|offset| self.movie.tag_at(offset)) {
                Some(tag) => self.placement(tag, key, inherited, &lane.path)?,
                None => self.new_placement(track, key, inherited)?,
            }
            inherited = (key.matrix, key.color);
        }
        Ok(())
    }

    fn placement(
        &mut self,
        tag: Tag,
        key: &Keyframe,
        (matrix, color): (StoredMatrix, ColorTransform),
        path: &Path,
    ) -> Result<(), Error> {
        let Ok(place) = Place::read(self.movie, tag) else { return Ok(()) };
        let (matrix, color) = (
            place.head.matrix.map_or(matrix, |record| record.matrix()),
            place.color.unwrap_or(color),
        );
        let is_first_generation = tag.code == code::PLACE;
        self.matrix(place.head.matrix_span, matrix, key.matrix)?;
        if key.color != color {
            if is_first_generation && (key.color.multiply[3], key.color.add[3]) != (256, 0) {
                return Err(Error::unsuited(path, format!("is placed by PlaceObject, {NO_ALPHA}")));
            }
            self.splices.push(Splice::field(
                place.color_span,
                color_bytes(key.color, if is_first_generation { 3 } else { 4 })?,
            ));
        }
        let flags = place.head.flags | changed_fields(key, matrix, color);
        if flags != place.head.flags && !is_first_generation {
            let start = tag.body.start as usize;
            self.splices.push(Splice::field(Span::new(start, start + 1), vec![flags as u8]));
        }
        Ok(())
    }

    /// Adds a PlaceObject2 at the end of a frame, if the key differs from the one before.
    fn new_placement(
        &mut self,
        track: Track<'a>,
        key: &Keyframe,
        (matrix, color): (StoredMatrix, ColorTransform),
    ) -> Result<(), Error> {
        let fields = changed_fields(key, matrix, color);
        if fields == 0 {
            return Ok(());
        }
        let mut body = vec![(flag::MOVE | fields) as u8];
        body.extend(track.depth().to_le_bytes());
        if fields & flag::MATRIX != 0 {
            body.extend(matrix_bytes(key.matrix)?);
        }
        if fields & flag::COLOR != 0 {
            body.extend(color_bytes(key.color, 4)?);
        }
        let symbol = track.timeline().symbol();
        let all = || {
            self.movie
                .tags(symbol.data.tags.running)
                .filter(|tag| tag.code == code::SHOW_FRAME)
                .collect()
        };
        let end = self.frame_ends.entry(symbol).or_insert_with(all)[key.frame as usize - 1];
        self.splices.push(Splice::tag_before(end, code::PLACE2, &body));
        Ok(())
    }

    fn button(&mut self, track: Track<'a>, lane: &TrackDraft<'a>) -> Result<(), Error> {
        let is_own =
            |record: &ButtonRecord| lane.keys.iter().any(|key| key.source == Some(record.offset));
        let mut records = Vec::new();
        let _ = button::records(self.movie, track.timeline().symbol().data.definition, |record| {
            records.extend(Some(record).filter(is_own))
        });
        // A key that was added between two states belongs to the record before it.
        for keys in lane.keys.chunk_by(|_, later| later.source.is_none()) {
            let key = keys[0];
            if keys.iter().any(|other| (other.matrix, other.color) != (key.matrix, key.color)) {
                return Err(Error::unsuited(
                    &lane.path,
                    "has one record for several states, which can only change together",
                ));
            }
            let Some(record) = records.iter().find(|record| key.source == Some(record.offset))
            else {
                continue;
            };
            if changed_fields(&key, record.matrix.matrix(), record.color) == 0
                || !self.records.insert(record.offset)
            {
                continue;
            }
            self.matrix(record.matrix_span, record.matrix.matrix(), key.matrix)?;
            if key.color != record.color {
                let span = record.color_span.ok_or_else(|| {
                    Error::unsuited(&lane.path, format!("is a part of DefineButton, {NO_ALPHA}"))
                })?;
                self.splices.push(Splice::field(span, color_bytes(key.color, 4)?));
            }
        }
        Ok(())
    }
}

/// The flags of the fields in which a key differs from these.
fn changed_fields(key: &Keyframe, matrix: StoredMatrix, color: ColorTransform) -> u16 {
    (if key.matrix == matrix { 0 } else { flag::MATRIX })
        | (if key.color == color { 0 } else { flag::COLOR })
}
