//! Finds the symbols and images that an export needs.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use kurbo::Rect;

use super::bounds::{self, MeasuredSymbol};
use super::names::{export_id, file_stem};
use super::{ArtFormat, Error, Options};
use crate::Limit;
use crate::draw::Artist;
use crate::format::Kind;
use crate::scene::{self, Key, Symbol, Track};

pub(super) struct Inventory<'a> {
    pub artist: &'a Artist<'a>,
    pub options: Options,
    pub root: Symbol<'a>,
    /// The symbols to export, sorted by their export id.
    pub symbols: Vec<MeasuredSymbol<'a>>,
    pub images: BTreeMap<ImageKey, Image>,
    /// The symbols that contain a mask at any depth of nesting.
    pub symbols_with_masks: HashSet<Symbol<'a>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ImageKey {
    /// The index of the symbol in the library.
    pub symbol: u32,
    /// The ratio of a morph shape, and 0 for anything else.
    pub ratio: u16,
}

pub(super) struct Image {
    pub file: String,
    /// The file of its silhouette, if it is ever a part of a mask.
    pub mask_file: Option<String>,
    /// The rectangle that it covers in its own pixels, with the symbol's origin at (0, 0).
    pub area: Rect,
}

impl ImageKey {
    fn of(key: Key<'_>) -> Self {
        let ratio = if key.symbol().kind() == Kind::Morph { key.ratio() } else { 0 };
        Self { symbol: key.symbol().index, ratio }
    }
}

impl<'a> Inventory<'a> {
    pub fn new(
        artist: &'a Artist<'a>,
        root: Option<Symbol<'a>>,
        options: Options,
    ) -> Result<Self, Error> {
        let library = artist.library;
        let mut roots = Vec::new();
        if root.is_none() {
            // An unnamed bitmap is needed only if it is placed. As a fill, it is in a shape's image.
            let is_needed =
                |symbol: &Symbol<'_>| symbol.kind() != Kind::Bitmap || symbol.name().is_some();
            roots.extend(library.symbols().filter(is_needed));
        }
        let root = root.unwrap_or(library.main());
        roots.push(root);
        let children_first = reachable_symbols(roots)?;

        let mut symbols_with_masks = HashSet::new();
        for &symbol in &children_first {
            let has_mask = tracks(symbol).any(|track| {
                track.clip_depth().is_some() || symbols_with_masks.contains(&track.symbol())
            });
            if has_mask {
                symbols_with_masks.insert(symbol);
            }
        }
        let mut symbols = bounds::measure(&children_first)?;
        symbols.sort_by_key(|measured| export_id(measured.symbol));
        let images = match options.art {
            Some(format) => list_images(artist, &children_first, format, options.scale)?,
            None => BTreeMap::new(),
        };
        Ok(Self { artist, options, root, symbols, images, symbols_with_masks })
    }

    /// Returns the image that a keyframe shows, if it shows one.
    pub fn image_of(&self, key: Key<'_>) -> Option<&Image> {
        self.images.get(&ImageKey::of(key))
    }
}

/// Returns the tracks of a symbol's timeline, or nothing if it has no timeline.
pub(super) fn tracks(symbol: Symbol<'_>) -> impl Iterator<Item = Track<'_>> {
    symbol.timeline().into_iter().flat_map(|timeline| timeline.tracks())
}

/// Returns the symbol of each keyframe on a symbol's timeline.
fn children(symbol: Symbol<'_>) -> impl Iterator<Item = Symbol<'_>> {
    tracks(symbol).flat_map(Track::keys).map(Key::symbol)
}

/// Returns the roots and every symbol that they place on any frame, with children before their
/// parents. Fails if a symbol contains itself or is nested too deeply.
fn reachable_symbols(roots: Vec<Symbol<'_>>) -> Result<Vec<Symbol<'_>>, scene::Error> {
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

/// Lists an image for each leaf symbol, and for each ratio at which a morph shape is placed.
fn list_images(
    artist: &Artist<'_>,
    symbols: &[Symbol<'_>],
    format: ArtFormat,
    scale: f64,
) -> Result<BTreeMap<ImageKey, Image>, Error> {
    let mut image_keys = BTreeSet::new();
    let mut masks = Vec::new();
    for &symbol in symbols {
        image_keys.insert(ImageKey { symbol: symbol.index, ratio: 0 });
        for track in tracks(symbol) {
            image_keys.extend(track.keys().map(ImageKey::of));
            if track.clip_depth().is_some() {
                masks.extend(track.keys().map(Key::symbol));
            }
        }
    }
    let used_in_masks: HashSet<Symbol<'_>> = reachable_symbols(masks)?.into_iter().collect();

    let extension = match format {
        ArtFormat::Png => "png",
        ArtFormat::Svg => "svg",
    };
    let mut images = BTreeMap::new();
    for key in image_keys {
        let symbol = artist.library.symbol_by_index(key.symbol);
        let Some(area) = artist.leaf_area(symbol, key.ratio, scale) else { continue };
        let mut stem = format!("art/{}", file_stem(symbol));
        if symbol.kind() == Kind::Morph {
            stem += &format!("-{}", key.ratio);
        }
        let file = format!("{stem}.{extension}");
        let mask_file = used_in_masks.contains(&symbol).then(|| format!("{stem}-mask.{extension}"));
        images.insert(key, Image { file, mask_file, area });
    }
    Ok(images)
}
