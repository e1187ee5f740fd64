//! Properties of the solver on random rule sets.

use std::sync::Arc;

use super::contradiction::EmptyDomain;
use super::cpu::{Cpu, InstructionSet};
use super::*;
use crate::grid::{Cubic, Grid, Offset, Size, Square, Topology, square_or_cubic};

/// A rule set as a plain table, which the checks here read instead of the solver's own structures.
struct Table {
    weights: Vec<f64>,
    offsets: Vec<Offset>,
    /// By offset, pattern and neighbour.
    allows: Vec<Vec<Vec<bool>>>,
}

fn sides(solid: bool) -> Vec<Offset> {
    if solid {
        Cubic.side_offsets()
    } else {
        Square.side_offsets()
    }
}

impl Table {
    /// `allows` is asked once for each pair at each offset or its opposite.
    fn new(
        weights: Vec<f64>,
        offsets: Vec<Offset>,
        mut allows: impl FnMut(usize, usize, usize, usize) -> bool,
    ) -> Self {
        let patterns = weights.len();
        let mut table = vec![vec![vec![false; patterns]; patterns]; offsets.len()];
        for (forth, offset) in offsets.iter().enumerate() {
            let back = offsets
                .iter()
                .position(|other| *other == offset.map(|step| -step))
                .unwrap();
            for (a, b) in (0..patterns * patterns)
                .map(|pair| (pair / patterns, pair % patterns))
                .filter(|_| forth < back)
            {
                table[forth][a][b] = allows(forth, back, a, b);
                table[back][b][a] = table[forth][a][b];
            }
        }
        Self {
            weights,
            offsets,
            allows: table,
        }
    }

    fn random(random: &mut Random, patterns: usize, offsets: Vec<Offset>, density: f64) -> Self {
        let weights = (0..patterns)
            .map(|_| 1.0 + random.below(9) as f64)
            .collect();
        Self::new(weights, offsets, |_, _, _, _| random.fraction() < density)
    }

    /// Tiles that meet where their edge labels are equal.
    fn labelled(random: &mut Random, patterns: usize, offsets: Vec<Offset>, labels: usize) -> Self {
        let edges: Vec<Vec<usize>> = (0..patterns)
            .map(|_| offsets.iter().map(|_| random.below(labels)).collect())
            .collect();
        let weights = (0..patterns)
            .map(|pattern| (1 + 200 / (pattern + 1)) as f64)
            .collect();
        Self::new(weights, offsets, |forth, back, a, b| {
            edges[a][forth] == edges[b][back]
        })
    }

    fn rules(&self) -> Rules {
        let list = |row: &Vec<bool>| {
            (0..row.len() as u32)
                .filter(|&other| row[other as usize])
                .collect()
        };
        let relations = self
            .allows
            .iter()
            .map(|rows| Relation::from_lists(rows.iter().map(list)))
            .collect();
        Rules::new(self.weights.clone(), self.offsets.clone(), relations)
    }

    /// Whether the last of the nodes filled so far agrees with the others.
    fn fits(&self, grid: Grid, nodes: &[usize]) -> bool {
        let last = nodes.len() - 1;
        self.offsets
            .iter()
            .zip(&self.allows)
            .all(|(&offset, allows)| {
                grid.neighbour(last, offset)
                    .and_then(|near| nodes.get(near))
                    .is_none_or(|&other| allows[nodes[last]][other])
            })
    }

    fn can_complete(&self, grid: Grid, nodes: &mut Vec<usize>) -> bool {
        nodes.len() == grid.size.count()
            || (0..self.weights.len()).any(|pattern| {
                nodes.push(pattern);
                let works = self.fits(grid, nodes) && self.can_complete(grid, nodes);
                nodes.pop();
                works
            })
    }
}

fn solve(problem: Problem, seed: u64) -> Result<Vec<usize>, Outcome> {
    let mut solver = Solver::new(problem, seed);
    while solver.outcome().is_none() {
        solver.advance();
    }
    match solver.outcome().unwrap() {
        Outcome::Solved => Ok((0..solver.wave().node_count())
            .map(|node| bits::single(solver.wave().domain(node)).unwrap())
            .collect()),
        failure => Err(failure),
    }
}

fn open(width: usize, height: usize) -> Grid {
    Grid {
        size: Size::flat(width, height),
        wrap: [false; 3],
        topology: &Square,
    }
}

