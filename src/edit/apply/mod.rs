//! Applying patches to a movie. Every edit goes through here.

mod conflicts;
mod contents;
mod job;
mod results;

use super::adapt::adapted;
use super::draft::Draft;
use super::error::{Error, Problem};
use super::patch::{Action, Change, Patch, Was};
use super::write::write_movie;
use crate::format::{Irregularity, Movie};
use crate::scene::Library;
use conflicts::Conflicts;
use contents::{SeparateStates, find_reference_children};
use job::Job;
use results::Results;

/// Options for [`apply`].
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct ApplyOptions {
    /// Whether to refuse a target that has changed since its patch was made.
    pub strict: bool,
    /// Whether to edit the movie even if it is damaged.
    pub force: bool,
}

impl ApplyOptions {
    /// Sets whether to refuse a target that has changed since its patch was made.
    #[must_use]
    pub fn with_strict(self, strict: bool) -> Self {
        Self { strict, ..self }
    }

    /// Sets whether to edit the movie even if it is damaged.
    #[must_use]
    pub fn with_force(self, force: bool) -> Self {
        Self { force, ..self }
    }
}

/// The result of [`apply`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Applied {
    /// The edited movie. [`Movie::as_bytes`] gives its file, which is identical to the original
    /// if nothing changed.
    pub movie: Movie,
    /// The outcome of each change of each patch, in order.
    pub outcomes: Vec<Outcome>,
    /// The changes as they were really made. An adapted change has the action that took effect,
    /// one that was already made is left out, and `was` and `at` describe what each one found.
    pub(crate) made: Vec<Change>,
}

/// What [`apply`] did with one change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// The change was made as written.
    Made,
    /// The target had changed since the patch was made, so the change was made relative to the
    /// target's current state.
    Adapted,
    /// The change had been made already, so nothing was done.
    AlreadyMade,
}

/// Applies patches in order. Either all of their changes are made, or none.
///
/// Each change compares its target with its [`was`](Change::was):
///
/// - If the target is still in that state, the change is made as written.
/// - If the target already shows the result of the change, nothing is done.
/// - Otherwise the change is made relative to the target's current state.
///
/// Two patches conflict if they change one target in different ways, unless the later patch was
/// made on top of the earlier one. A transform of a clip's [`contents`](Change::contents) and a
/// change to the matrix of one of its children do not conflict: they add up.
///
/// # Errors
///
/// - [`Error::Damaged`] if the movie is damaged and [`ApplyOptions::force`] is not set.
/// - [`Error::Rejected`] with every change whose target is missing, conflicts with an earlier
///   patch, goes out of range, or has changed under [`ApplyOptions::strict`].
/// - [`Error::DoesNotFit`] or [`Error::Unsuited`] if the file's tags cannot hold the result.
#[doc(alias = "patch", alias = "modify")]
pub fn apply(
    library: &Library,
    patches: &[Patch],
    options: ApplyOptions,
) -> Result<Applied, Error> {
    if !options.force
        && let Some(damage) = library.irregularities().into_iter().find(Irregularity::is_damage)
    {
        return Err(Error::Damaged(damage));
    }
    let problem = |patch: usize, change: &Change, error| Problem {
        patch: patches[patch].name.clone(),
        line: change.line,
        error,
    };

    // Selecting can add keyframes, so every change is selected before any is made.
    let mut draft = Draft::new(library);
    let mut jobs = Vec::new();
    let mut problems = Vec::new();
    for (patch, Patch { changes, .. }) in patches.iter().enumerate() {
        for change in changes {
            match draft.select(change) {
                Ok(selection) => {
                    jobs.push(Job { patch, change, selection, is_reference_lost: false })
                }
                Err(error) => problems.push(problem(patch, change, error)),
            }
        }
    }

    find_reference_children(&draft, &mut jobs);

    let mut applier = Applier {
        results: Results::new(&draft, &jobs),
        conflicts: Conflicts::new(&jobs),
        separate_states: SeparateStates::new(&draft, &jobs),
        draft,
        patches,
        strict: options.strict,
        made: Vec::new(),
    };
    let mut outcomes = Vec::new();
    for (index, job) in jobs.iter().enumerate() {
        match applier.run(index, job) {
            Ok(outcome) => outcomes.push(outcome),
            Err(error) => problems.push(problem(job.patch, job.change, error)),
        }
        applier.conflicts.add(&applier.draft, index);
    }
    if !problems.is_empty() {
        return Err(Error::Rejected(problems));
    }
    Ok(Applied { movie: write_movie(&applier.draft)?, outcomes, made: applier.made })
}

