//! The plane of one seed, which hands out rectangles.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::base;
use super::cache::{Cache, Slot};
use super::lattice::{Area, Coordinate, Part, Pass};
use super::part_search::PartSearch;
use super::prepared::{Plane, nodes_behind};
use super::schedule::{Schedule, Task};
use crate::error::{Error, Result};
use crate::grid::{Layout, Location, Raster};
use crate::model::Cell;
use crate::parallel::map_in_order;
use crate::run::explain::Failure;
use crate::run::instance::check_rectangle;
use crate::run::map::Map;
use crate::settings::Position;
use crate::timer::Timer;

const DEFAULT_CACHE_BYTES: usize = 16 << 20;

/// The plane of one seed. It may be shared between threads, and clones share its cache.
#[derive(Clone)]
pub struct World {
    pub(super) plane: Arc<Plane>,
    pub seed: u64,
    pub(super) base: Arc<Raster<u16>>,
    pub(super) cache: Arc<Cache>,
    threads: usize,
    totals: Arc<Totals>,
}

/// Counts that are summed over all the parts that have been made, for `--stats`.
#[derive(Default)]
struct Totals {
    steps: AtomicU64,
    contradictions: AtomicU64,
}

impl World {
    /// Finds the base that the plane of `seed` starts from.
    pub fn find(plane: Arc<Plane>, seed: u64, timer: Timer) -> Result<Self, Failure> {
        let base = base::find(&plane, seed, timer)?;
        Ok(Self {
            plane,
            seed,
            base: Arc::new(base),
            cache: Arc::new(Cache::new(DEFAULT_CACHE_BYTES)),
            threads: 1,
            totals: Arc::default(),
        })
    }

    /// Replaces the cache of parts by an empty one that holds at most `bytes`.
    pub fn with_cache_bytes(mut self, bytes: usize) -> Self {
        self.cache = Arc::new(Cache::new(bytes));
        self
    }

    pub fn with_threads(mut self, threads: usize) -> Self {
        self.threads = threads;
        self
    }

    /// Makes the map whose top left cell is `corner`. Fails if the plane has no such rectangle.
    pub fn rectangle(&self, corner: [i64; 2], width: usize, height: usize) -> Result<Map> {
        if width == 0 || height == 0 {
            return Err(Error::new("every side of a rectangle must be at least 1"));
        }
        self.plane.check_place(corner, height)?;
        check_rectangle(self.plane.layout_of(width, height).cells.size)?;
        Ok(self.map_in(Area::at(corner.map(Coordinate::from), [width, height])))
    }

    /// Makes the map of `cells` without the checks of `rectangle`, which the caller knows they
    /// pass.
    pub fn map_in(&self, cells: Area) -> Map {
        let [width, height] = cells.lengths();
        let layout = self.plane.layout_of(width, height);
        let patterns = self.patterns(nodes_behind(cells.start, &layout), |_| true);
        self.map_of(&patterns.expect("nothing stops it"), &layout)
    }

    pub fn is_side_scroller(&self) -> bool {
        !self.plane.lattice.is_unbounded(1)
    }

    /// Generates the rectangle at `corner`, in the size that the options ask for, and passes it to
    /// `take` in bands from the top down. `go_on` is called after each task with the share of the
    /// rows that is done, and may stop the work by failing.
    pub fn stream(
        &self,
        corner: Position,
        mut go_on: impl FnMut(f64) -> Result<()>,
        mut take: impl FnMut(&Map) -> Result<()>,
    ) -> Result<()> {
        let layout = self.plane.layout;
        let area = nodes_behind(corner.map(Coordinate::from), &layout);
        self.for_each_band(area, &mut go_on, |_, patterns| {
            let height = if patterns.size == layout.nodes.size {
                layout.cells.size.height
            } else {
                patterns.size.height
            };
            take(&self.map_of(patterns, &self.plane.layout_of(patterns.size.width, height)))
        })
    }

    pub fn steps(&self) -> u64 {
        self.totals.steps.load(Ordering::Relaxed)
    }