#[test]
fn results_are_valid_and_no_solution_agrees_with_brute_force() {
    let (mut random, mut solved, mut refuted) = (Random::new(1), 0, 0);
    for seed in 0..1500 {
        let (offsets, depth, density) = match seed % 4 {
            0 => (sides(true), 2, 0.6),
            1 => (Square.offsets_within(1), 1, 0.7),
            _ => (sides(false), 1, 0.45),
        };
        let size = Size {
            width: 1 + random.below(5),
            height: 1 + random.below(4 / depth),
            depth,
        };
        let grid = Grid {
            topology: square_or_cubic(size),
            size,
            wrap: std::array::from_fn(|axis| random.below(2) == 0 && (axis < 2 || depth > 1)),
        };
        let patterns = 1 + random.below(5);
        let table = Table::random(&mut random, patterns, offsets, density);
        let order = [
            Order::Entropy,
            Order::Fewest,
            Order::Scanline,
            Order::Random,
        ][random.below(4)];
        match solve(
            Problem {
                order,
                ..Problem::new(Arc::new(table.rules()), grid)
            },
            seed,
        ) {
            Ok(nodes) => {
                assert!(
                    (1..=nodes.len()).all(|filled| table.fits(grid, &nodes[..filled])),
                    "seed {seed}"
                );
                solved += 1;
            }
            Err(outcome) => {
                assert!(
                    matches!(outcome, Outcome::Impossible(_))
                        && !table.can_complete(grid, &mut Vec::new()),
                    "seed {seed}"
                );
                refuted += 1;
            }
        }
    }
    assert!(
        solved > 300 && refuted > 300,
        "{solved} solved, {refuted} refuted"
    );
}

#[test]
fn a_tile_that_may_not_touch_itself_fills_one_cell_but_not_two() {
    let rules = Arc::new(Table::new(vec![1.0], sides(false), |_, _, _, _| false).rules());
    assert_eq!(
        solve(Problem::new(rules.clone(), open(1, 1)), 0),
        Ok(vec![0])
    );
    assert!(matches!(
        solve(Problem::new(rules, open(2, 1)), 0),
        Err(Outcome::Impossible(_))
    ));
}

/// Dominoes cannot cover an odd number of nodes, but no amount of propagation or local repair shows that.
#[test]
fn a_parity_problem_is_refuted_when_small_and_given_up_when_large() {
    let halves = Table::new(vec![1.0; 4], sides(false), |forth, back, a, b| {
        (a == forth) == (b == back)
    });
    let torus = |side: usize| {
        Problem::new(
            Arc::new(halves.rules()),
            Grid {
                wrap: [true, true, false],
                ..open(side, side)
            },
        )
    };
    assert!(solve(torus(6), 0).is_ok());
    assert!(matches!(solve(torus(5), 0), Err(Outcome::Impossible(_))));
    assert_eq!(
        solve(
            Problem {
                budget: 300_000,
                ..torus(21)
            },
            0
        ),
        Err(Outcome::GaveUp)
    );
}

#[test]
fn free_tiles_appear_in_proportion_to_their_weights_at_any_scale() {
    let fill = |scale: f64| {
        let table = Table::new(
            [1.0, 2.0, 7.0, 0.0].map(|weight| weight * scale).to_vec(),
            sides(false),
            |_, _, _, _| true,
        );
        solve(Problem::new(Arc::new(table.rules()), open(100, 100)), 3).unwrap()
    };
    let nodes = fill(1.0);
    let counts = [0, 1, 2, 3].map(|pattern| nodes.iter().filter(|&&node| node == pattern).count());
    assert!(
        counts
            .iter()
            .zip([1000, 2000, 7000])
            .all(|(count, fair)| count.abs_diff(fair) < 150)
            && counts[3] == 0,
        "{counts:?}"
    );
    for scale in [1e-300, 0.001, 3.0, 1e12, 1e307] {
        assert_eq!(fill(scale), nodes, "scale {scale}");
    }
}

