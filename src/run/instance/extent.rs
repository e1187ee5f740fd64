//! The cells that one search covers: how many there are, which are pinned, and where they end.

use std::sync::Arc;

use crate::error::{Error, Result, Span};
use crate::grid::{Grid, Side, Size};
use crate::model::Template;
use crate::spec::Spec;

/// The size, pins and edges of the cells that one search covers. A whole map, a band, a part of the
/// plane and a trial map differ only in their extents.
#[derive(Clone, Debug)]
pub struct Extent {
    pub cells: Grid,
    /// The pins and holes. A template has the same size as `cells`.
    pub template: Option<Arc<Template>>,
    pub continuing: Continuing,
    /// The place in a file that asked for this size, which errors about the size point at.
    pub size_span: Option<Span>,
}

impl Extent {
    /// Returns the extent of a map that ends on every side and has no pins.
    pub fn of(cells: Grid) -> Self {
        Self {
            cells,
            template: None,
            continuing: Continuing::default(),
            size_span: None,
        }
    }

    /// Returns whether the cells reach from a real top edge to a real bottom edge.
    pub(super) fn has_top_and_bottom(&self) -> bool {
        let vertical = self.cells.topology.vertical_axis();
        !self.cells.wrap[vertical] && !self.continuing.0[vertical].contains(&true)
    }

    /// Returns the extent of a map that a user asks for, which wraps as the options say. Fails if
    /// the cells of the model cannot form such a map.
    pub fn checked(
        spec: &Spec,
        size: Size,
        template: Option<Arc<Template>>,
        size_span: Option<Span>,
    ) -> Result<Self> {
        let topology = spec.model.topology;
        let wrap = spec.settings.map_wrap(topology);
        if wrap[2] && !topology.is_3d() {
            let message = "--wrap z needs a model in three dimensions, and this one is flat";
            return Err(Error::new(message).at(spec.given.span("wrap")));
        }
        if size.depth > 1 && !topology.is_3d() {
            let message = format!("the size {size} has a depth, but the input is flat");
            let hint = "three dimensions need layered text, a .vox model, \
                        or tiles with `above` and `below`";
            return Err(Error::new(message).at(size_span).hint(hint));
        }
        // Shifted and unshifted rows must go on alternating where the map's ends meet.
        if let Some(stagger) = topology.stagger()
            && topology.possible_wrap(wrap, size) != wrap
        {
            let axis = ["x", "y"][stagger.axis];
            let lines = ["columns", "rows"][stagger.axis];
            let message = format!(
                "--wrap {axis} needs an even number of {lines} of {}, but the size is {size}",
                stagger.noun()
            );
            return Err(Error::new(message).at(spec.given.span("wrap")));
        }
        Ok(Self {
            cells: Grid {
                size,
                wrap,
                topology,
            },
            template,
            continuing: Continuing::default(),
            size_span,
        })
    }
}

/// Tells for the low and the high end of each axis whether a larger map goes on past it. Rules
/// about the edge of the map, such as `--border`, do not apply at such an end.
#[derive(Clone, Copy, Debug, Default)]
pub struct Continuing(pub [[bool; 2]; 3]);

impl Continuing {
    /// Says that the map goes on past both ends of each axis for which `axes` is true.
    pub fn along(axes: [bool; 3]) -> Self {
        Self(axes.map(|continues| [continues; 2]))
    }

    /// Whether a step from `node` across `side` crosses a real edge of the map. Every axis is
    /// checked, because a hexagon's slanted side leads along two of them.
    pub(super) fn is_end(self, grid: Grid, node: usize, side: Side) -> bool {
        let point = grid.size.point(node);
        let steps = grid.topology.displacement(point, side.offset());
        (0..3).any(|axis| {
            let moved = point[axis].checked_add_signed(steps[axis] as isize);
            let is_outside = moved.is_none_or(|it| it >= grid.size.axes()[axis]);
            is_outside && !grid.wrap[axis] && !self.0[axis][usize::from(steps[axis] > 0)]
        })
    }

    /// Whether a larger map continues past `side`, so that the side is not a real edge.
    pub(super) fn includes(self, side: Side) -> bool {
        let axis = side.axis();
        let is_high = side.offset()[axis] > 0;
        self.0[axis][usize::from(is_high)]
    }
}
