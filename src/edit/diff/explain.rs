//! Finding the fewest actions that turn the keyframes of one track into those of another.

use std::ops::RangeInclusive;

use super::fit::{self, MatrixPair};
use crate::edit::draft::{Aspect, OPAQUE, Snapshot, recolored};
use crate::edit::patch::{Action, opacity};
use crate::format::ColorTransform;
use crate::geom::{Matrix, Twips};
use crate::scene::{Key, Track};

/// The aspects that a keyframe has.
pub(super) const KEYFRAME_ASPECTS: [Aspect; 2] = [Aspect::Matrix, Aspect::Color];

/// The old and the new state of an object, over frames in which neither changes.
#[derive(Clone)]
pub(super) struct Sample {
    pub frames: RangeInclusive<u32>,
    matrix: MatrixPair,
    old_color: ColorTransform,
    new_color: ColorTransform,
}

impl Sample {
    pub fn differs(&self) -> bool {
        KEYFRAME_ASPECTS.iter().any(|&aspect| self.differs_in(aspect))
    }

    fn differs_in(&self, aspect: Aspect) -> bool {
        match aspect {
            Aspect::Matrix => self.matrix.old != self.matrix.new,
            Aspect::Color => self.old_color != self.new_color,
            Aspect::Stage | Aspect::TextBox => false,
        }
    }

    /// Returns the move from the old position to the new one.
    fn as_move(&self) -> Action {
        let MatrixPair { old, new } = self.matrix;
        let pixels =
            |old: Twips, new: Twips| (f64::from(new.0) - f64::from(old.0)) / Twips::PER_PIXEL;
        Action::Transform(Matrix::translate(pixels(old.tx, new.tx), pixels(old.ty, new.ty)))
    }
}

/// Returns the keyframes of two tracks that start on the same frame, for as long as both exist.
/// Each pair comes with the frames on which both of its keyframes apply.
pub(super) fn key_pairs<'old, 'new>(
    old: Track<'old>,
    new: Track<'new>,
) -> Vec<(RangeInclusive<u32>, Key<'old>, Key<'new>)> {
    let last = *old.frames().end().min(new.frames().end());
    let mut starts: Vec<u32> = old.keys().chain(new.keys()).map(|key| key.frame()).collect();
    starts.retain(|&frame| frame <= last);
    starts.sort_unstable();
    starts.dedup();

    let mut pairs = Vec::new();
    for (index, &start) in starts.iter().enumerate() {
        let end = starts.get(index + 1).map_or(last, |next| next - 1);
        if let (Some(old), Some(new)) = (old.key_at(start), new.key_at(start)) {
            pairs.push((start..=end, old, new));
        }
    }
    pairs
}

/// Samples two tracks that start on the same frame, for as long as both exist.
pub(super) fn samples(old: Track<'_>, new: Track<'_>) -> Vec<Sample> {
    let mut samples = Vec::new();
    for (frames, old, new) in key_pairs(old, new) {
        samples.push(Sample {
            frames,
            matrix: MatrixPair { old: old.matrix(), new: new.matrix() },
            old_color: old.color(),
            new_color: new.color(),
        });
    }
    samples
}

/// Returns one action that turns the keyframes of one snapshot into those of another, if any does.
pub(in crate::edit) fn action_between(
    aspect: Aspect,
    before: &Snapshot,
    after: &Snapshot,
) -> Option<Action> {
    if aspect == Aspect::Stage {
        return Some(Action::Stage(after.stage));
    }
    let mut samples = Vec::new();
    for (old, new) in before.shown_keys().zip(after.shown_keys()) {
        samples.push(Sample {
            frames: old.frame..=old.frame,
            matrix: MatrixPair { old: old.matrix, new: new.matrix },
            old_color: old.color,
            new_color: new.color,
        });
    }
    single_action(aspect, &samples)
}

/// Returns the simplest action that explains all the samples.
///
/// Returns `None` if no single action does, or if the samples do not differ in this aspect.
pub(super) fn single_action(aspect: Aspect, samples: &[Sample]) -> Option<Action> {
    let changed = samples.iter().find(|sample| sample.differs_in(aspect))?;
    match aspect {
        Aspect::Matrix => matrix_action(samples, changed),
        Aspect::Color => color_action(samples, changed),
        Aspect::Stage | Aspect::TextBox => None,
    }
}

fn matrix_action(samples: &[Sample], changed: &Sample) -> Option<Action> {
    let pairs: Vec<MatrixPair> = samples.iter().map(|sample| sample.matrix).collect();
    let explains_all =
        |action: &Action| pairs.iter().all(|pair| action.apply_to_matrix(pair.old) == Ok(pair.new));
    let simple = [changed.as_move(), Action::Set(changed.matrix.new)];
    let fitted = || fit::candidates(&pairs).into_iter().map(Action::Transform).find(explains_all);
    simple.into_iter().find(explains_all).or_else(fitted)
}

fn color_action(samples: &[Sample], changed: &Sample) -> Option<Action> {
    let old_max = samples.iter().map(|sample| opacity(sample.old_color)).max()?;
    let new_max = samples.iter().map(|sample| opacity(sample.new_color)).max()?;
    let alpha = f64::from(new_max.clamp(0, OPAQUE)) / f64::from(OPAQUE);
    [Action::Alpha(alpha), Action::Color(changed.new_color)].into_iter().find(|&action| {
        samples
            .iter()
            .all(|sample| recolored(sample.old_color, action, old_max) == sample.new_color)
    })
}

/// How to divide samples that no single action explains. Each way is finer than the one before.
#[derive(Clone, Copy)]
enum Division {
    /// Separate the changed frames from the unchanged ones.
    ChangedOrNot,
    /// Keep neighbours together if they moved equally far, or have the same new value.
    SameChange,
    /// Treat every keyframe on its own.
    EachKeyframe,
}

impl Division {
    fn keeps_together(self, aspect: Aspect, a: &Sample, b: &Sample) -> bool {
        match self {
            Self::ChangedOrNot => a.differs_in(aspect) == b.differs_in(aspect),
            Self::SameChange if aspect == Aspect::Color => a.new_color == b.new_color,
            Self::SameChange => a.as_move() == b.as_move() || a.matrix.new == b.matrix.new,
            Self::EachKeyframe => false,
        }
    }

    fn finer(self) -> Self {
        match self {
            Self::ChangedOrNot => Self::SameChange,
            Self::SameChange | Self::EachKeyframe => Self::EachKeyframe,
        }
    }
}

/// Returns actions that explain the samples, each for as long a range of frames as can be found.
pub(super) fn actions(aspect: Aspect, samples: &[Sample]) -> Vec<(RangeInclusive<u32>, Action)> {
    let mut found = Vec::new();
    collect_actions(aspect, samples, Division::ChangedOrNot, &mut found);
    found
}

fn collect_actions(
    aspect: Aspect,
    samples: &[Sample],
    division: Division,
    found: &mut Vec<(RangeInclusive<u32>, Action)>,
) {
    let (Some(first), Some(last)) = (samples.first(), samples.last()) else { return };
    if let Some(action) = single_action(aspect, samples) {
        found.push((*first.frames.start()..=*last.frames.end(), action));
    } else if samples.len() > 1 && samples.iter().any(|sample| sample.differs_in(aspect)) {
        for run in samples.chunk_by(|a, b| division.keeps_together(aspect, a, b)) {
            collect_actions(aspect, run, division.finer(), found);
        }
    }
}
