//! The keyframes that changes have reached, as they stand so far.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::patch::opacity;
use super::target::Target;
use super::{Action, Change, Error, Was};
use crate::format::{ColorTransform, FoundMatrix, Kind};
use crate::geom::{Bounds, OutOfRange, StoredMatrix};
use crate::scene::{Library, Path, Track};

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Keyframe {
    pub frame: u32,
    /// The offset of its tag or button record; `None` if it has been added.
    pub source: Option<u32>,
    pub matrix: StoredMatrix,
    pub color: ColorTransform,
}

#[derive(Clone, Copy)]
pub(super) enum Holder<'a> {
    Track(Track<'a>),
    EmbeddedMatrix(FoundMatrix),
}

/// A symbol's index, with a track's index or a matrix's offset.
pub(super) type Place = (u32, usize);

/// The keyframes of one track, or the one matrix of a carrier.
pub(super) struct TrackDraft<'a> {
    pub holder: Holder<'a>,
    /// The path by which it was first reached, for messages.
    pub path: Path,
    pub keys: Vec<Keyframe>,
}

pub(super) struct Draft<'a> {
    pub library: &'a Library,
    pub stage: Bounds,
    pub lanes: BTreeMap<Place, TrackDraft<'a>>,
}

impl TrackDraft<'_> {
    fn life(&self) -> RangeInclusive<u32> {
        match self.holder {
            Holder::Track(track) => track.frames(),
            Holder::EmbeddedMatrix(_) => 1..=1,
        }
    }

    /// Makes sure that a key starts on this frame, if the lane lives then.
    fn split(&mut self, frame: u32) {
        let next = self.keys.partition_point(|key| key.frame <= frame);
        if self.life().contains(&frame) && self.keys[next - 1].frame != frame {
            self.keys.insert(next, Keyframe { frame, source: None, ..self.keys[next - 1] });
        }
    }

    fn within(&self, frames: &RangeInclusive<u32>) -> std::ops::Range<usize> {
        self.keys.partition_point(|key| key.frame < *frames.start())
            ..self.keys.partition_point(|key| key.frame <= *frames.end())
    }
}

impl<'a> Draft<'a> {
    pub fn new(library: &'a Library) -> Self {
        Self { library, stage: library.movie().stage(), lanes: BTreeMap::new() }
    }

    /// The lanes that a change reaches, each with keys at both ends of its frames.
    pub fn reach(&mut self, change: &Change) -> Result<Vec<Place>, Error> {
        if matches!(change.action, Action::Stage(_)) {
            return Ok(Vec::new());
        }
        let (target, frames) = (Target::find(self.library, &change.path)?, change.span());
        let owner = target.owner();
        let holders = match target {
            Target::Instance(tracks) => tracks
                .into_iter()
                .map(|track| (track.index as usize, Holder::Track(track)))
                .collect(),
            Target::EmbeddedMatrix(..)
                if matches!(change.action, Action::Alpha(_) | Action::Color(_)) =>
            {
                return Err(Error::unsuited(
                    &change.path,
                    "is only a matrix, and has no colour transform",
                ));
            }
            Target::EmbeddedMatrix(_, found) => vec![(found.offset, Holder::EmbeddedMatrix(found))],
        };
        let mut places = Vec::new();
        for (index, holder) in holders {
            let new =
                || TrackDraft { holder, path: change.path.clone(), keys: stored_keys(holder) };
            let lane = self.lanes.entry((owner.index, index)).or_insert_with(new);
            lane.split(*frames.start());
            lane.split(frames.end().saturating_add(1));
            places.extend((!lane.within(&frames).is_empty()).then_some((owner.index, index)));
        }
        if places.is_empty() {
            let (first, last) = frames.into_inner();
            let unit = if owner.kind() == Kind::Button { "states" } else { "frames" };
            return Err(Error::unsuited(
                &change.path,
                format!("is not there on {unit} {first}-{last} of {owner}"),
            ));
        }
        Ok(places)
    }

