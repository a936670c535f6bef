//! Applying patch files.

use serde_json::{Value, json};
use swfgeom::document::PatchReport;
use swfgeom::edit::{Outcome, Patch, PatchFile};
use wasm_bindgen::prelude::wasm_bindgen;

use crate::error::{Error, Result};
use crate::{Binding, texts, to_json};

/// Patch files that have been parsed, in the order in which they are to be applied.
#[wasm_bindgen]
#[derive(Default)]
pub struct Patches {
    files: Vec<PatchFile>,
}

#[wasm_bindgen]
impl Patches {
    /// Creates an empty list.
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    /// Parses a patch file, and adds it at the end.
    pub fn add(&mut self, name: String, bytes: &[u8]) -> Result<()> {
        let file =
            PatchFile::from_bytes(bytes).map_err(|error| Error::from(error).in_file(&name))?;
        self.files.push(file.with_name(name));
        Ok(())
    }
}

impl Patches {
    pub(crate) fn files(&self) -> &[PatchFile] {
        &self.files
    }

    pub(crate) fn to_vec(&self) -> Vec<Patch> {
        self.files.iter().map(|file| file.patch().clone()).collect()
    }

    /// Describes what became of each change, as a `PatchReport`.
    pub(crate) fn describe(&self, report: &PatchReport, warnings: Value) -> Value {
        let mut outcomes = report.outcomes.iter();
        let mut changes = Vec::new();
        for patch in self.files.iter().map(PatchFile::patch) {
            for change in &patch.changes {
                let status = match outcomes.next() {
                    Some(Outcome::AlreadyMade) => "already",
                    Some(Outcome::Adapted) => "adapted",
                    _ => "made",
                };
                let text = change.to_string();
                changes.push(json!({"patch": patch.name, "text": text, "status": status}));
            }
        }
        json!({"changes": changes, "warnings": warnings})
    }
}

#[wasm_bindgen]
impl Binding {
    /// Applies patches as one step of the history, and returns a `PatchReport`.
    pub fn apply(&mut self, patches: &Patches, strict: bool) -> Result<String> {
        let document = &mut self.editor.document;
        let list = patches.to_vec();
        let report = if strict { document.apply_strictly(&list) } else { document.apply(&list) };
        let report = report?;
        to_json(&patches.describe(&report, json!(texts(&report.warnings))))
    }
}
