//! What to say when a scene has nothing in it.

use std::path::Path;

use swfgeom::{Document, Scene};

use crate::cli::output::table::Table;
use crate::cli::output::{shell, terminal};

const MAX_SYMBOLS_SHOWN: usize = 15;

/// Says why a scene is empty, and where to look instead.
pub fn explain(document: &Document, scene: &Scene<'_>, file: &Path) {
    let root = scene.root().symbol();
    if !root.kind().has_timeline() {
        terminal::note(format_args!("{root} holds no other objects"));
    } else if let Some(first) = document.first_frame_with_objects(root) {
        terminal::note(format_args!(
            "{root} has nothing on frame {}; try --frame {first}, or --reveal",
            scene.frame()
        ));
    } else if root.is_main() {
        suggest_symbols(document, file);
    } else {
        terminal::note(format_args!("{root} is empty on all frames; a script may fill it"));
    }
}

fn suggest_symbols(document: &Document, file: &Path) {
    let symbols = document.suggested_symbols();
    let Some(best) = symbols.first() else {
        return terminal::note("the main timeline is empty, and no symbol places anything either");
    };
    terminal::note("the main timeline is empty; the content is in symbols. Worth opening:");
    let mut table = Table::new(&["  path", ">id", ">frames", ">placements"]);
    for symbol in symbols.iter().take(MAX_SYMBOLS_SHOWN) {
        table.push([
            format!("  {}", symbol.path()),
            symbol.id().unwrap_or(0).to_string(),
            symbol.frames().to_string(),
            symbol.placements().to_string(),
        ]);
    }
    let mut text = Vec::new();
    table.write(&mut text);
    terminal::aside(&text);
    terminal::note(format_args!(
        "try `swfgeom tree {} {}`; `swfgeom info` lists them all",
        shell::file(file),
        shell::word(&best.path().to_string())
    ));
}
