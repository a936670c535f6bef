//! The patch that holds all of a document's changes, and the patch file that it continues.

use std::sync::Arc;

use super::history::{Baseline, replay};
use super::{Document, PatchReport, relink};
use crate::edit::{self, Applied, ApplyOptions, Change, Outcome, Patch, PatchFile};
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

    /// Applies a patch and continues it, as one step of the history.
    ///
    /// Unlike with [`apply`](Self::apply), all of its changes stay in the document's patch, also
    /// those that the movie has already. Any changes that the document has are made again on top.
    ///
    /// # Errors
    ///
    /// Fails if a change cannot be made. The document is then unchanged.
    pub fn load_patch(&mut self, file: PatchFile) -> Result<PatchReport> {
        let applied = self.apply_to_original(file.patch(), false)?;
        let report = PatchReport::new(&self.original, &applied);
        let baseline = self.baseline_from(file, applied)?;
        self.restart(baseline, &self.changes_made_here())?;
        Ok(report)
    }

    /// Continues a patch that may or may not have been applied to this movie, so that later edits
    /// are added to it. Returns whether some of the patch had to be applied first.
    ///
    /// A new change must start from where the earlier ones end. So the patch is applied if its
    /// targets stand as it found them; otherwise the movie is taken to have it already.
    ///
    /// # Errors
    ///
    /// Fails if changes that the document has cannot be made again on top of the patch.
    pub fn append_to_patch(&mut self, file: PatchFile) -> Result<bool> {
        let changes = &file.patch().changes;
        // Without `was`, there is no telling whether a change has been made.
        let checkable: Vec<usize> =
            (0..changes.len()).filter(|&index| changes[index].was.is_some()).collect();
        let patch = Patch::from(Vec::from_iter(checkable.iter().map(|&at| changes[at].clone())));
        let mut was_made_here = vec![false; changes.len()];
        let mut library = Arc::clone(&self.original);
        if let Ok(applied) = self.apply_to_original(&patch, true) {
            for (&index, &outcome) in checkable.iter().zip(&applied.outcomes) {
                was_made_here[index] = outcome != Outcome::AlreadyMade;
            }
            library = relink(&self.original, applied.movie)?;
        }
        let was_applied = was_made_here.contains(&true);
        let baseline = Arc::new(Baseline { file, was_made_here, library });
        self.restart(baseline, &self.changes_made_here())?;
        Ok(was_applied)
    }

    /// Gives each change of a patch that lacks it a [`was`](Change::was), taken from the original
    /// movie. Returns how many it filled in.
    ///
    /// A move without `was` is made again each time that its patch is applied. So do this before
    /// loading a patch that is written by hand, if the result is to replace the original.
    ///
    /// # Errors
    ///
    /// Fails if a change of the patch cannot be made.
    pub fn fill_in_was(&self, file: &mut PatchFile) -> Result<usize> {
        let applied = self.apply_to_original(file.patch(), false)?;
        let made_indices = (0..applied.outcomes.len())
            .filter(|&index| applied.outcomes[index] != Outcome::AlreadyMade);
        let mut count = 0;
        for (index, made) in made_indices.zip(applied.made) {
            if file.patch().changes[index].was.is_none() {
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

    fn apply_to_original(&self, patch: &Patch, strict: bool) -> Result<Applied> {
        let options = ApplyOptions::default().with_strict(strict).with_force(true);
        Ok(edit::apply(&self.original, std::slice::from_ref(patch), options)?)
    }

    fn baseline_from(&self, file: PatchFile, applied: Applied) -> Result<Arc<Baseline>> {
        let outcomes = applied.outcomes.iter();
        let was_made_here = outcomes.map(|&outcome| outcome != Outcome::AlreadyMade).collect();
        let library = relink(&self.original, applied.movie)?;
        Ok(Arc::new(Baseline { file, was_made_here, library }))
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

    /// The changes that lead from the original movie to the current one.
    fn changes_made_here(&self) -> Vec<Change> {
        let baseline = self.history.baseline();
        let loaded = baseline.file.patch().changes.iter().zip(&baseline.was_made_here);
        let made = loaded.filter(|&(_, &was_made)| was_made).map(|(change, _)| change);
        made.chain(self.history.added_changes()).cloned().collect()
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
