//! Choosing the path to a symbol that is most likely to survive an update of the game.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use crate::scene::{Library, Path, Root, Step, Symbol, Track};

// How likely each part of a path is to change in an update. Instance names cost nothing, because
// the game's scripts depend on them. Character ids change whenever the movie is exported again.
const EXPORT_NAME_COST: u32 = 1;
const DEPTH_OR_FRAME_COST: u32 = 2;
const ID_COST: u32 = 1 << 20;

/// The cost of a path. Fragility matters first, and the length breaks ties.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Cost {
    fragility: u32,
    steps: u32,
}

/// The end of the cheapest known path to a symbol.
struct BestPath<'a> {
    cost: Cost,
    /// The track that places the symbol, or `None` if the path starts from the symbol itself.
    last_track: Option<Track<'a>>,
}

/// The most stable path to every symbol of a library.
pub(super) struct StablePaths<'a> {
    best: HashMap<Symbol<'a>, BestPath<'a>>,
}

impl<'a> StablePaths<'a> {
    /// Finds the paths with Dijkstra's algorithm, from the main timeline and all named symbols.
    pub fn new(library: &'a Library) -> Self {
        let mut best = HashMap::new();
        let mut queue = BinaryHeap::new();
        for symbol in library.symbols().chain([library.main()]) {
            let cost = Cost { fragility: fragility(&symbol.path()), steps: 0 };
            best.insert(symbol, BestPath { cost, last_track: None });
            if cost.fragility < ID_COST {
                queue.push(Reverse((cost, symbol.index)));
            }
        }
        while let Some(Reverse((parent_cost, index))) = queue.pop() {
            let parent = library.symbol_by_index(index);
            let Some(timeline) = parent.timeline() else { continue };
            if best[&parent].cost != parent_cost {
                // A cheaper path was found after this one was queued.
                continue;
            }
            for track in timeline.tracks() {
                let cost = Cost {
                    fragility: parent_cost.fragility + step_fragility(&track.step()),
                    steps: parent_cost.steps + 1,
                };
                if let Some(known) = best.get_mut(&track.symbol())
                    && cost < known.cost
                {
                    *known = BestPath { cost, last_track: Some(track) };
                    queue.push(Reverse((cost, track.symbol().index)));
                }
            }
        }
        Self { best }
    }

    pub fn path_to(&self, mut symbol: Symbol<'a>) -> Path {
        let mut steps = Vec::new();
        while let Some(track) = self.best.get(&symbol).and_then(|best| best.last_track) {
            steps.push(track.step());
            symbol = track.timeline().symbol();
        }
        steps.reverse();
        Path { steps, ..symbol.path() }
    }
}

/// Returns the path to a symbol that the user chose, unless there is a more stable one.
pub(super) fn most_stable_path(symbol: Symbol<'_>, chosen: Path) -> Path {
    if fragility(&chosen) <= EXPORT_NAME_COST {
        return chosen;
    }
    std::cmp::min_by_key(chosen, StablePaths::new(symbol.library).path_to(symbol), fragility)
}

fn fragility(path: &Path) -> u32 {
    let root = match path.root {
        Root::Main => 0,
        Root::Name(_) => EXPORT_NAME_COST,
        Root::Id(_) => ID_COST,
    };
    root + path.steps.iter().map(step_fragility).sum::<u32>()
}

fn step_fragility(step: &Step) -> u32 {
    if step.depth.is_some() || step.frame.is_some() { DEPTH_OR_FRAME_COST } else { 0 }
}
