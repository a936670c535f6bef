use std::fmt;
use std::sync::Arc;

use kurbo::Affine;

use super::art::{Art, Layer, Paint, Style, rect_of};
use super::cache::ArtCache;
use super::read::font::Fonts;
use super::read::image::{Image, Unavailable};
use super::read::{edit_text, image, shape, text};
use super::slice::Slicing;
use crate::format::tag::code;
use crate::format::{ColorTransform, Kind};
use crate::scene::{Library, Object, Symbol};

type Loader<'a> = Box<dyn Fn(&str) -> Option<Vec<u8>> + Send + Sync + 'a>;

/// Draws the scenes of one library. It keeps the art that it has read, and threads may share it.
pub struct Artist<'a> {
    pub(crate) library: &'a Library,
    pub(super) fonts: Fonts<'a>,
    pub(super) load_image: Loader<'a>,
    pub(super) cache: Arc<ArtCache>,
}

impl<'a> Artist<'a> {
    /// An artist that has nothing but the library.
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
    #[allow(dead_code)]
    pub(crate) fn with_cache(mut self, cache: Arc<ArtCache>) -> Self {
        self.fonts.cache = Arc::clone(&cache.fonts);
        self.cache = cache;
        self
    }

    /// Lets it ask for Scaleform's external images (DDS, TGA, PNG or JPEG) by the name that the
    /// movie gives. That name is the movie's own text, and must not be trusted as a path.
    #[must_use]
    pub fn with_images(self, load: impl Fn(&str) -> Option<Vec<u8>> + Send + Sync + 'a) -> Self {
        Self { load_image: Box::new(load), ..self }
    }

    /// Gives it a TrueType or OpenType font for text whose own font is missing. Letters that this
    /// lacks too come from the built-in Noto Sans. `None` if the bytes are no font.
    pub fn with_fallback_font(mut self, font: &'a [u8]) -> Option<Self> {
        self.fonts.prefer(font).map(|()| self)
    }

    /// The art of a leaf, in its own space.
    pub(crate) fn art(&self, symbol: Symbol<'_>, ratio: u16) -> Arc<Art> {
        let ratio = if symbol.kind() == Kind::Morph { ratio } else { 0 };
        self.cache.art.get((symbol.index, ratio), || Arc::new(self.read(symbol, ratio)))
    }

    fn read(&self, symbol: Symbol<'_>, ratio: u16) -> Art {
        let frame = rect_of(symbol.own_bounds(0));
        let read = match symbol.kind() {
            Kind::Shape => shape::shape(symbol),
            Kind::Morph => shape::morph(symbol, ratio),
            Kind::Text => text::art(symbol, &self.fonts),
            Kind::EditText => edit_text::art(symbol, &self.fonts),
            Kind::Bitmap => {
                let paint = Paint::Bitmap {
                    symbol: symbol.index,
                    matrix: Affine::IDENTITY,
                    smooth: false,
                    repeat: false,
                };
                frame.map(|rect| Art {
                    layers: vec![Layer::rect(rect, paint, Style::NonZero)],
                    frame,
                    omissions: Vec::new(),
                })
            }
            Kind::Video => Some(Art { frame, ..Art::omitted("video".into()) }),
            Kind::Import => {
                Some(Art::omitted("symbols imported from files that are not at hand".into()))
            }
            Kind::Sprite | Kind::Button => Some(Art::default()),
        };
        read.unwrap_or_else(|| Art::omitted(format!("{symbol}, which cannot be read")))
    }

    /// The art of a leaf as it stands in its scene, where a nine-slice grid may reshape it.
    pub(super) fn art_of(&self, leaf: Object<'_>, grids: &mut Slicing) -> Arc<Art> {
        let art = self.art(leaf.symbol(), leaf.ratio());
        grids.apply(leaf, &art).map_or(art, Arc::new)
    }

    pub(super) fn image(&self, symbol: Symbol<'_>) -> Result<Arc<Image>, Unavailable> {
        self.cache.images.get(symbol.index, || image::read(symbol, self).map(Arc::new))
    }
}

/// An object's colour transform. The parts of the first generation of buttons get theirs from a tag
/// of its own.
pub(super) fn color_of(object: Object<'_>) -> ColorTransform {
    let Some(button) = object
        .parent()
        .map(Object::symbol)
        .filter(|parent| parent.data.definition.code == code::BUTTON)
    else {
        return object.color();
    };
    let colors = button.file().tags_with_code(code::BUTTON_COLOR).filter_map(|tag| {
        let mut cursor = button.movie().cursor(tag.body);
        (cursor.u16().ok() == button.id()).then(|| ColorTransform::read(&mut cursor, 3).ok())?
    });
    colors.last().unwrap_or_default()
}

impl fmt::Debug for Artist<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Artist").field("library", self.library).finish_non_exhaustive()
    }
}
