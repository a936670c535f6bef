//! The one palette that all frames of a GIF share, so that no colour flickers.

use std::cmp::Reverse;
use std::collections::HashMap;

use color_quant::NeuQuant;

type Rgb = [u8; 3];

/// The palette index of a transparent pixel.
pub(super) const TRANSPARENT: u8 = 0;
/// The number of palette entries besides the transparent one.
const MAX_COLORS: usize = 255;
/// A pixel with less alpha than this is transparent, and any other is opaque.
const MIN_OPAQUE_ALPHA: u8 = 128;
/// Colours that differ only in this many low bits are counted together, which bounds the memory.
const IGNORED_BITS: u32 = 2;
/// At most this many colours of flat areas go into the palette exactly.
const MAX_EXACT_COLORS: usize = 128;
/// A flat area's colour is kept exactly if it has at least one in this many of the pixels that
/// more common colours leave.
const EXACT_COLOR_RARITY: u64 = 400;
/// The quantiser learns from about this many pixels.
const TRAINING_PIXELS: f64 = 100_000.0;
/// The nearest palette entries of two to the power of this many colours are remembered.
const CACHE_BITS: u32 = 16;

/// How often each colour occurs in some frames of an [`Animation`](super::Animation).
#[derive(Clone, Debug, Default)]
pub struct ColorCounts {
    bins: HashMap<Rgb, Bin>,
}

/// The pixels of some nearly equal colours.
#[derive(Clone, Copy, Debug, Default)]
struct Bin {
    count: u64,
    /// The longest run of one colour among them, which tells a flat area from its soft edges.
    longest_run: u64,
    /// The colour of that run.
    color: Rgb,
}

impl ColorCounts {
    /// Adds the counts of other frames.
    pub fn merge(&mut self, other: Self) {
        for bin in other.bins.into_values() {
            self.add(bin);
        }
    }

    pub(super) fn add_pixels(&mut self, pixels: &[[u8; 4]]) {
        for run in pixels.chunk_by(|left, right| left == right) {
            let [red, green, blue, alpha] = run[0];
            if alpha >= MIN_OPAQUE_ALPHA {
                let count = run.len() as u64;
                self.add(Bin { count, longest_run: count, color: [red, green, blue] });
            }
        }
    }

    fn add(&mut self, added: Bin) {
        let bin = self.bins.entry(added.color.map(|channel| channel >> IGNORED_BITS)).or_default();
        bin.count += added.count;
        if (added.longest_run, added.color) > (bin.longest_run, bin.color) {
            bin.longest_run = added.longest_run;
            bin.color = added.color;
        }
    }
}

/// The opaque colours of a GIF. The first has index 1.
#[derive(Debug)]
pub(super) struct Palette {
    colors: Vec<Rgb>,
}

impl Palette {
    /// Keeps the most common colours exactly, and lets a quantiser choose the others.
    pub fn new(counts: &ColorCounts) -> Self {
        let mut bins: Vec<Bin> = counts.bins.values().copied().collect();
        bins.sort_by_key(|bin| (Reverse(bin.count), bin.color));
        if bins.len() <= MAX_COLORS {
            return Self { colors: bins.iter().map(|bin| bin.color).collect() };
        }
        let mut colors = Vec::new();
        let mut pixels_left: u64 = bins.iter().map(|bin| bin.count).sum();
        for bin in bins.iter().take(MAX_EXACT_COLORS) {
            if bin.count < pixels_left / EXACT_COLOR_RARITY {
                break;
            }
            colors.push(bin.color);
            pixels_left -= bin.count;
        }
        colors.extend(quantize(&bins[colors.len()..], MAX_COLORS - colors.len()));
        Self { colors }
    }

    /// Returns the red, green and blue of each entry, starting with the transparent one.
    pub fn to_bytes(&self) -> Vec<u8> {
        [&Rgb::default(), self.colors.as_flattened()].concat()
    }

    fn nearest(&self, color: Rgb) -> u8 {
        /// The eye is most sensitive to green, and least to blue.
        const WEIGHTS: [u32; 3] = [3, 4, 2];
        let distance = |entry: &Rgb| -> u32 {
            let difference = |channel: usize| u32::from(entry[channel].abs_diff(color[channel]));
            (0..WEIGHTS.len()).map(|channel| WEIGHTS[channel] * difference(channel).pow(2)).sum()
        };
        let nearest = self.colors.iter().enumerate().min_by_key(|(_, entry)| distance(entry));
        nearest.map_or(TRANSPARENT, |(index, _)| index as u8 + 1)
    }
}

/// Chooses `count` colours for the pixels of some bins.
fn quantize(bins: &[Bin], count: usize) -> Vec<Rgb> {
    /// The quantiser looks at every pixel that it is given.
    const SAMPLE_FACTOR: i32 = 1;
    // The square root keeps a small detail from being outweighed by a large gradient.
    let weight = |bin: &Bin| (bin.count as f64).sqrt();
    let pixels_per_weight = TRAINING_PIXELS / bins.iter().map(weight).sum::<f64>();
    let mut pixels = Vec::new();
    for bin in bins {
        let [red, green, blue] = bin.color;
        let copies = (weight(bin) * pixels_per_weight).ceil() as usize;
        pixels.extend(std::iter::repeat_n([red, green, blue, u8::MAX], copies));
    }
    let entries = NeuQuant::new(SAMPLE_FACTOR, count, pixels.as_flattened()).color_map_rgb();
    entries.as_chunks().0.to_vec()
}

/// Turns pixels into palette indices. Equal pixels always get the same index.
pub(super) struct Indexer<'a> {
    palette: &'a Palette,
    /// Opaque pixels and their indices, each at the hash of its pixel.
    cache: Vec<([u8; 4], u8)>,
}

impl<'a> Indexer<'a> {
    pub fn new(palette: &'a Palette) -> Self {
        Self { palette, cache: vec![([0; 4], TRANSPARENT); 1 << CACHE_BITS] }
    }

    #[inline]
    pub fn index_of(&mut self, pixel: [u8; 4]) -> u8 {
        /// The multiplier of Fibonacci hashing.
        const MULTIPLIER: u32 = 0x9e37_79b9;
        let [red, green, blue, alpha] = pixel;
        if alpha < MIN_OPAQUE_ALPHA {
            return TRANSPARENT;
        }
        let hash = u32::from_le_bytes(pixel).wrapping_mul(MULTIPLIER) >> (u32::BITS - CACHE_BITS);
        let entry = &mut self.cache[hash as usize];
        if entry.0 != pixel {
            *entry = (pixel, self.palette.nearest([red, green, blue]));
        }
        entry.1
    }
}
