//! A map with no bottom, made band by band in constant memory.
//!
//! A band is a group of rows that are made and written together. Each band starts with the last
//! rows of the previous band pinned, so no seam shows. A band is solved well past the rows that it
//! keeps, which shows that they can be continued. It is also held back until the next band is
//! solved, so that it can be made again if it leads to a dead end after all.

use std::sync::Arc;

use super::explain::Failure;
use super::instance::{Continuing, Extent, Instance};
use super::map::Map;
use super::process::{Monitor, Process};
use super::search::Search;
use crate::error::{Error, ErrorKind, Result};
use crate::grid::{Region, Size};
use crate::settings::Modes;
use crate::solve::{Origin, Random, Site};
use crate::spec::Spec;
use crate::timer::Timer;

/// The number of rows that each band adds to the map.
const KEPT_ROWS: usize = 64;
/// The number of extra rows that are solved below a band's kept rows, to show that the map can go
/// on. If `PATTERNS_AHEAD` times the pattern height is more, that applies instead.
const ROWS_AHEAD: usize = 24;
const PATTERNS_AHEAD: usize = 4;
/// How often a band that leads to a dead end is made again, before the map is given up.
const MAX_TRIES: usize = 4;

/// The domains of the rows of nodes that two bands share. The seam above the first band is empty.
type Seam = Vec<Arc<[u64]>>;

#[derive(Clone)]
struct Band {
    /// The number of bands above this band in the endless map.
    index: u64,
    rows: Map,
    top: Seam,
    bottom: Seam,
}

/// What the endless maps of all seeds have in common.
pub struct Endless {
    /// The instance for the top of the endless map, with as many rows as the live view shows at
    /// once.
    pub window: Arc<Instance>,
    /// The instance for the first band, which has the map's top edge. Later bands have no top edge,
    /// since they join the band above.
    first_band: Arc<Instance>,
    later_bands: Arc<Instance>,
    /// The number of rows of nodes that a band shares with the next.
    seam_rows: usize,
}

impl Endless {
    /// Fails if the input or one of its options needs a map that has a bottom.
    pub fn check_options(spec: &Spec, has_template: bool) -> Result<()> {
        let support = |modes: Modes| modes.in_endless_maps;
        let given = &spec.given;
        given.check_unbounded("--endless", support, &spec.settings, has_template)?;
        if spec.model.is_3d() {
            let message = "--endless cannot be combined with a model in three dimensions";
            return Err(Error::new(message));
        }
        Ok(())
    }

    /// Prepares endless maps that are as wide as `size`, whatever size the options name.
    pub fn of_size(spec: &Arc<Spec>, size: Size, has_template: bool, timer: Timer) -> Result<Self> {
        Self::check_options(spec, has_template)?;
        Self::new(
            spec,
            Extent::checked(spec, size, None, None)?,
            timer.resumed(),
        )
    }

    /// Prepares endless maps that are as wide as `extent`. `spec` must pass `check_options`.
    pub(super) fn new(spec: &Arc<Spec>, mut extent: Extent, timer: Timer) -> Result<Self> {
        extent.continuing = Continuing([[false; 2], [false, true], [false; 2]]);
        let window = Instance::new(spec, extent.clone(), timer)?;
        window.check_sides("--endless")?;

        // A seam must hold every row that a neighbour or a rule in the next band can see.
        let seam_rows = window
            .reach()
            .next_multiple_of(spec.model.topology.period());
        let pattern_rows = spec.model.pattern_size.height;
        let rows_ahead = ROWS_AHEAD.max(PATTERNS_AHEAD * pattern_rows);
        extent.cells.size.height = seam_rows + KEPT_ROWS + rows_ahead + pattern_rows;
        let first_band = Instance::new(spec, extent, timer)?;
        let later_bands = Instance {
            continuing: Continuing::along([false, true, false]),
            ..first_band.clone()
        };
        Ok(Self {
            window: Arc::new(window),
            first_band: Arc::new(first_band),
            later_bands: Arc::new(later_bands),
            seam_rows,
        })
    }
}

