//! Generates a rectangle of the plane step by step so that it can be watched: pass by pass, part by
//! part, and one collapse at a time.

use std::sync::Arc;

use super::lattice::{Area, Coordinate, Part};
use super::part_search::PartSearch;
use super::prepared::{Plane, nodes_behind};
use super::world::World;
use crate::grid::{Location, Point, Raster, Region, Size};
use crate::model::Model;
use crate::run::candidates::Candidates;
use crate::run::explain::Failure;
use crate::run::map::Scene;
use crate::run::process::{AnyProcess, LastStep, Monitor, Process, Progress};
use crate::settings::Position;
use crate::timer::{self, Timer};

#[derive(Clone)]
pub struct Assembly {
    plane: Arc<Plane>,
    seed: u64,
    timer: Timer,
    /// The plane of the seed, or the reason why the rectangle cannot be made.
    world: Result<World, Failure>,
    /// The area of the plane that the rectangle's nodes cover.
    area: Area,
    /// The pattern that the finished parts have left in each node of the rectangle. The raster is
    /// empty if the rectangle cannot be made.
    patterns: Raster<Option<u16>>,
    /// All the parts that overlap the rectangle, in order.
    parts: Arc<[Part]>,
    finished_count: usize,
    /// The search of the first unfinished part, once that search has begun.
    part_search: Option<PartSearch>,
    /// The nodes that the last step changed, counted from the rectangle's corner.
    changed: Vec<Point>,
    last_step: LastStep,
    /// The number of steps that have changed something inside the rectangle.
    steps: u64,
    contradictions: u64,
}

impl Assembly {
    /// Begins the rectangle at `corner`. `world` is the plane of `seed`, or the reason why the
    /// rectangle cannot be made.
    pub fn new(
        plane: &Arc<Plane>,
        world: Result<World, Failure>,
        corner: Position,
        seed: u64,
        timer: Timer,
    ) -> Self {
        let nodes = plane.layout.nodes.size;
        let area = nodes_behind(corner.map(Coordinate::from), &plane.layout);
        let mut parts = Vec::new();
        let mut patterns = Raster::filled(Size::flat(0, 0), None);
        if let Ok(world) = &world {
            let lattice = &world.plane.lattice;
            for &pass in lattice.passes() {
                parts.extend(lattice.parts_over(pass, area));
            }
            patterns = Raster::filled(nodes, None);
        }
        Self {
            plane: Arc::clone(plane),
            seed,
            timer,
            world,
            area,
            patterns,
            parts: parts.into(),
            finished_count: 0,
            part_search: None,
            changed: Vec::new(),
            last_step: LastStep::default(),
            steps: 0,
            contradictions: 0,
        }
    }

    fn work(&mut self, world: &World) {
        let part = self.parts[self.finished_count];
        let own_area = world.plane.lattice.area(part);
        let shown = self.area.region_of(own_area, self.patterns.size.depth);
        let Some(part_search) = &mut self.part_search else {
            self.part_search = Some(world.begin(part));
            self.changed.extend(shown.points());
            return;
        };
        if let Some(search) = part_search
            .current
            .as_mut()
            .filter(|search| search.is_running())
        {
            search.advance();
            let size = search.solver.wave().grid.size;
            let to_shown = |node: usize| {
                moved(size.point(node), part_search.area, self.area)
                    .filter(|&it| shown.contains(it))
            };
            let changed_nodes = search.changed_nodes().iter();
            self.changed
                .extend(changed_nodes.filter_map(|&node| to_shown(node as usize)));
            let collapsed = search.solver.collapsed().and_then(to_shown);
            let layout = &self.plane.layout;
            self.last_step = LastStep {
                collapsed: collapsed.map(|node| layout.middle(layout.nodes.size.index(node))),
                took_back: search.solver.took_back(),
            };
            return;
        }
        let is_solved = part_search
            .current
            .as_ref()
            .is_some_and(|it| !it.has_failed());
        part_search.move_on();
        if !is_solved || part_search.current.is_some() {
            self.changed.extend(shown.points());
        }
        if part_search.current.is_none() {
            self.keep_part(shown);
        }
    }

    fn keep_part(&mut self, shown: Region) {
        let Some(part_search) = self.part_search.take() else {
            return;
        };
        for node in shown.points() {
            let own_node = moved(node, self.area, part_search.area);
            self.patterns[node] = own_node.map(|node| part_search.patterns[node]);
        }
        self.contradictions += part_search.contradictions;
        self.finished_count += 1;
    }

