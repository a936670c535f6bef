//! The art, images and fonts that have been read so far.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::art::Art;
use super::once_map::OnceMap;
use super::read::font::FontCache;
use super::read::image::{AtlasCache, Image, Unavailable};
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
    pub(super) atlases: AtlasCache,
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
            let is_unchanged = definition(library, symbol) == definition(edited, symbol);
            if is_unchanged {
                art_bytes += art.memory_size();
            }
            is_unchanged
        });
        Self {
            art,
            art_bytes: art_bytes.into(),
            images: Arc::clone(&self.images),
            atlases: AtlasCache::default(),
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

/// Returns the bytes of the tag that defines a symbol.
fn definition(library: &Library, symbol: u32) -> &[u8] {
    let symbol = library.symbol_by_index(symbol);
    symbol.movie().cursor(symbol.data.definition.body).rest()
}

#[cfg(all(test, feature = "document"))]
mod tests {
    use std::sync::Arc;

    use crate::{Document, Edit};

    #[test]
    fn an_edit_keeps_all_the_art_that_it_does_not_change() {
        let mut document = Document::open(&include_bytes!("../../examples/hud.swf")[..]).unwrap();
        let all_art = |document: &Document| -> Vec<_> {
            let artist = document.artist();
            let leaves =
                document.library().symbols().filter(|symbol| !symbol.kind().has_timeline());
            leaves.map(|symbol| (symbol.id(), artist.symbol_art(symbol, 0))).collect()
        };
        let before = all_art(&document);
        let edit = Edit::new().with_move(3000.0, 0.0);
        document.edit("hud/health", &edit).unwrap();
        document.edit("25:fill1", &edit).unwrap();
        for ((id, old), (_, new)) in before.iter().zip(all_art(&document)) {
            assert_eq!(Arc::ptr_eq(old, &new), *id != Some(25), "{id:?}");
        }
    }
}
