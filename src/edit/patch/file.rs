//! A patch together with its text.

use std::fmt;
use std::str::FromStr;

use super::encoding::{EncodedText, Splice};
use super::layout::{Entry, Layout};
use super::read::{ACTIONS, PatchError, parse_file};
use super::{Change, Patch, required_version};

/// A [`Patch`] together with its text, so that changing it loses nothing that the user wrote.
///
/// Comments, layout, line endings and the encoding are all kept. A file that has not been changed
/// gives back the very same bytes.
///
/// ```
/// use swfgeom::edit::{Action, Change, PatchFile};
///
/// let mut file = PatchFile::from_bytes(b"version = 1 # for the wide HUD\r\n")?;
/// file.append(&[Change::new("hud/ammo".parse()?, Action::Alpha(0.5))]);
/// assert_eq!(
///     file.to_string(),
///     "version = 1 # for the wide HUD\r\n\r\n[[change]]\r\npath = \"hud/ammo\"\r\nalpha = 0.5\r\n"
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct PatchFile {
    patch: Patch,
    contents: EncodedText,
    layout: Layout,
}

impl PatchFile {
    /// Parses a patch file, in any of the encodings that [`Patch::from_bytes`] reads.
    ///
    /// # Errors
    ///
    /// Fails if the file is not a valid patch, or is of a newer version than this release reads.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, PatchError> {
        let (patch, contents) = parse_file(bytes)?;
        Ok(Self::new(patch, contents))
    }

    fn new(patch: Patch, contents: EncodedText) -> Self {
        let mut file = Self { patch, layout: Layout::new(contents.text()), contents };
        file.update_line_numbers();
        file
    }

    /// Sets [`Patch::name`], which is what messages call the patch.
    #[must_use]
    pub fn with_name(mut self, name: String) -> Self {
        self.patch.name = Some(name);
        self
    }

    /// Returns the patch. The [`line`](Change::line) of each change is its line in the current text.
    pub fn patch(&self) -> &Patch {
        &self.patch
    }

    /// Returns the contents of the file, in the encoding in which it was read.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.contents.bytes().to_vec()
    }

    /// Adds changes at the end.
    pub fn append(&mut self, changes: &[Change]) {
        if changes.is_empty() {
            return;
        }
        self.expand_inline_changes();
        self.edit_changes(vec![self.append_tables(changes)], |all| all.extend_from_slice(changes));
    }

    /// Removes the change at `index` and returns it, or `None` if there is no such change.
    ///
    /// Every comment stays, including those on the lines of the change.
    pub fn remove(&mut self, index: usize) -> Option<Change> {
        let old = self.patch.changes.get(index)?.clone();
        self.expand_inline_changes();
        let splices = self.layout.delete_table(self.layout.tables.get(index)?);
        self.edit_changes(splices, |all| drop(all.remove(index)));
        Some(old)
    }

    /// Replaces the change at `index` and returns the old one, or `None` if there is no such change.
    ///
    /// Only the keys whose values differ are rewritten, and every comment stays.
    pub fn replace(&mut self, index: usize, change: Change) -> Option<Change> {
        let old = self.patch.changes.get(index)?.clone();
        self.expand_inline_changes();
        let old_lines = old.key_values(self.contents.is_ascii_only());
        let new_lines = change.key_values(self.contents.is_ascii_only());

        // New keys go in first, so that no line is inserted next to one that is being deleted.
        let entries = &self.layout.tables.get(index)?.entries;
        let last = entries.iter().max_by_key(|entry| entry.lines.end())?;
        let mut splices = Vec::new();
        for line in &new_lines {
            if !entries.iter().any(|entry| takes_place_of(line.key, entry)) {
                splices.push(self.layout.insert_below(
                    last,
                    &line.to_string(),
                    self.contents.text(),
                ));
            }
        }
        self.splice(splices);

        let mut splices = Vec::new();
        for entry in &self.layout.tables.get(index)?.entries {
            match new_lines.iter().find(|line| takes_place_of(line.key, entry)) {
                Some(line) if old_lines.contains(line) => {}
                Some(line) => splices.extend(self.layout.replace(entry, line.to_string())),
                None => splices.extend(self.layout.delete(entry.lines.clone())),
            }
        }
        self.edit_changes(splices, |all| all[index] = change);
        Some(old)
    }

    /// Rewrites `change = [{ ... }]` as `[[change]]` tables, in which each key has its own line.
    fn expand_inline_changes(&mut self) {
        if let Some(entry) = self.layout.inline_changes.clone() {
            self.splice(self.layout.delete(entry.lines));
            self.splice(vec![self.append_tables(&self.patch.changes)]);
        }
    }

    fn append_tables(&self, changes: &[Change]) -> Splice {
        let ascii_only = self.contents.is_ascii_only();
        let tables: String = changes.iter().map(|change| change.to_table(ascii_only)).collect();
        self.layout.append(&tables)
    }

    /// Makes the same edit to the text and to the list of changes, and raises the version if the
    /// changes now need a newer one.
    fn edit_changes(&mut self, splices: Vec<Splice>, edit: impl FnOnce(&mut Vec<Change>)) {
        let old_version = required_version(&self.patch.changes);
        edit(&mut self.patch.changes);
        self.splice(splices);
        let new_version = required_version(&self.patch.changes);
        if new_version > old_version {
            self.set_version(new_version);
        }
        self.update_line_numbers();
    }

    fn set_version(&mut self, version: i64) {
        if let Some(entry) = &self.layout.version {
            self.splice(self.layout.replace(entry, format!("version = {version}")));
        }
    }

    fn splice(&mut self, splices: Vec<Splice>) {
        if !splices.is_empty() {
            self.contents.splice(splices);
            self.layout = Layout::new(self.contents.text());
        }
    }

    fn update_line_numbers(&mut self) {
        for (change, table) in self.patch.changes.iter_mut().zip(&self.layout.tables) {
            change.line = Some(table.lines.start() + 1);
        }
    }
}

/// Returns whether a new key belongs on the line of an old one. Any action replaces any other.
fn takes_place_of(key: &str, old: &Entry) -> bool {
    key == old.key || (ACTIONS.contains(&key) && ACTIONS.contains(&old.key.as_str()))
}

/// A file with a header and no changes.
impl Default for PatchFile {
    fn default() -> Self {
        Self::from(&Patch::default())
    }
}

/// Writes the patch as a new file in UTF-8.
impl From<&Patch> for PatchFile {
    fn from(patch: &Patch) -> Self {
        Self::new(patch.clone(), EncodedText::decode(patch.to_string().into_bytes()))
    }
}

impl FromStr for PatchFile {
    type Err = PatchError;

    fn from_str(text: &str) -> Result<Self, PatchError> {
        Self::from_bytes(text.as_bytes())
    }
}

/// Prints the text, without a byte-order mark. Comments in an ANSI code page cannot be decoded and
/// print as U+FFFD, so use [`PatchFile::to_bytes`] for saving.
impl fmt::Display for PatchFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.contents.text())
    }
}

impl fmt::Debug for PatchFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PatchFile")
            .field("patch", &self.patch)
            .field("text", &self.contents.text())
            .finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_new_version_keeps_the_rest_of_its_line() {
        let mut file: PatchFile = "# mine\r\n  version = \"1\"  # why\r\n".parse().unwrap();
        file.set_version(2);
        assert_eq!(file.to_string(), "# mine\r\n  version = 2  # why\r\n");
    }
}
