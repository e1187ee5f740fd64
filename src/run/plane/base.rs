//! Finds the *base*: a map that wraps along each unbounded axis, whose copies tile the plane before
//! its parts are solved anew.

use std::sync::Arc;

use super::lattice::{Area, Coordinate, Part, Pass};
use super::part_search::{PartSearch, solution};
use super::prepared::Plane;
use crate::error::Result;
use crate::grid::{Raster, Region, Size};
use crate::run::explain::Failure;
use crate::run::process::Process;
use crate::run::search::Search;
use crate::solve::work::BASE_BUDGET;
use crate::solve::{Outcome, Random, Rounds, Site};
use crate::sorting;
use crate::timer::{self, Timer};

/// The side lengths of the square maps that are tried first as the plane's base. Some models wrap
/// only at multiples of a period, and every period up to 16 divides one of these lengths.
const FIRST_SIDES: [usize; 6] = [48, 60, 56, 36, 44, 52];
const FIRST_SIDES_3D: [usize; 3] = [24, 20, 14];

/// This many sizes get one quick attempt each, before any gets more. On a map that wraps, a fresh
/// start at another size costs far less than the full propagation of a second attempt.
const QUICK_SIZE_COUNT: usize = 6;

/// If no size in `FIRST_SIDES` gives a map that wraps, every square up to this side length is
/// tried.
const MAX_SQUARE_SIDE: usize = 64;
/// If no size in `FIRST_SIDES` gives a map that wraps, every rectangle with both sides up to this
/// length is also tried.
const MAX_RECTANGLE_SIDE: usize = 24;

/// The sample's own size is tried as the size of the plane's base only if it is no larger than
/// this.
const MAX_SIDE: usize = 128;

/// The side lengths of the maps that are solved without wrapping. If any of them has no solution,
/// that proves that the input cannot fill a plane.
const PROOF_SIDES: [usize; 3] = [4, 10, 48];

/// The work that one search for a base may waste on choices that fail, measured in domain revisions
/// per node.
const REVISIONS_PER_NODE: u64 = 200;

/// The total work after which the search for a base tries no further sizes, unless the user gave a
/// timeout.
const MAX_WORK: u64 = 2 * BASE_BUDGET;

/// The most work that the search for a base of one size may take, whether or not it is making
/// progress.
const MAX_SEARCH_WORK: u64 = 1_500_000_000;
/// If the user gave a timeout, the limits on the work of finding a base are doubled repeatedly, up
/// to this factor.
const MAX_PATIENCE: u64 = 1 << 16;

/// The threshold above which a model counts as *rigid*, so that its plane would visibly repeat. A
/// block is solved anew, and the share of its nodes that keep the base's pattern is compared with
/// the share expected by chance. This is the largest excess allowed.
const MAX_PERSISTENCE: f64 = 0.015;
/// The offsets by which the base is shifted to measure how often a block's patterns match it by
/// pure chance.
const CHANCE_SHIFTS: [[Coordinate; 2]; 4] = [[11, 17], [18, 31], [29, 8], [37, 26]];

/// The factors by which the base may be enlarged if the plane would visibly repeat it (see
/// `is_rigid`). The first that fits in `MAX_ENLARGING_WORK` and gives a solution is used.
const ENLARGEMENTS: [usize; 3] = [5, 3, 2];
/// The work that all searches for an enlarged base may take together. Nothing can be shown until the
/// base is found, so this is a fraction of a second.
const MAX_ENLARGING_WORK: u64 = 60_000_000;

/// The work after which the rounds that improve a base are cut short, for the same reason.
const MAX_IMPROVING_WORK: u64 = 30_000_000;

/// An enlarged base is rejected if its cost under the preferences, such as `--balance`, is higher
/// than the small base's by more than this. A plane that repeats is better than a nearly empty one.
const MAX_EXTRA_COST: f64 = 0.1;

/// Finds the wrapping map that first tiles the plane, and returns the pattern of each of its nodes.
/// The timer can stop the search, but never changes which map it finds.
pub fn find(plane: &Arc<Plane>, seed: u64, timer: Timer) -> Result<Raster<u16>, Failure> {
    let mut finder = Finder {
        plane,
        seed,
        random: Random::new(seed),
        timer,
        patience: 1,
        work: 0,
    };
    let small = finder.any_base()?.ok_or(Failure::PlaneNotFound { seed })?;
    let base = solution(&small.search).expect("it is solved");
    Ok(finder.enlarged(&small, &base)?.unwrap_or(base))
}

