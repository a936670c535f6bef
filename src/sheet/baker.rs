//! Paints the frames of a sheet, and packs them.

use std::collections::BTreeSet;
use std::fmt;

use super::baked::{BakedFrame, BakedFrames, OversizedFrame, StoredFrame};
use super::image::Image;
use super::layout::{Animation, Sheet, Sprite, frame_name};
use super::plan::{self, PlannedAnimation, PlannedSprite};
use super::{Error, Options, packing, painter};
use crate::Limit;
use crate::draw::animation::playable_frame_rate;
use crate::draw::{self, Artist};
use crate::scene::{Path, Symbol, is_dummy_stage};

/// Makes a [`Sheet`] in these steps: [bake](Self::bake) each frame on any thread, [add](Self::add)
/// the results in order, and [pack](Self::pack) them.
///
/// A symbol has one animation for each label. If it has one frame, the labels are those of the
/// longest clip inside it. A label on which nothing changes plays the clips that it shows.
pub struct Baker<'a> {
    artist: &'a Artist<'a>,
    options: Options,
    name: String,
    sprites: Vec<PlannedSprite<'a>>,
    /// The frames of all animations, in order.
    frames: Vec<FrameAddress>,
}

/// The indices that lead to a frame.
#[derive(Clone, Copy)]
struct FrameAddress {
    sprite: usize,
    animation: usize,
    frame: usize,
}

