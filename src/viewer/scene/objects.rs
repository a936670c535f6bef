//! The page's list of objects, and the differences between two such lists.

use std::collections::HashMap;

use serde::Serialize;
use serde_json::{Map, Value, json};

use super::snapshot::Snapshot;
use crate::document::ObjectInfo;
use crate::geom::Twips;
use crate::scene::{Object, Scene};
use crate::{Path, Vec2};

/// While a movie plays, at most this many objects are kept up to date, besides their ancestors.
const MAX_WATCHED: usize = 64;
/// Numbers are sent with this many digits, which is as many as the player computes with.
const SIGNIFICANT_DIGITS: i32 = 7;
/// Two decimals keep a position exact to the twip.
const MIN_DECIMALS: i32 = 2;
const MAX_DECIMALS: i32 = 12;

/// One object, as the page gets it.
#[derive(PartialEq, Serialize)]
struct Row {
    #[serde(flatten)]
    info: ObjectInfo,
    /// Whether an imported file places it, so that it cannot be edited.
    is_imported: bool,
    /// The URL of that file.
    imported_from: Option<String>,
}

/// A part of the new list. The parts follow one another in the list's order.
#[derive(Serialize)]
#[serde(untagged)]
pub enum Part {
    /// Consecutive objects of the earlier list. The page works out their parents' new indices.
    Kept {
        from: usize,
        count: usize,
        /// How far they have moved on the stage, in twips. One number covers a clip's whole content.
        #[serde(skip_serializing_if = "is_zero")]
        shift: [i64; 2],
        /// The fields that differ after that shift. There are only any if `count` is 1.
        #[serde(skip_serializing_if = "Map::is_empty")]
        set: Map<String, Value>,
    },
    Added {
        add: Value,
    },
}

fn is_zero(shift: &[i64; 2]) -> bool {
    *shift == [0, 0]
}

/// The objects that the page has.
#[derive(Default)]
pub struct Objects {
    rows: Vec<Row>,
    /// The scene that the rows describe. It is empty if only some of them were kept up to date.
    snapshot: Snapshot,
}

impl Objects {
    /// Returns whether the list is one of this scene's root.
    pub fn has_root_of(&self, scene: &Scene<'_>) -> bool {
        self.rows.first().is_some_and(|root| root.info.path == scene.root().path())
    }

    /// Lists all objects of a scene, and returns the parts of the new list.
    pub fn replace(&mut self, scene: &Scene<'_>) -> Vec<Part> {
        let earlier = std::mem::replace(&mut self.snapshot, Snapshot::of(scene));
        let objects = [scene.root()].into_iter().chain(scene.objects());
        // The page's boxes leave out what is too faint to see, as the pivots of an edit do.
        let row_of = |object: Object<'_>| {
            Row::new(
                object,
                ObjectInfo::new(object, self.snapshot.perceptible_bounds(object.index())),
            )
        };
        let mut parts = Vec::new();
        if let Some(changed) = self.snapshot.changed_since(&earlier) {
            for (object, row) in objects.zip(&mut self.rows) {
                let mut difference = Difference::default();
                if changed[object.index()] {
                    let new = row_of(object);
                    difference = row.difference_to(&new);
                    *row = new;
                }
                push_kept(&mut parts, object.index(), difference);
            }
            return parts;
        }
        let rows: Vec<Row> = objects.map(row_of).collect();
        let sources = self.indices_of(&rows);
        for (row, source) in rows.iter().zip(sources) {
            match source {
                Some(index) => push_kept(&mut parts, index, self.rows[index].difference_to(row)),
                None => parts.push(Part::Added { add: row.to_fields().into() }),
            }
        }
        self.rows = rows;
        parts
    }

    /// Updates only the root, the watched objects and their ancestors, and returns the parts of the
    /// list. A watched object that is not in this scene stays in the list, and is not drawn.
    pub fn refresh(&mut self, scene: &Scene<'_>, watched: &[Path]) -> Vec<Part> {
        self.snapshot = Snapshot::default();
        let mut paths = vec![scene.root().path()];
        for path in watched.iter().take(MAX_WATCHED) {
            paths.extend((1..=path.steps.len()).map(|length| path.prefix(length)));
        }
        let mut parts = Vec::new();
        for (index, row) in self.rows.iter_mut().enumerate() {
            let mut difference = Difference::default();
            if paths.contains(&row.info.path) {
                let mut new = match scene.get(&row.info.path) {
                    Ok(Some(object)) => Row::new(object, object.into()),
                    _ => row.absent(),
                };
                new.info.parent = row.info.parent;
                difference = row.difference_to(&new);
                *row = new;
            }
            push_kept(&mut parts, index, difference);
        }
        parts
    }

    /// Returns the index in this list of each of the new rows, if it has one.
    fn indices_of(&self, new_rows: &[Row]) -> Vec<Option<usize>> {
        let old_paths = self.rows.iter().map(|row| &row.info.path);
        if old_paths.clone().eq(new_rows.iter().map(|row| &row.info.path)) {
            return (0..new_rows.len()).map(Some).collect();
        }
        let mut by_path: HashMap<&Path, usize> = old_paths.zip(0..).collect();
        new_rows.iter().map(|row| by_path.remove(&row.info.path)).collect()
    }
}

