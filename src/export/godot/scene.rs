//! Writes the scene file of one sprite or button.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::ops::RangeInclusive;

use super::animation::{self, AnimatedProperty};
use super::draw_order;
use super::effect_plan::EffectPlan;
use super::label;
use super::nodes::{self, MaskRange, Node};
use super::paths::{CLIP_SCRIPT, MASK_SCRIPT, OBJECT_SCRIPT, scene_path};
use super::properties::{Properties, Property, PropertyGroups};
use super::text::{Resources, constructor, float, quoted};
use crate::draw::Omission;
use crate::export::Contents;
use crate::export::inventory::Inventory;
use crate::export::names::{UniqueNames, file_stem};
use crate::format::Kind;
use crate::scene::{Jump, SoundCue, Symbol};

/// The frame rate that is used for a movie whose own is zero.
const FALLBACK_FRAME_RATE: f64 = 1.0;

#[derive(Default)]
struct SceneWriter {
    resources: Resources,
    names: UniqueNames,
    omissions: BTreeSet<Omission>,
    /// The name of the node that holds the objects that each mask clips.
    mask_groups: HashMap<MaskRange, String>,
    /// The masks over objects whose shaders may read the screen.
    screen_reading_groups: HashSet<MaskRange>,
    /// The text of the resources that the Labels use.
    label_resources: String,
    label_count: usize,
    /// The text of all the nodes below the scene's root.
    children: String,
    animated: Vec<AnimatedProperty>,
}

pub(super) fn write<'a>(
    inventory: &Inventory<'a>,
    plan: &EffectPlan<'a>,
    symbol: Symbol<'a>,
) -> Contents {
    let Some(timeline) = symbol.timeline() else { return Contents::default() };
    let mut writer = SceneWriter::default();
    writer.names.reserve("AnimationPlayer");
    let script = writer.resources.reference("Script", CLIP_SCRIPT);
    let nodes = nodes::nodes(timeline, &mut writer.names, inventory.options.text_labels);
    for node in &nodes {
        let mut keys = node.tracks.iter().flat_map(|track| track.keys());
        if let Some(range) = node.masked_by
            && keys.any(|key| plan.effects.reads_screen(key))
        {
            writer.screen_reading_groups.insert(range);
        }
    }
    let mut part_names: HashMap<usize, String> = HashMap::new();
    for (node, part) in nodes.iter().zip(draw_order::later_parts(&nodes)) {
        let mut drawn_by = None;
        if let (Some(first_node), Some(range)) = (part, node.masked_by) {
            let name = part_names.entry(first_node).or_insert_with(|| {
                let name = format!("masked_{}_from_{}", range.depth, node.tracks[0].depth());
                writer.write_mask_node(&name, range)
            });
            drawn_by = Some(name.as_str());
        }
        writer.write_node(node, drawn_by, inventory, plan);
    }
    let baked = plan.baking.tables(symbol, &mut writer.resources);
    let movie_rate = inventory.artist.library.movie().frame_rate();
    let frame_rate = if movie_rate > 0.0 { movie_rate } else { FALLBACK_FRAME_RATE };
    let animations = animation::write(timeline, &writer.animated, frame_rate);
    let stops = constructor("PackedInt32Array", timeline.stops().iter().map(|&frame| frame.into()));
    let text = format!(
        include_str!("scene.template"),
        resources = writer.resources.declarations,
        label_resources = writer.label_resources,
        sounds = sounds_property(&timeline.sound_cues()),
        baked = baked,
        animations = animations.resources,
        name = quoted(&file_stem(symbol)),
        script = script,
        rate = float(frame_rate),
        plays = symbol.kind() != Kind::Button,
        obey_stops = inventory.options.stops,
        stops = stops,
        jumps = dictionary_of_jumps(timeline.jumps()),
        labels = animations.labels,
        starts = animations.starts,
        children = writer.children,
    );
    Contents::new(text, writer.omissions)
}

