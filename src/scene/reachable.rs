//! The symbols that can be reached from a root, each with a shortest path to it.

use std::collections::HashMap;

use super::{Frame, Hold, Path, Symbol, Track};

const MAX_LABEL_SUGGESTIONS: usize = 5;

/// A breadth-first search through the symbols that timelines place.
#[derive(Default)]
pub(crate) struct Reachable<'a> {
    /// The symbols in the order in which they were reached.
    symbols: Vec<Symbol<'a>>,
    /// The track that first led to each symbol. A root has none.
    via: HashMap<Symbol<'a>, Option<Track<'a>>>,
}

impl<'a> Reachable<'a> {
    /// Adds a root and everything below it, unless the root has been reached already.
    pub fn add_root(&mut self, root: Symbol<'a>) {
        let mut next = self.symbols.len();
        self.visit(root, None);
        while let Some(&symbol) = self.symbols.get(next) {
            next += 1;
            for track in symbol.timeline().into_iter().flat_map(|timeline| timeline.tracks()) {
                self.visit(track.symbol(), Some(track));
            }
        }
    }

    fn visit(&mut self, symbol: Symbol<'a>, via: Option<Track<'a>>) {
        if let std::collections::hash_map::Entry::Vacant(entry) = self.via.entry(symbol) {
            entry.insert(via);
            self.symbols.push(symbol);
        }
    }

    pub fn symbols(&self) -> &[Symbol<'a>] {
        &self.symbols
    }

    /// Returns the path of the first instance of a symbol that was reached.
    pub fn path_to(&self, mut symbol: Symbol<'a>) -> Path {
        let mut steps = Vec::new();
        while let Some(&Some(track)) = self.via.get(&symbol) {
            steps.push(track.step());
            symbol = track.timeline().symbol();
        }
        steps.reverse();
        Path { steps, ..symbol.path() }
    }
}

/// Returns holds for the first few clips below `root` that have a label.
pub(super) fn clips_with_label(root: Symbol<'_>, label: &str) -> Vec<Hold> {
    let mut reachable = Reachable::default();
    reachable.add_root(root);
    let has_label = |symbol: &&Symbol<'_>| {
        symbol.timeline().is_some_and(|timeline| timeline.frame_with_label(label).is_some())
    };
    let clips = reachable.symbols().iter().filter(has_label).take(MAX_LABEL_SUGGESTIONS);
    clips
        .map(|&clip| Hold { path: reachable.path_to(clip), frame: Frame::Label(label.into()) })
        .collect()
}
