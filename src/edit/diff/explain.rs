//! The fewest actions that turn one track's keyframes into another's.

use std::ops::RangeInclusive;

use super::fit;
use crate::edit::Action;
use crate::edit::draft::{self, Snapshot, recolored};
use crate::edit::patch::opacity;
use crate::format::ColorTransform;
use crate::geom::{Matrix, StoredMatrix};
use crate::scene::Track;

/// Frames over which neither track changes, with the old and the new state.
#[derive(Clone)]
pub(super) struct Sample {
    pub frames: RangeInclusive<u32>,
    matrices: [StoredMatrix; 2],
    colors: [ColorTransform; 2],
}

impl Sample {
    pub fn differs(&self) -> bool {
        ASPECTS.iter().any(|aspect| aspect.differs(self))
    }
}

/// Over the frames that two tracks share, which start together.
pub(super) fn samples(old: Track<'_>, new: Track<'_>) -> Vec<Sample> {
    let last = *old.frames().end().min(new.frames().end());
    let mut starts: Vec<u32> = old
        .keys()
        .map(|key| key.frame())
        .chain(new.keys().map(|key| key.frame()))
        .filter(|&frame| frame <= last)
        .collect();
    starts.sort_unstable();
    starts.dedup();
    let ends = starts.iter().skip(1).map(|next| next - 1).chain([last]);
    let sample = |(&first, last)| {
        let (old, new) = (old.key_at(first)?, new.key_at(first)?);
        Some(Sample {
            frames: first..=last,
            matrices: [old.matrix(), new.matrix()],
            colors: [old.color(), new.color()],
        })
    };
    starts.iter().zip(ends).flat_map(sample).collect()
}

/// Returns one action that turns the keyframes of one snapshot into those of another, if any does.
pub(in crate::edit) fn action_between(
    aspect: draft::Aspect,
    before: &Snapshot,
    after: &Snapshot,
) -> Option<Action> {
    let mut samples = Vec::new();
    for (old, new) in before.shown_keys().zip(after.shown_keys()) {
        samples.push(Sample {
            frames: old.frame..=old.frame,
            matrices: [old.matrix, new.matrix],
            colors: [old.color, new.color],
        });
    }
    match aspect {
        draft::Aspect::Matrix => Aspect::Matrix.one_action(&samples),
        draft::Aspect::Color => Aspect::Color.one_action(&samples),
        draft::Aspect::Stage => Some(Action::Stage(after.stage)),
    }
}

#[derive(Clone, Copy)]
pub(super) enum Aspect {
    Matrix,
    Color,
}

pub(super) const ASPECTS: [Aspect; 2] = [Aspect::Matrix, Aspect::Color];

impl Aspect {
    fn differs(self, sample: &Sample) -> bool {
        match self {
            Self::Matrix => sample.matrices[0] != sample.matrices[1],
            Self::Color => sample.colors[0] != sample.colors[1],
        }
    }

    /// The plainest action that explains all the samples, if one does and one is needed.
    pub fn one_action(self, samples: &[Sample]) -> Option<Action> {
        let changed = samples.iter().find(|sample| self.differs(sample))?;
        match self {
            Self::Matrix => {
                let pairs: Vec<_> = samples.iter().map(|sample| sample.matrices).collect();
                let explains = |action: &Action| {
                    pairs.iter().all(|&[old, new]| action.on_matrix(old) == Ok(new))
                };
                let plain = [moved(changed), Action::Set(changed.matrices[1])];
                plain
                    .into_iter()
                    .find(explains)
                    .or_else(|| fit::candidates(&pairs).map(Action::Transform).find(explains))
            }
            Self::Color => {
                let [old_peak, new_peak] = [0, 1].map(|side| {
                    samples.iter().map(|sample| opacity(sample.colors[side])).max().unwrap_or(0)
                });
                let explains = |&action: &Action| {
                    samples.iter().all(|sample| {
                        recolored(sample.colors[0], action, old_peak) == sample.colors[1]
                    })
                };
                [
                    Action::Alpha(f64::from(new_peak.clamp(0, 256)) / 256.0),
                    Action::Color(changed.colors[1]),
                ]
                .into_iter()
                .find(explains)
            }
        }
    }

    /// Actions for runs of frames: as long ones as can be found, down to single keyframes.
    pub fn actions(self, samples: &[Sample]) -> Vec<(RangeInclusive<u32>, Action)> {
        let mut found = Vec::new();
        self.split(samples, 0, &mut found);
        found
    }

    fn split(self, samples: &[Sample], round: u8, found: &mut Vec<(RangeInclusive<u32>, Action)>) {
        if let (Some(action), [first, .., last] | [first @ last]) =
            (self.one_action(samples), samples)
        {
            return found.push((*first.frames.start()..=*last.frames.end(), action));
        }
        if samples.len() > 1 && samples.iter().any(|sample| self.differs(sample)) {
            let belong_together = |a: &Sample, b: &Sample| match (round, self) {
                (0, _) => self.differs(a) == self.differs(b),
                (1, Self::Matrix) => moved(a) == moved(b) || a.matrices[1] == b.matrices[1],
                (1, Self::Color) => a.colors[1] == b.colors[1],
                _ => false,
            };
            samples.chunk_by(belong_together).for_each(|run| self.split(run, round + 1, found));
        }
    }
}

fn moved(sample: &Sample) -> Action {
    let [old, new] = sample.matrices;
    let pixels = |old: i32, new: i32| (f64::from(new) - f64::from(old)) / 20.0;
    Action::Transform(Matrix::translate(pixels(old.tx.0, new.tx.0), pixels(old.ty.0, new.ty.0)))
}
