//! Compares building a frame's picture with nothing cached, and painting it, to resvg painting
//! the picture's SVG. If `SWFGEOM_BENCH_BASELINE` names an older build of the command, it also
//! compares the CPU time of the whole `draw` command with that build's.

use std::fs;
use std::process::Command;

use resvg::{tiny_skia, usvg};
use swfgeom::draw::{Artist, Options, Picture};
use swfgeom::format::Movie;
use swfgeom::scene::Library;

use crate::measure::{median_times, report, time};
use crate::movies::Sample;
use crate::process::{cost, swfgeom};

/// The flags with which the command is measured.
const COMMAND_FLAGS: [&str; 4] =
    ["--frame 1", "--zoom 2", "--frames 1-30", "--frames 1-30 --transparent"];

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

/// Compares the `draw` command with another build of it, on the movies that both can draw.
fn compare_commands(samples: &[Sample], baseline: &str) {
    let folder = tempfile::tempdir().unwrap();
    for (index, sample) in samples.iter().enumerate() {
        fs::write(folder.path().join(format!("{index}.swf")), &sample.file).unwrap();
    }
    let ours = swfgeom();
    for flags in COMMAND_FLAGS {
        let succeeds = |program: &str, arguments: &str| {
            let mut command = Command::new(program);
            command.args(arguments.split(' ')).current_dir(folder.path());
            command.output().expect("a program that can be run").status.success()
        };
        let mut commands = Vec::new();
        for index in 0..samples.len() {
            let arguments = format!("draw {index}.swf {flags} -o out/{index}.png");
            if succeeds(&ours, &arguments) && succeeds(baseline, &arguments) {
                commands.push(arguments);
            }
        }
        let cpu_time = |program: &str| {
            commands.iter().map(|arguments| cost(folder.path(), program, arguments).cpu_time).sum()
        };
        let times = median_times(|| cpu_time(&ours), || cpu_time(baseline));
        let peer = format!("the baseline, {} movies", commands.len());
        report(&format!("draw {flags}"), &peer, times, Some(0.25));
    }
}

pub fn run(samples: &[Sample]) {
    if let Ok(baseline) = std::env::var("SWFGEOM_BENCH_BASELINE") {
        compare_commands(samples, &baseline);
    }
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
