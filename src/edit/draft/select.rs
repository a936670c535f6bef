//! Finding what a change affects, and copying it into the draft.

use std::ops::RangeInclusive;

use super::{Aspect, Draft, Original, TrackDraft, TrackId};
use crate::edit::error::Error;
use crate::edit::patch::Change;
use crate::edit::target::{Target, clip_timelines, text_fields};
use crate::format::Kind;
use crate::geom::{Matrix, Vec2};
use crate::scene::{Path, Track};

const ALL_FRAMES: RangeInclusive<u32> = 1..=u32::MAX;
/// The frame of a button that holds its hit area, which is never drawn.
const HIT_FRAME: u32 = 4;

/// What a change affects. Two paths to the same target give equal selections.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(in crate::edit) struct Selection {
    /// The tracks of an instance in time order, or the children of a clip. A change to the stage
    /// or to a text field's box has none.
    pub tracks: Vec<TrackId>,
    pub frames: RangeInclusive<u32>,
    /// The keys in [`Draft::rects`] of the text boxes or the nine-slice grids.
    pub rects: Vec<u32>,
    /// For the contents of a clip, the index in `tracks` of the child that `was` describes.
    pub reference_child: Option<usize>,
}

impl Selection {
    /// Selects these tracks on all frames.
    pub fn of_tracks(tracks: Vec<TrackId>) -> Self {
        Self { tracks, frames: ALL_FRAMES, rects: Vec::new(), reference_child: None }
    }

    /// Returns the tracks, or else placeholders for the text boxes or the stage. There is at least
    /// one. Two changes to one aspect affect each other only if they have one of these in common.
    pub fn ids(&self) -> Vec<TrackId> {
        if !self.tracks.is_empty() {
            self.tracks.clone()
        } else if !self.rects.is_empty() {
            self.rects.iter().map(|&symbol| TrackId { symbol, index: 0 }).collect()
        } else {
            vec![TrackId::default()]
        }
    }

    /// Returns the range of [`TrackDraft::keys`] that the frames cover.
    pub(super) fn key_range(&self) -> RangeInclusive<(u32, usize)> {
        (*self.frames.start(), 0)..=(*self.frames.end(), usize::MAX)
    }
}

impl<'a> Draft<'a> {
    /// Finds what a change affects, and copies it into the draft.
    ///
    /// If the change is limited to some frames, keyframes are added where those start and end.
    pub fn select(&mut self, change: &Change) -> Result<Selection, Error> {
        match Aspect::of(change.action) {
            _ if change.contents => self.select_contents(change),
            Aspect::Stage => Ok(Selection::of_tracks(Vec::new())),
            Aspect::TextBox => self.select_text_box(change),
            Aspect::Matrix | Aspect::Color => self.select_instance(change),
        }
    }

    fn select_instance(&mut self, change: &Change) -> Result<Selection, Error> {
        let target = Target::find(self.library, &change.path)?;
        let owner = target.owner();
        let originals = match target {
            Target::Instance(tracks) => tracks.into_iter().map(Original::Track).collect(),
            Target::EmbeddedMatrix(..) if Aspect::of(change.action) == Aspect::Color => {
                let cause = "is only a matrix, and has no colour transform";
                return Err(Error::unsuited(&change.path, cause));
            }
            Target::EmbeddedMatrix(symbol, found) => vec![Original::EmbeddedMatrix(symbol, found)],
        };
        self.select_frames(originals, change.frame_range(), |_| change.path.clone())
            .ok_or_else(|| Error::absent(&change.path, owner, change.frame_range()))
    }

