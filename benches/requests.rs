//! Requests that are hard for a search: the median and the slowest of twenty seeds, loading included.
//!
//! `cargo bench --bench requests`

mod support;

use support::{median, open, seconds, slowest};

const SEED_COUNT: u64 = 20;
const MAZE: &str = "tests/inputs/hard/maze.txt";
const ROGUE: &str = "tests/inputs/hard/rogue.txt";
const SIMPLE: &str = "tests/inputs/hard/simple.toml";

/// Each input, with its options.
const REQUESTS: [(&str, &str); 9] = [
    (MAZE, "symmetry=8 frame size=61x31 tree=."),
    (MAZE, "symmetry=8 border=# size=41x21 tree=."),
    (
        ROGUE,
        "symmetry=8 frame size=40x20 connected=. connected=S connected=E connected=M connected=$ \
         path=. from=S to=E path-length=100 require=S=1 require=E=1 require=M=5",
    ),
    (
        "platformer",
        "size=80x24 require=120=1 require=117=1 require=171=3 require=121=5 require=8=1 \
         require=125>=10",
    ),
    ("dungeon", "size=252x128 border=# connected=. mirror=x"),
    ("pipes", "size=100 wrap=xy loop=pipe"),
    (SIMPLE, "size=300 forbid-block=wall:64"),
    ("dungeon", "tree=."),
    (SIMPLE, "size=24x18 connected=floor require=floor=150"),
];

fn main() {
    println!("finished  median ms  slowest ms");
    for (input, options) in REQUESTS {
        let mut finished_count = 0;
        let mut milliseconds = Vec::new();
        for seed in 1..=SEED_COUNT {
            let time = seconds(|| {
                finished_count += usize::from(open(input, options).generate(seed).is_ok());
            });
            milliseconds.push(1e3 * time);
        }
        println!(
            "{finished_count:8}{:11.0}{:12.0}  {} {options}",
            median(&milliseconds),
            slowest(&milliseconds),
            support::name(input.as_ref())
        );
    }
}
