//! `tree` and `list` as whole processes.

use std::cmp::Reverse;
use std::fs;

use swfgeom::format::Movie;

use crate::measure::{race, report, report_amounts};
use crate::movies::Sample;
use crate::process::{self, Cost, cost, swfgeom};

const FILES: usize = 10_000;
const FILES_IN_A_FOLDER: usize = 100;

fn matrices(sample: &Sample) -> usize {
    let mut count = 0;
    Movie::from_bytes(&sample.plain[..]).unwrap().scan(|_| count += 1);
    count
}

pub fn run(samples: &[Sample]) {
    let mut busiest: Vec<_> = samples.iter().collect();
    busiest.sort_by_cached_key(|sample| Reverse(matrices(sample)));
    tree(&busiest[..busiest.len().min(3)]);
    // The smaller half keeps the folder to a size that a cache holds.
    list(&busiest[busiest.len() / 2..]);
}

fn tree(samples: &[&Sample]) {
    let folder = tempfile::tempdir().unwrap();
    for (index, sample) in samples.iter().enumerate() {
        fs::write(folder.path().join(format!("{index}.swf")), &sample.file).unwrap();
    }
    let summed = |program: &str, word: &str| {
        let costs = (0..samples.len())
            .map(|index| cost(folder.path(), program, &format!("{word} {index}.swf")));
        costs
            .reduce(|sum, one| Cost {
                time: sum.time + one.time,
                megabytes: sum.megabytes + one.megabytes,
            })
            .unwrap()
    };
    let (ours, theirs) =
        (|| summed(&swfgeom(), "tree"), || summed(&process::this_program(), process::PARSE));
    let peer = "inflate and swf::parse_swf";
    report("tree, whole process", peer, race(|| ours().time, || theirs().time), Some(0.5));
    report_amounts(
        "tree, peak memory",
        peer,
        [ours().megabytes, theirs().megabytes],
        "MB",
        Some(1.0),
    );
}

fn list(samples: &[&Sample]) {
    let folder = tempfile::tempdir().unwrap();
    for (index, sample) in (0..FILES).zip(samples.iter().cycle()) {
        let part = if index < FILES / 10 { "tenth" } else { "rest" };
        let inner = folder.path().join(part).join((index / FILES_IN_A_FOLDER).to_string());
        fs::create_dir_all(&inner).unwrap();
        fs::write(inner.join(format!("{index}.swf")), &sample.file).unwrap();
    }
    let list = |inputs: &str, jobs: u8| {
        cost(folder.path(), &swfgeom(), &format!("list {inputs} --format jsonl --jobs {jobs}"))
    };
    let times = race(|| list(".", 2).time, || list(".", 1).time);
    report("list 10,000 files, two cores", "one core", times, Some(1.0 / 1.8));
    let peaks = [list(".", 2).megabytes, list("tenth", 2).megabytes];
    report_amounts("list 10,000 files, peak memory", "1,000 files", peaks, "MB", Some(1.2));
}
