//! What to draw, and the result.

use std::collections::BTreeSet;

use image::RgbaImage;
use kurbo::Rect;
use resvg::{tiny_skia, usvg};

use super::art::rect_of;
use super::svg::SvgWriter;
use super::{Artist, Error};
use crate::geom::{Bounds, Vec2};
use crate::scene::Object;
use crate::{Limit, Limits};

/// Up to this many pixels, a picture whose fills meet is painted at twice the size and scaled down.
const SUPERSAMPLED_PIXELS: u64 = 4 << 20;
/// Elements inside elements. resvg recurses, so this bounds its stack.
const DEEPEST_SVG: u32 = 4000;
const STACK_PER_LEVEL: usize = 32 << 10;

/// Choices for [`Artist::picture`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// What the picture shows of the root's space. If `None`: the stage for the main timeline, and
    /// the bounds of anything else.
    pub view: Option<Bounds>,
    /// How large it is.
    pub size: Size,
    /// What lies behind it.
    pub background: Background,
    /// What is drawn over it.
    pub marks: Vec<Mark>,
}

impl Options {
    /// Shows this rectangle of the root's coordinate space.
    #[must_use]
    pub fn with_view(mut self, view: Bounds) -> Self {
        self.view = Some(view);
        self
    }

    /// Sets the size of the picture.
    #[must_use]
    pub fn with_size(mut self, size: Size) -> Self {
        self.size = size;
        self
    }

    /// Sets the size as a zoom factor: the number of picture pixels for each movie pixel.
    #[must_use]
    pub fn with_zoom(mut self, zoom: f64) -> Self {
        self.size = Size::Zoom(zoom);
        self
    }

    /// Sets what is drawn behind the objects.
    #[must_use]
    pub fn with_background(mut self, background: Background) -> Self {
        self.background = background;
        self
    }

    /// Adds an overlay to those that are already set.
    #[must_use]
    pub fn with_mark(mut self, mark: Mark) -> Self {
        self.marks.push(mark);
        self
    }
}

/// How large a picture is.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Size {
    /// So many of its pixels for one of the movie's.
    Zoom(f64),
    /// This width and height, with the view fitted into the middle.
    Fit([u32; 2]),
}

impl Default for Size {
    fn default() -> Self {
        Self::Zoom(1.0)
    }
}

/// What lies behind a picture.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Background {
    /// The movie's own colour, or white if it sets none.
    #[default]
    Movie,
    /// Nothing.
    Transparent,
    /// This red, green and blue.
    Color([u8; 3]),
}

/// An overlay. Places are in the root's space, and lines and labels keep their size at any zoom.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Mark {
    /// The bounds, origins and paths of the objects, down to so many levels.
    Boxes(usize),
    /// Dims all but this box, and labels it.
    Highlight(Bounds, String),
    /// A line through the places of an object, each with its frame.
    Trail(Vec<(u64, Vec2)>),
    /// A labelled arrow from one box to another.
    Arrow(Bounds, Bounds, String),
    /// A dashed outline, such as that of the stage.
    Outline(Bounds),
}

/// A picture as SVG, which can be painted.
#[derive(Clone, Debug)]
pub struct Picture {
    pub(super) svg: String,
    pub(super) frame: Frame,
    pub(super) omissions: BTreeSet<String>,
    /// Whether fills meet, where anti-aliasing would let the background shine through.
    pub(super) has_seams: bool,
    pub(super) limits: Limits,
}

/// Where a picture lies in the root's space.
#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    pub view: Rect,
    pub size: [u32; 2],
    pub zoom: f64,
}

impl Frame {
    pub fn new(view: Bounds, size: Size) -> Result<Self, Error> {
        let view = rect_of(view).ok_or(Error::Empty("it has no bounds"))?;
        let (size, zoom, corner) = match size {
            Size::Zoom(zoom) => (
                [view.width(), view.height()]
                    .map(|length| (length * zoom - 1e-6).ceil().max(1.0) as u32),
                zoom,
                view.origin(),
            ),
            Size::Fit(size @ [width, height]) => {
                let zoom = (f64::from(width) / view.width().max(0.05))
                    .min(f64::from(height) / view.height().max(0.05));
                (
                    size,
                    zoom,
                    view.center() - kurbo::Vec2::new(width.into(), height.into()) / (2.0 * zoom),
                )
            }
        };
        if !(zoom.is_normal() && zoom > 0.0) {
            return Err(Error::Empty("the size or zoom is not above zero"));
        }
        Ok(Self {
            view: Rect::from_origin_size(
                corner,
                (f64::from(size[0]) / zoom, f64::from(size[1]) / zoom),
            ),
            size,
            zoom,
        })
    }
}

