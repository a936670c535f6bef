//! Finds the symbols and images that an export needs.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::bounds::{self, MeasuredSymbol};
use super::images::{self, Image};
use super::names::export_id;
use super::symbols::{ImageKey, children, reachable_symbols};
use super::{Error, Options};
use crate::draw::{Artist, Omission};
use crate::format::Kind;
use crate::scene::{Key, Symbol};

pub(super) struct Inventory<'a> {
    pub artist: &'a Artist<'a>,
    pub options: Options,
    pub root: Symbol<'a>,
    /// The symbols to export, sorted by their export id.
    pub symbols: Vec<MeasuredSymbol<'a>>,
    pub images: BTreeMap<ImageKey, Image>,
    /// The same symbols, each after all those that it places.
    pub children_first: Vec<Symbol<'a>>,
    /// The symbols that are shown by themselves, starting with `root`. A game can create any symbol
    /// that has a name, so in a whole movie these are the named ones and those that nothing places.
    pub roots: Vec<Symbol<'a>>,
    /// Whether all of the movie is exported, rather than one symbol.
    is_whole_movie: bool,
}

impl<'a> Inventory<'a> {
    pub fn new(
        artist: &'a Artist<'a>,
        root: Option<Symbol<'a>>,
        options: Options,
    ) -> Result<Self, Error> {
        let library = artist.library;
        let is_whole_movie = root.is_none();
        let mut roots = Vec::new();
        if is_whole_movie {
            // An unnamed bitmap is needed only if it is placed. As a fill, it is in a shape's image.
            let is_needed =
                |symbol: &Symbol<'_>| symbol.kind() != Kind::Bitmap || symbol.name().is_some();
            roots.extend(library.symbols().filter(is_needed));
        }
        let root = root.unwrap_or(library.main());
        roots.push(root);
        let children_first = reachable_symbols(roots)?;

        let mut symbols = bounds::measure(&children_first)?;
        symbols.sort_by_key(|measured| export_id(measured.symbol));
        let placed: HashSet<Symbol<'a>> =
            children_first.iter().flat_map(|&symbol| children(symbol)).collect();
        let mut roots = vec![root];
        if is_whole_movie {
            let is_root =
                |symbol: &&Symbol<'a>| symbol.name().is_some() || !placed.contains(symbol);
            roots.extend(children_first.iter().filter(is_root).filter(|&&symbol| symbol != root));
        }
        let images = images::list(artist, &children_first, &roots, options)?;
        Ok(Self { artist, options, root, symbols, images, children_first, roots, is_whole_movie })
    }

    /// Returns the image that a keyframe shows, if it shows one.
    pub fn image_of(&self, key: Key<'_>) -> Option<&Image> {
        self.images.get(&ImageKey::of(key))
    }

    /// Adds an omission for the audio, if what is exported has any.
    pub fn add_sound_omission(&self, omissions: &mut BTreeSet<Omission>) {
        let defines_sounds = self.is_whole_movie && self.artist.library.sounds().next().is_some();
        let mut timelines = self.symbols.iter().filter_map(|measured| measured.symbol.timeline());
        if defines_sounds || timelines.any(|timeline| !timeline.sound_cues().is_empty()) {
            omissions.insert(Omission::unsupported(
                "the audio of sounds (only the frames on which they start are exported)",
            ));
        }
    }
}
