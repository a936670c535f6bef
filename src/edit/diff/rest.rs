//! Describing the differences that a patch cannot express, with one line for each.

use std::collections::{HashMap, HashSet};

use super::explain;
use super::pairing::TrackPairs;
use super::signature::definition;
use crate::format::write::compare::{self, PlacementExtras};
use crate::format::{BlendMode, Kind, Movie};
use crate::scene::{Key, Library, Path, Symbol, Timeline, Track};

pub(super) fn header_differences(old: &Movie, new: &Movie) -> Vec<String> {
    let mut lines = Vec::new();
    let mut compare = |field: &str, value_of: fn(&Movie) -> String| {
        if value_of(old) != value_of(new) {
            lines.push(format!("the {field} is {}, not {}", value_of(new), value_of(old)));
        }
    };
    compare("signature", |movie| movie.signature().name().into());
    compare("version", |movie| movie.version().to_string());
    compare("frame rate", |movie| movie.frame_rate().to_string());
    lines
}

/// Returns whether two symbols without a timeline differ in nothing but their own matrices, or a
/// text's box.
pub(super) fn same_except_matrices(old: Symbol<'_>, new: Symbol<'_>) -> bool {
    // An imported symbol is defined in another file, so there is nothing to compare.
    old.kind() == Kind::Import || definition(old).art() == definition(new).art()
}

/// `partners` has the index of the new symbol for the index of each old one.
pub(super) fn timeline_differences(
    old: Timeline<'_>,
    new: Timeline<'_>,
    pairs: &TrackPairs<'_>,
    partners: &HashMap<u32, u32>,
    path_of: impl Fn(Track<'_>) -> Path,
) -> Vec<String> {
    let mut lines = Vec::new();
    if old.frames() != new.frames() {
        lines.push(format!("{} has {} frames, not {}", old.symbol(), new.frames(), old.frames()));
    }
    if old.symbol().kind() == Kind::Button && behavior(old.symbol()) != behavior(new.symbol()) {
        lines.push(format!("{} has other actions", old.symbol()));
    }
    for track in old.tracks() {
        if let Some(new) = pairs.partner(track) {
            for difference in Extras::of(track).differences(&Extras::of(new)) {
                lines.push(format!("{} {difference}", path_of(track)));
            }
        }
        let difference = match pairs.partner(track) {
            None => "is gone",
            Some(new) if new.frames() != track.frames() => "is removed on a different frame",
            Some(new) if new.depth() != track.depth() => "lies at another depth",
            Some(new) if new.clip_depth() != track.clip_depth() => {
                "masks a different range of depths"
            }
            Some(new) if !same_appearance(track, new) => {
                "has a different kind, ratio, visibility, blend mode or filter"
            }
            Some(new) if !same_symbols(track, new, partners) => "shows another symbol",
            Some(_) => continue,
        };
        lines.push(format!("{} {difference}", path_of(track)));
    }
    for &track in &pairs.added {
        lines.push(format!("{} is new", path_of(track)));
    }
    lines
}

fn behavior(button: Symbol<'_>) -> Option<(bool, &[u8])> {
    compare::button_behavior(button.movie(), button.data.definition)
}

/// Returns whether the symbols that two tracks show are partners on every frame.
fn same_symbols(old: Track<'_>, new: Track<'_>, partners: &HashMap<u32, u32>) -> bool {
    explain::key_pairs(old, new).into_iter().all(|(_, old, new)| {
        match partners.get(&old.symbol().index) {
            Some(&partner) => partner == new.symbol().index,
            // A symbol that has no partner is reported as gone.
            None => true,
        }
    })
}

/// The settings of an instance that only its tags hold, each with the frames on which it changes.
#[derive(Default)]
struct Extras<'a> {
    actions: Vec<(u32, &'a [u8])>,
    cache_as_bitmap: Vec<(u32, bool)>,
    background: Vec<(u32, [u8; 4])>,
}

impl<'a> Extras<'a> {
    fn of(track: Track<'a>) -> Self {
        let mut extras = Self::default();
        let owner = track.timeline().symbol();
        if owner.kind() == Kind::Button {
            return extras;
        }
        let table = track.timeline.key_table();
        for &(frame, key) in table.keyframes_of(track.data) {
            let offset = table.keys[key as usize].source;
            let PlacementExtras { actions, cache_as_bitmap, background } =
                compare::placement_extras(owner.movie(), offset).unwrap_or_default();
            push_if_changed(&mut extras.actions, frame, (!actions.is_empty()).then_some(actions));
            push_if_changed(&mut extras.cache_as_bitmap, frame, cache_as_bitmap);
            push_if_changed(&mut extras.background, frame, background);
        }
        extras
    }

    fn differences(&self, other: &Self) -> Vec<&'static str> {
        let mut differences = Vec::new();
        if self.actions != other.actions {
            differences.push("has other clip actions");
        }
        if self.cache_as_bitmap != other.cache_as_bitmap {
            differences.push("has another cacheAsBitmap setting");
        }
        if self.background != other.background {
            differences.push("has another opaque background");
        }
        differences
    }
}

