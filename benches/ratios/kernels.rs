//! Compares the vector kernels, and loops over other libraries, with copying the same bytes.

use std::hint::black_box;

use swfgeom::geom::batch::{self, Instructions};
use swfgeom::geom::{Bounds, PlayerMatrix, Point, Twips};

use crate::measure::{median_times, report, time};

const MATRIX: PlayerMatrix = PlayerMatrix::new([0.6, 0.8, -0.9, 0.7], Twips(100), Twips(-50));
const FEW: usize = 4096;
const MANY: usize = 16_000_000;

fn compare_with_memcpy<T: Copy>(
    what: &str,
    items: &[T],
    target: Option<f64>,
    work: impl Fn(PlayerMatrix, &[T], &mut [T]),
) {
    let out = std::cell::RefCell::new(items.to_vec());
    let repeats = (FEW * 100 / items.len()).max(1) as u32;
    let timed = |work: &dyn Fn(&[T], &mut [T])| {
        let mut out = out.borrow_mut();
        time(|| (0..repeats).for_each(|_| work(black_box(items), black_box(&mut out)))) / repeats
    };
    let times = median_times(
        || timed(&|items, out| work(black_box(MATRIX), items, out)),
        || timed(&|items, out| out.copy_from_slice(items)),
    );
    report(what, "memcpy", times, target);
}

/// Transforms points with another library. Like our kernels, it takes twips and rounds the results
/// to whole twips, with ties to even.
fn with_library(points: &[Point], out: &mut [Point], map: impl Fn(f32, f32) -> (f32, f32)) {
    for (point, out) in points.iter().zip(out) {
        let (x, y) = map(point.x.0 as f32, point.y.0 as f32);
        *out = Point::new(x.round_ties_even() as i32, y.round_ties_even() as i32);
    }
}

fn libraries(count: &str, points: &[Point]) {
    let terms = |PlayerMatrix { a, b, c, d, tx, ty }| [a, b, c, d, tx.0 as f32, ty.0 as f32];
    compare_with_memcpy(
        &format!("{count} points, glam loop"),
        points,
        None,
        |matrix, points, out| {
            let matrix = glam::Affine2::from_cols_array(&terms(matrix));
            with_library(points, out, |x, y| matrix.transform_point2(glam::vec2(x, y)).into());
        },
    );
    compare_with_memcpy(
        &format!("{count} points, kurbo loop"),
        points,
        None,
        |matrix, points, out| {
            let matrix = kurbo::Affine::new(terms(matrix).map(f64::from));
            with_library(points, out, |x, y| {
                let point = matrix * kurbo::Point::new(x.into(), y.into());
                (point.x as f32, point.y as f32)
            });
        },
    );
    compare_with_memcpy(
        &format!("{count} points, euclid loop"),
        points,
        None,
        |matrix, points, out| {
            let matrix = euclid::default::Transform2D::from_array(terms(matrix));
            with_library(points, out, |x, y| matrix.transform_point(euclid::point2(x, y)).into());
        },
    );
}

pub fn run() {
    let points: Vec<Point> =
        (0..MANY as i32).map(|index| Point::new(index % 20_011, index % 9973 - 5000)).collect();
    let few = &points[..FEW];
    compare_with_memcpy("4,096 points", few, Some(1.6), batch::transform_points);
    compare_with_memcpy("16 million points", &points, Some(1.1), batch::transform_points);
    for level in Instructions::available().skip(1) {
        let what = format!("4,096 points, {}", level.name());
        compare_with_memcpy(&what, few, None, |matrix, points, out| {
            level.transform_points(matrix, points, out)
        });
    }
    let boxes: Vec<Bounds> =
        few.iter().map(|&point| Bounds::around([point, Point::ORIGIN])).collect();
    compare_with_memcpy("4,096 boxes", &boxes, None, batch::transform_bounds);
    compare_with_memcpy("4,096 matrices", &[MATRIX; FEW], None, batch::concatenate);
    libraries("4,096", few);
    libraries("16 million", &points);
}
