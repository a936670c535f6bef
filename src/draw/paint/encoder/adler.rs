//! The Adler-32 checksum of a zlib stream (RFC 1950), with a short cut for runs.

const MODULUS: u64 = 65_521;

/// The sums are only reduced by [`reduce`](Self::reduce). They have space for 2²⁴ bytes between
/// two calls of it.
pub(super) struct Adler {
    /// One plus all bytes.
    sum: u64,
    /// The total of what `sum` was after each byte.
    sum_of_sums: u64,
}

impl Adler {
    pub fn new() -> Self {
        Self { sum: 1, sum_of_sums: 0 }
    }

    #[inline(always)]
    pub fn add(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.sum += u64::from(byte);
            self.sum_of_sums += self.sum;
        }
    }

    /// Does the same as `count` calls of [`add`](Self::add). `count` must not be zero.
    #[inline(always)]
    pub fn add_repeated(&mut self, bytes: &[u8], count: usize) {
        let count = count as u64;
        let mut once = Self { sum: 0, sum_of_sums: 0 };
        once.add(bytes);
        // Each repetition starts with a sum that is `once.sum` above that of the one before.
        let starting_sums = count * self.sum + count * (count - 1) / 2 * once.sum;
        self.sum_of_sums += bytes.len() as u64 * starting_sums + count * once.sum_of_sums;
        self.sum += count * once.sum;
    }

    pub fn reduce(&mut self) {
        self.sum %= MODULUS;
        self.sum_of_sums %= MODULUS;
    }

    pub fn finish(mut self) -> u32 {
        self.reduce();
        (self.sum_of_sums << u16::BITS | self.sum) as u32
    }
}
