//! Writes files atomically, so that a failed or killed command leaves the old ones intact.

mod backup;
mod identity;
mod temporary;
pub mod wildcards;
mod windows;

use std::fs;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use tempfile::NamedTempFile;

pub use self::backup::{first_free_name as free_backup_name, replace_with_backup};
pub use self::identity::{hard_link_count, is_same};
pub use self::windows::is_in_use;
use super::open::is_standard_stream;
use super::output::terminal;

/// Fails if writing `output` would replace one of the command's input files.
pub fn protect<'a>(output: &Path, inputs: impl IntoIterator<Item = &'a PathBuf>) -> Result<()> {
    let is_input = inputs.into_iter().any(|input| is_same(output, input));
    ensure!(
        !is_input,
        "{}: it is an input, and would be lost; choose another name",
        output.display()
    );
    Ok(())
}

/// Returns the folder that contains a file, which is `.` for a bare file name.
pub fn folder_of(file: &Path) -> &Path {
    match file.parent() {
        Some(folder) if !folder.as_os_str().is_empty() => folder,
        _ => Path::new("."),
    }
}

/// Writes a file atomically. The name `-` means standard output.
pub fn write(file: &Path, bytes: &[u8]) -> Result<()> {
    Staged::new(file, bytes)?.commit()
}

/// A write that is prepared but not yet visible. Dropping it leaves the destination untouched.
pub struct Staged<'a> {
    name: PathBuf,
    pending: PendingWrite<'a>,
}

enum PendingWrite<'a> {
    /// The bytes are in a temporary file, which is renamed to `target`.
    Rename { temporary: NamedTempFile, target: PathBuf },
    /// The bytes go to standard output, a pipe or a device, none of which can be replaced.
    Stream(&'a [u8]),
}

impl<'a> Staged<'a> {
    /// Writes the bytes to a temporary file in the destination's folder.
    pub fn new(file: &Path, bytes: &'a [u8]) -> Result<Self> {
        let pending = Self::prepare(file, bytes).with_context(|| cannot_write(file))?;
        Ok(Self { name: file.into(), pending })
    }

    fn prepare(file: &Path, bytes: &'a [u8]) -> Result<PendingWrite<'a>> {
        if is_standard_stream(file) {
            let is_binary_on_screen = io::stdout().is_terminal() && str::from_utf8(bytes).is_err();
            ensure!(!is_binary_on_screen, "standard output is a terminal");
            return Ok(PendingWrite::Stream(bytes));
        }
        let existing = match fs::metadata(file) {
            Ok(existing) => Some(existing),
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(error.into()),
        };
        if let Some(existing) = &existing {
            ensure!(!existing.is_dir(), io::Error::new(ErrorKind::IsADirectory, "it is a folder"));
            if !existing.is_file() {
                return Ok(PendingWrite::Stream(bytes));
            }
            ensure!(
                !existing.permissions().readonly(),
                io::Error::new(ErrorKind::PermissionDenied, "it is read-only")
            );
        }
        // A symbolic link stays a link: the file that it points to is replaced.
        let target = identity::follow_links(file);
        let folder = folder_of(&target);
        if !folder.exists() {
            let cause = format!("the folder {} does not exist; create it first", folder.display());
            bail!(io::Error::new(ErrorKind::NotFound, cause));
        }
        let target = windows::without_length_limit(&target);
        let temporary = temporary::write(folder_of(&target), bytes, existing.as_ref())?;
        Ok(PendingWrite::Rename { temporary, target })
    }

    /// Replaces the destination, and warns if that separates it from other hard links.
    pub fn commit(self) -> Result<()> {
        let result = match self.pending {
            PendingWrite::Rename { temporary, target } => rename(temporary, &target, &self.name),
            PendingWrite::Stream(bytes) if is_standard_stream(&self.name) => {
                io::stdout().write_all(bytes).and_then(|()| io::stdout().flush())
            }
            PendingWrite::Stream(bytes) => fs::write(&self.name, bytes),
        };
        result.with_context(|| cannot_write(&self.name))
    }
}

/// Renames the temporary file to `target`, which the user knows as `name`.
fn rename(temporary: NamedTempFile, target: &Path, name: &Path) -> io::Result<()> {
    let other_links = hard_link_count(target).saturating_sub(1);
    temporary
        .persist(target)
        .map_err(|failed| windows::cause_of_failed_rename(failed.error, target))?;
    if other_links > 0 {
        terminal::warning(format_args!(
            "{}: saving has separated it from {}, where the old bytes remain. Copy this file \
             there too. If a mod manager such as Vortex deployed it, copy it to \
             the mod's staging folder and deploy again",
            name.display(),
            terminal::count(other_links, "other hard link"),
        ));
    }
    Ok(())
}

fn cannot_write(file: &Path) -> String {
    format!("{}: cannot write it", file.display())
}
