//! Checks that all propagation kernels give the same results, on every instruction set that this
//! CPU has.

use std::sync::Arc;

use super::table::Table;
use crate::grid::{Cubic, Grid, Size, Square, Stagger, Topology};
use crate::solve::contradiction::Halt;
use crate::solve::cpu::{Cpu, InstructionSet};
use crate::solve::kernel::{shuffle, tables, walk};
use crate::solve::{Opening, Random, Restrictions, Rules, Wave};

/// The numbers of patterns to test. They cover every domain width of the lookup-table kernel, and
/// the shuffle kernel with one vector and with two. The last number is too large for both kernels.
const PATTERN_COUNTS: [usize; 12] = [9, 64, 65, 150, 200, 300, 380, 440, 512, 520, 800, 1100];
const TURN_COUNT: usize = 40;
/// The number of cases that must get past the wave's first reset. Rules that fail at the reset test
/// very little.
const MIN_EXERCISED_CASES: usize = 20;

#[derive(Clone, Copy, Debug)]
enum Method {
    Walk,
    Tables,
    Shuffle,
}

/// One kernel on one instruction set.
#[derive(Clone, Copy)]
struct Variant {
    method: Method,
    instructions: InstructionSet,
}

/// The kernel that every other kernel is compared with. It handles all rules and runs on every CPU.
const REFERENCE: Variant = Variant {
    method: Method::Walk,
    instructions: InstructionSet::Portable,
};

impl Variant {
    /// Returns every combination of kernel and instruction set, whether or not this CPU can run it.
    fn all() -> Vec<Self> {
        let mut variants = Vec::new();
        for instructions in InstructionSet::ALL {
            for method in [Method::Walk, Method::Tables] {
                variants.push(Self {
                    method,
                    instructions,
                });
            }
        }
        variants.push(Self {
            method: Method::Shuffle,
            instructions: InstructionSet::Avx512,
        });
        variants
    }

    fn name(self) -> String {
        format!("{:?} on {:?}", self.method, self.instructions)
    }

    /// Builds the rules of `table` so that they use this kernel. Returns `None` if the kernel
    /// cannot handle those rules or cannot run on this CPU.
    fn rules(self, table: &Table) -> Option<Rules> {
        let cpu = Cpu::with(self.instructions)?;
        let mut rules = table.rules();
        let kernel = match self.method {
            Method::Walk => walk::build(rules.words, &rules.offsets, &rules.relations, cpu),
            Method::Tables => tables::build(rules.words, &rules.relations, cpu)?,
            Method::Shuffle => shuffle::build(rules.words, &rules.relations, cpu)?,
        };
        rules.full_kernel = kernel.into();
        Some(rules)
    }
}

/// A record of what one call of propagation did, for comparing kernels.
#[derive(PartialEq)]
struct Propagation {
    result: Result<(), Halt>,
    /// The nodes that the propagation changed, in order.
    changed: Vec<u32>,
    /// The domains of all the nodes after the propagation.
    domains: Vec<u64>,
}

impl Propagation {
    fn new(result: Result<(), Halt>, wave: &Wave, checkpoint: usize) -> Self {
        Self {
            result,
            changed: wave.changed_since(checkpoint).to_vec(),
            domains: wave.domains().to_vec(),
        }
    }
}

/// Collapses, bans, erases and undoes at random, and logs every propagation.
fn exercise(rules: Rules, grid: Grid) -> Vec<Propagation> {
    let mut wave = Wave::new(
        Arc::new(rules),
        grid,
        Restrictions::default(),
        Opening::default(),
    );
    let reset = wave.reset();
    let mut log = vec![Propagation::new(reset, &wave, wave.checkpoint())];
    if reset.is_err() {
        return log;
    }

    let mut random = Random::new(9);
    for turn in 0..TURN_COUNT {
        let checkpoint = wave.checkpoint();
        let node = random.below(wave.node_count());
        let pattern = wave.rules.draw(wave.domain(node), &mut random);
        match turn % 8 {
            7 => {
                wave.erase(grid.around(node, 1));
            }
            2 | 5 => wave.ban(node, pattern),
            _ => wave.collapse(node, pattern),
        }

        let result = wave.propagate();
        log.push(Propagation::new(result, &wave, checkpoint));
        if result.is_err() {
            wave.undo(checkpoint);
        }
    }
    log
}

/// Computes a wave's starting domains with the kernels alone, without `slices.rs`. Returns `None`
/// if a domain becomes empty.
fn opening_by_kernel(rules: Rules, grid: Grid) -> Option<Vec<u64>> {
    let mut wave = Wave::new(
        Arc::new(rules),
        grid,
        Restrictions::default(),
        Opening::default(),
    );
    wave.restrict_afresh().unwrap();
    wave.recheck_all(0..grid.size.count()).ok()?;
    Some(wave.domains().to_vec())
}