/// Returns the patterns in `area` of a plane that is tiled with `base`.
pub fn tiled(base: &Raster<u16>, area: Area) -> Raster<u16> {
    let Size {
        width,
        height,
        depth,
    } = base.size;
    let [columns, rows] = area.lengths();
    let size = Size {
        width: columns,
        height: rows,
        depth,
    };
    let left = area.start[0].rem_euclid(width as Coordinate) as usize;
    let top = area.start[1].rem_euclid(height as Coordinate) as usize;
    let mut values = Vec::with_capacity(size.count());
    for [_, y, z] in size.row_starts() {
        let start = base.size.index([0, (top + y) % height, z]);
        let row = &base.values[start..][..width];
        values.extend(row.iter().cycle().skip(left).take(columns));
    }
    Raster { size, values }
}

struct Finder<'a> {
    plane: &'a Arc<Plane>,
    seed: u64,
    random: Random,
    timer: Timer,
    /// The factor by which the limits on work are raised.
    patience: u64,
    work: u64,
}

/// A search that has ended.
struct Finished {
    search: Search,
    /// The work that it took, not counting rounds of improvement.
    solving_work: u64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    /// The search is for a base, but ends with its first attempt.
    QuickBase,
    Base,
    Enlarge {
        max_work: u64,
    },
    /// The search is of a map that does not wrap, to prove that there is no plane.
    Proof,
}

impl Finder<'_> {
    /// Tries one size after another, and returns the first search that has found a map that wraps.
    fn any_base(&mut self) -> Result<Option<Finished>, Failure> {
        let sizes = sizes(self.plane);
        for &nodes in sizes.iter().take(QUICK_SIZE_COUNT) {
            let finished = self.search(nodes, Purpose::QuickBase)?;
            if finished.search.is_solved() {
                return Ok(Some(finished));
            }
        }
        self.look_for_proof()?;
        loop {
            for &nodes in &sizes {
                let finished = self.search(nodes, Purpose::Base)?;
                if finished.search.is_solved() {
                    return Ok(Some(finished));
                }
                if self.work / self.patience > MAX_WORK {
                    break;
                }
            }
            if !self.timer.has_timeout() || self.patience >= MAX_PATIENCE {
                return Ok(None);
            }
            self.patience *= 2;
        }
    }

    /// Looks for a larger base than `base`, which `small` has found, if the model is rigid.
    ///
    /// In a rigid model, features such as lines that never end stay where the base has them, so the
    /// plane repeats with the base's period. A larger base makes that harder to see.
    fn enlarged(&mut self, small: &Finished, base: &Raster<u16>) -> Result<Option<Raster<u16>>> {
        let expected_work = |factor: usize| small.solving_work * (factor * factor) as u64;
        let mut max_work = MAX_ENLARGING_WORK;
        let is_affordable = ENLARGEMENTS.iter().any(|&it| expected_work(it) <= max_work);
        if !is_affordable || !is_rigid(self.plane, base, self.seed) {
            return Ok(None);
        }
        for factor in ENLARGEMENTS {
            if expected_work(factor) > max_work {
                continue;
            }
            let nodes = [base.size.width, base.size.height].map(|length| factor * length);
            let large = self.search(nodes, Purpose::Enlarge { max_work })?;
            let is_good = large.search.solver.cost() <= small.search.solver.cost() + MAX_EXTRA_COST;
            if is_good && large.search.is_solved() {
                return Ok(solution(&large.search));
            }
            max_work = max_work.saturating_sub(large.solving_work);
        }
        Ok(None)
    }

    /// Searches for a map of so many `nodes`, until the search ends or has used up its work.
    fn search(&mut self, nodes: [usize; 2], purpose: Purpose) -> Result<Finished> {
        let instance = self.plane.instance(nodes, purpose != Purpose::Proof)?;
        let mut problem = instance.problem();
        problem.site = Some(Site {
            seed: self.seed,
            origin: [0; 2],
        });
        let revisions = self.patience * REVISIONS_PER_NODE * problem.grid.size.count() as u64;
        problem.budget = problem.rules.work_of_revisions(revisions);
        if !matches!(purpose, Purpose::QuickBase | Purpose::Base) {
            problem.rounds = Rounds::NONE;
        }
        let max_work = match purpose {
            Purpose::Enlarge { max_work } => max_work,
            _ => self.patience * MAX_SEARCH_WORK,
        };
        let mut search = Search::new(&instance, self.random.next_u64(), self.timer, || problem);
        let mut solving_work = search.solver.wave().work;
        while search.is_running() && search.solver.wave().work < max_work {
            let is_solving = search.undecided_count() > 0;
            search.advance_unwatched();
            if purpose == Purpose::QuickBase && search.solver.spent_attempt_count() > 0 {
                break;
            }
            if is_solving {
                solving_work = search.solver.wave().work;
            } else if search.solver.wave().work > solving_work + MAX_IMPROVING_WORK {
                break;
            }
        }
        search.solver.stop();
        if self.timer.is_up() {
            return Err(timer::timed_out("looking for a plane"));
        }
        self.work += search.solver.wave().work;
        Ok(Finished {
            search,
            solving_work,
        })
    }

    /// Fails if some map without wrapping has no solution, since any area of a plane is such a map.
    fn look_for_proof(&mut self) -> Result<(), Failure> {
        for side in PROOF_SIDES {
            let search = self.search([side, side], Purpose::Proof)?.search;
            if let Some(Outcome::Impossible(_)) = search.solver.outcome()
                && let Some(Failure::Search(failure)) = search.failure()
            {
                return Err(Failure::NoPlane(failure));
            }
        }
        Ok(())
    }
}

