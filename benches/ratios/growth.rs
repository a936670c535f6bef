//! Runs every command on a movie that is large in one dimension, and on one ten times as large.

use std::fs;
use std::path::Path;

use tempfile::TempDir;

use crate::build::{Bytes, modify, movie, packed, place, shape, show, shows, sprite};
use crate::measure::report_amounts;
use crate::process::{Cost, cost, swfgeom};

/// Ten times the work, plus a margin for sorting and for data that no longer fits the CPU caches.
const MAX_GROWTH: f64 = 13.0;
const ROUNDS: usize = 5;

struct Dimension {
    name: &'static str,
    /// The count in the largest of the real movies that were measured.
    count: usize,
    build: fn(usize) -> Vec<Bytes>,
}

const DIMENSIONS: [Dimension; 4] = [
    Dimension { name: "tags", count: 75_000, build: tags },
    Dimension { name: "frames", count: 1_500, build: frames },
    Dimension { name: "symbols", count: 2_100, build: symbols },
    Dimension { name: "depths", count: 2_700, build: depths },
];

/// The order matters, because some commands read what earlier ones wrote.
const COMMANDS: [&str; 13] = [
    "tree m.swf",
    "info m.swf",
    "list m.swf",
    "at m.swf 5,5",
    "draw m.swf -o m.svg",
    "edit m.swf @1 --move 1,0 -o edited.swf",
    "stage m.swf --fit -o fitted.swf",
    "stage m.swf --aspect 21:9 -o wide.swf",
    "stage m.swf --scale 2 -o scaled.swf",
    "diff m.swf wide.swf -o p.toml",
    "apply m.swf p.toml -o applied.swf",
    "export m.swf --to json -o json",
    "export m.swf --to godot -o godot",
];

/// Defines a square of 10 pixels.
pub fn square(id: usize) -> Bytes {
    shape(id as u16, [0, 0, 200, 200])
}

/// Places a named object on a grid, at a position that depends on its depth.
pub fn placed(depth: usize, id: usize) -> Bytes {
    place(depth as u16, id as u16)
        .at(depth as i32 % 100 * 70, depth as i32 / 100 * 15)
        .name(format!("n{depth}"))
        .tag()
}

/// Builds a timeline on which all objects move on every frame.
fn animation(objects: usize, frames: usize) -> Vec<Bytes> {
    let mut tags = vec![square(1)];
    tags.extend((1..=objects).map(|depth| placed(depth, 1)));
    tags.push(show());
    for frame in 1..frames {
        for depth in 1..=objects {
            tags.push(modify(depth as u16).at(frame as i32, depth as i32).tag());
        }
        tags.push(show());
    }
    tags
}

fn tags(count: usize) -> Vec<Bytes> {
    animation(250, count / 250)
}

fn frames(count: usize) -> Vec<Bytes> {
    animation(4, count)
}

/// Builds sprites that each hold their own shape. The main timeline shows one of them.
fn symbols(count: usize) -> Vec<Bytes> {
    let pair = |id: usize| [square(id), sprite(id as u16 + 1, &[placed(1, id), shows(2)])];
    (1..count).step_by(2).flat_map(pair).chain([placed(1, 2), show()]).collect()
}

fn depths(count: usize) -> Vec<Bytes> {
    animation(count, 2)
}

/// What one command costs on the large input and on the small one.
pub struct Growth {
    command: &'static str,
    large: Cost,
    small: Cost,
}

/// A folder with a small input, and a folder with an input ten times as large.
pub struct Inputs {
    small: TempDir,
    large: TempDir,
}

impl Inputs {
    /// Calls `write` to fill each folder with an input of the given size.
    pub fn new(small_size: usize, write: impl Fn(&Path, usize)) -> Self {
        let small = tempfile::tempdir().unwrap();
        let large = tempfile::tempdir().unwrap();
        write(small.path(), small_size);
        write(large.path(), 10 * small_size);
        Self { small, large }
    }

    /// Keeps the fastest run on each input. The runs alternate, so that both see the same noise.
    pub fn measure(&self, command: &'static str) -> Growth {
        let mut large = Vec::new();
        let mut small = Vec::new();
        for _ in 0..ROUNDS {
            large.push(cost(self.large.path(), &swfgeom(), command));
            small.push(cost(self.small.path(), &swfgeom(), command));
        }
        let fastest = |costs: Vec<Cost>| costs.into_iter().min_by_key(|cost| cost.time).unwrap();
        Growth { command, large: fastest(large), small: fastest(small) }
    }
}

/// Writes the tags as the compressed movie `m.swf`.
pub fn write_movie(folder: &Path, tags: &[Bytes]) {
    fs::write(folder.join("m.swf"), packed("CWS", &movie(tags))).unwrap();
}

/// Prints the command whose time grows most, and the one whose memory grows most.
pub fn report(name: &str, growths: &[Growth]) {
    report_worst(&format!("10 x {name}, time"), "ms", growths, |cost| {
        cost.time.as_secs_f64() * 1e3
    });
    report_worst(&format!("10 x {name}, memory"), "MB", growths, |cost| cost.megabytes);
}

fn report_worst(what: &str, unit: &str, growths: &[Growth], amount: fn(Cost) -> f64) {
    let ratio = |growth: &Growth| amount(growth.large) / amount(growth.small);
    let worst = growths.iter().max_by(|a, b| ratio(a).total_cmp(&ratio(b))).unwrap();
    let command = worst.command.split(" -o").next().unwrap().replace(" m.swf", "");
    let amounts = [amount(worst.large), amount(worst.small)];
    report_amounts(what, &command, amounts, unit, Some(MAX_GROWTH));
}

pub fn run() {
    for Dimension { name, count, build } in DIMENSIONS {
        let inputs = Inputs::new(count, |folder, count| write_movie(folder, &build(count)));
        report(name, &COMMANDS.map(|command| inputs.measure(command)));
    }
}
