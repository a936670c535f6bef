//! Changing a document, and going back and forth in its history.

use super::{Document, Edit, IntoPath, ObjectInfo, relink};
use crate::Result;
use crate::edit::{self, Action, Applied, ApplyOptions, Change, Outcome, Patch, Plan, Warning};
use crate::geom::Bounds;
use crate::scene::Library;

/// What [`Document::edit`] did.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct EditReport {
    /// The changes that were made, and the exact path that they reach. There are no changes if the
    /// object already stood as it was asked to.
    pub plan: Plan,
    /// The same edit in a form that the flags of `swfgeom edit` can express: any
    /// [`properties`](Edit::properties) have become `set` or `move_to`.
    pub edit: Edit,
    /// The object before the edit. It is `None` if the path is the address of a fill or a text.
    pub before: Option<ObjectInfo>,
    /// The object after the edit, in the same scene.
    pub after: Option<ObjectInfo>,
    /// The box that pivots are on, before the edit, in the root's coordinates.
    /// [`Plan::measured_box`] says which box that is. It is empty for a fill or a text.
    pub box_before: Bounds,
    /// The same box after the edit.
    pub box_after: Bounds,
    /// The ways in which the result may not be what was meant.
    pub warnings: Vec<Warning>,
}

/// What [`Document::apply`] did.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PatchReport {
    /// What became of each change of each patch, in order.
    pub outcomes: Vec<Outcome>,
    /// The ways in which the result may not be what was meant.
    pub warnings: Vec<Warning>,
}

impl Document {
    /// Moves, scales, rotates or fades an object, as one step of the history.
    ///
    /// The object is measured on one frame. The same change is then made to all of its keyframes,
    /// so that its animation is kept. The path may also be the address of a fill or a text.
    ///
    /// # Errors
    ///
    /// Fails if there is no such object, if the edit makes no sense for it, or if the result does
    /// not fit the file format. The document is then unchanged.
    #[doc(alias("move", "transform", "translate", "scale", "rotate", "hide"))]
    pub fn edit(&mut self, path: impl IntoPath, edit: &Edit) -> Result<EditReport> {
        let path = path.into_path()?;
        let edit = edit.without_properties(self.library(), &path)?;
        let plan = edit::plan(self.library(), &path, &edit.to_request(self.library(), &path)?)?;
        let describe = |document: &Self| {
            plan.moment.as_ref().map(|moment| document.object_at(&plan.path, moment)).transpose()
        };

        let before = describe(self)?;
        let box_before = self.measured_box(&plan).unwrap_or_default();
        let mut warnings = Vec::new();
        for change in &plan.patch.changes {
            warnings.extend(self.change_warnings(self.library(), change));
        }
        if !plan.patch.changes.is_empty() {
            warnings.extend(self.target_warnings(&plan));
            self.commit(self.try_patches(std::slice::from_ref(&plan.patch), false)?)?;
        }
        // The edit is made by now, so nothing may fail any more.
        let after = describe(self).unwrap_or_default();
        let box_after = self.measured_box(&plan).unwrap_or_default();
        Ok(EditReport { plan, edit, before, after, box_before, box_after, warnings })
    }

    /// Returns the warnings about the object of a plan, and about the symbol that it shows.
    fn target_warnings(&self, plan: &Plan) -> Vec<Warning> {
        let changes = &plan.patch.changes;
        let changes_definition =
            |change: &Change| change.contents || matches!(change.action, Action::TextBox(_));
        let mut warnings = Vec::new();
        if !changes.iter().all(changes_definition) {
            warnings.extend(edit::object_warnings(self.library(), &plan.path));
        }
        if changes.iter().any(changes_definition) {
            warnings.extend(edit::definition_warnings(self.library(), &plan.path));
        }
        warnings
    }

    /// Measures the current box of a plan's object, in the way that the plan did.
    fn measured_box(&self, plan: &Plan) -> Option<Bounds> {
        let measured = plan.measured_box.as_ref()?;
        let moment = measured.moment.as_ref().or(plan.moment.as_ref())?;
        let scene = self.library().scene(&plan.path, moment).ok()?;
        Some(measured.source.on_stage(scene.find(&plan.path).ok()?))
    }

