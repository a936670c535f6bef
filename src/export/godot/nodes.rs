//! Assigns the tracks of a timeline to Godot nodes.

use std::collections::{BTreeMap, HashMap};
use std::ops::RangeInclusive;

use super::text::sanitize_name;
use crate::export::names::UniqueNames;
use crate::format::Kind;
use crate::scene::{Symbol, Timeline, Track};

/// The depth of a mask, and the last depth that it clips.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct MaskRange {
    pub depth: u16,
    pub clip_depth: u16,
}

/// A Godot node, which shows one track or several in succession.
pub(super) struct Node<'a> {
    pub name: String,
    /// The tracks, in order of time. There is at least one.
    pub tracks: Vec<Track<'a>>,
    /// The sprite or button that the node instantiates, or `None` if it shows an image.
    pub clip: Option<Symbol<'a>>,
    pub masked_by: Option<MaskRange>,
}

impl Node<'_> {
    /// Returns the frames from the start of its first track to the end of its last.
    pub fn frames(&self) -> RangeInclusive<u32> {
        *self.tracks[0].frames().start()..=*self.tracks[self.tracks.len() - 1].frames().end()
    }
}

/// Tracks share a node if they agree in all of this.
#[derive(PartialEq, Eq, Hash)]
struct NodeKey<'a> {
    depth: u16,
    name: Option<&'a [u8]>,
    clip_depth: Option<u16>,
    /// Shapes and static texts can share a node, so this is `None` for them.
    symbol: Option<Symbol<'a>>,
    masked_by: Option<MaskRange>,
}

/// Returns the nodes for a timeline, in depth order. With `has_labels`, each text field has its own.
pub(super) fn nodes<'a>(
    timeline: Timeline<'a>,
    names: &mut UniqueNames,
    has_labels: bool,
) -> Vec<Node<'a>> {
    // Tracks come in depth order, so this holds the masks below the current track.
    let mut masks: BTreeMap<MaskRange, Vec<Track<'a>>> = BTreeMap::new();
    let mut nodes: Vec<Node<'a>> = Vec::new();
    let mut index_by_key = HashMap::new();
    for track in timeline.tracks() {
        // A mask that ends below this depth cannot clip a later track either.
        while masks.last_key_value().is_some_and(|(range, _)| range.clip_depth < track.depth()) {
            masks.pop_last();
        }
        let masked_by = masks_clipping(track, &masks).next();
        if let Some(clip_depth) = track.clip_depth() {
            masks.entry(MaskRange { depth: track.depth(), clip_depth }).or_default().push(track);
        }

        let clip = track.symbol().kind().has_timeline().then(|| track.symbol());
        let key = NodeKey {
            depth: track.depth(),
            name: track.name().map(|name| name.bytes()),
            clip_depth: track.clip_depth(),
            symbol: clip
                .or(Some(track.symbol())
                    .filter(|symbol| symbol.kind() == Kind::EditText && has_labels)),
            masked_by,
        };
        let index = *index_by_key.entry(key).or_insert_with(|| {
            nodes.push(Node { name: String::new(), tracks: Vec::new(), clip, masked_by });
            nodes.len() - 1
        });
        nodes[index].tracks.push(track);
    }
    assign_names(&mut nodes, names);
    nodes
}

/// Returns the masks that clip a track on any of its frames, innermost first.
fn masks_clipping(
    track: Track<'_>,
    masks: &BTreeMap<MaskRange, Vec<Track<'_>>>,
) -> impl Iterator<Item = MaskRange> {
    let depth = track.depth();
    let below = masks.range(..MaskRange { depth, clip_depth: 0 }).rev();
    below
        .filter(move |(range, tracks)| depth <= range.clip_depth && shares_a_frame(track, tracks))
        .map(|(&range, _)| range)
}

/// Returns whether a track shares a frame with any of `others`, which must be in order of time.
fn shares_a_frame(track: Track<'_>, others: &[Track<'_>]) -> bool {
    let frames = track.frames();
    let next = others.partition_point(|other| other.frames().end() < frames.start());
    others.get(next).is_some_and(|other| other.frames().start() <= frames.end())
}

fn assign_names(nodes: &mut [Node<'_>], names: &mut UniqueNames) {
    // Instance names are reserved first, so that a generated name never displaces one.
    for node in nodes.iter_mut() {
        if let Some(name) = node.tracks[0].name() {
            node.name = names.reserve(&sanitize_name(&name.decode()));
        }
    }
    for node in nodes {
        if node.tracks[0].name().is_none() {
            node.name = names.reserve(&format!("depth_{}", node.tracks[0].depth()));
        }
    }
}
