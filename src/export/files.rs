//! The list of an export's files.

use std::fmt;

use super::inventory::{ImageKey, Inventory};
use super::{ArtFormat, Contents, Error, Options, Target, godot, json};
use crate::draw::Artist;
use crate::scene::Symbol;

/// The files of an export.
#[doc(alias("convert", "exporter"))]
pub struct Export<'a> {
    inventory: Inventory<'a>,
    files: Vec<File>,
}

/// One file of an [`Export`].
#[derive(Clone, Debug)]
pub struct File {
    name: String,
    source: Source,
}

/// What a file is generated from.
#[derive(Clone, Copy, Debug)]
enum Source {
    Image { key: ImageKey, as_mask: bool },
    Timeline,
    Godot(godot::ProjectFile),
}

impl File {
    /// Returns the file's path inside the export's folder, with `/` as the separator.
    ///
    /// The path is ASCII and valid on Windows. No two paths of an export differ only in case.
    pub fn name(&self) -> &str {
        &self.name
    }
}

impl<'a> Export<'a> {
    /// Lists the files for `root` and every symbol that it places, or for the whole movie if `root`
    /// is `None`. The symbol must belong to the artist's library.
    ///
    /// # Errors
    ///
    /// Returns [`Error::Scene`] if a symbol contains itself, if it exceeds the limit on nesting or
    /// on objects, or if the target is Godot and `root` has no timeline.
    pub fn new(
        artist: &'a Artist<'a>,
        root: Option<Symbol<'a>>,
        options: Options,
    ) -> Result<Self, Error> {
        let inventory = Inventory::new(artist, root, options)?;
        let mut files = Vec::new();
        match options.target {
            Target::Json => {
                files.push(File { name: "timeline.json".into(), source: Source::Timeline })
            }
            Target::Godot => {
                for (name, file) in godot::files(&inventory)? {
                    files.push(File { name, source: Source::Godot(file) });
                }
            }
        }
        for (&key, image) in &inventory.images {
            let source = Source::Image { key, as_mask: false };
            files.push(File { name: image.file.clone(), source });
            if let Some(name) = &image.mask_file {
                let source = Source::Image { key, as_mask: true };
                files.push(File { name: name.clone(), source });
            }
        }
        Ok(Self { inventory, files })
    }

    /// Returns all the files of the export.
    pub fn files(&self) -> &[File] {
        &self.files
    }

    /// Generates one of this export's files.
    ///
    /// # Errors
    ///
    /// Returns [`Error::Draw`] if the file is an image that exceeds a limit or cannot be rasterized.
    pub fn contents(&self, file: &File) -> Result<Contents, Error> {
        match file.source {
            Source::Timeline => Ok(json::timeline(&self.inventory)),
            Source::Godot(file) => Ok(godot::contents(&self.inventory, file)),
            Source::Image { key, as_mask } => self.image(key, as_mask),
        }
    }

    fn image(&self, key: ImageKey, as_mask: bool) -> Result<Contents, Error> {
        let Inventory { artist, options, .. } = self.inventory;
        let symbol = artist.library.symbol_by_index(key.symbol);
        if options.art == Some(ArtFormat::Png) {
            let tree = artist.leaf_tree(symbol, key.ratio, options.scale, as_mask)?;
            return Ok(Contents::new(tree.to_png()?, tree.omissions().cloned().collect()));
        }
        let svg = artist.leaf_svg(symbol, key.ratio, options.scale, as_mask)?;
        Ok(Contents::new(svg.text, svg.omissions))
    }
}

impl fmt::Debug for Export<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Export").field("files", &self.files).finish_non_exhaustive()
    }
}
