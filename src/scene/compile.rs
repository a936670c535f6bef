//! Compiling a timeline: its tags are executed once, and the result is stored as tracks.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use super::Symbol;
use super::compiled::{CompiledTimeline, KeyData};
use super::frame_index::FrameIndex;
use super::library::UNKNOWN_CLASS;
use super::track_data::TrackData;
use crate::format::button::{self, ButtonRecord, STATES};
use crate::format::cursor::Span;
use crate::format::place::{self, Place, flag};
use crate::format::tag::{Tag, code};
use crate::format::{Kind, settings};

/// In older versions of the format, the player ignores the visibility byte.
const FIRST_VERSION_WITH_VISIBLE: u8 = 11;

/// Compiles the timeline of a sprite or button. Unreadable tags are skipped, and
/// `Library::irregularities` reports them.
pub(super) fn timeline(symbol: Symbol<'_>) -> CompiledTimeline {
    let placements = symbol.placements() as usize;
    let mut compiler = Compiler {
        symbol,
        frame: 1,
        display_list: DepthTable::default(),
        tracks: Vec::new(),
        keys: Vec::with_capacity(placements),
        key_positions: Vec::with_capacity(placements),
        labels: Vec::new(),
    };
    match symbol.kind() {
        Kind::Button => compiler.compile_button(),
        _ => compiler.compile_tags(),
    }
    compiler.finish()
}

#[inline(always)]
fn set_if_some<T>(field: &mut T, value: Option<T>) {
    if let Some(value) = value {
        *field = value;
    }
}

/// An instance on the display list: the indices of its track and of its latest key.
#[derive(Clone, Copy)]
struct Instance {
    track: u32,
    key: u32,
}

/// The instance at each depth. The table has a page for each high byte of the depth, so that one
/// large depth does not allocate 65,536 entries.
#[derive(Default)]
struct DepthTable {
    pages: Vec<Vec<Option<Instance>>>,
}

impl DepthTable {
    #[inline(always)]
    fn slot(&mut self, depth: u16) -> &mut Option<Instance> {
        let [page, index] = depth.to_be_bytes().map(usize::from);
        if self.pages.get(page).is_none_or(|page| page.len() <= index) {
            self.grow(page, index);
        }
        &mut self.pages[page][index]
    }

    #[cold]
    fn grow(&mut self, page: usize, index: usize) {
        const SPARE_ENTRIES: usize = 16;
        self.pages.resize(self.pages.len().max(page + 1), Vec::new());
        self.pages[page].resize(index + SPARE_ENTRIES, None);
    }
}

/// The track and the frame that a key belongs to.
#[derive(Clone, Copy)]
struct KeyPosition {
    track: u32,
    frame: u32,
}

struct Compiler<'a> {
    symbol: Symbol<'a>,
    frame: u32,
    display_list: DepthTable,
    tracks: Vec<TrackData>,
    keys: Vec<KeyData>,
    /// The position of each of the `keys`.
    key_positions: Vec<KeyPosition>,
    labels: Vec<(u32, Span)>,
}

