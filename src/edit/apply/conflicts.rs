//! Finding two patches that change one keyframe in different ways.

use std::collections::HashMap;

use super::job::{Job, KeyId};
use crate::edit::draft::{Aspect, Draft};
use crate::edit::patch::{Action, Change};

/// The indices of the jobs that most recently affected one keyframe.
#[derive(Clone, Copy)]
struct RecentJobs {
    latest: usize,
    /// The latest job that belongs to an earlier patch than `latest` does.
    of_earlier_patch: Option<usize>,
}

/// What two changes must have in common to conflict.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Claim {
    key: KeyId,
    /// A transform of a clip's contents adds up with a change to one child's matrix.
    transforms_contents: bool,
}

fn claims(draft: &Draft<'_>, job: &Job<'_>) -> impl Iterator<Item = Claim> + use<> {
    let transforms_contents = job.change.contents && job.aspect() == Aspect::Matrix;
    job.key_ids(draft).into_iter().map(move |key| Claim { key, transforms_contents })
}

/// Remembers which jobs have affected each keyframe so far.
pub(super) struct Conflicts<'a> {
    jobs: &'a [Job<'a>],
    recent: HashMap<Claim, RecentJobs>,
}

impl<'a> Conflicts<'a> {
    pub fn new(jobs: &'a [Job<'a>]) -> Self {
        Self { jobs, recent: HashMap::new() }
    }

    /// Notes that a job has been handled. Call it for each job in order.
    pub fn add(&mut self, draft: &Draft<'_>, index: usize) {
        let job = &self.jobs[index];
        let has_later_patch = self.jobs.last().is_some_and(|last| last.patch > job.patch);
        // A transform that does not say where it starts adds up with any other change.
        let adds_up = job.change.was.is_none() && matches!(job.change.action, Action::Transform(_));
        if adds_up || !has_later_patch {
            return;
        }
        for id in claims(draft, job) {
            let of_earlier_patch = self.latest_before_patch(id, job.patch);
            self.recent.insert(id, RecentJobs { latest: index, of_earlier_patch });
        }
    }

    fn latest_before_patch(&self, id: Claim, patch: usize) -> Option<usize> {
        let recent = self.recent.get(&id)?;
        if self.jobs[recent.latest].patch < patch {
            Some(recent.latest)
        } else {
            recent.of_earlier_patch
        }
    }

    /// Returns the latest job of an earlier patch that affected some of the same keyframes, unless
    /// `job` was made on top of it.
    pub fn find(&self, draft: &Draft<'_>, job: &Job<'_>) -> Option<&'a Job<'a>> {
        let latest =
            claims(draft, job).filter_map(|id| self.latest_before_patch(id, job.patch)).max();
        let earlier = &self.jobs[latest?];
        (!builds_on(job.change, earlier.change)).then_some(earlier)
    }
}

/// Returns whether `later` was made on the result of `earlier`.
fn builds_on(later: &Change, earlier: &Change) -> bool {
    let Some(earlier_was) = earlier.was else { return false };
    // The `was` of a colour holds only the opacity. If both colours start from the same opacity,
    // nothing shows that the later one was made on top of the earlier.
    let both_are_colors =
        matches!((earlier.action, later.action), (Action::Color(_), Action::Color(_)));
    if both_are_colors && later.was == earlier.was {
        return false;
    }
    later.was.is_some() && earlier.action.apply_to_state(earlier_was) == later.was
}
