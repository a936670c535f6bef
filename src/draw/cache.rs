//! The art, images and fonts that have been read so far.

use std::sync::Arc;

use image::RgbaImage;

use super::art::Art;
use super::once_map::OnceMap;
use super::read::font::FontCache;
use super::read::image::{Image, Unavailable};

/// Everything that an artist has read from one library. It borrows nothing, so it can be stored
/// next to that library.
#[derive(Default)]
pub(crate) struct ArtCache {
    /// The art of each symbol, by symbol index and morph ratio.
    pub(super) art: OnceMap<(u32, u16), Arc<Art>>,
    /// The image of each bitmap, by symbol index.
    pub(super) images: OnceMap<u32, Result<Arc<Image>, Unavailable>>,
    /// The pixels of each texture atlas, by file index and tag offset.
    pub(super) atlases: OnceMap<(u32, u32), Result<Arc<RgbaImage>, Unavailable>>,
    pub(super) fonts: Arc<FontCache>,
}
