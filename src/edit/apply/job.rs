//! One change of one patch, with the keyframes that it affects.

use crate::edit::draft::{Aspect, Draft, Keyframe, Selection, TrackId};
use crate::edit::patch::Change;

/// One aspect of one keyframe, a text box, or the stage: what two changes can both want to alter.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct KeyId {
    pub aspect: Aspect,
    pub track: TrackId,
    pub frame: u32,
}

pub(super) struct Job<'a> {
    /// The index of its patch.
    pub patch: usize,
    pub change: &'a Change,
    pub selection: Selection,
    /// Whether the change is to a clip's contents, and no child can be told to be the one that its
    /// `was` describes.
    pub is_reference_lost: bool,
}

impl Job<'_> {
    pub fn aspect(&self) -> Aspect {
        Aspect::of(self.change.action)
    }

    pub fn key_id(&self, track: TrackId, key: &Keyframe) -> KeyId {
        KeyId { aspect: self.aspect(), track, frame: key.frame }
    }

    /// Returns the id of the stage or a text box, which have no keyframes.
    fn placeholder_id(&self, track: TrackId) -> KeyId {
        KeyId { aspect: self.aspect(), track, frame: 1 }
    }

    /// Returns everything that the change affects.
    pub fn key_ids(&self, draft: &Draft<'_>) -> Vec<KeyId> {
        if self.selection.tracks.is_empty() {
            return self.selection.ids().into_iter().map(|id| self.placeholder_id(id)).collect();
        }
        draft.shown_keys(&self.selection).map(|(track, key)| self.key_id(track, key)).collect()
    }

    /// Returns the keyframe that the change's `was` describes.
    pub fn reference_id(&self, draft: &Draft<'_>) -> KeyId {
        match draft.reference_key(&self.selection, self.change.at) {
            Some((track, key)) => self.key_id(track, key),
            None => self.placeholder_id(self.selection.ids()[0]),
        }
    }
}
