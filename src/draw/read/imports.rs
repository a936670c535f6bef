//! Finds where an imported character id comes from.

use std::collections::HashMap;
use std::sync::Arc;

use crate::draw::omission::{Omission, OmissionKind};
use crate::draw::once_map::OnceMap;
use crate::scene::{Library, Symbol};

/// The description of a symbol whose file is missing.
const MISSING_IMPORTS: &str = "symbols imported from files that were not loaded";

/// One entry of an ImportAssets tag.
pub(in crate::draw) struct ImportedName {
    /// The name under which the other movie exports it.
    pub name: String,
    pub url: String,
    /// The index of the other movie in the library, if it was loaded.
    pub file: Option<usize>,
}

/// The position of an entry among the imports of a file.
#[derive(Clone, Copy)]
struct Position {
    import: usize,
    entry: usize,
}

/// The imported ids of each file that has been asked about, by the file's index.
#[derive(Default)]
pub(in crate::draw) struct ImportIndex(OnceMap<usize, Arc<HashMap<u16, Position>>>);

impl ImportIndex {
    /// Returns the entry by which a file imports an id, if there is one.
    pub fn find(&self, library: &Library, file: usize, id: u16) -> Option<ImportedName> {
        let importer = &library.files[file];
        let imports = &importer.catalog.imports;
        let positions = self.0.get(file, || {
            let mut positions: HashMap<u16, Position> = HashMap::new();
            for (import, data) in imports.iter().enumerate() {
                for (entry, &(id, _)) in data.symbols.iter().enumerate() {
                    // If an id is imported twice, the first movie that was loaded counts.
                    let position = positions.entry(id).or_insert(Position { import, entry });
                    if imports[position.import].file.is_none() && data.file.is_some() {
                        *position = Position { import, entry };
                    }
                }
            }
            Arc::new(positions)
        });
        let position = positions.get(&id)?;
        let import = &imports[position.import];
        let (_, name) = import.symbols[position.entry];
        Some(ImportedName {
            name: importer.movie.text(name).to_string(),
            url: importer.movie.text(import.url).to_string(),
            file: import.file.map(|index| index as usize),
        })
    }

    /// Returns the omission for an imported symbol that could not be resolved.
    pub fn omission(&self, symbol: Symbol<'_>) -> Omission {
        let missing = Omission::new(OmissionKind::MissingImport, MISSING_IMPORTS);
        let file = symbol.data.file as usize;
        match symbol.id().and_then(|id| self.find(symbol.library, file, id)) {
            Some(ImportedName { name, url, file: None }) => {
                missing.with_name(Some(name)).with_import(Some(url))
            }
            Some(ImportedName { name, url, .. }) => {
                Omission::unreadable(format!("the symbol {name}, which is not in {url}"))
                    .with_name(Some(name))
            }
            None => missing,
        }
    }
}
