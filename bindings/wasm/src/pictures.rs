//! Pictures as SVG and PNG.

use serde::Deserialize;
use swfgeom::Moment;
use swfgeom::draw::{Background, Options, Picture};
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

#[wasm_bindgen]
impl Binding {
    /// Renders the main timeline, a symbol or an object as SVG.
    pub fn svg(&self, path: &str, options: &str) -> Result<String> {
        Ok(self.picture(path, options)?.svg().into())
    }

    /// Renders the main timeline, a symbol or an object as a PNG file.
    pub fn png(&self, path: &str, options: &str) -> Result<Vec<u8>> {
        Ok(self.picture(path, options)?.to_png()?)
    }

    fn picture(&self, path: &str, options: &str) -> Result<Picture> {
        let given: PictureOptions = from_json("picture's options object", options)?;
        let mut options = Options::default();
        if let Some(zoom) = given.zoom {
            options = options.with_zoom(zoom);
        }
        if given.transparent {
            options = options.with_background(Background::Transparent);
        }
        Ok(self.editor.document.picture(path, &given.moment, &options)?)
    }
}