/// Whether a block that is solved anew comes out much like `base`, even far from its pinned rim.
/// The plane of such a model would visibly repeat.
fn is_rigid(plane: &Arc<Plane>, base: &Raster<u16>, seed: u64) -> bool {
    let part = Part {
        pass: Pass::Blocks,
        place: [0, 0],
    };
    let area = plane.lattice.area_with_rim(part);
    let mut search = PartSearch::new(plane, part, seed, tiled(base, area));
    search.finish();
    let mut middle = Region::whole(search.patterns.size);
    for axis in (0..2).filter(|&axis| plane.lattice.is_unbounded(axis)) {
        middle.start[axis] = middle.end[axis] / 8;
        middle.end[axis] -= middle.start[axis];
    }
    let agreement = |[across, down]: [Coordinate; 2]| {
        let down = if plane.lattice.is_unbounded(1) {
            down
        } else {
            0
        };
        let moved = Area::at(
            [area.start[0] + across, area.start[1] + down],
            area.lengths(),
        );
        let held = tiled(base, moved);
        let agreeing = middle
            .points()
            .filter(|&node| held[node] == search.patterns[node]);
        agreeing.count() as f64 / middle.size().count() as f64
    };
    let by_chance: f64 = CHANCE_SHIFTS.into_iter().map(agreement).sum();
    agreement([0, 0]) > by_chance / CHANCE_SHIFTS.len() as f64 + MAX_PERSISTENCE
}

/// Lists the numbers of nodes across and down to try, the most promising first.
fn sizes(plane: &Plane) -> Vec<[usize; 2]> {
    let model = &plane.spec.model;
    let first_sides: &[usize] = if model.is_3d() {
        &FIRST_SIDES_3D
    } else {
        &FIRST_SIDES
    };
    let widest_rule = plane.lattice.gap + 1;
    let mut sizes = Vec::new();
    for side in first_sides {
        sizes.push([side * widest_rule.div_ceil(*side); 2]);
    }
    for size in model.sample_sizes() {
        sizes.push([size.width, size.height]);
    }
    // Smaller sizes are tried first, because their searches succeed or fail sooner.
    let mut others: Vec<[usize; 2]> = Vec::new();
    for width in 1..=MAX_SQUARE_SIDE {
        let heights = (1..=MAX_SQUARE_SIDE).filter(|&height| {
            height == width
                || (plane.lattice.is_unbounded(1) && height.max(width) <= MAX_RECTANGLE_SIDE)
        });
        others.extend(heights.map(|height| [width, height]));
    }
    sorting::sort_by_key(&mut others, |[width, height]| width * height);
    sizes.extend(others);

    // A wrapping map must be longer than the rules reach. Otherwise a cell could be too close to
    // its own copy in the next repeat, and no rule would notice.
    let min_side = plane.part_instance(Pass::Blocks).plan.reach + 1;
    let period = model.topology.period();
    sizes.retain(|size| {
        let mut axes = (0..2).filter(|&axis| plane.lattice.is_unbounded(axis));
        axes.all(|axis| {
            size[axis].is_multiple_of(period)
                && (min_side..=MAX_SIDE.max(2 * widest_rule)).contains(&size[axis])
        })
    });
    sizes
}
