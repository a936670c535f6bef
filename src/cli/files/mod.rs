//! Writing files so that a failure, or a kill, leaves the old ones whole.

use std::fs::{self, File};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use tempfile::NamedTempFile;

use super::open::is_standard_stream;

/// Whether two names lead to one file.
pub fn is_same(one: &Path, other: &Path) -> bool {
    !is_standard_stream(one)
        && fs::canonicalize(one)
            .is_ok_and(|one| fs::canonicalize(other).is_ok_and(|other| one == other))
}

/// Fails if writing `output` would replace something that was given to be read.
pub fn protect<'a>(output: &Path, inputs: impl IntoIterator<Item = &'a PathBuf>) -> Result<()> {
    let is_input = inputs.into_iter().any(|input| is_same(output, input));
    ensure!(
        !is_input,
        "{}: it is an input, and would be lost; choose another name",
        output.display()
    );
    Ok(())
}

pub fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Bytes that are safely on the disk, and only have to take their name.
pub struct Staged<'a> {
    name: PathBuf,
    way: Way<'a>,
}

enum Way<'a> {
    Rename(NamedTempFile, PathBuf),
    /// Standard output, a pipe or a device, which cannot be replaced.
    Stream(&'a [u8]),
}

impl<'a> Staged<'a> {
    pub fn new(file: &Path, bytes: &'a [u8]) -> Result<Self> {
        let way = Self::prepare(file, bytes)
            .with_context(|| format!("{}: cannot write it", file.display()))?;
        Ok(Self { name: file.into(), way })
    }

    fn prepare(file: &Path, bytes: &'a [u8]) -> Result<Way<'a>> {
        let existing = fs::metadata(file).ok().filter(|_| !is_standard_stream(file));
        ensure!(!existing.as_ref().is_some_and(fs::Metadata::is_dir), "it is a folder");
        if is_standard_stream(file) || existing.as_ref().is_some_and(|existing| !existing.is_file())
        {
            let is_binary_on_screen = is_standard_stream(file)
                && io::stdout().is_terminal()
                && str::from_utf8(bytes).is_err();
            ensure!(!is_binary_on_screen, "standard output is a terminal");
            return Ok(Way::Stream(bytes));
        }
        // Through a link, it is the file at its end that is replaced.
        let target = fs::canonicalize(file).unwrap_or_else(|_| file.into());
        // Not the library's own way of creating it, which keeps other users out.
        let create = |path: &Path| File::create_new(path);
        let mut temporary =
            tempfile::Builder::new().prefix(".swfgeom-").make_in(folder_of(&target), create)?;
        if let Some(permissions) = existing.map(|existing| existing.permissions()) {
            ensure!(!permissions.readonly(), "it is read-only");
            temporary.as_file().set_permissions(permissions)?;
        }
        temporary.as_file_mut().write_all(bytes)?;
        temporary.as_file().sync_all()?;
        Ok(Way::Rename(temporary, target))
    }

    pub fn commit(self) -> Result<()> {
        let done = match self.way {
            Way::Rename(temporary, target) => {
                temporary.persist(target).map(drop).map_err(|error| error.error)
            }
            Way::Stream(bytes) if is_standard_stream(&self.name) => {
                io::stdout().write_all(bytes).and_then(|()| io::stdout().flush())
            }
            Way::Stream(bytes) => fs::write(&self.name, bytes),
        };
        done.with_context(|| format!("{}: cannot write it", self.name.display()))
    }
}

pub fn write(file: &Path, bytes: &[u8]) -> Result<()> {
    Staged::new(file, bytes)?.commit()
}

/// Keeps a file's old bytes as `NAME.bak`, or `NAME.bak2` and so on: an older backup is never
/// replaced, as it may be the only original.
pub fn back_up(file: &Path, bytes: &[u8]) -> Result<PathBuf> {
    let name = |number: u32| {
        let mut name = file.as_os_str().to_owned();
        name.push(if number == 1 { ".bak".into() } else { format!(".bak{number}") });
        PathBuf::from(name)
    };
    let backup = (1..)
        .map(name)
        .find(|backup| fs::symlink_metadata(backup).is_err())
        .context("no name is left for a backup")?;
    write(&backup, bytes).map(|()| backup)
}
