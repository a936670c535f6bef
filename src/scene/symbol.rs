use std::fmt;
use std::hash::{Hash, Hasher};

use super::catalog::{File, SymbolData};
use super::compiled::CompiledTimeline;
use super::{Error, Library, Path, Root, Scene, Timeline, compile};
use crate::format::tag::Position;
use crate::format::{FoundMatrix, Kind, Movie, Text};
use crate::geom::Bounds;

/// Something that can be placed, or a main timeline.
#[derive(Clone, Copy)]
pub struct Symbol<'a> {
    pub(crate) library: &'a Library,
    pub(crate) data: &'a SymbolData,
    pub(crate) index: u32,
}

impl<'a> Symbol<'a> {
    /// Its character id in the file that defines it. A main timeline has none.
    pub fn id(self) -> Option<u16> {
        self.data.id
    }

    /// What it is.
    pub fn kind(self) -> Kind {
        self.data.kind
    }

    /// Whether it is the main timeline.
    pub fn is_main(self) -> bool {
        self.index == self.library.files[0].main
    }

    /// The name that ExportAssets gives it.
    pub fn export_name(self) -> Option<Text<'a>> {
        self.data.export_name.map(|name| self.movie().text(name))
    }

    /// The class that SymbolClass gives it.
    pub fn class_name(self) -> Option<Text<'a>> {
        self.data.class_name.map(|name| self.movie().text(name))
    }

    /// Its export name, or else its class name.
    pub fn name(self) -> Option<Text<'a>> {
        self.export_name().or(self.class_name())
    }

    /// The movie that defines it.
    pub fn movie(self) -> &'a Movie {
        &self.file().movie
    }

    /// The URL of the file that defines it, if that is an imported one.
    pub fn imported_from(self) -> Option<&'a str> {
        self.file().url.as_deref()
    }

    /// Its own box, which for a morph depends on the ratio. Sprites and buttons have none.
    #[inline]
    pub fn own_bounds(self, ratio: u16) -> Bounds {
        match self.data.kind {
            Kind::Morph => self.data.bounds.morph(self.data.end_bounds, ratio),
            _ => self.data.bounds,
        }
    }

    /// The centre cell of its nine-slice grid.
    pub fn scaling_grid(self) -> Option<Bounds> {
        self.data.scaling_grid
    }

    /// How many frames it has: 4 for a button, and 1 for what has no timeline. This does not
    /// compile the timeline.
    pub fn frames(self) -> u32 {
        if self.kind() == Kind::Button { 4 } else { self.data.tags.shown_frames.max(1) }
    }

    /// How many tags of its timeline place or change an object: a cheap measure of its content.
    pub fn placements(self) -> u32 {
        self.data.tags.placements
    }

    /// The timeline of a sprite or button.
    pub fn timeline(self) -> Option<Timeline<'a>> {
        self.kind().has_timeline().then(|| Timeline { symbol: self, data: self.compiled() })
    }

    /// The scene after `frame - 1` ticks, with this symbol as the root.
    pub fn scene(self, frame: u64) -> Result<Scene<'a>, Error> {
        Scene::new(self, frame, Vec::new(), false)
    }

    /// The path that starts from it: by name where it has one of its own, otherwise by id.
    pub fn path(self) -> Path {
        let name = self.name().map(|name| name.to_string());
        Path::from(match name.filter(|name| self.library.by_name(name) == Some(self)) {
            _ if self.is_main() => Root::Main,
            Some(name) => Root::Name(name),
            None => Root::Id(self.local_id().unwrap_or_default()),
        })
    }

    /// The id under which the library's own movie knows it.
    fn local_id(self) -> Option<u16> {
        let catalog = &self.library.files[0].catalog;
        let mut imported =
            catalog.imports.iter().flat_map(|import| &import.symbols).map(|&(id, _)| id);
        match self.data.file {
            0 => self.id(),
            _ => imported.find(|&id| catalog.symbol(id) == Some(self.index)),
        }
    }

    /// The matrices in its own definition, if it is a shape, morph or static text.
    pub(crate) fn embedded_matrices(self) -> Vec<FoundMatrix> {
        let mut found = Vec::new();
        if !self.kind().has_timeline() {
            let nowhere = Position { sprite: None, frame: 1 };
            let _ = self
                .movie()
                .scan_tag(self.data.definition, nowhere, &mut |matrix| found.push(matrix));
        }
        found
    }

    pub(crate) fn file(self) -> &'a File {
        &self.library.files[self.data.file as usize]
    }

    #[inline]
    pub(crate) fn compiled(self) -> &'a CompiledTimeline {
        self.data.timeline.get_or_init(|| Box::new(compile::timeline(self)))
    }
}

impl PartialEq for Symbol<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.data, other.data)
    }
}

impl Eq for Symbol<'_> {}

impl Hash for Symbol<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.index.hash(state);
    }
}

/// In words, such as `sprite 12 (HealthBar)`.
impl fmt::Display for Symbol<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.id(), self.name()) {
            _ if self.is_main() => f.write_str("the main timeline"),
            (Some(id), Some(name)) => write!(f, "{} {id} ({name})", self.kind()),
            (Some(id), None) => write!(f, "{} {id}", self.kind()),
            (None, _) => write!(f, "{}", self.kind()),
        }?;
        self.imported_from().map_or(Ok(()), |url| write!(f, " of {url}"))
    }
}

impl fmt::Debug for Symbol<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Symbol({self})")
    }
}
