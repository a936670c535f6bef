//! Runs a timeline's tags once, and keeps the result as tracks.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use super::Symbol;
use super::compiled::{CompiledTimeline, KeyData};
use super::library::UNKNOWN_CLASS;
use super::track_data::TrackData;
use super::windows::Windows;
use crate::format::button::{self, ButtonRecord};
use crate::format::cursor::Span;
use crate::format::place::{self, Place, flag};
use crate::format::tag::{Tag, code};
use crate::format::{Kind, settings};

/// The version of the format from which the visibility byte counts.
const FIRST_VERSION_WITH_VISIBLE: u8 = 11;

/// Tags that cannot be read are passed over; `Library::irregularities` reports them.
pub(super) fn timeline(symbol: Symbol<'_>) -> CompiledTimeline {
    let placements = symbol.placements() as usize;
    let mut compiler = Compiler {
        symbol,
        frame: 1,
        live: DepthTable::default(),
        tracks: Vec::new(),
        keys: Vec::with_capacity(placements),
        owners: Vec::with_capacity(placements),
        labels: Vec::new(),
    };
    match symbol.kind() {
        Kind::Button => compiler.run_button(),
        _ => compiler.run_tags(),
    }
    compiler.finish()
}

#[inline(always)]
fn set<T>(field: &mut T, value: Option<T>) {
    if let Some(value) = value {
        *field = value;
    }
}

/// A track, and its latest key.
#[derive(Clone, Copy)]
struct Live {
    track: u32,
    key: u32,
}

/// What is on each depth. It is kept in pages, as one high depth must not cost a table of 65,536.
#[derive(Default)]
struct DepthTable(Vec<Vec<Option<Live>>>);

impl DepthTable {
    #[inline(always)]
    fn slot(&mut self, depth: u16) -> &mut Option<Live> {
        let [page, place] = depth.to_be_bytes().map(usize::from);
        if self.0.get(page).is_none_or(|page| page.len() <= place) {
            self.grow(page, place);
        }
        &mut self.0[page][place]
    }

    #[cold]
    fn grow(&mut self, page: usize, place: usize) {
        self.0.resize(self.0.len().max(page + 1), Vec::new());
        self.0[page].resize(place + 16, None);
    }
}

struct Compiler<'a> {
    symbol: Symbol<'a>,
    frame: u32,
    live: DepthTable,
    tracks: Vec<TrackData>,
    keys: Vec<KeyData>,
    /// The track and frame of each key.
    owners: Vec<(u32, u32)>,
    labels: Vec<(u32, Span)>,
}

