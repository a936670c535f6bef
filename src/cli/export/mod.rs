//! `swfgeom export`

mod destination;

use std::collections::BTreeSet;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use swfgeom::export::{self, ArtFormat, Options, Target};
use swfgeom::geom::Engine;
use swfgeom::{Document, Path};

use super::art::ArtArgs;
use super::open::{OpenArgs, is_standard_stream, name_of};
use super::output::terminal::{self, count};
use super::parallel::{self, Jobs};
use super::values::{self, Usage};
use destination::Destination;

/// Take the timelines and art to another engine
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  swfgeom export hud.swf --to json -o hud
  swfgeom export hud.swf Radar: --to json --art png --scale 2 --for phaser -o radar
  swfgeom export hud.swf --to godot --stops -o hud-godot")]
pub struct Export {
    /// A SWF or GFX file; `-` is standard input
    file: PathBuf,
    /// Only this symbol, or the symbol of this object, with all that it places
    path: Option<Path>,
    /// What to write
    #[arg(long, value_enum)]
    to: To,
    /// The folder to write into; other files in it are left alone
    #[arg(long, short, value_name = "DIR")]
    output: PathBuf,
    /// The type of image that shapes and text become [default: svg for json, png for godot]
    #[arg(long, value_enum)]
    art: Option<Art>,
    /// How many pixels of an image make one pixel of the movie
    #[arg(long, value_name = "FACTOR", default_value = "1", visible_alias = "art-scale", value_parser = values::positive_factor)]
    scale: f64,
    /// In JSON, add each key's matrix as this engine's properties
    #[arg(long = "for", value_name = "ENGINE", value_parser = values::engine())]
    engine: Option<Engine>,
    /// Obey each plain `stop()`, `gotoAndStop()` and `gotoAndPlay()` of a frame
    #[arg(long)]
    stops: bool,
    /// Replace files that are not from an earlier export, or have been changed since
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    jobs: Jobs,
    #[command(flatten)]
    sources: ArtArgs,
    #[command(flatten)]
    open: OpenArgs,
}

#[derive(clap::ValueEnum, Clone, Copy)]
enum To {
    /// timeline.json
    Json,
    /// A Godot 4 project
    Godot,
}

#[derive(clap::ValueEnum, Clone, Copy)]
enum Art {
    Svg,
    Png,
    None,
}

impl Export {
    pub fn run(&self) -> Result<()> {
        ensure!(
            !is_standard_stream(&self.output),
            Usage("an export is a folder, not standard output".into())
        );
        ensure!(
            self.engine.is_none() || matches!(self.to, To::Json),
            Usage("--for goes with --to json".into())
        );
        let document = self.sources.provide(self.open.document(&self.file)?, &self.file)?;
        self.export(&document).with_context(|| name_of(&self.file))
    }

    fn options(&self) -> Options {
        let mut options = Options::new(match self.to {
            To::Json => Target::Json,
            To::Godot => Target::Godot,
        });
        options.art = match self.art {
            Some(Art::Svg) => Some(ArtFormat::Svg),
            Some(Art::Png) => Some(ArtFormat::Png),
            Some(Art::None) => None,
            None => options.art,
        };
        options.scale = self.scale;
        options.engine = self.engine;
        options.stops = self.stops;
        options
    }

    fn export(&self, document: &Document) -> Result<()> {
        let artist = document.artist();
        let root = self.path.as_ref().map(|path| document.library().symbol_at(path)).transpose()?;
        let export = export::Export::new(&artist, root, self.options())?;
        let mut destination = Destination::new(&self.output)?;
        let mut omissions = BTreeSet::new();
        let bar = parallel::progress("files", || export.files().len() as u64);
        let written = self.jobs.map_in_order(
            export.files().iter(),
            |file| (file.name(), export.contents(file)),
            |(name, contents)| {
                let contents = contents.context(name.to_owned())?;
                bar.inc(1);
                omissions.extend(contents.omission_details);
                destination.add(name, &contents.bytes)
            },
        );
        bar.finish_and_clear();
        written?;
        destination.commit(self.force)?;
        if self.path.is_none()
            && let Some(symbol) = document.suggested_symbols().first()
        {
            terminal::note(format_args!(
                "the main timeline is empty; to start from a symbol, name one after the file, such \
                 as {}",
                terminal::shell_word(&symbol.path().to_string())
            ));
        }
        self.sources.warn_of_omissions("not in the export", omissions, &self.open);
        terminal::note(format_args!(
            "wrote {} into {}",
            count(export.files().len(), "file"),
            self.output.display()
        ));
        Ok(())
    }
}
