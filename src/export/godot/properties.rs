//! The values that a node's properties take over time.

use std::collections::BTreeSet;

use super::effect_plan::EffectPlan;
use super::effects::{RgbMatrix, blends};
use super::nodes::Node;
use super::text::{Resources, color, constructor, float, quoted, vector};
use crate::draw::Omission;
use crate::export::inventory::Inventory;
use crate::format::Kind;
use crate::geom::{Decomposed, Vec2};
use crate::scene::{Key, Track};

const NO_COLOR_MATRIX: &str = "Transform3D(1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0)";
// The values of Godot's `texture_filter`.
const INHERITED_FILTER: &str = "0";
const NEAREST_FILTER: &str = "1";

/// A formatted value that applies from a frame onwards.
pub(super) struct Keyframe {
    pub frame: u32,
    pub value: String,
}

pub(super) struct Property {
    pub name: &'static str,
    /// The value that the property has if the scene file does not set it.
    pub default: &'static str,
    /// The changes in order of time. No value is the same as the one before it.
    pub keyframes: Vec<Keyframe>,
}

/// The animated properties of one node.
pub(super) struct Properties {
    visible: Property,
    born: Property,
    ratio: Property,
    position: Property,
    rotation: Property,
    scale: Property,
    skew: Property,
    modulate: Property,
    color_add: Property,
    blend: Property,
    color_matrix: Property,
    recipe: Property,
    silhouette: Property,
    texture: Property,
    offset: Property,
    art_scale: Property,
    texture_filter: Property,
}

/// A node's properties, grouped by how they are written.
pub(super) struct PropertyGroups {
    /// These say whether the node is on the display list, so they matter on every frame.
    pub presence: Vec<Property>,
    /// These matter only while the node is on the display list.
    pub appearance: Vec<Property>,
    /// These belong to the node's `Art` child, which shows its image.
    pub art: Vec<Property>,
}

impl Property {
    fn new(name: &'static str, default: &'static str) -> Self {
        Self { name, default, keyframes: Vec::new() }
    }

    fn set(&mut self, frame: u32, value: String) {
        self.keyframes.pop_if(|last| last.frame == frame);
        if self.keyframes.last().is_none_or(|last| last.value != value) {
            self.keyframes.push(Keyframe { frame, value });
        }
    }
}

impl Properties {
    /// Collects the values from all the keyframes of a node's tracks.
    pub fn of(
        node: &Node<'_>,
        inventory: &Inventory<'_>,
        plan: &EffectPlan<'_>,
        resources: &mut Resources,
        omissions: &mut BTreeSet<Omission>,
    ) -> Self {
        let mut properties = Self::new();
        properties.set_absent(1);
        let mut previous: Option<Decomposed> = None;
        for track in &node.tracks {
            let frames = track.frames();
            properties.born.set(*frames.start(), frames.start().to_string());
            for key in track.keys() {
                let mut transform = key.matrix().to_matrix().decompose();
                if let Some(previous) = previous {
                    // This keeps a mirror from jumping between the axes from one key to the next.
                    transform = transform.following(previous);
                }
                previous = Some(transform);
                properties.set_key(key, transform);
                properties.set_effects(*track, key, plan);
                // The ratio only matters for telling clips apart after a jump backward.
                if node.clip.is_some() && !track.timeline().jumps().is_empty() {
                    properties.ratio.set(key.frame(), key.ratio().to_string());
                }
                properties.set_image(key, inventory, resources);
                add_omissions(key, inventory, omissions);
            }
            if *frames.end() < track.timeline().frames() {
                properties.set_absent(frames.end() + 1);
            }
        }
        properties
    }

    fn new() -> Self {
        Self {
            visible: Property::new("visible", "true"),
            born: Property::new("born", "1"),
            ratio: Property::new("ratio", "0"),
            position: Property::new("position", "Vector2(0, 0)"),
            rotation: Property::new("rotation", "0.0"),
            scale: Property::new("scale", "Vector2(1, 1)"),
            skew: Property::new("skew", "0.0"),
            modulate: Property::new("modulate", "Color(1, 1, 1, 1)"),
            color_add: Property::new("color_add", "Color(0, 0, 0, 0)"),
            blend: Property::new("blend", "\"\""),
            color_matrix: Property::new("color_matrix", NO_COLOR_MATRIX),
            recipe: Property::new("recipe", "0"),
            silhouette: Property::new("silhouette", "null"),
            texture: Property::new("texture", "null"),
            offset: Property::new("offset", "Vector2(0, 0)"),
            art_scale: Property::new("scale", "Vector2(1, 1)"),
            texture_filter: Property::new("texture_filter", INHERITED_FILTER),
        }
    }