    fn select_contents(&mut self, change: &Change) -> Result<Selection, Error> {
        let path = &change.path;
        if !change.action.suits_contents() {
            let cause = "has contents that can only be transformed or given an alpha";
            return Err(Error::unsuited(path, cause));
        }
        let timelines = clip_timelines(self.library, path)?;
        let mut children: Vec<Track<'a>> =
            timelines.iter().flat_map(|timeline| timeline.tracks()).collect();
        if children.is_empty() {
            let cause = "is empty in the file, so it has no contents to change; a script may fill it at run time";
            return Err(Error::unsuited(path, cause));
        }
        let is_fade = Aspect::of(change.action) == Aspect::Color;
        if is_fade {
            children.retain(|&child| is_drawn(child));
        }
        // `was` describes the first child. A child without any size may not show a change, and
        // named children are the most likely to survive an update.
        children.sort_by_cached_key(|&child| (is_always_a_point(child), child.name().is_none()));

        let originals = children.into_iter().map(Original::Track).collect();
        let child_path = |original| match original {
            Original::Track(child) => path.join(child.step()),
            Original::EmbeddedMatrix(..) => path.clone(),
        };
        let Some(mut selection) = self.select_frames(originals, change.frame_range(), child_path)
        else {
            let mut cause =
                String::from(if is_fade { "draws nothing" } else { "has nothing in it" });
            if let Some(frames) = &change.frames {
                cause += &format!(" on its frames {}-{}", frames.start(), frames.end());
            }
            return Err(Error::unsuited(path, cause));
        };
        selection.reference_child = Some(0);

        // One grid serves all frames, so it follows only a change to all of them.
        let covers = |child: Track<'_>| {
            change.frame_range().contains(child.frames().start())
                && change.frame_range().contains(child.frames().end())
        };
        for timeline in timelines {
            let symbol = timeline.symbol();
            if !is_fade
                && let Some(grid) = symbol.scaling_grid()
                && !grid.is_empty()
                && timeline.tracks().all(covers)
            {
                self.rects.entry(symbol.index).or_insert(grid);
                selection.rects.push(symbol.index);
            }
        }
        Ok(selection)
    }

    fn select_text_box(&mut self, change: &Change) -> Result<Selection, Error> {
        let fields = text_fields(self.library, &change.path)?;
        if change.frames.is_some() {
            let cause = "has one box on all frames, so it cannot be resized on only some of them";
            return Err(Error::unsuited(&change.path, cause));
        }
        let mut selection = Selection::of_tracks(Vec::new());
        for field in fields {
            self.rects.entry(field.index).or_insert(field.own_bounds(0));
            selection.rects.push(field.index);
        }
        Ok(selection)
    }

    /// Selects some frames of some tracks. Returns `None` if no track exists on those frames.
    fn select_frames(
        &mut self,
        mut originals: Vec<Original<'a>>,
        frames: RangeInclusive<u32>,
        path_of: impl Fn(Original<'a>) -> Path,
    ) -> Option<Selection> {
        let (first, last) = frames.into_inner();
        originals.retain(|original| {
            first.max(*original.frames().start()) <= last.min(*original.frames().end())
        });
        let earliest = originals.iter().map(|original| *original.frames().start()).min()?;
        let latest = originals.iter().map(|original| *original.frames().end()).max()?;
        // A limit that excludes none of the tracks' frames is the same as no limit.
        let first = if first <= earliest { 1 } else { first };
        let last = if last >= latest { u32::MAX } else { last };

        let mut tracks = Vec::new();
        for original in originals {
            let copy = || TrackDraft::new(original, path_of(original));
            let track = self.tracks.entry(original.id()).or_insert_with(copy);
            track.split_at(first);
            track.split_at(last.saturating_add(1));
            tracks.push(original.id());
        }
        Some(Selection { frames: first..=last, ..Selection::of_tracks(tracks) })
    }
}

/// Returns whether a child's alpha matters. That of a mask or a button's hit area does not.
fn is_drawn(child: Track<'_>) -> bool {
    let is_in_button = child.timeline().symbol().kind() == Kind::Button;
    let is_hit_area = is_in_button && *child.frames().start() == HIT_FRAME;
    child.clip_depth().is_none() && !is_hit_area
}

/// Returns whether a child is scaled to zero along both axes on all of its keyframes.
fn is_always_a_point(child: Track<'_>) -> bool {
    child
        .keys()
        .all(|key| key.matrix().to_matrix().with_translation(Vec2::ZERO) == Matrix::scale(0.0, 0.0))
}
