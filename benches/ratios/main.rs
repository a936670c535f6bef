//! Measures each speed target as a ratio to a peer that runs on the same machine.
//!
//! `cargo bench` uses generated movies, `cargo bench -- DIR` those in a folder. A file with
//! lines of `MOVIE<tab>FRAME` chooses the frames that are drawn. Any other argument keeps
//! only the groups that have it in their name. `SWFGEOM_BENCH_PROGRAM` names another build of the
//! command for the groups that time whole processes.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../../tests/it/support/build.rs"]
mod build;
mod commands;
mod drawing;
#[path = "../../tests/it/support/generate.rs"]
mod generate;
mod growth;
mod kernels;
mod measure;
mod movies;
mod playing;
mod process;
mod reading;
mod saving;
mod worst_cases;

use std::cell::LazyCell;
use std::path::Path;

use movies::Sample;

/// A group of measurements.
enum Group {
    /// It measures the sample movies.
    OnSamples(fn(&[Sample])),
    /// It builds its own inputs.
    Standalone(fn()),
}

const GROUPS: &[(&str, Group)] = &[
    ("reading", Group::OnSamples(reading::run)),
    ("kernels", Group::Standalone(kernels::run)),
    ("saving", Group::OnSamples(saving::run)),
    ("drawing", Group::OnSamples(drawing::run)),
    ("playing", Group::OnSamples(playing::run)),
    ("commands", Group::OnSamples(commands::run)),
    ("growth-typical", Group::Standalone(growth::run)),
    ("growth-worst", Group::Standalone(worst_cases::run)),
];

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if process::run_as_child(&arguments) {
        return;
    }
    let mut folder = None;
    let mut frame_list = None;
    let mut filters = Vec::new();
    // Cargo passes flags of its own, such as `--bench`.
    for argument in arguments.iter().filter(|argument| !argument.starts_with("--")) {
        let path = Path::new(argument);
        if path.is_dir() {
            folder = Some(path);
        } else if path.is_file() {
            frame_list = Some(std::fs::read_to_string(path).expect("a list of frames"));
        } else if GROUPS.iter().any(|(name, _)| name.contains(argument)) {
            filters.push(argument.as_str());
        } else {
            let names: Vec<_> = GROUPS.iter().map(|(name, _)| *name).collect();
            eprintln!("`{argument}` is not a folder, a file or a group ({})", names.join(", "));
            std::process::exit(2);
        }
    }
    let samples = LazyCell::new(|| load_samples(folder, frame_list.as_deref()));
    measure::heading();
    for (name, group) in GROUPS {
        if filters.is_empty() || filters.iter().any(|filter| name.contains(filter)) {
            match group {
                Group::OnSamples(run) => run(&samples),
                Group::Standalone(run) => run(),
            }
        }
    }
}

fn load_samples(folder: Option<&Path>, frame_list: Option<&str>) -> Vec<Sample> {
    let samples = match folder {
        Some(folder) => movies::in_folder(folder, frame_list),
        None => movies::generated(),
    };
    let size: usize = samples.iter().map(|sample| sample.plain.len()).sum();
    println!("({} movies, {:.1} MB uncompressed)", samples.len(), size as f64 / 1e6);
    samples
}
