//! Compares building a frame's picture with nothing cached, and painting it, to resvg painting
//! the picture's SVG.

use resvg::{tiny_skia, usvg};
use swfgeom::draw::{Artist, Options, Picture};
use swfgeom::format::Movie;
use swfgeom::scene::Library;

use crate::measure::{median_times, report, time};
use crate::movies::Sample;

fn build(movie: Movie, frame: u64) -> Option<Picture> {
    let library = Library::new(movie);
    Artist::new(&library)
        .picture(library.main().scene(frame).ok()?.root(), &Options::default())
        .ok()
}

fn parse(picture: &Picture) -> usvg::Tree {
    usvg::Tree::from_str(picture.svg(), &usvg::Options::default(), &usvg::Resolvers::default())
        .expect("our own SVG")
}

fn paint(tree: &usvg::Tree) -> Option<tiny_skia::Pixmap> {
    let size = tree.size().to_int_size();
    let mut pixels = tiny_skia::Pixmap::new(size.width(), size.height())?;
    resvg::render(tree, tiny_skia::Transform::identity(), &mut pixels.as_mut());
    Some(pixels)
}

struct Job {
    movie: Movie,
    frame: u64,
    picture: Picture,
}

pub fn run(samples: &[Sample]) {
    let mut jobs = Vec::new();
    for sample in samples {
        let Ok(movie) = Movie::from_bytes(&sample.plain[..]) else { continue };
        for &frame in &sample.frames {
            if let Some(picture) = build(movie.clone(), frame) {
                jobs.push(Job { movie: movie.clone(), frame, picture });
            }
        }
    }
    // Neither copying the movie nor parsing the SVG is timed.
    let time_build = |job: &Job| {
        let movie = job.movie.clone();
        time(|| build(movie, job.frame))
    };
    let time_paint = |job: &Job| {
        let tree = parse(&job.picture);
        time(|| paint(&tree))
    };
    let ours = || jobs.iter().map(time_build).sum();
    let painting = || jobs.iter().map(time_paint).sum();
    report(
        &format!("build the SVG of {} frames", jobs.len()),
        "resvg paints them",
        median_times(ours, painting),
        Some(1.0),
    );
    let our_painting = || jobs.iter().map(|job| time(|| job.picture.to_rgba())).sum();
    report(
        &format!("paint {} frames", jobs.len()),
        "resvg paints their SVG",
        median_times(our_painting, painting),
        Some(1.0),
    );
}
