use std::fmt;
use std::sync::OnceLock;

use super::Symbol;
use super::catalog::{File, SymbolData};
use crate::Limits;
use crate::format::tag::code;
use crate::format::{Irregularity, Kind, Movie, settings};

/// The index of the symbol that stands in for a class whose file is not at hand.
pub(super) const UNKNOWN_CLASS: u32 = 0;

/// The symbols of a movie, and of the files that it imports from.
///
/// Making one reads little more than the tag headers. It can be shared between threads.
pub struct Library {
    /// The movie itself, then its imports.
    pub(crate) files: Vec<File>,
    pub(crate) symbols: Vec<SymbolData>,
    irregularities: OnceLock<Vec<Irregularity>>,
}

impl Library {
    /// The library of one movie. What it imports stays of [`Kind::Import`].
    pub fn new(movie: Movie) -> Self {
        let mut symbols = vec![SymbolData::new(Kind::Import, 0, None)];
        let files = vec![File::read(movie, None, 0, &mut symbols)];
        Self { files, symbols, irregularities: OnceLock::new() }
    }

    /// The movie.
    pub fn movie(&self) -> &Movie {
        &self.files[0].movie
    }

    /// The main timeline.
    pub fn main(&self) -> Symbol<'_> {
        self.symbol_by_index(self.files[0].main)
    }

    /// The symbols that the movie itself defines or imports, in file order, without the main
    /// timeline.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol<'_>> {
        let end = self.files.get(1).map_or(self.symbols.len() as u32, |next| next.main);
        (self.files[0].main + 1..end).map(|index| self.symbol_by_index(index))
    }

    /// The symbol with this character id. 0 is the main timeline, unless a character has it.
    pub fn by_id(&self, id: u16) -> Option<Symbol<'_>> {
        self.in_file(0, id).map(|index| self.symbol_by_index(index))
    }

    /// The symbol with this export name or class name.
    pub fn by_name(&self, name: &str) -> Option<Symbol<'_>> {
        self.by_id(self.files[0].id_of(name)?)
    }

    /// The red, green and blue of the background, if the movie sets one.
    pub fn background(&self) -> Option<[u8; 3]> {
        let tag = self.files[0].tags_with_code(code::BACKGROUND).next()?;
        settings::background_color(self.movie(), tag).ok()
    }

    /// Whether the movie's scripts are ActionScript 3.
    pub fn is_actionscript3(&self) -> bool {
        self.files[0].is_actionscript3()
    }

    /// All that is irregular or damaged in the movie, in file order. This reads every record.
    pub fn irregularities(&self) -> Vec<Irregularity> {
        let find_all = || {
            let mut found = self.movie().scan(|_| {});
            found.extend_from_slice(&self.files[0].notes);
            found.sort();
            found.dedup();
            found
        };
        self.irregularities.get_or_init(find_all).clone()
    }

    pub(crate) fn limits(&self) -> &Limits {
        &self.movie().options().limits
    }

    #[inline]
    pub(crate) fn symbol_by_index(&self, index: u32) -> Symbol<'_> {
        Symbol { library: self, data: &self.symbols[index as usize], index }
    }

    pub(crate) fn in_file(&self, file: u32, id: u16) -> Option<u32> {
        let file = &self.files[file as usize];
        file.catalog.symbol(id).or((id == 0).then_some(file.main))
    }
}

impl fmt::Debug for Library {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Library").field("movie", self.movie()).finish_non_exhaustive()
    }
}
