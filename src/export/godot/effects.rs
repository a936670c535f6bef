//! Decides which effects Godot's shaders show, and which need a baked picture.

use std::collections::{HashMap, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};

use crate::draw::filter_spread;
use crate::export::inventory::Inventory;
use crate::export::symbols::tracks;
use crate::format::{BlendMode, Filter, Kind};
use crate::scene::{Key, Symbol, Track};

/// A colour matrix has a row for each channel, with a factor for each channel and then an offset.
const MATRIX_COLUMNS: usize = 5;
/// The last row of a colour matrix that leaves alpha unchanged.
const UNCHANGED_ALPHA: [f32; MATRIX_COLUMNS] = [0.0, 0.0, 0.0, 1.0, 0.0];
/// The picture of a blurred object needs this many pixels across the width of the blur.
const PIXELS_PER_BLUR: f64 = 8.0;
const MIN_BLUR_RESOLUTION: f64 = 0.25;
/// A line of at most this width in pixels is left to scale with its image.
const MAX_THIN_LINE_WIDTH: f64 = 1.0;

/// Why an object needs a baked picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Reason {
    Filters,
    NineSlice,
    OpaqueBackground,
    /// It has wide lines that keep their width when it is scaled.
    FixedLines,
    /// It is a layer, and the blend modes inside it must not reach what is behind it.
    InnerBlend,
    /// It is a clip with a blend mode. Blending its parts one by one is wrong where they overlap.
    GroupBlend,
}

impl Reason {
    pub fn description(self) -> &'static str {
        match self {
            Self::Filters => "filters",
            Self::NineSlice => "nine-slice scaling",
            Self::OpaqueBackground => "opaque backgrounds",
            Self::FixedLines => "lines that do not scale",
            Self::InnerBlend => "blend modes inside a layer",
            Self::GroupBlend => "blend modes on overlapping parts",
        }
    }
}

/// Red, green and blue as sums of the old red, green and blue, and an offset from 0 to 1.
pub(super) type RgbMatrix = [[f64; 4]; 3];

/// What the export needs to know about a list of filters.
#[derive(Clone, Copy, Default)]
pub(super) struct FilterSummary {
    /// It is the same for lists that are equal.
    pub hash: u64,
    /// Whether any of the filters changes anything.
    pub has_effect: bool,
    /// Whether the shader can do all that the filters do.
    pub suits_shader: bool,
    /// The first colour matrix that the shader can apply.
    pub matrix: Option<RgbMatrix>,
    /// How far the filters spread a pixel, in stage pixels.
    pub spread: f64,
    /// The fraction of the full resolution that the result needs.
    pub resolution: f64,
}

/// The effects of all keyframes in an export.
#[derive(Default)]
pub(super) struct Effects<'a> {
    /// The summaries by the index of their file and their offset in it.
    filters: HashMap<(u32, u32), FilterSummary>,
    /// The symbols with a blend mode inside them that reaches what is behind the symbol.
    blending: HashSet<Symbol<'a>>,
    /// The symbols with a blend mode inside them that reads the screen.
    screen_reading: HashSet<Symbol<'a>>,
    /// The symbols that have a scaling grid and are scaled somewhere.
    sliced: HashSet<Symbol<'a>>,
    /// The width of the widest line that does not scale, for each shape that has a wide one.
    fixed_lines: HashMap<u32, f64>,
}

/// Returns whether a mode is anything else than drawing over the background.
pub(super) fn blends(mode: BlendMode) -> bool {
    !matches!(mode, BlendMode::Normal | BlendMode::Layer)
}

/// Returns whether Godot lacks a mode, so that a shader must read the screen for it.
fn reads_screen(mode: BlendMode) -> bool {
    use BlendMode::{Darken, Difference, HardLight, Invert, Lighten, Overlay, Screen};
    matches!(mode, Screen | Lighten | Darken | Difference | Invert | Overlay | HardLight)
}

impl<'a> Effects<'a> {
    pub fn new(inventory: &Inventory<'a>) -> Self {
        let mut effects = Self::default();
        for &symbol in &inventory.children_first {
            if inventory.options.art.is_some() && matches!(symbol.kind(), Kind::Shape | Kind::Morph)
            {
                let width = inventory.artist.fixed_line_width(symbol, 0);
                if width > MAX_THIN_LINE_WIDTH {
                    effects.fixed_lines.insert(symbol.index, width);
                }
            }
            for key in tracks(symbol).flat_map(Track::keys) {
                effects.add_key(symbol, key);
            }
        }
        effects
    }

    fn add_key(&mut self, owner: Symbol<'a>, key: Key<'a>) {
        if key.has_filters() {
            let summarize = || FilterSummary::of(&key.filters());
            self.filters.entry(filter_location(key)).or_insert_with(summarize);
        }
        let child = key.symbol();
        if blends(key.blend_mode()) || (self.blending.contains(&child) && !self.is_isolated(key)) {
            self.blending.insert(owner);
        }
        if self.reads_screen(key) {
            self.screen_reading.insert(owner);
        }
        let [a, _, _, d] = key.matrix().to_player().factors();
        if child.scaling_grid().is_some() && (a != 1.0 || d != 1.0) {
            self.sliced.insert(child);
        }
    }

