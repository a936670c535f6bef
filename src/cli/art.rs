//! The images and fonts that pictures need, and the kinds of picture file.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use anyhow::{Context, Result, bail};
use swfgeom::Document;
use swfgeom::draw::Picture;

use super::files::folder_of;
use super::folder;
use super::open::{is_standard_stream, read_at_most};
use super::output::terminal;
use super::values::Usage;

/// How many levels of the movie's own folder are searched for images. That folder may be anything,
/// even a home folder, so the search cannot be unlimited.
const MAX_LEVELS_BESIDE_MOVIE: usize = 3;
const MAX_OMISSIONS_SHOWN: usize = 12;

#[derive(clap::Args, Default)]
#[command(next_help_heading = "Reading")]
pub struct ArtArgs {
    /// Read Scaleform's external images from this folder [default: the movie's own]
    #[arg(long, value_name = "DIR")]
    images: Option<PathBuf>,
    /// A TrueType or OpenType font for text whose own font is missing [default: Noto Sans]
    #[arg(long, value_name = "FILE")]
    font: Option<PathBuf>,
}

impl ArtArgs {
    /// Gives a document the images and the font that these flags name. `movie` is its file.
    pub fn provide(&self, document: Document, movie: &Path) -> Result<Document> {
        let max_bytes = document.movie().options().limits.body_bytes;
        let images = match &self.images {
            Some(folder) => OnceLock::from(Some(folder::index(folder)?)),
            None if is_standard_stream(movie) => OnceLock::from(None),
            // Most movies have no external images, so their folder is only listed when needed.
            None => OnceLock::new(),
        };
        let own_folder = folder_of(movie).to_owned();
        let document = document.with_image_loader(move |name| {
            let index_own_folder =
                || folder::index_to_depth(&own_folder, MAX_LEVELS_BESIDE_MOVIE).ok();
            let file = images.get_or_init(index_own_folder).as_ref()?.find_image(name)?;
            read_at_most(file, max_bytes).ok()
        });

        let Some(file) = &self.font else { return Ok(document) };
        let name = || file.display().to_string();
        let font = read_at_most(file, max_bytes).with_context(name)?;
        document.with_fallback_font(font).with_context(name)
    }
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

/// Everything that is missing from some pictures.
pub type Omissions = BTreeSet<String>;

pub fn omissions_of(picture: &Picture) -> Omissions {
    picture.omissions().map(String::from).collect()
}

/// Prints one warning for everything that is missing from some pictures.
pub fn warn_of_omissions(heading: &str, omissions: Omissions) {
    let hidden_count = omissions.len().saturating_sub(MAX_OMISSIONS_SHOWN);
    let mut shown: Vec<String> = omissions.into_iter().take(MAX_OMISSIONS_SHOWN).collect();
    if hidden_count > 0 {
        shown.push(format!("and {hidden_count} more"));
    }
    if !shown.is_empty() {
        terminal::warning(format_args!("{heading}: {}", shown.join("; ")));
    }
}
