//! A Godot 4 project: a scene for each sprite, and three small scripts that play them as Flash does.

mod animation;
mod nodes;
mod scene;
mod text;

use std::cmp::Reverse;

use super::inventory::Inventory;
use super::names::file_stem;
use super::{Contents, Error, File, Source};
use crate::geom::{Bounds, Twips};
use crate::scene::Symbol;
use text::{color, quoted, vector};

const SCRIPTS: [(&str, &str); 3] = [
    ("swf/swf_object.gd", include_str!("swf_object.gd")),
    ("swf/swf_clip.gd", include_str!("swf_clip.gd")),
    ("swf/swf_mask.gd", include_str!("swf_mask.gd")),
];
const LARGEST_WINDOW: f64 = 4096.0;

#[derive(Clone, Copy, Debug)]
pub(super) enum Part {
    Project,
    Main,
    Script(usize),
    Scene(u32),
}

fn scene_file(symbol: Symbol<'_>) -> String {
    format!("scenes/{}.tscn", file_stem(symbol))
}

pub(super) fn files(inventory: &Inventory<'_>) -> Result<Vec<File>, Error> {
    if !inventory.root.kind().has_timeline() {
        return Err(crate::scene::Error::NoTimeline(inventory.root.path()).into());
    }
    let scripts = SCRIPTS
        .iter()
        .enumerate()
        .map(|(index, (name, _))| (name.to_string(), Part::Script(index)));
    let clips = inventory
        .symbols
        .iter()
        .map(|&(symbol, _)| symbol)
        .filter(|symbol| symbol.kind().has_timeline());
    let all = [("project.godot".into(), Part::Project), ("main.tscn".into(), Part::Main)]
        .into_iter()
        .chain(scripts)
        .chain(clips.map(|clip| (scene_file(clip), Part::Scene(clip.index))));
    Ok(all.map(|(name, part)| File { name, source: Source::Godot(part) }).collect())
}

pub(super) fn contents(inventory: &Inventory<'_>, part: Part) -> Contents {
    let text = match part {
        Part::Scene(index) => {
            return scene::write(inventory, inventory.artist.library.symbol_by_index(index));
        }
        Part::Script(index) => SCRIPTS[index].1.into(),
        Part::Project => {
            let (shown, view) = opening(inventory);
            let [width, height] = [view.size().x, view.size().y]
                .map(|length| length.ceil().clamp(64.0, LARGEST_WINDOW));
            let [red, green, blue] = inventory.artist.library.background().unwrap_or([255; 3]);
            let background =
                color([red, green, blue, 255].map(|channel| f64::from(channel) / 255.0));
            format!(
                include_str!("project.template"),
                name = quoted(&file_stem(shown)),
                width = width,
                height = height,
                background = background
            )
        }
        Part::Main => {
            let (shown, view) = opening(inventory);
            let corner = -view.at(0.0, 0.0).unwrap_or_default();
            format!(
                include_str!("main.template"),
                scene = quoted(&scene_file(shown)),
                position = vector(corner)
            )
        }
    };
    Contents { bytes: text.into(), omissions: Vec::new() }
}

/// What the project shows when it is run, and through which window: the root, or in place of an
/// empty main timeline, the fullest symbol.
fn opening<'a>(inventory: &Inventory<'a>) -> (Symbol<'a>, Bounds) {
    let root = inventory.root;
    let candidates = inventory.symbols.iter().filter(|(symbol, _)| {
        *symbol == root || root.is_main() && root.placements() == 0 && symbol.placements() > 0
    });
    match candidates.min_by_key(|(symbol, _)| {
        (symbol.placements() == 0, symbol.name().is_none(), Reverse(symbol.placements()))
    }) {
        Some(&(symbol, bounds)) if !symbol.is_main() && !bounds.is_empty() => {
            (symbol, bounds.grown(Twips((bounds.width().max(bounds.height()) / 4) as i32)))
        }
        found => {
            (found.map_or(root, |&(symbol, _)| symbol), inventory.artist.library.movie().stage())
        }
    }
}
