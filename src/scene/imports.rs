//! Linking a movie to the files that it imports from.

use std::collections::HashMap;

use super::Library;
use super::catalog::File;
use crate::format::{Kind, Movie, Text};
use crate::{Limit, LimitExceeded};

/// A file that a movie imports symbols from.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[doc(alias("ImportAssets", "runtime shared library"))]
pub struct Import<'a> {
    /// The file's URL, as the movie stores it.
    pub url: Text<'a>,
    /// For each symbol, its character id in this movie and its export name in the imported file.
    pub symbols: Vec<(u16, Text<'a>)>,
    /// Whether the file was loaded.
    pub found: bool,
}

/// An imported character id, and the symbol that it has been found to refer to.
struct Link {
    /// The index of the importing file.
    importer: usize,
    id: u16,
    /// The index of the symbol in the library.
    target: u32,
}

impl Library {
    /// Creates the library of a movie and of the files that it imports.
    ///
    /// `load` is called once for each URL, including those in imported files. It returns `None` for
    /// a file that is not available, whose symbols then stay of [`Kind::Import`].
    ///
    /// # Errors
    ///
    /// Returns the first error from `load`, or [`LimitExceeded`] if there are more files than
    /// [`Limits::imports`](crate::Limits::imports) allows.
    pub fn with_imports<E: From<LimitExceeded>>(
        movie: Movie,
        mut load: impl FnMut(&str) -> Result<Option<Movie>, E>,
    ) -> Result<Self, E> {
        let mut library = Self::new(movie);
        let mut file_by_url: HashMap<String, Option<u32>> = HashMap::new();
        // Loading a file appends it to the list, so its own imports are handled later in this loop.
        let mut importer = 0;
        while importer < library.files.len() {
            for import in 0..library.files[importer].catalog.imports.len() {
                let file = &library.files[importer];
                let url = file.movie.text(file.catalog.imports[import].url).to_string();
                if !file_by_url.contains_key(&url) {
                    let added =
                        load(&url)?.map(|movie| library.add_file(movie, &url)).transpose()?;
                    file_by_url.insert(url.clone(), added);
                }
                library.files[importer].catalog.imports[import].file = file_by_url[&url];
            }
            importer += 1;
        }
        // A file may export a symbol that it imports, so each round resolves one more link of a chain.
        while library.link_imports() {}
        Ok(library)
    }

    /// Iterates over the files that the movie itself imports from.
    pub fn imports(&self) -> impl Iterator<Item = Import<'_>> {
        let text = |span| self.movie().text(span);
        self.files[0].catalog.imports.iter().map(move |import| Import {
            url: text(import.url),
            symbols: import.symbols.iter().map(|&(id, name)| (id, text(name))).collect(),
            found: import.file.is_some(),
        })
    }

    fn add_file(&mut self, movie: Movie, url: &str) -> Result<u32, LimitExceeded> {
        let index = self.files.len() as u32;
        self.limits().check(Limit::Imports, index.into())?;
        self.files.push(File::read(movie, Some(url.into()), index, &mut self.symbols));
        Ok(index)
    }

    /// Points imported ids at the symbols that they refer to. Returns whether it resolved any.
    fn link_imports(&mut self) -> bool {
        let is_placeholder = |index: u32| self.symbols[index as usize].kind == Kind::Import;
        let mut links = Vec::new();
        for (importer, file) in self.files.iter().enumerate() {
            for import in &file.catalog.imports {
                let Some(source) = import.file.map(|index| &self.files[index as usize]) else {
                    continue;
                };
                for &(id, name) in &import.symbols {
                    let is_unresolved = file.catalog.symbol(id).is_some_and(is_placeholder);
                    if is_unresolved
                        && let Some(source_id) = source.id_of(&file.movie.text(name).decode())
                        && let Some(target) = source.catalog.symbol(source_id)
                        && !is_placeholder(target)
                    {
                        links.push(Link { importer, id, target });
                    }
                }
            }
        }
        for link in &links {
            *self.files[link.importer].catalog.slot(link.id) = link.target;
        }
        !links.is_empty()
    }

    /// Returns the index of the symbol with this class name in the imported files.
    pub(super) fn class(&self, name: &str) -> Option<u32> {
        self.files[1..].iter().find_map(|file| file.catalog.symbol(file.id_of(name)?))
    }
}
