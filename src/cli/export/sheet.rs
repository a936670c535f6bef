//! `swfgeom export --to sheet`

use anyhow::{Context, Result, anyhow, ensure};
use swfgeom::scene::Symbol;
use swfgeom::sheet::{self, BakedFrames, Baker, Options, Sheet};
use swfgeom::{Document, Path};

use super::common::CommonArgs;
use super::destination::Destination;
use crate::cli::open::{is_standard_stream, name_of};
use crate::cli::output::terminal::{self, count, shell_word};
use crate::cli::parallel;

/// A note names at most this many animations or symbols.
const MAX_NAMES_SHOWN: usize = 6;

// Every flag here is refused by the other exports.
#[derive(clap::Args, Default, PartialEq)]
#[command(next_help_heading = "Sprite sheet")]
pub struct SheetArgs {
    /// Record the matrix of this object on each frame, by its path from the exported symbol down
    /// (may be repeated)
    #[arg(long = "point", value_name = "PATH")]
    points: Vec<Path>,
    /// Put every symbol that has an export name or a class into the sheet
    #[arg(long, conflicts_with = "path")]
    all_symbols: bool,
    /// The largest width and height of a page [default: 2048]
    #[arg(long, value_name = "PIXELS", value_parser = clap::value_parser!(u16).range(1..))]
    page_size: Option<u16>,
    /// The transparent gap between frames [default: 2]
    #[arg(long, value_name = "PIXELS")]
    padding: Option<u16>,
}

impl SheetArgs {
    pub fn run(&self, common: &CommonArgs) -> Result<()> {
        let document = common.document()?;
        self.export(common, &document).with_context(|| name_of(&common.file))
    }

    fn options(&self, common: &CommonArgs) -> Options {
        let mut options = Options::default().with_stops(common.stops);
        options.scale = common.scale.unwrap_or(options.scale);
        options.page_size = self.page_size.unwrap_or(options.page_size);
        options.padding = self.padding.unwrap_or(options.padding);
        options.points.clone_from(&self.points);
        if let Some(stem) = common.file.file_stem()
            && !is_standard_stream(&common.file)
        {
            options.movie_name = stem.to_string_lossy().into();
        }
        options
    }

    fn symbols<'a>(&self, common: &CommonArgs, document: &'a Document) -> Result<Vec<Symbol<'a>>> {
        let library = document.library();
        if !self.all_symbols {
            return Ok(vec![library.symbol_at(&common.path.clone().unwrap_or_default())?]);
        }
        let symbols: Vec<_> = library.symbols().filter(|symbol| symbol.name().is_some()).collect();
        ensure!(
            !symbols.is_empty(),
            "no symbol has an export name or a class; leave out --all-symbols to export the main \
             timeline"
        );
        Ok(symbols)
    }

    fn export(&self, common: &CommonArgs, document: &Document) -> Result<()> {
        let artist = document.artist();
        let baker = Baker::new(&artist, &self.symbols(common, document)?, self.options(common))?;
        let mut destination = Destination::new(&common.output)?;
        let sheet = bake(&baker, common).map_err(|error| self.advise(error, common, document))?;
        common.jobs.map_in_order(
            sheet.files().into_iter(),
            |file| (sheet.contents(&file), file),
            |(contents, file)| destination.add(file.name(), &contents?),
        )?;
        destination.commit(common.force)?;
        let omissions = sheet.omissions().cloned().collect();
        common.sources.warn_of_omissions("not in the sheet", omissions, &common.open);
        report(&sheet, common);
        Ok(())
    }

    /// Adds the flags that would help to an error.
    fn advise(
        &self,
        error: anyhow::Error,
        common: &CommonArgs,
        document: &Document,
    ) -> anyhow::Error {
        match error.downcast_ref() {
            Some(sheet::Error::FrameTooLarge { .. } | sheet::Error::TooManyPages(_)) => {
                anyhow!("{error}; raise --page-size, or lower --scale")
            }
            Some(sheet::Error::Empty) if common.path.is_none() && !self.all_symbols => {
                let Some(symbol) = document.suggested_symbols().first().copied() else {
                    return error;
                };
                anyhow!(
                    "the main timeline is empty; name a symbol after the file, such as {}, or add \
                     --all-symbols",
                    shell_word(&symbol.path().to_string())
                )
            }
            _ => error,
        }
    }
}

fn bake(baker: &Baker<'_>, common: &CommonArgs) -> Result<Sheet> {
    let mut frames = BakedFrames::default();
    let progress = parallel::progress("frames", || baker.frame_count() as u64);
    let result = common.jobs.map_in_order(
        0..baker.frame_count(),
        |index| baker.bake(index),
        |frame| {
            progress.inc(1);
            Ok(baker.add(&mut frames, frame?)?)
        },
    );
    progress.finish_and_clear();
    result?;
    Ok(baker.pack(frames)?)
}

fn report(sheet: &Sheet, common: &CommonArgs) {
    let empty_symbols = sheet.empty_symbols();
    if !empty_symbols.is_empty() {
        terminal::note(format_args!(
            "left out {} in which nothing is drawn: {}",
            count(empty_symbols.len(), "symbol"),
            list(&Vec::from_iter(empty_symbols.iter().map(String::as_str))),
        ));
    }
    let animations: Vec<&str> = sheet.animation_names().collect();
    terminal::note(format_args!(
        "`{}` has {}: {}",
        sheet.name(),
        count(animations.len(), "animation"),
        list(&animations)
    ));
    terminal::note(format_args!(
        "wrote {} as {} on {} into {}",
        count(sheet.frame_count(), "frame"),
        count(sheet.image_count(), "image"),
        count(sheet.page_sizes().len(), "page"),
        common.output.display()
    ));
    if sheet.page_sizes().len() > 1 {
        terminal::note(
            "in PixiJS, `sheet.animations` knows only the first page; use \
             `AnimatedSprite.fromFrames(sheet.data.animations[name])`",
        );
    }
}

fn list(names: &[&str]) -> String {
    let shown = names[..names.len().min(MAX_NAMES_SHOWN)].join(", ");
    match names.len().saturating_sub(MAX_NAMES_SHOWN) {
        0 => shown,
        others => format!("{shown} and {others} more"),
    }
}
