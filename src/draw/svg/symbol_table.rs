//! The symbols that a picture uses.
//!
//! Flash applies a colour transform to each fill separately, and keeps thin lines a pixel wide. So
//! one symbol may need several *variants* in the SVG, which share its outlines.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;
use std::sync::Arc;

use kurbo::Affine;

use crate::draw::art::{Art, Glyph, Layer, PlacedGlyph};
use crate::draw::tree::Leaf;
use crate::draw::tree::shape::Shape;
use crate::format::ColorTransform;
use crate::format::art::paint::{Paint, Style};

/// The maximum number of glyph segments in one picture that are copied into merged paths.
///
/// A run of glyphs looks best as one path, because glyphs that overlap are then painted only once.
/// Past this limit, each glyph is defined once and drawn with `<use>`, which bounds the size.
const MAX_MERGED_SEGMENTS: usize = 1 << 20;

/// The texts of one picture by the address of their source, so that the next picture need not merge
/// their glyphs again.
#[derive(Default)]
pub(super) struct MergedTexts(HashMap<usize, MergedText>);

struct MergedText {
    /// Holding the source keeps its address from being reused.
    _source: Arc<Art>,
    merged: Arc<Art>,
}

#[derive(Default)]
pub(super) struct SymbolTable {
    pub entries: Vec<Entry>,
    /// The id of each variant, by the index of its entry.
    pub variant_ids: HashMap<(usize, Variant), String>,
    /// The id of each glyph that has been defined, by its address. The entries keep it alive.
    pub glyph_ids: HashMap<*const Glyph, String>,
    /// The index of each entry, by the address of its source.
    index_by_source: HashMap<*const Art, usize>,
    ids: HashSet<String>,
    merged_segments: usize,
    pub earlier_texts: MergedTexts,
}

pub(super) struct Entry {
    /// The art as the artist returned it. Holding it keeps its address from being reused.
    source: Arc<Art>,
    /// The art to write, in which the text may have been merged into layers.
    pub art: Arc<Art>,
    pub id: String,
    /// A leaf that shows each variant that is used, with the variant's id.
    pub variants: Vec<(Leaf, String)>,
    /// The paths that cover the symbol's fills, once a mask has needed them.
    pub silhouette: Option<Rc<[PathReference]>>,
}

/// A use of a `<path>` in the definitions.
pub(super) struct PathReference {
    pub id: String,
    pub matrix: Affine,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Variant {
    pub color: ColorTransform,
    /// The bits of the world matrix's `a`, `b`, `c` and `d`, if a stroke's width depends on them.
    pub factors: Option<[u32; 4]>,
}

impl Variant {
    /// Returns a leaf that looks like this variant of another.
    pub fn apply(self, leaf: &Leaf) -> Leaf {
        let mut leaf = Leaf { color: self.color, ..leaf.clone() };
        if let Some(factors) = self.factors {
            let [a, b, c, d] = factors.map(|bits| f64::from(f32::from_bits(bits)));
            leaf.transform = Affine::new([a, b, c, d, 0.0, 0.0]);
        }
        leaf
    }
}

impl SymbolTable {
    /// Returns the index of the entry for a shape's art, if there is one.
    pub fn find(&self, shape: &Shape) -> Option<usize> {
        self.index_by_source.get(&Arc::as_ptr(&shape.art)).copied()
    }

    /// Adds an entry and returns its index. If `id` is taken, a number is appended to it.
    pub fn add(&mut self, source: Arc<Art>, mut id: String) -> usize {
        let index = self.entries.len();
        if !self.ids.insert(id.clone()) {
            id = format!("{id}_{index}");
        }
        let segments: usize =
            source.glyphs().map(|placed| placed.glyph.path.elements().len()).sum();
        let can_merge = self.merged_segments + segments <= MAX_MERGED_SEGMENTS;
        let art = if can_merge && !source.text.is_empty() {
            self.merged_segments += segments;
            match self.earlier_texts.0.remove(&Arc::as_ptr(&source).addr()) {
                Some(earlier) => earlier.merged,
                None => Arc::new(with_merged_text(&source)),
            }
        } else {
            Arc::clone(&source)
        };
        self.index_by_source.insert(Arc::as_ptr(&source), index);
        self.entries.push(Entry { source, art, id, variants: Vec::new(), silhouette: None });
        index
    }

    /// Returns the id of an entry's variant, and adds the variant if it is new.
    pub fn variant_id(&mut self, index: usize, variant: Variant, leaf: &Leaf) -> String {
        let entry = &mut self.entries[index];
        let id = self.variant_ids.entry((index, variant)).or_insert_with(|| {
            let id = match entry.variants.len() {
                0 => entry.id.clone(),
                count => format!("{}-{}", entry.id, count + 1),
            };
            entry.variants.push((variant.apply(leaf), id.clone()));
            id
        });
        id.clone()
    }

    /// Returns the texts that were merged for this picture.
    pub fn into_merged_texts(self) -> MergedTexts {
        let mut texts = HashMap::new();
        for Entry { source, art, .. } in self.entries {
            if !Arc::ptr_eq(&source, &art) {
                texts.insert(
                    Arc::as_ptr(&source).addr(),
                    MergedText { _source: source, merged: art },
                );
            }
        }
        MergedTexts(texts)
    }
}

/// Returns a copy of the art in which each run of glyphs has become one layer.
fn with_merged_text(art: &Art) -> Art {
    let mut merged = art.clone();
    for run in std::mem::take(&mut merged.text) {
        let path = run.glyphs.iter().flat_map(PlacedGlyph::elements).collect();
        merged.layers.push(Layer::new(path, Paint::Solid(run.color), Style::NonZero));
    }
    merged
}
