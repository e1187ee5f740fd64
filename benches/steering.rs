//! Constraints, hard tilesets and 3D: the median and the slowest of ten seeds, loading included.
//!
//! `cargo bench --bench steering -- [CORPUS]`

mod support;

use std::path::Path;

use support::{median, open, seconds, slowest};

/// Each built-in, with its options.
const BUILTINS: [(&str, &str); 15] = [
    ("pipes", "size=40x10 require=space>=200"),
    ("pipes", "size=40x10 forbid-block=space:3"),
    (
        "pipes",
        "size=40x10 require=space>=200 forbid-block=space:3",
    ),
    (
        "pipes",
        "size=40x10 loop=pipe require=space>=200 maximize=pipe",
    ),
    ("pipes", "size=80x50 loop=pipe"),
    ("pipes", "size=250x160 loop=pipe"),
    ("pipes", "size=50x50 wrap=xy loop=pipe"),
    ("pipes", "size=100x100 wrap=xy loop=pipe"),
    ("pipes", "size=80x50 connected=pipe"),
    ("pipes", "size=250x160 connected=pipe"),
    ("dungeon", "size=80x40 connected=. border=# require=.>=25%"),
    ("dungeon", "size=96x96 balance"),
    ("islands", "size=128 target=docs/images/cat.png"),
    ("towers", "size=32x32x16"),
    ("pipework", "size=32x32x16"),
];

/// Each file of the corpus, with its options.
const FROM_CORPUS: [(&str, &str); 11] = [
    ("samples/Rooms.png", "size=128 connected=#ffffff"),
    ("samples/Flowers2016.png", "symmetry=2 use-all"),
    ("samples/Platformer.png", "symmetry=2 use-all"),
    ("samples/Skyline.png", "symmetry=2 use-all"),
    ("tilesets/Summer.xml", "size=200"),
    ("tilesets/Castle.xml", "size=200"),
    ("tilesets/Rooms.xml", "size=200"),
    ("tilesets/Knots.xml", "size=200 subset=Dense"),
    ("tilesets/Knots.xml", "size=200 subset=T"),
    ("tilesets/Knots.xml", "size=200 subset=TE"),
    ("tilesets/Knots.xml", "size=200 subset=CE"),
];

fn print_row(input: &Path, options: &str) {
    let mut milliseconds = Vec::new();
    for seed in 1..=10 {
        let time = seconds(|| open(input, options).generate(seed).expect("a map"));
        milliseconds.push(1e3 * time);
    }
    println!(
        "{:12}{options:58}{:10.1}{:12.1}",
        support::name(input),
        median(&milliseconds),
        slowest(&milliseconds)
    );
}

fn main() {
    println!(
        "{:12}{:58}{:>10}{:>12}",
        "input", "options", "median ms", "slowest ms"
    );
    for (name, options) in BUILTINS {
        print_row(Path::new(name), options);
    }
    if let Some(corpus) = support::corpus() {
        for (path, options) in FROM_CORPUS {
            print_row(&corpus.join(path), options);
        }
    }
}
