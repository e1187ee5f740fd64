//! A map with no bottom, made band by band in constant memory.
//!
//! Each band starts with the last rows of the one before, pinned, so there is no seam. It is solved well past the
//! rows that it keeps, which shows that they can be continued. It is also held back until the next band is solved,
//! so that it can be made again if it leads to a dead end after all.

use std::sync::Arc;

use super::generator::Generator;
use super::map::Map;
use super::stepper::{Monitor, Run};
use crate::error::{Error, ErrorKind, Result};
use crate::grid::{Region, Side, Size};
use crate::input::Source;
use crate::solve::{Origin, Random, Solver};

const KEPT_ROWS: usize = 64;
const ROWS_AHEAD: usize = 24;
const TRIES: usize = 4;

/// The domains of the rows of nodes with which a band starts. Empty for the first band.
type Seam = Vec<Arc<[u64]>>;

#[derive(Clone)]
struct Band {
    rows: Map,
    start: Seam,
    end: Seam,
}

#[derive(Clone)]
pub struct Endless {
    /// Makes maps of the size of a band.
    generator: Generator,
    seam_rows: usize,
    random: Random,
    held: Option<Band>,
    pub rows: u64,
    pub steps: u64,
    pub contradictions: u64,
}

impl Endless {
    /// A map as wide as those of `generator`.
    pub fn new(generator: &Generator, seed: u64) -> Result<Self> {
        let Source {
            model,
            options,
            settings,
            ..
        } = &*generator.source;
        let refuse = |what: &str| {
            Err(Error::new(format!(
                "--endless cannot be combined with {what}"
            )))
        };
        let is_local =
            |name: &str| matches!(name, "border" | "forbid-block" | "balance" | "unknown");
        if let Some(name) = options.steering().find(|name| !is_local(name)) {
            return refuse(&format!("--{name}, which speaks of a whole map"));
        }
        match () {
            () if model.is_3d() => return refuse("a model in three dimensions"),
            () if settings.ground => {
                return refuse("--ground, since it has no bottom; try --no-ground");
            }
            () if settings.wrap[1] => return refuse("--wrap y, since it has no bottom"),
            () if settings.steps.is_some() => return refuse("--steps"),
            () => {}
        }
        let reach = model
            .rules
            .offsets
            .iter()
            .map(|offset| offset[1].unsigned_abs() as usize);
        let seam_rows = reach
            .chain(settings.forbid_block.iter().map(|block| block.1))
            .max()
            .unwrap_or(1);
        let height = seam_rows
            + KEPT_ROWS
            + ROWS_AHEAD.max(4 * model.pattern_size.height)
            + model.pattern_size.height;
        let mut source = Source::clone(&generator.source);
        source.settings.size = Some((Size::flat(generator.size().width, height), false));
        let generator = Generator::new(source, None)?;
        Ok(Self {
            generator,
            seam_rows,
            random: Random::new(seed),
            held: None,
            rows: 0,
            steps: 0,
            contradictions: 0,
        })
    }

    /// The next rows, or `None` if `monitor` stopped the work.
    pub fn next_rows(&mut self, monitor: Monitor<'_>) -> Result<Option<Map>> {
        let mut start = self
            .held
            .as_ref()
            .map(|held| held.start.clone())
            .unwrap_or_default();
        let mut failure = None;
        for _ in 0..TRIES {
            let Some(held) = self
                .held
                .take()
                .map_or_else(|| self.solve(&start, monitor), |held| Ok(Some(held)))?
            else {
                return Ok(None);
            };
            match self.solve(&held.end, monitor) {
                Ok(None) => return Ok(None),
                Ok(next) => {
                    self.held = next;
                    self.rows += held.rows.size().height as u64;
                    return Ok(Some(held.rows));
                }
                Err(error) => (failure, start) = (Some(error), held.start),
            }
        }
        Err(failure.unwrap_or_else(|| self.dead_end()))
    }

    fn dead_end(&self) -> Error {
        Error::of_kind(
            ErrorKind::GaveUp,
            format!(
                "gave up: the endless map met a dead end after {} rows",
                self.rows
            ),
        )
        .hint("try another --seed, or a map of a fixed --size")
    }

    fn solve(&mut self, start: &Seam, monitor: Monitor<'_>) -> Result<Option<Band>> {
        let (generator, seed) = (&self.generator, self.random.next_u64());
        let mut problem = generator.problem(&[]);
        problem.restrictions = generator.restrictions(
            &[],
            if start.is_empty() {
                &[Side::DOWN]
            } else {
                &[Side::UP, Side::DOWN]
            },
        );
        start
            .iter()
            .enumerate()
            .for_each(|(node, domain)| problem.restrictions.restrict(node, domain, Origin::Pin));
        let mut run = Run::new(generator.clone(), Solver::new(problem, seed), seed);
        let result = run.complete(monitor);
        self.steps += run.steps();
        self.contradictions += run.contradictions();
        // Only the first band can prove that there is no map at all.
        result.map_err(|error| {
            if start.is_empty() {
                error
            } else {
                self.dead_end()
            }
        })?;
        if run.is_running() {
            return Ok(None);
        }
        let (wave, end) = (run.solver.wave(), self.seam_rows + KEPT_ROWS);
        let first = if start.is_empty() { 0 } else { self.seam_rows };
        let mut rows = run.map();
        rows.cells = rows.cells.crop(Region {
            start: [0, first, 0],
            end: [rows.size().width, end, 1],
        });
        let width = wave.grid.size.width;
        let end = (KEPT_ROWS * width..end * width)
            .map(|node| wave.domain(node).into())
            .collect();
        Ok(Some(Band {
            rows,
            start: start.clone(),
            end,
        }))
    }
}