    pub fn into_groups(self) -> PropertyGroups {
        PropertyGroups {
            presence: vec![self.visible, self.born, self.ratio],
            appearance: vec![
                self.position,
                self.rotation,
                self.scale,
                self.skew,
                self.modulate,
                self.color_add,
                self.blend,
                self.color_matrix,
                self.recipe,
                self.silhouette,
            ],
            art: vec![self.texture, self.offset, self.art_scale, self.texture_filter],
        }
    }

    /// Takes the node off the display list from a frame onwards.
    fn set_absent(&mut self, frame: u32) {
        self.visible.set(frame, "false".into());
        self.born.set(frame, "0".into());
    }

    fn set_key(&mut self, key: Key<'_>, transform: Decomposed) {
        let frame = key.frame();
        self.visible.set(frame, key.visible().to_string());
        self.position.set(frame, vector(transform.position));
        self.rotation.set(frame, float(transform.rotation.radians()));
        self.scale.set(frame, vector(transform.scale));
        self.skew.set(frame, float(transform.skew.radians()));
        self.modulate.set(frame, color(key.color().multiply.map(|value| f64::from(value) / 256.0)));
        self.color_add.set(frame, color(key.color().add.map(|value| f64::from(value) / 255.0)));
    }

    fn set_effects(&mut self, track: Track<'_>, key: Key<'_>, plan: &EffectPlan<'_>) {
        let frame = key.frame();
        let mode = key.blend_mode();
        self.blend.set(frame, quoted(if blends(mode) { mode.name() } else { "" }));
        let matrix = plan.effects.filters(key).matrix;
        self.color_matrix.set(frame, matrix.map_or_else(|| NO_COLOR_MATRIX.into(), color_matrix));
        self.recipe.set(frame, plan.baking.recipe_number(track, key).to_string());
    }

    fn set_image(&mut self, key: Key<'_>, inventory: &Inventory<'_>, resources: &mut Resources) {
        let frame = key.frame();
        let image = inventory.image_of(key);
        let mut texture = |file: Option<&String>| match file {
            Some(file) => resources.reference("Texture2D", file),
            None => "null".into(),
        };
        self.silhouette.set(frame, texture(image.and_then(|image| image.mask_file.as_ref())));
        let is_label = inventory.options.text_labels && key.symbol().kind() == Kind::EditText;
        self.texture
            .set(frame, texture(image.filter(|_| !is_label).and_then(|image| image.file.as_ref())));
        if let Some(image) = image {
            self.offset.set(frame, vector(Vec2::new(-image.origin.x, -image.origin.y)));
            self.art_scale.set(frame, vector(Vec2::new(1.0 / image.scale.x, 1.0 / image.scale.y)));
            let filter = if image.is_smooth { INHERITED_FILTER } else { NEAREST_FILTER };
            self.texture_filter.set(frame, filter.into());
        }
    }
}

/// Formats a colour matrix as a Transform3D, which lists its basis row by row and then its origin.
fn color_matrix(rows: RgbMatrix) -> String {
    let basis =
        rows.into_iter().flat_map(|[by_red, by_green, by_blue, _]| [by_red, by_green, by_blue]);
    constructor("Transform3D", basis.chain(rows.map(|[.., offset]| offset)))
}

/// Records the features of a keyframe that the project cannot express.
fn add_omissions(key: Key<'_>, inventory: &Inventory<'_>, omissions: &mut BTreeSet<Omission>) {
    if key.symbol().kind() == Kind::EditText && !inventory.options.text_labels {
        omissions.insert(Omission::unsupported(
            "editable text (text fields are images; --text label makes them Labels)",
        ));
    }
    if key.symbol().kind() == Kind::Import {
        omissions.extend(inventory.artist.import_omission(key.symbol()));
    }
}