    /// Applies patches in order, as one step of the history: all of their changes, or none.
    ///
    /// [`edit::apply`] describes how a target that has moved since is handled. The functions of
    /// [`edit::stage`] make patches for the stage.
    ///
    /// # Errors
    ///
    /// Fails if a change cannot be made, or if two patches conflict. The document is then unchanged.
    pub fn apply(&mut self, patches: &[Patch]) -> Result<PatchReport> {
        self.apply_patches(patches, false)
    }

    /// Applies patches like [`apply`](Self::apply), but only to targets that stand as they did
    /// when the patch was made.
    ///
    /// # Errors
    ///
    /// Fails as `apply` does, and also if a target has changed since its patch was made.
    pub fn apply_strictly(&mut self, patches: &[Patch]) -> Result<PatchReport> {
        self.apply_patches(patches, true)
    }

    /// Makes several changes that are undone and redone together: all of them, or none.
    ///
    /// `changes` may edit, apply and remove changes, but must not undo, redo or load a patch. Each
    /// change still has a [revision](Self::revisions) of its own.
    #[cfg_attr(not(feature = "viewer"), allow(dead_code))]
    pub(crate) fn in_one_step<T>(
        &mut self,
        changes: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let library_before = std::sync::Arc::clone(&self.current);
        let group = self.history.begin_group();
        let result = changes(self);
        if result.is_ok() {
            self.history.end_group(group);
        } else {
            self.history.cancel_group(group);
            self.set_current(library_before);
        }
        result
    }

    /// Takes back the latest step, and returns whether there was one.
    ///
    /// # Errors
    ///
    /// Fails only if the earlier movie can no longer be built within the limits.
    pub fn undo(&mut self) -> Result<bool> {
        if !self.can_undo() {
            return Ok(false);
        }
        self.seek(self.history.previous_position())?;
        Ok(true)
    }

    /// Does the step again that was last undone, and returns whether there was one.
    ///
    /// # Errors
    ///
    /// Fails only if the later movie can no longer be built within the limits.
    pub fn redo(&mut self) -> Result<bool> {
        if !self.can_redo() {
            return Ok(false);
        }
        self.seek(self.history.next_position())?;
        Ok(true)
    }

    /// Whether there is a step to undo.
    pub fn can_undo(&self) -> bool {
        self.history.position() > 0
    }

    /// Whether there is a step to redo.
    pub fn can_redo(&self) -> bool {
        self.history.position() < self.history.len()
    }

    /// A number for the current state, which no other state of this document has. It is 0 for
    /// the movie as it was opened. Remember it when saving, and compare it to tell whether there is unsaved work.
    pub fn revision(&self) -> u64 {
        self.history.revisions().next_back().unwrap_or(0)
    }

    /// The [`revision`](Self::revision) after loading a patch, if one was loaded, and after each
    /// step that is done.
    pub fn revisions(&self) -> impl DoubleEndedIterator<Item = u64> {
        self.history.revisions()
    }

    fn seek(&mut self, position: usize) -> Result<()> {
        let library = self.history.seek(position)?;
        self.set_current(library);
        Ok(())
    }

    fn apply_patches(&mut self, patches: &[Patch], strict: bool) -> Result<PatchReport> {
        let applied = self.try_patches(patches, strict)?;
        let report = self.patch_report(self.library(), &applied);
        self.commit(applied)?;
        Ok(report)
    }

    /// Damage does not stand in the way of editing. It is `bytes` that refuses to save it.
    pub(super) fn try_patches(&self, patches: &[Patch], strict: bool) -> Result<Applied> {
        let options = ApplyOptions::default().with_strict(strict).with_force(true);
        Ok(edit::apply(self.library(), patches, options)?)
    }

    fn commit(&mut self, applied: Applied) -> Result<()> {
        if !applied.made.is_empty() {
            let library = relink(self.library(), applied.movie)?;
            self.history.push(None, applied.made, library.movie().clone());
            self.set_current(library);
        }
        Ok(())
    }

    /// The report for patches that were applied to `library`.
    pub(super) fn patch_report(&self, library: &Library, applied: &Applied) -> PatchReport {
        let all = applied.made.iter().flat_map(|change| self.change_warnings(library, change));
        // A patch's author has seen what it does to a motion path, and `stage --scale` means it.
        let warnings = all.filter(|warning| !matches!(warning, Warning::MotionPath { .. }));
        PatchReport { outcomes: applied.outcomes.clone(), warnings: warnings.collect() }
    }
}
