//! Describes a sheet in the two JSON forms of TexturePacker that PixiJS and Phaser read.

use serde_json::{Map, Value, json};

use super::baked::StoredFrame;
use super::layout::{Animation, Sheet, Sprite, frame_name, page_file_name};
use crate::geom::Matrix;

/// The value of Phaser's `repeat` for an animation that never ends.
const REPEAT_FOREVER: i32 = -1;

/// Returns the JSON Hash of one page. The first page also has the animations, and names the others.
pub(super) fn page(sheet: &Sheet, page: usize) -> String {
    let mut frames = Map::new();
    for (name, entry) in frames_on(sheet, page) {
        frames.insert(name, entry);
    }
    let mut file = json!({ "frames": frames });
    let mut meta = meta(sheet);
    meta["image"] = page_file_name(page, "png").into();
    meta["format"] = "RGBA8888".into();
    meta["size"] = size(sheet.page_sizes()[page]);
    if page == 0 {
        let mut animations = Map::new();
        let mut loops = Map::new();
        for (_, animation) in sheet.animations() {
            animations.insert(animation.name.clone(), frame_names(animation).collect());
            loops.insert(animation.name.clone(), animation.loops.into());
        }
        file["animations"] = animations.into();
        meta["loops"] = loops.into();
        let page_count = sheet.page_sizes().len();
        if page_count > 1 {
            let other_pages = (1..page_count).map(|other| page_file_name(other, "json"));
            meta["related_multi_packs"] = other_pages.collect();
        }
    }
    file["meta"] = meta;
    format!("{file}\n")
}

/// Returns one file that Phaser reads both as a multi-atlas and as a list of animations.
pub(super) fn phaser(sheet: &Sheet) -> String {
    let mut textures = Vec::new();
    for (page, &page_size) in sheet.page_sizes().iter().enumerate() {
        let mut frames = Vec::new();
        for (name, mut entry) in frames_on(sheet, page) {
            entry["filename"] = name.into();
            frames.push(entry);
        }
        textures.push(json!({
            "image": page_file_name(page, "png"),
            "format": "RGBA8888",
            "size": size(page_size),
            "scale": sheet.scale,
            "frames": frames,
        }));
    }
    let mut animations = Vec::new();
    for (_, animation) in sheet.animations() {
        let frame = |name: String| json!({ "key": sheet.name, "frame": name });
        animations.push(json!({
            "key": animation.full_name,
            "type": "frame",
            "frameRate": sheet.frame_rate,
            "repeat": if animation.loops { REPEAT_FOREVER } else { 0 },
            "frames": frame_names(animation).map(frame).collect::<Value>(),
        }));
    }
    format!("{}\n", json!({ "textures": textures, "anims": animations, "meta": meta(sheet) }))
}

fn meta(sheet: &Sheet) -> Value {
    json!({
        "app": "swfgeom",
        "version": env!("CARGO_PKG_VERSION"),
        "name": sheet.name,
        // TexturePacker writes the scale as text.
        "scale": sheet.scale.to_string(),
        "frame_rate": sheet.frame_rate,
    })
}

fn size([width, height]: [u32; 2]) -> Value {
    json!({ "w": width, "h": height })
}

fn frame_names(animation: &Animation) -> impl Iterator<Item = String> {
    (0..animation.frames.len()).map(|index| frame_name(&animation.full_name, index))
}

/// Returns the name and the description of each frame whose image is on a page.
fn frames_on(sheet: &Sheet, page: usize) -> Vec<(String, Value)> {
    let mut entries = Vec::new();
    for (sprite, animation) in sheet.animations() {
        for (index, frame) in animation.frames.iter().enumerate() {
            let (cell, _) = sheet.cell_of(frame);
            if cell.page == page {
                let name = frame_name(&animation.full_name, index);
                entries.push((name, describe_frame(sheet, sprite, frame)));
            }
        }
    }
    entries
}

fn describe_frame(sheet: &Sheet, sprite: &Sprite, frame: &StoredFrame) -> Value {
    let (cell, [width, height]) = sheet.cell_of(frame);
    let [x, y] = sprite.position_of(frame);
    let anchor = |axis: usize| sprite.origin[axis] as f64 / sprite.size[axis] as f64;
    let mut points = Map::new();
    for (path, matrix) in sprite.points.iter().zip(&frame.points) {
        points.insert(path.clone(), json!(matrix.map(Matrix::to_array)));
    }
    json!({
        "frame": { "x": cell.position[0], "y": cell.position[1], "w": width, "h": height },
        "rotated": false,
        "trimmed": true,
        "spriteSourceSize": { "x": x, "y": y, "w": width, "h": height },
        "sourceSize": { "w": sprite.size[0], "h": sprite.size[1] },
        "anchor": { "x": anchor(0), "y": anchor(1) },
        "points": points,
    })
}
