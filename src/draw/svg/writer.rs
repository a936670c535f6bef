//! The state of an SVG that is being written.

use std::collections::{BTreeSet, HashMap};

use super::store::{DefinitionStore, Key};
use super::symbol_table::SymbolTable;
use super::xml::append;
use crate::Limit;
use crate::draw::tree::RenderTree;
use crate::draw::viewport::Viewport;
use crate::draw::{Error, Omission};

/// A bitmap's symbol index, and the bits of the rectangle that its `<image>` covers.
pub(super) type ImageKey = (u32, [u64; 4]);

pub(super) struct SvgWriter<'a> {
    pub(super) tree: &'a RenderTree,
    pub(super) viewport: Viewport,
    /// The start of every id, so that two pictures can share a file.
    pub(super) id_prefix: &'a str,
    /// The content of the `<defs>` element.
    pub(super) definitions: String,
    pub(super) body: String,
    pub(super) symbols: SymbolTable,
    pub(super) image_ids: HashMap<ImageKey, String>,
    pub(super) omissions: BTreeSet<Omission>,
    /// The size of the art and the padded images that were needed for this picture, in bytes.
    pub(super) working_bytes: usize,
    /// The definitions that the browser has, if this is a live picture.
    pub(super) store: Option<&'a mut DefinitionStore>,
    ids_by_markup: HashMap<String, String>,
    id_count: usize,
}

impl<'a> SvgWriter<'a> {
    pub fn new(tree: &'a RenderTree, id_prefix: &'a str) -> Self {
        Self {
            tree,
            viewport: tree.viewport,
            id_prefix,
            definitions: String::new(),
            body: String::new(),
            symbols: SymbolTable::default(),
            image_ids: HashMap::new(),
            omissions: tree.omissions.clone(),
            working_bytes: 0,
            store: None,
            ids_by_markup: HashMap::new(),
            id_count: 0,
        }
    }

    /// Fails if the SVG, or the data that it is made from, has grown past the limit. `pending` is
    /// the length of any markup that has not been added yet.
    pub(super) fn check_size(&self, pending: usize) -> Result<(), Error> {
        let stored_bytes = self.store.as_ref().map(|store| store.used_bytes);
        let text_bytes = stored_bytes.unwrap_or(self.definitions.len()) + self.body.len() + pending;
        let bytes = text_bytes.max(self.working_bytes);
        Ok(self.tree.limits.check(Limit::SvgBytes, bytes as u64)?)
    }

    pub(super) fn new_id(&mut self, kind: &str) -> String {
        self.id_count += 1;
        format!("{}{kind}{}", self.id_prefix, self.id_count)
    }

    /// Adds an element to the definitions unless an identical one is there, and returns its id.
    pub(super) fn define(&mut self, element: &str, attributes: &str, content: &str) -> String {
        if self.is_live() {
            return self.define_stored(Key::of((element, attributes, content)), |writer, id| {
                append!(
                    writer.definitions,
                    r#"<{element} id="{id}"{attributes}>{content}</{element}>"#
                );
            });
        }
        let markup = format!("{attributes}>{content}</{element}>\n");
        if let Some(id) = self.ids_by_markup.get(&markup) {
            return id.clone();
        }
        let id = self.new_id(element.trim_end_matches("Gradient").trim_end_matches("Path"));
        append!(self.definitions, r#"<{element} id="{id}"{markup}"#);
        self.ids_by_markup.insert(markup, id.clone());
        id
    }

    /// Returns the id of a definition of a live picture. Unless the browser has that definition,
    /// this calls `write` with the id, to append it to the definitions.
    pub(super) fn define_stored(
        &mut self,
        key: Key,
        write: impl FnOnce(&mut Self, &str),
    ) -> String {
        let id = key.id();
        if !self.store.as_mut().is_some_and(|store| store.reuse(key)) {
            let start = self.definitions.len();
            write(self, &id);
            if let Some(store) = &mut self.store {
                store.add(key, self.definitions.len() - start);
            }
        }
        id
    }
}
