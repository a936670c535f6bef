//! One pass over a movie's tag headers, which finds its symbols and their names.

use std::collections::HashMap;
use std::sync::OnceLock;

use super::compiled::CompiledTimeline;
use crate::format::button::ButtonColors;
use crate::format::character::Character;
use crate::format::cursor::{ParseResult, Span};
use crate::format::tag::{Position, Tag, TagList, Visitor, code};
use crate::format::{Irregularity, IrregularityKind, Kind, Movie, assets, settings};
use crate::geom::Bounds;

/// In a table of symbol indices: the id is free.
const UNDEFINED: u32 = u32::MAX;
/// The id belongs to a font, a sound or data.
const UNPLACEABLE: u32 = u32::MAX - 1;

/// The tags that define no character and are still looked up later.
const EXTRAS: [u16; 11] = [
    code::ABC,
    code::ABC2,
    code::BACKGROUND,
    code::BUTTON_COLOR,
    code::EXTERNAL_IMAGE2,
    code::FILE_ATTRIBUTES,
    code::FONT_INFO,
    code::FONT_INFO2,
    code::JPEG_TABLES,
    code::SCALING_GRID,
    code::SCENES,
];

pub(crate) struct SymbolData {
    pub kind: Kind,
    pub bounds: Bounds,
    pub end_bounds: Bounds,
    pub timeline: OnceLock<Box<CompiledTimeline>>,
    pub file: u32,
    /// `None` for a main timeline, and for the stand-in of a class that is not at hand.
    pub id: Option<u16>,
    pub definition: Tag,
    pub tags: TagList,
    pub export_name: Option<Span>,
    pub class_name: Option<Span>,
    pub import_name: Option<Span>,
    pub scaling_grid: Option<Bounds>,
}

impl SymbolData {
    pub fn new(kind: Kind, file: u32, id: Option<u16>) -> Self {
        Self {
            kind,
            bounds: Bounds::EMPTY,
            end_bounds: Bounds::EMPTY,
            timeline: OnceLock::new(),
            file,
            id,
            definition: Tag::default(),
            tags: TagList::default(),
            export_name: None,
            class_name: None,
            import_name: None,
            scaling_grid: None,
        }
    }
}

pub(crate) struct ImportData {
    pub url: Span,
    pub symbols: Vec<(u16, Span)>,
    /// The file that was found for it.
    pub file: Option<u32>,
}

/// A movie, and what its tags define.
pub(crate) struct File {
    pub movie: Movie,
    /// How the first file that imports it calls it.
    pub url: Option<String>,
    /// The index of its main timeline among the library's symbols.
    pub main: u32,
    pub catalog: Catalog,
    pub notes: Vec<Irregularity>,
    is_actionscript3: bool,
    by_name: OnceLock<HashMap<String, u16>>,
    #[cfg(feature = "abc")]
    classes: OnceLock<crate::format::stops::avm2::Classes>,
}

#[derive(Default)]
pub(crate) struct Catalog {
    /// The index of each id's symbol.
    by_id: Vec<u32>,
    /// Id, name, and whether it is that of a class.
    pub names: Vec<(u16, Span, bool)>,
    pub imports: Vec<ImportData>,
    /// Fonts, sounds and data, and the tags in [`EXTRAS`].
    pub extras: Vec<Tag>,
    /// The last DefineButtonCxform of each button id.
    pub button_colors: HashMap<u16, ButtonColors>,
}

impl File {
    /// Adds the movie's symbols to `symbols`, its main timeline first.
    pub fn read(
        movie: Movie,
        url: Option<String>,
        file: u32,
        symbols: &mut Vec<SymbolData>,
    ) -> Self {
        let main = symbols.len();
        symbols.push(SymbolData::new(Kind::Sprite, file, None));
        let mut reader = Reader {
            movie: &movie,
            file,
            symbols,
            catalog: Catalog::default(),
            duplicates: Vec::new(),
        };
        let (tags, mut notes) = movie.walk(&mut reader);
        reader.symbols[main].tags = tags;
        reader.attach_names_and_grids(main);
        notes.append(&mut reader.duplicates);
        let catalog = reader.catalog;
        let attributes = catalog.extras.iter().find(|tag| tag.code == code::FILE_ATTRIBUTES);
        let is_actionscript3 =
            attributes.is_some_and(|&tag| settings::is_actionscript3(&movie, tag));
        Self {
            movie,
            url,
            main: main as u32,
            catalog,
            notes,
            is_actionscript3,
            by_name: OnceLock::new(),
            #[cfg(feature = "abc")]
            classes: OnceLock::new(),
        }
    }

    pub fn is_actionscript3(&self) -> bool {
        self.is_actionscript3
    }

    /// The id that a name is exported under, or that a class belongs to.
    pub fn id_of(&self, name: &str) -> Option<u16> {
        let index = || {
            let last_to_first = self.catalog.names.iter().rev();
            last_to_first.map(|&(id, name, _)| (self.movie.text(name).to_string(), id)).collect()
        };
        self.by_name.get_or_init(index).get(name).copied()
    }

