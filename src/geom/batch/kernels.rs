//! The SIMD loops. Points, boxes and matrices are all sequences of (x, y) pairs, so they share the
//! same vector operations.
#![allow(unsafe_code)]

use fearless_simd::prelude::*;

use super::lanes::{nearest, repeated, shuffled};
use crate::geom::{Bounds, PlayerMatrix, Point};

/// The size in bytes of a lane, and of each field of an item.
const WORD_SIZE: usize = size_of::<i32>();
/// The shuffle that swaps x and y in both pairs of a block.
const SWAP_X_AND_Y: [usize; 4] = [1, 0, 3, 2];

/// A matrix whose terms are repeated across the lanes of a vector of (x, y) pairs.
#[derive(Clone, Copy)]
pub struct VectorMatrix<S: Simd> {
    simd: S,
    /// a and d, which multiply each pair as it is.
    diagonal: S::f32s,
    /// c and b, which multiply each pair with x and y swapped.
    off_diagonal: S::f32s,
    translation: S::i32s,
}

impl<S: Simd> VectorMatrix<S> {
    #[inline(always)]
    fn new(simd: S, PlayerMatrix { a, b, c, d, tx, ty }: PlayerMatrix) -> Self {
        let translation = repeated(simd, [tx.0, ty.0, tx.0, ty.0]);
        Self {
            simd,
            diagonal: repeated(simd, [a, d, a, d]),
            off_diagonal: repeated(simd, [c, b, c, b]),
            translation,
        }
    }

    /// Applies the four factors to each pair, without the translation.
    #[inline(always)]
    fn apply_factors(self, pairs: S::f32s) -> S::f32s {
        self.diagonal * pairs + self.off_diagonal * shuffled(self.simd, pairs, SWAP_X_AND_Y)
    }

    /// Rounds each pair to whole twips and adds the translation.
    #[inline(always)]
    fn round_and_translate(self, products: S::f32s) -> S::i32s {
        nearest(self.simd, products) + self.translation
    }
}

/// A value that the kernels can transform.
///
/// # Safety
///
/// The type must consist of 32-bit fields without padding, and any bits must be a value of it.
pub unsafe trait Item: Copy {
    /// The number of vectors after which each lane holds the same field of an item again.
    const PERIOD: usize = 1;

    /// Transforms one item without vector instructions.
    fn transform(self, matrix: PlayerMatrix) -> Self;

    /// Transforms one vector of 32-bit fields. `index` is its position within a period.
    fn transform_vector<S: Simd>(matrix: VectorMatrix<S>, words: S::i32s, index: usize) -> S::i32s;
}

// SAFETY: `repr(C)`, of two `i32`.
unsafe impl Item for Point {
    // Any period would be correct for points. A period of two unrolls the loop.
    const PERIOD: usize = 2;

    #[inline(always)]
    fn transform(self, matrix: PlayerMatrix) -> Self {
        matrix * self
    }

    #[inline(always)]
    fn transform_vector<S: Simd>(matrix: VectorMatrix<S>, points: S::i32s, _: usize) -> S::i32s {
        matrix.round_and_translate(matrix.apply_factors(points.to_float()))
    }
}

// SAFETY: `repr(C)`, of two points.
unsafe impl Item for Bounds {
    #[inline(always)]
    fn transform(self, matrix: PlayerMatrix) -> Self {
        matrix * self
    }

    #[inline(always)]
    fn transform_vector<S: Simd>(matrix: VectorMatrix<S>, boxes: S::i32s, _: usize) -> S::i32s {
        // Each block of four lanes is one box: xmin, ymin, xmax, ymax.
        const OTHER_CORNER: [usize; 4] = [2, 3, 0, 1];
        const OTHER_DIAGONAL: [usize; 4] = [2, 1, 0, 3];
        const MIN_TWICE: [usize; 4] = [0, 1, 0, 1];
        const MAX_TWICE: [usize; 4] = [2, 3, 2, 3];
        let simd = matrix.simd;
        let edges: S::f32s = boxes.to_float();
        let main_corners = matrix.round_and_translate(matrix.apply_factors(edges));
        let other_corners =
            matrix.round_and_translate(matrix.apply_factors(shuffled(simd, edges, OTHER_DIAGONAL)));
        let low = main_corners.min(other_corners);
        let low = low.min(shuffled(simd, low, OTHER_CORNER));
        let high = main_corners.max(other_corners);
        let high = high.max(shuffled(simd, high, OTHER_CORNER));
        let transformed = repeated::<S, S::i32s>(simd, [0, 0, 1, 1]).simd_eq(0).select(low, high);
        // An empty box has its minimum above its maximum, and stays unchanged.
        shuffled(simd, boxes, MIN_TWICE)
            .simd_gt(shuffled(simd, boxes, MAX_TWICE))
            .select(boxes, transformed)
    }
}

// SAFETY: `repr(C)`, of four `f32` and two `i32`.
unsafe impl Item for PlayerMatrix {
    const PERIOD: usize = 3;

    #[inline(always)]
    fn transform(self, parent: PlayerMatrix) -> Self {
        parent * self
    }

    #[inline(always)]
    fn transform_vector<S: Simd>(parent: VectorMatrix<S>, terms: S::i32s, index: usize) -> S::i32s {
        const TERM_COUNT: usize = 6;
        const FACTOR_COUNT: i32 = 4;
        let term = S::i32s::from_fn(parent.simd, |lane| {
            ((index * S::i32s::LEN + lane) % TERM_COUNT) as i32
        });
        let is_factor = term.simd_lt(FACTOR_COUNT);
        let products =
            parent.apply_factors(is_factor.select(terms.bitcast::<S::f32s>(), terms.to_float()));
        is_factor.select(products.bitcast(), parent.round_and_translate(products))
    }
}

/// Transforms as many items as fit in `out`.
#[inline(always)]
pub fn run<S: Simd, T: Item>(simd: S, matrix: PlayerMatrix, items: &[T], out: &mut [T]) {
    let lanes = S::i32s::LEN;
    let words_per_item = size_of::<T>() / WORD_SIZE;
    let count = items.len().min(out.len());
    // Stores that straddle cache lines are slow, so the items before the first aligned address
    // are transformed one at a time.
    let unaligned = out.as_ptr().align_offset(WORD_SIZE * lanes);
    let head = if unaligned <= count { unaligned } else { 0 };
    let step = T::PERIOD * lanes;
    let words = (count - head) * words_per_item / step * step;
    let tail = head + words / words_per_item;
    for index in (0..head).chain(tail..count) {
        out[index] = items[index].transform(matrix);
    }
    // SAFETY: by `Item`'s contract, the items from `head` to `tail` are `words` valid `i32`.
    let (items, out) = unsafe {
        (
            core::slice::from_raw_parts(items[head..tail].as_ptr().cast::<i32>(), words),
            core::slice::from_raw_parts_mut(out[head..tail].as_mut_ptr().cast::<i32>(), words),
        )
    };
    let matrix = VectorMatrix::new(simd, matrix);
    for (items, out) in items.chunks_exact(step).zip(out.chunks_exact_mut(step)) {
        for index in 0..T::PERIOD {
            let part = index * lanes..(index + 1) * lanes;
            T::transform_vector(matrix, S::i32s::from_slice(simd, &items[part.clone()]), index)
                .store_slice(&mut out[part]);
        }
    }
}
