//! Times two things alternately, and prints their ratio.

use std::hint::black_box;
use std::time::{Duration, Instant};

const MIN_DURATION: Duration = Duration::from_secs(2);
const MIN_ROUNDS: usize = 5;

/// Returns the time that `work` takes, including dropping its result.
pub fn time<T>(work: impl FnOnce() -> T) -> Duration {
    let start = Instant::now();
    drop(black_box(work()));
    start.elapsed()
}

/// Returns the median times of `ours` and `peer` in seconds. The two run alternately, so that both
/// see the same noise.
pub fn median_times(
    mut ours: impl FnMut() -> Duration,
    mut peer: impl FnMut() -> Duration,
) -> [f64; 2] {
    let start = Instant::now();
    let mut our_times = Vec::new();
    let mut peer_times = Vec::new();
    while our_times.len() < MIN_ROUNDS || start.elapsed() < MIN_DURATION {
        our_times.push(ours());
        peer_times.push(peer());
    }
    [median(our_times), median(peer_times)]
}

fn median(mut times: Vec<Duration>) -> f64 {
    times.sort();
    times[times.len() / 2].as_secs_f64()
}

/// Prints the column headings.
pub fn heading() {
    println!(
        "{:<36}{:<30}{:>11}{:>12}{:>8}{:>8}",
        "what", "peer", "ours", "peer", "ratio", "target"
    );
}

/// Prints two times, given in seconds, and their ratio. `target` is the highest ratio allowed.
pub fn report(what: &str, peer: &str, times: [f64; 2], target: Option<f64>) {
    let (scale, unit) = if times[1] < 1e-3 { (1e6, "µs") } else { (1e3, "ms") };
    report_amounts(what, peer, times.map(|time| time * scale), unit, target);
}

/// Prints two amounts in any unit, and their ratio.
pub fn report_amounts(
    what: &str,
    peer: &str,
    [ours, theirs]: [f64; 2],
    unit: &str,
    target: Option<f64>,
) {
    let ratio = ours / theirs;
    let verdict =
        target.map(|max| format!("{max:>8.2}  {}", if ratio <= max { "met" } else { "MISSED" }));
    println!(
        "{what:<36}{peer:<30}{ours:>8.2} {unit}{theirs:>9.2} {unit}{ratio:>8.3}{}",
        verdict.unwrap_or_default()
    );
}
