//! Lets loops over pixels use wider vector instructions than every processor of a kind has.

/// Runs `work`, as compiled for AVX2 if the processor has it. This only affects code that is
/// inlined, so the closure and the functions that it calls need `#[inline(always)]`.
#[inline(always)]
pub(super) fn vectorized<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    {
        use std::sync::LazyLock;

        use vello_common::fearless_simd::{Avx2, Level, Simd};

        static AVX2: LazyLock<Option<Avx2>> = LazyLock::new(|| Level::new().as_avx2());
        if let Some(avx2) = *AVX2 {
            return avx2.vectorize(work);
        }
    }
    work()
}
