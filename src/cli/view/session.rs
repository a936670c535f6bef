//! The document that the page edits, and what has been saved of it.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use swfgeom::edit::Outcome;
use swfgeom::viewer::Editor;

use super::View;
use crate::cli::open::name_of;
use crate::cli::output::terminal;
use crate::cli::{files, save};

pub struct Session<'a> {
    pub args: &'a View,
    pub editor: Editor,
    /// A file that has the movie as it was opened: the input, or its backup once it is replaced.
    pub original_file: PathBuf,
    /// The patch files on the disk, each with the revision that it turns the original movie into.
    pub patch_files: Vec<(u64, PathBuf)>,
    /// What this run last wrote to the patch file. Anything else that is found there is the user's
    /// own work, and is backed up before it is replaced.
    written_patch: Option<Vec<u8>>,
    /// The patch file as it was loaded.
    loaded_patch: Option<Vec<u8>>,
    /// The patch as it was last loaded, saved or downloaded.
    kept_patch: Vec<u8>,
}

impl<'a> Session<'a> {
    pub fn open(args: &'a View) -> Result<Self> {
        let document = args.open.document(&args.file)?.with_saving_damaged(args.force);
        let name = args.file.file_name().unwrap_or_default().to_string_lossy();
        let mut editor = Editor::new(args.art.provide(document, &args.file)?, name.into());
        editor.start = args.path.clone();
        let mut session = Self {
            args,
            editor,
            original_file: args.file.clone(),
            patch_files: Vec::new(),
            written_patch: None,
            loaded_patch: None,
            kept_patch: Vec::new(),
        };
        if let Some(file) = args.patch.as_deref().filter(|file| file.exists()) {
            session.load_patch(file)?;
        }
        session.mark_patch_saved();
        Ok(session)
    }

    /// Notes that the user has the patch as it stands.
    pub fn mark_patch_saved(&mut self) {
        self.kept_patch = self.editor.document.patch_file().to_bytes();
    }

    /// Returns the patch file, if it has changes and the user does not have it as it stands.
    pub fn unsaved_patch(&self) -> Option<Vec<u8>> {
        let file = self.editor.document.patch_file();
        let bytes = file.to_bytes();
        (!file.patch().changes.is_empty() && bytes != self.kept_patch).then_some(bytes)
    }

    fn load_patch(&mut self, file: &Path) -> Result<()> {
        let name = || name_of(&self.args.file);
        let mut patch = save::read_patch(file)?;
        self.loaded_patch = Some(patch.to_bytes());
        // The next run will open the patched movie, and must be able to tell that it is patched.
        if self.saves_over_input() {
            self.editor
                .document
                .update_was(&mut patch)
                .map_err(save::explain)
                .with_context(name)?;
        }
        let report =
            self.editor.document.load_patch(patch).map_err(save::explain).with_context(name)?;
        for (change, outcome) in self.editor.document.changes().iter().zip(report.outcomes) {
            if outcome == Outcome::Adapted {
                save::note_adapted(change);
            }
        }
        for warning in report.warnings {
            terminal::warning(warning);
        }
        self.editor.start_revision = self.editor.document.revision();
        self.patch_files.push((self.editor.start_revision, file.into()));
        Ok(())
    }

    fn saves_over_input(&self) -> bool {
        self.args.output.as_deref().is_some_and(|output| files::is_same(output, &self.args.file))
    }

    pub fn movie_bytes(&self) -> Result<&[u8]> {
        self.editor.document.bytes().map_err(save::explain)
    }

    pub fn save_movie(&mut self, file: &Path) -> Result<()> {
        let input = &self.args.file;
        // A movie that had more changes than its patch would get them twice on the next run.
        if self.saves_over_input()
            && let Some(patch) = &self.args.patch
        {
            self.movie_bytes()?;
            self.save_patch(patch)?;
        }
        // An earlier save may have changed the input, so its backup is made from what is there now.
        let on_disk = if self.saves_over_input() {
            self.args.open.read.movie(file)?
        } else {
            self.editor.document.original().movie().clone()
        };
        let backup = save::write_movie(input, &on_disk, file, &self.editor.document)?;
        if let Some(backup) = backup
            && self.original_file == *input
        {
            self.original_file = backup;
        }
        Ok(())
    }

    pub fn save_patch(&mut self, file: &Path) -> Result<()> {
        let bytes = self.editor.document.patch_file().to_bytes();
        match std::fs::read(file) {
            Ok(old_bytes) if old_bytes == bytes => {}
            Ok(old_bytes) if self.written_patch.as_ref() != Some(&old_bytes) => {
                let backup = files::replace_with_backup(file, &old_bytes, &bytes)?;
                if self.loaded_patch == Some(old_bytes) {
                    self.patch_files.push((self.editor.start_revision, backup));
                } else {
                    terminal::warning(format_args!(
                        "{} was changed while the viewer ran; that version is kept as {}",
                        file.display(),
                        backup.display()
                    ));
                }
            }
            _ => files::write(file, &bytes)?,
        }
        self.written_patch = Some(bytes);
        self.mark_patch_saved();
        self.patch_files.retain(|(_, saved)| saved != file);
        self.patch_files.push((self.editor.document.revision(), file.into()));
        Ok(())
    }
}
