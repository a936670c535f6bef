//! Tracing the schedule of a timeline that has jumps.

use std::collections::{HashMap, HashSet};

use super::jump::FrameScripts;
use super::schedule::{Creation, Run, Schedule, TooManyObjects};
use super::{Timeline, Track};

impl Schedule {
    /// Traces a timeline. It gives up if its runs have more than `max_objects` objects in total.
    pub fn new(timeline: Timeline<'_>, max_objects: u64) -> Result<Self, TooManyObjects> {
        let mut tracer = Tracer {
            scripts: timeline.scripts(),
            runs: Vec::new(),
            run: Run { start_tick: 0, first_frame: 1, last_frame: 1 },
        };
        let period = tracer.trace(timeline);
        let Tracer { mut runs, run, .. } = tracer;
        runs.push(run);
        let creations = list_creations(timeline, &runs, max_objects)?;
        Ok(Self { runs, last_tick: run.tick_of(run.last_frame), period, creations })
    }
}

/// Moves a playhead from script to script, and records its runs.
struct Tracer<'a> {
    scripts: &'a FrameScripts,
    /// The finished runs.
    runs: Vec<Run>,
    /// The current run. The playhead is on its last frame.
    run: Run,
}

impl Tracer<'_> {
    /// Plays until the playhead stops or repeats itself, and returns the period if it repeats.
    fn trace(&mut self, timeline: Timeline<'_>) -> Option<u64> {
        let mut tick_by_frame = HashMap::new();
        while self.run_scripts() {
            let frame = self.run.last_frame;
            let tick = self.run.tick_of(frame);
            if let Some(earlier) = tick_by_frame.insert(frame, tick) {
                return Some(tick - earlier);
            }
            if frame < timeline.frames() {
                self.run.last_frame = self.scripts.next_after(frame).unwrap_or(timeline.frames());
            } else if timeline.loops() {
                self.start_run(tick + 1, 1);
            } else {
                break;
            }
        }
        None
    }

    /// Runs the script of the frame that the playhead has just reached, and of each frame that it
    /// jumps to. Returns whether the timeline is still playing.
    fn run_scripts(&mut self) -> bool {
        let mut plays = true;
        let mut visited = HashSet::new();
        while let Some(jump) = self.scripts.jump_on(self.run.last_frame) {
            // Jumps that go round in a circle would hang a player. The clip stops instead.
            if !visited.insert(jump.frame) {
                return false;
            }
            plays = jump.plays;
            if jump.to != jump.frame {
                self.start_run(self.run.tick_of(jump.frame), jump.to);
            }
            if !jump.runs_script {
                return plays;
            }
        }
        plays && self.scripts.stops.binary_search(&self.run.last_frame).is_err()
    }

    fn start_run(&mut self, start_tick: u64, frame: u32) {
        self.runs.push(self.run);
        self.run = Run { start_tick, first_frame: frame, last_frame: frame };
    }
}

/// Lists the sprites and buttons that the runs create, sorted by depth and then by tick.
fn list_creations(
    timeline: Timeline<'_>,
    runs: &[Run],
    max_objects: u64,
) -> Result<Vec<Creation>, TooManyObjects> {
    let tracks = &timeline.data.tracks;
    let mut creations = Vec::new();
    let mut object_count = 0;
    // The instances on the last frame of the previous run, by depth.
    let mut previous: HashMap<u16, Instance> = HashMap::new();
    let mut previous_frame = 0;
    for run in runs {
        let is_backward = run.first_frame <= previous_frame;
        for (depth, instance) in instances_on(timeline, run.first_frame) {
            if !previous.get(&depth).is_some_and(|old| old.continues_as(instance, is_backward)) {
                creations.push(Creation { depth, tick: run.start_tick });
            }
        }
        let start = tracks.partition_point(|track| track.first <= run.first_frame);
        let end = tracks.partition_point(|track| track.first <= run.last_frame);
        for track in &tracks[start..end] {
            if timeline.symbol.library.symbol_by_index(track.symbol).kind().has_timeline() {
                creations.push(Creation { depth: track.depth, tick: run.tick_of(track.first) });
            }
        }
        previous = instances_on(timeline, run.last_frame).collect();
        previous_frame = run.last_frame;

        let on_first_frame = timeline.data.frame_index.candidates(run.first_frame).len();
        object_count += (on_first_frame + end - start) as u64;
        if object_count > max_objects {
            return Err(TooManyObjects(object_count));
        }
    }
    creations.sort_unstable();
    Ok(creations)
}

/// Iterates over the sprites and buttons on a frame, each with its depth.
fn instances_on(timeline: Timeline<'_>, frame: u32) -> impl Iterator<Item = (u16, Instance)> {
    timeline
        .tracks_at(frame)
        .filter_map(move |track| Some((track.depth(), Instance::of(track, frame)?)))
}

/// What decides whether a sprite or button is kept when its parent's playhead moves.
#[derive(Clone, Copy)]
struct Instance {
    placed_on: u32,
    symbol: u32,
    ratio: u16,
}

impl Instance {
    /// Returns the instance of a track on a frame, or `None` if it has no playhead of its own.
    fn of(track: Track<'_>, frame: u32) -> Option<Self> {
        let timeline = track.timeline;
        let (_, key) = timeline.key_at(track.index, frame);
        let kind = timeline.symbol.library.symbol_by_index(key.symbol).kind();
        let instance = Self { placed_on: track.data.first, symbol: key.symbol, ratio: key.ratio };
        kind.has_timeline().then_some(instance)
    }

    /// Returns whether the player keeps this instance for `next`, which is at the same depth. Going
    /// forward it executes every removal on the way. Going backward it compares them, as in a loop.
    fn continues_as(self, next: Self, is_backward: bool) -> bool {
        if is_backward {
            self.symbol == next.symbol && self.ratio == next.ratio
        } else {
            self.placed_on == next.placed_on
        }
    }
}
