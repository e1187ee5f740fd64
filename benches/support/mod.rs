//! What the benchmarks share.

#![allow(dead_code, reason = "each benchmark uses a part")]

pub mod likeness;
pub mod mockups;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use wavefold::{Generator, Options};

pub const BINARY: &str = env!("CARGO_BIN_EXE_wavefold");

// Inputs

/// The arguments after `--`, without the flag that cargo adds.
pub fn arguments() -> Vec<String> {
    std::env::args()
        .skip(1)
        .filter(|argument| argument != "--bench")
        .collect()
}

/// The first argument, if it is a folder: a checkout of the original program, with `samples/` and
/// `tilesets/`.
pub fn corpus() -> Option<PathBuf> {
    arguments()
        .first()
        .map(PathBuf::from)
        .filter(|path| path.is_dir())
}

/// A file of the corpus or, if none was given, the built-in that stands in for it.
pub fn input(in_corpus: &str, builtin: &str) -> String {
    let Some(corpus) = corpus() else {
        return builtin.to_owned();
    };
    let path = std::path::absolute(corpus.join(in_corpus)).expect("a path");
    path.display().to_string()
}

/// The name of a file, without its folder and extension.
pub fn name(path: &Path) -> String {
    let stem = path.file_stem().unwrap_or_default();
    stem.to_string_lossy().into_owned()
}

/// Loads `input` with options written as `name=value`, separated by spaces. A switch needs no
/// value.
pub fn open(input: impl AsRef<Path>, settings: &str) -> Generator {
    let mut options = Options::new();
    for setting in settings.split_whitespace() {
        let (name, value) = setting.split_once('=').unwrap_or((setting, "true"));
        options = options.set(name, value).expect("a valid option");
    }
    Generator::open(input, &options).unwrap_or_else(|error| panic!("{error}"))
}

// Measuring

/// How long `work` takes, dropping its result included.
pub fn seconds<T>(work: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    drop(work());
    start.elapsed().as_secs_f64()
}

/// What a shell command cost.
#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    /// The peak resident memory of its largest process.
    pub megabytes: f64,
}

/// Runs a shell command in `folder` under GNU time, with the binary under test as `$W`.
pub fn measure(folder: &Path, command: &str) -> Cost {
    let mut time = Command::new("/usr/bin/time");
    time.args(["-f", "%M", "-o", "time.txt", "sh", "-c", command])
        .env("W", BINARY)
        .current_dir(folder);
    let seconds = seconds(|| {
        let status = time.status().expect("GNU time is installed");
        assert!(status.success(), "{command}");
    });

    let report = std::fs::read_to_string(folder.join("time.txt")).expect("a report");
    let kilobytes: f64 = report.trim().parse().expect("a number");
    Cost {
        seconds,
        megabytes: kilobytes / 1024.0,
    }
}

// Statistics

pub fn median(values: &[f64]) -> f64 {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted[sorted.len() / 2]
}

pub fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

pub fn slowest(times: &[f64]) -> f64 {
    times.iter().copied().fold(0.0, f64::max)
}

pub fn geometric_mean(values: &[f64]) -> f64 {
    let sum_of_logs: f64 = values.iter().map(|value| value.ln()).sum();
    (sum_of_logs / values.len() as f64).exp()
}
