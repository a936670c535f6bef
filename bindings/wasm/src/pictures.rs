//! Pictures as SVG and PNG.

use serde::Deserialize;
use swfgeom::draw::{Background, Options};
use swfgeom::{Moment, Path};
use wasm_bindgen::prelude::wasm_bindgen;

use crate::error::Result;
use crate::{Binding, from_json};

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct PictureOptions {
    moment: Moment,
    zoom: Option<f64>,
    transparent: bool,
}

impl PictureOptions {
    fn parse(json: &str) -> Result<Self> {
        from_json("picture's options object", json)
    }

    fn to_options(&self) -> Options {
        let mut options = Options::default();
        if let Some(zoom) = self.zoom {
            options = options.with_zoom(zoom);
        }
        if self.transparent {
            options = options.with_background(Background::Transparent);
        }
        options
    }
}

#[wasm_bindgen]
impl Binding {
    /// Renders the main timeline, a symbol or an object as SVG.
    pub fn svg(&self, path: &str, options: &str) -> Result<String> {
        let given = PictureOptions::parse(options)?;
        Ok(self.editor.document.picture(path, &given.moment, &given.to_options())?.svg().into())
    }

    /// Renders the main timeline, a symbol or an object as a PNG file.
    pub fn png(&self, path: &str, options: &str) -> Result<Vec<u8>> {
        let given = PictureOptions::parse(options)?;
        let document = &self.editor.document;
        let path: Path = path.parse()?;
        let scene = document.library().scene(&path, &given.moment)?;
        Ok(document.artist().render_tree(scene.find(&path)?, &given.to_options())?.to_png()?)
    }
}
