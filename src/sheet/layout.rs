//! A finished sheet: its animations, and where each frame is.

use std::collections::BTreeSet;
use std::fmt;

use super::baked::StoredFrame;
use super::image::{BYTES_PER_PIXEL, Image};
use super::packing::{Cell, Packing};
use crate::draw::Omission;

/// A packed sprite sheet, which gives the [contents](Self::contents) of its [files](Self::files).
#[doc(alias("atlas", "spritesheet", "texture atlas"))]
pub struct Sheet {
    pub(super) name: String,
    pub(super) scale: f64,
    pub(super) frame_rate: f64,
    pub(super) sprites: Vec<Sprite>,
    pub(super) images: Vec<Image>,
    /// The number of the transparent image that empty frames show, if there are any.
    pub(super) blank_image: usize,
    pub(super) packing: Packing,
    pub(super) is_cut_to_stage: bool,
    pub(super) empty_symbols: Vec<String>,
    pub(super) omissions: BTreeSet<Omission>,
}

/// The animations of one symbol.
pub(super) struct Sprite {
    /// The paths of its points.
    pub points: Vec<String>,
    /// The size of the box that holds all its frames, in pixels of the sheet. Its frames share the
    /// box, so that the pivot stays the same from one animation to the next.
    pub size: [i64; 2],
    /// Where the symbol's origin is from the top left corner of that box. It may be outside.
    pub origin: [i64; 2],
    pub animations: Vec<Animation>,
}

pub(super) struct Animation {
    /// Its name in this sheet.
    pub name: String,
    /// Its name after that of its symbol, for engines in which all sheets share one set of names.
    pub full_name: String,
    pub loops: bool,
    /// The number of frames that its label has on the timeline.
    pub own_length: usize,
    pub frames: Vec<StoredFrame>,
}

/// An animation that is longer than on its timeline, because it plays a clip that it shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LengthenedAnimation<'a> {
    /// Its name in the sheet.
    pub name: &'a str,
    /// The number of frames that it has on the timeline.
    pub timeline_frames: usize,
    /// The number of frames that it has in the sheet.
    pub sheet_frames: usize,
}

/// Returns the name of a frame, given the full name of its animation and its index there.
pub(super) fn frame_name(animation: &str, index: usize) -> String {
    format!("{animation}/{:04}", index + 1)
}

impl Sheet {
    /// Returns the name of its symbol, or that of the movie if it was made of several. Phaser must
    /// load the sheet under this key.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Returns the names of its animations.
    pub fn animation_names(&self) -> impl Iterator<Item = &str> {
        self.animations().map(|(_, animation)| animation.name.as_str())
    }

    /// Returns the number of frames in all its animations.
    pub fn frame_count(&self) -> usize {
        self.animations().map(|(_, animation)| animation.frames.len()).sum()
    }

    /// Returns the number of distinct images that the frames show.
    pub fn image_count(&self) -> usize {
        self.images.len()
    }

    /// Returns the width and height of each page.
    pub fn page_sizes(&self) -> &[[u32; 2]] {
        &self.packing.page_sizes
    }

    /// Returns the memory that all pages take as uncompressed RGBA textures, in bytes.
    pub fn texture_bytes(&self) -> u64 {
        let pixels = |&[width, height]: &[u32; 2]| u64::from(width) * u64::from(height);
        self.page_sizes().iter().map(pixels).sum::<u64>() * BYTES_PER_PIXEL as u64
    }

    /// Returns the animations that hold their timeline still while a longer clip inside it plays.
    pub fn lengthened_animations(&self) -> impl Iterator<Item = LengthenedAnimation<'_>> {
        let all = self.animations().map(|(_, animation)| LengthenedAnimation {
            name: &animation.name,
            timeline_frames: animation.own_length,
            sheet_frames: animation.frames.len(),
        });
        all.filter(|animation| animation.sheet_frames > animation.timeline_frames)
    }

    /// Returns whether the main timeline reaches past the stage, and was cut to it.
    pub fn is_cut_to_stage(&self) -> bool {
        self.is_cut_to_stage
    }

    /// Returns the names of the symbols that were left out because they draw nothing.
    pub fn empty_symbols(&self) -> &[String] {
        &self.empty_symbols
    }

    /// Returns what is missing from the frames, or is drawn differently than in Flash Player.
    pub fn omissions(&self) -> impl Iterator<Item = &Omission> {
        self.omissions.iter()
    }

    pub(super) fn animations(&self) -> impl Iterator<Item = (&Sprite, &Animation)> {
        let sprites = self.sprites.iter();
        sprites.flat_map(|sprite| sprite.animations.iter().map(move |one| (sprite, one)))
    }

    /// Returns where a frame's image is, and its width and height.
    pub(super) fn cell_of(&self, frame: &StoredFrame) -> (Cell, [u32; 2]) {
        let image = frame.image.unwrap_or(self.blank_image);
        (self.packing.cells[image], self.images[image].size())
    }
}

impl Sprite {
    /// Returns where a frame's image is in the box that all frames share.
    pub fn position_of(&self, frame: &StoredFrame) -> [i64; 2] {
        if frame.image.is_none() {
            return [0, 0];
        }
        [self.origin[0] + frame.offset[0], self.origin[1] + frame.offset[1]]
    }
}

/// Returns the file name of a page with an extension. The first page has no number.
pub(super) fn page_file_name(page: usize, extension: &str) -> String {
    if page == 0 { format!("sheet.{extension}") } else { format!("sheet-{}.{extension}", page + 1) }
}

impl fmt::Debug for Sheet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "Sheet({}, {} frames, pages {:?})",
            self.name,
            self.frame_count(),
            self.page_sizes()
        )
    }
}
