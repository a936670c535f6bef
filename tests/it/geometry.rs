//! 2D matrices, bounding boxes and Flash Player's rounding.

use proptest::prelude::*;
use swfgeom::geom::*;

use crate::support::{assert_near, seeded};

fn player(factors: [f32; 4], tx: i32, ty: i32) -> PlayerMatrix {
    PlayerMatrix::new(factors, Twips(tx), Twips(ty))
}

#[test]
fn the_skew_terms_are_not_swapped() {
    assert_eq!(player([0.6, 0.8, -0.8, 0.6], 0, 0) * Point::new(100, 0), Point::new(60, 80));
}

#[test]
fn decomposing_keeps_a_mirror() {
    let parts = Matrix::scale(-2.0, 3.0).decompose();
    assert_eq!(
        (parts.scale, parts.rotation.degrees(), parts.skew),
        (Vec2::new(2.0, -3.0), 180.0, Angle::ZERO)
    );
}

#[test]
fn flash_skew_differs_from_css_shear() {
    let skewed = Decomposed { skew: Angle::from_degrees(30.0), ..Decomposed::default() };
    assert_near(&skewed.to_matrix().to_array(), &[1.0, 0.0, -0.5, 0.86603, 0.0, 0.0], 1e-5);
}

#[test]
fn a_zero_scale_has_no_inverse_but_has_a_rotation() {
    let flat = Matrix::new([0.0, 0.0, -2.0, 0.0, 0.0, 0.0]);
    assert_eq!((flat.inverse(), flat.to_player().unwrap().inverse()), (None, None));
    assert_eq!(
        (flat.decompose().scale, flat.decompose().rotation.degrees()),
        (Vec2::new(0.0, 2.0), 90.0)
    );
}

#[test]
fn positions_round_to_even_twips_at_every_level() {
    let child =
        |tx| (player([0.5, 0.0, 0.0, 0.5], 0, 0) * player([1.0, 0.0, 0.0, 1.0], tx, 0)).tx.0;
    assert_eq!([5, 7, -5].map(child), [2, 4, -2]);
}

#[test]
fn overflow_gives_the_lowest_integer() {
    assert_eq!(
        player([4.0, 0.0, 0.0, -4.0], 1, 0) * Point::new(1 << 30, 1 << 30),
        Point::new(i32::MIN + 1, i32::MIN)
    );
}

#[test]
fn transformed_bounds_contain_all_four_corners() {
    let rotated = player([0.6, 0.8, -0.8, 0.6], 0, 0) * Bounds::new(0, 0, 1000, 500);
    assert_eq!(rotated.union(Bounds::new(0, 0, 900, 100)), Bounds::new(-400, 0, 900, 1100));
}

#[test]
fn empty_is_not_a_box_at_the_origin() {
    let square = Bounds::new(100, 100, 200, 200);
    assert_eq!(Bounds::EMPTY.union(square), square);
    assert_eq!(player([2.0; 4], 5, 5) * Bounds::EMPTY, Bounds::EMPTY);
    assert_eq!(square.intersection(Bounds::new(0, 150, 50, 160)), Bounds::EMPTY);
    assert_eq!(square.grown(Twips(-51)), Bounds::EMPTY);
    assert!(!Bounds::new(0, 0, 0, 0).is_empty());
}

#[test]
fn a_morph_keeps_edges_that_do_not_move() {
    let same = Bounds::new(13, -13, 13, 13);
    assert_eq!(same.morph(same, 129), same);
}

pub fn matrices() -> impl Strategy<Value = Matrix> {
    let factor = || prop_oneof![1 => Just(0.0), 1 => Just(1.0), 1 => Just(-1.0), 6 => -8.0..8.0];
    let offset = || -2000.0..2000.0;
    (factor(), factor(), factor(), factor(), offset(), offset())
        .prop_map(|terms| Matrix::new(terms.into()))
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn a_product_applies_the_child_first(parent in matrices(), child in matrices(), x in -500.0..500.0, y in -500.0..500.0) {
        let (at_once, in_turn) = ((parent * child) * Vec2::new(x, y), parent * (child * Vec2::new(x, y)));
        assert_near(&[at_once.x, at_once.y], &[in_turn.x, in_turn.y], 1e-8);
    }

    #[test]
    fn the_inverse_undoes_the_matrix(matrix in matrices().prop_filter("regular", |matrix| matrix.determinant().abs() > 0.01)) {
        assert_near(&(matrix.inverse().unwrap() * matrix).to_array(), &Matrix::IDENTITY.to_array(), 1e-7);
    }

    #[test]
    fn the_parts_rebuild_the_matrix(matrix in matrices()) {
        let parts = matrix.decompose();
        assert_near(&parts.to_matrix().to_array(), &matrix.to_array(), 1e-9);
        assert!(parts.scale.x >= 0.0 && (parts.scale.y < 0.0) == (matrix.determinant() < 0.0));
        assert!(-180.0 < parts.rotation.degrees() && parts.rotation.degrees() <= 180.0);
        assert!(parts.skew.degrees().abs() <= 90.0);
    }

    #[test]
    fn a_stored_matrix_round_trips_through_f64(raw in prop::array::uniform6(-1 << 30..1i32 << 30)) {
        assert_eq!(StoredMatrix::from_raw(raw).to_matrix().to_stored().unwrap().to_raw(), raw);
    }

    #[test]
    fn the_player_rounds_like_the_processor(a in any::<f32>(), x in any::<i32>(), shift in 0..31) {
        let exact = (a * (x >> shift) as f32).round_ties_even();
        let want = if exact.abs() < 2f32.powi(31) { exact as i32 } else { i32::MIN };
        assert_eq!((player([a, 0.0, 0.0, 1.0], 0, 0) * Point::new(x >> shift, 0)).x.0, want);
    }

    #[test]
    fn a_transformed_box_contains_its_transformed_points(matrix in matrices(), x in 0..=900, y in 0..=500) {
        let matrix = matrix.to_player().unwrap();
        assert!((matrix * Bounds::new(0, 0, 900, 500)).contains(matrix * Point::new(x, y)));
    }
}
