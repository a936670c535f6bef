//! Writes all files of an export into a folder, or none, without overwriting the user's own work.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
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
    /// The names of the files that were added with [`Destination::add_initial`].
    initial_files: BTreeSet<String>,
    /// The names of the user's own files that are in the way.
    users_files: BTreeSet<String>,
}

/// What is at the place of a new file.
enum Occupant {
    /// Nothing, or an unchanged file of an export.
    Replaceable,
    /// A file that the user has created or changed.
    UsersFile,
    /// Something that not even `--force` replaces, with a message about it.
    Obstacle(String),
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
        Ok(Self {
            folder: folder.into(),
            staging,
            checksums: BTreeMap::new(),
            initial_files: BTreeSet::new(),
            users_files: BTreeSet::new(),
        })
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

    /// Adds a file that belongs to the user once it exists, such as a project's settings. If an
    /// earlier export wrote it and it has been changed since, it is left as it is.
    pub fn add_initial(&mut self, name: &str, bytes: &[u8]) -> Result<()> {
        self.initial_files.insert(name.into());
        self.add(name, bytes)
    }

    /// Moves the added files into place. With `force`, it replaces the user's own files too, and
    /// keeps each of them as `NAME.bak`.
    pub fn commit(mut self, force: bool) -> Result<()> {
        let old_manifest = fs::read_to_string(self.folder.join(MANIFEST)).unwrap_or_default();
        let mut entries = BTreeMap::new();
        for line in old_manifest.lines() {
            if let Some((checksum, name)) = line.split_once(' ') {
                entries.insert(name, checksum);
            }
        }
        let mut obstacles = BTreeSet::new();
        let mut kept = Vec::new();
        for (name, new_checksum) in &self.checksums {
            let old_checksum = entries.insert(name, new_checksum);
            match self.occupant(name, [old_checksum, Some(new_checksum)]) {
                Occupant::Replaceable => {}
                Occupant::UsersFile
                    if old_checksum.is_some() && self.initial_files.contains(name) =>
                {
                    if old_checksum != Some(new_checksum) {
                        terminal::note(format_args!(
                            "{} has been changed since the last export, so it keeps its settings; \
                             delete it to get this export's",
                            self.folder.join(name).display()
                        ));
                    }
                    kept.push(name.clone());
                }
                Occupant::UsersFile => {
                    self.users_files.insert(name.clone());
                }
                Occupant::Obstacle(message) => {
                    obstacles.insert(message);
                }
            }
        }
        self.check_conflicts(obstacles, force)?;
        let manifest: String =
            entries.iter().map(|(name, checksum)| format!("{checksum} {name}\n")).collect();
        for name in kept {
            self.checksums.remove(&name);
        }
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

    /// Fails with a list of everything that stands in the export's way.
    fn check_conflicts(&self, obstacles: BTreeSet<String>, force: bool) -> Result<()> {
        let mut conflicts = Vec::from_iter(obstacles);
        if !force && !self.users_files.is_empty() {
            let paths = self.users_files.iter().map(|name| self.folder.join(name));
            let paths: Vec<String> = paths.map(|path| path.display().to_string()).collect();
            let problem = if paths.len() == 1 {
                "it is not from an earlier export, or has been changed since; --force replaces it \
                 and keeps a copy"
            } else {
                "they are not from an earlier export, or have been changed since; --force replaces \
                 them and keeps copies"
            };
            conflicts.push(format!("{}: {problem}", paths.join(", ")));
        }
        ensure!(conflicts.is_empty(), "{}", conflicts.join("; "));
        Ok(())
    }

    /// Returns what has a file's name now. Files with one of the `known` checksums are an export's.
    fn occupant(&self, name: &str, known: [Option<&str>; 2]) -> Occupant {
        let file = self.folder.join(name);
        if let Some(folder) = file.parent()
            && folder != self.folder
            && fs::symlink_metadata(folder).is_ok_and(|metadata| !metadata.is_dir())
        {
            return Occupant::Obstacle(format!(
                "{}: it is a file or a link, and the export needs a folder there",
                folder.display()
            ));
        }
        let Ok(existing) = fs::symlink_metadata(&file) else { return Occupant::Replaceable };
        if existing.is_dir() {
            return Occupant::Obstacle(format!(
                "{}: it is a folder, and the export needs a file there",
                file.display()
            ));
        }
        let is_from_an_export = existing.is_file()
            && fs::read(&file).is_ok_and(|bytes| known.contains(&Some(&checksum(&bytes))));
        if is_from_an_export { Occupant::Replaceable } else { Occupant::UsersFile }
    }

    /// Moves the files into a folder that already exists. If a move fails, the others are undone.
    fn merge(&self) -> io::Result<()> {
        let mut completed = Vec::new();
        let result = self.move_files(&mut completed);
        if result.is_ok() {
            let backups = completed.iter().filter(|moved| {
                !moved.from.starts_with(self.staging.path())
                    && !moved.to.starts_with(self.staging.path())
            });
            for Move { from, to } in backups {
                terminal::note(format_args!(
                    "replaced {}; the old file is {}",
                    from.display(),
                    to.display()
                ));
            }
        } else {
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
            if self.users_files.contains(name) {
                rename(file.clone(), files::free_backup_name(&file))?;
            } else if fs::symlink_metadata(&file).is_ok() {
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
