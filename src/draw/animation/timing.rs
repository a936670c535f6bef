//! Which frames an animated picture shows, and for how long.

use super::Format;
use crate::scene::greatest_common_divisor;

/// The frame rate of a movie whose own is zero.
const FALLBACK_FRAME_RATE: f64 = 1.0;
/// A movie stores its frame rate as the number of frames in this many seconds.
const RATE_SECONDS: u64 = 256;
/// A GIF counts time in hundredths of a second.
const GIF_TICKS_PER_SECOND: u64 = 100;
/// Browsers slow a shorter delay down to a tenth of a second.
const MIN_GIF_DELAY: u64 = 2;
/// Browsers do the same to a frame of an animated PNG that lasts 10 ms or less.
const MAX_APNG_FRAME_RATE: u64 = 90;

/// Returns the number of frames a second at which a movie with this stored rate is played.
pub(crate) fn playable_frame_rate(stored: f64) -> f64 {
    if stored > 0.0 { stored } else { FALLBACK_FRAME_RATE }
}

/// A frame of the movie that the file shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct ShownFrame {
    /// How many frames it is after the first.
    pub offset: u64,
    /// How long it is shown, in ticks.
    pub delay: u16,
}

#[derive(Debug)]
pub(super) struct Timing {
    pub frames: Vec<ShownFrame>,
    pub ticks_per_second: u16,
}

impl Timing {
    /// Times `count` frames. If the format cannot show them that fast, some are left out.
    pub fn new(format: Format, count: u64, frame_rate: f64) -> Self {
        let rate = (playable_frame_rate(frame_rate) * RATE_SECONDS as f64).round() as u64;
        match format {
            Format::Gif => Self::for_gif(count, rate),
            Format::Apng => Self::for_apng(count, rate),
        }
    }

    /// Rounds the time at which each frame starts, and not its delay, so that errors do not add up.
    fn for_gif(count: u64, rate: u64) -> Self {
        let rate_ticks = RATE_SECONDS * GIF_TICKS_PER_SECOND;
        let start_of = |offset: u64| (offset * rate_ticks + rate / 2) / rate;
        let mut frames = Vec::new();
        if rate * MIN_GIF_DELAY <= rate_ticks {
            for offset in 0..count {
                let delay = start_of(offset + 1) - start_of(offset);
                frames.push(ShownFrame { offset, delay: delay as u16 });
            }
        } else {
            let duration = start_of(count).max(MIN_GIF_DELAY);
            let shown_count = duration / MIN_GIF_DELAY;
            for index in 0..shown_count {
                let start = index * MIN_GIF_DELAY;
                let delay = if index + 1 == shown_count { duration - start } else { MIN_GIF_DELAY };
                frames.push(ShownFrame { offset: start * rate / rate_ticks, delay: delay as u16 });
            }
        }
        Self { frames, ticks_per_second: GIF_TICKS_PER_SECOND as u16 }
    }

    /// A delay is a fraction here, so it is exact.
    fn for_apng(count: u64, rate: u64) -> Self {
        let divisor = greatest_common_divisor(rate, RATE_SECONDS);
        let ticks_per_frame = RATE_SECONDS / divisor;
        let step = rate.div_ceil(MAX_APNG_FRAME_RATE * RATE_SECONDS);
        let shown_count = (count / step).max(1);
        let mut frames = Vec::new();
        for index in 0..shown_count {
            let offset = index * step;
            let length = if index + 1 == shown_count { count - offset } else { step };
            frames.push(ShownFrame { offset, delay: (length * ticks_per_frame) as u16 });
        }
        Self { frames, ticks_per_second: (rate / divisor) as u16 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn time_does_not_drift_and_no_frame_is_too_short() {
        for frame_rate in
            [1.0 / 256.0, 1.0, 12.0, 24.0, 29.96875, 50.0, 60.0, 120.0, 65535.0 / 256.0]
        {
            for format in [Format::Gif, Format::Apng] {
                let count = 1001;
                let timing = Timing::new(format, count, frame_rate);
                let seconds = |ticks: u16| f64::from(ticks) / f64::from(timing.ticks_per_second);
                let mut time = 0.0;
                for frame in &timing.frames {
                    let lateness = time - frame.offset as f64 / frame_rate;
                    assert!(lateness.abs() < 0.02, "{format:?} at {frame_rate}: {frame:?}");
                    assert!(seconds(frame.delay) > 0.01 && frame.offset < count);
                    time += seconds(frame.delay);
                }
                assert!((time - count as f64 / frame_rate).abs() < 0.0051, "{frame_rate}: {time}");
                if frame_rate <= 50.0 {
                    assert_eq!(timing.frames.len() as u64, count);
                }
            }
        }
    }
}