    /// Returns the summary of a keyframe's filters.
    pub fn filters(&self, key: Key<'_>) -> FilterSummary {
        let summary =
            if key.has_filters() { self.filters.get(&filter_location(key)) } else { None };
        summary.copied().unwrap_or(FilterSummary::NONE)
    }

    fn is_isolated(&self, key: Key<'_>) -> bool {
        key.blend_mode() != BlendMode::Normal || self.filters(key).has_effect
    }

    /// Returns whether a keyframe's object, or anything inside it, may read the screen.
    pub fn reads_screen(&self, key: Key<'a>) -> bool {
        reads_screen(key.blend_mode()) || self.screen_reading.contains(&key.symbol())
    }

    /// Returns whether a keyframe's shape follows the scaling grid of its parent.
    pub fn is_sliced(&self, key: Key<'a>) -> bool {
        matches!(key.symbol().kind(), Kind::Shape | Kind::Morph) && self.sliced.contains(&key.owner)
    }

    /// Returns the width of the widest line of a keyframe's shape that does not scale, or 0.
    pub fn fixed_line_width(&self, key: Key<'_>) -> f64 {
        self.fixed_lines.get(&key.symbol().index).copied().unwrap_or(0.0)
    }

    /// Returns why a keyframe may need a baked picture, or `None` if it never does.
    pub fn reason(&self, track: Track<'a>, key: Key<'a>) -> Option<Reason> {
        // A mask has no effects. The modes alpha and erase are baked with the layer around them.
        if track.clip_depth().is_some()
            || matches!(key.blend_mode(), BlendMode::Alpha | BlendMode::Erase)
        {
            None
        } else if !self.filters(key).suits_shader {
            Some(Reason::Filters)
        } else if self.is_sliced(key) {
            Some(Reason::NineSlice)
        } else if track.first_key().opaque_background().is_some() {
            Some(Reason::OpaqueBackground)
        } else if self.fixed_line_width(key) > 0.0 {
            Some(Reason::FixedLines)
        } else if self.is_isolated(key) && self.blending.contains(&key.symbol()) {
            Some(Reason::InnerBlend)
        } else if blends(key.blend_mode()) && key.symbol().kind().has_timeline() {
            Some(Reason::GroupBlend)
        } else {
            None
        }
    }
}

fn filter_location(key: Key<'_>) -> (u32, u32) {
    (key.owner.data.file, key.data.filters.start)
}

impl FilterSummary {
    const NONE: Self = Self {
        hash: 0,
        has_effect: false,
        suits_shader: true,
        matrix: None,
        spread: 0.0,
        resolution: 1.0,
    };

    fn of(filters: &[Filter]) -> Self {
        let mut summary = Self { spread: filter_spread(filters), ..Self::NONE };
        let mut hasher = DefaultHasher::new();
        for filter in filters {
            let is_blur = matches!(filter, Filter::Blur(_));
            if is_blur && filter_spread(std::slice::from_ref(filter)) == 0.0 {
                continue;
            }
            // Filters hold floats, so they cannot be hashed directly.
            format!("{filter:?}").hash(&mut hasher);
            summary.has_effect = true;
            match rgb_matrix(filter) {
                Some(matrix) if summary.matrix.is_none() => summary.matrix = Some(matrix),
                _ => summary.suits_shader = false,
            }
            summary.resolution = match filter {
                Filter::Blur(blur) => {
                    (PIXELS_PER_BLUR / blur.x.min(blur.y).max(1.0)).clamp(MIN_BLUR_RESOLUTION, 1.0)
                }
                Filter::ColorMatrix(_) => summary.resolution,
                _ => 1.0,
            };
        }
        summary.hash = hasher.finish();
        summary
    }
}

/// Returns a colour matrix that neither reads nor changes alpha. Such a matrix gives the same
/// result on each part of a clip as on the whole.
fn rgb_matrix(filter: &Filter) -> Option<RgbMatrix> {
    let Filter::ColorMatrix(filter) = filter else { return None };
    let (&[red, green, blue, alpha], _) = filter.matrix.as_chunks::<MATRIX_COLUMNS>() else {
        return None;
    };
    let ignores_alpha = [red, green, blue].iter().all(|&[_, _, _, by_alpha, _]| by_alpha == 0.0);
    let is_finite = filter.matrix.iter().all(|value| value.is_finite());
    let without_alpha = |row: [f32; MATRIX_COLUMNS]| {
        let [by_red, by_green, by_blue, _, offset] = row.map(f64::from);
        [by_red, by_green, by_blue, offset / 255.0]
    };
    (alpha == UNCHANGED_ALPHA && ignores_alpha && is_finite)
        .then(|| [red, green, blue].map(without_alpha))
}
