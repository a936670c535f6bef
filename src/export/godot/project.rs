//! The files of the project, including its settings and its main scene.

use std::cmp::Reverse;

use super::effect_plan::EffectPlan;
use super::paths::{CLIP_SCRIPT, MASK_SCRIPT, OBJECT_SCRIPT, scene_path};
use super::scene;
use super::text::{color, quoted, vector};
use crate::export::inventory::Inventory;
use crate::export::names::file_stem;
use crate::export::{Contents, Error};
use crate::geom::{Bounds, Twips};
use crate::scene::Symbol;

// The limits on the width and height of the window, in pixels.
const MIN_WINDOW_SIZE: f64 = 64.0;
const MAX_WINDOW_SIZE: f64 = 4096.0;

#[derive(Clone, Copy, Debug)]
pub(in crate::export) enum ProjectFile {
    Settings,
    MainScene,
    /// A script with this source code.
    Script(&'static str),
    /// The scene of the symbol with this index.
    Scene(u32),
    /// The baked picture with this index.
    Picture(usize),
    /// The faded image with this index.
    FadedImage(usize),
}

/// What the project shows when it is run.
struct StartView<'a> {
    symbol: Symbol<'a>,
    /// The rectangle that the window shows, in the symbol's coordinates.
    window: Bounds,
}

/// Lists the project's files with their paths.
pub(in crate::export) fn files(
    inventory: &Inventory<'_>,
    plan: &EffectPlan<'_>,
) -> Vec<(String, ProjectFile)> {
    let mut files = vec![
        ("project.godot".into(), ProjectFile::Settings),
        ("main.tscn".into(), ProjectFile::MainScene),
        (OBJECT_SCRIPT.into(), ProjectFile::Script(include_str!("swf_object.gd"))),
        (CLIP_SCRIPT.into(), ProjectFile::Script(include_str!("swf_clip.gd"))),
        (MASK_SCRIPT.into(), ProjectFile::Script(include_str!("swf_mask.gd"))),
        ("swf/swf_container.gd".into(), ProjectFile::Script(include_str!("swf_container.gd"))),
        ("swf/swf_paint.gd".into(), ProjectFile::Script(include_str!("swf_paint.gd"))),
        ("swf/swf_shaders.gd".into(), ProjectFile::Script(include_str!("swf_shaders.gd"))),
        ("swf/swf_stencil.gd".into(), ProjectFile::Script(include_str!("swf_stencil.gd"))),
    ];
    for measured in &inventory.symbols {
        let symbol = measured.symbol;
        if symbol.kind().has_timeline() {
            files.push((scene_path(symbol), ProjectFile::Scene(symbol.index)));
        }
    }
    for (index, name) in plan.baking.files().enumerate() {
        files.push((name.into(), ProjectFile::Picture(index)));
    }
    for (index, name) in plan.fades.files().enumerate() {
        files.push((name.into(), ProjectFile::FadedImage(index)));
    }
    files
}

pub(in crate::export) fn contents<'a>(
    inventory: &Inventory<'a>,
    plan: &EffectPlan<'a>,
    file: ProjectFile,
) -> Result<Contents, Error> {
    let text = match file {
        ProjectFile::Settings => {
            // What is missing from the project as a whole is reported with this file.
            let mut omissions = plan.baking.omissions.clone();
            if let Some(omission) = &plan.fades.omission {
                omissions.insert(omission.clone());
            }
            inventory.add_sound_omission(&mut omissions);
            return Ok(Contents::new(settings(inventory), omissions));
        }
        ProjectFile::Picture(index) => return plan.baking.contents(inventory.artist, index),
        ProjectFile::FadedImage(index) => return plan.fades.contents(inventory.artist, index),
        ProjectFile::MainScene => main_scene(inventory),
        ProjectFile::Script(source) => source.into(),
        ProjectFile::Scene(index) => {
            return Ok(scene::write(
                inventory,
                plan,
                inventory.artist.library.symbol_by_index(index),
            ));
        }
    };
    Ok(Contents { bytes: text.into(), ..Contents::default() })
}

fn settings(inventory: &Inventory<'_>) -> String {
    let StartView { symbol, window } = start_view(inventory);
    let size = window.size();
    let [red, green, blue] = inventory.artist.library.background().unwrap_or([255; 3]);
    format!(
        include_str!("project.template"),
        name = quoted(&file_stem(symbol)),
        width = size.x.ceil().clamp(MIN_WINDOW_SIZE, MAX_WINDOW_SIZE),
        height = size.y.ceil().clamp(MIN_WINDOW_SIZE, MAX_WINDOW_SIZE),
        background = color([red, green, blue, 255].map(|channel| f64::from(channel) / 255.0)),
    )
}

fn main_scene(inventory: &Inventory<'_>) -> String {
    let StartView { symbol, window } = start_view(inventory);
    let top_left = window.at(0.0, 0.0).unwrap_or_default();
    format!(
        include_str!("main.template"),
        scene = quoted(&scene_path(symbol)),
        position = vector(-top_left),
    )
}

/// Chooses the symbol to show. That is the root, unless the root is an empty main timeline. Then it
/// is the symbol with the most placements, and named symbols are preferred.
fn start_view<'a>(inventory: &Inventory<'a>) -> StartView<'a> {
    let root = inventory.root;
    let stage = inventory.artist.library.movie().stage();
    let is_empty_movie = root.is_main() && root.placements() == 0;
    let mut symbols = inventory.symbols.iter();
    let chosen = if is_empty_movie {
        symbols.filter(|measured| measured.symbol.placements() > 0).min_by_key(|measured| {
            (measured.symbol.name().is_none(), Reverse(measured.symbol.placements()))
        })
    } else {
        symbols.find(|measured| measured.symbol == root)
    };
    let Some(chosen) = chosen else { return StartView { symbol: root, window: stage } };
    let bounds = chosen.bounds;
    if chosen.symbol.is_main() || bounds.is_empty() {
        return StartView { symbol: chosen.symbol, window: stage };
    }
    let margin = Twips((bounds.width().max(bounds.height()) / 4) as i32);
    StartView { symbol: chosen.symbol, window: bounds.grown(margin) }
}
