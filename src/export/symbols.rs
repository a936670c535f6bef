//! Walks from symbols to the symbols that they place.

use std::collections::{HashMap, HashSet};
use std::ops::RangeInclusive;

use crate::Limit;
use crate::format::Kind;
use crate::scene::{self, Key, Symbol, Track};

/// A symbol at one ratio. If it is a leaf, it has one image.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct ImageKey {
    /// The index of the symbol in the library.
    pub symbol: u32,
    /// The ratio of a morph shape, and 0 for anything else.
    pub ratio: u16,
}

impl ImageKey {
    /// Returns what a keyframe shows.
    pub fn of(key: Key<'_>) -> Self {
        let ratio = if key.symbol().kind() == Kind::Morph { key.ratio() } else { 0 };
        Self { symbol: key.symbol().index, ratio }
    }

    /// Returns the key of a symbol at ratio 0.
    pub fn first_of(symbol: Symbol<'_>) -> Self {
        Self { symbol: symbol.index, ratio: 0 }
    }

    /// Returns the range of a symbol's keys at all ratios.
    pub fn all_of(symbol: Symbol<'_>) -> RangeInclusive<Self> {
        Self::first_of(symbol)..=Self { symbol: symbol.index, ratio: u16::MAX }
    }
}

/// Returns the tracks of a symbol's timeline, or nothing if it has no timeline.
pub(super) fn tracks(symbol: Symbol<'_>) -> impl Iterator<Item = Track<'_>> {
    symbol.timeline().into_iter().flat_map(|timeline| timeline.tracks())
}

/// Returns the symbol of each keyframe on a symbol's timeline.
pub(super) fn children(symbol: Symbol<'_>) -> impl Iterator<Item = Symbol<'_>> {
    tracks(symbol).flat_map(Track::keys).map(Key::symbol)
}

/// Returns the roots and every symbol that they place on any frame, with children before their
/// parents. Fails if a symbol contains itself or is nested too deeply.
pub(super) fn reachable_symbols(roots: Vec<Symbol<'_>>) -> Result<Vec<Symbol<'_>>, scene::Error> {
    enum Visit<'a> {
        Enter(Symbol<'a>),
        Leave(Symbol<'a>),
    }
    let mut stack: Vec<Visit<'_>> = roots.into_iter().map(Visit::Enter).collect();
    let mut ancestors = HashSet::new();
    // The number of levels of timelines in each symbol that is finished.
    let mut levels: HashMap<Symbol<'_>, u64> = HashMap::new();
    let mut order = Vec::new();
    while let Some(visit) = stack.pop() {
        match visit {
            Visit::Enter(symbol) if levels.contains_key(&symbol) => {}
            Visit::Enter(symbol) => {
                if !ancestors.insert(symbol) {
                    return Err(scene::Error::Cycle(symbol.to_string()));
                }
                stack.push(Visit::Leave(symbol));
                stack.extend(children(symbol).map(Visit::Enter));
            }
            Visit::Leave(symbol) => {
                let levels_below = children(symbol).map(|child| levels[&child]).max().unwrap_or(0);
                symbol.library.limits().check(Limit::Nesting, levels_below)?;
                levels.insert(symbol, levels_below + u64::from(symbol.kind().has_timeline()));
                ancestors.remove(&symbol);
                order.push(symbol);
            }
        }
    }
    Ok(order)
}
