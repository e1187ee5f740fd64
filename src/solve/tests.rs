//! Tests of the solver's properties, on small rule sets that are built for each test.

mod brute_force;
mod kernels;
mod lazy;
mod table;

use super::{Outcome, Problem, Random, Solver, Wave, bits};
use crate::grid::{Grid, Size, Square, Topology};
use table::Table;

/// Runs a search to its end. Returns the pattern of each node, or the outcome if the search failed.
fn solve(problem: Problem, seed: u64) -> Result<Vec<usize>, Outcome> {
    let mut solver = Solver::new(problem, seed);
    loop {
        match solver.outcome() {
            None => solver.advance(),
            Some(Outcome::Solved) => return Ok(decided_patterns(solver.wave())),
            Some(failure) => return Err(failure),
        }
    }
}

fn decided_patterns(wave: &Wave) -> Vec<usize> {
    (0..wave.node_count())
        .map(|node| bits::single(wave.domain(node)).unwrap())
        .collect()
}

fn open_grid(width: usize, height: usize) -> Grid {
    Grid {
        size: Size::flat(width, height),
        wrap: [false; 3],
        topology: &Square,
    }
}

fn torus(side: usize) -> Grid {
    Grid {
        wrap: [true, true, false],
        ..open_grid(side, side)
    }
}

#[test]
fn a_tile_that_may_not_touch_itself_fills_one_node_but_not_two() {
    let table = Table::new(vec![1.0], Square.side_offsets(), |_| false);

    let one_node = solve(table.problem(open_grid(1, 1)), 0);
    assert_eq!(one_node, Ok(vec![0]));

    let two_nodes = solve(table.problem(open_grid(2, 1)), 0);
    assert!(matches!(two_nodes, Err(Outcome::Impossible(_))));
}

/// Dominoes cannot cover an odd number of nodes, but no amount of propagation or local repair shows
/// that.
#[test]
fn a_parity_problem_is_refuted_when_small_and_given_up_when_large() {
    // A pattern is half a domino, and its number is the direction of the other half.
    let dominoes = Table::new(vec![1.0; 4], Square.side_offsets(), |pair| {
        let first_joins = pair.first == pair.forth;
        let second_joins = pair.second == pair.back;
        first_joins == second_joins
    });

    let even = dominoes.problem(torus(6));
    assert!(solve(even, 0).is_ok());

    let small_odd = dominoes.problem(torus(5));
    assert!(matches!(solve(small_odd, 0), Err(Outcome::Impossible(_))));

    let mut large_odd = dominoes.problem(torus(21));
    large_odd.budget = 15_000_000;
    assert_eq!(solve(large_odd, 0), Err(Outcome::GaveUp));
}

#[test]
fn free_tiles_appear_in_proportion_to_their_weights_at_any_scale() {
    fn fill(scale: f64) -> Vec<usize> {
        let weights = [1.0, 2.0, 7.0, 0.0].map(|weight| weight * scale);
        let table = Table::new(weights.to_vec(), Square.side_offsets(), |_| true);
        solve(table.problem(open_grid(100, 100)), 3).unwrap()
    }

    let patterns = fill(1.0);
    let mut counts = [0usize; 4];
    for &pattern in &patterns {
        counts[pattern] += 1;
    }
    for (count, fair_count) in counts.iter().zip([1000, 2000, 7000]) {
        assert!(count.abs_diff(fair_count) < 150, "{counts:?}");
    }
    assert_eq!(counts[3], 0);

    for scale in [1e-300, 0.001, 3.0, 1e12, 1e307] {
        assert_eq!(fill(scale), patterns, "scale {scale}");
    }
}

/// Returns the exact entropy of each node. A decided node gets infinity.
fn exact_entropies(table: &Table, wave: &Wave) -> Vec<f64> {
    let mut entropies = vec![f64::INFINITY; wave.node_count()];
    for (node, entropy) in entropies.iter_mut().enumerate() {
        let domain = wave.domain(node);
        if bits::count(domain) > 1 {
            *entropy = table.entropy(bits::members(domain));
        }
    }
    entropies
}

#[test]
fn the_entropy_order_picks_a_node_of_least_entropy() {
    /// How far, in bits, the chosen node's entropy may be above the minimum. `docs/algorithm.md`
    /// promises this figure.
    const TOLERANCE: f64 = 0.005;

    let mut random = Random::new(2);
    for pattern_count in [20, 150, 700] {
        let label_count = if pattern_count < 100 { 2 } else { 3 };
        let offsets = Square.side_offsets();
        let table = Table::labelled(&mut random, pattern_count, offsets, label_count);

        let mut solver = Solver::new(table.problem(open_grid(10, 10)), 0);
        while solver.outcome().is_none() && solver.steps() < 100 {
            let entropies = exact_entropies(&table, solver.wave());
            solver.advance();

            let chosen = entropies[solver.collapsed().unwrap()];
            let min = entropies.iter().copied().fold(f64::INFINITY, f64::min);
            assert!(
                chosen - min < TOLERANCE,
                "{pattern_count} patterns: {chosen} against {min}"
            );
        }
        assert!(solver.steps() > 20);
    }
}
