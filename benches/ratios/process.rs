//! Measures the time and the peak memory of a whole process.
//!
//! The benchmark starts copies of itself for two small jobs, chosen by [`PARSE`] and [`WATCH`].

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use wait4::Wait4;

/// With this flag, the benchmark only inflates and parses a file, as the peer of `tree`.
pub const PARSE: &str = "--parse";
/// With this flag, the benchmark runs a program and prints its cost. A child's peak memory starts
/// at its parent's size, so the parent must be a process that has loaded no movies.
const WATCH: &str = "--watch";

#[derive(Clone, Copy)]
pub struct Cost {
    pub time: Duration,
    /// The time in user mode and in the kernel, on all threads together.
    pub cpu_time: Duration,
    pub megabytes: f64,
}

/// Returns the `swfgeom` command to measure: this build's, unless the environment names another.
pub fn swfgeom() -> String {
    std::env::var("SWFGEOM_BENCH_PROGRAM").unwrap_or_else(|_| env!("CARGO_BIN_EXE_swfgeom").into())
}

pub fn this_program() -> String {
    std::env::current_exe().unwrap().to_string_lossy().into()
}

/// Runs a program in a folder, discards its output, and returns its cost. It must succeed.
pub fn cost(folder: &Path, program: &str, arguments: &str) -> Cost {
    let mut watcher = Command::new(this_program());
    let output = watcher
        .args([WATCH, program])
        .args(arguments.split(' '))
        .current_dir(folder)
        .output()
        .unwrap();
    assert!(output.status.success(), "{arguments}: {}", String::from_utf8_lossy(&output.stderr));
    let (seconds, cpu_seconds, megabytes) = serde_json::from_slice(&output.stdout).unwrap();
    Cost {
        time: Duration::from_secs_f64(seconds),
        cpu_time: Duration::from_secs_f64(cpu_seconds),
        megabytes,
    }
}

/// Does the job that the arguments ask for, and returns false if they ask for none.
pub fn run_as_child(arguments: &[String]) -> bool {
    match arguments {
        [flag, file] if flag == PARSE => {
            let buffer = swf::decompress_swf(&std::fs::read(file).unwrap()[..]).unwrap();
            // A real program would exit here without freeing the tags.
            std::mem::forget(std::hint::black_box(swf::parse_swf(&buffer).unwrap()));
        }
        [flag, program, arguments @ ..] if flag == WATCH => {
            let start = Instant::now();
            let child = Command::new(program).args(arguments).stdout(Stdio::null()).spawn();
            let ended = child.and_then(|mut child| child.wait4()).unwrap();
            assert!(ended.status.success());
            let seconds = start.elapsed().as_secs_f64();
            let cpu_seconds = (ended.rusage.utime + ended.rusage.stime).as_secs_f64();
            println!("[{seconds}, {cpu_seconds}, {}]", ended.rusage.maxrss as f64 / 1e6);
        }
        _ => return false,
    }
    true
}
