//! Runs truncated and mutated inputs through the same checks as the fuzz targets.
//!
//! An input that the parser rejects tests only the parser. So each test asserts that its seeds are
//! valid, and that a minimum share of the mutants is accepted.

use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};
use swf::Compression;
use swfgeom::edit::{self, ApplyOptions, Outcome, Patch, Request};
use swfgeom::format::Movie;
use swfgeom::geom::Vec2;
use swfgeom::scene::{Library, Moment, Path};

use crate::support::generate::{self, SMALL};
use crate::support::{HUD, exercise, open};

const MUTANTS_PER_MOVIE: usize = 60;

/// Returns `count` copies of `original`, each with one to four random mutations.
fn mutants(original: &[u8], random_seed: u64, count: usize) -> Vec<Vec<u8>> {
    let mut rng = SmallRng::seed_from_u64(random_seed);
    let mut mutants = vec![original.to_vec(); count];
    for bytes in &mut mutants {
        for _ in 0..rng.random_range(1..5) {
            mutate(bytes, &mut rng);
        }
    }
    mutants
}

fn mutate(bytes: &mut Vec<u8>, rng: &mut SmallRng) {
    let index = rng.random_range(0..bytes.len());
    match rng.random_range(0..8) {
        0 => bytes.truncate(index + 1),
        1 => bytes.insert(index, rng.random()),
        2 => {
            let end = bytes.len().min(index + 4);
            bytes[index..end].fill(0xff);
        }
        3 => bytes[index] = bytes[rng.random_range(0..bytes.len())],
        _ => bytes[index] ^= 1 << rng.random_range(0..8),
    }
}

/// Returns copies of a text in which one digit is replaced by an extreme number.
///
/// Few random mutants of an expression or a patch are still well formed. Most of these are, so
/// they reach the arithmetic behind the parser.
fn number_mutants(original: &str) -> Vec<Vec<u8>> {
    const EXTREMES: [&str; 6] = ["0", "-1", "32768", "4294967296", "1e-320", "1e308"];
    let mut mutants = Vec::new();
    for (index, _) in original.match_indices(|character: char| character.is_ascii_digit()) {
        for number in EXTREMES {
            mutants.push([&original[..index], number, &original[index + 1..]].concat().into());
        }
    }
    mutants
}

/// Runs `check` on every input, and asserts that it accepts at least `min_percent` of them.
#[track_caller]
fn assert_accepted(inputs: &[Vec<u8>], min_percent: usize, check: impl Fn(&[u8]) -> bool) {
    let accepted = inputs.iter().filter(|input| check(input)).count();
    let summary = format!("{accepted} of {} inputs were accepted", inputs.len());
    println!("{summary}");
    assert!(100 * accepted >= min_percent * inputs.len(), "{summary}, fewer than {min_percent}%");
}

/// Most of the seeds are uncompressed, because few mutants of a compressed stream can be inflated.
fn seed_movies() -> Vec<Vec<u8>> {
    let mut compressions = vec![Compression::None; 6];
    compressions.extend([Compression::Zlib, Compression::Lzma]);
    let mut movies = Vec::new();
    for (random_seed, compression) in (0..).zip(compressions) {
        movies.push(generate::movie(random_seed, SMALL, compression));
    }
    movies.push([b"F", &open(HUD).movie().uncompressed()[1..]].concat());
    movies
}

fn mutated_movies() -> Vec<Vec<u8>> {
    let mut movies = Vec::new();
    for (random_seed, movie) in (0..).zip(seed_movies()) {
        movies.extend(mutants(&movie, random_seed, MUTANTS_PER_MOVIE));
    }
    movies
}

fn is_damaged(library: &Library) -> bool {
    library.irregularities().iter().any(|irregularity| irregularity.is_damage())
}

#[test]
fn the_seed_movies_are_valid() {
    for (index, movie) in seed_movies().into_iter().enumerate() {
        assert!(exercise::movie(&movie), "seed {index} does not open");
        assert!(exercise::edit(&[&movie[..], &[0, 0]].concat()), "seed {index} cannot be edited");
        assert!(!is_damaged(&open(movie)), "seed {index} is damaged");
    }
}

#[test]
fn movies_are_read_drawn_and_exported() {
    let movies = mutated_movies();
    assert_accepted(&movies, 90, exercise::movie);
    // A damaged movie opens too, so count those in which every tag can be parsed as well.
    assert_accepted(&movies, 25, |file| {
        Movie::from_bytes(file).is_ok_and(|movie| !is_damaged(&Library::new(movie)))
    });
}

#[test]
fn movies_are_edited_saved_and_opened_again() {
    let mut inputs = mutated_movies();
    for (input, choice) in inputs.iter_mut().zip((0..=u8::MAX).cycle()) {
        input.extend([choice / 3, choice]);
    }
    assert_accepted(&inputs, 35, exercise::edit);
}

#[test]
fn scripts_are_analysed() {
    for seed in [crate::scripts::class_movie(), crate::scripts::actionscript3_movie()] {
        assert!(!swfgeom::script::analyze(&open(seed.clone())).writes().is_empty());
        assert_accepted(&mutants(&seed, 0, 600), 90, exercise::script);
    }
}

#[test]
fn paths_are_parsed() {
    let seed = "HealthBar:bar/@1";
    open(HUD).scene(&seed.parse().unwrap(), &Moment::default()).unwrap();
    assert!(exercise::path(seed.as_bytes()));
    assert_accepted(&mutants(seed.as_bytes(), 0, 300), 70, exercise::path);
}

#[test]
fn held_frames_are_parsed() {
    let seed = "hud/@1=low";
    let mut moment = Moment::default();
    moment.holds.push(seed.parse().unwrap());
    open(HUD).scene(&Path::default(), &moment).unwrap();
    assert!(exercise::path(seed.as_bytes()));
    assert_accepted(&mutants(seed.as_bytes(), 0, 300), 70, exercise::path);
}

#[test]
fn expressions_are_parsed() {
    let seed = "inverse(translate(4px, -2.5e1) rotate(30deg)) matrix(1, 0, 0.5, 1, 0, 0)";
    assert!(exercise::expression(seed.as_bytes()));
    assert_accepted(&mutants(seed.as_bytes(), 0, 3000), 2, exercise::expression);
    assert_accepted(&number_mutants(seed), 50, exercise::expression);
}

#[test]
fn patches_are_parsed_and_applied() {
    let library = open(HUD);
    let mut request = Request::default();
    request.move_by = Some(Vec2::new(20.0, 0.0));
    request.alpha = Some(0.5);
    let plan = edit::plan(&library, &"hud/health/bar".parse().unwrap(), &request).unwrap();
    let seed = plan.patch.to_string();

    let patch: Patch = seed.parse().unwrap();
    let applied = edit::apply(&library, &[patch], ApplyOptions::default()).unwrap();
    assert_eq!(applied.outcomes, [Outcome::Made; 2]);
    assert!(exercise::patch(seed.as_bytes()));
    assert_accepted(&mutants(seed.as_bytes(), 0, 600), 2, exercise::patch);
    assert_accepted(&number_mutants(&seed), 40, exercise::patch);
}
