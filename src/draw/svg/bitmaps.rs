//! Bitmap fills.

use base64::prelude::{BASE64_STANDARD, Engine};
use image::RgbaImage;
use kurbo::{Affine, Rect, Shape};

use super::filters::{SRGB, UNIT_MULTIPLIER, color_transform_primitive};
use super::store::{Key, rect_bits};
use super::writer::SvgWriter;
use super::xml::{Number, RectAttributes, Transform, append};
use crate::draw::art::{Layer, inverse};
use crate::draw::read::image::Image;
use crate::draw::tree::Bitmap;
use crate::format::ColorTransform;
use crate::format::art::paint::{ALPHA, Style, WHITE};

/// A bitmap that does not repeat is padded by extending its edges, up to this many pixels or twice
/// its own area.
const MAX_PADDED_PIXELS: f64 = (4 << 20) as f64;
/// Areas that differ by less than this many square pixels count as equal.
const AREA_TOLERANCE: f64 = 1e-3;

/// How a layer with a bitmap fill is drawn.
pub(super) enum BitmapMarkup {
    /// The layer is painted with the pattern that has this id.
    Pattern(String),
    /// This markup replaces the layer's element.
    Element(String),
}

impl SvgWriter<'_> {
    pub(super) fn bitmap_markup(
        &mut self,
        layer: &Layer,
        Bitmap { fill, source, color }: Bitmap<'_>,
        outline: &str,
    ) -> BitmapMarkup {
        let Some(to_bitmap) = inverse(fill.matrix) else {
            return BitmapMarkup::Element(String::new());
        };
        let is_stroke = layer.style.stroke().is_some();
        let image_rect = source.declared;
        let needed = (to_bitmap * layer.covered_area()).bounding_box();
        let exceeds_image = !image_rect.inflate(0.5, 0.5).contains_rect(needed);
        let padded = image_rect.union(needed).expand();
        let can_pad = padded.area() <= MAX_PADDED_PIXELS.max(2.0 * image_rect.area());
        let tile = if exceeds_image && !fill.repeat && can_pad { padded } else { image_rect };
        let id = self.define_image(fill.symbol, &source.image, image_rect, tile);
        let style = self.image_attributes(fill.smooth, color);

        if is_stroke || (fill.repeat && exceeds_image) {
            let transform = Transform("patternTransform", fill.matrix);
            let attributes =
                format!(r#" patternUnits="userSpaceOnUse"{}{transform}"#, RectAttributes(tile));
            let shift = Transform("transform", Affine::translate(-tile.origin().to_vec2()));
            let content = format!(r##"<use xlink:href="#{id}"{shift}{style}/>"##);
            return BitmapMarkup::Pattern(self.define("pattern", &attributes, &content));
        }
        let element =
            format!("<use xlink:href=\"#{id}\"{}{style}/>", Transform("transform", fill.matrix));
        let matches_image = |area: f64| (area - image_rect.area()).abs() < AREA_TOLERANCE;
        let is_whole_image = !exceeds_image
            && matches_image(needed.area())
            && matches_image((to_bitmap * &layer.path).area().abs());
        if is_whole_image {
            BitmapMarkup::Element(element + "\n")
        } else {
            BitmapMarkup::Element(self.clip_to_layer(layer, outline, &element))
        }
    }

    /// Returns the attributes for an image's smoothing, tint and opacity.
    fn image_attributes(&mut self, smooth: bool, color: ColorTransform) -> String {
        let mut attributes = String::new();
        if !smooth {
            attributes += r#" style="image-rendering:pixelated""#;
        }
        let mut tint = color;
        tint.multiply[ALPHA] = UNIT_MULTIPLIER;
        tint.add[ALPHA] = 0;
        if tint != ColorTransform::IDENTITY {
            let id = self.define("filter", SRGB, &color_transform_primitive(tint));
            append!(attributes, r#" filter="url(#{id})""#);
        }
        let opacity = f64::from(color.apply(WHITE)[ALPHA]) / 255.0;
        if opacity < 1.0 {
            append!(attributes, r#" opacity="{}""#, Number(opacity));
        }
        attributes
    }

    fn clip_to_layer(&mut self, layer: &Layer, outline: &str, content: &str) -> String {
        let rule = if layer.style == Style::EvenOdd { r#" clip-rule="evenodd""# } else { "" };
        let id = self.define("clipPath", "", &format!("<{outline}{rule}/>"));
        format!("<g clip-path=\"url(#{id})\">{content}</g>\n")
    }

    /// Defines an image that covers `area`, and returns its id. If `area` is larger than
    /// `image_rect`, the image is padded.
    fn define_image(&mut self, symbol: u32, image: &Image, image_rect: Rect, area: Rect) -> String {
        let key = (symbol, rect_bits(area));
        if let Some(id) = self.image_ids.get(&key) {
            return id.clone();
        }
        let write = |writer: &mut Self, id: &str| writer.write_image(id, image, image_rect, area);
        let id = if self.is_live() {
            // No edit changes a bitmap, so its symbol identifies its pixels.
            self.define_stored(Key::of(("image", key)), write)
        } else {
            let id = self.new_id("image");
            write(self, &id);
            id
        };
        self.image_ids.insert(key, id.clone());
        id
    }

    fn write_image(&mut self, id: &str, image: &Image, image_rect: Rect, area: Rect) {
        let mut padded = None;
        if area != image_rect
            && let Ok(pixels) = image.decode()
        {
            let pixels = extend_edges(&pixels, image_rect, area);
            self.working_bytes += pixels.as_raw().len();
            padded = Some(Image::encode(&pixels));
        }
        let image = padded.as_ref().unwrap_or(image);
        append!(
            self.definitions,
            r#"<image id="{id}"{} preserveAspectRatio="none" xlink:href="data:{};base64,"#,
            RectAttributes(area),
            image.format.to_mime_type()
        );
        BASE64_STANDARD.encode_string(&image.file, &mut self.definitions);
        self.definitions += "\"/>\n";
    }
}

/// Returns an image that covers `area`, in which the pixels outside `image_rect` repeat the nearest
/// edge.
fn extend_edges(pixels: &RgbaImage, image_rect: Rect, area: Rect) -> RgbaImage {
    let nearest_pixel = |position: f64, length: f64, count: u32| {
        (((position + 0.5) / length * f64::from(count)) as u32).min(count - 1)
    };
    RgbaImage::from_fn(area.width() as u32, area.height() as u32, |x, y| {
        let source_x = nearest_pixel(area.x0 + f64::from(x), image_rect.x1, pixels.width());
        let source_y = nearest_pixel(area.y0 + f64::from(y), image_rect.y1, pixels.height());
        pixels[(source_x, source_y)]
    })
}
