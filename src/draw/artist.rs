//! The artist, which reads and caches the art of a library's symbols.

use std::fmt;
use std::sync::Arc;

use kurbo::Affine;

use super::art::{Art, Layer, to_rect};
use super::cache::ArtCache;
use super::omission::Omission;
use super::read::font::Fonts;
use super::read::font_file::FontFile;
use super::read::image::{Image, ImageLoader, Unavailable};
use super::read::pixels::PixelCache;
use super::read::{edit_text, shape, text, words};
use super::slice::NineSlice;
use crate::format::Kind;
use crate::format::art::paint::{BitmapFill, Paint, Style};
use crate::scene::{Library, Object, Symbol};

type LoadFile<'a> = Box<dyn Fn(&str) -> Option<Vec<u8>> + Send + Sync + 'a>;

/// Renders and hit-tests the scenes of one library.
///
/// An artist caches the shapes, images and fonts that it reads, so reuse it from frame to frame. It
/// can be shared between threads.
#[doc(alias = "renderer")]
pub struct Artist<'a> {
    pub(crate) library: &'a Library,
    pub(super) fonts: Fonts<'a>,
    load_image: LoadFile<'a>,
    cache: Arc<ArtCache>,
}

impl<'a> Artist<'a> {
    /// Creates an artist with no external images, and with Noto Sans as its only fallback font.
    pub fn new(library: &'a Library) -> Self {
        let cache = Arc::<ArtCache>::default();
        let fonts = Fonts::new(library, Arc::clone(&cache.fonts));
        Self { library, fonts, load_image: Box::new(|_| None), cache }
    }

    /// Makes the artist use a cache that outlives it.
    ///
    /// Every artist that shares a cache must have the same symbols, external images and fallback
    /// fonts. Start a new cache when one of those changes.
    #[must_use]
    pub(crate) fn with_cache(mut self, cache: Arc<ArtCache>) -> Self {
        self.fonts.cache = Arc::clone(&cache.fonts);
        self.cache = cache;
        self
    }

    /// Sets the function that loads Scaleform's external images (DDS, TGA, PNG or JPEG).
    ///
    /// `load` gets the image's name and returns the bytes of its file. The name comes from the
    /// movie, so it must not be trusted as a path.
    #[must_use]
    #[doc(alias = "textures")]
    pub fn with_images(self, load: impl Fn(&str) -> Option<Vec<u8>> + Send + Sync + 'a) -> Self {
        Self { load_image: Box::new(load), ..self }
    }

    /// Adds a TrueType or OpenType font for text whose own font is missing.
    ///
    /// Characters that this font lacks come from the built-in Noto Sans. Returns `None` if the bytes
    /// are not a font.
    pub fn with_fallback_font(mut self, font: &'a [u8]) -> Option<Self> {
        self.fonts.add_fallback(font)?;
        Some(self)
    }

    /// Adds a font, or a movie's fonts, for text whose own font is missing.
    ///
    /// A text gets the font that has its font's export name or family name. If there is none, each
    /// character comes from the first font that has it, in the order in which they were added, and
    /// then from the fallback fonts.
    #[must_use]
    pub fn with_font(mut self, font: FontFile) -> Self {
        self.fonts.provided.push(font);
        self
    }

    /// Sets the function that is asked for a font when no other font has a character, for example
    /// to search the fonts of the operating system. It is called once for each such character.
    #[must_use]
    #[doc(alias = "system fonts")]
    pub fn with_font_finder(
        mut self,
        find: impl Fn(char) -> Option<FontFile> + Send + Sync + 'a,
    ) -> Self {
        self.fonts.find_font = Box::new(find);
        self
    }

    /// Returns the words of a static text, or the initial text of a text field, without formatting.
    ///
    /// Lines are separated by `\n`. A glyph whose font does not say which character it is becomes
    /// U+FFFD. Other kinds of symbol have no text.
    pub fn text(&self, symbol: Symbol<'_>) -> Option<String> {
        words::of(symbol, &self.fonts)
    }

