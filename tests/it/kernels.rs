//! The SIMD kernels give the same bits as the scalar operators.

use proptest::collection::vec;
use proptest::prelude::*;
use swfgeom::geom::batch::Instructions;
use swfgeom::geom::{Bounds, PlayerMatrix, Point, Twips};

use crate::support::seeded;

fn twips() -> impl Strategy<Value = i32> {
    prop_oneof![-9..9, -50_000..50_000, any::<i32>(), Just(i32::MIN), Just(i32::MAX)]
}

/// Generates matrices with halves, which cause rounding ties, and with factors that overflow.
fn matrices() -> impl Strategy<Value = PlayerMatrix> {
    let factor = prop_oneof![4 => (-4..5).prop_map(|halves| halves as f32 / 2.0), 4 => -3.0f32..3.0, 1 => proptest::num::f32::ANY];
    (prop::array::uniform4(factor), twips(), twips())
        .prop_map(|(factors, tx, ty)| PlayerMatrix::new(factors, Twips(tx), Twips(ty)))
}

fn boxes() -> impl Strategy<Value = Bounds> {
    prop_oneof![1 => Just(Bounds::EMPTY), 5 => prop::array::uniform4(twips()).prop_map(|[a, b, c, d]| Bounds::new(a, b, c, d))]
}

fn bits(matrix: &PlayerMatrix) -> ([Option<u32>; 4], Point) {
    (
        matrix.factors().map(|factor| (!factor.is_nan()).then(|| factor.to_bits())),
        matrix.translation(),
    )
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn points_match_with_every_instruction_set(matrix in matrices(), points in vec((twips(), twips()).prop_map(|(x, y)| Point::new(x, y)), 0..120), misalignment in 0..8usize) {
        for instructions in Instructions::available() {
            let mut out = vec![Point::ORIGIN; misalignment + points.len()];
            instructions.transform_points(matrix, &points, &mut out[misalignment..]);
            assert_eq!(out[misalignment..], points.iter().map(|&point| matrix * point).collect::<Vec<_>>(), "{}", instructions.name());
        }
    }

    #[test]
    fn boxes_match_with_every_instruction_set(matrix in matrices(), boxes in vec(boxes(), 0..40)) {
        for instructions in Instructions::available() {
            let mut out = vec![Bounds::EMPTY; boxes.len() + 1];
            instructions.transform_bounds(matrix, &boxes, &mut out);
            assert_eq!(out, boxes.iter().map(|&bounds| matrix * bounds).chain([Bounds::EMPTY]).collect::<Vec<_>>(), "{}", instructions.name());
        }
    }

    #[test]
    fn matrices_match_with_every_instruction_set(parent in matrices(), children in vec(matrices(), 0..40)) {
        for instructions in Instructions::available() {
            let mut out = vec![PlayerMatrix::IDENTITY; children.len()];
            instructions.concatenate(parent, &children, &mut out);
            assert!(out.iter().map(bits).eq(children.iter().map(|&child| bits(&(parent * child)))), "{}", instructions.name());
        }
    }
}
