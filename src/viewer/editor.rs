//! The document that the page edits, and the dispatch of its requests.

use std::collections::HashMap;

use super::selection::{EarlierOpacities, Outcome};
use super::{Answer, Request, details, history, movie, overview, scene, search, thumbnail};
use crate::{Document, Edit, Path, Result, Vec2, edit};

/// An open movie, and what the page needs to know besides.
pub struct Editor {
    /// The movie and its history.
    pub document: Document,
    /// The movie's file name, without its folder.
    pub name: String,
    /// The object or symbol that the page starts at.
    pub start: Path,
    /// The revision that the page starts with, which counts as saved.
    pub start_revision: u64,
    /// The edits that made each revision, in order, for the revisions that only edits made.
    pub edits: HashMap<u64, Vec<(Path, Edit)>>,
    scenes: scene::SceneSender,
    earlier_opacities: EarlierOpacities,
}

impl Editor {
    /// Starts at the main timeline of a document, as it stands.
    pub fn new(document: Document, name: String) -> Self {
        let start_revision = document.revision();
        Self {
            document,
            name,
            start: Path::default(),
            start_revision,
            edits: HashMap::new(),
            scenes: scene::SceneSender::default(),
            earlier_opacities: HashMap::new(),
        }
    }

    /// Carries out a request.
    ///
    /// # Errors
    ///
    /// Fails if the document refuses it, and then leaves the document as it was.
    pub fn answer(&mut self, request: Request) -> Result<Answer> {
        Ok(match request {
            Request::Movie => Answer::Json(movie::answer(self)?),
            Request::Scene(view) => Answer::Json(self.scenes.answer(&self.document, &view)?),
            Request::WholeScene { root, moment, zoom } => {
                Answer::Json(scene::whole(&self.document, &root, &moment, zoom)?)
            }
            Request::Warnings { path } => {
                Answer::Json(history::texts(&edit::object_warnings(self.document.library(), &path)))
            }
            Request::Details { path, moment } => {
                Answer::Json(details::answer(&self.document, &path, &moment)?)
            }
            Request::AnalyzeScripts => {
                self.document.scripts();
                Answer::Json(serde_json::Value::Null)
            }
            Request::Overview { root } => Answer::Json(overview::answer(&self.document, &root)?),
            Request::Search { text } => Answer::Json(search::matches(&self.document, &text)?),
            Request::Locate { path, near, moment } => {
                Answer::Json(search::locate(&self.document, &path, &near, &moment)?)
            }
            Request::ObjectsAt { root, moment, point: [x, y] } => {
                Answer::Json(search::objects_at(&self.document, &root, &moment, Vec2::new(x, y))?)
            }
            Request::Thumbnail { path } => Answer::Json(thumbnail::answer(&self.document, &path)?),
            Request::Anchors { aspect } => Answer::Json(aspect.preview(&self.document)?),
            Request::History => history::answer(self, &[]),
            Request::Edit { path, edit } => {
                let mut outcome = Outcome::default();
                outcome.edit(&mut self.document, &path, &edit)?;
                self.record(outcome)
            }
            Request::EditSelection(edit) => {
                let outcome = edit.run(&mut self.document, &mut self.earlier_opacities)?;
                self.record(outcome)
            }
            Request::EditStage { action } => {
                let warnings = action.run(&mut self.document)?;
                history::answer(self, &warnings)
            }
            Request::Undo => {
                self.document.undo()?;
                history::answer(self, &[])
            }
            Request::Redo => {
                self.document.redo()?;
                history::answer(self, &[])
            }
            Request::RemoveChange { index } => {
                self.document.remove_change(index)?;
                history::answer(self, &[])
            }
            Request::SavePatch => Answer::Download(self.document.patch_file().to_bytes()),
            Request::SaveMovie => Answer::Download(self.document.bytes()?.to_vec()),
        })
    }

    /// Returns a job that does the work of [`Request::AnalyzeScripts`]. A host with threads runs it
    /// on another one, and goes on answering.
    pub fn script_analysis_job(&self) -> impl FnOnce() + Send + use<> {
        self.document.script_analysis_job()
    }

    /// The file name to suggest for the edited movie.
    pub fn output_name(&self) -> String {
        movie::output_name(self)
    }

    /// Remembers the edits that were just made, and describes the history after them.
    fn record(&mut self, outcome: Outcome) -> Answer {
        let notes = outcome.notes();
        for (revision, path, edit) in outcome.edits {
            self.edits.insert(revision, vec![(path, edit)]);
        }
        history::answer(self, &notes)
    }
}