impl<'a> Baker<'a> {
    /// Plans one sheet for these symbols of the artist's library.
    ///
    /// # Errors
    ///
    /// Fails if the scale is not positive, if no symbol has one of the points or labels, if a symbol contains
    /// itself, and if there are more frames than [`Limits::frames`](crate::Limits).
    pub fn new(
        artist: &'a Artist<'a>,
        symbols: &[Symbol<'a>],
        options: Options,
    ) -> Result<Self, Error> {
        if !(options.scale.is_normal() && options.scale > 0.0) {
            return Err(draw::Error::Empty("the scale is not above zero").into());
        }
        let sprites = plan::sprites(artist.library, symbols, &options)?;
        let mut frames = Vec::new();
        for (sprite, planned_sprite) in sprites.iter().enumerate() {
            for (animation, planned) in planned_sprite.animations.iter().enumerate() {
                let indices = 0..planned.source.len() as usize;
                frames.extend(indices.map(|frame| FrameAddress { sprite, animation, frame }));
            }
        }
        let name = match (symbols, sprites.first()) {
            ([_], Some(only)) => only.name.clone(),
            _ => options.movie_name.clone(),
        };
        Ok(Self { artist, options, name, sprites, frames })
    }

    /// Returns the number of frames in all animations.
    pub fn frame_count(&self) -> usize {
        self.frames.len()
    }

    /// Paints and trims a frame. `index` counts from 0 through all animations.
    ///
    /// # Errors
    ///
    /// Returns [`Error::Mismatch`] if there is no such frame. It also fails if the frame cannot be
    /// built or painted, or if the path of a point is ambiguous on it.
    pub fn bake(&self, index: usize) -> Result<BakedFrame, Error> {
        let address = *self.frames.get(index).ok_or(Error::Mismatch)?;
        let sprite = &self.sprites[address.sprite];
        let animation = &sprite.animations[address.animation];
        let scene = animation.source.scene(address.frame as u64)?;
        let mut points = Vec::new();
        for path in &sprite.points {
            points.push(scene.get(path)?.map(|object| object.world().to_matrix()));
        }
        let mut frame = BakedFrame {
            index,
            image: None,
            offset: [0, 0],
            points,
            omissions: BTreeSet::new(),
            leaves_stage: false,
        };
        let root = scene.root();
        let stage = if root.symbol().is_main() { self.stage_to_cut_to() } else { None };
        painter::paint(self.artist, root, self.options.scale, stage, &mut frame)?;
        Ok(frame)
    }

    /// Returns the box in pixels of the movie to which the main timeline is cut, if it is cut.
    fn stage_to_cut_to(&self) -> Option<[f64; 4]> {
        let stage = self.artist.library.movie().stage();
        let has_area = stage.width() > 0 && stage.height() > 0;
        if self.options.off_stage || !has_area || is_dummy_stage(stage) {
            return None;
        }
        stage.to_pixels()
    }

    /// Returns the smallest page size that holds a frame with its padding.
    fn needed_size(&self, frame: OversizedFrame) -> u32 {
        frame.longer_side().saturating_add(2 * u32::from(self.options.padding))
    }

    /// Adds the next frame to those before it.
    ///
    /// # Errors
    ///
    /// Fails if the distinct images are larger than [`Limits::baked_bytes`](crate::Limits), and
    /// with [`Error::Mismatch`] if the frame is not the next one.
    pub fn add(&self, frames: &mut BakedFrames, mut frame: BakedFrame) -> Result<(), Error> {
        if frame.index != frames.frames.len() {
            return Err(Error::Mismatch);
        }
        let size = frame.image.as_ref().map_or([1, 1], Image::size);
        let candidate = OversizedFrame { index: frame.index, size };
        if self.needed_size(candidate) > self.options.page_size.into()
            && frames.oversized.is_none_or(|other| candidate.longer_side() > other.longer_side())
        {
            frames.oversized = Some(candidate);
        }
        // The remaining frames are only measured, so that the error can name the largest.
        if frames.oversized.is_some() {
            frame.image = None;
        }
        frames.push(frame);
        Ok(self.artist.library.limits().check(Limit::BakedBytes, frames.byte_count)?)
    }

    /// Packs all frames onto pages. A symbol that draws nothing is left out.
    ///
    /// # Errors
    ///
    /// Returns [`Error::FrameTooLarge`] if a frame does not fit on a page, [`Error::Empty`] or
    /// [`Error::OffStage`] if no symbol draws anything, and [`Error::Mismatch`] if these are
    /// not this baker's frames. It also fails if there are more than 1000 pages, or if a page is past
    /// [`Limits::pixels`](crate::Limits).
    pub fn pack(&self, baked: BakedFrames) -> Result<Sheet, Error> {
        if !self.owns(&baked) {
            return Err(Error::Mismatch);
        }
        if let Some(largest) = baked.oversized {
            let address = self.frames[largest.index];
            let animation = &self.sprites[address.sprite].animations[address.animation];
            return Err(Error::FrameTooLarge {
                frame: frame_name(&animation.full_name, address.frame),
                size: largest.size,
                needed_size: self.needed_size(largest),
                page_size: self.options.page_size,
            });
        }
        let mut numbered_images = Vec::from_iter(baked.images);
        numbered_images.sort_by_key(|&(_, number)| number);
        let mut images: Vec<Image> = numbered_images.into_iter().map(|(image, _)| image).collect();

        let mut frames = baked.frames.into_iter();
        let mut sprites = Vec::new();
        let mut empty_symbols = Vec::new();
        for planned in &self.sprites {
            match assemble_sprite(planned, &mut frames, &images) {
                Some(sprite) => sprites.push(sprite),
                None => empty_symbols.push(planned.name.clone()),
            }
        }
        if sprites.is_empty() {
            return Err(if baked.leaves_stage { Error::OffStage } else { Error::Empty });
        }
        let blank_image = images.len();
        let mut animations = sprites.iter().flat_map(|sprite| &sprite.animations);
        if animations.any(|animation| animation.frames.iter().any(|frame| frame.image.is_none())) {
            images.push(Image::transparent([1, 1]));
        }

        let library = self.artist.library;
        let sizes: Vec<[u32; 2]> = images.iter().map(Image::size).collect();
        let packing =
            packing::pack(&sizes, self.options.page_size.into(), self.options.padding.into())?;
        for &[width, height] in &packing.page_sizes {
            library.limits().check(Limit::Pixels, u64::from(width) * u64::from(height))?;
        }
        Ok(Sheet {
            name: self.name.clone(),
            is_cut_to_stage: baked.leaves_stage,
            scale: self.options.scale,
            frame_rate: playable_frame_rate(library.movie().frame_rate()),
            sprites,
            images,
            blank_image,
            packing,
            empty_symbols,
            omissions: baked.omissions,
        })
    }

    /// Does all the steps on this thread.
    ///
    /// # Errors
    ///
    /// Fails in the same cases as [`bake`](Self::bake), [`add`](Self::add) and [`pack`](Self::pack).
    pub fn to_sheet(&self) -> Result<Sheet, Error> {
        let mut frames = BakedFrames::default();
        for index in 0..self.frame_count() {
            self.add(&mut frames, self.bake(index)?)?;
        }
        self.pack(frames)
    }

    /// Returns whether these frames are as many as were planned, and fit the plan and the pages.
    fn owns(&self, baked: &BakedFrames) -> bool {
        let padding = 2 * u32::from(self.options.padding);
        let max_length = u32::from(self.options.page_size).saturating_sub(padding);
        let has_its_points = |(frame, address): (&StoredFrame, &FrameAddress)| {
            frame.points.len() == self.sprites[address.sprite].points.len()
        };
        baked.frames.len() == self.frames.len()
            && baked.frames.iter().zip(&self.frames).all(has_its_points)
            && baked.images.keys().all(|image| image.width.max(image.height) <= max_length)
    }
}

/// Takes the frames of one symbol from `frames`. Returns `None` if they are all empty.
fn assemble_sprite(
    planned: &PlannedSprite<'_>,
    frames: &mut impl Iterator<Item = StoredFrame>,
    images: &[Image],
) -> Option<Sprite> {
    let mut animations = Vec::new();
    for PlannedAnimation { name, full_name, source } in &planned.animations {
        let mut own_frames: Vec<_> = frames.by_ref().take(source.len() as usize).collect();
        // The clips inside a state may play without anything to show for it.
        if own_frames.iter().all(|frame| *frame == own_frames[0]) {
            own_frames.truncate(source.own_length());
        }
        animations.push(Animation {
            name: name.clone(),
            full_name: full_name.clone(),
            loops: source.loops(),
            own_length: source.own_length(),
            frames: own_frames,
        });
    }
    let mut min = [i64::MAX; 2];
    let mut max = [i64::MIN; 2];
    for frame in animations.iter().flat_map(|animation| &animation.frames) {
        let Some(image) = frame.image else { continue };
        for (axis, length) in images[image].size().into_iter().enumerate() {
            min[axis] = min[axis].min(frame.offset[axis]);
            max[axis] = max[axis].max(frame.offset[axis] + i64::from(length));
        }
    }
    if min[0] > max[0] {
        return None;
    }
    let path_below_symbol =
        |path: &Path| Path { steps: path.steps.clone(), ..Path::default() }.to_string();
    Some(Sprite {
        points: planned.points.iter().map(path_below_symbol).collect(),
        size: [max[0] - min[0], max[1] - min[1]],
        origin: min.map(|edge| -edge),
        animations,
    })
}

impl fmt::Debug for Baker<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Baker({} symbols, {} frames)", self.sprites.len(), self.frames.len())
    }
}
