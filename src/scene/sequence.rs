//! Dividing a symbol into the animations that a game plays: one for each label.

use std::collections::{BTreeSet, HashSet};
use std::ops::RangeInclusive;

use super::frame_span::belongs_to_label;
use super::moving_clips::{self, MovingClip};
use super::{Error, Frame, Hold, Moment, Path, Scene, Symbol, Timeline};
use crate::Limit;
use crate::format::Kind;

/// One animation of a symbol.
pub(crate) struct Sequence<'a> {
    /// Its label. The frames before the first label have none.
    pub label: Option<String>,
    /// Whether it starts again after its last frame.
    pub loops: bool,
    /// The number of frames that it has on the labelled timeline. It is longer than that if it
    /// plays the clips inside a state.
    pub own_length: usize,
    root: Symbol<'a>,
    stops: bool,
    playback: Playback<'a>,
}

enum Playback<'a> {
    /// The root plays its first `length` frames, with these clips held.
    FromStart { length: u64, holds: Vec<Hold> },
    /// The labelled clip shows these of its frames.
    Frames { clip: LabelledClip<'a>, frames: Vec<u32> },
}

/// The timeline whose labels divide a symbol. It is the root, or is created with the root.
#[derive(Clone)]
struct LabelledClip<'a> {
    path: Path,
    timeline: Timeline<'a>,
}

/// A label, with the frames that belong to it.
struct Section {
    label: Option<String>,
    frames: RangeInclusive<u32>,
}

impl<'a> Sequence<'a> {
    /// Returns the animations of a symbol. With `stops`, scripts end them and steer their clips.
    ///
    /// A symbol of one frame takes the labels of the longest clip inside it.
    pub fn all_of(root: Symbol<'a>, stops: bool) -> Result<Vec<Self>, Error> {
        let Some(timeline) = root.timeline() else {
            let playback = Playback::FromStart { length: 1, holds: Vec::new() };
            return Ok(vec![Self {
                label: None,
                loops: true,
                own_length: 1,
                root,
                stops,
                playback,
            }]);
        };
        let mut clip = LabelledClip { path: root.path(), timeline };
        if timeline.frames() == 1
            && let Some(longest) = moving_clips::find(root, &clip.path, &Moment::default())?.first()
            && longest.start == 0
            && !longest.timeline.labels().is_empty()
        {
            clip = LabelledClip { path: longest.path.clone(), timeline: longest.timeline };
        }

        let keyframes = keyframes(clip.timeline);
        let mut sequences = Vec::new();
        let mut frame_count = 0;
        for section in sections(clip.timeline) {
            let sequence = Self::new(root, &clip, section, &keyframes, stops)?;
            frame_count += sequence.len();
            root.library.limits().check(Limit::Frames, frame_count)?;
            sequences.push(sequence);
        }
        Ok(sequences)
    }

    fn new(
        root: Symbol<'a>,
        clip: &LabelledClip<'a>,
        section: Section,
        keyframes: &BTreeSet<u32>,
        stops: bool,
    ) -> Result<Self, Error> {
        let label = section.label;
        let (frames, loops) = if stops {
            follow_scripts(clip.timeline, &section.frames)
        } else {
            (section.frames.collect(), true)
        };
        let own_length = frames.len();
        // A label on which nothing changes is a state, whose animation is in the clips that it shows.
        let next_keyframe = keyframes.range(frames[0].saturating_add(1)..).next();
        let is_unchanged =
            |frame: &u32| *frame >= frames[0] && next_keyframe.is_none_or(|next| frame < next);
        if frames.iter().all(is_unchanged) {
            let hold = Hold { path: clip.path.clone(), frame: Frame::Number(frames[0].into()) };
            let moment = Moment::default().with_stops(stops).with_hold(hold);
            let mut inside = moving_clips::find(root, &clip.path, &moment)?;
            let shown = frames[0]..=frames.iter().copied().fold(frames[0], u32::max);
            inside.retain(|inner| {
                belongs_to_label(inner, &clip.path, clip.timeline, label.as_deref(), &shown)
            });
            let length = moving_clips::length(&inside);
            if length > own_length as u64 {
                let is_loop = |clip: &MovingClip<'_>| clip.is_loop;
                let loops = !stops || inside.first().is_some_and(is_loop);
                let playback = Playback::FromStart { length, holds: moment.holds };
                return Ok(Self { label, loops, own_length, root, stops, playback });
            }
        }
        let playback = Playback::Frames { clip: clip.clone(), frames };
        Ok(Self { label, loops, own_length, root, stops, playback })
    }

