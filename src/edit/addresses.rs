//! The path to each symbol that is most likely to survive an update of the game.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use super::target::carrier_step;
use crate::format::{FoundMatrix, Owner};
use crate::scene::{Library, Path, Root, Step, Symbol, Track};

/// Returns the path by which [`plan`](super::plan) and patches refer to a matrix record, such as
/// `12:@3~1`, `25:fill1` or `23:text`.
///
/// Every kind of record that [`Movie::scan`](crate::format::Movie::scan) finds has an address.
/// `None` is reserved for kinds that cannot be edited.
///
/// ```
/// let movie = swfgeom::format::Movie::from_bytes(std::fs::read("examples/hud.swf")?)?;
/// let mut addresses = Vec::new();
/// movie.scan(|found| addresses.extend(swfgeom::edit::address(&found)));
/// assert!(addresses.contains(&"25:fill1".parse()?));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "path")]
pub fn address(found: &FoundMatrix) -> Option<Path> {
    let (root, step) = match found.owner {
        Owner::Placement { sprite, frame, depth, .. } => {
            (sprite.map_or(Root::Main, Root::Id), Step::at(depth, frame))
        }
        Owner::ButtonRecord { button, states, depth, .. } => {
            // A button's states are its frames. The first state that shows the record is used.
            let frame = if states == 0 { 1 } else { states.trailing_zeros() + 1 };
            (Root::Id(button), Step::at(depth, frame))
        }
        Owner::Text { text: id } | Owner::Fill { shape: id, .. } => {
            (Root::Id(id), carrier_step(found))
        }
    };
    Some(Path { root, steps: vec![step] })
}

/// How fragile a path is, then how long. Instance names cost nothing, as scripts depend on them.
type Cost = (u32, u32);

const EXPORTED_NAME: u32 = 1;
const DEPTH_OR_FRAME: u32 = 2;
const ID: u32 = 1 << 20;

pub(super) struct Addresses<'a> {
    /// The track that leads best to each symbol; `None` where it is best started from.
    via: HashMap<Symbol<'a>, (Cost, Option<Track<'a>>)>,
}

fn fragility(path: &Path) -> u32 {
    let root = match path.root {
        Root::Main => 0,
        Root::Name(_) => EXPORTED_NAME,
        _ => ID,
    };
    root + DEPTH_OR_FRAME
        * path.steps.iter().filter(|step| step.depth.is_some() || step.frame.is_some()).count()
            as u32
}

impl<'a> Addresses<'a> {
    pub fn new(library: &'a Library) -> Self {
        let (mut via, mut queue) = (HashMap::new(), BinaryHeap::new());
        for symbol in library.symbols().chain([library.main()]) {
            let cost = (fragility(&symbol.path()), 0);
            via.insert(symbol, (cost, None));
            if cost.0 < ID {
                queue.push(Reverse((cost, symbol.index)));
            }
        }
        while let Some(Reverse((cost, index))) = queue.pop() {
            let timeline = library
                .symbol_by_index(index)
                .timeline()
                .filter(|timeline| via[&timeline.symbol()].0 == cost);
            for track in timeline.iter().flat_map(|timeline| timeline.tracks()) {
                let cost = (cost.0 + fragility(&Path::default().join(track.step())), cost.1 + 1);
                if let Some(best) = via.get_mut(&track.symbol()).filter(|best| cost < best.0) {
                    *best = (cost, Some(track));
                    queue.push(Reverse((cost, track.symbol().index)));
                }
            }
        }
        Self { via }
    }

    pub fn of(&self, mut symbol: Symbol<'a>) -> Path {
        let mut steps = Vec::new();
        while let Some(&(_, Some(track))) = self.via.get(&symbol) {
            steps.push(track.step());
            symbol = track.timeline().symbol();
        }
        steps.reverse();
        Path { steps, ..symbol.path() }
    }

    /// A path to a symbol that someone chose, unless there is a sturdier one.
    pub fn most_stable_path(symbol: Symbol<'a>, chosen: Path) -> Path {
        if fragility(&chosen) <= EXPORTED_NAME {
            return chosen;
        }
        std::cmp::min_by_key(chosen, Self::new(symbol.library).of(symbol), fragility)
    }
}
