//! Formats values for Godot's scene files.

use std::collections::HashMap;

use kurbo::Affine;

use crate::geom::Vec2;

/// Returns a string literal.
pub(crate) fn quoted(text: &str) -> String {
    let mut literal = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => literal.extend(['\\', character]),
            _ if character.is_control() => literal += &format!("\\u{:04x}", u32::from(character)),
            _ => literal.push(character),
        }
    }
    literal + "\""
}

/// Replaces the characters that Godot forbids in the names of nodes and animations.
pub(super) fn sanitize_name(name: &str) -> String {
    const FORBIDDEN: &str = ".:@/\"%\\,[";
    let is_forbidden = |character: char| character.is_control() || FORBIDDEN.contains(character);
    let name = name.trim().replace(is_forbidden, "_");
    if name.is_empty() { "_".into() } else { name }
}

/// Formats a number in single precision.
fn number(value: f64) -> String {
    // Adding zero turns -0 into 0.
    (value as f32 + 0.0).to_string()
}

/// Returns a float literal. It always has a decimal point, or Godot would read it as an integer.
pub(super) fn float(value: f64) -> String {
    let text = number(value);
    if text.contains('.') { text } else { text + ".0" }
}

/// Returns a call of a type's constructor, such as `Vector2(1, 2)`.
pub(super) fn constructor(type_name: &str, values: impl IntoIterator<Item = f64>) -> String {
    let arguments: Vec<String> = values.into_iter().map(number).collect();
    format!("{type_name}({})", arguments.join(", "))
}

pub(super) fn vector(Vec2 { x, y }: Vec2) -> String {
    constructor("Vector2", [x, y])
}

pub(super) fn transform(matrix: Affine) -> String {
    constructor("Transform2D", matrix.as_coeffs())
}

pub(super) fn color(channels: [f64; 4]) -> String {
    constructor("Color", channels)
}

/// Returns a dictionary with string keys. The values must be formatted already.
pub(super) fn dictionary(entries: impl IntoIterator<Item = (String, String)>) -> String {
    let lines: Vec<String> =
        entries.into_iter().map(|(key, value)| format!("{}: {value}", quoted(&key))).collect();
    format!("{{\n{}\n}}", lines.join(",\n"))
}

/// The external files that a scene uses. Their paths are relative, so the export can be moved.
#[derive(Default)]
pub(super) struct Resources {
    ids_by_path: HashMap<String, usize>,
    pub declarations: String,
}

impl Resources {
    /// Returns the expression that refers to a file, and declares the file on first use.
    pub fn reference(&mut self, type_name: &str, path: &str) -> String {
        let next_id = self.ids_by_path.len() + 1;
        let id = *self.ids_by_path.entry(path.into()).or_insert(next_id);
        if id == next_id {
            let path = quoted(&format!("../{path}"));
            self.declarations +=
                &format!("[ext_resource type=\"{type_name}\" path={path} id=\"{id}\"]\n");
        }
        format!("ExtResource(\"{id}\")")
    }
}
