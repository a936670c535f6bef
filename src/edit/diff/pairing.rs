//! Matching the symbols and tracks of an old movie with those of a new one.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::signature::Signatures;
use crate::scene::{Library, Symbol, Timeline, Track};

/// A way to pair tracks. Both tracks must also have the same name and the same first frame.
#[derive(Clone, Copy)]
enum Rule {
    /// They are named, and at the same depth.
    NameAndDepth,
    /// They are named.
    Name,
    /// They show the same symbol, and both timelines have equally many such tracks.
    SymbolAndCount,
    SymbolAndMatrix,
    SymbolAndDepth,
    Symbol,
    Depth,
}

/// The rules in the order in which they are tried on the tracks that are still unpaired.
const RULES: [Rule; 7] = [
    Rule::NameAndDepth,
    Rule::Name,
    Rule::SymbolAndCount,
    Rule::SymbolAndMatrix,
    Rule::SymbolAndDepth,
    Rule::Symbol,
    Rule::Depth,
];

/// What two tracks must have in common to be a pair under one [`Rule`].
#[derive(PartialEq, Eq, Hash)]
struct TrackKey<'a> {
    name: Option<&'a [u8]>,
    first_frame: u32,
    depth: Option<u16>,
    symbol: Option<u64>,
    matrix: Option<[i32; 6]>,
}

impl<'a> TrackKey<'a> {
    /// Returns `None` if the rule is not for such a track.
    fn new(track: Track<'a>, rule: Rule, signatures: &Signatures) -> Option<Self> {
        let name = track.name().map(|name| name.bytes());
        if name.is_some() != matches!(rule, Rule::NameAndDepth | Rule::Name) {
            return None;
        }
        let uses_depth = matches!(rule, Rule::NameAndDepth | Rule::SymbolAndDepth | Rule::Depth);
        let uses_symbol = name.is_none() && !matches!(rule, Rule::Depth);
        let uses_matrix = matches!(rule, Rule::SymbolAndMatrix);
        Some(Self {
            name,
            first_frame: *track.frames().start(),
            depth: uses_depth.then(|| track.depth()),
            symbol: uses_symbol.then(|| signatures.of(track.first_key())),
            matrix: uses_matrix.then(|| track.first_key().matrix().to_raw()),
        })
    }
}

/// Pairs the tracks of any two timelines of two movies, and remembers the results.
pub(super) struct Matcher<'new> {
    old_signatures: Signatures,
    new_signatures: Signatures,
    /// The pairs for the indices of an old and a new symbol.
    known: HashMap<(u32, u32), Rc<TrackPairs<'new>>>,
}

impl<'new> Matcher<'new> {
    pub fn new(old: &Library, new: &'new Library) -> Self {
        Self {
            old_signatures: Signatures::new(old),
            new_signatures: Signatures::new(new),
            known: HashMap::new(),
        }
    }

    /// Pairs named tracks by name, and unnamed ones by their symbols before their depths.
    pub fn tracks(&mut self, old: Timeline<'_>, new: Timeline<'new>) -> Rc<TrackPairs<'new>> {
        let symbols = (old.symbol().index, new.symbol().index);
        if let Some(pairs) = self.known.get(&symbols) {
            return Rc::clone(pairs);
        }
        let mut pairs = TrackPairs { partners: HashMap::new(), added: new.tracks().collect() };
        for rule in RULES {
            if !pairs.added.is_empty() {
                self.pair_remaining(&mut pairs, old, rule);
            }
        }
        Rc::clone(self.known.entry(symbols).or_insert(Rc::new(pairs)))
    }

    /// Where several tracks on each side fit a rule, they are paired in the order of their depths.
    fn pair_remaining(&self, pairs: &mut TrackPairs<'new>, old: Timeline<'_>, rule: Rule) {
        let mut groups: HashMap<TrackKey<'_>, (Vec<u32>, Vec<Track<'new>>)> = HashMap::new();
        for track in old.tracks().filter(|track| !pairs.partners.contains_key(&track.index)) {
            if let Some(key) = TrackKey::new(track, rule, &self.old_signatures) {
                groups.entry(key).or_default().0.push(track.index);
            }
        }
        for &track in &pairs.added {
            if let Some(key) = TrackKey::new(track, rule, &self.new_signatures) {
                groups.entry(key).or_default().1.push(track);
            }
        }
        let mut paired = HashSet::new();
        for (old_indices, new_tracks) in groups.into_values() {
            if matches!(rule, Rule::SymbolAndCount) && old_indices.len() != new_tracks.len() {
                continue;
            }
            for (index, partner) in old_indices.into_iter().zip(new_tracks) {
                pairs.partners.insert(index, partner);
                paired.insert(partner.index);
            }
        }
        pairs.added.retain(|track| !paired.contains(&track.index));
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
    fn add_descendants(&mut self, matcher: &mut Matcher<'new>) {
        while let Some(&(old, new)) = self.pairs.get(self.next_parent) {
            self.next_parent += 1;
            let (Some(old), Some(new)) = (old.timeline(), new.timeline()) else { continue };
            let tracks = matcher.tracks(old, new);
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
    matcher: &mut Matcher<'new>,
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
    symbols.add_descendants(matcher);

    // A symbol is defined after its children, so going backwards pairs the parents first.
    let in_file_order: Vec<_> = old.symbols().collect();
    for &symbol in in_file_order.iter().rev() {
        if let Some(partner) = symbol.id().and_then(|id| new.by_id(id)) {
            symbols.add(symbol, partner);
            symbols.add_descendants(matcher);
        }
    }
    symbols.pairs
}
