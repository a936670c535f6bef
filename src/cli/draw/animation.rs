//! Encodes an animated picture on all cores.

use anyhow::Result;
use swfgeom::draw::animation::{Animation, ColorCounts, EncodedFrames};

use crate::cli::art::Omissions;
use crate::cli::parallel::{self, Jobs};

/// Returns the bytes of the file, and what is missing from its frames.
pub fn encode(mut animation: Animation<'_>, jobs: Jobs) -> Result<(Vec<u8>, Omissions)> {
    if animation.needs_palette() {
        let counts = count_colors(&animation, jobs)?;
        animation.set_palette(&counts);
    }
    let mut frames = EncodedFrames::default();
    let progress = parallel::progress("frames", || animation.frame_count() as u64);
    let result = jobs.map_in_order(
        animation.parts().into_iter(),
        |part| (part.frame_count(), animation.encode(&part)),
        |(count, encoded)| {
            progress.inc(count as u64);
            Ok(animation.append(&mut frames, encoded?)?)
        },
    );
    progress.finish_and_clear();
    result?;
    Ok((animation.finish(&frames)?, frames.omissions().cloned().collect()))
}

fn count_colors(animation: &Animation<'_>, jobs: Jobs) -> Result<ColorCounts> {
    let mut counts = ColorCounts::default();
    let progress = parallel::progress("frames for the palette", || animation.frame_count() as u64);
    let result = jobs.map_in_order(
        animation.parts().into_iter(),
        |part| (part.frame_count(), animation.count_colors(&part)),
        |(count, part_counts)| {
            progress.inc(count as u64);
            counts.merge(part_counts?);
            Ok(())
        },
    );
    progress.finish_and_clear();
    result.map(|()| counts)
}
