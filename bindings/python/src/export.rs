//! Exports into a folder, with the command's care for the files that are there.

use std::num::NonZeroU16;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use swfgeom::Document;
use swfgeom::export::{self, ArtFormat, Export, Target};
use swfgeom::sheet::{self, BakedFrames, Baker};

use crate::cli::art::Omissions;
use crate::cli::export::destination::Destination;
use crate::error::BadArgument;
use crate::opening::Settings;
use crate::{host, matrix};

/// The keywords of `Document.export`. Those that do not suit `to` have been refused already.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Options {
    to: To,
    path: Option<swfgeom::Path>,
    scale: Option<f64>,
    stops: bool,
    force: bool,
    art: Option<Art>,
    engine: Option<String>,
    zoom: Option<f64>,
    bake: Option<bool>,
    text: Option<Text>,
    points: Option<Vec<swfgeom::Path>>,
    labels: Option<Vec<String>>,
    frames: Option<String>,
    off_stage: bool,
    all_symbols: Option<bool>,
    page_size: Option<NonZeroU16>,
    padding: Option<u16>,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum To {
    Json,
    Godot,
    Sheet,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Art {
    Svg,
    Png,
    None,
}

#[derive(Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
enum Text {
    Image,
    Label,
}

pub struct Job<'a> {
    pub document: &'a Document,
    pub settings: &'a Settings,
    pub movie_file: &'a Path,
    pub folder: &'a Path,
    pub options: Options,
}

impl Job<'_> {
    /// Writes all of the files or none, and returns their names.
    pub fn run(&self) -> Result<Vec<String>> {
        match self.options.to {
            To::Json => self.export_timelines(Target::Json),
            To::Godot => self.export_timelines(Target::Godot),
            To::Sheet => self.export_sheet(),
        }
    }

    fn timeline_options(&self, target: Target) -> Result<export::Options> {
        let given = &self.options;
        let mut options = export::Options::new(target);
        options.art = match given.art {
            Some(Art::Svg) => Some(ArtFormat::Svg),
            Some(Art::Png) => Some(ArtFormat::Png),
            Some(Art::None) => None,
            None => options.art,
        };
        options.scale = given.scale.or(given.zoom).unwrap_or(1.0);
        options.auto_scale = given.scale.is_none();
        options.bake = given.bake.unwrap_or(true);
        options.text_labels = given.text == Some(Text::Label);
        options.engine = given.engine.as_deref().map(matrix::engine_named).transpose()?;
        options.stops = given.stops;
        Ok(options)
    }

    fn export_timelines(&self, target: Target) -> Result<Vec<String>> {
        let artist = self.document.artist();
        let library = self.document.library();
        let root = self.options.path.as_ref().map(|path| library.symbol_at(path)).transpose()?;
        let export = Export::new(&artist, root, self.timeline_options(target)?)?;
        let mut destination = Destination::new(self.folder)?;
        let mut omissions = Omissions::new();
        self.settings.jobs.map_in_order(
            export.files().iter(),
            |file| (file, export.contents(file)),
            |(file, contents)| {
                let contents = contents.context(file.name().to_owned())?;
                omissions.extend(contents.omission_details);
                if file.is_settings() {
                    destination.add_initial(file.name(), &contents.bytes)
                } else {
                    destination.add(file.name(), &contents.bytes)
                }
            },
        )?;
        destination.commit(self.options.force)?;
        for note in export.notes() {
            host::note(note);
        }
        self.settings.art.warn_of_omissions("not in the export", omissions, &self.settings.open);
        Ok(export.files().iter().map(|file| file.name().into()).collect())
    }

    fn sheet_options(&self) -> Result<sheet::Options> {
        let given = &self.options;
        let mut options = sheet::Options::default().with_stops(given.stops);
        options.scale = given.scale.unwrap_or(options.scale);
        options.page_size = given.page_size.map_or(options.page_size, NonZeroU16::get);
        options.padding = given.padding.unwrap_or(options.padding);
        options.points = given.points.clone().unwrap_or_default();
        options.labels = given.labels.clone().unwrap_or_default();
        options.frames = given.frames.as_deref().map(str::parse).transpose()?;
        options.off_stage = given.off_stage;
        if let Some(stem) = self.movie_file.file_stem() {
            options.movie_name = stem.to_string_lossy().into();
        }
        Ok(options)
    }

    fn export_sheet(&self) -> Result<Vec<String>> {
        let library = self.document.library();
        let symbols = if self.options.all_symbols == Some(true) {
            library.symbols().filter(|symbol| symbol.name().is_some()).collect()
        } else {
            vec![library.symbol_at(&self.options.path.clone().unwrap_or_default())?]
        };
        ensure!(!symbols.is_empty(), BadArgument("no symbol has an export name or a class".into()));

        let artist = self.document.artist();
        let baker = Baker::new(&artist, &symbols, self.sheet_options()?)?;
        let mut destination = Destination::new(self.folder)?;
        let mut frames = BakedFrames::default();
        self.settings.jobs.map_in_order(
            0..baker.frame_count(),
            |index| baker.bake(index),
            |frame| Ok(baker.add(&mut frames, frame?)?),
        )?;
        let sheet = baker.pack(frames)?;
        self.settings.jobs.map_in_order(
            sheet.files().into_iter(),
            |file| (sheet.contents(&file), file),
            |(contents, file)| destination.add(file.name(), &contents?),
        )?;
        destination.commit(self.options.force)?;
        let omissions = sheet.omissions().cloned().collect();
        self.settings.art.warn_of_omissions("not in the sheet", omissions, &self.settings.open);
        Ok(sheet.files().iter().map(|file| file.name().into()).collect())
    }
}