    pub fn contradictions(&self) -> u64 {
        self.totals.contradictions.load(Ordering::Relaxed)
    }

    /// Returns the pattern of each node of `area`. `go_on` is called after each task with the share
    /// of the rows that is done, and if it returns false, this returns `None`.
    pub(super) fn patterns(
        &self,
        area: Area,
        mut go_on: impl FnMut(f64) -> bool,
    ) -> Option<Raster<u16>> {
        let mut patterns = Raster::filled(self.plane.size_of(area), 0);
        let go_on = |done: f64| if go_on(done) { Ok(()) } else { Err(()) };
        let result = self.for_each_band(area, go_on, |band, held| {
            patterns.paste(area.region_of(band, 1).start, held);
            Ok(())
        });
        result.is_ok().then_some(patterns)
    }

    fn for_each_band<E>(
        &self,
        area: Area,
        mut go_on: impl FnMut(f64) -> Result<(), E>,
        mut take: impl FnMut(Area, &Raster<u16>) -> Result<(), E>,
    ) -> Result<(), E> {
        let schedule = Schedule::new(self.plane.lattice, area);
        let needed_bytes = schedule.cache_bytes(self.base.size.depth);
        let mut world = self.clone();
        if needed_bytes > self.cache.max_bytes {
            world = world.with_cache_bytes(needed_bytes);
        }
        let perform = |task: Task| match task {
            Task::Make(part) => {
                world.part(part);
                None
            }
            Task::Read(band) => Some((band, world.read(band, self.plane.lattice.passes()))),
        };
        let mut done = 0.0;
        map_in_order(self.threads, schedule.tasks(), perform, |result| {
            if let Some((band, patterns)) = result {
                take(band, &patterns)?;
                done = (band.end[1] - area.start[1]) as f64 / area.lengths()[1] as f64;
            }
            go_on(done)
        })
    }

    /// Returns the patterns that `area` holds after `passes`, and makes the parts that this needs.
    fn read(&self, area: Area, passes: &[Pass]) -> Raster<u16> {
        let size = self.plane.size_of(area);
        let mut patterns = base::tiled(&self.base, area);
        for &pass in passes {
            for part in self.plane.lattice.parts_over(pass, area) {
                let own_area = self.plane.lattice.area(part);
                let slot = self.part(part);
                let shared = slot.wait().crop(own_area.region_of(area, size.depth));
                patterns.paste(area.region_of(own_area, size.depth).start, &shared);
            }
        }
        patterns
    }

    /// Returns the cache entry for `part`, and solves the part first if necessary. A part waits
    /// only for parts of earlier passes, so threads cannot deadlock.
    fn part(&self, part: Part) -> Slot {
        let area = self.plane.lattice.area(part);
        let size = self.plane.size_of(area);
        let slot = self.cache.slot(part, size.count());
        slot.get_or_init(|| {
            let mut search = self.begin(part);
            search.finish();
            self.totals.steps.fetch_add(search.steps, Ordering::Relaxed);
            self.totals
                .contradictions
                .fetch_add(search.contradictions, Ordering::Relaxed);
            search
                .patterns
                .crop(search.area.region_of(area, size.depth))
        });
        slot
    }

    pub(super) fn begin(&self, part: Part) -> PartSearch {
        let lattice = &self.plane.lattice;
        let held = self.read(
            lattice.area_with_rim(part),
            lattice.passes_before(part.pass),
        );
        PartSearch::new(&self.plane, part, self.seed, held)
    }

    fn map_of(&self, patterns: &Raster<u16>, layout: &Layout) -> Map {
        let model = &self.plane.spec.model;
        let cells = Raster::from_fn(layout.cells.size, |cell| {
            let Location { node, slot } = layout.locate(cell);
            Cell::Decided(model.pattern(patterns.values[node].into())[slot])
        });
        Map {
            model: Arc::clone(model),
            cells,
            seed: self.seed,
        }
    }
}
