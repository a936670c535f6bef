//! Where the frames of an animation come from.

use std::ops::RangeInclusive;

use crate::scene::{Error, Frame, Library, Moment, Path, Scene, Sequence};

pub(super) enum Source<'a> {
    /// The frames of a label, or those before the first label.
    Label(Sequence<'a>),
    /// These frames of the timeline at `root`, as it plays from its start.
    Range { library: &'a Library, root: Path, frames: RangeInclusive<u64>, stops: bool },
}

impl<'a> Source<'a> {
    pub fn label(&self) -> Option<&str> {
        match self {
            Self::Label(sequence) => sequence.label.as_deref().filter(|label| !label.is_empty()),
            Self::Range { .. } => None,
        }
    }

    /// Returns the number of frames, which is at least 1.
    pub fn len(&self) -> u64 {
        match self {
            Self::Label(sequence) => sequence.len(),
            Self::Range { frames, .. } => (frames.end() - frames.start()).saturating_add(1),
        }
    }

    /// Returns the number of frames that it would have without playing the clips inside a label.
    pub fn own_length(&self) -> usize {
        match self {
            Self::Label(sequence) => sequence.own_length,
            Self::Range { .. } => self.len() as usize,
        }
    }

    pub fn loops(&self) -> bool {
        match self {
            Self::Label(sequence) => sequence.loops,
            Self::Range { stops, .. } => !stops,
        }
    }

    /// Builds the scene of one frame. `index` counts from 0, and must be below the length.
    pub fn scene(&self, index: u64) -> Result<Scene<'a>, Error> {
        match self {
            Self::Label(sequence) => sequence.scene(index),
            Self::Range { library, root, frames, stops } => {
                let frame = Frame::Number(frames.start() + index);
                library.scene(root, &Moment::default().with_stops(*stops).with_frame(frame))
            }
        }
    }
}
