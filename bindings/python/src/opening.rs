//! Opens a movie with the imports, images and fonts that the command would give it.

use std::ffi::OsString;
use std::fs;
use std::path::{self, Path, PathBuf};

use anyhow::{Context, Result};
use clap::Parser;
use swfgeom::{Document, Library, Movie};

use crate::cli::art::ArtArgs;
use crate::cli::folder;
use crate::cli::open::OpenArgs;
use crate::cli::parallel::Jobs;
use crate::error::{BadArgument, classify_opening};
use crate::host;

/// The name of a movie that was given as bytes, in messages.
const UNNAMED: &str = "movie";

/// The keywords of `swfgeom.open`, which are the command's flags for reading.
#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
pub struct Settings {
    #[command(flatten)]
    pub open: OpenArgs,
    #[command(flatten)]
    pub art: ArtArgs,
    #[command(flatten)]
    pub jobs: Jobs,
    #[arg(long)]
    force: bool,
}

impl Settings {
    pub fn from_flags(flags: Vec<OsString>) -> Result<Self> {
        Self::try_parse_from(flags).map_err(|error| {
            let message = error.to_string();
            let first_line = message.lines().next().unwrap_or_default();
            BadArgument(first_line.trim_start_matches("error: ").into()).into()
        })
    }

    /// Opens a file or bytes. `files` holds imports and images by name.
    pub fn open(&self, source: Source, files: Vec<(String, Vec<u8>)>) -> Result<Document> {
        if let Some(folder) = &self.open.imports {
            fs::read_dir(folder).with_context(|| folder.display().to_string())?;
        }
        let (opened, file) = match source {
            // Images are read later, when the working directory may be another.
            Source::File(file) => (self.open.document(&file), path::absolute(&file)?),
            // Like standard input, bytes have no folder to find images in.
            Source::Bytes(bytes) => (self.open_bytes(bytes), PathBuf::from("-")),
        };
        let document = self.art.provide(opened.map_err(classify_opening)?, &file)?;
        let document = document.with_saving_damaged(self.force);
        Ok(if files.is_empty() { document } else { document.with_files(files)? })
    }

    fn open_bytes(&self, bytes: Vec<u8>) -> Result<Document> {
        let read = &self.open.read;
        let movie = Movie::from_bytes_with(bytes, read.options()).context(UNNAMED)?;
        let library = match &self.open.imports {
            Some(folder) => self.link(movie, folder)?,
            None => Library::new(movie),
        };
        for warning in read.judge(Path::new(UNNAMED), &library.irregularities())? {
            host::warn(warning);
        }
        Ok(library.into())
    }

    fn link(&self, movie: Movie, folder: &Path) -> Result<Library> {
        let files = folder::index(folder)?;
        Library::with_imports(movie, |url| match files.find_movie(url) {
            Some(file) => self.open.read.import(file),
            None => {
                host::warn(format!("{UNNAMED}: the import `{url}` is not in {}", folder.display()));
                Ok(None)
            }
        })
    }
}

pub enum Source {
    File(PathBuf),
    Bytes(Vec<u8>),
}
