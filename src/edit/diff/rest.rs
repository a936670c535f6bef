//! The differences that a patch cannot carry.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::explain;
use super::pairing::TrackPairs;
use crate::format::character::Character;
use crate::format::cursor::Span;
use crate::format::tag::{Position, Tag, code};
use crate::format::{FoundMatrix, Movie, shape};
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
    let (before, after) = (old.embedded_matrices(), new.embedded_matrices());
    let is_import = old.kind() == crate::format::Kind::Import;
    (is_import || around(old, &before) == around(new, &after))
        .then(|| before.into_iter().zip(after).collect())
}

/// The bytes of a definition between its id, its matrices and the offset that depends on them.
fn around<'a>(symbol: Symbol<'a>, matrices: &[FoundMatrix]) -> Vec<&'a [u8]> {
    let (tag, movie) = (symbol.data.definition, symbol.movie());
    let (mut cursor, mut gaps) = (movie.cursor(tag.body), vec![(tag.body.start as usize, 2)]);
    if matches!(tag.code, code::MORPH | code::MORPH2)
        && shape::skip_boxes(&mut cursor, tag.code).is_ok()
    {
        gaps.push((cursor.offset(), 4));
    }
    gaps.extend(matrices.iter().map(|found| (found.offset, found.record.size())));
    let ends = gaps.iter().skip(1).map(|&(start, _)| start).chain([tag.body.end as usize]);
    gaps.iter()
        .zip(ends)
        .map(|(&(start, size), end)| movie.cursor(Span::new(start + size, end)).rest())
        .collect()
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
    let mut balance: HashMap<(u16, u32, &[u8]), i64> = HashMap::new();
    for (movie, sign) in [(old, -1), (new, 1)] {
        movie.walk(&mut |tag: Tag, position: Position| {
            let is_symbol =
                Character::read(movie, tag)?.is_some_and(|character| character.kind.is_some());
            if !is_symbol
                && !tag.is_placement()
                && !matches!(tag.code, code::END | code::SHOW_FRAME | code::REMOVE | code::REMOVE2)
            {
                *balance
                    .entry((tag.code, position.frame, movie.cursor(tag.body).rest()))
                    .or_default() += sign;
            }
            Ok(())
        });
    }
    let mut by_kind: BTreeMap<u16, [u64; 2]> = BTreeMap::new();
    for ((tag_code, ..), count) in balance.into_iter().filter(|&(_, count)| count != 0) {
        by_kind.entry(tag_code).or_default()[usize::from(count > 0)] += count.unsigned_abs();
    }
    for (tag_code, [gone, added]) in by_kind {
        let name = Tag { code: tag_code, ..Tag::default() }.describe();
        rest.push(format!("{name} differs: {gone} only in the old file, {added} only in the new"));
    }
}
