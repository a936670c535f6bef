//! The steps that can be undone and redone.
//!
//! Each step keeps the movie that it made, so going back or forward is a look-up. Once those
//! snapshots outgrow their budget, the far ones are dropped, except for a checkpoint every few
//! steps. A step without a snapshot is rebuilt from the checkpoint before it.

use std::sync::{Arc, OnceLock};

use super::relink;
use crate::Result;
use crate::edit::{self, ApplyOptions, Change, Patch, PatchFile};
use crate::format::Movie;
use crate::scene::Library;

const MAX_SNAPSHOT_BYTES: usize = 128 << 20;
const STEPS_PER_CHECKPOINT: usize = 16;

/// The patch file that the document continues, and the movie with that patch applied.
pub(super) struct Baseline {
    pub file: PatchFile,
    /// For each change of the file: whether this document made it. The others were in the movie
    /// already when it was opened.
    pub was_made_here: Vec<bool>,
    pub library: Arc<Library>,
}

struct Step {
    revision: u64,
    /// If this is set, the step starts from it and not from the step before.
    baseline: Option<Arc<Baseline>>,
    changes: Vec<Change>,
    snapshot: Option<Movie>,
    /// Whether it is undone and redone together with the step before.
    is_joined: bool,
}

/// Where a group of steps began, and the steps that could be redone from there.
pub(super) struct Group {
    start: usize,
    undone: Vec<Step>,
}

pub(super) struct History {
    /// The state before the first step, which cannot be undone.
    start: Arc<Baseline>,
    /// The revision of that state. It is 0 unless a patch has been loaded.
    start_revision: u64,
    steps: Vec<Step>,
    /// How many of the steps are done. The rest can be redone.
    position: usize,
    last_revision: u64,
    max_snapshot_bytes: usize,
    /// What [`Self::added_changes`] gives at this position.
    added_changes: OnceLock<Vec<Change>>,
    /// What [`Self::merged_movie`] gives at this position.
    merged_movie: OnceLock<Result<Movie>>,
}

/// The library of `library`'s movie with changes that were recorded on that very movie.
pub(super) fn replay(library: &Arc<Library>, changes: &[Change]) -> Result<Arc<Library>> {
    if changes.is_empty() {
        return Ok(Arc::clone(library));
    }
    let patch = Patch::from(changes.to_vec());
    let applied = edit::apply(library, &[patch], ApplyOptions::default().with_force(true))?;
    Ok(relink(library, applied.movie)?)
}

impl History {
    pub fn new(original: Arc<Library>) -> Self {
        let start =
            Baseline { file: PatchFile::default(), was_made_here: Vec::new(), library: original };
        Self::starting_from(start, 0)
    }

    pub fn starting_from(start: Baseline, start_revision: u64) -> Self {
        Self {
            start: Arc::new(start),
            start_revision,
            steps: Vec::new(),
            position: 0,
            last_revision: start_revision,
            max_snapshot_bytes: MAX_SNAPSHOT_BYTES,
            added_changes: OnceLock::new(),
            merged_movie: OnceLock::new(),
        }
    }

    /// Whether no patch has been loaded and no step has ever been made.
    pub fn is_unused(&self) -> bool {
        self.last_revision == 0
    }

    pub fn position(&self) -> usize {
        self.position
    }

    pub fn len(&self) -> usize {
        self.steps.len()
    }

    /// The revision of a loaded patch, and of each step that is done.
    pub fn revisions(&self) -> impl DoubleEndedIterator<Item = u64> {
        let loaded = Some(self.start_revision).filter(|&revision| revision > 0);
        loaded.into_iter().chain(self.steps[..self.position].iter().map(|step| step.revision))
    }

    /// The latest baseline, and the steps that are done on top of it.
    fn since_baseline(&self, position: usize) -> (&Arc<Baseline>, &[Step]) {
        let done = &self.steps[..position];
        for (index, step) in done.iter().enumerate().rev() {
            if let Some(baseline) = &step.baseline {
                return (baseline, &done[index..]);
            }
        }
        (&self.start, done)
    }

    pub fn baseline(&self) -> &Arc<Baseline> {
        self.since_baseline(self.position).0
    }

    /// The net effect of all that is done on top of the baseline.
    pub fn added_changes(&self) -> &[Change] {
        self.added_changes.get_or_init(|| {
            let (baseline, steps) = self.since_baseline(self.position);
            let all: Vec<Change> = steps.iter().flat_map(|step| step.changes.clone()).collect();
            if steps.len() < 2 {
                return all;
            }
            // The changes in the order that they were made are a correct patch too, only longer.
            edit::net_changes(&baseline.library, &all).unwrap_or(all)
        })
    }

