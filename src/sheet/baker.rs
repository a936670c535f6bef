//! Paints the frames of a sheet, and packs them.

use std::collections::BTreeSet;
use std::fmt;

use super::baked::{BakedFrame, BakedFrames, StoredFrame};
use super::image::Image;
use super::layout::{Animation, Sheet, Sprite, frame_name};
use super::plan::{self, PlannedAnimation, PlannedSprite};
use super::{Error, Options, packing};
use crate::Limit;
use crate::draw::animation::playable_frame_rate;
use crate::draw::framing::drawn_bounds;
use crate::draw::{self, Artist};
use crate::scene::{Object, Path, Symbol};

/// A frame is painted with the first of these margins around its box, in pixels. The stored box of
/// a shape may be too small, so the next margin is tried if the paint reaches the edge.
const MARGINS: [i64; 3] = [2, 32, 256];

/// Makes a [`Sheet`] in these steps: [bake](Self::bake) each frame on any thread, [add](Self::add)
/// the results in order, and [pack](Self::pack) them.
///
/// A symbol has one animation for each label. If it has one frame, the labels are those of the
/// longest clip inside it. A label on which nothing changes plays the clips that it shows.
pub struct Baker<'a> {
    artist: &'a Artist<'a>,
    options: Options,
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
    /// Fails if the scale is not positive, if no symbol has one of the points, if a symbol contains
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
                let indices = 0..planned.sequence.len() as usize;
                frames.extend(indices.map(|frame| FrameAddress { sprite, animation, frame }));
            }
        }
        Ok(Self { artist, options, sprites, frames })
    }

    /// Returns the number of frames in all animations.
    pub fn frame_count(&self) -> usize {
        self.frames.len()
    }

    /// Paints and trims a frame. `index` counts from 0 through all animations.
    ///
    /// # Errors
    ///
    /// Returns [`Error::FrameTooLarge`] if the frame does not fit on a page, and
    /// [`Error::Mismatch`] if there is no such frame. It also fails if the frame cannot be built or
    /// painted, or if the path of a point is ambiguous on it.
    pub fn bake(&self, index: usize) -> Result<BakedFrame, Error> {
        let address = *self.frames.get(index).ok_or(Error::Mismatch)?;
        let sprite = &self.sprites[address.sprite];
        let animation = &sprite.animations[address.animation];
        let scene = animation.sequence.scene(address.frame as u64)?;
        let mut points = Vec::new();
        for path in &sprite.points {
            points.push(scene.get(path)?.map(|object| object.world().to_matrix()));
        }
        let mut frame =
            BakedFrame { index, image: None, offset: [0, 0], points, omissions: BTreeSet::new() };
        self.paint(scene.root(), &mut frame)?;

        let size = frame.image.as_ref().map_or([1, 1], Image::size);
        let needed_size = size[0].max(size[1]).saturating_add(2 * u32::from(self.options.padding));
        let page_size = self.options.page_size;
        if needed_size > page_size.into() {
            let frame = frame_name(&animation.full_name, address.frame);
            return Err(Error::FrameTooLarge { frame, size, needed_size, page_size });
        }
        Ok(frame)
    }

    /// Sets a frame's image, offset and omissions. The origin lies on a corner of the pixel grid.
    fn paint(&self, root: Object<'_>, frame: &mut BakedFrame) -> Result<(), Error> {
        let scale = self.options.scale;
        let edges = drawn_bounds(root).to_pixels().unwrap_or_default().map(|edge| edge * scale);
        if edges.iter().any(|edge| edge.abs() > f64::from(i32::MAX)) {
            return Err(Error::TooFarFromOrigin);
        }
        let [left, top, right, bottom] = edges;
        for margin in MARGINS {
            let corner = [left, top].map(|edge| edge.floor() as i64 - margin);
            let length = |start: f64, end: f64| (end.ceil() - start.floor()) + 2.0 * margin as f64;
            let size =
                [length(left, right), length(top, bottom)].map(|pixels| pixels.max(1.0) as u32);
            let tree = self.artist.render_pixel_region(root, corner, size, scale)?;
            frame.omissions = tree.omissions().cloned().collect();
            let painted = Image { width: size[0], height: size[1], bytes: tree.to_rgba()? };
            let Some((image, position)) = painted.trimmed() else { break };
            let image_size = image.size();
            frame.image = Some(image);
            frame.offset = [0, 1].map(|axis| corner[axis] + i64::from(position[axis]));
            let is_inside =
                |axis: usize| position[axis] > 0 && position[axis] + image_size[axis] < size[axis];
            if is_inside(0) && is_inside(1) {
                break;
            }
        }
        Ok(())
    }

    /// Adds the next frame to those before it.
    ///
    /// # Errors
    ///
    /// Fails if the distinct images are larger than [`Limits::baked_bytes`](crate::Limits), and
    /// with [`Error::Mismatch`] if the frame is not the next one.
    pub fn add(&self, frames: &mut BakedFrames, frame: BakedFrame) -> Result<(), Error> {
        if frame.index != frames.frames.len() {
            return Err(Error::Mismatch);
        }
        frames.push(frame);
        Ok(self.artist.library.limits().check(Limit::BakedBytes, frames.byte_count)?)
    }

    /// Packs all frames onto pages. A symbol that draws nothing is left out.
    ///
    /// # Errors
    ///
    /// Returns [`Error::Empty`] if no symbol draws anything, and [`Error::Mismatch`] if these are
    /// not this baker's frames. It also fails if there are more than 1000 pages, or if a page is past
    /// [`Limits::pixels`](crate::Limits).
    pub fn pack(&self, baked: BakedFrames) -> Result<Sheet, Error> {
        if !self.owns(&baked) {
            return Err(Error::Mismatch);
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
            return Err(Error::Empty);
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
        let name = match self.sprites.as_slice() {
            [only] => only.name.clone(),
            _ => self.options.movie_name.clone(),
        };
        Ok(Sheet {
            name,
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
    for PlannedAnimation { name, full_name, sequence } in &planned.animations {
        let mut own_frames: Vec<_> = frames.by_ref().take(sequence.len() as usize).collect();
        // The clips inside a state may play without anything to show for it.
        if own_frames.iter().all(|frame| *frame == own_frames[0]) {
            own_frames.truncate(sequence.own_length);
        }
        animations.push(Animation {
            name: name.clone(),
            full_name: full_name.clone(),
            loops: sequence.loops,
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
