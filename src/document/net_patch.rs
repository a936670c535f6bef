//! The patch that holds all of a document's changes, and the patch file that it continues.

use std::sync::Arc;

use super::history::{Baseline, History, replay};
use super::{Document, PatchReport, relink};
use crate::edit::{self, Applied, Change, Outcome, Patch, PatchFile};
use crate::{Error, Result};

impl Document {
    /// The net effect of the history, as a list of changes.
    ///
    /// The changes of a [loaded patch](Self::load_patch) come first, as they are written. Later
    /// edits of one object are merged, and those that cancel out are left out.
    pub fn changes(&self) -> Vec<Change> {
        let loaded = &self.history.baseline().file.patch().changes;
        [loaded, self.history.added_changes()].concat()
    }

    /// The [`changes`](Self::changes) as a patch, which turns the original movie into this one.
    pub fn patch(&self) -> Patch {
        self.changes().into()
    }

    /// The [`changes`](Self::changes) as a file to save. A loaded patch keeps its comments, its
    /// layout and its encoding, and the later changes are added at its end.
    pub fn patch_file(&self) -> PatchFile {
        let mut file = self.history.baseline().file.clone();
        file.append(self.history.added_changes());
        file
    }

    /// Applies a patch file, and makes it the start of the document's own patch.
    ///
    /// Use this to go on working on a patch. Unlike with [`apply`](Self::apply), all of its changes
    /// and comments stay in [`patch_file`](Self::patch_file), also those that the movie has
    /// already. The history starts after it, so it cannot be undone.
    ///
    /// # Errors
    ///
    /// Fails if a change cannot be made, or if the document has been changed already. The document
    /// is then unchanged.
    pub fn load_patch(&mut self, file: PatchFile) -> Result<PatchReport> {
        self.check_unedited()?;
        let applied = self.try_patches(std::slice::from_ref(file.patch()), false)?;
        let report = self.patch_report(&self.original, &applied);
        let outcomes = applied.outcomes.iter();
        let was_made_here = outcomes.map(|&outcome| outcome != Outcome::AlreadyMade).collect();
        let library = relink(&self.original, applied.movie)?;
        self.start_from(Baseline { file, was_made_here, library });
        Ok(report)
    }

    /// Loads a patch file like [`load_patch`](Self::load_patch), but only applies it if the movie
    /// is certain not to have it yet. Returns whether it was applied.
    ///
    /// That is certain if some change finds its target as its [`was`](Change::was) says, and no
    /// change finds its target anywhere unexpected. `swfgeom edit --append` works this way.
    ///
    /// # Errors
    ///
    /// Fails if the document has been changed already.
    #[doc(alias = "append")]
    pub fn load_patch_if_missing(&mut self, file: PatchFile) -> Result<bool> {
        self.check_unedited()?;
        let changes = &file.patch().changes;
        let all: Vec<usize> = (0..changes.len()).collect();
        let checkable: Vec<usize> =
            all.iter().copied().filter(|&index| changes[index].was.is_some()).collect();
        let apply = |indices: &[usize]| {
            let chosen: Vec<Change> = indices.iter().map(|&index| changes[index].clone()).collect();
            self.try_patches(&[chosen.into()], true).ok()
        };
        // If the movie has none of the changes that can be checked, it lacks the others too.
        let lacks_all = |applied: &Applied| {
            let is_made = |&index: &usize| applied.outcomes[index] == Outcome::Made;
            !checkable.is_empty() && checkable.iter().all(is_made)
        };
        let attempt = match apply(&all).filter(lacks_all) {
            Some(applied) => Some((&all, applied)),
            None => apply(&checkable).map(|applied| (&checkable, applied)),
        };

        let mut was_made_here = vec![false; changes.len()];
        let mut library = Arc::clone(&self.original);
        if let Some((indices, applied)) = attempt {
            for (&index, &outcome) in indices.iter().zip(&applied.outcomes) {
                was_made_here[index] = outcome != Outcome::AlreadyMade;
            }
            library = relink(&self.original, applied.movie)?;
        }
        let was_applied = was_made_here.contains(&true);
        self.start_from(Baseline { file, was_made_here, library });
        Ok(was_applied)
    }

