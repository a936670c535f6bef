//! Measures `tree` and `list` as whole processes.

use std::cmp::Reverse;
use std::fs;
use std::time::Duration;

use swfgeom::format::Movie;

use crate::build;
use crate::measure::{median_times, report, report_amounts};
use crate::movies::{self, Sample};
use crate::process::{self, Cost, cost, swfgeom};

const FILES: usize = 10_000;
const FILES_IN_A_FOLDER: usize = 100;

fn count_matrices(sample: &Sample) -> usize {
    let mut count = 0;
    Movie::from_bytes(&sample.plain[..]).unwrap().scan(|_| count += 1);
    count
}

pub fn run(samples: &[Sample]) {
    let mut by_matrix_count: Vec<_> = samples.iter().collect();
    by_matrix_count.sort_by_cached_key(|sample| Reverse(count_matrices(sample)));
    let largest: Vec<_> = by_matrix_count.iter().take(3).map(|sample| &sample.file[..]).collect();
    tree("tree", &largest);
    let menu = movies::large_menu();
    tree("tree of a menu", &[&menu]);
    tree("tree of a zlib menu", &[&build::packed("CWS", &menu)]);
    // Only the smaller half is used, so that the folder fits the system's file cache.
    list(&by_matrix_count[by_matrix_count.len() / 2..]);
}

fn tree(name: &str, files: &[&[u8]]) {
    let folder = tempfile::tempdir().unwrap();
    for (index, file) in files.iter().enumerate() {
        fs::write(folder.path().join(format!("{index}.swf")), file).unwrap();
    }
    let total_cost = |program: &str, argument: &str| {
        let mut total = Cost { time: Duration::ZERO, cpu_time: Duration::ZERO, megabytes: 0.0 };
        for index in 0..files.len() {
            let one = cost(folder.path(), program, &format!("{argument} {index}.swf"));
            total.time += one.time;
            total.cpu_time += one.cpu_time;
            total.megabytes += one.megabytes;
        }
        total
    };
    let ours = || total_cost(&swfgeom(), "tree");
    let theirs = || total_cost(&process::this_program(), process::PARSE);
    let peer = "inflate and swf::parse_swf";
    let times = median_times(|| ours().time, || theirs().time);
    report(&format!("{name}, whole process"), peer, times, Some(0.4));
    report_amounts(
        &format!("{name}, peak memory"),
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
    let times = median_times(|| list(".", 2).time, || list(".", 1).time);
    report("list 10,000 files, two cores", "one core", times, Some(1.0 / 1.8));
    let peaks = [list(".", 2).megabytes, list("tenth", 2).megabytes];
    report_amounts("list 10,000 files, peak memory", "1,000 files", peaks, "MB", Some(1.2));
}
