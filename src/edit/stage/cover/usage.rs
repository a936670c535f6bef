//! Counting how often each symbol is used, and how large its art can get.

use std::collections::{HashMap, HashSet};

use crate::format::Kind;
use crate::geom::{Bounds, Matrix};
use crate::scene::{Key, Library, Symbol};

/// Facts about every symbol, found in two passes over the movie.
pub(super) struct Usage<'a> {
    /// The main timeline, and the exported symbols that are not placed.
    pub roots: Vec<Symbol<'a>>,
    /// The number of keyframes in the movie.
    pub key_count: usize,
    instance_counts: HashMap<Symbol<'a>, usize>,
    longest_sides: HashMap<Symbol<'a>, f64>,
}

impl<'a> Usage<'a> {
    /// `extra_root` counts as exported.
    pub fn new(library: &'a Library, extra_root: Symbol<'a>) -> Self {
        let order = parents_first(library);
        let mut usage = Self {
            roots: Vec::new(),
            key_count: 0,
            instance_counts: HashMap::new(),
            longest_sides: HashMap::new(),
        };
        for &symbol in &order {
            let is_exported = symbol.name().is_some() && symbol.imported_from().is_none();
            let can_be_root = symbol.is_main() || is_exported || symbol == extra_root;
            if can_be_root && usage.instance_count(symbol) == 0 {
                usage.roots.push(symbol);
                usage.instance_counts.insert(symbol, 1);
            }
            let count = usage.instance_count(symbol);
            for child in children(symbol) {
                let total = usage.instance_counts.entry(child).or_default();
                *total = total.saturating_add(count);
            }
        }
        for &symbol in order.iter().rev() {
            let size = art_bounds(symbol).size();
            let mut longest = size.x.max(size.y);
            for key in keys(symbol) {
                let scale = max_scale(key.matrix().to_matrix());
                longest = longest.max(scale * usage.longest_side(key.symbol()));
                usage.key_count += 1;
            }
            usage.longest_sides.insert(symbol, longest);
        }
        usage
    }

    /// Returns the number of paths that lead from a root to the symbol.
    pub fn instance_count(&self, symbol: Symbol<'a>) -> usize {
        self.instance_counts.get(&symbol).copied().unwrap_or(0)
    }

    /// Returns an upper bound, in the symbol's pixels, for the side of any shape or bitmap in it.
    pub fn longest_side(&self, symbol: Symbol<'a>) -> f64 {
        self.longest_sides.get(&symbol).copied().unwrap_or(0.0)
    }
}

/// Returns the box of a symbol that may be stretched. It is empty for text and for clips.
pub(super) fn art_bounds(symbol: Symbol<'_>) -> Bounds {
    match symbol.kind() {
        Kind::Shape | Kind::Morph | Kind::Bitmap => {
            symbol.own_bounds(0).union(symbol.own_bounds(u16::MAX))
        }
        _ => Bounds::EMPTY,
    }
}

/// Returns how many times as wide or high a matrix can make a box, compared with its longest side.
pub(super) fn max_scale(matrix: Matrix) -> f64 {
    (matrix.a.abs() + matrix.c.abs()).max(matrix.b.abs() + matrix.d.abs())
}

fn keys(symbol: Symbol<'_>) -> impl Iterator<Item = Key<'_>> {
    symbol.timeline().into_iter().flat_map(|timeline| timeline.tracks()).flat_map(|t| t.keys())
}

/// Returns the symbol of each track, and of each later keyframe that replaces a track's symbol.
fn children(symbol: Symbol<'_>) -> Vec<Symbol<'_>> {
    let Some(timeline) = symbol.timeline() else { return Vec::new() };
    let mut children = Vec::new();
    for track in timeline.tracks() {
        let mut shown: Vec<Symbol<'_>> = track.keys().map(Key::symbol).collect();
        shown.dedup();
        children.append(&mut shown);
    }
    children
}

/// Sorts the symbols so that each comes after all that place it. A sprite that contains itself is
/// left out, with its contents.
fn parents_first(library: &Library) -> Vec<Symbol<'_>> {
    let mut symbols: Vec<_> = std::iter::once(library.main()).chain(library.symbols()).collect();
    let mut known: HashSet<_> = symbols.iter().copied().collect();
    let mut parent_counts: HashMap<Symbol<'_>, usize> = HashMap::new();
    let mut next = 0;
    while let Some(&symbol) = symbols.get(next) {
        next += 1;
        for child in children(symbol) {
            *parent_counts.entry(child).or_default() += 1;
            // The parts of an imported symbol are not among the movie's own symbols.
            if known.insert(child) {
                symbols.push(child);
            }
        }
    }

    symbols.retain(|symbol| !parent_counts.contains_key(symbol));
    let mut next = 0;
    while let Some(&symbol) = symbols.get(next) {
        next += 1;
        for child in children(symbol) {
            let remaining = parent_counts.entry(child).or_default();
            *remaining -= 1;
            if *remaining == 0 {
                symbols.push(child);
            }
        }
    }
    symbols
}
