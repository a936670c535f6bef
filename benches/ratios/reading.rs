//! Compares reading with `swf::parse_swf`. Neither side decompresses.

use std::hint::black_box;

use swfgeom::format::Movie;
use swfgeom::scene::Library;

use crate::measure::{median_times, report, time};
use crate::movies::Sample;

pub fn run(samples: &[Sample]) {
    let parse = || samples.iter().map(|sample| time(|| swf::parse_swf(&sample.buffer))).sum();
    // A movie owns its bytes, so they are copied first. That is not timed for either side.
    let with_each = |work: fn(Movie)| {
        move || {
            let files = samples.iter().map(|sample| sample.plain.clone());
            files.map(|file| time(|| Movie::from_bytes(file).map(work))).sum()
        }
    };
    let decode = with_each(|movie| drop(movie.scan(|found| _ = black_box(found.record.matrix()))));
    report("decode every matrix", "swf::parse_swf", median_times(decode, parse), Some(0.2));
    let first_frame = with_each(|movie| drop(black_box(Library::new(movie).main().scene(1))));
    report(
        "open and evaluate frame 1",
        "swf::parse_swf",
        median_times(first_frame, parse),
        Some(0.1),
    );
}
