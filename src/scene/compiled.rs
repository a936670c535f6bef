//! The data of a compiled timeline, which `Timeline`, `Track` and `Key` give access to.

use std::collections::HashMap;
use std::sync::OnceLock;

use super::track_data::TrackData;
use super::windows::Windows;
use crate::format::cursor::Span;
use crate::format::{BlendMode, ColorTransform};
use crate::geom::StoredMatrix;

pub(crate) struct CompiledTimeline {
    pub frames: u32,
    pub loops: bool,
    /// In the order of their creation.
    pub tracks: Vec<TrackData>,
    /// In file order, so that playing reads them in turn.
    pub keys: Vec<KeyData>,
    /// The frame and index of each key, track by track.
    pub slots: Vec<(u32, u32)>,
    pub labels: Vec<(u32, Span)>,
    pub windows: Windows,
    pub naming: OnceLock<TrackIndex>,
    pub stops: OnceLock<Vec<u32>>,
}

/// The whole state of an instance after one tag.
#[derive(Clone, Copy)]
pub(crate) struct KeyData {
    pub matrix: StoredMatrix,
    pub symbol: u32,
    pub id: Option<u16>,
    pub ratio: u16,
    pub blend: BlendMode,
    pub visible: bool,
    pub color: ColorTransform,
    pub filters: Span,
    /// The offset of the tag or button record.
    pub source: u32,
}

impl KeyData {
    pub const PLAIN: Self = Self {
        matrix: StoredMatrix::IDENTITY,
        symbol: 0,
        id: None,
        ratio: 0,
        blend: BlendMode::Normal,
        visible: true,
        color: ColorTransform::IDENTITY,
        filters: Span { start: 0, end: 0 },
        source: 0,
    };
}

impl CompiledTimeline {
    #[inline]
    pub fn keyframes_of(&self, track: &TrackData) -> &[(u32, u32)] {
        &self.slots[track.slots.start as usize..track.slots.end as usize]
    }

    /// The frame and data of the key in force on a frame of the track.
    #[inline]
    pub fn key_at(&self, track: &TrackData, frame: u32) -> (u32, &KeyData) {
        let slots = self.keyframes_of(track);
        // Most tracks stand still or have a key on every frame, and then this guess is right.
        let mut at = ((frame - track.first) as usize).min(slots.len() - 1);
        if slots[at].0 > frame || slots.get(at + 1).is_some_and(|next| next.0 <= frame) {
            at = slots.partition_point(|slot| slot.0 <= frame) - 1;
        }
        (slots[at].0, &self.keys[slots[at].1 as usize])
    }
}

pub(crate) struct TrackIndex {
    /// Track indices by depth, then by time.
    pub by_depth: Vec<u32>,
    /// Track indices in time order.
    pub by_name: HashMap<String, Vec<u32>>,
    pub needs: Vec<Needs>,
}

/// What a track's step must say besides its name.
#[derive(Clone, Copy, Default)]
pub(crate) struct Needs {
    pub depth: bool,
    pub frame: bool,
}
