//! Plans the faded images of shapes whose fills lie on top of each other.
//!
//! Flash fades each fill by itself, so stacked fills add up and show through each other. Godot
//! fades the finished image, which is dimmer. Such a shape gets an image for each step of alpha at
//! which the movie shows it, and its script picks the nearest.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::bake::name_list;
use super::nodes::Node;
use super::text::{Resources, vector};
use crate::draw::{Artist, Fade, LeafView, Omission};
use crate::export::inventory::Inventory;
use crate::export::names::file_stem;
use crate::export::symbols::{ImageKey, tracks};
use crate::export::{Contents, Error};
use crate::format::art::paint::ALPHA;
use crate::geom::Vec2;
use crate::scene::Symbol;

/// Factors are rounded to multiples of this while they are combined, which bounds the work.
const FACTOR_PRECISION: i32 = 4;
/// The factors and offsets of the images are multiples of this, which is an eighth of their range.
const STEP: i32 = 32;
/// A shape is tested with the first of these, and with the second if it is shown with an offset.
const SAMPLE_FACTOR: Fade = Fade { multiply: 128, add: 0 };
const SAMPLE_OFFSET: Fade = Fade { multiply: 256, add: -96 };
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
    fade: Fade,
}

/// An image that looks wrong when it is faded as a whole.
struct Candidate<'i> {
    file: &'i str,
    key: ImageKey,
    view: LeafView,
    stacked_fraction: f64,
    steps: BTreeSet<Fade>,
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
        for Candidate { file, key, view, steps, .. } in candidates {
            let symbol = inventory.artist.library.symbol_by_index(key.symbol);
            let pixels = view.area.area() * steps.len() as f64;
            let fits = pixels <= free_pixels && fades.images.len() + steps.len() <= MAX_IMAGES;
            if !inventory.options.bake || !fits {
                left_out.insert(symbol.to_string());
                continue;
            }
            free_pixels -= pixels;
            baked.insert(symbol.to_string());
            for fade in steps {
                let index = fades.images.len();
                fades.by_file.entry(file.into()).or_default().push(index);
                let file = format!("baked/{}-faded-{}.png", file_stem(symbol), index + 1);
                fades.images.push(FadedImage { file, key, view, fade });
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
        let FadedImage { key, view, fade, .. } = self.images[index];
        let symbol = artist.library.symbol_by_index(key.symbol);
        let tree = artist.faded_leaf_tree(symbol, key.ratio, view, fade)?;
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
                let terms = vector(Vec2::new(image.fade.factor(), image.fade.offset()));
                steps.push(format!("{terms}: {texture}"));
            }
            let plain = resources.reference("Texture2D", file);
            entries.push(format!("{plain}: {{{}}}", steps.join(", ")));
        }
        format!("faded_art = {{\n{}\n}}\n", entries.join(",\n"))
    }
}

fn candidates<'i>(inventory: &'i Inventory<'_>) -> Result<Vec<Candidate<'i>>, Error> {
    let artist = inventory.artist;
    let shown_fades = shown_fades(inventory);
    let mut candidates = Vec::new();
    for (&key, image) in &inventory.images {
        let (Some(file), Some(view)) = (&image.file, image.view) else { continue };
        let symbol = artist.library.symbol_by_index(key.symbol);
        let Some(shown) = shown_fades.get(&symbol) else { continue };
        let mut steps: BTreeSet<Fade> = shown.iter().map(|&fade| nearest_step(fade)).collect();
        steps.retain(|&step| step != Fade::NONE && is_visible(step));
        if steps.is_empty() || artist.has_only_missing_images(symbol, key.ratio) {
            continue;
        }
        let mut stacked_fraction =
            artist.stacked_fraction(symbol, key.ratio, view, SAMPLE_FACTOR)?;
        if stacked_fraction < MIN_STACKED_FRACTION {
            steps.retain(|step| step.add != 0);
            if !steps.is_empty() {
                stacked_fraction =
                    artist.stacked_fraction(symbol, key.ratio, view, SAMPLE_OFFSET)?;
            }
        }
        if stacked_fraction >= MIN_STACKED_FRACTION {
            candidates.push(Candidate { file, key, view, stacked_fraction, steps });
        }
    }
    Ok(candidates)
}

/// Returns the fades with which each symbol can be seen, combined with those of its ancestors.
fn shown_fades<'a>(inventory: &Inventory<'a>) -> HashMap<Symbol<'a>, BTreeSet<Fade>> {
    let mut shown: HashMap<Symbol<'a>, BTreeSet<Fade>> =
        inventory.roots.iter().map(|&root| (root, BTreeSet::from([Fade::NONE]))).collect();
    for &parent in inventory.children_first.iter().rev() {
        let Some(outer_fades) = shown.get(&parent).cloned() else { continue };
        let drawn = tracks(parent).filter(|track| track.clip_depth().is_none());
        let mut own_fades: HashMap<Symbol<'a>, BTreeSet<Fade>> = HashMap::new();
        for key in drawn.flat_map(|track| track.keys()) {
            let fade = Fade { multiply: key.color().multiply[ALPHA], add: key.color().add[ALPHA] };
            own_fades.entry(key.symbol()).or_default().insert(combine(Fade::NONE, fade));
        }
        for (child, inner_fades) in own_fades {
            let fades = shown.entry(child).or_default();
            for inner in inner_fades {
                let combined = outer_fades.iter().map(|&outer| combine(outer, inner));
                fades.extend(combined.filter(|&fade| is_visible(fade)));
            }
        }
    }
    shown
}

fn is_visible(fade: Fade) -> bool {
    fade.multiply + fade.add > 0
}

/// Returns roughly the fade that applies `inner` and then `outer`.
fn combine(outer: Fade, inner: Fade) -> Fade {
    let unit = i32::from(Fade::NONE.multiply);
    let scaled = |term: i16| i32::from(term) * i32::from(outer.multiply) / unit;
    Fade {
        multiply: round_to(scaled(inner.multiply).clamp(0, unit), FACTOR_PRECISION),
        add: round_to((scaled(inner.add) + i32::from(outer.add)).clamp(-unit, unit), STEP),
    }
}

/// The factor of a step is never 0, because the script divides by it.
fn nearest_step(fade: Fade) -> Fade {
    Fade { multiply: round_to(i32::from(fade.multiply).max(STEP), STEP), ..fade }
}

fn round_to(value: i32, step: i32) -> i16 {
    ((value + step / 2).div_euclid(step) * step) as i16
}