    /// Returns the number of frames, which is at least 1.
    pub fn len(&self) -> u64 {
        match &self.playback {
            Playback::FromStart { length, .. } => *length,
            Playback::Frames { frames, .. } => frames.len() as u64,
        }
    }

    /// Builds the scene of one frame. `index` counts from 0, and must be below the length.
    pub fn scene(&self, index: u64) -> Result<Scene<'a>, Error> {
        let mut moment = Moment::default().with_stops(self.stops);
        match &self.playback {
            Playback::FromStart { holds, .. } => {
                moment.holds.clone_from(holds);
                Scene::new(self.root, index + 1, &moment)
            }
            Playback::Frames { clip, frames } => {
                let frame = frames[index as usize];
                let has_scripts =
                    || !clip.timeline.stops().is_empty() || !clip.timeline.jumps().is_empty();
                if self.stops && has_scripts() {
                    moment.holds = clip.holds_for(frame)?;
                }
                Scene::new(self.root, frame.into(), &moment)
            }
        }
    }
}

impl LabelledClip<'_> {
    /// Returns the holds that show a frame as if the clip had played straight to it, past its own
    /// scripts, while the clips inside it obeyed theirs.
    fn holds_for(&self, frame: u32) -> Result<Vec<Hold>, Error> {
        let hold = |path, frame: u32| Hold { path, frame: Frame::Number(frame.into()) };
        let mut holds = vec![hold(self.path.clone(), frame)];
        // The children of a held clip are as old as it is, which is wrong for those placed later.
        for track in self.timeline.tracks_at(frame) {
            let placed_on = *track.frames().start();
            if placed_on == 1 || track.symbol().kind() != Kind::Sprite {
                continue;
            }
            let own_frame = u64::from(frame - placed_on) + 1;
            let scene = Scene::new(track.symbol(), own_frame, &Moment::default().with_stops(true))?;
            for object in std::iter::once(scene.root()).chain(scene.objects()) {
                if let Some(shown) = object.frame()
                    && object.symbol().frames() > 1
                {
                    let mut path = self.path.join(track.step());
                    path.steps.extend(object.path().steps);
                    holds.push(hold(path, shown));
                }
            }
        }
        Ok(holds)
    }
}

/// Divides a timeline at its labels, and at its authoring scenes if it has several.
fn sections(timeline: Timeline<'_>) -> Vec<Section> {
    let labels = timeline.labels();
    let scenes = timeline.scenes();
    let mut sections = Vec::new();
    if scenes.len() > 1 {
        for scene in &scenes {
            let frames = timeline.span_from(scene.frame, &[], &scenes);
            sections.push(Section { label: Some(scene.name.to_string()), frames });
        }
    }
    for label in &labels {
        let frames = timeline.span_from(label.frame, &labels, &scenes);
        sections.push(Section { label: Some(label.name.to_string()), frames });
    }
    sections.retain(|section| *section.frames.start() >= 1);
    sections.sort_by_key(|section| *section.frames.start());
    if sections.first().is_none_or(|section| *section.frames.start() > 1) {
        let frames = timeline.span_from(1, &labels, &scenes);
        sections.insert(0, Section { label: None, frames });
    }
    sections
}

/// Returns the frames on which a timeline places, changes or removes anything.
fn keyframes(timeline: Timeline<'_>) -> BTreeSet<u32> {
    let mut frames = BTreeSet::new();
    for track in timeline.tracks() {
        frames.extend(track.keys().map(|key| key.frame()));
        frames.insert(track.frames().end().saturating_add(1));
    }
    frames
}

/// Plays a span from its first frame until the playhead stops, leaves it or repeats itself. Returns
/// the frames that are shown, of which there is at least one, and whether they loop.
fn follow_scripts(timeline: Timeline<'_>, span: &RangeInclusive<u32>) -> (Vec<u32>, bool) {
    let jumps = timeline.jumps();
    let mut shown = Vec::new();
    let mut visited = HashSet::new();
    let mut frame = *span.start();
    let loops = loop {
        if !visited.insert(frame) {
            break shown.first() == Some(&frame);
        }
        let jump = jumps.binary_search_by_key(&frame, |jump| jump.frame).ok().map(|at| jumps[at]);
        if let Some(jump) = jump
            && jump.to != frame
        {
            if !span.contains(&jump.to) {
                break false;
            }
            if !jump.plays {
                shown.push(jump.to);
                break false;
            }
            frame = jump.to;
            continue;
        }
        shown.push(frame);
        if jump.is_some_and(|jump| !jump.plays) || timeline.stops().binary_search(&frame).is_ok() {
            break false;
        }
        if frame == *span.end() {
            break true;
        }
        frame += 1;
    };
    if shown.is_empty() {
        shown.push(*span.start());
    }
    (shown, loops)
}
