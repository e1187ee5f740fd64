//! On tiny grids, every constraint agrees with trying all maps.

use std::collections::BTreeMap;

use proptest::prelude::any;
use wavefold::{ErrorKind, Generator, Options};

use crate::support::oracle::glyphs;
use crate::support::puzzle::{Puzzle, puzzles};
use crate::support::{Folder, SeededRunner};

const CASES: u32 = 1500;

/// Each of these must be seen both solved and refuted, at least [`MIN_VERDICTS`] times.
const OPTIONS: [&str; 8] = [
    "border",
    "connected",
    "forbid-block",
    "loop",
    "pattern-size",
    "require",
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

    let text = puzzle.input.file_text();
    Generator::from_bytes(puzzle.input.file_name(), text.as_bytes(), &options).unwrap()
}

#[test]
fn results_and_no_solution_agree_with_brute_force() {
    let folder = Folder::new();
    let mut verdicts: BTreeMap<&str, Verdicts> = BTreeMap::new();

    SeededRunner::new().check(CASES, (puzzles(), any::<u64>()), |(puzzle, seed)| {
        let result = load(&folder, &puzzle).generate(seed);
        match &result {
            Ok(map) => {
                let cells = glyphs(&map.to_string());
                assert!(puzzle.accepts(&cells), "this is no solution:\n{map}");
            }
            Err(error) => {
                assert_eq!(error.kind(), ErrorKind::NoSolution, "{error}");
                assert!(!puzzle.has_solution(), "there is a solution, but: {error}");
            }
        }

        for flag in puzzle.flags() {
            let counts = verdicts.entry(flag.name).or_default();
            match result {
                Ok(_) => counts.solved += 1,
                Err(_) => counts.refuted += 1,
            }
        }
    });

    let seen: Vec<&str> = verdicts.keys().copied().collect();
    assert_eq!(seen, OPTIONS);
    for (option, counts) in verdicts {
        assert!(counts.solved >= MIN_VERDICTS, "--{option}: {counts:?}");
        assert!(counts.refuted >= MIN_VERDICTS, "--{option}: {counts:?}");
    }
}
