//! Writes `timeline.json`, which `docs/timeline.schema.json` describes.
//!
//! Each symbol, track and keyframe starts a new line, so that the file is compact and easy to diff.

use std::collections::BTreeSet;

use serde_json::{Map, Value, json};

use super::bounds::MeasuredSymbol;
use super::inventory::Inventory;
use super::names::export_id;
use super::symbols::{ImageKey, tracks};
use super::{Contents, filters, records};
use crate::format::Kind;
use crate::format::button::STATES;
use crate::geom::{Bounds, Pose};
use crate::scene::{Jump, Key, Label, Symbol, Timeline, Track};

const VERSION: u32 = 1;
const SYMBOL_INDENT: usize = 1;
const TRACK_INDENT: usize = 2;
const KEY_INDENT: usize = 3;

pub(super) fn timeline(inventory: &Inventory<'_>) -> Contents {
    let library = inventory.artist.library;
    let background =
        library.background().map(|[red, green, blue]| format!("#{red:02x}{green:02x}{blue:02x}"));
    let fields = json!({
        "format": "swfgeom-timeline",
        "version": VERSION,
        "root": export_id(inventory.root),
        "stage": library.movie().stage().to_pixels(),
        "background": background,
        "frame_rate": library.movie().frame_rate(),
        "obey_stops": inventory.options.stops,
        "engine": inventory.options.engine.map(|engine| engine.name()),
    });
    let mut text = String::new();
    start_object(&mut text, &fields);
    text += "\"symbols\":{";
    // A class that could not be found has no id. Its keyframes have null as their symbol.
    let has_id = |measured: &&MeasuredSymbol<'_>| {
        measured.symbol.is_main() || measured.symbol.id().is_some()
    };
    for (index, measured) in inventory.symbols.iter().filter(has_id).enumerate() {
        start_item(&mut text, index, SYMBOL_INDENT);
        write_symbol(&mut text, inventory, measured);
    }
    text += "}}\n";

    let mut omissions = BTreeSet::new();
    for measured in &inventory.symbols {
        if measured.symbol.kind() == Kind::Import {
            omissions.extend(inventory.artist.import_omission(measured.symbol));
        }
    }
    inventory.add_sound_omission(&mut omissions);
    Contents::new(text, omissions)
}

/// Writes a JSON object without its closing brace, ready for one more field.
fn start_object(text: &mut String, fields: &Value) {
    *text += &fields.to_string();
    text.pop();
    text.push(',');
}

/// Starts the line for an item of an array or object.
fn start_item(text: &mut String, index: usize, indent: usize) {
    if index > 0 {
        text.push(',');
    }
    text.push('\n');
    *text += &" ".repeat(indent);
}

fn write_symbol(text: &mut String, inventory: &Inventory<'_>, measured: &MeasuredSymbol<'_>) {
    let symbol = measured.symbol;
    *text += &format!("\"{}\":", export_id(symbol));
    start_object(text, &symbol_fields(inventory, symbol, measured.bounds));
    *text += "\"tracks\":[";
    for (index, track) in tracks(symbol).enumerate() {
        start_item(text, index, TRACK_INDENT);
        write_track(text, inventory, track);
    }
    *text += "]}";
}

fn symbol_fields(inventory: &Inventory<'_>, symbol: Symbol<'_>, bounds: Bounds) -> Value {
    let timeline = symbol.timeline();
    let jumps = timeline.map(Timeline::jumps).unwrap_or_default();
    let sound_cues = timeline.map(Timeline::sound_cues).unwrap_or_default();
    let import_name = symbol.data.import_name.map(|name| symbol.movie().text(name));
    json!({
        "kind": symbol.kind().name(),
        "export_name": symbol.export_name().or(import_name).map(|name| name.decode()),
        "class_name": symbol.class_name().map(|name| name.decode()),
        "frames": symbol.frames(),
        "loops": timeline.is_some_and(Timeline::loops),
        "stops": timeline.map(Timeline::stops).unwrap_or_default(),
        "jumps": jumps.iter().map(jump_json).collect::<Value>(),
        "labels": labels_json(&timeline.map(Timeline::labels).unwrap_or_default()),
        "scenes": labels_json(&timeline.map(Timeline::scenes).unwrap_or_default()),
        "states": (symbol.kind() == Kind::Button).then(button_states_json),
        "bounds": bounds.to_pixels(),
        "scaling_grid": symbol.scaling_grid().and_then(Bounds::to_pixels),
        "text": inventory.artist.describe_field(symbol).as_ref().map(records::text_json),
        "sounds": sound_cues.iter().map(records::sound_json).collect::<Value>(),
        "art": images_json(inventory, symbol),
    })
}

fn jump_json(jump: &Jump) -> Value {
    json!({
        "frame": jump.frame,
        "to": jump.to,
        "plays": jump.plays,
        "runs_script": jump.runs_script,
    })
}

fn labels_json(labels: &[Label<'_>]) -> Value {
    labels.iter().map(|label| json!({"frame": label.frame, "name": label.name.decode()})).collect()
}

/// Returns the frame number of each button state.
fn button_states_json() -> Map<String, Value> {
    STATES.into_iter().zip(1..).map(|(state, frame)| (state.into(), json!(frame))).collect()
}

fn images_json(inventory: &Inventory<'_>, symbol: Symbol<'_>) -> Vec<Value> {
    let mut images = Vec::new();
    for (key, image) in inventory.images.range(ImageKey::all_of(symbol)) {
        images.push(json!({
            "ratio": key.ratio,
            "file": image.file,
            "mask_file": image.mask_file,
            "origin": [image.origin.x, image.origin.y],
            "size": [image.size.width, image.size.height],
            "scale": image.scale.x,
            "smooth": image.is_smooth,
        }));
    }
    images
}

fn write_track(text: &mut String, inventory: &Inventory<'_>, track: Track<'_>) {
    let fields = json!({
        "depth": track.depth(),
        "first": track.frames().start(),
        "last": track.frames().end(),
        "name": track.name().map(|name| name.decode()),
        "clip_depth": track.clip_depth(),
        "survives_loop": track.survives_loop(),
    });
    let matrices = track.keys().map(|key| key.matrix().into());
    let mut poses = inventory.options.engine.map(|engine| engine.poses(matrices));
    start_object(text, &fields);
    *text += "\"keys\":[";
    for (index, key) in track.keys().enumerate() {
        let mut json = key_json(key);
        if let Some(pose) = poses.as_mut().and_then(Iterator::next) {
            json["pose"] = pose_json(pose);
        }
        start_item(text, index, KEY_INDENT);
        *text += &json.to_string();
    }
    *text += "]}";
}

fn key_json(key: Key<'_>) -> Value {
    let symbol = key.symbol();
    json!({
        "frame": key.frame(),
        "symbol": symbol.id().is_some().then(|| export_id(symbol)),
        "matrix": key.matrix().to_matrix().to_array(),
        "multiply": key.color().multiply.map(|value| f64::from(value) / 256.0),
        "add": key.color().add,
        "visible": key.visible(),
        "blend_mode": key.blend_mode().name(),
        "ratio": key.ratio(),
        "filters": key.filters().iter().map(filters::to_json).collect::<Value>(),
    })
}

fn pose_json(pose: Pose) -> Value {
    let mut json = Map::new();
    for property in pose.properties() {
        json.insert(property.name.into(), json!(property.value));
    }
    json.insert("residual".into(), json!(pose.residual()));
    json.into()
}
