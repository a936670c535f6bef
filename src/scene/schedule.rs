//! Where a playhead that follows jumps is on every tick, and when its children are created.
//!
//! A timeline has finitely many frames, so its playhead either stops or repeats itself. The
//! schedule is traced once up to that point, and any later tick is mapped back into it. Ticks are
//! counted from 0, the tick that creates the instance.

use std::ops::RangeInclusive;

/// The frames and the children of one timeline over time.
pub(crate) struct Schedule {
    /// The runs in order of time. The first starts on tick 0.
    pub runs: Vec<Run>,
    /// The last tick that was traced.
    pub last_tick: u64,
    /// How many of the last traced ticks repeat forever, or `None` if the playhead stops.
    pub period: Option<u64>,
    /// Each creation of a sprite or button, sorted by depth and then by tick.
    pub creations: Vec<Creation>,
}

/// Consecutive frames that the playhead visits, one on each tick. After a jump, the next run starts
/// on the tick on which this one ends, so this one's last frame is not seen.
#[derive(Clone, Copy)]
pub(crate) struct Run {
    pub start_tick: u64,
    pub first_frame: u32,
    pub last_frame: u32,
}

impl Run {
    /// Returns the tick on which the run reaches one of its frames.
    pub fn tick_of(self, frame: u32) -> u64 {
        self.start_tick + u64::from(frame - self.first_frame)
    }
}

/// A new sprite or button takes a depth on a tick.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Creation {
    pub depth: u16,
    pub tick: u64,
}

/// Tracing was abandoned after it had visited this many objects.
#[derive(Clone, Copy)]
pub(crate) struct TooManyObjects(pub u64);

impl Schedule {
    /// Returns the traced tick on which the playhead is where it is on `tick`.
    fn traced_tick(&self, tick: u64) -> u64 {
        match self.period {
            _ if tick <= self.last_tick => tick,
            Some(period) => self.last_tick + 1 - period + (tick - self.last_tick - 1) % period,
            None => self.last_tick,
        }
    }

    /// Returns the frame that is shown on a tick.
    pub fn frame_at(&self, tick: u64) -> u32 {
        let tick = self.traced_tick(tick);
        let run = self.runs[self.runs.partition_point(|run| run.start_tick <= tick) - 1];
        run.first_frame + (tick - run.start_tick) as u32
    }

    /// Returns the age of the sprite or button that is at `depth` on a tick.
    pub fn age_at(&self, depth: u16, tick: u64) -> u64 {
        let traced = self.traced_tick(tick);
        let created = self.last_creation(depth, traced);
        if let Some(period) = self.period
            && tick > self.last_tick
        {
            let is_repeated = |created: u64| created + period > self.last_tick;
            if is_repeated(created) {
                return traced - created;
            }
            // The child may have been created later in the previous repetition.
            let latest = self.last_creation(depth, self.last_tick);
            if is_repeated(latest) {
                return traced + period - latest;
            }
        }
        tick - created
    }

    /// Returns the last tick, up to `tick`, that creates an instance at a depth.
    fn last_creation(&self, depth: u16, tick: u64) -> u64 {
        let end = self.creations.partition_point(|&other| other <= Creation { depth, tick });
        self.creations[..end].last().map_or(0, |creation| creation.tick)
    }

    /// Returns the first tick that shows one of these frames, if any does.
    pub fn first_tick_showing(&self, frames: RangeInclusive<u32>) -> Option<u64> {
        for run in &self.runs {
            let frame = run.first_frame.max(*frames.start());
            if frame <= run.last_frame && frames.contains(&self.frame_at(run.tick_of(frame))) {
                return Some(run.tick_of(frame));
            }
        }
        None
    }
}
