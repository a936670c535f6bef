//! Frames that have been painted and trimmed.

use std::collections::{BTreeSet, HashMap};
use std::fmt;

use super::image::Image;
use crate::draw::Omission;
use crate::geom::Matrix;

/// One painted frame, from [`Baker::bake`](super::Baker::bake).
pub struct BakedFrame {
    /// Its index among all frames of the sheet.
    pub(super) index: usize,
    /// Its visible pixels, if it has any.
    pub(super) image: Option<Image>,
    /// Where the top left corner of the image is from the symbol's origin, in pixels of the sheet.
    pub(super) offset: [i64; 2],
    /// The matrix of each point of its symbol, or `None` where the frame lacks the object.
    pub(super) points: Vec<Option<Matrix>>,
    pub(super) omissions: BTreeSet<Omission>,
    /// Whether it was cut to the stage, and its box reaches past that.
    pub(super) leaves_stage: bool,
}

/// A frame that does not fit on a page.
#[derive(Clone, Copy)]
pub(super) struct OversizedFrame {
    pub index: usize,
    pub size: [u32; 2],
}

impl OversizedFrame {
    pub fn longer_side(self) -> u32 {
        self.size[0].max(self.size[1])
    }
}

/// A frame whose image is stored among the distinct ones.
#[derive(PartialEq)]
pub(super) struct StoredFrame {
    /// The number of its image, if it has visible pixels.
    pub image: Option<usize>,
    pub offset: [i64; 2],
    pub points: Vec<Option<Matrix>>,
}

/// The frames that have been [added](super::Baker::add) so far. Equal images are kept once.
#[derive(Default)]
pub struct BakedFrames {
    pub(super) frames: Vec<StoredFrame>,
    /// The distinct images, numbered in the order in which they came.
    pub(super) images: HashMap<Image, usize>,
    /// The size of the images' pixels.
    pub(super) byte_count: u64,
    /// The largest frame that does not fit on a page. Once there is one, no more images are kept.
    pub(super) oversized: Option<OversizedFrame>,
    /// Whether any of the frames leaves the stage.
    pub(super) leaves_stage: bool,
    pub(super) omissions: BTreeSet<Omission>,
}

impl BakedFrames {
    pub(super) fn push(&mut self, frame: BakedFrame) {
        let image = frame.image.map(|image| self.store(image));
        self.frames.push(StoredFrame { image, offset: frame.offset, points: frame.points });
        self.omissions.extend(frame.omissions);
        self.leaves_stage |= frame.leaves_stage;
    }

    /// Returns the number of an image, and keeps the image if it is new.
    fn store(&mut self, image: Image) -> usize {
        let byte_count = image.bytes.len() as u64;
        let next_number = self.images.len();
        let number = *self.images.entry(image).or_insert(next_number);
        if number == next_number {
            self.byte_count += byte_count;
        }
        number
    }
}

impl fmt::Debug for BakedFrame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "BakedFrame({})", self.index)
    }
}

impl fmt::Debug for BakedFrames {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "BakedFrames({} frames, {} images)", self.frames.len(), self.images.len())
    }
}
