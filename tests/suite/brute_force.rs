//! On tiny grids, every mix of options agrees with trying all maps.
//!
//! `PUZZLES=20000 cargo test brute_force` tries that many.

use std::collections::BTreeMap;

use proptest::prelude::any;
use wavefold::{ErrorKind, Generator, Map, Options};

use crate::support::puzzle::{Puzzle, puzzles};
use crate::support::{Folder, SeededRunner};

const CASES: u32 = 1500;

/// Each of these must be seen both solved and refuted, at least [`MIN_VERDICTS`] times.
const FEATURES: &[&str] = &[
    "[outside]",
    "apart",
    "balance",
    "biomes",
    "border",
    "connected",
    "forbid-block",
    "frame",
    "from",
    "ground",
    "ground with turns",
    "hole",
    "improve",
    "large tiles",
    "loop",
    "maximize",
    "mirror",
    "no-wrap-input",
    "oblong patterns",
    "order",
    "path",
    "path-length",
    "pattern-size",
    "require",
    "side",
    "smaller than a pattern",
    "symmetry",
    "target",
    "three dimensions",
    "to",
    "transitions",
    "tree",
    "use-all",
    "wrap",
];
const MIN_VERDICTS: usize = 10;

#[derive(Debug, Default)]
struct Verdicts {
    solved: usize,
    refuted: usize,
}

fn load(folder: &Folder, puzzle: &Puzzle) -> Generator {
    folder.write("t.txt", puzzle.template_text());
    let template = folder.path("t.txt");

    let mut options = Options::new().set("template", template.display()).unwrap();
    for flag in puzzle.flags() {
        let value = flag.value.as_deref().unwrap_or("true");
        options = options.set(flag.name, value).unwrap();
    }

    let text = puzzle.input_text();
    Generator::from_bytes(puzzle.input_name(), text.as_bytes(), &options).unwrap()
}

/// The map as `generate --hole X` writes it. The library's own text has a blank for a hole.
fn text_of(map: &Map) -> String {
    let size = map.size();
    let mut text = String::new();
    for z in 0..size.depth {
        if z > 0 {
            text += "\x0c\n";
        }
        for y in 0..size.height {
            for x in 0..size.width {
                text += map.get([x, y, z]).map_or("X", |symbol| symbol.glyph());
            }
            text += "\n";
        }
    }
    text
}

#[test]
fn results_and_no_solution_agree_with_brute_force() {
    let folder = Folder::new();
    let mut verdicts: BTreeMap<&str, Verdicts> = BTreeMap::new();

    let cases = std::env::var("PUZZLES").map_or(CASES, |count| count.parse().unwrap());
    SeededRunner::new().check(cases, (puzzles(), any::<u64>()), |(puzzle, seed)| {
        let result = load(&folder, &puzzle).generate(seed);
        match &result {
            Ok(map) => {
                assert!(puzzle.accepts(&text_of(map)), "this is no solution:\n{map}");
            }
            Err(error) => {
                assert_eq!(error.kind(), ErrorKind::NoSolution, "{error}");
                assert!(!puzzle.has_solution(), "there is a solution, but: {error}");
            }
        }

        for feature in puzzle.features() {
            let counts = verdicts.entry(feature).or_default();
            match result {
                Ok(_) => counts.solved += 1,
                Err(_) => counts.refuted += 1,
            }
        }
    });

    let seen: Vec<&str> = verdicts.keys().copied().collect();
    assert_eq!(seen, FEATURES);
    for (feature, counts) in verdicts {
        assert!(counts.solved >= MIN_VERDICTS, "{feature}: {counts:?}");
        assert!(counts.refuted >= MIN_VERDICTS, "{feature}: {counts:?}");
    }
}
