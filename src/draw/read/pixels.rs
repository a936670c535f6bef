//! The decoded pixels of images, which the painter samples.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::image::Image;
use crate::draw::once_map::OnceMap;

/// Once the decoded images take this many bytes, further images are decoded for each use.
const MAX_BYTES: usize = 512 << 20;

/// The pixels of an image as RGBA bytes with premultiplied alpha, row by row from the top.
pub(in crate::draw) struct Pixels {
    pub size: [u32; 2],
    pub bytes: Vec<u8>,
    pub is_opaque: bool,
}

#[derive(Clone)]
enum Entry {
    Decoded(Arc<Pixels>),
    Damaged,
    /// The cache was full.
    NotKept,
}

/// The pixels of each bitmap, by symbol index.
#[derive(Default)]
pub(in crate::draw) struct PixelCache {
    entries: OnceMap<u32, Entry>,
    bytes: AtomicUsize,
}

impl PixelCache {
    /// Returns the pixels of a bitmap symbol's image, or `None` if it is damaged. It calls
    /// `on_uncached` if the image has to be decoded again for each use.
    pub fn get(
        &self,
        symbol: u32,
        image: &Image,
        on_uncached: impl FnOnce(),
    ) -> Option<Arc<Pixels>> {
        let entry = self.entries.get(symbol, || {
            if self.bytes.load(Ordering::Relaxed) >= MAX_BYTES {
                return Entry::NotKept;
            }
            let Some(pixels) = decode(image) else { return Entry::Damaged };
            self.bytes.fetch_add(pixels.bytes.len(), Ordering::Relaxed);
            Entry::Decoded(pixels)
        });
        match entry {
            Entry::Decoded(pixels) => Some(pixels),
            Entry::Damaged => None,
            Entry::NotKept => {
                on_uncached();
                decode(image)
            }
        }
    }
}

fn decode(image: &Image) -> Option<Arc<Pixels>> {
    let decoded = image.decode().ok().filter(|decoded| !decoded.is_empty())?;
    let size = decoded.dimensions().into();
    let mut bytes = decoded.into_raw();
    let mut is_opaque = true;
    for [color @ .., alpha] in bytes.as_chunks_mut::<4>().0 {
        if *alpha < u8::MAX {
            is_opaque = false;
            *color = color.map(|value| ((u16::from(value) * u16::from(*alpha) + 127) / 255) as u8);
        }
    }
    Some(Arc::new(Pixels { size, bytes, is_opaque }))
}
