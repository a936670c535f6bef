//! Plans the faded images of shapes whose fills lie on top of each other.
//!
//! Flash fades each fill by itself, so stacked fills add up and show through each other. Godot
//! fades the finished image, which is dimmer. Such a shape gets an image for each step of alpha at
//! which the movie shows it, and its script picks the nearest.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::bake::name_list;
use super::nodes::Node;
use super::text::{Resources, float};
use crate::draw::{Artist, LeafView, Omission};
use crate::export::inventory::Inventory;
use crate::export::names::file_stem;
use crate::export::symbols::{ImageKey, tracks};
use crate::export::{Contents, Error};
use crate::format::art::paint::ALPHA;
use crate::scene::Symbol;

/// The factor of a colour transform that leaves alpha unchanged.
const OPAQUE: u32 = 256;
/// Alphas are rounded to multiples of this while they are combined, which bounds the work.
const ALPHA_PRECISION: u32 = 4;
/// The alphas of the images are multiples of this.
const ALPHA_STEP: u32 = 32;
/// A shape gets faded images if they change at least this fraction of its pixels.
const MIN_STACKED_FRACTION: f64 = 0.25;
/// All faded images together may cover this many stage pixels, which take 16 MiB as textures.
const MAX_PIXELS: f64 = (4 << 20) as f64;
const MAX_IMAGES: usize = 1024;
const DESCRIPTION: &str = "the fading of stacked fills";

struct FadedImage {
    file: String,
    key: ImageKey,
    view: LeafView,
    /// The alpha of each fill, from 0 to 1.
    alpha: f64,
}

/// An image that looks wrong when it is faded as a whole.
struct Candidate<'i> {
    file: &'i str,
    key: ImageKey,
    view: LeafView,
    stacked_fraction: f64,
    alphas: BTreeSet<u32>,
}

/// The faded images of an export.
#[derive(Default)]
pub(in crate::export) struct Fades {
    images: Vec<FadedImage>,
    /// The indices of the faded images, by the file of the plain one.
    by_file: HashMap<String, Vec<usize>>,
    pub note: Option<String>,
    pub omission: Option<Omission>,
}

impl Fades {
    /// Plans the images. The shapes that differ most are the first to get them.
    pub(super) fn new(inventory: &Inventory<'_>) -> Result<Self, Error> {
        let mut candidates = candidates(inventory)?;
        candidates
            .sort_by(|first, second| second.stacked_fraction.total_cmp(&first.stacked_fraction));
        let mut fades = Self::default();
        let mut free_pixels = MAX_PIXELS * inventory.options.scale.powi(2);
        let mut baked = BTreeSet::new();
        let mut left_out = BTreeSet::new();
        for Candidate { file, key, view, alphas, .. } in candidates {
            let symbol = inventory.artist.library.symbol_by_index(key.symbol);
            let pixels = view.area.area() * alphas.len() as f64;
            let fits = pixels <= free_pixels && fades.images.len() + alphas.len() <= MAX_IMAGES;
            if !inventory.options.bake || !fits {
                left_out.insert(symbol.to_string());
                continue;
            }
            free_pixels -= pixels;
            baked.insert(symbol.to_string());
            for alpha in alphas {
                let index = fades.images.len();
                fades.by_file.entry(file.into()).or_default().push(index);
                let file = format!("baked/{}-faded-{}.png", file_stem(symbol), index + 1);
                let alpha = f64::from(alpha) / f64::from(OPAQUE);
                fades.images.push(FadedImage { file, key, view, alpha });
            }
        }
        if !baked.is_empty() {
            fades.note =
                Some(format!("baked into pictures for {DESCRIPTION}: {}", name_list(&baked)));
        }
        if !left_out.is_empty() {
            let text = format!("{DESCRIPTION} in {} (they look dimmer)", name_list(&left_out));
            fades.omission = Some(Omission::unsupported(text));
        }
        Ok(fades)
    }

    /// Iterates over the paths of the images, in the order of their indices.
    pub(super) fn files(&self) -> impl Iterator<Item = &str> {
        self.images.iter().map(|image| image.file.as_str())
    }