    /// The frames on which the scripts of an ActionScript 3 class stop.
    #[cfg(feature = "abc")]
    pub fn class_stops(&self, class: &[u8], last_frame: u32) -> Vec<u32> {
        let read = || {
            crate::format::stops::avm2::Classes::read(
                &self.movie,
                self.tags_with_code(code::ABC).chain(self.tags_with_code(code::ABC2)),
            )
        };
        self.classes.get_or_init(read).stops(class, last_frame)
    }

    #[cfg(not(feature = "abc"))]
    pub fn class_stops(&self, _class: &[u8], _last_frame: u32) -> Vec<u32> {
        Vec::new()
    }

    pub fn tags_with_code(&self, tag_code: u16) -> impl Iterator<Item = Tag> {
        self.catalog.extras.iter().copied().filter(move |tag| tag.code == tag_code)
    }
}

impl Catalog {
    /// The index of the symbol that an id places.
    #[inline]
    pub fn symbol(&self, id: u16) -> Option<u32> {
        self.by_id.get(usize::from(id)).copied().filter(|&index| index < UNPLACEABLE)
    }

    pub fn slot(&mut self, id: u16) -> &mut u32 {
        let id = usize::from(id);
        if self.by_id.len() <= id {
            self.by_id.resize(id + 1, UNDEFINED);
        }
        &mut self.by_id[id]
    }
}

struct Reader<'a> {
    movie: &'a Movie,
    file: u32,
    symbols: &'a mut Vec<SymbolData>,
    catalog: Catalog,
    duplicates: Vec<Irregularity>,
}

impl Reader<'_> {
    fn define(&mut self, Character { id, kind, bounds, end_bounds }: Character, definition: Tag) {
        let slot = self.catalog.slot(id);
        if *slot != UNDEFINED {
            let (at, detail) = (definition.offset as usize, format!("id {id} is defined again"));
            return self.duplicates.push(Irregularity::new(
                IrregularityKind::DuplicateId,
                at,
                detail,
            ));
        }
        *slot = kind.map_or(UNPLACEABLE, |_| self.symbols.len() as u32);
        let blank = kind.map(|kind| SymbolData::new(kind, self.file, Some(id)));
        self.symbols.extend(blank.map(|blank| SymbolData {
            bounds,
            end_bounds,
            definition,
            ..blank
        }));
    }

    fn definition(&mut self, tag: Tag) -> ParseResult<()> {
        match tag.code {
            code::EXPORT | code::SYMBOL_CLASS => assets::exports(self.movie, tag, |id, name| {
                self.catalog.names.push((id, name, tag.code == code::SYMBOL_CLASS));
            })?,
            code::IMPORT | code::IMPORT2 => {
                let mut symbols = Vec::new();
                let url = assets::imports(self.movie, tag, |id, name| symbols.push((id, name)))?;
                for &(id, name) in &symbols {
                    let (kind, bounds) = (Some(Kind::Import), Bounds::EMPTY);
                    self.define(Character { id, kind, bounds, end_bounds: bounds }, tag);
                    if let Some(index) = self.catalog.symbol(id) {
                        self.symbols[index as usize].import_name = Some(name);
                    }
                }
                self.catalog.imports.push(ImportData { url, symbols, file: None });
            }
            code::BUTTON_COLOR => {
                if let Ok((button, colors)) = ButtonColors::read(self.movie, tag) {
                    self.catalog.button_colors.insert(button, colors);
                }
                self.catalog.extras.push(tag);
            }
            _ => match Character::read(self.movie, tag)? {
                Some(character) => {
                    self.catalog.extras.extend(character.kind.is_none().then_some(tag));
                    self.define(character, tag);
                }
                None => self.catalog.extras.extend(EXTRAS.contains(&tag.code).then_some(tag)),
            },
        }
        Ok(())
    }

    /// These may come before the definition that they speak of, so they wait until the end.
    fn attach_names_and_grids(&mut self, main: usize) {
        for &(id, name, is_class) in &self.catalog.names {
            let index = self.catalog.symbol(id).map(|index| index as usize);
            let Some(index) = index.or((id == 0).then_some(main)) else { continue };
            let symbol = &mut self.symbols[index];
            let slot = if is_class { &mut symbol.class_name } else { &mut symbol.export_name };
            if !name.is_empty() {
                slot.get_or_insert(name);
            }
        }
        for tag in self.catalog.extras.iter().filter(|tag| tag.code == code::SCALING_GRID) {
            if let Ok((id, grid)) = settings::scaling_grid(self.movie, *tag)
                && let Some(index) = self.catalog.symbol(id)
            {
                self.symbols[index as usize].scaling_grid = Some(grid);
            }
        }
    }
}

impl Visitor for Reader<'_> {
    #[inline]
    fn tag(&mut self, tag: Tag, _: Position) -> ParseResult<()> {
        match tag.code {
            code::SHOW_FRAME | code::PLACE2 | code::PLACE3 | code::REMOVE2 | code::END => Ok(()),
            _ => self.definition(tag),
        }
    }

    fn sprite_ends(&mut self, id: u16, definition: Tag, list: TagList) {
        let symbol = self.catalog.symbol(id).map(|index| &mut self.symbols[index as usize]);
        if let Some(symbol) = symbol.filter(|symbol| symbol.definition == definition) {
            symbol.tags = list;
        }
    }
}
