//! Expands `*` and `?` in the names of input files, which the shells of Windows leave to programs.

use std::fs;
use std::path::{Component, Path, PathBuf};

use anyhow::{Result, ensure};

const WILDCARDS: [char; 2] = ['*', '?'];

/// Returns whether a name has wildcards, and is not the name of a file or folder as it stands.
pub fn is_pattern(name: &Path) -> bool {
    name.components().any(has_wildcards) && fs::symlink_metadata(name).is_err()
}

/// The question mark in a prefix such as `\\?\C:` is not a wildcard.
fn has_wildcards(component: Component<'_>) -> bool {
    matches!(component, Component::Normal(name) if name.to_string_lossy().contains(WILDCARDS))
}

/// Replaces each pattern with its matches, and keeps the other names.
pub fn expand_all(names: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for name in names {
        files.extend(expand(name)?);
    }
    Ok(files)
}

/// Returns the matches of a pattern in alphabetical order, or the name itself if it is no pattern.
///
/// Case is ignored, in matching and in sorting. It is an error if nothing matches.
pub fn expand(name: &Path) -> Result<Vec<PathBuf>> {
    if !is_pattern(name) {
        return Ok(vec![name.into()]);
    }
    let mut paths = vec![PathBuf::new()];
    for component in name.components() {
        if has_wildcards(component) {
            let pattern = component.as_os_str().to_string_lossy();
            paths = paths.iter().flat_map(|folder| matches_in(folder, &pattern)).collect();
        } else {
            for path in &mut paths {
                path.push(component);
            }
        }
    }
    paths.retain(|path| fs::symlink_metadata(path).is_ok());
    ensure!(!paths.is_empty(), "{}: no file matches this pattern", name.display());
    Ok(paths)
}

/// Returns the entries of a folder that match, in order. What cannot be listed has none.
fn matches_in(folder: &Path, pattern: &str) -> Vec<PathBuf> {
    let listed = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
    let Ok(entries) = fs::read_dir(listed) else { return Vec::new() };
    let pattern = pattern.to_lowercase();
    let mut found = Vec::new();
    for entry in entries.flatten() {
        let name = entry.file_name().to_string_lossy().to_lowercase();
        // Archives that were made on macOS have a `._NAME` beside each file, with other contents.
        let is_hidden = name.starts_with('.') && !pattern.starts_with('.');
        if !is_hidden && is_match(&pattern, &name) {
            found.push((name, folder.join(entry.file_name())));
        }
    }
    found.sort();
    found.into_iter().map(|(_, path)| path).collect()
}

/// Returns whether a whole name matches, where `*` is any text and `?` is any one character.
fn is_match(pattern: &str, name: &str) -> bool {
    let name: Vec<char> = name.chars().collect();
    // Whether the pattern so far matches the start of the name, for each length of that start.
    let mut matched = vec![false; name.len() + 1];
    matched[0] = true;
    for wanted in pattern.chars() {
        if wanted == '*' {
            for length in 1..=name.len() {
                matched[length] |= matched[length - 1];
            }
        } else {
            for length in (1..=name.len()).rev() {
                let fits = wanted == '?' || wanted == name[length - 1];
                matched[length] = matched[length - 1] && fits;
            }
            matched[0] = false;
        }
    }
    matched[name.len()]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pattern_matches_the_whole_name() {
        for pattern in ["*", "*.swf", "h?d*", "**[1].s*f", "hüd[1].swf*"] {
            assert!(is_match(pattern, "hüd[1].swf"), "{pattern}");
        }
        for pattern in ["", "?", "*.sw", "ü*", "hüd1.swf", "hüd[1].swf?"] {
            assert!(!is_match(pattern, "hüd[1].swf"), "{pattern}");
        }
    }
}
