//! What a document's scripts do to its objects, and the warnings that follow from it.

use super::{Document, IntoPath};
use crate::Result;
use crate::edit::{self, Change, Overwritten, Warning};
use crate::scene::Library;
use crate::script::{self, Analysis};

impl Document {
    /// What the movie's scripts do to its objects. They are read on the first call.
    #[doc(alias("actionscript", "analyze"))]
    pub fn scripts(&self) -> &Analysis {
        self.scripts.get_or_init(|| script::analyze(&self.original))
    }

    /// Returns a job that reads the scripts for [`scripts`](Self::scripts), and borrows nothing.
    #[cfg(feature = "viewer")]
    pub(crate) fn script_analysis_job(&self) -> impl FnOnce() + Send + use<> {
        let scripts = std::sync::Arc::clone(&self.scripts);
        let original = std::sync::Arc::clone(&self.original);
        move || {
            scripts.get_or_init(|| script::analyze(&original));
        }
    }

    /// The properties of an object that a script sets, so that an edit of them would not hold in
    /// the game. It is `None` if there are none.
    ///
    /// ```
    /// use swfgeom::Document;
    ///
    /// let document = Document::open(std::fs::read("examples/hud.swf")?)?;
    /// assert_eq!(document.overwritten("hud/health")?, None);
    /// assert!(document.overwritten("hud/stamina")?.is_some_and(|found| found.includes_position()));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails if the text of the path cannot be parsed.
    #[doc(alias("scripted", "script_locks"))]
    pub fn overwritten(&self, path: impl IntoPath) -> Result<Option<Overwritten>> {
        Ok(Overwritten::find(self.library(), self.scripts(), &path.into_path()?))
    }

    /// Returns what scripts would undo of an edit, without making it.
    #[cfg(feature = "viewer")]
    pub(crate) fn script_warnings_for(
        &self,
        path: &crate::Path,
        edit: &super::Edit,
    ) -> Result<Vec<Warning>> {
        let library = self.library();
        let request = edit.without_properties(library, path)?.to_request(library, path)?;
        let mut warnings = Vec::new();
        for change in edit::plan(library, path, &request)?.patch.changes {
            warnings.extend(edit::script_warnings(library, self.scripts(), &change));
        }
        Ok(warnings)
    }

    /// Returns the warnings that depend on what a change does. `library` is the movie before it.
    pub(super) fn change_warnings(&self, library: &Library, change: &Change) -> Vec<Warning> {
        let mut warnings = edit::change_warnings(library, change);
        // A change to the stage needs no analysis, which takes a while for a large movie.
        if !matches!(change.action, edit::Action::Stage(_)) {
            warnings.extend(edit::script_warnings(library, self.scripts(), change));
        }
        warnings
    }
}