impl Artist<'_> {
    /// Draws an object of one of the library's scenes where it stands, or a whole scene by its root.
    pub fn picture(&self, subject: Object<'_>, options: &Options) -> Result<Picture, Error> {
        let mut writer = SvgWriter::new(self, self.frame(subject, options)?, "");
        writer.draw(subject, options)?;
        writer.finish()
    }

    pub(super) fn frame(&self, subject: Object<'_>, options: &Options) -> Result<Frame, Error> {
        let stage = Some(self.library.movie().stage())
            .filter(|stage| subject.symbol().is_main() && stage.width() > 0 && stage.height() > 0);
        Frame::new(options.view.or(stage).unwrap_or(subject.bounds()), options.size)
    }
}

impl Picture {
    /// The SVG. Each object is a group with its matrix, and with its path as `data-path`.
    pub fn svg(&self) -> &str {
        &self.svg
    }

    /// The width and height in pixels.
    pub fn size(&self) -> [u32; 2] {
        self.frame.size
    }

    /// Where in the picture, in its own pixels, a point of the root's space lies.
    pub fn pixel_of(&self, point: Vec2) -> Vec2 {
        (point - self.frame.view.origin().into()) * self.frame.zoom
    }

    /// What is not drawn, or not as the player would.
    pub fn omissions(&self) -> impl Iterator<Item = &str> {
        self.omissions.iter().map(String::as_str)
    }

    /// Paints it: red, green, blue and alpha, row by row.
    pub fn to_rgba(&self) -> Result<Vec<u8>, Error> {
        let pixels = self.frame.size.into_iter().map(u64::from).product();
        self.limits.check(Limit::Pixels, pixels)?;
        let factor = if self.has_seams && pixels <= SUPERSAMPLED_PIXELS { 2 } else { 1 };
        let worker = std::thread::Builder::new().stack_size(DEEPEST_SVG as usize * STACK_PER_LEVEL);
        std::thread::scope(|scope| match worker.spawn_scoped(scope, || self.paint(factor)) {
            Ok(worker) => {
                worker.join().unwrap_or_else(|_| Err(Error::Paint("resvg gave up on it".into())))
            }
            Err(error) => Err(Error::Paint(error.to_string())),
        })
    }

    /// Paints it into a PNG file.
    pub fn to_png(&self) -> Result<Vec<u8>, Error> {
        let ([width, height], mut file) = (self.frame.size, Vec::new());
        let pixels = RgbaImage::from_raw(width, height, self.to_rgba()?).unwrap_or_default();
        let encoder = image::codecs::png::PngEncoder::new_with_quality(
            &mut file,
            image::codecs::png::CompressionType::Default,
            Default::default(),
        );
        pixels
            .write_with_encoder(encoder)
            .map(|()| file)
            .map_err(|error| Error::Paint(error.to_string()))
    }

    fn paint(&self, factor: u32) -> Result<Vec<u8>, Error> {
        let options = usvg::Options { max_depth: DEEPEST_SVG, ..usvg::Options::default() };
        let tree = usvg::Tree::from_str(&self.svg, &options, &usvg::Resolvers::default())
            .map_err(|error| Error::Paint(error.to_string()))?;
        let [width, height] = self.frame.size;
        let blank = |factor| {
            tiny_skia::Pixmap::new(width * factor, height * factor)
                .ok_or(Error::Paint("it is too wide".into()))
        };
        let mut large = blank(factor)?;
        resvg::render(
            &tree,
            tiny_skia::Transform::from_scale(factor as f32, factor as f32),
            &mut large.as_mut(),
        );
        if factor == 1 {
            return Ok(large.take_demultiplied());
        }
        let (mut small, pitch) = (blank(1)?, 8 * width as usize);
        for (row, rows) in
            small.data_mut().chunks_exact_mut(pitch / 2).zip(large.data().chunks_exact(2 * pitch))
        {
            for (at, channel) in row.iter_mut().enumerate() {
                let first = at / 4 * 8 + at % 4;
                *channel = (([0, 4, pitch, pitch + 4]
                    .map(|step| u16::from(rows[first + step]))
                    .iter()
                    .sum::<u16>()
                    + 2)
                    / 4) as u8;
            }
        }
        Ok(small.take_demultiplied())
    }
}