impl Patch {
    /// Applies this patch to the bytes of a SWF or GFX file, and returns the edited file.
    ///
    /// Use [`apply`] for several patches, or to learn the outcome of each change.
    ///
    /// # Errors
    ///
    /// Returns [`Error::Open`] if the bytes are not a movie, and otherwise fails as [`apply`] does.
    pub fn apply(&self, file: &[u8]) -> Result<Vec<u8>, Error> {
        let library = Library::new(Movie::from_bytes(file)?);
        let applied = apply(&library, std::slice::from_ref(self), ApplyOptions::default())?;
        Ok(applied.movie.as_bytes().to_vec())
    }
}

struct Applier<'a> {
    draft: Draft<'a>,
    patches: &'a [Patch],
    results: Results<'a>,
    conflicts: Conflicts<'a>,
    separate_states: SeparateStates,
    strict: bool,
    made: Vec<Change>,
}

impl Applier<'_> {
    fn run(&mut self, index: usize, job: &Job<'_>) -> Result<Outcome, Error> {
        let now = self.draft.state(&job.selection, job.change);
        // A change that was made on top of all the earlier ones finds exactly what it expects.
        let own_state = self
            .separate_states
            .own_state(&self.draft, job)
            .filter(|_| job.change.was != Some(now));
        let is_already_made = match (own_state, job.change.was) {
            (Some(own), Some(was)) => {
                was != own
                    && (self.results.includes(index, was, own)
                        || self.results.includes_combined(index, now))
            }
            _ => self.is_already_made(index, job, now),
        };
        if is_already_made {
            return Ok(Outcome::AlreadyMade);
        }
        self.check_conflict(job, own_state.unwrap_or(now))?;

        let mut change = job.change.clone();
        let mut outcome = Outcome::Made;
        if let Some(was) = change.was
            && was != now
        {
            if self.strict {
                return Err(Error::Changed(change.target_name()));
            }
            // The pivot of a clip's contents follows the contents as a whole, and not one child.
            let moved_to = own_state.filter(|_| change.contents).unwrap_or(now);
            if !job.is_reference_lost {
                change.action = adapted(change.action, was, moved_to);
            }
            outcome = Outcome::Adapted;
        }
        match self.draft.record_selected(&job.selection, change)? {
            Some(made) => {
                self.made.push(made);
                self.separate_states.add(&self.draft, job);
            }
            None => outcome = Outcome::AlreadyMade,
        }
        Ok(outcome)
    }

    fn is_already_made(&mut self, index: usize, job: &Job<'_>, now: Was) -> bool {
        match (job.change.action, job.change.was) {
            (Action::Color(color), None) => {
                self.draft.shown_keys(&job.selection).all(|(_, key)| key.color == color)
            }
            (Action::Color(color), Some(was)) => {
                let opacity_changed = was != now && self.results.includes(index, was, now);
                (was == now || opacity_changed)
                    && self.results.has_color(&self.draft, index, color, opacity_changed)
            }
            (_, Some(was)) => was != now && self.results.includes(index, was, now),
            (_, None) => false,
        }
    }

    /// Fails if the job would undo or distort the work of an earlier patch.
    fn check_conflict(&self, job: &Job<'_>, now: Was) -> Result<(), Error> {
        let change = job.change;
        let agrees_with_state = match change.was {
            Some(was) => was == now,
            // A transform that does not say where it starts adds up with any other change.
            None => {
                matches!(change.action, Action::Transform(_))
                    || change.action.apply_to_state(now) == Some(now)
            }
        };
        let is_color = |change: &Change| matches!(change.action, Action::Color(_));
        if agrees_with_state && !is_color(change) {
            return Ok(());
        }
        let Some(earlier) = self.conflicts.find(&self.draft, job) else { return Ok(()) };
        // The state of a colour is only its opacity, which two different colours can share.
        if agrees_with_state && !is_color(earlier.change) {
            return Ok(());
        }
        let name = self.patches[earlier.patch].name.clone();
        let other = name.unwrap_or_else(|| format!("patch {}", earlier.patch + 1));
        Err(Error::Conflict { target: change.target_name(), other })
    }
}