#[test]
fn the_entropy_order_picks_a_cell_of_least_entropy() {
    let mut random = Random::new(2);
    for patterns in [20, 150, 700] {
        let table = Table::labelled(
            &mut random,
            patterns,
            sides(false),
            if patterns < 100 { 2 } else { 3 },
        );
        let exact = |domain: &[u64]| {
            let total: f64 = bits::members(domain)
                .map(|pattern| table.weights[pattern])
                .sum();
            -bits::members(domain)
                .map(|pattern| table.weights[pattern] / total)
                .map(|chance| chance * chance.log2())
                .sum::<f64>()
        };
        let mut solver = Solver::new(Problem::new(Arc::new(table.rules()), open(10, 10)), 0);
        while solver.outcome().is_none() && solver.steps() < 100 {
            let entropy = |node| {
                Some(solver.wave().domain(node))
                    .filter(|domain| bits::count(domain) > 1)
                    .map_or(f64::MAX, exact)
            };
            let entropies: Vec<f64> = (0..100).map(entropy).collect();
            solver.advance();
            let (chosen, least) = (
                entropies[solver.collapsed().unwrap()],
                entropies.iter().copied().fold(f64::MAX, f64::min),
            );
            assert!(
                chosen - least < 0.005,
                "{patterns} patterns: {chosen} against {least}"
            );
        }
        assert!(solver.steps() > 20);
    }
}

/// A propagation's result, the nodes that it touched in order, and the wave after it.
type Logged = (Result<(), EmptyDomain>, Vec<u32>, Vec<u64>);

/// Collapses, erases and undoes at random, and logs every outcome.
fn exercise(rules: Rules, grid: Grid) -> Vec<Logged> {
    let (mut wave, mut random) = (
        Wave::new(Arc::new(rules), grid, Restrictions::default()),
        Random::new(9),
    );
    let mut log = vec![(wave.reset(), Vec::new(), wave.domains().to_vec())];
    for turn in (0..40).take_while({
        let is_sound = log[0].0.is_ok();
        move |_| is_sound
    }) {
        let (checkpoint, node) = (wave.checkpoint(), random.below(wave.node_count()));
        let pattern = wave.rules.entropy.draw(wave.domain(node), &mut random);
        match turn % 8 {
            7 => _ = wave.erase(node, 1),
            2 | 5 => wave.ban(node, pattern),
            _ => wave.collapse(node, pattern),
        }
        let result = wave.propagate();
        log.push((
            result,
            wave.changed_since(checkpoint).to_vec(),
            wave.domains().to_vec(),
        ));
        if result.is_err() {
            wave.undo(checkpoint);
        }
    }
    log
}

#[test]
fn every_kernel_on_every_instruction_set_leaves_the_same_wave_and_trail() {
    let (mut random, mut exercised) = (Random::new(3), 0);
    for (index, patterns) in [9, 64, 65, 150, 200, 300, 380, 440, 512, 520, 800, 1100]
        .into_iter()
        .enumerate()
    {
        let grid = Grid {
            size: Size {
                width: 5,
                height: 4,
                depth: 1 + index % 2,
            },
            wrap: [index % 3 == 0, false, false],
            topology: &Cubic,
        };
        let offsets = || sides(index % 2 == 1);
        let labels = 2 + patterns / (if index % 2 == 1 { 12 } else { 4 });
        for table in [
            Table::labelled(&mut random, patterns, offsets(), labels),
            Table::random(&mut random, patterns, offsets(), 5.0 / patterns as f64),
        ] {
            let rules = table.rules();
            let kernels = every_kernel(rules.words, &rules.offsets, &rules.relations);
            let expected = exercise(rules, grid);
            exercised += usize::from(expected.len() > 1);
            for (at, kernel) in kernels.into_iter().enumerate() {
                assert!(
                    exercise(
                        Rules {
                            kernel,
                            ..table.rules()
                        },
                        grid
                    ) == expected,
                    "{patterns} patterns, kernel {at}"
                );
            }
        }
    }
    assert!(exercised >= 20);
}

/// Every kernel that can run these rules on this CPU.
fn every_kernel(words: usize, offsets: &[Offset], relations: &[Relation]) -> Vec<kernel::Kernel> {
    let mut kernels = Vec::new();
    for cpu in InstructionSet::ALL.into_iter().filter_map(Cpu::with) {
        kernels.push(kernel::walk::build(words, offsets, relations, cpu));
        kernels.extend(kernel::tables::build(words, relations, cpu));
        kernels.extend(kernel::shuffle::build(words, relations, cpu));
    }
    kernels
}
