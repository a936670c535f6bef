//! The answer that says what the inspector shows about one object.

use serde_json::{Value, json};

use super::boxes::own_box;
use super::selection::opacity_of;
use super::shown::shown_scene;
use super::{contents, scripted};
use crate::{Document, Moment, Path, Result, edit};

/// Describes what an edit of an object would meet with.
pub fn answer(document: &Document, path: &Path, moment: &Moment) -> Result<Value> {
    let scene = shown_scene(document, path, moment)?;
    let object = scene.find(path)?;
    let warnings = edit::object_warnings(document.library(), path);
    Ok(json!({
        "path": path,
        "box": own_box(object).to_pixels(),
        "opacity": opacity_of(document, path)?,
        "contents": contents::describe(document, object),
        "script": scripted::describe(document, path)?,
        "warnings": Value::from_iter(warnings.iter().map(ToString::to_string)),
    }))
}
