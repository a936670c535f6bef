//! Compares stepping through frames with a loop that does only the necessary arithmetic.

use std::hint::black_box;
use std::time::Duration;

use swfgeom::format::Movie;
use swfgeom::geom::{Bounds, PlayerMatrix};
use swfgeom::scene::{Library, Object, Scene, Symbol};

use crate::measure::{median_times, report, time};
use crate::movies::Sample;

const LATE_FRAME: u64 = 1_000_000;
const LAST_EARLY_FRAME: u64 = 1000;

/// An object whose parent, matrix and bounds have been looked up beforehand.
struct FlatObject {
    parent: usize,
    local: PlayerMatrix,
    own_bounds: Bounds,
}

fn flatten(object: Object<'_>) -> FlatObject {
    FlatObject {
        parent: object.parent().map_or(0, Object::index),
        local: object.local(),
        own_bounds: object.symbol().own_bounds(object.ratio()),
    }
}

/// Returns the main timeline or, if that is empty, the symbol with the most placements.
fn symbol_to_play(library: &Library) -> Symbol<'_> {
    let busiest = library.symbols().max_by_key(|symbol| symbol.placements());
    busiest.filter(|_| library.main().placements() == 0).unwrap_or(library.main())
}

fn frames(scene: &Scene<'_>) -> std::ops::RangeInclusive<u64> {
    1..=scene.root().symbol().frames().into()
}

pub fn run(samples: &[Sample]) {
    let libraries: Vec<_> = samples
        .iter()
        .flat_map(|sample| Movie::from_bytes(&sample.plain[..]))
        .map(Library::new)
        .collect();
    let scenes = || {
        libraries.iter().flat_map(|library| symbol_to_play(library).scene(1)).collect::<Vec<_>>()
    };
    every_frame(scenes());
    late_frame(scenes(), scenes());
}

fn every_frame(mut scenes: Vec<Scene<'_>>) {
    let mut flat: Vec<Vec<FlatObject>> = Vec::new();
    for scene in &mut scenes {
        for frame in frames(scene) {
            scene.seek(frame).unwrap();
            flat.push(scene.objects().map(flatten).collect());
        }
    }
    let mut play = || {
        for scene in &mut scenes {
            for frame in frames(scene) {
                black_box(&mut *scene).seek(frame).unwrap();
            }
        }
    };
    let mut placed = Vec::new();
    let mut bare_loop = || {
        for objects in &flat {
            placed.clear();
            placed.push((PlayerMatrix::IDENTITY, Bounds::EMPTY));
            for object in objects {
                let world = placed[object.parent].0 * object.local;
                placed.push((world, world * object.own_bounds));
            }
            black_box(&placed);
        }
    };
    report(
        "play every frame",
        "a bare loop",
        median_times(|| time(&mut play), || time(&mut bare_loop)),
        Some(4.0),
    );
}

/// Compares seeking to a very late frame with seeking to an early one that has as many objects.
fn late_frame<'a>(scenes: Vec<Scene<'a>>, copies: Vec<Scene<'a>>) {
    let count =
        |scene: &mut Scene<'_>, frame| scene.seek(frame).map(|()| scene.objects().len()).ok();
    let mut late = Vec::new();
    let mut early = Vec::new();
    for (mut late_scene, mut early_scene) in scenes.into_iter().zip(copies) {
        let objects = count(&mut late_scene, LATE_FRAME);
        // The search leaves the scene at the frame that it finds.
        if (1..=LAST_EARLY_FRAME).any(|frame| count(&mut early_scene, frame) == objects) {
            late.push(late_scene);
            early.push(early_scene);
        }
    }
    let seek_again = |scenes: &mut [Scene<'_>]| -> Duration {
        time(|| {
            for scene in scenes {
                scene.seek(black_box(scene.frame())).unwrap();
            }
        })
    };
    let times = median_times(|| seek_again(&mut late), || seek_again(&mut early));
    report("frame 1,000,000", "an early frame, same objects", times, Some(1.2));
}
