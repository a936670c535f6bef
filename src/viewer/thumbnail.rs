//! The answer that holds a small picture of a symbol.

use serde_json::Value;

use crate::draw::{Background, Options, Size};
use crate::{Document, Moment, Path, Result};

/// The width and height of a thumbnail in pixels, which is enough for a dense screen.
const SIZE: u32 = 96;

/// Renders a symbol on the frame where it shows best, as SVG. An empty symbol gives `null`.
pub fn answer(document: &Document, path: &Path) -> Result<Value> {
    let scene = document.library().scene(path, &Moment::default().with_reveal(true))?;
    if scene.root().bounds().is_empty() {
        return Ok(Value::Null);
    }
    let options =
        Options::default().with_size(Size::Fit([SIZE; 2])).with_background(Background::Transparent);
    Ok(document.artist().picture(scene.root(), &options)?.svg().into())
}
