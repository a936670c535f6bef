//! Recognising a change that has been applied before.
//!
//! Later changes may have altered its target again, so it is not enough to compare the target with
//! the change's own result. The results of those later changes count too.

use std::collections::HashMap;

use super::job::{Job, KeyId};
use crate::edit::adapt::adapted;
use crate::edit::draft::{ALPHA, Aspect, Draft, OPAQUE};
use crate::edit::patch::{Action, Change, Was};
use crate::format::ColorTransform;

/// The states that one keyframe goes through, from one job on.
#[derive(Default)]
struct Replay {
    /// Whether the first job changes a clip's contents.
    starts_with_contents: bool,
    /// The state before each job, by the job's index.
    before: HashMap<usize, Was>,
    /// The index of the last job that results in each state.
    last_job_with: HashMap<[i32; 6], usize>,
}

/// What is cached about a keyframe while there are jobs left whose `was` describes it.
struct KeyHistory {
    /// The indices of all jobs that affect the keyframe, in order.
    jobs: Vec<usize>,
    replay: Replay,
}

/// The colour that a keyframe has after all jobs.
#[derive(Clone, Copy)]
struct FinalColor {
    /// The last colour that any job sets.
    color: ColorTransform,
    /// The index of the last job that affects the colour. It may set only the alpha.
    last_job: usize,
}

/// A block of `2^level` frames of one track. `start.frame` is a multiple of that length.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Block {
    start: KeyId,
    level: u32,
}

impl Block {
    fn around(id: KeyId, level: u32) -> Self {
        let frame = (u64::from(id.frame) >> level << level) as u32;
        Self { start: KeyId { frame, ..id }, level }
    }
}

/// Tells whether a state is one that the jobs produce, in about constant time for each job.
pub(super) struct Results<'a> {
    jobs: &'a [Job<'a>],
    /// For each job, the keyframe that its `was` describes.
    references: Vec<KeyId>,
    /// The index of the last job whose `was` describes each keyframe.
    last_reference: HashMap<KeyId, usize>,
    /// Each job is listed under the one or two blocks, of about its own length, that it overlaps.
    /// So the jobs on a frame are found without going through all jobs of the track.
    blocks: HashMap<Block, Vec<usize>>,
    histories: HashMap<KeyId, KeyHistory>,
    /// The replays of [`Self::includes_combined`].
    combined_replays: HashMap<KeyId, Replay>,
    final_colors: HashMap<KeyId, FinalColor>,
}

