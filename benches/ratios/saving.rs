//! Compares editing and saving a large compressed movie with the `swf` crate's parse and write.

use swfgeom::edit::{self, ApplyOptions, Request};
use swfgeom::format::Movie;
use swfgeom::geom::Vec2;
use swfgeom::scene::Library;

use crate::measure::{median_times, report, report_amounts, time};
use crate::movies::Sample;

const MIN_FILE_SIZE: usize = 500_000;

/// Moves the first object of the last timeline that has one.
fn ours(file: &[u8]) -> Option<Vec<u8>> {
    let library = Library::new(Movie::from_bytes(file).ok()?);
    let symbol = [library.main()]
        .into_iter()
        .chain(library.symbols())
        .filter(|symbol| symbol.placements() > 0)
        .last()?;
    let track = symbol.timeline()?.tracks().next()?;
    let mut request = Request::default();
    request.move_by = Some(Vec2::new(40.0, 0.0));
    let plan = edit::plan(&library, &symbol.path().join(track.step()), &request).ok()?;
    let applied = edit::apply(&library, &[plan.patch], ApplyOptions::default()).ok()?;
    Some(applied.movie.as_bytes().to_vec())
}

fn theirs(file: &[u8]) -> Option<Vec<u8>> {
    let buffer = swf::decompress_swf(file).ok()?;
    let mut saved = Vec::new();
    let movie = swf::parse_swf(&buffer).ok()?;
    swf::write_swf(movie.header.swf_header(), &movie.tags, &mut saved).ok().map(|()| saved)
}

pub fn run(samples: &[Sample]) {
    const PEER: &str = "swf: parse and write";
    for Sample { file, .. } in samples {
        if !file.starts_with(b"CWS") || file.len() <= MIN_FILE_SIZE {
            continue;
        }
        let (Some(edited), Some(rewritten)) = (ours(file), theirs(file)) else { continue };
        let what = format!("edit and save {} kB", file.len() / 1000);
        report(
            &what,
            PEER,
            median_times(|| time(|| ours(file)), || time(|| theirs(file))),
            Some(0.5),
        );
        report_amounts(
            "  size of the result",
            PEER,
            [edited.len(), rewritten.len()].map(|size| size as f64 / 1e3),
            "kB",
            Some(1.02),
        );
    }
}
