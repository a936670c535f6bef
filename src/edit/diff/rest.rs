//! Describing the differences that a patch cannot express, with one line for each.

use std::collections::HashSet;

use super::explain;
use super::pairing::TrackPairs;
use crate::format::write::compare::{self, Definition};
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

/// Returns whether two symbols without a timeline differ in nothing but their own matrices.
pub(super) fn same_except_matrices(old: Symbol<'_>, new: Symbol<'_>) -> bool {
    // An imported symbol is defined in another file, so there is nothing to compare.
    old.kind() == Kind::Import || definition(old).same_except_matrices(&definition(new))
}

fn definition(symbol: Symbol<'_>) -> Definition<'_> {
    let matrices = symbol.embedded_matrices();
    Definition { movie: symbol.movie(), tag: symbol.data.definition, matrices }
}

pub(super) fn timeline_differences(
    old: Timeline<'_>,
    new: Timeline<'_>,
    pairs: &TrackPairs<'_>,
    path_of: impl Fn(Track<'_>) -> Path,
) -> Vec<String> {
    let mut lines = Vec::new();
    if old.frames() != new.frames() {
        lines.push(format!("{} has {} frames, not {}", old.symbol(), new.frames(), old.frames()));
    }
    for track in old.tracks() {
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
            Some(_) => continue,
        };
        lines.push(format!("{} {difference}", path_of(track)));
    }
    for &track in &pairs.added {
        lines.push(format!("{} is new", path_of(track)));
    }
    lines
}

/// Returns whether two tracks agree on every frame, apart from their matrices and colours.
fn same_appearance(old: Track<'_>, new: Track<'_>) -> bool {
    explain::samples(old, new).iter().all(|sample| {
        let frame = *sample.frames.start();
        old.key_at(frame).map(Appearance::of) == new.key_at(frame).map(Appearance::of)
    })
}

/// The properties of a keyframe that a patch cannot change.
#[derive(PartialEq)]
struct Appearance<'a> {
    kind: Kind,
    ratio: u16,
    visible: bool,
    blend_mode: BlendMode,
    filter_bytes: &'a [u8],
}

impl<'a> Appearance<'a> {
    fn of(key: Key<'a>) -> Self {
        Self {
            kind: key.symbol().kind(),
            ratio: key.ratio(),
            visible: key.visible(),
            blend_mode: key.blend_mode(),
            filter_bytes: &key.owner.movie().uncompressed()[key.data.filters.range()],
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
