//! The unbounded plane: a map with no ends, of which any rectangle can be made in any order.
//!
//! A gap between finished neighbours can be unsolvable, so nothing here ever leaves one. The plane
//! starts out valid, tiled with copies of one map that wraps: the *base*. Four *passes* then solve
//! *parts* of it anew, each within a pinned rim. What a part held is a solution, and stays if the
//! search fails. A part depends only on the seed, its place, and the parts of earlier passes that
//! its rim touches, so every request sees the same plane.
//!
//! Everything here counts in nodes. A cell has the coordinates of its node.

mod assembly;
mod base;
mod cache;
mod lattice;
mod part_search;
mod schedule;
#[cfg(test)]
mod tests;
mod world;

pub use assembly::Assembly;
pub use lattice::{Area, Coordinate};
pub use world::World;

use std::array;
use std::sync::Arc;

use self::lattice::{Lattice, Pass};
use super::generator::Generator;
use super::problem::Continuing;
use crate::error::{Error, Result};
use crate::grid::{Grid, Layout, Size};
use crate::input::Source;
use crate::settings::{AskedSize, Position};
use crate::solve::Problem;
use crate::timer::Timer;

/// All that the worlds of one generator have in common.
pub struct Plane {
    /// Has no `at`, and no timeout.
    source: Source,
    /// Of the rectangle that the options ask for, which sets the extent of the bounded axes.
    layout: Layout,
    lattice: Lattice,
    /// For each pass, a generator of maps as large as one of its parts with the rim.
    part_generators: Vec<Generator>,
}

impl Plane {
    /// `cells` are those of the rectangle that the options ask for.
    pub(super) fn new(source: &Source, cells: Grid) -> Result<Self> {
        for given in source.given.enabled() {
            if let Some(objection) = given.objection(|modes| modes.on_the_plane, &source.settings) {
                let message = format!("--at cannot be combined with {objection}");
                return Err(Error::new(message).at(given.span.clone()));
            }
        }
        let is_side_scroller = source.is_side_scroller();
        // As on an axis that wraps, each cell has a node of its own.
        let wrap = [true, !is_side_scroller, cells.wrap[2]];
        let layout = Layout::new(Grid { wrap, ..cells }, source.model.pattern_size);
        let height = is_side_scroller.then_some(layout.nodes.size.height);

        let mut source = source.clone();
        source.settings.at = None;
        source.settings.search.timeout = None;
        source.timer = Timer::default();
        let mut plane = Self {
            lattice: Lattice::new(&source.model, 1, height),
            source,
            layout,
            part_generators: Vec::new(),
        };
        // The rules say how far they look only once they are planned.
        let planned = plane.generator([1, 1], false)?;
        if let Some(option) = planned.missing_side(plane.continuing()) {
            return Err(Error::new(format!("--at cannot be combined with {option}")));
        }
        plane.lattice = Lattice::new(&plane.source.model, planned.reach(), height);
        for &pass in plane.lattice.passes() {
            let generator = plane.generator(plane.lattice.lengths_with_rim(pass), false)?;
            plane.part_generators.push(generator);
        }
        Ok(plane)
    }

    /// The layout of the rectangle that the options ask for.
    pub(super) fn layout(&self) -> Layout {
        self.layout
    }

    /// The layout of a rectangle of so many columns and rows.
    fn layout_of(&self, width: usize, height: usize) -> Layout {
        let size = Size {
            width,
            height,
            ..self.layout.cells.size
        };
        Layout::new(
            Grid {
                size,
                ..self.layout.cells
            },
            self.layout.pattern,
        )
    }

    /// The size of what holds a value for each node of `area`.
    fn size_of(&self, area: Area) -> Size {
        let [width, height] = area.lengths();
        Size {
            width,
            height,
            depth: self.layout.nodes.size.depth,
        }
    }

    /// Fails if a rectangle would leave a side-scroller at the top or the bottom, or be staggered
    /// the other way than the plane.
    pub(super) fn check_place(&self, [x, y]: Position, height: usize) -> Result<()> {
        if let Some(stagger) = self.source.model.topology.stagger()
            && [x, y][stagger.axis] % 2 != 0
        {
            let axis = ["X", "Y"][stagger.axis];
            let message = format!(
                "a rectangle of these {} must start at an even {axis}",
                stagger.noun()
            );
            return Err(Error::new(message).hint("otherwise it would be staggered the other way"));
        }
        let own_height = self.layout.cells.size.height;
        if self.lattice.is_unbounded(1) || (y == 0 && height == own_height) {
            return Ok(());
        }
        let message = format!(
            "with --ground the plane runs only left and right, \
             so a rectangle starts at row 0 and has all {own_height} rows"
        );
        Err(Error::new(message).hint(format!("use --at {x},0, or --no-ground")))
    }

    /// A generator of maps that have so many `nodes` along each unbounded axis, and wrap there or
    /// not.
    fn generator(&self, nodes: [usize; 2], wraps: bool) -> Result<Generator> {
        let mut source = self.source.clone();
        let mut lengths = self.layout.cells.size.axes();
        for axis in (0..2).filter(|&axis| self.lattice.is_unbounded(axis)) {
            let overhang = self.layout.pattern.axes()[axis] - 1;
            lengths[axis] = nodes[axis] + if wraps { 0 } else { overhang };
            source.settings.wrap[axis] = wraps;
        }
        let [width, height, depth] = lengths;
        source.settings.size = Some(AskedSize {
            width,
            height,
            depth: Some(depth),
        });
        Generator::new(source, None)
    }

    fn part_generator(&self, pass: Pass) -> &Generator {
        &self.part_generators[pass as usize]
    }

    fn continuing(&self) -> Continuing {
        Continuing::along(array::from_fn(|axis| self.lattice.is_unbounded(axis)))
    }

    /// The problem of one of the plane's generators, whose maps do not end where the plane goes on.
    fn problem(&self, generator: &Generator) -> Problem {
        generator.problem_within(generator.restrictions(&[], self.continuing()))
    }
}

/// The nodes of the rectangle at `corner` that has `layout`.
fn nodes_behind(corner: [Coordinate; 2], layout: &Layout) -> Area {
    let Size { width, height, .. } = layout.nodes.size;
    Area::at(corner, [width, height])
}

impl Generator {
    /// The unbounded plane that `seed` gives. If the `ground` option is on, it runs only left and
    /// right, and has the height of [`size`](Self::size). Voxels have that size's depth.
    ///
    /// # Errors
    /// If an option or a constraint speaks of a whole map, the input has no such plane, or none is
    /// found.
    pub fn world(&self, seed: u64) -> Result<World> {
        self.world_timed(seed, self.timer.resumed())
    }

    pub(crate) fn world_timed(&self, seed: u64, timer: Timer) -> Result<World> {
        self.check_unbounded("the plane")?;
        let plane = match &self.plane {
            Some(plane) => Arc::clone(plane),
            None => Arc::new(Plane::new(&self.source, self.layout.cells)?),
        };
        let base = base::find(&plane, seed, timer)
            .map_err(|error| error.with_warnings(&self.source.warnings))?;
        Ok(World::new(plane, seed, base).with_threads(self.threads))
    }
}
