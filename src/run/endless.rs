//! A map with no bottom, made band by band in constant memory.
//!
//! Each band starts with the last rows of the one before, pinned, so there is no seam. It is solved
//! well past the rows that it keeps, which shows that they can be continued. It is also held back
//! until the next band is solved, so that it can be made again if it leads to a dead end after all.

use std::sync::Arc;

use super::generator::Generator;
use super::map::Map;
use super::problem::Continuing;
use super::process::{Monitor, Process};
use super::search::Search;
use crate::error::{Error, ErrorKind, Result};
use crate::grid::{Region, Size};
use crate::input::Source;
use crate::settings::AskedSize;
use crate::solve::{Origin, Random, Site};
use crate::timer::Timer;

const KEPT_ROWS: usize = 64;
/// How far a band is solved past its kept rows: this many rows, or this many patterns if that is
/// more.
const ROWS_AHEAD: usize = 24;
const PATTERNS_AHEAD: usize = 4;
/// How often a band is made before a dead end is final.
const MAX_TRIES: usize = 4;

/// The domains of the rows of nodes that two bands share. Empty above the first band.
type Seam = Vec<Arc<[u64]>>;

#[derive(Clone)]
struct Band {
    /// How many bands lie above it.
    index: u64,
    rows: Map,
    top: Seam,
    bottom: Seam,
}

#[derive(Clone)]
pub struct Endless {
    /// Makes maps of the size of a band.
    generator: Generator,
    seam_rows: usize,
    seed: u64,
    /// Gives each band its seed.
    random: Random,
    /// The band that is solved but not yet handed out.
    held: Option<Band>,
    /// Each call of `next_rows` has the whole timeout, for all its tries.
    timer: Timer,
    pub rows: u64,
    pub steps: u64,
    pub contradictions: u64,
}

impl Endless {
    /// A generator for a window on the endless map of `source`. Of the size that was asked for,
    /// only the width counts. The rest comes from `fallback_size`, or else from the model.
    pub fn window(mut source: Source, fallback_size: Option<Size>) -> Result<Generator> {
        if let Some(option) = source
            .given
            .enabled()
            .find_map(|it| it.objection(|modes| modes.in_endless_maps, &source.settings))
        {
            return Err(refusal(&option));
        }
        if source.model.is_3d() {
            return Err(refusal("a model in three dimensions"));
        }

        let height = fallback_size.unwrap_or(source.model.default_size()).height;
        if let Some(size) = &mut source.settings.size {
            size.height = height;
        }
        let generator = Generator::new(source, fallback_size)?;
        match generator.missing_side(downward(true)) {
            Some(option) => Err(refusal(&option)),
            None => Ok(generator),
        }
    }

    /// The map that `generator`, which `window` has made, is a window on.
    pub fn new(generator: &Generator, seed: u64) -> Result<Self> {
        let model = generator.model();

        // A seam must hold every row that a neighbour or a rule in the next band can see.
        let seam_rows = generator.reach().next_multiple_of(model.topology.period());
        let pattern_rows = model.pattern_size.height;
        let rows_ahead = ROWS_AHEAD.max(PATTERNS_AHEAD * pattern_rows);
        let mut source = Source::clone(&generator.source);
        source.settings.size = Some(AskedSize {
            width: generator.size().width,
            height: seam_rows + KEPT_ROWS + rows_ahead + pattern_rows,
            depth: None,
        });

        Ok(Self {
            generator: Generator::new(source, None)?,
            seam_rows,
            seed,
            random: Random::new(seed),
            held: None,
            timer: Timer::default(),
            rows: 0,
            steps: 0,
            contradictions: 0,
        })
    }

    /// The next rows, or `None` if `monitor` stopped the work.
    pub fn next_rows(&mut self, monitor: Monitor<'_>) -> Result<Option<Map>> {
        self.timer = self.generator.timer.resumed();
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
                Err(error) if self.timer.is_up() => return Err(error),
                // Nothing can follow this band, so it is made again.
                Err(_) => {}
            }
        }
        Err(self.dead_end())
    }

    fn dead_end(&self) -> Error {
        let rows = self.rows;
        let message = format!("gave up: the endless map met a dead end after {rows} rows");
        Error::of_kind(ErrorKind::GaveUp, message)
            .hint("try another --seed, or a map of a fixed --size")
    }

    /// A band that starts with `top`, or `None` if `monitor` stopped the work.
    fn solve_band(&mut self, index: u64, top: &Seam, monitor: Monitor<'_>) -> Result<Option<Band>> {
        let is_first = index == 0;

        let restrictions = self.generator.restrictions(&[], downward(is_first));
        let mut problem = self.generator.problem_within(restrictions);
        for (node, domain) in top.iter().enumerate() {
            problem.restrictions.restrict(node, domain, Origin::Pin);
        }

        problem.site = Some(Site {
            seed: self.seed,
            origin: [0, i128::from(index) * KEPT_ROWS as i128],
        });
        let band_seed = self.random.next_u64();
        let mut run = Search::new(&self.generator, band_seed, self.timer, || problem);
        // The solver has the band's seed, which would mean nothing to the user.
        run.seed = self.seed;

        let result = run.complete(monitor);
        self.steps += run.steps();
        self.contradictions += run.contradictions();
        match result {
            // Only the first band can prove that there is no map at all.
            Err(error) if is_first => Err(error),
            Err(error) if error.kind() == ErrorKind::GaveUp && self.timer.is_up() => Err(error),
            Err(_) => Err(self.dead_end()),
            Ok(()) if run.is_running() => Ok(None),
            Ok(()) => Ok(Some(self.cut_band(&run, index, top))),
        }
    }

    /// The rows of a finished run that are new and kept, and the seam at their bottom.
    fn cut_band(&self, run: &Search, index: u64, top: &Seam) -> Band {
        let first_row = if index == 0 { 0 } else { self.seam_rows };
        let end_row = self.seam_rows + KEPT_ROWS;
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

/// Where the map goes on past a band.
fn downward(is_first: bool) -> Continuing {
    Continuing([[false; 2], [!is_first, true], [false; 2]])
}

fn refusal(what: &str) -> Error {
    Error::new(format!("--endless cannot be combined with {what}"))
}