#[derive(Default)]
struct Difference {
    shift: [i64; 2],
    set: Map<String, Value>,
}

/// Adds an object of the earlier list to the last part if it can, and otherwise as a new part.
fn push_kept(parts: &mut Vec<Part>, index: usize, difference: Difference) {
    if let Some(Part::Kept { from, count, shift, set }) = parts.last_mut()
        && *from + *count == index
        && *shift == difference.shift
        && set.is_empty()
        && difference.set.is_empty()
    {
        *count += 1;
    } else {
        parts.push(Part::Kept {
            from: index,
            count: 1,
            shift: difference.shift,
            set: difference.set,
        });
    }
}

impl Row {
    fn new(object: Object<'_>, info: ObjectInfo) -> Self {
        let url = object.parent().and_then(|parent| parent.symbol().imported_from());
        Self { info, is_imported: url.is_some(), imported_from: url.map(String::from) }
    }

    /// Returns the row for this object on a frame that does not have it.
    fn absent(&self) -> Self {
        let info = ObjectInfo { is_drawn: false, visible_bounds: None, ..self.info.clone() };
        Self { info, is_imported: self.is_imported, imported_from: self.imported_from.clone() }
    }

    fn to_fields(&self) -> Map<String, Value> {
        let mut value = json!(self);
        round_numbers(&mut value);
        match value {
            Value::Object(fields) => fields,
            _ => Map::new(),
        }
    }

    /// Returns how `new` differs from this row, and leaves this row shifted.
    fn difference_to(&mut self, new: &Self) -> Difference {
        let offset = new.info.world.translation() - self.info.world.translation();
        let shift = [offset.x, offset.y].map(|pixels| (pixels * Twips::PER_PIXEL).round() as i64);
        if !is_zero(&shift) {
            self.shift(shift);
        }
        self.info.parent = new.info.parent;
        let mut set = Map::new();
        if self != new {
            let old_fields = self.to_fields();
            set = new.to_fields();
            set.retain(|name, value| old_fields.get(name) != Some(value));
        }
        Difference { shift, set }
    }

    /// Moves the object on the stage by so many twips, exactly as `shifted` in the page does.
    fn shift(&mut self, [dx, dy]: [i64; 2]) {
        let add = |pixels: f64, twips: i64| {
            ((pixels * Twips::PER_PIXEL).round() + twips as f64) / Twips::PER_PIXEL
        };
        let info = &mut self.info;
        let origin = info.world.translation();
        info.world = info.world.with_translation(Vec2::new(add(origin.x, dx), add(origin.y, dy)));
        info.world_properties.x = add(info.world_properties.x, dx);
        info.world_properties.y = add(info.world_properties.y, dy);
        for bounds in [&mut info.bounds, &mut info.visible_bounds] {
            *bounds =
                bounds.map(|[x0, y0, x1, y1]| [add(x0, dx), add(y0, dy), add(x1, dx), add(y1, dy)]);
        }
    }
}

/// Rounds every fraction in a value, and writes whole numbers without a decimal point.
pub fn round_numbers(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(round_numbers),
        Value::Object(fields) => fields.values_mut().for_each(round_numbers),
        Value::Number(number) if number.is_f64() => {
            let rounded = round(number.as_f64().unwrap_or_default());
            let whole = rounded as i32;
            *value = if f64::from(whole) == rounded { whole.into() } else { rounded.into() };
        }
        _ => {}
    }
}

fn round(number: f64) -> f64 {
    if number == number.trunc() {
        return number;
    }
    let whole_digits = libm::log10(number.abs()).floor() as i32 + 1;
    let decimals = (SIGNIFICANT_DIGITS - whole_digits).clamp(MIN_DECIMALS, MAX_DECIMALS);
    let parts = 10u64.pow(decimals as u32) as f64;
    (number * parts).round() / parts
}
