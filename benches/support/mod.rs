//! What the benchmarks share.

#![allow(dead_code, reason = "each benchmark uses a part")]

use std::path::{Path, PathBuf};
use std::time::Instant;

use wavefold::{Generator, Options};

/// The samples that speed and likeness are measured on, each with its N and symmetry.
pub const TWELVE: [(&str, u32, usize); 12] = [
    ("Flowers", 3, 2),
    ("Knot", 3, 8),
    ("Skyline", 3, 2),
    ("Platformer", 3, 2),
    ("Rooms", 3, 8),
    ("Village", 3, 2),
    ("Lake", 3, 8),
    ("Office2", 3, 8),
    ("3Bricks", 3, 1),
    ("Cat", 3, 2),
    ("Qud", 3, 8),
    ("RedMaze", 2, 8),
];

/// The arguments after `--`, without the flag that cargo adds.
pub fn arguments() -> Vec<String> {
    std::env::args()
        .skip(1)
        .filter(|argument| argument != "--bench")
        .collect()
}

/// The first argument, if it is a folder: a checkout of the original program, with `samples/` and `tilesets/`.
pub fn corpus() -> Option<PathBuf> {
    arguments()
        .first()
        .map(PathBuf::from)
        .filter(|path| path.is_dir())
}

/// The image samples to measure: the twelve from the corpus, or else built-in ones.
pub fn samples() -> Vec<(PathBuf, u32, usize)> {
    let own = [
        "flowers", "city", "rooms", "islands", "cave", "maze", "knots",
    ]
    .map(|name| {
        (
            name,
            3,
            if name == "flowers" || name == "city" {
                2
            } else {
                8
            },
        )
    });
    let (root, names) = corpus().map_or(
        (PathBuf::from(env!("CARGO_MANIFEST_DIR")), &own[..]),
        |corpus| (corpus, &TWELVE[..]),
    );
    names
        .iter()
        .map(|&(name, n, symmetry)| (root.join(format!("samples/{name}.png")), n, symmetry))
        .collect()
}

pub fn name(path: &Path) -> String {
    path.file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

/// Loads `input` with options written as `name=value`, separated by spaces.
pub fn open(input: impl AsRef<Path>, options: &str) -> Generator {
    let pairs = options
        .split_whitespace()
        .map(|pair| pair.split_once('=').unwrap_or((pair, "true")));
    let options = pairs.fold(Options::new(), |options, (name, value)| {
        options.set(name, value).expect("a valid option")
    });
    Generator::open(input, &options).unwrap_or_else(|error| panic!("{error}"))
}

pub fn seconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64()
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

pub fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp()
}

pub const BINARY: &str = env!("CARGO_BIN_EXE_wavefold");

/// A file of the corpus or, if none was given, the built-in that stands in for it.
pub fn input(in_corpus: &str, builtin: &str) -> String {
    corpus().map_or(builtin.to_owned(), |corpus| {
        std::path::absolute(corpus.join(in_corpus))
            .expect("a path")
            .display()
            .to_string()
    })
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
    let mut time = std::process::Command::new("/usr/bin/time");
    time.args(["-f", "%M", "-o", "time.txt", "sh", "-c", command])
        .env("W", BINARY)
        .current_dir(folder);
    let seconds = seconds(|| {
        assert!(
            time.status().expect("GNU time is installed").success(),
            "{command}"
        )
    });
    let kilobytes: f64 = std::fs::read_to_string(folder.join("time.txt"))
        .expect("a report")
        .trim()
        .parse()
        .expect("a number");
    Cost {
        seconds,
        megabytes: kilobytes / 1024.0,
    }
}
