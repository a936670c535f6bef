//! The list of an export's files.

use std::fmt;

use super::inventory::Inventory;
use super::symbols::ImageKey;
use super::{ArtFormat, Contents, Error, Options, Target, godot, json};
use crate::draw::{Artist, LeafView};
use crate::scene::Symbol;

/// The files of an export.
#[doc(alias("convert", "exporter"))]
pub struct Export<'a> {
    inventory: Inventory<'a>,
    /// This is `None` unless the target is Godot.
    effect_plan: Option<godot::EffectPlan<'a>>,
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
    Image { key: ImageKey, view: LeafView, as_mask: bool },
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

    /// Returns whether the file holds settings that the engine's editor rewrites. Exporting into
    /// the same folder again should keep the editor's version.
    pub fn is_settings(&self) -> bool {
        matches!(self.source, Source::Godot(godot::ProjectFile::Settings))
    }
}

impl<'a> Export<'a> {
    /// Lists the files for `root` and every symbol that it places, or for the whole movie if `root`
    /// is `None`. The symbol must belong to the artist's library.
    ///
    /// # Errors
    ///
    /// Returns [`Error::Scene`] if a symbol contains itself, if it exceeds the limit on nesting or
    /// on objects, or if the target is Godot and `root` has no timeline. Returns [`Error::Draw`]
    /// if an object that is to be baked exceeds a limit.
    pub fn new(
        artist: &'a Artist<'a>,
        root: Option<Symbol<'a>>,
        options: Options,
    ) -> Result<Self, Error> {
        let inventory = Inventory::new(artist, root, options)?;
        let mut files = Vec::new();
        let mut effect_plan = None;
        match options.target {
            Target::Json => {
                files.push(File { name: "timeline.json".into(), source: Source::Timeline })
            }
            Target::Godot => {
                let plan = effect_plan.insert(godot::EffectPlan::new(&inventory)?);
                for (name, file) in godot::files(&inventory, plan) {
                    files.push(File { name, source: Source::Godot(file) });
                }
            }
        }
        for (&key, image) in &inventory.images {
            let Some(view) = image.view else { continue };
            if let Some(name) = &image.file {
                let source = Source::Image { key, view, as_mask: false };
                files.push(File { name: name.clone(), source });
            }
            if let Some(name) = &image.mask_file {
                let source = Source::Image { key, view, as_mask: true };
                files.push(File { name: name.clone(), source });
            }
        }
        Ok(Self { inventory, effect_plan, files })
    }

    /// Returns all the files of the export.
    pub fn files(&self) -> &[File] {
        &self.files
    }

    /// Returns what the user should know about the export, such as which clips are baked.
    pub fn notes(&self) -> &[String] {
        self.effect_plan.as_ref().map_or(&[], |plan| &plan.notes)
    }

    /// Generates one of this export's files.
    ///
    /// # Errors
    ///
    /// Returns [`Error::Draw`] if the file is an image that exceeds a limit or cannot be rasterized.
    pub fn contents(&self, file: &File) -> Result<Contents, Error> {
        match (file.source, &self.effect_plan) {
            (Source::Timeline, _) => Ok(json::timeline(&self.inventory)),
            (Source::Godot(file), Some(plan)) => godot::contents(&self.inventory, plan, file),
            (Source::Godot(_), None) => Ok(Contents::default()),
            (Source::Image { key, view, as_mask }, _) => self.image(key, view, as_mask),
        }
    }

    fn image(&self, key: ImageKey, view: LeafView, as_mask: bool) -> Result<Contents, Error> {
        let artist = self.inventory.artist;
        let symbol = artist.library.symbol_by_index(key.symbol);
        if self.inventory.images[&key].format == ArtFormat::Png {
            let tree = artist.leaf_tree(symbol, key.ratio, view, as_mask)?;
            return Ok(Contents::new(tree.to_png()?, tree.omissions().cloned().collect()));
        }
        let svg = artist.leaf_svg(symbol, key.ratio, view, as_mask)?;
        Ok(Contents::new(svg.text, svg.omissions))
    }
}

impl fmt::Debug for Export<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Export").field("files", &self.files).finish_non_exhaustive()
    }
}
