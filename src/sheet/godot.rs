//! Describes a sheet as a `SpriteFrames` resource of Godot 4.

use std::collections::HashMap;

use super::baked::StoredFrame;
use super::layout::{Animation, Sheet, Sprite, page_file_name};
use crate::export::godot_string;
use crate::geom::Matrix;

/// The `AtlasTexture`s of a resource. Frames that show the same image at the same place share one.
#[derive(Default)]
struct Textures {
    ids_by_properties: HashMap<String, usize>,
    declarations: String,
}

impl Textures {
    /// Returns the id of a frame's texture, and declares the texture on first use.
    ///
    /// Godot has no pivots, but centres a sprite. So each texture gets a margin that puts the
    /// symbol's origin at its centre, which also makes `flip_h` mirror it about the origin.
    fn id_of(&mut self, sheet: &Sheet, sprite: &Sprite, frame: &StoredFrame) -> usize {
        let (cell, [width, height]) = sheet.cell_of(frame);
        let [x, y] = cell.position;
        let position = sprite.position_of(frame);
        let half_size =
            [0, 1].map(|axis| sprite.origin[axis].max(sprite.size[axis] - sprite.origin[axis]));
        let [left, top] = [0, 1].map(|axis| half_size[axis] - sprite.origin[axis] + position[axis]);
        let extra_width = 2 * half_size[0] - i64::from(width);
        let extra_height = 2 * half_size[1] - i64::from(height);
        let properties = format!(
            "atlas = ExtResource(\"{}\")\n\
             region = Rect2({x}, {y}, {width}, {height})\n\
             margin = Rect2({left}, {top}, {extra_width}, {extra_height})\n",
            cell.page + 1,
        );
        if let Some(&id) = self.ids_by_properties.get(&properties) {
            return id;
        }
        let id = self.ids_by_properties.len() + 1;
        self.declarations +=
            &format!("\n[sub_resource type=\"AtlasTexture\" id=\"{id}\"]\n{properties}");
        self.ids_by_properties.insert(properties, id);
        id
    }
}

/// Returns the text of the resource. Its paths are relative, so the folder can be moved.
pub(super) fn sprite_frames(sheet: &Sheet) -> String {
    let mut text = String::from("[gd_resource type=\"SpriteFrames\" format=3]\n\n");
    for page in 0..sheet.page_sizes().len() {
        let path = godot_string(&page_file_name(page, "png"));
        text += &format!("[ext_resource type=\"Texture2D\" path={path} id=\"{}\"]\n", page + 1);
    }

    let mut textures = Textures::default();
    let mut animations = Vec::new();
    let mut points = Vec::new();
    for (sprite, animation) in sheet.animations() {
        let mut frames = Vec::new();
        for frame in &animation.frames {
            let id = textures.id_of(sheet, sprite, frame);
            frames.push(format!("{{\"duration\": 1.0, \"texture\": SubResource(\"{id}\")}}"));
        }
        let name = godot_string(&animation.name);
        animations.push(format!(
            "{{\n\"frames\": [\n{}\n],\n\"loop\": {},\n\"name\": &{name},\n\"speed\": {:?}\n}}",
            frames.join(",\n"),
            animation.loops,
            sheet.frame_rate,
        ));
        if !sprite.points.is_empty() {
            points.push(format!("{name}: {}", points_of(sprite, animation)));
        }
    }
    text += &textures.declarations;
    text += &format!("\n[resource]\nanimations = [{}]\n", animations.join(", "));
    text += &format!("metadata/scale = {:?}\n", sheet.scale);
    if !points.is_empty() {
        text += &format!("metadata/points = {{\n{}\n}}\n", points.join(",\n"));
    }
    text
}

/// Returns a dictionary from the path of each point to its transform on each frame.
fn points_of(sprite: &Sprite, animation: &Animation) -> String {
    let mut entries = Vec::new();
    for (index, path) in sprite.points.iter().enumerate() {
        let transforms: Vec<String> =
            animation.frames.iter().map(|frame| transform(frame.points[index])).collect();
        entries.push(format!("{}: [{}]", godot_string(path), transforms.join(", ")));
    }
    format!("{{{}}}", entries.join(", "))
}

fn transform(matrix: Option<Matrix>) -> String {
    let Some(matrix) = matrix else { return "null".into() };
    let terms = matrix.to_array().map(|term| (term as f32).to_string());
    format!("Transform2D({})", terms.join(", "))
}
