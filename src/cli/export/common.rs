//! The arguments that every kind of export takes.

use std::path::PathBuf;

use anyhow::Result;
use swfgeom::{Document, Path};

use crate::cli::art::ArtArgs;
use crate::cli::open::OpenArgs;
use crate::cli::parallel::Jobs;
use crate::cli::values;

#[derive(clap::Args)]
pub struct CommonArgs {
    /// A SWF or GFX file; `-` is standard input
    pub file: PathBuf,
    /// Only this symbol, or the symbol of this object, with all that it places
    pub path: Option<Path>,
    /// The folder to write into; other files in it are left alone
    #[arg(long, short, value_name = "DIR")]
    pub output: PathBuf,
    /// How many pixels of an image make one pixel of the movie
    #[arg(long, value_name = "FACTOR", visible_alias = "art-scale", value_parser = values::positive_factor)]
    pub scale: Option<f64>,
    /// Obey each plain `stop()`, `gotoAndStop()` and `gotoAndPlay()` of a frame
    #[arg(long)]
    pub stops: bool,
    /// Replace files that are not from an earlier export, or have been changed since, and keep
    /// each as NAME.bak
    #[arg(long)]
    pub force: bool,
    #[command(flatten)]
    pub jobs: Jobs,
    #[command(flatten)]
    pub sources: ArtArgs,
    #[command(flatten)]
    pub open: OpenArgs,
}

impl CommonArgs {
    /// Opens the movie, with the fonts and images that it needs.
    pub fn document(&self) -> Result<Document> {
        self.sources.provide(self.open.document(&self.file)?, &self.file)
    }
}