    /// Makes the [`was`](Change::was) of each change in a patch true of this movie, where it is
    /// missing or outdated. Returns how many changes it rewrote.
    ///
    /// Such a change cannot recognize its own work, and is made again each time that the patch is
    /// applied. So call this before loading a patch, if the result is to replace the movie's file.
    ///
    /// # Errors
    ///
    /// Fails if a change of the patch cannot be made.
    pub fn update_was(&self, file: &mut PatchFile) -> Result<usize> {
        let applied = self.try_patches(std::slice::from_ref(file.patch()), false)?;
        let outcomes = applied.outcomes.iter().enumerate();
        let carried_out = outcomes.filter(|&(_, &outcome)| outcome != Outcome::AlreadyMade);
        let mut count = 0;
        for ((index, &outcome), made) in carried_out.zip(applied.made) {
            if outcome == Outcome::Adapted || file.patch().changes[index].was.is_none() {
                file.replace(index, made);
                count += 1;
            }
        }
        Ok(count)
    }

    /// Takes one of the [`changes`](Self::changes) out and keeps the others, as one step of the
    /// history.
    ///
    /// # Errors
    ///
    /// Fails if there is no change at this index, or if it belongs to a loaded patch and the movie
    /// had it already when it was opened. The document is then unchanged.
    #[doc(alias("revert", "delete"))]
    pub fn remove_change(&mut self, index: usize) -> Result<()> {
        let mut baseline = Arc::clone(self.history.baseline());
        let mut added = self.history.added_changes().to_vec();
        let loaded_count = baseline.was_made_here.len();
        if index < loaded_count {
            baseline = self.baseline_without(&baseline, index)?;
        } else if index - loaded_count < added.len() {
            added.remove(index - loaded_count);
        } else {
            return Err(Error::NoSuchChange { index, count: loaded_count + added.len() });
        }
        self.restart(baseline, &added)
    }

    fn start_from(&mut self, baseline: Baseline) {
        const LOADED_REVISION: u64 = 1;
        self.set_current(Arc::clone(&baseline.library));
        self.history = History::starting_from(baseline, LOADED_REVISION);
    }

    /// The baseline without one change of its patch.
    fn baseline_without(&self, baseline: &Baseline, removed: usize) -> Result<Arc<Baseline>> {
        let changes = &baseline.file.patch().changes;
        if !baseline.was_made_here[removed] {
            return Err(Error::ChangeInOriginal(changes[removed].to_string()));
        }
        let mut indices: Vec<usize> =
            (0..changes.len()).filter(|&index| baseline.was_made_here[index]).collect();
        let rerecord = |indices: &[usize]| {
            let chosen: Vec<Change> = indices.iter().map(|&index| changes[index].clone()).collect();
            edit::rerecord(&self.original, &chosen)
        };
        let mut before = rerecord(&indices)?;
        let position = indices.partition_point(|&index| index < removed);
        indices.remove(position);
        before.remove(position);
        let after = rerecord(&indices)?;

        // A later change of the same object now finds it elsewhere, and its `was` must say so.
        let mut file = baseline.file.clone();
        for ((&index, before), after) in indices.iter().zip(&before).zip(&after) {
            if let Some(change) = after
                && after != before
                && changes[index].was.is_some()
            {
                file.replace(index, change.clone());
            }
        }
        file.remove(removed);
        let mut was_made_here = baseline.was_made_here.clone();
        was_made_here.remove(removed);
        let library = replay(&self.original, &Vec::from_iter(after.into_iter().flatten()))?;
        Ok(Arc::new(Baseline { file, was_made_here, library }))
    }

    /// Adds a step that starts from a baseline, and makes these changes on top of it.
    fn restart(&mut self, baseline: Arc<Baseline>, changes: &[Change]) -> Result<()> {
        let changes: Vec<Change> =
            edit::rerecord(&baseline.library, changes)?.into_iter().flatten().collect();
        let library = replay(&baseline.library, &changes)?;
        self.history.push(Some(baseline), changes, library.movie().clone());
        self.set_current(library);
        Ok(())
    }
}
