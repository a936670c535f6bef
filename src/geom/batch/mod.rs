//! Transforms many points, boxes or matrices by one matrix, using SIMD instructions.
//!
//! The results are bit for bit those of [`PlayerMatrix`]'s own operators, overflow included
//! (a NaN factor may come out as another NaN). The vector instructions are chosen at run time.
//! If the input and `out` differ in length, each function stops at the end of the shorter one.
//!
//! These functions are for library users who have long slices, such as the vertices of a mesh.
//! Playback does not use them. A typical clip has two or three children, and each child's box has
//! its own matrix. Below about ten items, [`PlayerMatrix`]'s operators are faster.
//!
//! ```
//! use swfgeom::geom::{PlayerMatrix, Point, Twips, batch};
//!
//! let half = PlayerMatrix::new([0.5, 0.0, 0.0, 0.5], Twips(20), Twips(0));
//! let mut moved = [Point::ORIGIN; 100];
//! batch::transform_points(half, &[Point::new(5, 7); 100], &mut moved);
//! assert_eq!(moved[99], Point::new(22, 4));
//! ```

mod kernels;
mod lanes;

use fearless_simd::{Fallback, Level, Simd};

use super::{Bounds, PlayerMatrix, Point};
use kernels::Item;

/// Writes `matrix * point` to `out` for each point. All positions are in twips.
pub fn transform_points(matrix: PlayerMatrix, points: &[Point], out: &mut [Point]) {
    Instructions::best().transform_points(matrix, points, out);
}

/// Writes `matrix * bounds` to `out` for each box. All positions are in twips.
pub fn transform_bounds(matrix: PlayerMatrix, boxes: &[Bounds], out: &mut [Bounds]) {
    Instructions::best().transform_bounds(matrix, boxes, out);
}

/// Writes `parent * child` to `out` for each child matrix.
#[doc(alias = "multiply")]
pub fn concatenate(parent: PlayerMatrix, children: &[PlayerMatrix], out: &mut [PlayerMatrix]) {
    Instructions::best().concatenate(parent, children, out);
}

/// A SIMD instruction set that this processor supports. Tests and benchmarks use it to choose one.
#[derive(Clone, Copy, Debug)]
#[doc(alias = "SIMD")]
pub struct Instructions {
    name: &'static str,
    level: Level,
}

impl Instructions {
    /// Returns every instruction set that this processor supports, the widest first. The last is
    /// `portable`, which runs the same code as NEON on plain arrays.
    pub fn available() -> impl Iterator<Item = Self> {
        let detected = Level::new();
        let levels = [
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            ("AVX-512", detected.as_avx512().map(Level::Avx512)),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            ("AVX2", detected.as_avx2().map(Level::Avx2)),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            ("SSE2", detected.as_sse2().map(Level::Sse2)),
            #[cfg(target_arch = "aarch64")]
            ("NEON", detected.as_neon().map(Level::Neon)),
            ("portable", Some(Level::fallback())),
        ];
        levels.into_iter().filter_map(|(name, level)| Some(Self { name, level: level? }))
    }

    fn best() -> Self {
        Self::available().next().unwrap_or(Self { name: "portable", level: Level::fallback() })
    }

    /// Returns `AVX-512`, `AVX2`, `SSE2`, `NEON` or `portable`.
    pub fn name(self) -> &'static str {
        self.name
    }

    /// Runs [`transform_points`] with this instruction set.
    pub fn transform_points(self, matrix: PlayerMatrix, points: &[Point], out: &mut [Point]) {
        self.run(matrix, points, out);
    }

    /// Runs [`transform_bounds`] with this instruction set.
    pub fn transform_bounds(self, matrix: PlayerMatrix, boxes: &[Bounds], out: &mut [Bounds]) {
        self.run(matrix, boxes, out);
    }

    /// Runs [`concatenate`] with this instruction set.
    pub fn concatenate(
        self,
        parent: PlayerMatrix,
        children: &[PlayerMatrix],
        out: &mut [PlayerMatrix],
    ) {
        self.run(parent, children, out);
    }

    fn run<T: Item>(self, matrix: PlayerMatrix, items: &[T], out: &mut [T]) {
        fn run_with<S: Simd, T: Item>(simd: S, matrix: PlayerMatrix, items: &[T], out: &mut [T]) {
            simd.vectorize(
                #[inline(always)]
                || kernels::run(simd, matrix, items, out),
            );
        }
        match self.level {
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Level::Avx512(simd) => run_with(simd, matrix, items, out),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Level::Avx2(simd) => run_with(simd, matrix, items, out),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Level::Sse2(simd) => run_with(simd, matrix, items, out),
            #[cfg(target_arch = "aarch64")]
            Level::Neon(simd) => run_with(simd, matrix, items, out),
            _ => run_with(Fallback::new(), matrix, items, out),
        }
    }
}
