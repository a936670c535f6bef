//! The rules of docs/architecture.md about which module may use which.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

/// The library's modules from the bottom up. Those in one row may not use each other.
const LAYERS: [&[&str]; 10] = [
    &["geom"],
    &["format"],
    &["notation"],
    &["scene"],
    &["script"],
    &["edit", "draw"],
    &["export"],
    &["sheet"],
    &["document"],
    &["viewer"],
];

/// The code of every Rust file in a folder of `src`, without its comments and unit tests.
fn sources(folder: &str) -> BTreeMap<PathBuf, String> {
    let mut folders = vec![Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(folder)];
    let mut sources = BTreeMap::new();
    while let Some(folder) = folders.pop() {
        for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            if path.is_dir() {
                folders.push(path);
            } else if path.extension().is_some_and(|extension| extension == "rs") {
                let text = fs::read_to_string(&path).unwrap();
                let lines = text.lines().take_while(|line| !line.starts_with("#[cfg(test)]"));
                let code = lines.filter(|line| !line.trim_start().starts_with("//"));
                sources.insert(path, code.collect::<Vec<_>>().join("\n"));
            }
        }
    }
    assert!(!sources.is_empty(), "{folder} has no source");
    sources
}

/// The words in each `crate::` path, and in each `crate::{...}` list of them.
fn words_after_crate(code: &str) -> BTreeSet<&str> {
    let mut words = BTreeSet::new();
    for rest in code.split("crate::").skip(1) {
        let items = match rest.strip_prefix('{') {
            Some(list) => list.split_once('}').unwrap().0.split(',').collect(),
            None => vec![rest],
        };
        let is_separator = |letter: char| !letter.is_alphanumeric() && letter != '_';
        words.extend(items.into_iter().filter_map(|item| item.trim().split(is_separator).next()));
    }
    words
}

#[test]
fn a_module_uses_only_those_below_it() {
    for (level, row) in LAYERS.iter().enumerate() {
        for module in *row {
            let forbidden = LAYERS[level..].concat();
            for (file, code) in sources(module) {
                let used = words_after_crate(&code);
                let wrong =
                    forbidden.iter().find(|other| *other != module && used.contains(*other));
                assert_eq!(wrong, None, "{}", file.display());
            }
        }
    }
}

#[test]
fn only_format_reads_the_bytes_of_a_tag() {
    for module in LAYERS[2..].concat() {
        for (file, code) in sources(module) {
            for reader in [".cursor(", "swf::read::"] {
                assert!(!code.contains(reader), "{} uses {reader}", file.display());
            }
        }
    }
}