/// Adds a value that a tag sets, unless it is in effect already.
fn push_if_changed<T: Copy + Default + PartialEq>(
    history: &mut Vec<(u32, T)>,
    frame: u32,
    value: Option<T>,
) {
    let current = history.last().map(|&(_, value)| value).unwrap_or_default();
    if let Some(value) = value
        && value != current
    {
        history.push((frame, value));
    }
}

/// Returns whether two tracks agree on every frame, apart from their matrices and colours.
fn same_appearance(old: Track<'_>, new: Track<'_>) -> bool {
    let mut pairs = explain::key_pairs(old, new).into_iter();
    pairs.all(|(_, old, new)| Appearance::of(old) == Appearance::of(new))
}

/// The properties of a keyframe that a patch cannot change.
#[derive(PartialEq)]
struct Appearance<'a> {
    kind: Kind,
    ratio: u16,
    visible: bool,
    blend_mode: BlendMode,
    filter_bytes: Option<&'a [u8]>,
    imported_name: Option<&'a [u8]>,
}

impl<'a> Appearance<'a> {
    fn of(key: Key<'a>) -> Self {
        Self {
            kind: key.symbol().kind(),
            ratio: key.ratio(),
            visible: key.visible(),
            blend_mode: key.blend_mode(),
            filter_bytes: key
                .has_filters()
                .then(|| &key.owner.movie().uncompressed()[key.data.filters.range()]),
            imported_name: key.imported_name().map(|name| name.bytes()),
        }
    }
}

pub(super) fn unpaired_symbols(
    old: &Library,
    new: &Library,
    pairs: &[(Symbol<'_>, Symbol<'_>)],
) -> Vec<String> {
    let paired_old: HashSet<u32> = pairs.iter().map(|(old, _)| old.index).collect();
    let paired_new: HashSet<u32> = pairs.iter().map(|(_, new)| new.index).collect();
    let mut lines = Vec::new();
    for symbol in old.symbols().filter(|symbol| !paired_old.contains(&symbol.index)) {
        lines.push(format!("{symbol} is gone"));
    }
    for symbol in new.symbols().filter(|symbol| !paired_new.contains(&symbol.index)) {
        lines.push(format!("{symbol} is new"));
    }
    lines
}

/// Describes the differences in scripts, labels, fonts, sounds and other tags, by kind of tag.
pub(super) fn tag_differences(old: &Movie, new: &Movie) -> Vec<String> {
    let mut lines = Vec::new();
    for difference in compare::other_tags(old, new) {
        lines.push(format!(
            "{} differs: {} only in the old file, {} only in the new",
            difference.tag_name, difference.only_in_old, difference.only_in_new
        ));
    }
    lines
}

/// Describes a difference that only matters between movies that are otherwise the same.
pub(super) fn layout_difference(
    old: &Movie,
    new: &Movie,
    pairs: &[(Symbol<'_>, Symbol<'_>)],
) -> Option<&'static str> {
    if pairs.iter().any(|(old, new)| old.id() != new.id()) {
        Some("some symbols have other ids")
    } else if !compare::same_tag_order(old, new) {
        Some("scripts, labels or other tags are in another order, or in other sprites")
    } else if !compare::same_trailing_bytes(old, new) {
        Some("other bytes differ, after the last tag")
    } else {
        None
    }
}
