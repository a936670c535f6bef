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
    /// Size the images for a stage that is shown this many times as large
    ///
    /// Without --scale, each image is as sharp as the largest size at which the movie shows it.
    #[arg(long, value_name = "FACTOR", conflicts_with = "scale", value_parser = values::positive_factor)]
    zoom: Option<f64>,
    /// In Godot, leave out the filters and other effects that would need baked pictures
    #[arg(long)]
    no_bake: bool,
    /// What text fields become in Godot [default: image]
    #[arg(long, value_enum)]
    text: Option<Text>,
}

#[derive(clap::ValueEnum, Clone, Copy, PartialEq)]
enum Text {
    /// An image of the initial text, in the movie's font
    Image,
    /// A Label whose text a script can change
    Label,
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
        ensure!(
            self.text.is_none() || matches!(target, Target::Godot),
            Usage("--text goes with --to godot; JSON has both the image and the text".into())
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
        options.scale = common.scale.or(self.zoom).unwrap_or(1.0);
        options.auto_scale = common.scale.is_none();
        options.bake = !self.no_bake;
        options.text_labels = self.text == Some(Text::Label);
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
            |file| (file, export.contents(file)),
            |(file, contents)| {
                let contents = contents.context(file.name().to_owned())?;
                bar.inc(1);
                omissions.extend(contents.omission_details);
                if file.is_settings() {
                    destination.add_initial(file.name(), &contents.bytes)
                } else {
                    destination.add(file.name(), &contents.bytes)
                }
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
        for note in export.notes() {
            terminal::note(note);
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