    /// Returns the domain of `node`, if it lies in the part that is being solved.
    fn domain_in_hand(&self, node: Point) -> Option<&[u64]> {
        let part_search = self.part_search.as_ref()?;
        let lattice = &self.world.as_ref().ok()?.plane.lattice;
        // Skip a node in the pinned rim around the part that is being solved. The rim belongs to
        // neighbouring parts, and is drawn only together with them.
        moved(
            node,
            self.area,
            lattice.area(self.parts[self.finished_count]),
        )?;
        let own_node = moved(node, self.area, part_search.area)?;
        let wave = part_search.current.as_ref()?.shown_wave();
        Some(wave.domain(wave.grid.size.index(own_node)))
    }

    fn stop_if_time_is_up(&mut self) {
        if self.is_running() && self.timer.is_up() {
            self.world = Err(timer::timed_out("making the rectangle").into());
        }
    }
}

/// Converts a point that is counted from the corner of `from` into one that is counted from the
/// corner of `to`. Returns `None` if the point lies outside `to`.
fn moved(mut point: Point, from: Area, to: Area) -> Option<Point> {
    for (axis, length) in to.lengths().into_iter().enumerate() {
        let position = from.start[axis] + point[axis] as Coordinate - to.start[axis];
        point[axis] = usize::try_from(position).ok().filter(|&it| it < length)?;
    }
    Some(point)
}

impl Process for Assembly {
    fn boxed(&self) -> AnyProcess {
        Box::new(self.clone())
    }

    fn is_solved(&self) -> bool {
        !self.is_running() && !self.has_failed()
    }

    fn seed(&self) -> u64 {
        self.seed
    }

    fn timer(&self) -> Timer {
        self.timer
    }

    fn set_timer(&mut self, timer: Timer) {
        self.timer = timer;
    }

    fn steps(&self) -> u64 {
        self.steps
    }

    fn contradictions(&self) -> u64 {
        self.contradictions
    }

    fn done(&self) -> f64 {
        self.finished_count as f64 / self.parts.len().max(1) as f64
    }

    fn is_running(&self) -> bool {
        self.world.is_ok() && self.finished_count < self.parts.len()
    }

    fn advance(&mut self) {
        self.changed.clear();
        self.last_step = LastStep::default();
        if self.is_running()
            && let Ok(world) = self.world.clone()
        {
            let mut timer = self.timer;
            timer.time(|_| self.work(&world));
            self.timer = timer;
        }
        if !self.changed.is_empty() {
            self.steps += 1;
        }
        self.stop_if_time_is_up();
    }

    fn proceed(&mut self, monitor: Monitor<'_>) {
        let Some(world) = self.world.as_ref().ok().filter(|_| self.is_running()) else {
            return;
        };
        let patterns = self.timer.time(|running| {
            world.patterns(self.area, |done| {
                let steps = world.steps();
                !running.is_up() && monitor(Progress { steps, done })
            })
        });
        if let Some(patterns) = patterns {
            self.patterns = patterns.map(Some);
            self.part_search = None;
            self.finished_count = self.parts.len();
            self.steps = self.steps.max(world.steps());
            self.contradictions = world.contradictions();
        }
        self.stop_if_time_is_up();
    }

    fn proceed_counting(&mut self, monitor: Monitor<'_>) {
        while self.is_running() && monitor(self.progress()) {
            self.advance();
        }
    }

    fn changed(&self) -> Box<dyn Iterator<Item = Point> + Send + Sync + '_> {
        let layout = &self.plane.layout;
        let nodes = self
            .changed
            .iter()
            .map(|&node| layout.nodes.size.index(node));
        Box::new(nodes.flat_map(|node| layout.cells_of(node).points()))
    }

    fn last_step(&self) -> LastStep {
        self.last_step
    }

    fn has_failed(&self) -> bool {
        self.world.is_err()
    }

    fn failure(&self) -> Option<Failure> {
        self.world.as_ref().err().cloned()
    }
}

impl Scene for Assembly {
    fn model(&self) -> &Arc<Model> {
        &self.plane.spec.model
    }

    fn size(&self) -> Size {
        self.plane.layout.cells.size
    }

    fn candidates_at(&self, point: Point) -> Candidates<'_> {
        let model = self.model();
        let layout = &self.plane.layout;
        let Location { node, slot } = layout.locate(point);
        if let Some(domain) = self.domain_in_hand(layout.nodes.size.point(node)) {
            return Candidates::of_domain(model, domain, slot);
        }
        match self.patterns.values.get(node) {
            Some(&Some(pattern)) => Candidates::One(model.pattern(pattern.into())[slot]),
            _ => Candidates::Several {
                domain: &model.rules.all,
                slot,
            },
        }
    }
}
