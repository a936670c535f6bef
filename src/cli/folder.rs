//! The files of a folder, among which a movie's imports and images are looked for.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use swfgeom::document::FileIndex;
use walkdir::WalkDir;

/// Lists every file in a folder and in the folders below it.
pub fn index(folder: &Path) -> Result<FileIndex<PathBuf>> {
    index_to_depth(folder, usize::MAX)
}

/// Lists the files down to a number of levels, where 1 is the folder itself.
pub fn index_to_depth(folder: &Path, levels: usize) -> Result<FileIndex<PathBuf>> {
    ensure!(folder.is_dir(), "{}: it is not a folder", folder.display());
    // Mod managers put files into a game's folder as symbolic links, so those are followed.
    let entries = WalkDir::new(folder).follow_links(true).max_depth(levels).sort_by_file_name();
    let files = entries.into_iter().flatten().filter(|entry| entry.file_type().is_file());
    Ok(files.map(|file| (file.path().to_string_lossy().into_owned(), file.into_path())).collect())
}
