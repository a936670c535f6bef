//! Ids, file names and node names for an export.

use std::collections::HashMap;

use crate::scene::Symbol;

/// A symbol's name is cut to this many characters in a file name.
const MAX_NAME_LENGTH: usize = 60;
/// The first number that is too large to be a character id.
const FIRST_EXTRA_ID: u32 = 1 << 16;

/// Returns the number that identifies a symbol in an export, which is usually its character id.
///
/// The main timeline is 0. A character whose id is 0, or that comes from another file, gets a
/// number above all character ids.
pub(super) fn export_id(symbol: Symbol<'_>) -> u32 {
    if symbol.is_main() {
        return 0;
    }
    match symbol.id() {
        Some(id) if id != 0 && symbol.imported_from().is_none() => id.into(),
        _ => FIRST_EXTRA_ID + symbol.index,
    }
}

/// Returns a symbol's file name without an extension, such as `HealthBar_20`. The id at the end
/// makes it unique, and avoids the names that Windows reserves.
pub(super) fn file_stem(symbol: Symbol<'_>) -> String {
    let name = symbol.name().map(|name| name.decode()).unwrap_or_default();
    let words: Vec<&str> = name
        .split(|character: char| !character.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty())
        .collect();
    let mut stem = words.join("_");
    stem.truncate(MAX_NAME_LENGTH);
    if stem.is_empty() {
        stem += if symbol.is_main() { "timeline" } else { symbol.kind().name() };
    }
    format!("{stem}_{}", export_id(symbol))
}

/// Makes names unique by adding `_2`, `_3` and so on.
#[derive(Default)]
pub(super) struct UniqueNames {
    /// Every name that is taken, with the last suffix that was tried for it.
    last_suffix: HashMap<String, u32>,
}

impl UniqueNames {
    /// Reserves and returns `preferred`, or a numbered form of it if it is taken.
    pub fn reserve(&mut self, preferred: &str) -> String {
        let mut name = preferred.to_owned();
        while self.last_suffix.contains_key(&name) {
            let suffix = self.last_suffix.entry(preferred.into()).or_insert(1);
            *suffix += 1;
            name = format!("{preferred}_{suffix}");
        }
        self.last_suffix.insert(name.clone(), 1);
        name
    }
}
