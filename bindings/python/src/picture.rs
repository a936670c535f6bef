//! The native half of `swfgeom.Picture`.

use std::path::PathBuf;

use anyhow::Result;
use pyo3::prelude::*;
use serde::Deserialize;
use swfgeom::document::Framing;
use swfgeom::draw::{self, Background, Size};
use swfgeom::{Document, Moment, Path, Twips};

use crate::cli::art::{self, PictureType};
use crate::cli::files;
use crate::convert::file_name;
use crate::error::BadArgument;
use crate::host;
use crate::opening::Settings;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Options {
    moment: Moment,
    zoom: Option<f64>,
    size: Option<[u32; 2]>,
    transparent: bool,
    margin: f64,
    off_stage: bool,
}

#[pyclass(frozen, module = "swfgeom._native")]
pub struct Picture(draw::Picture);

pub fn render(
    document: &Document,
    settings: &Settings,
    path: &Path,
    given: &Options,
) -> Result<Picture> {
    let mut options = draw::Options::default();
    if let Some(zoom) = given.zoom {
        options = options.with_zoom(zoom);
    }
    if let Some(size) = given.size {
        options = options.with_size(Size::Fit(size));
    }
    if given.transparent {
        options = options.with_background(Background::Transparent);
    }
    let margin = Twips::from_pixels(given.margin)
        .ok_or_else(|| BadArgument("the margin is too large".into()))?;
    let framing = Framing::default().with_margin(margin).with_off_stage(given.off_stage);
    let mut playback = document.play(path, &given.moment, None)?;
    let options = document.frame_view(path, &mut playback, framing, options)?;
    let picture = document.picture(path, &given.moment, &options)?;
    settings.art.warn_of_omissions("not drawn", art::omissions_of(&picture), &settings.open);
    Ok(Picture(picture))
}

#[pymethods]
impl Picture {
    fn size(&self) -> (u32, u32) {
        self.0.size().into()
    }

    fn svg(&self) -> &str {
        self.0.svg()
    }

    fn png(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        host::call(py, || PictureType::Png.encode(&self.0))
    }

    fn rgba(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        host::call(py, || Ok(self.0.to_rgba()?))
    }

    fn save(&self, py: Python<'_>, file: PathBuf) -> PyResult<()> {
        let file = file_name(file);
        host::call(py, || {
            let kind = PictureType::of(&file).map_err(|error| BadArgument(error.to_string()))?;
            files::write(&file, &kind.encode(&self.0)?)
        })
    }
}