    /// Returns whether a leaf has anything to paint. An empty text field has not, and nor has a
    /// shape whose colours are all transparent. Art that cannot be drawn counts as something.
    #[cfg(feature = "document")]
    pub(crate) fn has_paint(&self, leaf: Object<'_>) -> bool {
        let art = self.symbol_art(leaf.symbol(), leaf.ratio());
        let color = leaf.world_color();
        let shows = |layer: &Layer| match layer.paint {
            Paint::Solid(rgba) => matches!(color.apply(rgba), [.., 1..=u8::MAX]),
            _ => true,
        };
        let is_omitted = |omission: &Omission| omission.kind != super::OmissionKind::MissingFont;
        art.layers.iter().any(shows)
            || art.glyphs().next().is_some()
            || art.omissions.iter().any(is_omitted)
    }

    /// Returns the art of a leaf symbol in its own coordinates.
    pub(super) fn symbol_art(&self, symbol: Symbol<'_>, ratio: u16) -> Arc<Art> {
        let ratio = if symbol.kind() == Kind::Morph { ratio } else { 0 };
        self.cache.art(symbol.index, ratio, || self.build_art(symbol, ratio))
    }

    /// Returns the art of a leaf object, after any nine-slice scaling by its parent.
    pub(super) fn object_art(&self, leaf: Object<'_>, nine_slice: &mut NineSlice) -> Arc<Art> {
        let art = self.symbol_art(leaf.symbol(), leaf.ratio());
        nine_slice.apply(leaf, &art).map_or(art, Arc::new)
    }

    /// Returns the image of a bitmap symbol.
    pub(super) fn image(&self, symbol: Symbol<'_>) -> Result<Arc<Image>, Unavailable> {
        let cache = &self.cache.image_loaders;
        let loader = ImageLoader { symbol, load_file: &self.load_image, cache };
        self.cache.images.get(symbol.index, || loader.load().map(Arc::new))
    }

    /// Returns the cache of decoded images.
    pub(super) fn pixel_cache(&self) -> Arc<PixelCache> {
        Arc::clone(&self.cache.pixels)
    }

    /// Returns the omission for a symbol of [`Kind::Import`], or `None` if it is a font that was found.
    pub(crate) fn import_omission(&self, symbol: Symbol<'_>) -> Option<Omission> {
        let file = symbol.data.file as usize;
        let is_font = symbol.id().is_some_and(|id| self.fonts.has(file, id));
        (!is_font).then(|| self.fonts.cache.imports.omission(symbol))
    }

    fn build_art(&self, symbol: Symbol<'_>, ratio: u16) -> Art {
        let art = match symbol.kind() {
            Kind::Shape | Kind::Morph => shape::art(symbol, ratio),
            Kind::Text => text::art(symbol, &self.fonts),
            Kind::EditText => edit_text::art(symbol, &self.fonts),
            Kind::Bitmap => bitmap_art(symbol),
            Kind::Video => {
                let bounding_box = to_rect(symbol.own_bounds(0));
                Some(Art { bounding_box, ..Art::omitted(Omission::unsupported("video")) })
            }
            Kind::Import => {
                Some(self.import_omission(symbol).map(Art::omitted).unwrap_or_default())
            }
            Kind::Sprite | Kind::Button => Some(Art::default()),
        };
        art.unwrap_or_else(|| {
            Art::omitted(Omission::unreadable(format!("{symbol}, which cannot be read")))
        })
    }
}

/// Returns the art of a bitmap that is placed directly: a rectangle that is filled with it.
fn bitmap_art(symbol: Symbol<'_>) -> Option<Art> {
    let rect = to_rect(symbol.own_bounds(0))?;
    let fill =
        BitmapFill { symbol: symbol.index, matrix: Affine::IDENTITY, smooth: false, repeat: false };
    let layer = Layer::rect(rect, Paint::Bitmap(fill), Style::NonZero);
    Some(Art { layers: vec![layer], bounding_box: Some(rect), ..Art::default() })
}

impl fmt::Debug for Artist<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Artist").field("library", self.library).finish_non_exhaustive()
    }
}