impl<'a> Results<'a> {
    pub fn new(draft: &Draft<'_>, jobs: &'a [Job<'a>]) -> Self {
        let references: Vec<KeyId> = jobs.iter().map(|job| job.reference_id(draft)).collect();
        let mut results = Self {
            jobs,
            last_reference: references.iter().enumerate().map(|(index, &id)| (id, index)).collect(),
            references,
            blocks: HashMap::new(),
            histories: HashMap::new(),
            combined_replays: HashMap::new(),
            final_colors: HashMap::new(),
        };
        for (index, job) in jobs.iter().enumerate() {
            results.add_to_blocks(index);
            if job.aspect() == Aspect::Color {
                results.add_to_final_colors(draft, index);
            }
        }
        results
    }

    fn add_to_blocks(&mut self, index: usize) {
        let selection = &self.jobs[index].selection;
        let reference = self.references[index];
        let (first, last) = selection.frames.clone().into_inner();
        let level = u32::BITS - (last - first).leading_zeros();
        for track in selection.ids() {
            for frame in [first, last] {
                let block = Block::around(KeyId { track, frame, ..reference }, level);
                let listed = self.blocks.entry(block).or_default();
                if listed.last() != Some(&index) {
                    listed.push(index);
                }
            }
        }
    }

    fn add_to_final_colors(&mut self, draft: &Draft<'_>, index: usize) {
        let job = &self.jobs[index];
        for id in job.key_ids(draft) {
            if let Action::Color(color) = job.change.action {
                self.final_colors.insert(id, FinalColor { color, last_job: index });
            } else if let Some(final_color) = self.final_colors.get_mut(&id) {
                final_color.last_job = index;
            }
        }
    }

    /// Returns the indices of the jobs that affect a keyframe, in order.
    fn jobs_on(&self, id: KeyId) -> Vec<usize> {
        let mut found = Vec::new();
        for level in 0..=u32::BITS {
            if let Some(listed) = self.blocks.get(&Block::around(id, level)) {
                found.extend_from_slice(listed);
            }
        }
        found.retain(|&index| self.jobs[index].selection.frames.contains(&id.frame));
        found.sort_unstable();
        found
    }

    /// Returns whether, starting from `was`, this job or a later one results in the state `now`.
    pub fn includes(&mut self, index: usize, was: Was, now: Was) -> bool {
        if self.jobs[index].change.action.apply_to_state(was) == Some(now) {
            return true;
        }
        let id = self.references[index];
        let mut history = match self.histories.remove(&id) {
            Some(history) => history,
            None => KeyHistory { jobs: self.jobs_on(id), replay: Replay::default() },
        };
        // The replay for an earlier job serves this one too, if it passes through `was`. Only a
        // matrix has to match, because the other results do not depend on the state before.
        let can_reuse = history
            .replay
            .before
            .get(&index)
            .is_some_and(|&before| before == was || id.aspect != Aspect::Matrix);
        if !can_reuse || history.replay.starts_with_contents != self.jobs[index].change.contents {
            let start = history.jobs.partition_point(|&job| job < index);
            history.replay = self.replay(id, &history.jobs[start..], was);
        }
        let last_job = history.replay.last_job_with.get(&hashable(now)).copied();
        if self.last_reference[&id] > index {
            self.histories.insert(id, history);
        }
        last_job.is_some_and(|last_job| last_job >= index)
    }

    fn replay(&self, id: KeyId, indices: &[usize], mut state: Was) -> Replay {
        let starts_with_contents =
            indices.first().is_some_and(|&first| self.jobs[first].change.contents);
        let mut replay = Replay { starts_with_contents, ..Replay::default() };
        for &index in indices {
            let change = self.jobs[index].change;
            let faded = child_after_fade(change, state).filter(|_| !starts_with_contents);
            let Some(next) = faded.or(change.action.apply_to_state(state)) else { break };
            replay.before.insert(index, state);
            replay.last_job_with.insert(hashable(next), index);
            // A change that expects another matrix starts a sequence of its own.
            let expects_other = change.was.is_some_and(|was| was != state);
            if id.aspect == Aspect::Matrix && self.references[index] == id && expects_other {
                break;
            }
            state = next;
        }
        replay
    }

    /// Returns whether this job or a later one results in the matrix `now`, when changes to a
    /// clip's contents and to one of its children add up.
    ///
    /// Those may all start from the same `was`, so every job on the keyframe is replayed.
    pub fn includes_combined(&mut self, index: usize, now: Was) -> bool {
        let id = self.references[index];
        if !self.combined_replays.contains_key(&id) {
            self.combined_replays.insert(id, self.combined_replay(id));
        }
        let last_job = self.combined_replays[&id].last_job_with.get(&hashable(now));
        last_job.is_some_and(|&last_job| last_job >= index)
    }

    fn combined_replay(&self, id: KeyId) -> Replay {
        let indices = self.jobs_on(id);
        let was_of =
            |index: usize| self.jobs[index].change.was.filter(|_| self.references[index] == id);
        let mut replay = Replay::default();
        let Some(mut state) = indices.iter().find_map(|&index| was_of(index)) else {
            return replay;
        };
        for index in indices {
            let change = self.jobs[index].change;
            let action = match was_of(index) {
                Some(was) if was != state && !change.contents => adapted(change.action, was, state),
                _ => change.action,
            };
            let Some(next) = action.apply_to_state(state) else { break };
            replay.last_job_with.insert(hashable(next), index);
            state = next;
        }
        replay
    }

    /// Returns whether each keyframe of a colour job has that job's `color`, or the colour that
    /// later jobs give it. This makes up for a `was` that holds only the opacity.
    ///
    /// `opacity_changed` says that the opacity already shows the work of this job or a later one.
    /// Without that evidence, only an exact colour from the same patch counts.
    pub fn has_color(
        &self,
        draft: &Draft<'_>,
        index: usize,
        color: ColorTransform,
        opacity_changed: bool,
    ) -> bool {
        let job = &self.jobs[index];
        draft.shown_keys(&job.selection).all(|(track, key)| {
            if key.color == color {
                return true;
            }
            let Some(last) = self.final_colors.get(&job.key_id(track, key)) else { return false };
            let last_job = &self.jobs[last.last_job];
            match last_job.change.action {
                Action::Color(_) => {
                    key.color == last.color && (opacity_changed || last_job.patch == job.patch)
                }
                _ => opacity_changed && same_except_alpha(key.color, last.color),
            }
        })
    }
}

/// If a change fades a clip's contents, returns the opacity that it leaves one child with.
fn child_after_fade(change: &Change, child: Was) -> Option<Was> {
    match (change.action, change.was, child) {
        (Action::Alpha(alpha), Some(Was::Alpha(max @ 1..)), Was::Alpha(own)) if change.contents => {
            let wanted = (alpha * f64::from(OPAQUE)).round();
            Some(Was::Alpha((f64::from(own) * wanted / f64::from(max)).round() as i32))
        }
        _ => None,
    }
}

fn same_except_alpha(a: ColorTransform, b: ColorTransform) -> bool {
    a.multiply[..ALPHA] == b.multiply[..ALPHA] && a.add[..ALPHA] == b.add[..ALPHA]
}

/// Returns numbers that tell a state from the other states of its aspect.
fn hashable(state: Was) -> [i32; 6] {
    match state {
        Was::Matrix(matrix) => matrix.to_raw(),
        Was::Alpha(opacity) => [opacity; 6],
        Was::Stage(bounds) | Was::TextBox(bounds) => match bounds.to_twips() {
            Some([x0, y0, x1, y1]) => [x0, y0, x1, y1, 0, 0],
            None => [-1; 6],
        },
    }
}
