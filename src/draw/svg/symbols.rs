//! Defines the art of each leaf symbol, in every variant that the picture uses.

use std::sync::Arc;

use kurbo::{Affine, Rect};

use super::layers::{fixed_stroke_width, scales_uniformly};
use super::store::Key;
use super::symbol_table::{Entry, PathReference, Variant};
use super::writer::SvgWriter;
use super::xml::{Color, FILL, PathData, RectAttributes, Transform, append};
use crate::draw::Error;
use crate::draw::art::{Art, GlyphRun, PlacedGlyph, hash_path, world_matrix};
use crate::format::{ColorTransform, Kind};
use crate::scene::Object;

/// Shared glyphs are defined at this font size, because coordinates have only three decimals.
const GLYPH_SIZE: f64 = 1024.0;
/// This mask rounds the bits of an `f32` down to a precision of about 1%.
const COARSE_FLOAT_MASK: u32 = 0xffff_0000;

impl SvgWriter<'_> {
    /// Returns the index of a leaf's entry in the symbol table, and adds the entry if it is new.
    pub(super) fn entry_index(&mut self, leaf: Object<'_>) -> usize {
        let art = self.artist.object_art(leaf, &mut self.nine_slice);
        if let Some(index) = self.symbols.find(&art) {
            return index;
        }
        let mut id = format!("{}{}{}", self.id_prefix, leaf.kind(), leaf.id().unwrap_or(0));
        if leaf.kind() == Kind::Morph {
            append!(id, "at{}", leaf.ratio());
        }
        self.working_bytes += art.memory_size();
        self.symbols.add(art, id)
    }

    /// Writes the `<use>` that draws a leaf, if it has any art. `index` is that of the leaf's entry.
    pub(super) fn write_instance(
        &mut self,
        index: usize,
        leaf: Object<'_>,
        color: ColorTransform,
    ) -> Result<(), Error> {
        let entry = &self.symbols.entries[index];
        if entry.variants.is_empty() {
            self.omissions.extend(entry.art.omissions.iter().cloned());
        }
        if entry.art.is_empty() {
            return Ok(());
        }
        let variant =
            Variant { color, factors: stroke_factors(&entry.art, leaf, self.viewport.zoom) };
        if self.is_live() {
            return self.write_live_instance(index, variant);
        }
        let id = self.symbols.variant_id(index, variant);
        append!(self.body, r##"<use xlink:href="#{id}"/>"##);
        Ok(())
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
        let clip = self.clip_attribute(art);
        for (variant, id) in &entry.variants {
            let content = self.variant_markup(art, &outlines, *variant)?;
            append!(self.definitions, "<g id=\"{id}\"{clip}>\n{content}</g>\n");
        }
        self.check_size(0)
    }

    /// Returns the attribute that clips art to its box. It is empty if the art needs no clipping.
    pub(super) fn clip_attribute(&mut self, art: &Art) -> String {
        let Some(rect) = art.bounding_box.filter(|&rect| overflows(art, rect)) else {
            return String::new();
        };
        let id = self.define("clipPath", "", &format!("<rect{}/>", RectAttributes(rect)));
        format!(r#" clip-path="url(#{id})""#)
    }

    /// Returns the elements that draw one variant. `outlines` has the start of each layer's element.
    pub(super) fn variant_markup(
        &mut self,
        art: &Art,
        outlines: &[String],
        variant: Variant,
    ) -> Result<String, Error> {
        let mut content = String::new();
        for (layer, outline) in art.layers.iter().zip(outlines) {
            if !layer.path.is_empty() {
                content += &self.layer_markup(layer, outline, variant);
                self.check_size(content.len())?;
            }
        }
        for run in &art.text {
            content += &self.glyph_run_markup(run, variant.color);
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

    fn glyph_run_markup(&mut self, run: &GlyphRun, color: ColorTransform) -> String {
        let mut markup = format!("<g{}>", Color(FILL, color.apply(run.color)));
        for placed in &run.glyphs {
            let PathReference { id, matrix } = self.glyph_reference(placed);
            append!(markup, r##"<use xlink:href="#{id}"{}/>"##, Transform("transform", matrix));
        }
        markup + "</g>\n"
    }
}

/// Returns the value of [`Variant::factors`] for a leaf.
fn stroke_factors(art: &Art, leaf: Object<'_>, zoom: f64) -> Option<[u32; 4]> {
    let world = world_matrix(leaf);
    let strokes = || art.layers.iter().filter_map(|layer| layer.style.stroke());
    if strokes().all(|stroke| fixed_stroke_width(stroke, world, zoom).is_none()) {
        return None;
    }
    if scales_uniformly(world) && strokes().all(|stroke| stroke.scales_x == stroke.scales_y) {
        // Rounding the scale lets instances of nearly the same size share a variant.
        let scale = (world.determinant().abs().sqrt() as f32).to_bits() & COARSE_FLOAT_MASK;
        Some([scale, 0, 0, scale])
    } else {
        Some(leaf.world().factors().map(f32::to_bits))
    }
}

/// Returns whether any of the art may lie outside a rectangle.
fn overflows(art: &Art, rect: Rect) -> bool {
    let layers = art.layers.iter().filter(|layer| !layer.path.is_empty());
    let layer_boxes = layers.map(|layer| layer.control_box);
    let glyph_boxes =
        art.glyphs().map(|placed| placed.matrix.transform_rect_bbox(placed.glyph.control_box));
    layer_boxes.chain(glyph_boxes).any(|part| !rect.contains_rect(part))
}
