//! `swfgeom export --to sheet`

use anyhow::{Context, Result, anyhow, ensure};
use swfgeom::scene::{FrameRange, Symbol};
use swfgeom::sheet::{self, BakedFrames, Baker, Options, Sheet};
use swfgeom::{Document, Path};

use super::common::CommonArgs;
use super::destination::Destination;
use super::sheet_report::{list, report};
use crate::cli::frames;
use crate::cli::open::{is_standard_stream, name_of};
use crate::cli::output::terminal::shell_word;
use crate::cli::parallel;

/// Trimmed frames do not shrink exactly with the scale, so a suggested scale leaves this many
/// pixels of a page free.
const SCALE_SLACK: f64 = 4.0;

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
    /// Export only the animation of this label (may be repeated)
    #[arg(long = "label", value_name = "NAME", value_parser = frames::label)]
    labels: Vec<FrameRange>,
    /// Export these frames as one animation, instead of one for each label: A-B, A- or all
    #[arg(long, value_name = "A-B", value_parser = frames::range, conflicts_with = "labels")]
    frames: Option<FrameRange>,
    /// Keep what the main timeline has off the stage
    #[arg(long)]
    off_stage: bool,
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
        options.off_stage = self.off_stage;
        for range in self.labels.iter().chain(&self.frames) {
            match range.label_name() {
                Some(label) => options.labels.push(label.into()),
                None => options.frames = Some(range.clone()),
            }
        }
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
        let baker = Baker::new(&artist, &self.symbols(common, document)?, self.options(common))
            .map_err(|error| self.advise(error.into(), common, document))?;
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
            Some(&sheet::Error::FrameTooLarge { size, needed_size, .. }) => {
                anyhow!("{error}; {}", advice_for_frame(size, needed_size, &self.options(common)))
            }
            Some(sheet::Error::UnknownLabel { animations, .. }) => {
                anyhow!("{error}; the animations are {}", list(animations))
            }
            Some(sheet::Error::OffStage) => {
                anyhow!("{error}; add --off-stage to keep what lies off it")
            }
            Some(sheet::Error::TooManyPages(_)) => {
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

/// Returns the flags with which the largest frame would fit on a page.
fn advice_for_frame(size: [u32; 2], needed_size: u32, options: &Options) -> String {
    let mut remedies = Vec::new();
    if needed_size <= u16::MAX.into() {
        remedies.push(format!("--page-size {needed_size}"));
    }
    let free_pixels = f64::from(options.page_size) - 2.0 * f64::from(options.padding) - SCALE_SLACK;
    let scale = options.scale * free_pixels / f64::from(size[0].max(size[1]));
    let rounded_scale = (scale * 100.0).floor() / 100.0;
    if rounded_scale > 0.0 {
        remedies.push(format!("--scale {rounded_scale}"));
    }
    if remedies.is_empty() {
        return "lower --scale or --padding".into();
    }
    format!("use {}", remedies.join(", or "))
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