#[test]
fn slices_find_the_same_opening_as_the_kernels() {
    let mut random = Random::new(5);
    let mut narrowed_count = 0;
    for index in 0..60 {
        let topology = [&Square as &dyn Topology, &Cubic, &Stagger::POINTY][index % 3];
        let size = Size {
            width: 1 + random.below(70),
            height: 2 * (1 + random.below(4)),
            depth: if topology.is_3d() { 3 } else { 1 },
        };
        let wrap = [index % 4 == 0, index % 5 == 0, false];
        let grid = Grid {
            size,
            wrap,
            topology,
        };
        let pattern_count = 20 + random.below(200);
        let table = Table::random(
            &mut random,
            pattern_count,
            topology.side_offsets(),
            3.3 / pattern_count as f64,
        );

        let mut wave = Wave::new(
            Arc::new(table.rules()),
            grid,
            Restrictions::default(),
            Opening::default(),
        );
        let found = wave.reset().ok().map(|()| wave.domains().to_vec());
        assert!(
            found == opening_by_kernel(table.rules(), grid),
            "case {index}"
        );
        narrowed_count += usize::from(found.is_some() && wave.domain(0) != wave.rules.all);
    }
    assert!(narrowed_count >= 15, "{narrowed_count}");
}

struct Case {
    name: String,
    table: Table,
    grid: Grid,
    /// The log of propagations that the `REFERENCE` kernel gives for this case.
    expected: Vec<Propagation>,
}

impl Case {
    fn new(kind: &str, table: Table, grid: Grid) -> Self {
        let rules = REFERENCE.rules(&table).unwrap();
        Self {
            name: format!("{} {kind} patterns", table.weights.len()),
            expected: exercise(rules, grid),
            table,
            grid,
        }
    }
}

/// Builds two cases for each number of patterns: one with rules from edge labels, and one with
/// random pairs. Only in the first is each pattern allowed by at most one class.
fn cases() -> Vec<Case> {
    let mut random = Random::new(3);
    let mut cases = Vec::new();
    for (index, pattern_count) in PATTERN_COUNTS.into_iter().enumerate() {
        let is_3d = index % 2 == 1;
        let wraps = index % 3 == 0;
        let topology: &dyn Topology = if is_3d { &Cubic } else { &Square };
        let grid = Grid {
            size: Size {
                width: 5,
                height: 4,
                depth: if is_3d { 2 } else { 1 },
            },
            wrap: [wraps, false, false],
            topology,
        };
        let offsets = topology.side_offsets();

        let patterns_per_label = if is_3d { 12 } else { 4 };
        let label_count = 2 + pattern_count / patterns_per_label;
        let labelled = Table::labelled(&mut random, pattern_count, offsets.clone(), label_count);
        cases.push(Case::new("labelled", labelled, grid));

        let density = 5.0 / pattern_count as f64;
        let unlabelled = Table::random(&mut random, pattern_count, offsets, density);
        cases.push(Case::new("random", unlabelled, grid));
    }
    cases
}

/// Asserts that `variant` gives the same results as the reference kernel in each case that it can
/// handle.
fn check(variant: Variant, cases: &[Case]) {
    let name = variant.name();
    let mut suited_count = 0;
    for case in cases {
        let Some(rules) = variant.rules(&case.table) else {
            continue;
        };
        suited_count += 1;

        let log = exercise(rules, case.grid);
        assert!(
            log == case.expected,
            "{name} differs from {} with {}",
            REFERENCE.name(),
            case.name
        );
    }
    assert!(suited_count > 0, "{name} suits none of the cases");
}

/// Checks every kernel that uses `instructions`. It fails if this CPU cannot run them.
fn check_kernels_for(instructions: InstructionSet) {
    assert!(
        Cpu::with(instructions).is_some(),
        "this CPU has no {instructions:?}"
    );
    let cases = cases();
    let exercised_count = cases.iter().filter(|case| case.expected.len() > 1).count();
    assert!(exercised_count >= MIN_EXERCISED_CASES, "{exercised_count}");

    let variants = Variant::all().into_iter();
    for variant in variants.filter(|variant| variant.instructions == instructions) {
        check(variant, &cases);
    }
}

#[test]
fn the_portable_kernels_leave_the_same_wave_and_trail() {
    check_kernels_for(InstructionSet::Portable);
}

#[test]
#[ignore = "needs a CPU with AVX2"]
fn the_avx2_kernels_leave_the_same_wave_and_trail() {
    check_kernels_for(InstructionSet::Avx2);
}

#[test]
#[ignore = "needs a CPU with AVX-512"]
fn the_avx512_kernels_leave_the_same_wave_and_trail() {
    check_kernels_for(InstructionSet::Avx512);
}
