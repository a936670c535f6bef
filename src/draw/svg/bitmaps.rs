//! Bitmap fills, and the placeholder for an image that is not at hand.

use std::collections::HashMap;
use std::ops::ControlFlow;

use base64::prelude::{BASE64_STANDARD, Engine};
use image::RgbaImage;
use kurbo::{Affine, Rect, Shape};

use super::SvgWriter;
use super::effects::color_matrix;
use super::xml::{Area, Color, Escaped, FILL, PathData, STROKE, Short, Transform, put};
use crate::draw::art::{Layer, Paint, Style, inverse, rect_of};
use crate::draw::read::image::{Image, Unavailable};
use crate::format::ColorTransform;

const PLACEHOLDER: [u8; 4] = [0x8a, 0x6f, 0xb0, 0xa0];
/// A clamped bitmap's edges are drawn out until it has this many pixels.
const MAX_PADDED: f64 = (4 << 20) as f64;

/// The id of each image, by its symbol and the bits of the box that it has been padded to.
pub(super) type Images = HashMap<(u32, [u64; 4]), String>;

impl SvgWriter<'_> {
    /// The attributes that paint a layer with its bitmap, or else the whole of its markup.
    pub(super) fn bitmap(
        &mut self,
        layer: &Layer,
        outline: &str,
        property: &str,
        color: ColorTransform,
    ) -> ControlFlow<String, String> {
        let Paint::Bitmap { symbol, matrix, smooth, repeat } = layer.paint else {
            return ControlFlow::Break(String::new());
        };
        let Some(back) = inverse(matrix) else { return ControlFlow::Break(String::new()) };
        let (symbol, is_stroke) =
            (self.artist.library.symbol_by_index(symbol), matches!(layer.style, Style::Stroke(_)));
        let image = match self.artist.image(symbol) {
            Ok(image) => image,
            Err(missing) => {
                self.omissions.insert(format!(
                    "{}, which {} (a placeholder stands in)",
                    missing.label, missing.cause
                ));
                return if is_stroke {
                    ControlFlow::Continue(Color(STROKE, color.apply(PLACEHOLDER)).to_string())
                } else {
                    ControlFlow::Break(self.placeholder(layer, outline, &missing, color))
                };
            }
        };
        // An external file may have been resized; the size in the movie counts.
        let own = rect_of(symbol.own_bounds(0))
            .filter(|own| own.area() > 0.0)
            .unwrap_or(Rect::new(0.0, 0.0, image.size[0].into(), image.size[1].into()));
        let needed = (back * layer.area()).bounding_box();
        let goes_beyond = !own.inflate(0.5, 0.5).contains_rect(needed);
        let padded = Some(own.union(needed).expand()).filter(|padded| {
            goes_beyond && !repeat && padded.area() <= MAX_PADDED.max(2.0 * own.area())
        });
        let id = self.image(symbol.index, &image, own, padded.unwrap_or(own));

        let mut looks =
            String::from(if smooth { "" } else { r#" style="image-rendering:pixelated""# });
        let alpha = f64::from(color.apply([255; 4])[3]) / 255.0;
        if color.multiply[..3] != [256; 3] || color.add[..3] != [0; 3] {
            let mut tint = color;
            (tint.multiply[3], tint.add[3]) = (256, 0);
            put!(
                looks,
                r#" filter="url(#{})""#,
                self.define(
                    "filter",
                    r#" color-interpolation-filters="sRGB""#,
                    &color_matrix(tint)
                )
            );
        }
        if alpha < 1.0 {
            put!(looks, r#" opacity="{}""#, Short(alpha));
        }
        if is_stroke || repeat && goes_beyond {
            let tile = padded.unwrap_or(own);
            let attributes = format!(
                r#" patternUnits="userSpaceOnUse"{}{}"#,
                Area(tile),
                Transform("patternTransform", matrix)
            );
            let content = format!(
                r##"<use href="#{id}"{}{looks}/>"##,
                Transform("transform", Affine::translate(-tile.origin().to_vec2()))
            );
            return ControlFlow::Continue(format!(
                r#" {property}="url(#{})""#,
                self.define("pattern", &attributes, &content)
            ));
        }
        let placed = format!("<use href=\"#{id}\"{}{looks}/>", Transform("transform", matrix));
        let is_whole_image = ((back * &layer.path).area().abs() - own.area()).abs() < 1e-3
            && (needed.area() - own.area()).abs() < 1e-3
            && !goes_beyond;
        ControlFlow::Break(if is_whole_image {
            placed + "\n"
        } else {
            self.clipped(layer, outline, &placed)
        })
    }

    fn clipped(&mut self, layer: &Layer, outline: &str, content: &str) -> String {
        let rule = if layer.style == Style::EvenOdd { r#" clip-rule="evenodd""# } else { "" };
        format!(
            "<g clip-path=\"url(#{})\">{content}</g>\n",
            self.define("clipPath", "", &format!("<{outline}{rule}/>"))
        )
    }

    /// Defines an image that covers `area`: its `own` box, or more, into which its edges are drawn out.
    fn image(&mut self, symbol: u32, image: &Image, own: Rect, area: Rect) -> String {
        let key = (symbol, [area.x0, area.y0, area.x1, area.y1].map(f64::to_bits));
        if let Some(id) = self.images.get(&key) {
            return id.clone();
        }
        let padded = (area != own).then(|| image.pixels().ok()).flatten().map(|pixels| {
            let nearest = |at: f64, length: f64, count: u32| {
                (((at + 0.5) / length * f64::from(count)) as u32).min(count - 1)
            };
            let pixel = |x, y| {
                pixels[(
                    nearest(area.x0 + f64::from(x), own.x1, pixels.width()),
                    nearest(area.y0 + f64::from(y), own.y1, pixels.height()),
                )]
            };
            Image::encode(&RgbaImage::from_fn(area.width() as u32, area.height() as u32, pixel))
        });
        let (id, image) = (self.new_id("image"), padded.as_ref().unwrap_or(image));
        put!(
            self.definitions,
            r#"<image id="{id}"{} preserveAspectRatio="none" href="data:{};base64,"#,
            Area(area),
            image.format.to_mime_type()
        );
        BASE64_STANDARD.encode_string(&image.file, &mut self.definitions);
        self.definitions += "\"/>\n";
        self.images.insert(key, id.clone());
        id
    }

    fn placeholder(
        &mut self,
        layer: &Layer,
        outline: &str,
        missing: &Unavailable,
        color: ColorTransform,
    ) -> String {
        let (area, (text, width)) =
            (layer.path.bounding_box(), self.artist.fonts.line(&missing.label, 1.0));
        let size = (0.9 * area.width() / width).min(area.height() / 2.0).min(14.0);
        let text = Affine::new([
            size,
            0.0,
            0.0,
            size,
            area.center().x - width * size / 2.0,
            area.center().y + size / 3.0,
        ]) * text;
        let [ground, ink] = [PLACEHOLDER, [255; 4]].map(|rgba| Color(FILL, color.apply(rgba)));
        let content = format!(
            "<title>{}</title><rect{}{ground}/><path{ink} d=\"{}\"/>",
            Escaped(&missing.label),
            Area(area),
            PathData(&text)
        );
        self.clipped(layer, outline, &content)
    }
}
