//! One keyframe of a track.

use std::fmt;

use super::Symbol;
use super::compiled::KeyData;
use crate::format::place::Place;
use crate::format::{BlendMode, ColorTransform, Filter, Kind, Text, filter};
use crate::geom::StoredMatrix;

/// The whole state of an instance from one frame on.
#[derive(Clone, Copy)]
pub struct Key<'a> {
    /// The symbol whose timeline holds it.
    pub(crate) owner: Symbol<'a>,
    pub(crate) frame: u32,
    pub(crate) data: &'a KeyData,
}

impl<'a> Key<'a> {
    /// The frame from which it holds.
    pub fn frame(self) -> u32 {
        self.frame
    }

    /// The character id as the timeline places it; `None` for a class placed by name.
    pub fn id(self) -> Option<u16> {
        self.data.id
    }

    /// The symbol that it shows.
    pub fn symbol(self) -> Symbol<'a> {
        self.owner.library.symbol_by_index(self.data.symbol)
    }

    /// Its matrix in the parent's space.
    pub fn matrix(self) -> StoredMatrix {
        self.data.matrix
    }

    /// Its colour transform.
    pub fn color(self) -> ColorTransform {
        self.data.color
    }

    /// How far a morph has come, out of 65535. On a sprite, authoring tools use it as an identity.
    pub fn ratio(self) -> u16 {
        self.data.ratio
    }

    /// Its own visibility flag, which counts from version 11 of the format.
    pub fn visible(self) -> bool {
        self.data.visible
    }

    /// For a symbol whose file is not at hand: the name that it is imported by.
    pub fn imported_name(self) -> Option<Text<'a>> {
        let (symbol, movie) = (self.symbol(), self.owner.movie());
        let name = match (symbol.kind(), self.id()) {
            (Kind::Import, Some(_)) => symbol.data.import_name,
            (Kind::Import, None) => {
                Place::read(movie, movie.tag_at(self.data.source)?).ok()?.head.class_name
            }
            _ => None,
        };
        name.map(|name| movie.text(name))
    }

    /// Its blend mode.
    pub fn blend_mode(self) -> BlendMode {
        self.data.blend
    }

    /// Returns the instance's filters, in the order in which they are applied.
    pub fn filters(self) -> Vec<Filter> {
        filter::read_list(self.owner.movie().cursor(self.data.filters))
    }

    /// Returns whether [`filters`](Self::filters) has any, without reading them.
    #[allow(dead_code)]
    pub(crate) fn has_filters(self) -> bool {
        filter::count(self.owner.movie().cursor(self.data.filters)) > 0
    }

    /// Returns the opaque background colour that this keyframe's own tag sets, as RGBA.
    #[allow(dead_code)]
    pub(crate) fn opaque_background(self) -> Option<[u8; 4]> {
        // The source of a button's keyframe is a button record, not a tag.
        if self.owner.kind() != Kind::Sprite {
            return None;
        }
        let movie = self.owner.movie();
        Place::read(movie, movie.tag_at(self.data.source)?).ok()?.opaque_background(movie)
    }
}

impl fmt::Debug for Key<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Key(frame {}, {}, {:?})", self.frame, self.symbol(), self.matrix().to_raw())
    }
}
