//! The document that the page edits, and the dispatch of its requests.

use std::collections::HashMap;

use super::{Answer, Request, history, movie, scene};
use crate::edit::{self, Warning};
use crate::{Document, Edit, Path, Result};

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
            Request::History => history::answer(self, &[]),
            Request::Edit { path, edit } => {
                let warnings = self.edit(&path, &edit)?;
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

    /// The file name to suggest for the edited movie.
    pub fn output_name(&self) -> String {
        movie::output_name(self)
    }

    /// Edits an object, and returns the warnings about this very change.
    fn edit(&mut self, path: &Path, edit: &Edit) -> Result<Vec<Warning>> {
        let report = self.document.edit(path, edit)?;
        if !report.plan.patch.changes.is_empty() {
            self.edits.insert(self.document.revision(), vec![(path.clone(), report.edit)]);
        }
        // The page shows the warnings about the object itself as soon as it is selected.
        let shown_already = edit::object_warnings(self.document.library(), &report.plan.path);
        let mut warnings = report.warnings;
        warnings.retain(|warning| !shown_already.contains(warning));
        Ok(warnings)
    }
}