/// Makes the bands of the endless map of one seed, from the top down.
#[derive(Clone)]
pub struct BandMaker {
    endless: Arc<Endless>,
    seed: u64,
    /// The random generator that gives each band its own seed.
    random: Random,
    /// The band that is solved but not yet handed out.
    held: Option<Band>,
    /// The timer as it stood after loading the input. Each call of `next_band` starts from a copy
    /// of it, which all the tries of that call share.
    loaded_timer: Timer,
    timer: Timer,
    /// The number of rows that have been handed out.
    rows: u64,
    pub steps: u64,
    pub contradictions: u64,
}

impl BandMaker {
    pub fn new(endless: Arc<Endless>, seed: u64, timer: Timer) -> Self {
        Self {
            endless,
            seed,
            random: Random::new(seed),
            held: None,
            loaded_timer: timer,
            timer,
            rows: 0,
            steps: 0,
            contradictions: 0,
        }
    }

    /// Returns the next rows of the map, or `None` if `monitor` stopped the work.
    pub fn next_band(&mut self, monitor: Monitor<'_>) -> Result<Option<Map>, Failure> {
        self.timer = self.loaded_timer.resumed();
        let mut held = self.held.take();
        let top = held.as_ref().map_or(Seam::new(), |band| band.top.clone());
        let index = held.as_ref().map_or(0, |band| band.index);
        for _ in 0..MAX_TRIES {
            if held.is_none() {
                held = self.solve_band(index, &top, monitor)?;
            }
            let Some(band) = held.take() else {
                return Ok(None);
            };
            match self.solve_band(index + 1, &band.bottom, monitor) {
                Ok(None) => return Ok(None),
                Ok(Some(next)) => {
                    self.held = Some(next);
                    self.rows += band.rows.size().height as u64;
                    return Ok(Some(band.rows));
                }
                Err(failure) if self.timer.is_up() => return Err(failure),
                // No band was found that can follow the held band, so the held band is made again.
                Err(_) => {}
            }
        }
        Err(self.dead_end())
    }

    fn dead_end(&self) -> Failure {
        Failure::DeadEnd { rows: self.rows }
    }

    /// Solves a band that starts with `top`. Returns `None` if `monitor` stopped the work.
    fn solve_band(
        &mut self,
        index: u64,
        top: &Seam,
        monitor: Monitor<'_>,
    ) -> Result<Option<Band>, Failure> {
        let is_first = index == 0;

        let instance = if is_first {
            &self.endless.first_band
        } else {
            &self.endless.later_bands
        };
        let mut problem = instance.problem();
        for (node, domain) in top.iter().enumerate() {
            problem.restrictions.restrict(node, domain, Origin::Pin);
        }

        problem.site = Some(Site {
            seed: self.seed,
            origin: [0, i128::from(index) * KEPT_ROWS as i128],
        });
        let band_seed = self.random.next_u64();
        let mut run = Search::new(instance, band_seed, self.timer, || problem);
        // Messages should name the user's seed, and not the seed that was derived for this band.
        run.seed = self.seed;

        let result = run.complete(monitor);
        self.steps += run.steps();
        self.contradictions += run.contradictions();
        match result {
            // Only the first band can prove that there is no map at all.
            Err(failure) if is_first => Err(failure),
            Err(failure) if failure.kind() == ErrorKind::GaveUp && self.timer.is_up() => {
                Err(failure)
            }
            Err(_) => Err(self.dead_end()),
            Ok(()) if run.is_running() => Ok(None),
            Ok(()) => Ok(Some(self.cut_band(&run, index, top))),
        }
    }

    /// Cuts a band out of a finished search: the rows that are new and kept, and the seam at their
    /// bottom.
    fn cut_band(&self, run: &Search, index: u64, top: &Seam) -> Band {
        let first_row = if index == 0 {
            0
        } else {
            self.endless.seam_rows
        };
        let end_row = self.endless.seam_rows + KEPT_ROWS;
        let mut rows = run.map();
        rows.cells = rows.cells.crop(Region {
            start: [0, first_row, 0],
            end: [rows.size().width, end_row, 1],
        });

        let wave = run.solver.wave();
        let width = wave.grid.size.width;
        let seam_nodes = KEPT_ROWS * width..end_row * width;
        Band {
            index,
            rows,
            top: top.clone(),
            bottom: seam_nodes.map(|node| wave.domain(node).into()).collect(),
        }
    }
}
