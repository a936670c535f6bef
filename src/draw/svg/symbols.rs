//! Defines the art of each leaf symbol, in every variant that the picture uses.

use std::sync::Arc;

use kurbo::Affine;

use super::layers::scales_uniformly;
use super::store::Key;
use super::symbol_table::{Entry, PathReference, Variant};
use super::writer::SvgWriter;
use super::xml::{Color, FILL, PathData, RectAttributes, Transform, append};
use crate::draw::Error;
use crate::draw::art::{Art, GlyphRun, PlacedGlyph, hash_path};
use crate::draw::tree::Leaf;
use crate::format::Kind;

/// Shared glyphs are defined at this font size, because coordinates have only three decimals.
const GLYPH_SIZE: f64 = 1024.0;
/// This mask rounds the bits of an `f32` down to a precision of about 1%.
const COARSE_FLOAT_MASK: u32 = 0xffff_0000;

impl SvgWriter<'_> {
    /// Returns the index of a leaf's entry in the symbol table, and adds the entry if it is new.
    pub(super) fn entry_index(&mut self, leaf: &Leaf) -> usize {
        if let Some(index) = self.symbols.find(&leaf.shape) {
            return index;
        }
        let mut id = String::from(self.id_prefix);
        if let Some(source) = leaf.shape.source {
            append!(id, "{}{}", source.kind, source.id.unwrap_or(0));
            if source.kind == Kind::Morph {
                append!(id, "at{}", source.ratio);
            }
        }
        self.symbols.add(Arc::clone(&leaf.shape.art), id)
    }

    /// Writes the `<use>` that draws an object's own art.
    pub(super) fn write_instance(&mut self, leaf: &Leaf) -> Result<(), Error> {
        let index = self.entry_index(leaf);
        let variant = Variant { color: leaf.color, factors: stroke_factors(leaf) };
        if self.is_live() {
            return self.write_live_instance(index, variant, leaf);
        }
        let id = self.symbols.variant_id(index, variant, leaf);
        append!(self.body, r##"<use xlink:href="#{id}"/>"##);
        Ok(())
    }

    /// Writes the paths of a leaf that shares them with no other, such as a border.
    pub(super) fn write_paths(&mut self, leaf: &Leaf) {
        for layer in &leaf.shape.art.layers {
            if leaf.layer_path(layer).is_none() {
                continue;
            }
            let outline = if self.is_live() && leaf.shape.source.is_some() {
                self.live_outline(layer)
            } else {
                format!(r#"path d="{}""#, PathData(&layer.path))
            };
            let markup = self.layer_markup(leaf, layer, &outline);
            self.body += markup.trim_end();
        }
    }

    /// Returns a reference to a glyph's shared path, and defines the path on first use.
    pub(super) fn glyph_reference(&mut self, placed: &PlacedGlyph) -> PathReference {
        let matrix = placed.matrix.pre_scale(1.0 / GLYPH_SIZE);
        let address = Arc::as_ptr(&placed.glyph);
        if let Some(id) = self.symbols.glyph_ids.get(&address) {
            return PathReference { id: id.clone(), matrix };
        }
        let write = |writer: &mut Self, id: &str| {
            let path = Affine::scale(GLYPH_SIZE) * &placed.glyph.path;
            append!(writer.definitions, "<path id=\"{id}\" d=\"{}\"/>\n", PathData(&path));
        };
        let id = if self.is_live() {
            self.define_stored(Key::of(("glyph", hash_path(&placed.glyph.path))), write)
        } else {
            let id = format!("{}glyph{}", self.id_prefix, self.symbols.glyph_ids.len() + 1);
            write(self, &id);
            id
        };
        self.symbols.glyph_ids.insert(address, id.clone());
        PathReference { id, matrix }
    }

    /// Writes the definition of every variant that is used.
    pub(super) fn define_symbols(&mut self) -> Result<(), Error> {
        let entries = std::mem::take(&mut self.symbols.entries);
        for entry in entries.iter().filter(|entry| !entry.variants.is_empty()) {
            self.define_symbol(entry)?;
        }
        Ok(())
    }

    fn define_symbol(&mut self, entry: &Entry) -> Result<(), Error> {
        let art = &entry.art;
        let outlines = self.outlines(entry);
        for (leaf, id) in &entry.variants {
            let clip = self.clip_attribute(leaf);
            let content = self.variant_markup(leaf, art, &outlines)?;
            append!(self.definitions, "<g id=\"{id}\"{clip}>\n{content}</g>\n");
        }
        self.check_size(0)
    }

    /// Returns the attribute that clips art to its box. It is empty if the art needs no clipping.
    pub(super) fn clip_attribute(&mut self, leaf: &Leaf) -> String {
        let Some(rect) = leaf.clip_rect() else { return String::new() };
        let id = self.define("clipPath", "", &format!("<rect{}/>", RectAttributes(rect)));
        format!(r#" clip-path="url(#{id})""#)
    }

    /// Returns the elements that draw a leaf. `art` is that of its entry, and `outlines` has the
    /// start of each layer's element.
    pub(super) fn variant_markup(
        &mut self,
        leaf: &Leaf,
        art: &Art,
        outlines: &[String],
    ) -> Result<String, Error> {
        let mut content = String::new();
        for (layer, outline) in art.layers.iter().zip(outlines) {
            if !layer.path.is_empty() {
                content += &self.layer_markup(leaf, layer, outline);
                self.check_size(content.len())?;
            }
        }
        for run in &art.text {
            content += &self.glyph_run_markup(leaf, run);
            self.check_size(content.len())?;
        }
        Ok(content)
    }

    /// Returns the start of an element for each layer: its name and the attribute that gives its
    /// shape. If there are several variants, the paths are defined once and referenced.
    fn outlines(&mut self, entry: &Entry) -> Vec<String> {
        let mut outlines = Vec::new();
        for (index, layer) in entry.art.layers.iter().enumerate() {
            let path = format!(r#"path d="{}""#, PathData(&layer.path));
            if entry.variants.len() > 1 {
                let id = format!("{}.{}", entry.id, index + 1);
                append!(self.definitions, "<{path} id=\"{id}\"/>\n");
                outlines.push(format!(r##"use xlink:href="#{id}""##));
            } else {
                outlines.push(path);
            }
        }
        outlines
    }

    fn glyph_run_markup(&mut self, leaf: &Leaf, run: &GlyphRun) -> String {
        let mut markup = format!("<g{}>", Color(FILL, leaf.text_color(run)));
        for placed in &run.glyphs {
            let PathReference { id, matrix } = self.glyph_reference(placed);
            append!(markup, r##"<use xlink:href="#{id}"{}/>"##, Transform("transform", matrix));
        }
        markup + "</g>\n"
    }
}

/// Returns the value of [`Variant::factors`] for a leaf.
fn stroke_factors(leaf: &Leaf) -> Option<[u32; 4]> {
    let world = leaf.transform();
    let strokes = || leaf.shape.art.layers.iter().filter_map(|layer| layer.style.stroke());
    if strokes().all(|stroke| leaf.stroke(stroke).scales) {
        return None;
    }
    if scales_uniformly(world) && strokes().all(|stroke| stroke.scales_x == stroke.scales_y) {
        // Rounding the scale lets instances of nearly the same size share a variant.
        let scale = (world.determinant().abs().sqrt() as f32).to_bits() & COARSE_FLOAT_MASK;
        Some([scale, 0, 0, scale])
    } else {
        let [a, b, c, d, ..] = world.as_coeffs();
        Some([a, b, c, d].map(|factor| (factor as f32).to_bits()))
    }
}
