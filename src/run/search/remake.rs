//! Remakes an area of a finished map under all its rules, for the view and for the library.
//!
//! The nodes round the area are erased and solved again in the finished search, whose constraints
//! still see the whole map. So the cost depends on the area, and not on the size of the map.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::whole_map::Search;
use crate::grid::{Location, Point, Region};
use crate::model::Cell;
use crate::run::explain::Failure;
use crate::run::instance::Instance;
use crate::run::map::Map;
use crate::run::process::Process;
use crate::solve::{Change, Origin, Restriction, Rounds, Slack};
use crate::timer::Timer;

/// How many cells round the area are erased too, for each try in turn. Some margins are tried
/// twice, because a try that fails may work with other random draws.
const MARGINS: [usize; 8] = [1, 2, 4, 4, 8, 8, 16, 32];

/// A request to generate an area of a finished map again, with the conditions that the result must
/// meet.
pub struct Remake<'a> {
    pub region: Region,
    /// Returns the symbol that a cell must hold afterwards, or `None` if the cell may change.
    pub pin_at: &'a dyn Fn(Point) -> Option<u16>,
    /// The domains that erased nodes get back. They must not depend on the pins of `pin_at`.
    pub slack: &'a Slack,
    /// Whether a try counts as failed if it gives the area the patterns that it had before.
    pub must_change: bool,
    pub timer: Timer,
}

/// A record of the nodes that one remake changed, with which the remake can be undone and redone.
#[derive(Debug, Default)]
pub struct Retouch {
    changes: Vec<Change>,
}

impl Search {
    /// Generates an area of a solved map again, erasing as few cells around it as possible. If no
    /// try works, this returns `None` and the map stays as it is.
    pub fn remake(&mut self, remake: &Remake<'_>) -> Option<Retouch> {
        self.stop_watching();
        self.solver.set_timer(remake.timer);
        for margin in MARGINS {
            let nodes = nodes_round(&self.instance, remake.region, margin);
            let nodes = self.solver.with_tied_nodes(nodes);
            let layout = &self.instance.layout;
            let cells = nodes.iter().flat_map(|&it| layout.cells_of(it).points());
            let pins = pin_restrictions(&self.instance, cells, remake.pin_at);

            if let Some(changes) = self.solver.redo(&nodes, &pins, remake.slack)
                && !(remake.must_change && changes.is_empty())
            {
                return Some(Retouch { changes });
            }
            if remake.timer.is_up() {
                break;
            }
        }
        None
    }

    /// Returns the domains that this search started with, for `Remake::slack`.
    pub fn slack(&self) -> Slack {
        self.solver.slack()
    }

    /// Redoes the changes that `retouch` records. The map must be as it was before they were first
    /// made.
    pub fn apply(&mut self, retouch: &Retouch) {
        self.stop_watching();
        self.solver.replay(&retouch.changes);
    }

    /// Undoes the changes that `retouch` records, which must be the latest changes to the map.
    pub fn revert(&mut self, retouch: &Retouch) {
        let changes = retouch.changes.iter().map(|change| change.reversed());
        self.solver.replay(&changes.collect::<Vec<Change>>());
    }
}

/// Remakes `region` of a map whose search is gone, and keeps every other cell. In a mirrored map,
/// the mirror images of `region` are remade with it.
pub fn remake_map(
    instance: &Arc<Instance>,
    map: &Map,
    region: Region,
    seed: u64,
    timer: Timer,
) -> Result<Map, Failure> {
    let free_regions = with_mirror_images(instance, region);
    let symbol_at = |cell: Point| match map.cells[cell] {
        Cell::Decided(symbol) => Some(symbol),
        Cell::Undecided | Cell::Hole => None,
    };
    let is_free = |cell: Point| free_regions.iter().any(|it| it.contains(cell));
    let kept_at = |cell: Point| symbol_at(cell).filter(|_| !is_free(cell));

    let remake = Remake {
        region,
        pin_at: &kept_at,
        slack: &Search::whole(instance, seed, timer).slack(),
        must_change: false,
        timer,
    };
    let mut search = search_keeping(instance, &symbol_at, seed, timer);
    search.proceed(&|_| true);
    if search.is_solved() && search.remake(&remake).is_some() {
        return Ok(search.map());
    }

    // A new search with the kept cells pinned is the fallback. It is needed if the map is
    // unfinished, or breaks a constraint that was added later, or the area is so large that it
    // needs the repairs and restarts of a whole search.
    let mut search = search_keeping(instance, &kept_at, seed, timer);
    search.complete(&|_| true)?;
    Ok(search.map())
}

/// Begins a search in which each cell is pinned to the symbol that `pin_at` returns for it.
fn search_keeping(
    instance: &Arc<Instance>,
    pin_at: &dyn Fn(Point) -> Option<u16>,
    seed: u64,
    timer: Timer,
) -> Search {
    Search::new(instance, seed, timer, || {
        let mut problem = instance.problem();
        // Skip the rounds of improvement. They are spread over the whole map, and would mostly land
        // on pinned cells.
        problem.rounds = Rounds::NONE;
        for pin in pin_restrictions(instance, instance.size().points(), pin_at) {
            let node = pin.node as usize;
            problem
                .restrictions
                .restrict(node, &pin.patterns, pin.origin);
        }
        problem
    })
}

fn with_mirror_images(instance: &Instance, region: Region) -> Vec<Region> {
    let mut regions = vec![region];
    for &axis in &instance.plan.mirrored_axes {
        let length = instance.size().axes()[axis];
        for index in 0..regions.len() {
            let mut image = regions[index];
            image.start[axis] = length - regions[index].end[axis];
            image.end[axis] = length - regions[index].start[axis];
            regions.push(image);
        }
    }
    regions
}

/// Returns the nodes whose windows come within `margin` cells of `region`, in order.
fn nodes_round(instance: &Instance, region: Region, margin: usize) -> Vec<usize> {
    let layout = &instance.layout;
    let longest_side = layout.pattern.axes().into_iter().max().unwrap_or(1);
    let reach = margin + longest_side / 2;

    // Only cells that lie `reach` apart need to be visited, because the squares around them overlap
    // and cover the rest.
    let is_on_lattice = |cell: &Point| {
        (0..3).all(|axis| {
            (cell[axis] - region.start[axis]).is_multiple_of(reach)
                || cell[axis] + 1 == region.end[axis]
        })
    };
    let centres = region
        .points()
        .filter(is_on_lattice)
        .map(|cell| layout.locate(cell).node);
    let nodes: FxHashSet<usize> = centres
        .flat_map(|it| layout.nodes.around(it, reach))
        .collect();
    let mut nodes = Vec::from_iter(nodes);
    nodes.sort_unstable();
    nodes
}

/// Returns a restriction for each of `cells` that `pin_at` pins to a symbol.
fn pin_restrictions(
    instance: &Instance,
    cells: impl Iterator<Item = Point>,
    pin_at: &dyn Fn(Point) -> Option<u16>,
) -> Vec<Restriction> {
    let mut sets = FxHashMap::default();
    let mut restrictions = Vec::new();
    for cell in cells {
        let Some(symbol) = pin_at(cell).map(usize::from) else {
            continue;
        };
        let Location { node, slot } = instance.layout.locate(cell);
        let patterns = sets
            .entry((symbol, slot))
            .or_insert_with(|| instance.model().patterns_having(slot, |it| it == symbol));
        restrictions.push(Restriction {
            node: node as u32,
            patterns: patterns.clone(),
            origin: Origin::Pin,
        });
    }
    restrictions
}
