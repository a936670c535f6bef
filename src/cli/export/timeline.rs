//! `swfgeom export --to json` and `--to godot`, which keep the timelines.

use std::collections::BTreeSet;

use anyhow::{Context, Result, ensure};
use swfgeom::Document;
use swfgeom::export::{ArtFormat, Export, Options, Target};
use swfgeom::geom::Engine;

use super::common::CommonArgs;
use super::destination::Destination;
use crate::cli::open::name_of;
use crate::cli::output::terminal::{self, count};
use crate::cli::parallel;
use crate::cli::values::{self, Usage};

// Every flag here is refused by the exports that do not keep the timelines.
#[derive(clap::Args, Default, PartialEq)]
#[command(next_help_heading = "JSON and Godot")]
pub struct TimelineArgs {
    /// The type of image that shapes and text become [default: svg for json, png for godot]
    #[arg(long, value_enum)]
    art: Option<Art>,
    /// In JSON, add each key's matrix as this engine's properties
    #[arg(long = "for", value_name = "ENGINE", value_parser = values::engine())]
    engine: Option<Engine>,
}

#[derive(clap::ValueEnum, Clone, Copy, PartialEq)]
enum Art {
    Svg,
    Png,
    None,
}

impl TimelineArgs {
    pub fn run(&self, target: Target, common: &CommonArgs) -> Result<()> {
        ensure!(
            self.engine.is_none() || matches!(target, Target::Json),
            Usage("--for goes with --to json".into())
        );
        let document = common.document()?;
        self.export(target, common, &document).with_context(|| name_of(&common.file))
    }

    fn options(&self, target: Target, common: &CommonArgs) -> Options {
        let mut options = Options::new(target);
        options.art = match self.art {
            Some(Art::Svg) => Some(ArtFormat::Svg),
            Some(Art::Png) => Some(ArtFormat::Png),
            Some(Art::None) => None,
            None => options.art,
        };
        options.scale = common.scale.unwrap_or(1.0);
        options.engine = self.engine;
        options.stops = common.stops;
        options
    }

    fn export(&self, target: Target, common: &CommonArgs, document: &Document) -> Result<()> {
        let artist = document.artist();
        let root =
            common.path.as_ref().map(|path| document.library().symbol_at(path)).transpose()?;
        let export = Export::new(&artist, root, self.options(target, common))?;
        let mut destination = Destination::new(&common.output)?;
        let mut omissions = BTreeSet::new();
        let bar = parallel::progress("files", || export.files().len() as u64);
        let written = common.jobs.map_in_order(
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
        destination.commit(common.force)?;
        if common.path.is_none()
            && let Some(symbol) = document.suggested_symbols().first()
        {
            terminal::note(format_args!(
                "the main timeline is empty; to start from a symbol, name one after the file, such \
                 as {}",
                terminal::shell_word(&symbol.path().to_string())
            ));
        }
        common.sources.warn_of_omissions("not in the export", omissions, &common.open);
        terminal::note(format_args!(
            "wrote {} into {}",
            count(export.files().len(), "file"),
            common.output.display()
        ));
        Ok(())
    }
}
