//! Vector operations that `fearless_simd` does not provide.

use fearless_simd::prelude::*;

use crate::geom::player::I32_LIMIT;

/// Rounds to the nearest integer, ties to even. NaN and values outside `i32` give -2^31.
#[inline(always)]
pub fn nearest<S: Simd>(simd: S, values: S::f32s) -> S::i32s {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    if let Some(rounded) = x86::nearest(simd, values) {
        return rounded;
    }
    let fits = values.abs().simd_lt(I32_LIMIT);
    fits.select(values.round_ties_even().to_int(), S::i32s::splat(simd, i32::MIN))
}

/// Returns a vector with the same four values in every block of four lanes.
#[inline(always)]
pub fn repeated<S: Simd, V: SimdBase<S>>(simd: S, block: [V::Element; 4]) -> V {
    V::from_fn(simd, |lane| block[lane % 4])
}

/// Reorders the lanes within every block of four. This compiles to one instruction.
#[inline(always)]
pub fn shuffled<S: Simd, V: SimdBase<S>>(simd: S, vector: V, order: [usize; 4]) -> V {
    V::from_fn(
        simd,
        #[inline(always)]
        |lane| vector[lane / 4 * 4 + order[lane % 4]],
    )
}

/// Flash Player rounds as x86 does, so on x86 the rounding takes one instruction.
#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
mod x86 {
    #[cfg(target_arch = "x86")]
    use core::arch::x86::*;
    #[cfg(target_arch = "x86_64")]
    use core::arch::x86_64::*;

    use fearless_simd::prelude::*;
    use fearless_simd::{
        Avx2, Avx512, Level, Sse2, f32x4, f32x8, f32x16, i32x4, i32x8, i32x16, kernel,
    };

    kernel!(
        #[inline(always)]
        fn round_4(simd: Sse2, values: &[f32]) -> i32x4<Sse2> {
            _mm_cvtps_epi32(f32x4::from_slice(simd, values).into()).simd_into(simd)
        }
    );
    kernel!(
        #[inline(always)]
        fn round_8(simd: Avx2, values: &[f32]) -> i32x8<Avx2> {
            _mm256_cvtps_epi32(f32x8::from_slice(simd, values).into()).simd_into(simd)
        }
    );
    kernel!(
        #[inline(always)]
        fn round_16(simd: Avx512, values: &[f32]) -> i32x16<Avx512> {
            _mm512_cvtps_epi32(f32x16::from_slice(simd, values).into()).simd_into(simd)
        }
    );

    #[inline(always)]
    pub fn nearest<S: Simd>(simd: S, values: S::f32s) -> Option<S::i32s> {
        let values = values.as_slice();
        match simd.level() {
            Level::Sse2(sse2) => Some(S::i32s::from_slice(simd, round_4(sse2, values).as_slice())),
            Level::Avx2(avx2) => Some(S::i32s::from_slice(simd, round_8(avx2, values).as_slice())),
            Level::Avx512(avx512) => {
                Some(S::i32s::from_slice(simd, round_16(avx512, values).as_slice()))
            }
            _ => None,
        }
    }
}
