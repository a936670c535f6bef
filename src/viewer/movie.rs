//! The answer that describes what no edit changes.

use serde_json::{Value, json};

use super::Editor;
use crate::Result;
use crate::format::Signature;

const WHITE: [u8; 3] = [255; 3];

/// Describes the movie, and where the page starts in it.
pub fn answer(editor: &Editor) -> Result<Value> {
    let document = &editor.document;
    let (start, moment) = document.starting_point(&editor.start)?;
    let selected =
        document.object_at(&start, &moment).ok().filter(|object| object.parent.is_some());
    let damage = document.damage().first().map(ToString::to_string);
    let [red, green, blue] = document.library().background().unwrap_or(WHITE);
    Ok(json!({
        "name": editor.name,
        "output_name": output_name(editor),
        "background": format!("#{red:02x}{green:02x}{blue:02x}"),
        "frame_rate": document.movie().frame_rate(),
        "symbols": document.symbols(),
        "start": {
            "root": document.library().root(&start)?.path(),
            "frame": moment.frame,
            "holds": moment.holds,
            "selected": selected.map(|object| object.path),
        },
        "start_revision": editor.start_revision,
        "damage": damage.as_slice(),
    }))
}

/// A name such as `hud-edited.swf`. A movie that came in a wrapper is saved without it.
pub fn output_name(editor: &Editor) -> String {
    let file = std::path::Path::new(&editor.name);
    let stem = file.file_stem().filter(|&stem| stem != "-").unwrap_or("movie".as_ref());
    let movie = editor.document.movie();
    let is_scaleform = matches!(movie.signature(), Signature::Gfx | Signature::Cfx);
    let bare_extension = if is_scaleform { "gfx" } else { "swf" };
    let own_extension = file.extension().filter(|_| movie.wrapper().is_none());
    let extension = own_extension.unwrap_or(bare_extension.as_ref());
    format!("{}-edited.{}", stem.display(), extension.display())
}
