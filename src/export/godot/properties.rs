//! The values that a node's properties take over time.

use std::collections::BTreeSet;

use super::nodes::Node;
use super::text::{Resources, color, float, quoted, vector};
use crate::draw::Omission;
use crate::export::inventory::Inventory;
use crate::format::{BlendMode, Kind};
use crate::geom::{Decomposed, Vec2};
use crate::scene::Key;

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
    silhouette: Property,
    texture: Property,
    offset: Property,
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
            silhouette: Property::new("silhouette", "null"),
            texture: Property::new("texture", "null"),
            offset: Property::new("offset", "Vector2(0, 0)"),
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
                self.silhouette,
            ],
            art: vec![self.texture, self.offset],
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
        self.blend.set(frame, quoted(shader_blend_mode(key.blend_mode()).unwrap_or_default()));
    }

    fn set_image(&mut self, key: Key<'_>, inventory: &Inventory<'_>, resources: &mut Resources) {
        let frame = key.frame();
        let image = inventory.image_of(key);
        let mut texture = |file: Option<&String>| match file {
            Some(file) => resources.reference("Texture2D", file),
            None => "null".into(),
        };
        self.silhouette.set(frame, texture(image.and_then(|image| image.mask_file.as_ref())));
        self.texture.set(frame, texture(image.map(|image| &image.file)));
        self.offset
            .set(frame, vector(image.map_or(Vec2::ZERO, |image| image.area.origin().into())));
    }
}

/// Returns the name of a blend mode in Godot's shaders, or `None` if Godot lacks it. The name is
/// empty for normal blending.
fn shader_blend_mode(mode: BlendMode) -> Option<&'static str> {
    match mode {
        BlendMode::Normal | BlendMode::Layer => Some(""),
        BlendMode::Add => Some("add"),
        BlendMode::Subtract => Some("sub"),
        BlendMode::Multiply => Some("mul"),
        _ => None,
    }
}

/// Records the features of a keyframe that the project cannot express.
fn add_omissions(key: Key<'_>, inventory: &Inventory<'_>, omissions: &mut BTreeSet<Omission>) {
    if shader_blend_mode(key.blend_mode()).is_none() {
        omissions
            .insert(Omission::unsupported(format!("the blend mode {}", key.blend_mode().name())));
    }
    if key.has_filters() {
        omissions.insert(Omission::unsupported("filters"));
    }
    if key.symbol().scaling_grid().is_some() {
        omissions.insert(Omission::unsupported("nine-slice scaling"));
    }
    if key.symbol().kind() == Kind::EditText {
        omissions
            .insert(Omission::unsupported("editable text (text fields are exported as images)"));
    }
    if key.symbol().kind() == Kind::Import {
        omissions.extend(inventory.artist.import_omission(key.symbol()));
    }
}
