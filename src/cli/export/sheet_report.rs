//! The notes that follow the export of a sprite sheet.

use std::borrow::Borrow;
use std::fs;
use std::path::Path;

use swfgeom::sheet::Sheet;

use super::common::CommonArgs;
use crate::cli::output::terminal::{self, count};

/// A note names at most this many animations, symbols or files.
const MAX_NAMES_SHOWN: usize = 6;
const KIB: u64 = 1 << 10;
const MIB: u64 = 1 << 20;
/// A sheet with more textures than this gets a warning. It is eight full pages of the default size.
const LARGE_TEXTURE_BYTES: u64 = 128 * MIB;

/// Prints what the sheet holds, and what the user may not expect about it.
pub fn report(sheet: &Sheet, common: &CommonArgs) {
    let empty_symbols = sheet.empty_symbols();
    if !empty_symbols.is_empty() {
        terminal::note(format_args!(
            "left out {} in which nothing is drawn: {}",
            count(empty_symbols.len(), "symbol"),
            list(empty_symbols),
        ));
    }
    let animations: Vec<&str> = sheet.animation_names().collect();
    terminal::note(format_args!(
        "`{}` has {}: {}",
        sheet.name(),
        count(animations.len(), "animation"),
        list(&animations)
    ));
    note_lengthened_animations(sheet);
    if sheet.is_cut_to_stage() {
        terminal::note("the frames are cut to the stage; add --off-stage to keep what lies off it");
    }
    let textures = memory_size(sheet.texture_bytes());
    terminal::note(format_args!(
        "wrote {} as {} on {} ({textures} of textures) into {}",
        count(sheet.frame_count(), "frame"),
        count(sheet.image_count(), "image"),
        count(sheet.page_sizes().len(), "page"),
        common.output.display()
    ));
    note_old_pages(sheet, &common.output);
    if sheet.texture_bytes() > LARGE_TEXTURE_BYTES {
        terminal::warning(format_args!(
            "the pages take {textures} of video memory, which is too much for many games; halving \
             --scale needs a quarter of that, --label NAME keeps only some animations, and --to \
             godot or --to json stores each part once instead of each frame"
        ));
    }
    if sheet.page_sizes().len() > 1 {
        terminal::note(
            "in PixiJS, `sheet.animations` knows only the first page; use \
             `AnimatedSprite.fromFrames(sheet.data.animations[name])`",
        );
    }
}

/// Joins the first few names, and counts the others.
pub fn list(names: &[impl Borrow<str>]) -> String {
    let shown = names[..names.len().min(MAX_NAMES_SHOWN)].join(", ");
    match names.len().saturating_sub(MAX_NAMES_SHOWN) {
        0 => shown,
        others => format!("{shown} and {others} more"),
    }
}

fn memory_size(bytes: u64) -> String {
    if bytes < MIB {
        format!("{} KiB", bytes.div_ceil(KIB))
    } else {
        format!("{:.1} MiB", bytes as f64 / MIB as f64)
    }
}

fn note_lengthened_animations(sheet: &Sheet) {
    let mut descriptions = Vec::new();
    for animation in sheet.lengthened_animations() {
        descriptions.push(format!(
            "{} ({} frames instead of {})",
            animation.name, animation.sheet_frames, animation.timeline_frames
        ));
    }
    if !descriptions.is_empty() {
        terminal::note(format_args!(
            "where the timeline only shows a longer clip, the animation plays that clip: {}",
            list(&descriptions)
        ));
    }
}

/// Names the pages in the folder that an earlier, larger sheet has left behind.
fn note_old_pages(sheet: &Sheet, folder: &Path) {
    let Ok(entries) = fs::read_dir(folder) else { return };
    let mut old_pages = Vec::new();
    for entry in entries.flatten() {
        let name = entry.file_name().to_string_lossy().into_owned();
        if let Some(number) = page_number(&name)
            && number > sheet.page_sizes().len()
        {
            old_pages.push((number, name));
        }
    }
    old_pages.sort();
    let names: Vec<String> = old_pages.into_iter().map(|(_, name)| name).collect();
    if !names.is_empty() {
        terminal::note(format_args!(
            "{} still has pages of an earlier sheet, which this one does not use and which you \
             can delete: {}",
            folder.display(),
            list(&names)
        ));
    }
}

/// Returns the number in a file name such as `sheet-2.png` or `sheet-2.json`.
fn page_number(file_name: &str) -> Option<usize> {
    match file_name.strip_prefix("sheet-")?.split_once('.')? {
        (number, "png" | "json") => number.parse().ok(),
        _ => None,
    }
}
