//! Decides whether two paths name the same file, and counts a file's hard links.

use std::fs;
use std::path::{Component, Path, PathBuf};

use super::folder_of;
use crate::cli::open::is_standard_stream;

/// The longest chain of symbolic links that is followed. Linux has the same limit.
const MAX_SYMLINKS: usize = 40;

/// Returns whether two paths name the same file, which need not exist yet.
///
/// Two hard links of one file count as the same file. The name `-` is not a file.
pub fn is_same(one: &Path, other: &Path) -> bool {
    if is_standard_stream(one) || is_standard_stream(other) {
        return false;
    }
    let one = resolve(one);
    let other = resolve(other);
    if one == other {
        return true;
    }
    let differ_only_in_case =
        one.to_string_lossy().to_lowercase() == other.to_string_lossy().to_lowercase();
    match (file_info(&one), file_info(&other)) {
        // Some network file systems give every file the same index, so there must also be a
        // reason for one file to have both names.
        (Some(one), Some(other)) => one == other && (one.hard_links > 1 || differ_only_in_case),
        // The usual file systems of these platforms ignore case.
        (None, None) => differ_only_in_case && cfg!(any(windows, target_os = "macos")),
        _ => false,
    }
}

/// Returns how many names a file has, or 0 if it does not exist.
pub fn hard_link_count(file: &Path) -> u64 {
    file_info(file).map_or(0, |info| info.hard_links)
}

/// Returns the path at the end of a chain of symbolic links, even if no file is there yet.
pub fn follow_links(file: &Path) -> PathBuf {
    let mut path = file.to_path_buf();
    for _ in 0..MAX_SYMLINKS {
        match fs::read_link(&path) {
            Ok(target) => path = folder_of(&path).join(target),
            Err(_) => break,
        }
    }
    path
}

/// Returns an absolute path without links, `.` or `..`. Unlike [`fs::canonicalize`], it accepts
/// files and folders that do not exist yet.
fn resolve(file: &Path) -> PathBuf {
    let file = follow_links(file);
    if let Ok(resolved) = fs::canonicalize(&file) {
        return resolved;
    }
    let absolute = std::path::absolute(&file).unwrap_or(file);
    let mut resolved = PathBuf::new();
    for component in absolute.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => {
                resolved.pop();
            }
            Component::Prefix(_) => resolved.push(component),
            Component::RootDir | Component::Normal(_) => {
                resolved.push(component);
                if let Ok(existing) = fs::canonicalize(&resolved) {
                    resolved = existing;
                }
            }
        }
    }
    resolved
}

/// What the file system knows a file by, whichever name it is reached through.
#[derive(PartialEq)]
struct FileInfo {
    device: u64,
    index: u64,
    hard_links: u64,
}

#[cfg(unix)]
fn file_info(file: &Path) -> Option<FileInfo> {
    use std::os::unix::fs::MetadataExt;

    let metadata = fs::metadata(file).ok()?;
    Some(FileInfo { device: metadata.dev(), index: metadata.ino(), hard_links: metadata.nlink() })
}

#[cfg(windows)]
fn file_info(file: &Path) -> Option<FileInfo> {
    let handle = winapi_util::Handle::from_path_any(file).ok()?;
    let information = winapi_util::file::information(&handle).ok()?;
    Some(FileInfo {
        device: information.volume_serial_number(),
        index: information.file_index(),
        hard_links: information.number_of_links(),
    })
}

#[cfg(not(any(unix, windows)))]
fn file_info(_file: &Path) -> Option<FileInfo> {
    None
}
