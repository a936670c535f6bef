//! Measures every symbol on its first frame, in time that is linear in the size of the movie.
//!
//! Exact bounds need the symbol's whole scene, and a few nested sprites can hold millions of
//! objects. So scenes are evaluated only within a budget. Past it, a symbol's bounds are the union
//! of its children's transformed boxes, which is larger than the exact box if a child is rotated or
//! skewed.

use std::collections::HashMap;

use crate::Limit;
use crate::geom::Bounds;
use crate::scene::{Error, Key, Symbol};

/// The number of objects that may be evaluated for any movie.
const BASE_BUDGET: u64 = 1 << 20;
/// The number of further objects for each placement in the movie.
const BUDGET_PER_PLACEMENT: u64 = 64;

/// A symbol with its bounds on frame 1, in its own coordinates.
#[derive(Clone, Copy)]
pub(super) struct MeasuredSymbol<'a> {
    pub symbol: Symbol<'a>,
    pub bounds: Bounds,
    /// The number of objects in its scene on frame 1.
    object_count: u64,
}

/// Measures the symbols, each of which must come after all the symbols that it places. Fails if one
/// of them has too many objects.
pub(super) fn measure<'a>(symbols: &[Symbol<'a>]) -> Result<Vec<MeasuredSymbol<'a>>, Error> {
    let placements: u64 = symbols.iter().map(|symbol| u64::from(symbol.placements())).sum();
    let mut budget = BASE_BUDGET + BUDGET_PER_PLACEMENT * placements;
    let mut measured: HashMap<Symbol<'a>, MeasuredSymbol<'a>> = HashMap::new();
    for &symbol in symbols {
        let mut bounds = symbol.own_bounds(0);
        let mut object_count = 0;
        // When a symbol is on its first frame, so are all its descendants.
        for key in first_frame_keys(symbol) {
            let child = measured[&key.symbol()];
            let child_bounds = if child.symbol.kind().has_timeline() {
                child.bounds
            } else {
                child.symbol.own_bounds(key.ratio())
            };
            bounds = bounds.union(key.matrix().to_player() * child_bounds);
            object_count += 1 + child.object_count;
        }
        symbol.library.limits().check(Limit::Objects, object_count)?;
        if object_count <= budget {
            budget -= object_count;
            bounds = symbol.scene(1)?.root().bounds();
        }
        measured.insert(symbol, MeasuredSymbol { symbol, bounds, object_count });
    }
    Ok(symbols.iter().map(|symbol| measured[symbol]).collect())
}

fn first_frame_keys(symbol: Symbol<'_>) -> impl Iterator<Item = Key<'_>> {
    let tracks = symbol.timeline().into_iter().flat_map(|timeline| timeline.tracks_at(1));
    tracks.filter_map(|track| track.key_at(1))
}
