//! The pixels of an image, in the form that the painter samples.

use image::RgbaImage;

use crate::format::art::bitmap::unpremultiply;
use crate::format::art::paint::ALPHA;

/// The pixels of an image as RGBA bytes with premultiplied alpha, row by row from the top.
pub(in crate::draw) struct Pixels {
    pub size: [u32; 2],
    pub bytes: Vec<u8>,
    pub is_opaque: bool,
}

impl Pixels {
    /// Takes pixels as Flash stores them. A channel that is above its pixel's alpha is lowered to it.
    pub fn from_premultiplied(size: [u32; 2], mut bytes: Vec<u8>) -> Self {
        let is_opaque = is_opaque(&bytes);
        if !is_opaque {
            for pixel in bytes.as_chunks_mut::<4>().0 {
                let alpha = pixel[ALPHA];
                *pixel = pixel.map(|value| value.min(alpha));
            }
        }
        Self { size, bytes, is_opaque }
    }

    pub fn from_straight(image: RgbaImage) -> Self {
        let size = image.dimensions().into();
        let mut bytes = image.into_raw();
        let is_opaque = is_opaque(&bytes);
        if !is_opaque {
            for [color @ .., alpha] in bytes.as_chunks_mut::<4>().0 {
                *color =
                    color.map(|value| ((u16::from(value) * u16::from(*alpha) + 127) / 255) as u8);
            }
        }
        Self { size, bytes, is_opaque }
    }

    /// Returns a copy whose alpha is not premultiplied.
    pub fn to_straight(&self) -> RgbaImage {
        let [width, height] = self.size;
        let mut image = RgbaImage::new(width, height);
        for (straight, &pixel) in image.pixels_mut().zip(self.bytes.as_chunks::<4>().0) {
            straight.0 = unpremultiply(pixel);
        }
        image
    }
}

fn is_opaque(bytes: &[u8]) -> bool {
    let pixels = bytes.as_chunks::<4>().0.iter();
    let shared_bits = pixels.fold(u32::MAX, |bits, &pixel| bits & u32::from_le_bytes(pixel));
    shared_bits.to_le_bytes()[ALPHA] == u8::MAX
}
