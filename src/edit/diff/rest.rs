//! The differences that a patch cannot carry.

use std::collections::HashSet;

use super::explain;
use super::pairing::TrackPairs;
use crate::format::write::compare::{self, Definition};
use crate::format::{FoundMatrix, Kind, Movie};
use crate::scene::{Key, Library, Path, Symbol, Timeline};

pub(super) fn header(old: &Movie, new: &Movie, rest: &mut Vec<String>) {
    let facts = |movie: &Movie| {
        [
            movie.signature().name().into(),
            movie.version().to_string(),
            movie.frame_rate().to_string(),
        ]
    };
    for (what, (old, new)) in ["signature", "version", "frame rate"]
        .into_iter()
        .zip(facts(old).into_iter().zip(facts(new)))
    {
        rest.extend((old != new).then(|| format!("the {what} is {new}, not {old}")));
    }
}

/// The pairs of their own matrices, if two shapes or texts are the same in all else.
pub(super) fn same_art(
    old: Symbol<'_>,
    new: Symbol<'_>,
) -> Option<Vec<(FoundMatrix, FoundMatrix)>> {
    let before = old.embedded_matrices();
    let after = new.embedded_matrices();
    let old_tag = Definition { movie: old.movie(), tag: old.data.definition, matrices: &before };
    let new_tag = Definition { movie: new.movie(), tag: new.data.definition, matrices: &after };
    let is_same = old.kind() == Kind::Import || old_tag.same_except_matrices(&new_tag);
    is_same.then(|| before.into_iter().zip(after).collect())
}

pub(super) fn timelines(
    old: Timeline<'_>,
    new: Timeline<'_>,
    pairs: &TrackPairs<'_>,
    address: &impl std::ops::Deref<Target = Path>,
    rest: &mut Vec<String>,
) {
    if old.frames() != new.frames() {
        rest.push(format!("{} has {} frames, not {}", old.symbol(), new.frames(), old.frames()));
    }
    for track in old.tracks() {
        let what = match pairs.partner(track) {
            None => "is gone",
            Some(partner) if partner.frames() != track.frames() => "stays for other frames",
            Some(partner) if partner.depth() != track.depth() => "lies at another depth",
            Some(partner) if partner.clip_depth() != track.clip_depth() => "masks other depths",
            Some(partner) => {
                let starts = explain::samples(track, partner)
                    .into_iter()
                    .map(|sample| *sample.frames.start());
                if starts
                    .into_iter()
                    .all(|frame| track.key_at(frame).map(looks) == partner.key_at(frame).map(looks))
                {
                    continue;
                }
                "has another kind, ratio, visibility, blend mode or filter"
            }
        };
        rest.push(format!("{} {what}", address.join(track.step())));
    }
    rest.extend(pairs.added.iter().map(|track| format!("{} is new", address.join(track.step()))));
}

fn looks(key: Key<'_>) -> (&'static str, u16, bool, &'static str, &[u8]) {
    (
        key.symbol().kind().name(),
        key.ratio(),
        key.visible(),
        key.blend_mode().name(),
        key.owner.movie().cursor(key.data.filters).rest(),
    )
}

pub(super) fn unpaired_symbols(
    old: &Library,
    new: &Library,
    pairs: &[(Symbol<'_>, Symbol<'_>)],
    rest: &mut Vec<String>,
) {
    let (before, after): (HashSet<_>, HashSet<_>) =
        pairs.iter().map(|(old, new)| (old.index, new.index)).unzip();
    rest.extend(
        old.symbols()
            .filter(|symbol| !before.contains(&symbol.index))
            .map(|symbol| format!("{symbol} is gone")),
    );
    rest.extend(
        new.symbols()
            .filter(|symbol| !after.contains(&symbol.index))
            .map(|symbol| format!("{symbol} is new")),
    );
}

/// Scripts, labels, fonts, sounds and all the other tags, counted by their kind.
pub(super) fn other_tags(old: &Movie, new: &Movie, rest: &mut Vec<String>) {
    for difference in compare::other_tags(old, new) {
        rest.push(format!(
            "{} differs: {} only in the old file, {} only in the new",
            difference.tag_name, difference.only_in_old, difference.only_in_new
        ));
    }
}
