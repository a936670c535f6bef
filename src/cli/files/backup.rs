//! Keeps a file's old bytes as `NAME.bak`, `NAME.bak2` and so on.
//!
//! An existing backup is never replaced, because it may be the only copy of the original.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::{Staged, cannot_write, folder_of, temporary, windows};

const SUFFIX: &str = ".bak";

/// Replaces a file atomically, keeps `old_bytes` in a backup, and returns the backup's name.
///
/// An existing backup with the same bytes is reused. A failed save leaves no new file behind.
pub fn replace_with_backup(file: &Path, old_bytes: &[u8], new_bytes: &[u8]) -> Result<PathBuf> {
    commit_with_backup(Staged::new(file, new_bytes)?, old_bytes)
}

fn commit_with_backup(staged: Staged, old_bytes: &[u8]) -> Result<PathBuf> {
    if let Some(backup) = find_identical(&staged.name, old_bytes) {
        staged.commit()?;
        return Ok(backup);
    }
    let backup = create(&staged.name, old_bytes)?;
    if let Err(error) = staged.commit() {
        // The file still has its old bytes. The error to report is the save's, not the removal's.
        let _ = fs::remove_file(&backup);
        return Err(error);
    }
    Ok(backup)
}

/// Returns the first backup of `file` that contains exactly these bytes.
fn find_identical(file: &Path, bytes: &[u8]) -> Option<PathBuf> {
    let file_name = file.file_name()?;
    let mut backups = Vec::new();
    for entry in fs::read_dir(folder_of(file)).ok()?.flatten() {
        if !is_backup_name(&entry.file_name(), file_name) {
            continue;
        }
        // A symbolic link is not a backup, as it may point to the file that is being replaced.
        let Ok(metadata) = entry.metadata() else { continue };
        if metadata.is_file() && metadata.len() == bytes.len() as u64 {
            backups.push(file.with_file_name(entry.file_name()));
        }
    }
    backups.sort();
    backups.into_iter().find(|backup| fs::read(backup).is_ok_and(|contents| contents == bytes))
}

fn is_backup_name(name: &OsStr, original: &OsStr) -> bool {
    let prefix = [original.as_encoded_bytes(), SUFFIX.as_bytes()].concat();
    match name.as_encoded_bytes().strip_prefix(prefix.as_slice()) {
        Some(number) => number.iter().all(u8::is_ascii_digit),
        None => false,
    }
}

/// Writes a new backup with the permissions of `file`, under the first name that is free.
fn create(file: &Path, bytes: &[u8]) -> Result<PathBuf> {
    let original = fs::metadata(file).ok();
    let backup = first_free_name(file);
    let target = windows::without_length_limit(&backup);
    let temporary = temporary::write(folder_of(&target), bytes, original.as_ref())
        .with_context(|| cannot_write(&backup))?;
    let result = match temporary.persist_noclobber(&target) {
        // Some file systems have no rename that refuses to overwrite.
        Err(error) if is_free(&backup) => error.file.persist(&target),
        result => result,
    };
    result.map_err(|error| error.error).with_context(|| cannot_write(&backup))?;
    Ok(backup)
}

/// Returns the first of `NAME.bak`, `NAME.bak2` and so on that does not exist.
pub fn first_free_name(file: &Path) -> PathBuf {
    let mut number = 1u64;
    loop {
        let mut name = file.as_os_str().to_owned();
        name.push(SUFFIX);
        if number > 1 {
            name.push(number.to_string());
        }
        if is_free(name.as_ref()) {
            return name.into();
        }
        number += 1;
    }
}

fn is_free(name: &Path) -> bool {
    fs::symlink_metadata(name).is_err()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names_in(folder: &Path) -> Vec<String> {
        let entries = fs::read_dir(folder).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// Fails a save at its last step, by putting a folder where the file should go.
    fn fail_to_save(file: &Path) {
        let staged = Staged::new(file, b"new").unwrap();
        fs::create_dir(file).unwrap();
        let error = commit_with_backup(staged, b"old").unwrap_err();
        assert_eq!(error.to_string(), cannot_write(file));
        fs::remove_dir(file).unwrap();
    }

    #[test]
    fn a_failed_save_removes_only_the_files_that_it_made() {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("m.swf");
        fail_to_save(&file);
        assert_eq!(names_in(folder.path()), [""; 0]);

        fs::write(folder.path().join("m.swf.bak"), "old").unwrap();
        fail_to_save(&file);
        assert_eq!(names_in(folder.path()), ["m.swf.bak"]);
    }

    #[test]
    fn a_backup_with_the_same_bytes_is_reused() {
        let folder = tempfile::tempdir().unwrap();
        let path = |name| folder.path().join(name);
        fs::write(path("m.swf"), "old").unwrap();
        fs::write(path("m.swf.bak"), "odd").unwrap();
        fs::write(path("m.swf.bak3"), "old").unwrap();
        let replace = |old, new| replace_with_backup(&path("m.swf"), old, new).unwrap();
        assert_eq!(replace(b"old", b"new"), path("m.swf.bak3"));
        assert_eq!(replace(b"new", b"end"), path("m.swf.bak2"));
        assert_eq!(fs::read(path("m.swf.bak2")).unwrap(), b"new");
        assert_eq!(fs::read(path("m.swf")).unwrap(), b"end");
    }
}
