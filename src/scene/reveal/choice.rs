//! Picking the frame of a timeline on which most shows to stay.
//!
//! The score of a frame is the visible area of its instances times their alpha, called their ink
//! here. An instance counts for no more than it has where it rests, so a frame does not win because
//! something flashes or grows there in passing.

use super::samples::{Sample, Sampler};
use crate::format::Kind;
use crate::geom::Bounds;
use crate::scene::compiled::BestView;
use crate::scene::{Timeline, Track};

/// Scores that differ by less than this share are equal.
const TOLERANCE: f64 = 0.02;
/// An instance that does not change for this many frames is at rest. On a short timeline, a
/// quarter of its frames is enough, but never one frame alone.
const FRAMES_AT_REST: u32 = 6;
/// An instance that never rests is still no flash if it shows for this share of the timeline.
const LASTING_SHARE: f64 = 1.0 / 3.0;
/// An instance that has this share of its most ink counts as fully shown.
const GOOD_ENOUGH_SHARE: f64 = 0.5;
/// An instance that has no more than this share of its most ink has faded away.
const FADED_SHARE: f64 = 0.2;
/// A gauge that is full has at least this many times the area that it starts with.
const MIN_GAUGE_GROWTH: f64 = 2.0;
/// While a bar grows along one side, its other side grows by no more than this factor.
const MAX_BAR_THICKENING: f64 = 1.25;
/// Running sums leave a little noise, and ink below this many square pixels is taken for none.
const MIN_INK: f64 = 1e-3;

/// Why a frame is being chosen.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    /// The clip is one part of a picture. If all that it does is flash, it stays unseen.
    Part,
    /// The clip was asked for, so even a flash is better than nothing.
    Subject,
}

/// The frames that the author of a timeline has marked. Both lists are sorted.
struct Marks {
    stops: Vec<u32>,
    labels: Vec<u32>,
    frame_count: u32,
}

/// What a frame has of the instances, or a change in that from the frame before.
#[derive(Clone, Copy, Default)]
struct Score {
    /// The ink that is there to stay.
    lasting: f64,
    /// The ink beyond that.
    passing: f64,
}

impl Marks {
    fn of(timeline: Timeline<'_>) -> Self {
        Self {
            stops: timeline.stops().to_vec(),
            labels: timeline.labels().iter().map(|label| label.frame).collect(),
            frame_count: timeline.frames(),
        }
    }

    fn has(&self, frame: u32) -> bool {
        self.stops.binary_search(&frame).is_ok() || self.labels.binary_search(&frame).is_ok()
    }

    fn has_stop(&self, sample: &Sample) -> bool {
        first_within(&self.stops, sample).is_some()
    }

    /// Returns whether an instance is at rest during a sample.
    fn is_at_rest(&self, sample: &Sample, label_is_rest: bool) -> bool {
        let enough_frames = self.frame_count.div_ceil(4).clamp(2, FRAMES_AT_REST);
        if self.has_stop(sample) || sample.frame_count() >= enough_frames {
            return true;
        }
        let Some(label) = first_within(&self.labels, sample) else { return false };
        let next_label = self.labels.get(self.labels.partition_point(|&frame| frame <= label));
        let end_of_label = next_label.map_or(self.frame_count, |next| next - 1);
        label_is_rest || end_of_label <= *sample.frames.end()
    }
}

fn first_within(sorted_frames: &[u32], sample: &Sample) -> Option<u32> {
    let index = sorted_frames.partition_point(|frame| frame < sample.frames.start());
    sorted_frames.get(index).copied().filter(|frame| sample.frames.contains(frame))
}

/// Returns the best view of a timeline, whose inner symbols must have theirs already. `stage` is
/// in the timeline's coordinates.
pub(super) fn best_view(
    timeline: Timeline<'_>,
    stage: Option<Bounds>,
    purpose: Purpose,
) -> BestView {
    let mut sampler = Sampler::new(timeline, stage);
    let drawn = timeline.tracks().filter(|track| track.clip_depth().is_none());
    let tracks: Vec<Vec<Sample>> = drawn.map(|track| sampler.samples(track)).collect();
    // A button shows its up state until the pointer comes.
    let has_choice = timeline.frames() > 1 && timeline.symbol().kind() != Kind::Button;
    let frame = if has_choice { best_frame(&tracks, &Marks::of(timeline), purpose) } else { 1 };

    let mut view = BestView { frame, ..BestView::of_leaf(Bounds::EMPTY) };
    let mut first_ink = 0.0;
    for sample in tracks.iter().flatten() {
        if sample.frames.contains(&frame) && sample.ink() > 0.0 {
            view.bounds = view.bounds.union(sample.bounds);
            view.ink += sample.ink();
            view.largest_ink = view.largest_ink.max(sample.ink() * sample.largest_share);
            view.object_count = view.object_count.saturating_add(sample.object_count);
        }
        if sample.frames.contains(&1) {
            first_ink += sample.ink();
        }
    }
    view.starts_hidden = first_ink < GOOD_ENOUGH_SHARE * view.ink;
    view
}