impl Compiler<'_> {
    fn run_tags(&mut self) {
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
        let track = match (head.flags & flag::MOVE != 0, *self.live.slot(head.depth)) {
            (false, None) => {
                let Some(symbol) = self.symbol_of(head.character, head.class_name) else { return };
                self.keys.push(KeyData { symbol, id: head.character, ..KeyData::PLAIN });
                self.start(head.depth, place.name, place.clip_depth)
            }
            (true, Some(live)) => {
                self.keys.push(self.keys[live.key as usize]);
                if let Some(id) = head.character {
                    self.swap_art(id);
                }
                live.track
            }
            _ => return,
        };
        self.file_latest_key(head.depth, track);
        // The key is filled in where it lies: copying it after narrow writes stalls the processor.
        let Some(key) = self.keys.last_mut() else { return };
        key.source = tag.offset;
        set(&mut key.matrix, head.matrix.map(|record| record.matrix()));
        set(&mut key.color, place.color);
        set(&mut key.ratio, place.ratio);
        set(&mut key.filters, place.filters);
        set(&mut key.blend, place.blend);
        let counts = |_: &bool| self.symbol.movie().version() >= FIRST_VERSION_WITH_VISIBLE;
        set(&mut key.visible, place.visible.filter(counts));
    }

    fn swap_art(&mut self, id: u16) {
        let kind_of = |symbol| self.symbol.library.symbol_by_index(symbol).kind();
        let Some((key, new)) = self.keys.last_mut().zip(self.symbol.file().catalog.symbol(id))
        else {
            return;
        };
        if kind_of(new) == kind_of(key.symbol)
            && matches!(kind_of(new), Kind::Shape | Kind::Morph | Kind::Text)
        {
            (key.symbol, key.id) = (new, Some(id));
        }
    }

    fn symbol_of(&self, id: Option<u16>, class_name: Option<Span>) -> Option<u32> {
        let Some(id) = id else {
            let name = self.symbol.movie().text(class_name?).decode();
            return Some(self.symbol.library.class(&name).unwrap_or(UNKNOWN_CLASS));
        };
        self.symbol.file().catalog.symbol(id)
    }

    /// A button's states are its frames. A part that the next state has too stays one instance.
    fn run_button(&mut self) {
        let mut depths: BTreeMap<u16, [Option<ButtonRecord>; 4]> = BTreeMap::new();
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
                if record.states >> state & 1 != 0 {
                    *slot = Some(record);
                }
            }
        });
        for state in 0..4 {
            self.frame = state as u32 + 1;
            for (&depth, records) in &depths {
                self.show_record(depth, records[state]);
            }
        }
    }

    fn show_record(&mut self, depth: u16, record: Option<ButtonRecord>) {
        let catalog = &self.symbol.file().catalog;
        let Some((record, symbol)) =
            record.zip(record.and_then(|record| catalog.symbol(record.character)))
        else {
            return self.remove(depth);
        };
        let track =
            match self.live.slot(depth).map(|live| (live.track, self.keys[live.key as usize])) {
                Some((_, key)) if key.source == record.offset => return,
                Some((track, key)) if key.symbol == symbol => track,
                _ => {
                    self.remove(depth);
                    self.start(depth, None, None)
                }
            };
        let ButtonRecord { matrix, character, color, filters, blend, offset: source, .. } = record;
        let (matrix, id) = (matrix.matrix(), Some(character));
        self.keys.push(KeyData {
            matrix,
            symbol,
            id,
            color,
            filters,
            blend,
            source,
            ..KeyData::PLAIN
        });
        self.file_latest_key(depth, track);
    }

    fn start(&mut self, depth: u16, name: Option<Span>, clip_depth: Option<u16>) -> u32 {
        self.tracks.push(TrackData {
            depth,
            clip_depth: clip_depth.unwrap_or(0),
            first: self.frame,
            last: self.symbol.frames(),
            name: name.unwrap_or_default(),
            slots: 0..0,
            survivor_since: None,
        });
        self.tracks.len() as u32 - 1
    }

    #[inline(always)]
    fn file_latest_key(&mut self, depth: u16, track: u32) {
        *self.live.slot(depth) = Some(Live { track, key: self.keys.len() as u32 - 1 });
        self.owners.push((track, self.frame));
        self.tracks[track as usize].slots.end += 1;
    }

    fn remove(&mut self, depth: u16) {
        if let Some(live) = self.live.slot(depth).take() {
            self.tracks[live.track as usize].last = self.frame - 1;
        }
    }

    fn finish(mut self) -> CompiledTimeline {
        // So far each track's range has only counted its keys.
        let mut next = 0;
        for track in &mut self.tracks {
            let count = track.slots.end;
            track.slots = next..next;
            next += count;
        }
        let mut slots = vec![(0, 0); self.keys.len()];
        for (key, &(track, frame)) in (0..).zip(&self.owners) {
            let end = &mut self.tracks[track as usize].slots.end;
            slots[*end as usize] = (frame, key);
            *end += 1;
        }
        let frames = self.symbol.frames();
        let loops = frames > 1 && self.symbol.data.tags.has_end;
        if loops {
            self.mark_survivors(&slots);
        }
        // An instance that is removed on the frame that places it is never seen.
        self.tracks.retain(|track| track.first <= track.last);
        let Self { tracks, keys, labels, .. } = self;
        let windows = Windows::new(&tracks, frames);
        CompiledTimeline {
            frames,
            loops,
            tracks,
            keys,
            slots,
            labels,
            windows,
            naming: OnceLock::new(),
            stops: OnceLock::new(),
        }
    }

    /// A sprite or button outlives the loop if frame 1 has the same symbol and ratio at its depth.
    fn mark_survivors(&mut self, slots: &[(u32, u32)]) {
        for index in 0..self.tracks.partition_point(|track| track.first == 1) {
            let track = &self.tracks[index];
            let own = &slots[track.slots.start as usize..track.slots.end as usize];
            let start = self.keys[own[own.partition_point(|slot| slot.0 == 1) - 1].1 as usize];
            let Some(live) = *self.live.slot(track.depth) else { continue };
            let end = self.keys[live.key as usize];
            if (start.symbol, start.ratio) == (end.symbol, end.ratio)
                && self.symbol.library.symbol_by_index(end.symbol).kind().has_timeline()
            {
                self.tracks[index].survivor_since = Some(self.tracks[live.track as usize].first);
            }
        }
    }
}
