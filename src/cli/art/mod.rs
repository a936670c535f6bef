//! The images and fonts that pictures need, and the kinds of picture file.

mod omissions;
mod system_fonts;

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use anyhow::{Context, Result, bail};
use swfgeom::Document;
use swfgeom::draw::{FontFile, Picture};
use swfgeom::format::{Movie, ReadOptions, Signature};

use super::files::{folder_of, wildcards};
use super::folder;
use super::open::{is_standard_stream, read_at_most};
use super::values::Usage;
pub use omissions::{Omissions, omissions_of};
use system_fonts::SystemFonts;

/// How many levels of the movie's own folder are searched for images. That folder may be anything,
/// even a home folder, so the search cannot be unlimited.
const MAX_LEVELS_BESIDE_MOVIE: usize = 3;

#[derive(clap::Args, Default)]
#[command(next_help_heading = "Reading")]
pub struct ArtArgs {
    /// Read Scaleform's external images from this folder [default: the movie's own]
    #[arg(long, value_name = "DIR")]
    images: Option<PathBuf>,
    /// A TrueType or OpenType font, or a movie of fonts, for text whose own font is missing; may be
    /// repeated [default: Noto Sans]
    #[arg(long, value_name = "FILE")]
    font: Vec<PathBuf>,
    /// Do not take missing characters from the installed fonts, so that every computer draws the same
    #[arg(long)]
    no_system_fonts: bool,
}

impl ArtArgs {
    /// Gives a document the images and the fonts that these flags name. `movie` is its file.
    pub fn provide(&self, document: Document, movie: &Path) -> Result<Document> {
        let options = *document.movie().options();
        let max_bytes = options.limits.body_bytes;
        let images = match &self.images {
            Some(folder) => OnceLock::from(Some(folder::index(folder)?)),
            None if is_standard_stream(movie) => OnceLock::from(None),
            // Most movies have no external images, so their folder is only listed when needed.
            None => OnceLock::new(),
        };
        let own_folder = folder_of(movie).to_owned();
        let mut document = document.with_image_loader(move |name| {
            let index_own_folder =
                || folder::index_to_depth(&own_folder, MAX_LEVELS_BESIDE_MOVIE).ok();
            let file = images.get_or_init(index_own_folder).as_ref()?.find_image(name)?;
            read_at_most(file, max_bytes).ok()
        });

        for file in &wildcards::expand_all(&self.font)? {
            let font = read_font(file, options).with_context(|| file.display().to_string())?;
            document = document.with_font(font);
        }
        if !self.no_system_fonts {
            let system_fonts = SystemFonts::default();
            document = document.with_font_finder(move |character| system_fonts.find(character));
        }
        Ok(document)
    }
}

fn read_font(file: &Path, options: ReadOptions) -> Result<FontFile> {
    let bytes = read_at_most(file, options.limits.body_bytes)?;
    if Signature::of(&bytes).is_none() {
        return FontFile::from_opentype(bytes, 0)
            .context("it is not a TrueType or OpenType font, nor a movie of fonts");
    }
    FontFile::from_movie(Movie::from_bytes_with(bytes, options)?).context(
        "this movie has no font whose outlines can be read (Scaleform's compacted fonts cannot)",
    )
}

#[derive(clap::ValueEnum, Clone, Copy, PartialEq, Eq)]
pub enum PictureType {
    Svg,
    Png,
}

impl PictureType {
    /// The type that a file's extension asks for. Standard output gets SVG.
    pub fn of(file: &Path) -> Result<Self> {
        match file.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("png") => Ok(Self::Png),
            Some("svg") => Ok(Self::Svg),
            _ if is_standard_stream(file) => Ok(Self::Svg),
            _ => bail!(Usage(format!(
                "{}: the name of a picture must end in .svg or .png",
                file.display()
            ))),
        }
    }

    pub fn encode(self, picture: &Picture) -> Result<Vec<u8>> {
        let [width, height] = picture.size();
        match self {
            Self::Svg => Ok(picture.svg().into()),
            Self::Png => {
                picture.to_png().with_context(|| format!("a picture of {width} x {height}"))
            }
        }
    }
}
