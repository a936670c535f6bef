//! The files of a sheet.

use super::image::Image;
use super::layout::{Sheet, page_file_name};
use super::{Error, godot, json};

/// One file of a [`Sheet`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct File {
    name: String,
    kind: FileKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum FileKind {
    PageImage(usize),
    PageJson(usize),
    Phaser,
    Godot,
}

impl File {
    /// Returns its name, which has no folder and nothing from the movie in it.
    pub fn name(&self) -> &str {
        &self.name
    }
}

impl Sheet {
    /// Returns the files, which belong in one folder:
    ///
    /// | File | Contents |
    /// |---|---|
    /// | `sheet.png`, `sheet-2.png` and so on | the pages |
    /// | `sheet.json`, `sheet-2.json` and so on | each page in TexturePacker's JSON Hash form |
    /// | `phaser.json` | all pages as a multi-atlas, and the animations, for Phaser |
    /// | `sheet.tres` | a `SpriteFrames` resource for Godot 4 |
    pub fn files(&self) -> Vec<File> {
        let mut files = Vec::new();
        for page in 0..self.page_sizes().len() {
            files.push(File { name: page_file_name(page, "png"), kind: FileKind::PageImage(page) });
            files.push(File { name: page_file_name(page, "json"), kind: FileKind::PageJson(page) });
        }
        files.push(File { name: "phaser.json".into(), kind: FileKind::Phaser });
        files.push(File { name: "sheet.tres".into(), kind: FileKind::Godot });
        files
    }

    /// Generates the bytes of a file.
    ///
    /// # Errors
    ///
    /// Returns [`Error::Mismatch`] for a page that this sheet does not have.
    pub fn contents(&self, file: &File) -> Result<Vec<u8>, Error> {
        match file.kind {
            FileKind::PageImage(page) | FileKind::PageJson(page)
                if page >= self.page_sizes().len() =>
            {
                Err(Error::Mismatch)
            }
            FileKind::PageImage(page) => Ok(self.page_image(page).to_png()?),
            FileKind::PageJson(page) => Ok(json::page(self, page).into_bytes()),
            FileKind::Phaser => Ok(json::phaser(self).into_bytes()),
            FileKind::Godot => Ok(godot::sprite_frames(self).into_bytes()),
        }
    }

    fn page_image(&self, page: usize) -> Image {
        let mut pixels = Image::transparent(self.packing.page_sizes[page]);
        for (image, cell) in self.images.iter().zip(&self.packing.cells) {
            if cell.page == page {
                pixels.paste(image, cell.position);
            }
        }
        pixels
    }
}
