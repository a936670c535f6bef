//! Writes a scene's animations: one for the whole timeline, and one for each label.

use std::ops::RangeInclusive;

use super::properties::Keyframe;
use super::text::{constructor, dictionary, float, quoted, sanitize_name};
use crate::export::names::UniqueNames;
use crate::format::Kind;
use crate::scene::Timeline;

// A label's animation repeats the state of every node at its first frame, so many labels on many
// nodes would make the file enormous. The labels' animations may have this many tracks in total.
// Past that they are left empty, and the clip's script reads the main animation instead.
const BASE_TRACK_BUDGET: usize = 20_000;
const TRACK_BUDGET_PER_KEYFRAME: usize = 4;

/// Godot's `INTERPOLATION_NEAREST`.
const NO_INTERPOLATION: u8 = 0;
/// Godot's `UPDATE_DISCRETE`, in which a value holds until the next keyframe, as it does in Flash.
const DISCRETE_UPDATE: u8 = 1;

/// A property whose value changes over time.
pub(super) struct AnimatedProperty {
    /// The path of the property, such as `arm/Art:texture`.
    pub path: String,
    pub keyframes: Vec<Keyframe>,
    /// The frames on which the property matters, or `None` if it always does.
    pub active_frames: Option<RangeInclusive<u32>>,
}

/// The parts of a scene file that describe its animations.
pub(super) struct Animations {
    pub resources: String,
    /// A dictionary from each animation's name to its first frame.
    pub starts: String,
    /// A dictionary from each label to its frame.
    pub labels: String,
}

struct Animation {
    name: String,
    frames: RangeInclusive<u32>,
    loops: bool,
}

pub(super) fn write(
    timeline: Timeline<'_>,
    properties: &[AnimatedProperty],
    frame_rate: f64,
) -> Animations {
    let labels = timeline.labels();
    let keyframe_count: usize = properties.iter().map(|property| property.keyframes.len()).sum();
    let budget = BASE_TRACK_BUDGET + TRACK_BUDGET_PER_KEYFRAME * keyframe_count;
    let labels_have_tracks = labels.len() * properties.len() <= budget;

    let mut resources = String::new();
    let mut library = Vec::new();
    let mut starts = Vec::new();
    for (index, animation) in list_animations(timeline).into_iter().enumerate() {
        let id = format!("Animation_{index}");
        let has_tracks = index == 0 || labels_have_tracks;
        resources +=
            &animation.resource(&id, if has_tracks { properties } else { &[] }, frame_rate);
        library.push((animation.name.clone(), format!("SubResource(\"{id}\")")));
        starts.push((animation.name, animation.frames.start().to_string()));
    }
    resources += "\n[sub_resource type=\"AnimationLibrary\" id=\"AnimationLibrary_1\"]\n";
    resources += &format!("_data = {}\n", dictionary(library));

    // If a name is repeated, Flash uses the first label, whereas a dictionary keeps the last.
    let labels = labels.iter().rev().map(|label| (label.name.to_string(), label.frame.to_string()));
    Animations { resources, starts: dictionary(starts), labels: dictionary(labels) }
}

/// Lists the animation of the whole timeline, and then one from each label up to the next.
fn list_animations(timeline: Timeline<'_>) -> Vec<Animation> {
    let mut names = UniqueNames::default();
    // This name has a special meaning in Godot.
    names.reserve("RESET");
    let mut animations = vec![Animation {
        name: names.reserve("timeline"),
        frames: 1..=timeline.frames(),
        loops: timeline.loops(),
    }];
    let labels = timeline.labels();
    let is_button = timeline.symbol().kind() == Kind::Button;
    for label in &labels {
        let next_label = labels.get(labels.partition_point(|other| other.frame <= label.frame));
        let last_frame = next_label.map_or(timeline.frames(), |next| next.frame - 1);
        let ends_with_stop = timeline.stops().binary_search(&last_frame).is_ok();
        animations.push(Animation {
            name: names.reserve(&sanitize_name(&label.name.decode())),
            frames: label.frame..=last_frame,
            loops: !is_button && !ends_with_stop,
        });
    }
    animations
}

impl Animation {
    fn resource(&self, id: &str, properties: &[AnimatedProperty], frame_rate: f64) -> String {
        let frame_count = self.frames.end() - self.frames.start() + 1;
        let mut text = format!("\n[sub_resource type=\"Animation\" id=\"{id}\"]\n");
        text += &format!("resource_name = {}\n", quoted(&self.name));
        text += &format!("length = {}\n", float(f64::from(frame_count) / frame_rate));
        text += &format!("loop_mode = {}\n", u8::from(self.loops));
        text += &format!("step = {}\n", float(1.0 / frame_rate));
        let needed = properties.iter().filter(|property| self.needs(property));
        for (index, property) in needed.enumerate() {
            text += &self.track(index, property, frame_rate);
        }
        text
    }

    /// Returns whether a property matters on any of the animation's frames.
    fn needs(&self, property: &AnimatedProperty) -> bool {
        let Some(active) = &property.active_frames else { return true };
        active.start() <= self.frames.end() && self.frames.start() <= active.end()
    }

    fn track(&self, index: usize, property: &AnimatedProperty, frame_rate: f64) -> String {
        let first_frame = *self.frames.start();
        let count_until = |frame: u32| property.keyframes.partition_point(|key| key.frame <= frame);
        // The track starts with the value that is in effect on the animation's first frame.
        let start = count_until(first_frame).saturating_sub(1);
        let end = count_until(*self.frames.end()).max(start + 1);
        let keyframes = &property.keyframes[start..end];

        let mut times = vec![0.0];
        for keyframe in &keyframes[1..] {
            times.push(f64::from(keyframe.frame - first_frame) / frame_rate);
        }
        let values: Vec<&str> = keyframes.iter().map(|keyframe| keyframe.value.as_str()).collect();
        let keys = dictionary([
            ("times".into(), constructor("PackedFloat32Array", times)),
            ("transitions".into(), constructor("PackedFloat32Array", vec![1.0; keyframes.len()])),
            ("update".into(), DISCRETE_UPDATE.to_string()),
            ("values".into(), format!("[{}]", values.join(", "))),
        ]);
        format!(
            "tracks/{index}/type = \"value\"\n\
             tracks/{index}/path = NodePath({})\n\
             tracks/{index}/interp = {NO_INTERPOLATION}\n\
             tracks/{index}/loop_wrap = false\n\
             tracks/{index}/keys = {keys}\n",
            quoted(&property.path)
        )
    }
}
