//! Lines that are one pixel of the picture wide: the borders of text fields, and the outlines that
//! replace missing images. Their markup is in the root's coordinates, except in a live picture.

use std::rc::Rc;
use std::sync::Arc;

use kurbo::{Affine, BezPath, Rect, Shape};

use super::live::NON_SCALING;
use super::writer::SvgWriter;
use super::xml::{Color, FILL, PathData, RectAttributes, STROKE, Transform, append};
use crate::draw::art::{inverse, world_matrix};
use crate::format::ColorTransform;
use crate::format::art::paint::{ALPHA, BLACK, Paint, Rgba, WHITE};
use crate::scene::Object;

/// A translucent grey, which shows on both dark and light backgrounds.
const MISSING_IMAGE_COLOR: Rgba = [0x88, 0x88, 0x88, 0x80];
/// An edge that is this close to the boundary of a pixel counts as lying on it.
const SNAP_TOLERANCE: f64 = 0.01;

impl SvgWriter<'_> {
    /// Writes markup that is in the root's coordinates into a group whose world matrix is `world`.
    pub(super) fn write_in_root_coordinates(&mut self, markup: &str, world: Affine) {
        if !markup.is_empty()
            && let Some(to_local) = inverse(world)
        {
            append!(self.body, "<g{}>{markup}</g>", Transform("transform", to_local));
        }
    }

    /// Writes the border of a text field, whose box is `border`.
    pub(super) fn write_border(&mut self, border: Rect, world: Affine, color: ColorTransform) {
        if self.is_live() {
            let stroke = Color(STROKE, color.apply(BLACK));
            append!(
                self.body,
                r#"<rect{} fill="none"{stroke}{NON_SCALING}/>"#,
                RectAttributes(border)
            );
        } else {
            let markup = self.border_markup(border, world, color);
            self.write_in_root_coordinates(&markup, world);
        }
    }

    fn border_markup(&self, border: Rect, world: Affine, color: ColorTransform) -> String {
        let color = color.apply(BLACK);
        let [a, b, c, d, ..] = world.as_coeffs();
        let is_upright = (b == 0.0 && c == 0.0) || (a == 0.0 && d == 0.0);
        if !is_upright {
            return self.hairline(&(world * border.to_path(0.0)), color);
        }
        // Flash Player puts the border on whole pixels, wherever the field is.
        let origin = self.viewport.view.origin().to_vec2();
        let to_root = Affine::translate(origin).pre_scale(1.0 / self.viewport.zoom);
        let in_pixels = (to_root.inverse() * world).transform_rect_bbox(border);
        let outer = in_pixels.inset(-SNAP_TOLERANCE).expand();
        let mut ring = outer.to_path(0.0);
        if outer.width().min(outer.height()) > 2.0 {
            ring.extend(outer.inset(-1.0).to_path(0.0));
        }
        let ring = to_root * ring;
        format!(r#"<path d="{}" fill-rule="evenodd"{}/>"#, PathData(&ring), Color(FILL, color))
    }

    /// Returns the markup for the outlines of a leaf's missing images. It is empty if there are none.
    pub(super) fn missing_image_markup(&mut self, entry: usize, leaf: Object<'_>) -> String {
        let mut markup = String::new();
        for &layer in self.missing_image_layers(entry).iter() {
            // The outline fades with its object, but takes none of its colours.
            let opacity = u16::from(leaf.world_color().apply(WHITE)[ALPHA]);
            let mut color = MISSING_IMAGE_COLOR;
            color[ALPHA] = (u16::from(color[ALPHA]) * opacity / u16::from(u8::MAX)) as u8;
            let art = Arc::clone(&self.symbols.entries[entry].art);
            let layer = &art.layers[layer];
            markup += &if self.is_live() {
                self.live_hairline(layer, color)
            } else {
                self.hairline(&(world_matrix(leaf) * &layer.path), color)
            };
        }
        markup
    }

    /// Returns the indices of the layers of a symbol that are painted with a missing image.
    pub(super) fn missing_image_layers(&mut self, entry: usize) -> Rc<[usize]> {
        let artist = self.artist;
        let entry = &mut self.symbols.entries[entry];
        let layers = entry.missing_image_layers.get_or_insert_with(|| {
            let mut layers = Vec::new();
            for (index, layer) in entry.art.layers.iter().enumerate() {
                if let Paint::Bitmap(fill) = &layer.paint
                    && !layer.path.is_empty()
                    && artist.image(artist.library.symbol_by_index(fill.symbol)).is_err()
                {
                    layers.push(index);
                }
            }
            layers.into()
        });
        Rc::clone(layers)
    }

    fn hairline(&self, path: &BezPath, color: Rgba) -> String {
        format!(
            r#"<path d="{}" fill="none"{} stroke-width="{}" pointer-events="none"/>"#,
            PathData(path),
            Color(STROKE, color),
            (1.0 / self.viewport.zoom) as f32
        )
    }
}
