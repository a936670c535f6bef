//! Helpers and fixtures that the tests share.

pub mod build;
pub mod bytecode;
pub mod exercise;
pub mod generate;
pub mod pixels;
pub mod run;

use proptest::test_runner::{Config, RngSeed};
use swfgeom::format::Movie;
use swfgeom::scene::Library;

/// The example movie.
pub const HUD: &[u8] = include_bytes!("../../../examples/hud.swf");

/// Opens a movie that must be readable.
pub fn open(file: impl Into<Vec<u8>>) -> Library {
    Library::new(Movie::from_bytes(file).unwrap())
}

/// Parses hexadecimal bytes that are separated by spaces.
pub fn hex(text: &str) -> Vec<u8> {
    text.split_whitespace().map(|byte| u8::from_str_radix(byte, 16).unwrap()).collect()
}

/// Returns a proptest configuration that generates the same cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(20), failure_persistence: None, ..Config::default() }
}

/// Asserts that each number is within `tolerance` of the expected one.
#[track_caller]
pub fn assert_near(got: &[f64], want: &[f64], tolerance: f64) {
    let is_near = got.len() == want.len()
        && got.iter().zip(want).all(|(got, want)| (got - want).abs() <= tolerance);
    assert!(is_near, "{got:?} is not within {tolerance} of {want:?}");
}