    /// The movie that the net changes make in one go, if it took several steps to get here.
    ///
    /// It has the same keyframes as the latest step's movie. But edits that cancel out leave no
    /// trace in its bytes, and it is exactly what the saved patch gives.
    pub fn merged_movie(&self) -> Result<Option<&Movie>> {
        let (baseline, steps) = self.since_baseline(self.position);
        if steps.len() < 2 {
            return Ok(None);
        }
        let merge = || Ok(replay(&baseline.library, self.added_changes())?.movie().clone());
        self.merged_movie.get_or_init(merge).as_ref().map(Some).map_err(Clone::clone)
    }

    /// Adds a step, and forgets those that could have been redone.
    pub fn push(&mut self, baseline: Option<Arc<Baseline>>, changes: Vec<Change>, result: Movie) {
        self.last_revision += 1;
        self.steps.truncate(self.position);
        let revision = self.last_revision;
        self.steps.push(Step {
            revision,
            baseline,
            changes,
            snapshot: Some(result),
            is_joined: false,
        });
        self.arrive_at(self.steps.len());
    }

    /// The position that an undo goes back to.
    pub fn previous_position(&self) -> usize {
        self.steps[..self.position].iter().rposition(|step| !step.is_joined).unwrap_or(0)
    }

    /// The position that a redo goes on to.
    pub fn next_position(&self) -> usize {
        let joined = self.steps.iter().skip(self.position + 1).take_while(|step| step.is_joined);
        self.position + 1 + joined.count()
    }

    /// Begins a group. Until it ends, there is nothing to redo.
    pub fn begin_group(&mut self) -> Group {
        Group { start: self.position, undone: self.steps.split_off(self.position) }
    }

    /// Joins the steps that were added since the group began. Without any, redoing works as before.
    pub fn end_group(&mut self, group: Group) {
        if self.position > group.start {
            for step in &mut self.steps[group.start + 1..] {
                step.is_joined = true;
            }
        } else {
            self.steps.truncate(group.start);
            self.steps.extend(group.undone);
        }
    }

    /// Forgets the steps that were added since the group began.
    pub fn cancel_group(&mut self, group: Group) {
        self.steps.truncate(group.start);
        self.steps.extend(group.undone);
        self.arrive_at(group.start);
    }

    /// Goes to the state after so many steps, and returns its library.
    pub fn seek(&mut self, position: usize) -> Result<Arc<Library>> {
        let (baseline, steps) = self.since_baseline(position);
        let latest_snapshot = steps.iter().enumerate().rev().find_map(|(index, step)| {
            step.snapshot.as_ref().map(|movie| (steps.len() - index - 1, movie))
        });
        let (steps_to_replay, mut library) = match latest_snapshot {
            Some((later_steps, movie)) => (later_steps, relink(&baseline.library, movie.clone())?),
            None => (steps.len(), Arc::clone(&baseline.library)),
        };
        for step in &mut self.steps[position - steps_to_replay..position] {
            library = replay(&library, &step.changes)?;
            step.snapshot = Some(library.movie().clone());
        }
        self.arrive_at(position);
        Ok(library)
    }

    fn arrive_at(&mut self, position: usize) {
        self.position = position;
        self.added_changes = OnceLock::new();
        self.merged_movie = OnceLock::new();
        let movie_bytes = self.start.library.movie().uncompressed().len();
        let steps_kept_each_way = self.max_snapshot_bytes / movie_bytes / 2;
        for (steps_done, step) in (1..).zip(&mut self.steps) {
            let is_checkpoint = steps_done % STEPS_PER_CHECKPOINT == 0;
            if !is_checkpoint && position.abs_diff(steps_done) > steps_kept_each_way {
                step.snapshot = None;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::{Document, Edit};

    #[test]
    fn steps_without_a_snapshot_are_rebuilt_exactly() {
        let mut document = Document::open(&include_bytes!("../../examples/hud.swf")[..]).unwrap();
        document.history.max_snapshot_bytes = 0;
        let mut states = vec![document.movie().uncompressed().to_vec()];
        for step in 0..40 {
            if step == 20 {
                document.remove_change(0).unwrap();
            } else {
                let path = ["hud/health", "hud/radar", "warning"][step % 3];
                document.edit(path, &Edit::new().with_move(1.0, 0.0).with_rotation(7.0)).unwrap();
            }
            states.push(document.movie().uncompressed().to_vec());
        }
        let snapshots = document.history.steps.iter().filter(|step| step.snapshot.is_some());
        assert_eq!(snapshots.count(), 3, "two checkpoints, and the current step");

        for state in states.iter().rev().skip(1) {
            assert!(document.undo().unwrap());
            assert!(document.movie().uncompressed() == state);
        }
        for state in &states[1..] {
            assert!(document.redo().unwrap());
            assert!(document.movie().uncompressed() == state);
        }
    }
}
