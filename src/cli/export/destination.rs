//! A folder that is filled all at once, or not at all, and in which nothing of the user's is lost.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use tempfile::TempDir;

use crate::cli::files;
use crate::cli::output::terminal;

/// Lists what exports have written, with checksums, so that the next can tell those files from
/// ones that the user has made or changed.
const MANIFEST: &str = ".swfgeom-export";

pub struct Destination {
    folder: PathBuf,
    /// On the same disk, so that files move into place without being copied.
    staging: TempDir,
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
        let nearest = folder.ancestors().find(|above| above.exists()).unwrap_or(Path::new("."));
        ensure!(nearest.is_dir(), "{}: it is not a folder", nearest.display());
        let staging =
            tempfile::Builder::new().prefix(".swfgeom-").tempdir_in(nearest).with_context(name)?;
        Ok(Self { folder: folder.into(), staging, checksums: BTreeMap::new() })
    }

    fn staged(&self) -> PathBuf {
        self.staging.path().join("new")
    }

    pub fn add(&mut self, name: &str, bytes: &[u8]) -> Result<()> {
        let file = self.staged().join(name);
        let written =
            file.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| fs::write(&file, bytes));
        self.checksums.insert(name.into(), checksum(bytes));
        written.with_context(|| format!("{}: cannot write it", self.folder.join(name).display()))
    }

    pub fn commit(mut self, force: bool) -> Result<()> {
        let earlier = fs::read_to_string(self.folder.join(MANIFEST)).unwrap_or_default();
        let mut all: BTreeMap<&str, &str> = earlier
            .lines()
            .filter_map(|line| line.split_once(' '))
            .map(|(sum, name)| (name, sum))
            .collect();
        for (name, new) in &self.checksums {
            self.check(name, [all.insert(name, new), Some(new)], force)?;
        }
        let manifest: String = all.iter().map(|(name, sum)| format!("{sum} {name}\n")).collect();
        let linked_files = self.hard_linked_files();
        self.add(MANIFEST, manifest.as_bytes())?;
        let moved = if self.folder.exists() {
            self.merge()
        } else {
            self.folder
                .parent()
                .map_or(Ok(()), fs::create_dir_all)
                .and_then(|()| fs::rename(self.staged(), &self.folder))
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

    /// Fails unless the place of a file is free, or holds one with a known checksum.
    fn check(&self, name: &str, known: [Option<&str>; 2], force: bool) -> Result<()> {
        let file = self.folder.join(name);
        let in_the_way = |folder: &&Path| {
            *folder != self.folder
                && fs::symlink_metadata(folder).is_ok_and(|found| !found.is_dir())
        };
        if let Some(folder) = file.parent().filter(in_the_way) {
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
        let is_ours = || {
            existing.is_file()
                && fs::read(&file).is_ok_and(|bytes| known.contains(&Some(&checksum(&bytes))))
        };
        ensure!(
            force || is_ours(),
            "{}: it is not from an earlier export, or has been changed since; --force replaces it",
            file.display()
        );
        Ok(())
    }

    /// Moves the files into a folder that exists. After a failure, each move is taken back.
    fn merge(&self) -> std::io::Result<()> {
        let mut moves: Vec<(PathBuf, PathBuf)> = Vec::new();
        let merged = self.checksums.keys().enumerate().try_for_each(|(index, name)| {
            let file = self.folder.join(name);
            file.parent().map_or(Ok(()), fs::create_dir_all)?;
            let aside = fs::symlink_metadata(&file)
                .is_ok()
                .then(|| (file.clone(), self.staging.path().join(index.to_string())));
            aside
                .into_iter()
                .chain([(self.staged().join(name), file)])
                .try_for_each(|(from, to)| fs::rename(&from, &to).map(|()| moves.push((from, to))))
        });
        merged.inspect_err(|_| moves.iter().rev().for_each(|(from, to)| drop(fs::rename(to, from))))
    }
}
