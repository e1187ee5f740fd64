//! Tests of lazy propagation, and of the fully propagated wave that is shown during a lazy search.

use super::table::Table;
use super::{decided_patterns, open_grid};
use crate::grid::{Square, Topology};
use crate::solve::kernel::Propagation;
use crate::solve::{Outcome, Random, ShownWave, Solver, Wave, bits};

/// Whether no node holds a pattern that some neighbour does not allow.
fn is_propagated(wave: &Wave) -> bool {
    let directions = 0..wave.rules.offsets.len();
    (0..wave.node_count()).all(|node| {
        directions.clone().all(|direction| {
            let support = wave.rules.support(wave.domain(node), direction);
            let neighbour = wave.neighbour(node, direction);
            neighbour.is_none_or(|it| bits::is_subset(wave.domain(it), &support))
        })
    })
}

#[test]
fn lazy_maps_are_valid_and_their_shown_wave_is_a_fully_propagated_subset() {
    let mut random = Random::new(4);
    let mut lazy_steps = 0;
    let mut repair_count = 0;
    // The pattern counts are chosen to cover both lazy kernels, `Rows` and `Sparse`.
    for (pattern_count, label_count) in [(40, 4), (40, 5), (60, 7), (150, 11), (400, 14), (900, 20)]
    {
        let table = Table::labelled(
            &mut random,
            pattern_count,
            Square.side_offsets(),
            label_count,
        );
        let grid = open_grid(12, 10);
        let mut solver = Solver::new(table.problem(grid), 1);
        let mut shown_wave = ShownWave::of(&solver).unwrap();

        while solver.outcome().is_none() {
            let before = shown_wave.wave().clone();
            solver.advance();
            if solver.restart_count() > 0 {
                continue;
            }
            shown_wave.follow(&solver);
            for node in 0..grid.size.count() {
                let shown = shown_wave.wave().domain(node);
                assert!(
                    !bits::is_empty(shown) && bits::is_subset(shown, solver.wave().domain(node))
                );
                assert!(
                    shown == before.domain(node) || shown_wave.changed().contains(&(node as u32))
                );
            }
            repair_count += usize::from(solver.took_back());
            if !is_propagated(solver.wave()) && is_propagated(shown_wave.wave()) {
                lazy_steps += 1;
            }
        }
        assert_eq!(solver.outcome(), Some(Outcome::Solved));
        assert!(table.is_solution(grid, &decided_patterns(solver.wave())));
    }
    assert!(
        lazy_steps > 20 && repair_count > 0,
        "{lazy_steps}, {repair_count}"
    );
}

#[test]
fn a_lazy_revision_of_a_large_domain_counts_as_more_work() {
    let table = Table::labelled(&mut Random::new(1), 2000, Square.side_offsets(), 20);
    let solver = Solver::new(table.problem(open_grid(1, 1)), 1);
    let [small, large] = [10, 300].map(|pattern_count| {
        let mut wave = solver.wave().clone();
        assert_eq!(wave.propagation, Propagation::Lazy);
        wave.work = 0;
        wave.keep(0, &bits::collect(wave.rules.words, 0..pattern_count));
        wave.propagate().unwrap();
        wave.work
    });
    assert!(large > 10 * small, "{small} and {large}");
}