/// Returns a frame of its timeline on which one instance shows well: `preferred` if that will do.
pub(super) fn frame_for_track(track: Track<'_>, stage: Option<Bounds>, preferred: u32) -> u32 {
    let is_constant = track.keys().nth(1).is_none() && track.frames().contains(&preferred);
    if is_constant {
        return preferred;
    }
    let samples = [Sampler::new(track.timeline(), stage).samples(track)];
    let ink_on = |frame: u32| {
        samples[0].iter().find(|sample| sample.frames.contains(&frame)).map(Sample::ink)
    };
    let own_best = best_frame(&samples, &Marks::of(track.timeline()), Purpose::Subject);
    let best_ink = ink_on(own_best);
    match (ink_on(preferred), best_ink) {
        (Some(ink), _) if ink >= GOOD_ENOUGH_SHARE * best_ink.unwrap_or(0.0) => preferred,
        (_, Some(_)) => own_best,
        // It shows nowhere, so all that can be had is a frame on which it exists.
        (_, None) => *track.frames().start(),
    }
}

fn best_frame(tracks: &[Vec<Sample>], marks: &Marks, purpose: Purpose) -> u32 {
    let scores = frame_scores(tracks, marks);
    let most =
        |part: fn(&Score) -> f64| scores.iter().map(|(_, score)| part(score)).fold(0.0, f64::max);
    let has_lasting_ink = most(|score| score.lasting) > MIN_INK;
    // A clip that waits unseen until it is told to flash or to blink is left waiting.
    if !has_lasting_ink && purpose == Purpose::Part {
        if let Some(&stop) = marks.stops.first() {
            return stop;
        }
        if tracks.iter().any(|samples| blinks(samples)) {
            return 1;
        }
    }
    let value: fn(&Score) -> f64 =
        if has_lasting_ink { |score| score.lasting } else { |score| score.passing };
    let best = most(value);
    if best <= MIN_INK {
        return 1;
    }
    let equals = scores.iter().filter(|(_, score)| value(score) >= best * (1.0 - TOLERANCE));
    let rank = |&&(frame, score): &&(u32, Score)| {
        let has_flash = has_lasting_ink && score.passing > best * TOLERANCE;
        let is_short_of_best = value(&score) < best - MIN_INK;
        (has_flash, !marks.has(frame), is_short_of_best, frame)
    };
    equals.min_by_key(rank).map_or(1, |&(frame, _)| frame)
}

/// Returns the score of every frame on which it changes, and of every marked frame.
fn frame_scores(tracks: &[Vec<Sample>], marks: &Marks) -> Vec<(u32, Score)> {
    let shows_at_a_stop = |sample: &Sample| sample.ink() > MIN_INK && marks.has_stop(sample);
    let shows_when_stopped = tracks.iter().flatten().any(shows_at_a_stop);
    let marked = marks.stops.iter().chain(&marks.labels);
    let mut changes: Vec<(u32, Score)> = marked.map(|&frame| (frame, Score::default())).collect();
    for samples in tracks {
        let lasting_ink = lasting_ink(samples, marks, shows_when_stopped);
        for sample in samples {
            let lasting = lasting_ink(sample);
            let passing = sample.ink() - lasting;
            changes.push((*sample.frames.start(), Score { lasting, passing }));
            changes.push((sample.frames.end() + 1, Score { lasting: -lasting, passing: -passing }));
        }
    }
    changes.sort_unstable_by_key(|&(frame, _)| frame);

    let mut scores = Vec::new();
    let mut score = Score::default();
    for same_frame in changes.chunk_by(|(left, _), (right, _)| left == right) {
        for (_, change) in same_frame {
            score.lasting += change.lasting;
            score.passing += change.passing;
        }
        scores.push((same_frame[0].0, score));
    }
    scores.retain(|&(frame, _)| frame <= marks.frame_count);
    scores
}

