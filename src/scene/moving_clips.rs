//! Finding the clips that move inside a timeline that stands still.

use std::collections::HashSet;

use super::{Error, Moment, Path, Symbol, Timeline, Track};
use crate::Limit;
use crate::format::Kind;

/// Loops of different lengths are played until they line up again, if that takes at most this many
/// frames.
const MAX_COMMON_LOOP: u64 = 300;

/// A clip whose playhead moves while those of all its ancestors stand still.
pub(super) struct MovingClip<'a> {
    pub path: Path,
    pub timeline: Timeline<'a>,
    /// The tick of the root on which the clip is created, counted from 0.
    pub start: u64,
    /// The number of ticks of the root after which the clip has shown all that it ever shows.
    pub end: u64,
    /// Whether the clip is back on its first frame after `end` ticks, and has played from tick 0.
    pub is_loop: bool,
}

/// How the playhead of one timeline moves.
struct Motion {
    /// The number of ticks until it stops or repeats itself.
    ticks: u64,
    /// The frame on which it comes to rest, if it does.
    rest: Option<u32>,
    /// Whether it returns to its first frame after `ticks`.
    is_loop: bool,
}

impl Motion {
    fn held(frame: u32) -> Self {
        Self { ticks: 1, rest: Some(frame), is_loop: false }
    }

    fn of(timeline: Timeline<'_>, stops: bool) -> Result<Self, Error> {
        if stops && let Some(schedule) = timeline.schedule()? {
            let period = schedule.period.unwrap_or(1);
            // The schedule may have been traced past the tick on which the repetition starts.
            let mut lead_in = schedule.last_tick + 1 - period;
            while lead_in > 0
                && schedule.frame_at(lead_in - 1) == schedule.frame_at(lead_in - 1 + period)
            {
                lead_in -= 1;
            }
            let rest = (period == 1).then(|| schedule.frame_at(lead_in));
            let is_loop = rest.is_none() && lead_in == 0;
            return Ok(Self { ticks: lead_in + period, rest, is_loop });
        }
        let frames = timeline.frames();
        let stop = if stops { timeline.stops().first().copied() } else { None };
        let rest = stop.or((frames == 1 || !timeline.loops()).then_some(frames));
        Ok(Self { ticks: rest.unwrap_or(frames).into(), rest, is_loop: rest.is_none() })
    }
}

/// A clip that has yet to be looked at.
struct PendingClip<'a> {
    /// Its track in its parent. The root has none.
    track: Option<Track<'a>>,
    /// The number of tracks that lead to its parent.
    level: usize,
    start: u64,
}

/// Returns the outermost clips that move, the one that ends last first.
///
/// The search goes down through every timeline that has one frame, is held, or comes to rest. It
/// leaves out the clips that are neither above nor inside the object at `path`.
pub(super) fn find<'a>(
    root: Symbol<'a>,
    path: &Path,
    moment: &Moment,
) -> Result<Vec<MovingClip<'a>>, Error> {
    let limits = root.library.limits();
    let mut clips = Vec::new();
    let mut listed = HashSet::new();
    let mut route: Vec<Track<'a>> = Vec::new();
    let mut pending = vec![PendingClip { track: None, level: 0, start: 0 }];
    let mut visited_count = 0;
    while let Some(PendingClip { track, level, start }) = pending.pop() {
        let symbol = track.map_or(root, Track::symbol);
        let Some(timeline) = symbol.timeline() else { continue };
        route.truncate(level);
        if let Some(track) = track {
            route.push(track);
        }
        if route.iter().any(|track| track.timeline().symbol() == symbol) {
            return Err(Error::Cycle(symbol.to_string()));
        }
        limits.check(Limit::Nesting, route.len() as u64)?;

        let is_placed_button = track.is_some() && symbol.kind() == Kind::Button;
        let motion = match held_frame(timeline, &route, moment)? {
            Some(frame) => Motion::held(frame),
            None if is_placed_button => Motion::held(1),
            None => Motion::of(timeline, moment.stops)?,
        };
        if motion.ticks > 1 && listed.insert((symbol.index, start)) {
            let steps = route.iter().map(|track| track.step()).collect();
            clips.push(MovingClip {
                path: Path { root: path.root.clone(), steps },
                timeline,
                start,
                end: start + motion.ticks,
                is_loop: motion.is_loop && start == 0,
            });
        }

        let Some(rest) = motion.rest else { continue };
        let first_child = pending.len();
        for child in timeline.tracks_at(rest) {
            visited_count += 1;
            limits.check(Limit::Objects, visited_count)?;
            if path.steps.get(route.len()).is_none_or(|step| step.matches(child)) {
                let created = u64::from(child.frames().start() - 1).min(motion.ticks - 1);
                let start = start + created;
                pending.push(PendingClip { track: Some(child), level: route.len(), start });
            }
        }
        // The lowest depth is looked at first.
        pending[first_child..].reverse();
    }
    clips.sort_by_key(|clip| std::cmp::Reverse(clip.end));
    Ok(clips)
}

/// Returns the frame on which the moment holds a timeline. `route` leads to it from the root.
pub(super) fn held_frame(
    timeline: Timeline<'_>,
    route: &[Track<'_>],
    moment: &Moment,
) -> Result<Option<u32>, Error> {
    for hold in &moment.holds {
        let Some(level) = route.len().checked_sub(hold.path.steps.len()) else { continue };
        let first_timeline = route.get(level).map_or(timeline, |track| track.timeline());
        let mut steps = hold.path.steps.iter().zip(&route[level..]);
        if timeline.symbol.library.root(&hold.path)? == first_timeline.symbol()
            && steps.all(|(step, &track)| step.matches(track))
        {
            return timeline.frame_number(&hold.frame).map(Some);
        }
    }
    Ok(None)
}

/// Returns the number of frames after which all clips are back at their start together, if they
/// all loop and that is soon enough. The clips must be in the order that [`find`] gives.
pub(super) fn common_loop(clips: &[MovingClip<'_>]) -> Option<u64> {
    let max_length = clips.first()?.end.max(MAX_COMMON_LOOP);
    let mut length: u64 = 1;
    for clip in clips {
        length = length.checked_mul(clip.end / greatest_common_divisor(length, clip.end))?;
        if !clip.is_loop || length > max_length {
            return None;
        }
    }
    Some(length)
}

/// Returns the number of frames that show all the clips in full.
pub(super) fn length(clips: &[MovingClip<'_>]) -> u64 {
    common_loop(clips).or(clips.first().map(|clip| clip.end)).unwrap_or(1)
}

pub(crate) fn greatest_common_divisor(mut left: u64, mut right: u64) -> u64 {
    while right != 0 {
        (left, right) = (right, left % right);
    }
    left
}
