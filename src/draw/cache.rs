//! The art, images and fonts that have been read so far.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::art::Art;
use super::once_map::OnceMap;
use super::read::font::FontCache;
use super::read::image::{Image, LoaderCache, Unavailable};
use super::read::pixels::PixelCache;
use crate::scene::Library;

/// Once the cached art takes this many bytes, further art is rebuilt for each use. Without a limit,
/// one morph shape could fill the memory with its 65,536 ratios.
const MAX_ART_BYTES: usize = 256 << 20;

/// Everything that an artist has read from one library. It borrows nothing, so it can be stored
/// next to that library.
#[derive(Default)]
pub(crate) struct ArtCache {
    /// The art of each symbol, by symbol index and morph ratio, or `None` if the cache was full.
    art: OnceMap<(u32, u16), Option<Arc<Art>>>,
    art_bytes: AtomicUsize,
    /// The image of each bitmap, by symbol index.
    pub(super) images: Arc<OnceMap<u32, Result<Arc<Image>, Unavailable>>>,
    pub(super) pixels: Arc<PixelCache>,
    pub(super) image_loaders: LoaderCache,
    pub(super) fonts: Arc<FontCache>,
}

impl ArtCache {
    /// Returns the cache for `edited`, which edits have made from the library of this cache.
    ///
    /// It has the art of every symbol whose definition is unchanged. Edits neither add symbols nor
    /// change images, so the two caches share those. Fonts and atlases are found by their place in
    /// the file, which may have moved, so they are read again when they are needed.
    #[cfg_attr(not(feature = "document"), allow(dead_code))]
    pub fn after_edit(&self, library: &Library, edited: &Library) -> Self {
        if library.symbols.len() != edited.symbols.len() {
            return Self::default();
        }
        let mut art_bytes = 0;
        let art = self.art.filtered(|&(symbol, _), art| {
            let Some(art) = art else { return false };
            let is_unchanged = has_same_definition(library, edited, symbol);
            if is_unchanged {
                art_bytes += art.memory_size();
            }
            is_unchanged
        });
        Self {
            art,
            art_bytes: art_bytes.into(),
            images: Arc::clone(&self.images),
            pixels: Arc::clone(&self.pixels),
            image_loaders: LoaderCache::default(),
            fonts: Arc::default(),
        }
    }

    /// Returns the art of a symbol at a morph ratio, and calls `build` if it is not cached.
    pub(super) fn art(&self, symbol: u32, ratio: u16, build: impl Fn() -> Art) -> Arc<Art> {
        let cached = self.art.get((symbol, ratio), || {
            if self.art_bytes.load(Ordering::Relaxed) >= MAX_ART_BYTES {
                return None;
            }
            let art = build();
            self.art_bytes.fetch_add(art.memory_size(), Ordering::Relaxed);
            Some(Arc::new(art))
        });
        cached.unwrap_or_else(|| Arc::new(build()))
    }
}

/// Returns whether two versions of a library define a symbol with the same bytes.
fn has_same_definition(library: &Library, edited: &Library, symbol: u32) -> bool {
    let old = library.symbol_by_index(symbol);
    let new = edited.symbol_by_index(symbol);
    old.movie().has_same_bytes(old.data.definition.body, new.movie(), new.data.definition.body)
}
