//! What differs between two movies, as a patch and in words.

mod explain;
mod fit;
mod pairing;
mod rest;

use std::collections::HashSet;

use super::addresses::Addresses;
use super::draft::Draft;
use super::target::{carrier_step, lives, step_for};
use super::write::write_movie;
use super::{Action, Change, Patch};
use crate::format::write::compare;
use crate::scene::{Library, Path, Symbol, Timeline, Track};
use explain::Sample;
pub(super) use explain::action_between;
use pairing::TrackPairs;

/// The result of [`diff`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diff {
    /// What gives the old movie the new one's stage, matrices and colour transforms.
    pub patch: Patch,
    /// What else differs, which a patch cannot carry: a line for each.
    pub rest: Vec<String>,
}

/// Compares two movies. Symbols are matched by their names and by where they are placed, so ids
/// may differ.
pub fn diff(old: &Library, new: &Library) -> Diff {
    let mut differ = Differ {
        draft: Draft::new(old),
        addresses: Addresses::new(old),
        changes: Vec::new(),
        rest: Vec::new(),
    };
    rest::header(old.movie(), new.movie(), &mut differ.rest);
    differ.record(Change::new(Path::default(), Action::Stage(new.movie().stage())));
    let pairs = pairing::symbols(old, new);
    for &(before, after) in &pairs {
        match before.timeline().zip(after.timeline()) {
            Some((before, after)) => differ.timelines(before, after),
            None => differ.leaves(before, after),
        }
    }
    let Differ { draft, changes, mut rest, .. } = differ;
    rest::unpaired_symbols(old, new, &pairs, &mut rest);
    rest::other_tags(old.movie(), new.movie(), &mut rest);
    match write_movie(&draft) {
        Err(error) => rest.push(format!("the patch cannot be applied to the old file: {error}")),
        Ok(patched) if rest.is_empty() && !compare::same_body(&patched, new.movie()) => {
            rest.push(
                "other bytes differ too, such as clip actions, or how the same values are written"
                    .into(),
            );
        }
        Ok(_) => {}
    }
    Diff { patch: changes.into(), rest }
}

struct Differ<'a> {
    draft: Draft<'a>,
    addresses: Addresses<'a>,
    changes: Vec<Change>,
    rest: Vec<String>,
}

impl<'a> Differ<'a> {
    fn record(&mut self, change: Change) {
        match self.draft.record(change) {
            Ok(change) => self.changes.extend(change),
            Err(error) => self.rest.push(error.to_string()),
        }
    }

    fn leaves(&mut self, old: Symbol<'a>, new: Symbol<'_>) {
        let Some(matrices) = rest::same_art(old, new) else {
            return self.rest.push(format!("{old} has other art"));
        };
        for (before, after) in matrices
            .into_iter()
            .filter(|(before, after)| before.record.matrix() != after.record.matrix())
        {
            let path = self.addresses.of(old).join(carrier_step(&before));
            self.record(Change::new(path, Action::Set(after.record.matrix())));
        }
    }

    fn timelines(&mut self, old: Timeline<'a>, new: Timeline<'_>) {
        let pairs = TrackPairs::new(old, new);
        let address = std::cell::LazyCell::new(|| self.addresses.of(old.symbol()));
        rest::timelines(old, new, &pairs, &address, &mut self.rest);
        let samples = |track: &Track<'_>| {
            pairs
                .partner(*track)
                .map(|partner| explain::samples(*track, partner))
                .unwrap_or_default()
        };
        let (mut done, mut changes) = (HashSet::new(), Vec::new());
        for track in old.tracks() {
            if done.contains(&track.index) || !samples(&track).iter().any(Sample::differs) {
                continue;
            }
            let lives = lives(track);
            done.extend(lives.iter().map(|life| life.index));
            let each: Vec<Vec<Sample>> = lives.iter().map(samples).collect();
            for aspect in explain::ASPECTS {
                if let Some(action) = aspect.one_action(&each.concat()) {
                    changes.push(Change::new(address.join(step_for(&lives)), action));
                    continue;
                }
                for (life, samples) in lives.iter().zip(&each) {
                    let narrowed = |(frames, action)| {
                        let frames = Some(frames).filter(|frames| *frames != life.frames());
                        Change { frames, ..Change::new(address.join(step_for(&[*life])), action) }
                    };
                    changes.extend(aspect.actions(samples).into_iter().map(narrowed));
                }
            }
        }
        changes.into_iter().for_each(|change| self.record(change));
    }
}
