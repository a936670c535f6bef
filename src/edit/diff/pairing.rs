//! Matching the symbols and tracks of an old movie with those of a new one.

use std::collections::{HashMap, HashSet};

use crate::scene::{Library, Symbol, Timeline, Track};

/// What two tracks must have in common to be a pair.
#[derive(PartialEq, Eq, Hash)]
struct TrackKey {
    name: Option<Vec<u8>>,
    first_frame: u32,
    depth: Option<u16>,
}

impl TrackKey {
    /// Returns `None` for an unnamed track if the depth is not used, as nothing identifies it then.
    fn new(track: Track<'_>, use_depth: bool) -> Option<Self> {
        let name = track.name().map(|name| name.bytes().to_vec());
        if name.is_none() && !use_depth {
            return None;
        }
        let depth = use_depth.then(|| track.depth());
        Some(Self { name, first_frame: *track.frames().start(), depth })
    }
}

/// The tracks of a new timeline, matched with those of an old one.
pub(super) struct TrackPairs<'new> {
    /// The new track for each old one, by the old track's index.
    partners: HashMap<u32, Track<'new>>,
    /// The new tracks that have no partner.
    pub added: Vec<Track<'new>>,
}

impl<'new> TrackPairs<'new> {
    /// Pairs tracks that have the same name, first frame and depth. Named tracks that are left
    /// over are then paired whatever their depth.
    pub fn new(old: Timeline<'_>, new: Timeline<'new>) -> Self {
        let mut pairs = Self { partners: HashMap::new(), added: new.tracks().collect() };
        for use_depth in [true, false] {
            pairs.pair_remaining(old, use_depth);
        }
        pairs
    }

    fn pair_remaining(&mut self, old: Timeline<'_>, use_depth: bool) {
        let mut unpaired = HashMap::new();
        for &track in &self.added {
            if let Some(key) = TrackKey::new(track, use_depth) {
                unpaired.insert(key, track);
            }
        }
        let mut paired = HashSet::new();
        for track in old.tracks() {
            if !self.partners.contains_key(&track.index)
                && let Some(key) = TrackKey::new(track, use_depth)
                && let Some(partner) = unpaired.remove(&key)
            {
                self.partners.insert(track.index, partner);
                paired.insert(partner.index);
            }
        }
        self.added.retain(|track| !paired.contains(&track.index));
    }

    pub fn partner(&self, old: Track<'_>) -> Option<Track<'new>> {
        self.partners.get(&old.index).copied()
    }
}

#[derive(Default)]
struct SymbolPairs<'old, 'new> {
    pairs: Vec<(Symbol<'old>, Symbol<'new>)>,
    paired_old: HashSet<Symbol<'old>>,
    paired_new: HashSet<Symbol<'new>>,
    /// The index of the first pair whose children have not been paired yet.
    next_parent: usize,
}

impl<'old, 'new> SymbolPairs<'old, 'new> {
    /// Pairs two symbols, if they are of the same kind and neither has a partner yet.
    fn add(&mut self, old: Symbol<'old>, new: Symbol<'new>) {
        let same_kind = new.kind() == old.kind() && new.id().is_some() == old.id().is_some();
        if same_kind && !self.paired_old.contains(&old) && !self.paired_new.contains(&new) {
            self.paired_old.insert(old);
            self.paired_new.insert(new);
            self.pairs.push((old, new));
        }
    }

    /// Pairs the symbols that paired tracks place, at every level below the pairs so far.
    fn add_descendants(&mut self) {
        while let Some(&(old, new)) = self.pairs.get(self.next_parent) {
            self.next_parent += 1;
            let (Some(old), Some(new)) = (old.timeline(), new.timeline()) else { continue };
            let tracks = TrackPairs::new(old, new);
            for track in old.tracks() {
                let Some(partner) = tracks.partner(track) else { continue };
                for old_key in track.keys() {
                    if let Some(new_key) = partner.key_at(old_key.frame()) {
                        self.add(old_key.symbol(), new_key.symbol());
                    }
                }
            }
        }
    }
}

/// Pairs symbols first by name, then by where they are placed, and finally by id.
pub(super) fn pair_symbols<'old, 'new>(
    old: &'old Library,
    new: &'new Library,
) -> Vec<(Symbol<'old>, Symbol<'new>)> {
    let mut symbols = SymbolPairs::default();
    symbols.add(old.main(), new.main());
    for symbol in old.symbols() {
        let Some(name) = symbol.name().map(|name| name.decode()) else { continue };
        if old.by_name(&name) == Some(symbol)
            && let Some(partner) = new.by_name(&name)
        {
            symbols.add(symbol, partner);
        }
    }
    symbols.add_descendants();

    // A symbol is defined after its children, so going backwards pairs the parents first.
    let in_file_order: Vec<_> = old.symbols().collect();
    for &symbol in in_file_order.iter().rev() {
        if let Some(partner) = symbol.id().and_then(|id| new.by_id(id)) {
            symbols.add(symbol, partner);
            symbols.add_descendants();
        }
    }
    symbols.pairs
}
