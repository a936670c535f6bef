//! Reading, applying, finding and writing patches.

use std::path::PathBuf;

use anyhow::{Context, Result};
use pyo3::prelude::*;
use swfgeom::Patch;
use swfgeom::edit::{Outcome, PatchFile};

use crate::cli::{files, save};
use crate::convert::{file_name, texts};
use crate::document::Document;
use crate::host;

/// The name of a change's patch, the change in words, and its status.
pub type AppliedChange = (String, String, &'static str);

/// The text of the patch, and in words its changes, those held back and the other differences.
type Diff = (String, Vec<String>, Vec<String>, Vec<String>);

/// Parses patches. Each has a name and its contents, or else the name is that of its file.
pub fn read(sources: Vec<(PathBuf, Option<Vec<u8>>)>) -> Result<Vec<Patch>> {
    let mut patches = Vec::new();
    for (name, contents) in sources {
        let file = match contents {
            Some(bytes) => {
                let name = name.display().to_string();
                PatchFile::from_bytes(&bytes).context(name.clone())?.with_name(name)
            }
            None => save::read_patch(&file_name(name))?,
        };
        patches.push(file.patch().clone());
    }
    Ok(patches)
}

pub fn apply(
    document: &mut swfgeom::Document,
    patches: &[Patch],
    strict: bool,
) -> Result<Vec<AppliedChange>> {
    let report = if strict { document.apply_strictly(patches) } else { document.apply(patches) }?;
    for warning in &report.warnings {
        host::warn(warning);
    }
    let mut outcomes = report.outcomes.iter();
    let mut changes = Vec::new();
    for patch in patches {
        for change in &patch.changes {
            let status = match outcomes.next() {
                Some(Outcome::AlreadyMade) => "already",
                Some(Outcome::Adapted) => "adapted",
                _ => "made",
            };
            changes.push((patch.name.clone().unwrap_or_default(), change.to_string(), status));
        }
    }
    Ok(changes)
}

#[pyfunction]
pub fn diff(py: Python<'_>, old: &Document, new: &Document) -> PyResult<Diff> {
    host::call(py, || {
        let old = old.read().snapshot();
        let new = new.read().snapshot();
        let diff = swfgeom::edit::diff(&old, &new);
        Ok((diff.to_toml(), texts(&diff.patch.changes), texts(&diff.held_back), diff.rest))
    })
}

/// Writes a patch atomically, unless that would replace a movie. Like the command, it keeps a
/// backup of a patch that has comments or changes to other objects.
#[pyfunction]
pub fn write_patch(py: Python<'_>, file: PathBuf, text: &str) -> PyResult<()> {
    let file = file_name(file);
    host::call(py, || {
        save::check_patch_file(&file)?;
        let staged = files::Staged::new(&file, text.as_bytes())?;
        if !file.is_file() {
            return staged.commit();
        }
        let patch = PatchFile::from_bytes(text.as_bytes())?;
        if let Some(backup) = save::replace_patch(&file, &patch, staged)? {
            let (file, backup) = (file.display(), backup.display());
            host::note(format_args!("{file} is replaced, and the old one is kept as {backup}"));
        }
        Ok(())
    })
}
