//! The outer structure of the SVG: its root element, background and definitions.

use super::writer::SvgWriter;
use super::xml::{Color, FILL, Number, RectAttributes, append};
use crate::draw::picture::Svg;
use crate::draw::viewport::Viewport;
use crate::draw::{Background, Error, Options};
use crate::scene::Object;

const DEFAULT_BACKGROUND: [u8; 3] = [255; 3];

/// Returns the start tag of the root element. Links are written as `xlink:href`, because programs
/// for SVG 1.1 do not know a plain `href`.
pub(in crate::draw) fn start_tag(viewport: Viewport) -> String {
    let [width, height] = viewport.size;
    let view = viewport.view;
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" \
         width=\"{width}\" height=\"{height}\" viewBox=\"{} {} {} {}\">\n",
        Number(view.x0),
        Number(view.y0),
        view.width() as f32,
        view.height() as f32
    )
}

impl SvgWriter<'_> {
    /// Writes the background, the subject and the overlays.
    pub fn draw(&mut self, subject: Object<'_>, options: &Options) -> Result<(), Error> {
        let background = match options.background {
            Background::Movie => self.artist.library.background().or(Some(DEFAULT_BACKGROUND)),
            Background::Color(color) => Some(color),
            Background::Transparent => None,
        };
        if let Some([red, green, blue]) = background {
            // An extra pixel on each side keeps the edges from being anti-aliased.
            let pixel = 1.0 / self.viewport.zoom;
            let rect = RectAttributes(self.viewport.view.inflate(pixel, pixel));
            append!(self.body, "<rect{rect}{}/>\n", Color(FILL, [red, green, blue, u8::MAX]));
        }
        self.write_objects(subject)?;
        self.write_marks(subject, &options.marks);
        Ok(())
    }

    pub fn finish(mut self) -> Result<Svg, Error> {
        self.define_symbols()?;
        let start = start_tag(self.viewport);
        let parts = [&start, "<defs>\n", &self.definitions, "</defs>\n", &self.body, "</svg>\n"];
        Ok(Svg { text: parts.concat(), omissions: self.omissions })
    }
}