    /// The keys that a change reaches and that are ever seen, in time order.
    pub fn keys(&self, places: &[Place], change: &Change) -> Vec<Keyframe> {
        let lanes = places.iter().map(|place| &self.lanes[place]);
        let frames = lanes.flat_map(|lane| {
            lane.keys[lane.within(&change.span())].chunk_by(|a, b| a.frame == b.frame)
        });
        frames.flat_map(<[_]>::last).copied().collect()
    }

    /// What `was` would say now.
    pub fn state(&self, places: &[Place], change: &Change) -> Was {
        let keys = self.keys(places, change);
        match change.action {
            Action::Stage(_) => Was::Stage(self.stage),
            Action::Alpha(_) | Action::Color(_) => Was::Alpha(peak(&keys)),
            _ => Was::Matrix(
                keys.iter().rfind(|key| Some(key.frame) <= change.at).unwrap_or(&keys[0]).matrix,
            ),
        }
    }

    /// Does `action` to all that a change reaches. False if that changes nothing.
    pub fn change(
        &mut self,
        places: &[Place],
        change: &Change,
        action: Action,
    ) -> Result<bool, OutOfRange> {
        if let Action::Stage(stage) = action {
            return Ok(std::mem::replace(&mut self.stage, stage) != stage);
        }
        let (peak, mut changed) = (peak(&self.keys(places, change)), false);
        for place in places {
            let Some(lane) = self.lanes.get_mut(place) else { continue };
            let within = lane.within(&change.span());
            for key in &mut lane.keys[within] {
                let new = Keyframe {
                    matrix: action.on_matrix(key.matrix)?,
                    color: recolored(key.color, action, peak),
                    ..*key
                };
                changed |= std::mem::replace(key, new) != new;
            }
        }
        Ok(changed)
    }

    /// Makes a change, and returns it with `was` filled in; `None` if it changes nothing.
    pub fn record(&mut self, mut change: Change) -> Result<Option<Change>, Error> {
        let places = self.reach(&change)?;
        // A keyframe that the change leaves alone could not tell whether it has been applied.
        let keys = self.keys(&places, &change);
        let altered =
            keys.iter().position(|key| change.action.on_matrix(key.matrix) != Ok(key.matrix));
        change.at = altered.filter(|&index| index > 0).map(|index| keys[index].frame);
        change.was = Some(self.state(&places, &change));
        Ok(self.change(&places, &change, change.action)?.then_some(change))
    }
}

fn stored_keys(holder: Holder<'_>) -> Vec<Keyframe> {
    match holder {
        Holder::EmbeddedMatrix(found) => vec![Keyframe {
            frame: 1,
            source: None,
            matrix: found.record.matrix(),
            color: ColorTransform::IDENTITY,
        }],
        Holder::Track(track) => {
            let timeline = track.timeline.data;
            let key = |&(frame, index): &(u32, u32)| {
                let key = &timeline.keys[index as usize];
                Keyframe { frame, source: Some(key.source), matrix: key.matrix, color: key.color }
            };
            timeline.keyframes_of(track.data).iter().map(key).collect()
        }
    }
}

fn peak(keys: &[Keyframe]) -> i32 {
    keys.iter().map(|key| opacity(key.color)).max().unwrap_or(0)
}

/// What becomes of a colour among keys whose highest opacity is `peak`.
pub(super) fn recolored(mut color: ColorTransform, action: Action, peak: i32) -> ColorTransform {
    match action {
        Action::Color(new) => return new,
        Action::Alpha(alpha) => {
            let wanted = (alpha * 256.0).round();
            let scaled = |term: i32| (f64::from(term) * wanted / f64::from(peak)).round();
            // The offset takes up the rounding, so that the peak comes out exactly.
            let [multiply, sum] = if peak > 0 {
                [color.multiply[3].into(), opacity(color)].map(scaled)
            } else {
                [wanted; 2]
            };
            (color.multiply[3], color.add[3]) = (multiply as i16, (sum - multiply) as i16);
        }
        _ => {}
    }
    color
}
