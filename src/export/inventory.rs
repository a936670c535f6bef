//! Which symbols and images an export needs.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use kurbo::Rect;

use super::names::{file_stem, number};
use super::{ArtFormat, Error, Options};
use crate::Limit;
use crate::draw::Artist;
use crate::format::Kind;
use crate::geom::Bounds;
use crate::scene::{self, Key, Symbol, Track};

pub(super) struct Inventory<'a> {
    pub artist: &'a Artist<'a>,
    pub options: Options,
    pub root: Symbol<'a>,
    /// In the order of their numbers, each with its bounds on frame 1.
    pub symbols: Vec<(Symbol<'a>, Bounds)>,
    /// By symbol index and morph ratio.
    pub images: BTreeMap<(u32, u16), Image>,
    /// The symbols that have a mask somewhere inside.
    pub with_masks: HashSet<Symbol<'a>>,
}

pub(super) struct Image {
    pub file: String,
    /// Its silhouette, if it is ever a part of a mask.
    pub mask_file: Option<String>,
    /// In its own pixels, around the symbol's origin.
    pub area: Rect,
}

pub(super) fn tracks(symbol: Symbol<'_>) -> impl Iterator<Item = Track<'_>> {
    symbol.timeline().into_iter().flat_map(|timeline| timeline.tracks())
}

fn placed(symbol: Symbol<'_>) -> impl Iterator<Item = Symbol<'_>> {
    tracks(symbol).flat_map(Track::keys).map(Key::symbol)
}

fn image_key(key: Key<'_>) -> (u32, u16) {
    (key.symbol().index, if key.symbol().kind() == Kind::Morph { key.ratio() } else { 0 })
}

/// These symbols and all that they ever place, the parts before the whole.
fn reachable<'a>(
    roots: impl IntoIterator<Item = Symbol<'a>>,
) -> Result<Vec<Symbol<'a>>, scene::Error> {
    // How many levels of timelines each symbol has; `None` while it is still open.
    let (mut levels, mut order): (HashMap<Symbol<'a>, Option<u64>>, _) = Default::default();
    let mut open: Vec<(Symbol<'a>, bool)> = roots.into_iter().map(|root| (root, false)).collect();
    while let Some((symbol, is_done)) = open.pop() {
        match levels.get(&symbol) {
            _ if is_done => {
                let below = placed(symbol).filter_map(|part| levels[&part]).max().unwrap_or(0);
                symbol.library.limits().check(Limit::Nesting, below)?;
                levels.insert(symbol, Some(below + u64::from(symbol.kind().has_timeline())));
                Vec::push(&mut order, symbol);
            }
            Some(None) => return Err(scene::Error::Cycle(symbol.to_string())),
            Some(Some(_)) => {}
            None => {
                levels.insert(symbol, None);
                open.push((symbol, true));
                open.extend(placed(symbol).map(|part| (part, false)));
            }
        }
    }
    Ok(order)
}

impl<'a> Inventory<'a> {
    pub fn new(
        artist: &'a Artist<'a>,
        root: Option<Symbol<'a>>,
        options: Options,
    ) -> Result<Self, Error> {
        let library = artist.library;
        // A bitmap that only fills shapes is in their images already.
        let others = library.symbols().filter(|symbol| {
            root.is_none() && (symbol.kind() != Kind::Bitmap || symbol.name().is_some())
        });
        let root = root.unwrap_or(library.main());
        let order = reachable(others.chain([root]))?;
        let mut with_masks = HashSet::new();
        for &symbol in &order {
            if tracks(symbol)
                .any(|track| track.clip_depth().is_some() || with_masks.contains(&track.symbol()))
            {
                with_masks.insert(symbol);
            }
        }
        let measured = order.iter().map(|&symbol| Ok((symbol, symbol.scene(1)?.root().bounds())));
        let mut symbols = measured.collect::<Result<Vec<_>, Error>>()?;
        symbols.sort_by_key(|&(symbol, _)| number(symbol));
        let images = options
            .art
            .map(|format| images(artist, &order, format, options.scale))
            .transpose()?
            .unwrap_or_default();
        Ok(Self { artist, options, root, symbols, images, with_masks })
    }

    pub fn image_of(&self, key: Key<'_>) -> Option<&Image> {
        self.images.get(&image_key(key))
    }
}

fn images(
    artist: &Artist<'_>,
    symbols: &[Symbol<'_>],
    format: ArtFormat,
    scale: f64,
) -> Result<BTreeMap<(u32, u16), Image>, Error> {
    let all_tracks = || symbols.iter().flat_map(|&symbol| tracks(symbol));
    let masks = all_tracks()
        .filter(|track| track.clip_depth().is_some())
        .flat_map(Track::keys)
        .map(Key::symbol);
    let in_masks: HashSet<Symbol<'_>> = reachable(masks)?.into_iter().collect();
    let wanted: BTreeSet<(u32, u16)> = all_tracks()
        .flat_map(Track::keys)
        .map(image_key)
        .chain(symbols.iter().map(|symbol| (symbol.index, 0)))
        .collect();
    let extension = if format == ArtFormat::Png { "png" } else { "svg" };
    let image = |(index, ratio)| {
        let symbol = artist.library.symbol_by_index(index);
        let area = artist.leaf_area(symbol, ratio, scale)?;
        let stem = format!(
            "art/{}{}",
            file_stem(symbol),
            if symbol.kind() == Kind::Morph { format!("-{ratio}") } else { String::new() }
        );
        Some((
            (index, ratio),
            Image {
                file: format!("{stem}.{extension}"),
                mask_file: in_masks.contains(&symbol).then(|| format!("{stem}-mask.{extension}")),
                area,
            },
        ))
    };
    Ok(wanted.into_iter().filter_map(image).collect())
}