    /// Renders the image with this index.
    pub(super) fn contents(&self, artist: &Artist<'_>, index: usize) -> Result<Contents, Error> {
        let FadedImage { key, view, alpha, .. } = self.images[index];
        let symbol = artist.library.symbol_by_index(key.symbol);
        let tree = artist.faded_leaf_tree(symbol, key.ratio, view, alpha)?;
        Ok(Contents::new(tree.to_png()?, tree.omissions().cloned().collect()))
    }

    /// Returns the property that lists a node's faded images, or nothing if it has none.
    pub(super) fn property(
        &self,
        node: &Node<'_>,
        inventory: &Inventory<'_>,
        resources: &mut Resources,
    ) -> String {
        let mut used = BTreeMap::new();
        for key in node.tracks.iter().flat_map(|track| track.keys()) {
            if let Some(file) = inventory.image_of(key).and_then(|image| image.file.as_ref())
                && let Some(indices) = self.by_file.get(file)
            {
                used.insert(file, indices);
            }
        }
        if used.is_empty() {
            return String::new();
        }
        let mut entries = Vec::new();
        for (file, indices) in used {
            let mut steps = Vec::new();
            for &index in indices {
                let image = &self.images[index];
                let texture = resources.reference("Texture2D", &image.file);
                steps.push(format!("{}: {texture}", float(image.alpha)));
            }
            let plain = resources.reference("Texture2D", file);
            entries.push(format!("{plain}: {{{}}}", steps.join(", ")));
        }
        format!("faded_art = {{\n{}\n}}\n", entries.join(",\n"))
    }
}

fn candidates<'i>(inventory: &'i Inventory<'_>) -> Result<Vec<Candidate<'i>>, Error> {
    let shown_alphas = shown_alphas(inventory);
    let mut candidates = Vec::new();
    for (&key, image) in &inventory.images {
        let (Some(file), Some(view)) = (&image.file, image.view) else { continue };
        let symbol = inventory.artist.library.symbol_by_index(key.symbol);
        let Some(shown) = shown_alphas.get(&symbol) else { continue };
        let steps = shown.iter().map(|&alpha| round_to(alpha, ALPHA_STEP).max(ALPHA_STEP));
        let alphas: BTreeSet<u32> = steps.filter(|&alpha| alpha < OPAQUE).collect();
        if alphas.is_empty() {
            continue;
        }
        let stacked_fraction = inventory.artist.stacked_fraction(symbol, key.ratio, view)?;
        if stacked_fraction >= MIN_STACKED_FRACTION {
            candidates.push(Candidate { file, key, view, stacked_fraction, alphas });
        }
    }
    Ok(candidates)
}

/// Returns the alphas above 0 at which each symbol can be shown, combined with its ancestors'.
fn shown_alphas<'a>(inventory: &Inventory<'a>) -> HashMap<Symbol<'a>, BTreeSet<u32>> {
    let mut shown: HashMap<Symbol<'a>, BTreeSet<u32>> =
        inventory.roots.iter().map(|&root| (root, BTreeSet::from([OPAQUE]))).collect();
    for &parent in inventory.children_first.iter().rev() {
        let Some(outer_alphas) = shown.get(&parent).cloned() else { continue };
        let drawn = tracks(parent).filter(|track| track.clip_depth().is_none());
        let mut factors: HashMap<Symbol<'a>, BTreeSet<u32>> = HashMap::new();
        for key in drawn.flat_map(|track| track.keys()) {
            let factor = u32::try_from(key.color().multiply[ALPHA]).unwrap_or(0).min(OPAQUE);
            factors.entry(key.symbol()).or_default().insert(factor);
        }
        for (child, factors) in factors {
            let alphas = shown.entry(child).or_default();
            for factor in factors {
                let combined = outer_alphas
                    .iter()
                    .map(|outer| round_to(outer * factor / OPAQUE, ALPHA_PRECISION));
                alphas.extend(combined.filter(|&alpha| alpha > 0));
            }
        }
    }
    shown
}

fn round_to(value: u32, step: u32) -> u32 {
    (value + step / 2) / step * step
}
