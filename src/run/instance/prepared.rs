//! A `Spec` that is prepared for one extent, from which any number of searches can start.

use std::sync::Arc;

use super::extent::{Continuing, Extent};
use super::pins::Pins;
use super::sizing;
use crate::constraint::{MapCells, Plan, Planner, agreement};
use crate::error::{Error, Result};
use crate::grid::{Layout, Location, Point, Raster, Size, Windows};
use crate::model::{Cell, Model, Template};
use crate::run::candidates::Candidates;
use crate::solve::{Constraint, Opening, Wave};
use crate::spec::Spec;
use crate::timer::Timer;

/// The problem for maps of one extent, with everything worked out that does not depend on a seed.
#[derive(Clone)]
pub struct Instance {
    pub spec: Arc<Spec>,
    pub layout: Layout,
    pub windows: Arc<Windows>,
    pub template: Option<Arc<Template>>,
    pub continuing: Continuing,
    pub plan: Arc<Plan>,
    pub pins: Pins,
    /// The constraints that a user of the library has added. They are enforced after the plan's.
    pub custom: Vec<Box<dyn Constraint>>,
    /// The cached starting domains that follow from the rules and restrictions alone. The first
    /// search of the whole map computes them, and later searches reuse them.
    pub opening: Opening,
}

impl Instance {
    /// Plans the rules of `spec` for `extent`. Fails if the map is too large, or a rule does not
    /// suit the model.
    pub fn new(spec: &Arc<Spec>, extent: Extent, timer: Timer) -> Result<Self> {
        sizing::check_whole_map(spec, &extent)?;
        let layout = Layout::new(extent.cells, spec.model.pattern_size);
        let template = extent.template.as_deref();
        let windows = Arc::new(Windows::new(layout, template.and_then(Template::holes)));
        let plan = plan(spec, &extent, layout, &windows, timer)?;
        Ok(Self {
            spec: Arc::clone(spec),
            layout,
            windows,
            continuing: extent.continuing,
            plan: Arc::new(plan),
            pins: Pins::new(spec, template, extent.cells.size)?,
            template: extent.template,
            custom: Vec::new(),
            opening: Opening::default(),
        })
    }

    pub fn model(&self) -> &Arc<Model> {
        &self.spec.model
    }

    pub fn size(&self) -> Size {
        self.layout.cells.size
    }

    /// Returns the greatest distance, in nodes along any axis, over which the model or a rule lets
    /// one node limit another directly.
    pub fn reach(&self) -> usize {
        let model = self.model();
        let model_reach = model.topology.reach(&model.rules.offsets);
        self.plan.reach.max(model_reach)
    }

    /// Estimates the most memory that one search takes, in bytes.
    pub fn bytes_needed(&self) -> usize {
        sizing::bytes_needed(&self.spec, self.size())
    }

    /// Fails if a rule refers to a side on which the map goes on. `flag` is the option that makes
    /// the map go on.
    pub fn check_sides(&self, flag: &str) -> Result<()> {
        let mut needed = self.plan.needed_sides.iter();
        match needed.find(|needed| self.continuing.includes(needed.side)) {
            Some(needed) => Err(Error::new(format!(
                "{flag} cannot be combined with {}, since the map has no end on that side",
                needed.flag
            ))),
            None => Ok(()),
        }
    }

    #[inline]
    pub fn is_hole(&self, point: Point) -> bool {
        let template = self.template.as_ref();
        template.is_some_and(|template| template.cells[point] == Cell::Hole)
    }

    /// Returns what `wave` still allows at `point`, which must lie in the map.
    #[inline]
    pub fn candidates_in<'a>(&self, wave: &'a Wave, point: Point) -> Candidates<'a> {
        if self.is_hole(point) {
            return Candidates::Hole;
        }
        let Location { node, slot } = self.layout.locate(point);
        Candidates::of_domain(self.model(), wave.domain(node), slot)
    }

    /// Returns what `wave` holds in every cell. It locates each row and each column only once.
    pub fn cells_in(&self, wave: &Wave) -> Raster<Cell> {
        let (model, size) = (self.model(), self.size());
        let columns: Vec<Location> = (0..size.width)
            .map(|x| self.layout.locate([x, 0, 0]))
            .collect();
        let mut values = Vec::with_capacity(size.count());
        for start in size.row_starts() {
            let row = self.layout.locate(start);
            values.extend(columns.iter().enumerate().map(|(x, column)| {
                if self.is_hole([x, start[1], start[2]]) {
                    return Cell::Hole;
                }
                let slot = row.slot + column.slot - columns[0].slot;
                Candidates::of_domain(model, wave.domain(row.node + column.node), slot).cell(model)
            }));
        }
        Raster { size, values }
    }
}

fn plan(
    spec: &Spec,
    extent: &Extent,
    layout: Layout,
    windows: &Arc<Windows>,
    timer: Timer,
) -> Result<Plan> {
    let template = extent.template.as_deref();
    let agreements = template.map(Template::agreements).unwrap_or_default();
    // Skip the planner if there is nothing to plan, because it allocates tables with an entry for
    // each cell.
    if spec.rules.is_empty() && agreements.is_empty() {
        return Ok(Plan::default());
    }

    let cells = MapCells::new(layout, Arc::clone(windows));
    let mut planner = Planner::new(
        &spec.model,
        &spec.pictures,
        cells,
        extent.has_top_and_bottom(),
        timer,
    );
    agreement::plan(&agreements, &mut planner)?;
    for active in spec.rules.iter() {
        planner.kind = active.kind;
        active.rule.plan(&mut planner).map_err(|error| {
            let span = spec.given.span(active.option);
            error.about(format!("--{}", active.option)).at(span)
        })?;
    }
    Ok(planner.finish())
}