/// Returns a dictionary from each frame to its jump.
fn dictionary_of_jumps(jumps: &[Jump]) -> String {
    let entry = |&Jump { frame, to, plays, runs_script }: &Jump| {
        format!(r#"{frame}: {{"to": {to}, "plays": {plays}, "runs_script": {runs_script}}}"#)
    };
    format!("{{{}}}", jumps.iter().map(entry).collect::<Vec<_>>().join(", "))
}

/// Returns the property that lists the sound cues of each frame, or nothing if there are none.
fn sounds_property(cues: &[SoundCue<'_>]) -> String {
    let mut by_frame: BTreeMap<u32, Vec<String>> = BTreeMap::new();
    for cue in cues {
        by_frame.entry(cue.frame).or_default().push(format!(
            r#"{{"name": {}, "id": {}, "sync": "{}", "loops": {}, "from_frame": {}}}"#,
            quoted(&cue.name.map(|name| name.decode()).unwrap_or_default()),
            cue.id.unwrap_or(0),
            cue.sync.name(),
            cue.loops,
            cue.from_frame.unwrap_or(0),
        ));
    }
    if by_frame.is_empty() {
        return String::new();
    }
    let entries = by_frame.iter().map(|(frame, cues)| format!("{frame}: [{}]", cues.join(", ")));
    format!("sounds = {{\n{}\n}}\n", entries.collect::<Vec<_>>().join(",\n"))
}

impl SceneWriter {
    /// Returns the name of the node that holds what a mask clips, and writes it on first use.
    fn mask_group(&mut self, range: MaskRange) -> String {
        if let Some(name) = self.mask_groups.get(&range) {
            return name.clone();
        }
        let name = self.write_mask_node(&format!("masked_{}", range.depth), range);
        self.mask_groups.insert(range, name.clone());
        name
    }

    /// Writes a node that clips to a mask, and returns the unique name that it was given.
    fn write_mask_node(&mut self, name: &str, range: MaskRange) -> String {
        let MaskRange { depth, clip_depth } = range;
        let name = self.names.reserve(name);
        let script = self.resources.reference("Script", MASK_SCRIPT);
        self.children += &format!(
            "\n[node name=\"{name}\" type=\"Node2D\" parent=\".\"]\n\
             script = {script}\n\
             mask_depth = {depth}\n\
             clip_depth = {clip_depth}\n"
        );
        if self.screen_reading_groups.contains(&range) {
            self.children += "reads_screen = true\n";
        }
        name
    }

    /// Writes a node. `drawn_by` names the later part of its mask's group that draws it, if any.
    fn write_node<'a>(
        &mut self,
        node: &Node<'a>,
        drawn_by: Option<&str>,
        inventory: &Inventory<'_>,
        plan: &EffectPlan<'a>,
    ) {
        let group = node.masked_by.map(|range| self.mask_group(range));
        let path = match &group {
            Some(group) => format!("{group}/{}", node.name),
            None => node.name.clone(),
        };
        self.write_node_header(node, group.as_deref().unwrap_or("."));
        if let Some(part) = drawn_by {
            self.children += &format!("drawn_by = NodePath(\"../../{part}\")\n");
        }
        self.children += &plan.fades.property(node, inventory, &mut self.resources);
        if node.tracks.iter().any(|track| plan.effects.is_sliced(track.first_key())) {
            self.children += "is_sliced = true\n";
        }

        let PropertyGroups { presence, appearance, art } =
            Properties::of(node, inventory, plan, &mut self.resources, &mut self.omissions)
                .into_groups();
        self.write_properties(presence, &path, None);
        self.write_properties(appearance, &path, Some(node.frames()));
        if node.clip.is_none() {
            self.write_art_header(&path);
            self.write_properties(art, &format!("{path}/Art"), Some(node.frames()));
        }
        let symbol = node.tracks[0].symbol();
        if inventory.options.text_labels
            && let Some(field) = inventory.artist.describe_field(symbol)
        {
            self.label_count += 1;
            let label = label::write(&field, symbol.own_bounds(0), self.label_count);
            self.label_resources += &label.resources;
            self.children +=
                &format!("\n[node name=\"Label\" type=\"Label\" parent={}]\n", quoted(&path));
            self.children += &label.properties;
        }
    }

    /// Declares a node, and writes the properties that are never animated.
    fn write_node_header(&mut self, node: &Node<'_>, parent: &str) {
        let name = quoted(&node.name);
        let parent = quoted(parent);
        if let Some(clip) = node.clip {
            let scene = self.resources.reference("PackedScene", &scene_path(clip));
            self.children += &format!("\n[node name={name} parent={parent} instance={scene}]\n");
        } else {
            let script = self.resources.reference("Script", OBJECT_SCRIPT);
            self.children += &format!("\n[node name={name} type=\"Node2D\" parent={parent}]\n");
            self.children += &format!("script = {script}\n");
        }
        let track = node.tracks[0];
        self.children += &format!("depth = {}\n", track.depth());
        if track.survives_loop() {
            self.children += "survives_loop = true\n";
        }
        if let Some(clip_depth) = track.clip_depth() {
            // A mask must keep playing without being drawn, so it is on no visibility layer.
            self.children += &format!("clip_depth = {clip_depth}\nvisibility_layer = 0\n");
        }
    }

    /// Declares the child that shows a node's image.
    fn write_art_header(&mut self, parent: &str) {
        let parent = quoted(parent);
        self.children += &format!("\n[node name=\"Art\" type=\"Sprite2D\" parent={parent}]\n");
        self.children += "centered = false\n";
    }

    /// Writes the initial value of each property, and collects the properties that change.
    fn write_properties(
        &mut self,
        properties: Vec<Property>,
        node_path: &str,
        active_frames: Option<RangeInclusive<u32>>,
    ) {
        for Property { name, default, keyframes } in properties {
            if let Some(first) = keyframes.first()
                && first.value != default
            {
                self.children += &format!("{name} = {}\n", first.value);
            }
            if keyframes.len() > 1 {
                let path = format!("{node_path}:{name}");
                let active_frames = active_frames.clone();
                self.animated.push(AnimatedProperty { path, keyframes, active_frames });
            }
        }
    }
}