/// Returns a function that says how much of the ink of each of an instance's samples lasts.
/// `shows_when_stopped` says whether anything on the timeline shows on a frame with a stop.
fn lasting_ink(
    samples: &[Sample],
    marks: &Marks,
    shows_when_stopped: bool,
) -> impl Fn(&Sample) -> f64 + use<> {
    let blinks = blinks(samples);
    let mut resting_ink: f64 = 0.0;
    let mut was_shown = false;
    for sample in samples {
        // On a timeline with stops, a label is usually the start of an animation. It only counts
        // as a place of rest if an instance fades in up to it, and no stop shows anything.
        let label_is_rest = marks.stops.is_empty() || (was_shown && !shows_when_stopped);
        if marks.is_at_rest(sample, label_is_rest && !blinks) {
            resting_ink = resting_ink.max(sample.ink());
        }
        was_shown = sample.ink() > MIN_INK;
    }
    let (max_area, max_ink) = if is_gauge(samples, marks, resting_ink > MIN_INK) {
        (f64::INFINITY, f64::INFINITY)
    } else if resting_ink > MIN_INK {
        (f64::INFINITY, resting_ink)
    } else if blinks && !shows_on_first_frame(samples) {
        (0.0, 0.0)
    } else {
        (usual_area(samples, marks), f64::INFINITY)
    };
    move |sample| (sample.area.min(max_area) * sample.alpha).min(max_ink)
}

/// Returns whether an instance fills up steadily, and is full on the last frame of its timeline.
/// A script picks the frame of such a gauge, so none of its growth is in passing.
///
/// An instance that rests somewhere, or shows on frame 1, may be an effect that swells from its
/// normal size. It is only a gauge if it grows along one side, as a bar does.
fn is_gauge(samples: &[Sample], marks: &Marks, has_rest: bool) -> bool {
    let shown: Vec<&Sample> = samples.iter().filter(|sample| sample.ink() > MIN_INK).collect();
    let [first, _, .., last] = shown[..] else { return false };
    let frames_shown: u32 = shown.iter().map(|sample| sample.frame_count()).sum();
    if *last.frames.end() != marks.frame_count
        || f64::from(frames_shown) < LASTING_SHARE * f64::from(marks.frame_count)
        || last.area < MIN_GAUGE_GROWTH * first.area
    {
        return false;
    }
    let mut most_so_far: f64 = 0.0;
    for sample in samples {
        if sample.ink() < most_so_far - TOLERANCE * last.ink() {
            return false;
        }
        most_so_far = most_so_far.max(sample.ink());
    }
    let (start, end) = (first.bounds.size(), last.bounds.size());
    let is_bar = end.x <= MAX_BAR_THICKENING * start.x || end.y <= MAX_BAR_THICKENING * start.y;
    is_bar || !(has_rest || *first.frames.start() == 1)
}

fn most_ink(samples: &[Sample]) -> f64 {
    samples.iter().map(Sample::ink).fold(0.0, f64::max)
}

fn shows_on_first_frame(samples: &[Sample]) -> bool {
    let first = samples.first().filter(|sample| *sample.frames.start() == 1);
    first.is_some_and(|first| first.ink() > FADED_SHARE * most_ink(samples))
}

/// Returns whether an instance shows and fades away more than once.
fn blinks(samples: &[Sample]) -> bool {
    let most_ink = most_ink(samples);
    let mut is_shown = false;
    let mut fade_count = 0;
    for sample in samples {
        if sample.ink() > GOOD_ENOUGH_SHARE * most_ink {
            is_shown = true;
        } else if is_shown && sample.ink() <= FADED_SHARE * most_ink {
            is_shown = false;
            fade_count += 1;
        }
    }
    fade_count > 1
}

/// Returns the area that counts for an instance that never rests: the one that it has on frame 1,
/// or else its median. It is 0 for an instance that only flashes.
fn usual_area(samples: &[Sample], marks: &Marks) -> f64 {
    let mut shown: Vec<&Sample> = samples.iter().filter(|sample| sample.ink() > MIN_INK).collect();
    if let Some(first) = shown.first().filter(|sample| *sample.frames.start() == 1) {
        return first.area;
    }
    let frames_shown: u32 = shown.iter().map(|sample| sample.frame_count()).sum();
    let is_brief =
        frames_shown < 2 || f64::from(frames_shown) < LASTING_SHARE * f64::from(marks.frame_count);
    // What fades away again before its timeline returns to a stop is a flash, however long it takes.
    let stays_to_the_end = shown.last().is_some_and(|last| {
        *last.frames.end() == marks.frame_count
            && last.ink() >= GOOD_ENOUGH_SHARE * most_ink(samples)
    });
    if is_brief || !(marks.stops.is_empty() || stays_to_the_end) {
        return 0.0;
    }
    shown.sort_by(|left, right| left.area.total_cmp(&right.area));
    shown[(shown.len() - 1) / 2].area
}
