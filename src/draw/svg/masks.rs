//! Masks, which become clip paths. Only the shape of a mask's fills matters, not their colour.

use std::rc::Rc;
use std::sync::Arc;

use kurbo::{Affine, BezPath, Shape};

use super::store::{Key, rect_bits};
use super::symbol_table::PathReference;
use super::writer::SvgWriter;
use super::xml::{PathData, Transform, append};
use crate::draw::Error;
use crate::draw::art::{Layer, inverse, local_matrix, world_matrix};
use crate::draw::outline::leaves;
use crate::format::art::paint::Style;
use crate::scene::Object;

/// A clip path that hides everything. Some renderers treat an empty one as no clip at all.
const CLIP_EVERYTHING: &str = r#"<path d="M-9e6 -9e6h1v1z"/>"#;

impl SvgWriter<'_> {
    /// Defines the clip path of a mask in its parent's coordinates, and returns its id.
    pub(super) fn define_mask(&mut self, mask: Object<'_>) -> Result<String, Error> {
        let parent_world = mask.parent().map(world_matrix);
        let to_parent = parent_world.and_then(inverse).unwrap_or_default();
        let mut content = String::new();
        for leaf in leaves(mask) {
            let matrix =
                if leaf == mask { local_matrix(leaf) } else { to_parent * world_matrix(leaf) };
            for path in self.silhouette(leaf).iter() {
                let transform = Transform("transform", matrix * path.matrix);
                append!(content, r##"<use xlink:href="#{}"{transform}/>"##, path.id);
            }
            self.check_size(content.len())?;
        }
        Ok(self.define("clipPath", "", if content.is_empty() { CLIP_EVERYTHING } else { &content }))
    }

    /// Draws everything that a leaf fills in solid white.
    #[cfg(feature = "export")]
    pub fn draw_silhouette(&mut self, leaf: Object<'_>) -> Result<(), Error> {
        for path in self.silhouette(leaf).iter() {
            let transform = Transform("transform", path.matrix);
            append!(self.body, "<use xlink:href=\"#{}\"{transform} fill=\"#fff\"/>\n", path.id);
        }
        self.check_size(0)
    }

    /// Returns the paths that cover everything a leaf fills, and defines them on first use.
    fn silhouette(&mut self, leaf: Object<'_>) -> Rc<[PathReference]> {
        let index = self.entry_index(leaf);
        let entry = &self.symbols.entries[index];
        if let Some(paths) = &entry.silhouette {
            return Rc::clone(paths);
        }
        let art = Arc::clone(&entry.art);
        let mut id = format!("{}-mask", entry.id);

        let path = || -> BezPath {
            match art.bounding_box {
                Some(rect) => rect.to_path(0.0),
                None => art.fills().flat_map(|layer| layer.path.iter()).collect(),
            }
        };
        // Several fills are united by the non-zero rule. All their outlines run in the same
        // direction, so an edge between two of them cancels out.
        let is_even_odd =
            art.fill_count() == 1 && art.fills().any(|layer| layer.style == Style::EvenOdd);
        let rule = if is_even_odd { r#" clip-rule="evenodd" fill-rule="evenodd""# } else { "" };
        let mut paths = Vec::new();
        if art.bounding_box.is_some() || art.fills().any(|layer| !layer.path.is_empty()) {
            let write = |writer: &mut Self, id: &str| {
                append!(
                    writer.definitions,
                    "<path id=\"{id}\"{rule} d=\"{}\"/>\n",
                    PathData(&path())
                );
            };
            if self.is_live() {
                let fills: Vec<u64> = art.fills().map(Layer::path_hash).collect();
                let bounding_box = art.bounding_box.map(rect_bits);
                id = self.define_stored(Key::of(("mask", rule, bounding_box, fills)), write);
            } else {
                write(self, &id);
            }
            paths.push(PathReference { id, matrix: Affine::IDENTITY });
        }
        if art.bounding_box.is_none() {
            paths.extend(art.glyphs().map(|placed| self.glyph_reference(placed)));
        }
        self.working_bytes += size_of_val(paths.as_slice());
        Rc::clone(self.symbols.entries[index].silhouette.insert(paths.into()))
    }
}
