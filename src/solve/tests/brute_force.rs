//! Compares the solver's answers with a brute-force search, on small random problems.

use std::cell::Cell;

use proptest::bool::weighted;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::solve;
use super::table::Table;
use crate::grid::{Cubic, Grid, Offset, Size, Square, Stagger, Topology};
use crate::solve::{Order, Outcome};

const CASE_COUNT: u32 = 1500;
/// The test needs more than this many solvable cases, and more than this many impossible ones. It
/// would show little if either answer were rare.
const MIN_CASES_PER_ANSWER: u32 = 300;

/// A topology, and the offsets at which its patterns constrain each other.
#[derive(Clone, Debug)]
struct Neighbourhood {
    topology: &'static dyn Topology,
    offsets: Vec<Offset>,
    /// The probability that a given pair of patterns is allowed to be neighbours.
    density: f64,
}

#[derive(Debug)]
struct Case {
    grid: Grid,
    table: Table,
    order: Order,
    seed: u64,
}

fn neighbourhoods() -> impl Strategy<Value = Neighbourhood> {
    let sides = |topology: &'static dyn Topology, density| Neighbourhood {
        topology,
        offsets: topology.side_offsets(),
        density,
    };
    let sides_and_corners = Neighbourhood {
        topology: &Square,
        offsets: Square.offsets_within(1),
        density: 0.7,
    };
    prop_oneof![
        2 => Just(sides(&Square, 0.45)),
        1 => Just(sides_and_corners),
        1 => Just(sides(&Cubic, 0.6)),
        1 => Just(sides(&Stagger::POINTY, 0.6)),
    ]
}

/// Generates random grids of up to twenty nodes, which is small enough for brute force.
fn grids(topology: &'static dyn Topology) -> impl Strategy<Value = Grid> {
    let depth: usize = if topology.is_3d() { 2 } else { 1 };
    let widths = 1..=5usize;
    let heights = 1..=4 / depth;
    (widths, heights, any::<[bool; 3]>()).prop_map(move |(width, height, [x, y, z])| {
        // A staggered grid can wrap vertically only if it has an even number of rows.
        let can_wrap_y = height.is_multiple_of(topology.period());
        Grid {
            size: Size {
                width,
                height,
                depth,
            },
            wrap: [x, y && can_wrap_y, z && topology.is_3d()],
            topology,
        }
    })
}

fn tables(neighbourhood: &Neighbourhood, pattern_count: usize) -> BoxedStrategy<Table> {
    let offsets = neighbourhood.offsets.clone();
    let pair_count = offsets.len() / 2 * pattern_count * pattern_count;
    let weights = vec((1..=9u8).prop_map(f64::from), pattern_count);
    let answers = vec(weighted(neighbourhood.density), pair_count);
    let tables = (weights, answers).prop_map(move |(weights, answers)| {
        let mut answers = answers.into_iter();
        Table::new(weights, offsets.clone(), |_| answers.next().unwrap())
    });
    tables.boxed()
}

prop_compose! {
    fn cases()(neighbourhood in neighbourhoods(), pattern_count in 1..=5usize)(
        grid in grids(neighbourhood.topology),
        table in tables(&neighbourhood, pattern_count),
        order in select(&[Order::Entropy, Order::Fewest, Order::Scanline, Order::Random]),
        seed in any::<u64>(),
    ) -> Case {
        Case { grid, table, order, seed }
    }
}

#[test]
fn results_are_valid_and_no_solution_agrees_with_brute_force() {
    let mut runner = TestRunner::new(Config {
        cases: CASE_COUNT,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    });
    let solved_count = Cell::new(0);
    let refuted_count = Cell::new(0);

    let result = runner.run(&cases(), |case| {
        let mut problem = case.table.problem(case.grid);
        problem.order = case.order;
        match solve(problem, case.seed) {
            Ok(patterns) => {
                let is_valid = case.table.is_solution(case.grid, &patterns);
                prop_assert!(is_valid, "{patterns:?} breaks the rules");
                solved_count.update(|count| count + 1);
            }
            Err(outcome) => {
                prop_assert!(matches!(outcome, Outcome::Impossible(_)), "{outcome:?}");
                prop_assert!(!case.table.has_solution(case.grid), "a false proof");
                refuted_count.update(|count| count + 1);
            }
        }
        Ok(())
    });
    if let Err(failure) = result {
        panic!("{failure}");
    }

    let solved_count = solved_count.get();
    let refuted_count = refuted_count.get();
    assert!(
        solved_count > MIN_CASES_PER_ANSWER && refuted_count > MIN_CASES_PER_ANSWER,
        "{solved_count} solved, {refuted_count} refuted"
    );
}
