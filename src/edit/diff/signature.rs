//! Recognising a symbol in another movie, where its id may differ.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use crate::format::write::compare::Definition;
use crate::scene::{Key, Library, Symbol};

/// A hash of each symbol's name or, if it has none, of its content. No edit changes these hashes.
pub(super) struct Signatures {
    by_index: HashMap<u32, u64>,
}

impl Signatures {
    pub fn new(library: &Library) -> Self {
        let mut signatures = Self { by_index: HashMap::new() };
        // A symbol is defined after its children, so their signatures are known by then.
        for symbol in library.symbols() {
            let signature = signatures.compute(symbol);
            signatures.by_index.insert(symbol.index, signature);
        }
        signatures
    }

    /// Returns the signature of the symbol that a keyframe shows.
    pub fn of(&self, key: Key<'_>) -> u64 {
        if let Some(name) = key.imported_name() {
            return hash(name.bytes());
        }
        let symbol = key.symbol();
        let known = self.by_index.get(&symbol.index).copied();
        known.unwrap_or_else(|| hash((symbol.kind(), symbol.id())))
    }

    fn compute(&self, symbol: Symbol<'_>) -> u64 {
        if let Some(name) = symbol.name() {
            return hash(name.bytes());
        }
        let Some(timeline) = symbol.timeline() else {
            return hash((symbol.kind(), definition(symbol).art()));
        };
        let mut hasher = DefaultHasher::new();
        symbol.kind().hash(&mut hasher);
        for track in timeline.tracks() {
            let name = track.name().map(|name| name.bytes());
            (name, track.frames(), self.of(track.first_key())).hash(&mut hasher);
        }
        hasher.finish()
    }
}

pub(super) fn definition(symbol: Symbol<'_>) -> Definition<'_> {
    let matrices = symbol.embedded_matrices();
    Definition { movie: symbol.movie(), tag: symbol.data.definition, matrices }
}

fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
