//! What the planes of all seeds have in common: the lattice, and an instance for each kind of part.

use std::array;
use std::sync::Arc;

use super::lattice::{Area, Coordinate, Lattice, Pass};
use crate::error::{Error, Result};
use crate::grid::{Grid, Layout, Size};
use crate::run::instance::{Continuing, Extent, Instance, check_streamed_rectangle};
use crate::settings::{Modes, Position};
use crate::spec::Spec;
use crate::timer::Timer;

pub struct Plane {
    pub spec: Arc<Spec>,
    /// The layout of the rectangle that the options ask for. It also gives the height of a
    /// side-scroller and the depth of a plane of voxels.
    pub layout: Layout,
    pub(super) lattice: Lattice,
    /// One instance for each pass, with the size of that pass's parts including their pinned rim.
    pub(super) parts: Vec<Arc<Instance>>,
}

impl Plane {
    /// Prepares the plane for rectangles of `extent` whose top left cell is `corner`.
    pub fn for_rectangle(spec: &Arc<Spec>, extent: &Extent, corner: Position) -> Result<Self> {
        check_streamed_rectangle(spec, extent)?;
        let plane = Self::new(spec, extent.cells, extent.template.is_some())?;
        plane
            .check_place(corner, extent.cells.size.height)
            .map_err(|error| error.at(spec.given.span("at")))?;
        Ok(plane)
    }

    /// Prepares the plane of an input that was loaded for finite maps.
    pub fn instead_of(finite: &Instance) -> Result<Self> {
        Self::new(&finite.spec, finite.layout.cells, finite.template.is_some())
    }

    fn new(spec: &Arc<Spec>, cells: Grid, has_template: bool) -> Result<Self> {
        let support = |modes: Modes| modes.on_the_plane;
        let given = &spec.given;
        given.check_unbounded("--at", support, &spec.settings, has_template)?;

        let is_side_scroller = spec.is_side_scroller();
        // Along an unbounded axis each cell has a node of its own, as it does where a map wraps.
        let wrap = [true, !is_side_scroller, cells.wrap[2]];
        let layout = Layout::new(Grid { wrap, ..cells }, spec.model.pattern_size);
        let height = is_side_scroller.then_some(layout.nodes.size.height);
        let mut plane = Self {
            spec: Arc::clone(spec),
            layout,
            lattice: Lattice::new(&spec.model, 1, height),
            parts: Vec::new(),
        };

        // Plan the rules on a tiny instance first, because only a planned rule knows how far it
        // reaches.
        let planned = plane.instance([1, 1], false)?;
        planned.check_sides("--at")?;
        plane.lattice = Lattice::new(&spec.model, planned.reach(), height);
        for &pass in plane.lattice.passes() {
            let instance = plane.instance(plane.lattice.lengths_with_rim(pass), false)?;
            plane.parts.push(instance);
        }
        Ok(plane)
    }

    /// Returns the layout of a rectangle of so many columns and rows.
    pub(super) fn layout_of(&self, width: usize, height: usize) -> Layout {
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

    /// Returns the size of a raster that holds one value for each node of `area`.
    pub(super) fn size_of(&self, area: Area) -> Size {
        let [width, height] = area.lengths();
        Size {
            width,
            height,
            depth: self.layout.nodes.size.depth,
        }
    }

    /// Fails if a rectangle of a side-scroller does not cover exactly the plane's rows. Also fails
    /// if a rectangle of a staggered grid starts at an odd row or column, which would shift the
    /// wrong lines.
    pub(super) fn check_place(&self, [x, y]: Position, height: usize) -> Result<()> {
        if let Some(stagger) = self.spec.model.topology.stagger()
            && [x, y][stagger.axis] % 2 != 0
        {
            let axis = ["X", "Y"][stagger.axis];
            let message = format!(
                "a rectangle of these {} must start at an even {axis}",
                stagger.noun()
            );
            return Err(
                Error::new(message).hint("an odd start would shift the wrong rows or columns")
            );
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

    /// Prepares an area of the plane whose length along each unbounded axis is given by `nodes`. If
    /// `wraps` is set, the area's opposite ends along those axes join.
    pub(super) fn instance(&self, nodes: [usize; 2], wraps: bool) -> Result<Arc<Instance>> {
        let is_unbounded = array::from_fn(|axis| self.lattice.is_unbounded(axis));
        let mut cells = self.layout.cells;
        let mut lengths = cells.size.axes();
        for axis in (0..2).filter(|&axis| is_unbounded[axis]) {
            let overhang = self.layout.pattern.axes()[axis] - 1;
            lengths[axis] = nodes[axis] + if wraps { 0 } else { overhang };
            cells.wrap[axis] = wraps;
        }
        cells.size = Size::from_fn(|axis| lengths[axis]);
        let extent = Extent {
            continuing: Continuing::along(is_unbounded),
            ..Extent::of(cells)
        };
        Instance::new(&self.spec, extent, Timer::default()).map(Arc::new)
    }

    pub(super) fn part_instance(&self, pass: Pass) -> &Arc<Instance> {
        &self.parts[pass as usize]
    }
}

/// Returns the nodes of the rectangle at `corner` that has `layout`.
pub fn nodes_behind(corner: [Coordinate; 2], layout: &Layout) -> Area {
    let Size { width, height, .. } = layout.nodes.size;
    Area::at(corner, [width, height])
}
