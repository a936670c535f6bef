//! Writes a text field as a Label.

use super::text::{color, float, quoted};
use crate::draw::FieldDescription;
use crate::format::art::edit_text::Align;
use crate::geom::Bounds;

/// The padding between a field's edge and its text, in pixels.
const GUTTER: f64 = 2.0;
/// Godot's `AUTOWRAP_WORD_SMART`, which breaks a word only if it is longer than a line.
const WRAP_AT_WORDS: u8 = 3;
/// The usual height of a line of text, as a multiple of the font size.
const LINE_HEIGHT: f64 = 1.15;
/// A line is shown if no more than this fraction of it is below the field's box.
const MAX_LINE_OVERHANG: f64 = 0.25;
const BOLD_WEIGHT: u16 = 700;
const NORMAL_WEIGHT: u16 = 400;

/// The parts of a scene file that describe a Label.
pub(super) struct Label {
    pub resources: String,
    pub properties: String,
}

/// Describes the Label for a field with these bounds. `id` must be unique in the scene.
pub(super) fn write(description: &FieldDescription, bounds: Bounds, id: usize) -> Label {
    let field = &description.field;
    let family = match description.font.as_str() {
        "_sans" | "" => "sans-serif",
        "_serif" => "serif",
        "_typewriter" => "monospace",
        name => name,
    };
    let mut resources = format!("\n[sub_resource type=\"SystemFont\" id=\"Font_{id}\"]\n");
    resources += &format!("font_names = PackedStringArray({})\n", quoted(family));
    resources += &format!("font_italic = {}\n", description.style.italic);
    let weight = if description.style.bold { BOLD_WEIGHT } else { NORMAL_WEIGHT };
    resources += &format!("font_weight = {weight}\n");
    resources += &format!("\n[sub_resource type=\"LabelSettings\" id=\"Text_{id}\"]\n");
    resources += &format!("line_spacing = {}\n", float(field.leading));
    resources += &format!("font = SubResource(\"Font_{id}\")\n");
    resources += &format!("font_size = {}\n", description.size.round().max(1.0));
    let channels = description.color.map(|channel| f64::from(channel) / 255.0);
    resources += &format!("font_color = {}\n", color(channels));

    resources += &format!("\n[sub_resource type=\"StyleBoxFlat\" id=\"Box_{id}\"]\n");
    resources +=
        &format!("content_margin_left = {}\n", float((GUTTER + field.left_margin).max(0.0)));
    resources += &format!("content_margin_top = {}\n", float(GUTTER));
    resources +=
        &format!("content_margin_right = {}\n", float((GUTTER + field.right_margin).max(0.0)));
    if field.has_border {
        resources += "bg_color = Color(1, 1, 1, 1)\nborder_color = Color(0, 0, 0, 1)\n";
        for side in ["left", "top", "right", "bottom"] {
            resources += &format!("border_width_{side} = 1\n");
        }
    } else {
        resources += "draw_center = false\n";
    }

    let mut properties = String::new();
    let edges = bounds.to_pixels().unwrap_or_default();
    for (side, edge) in ["left", "top", "right", "bottom"].into_iter().zip(edges) {
        properties += &format!("offset_{side} = {}\n", float(edge));
    }
    // These are Godot's `HorizontalAlignment`, and the `GrowDirection` that keeps that edge still.
    let (alignment, growth) = match description.align {
        Align::Left => (0, 1),
        Align::Center => (1, 2),
        Align::Right => (2, 0),
    };
    properties += &format!("grow_horizontal = {growth}\n");
    properties += &format!("theme_override_styles/normal = SubResource(\"Box_{id}\")\n");
    let hidden_text = || "*".repeat(description.text.chars().count());
    let text = if field.is_password { hidden_text() } else { description.text.clone() };
    properties += &format!("text = {}\n", quoted(&text));
    properties += &format!("label_settings = SubResource(\"Text_{id}\")\n");
    properties += &format!("horizontal_alignment = {alignment}\n");
    if field.word_wrap {
        properties += &format!("autowrap_mode = {WRAP_AT_WORDS}\n");
    }
    if !field.auto_size {
        // Flash cuts the text off at the box, whereas a Label would grow to hold all its lines.
        let [_, top, _, bottom] = edges;
        let line_pitch = (description.size * LINE_HEIGHT + field.leading).max(1.0);
        let lines = (bottom - top - GUTTER + field.leading) / line_pitch + MAX_LINE_OVERHANG;
        properties += &format!("max_lines_visible = {}\n", lines.floor().max(1.0));
    }
    if !field.variable.is_empty() {
        properties += &format!("metadata/variable = {}\n", quoted(&field.variable));
    }
    Label { resources, properties }
}
