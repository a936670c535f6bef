//! Warnings about what one change does to its target's matrix.

use super::draft::Aspect;
use super::error::Error;
use super::patch::{Action, Change};
use super::target::{Target, clip_timelines};
use super::warning::Warning;
use crate::geom::{Matrix, StoredMatrix, Vec2};
use crate::scene::{Library, Track};

/// Scaling by this factor or more is probably a percentage that lost its sign. It is just under
/// 100 to allow for rounding.
const SUSPICIOUS_SCALE: f64 = 99.99;

/// Returns the warnings about what a change does, such as scaling an object to nothing.
///
/// `library` is the movie before the change. A change whose target cannot be found has no
/// warnings, because [`apply`](super::apply) reports it as an error. See
/// [`warnings`](super::warnings) for those that depend only on the object.
pub fn change_warnings(library: &Library, change: &Change) -> Vec<Warning> {
    if Aspect::of(change.action) != Aspect::Matrix {
        return Vec::new();
    }
    let Ok(tracks) = matrices_by_track(library, change) else { return Vec::new() };

    let mut warnings = Vec::new();
    let path = || change.path.clone();
    // The motion inside a clip is meant to follow its contents.
    if !change.contents
        && is_more_than_a_move(change.action)
        && tracks.iter().any(|keys| has_motion(keys))
    {
        warnings.push(Warning::MotionPath { path: path() });
    }

    // A keyframe that is collapsed already has no size to compare with.
    let before: Vec<StoredMatrix> =
        tracks.into_iter().flatten().filter(|&matrix| !is_collapsed(matrix)).collect();
    let after: Vec<StoredMatrix> =
        before.iter().filter_map(|&matrix| change.action.apply_to_matrix(matrix).ok()).collect();
    if after.is_empty() {
        return warnings;
    }
    if after.iter().all(|&matrix| is_collapsed(matrix)) {
        warnings
            .push(Warning::Collapsed { path: path(), is_one_axis: zeroes_one_axis(change.action) });
    }
    let old_scale = max_scale(&before);
    let new_scale = max_scale(&after);
    if (new_scale.x / old_scale.x).max(new_scale.y / old_scale.y) >= SUSPICIOUS_SCALE {
        warnings.push(Warning::HugeScale { path: path() });
    }
    warnings
}

/// Returns the matrices that a change affects, with one list for each track.
pub(super) fn matrices_by_track(
    library: &Library,
    change: &Change,
) -> Result<Vec<Vec<StoredMatrix>>, Error> {
    let tracks = if change.contents {
        let timelines = clip_timelines(library, &change.path)?;
        timelines.into_iter().flat_map(|timeline| timeline.tracks()).collect()
    } else {
        match Target::find(library, &change.path)? {
            Target::Instance(tracks) => tracks,
            Target::EmbeddedMatrix(_, found) => return Ok(vec![vec![found.record.matrix()]]),
        }
    };
    Ok(tracks.into_iter().map(|track| affected_matrices(track, change)).collect())
}

/// Returns the matrices that a track has on the frames of a change.
fn affected_matrices(track: Track<'_>, change: &Change) -> Vec<StoredMatrix> {
    let first = *change.frame_range().start().max(track.frames().start());
    let last = *change.frame_range().end().min(track.frames().end());
    if first > last {
        return Vec::new();
    }
    // A binary search keeps this cheap for a patch that changes a long track frame by frame.
    let slots = track.timeline.key_table().keyframes_of(track.data);
    let later = &slots[slots.partition_point(|&(frame, _)| frame <= first)..];
    let later_frames = later.iter().map(|&(frame, _)| frame).take_while(|&frame| frame <= last);
    let frames = std::iter::once(first).chain(later_frames);
    frames.filter_map(|frame| track.key_at(frame)).map(|key| key.matrix()).collect()
}

fn is_more_than_a_move(action: Action) -> bool {
    matches!(action, Action::Transform(by) if by.with_translation(Vec2::ZERO) != Matrix::IDENTITY)
}

/// Returns whether an action scales one axis by exactly zero, and not the other.
fn zeroes_one_axis(action: Action) -> bool {
    let [a, b, c, d, ..] = match action {
        Action::Transform(by) => by.to_array(),
        Action::Set(matrix) => matrix.to_matrix().to_array(),
        _ => return false,
    };
    (a == 0.0 && b == 0.0) != (c == 0.0 && d == 0.0)
}

fn has_motion(keys: &[StoredMatrix]) -> bool {
    keys.windows(2).any(|pair| pair[0].tx != pair[1].tx || pair[0].ty != pair[1].ty)
}

/// Returns whether a matrix flattens an object to a line or a point, allowing for rounding.
fn is_collapsed(matrix: StoredMatrix) -> bool {
    let [a, b, c, d, ..] = matrix.to_raw().map(i128::from);
    // Rounding each term by up to a half changes the determinant by up to half their sum.
    2 * (a * d - b * c).abs() <= a.abs() + b.abs() + c.abs() + d.abs()
}

/// Returns the greatest length that the x axis, and that the y axis, has in any of the matrices.
fn max_scale(matrices: &[StoredMatrix]) -> Vec2 {
    let mut max = Vec2::ZERO;
    for matrix in matrices {
        let [a, b, c, d, ..] = matrix.to_matrix().to_array();
        max = Vec2::new(max.x.max(a.hypot(b)), max.y.max(c.hypot(d)));
    }
    max
}
