//! Keeps the decoded pixels of images for the painter.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::image::Image;
use super::premultiplied::Pixels;
use crate::draw::once_map::OnceMap;

/// Once the decoded images take this many bytes, further images are decoded for each use.
const MAX_BYTES: usize = 512 << 20;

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
            let Some(pixels) = image.to_pixels() else { return Entry::Damaged };
            self.bytes.fetch_add(pixels.bytes.len(), Ordering::Relaxed);
            Entry::Decoded(pixels)
        });
        match entry {
            Entry::Decoded(pixels) => Some(pixels),
            Entry::Damaged => None,
            Entry::NotKept => {
                on_uncached();
                image.to_pixels()
            }
        }
    }
}
