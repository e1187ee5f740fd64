//! On tiny grids, every mix of options agrees with trying all maps.
//!
//! `PUZZLES=20000 cargo test brute_force` tries that many.

use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::any;
use wavefold::{ErrorKind, Format, Generator, Map, Options};

use crate::support::puzzle::{Puzzle, puzzles};
use crate::support::{Folder, SeededRunner};

const CASES: u32 = 2000;

/// Each of these must be seen both solved and refuted, at least [`MIN_VERDICTS`] times.
const FEATURES: &[&str] = &[
    "[outside]",
    "apart",
    "balance",
    "biomes",
    "border",
    "connected",
    "cut tiles",
    "forbid-block",
    "frame",
    "from",
    "grid",
    "ground",
    "ground with turns",
    "hexagons",
    "holes",
    "improve",
    "large tiles",
    "level",
    "loop",
    "maximize",
    "mirror",
    "never-next-to",
    "no-ground",
    "no-wrap-input",
    "oblong patterns",
    "order",
    "path",
    "path-length",
    "pattern-size",
    "pin",
    "require",
    "side",
    "smaller than a pattern",
    "symmetry",
    "target",
    "three dimensions",
    "to",
    "transitions",
    "tree",
    "turned large tiles",
    "use-all",
    "weight-map",
    "wrap",
    "wrap-input",
];
const MIN_VERDICTS: usize = 10;

/// Each of these kinds of cell must be seen together with each rule, unless the rule refuses it.
const KINDS: [&str; 7] = [
    "cut tiles",
    "hexagons",
    "holes",
    "large tiles",
    "three dimensions",
    "turned large tiles",
    "wrap",
];
const REFUSED: [[&str; 2]; 3] = [
    ["forbid-block", "hexagons"],
    ["loop", "three dimensions"],
    ["mirror", "hexagons"],
];

#[derive(Debug, Default)]
struct Verdicts {
    solved: usize,
    refuted: usize,
}

fn load(folder: &Folder, puzzle: &Puzzle) -> Generator {
    folder.write("t.json", puzzle.template_json());
    let template = folder.path("t.json");

    let mut options = Options::new().set("template", template.display()).unwrap();
    for flag in puzzle.flags() {
        let value = flag.value.as_deref().unwrap_or("true");
        options = options.set(flag.name, value).unwrap();
    }

    let text = puzzle.input_text();
    Generator::from_bytes(puzzle.input_name(), text.as_bytes(), &options).unwrap()
}

fn json_of(map: &Map) -> serde_json::Value {
    let mut bytes = Vec::new();
    map.write(Format::Json, &mut bytes).unwrap();
    serde_json::from_slice(&bytes).unwrap()
}

#[test]
fn results_and_no_solution_agree_with_brute_force() {
    let folder = Folder::new();
    let mut verdicts: BTreeMap<&str, Verdicts> = BTreeMap::new();
    let mut rules = BTreeSet::new();
    let mut unchecked_count = 0;
    let mut pairs = BTreeSet::from(REFUSED);

    let cases = std::env::var("PUZZLES").map_or(CASES, |count| count.parse().unwrap());
    SeededRunner::new().check(cases, (puzzles(), any::<u64>()), |(puzzle, seed)| {
        let result = load(&folder, &puzzle).generate(seed);
        match &result {
            Ok(map) => {
                assert!(puzzle.accepts(&json_of(map)), "this is no solution:\n{map}");
            }
            Err(error) => {
                assert_eq!(error.kind(), ErrorKind::NoSolution, "{error}");
                let has_solution = puzzle.has_solution();
                assert_ne!(
                    has_solution,
                    Some(true),
                    "there is a solution, but: {error}"
                );
                unchecked_count += u32::from(has_solution.is_none());
            }
        }

        rules.extend(puzzle.rule_names());
        for feature in puzzle.features() {
            pairs.extend(puzzle.rule_names().into_iter().map(|rule| [rule, feature]));
            let counts = verdicts.entry(feature).or_default();
            match result {
                Ok(_) => counts.solved += 1,
                Err(_) => counts.refuted += 1,
            }
        }
    });

    println!("{unchecked_count} of {cases} puzzles had too many maps to try");
    assert!(unchecked_count <= cases / 200);
    let seen: Vec<&str> = verdicts.keys().copied().collect();
    assert_eq!(seen, FEATURES);
    for pair in rules
        .iter()
        .flat_map(|&rule| KINDS.map(|kind| [rule, kind]))
    {
        assert!(pairs.contains(&pair), "no puzzle had {pair:?}");
    }
    for (feature, counts) in verdicts {
        assert!(counts.solved >= MIN_VERDICTS, "{feature}: {counts:?}");
        assert!(counts.refuted >= MIN_VERDICTS, "{feature}: {counts:?}");
    }
}
