//! The rules for levels: the median and the slowest of ten seeds, and the same for ten times the
//! cells.
//!
//! `cargo bench --bench rules`

mod support;

use support::{median, open, seconds, slowest};

const TWO_TILES: &str = "tests/inputs/two-tiles.toml";
const DOWN: &str = "from=side:up to=side:down";

/// In milliseconds, loading included.
fn times(input: &str, options: &str) -> Vec<f64> {
    let time = |seed| seconds(|| open(input, options).generate(seed).expect("a map"));
    (1..=10).map(|seed| 1e3 * time(seed)).collect()
}

fn print_row(input: &str, options: &str, [small, large]: [&str; 2]) {
    let small_times = times(input, &format!("{options} {small}"));
    let large_times = times(input, &format!("{options} {large}"));
    println!(
        "{:10}{:72}{:9.1}{:9.1}{:9.1}{:9.1}{:7.1}x",
        support::name(input.as_ref()),
        format!("{options} {small}"),
        median(&small_times),
        slowest(&small_times),
        median(&large_times),
        slowest(&large_times),
        median(&large_times) / median(&small_times)
    );
}

fn main() {
    let level = ["size=80x40", "size=253x127"];
    let maze = ["size=81x41", "size=257x129"];
    let walk = [
        "size=80x40 path-length=150",
        "size=253x127 path-length=1500",
    ];
    println!(
        "{:82}{:>9}{:>9}{:>18}",
        "ms", "median", "slowest", "with 10x cells"
    );
    print_row("dungeon", &format!("path=. {DOWN}"), walk);
    print_row("dungeon", &format!("path=. {DOWN}"), level);
    print_row("terrain", &format!("path=grass {DOWN}"), level);
    print_row(TWO_TILES, &format!("path=floor {DOWN}"), walk);
    print_row(TWO_TILES, "tree=floor", maze);
    print_row(TWO_TILES, "tree=floor border=wall require=floor>=35%", maze);
    print_row("pipes", "tree=pipe", level);
    print_row("pipes", "mirror=x", level);
    print_row("dungeon", "mirror=xy", level);
    print_row("terrain", "apart=mountain:6", level);
    print_row("dungeon", "forbid-block=.:8x1", level);
    print_row("terrain", "side=down=water", level);
    print_row("terrain", "", level);
}
