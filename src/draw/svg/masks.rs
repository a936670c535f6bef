//! Masks, which become clip paths. Only the shape of a mask's fills matters, not their colour.

use std::rc::Rc;
use std::sync::Arc;

use kurbo::{Affine, BezPath};

use super::store::Key;
use super::symbol_table::PathReference;
use super::writer::SvgWriter;
use super::xml::{PathData, Transform, append};
use crate::draw::Error;
use crate::draw::art::{Layer, hash_path, inverse};
use crate::draw::tree::{Leaf, Node, NodeKind};
use crate::format::art::paint::Style;

/// A clip path that hides everything. Some renderers treat an empty one as no clip at all.
const CLIP_EVERYTHING: &str = r#"<path d="M-9e6 -9e6h1v1z"/>"#;

impl SvgWriter<'_> {
    /// Defines the clip path of a mask, and returns its id. The path is in the coordinates of the
    /// mask's parent, whose world matrix is `space`.
    pub(super) fn define_mask(&mut self, mask: Node<'_>, space: Affine) -> Result<String, Error> {
        let to_parent = inverse(space).unwrap_or_default();
        let mut content = String::new();
        for node in mask.descendants() {
            let NodeKind::Leaf(leaf) = node.kind() else { continue };
            let matrix = match mask.group() {
                Some(group) if node.data().parent == mask.index => group.transform(),
                _ => to_parent * leaf.transform(),
            };
            for path in self.silhouette(leaf).iter() {
                let transform = Transform("transform", matrix * path.matrix);
                append!(content, r##"<use xlink:href="#{}"{transform}/>"##, path.id);
            }
            self.check_size(content.len())?;
        }
        Ok(self.define("clipPath", "", if content.is_empty() { CLIP_EVERYTHING } else { &content }))
    }

    /// Draws the shape of a mask in solid white.
    pub(super) fn write_silhouette(&mut self, mask: Node<'_>) -> Result<(), Error> {
        for leaf in mask.leaves() {
            for path in self.silhouette(leaf).iter() {
                let transform = Transform("transform", leaf.transform() * path.matrix);
                append!(self.body, "<use xlink:href=\"#{}\"{transform} fill=\"#fff\"/>\n", path.id);
            }
            self.check_size(0)?;
        }
        Ok(())
    }

    /// Returns the paths that cover everything a leaf fills, and defines them on first use.
    fn silhouette(&mut self, leaf: &Leaf) -> Rc<[PathReference]> {
        let index = self.entry_index(leaf);
        let entry = &self.symbols.entries[index];
        if let Some(paths) = &entry.silhouette {
            return Rc::clone(paths);
        }
        let art = Arc::clone(&entry.art);
        let mut id = format!("{}-mask", entry.id);

        let mask_box = leaf.mask_box();
        let mut fills = Vec::new();
        if mask_box.is_none() {
            fills.extend(art.layers.iter().filter(|layer| leaf.layer_path(layer).is_some()));
        }
        let path = || -> BezPath {
            let outlines = mask_box.into_iter().chain(fills.iter().map(|layer| &layer.path));
            outlines.flat_map(BezPath::iter).collect()
        };
        // Several fills are united by the non-zero rule. All their outlines run in the same
        // direction, so an edge between two of them cancels out.
        let is_even_odd = matches!(fills[..], [layer] if layer.style == Style::EvenOdd);
        let rule = if is_even_odd { r#" clip-rule="evenodd" fill-rule="evenodd""# } else { "" };
        let mut paths = Vec::new();
        if mask_box.is_some() || !fills.is_empty() {
            let write = |writer: &mut Self, id: &str| {
                append!(
                    writer.definitions,
                    "<path id=\"{id}\"{rule} d=\"{}\"/>\n",
                    PathData(&path())
                );
            };
            if self.is_live() {
                let hashes: Vec<u64> = fills.iter().copied().map(Layer::path_hash).collect();
                let key = Key::of(("mask", rule, mask_box.map(hash_path), hashes));
                id = self.define_stored(key, write);
            } else {
                write(self, &id);
            }
            paths.push(PathReference { id, matrix: Affine::IDENTITY });
        }
        if mask_box.is_none() {
            paths.extend(art.glyphs().map(|placed| self.glyph_reference(placed)));
        }
        self.working_bytes += size_of_val(paths.as_slice());
        Rc::clone(self.symbols.entries[index].silhouette.insert(paths.into()))
    }
}
