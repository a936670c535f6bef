//! A rendered picture.

use std::collections::BTreeSet;

use super::error::Error;
use super::omission::Omission;
use super::paint::{Sheet, encode_png};
use super::tree::RenderTree;
use super::viewport::Viewport;
use crate::geom::Vec2;

/// A rendered scene or object, which gives both SVG and pixels. If only pixels are needed,
/// [`Artist::render_tree`](super::Artist::render_tree) is faster.
#[derive(Clone, Debug)]
#[doc(alias("image", "screenshot"))]
pub struct Picture {
    pub(super) svg: Svg,
    pub(super) viewport: Viewport,
    pub(super) content: Content,
}

/// The text of an SVG file, and what is missing from it.
#[derive(Clone, Debug)]
pub(crate) struct Svg {
    pub text: String,
    pub omissions: BTreeSet<Omission>,
}

/// What the pixels of a picture are painted from.
#[derive(Clone, Debug)]
pub(super) enum Content {
    Tree(Box<RenderTree>),
    Comparison(Box<Sheet>),
}

impl Picture {
    /// Returns the SVG text. Each object is a group with its matrix as `transform` and its path as
    /// `data-path`.
    pub fn svg(&self) -> &str {
        &self.svg.text
    }

    /// Returns the width and height in pixels.
    pub fn size(&self) -> [u32; 2] {
        self.viewport.size
    }

    /// Converts a point from the root's coordinates to the picture's pixels.
    pub fn pixel_of(&self, point: Vec2) -> Vec2 {
        (point - self.viewport.view.origin().into()) * self.viewport.zoom
    }

    /// Describes everything that is missing from the SVG, or is drawn differently than in Flash
    /// Player.
    #[doc(alias("warnings", "unsupported"))]
    pub fn omissions(&self) -> impl Iterator<Item = &str> {
        Omission::descriptions(&self.svg.omissions).into_iter()
    }

    /// Returns the [`omissions`](Self::omissions) with their kinds and names, sorted by kind.
    pub fn omission_details(&self) -> impl Iterator<Item = &Omission> {
        self.svg.omissions.iter()
    }

    /// Returns what is missing from the picture's pixels, sorted by kind. They have some effects
    /// that the SVG lacks, such as bevels.
    pub fn pixel_omissions(&self) -> impl Iterator<Item = &Omission> {
        let omissions: BTreeSet<&Omission> = match &self.content {
            Content::Tree(tree) => tree.omissions().collect(),
            Content::Comparison(sheet) => {
                sheet.panels.iter().flat_map(|panel| panel.tree.omissions()).collect()
            }
        };
        omissions.into_iter()
    }

    /// Rasterizes the picture to RGBA bytes, row by row from the top. Alpha is not premultiplied.
    ///
    /// # Errors
    ///
    /// Fails for the same reasons as [`RenderTree::to_rgba`].
    #[doc(alias("rasterize", "pixels"))]
    pub fn to_rgba(&self) -> Result<Vec<u8>, Error> {
        match &self.content {
            Content::Tree(tree) => tree.to_rgba(),
            Content::Comparison(sheet) => sheet.to_rgba(),
        }
    }

    /// Rasterizes the picture and returns the bytes of a PNG file.
    ///
    /// # Errors
    ///
    /// Fails for the same reasons as [`to_rgba`](Self::to_rgba).
    #[doc(alias = "rasterize")]
    pub fn to_png(&self) -> Result<Vec<u8>, Error> {
        match &self.content {
            Content::Tree(tree) => tree.to_png(),
            Content::Comparison(sheet) => encode_png(&sheet.to_rgba()?, self.size()),
        }
    }
}
