//! Writing a scene as SVG.

mod bitmaps;
mod effects;
mod labels;
mod looks;
mod marks;
mod objects;
pub(super) mod xml;

use std::collections::{BTreeSet, HashMap};

use super::picture::Frame;
use super::slice::Slicing;
use super::{Artist, Background, Error, Options, Picture};
use crate::Limit;
use crate::scene::Object;
use xml::{Area, Color, FILL, Short, put};

pub(super) struct SvgWriter<'a> {
    artist: &'a Artist<'a>,
    frame: Frame,
    /// In front of every id, so that two documents can share a file.
    prefix: &'a str,
    definitions: String,
    body: String,
    /// The id of each definition that is shared, by its text.
    shared: HashMap<String, String>,
    next_id: usize,
    symbols: looks::Symbols,
    images: bitmaps::Images,
    grids: Slicing,
    omissions: BTreeSet<String>,
}

pub(super) fn opening(Frame { view, size: [width, height], .. }: Frame) -> String {
    let [x, y] = [view.x0, view.y0].map(Short);
    let (across, down) = (view.width() as f32, view.height() as f32);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"{x} {y} {across} {down}\">\n"
    )
}

impl<'a> SvgWriter<'a> {
    pub fn new(artist: &'a Artist<'a>, frame: Frame, prefix: &'a str) -> Self {
        let (definitions, body, shared, next_id, symbols, images, grids, omissions) =
            Default::default();
        Self {
            artist,
            frame,
            prefix,
            definitions,
            body,
            shared,
            next_id,
            symbols,
            images,
            grids,
            omissions,
        }
    }

    pub fn draw(&mut self, subject: Object<'_>, options: &Options) -> Result<(), Error> {
        let background = match options.background {
            Background::Movie => Some(self.artist.library.background().unwrap_or([255; 3])),
            Background::Color(color) => Some(color),
            Background::Transparent => None,
        };
        if let Some([red, green, blue]) = background {
            let beyond = 1.0 / self.frame.zoom;
            put!(
                self.body,
                "<rect{}{}/>\n",
                Area(self.frame.view.inflate(beyond, beyond)),
                Color(FILL, [red, green, blue, 255])
            );
        }
        self.objects(subject)?;
        self.marks(subject, &options.marks);
        Ok(())
    }

    /// A leaf as a mask sees it: all that it fills, in solid white.
    #[cfg(feature = "export")]
    pub fn draw_silhouette(&mut self, leaf: Object<'_>) {
        if let Some(id) = self.silhouette(leaf) {
            put!(self.body, "<use href=\"#{id}\" fill=\"#fff\"/>\n");
        }
    }

    pub fn finish(mut self) -> Result<Picture, Error> {
        let has_seams = self.define_symbols()?;
        let svg = [
            &opening(self.frame),
            "<defs>\n",
            &self.definitions,
            "</defs>\n",
            &self.body,
            "</svg>\n",
        ]
        .concat();
        Ok(Picture {
            svg,
            frame: self.frame,
            omissions: self.omissions,
            has_seams,
            limits: *self.artist.library.limits(),
        })
    }

    fn check_size(&self) -> Result<(), Error> {
        Ok(self
            .artist
            .library
            .limits()
            .check(Limit::SvgBytes, (self.definitions.len() + self.body.len()) as u64)?)
    }

    fn new_id(&mut self, kind: &str) -> String {
        self.next_id += 1;
        format!("{}{kind}{}", self.prefix, self.next_id)
    }

    /// Defines an element from its attributes and content, unless it is there already, and returns its id.
    fn define(&mut self, element: &str, attributes: &str, content: &str) -> String {
        let text = format!("{attributes}>{content}</{element}>\n");
        if let Some(id) = self.shared.get(&text) {
            return id.clone();
        }
        let id = self.new_id(element.trim_end_matches("Gradient").trim_end_matches("Path"));
        put!(self.definitions, r#"<{element} id="{id}"{text}"#);
        self.shared.insert(text, id.clone());
        id
    }
}