impl Compiler<'_> {
    fn compile_tags(&mut self) {
        let movie = self.symbol.movie();
        for tag in movie.tags(self.symbol.data.tags.running) {
            match tag.code {
                code::SHOW_FRAME => self.frame += 1,
                code::PLACE | code::PLACE2 | code::PLACE3 | code::PLACE4 => {
                    if let Ok(place) = Place::read(movie, tag) {
                        self.place(&place, tag);
                    }
                }
                code::REMOVE | code::REMOVE2 => {
                    if let Ok(depth) = place::removed_depth(movie, tag) {
                        self.remove(depth);
                    }
                }
                code::FRAME_LABEL => {
                    if let Ok(name) = settings::frame_label(movie, tag) {
                        self.labels.push((self.frame, name));
                    }
                }
                _ => {}
            }
        }
    }

    #[inline(always)]
    fn place(&mut self, place: &Place, tag: Tag) {
        let head = &place.head;
        let is_move = head.flags & flag::MOVE != 0;
        let track = match (is_move, *self.display_list.slot(head.depth)) {
            (false, None) => {
                let Some(symbol) = self.symbol_of(head.character, head.class_name) else { return };
                self.keys.push(KeyData { symbol, id: head.character, ..KeyData::PLAIN });
                self.start_track(head.depth, place.name, place.clip_depth)
            }
            (true, Some(instance)) => {
                self.keys.push(self.keys[instance.key as usize]);
                if let Some(id) = head.character {
                    self.replace_character(id);
                }
                instance.track
            }
            // The player ignores a placement at an occupied depth, and a move at an empty one.
            _ => return,
        };
        self.attach_latest_key(head.depth, track);
        // The key is filled in place, because copying it just after small writes stalls the processor.
        let Some(key) = self.keys.last_mut() else { return };
        key.source = tag.offset;
        set_if_some(&mut key.matrix, head.matrix.map(|record| record.matrix()));
        set_if_some(&mut key.color, place.color);
        set_if_some(&mut key.ratio, place.ratio);
        set_if_some(&mut key.filters, place.filters);
        set_if_some(&mut key.blend, place.blend);
        if place.visible.is_some() && self.symbol.movie().version() >= FIRST_VERSION_WITH_VISIBLE {
            set_if_some(&mut key.visible, place.visible);
        }
    }

    /// Changes the character of the latest key. The player only does this for a shape, a morph or a
    /// static text, and only if the new character is of the same kind.
    fn replace_character(&mut self, id: u16) {
        let Some(key) = self.keys.last_mut() else { return };
        let Some(symbol) = self.symbol.file().catalog.symbol(id) else { return };
        let library = self.symbol.library;
        let kind = library.symbol_by_index(symbol).kind();
        if kind == library.symbol_by_index(key.symbol).kind()
            && matches!(kind, Kind::Shape | Kind::Morph | Kind::Text)
        {
            key.symbol = symbol;
            key.id = Some(id);
        }
    }

    /// Returns the index of the symbol that a tag places, by character id or else by class name.
    fn symbol_of(&self, id: Option<u16>, class_name: Option<Span>) -> Option<u32> {
        let Some(id) = id else {
            let name = self.symbol.movie().text(class_name?).decode();
            return Some(self.symbol.library.class(&name).unwrap_or(UNKNOWN_CLASS));
        };
        self.symbol.file().catalog.symbol(id)
    }

    /// Compiles a button's states as four frames. A character that the next state has at the same
    /// depth stays one instance.
    fn compile_button(&mut self) {
        let mut depths: BTreeMap<u16, [Option<ButtonRecord>; STATES.len()]> = BTreeMap::new();
        let definition = self.symbol.data.definition;
        // Only the records of a DefineButton take their colours from a separate tag.
        let colors = match (definition.code, self.symbol.id()) {
            (code::BUTTON, Some(id)) => self.symbol.file().catalog.button_colors.get(&id),
            _ => None,
        };
        let mut record_index = 0;
        let _ = button::records(self.symbol.movie(), definition, |mut record| {
            if let Some(color) = colors.and_then(|colors| colors.for_record(record_index)) {
                record.color = color;
            }
            record_index += 1;
            for (state, slot) in depths.entry(record.depth).or_default().iter_mut().enumerate() {
                if record.states & (1 << state) != 0 {
                    *slot = Some(record);
                }
            }
        });
        for state in 0..STATES.len() {
            self.frame = state as u32 + 1;
            for (&depth, records) in &depths {
                self.show_record(depth, records[state]);
            }
        }
    }

    /// Makes a depth show a button record from the current state on, or clears the depth.
    fn show_record(&mut self, depth: u16, record: Option<ButtonRecord>) {
        let Some(record) = record else { return self.remove(depth) };
        let Some(symbol) = self.symbol.file().catalog.symbol(record.character) else {
            return self.remove(depth);
        };
        let track = match *self.display_list.slot(depth) {
            Some(instance) if self.keys[instance.key as usize].source == record.offset => return,
            Some(instance) if self.keys[instance.key as usize].symbol == symbol => instance.track,
            _ => {
                self.remove(depth);
                self.start_track(depth, None, None)
            }
        };
        self.keys.push(KeyData {
            matrix: record.matrix.matrix(),
            symbol,
            id: Some(record.character),
            color: record.color,
            filters: record.filters,
            blend: record.blend,
            source: record.offset,
            ..KeyData::PLAIN
        });
        self.attach_latest_key(depth, track);
    }

    /// Starts a track on the current frame, and returns its index.
    fn start_track(&mut self, depth: u16, name: Option<Span>, clip_depth: Option<u16>) -> u32 {
        self.tracks.push(TrackData {
            depth,
            clip_depth: clip_depth.unwrap_or(0),
            first: self.frame,
            last: self.symbol.frames(),
            name: name.unwrap_or_default(),
            keyframes: 0..0,
            survivor_placed_on: None,
        });
        self.tracks.len() as u32 - 1
    }

    /// Makes the key that was pushed last the current key of a track.
    #[inline(always)]
    fn attach_latest_key(&mut self, depth: u16, track: u32) {
        *self.display_list.slot(depth) = Some(Instance { track, key: self.keys.len() as u32 - 1 });
        self.key_positions.push(KeyPosition { track, frame: self.frame });
        self.tracks[track as usize].keyframes.end += 1;
    }

    fn remove(&mut self, depth: u16) {
        if let Some(instance) = self.display_list.slot(depth).take() {
            self.tracks[instance.track as usize].last = self.frame - 1;
        }
    }

    fn finish(mut self) -> CompiledTimeline {
        // Group the keys by track. Until now, the end of each track's range has been its key count.
        let mut next = 0;
        for track in &mut self.tracks {
            let count = track.keyframes.end;
            track.keyframes = next..next;
            next += count;
        }
        let mut keyframes = vec![(0, 0); self.keys.len()];
        for (key, &KeyPosition { track, frame }) in (0..).zip(&self.key_positions) {
            let end = &mut self.tracks[track as usize].keyframes.end;
            keyframes[*end as usize] = (frame, key);
            *end += 1;
        }
        let frames = self.symbol.frames();
        let loops = frames > 1 && self.symbol.data.tags.has_end;
        if loops {
            self.mark_survivors(&keyframes);
        }
        // An instance that is removed on the frame that places it is never seen.
        self.tracks.retain(|track| track.first <= track.last);
        let Self { tracks, keys, labels, .. } = self;
        let frame_index = FrameIndex::new(&tracks, frames);
        CompiledTimeline {
            frames,
            loops,
            tracks,
            keys,
            keyframes,
            labels,
            frame_index,
            naming: OnceLock::new(),
            scripts: OnceLock::new(),
            schedule: OnceLock::new(),
            best_view: OnceLock::new(),
        }
    }

    /// Finds the instances that survive when the timeline loops. A sprite or button on the last
    /// frame survives if frame 1 has the same symbol with the same ratio at its depth.
    fn mark_survivors(&mut self, keyframes: &[(u32, u32)]) {
        for index in 0..self.tracks.partition_point(|track| track.first == 1) {
            let track = &self.tracks[index];
            let track_keyframes =
                &keyframes[track.keyframes.start as usize..track.keyframes.end as usize];
            let (_, last_key_of_frame_1) =
                track_keyframes[track_keyframes.partition_point(|&(frame, _)| frame == 1) - 1];
            let start = self.keys[last_key_of_frame_1 as usize];
            let Some(instance) = *self.display_list.slot(track.depth) else { continue };
            let end = self.keys[instance.key as usize];
            if (start.symbol, start.ratio) == (end.symbol, end.ratio)
                && self.symbol.library.symbol_by_index(end.symbol).kind().has_timeline()
            {
                self.tracks[index].survivor_placed_on =
                    Some(self.tracks[instance.track as usize].first);
            }
        }
    }
}
