//! Writes all files of an export into a folder, or none, without overwriting the user's own work.

use std::collections::BTreeMap;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use tempfile::TempDir;

use crate::cli::files;
use crate::cli::output::terminal;

/// The file that lists what earlier exports wrote, with checksums. It lets the next export tell
/// those files from ones that the user has created or changed.
const MANIFEST: &str = ".swfgeom-export";

/// The output folder of an export. Nothing in it changes until [`Destination::commit`].
pub struct Destination {
    folder: PathBuf,
    /// A temporary folder on the same disk, so that files move into place without being copied.
    staging: TempDir,
    /// The checksum of each added file, by its name relative to the folder.
    checksums: BTreeMap<String, String>,
}

fn checksum(bytes: &[u8]) -> String {
    let mut crc = flate2::Crc::new();
    crc.update(bytes);
    format!("{:08x}", crc.sum())
}

impl Destination {
    pub fn new(folder: &Path) -> Result<Self> {
        let name = || folder.display().to_string();
        let nearest =
            folder.ancestors().find(|ancestor| ancestor.exists()).unwrap_or(Path::new("."));
        ensure!(nearest.is_dir(), "{}: it is not a folder", nearest.display());
        let staging =
            tempfile::Builder::new().prefix(".swfgeom-").tempdir_in(nearest).with_context(name)?;
        Ok(Self { folder: folder.into(), staging, checksums: BTreeMap::new() })
    }

    /// Returns the folder in which the new files wait.
    fn staged_folder(&self) -> PathBuf {
        self.staging.path().join("new")
    }

    /// Writes a file into the staging folder.
    pub fn add(&mut self, name: &str, bytes: &[u8]) -> Result<()> {
        let file = self.staged_folder().join(name);
        let written = create_parent(&file).and_then(|()| fs::write(&file, bytes));
        self.checksums.insert(name.into(), checksum(bytes));
        written.with_context(|| format!("{}: cannot write it", self.folder.join(name).display()))
    }

    /// Moves the added files into place. With `force`, it replaces the user's own files too.
    pub fn commit(mut self, force: bool) -> Result<()> {
        let old_manifest = fs::read_to_string(self.folder.join(MANIFEST)).unwrap_or_default();
        let mut entries = BTreeMap::new();
        for line in old_manifest.lines() {
            if let Some((checksum, name)) = line.split_once(' ') {
                entries.insert(name, checksum);
            }
        }
        for (name, new_checksum) in &self.checksums {
            let old_checksum = entries.insert(name, new_checksum);
            self.check_replaceable(name, [old_checksum, Some(new_checksum)], force)?;
        }
        let manifest: String =
            entries.iter().map(|(name, checksum)| format!("{checksum} {name}\n")).collect();
        let linked_files = self.hard_linked_files();
        self.add(MANIFEST, manifest.as_bytes())?;
        let moved = if self.folder.exists() {
            self.merge()
        } else {
            create_parent(&self.folder)
                .and_then(|()| fs::rename(self.staged_folder(), &self.folder))
        };
        moved.with_context(|| format!("{}: cannot write into it", self.folder.display()))?;
        if let Some(first) = linked_files.first() {
            terminal::warning(format_args!(
                "the export replaced {} with other hard links, such as {}. The other names keep \
                 the old bytes; copy the new files over them",
                terminal::count(linked_files.len(), "file"),
                first.display(),
            ));
        }
        Ok(())
    }

    /// Returns the files about to be replaced that have other hard links.
    fn hard_linked_files(&self) -> Vec<PathBuf> {
        let paths = self.checksums.keys().map(|name| self.folder.join(name));
        paths.filter(|path| files::hard_link_count(path) > 1).collect()
    }

    /// Fails if the name is taken by anything but a file with one of the `known` checksums.
    fn check_replaceable(&self, name: &str, known: [Option<&str>; 2], force: bool) -> Result<()> {
        let file = self.folder.join(name);
        if let Some(folder) = file.parent()
            && folder != self.folder
            && fs::symlink_metadata(folder).is_ok_and(|metadata| !metadata.is_dir())
        {
            bail!(
                "{}: it is a file or a link, and the export needs a folder there",
                folder.display()
            );
        }
        let Ok(existing) = fs::symlink_metadata(&file) else { return Ok(()) };
        ensure!(
            !existing.is_dir(),
            "{}: it is a folder, and the export needs a file there",
            file.display()
        );
        let is_from_an_export = || {
            existing.is_file()
                && fs::read(&file).is_ok_and(|bytes| known.contains(&Some(&checksum(&bytes))))
        };
        ensure!(
            force || is_from_an_export(),
            "{}: it is not from an earlier export, or has been changed since; --force replaces it",
            file.display()
        );
        Ok(())
    }

    /// Moves the files into a folder that already exists. If a move fails, the others are undone.
    fn merge(&self) -> io::Result<()> {
        let mut completed = Vec::new();
        let result = self.move_files(&mut completed);
        if result.is_err() {
            for Move { from, to } in completed.iter().rev() {
                // The first error is the one to report.
                let _ = fs::rename(to, from);
            }
        }
        result
    }

    fn move_files(&self, completed: &mut Vec<Move>) -> io::Result<()> {
        let mut rename = |from: PathBuf, to: PathBuf| -> io::Result<()> {
            fs::rename(&from, &to)?;
            completed.push(Move { from, to });
            Ok(())
        };
        for (index, name) in self.checksums.keys().enumerate() {
            let file = self.folder.join(name);
            create_parent(&file)?;
            if fs::symlink_metadata(&file).is_ok() {
                // The old file waits in the staging folder, in case it has to be put back.
                rename(file.clone(), self.staging.path().join(index.to_string()))?;
            }
            rename(self.staged_folder().join(name), file)?;
        }
        Ok(())
    }
}

struct Move {
    from: PathBuf,
    to: PathBuf,
}

fn create_parent(path: &Path) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)
}
