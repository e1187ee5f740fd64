//! The map on show: a run or an endless scroll, played at a speed, with its picture kept up to date.

use std::time::{Duration, Instant};

use super::loader::Recipe;
use super::scroll::Scroll;
use super::timeline::Timeline;
use crate::error::{Error, Result};
use crate::grid::{Point, Raster, Size};
use crate::model::Color;
use crate::render::{Camera, Canvas, Looks, Style, View, pattern_picture};
use crate::run::{Generator, Map, Run, Scene};

/// How long a map takes at the usual speed, whatever its size.
const SECONDS_A_MAP: f64 = 6.0;
/// Tiles are drawn smaller if the picture would be larger than this.
const MAX_PIXELS: usize = 1 << 22;
/// Sites are repainted this many pixels' worth at a time.
const SLICE_PIXELS: usize = 1 << 13;
const MAX_MARKS: usize = 4096;
const MAX_THUMBNAILS: usize = 96;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Speed {
    OneStepASecond,
    Times(f64),
    FlatOut,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trace {
    Wavefront,
    Repaired,
    Collapsed,
}

pub enum Show {
    Run(Box<Timeline>),
    Scroll(Scroll),
}

pub struct Stage {
    pub recipe: Recipe,
    pub generator: Generator,
    pub seed: u64,
    pub show: Show,
    pub canvas: Canvas,
    /// Pictures of the sample and of the first patterns.
    pub sample: Option<Raster<Color>>,
    pub thumbnails: Vec<Raster<Color>>,
    /// What the latest steps did, and where.
    pub traces: Vec<(Point, Trace)>,
    pub failure: Option<Error>,
    /// The step to get to as fast as possible.
    goal: Option<u64>,
    /// How much may still be played, in the speed's own unit.
    credit: f64,
    /// The sites from this index on are to be painted again.
    unpainted: usize,
}

impl Stage {
    pub fn new(recipe: Recipe, generator: Generator, seed: u64) -> Result<Self> {
        let show = match recipe.endless {
            true => Show::Scroll(Scroll::new(&generator, seed)?),
            false => Show::Run(Box::new(Timeline::new(generator.start(seed)))),
        };
        let model = generator.model();
        let looks = Looks::with_block(
            model,
            Style::default(),
            shrunk(
                model.block_size(),
                model
                    .sample
                    .as_ref()
                    .map_or(Size::ONE, |sample| sample.size),
            ),
        );
        let sample = model
            .sample
            .as_ref()
            .map(|sample| {
                Canvas::new(
                    &Map::showing(model, sample),
                    looks.clone(),
                    Camera::default(),
                )
            })
            .transpose()?;
        let thumbnails = (0..model.rules.pattern_count().min(MAX_THUMBNAILS))
            .map(|pattern| pattern_picture(model, &looks, pattern));
        let mut stage = Self {
            canvas: blank_canvas(show.scene(), View::Blend, Camera::default())?,
            sample: sample.map(|canvas| canvas.picture().clone()),
            thumbnails: thumbnails.collect::<Result<_>>()?,
            traces: Vec::new(),
            failure: None,
            goal: None,
            credit: 0.0,
            unpainted: 0,
            recipe,
            generator,
            seed,
            show,
        };
        stage.settle();
        Ok(stage)
    }

    pub fn scene(&self) -> &dyn Scene {
        self.show.scene()
    }

    pub fn timeline(&self) -> Option<&Timeline> {
        if let Show::Run(timeline) = &self.show {
            Some(timeline)
        } else {
            None
        }
    }

    pub fn run(&self) -> Option<&Run> {
        self.timeline().map(|timeline| &timeline.run)
    }

    /// The map as far as it is decided.
    pub fn map(&self) -> Map {
        match &self.show {
            Show::Run(timeline) => timeline.run.map(),
            Show::Scroll(scroll) => scroll.window.clone(),
        }
    }

    /// Steps taken, or rows scrolled by.
    pub fn steps(&self) -> u64 {
        match &self.show {
            Show::Run(timeline) => timeline.run.steps(),
            Show::Scroll(scroll) => scroll.rows as u64,
        }
    }

    /// The step that it is at, or on its way to.
    pub fn position(&self) -> u64 {
        self.goal.unwrap_or(self.steps())
    }

    pub fn is_running(&self) -> bool {
        self.run().map_or(self.failure.is_none(), Run::is_running)
    }

    /// Whether it has work to do even when paused.
    pub fn is_catching_up(&self) -> bool {
        self.goal.is_some() || self.unpainted < self.generator.size().count()
    }

    pub fn restyle(&mut self, view: View, camera: Camera) {
        if let Ok(canvas) = blank_canvas(self.scene(), view, camera) {
            (self.canvas, self.unpainted) = (canvas, 0);
        }
    }

    pub fn seek(&mut self, step: u64) {
        if let Show::Run(timeline) = &mut self.show {
            if timeline.approach(step) {
                (self.unpainted, self.failure) = (0, None);
            }
            self.credit = 0.0;
        }
        self.goal = Some(if self.run().is_some() {
            step
        } else {
            step.min(self.steps() + 1000)
        });
    }

    /// Works until `deadline` at the latest. `play` is the speed and the time to make up for, unless paused.
    pub fn work(&mut self, play: Option<(Speed, Duration)>, deadline: Instant) {
        if let Some(goal) = self.goal {
            while self.steps() < goal
                && self.is_running()
                && Instant::now() < deadline
                && self.advance()
            {}
            self.goal = self
                .goal
                .filter(|&goal| self.steps() < goal && self.is_running());
            self.trace_last_step();
        } else if let Some((speed, elapsed)) = play.filter(|_| self.is_running()) {
            // Painting must keep up, so it gets the first half of the time when it is behind.
            self.paint(Instant::now() + deadline.saturating_duration_since(Instant::now()) / 2);
            self.play(speed, elapsed, deadline);
        }
        self.settle();
        // What is passed on the way back from a jump is not worth painting.
        if self.goal.is_none() || self.unpainted > 0 {
            self.paint(deadline);
        }
    }

    fn play(&mut self, speed: Speed, elapsed: Duration, deadline: Instant) {
        let undecided =
            |stage: &Self| stage.run().map_or(0, |run| run.solver.undecided_count()) as f64;
        // The unit of work is a cell decided, or a row of an endless map.
        let whole = self.run().map_or(self.generator.size().height * 3, |run| {
            run.solver.wave().node_count()
        }) as f64;
        let rate = match speed {
            Speed::OneStepASecond => 1.0,
            Speed::Times(times) => times * whole / SECONDS_A_MAP,
            Speed::FlatOut if self.run().is_some() => f64::MAX,
            Speed::FlatOut => 32.0 * whole,
        };
        self.credit = self.credit.min(0.0) + rate * elapsed.as_secs_f64().min(0.1);
        if self.credit > 0.0 {
            self.traces.clear();
        }
        while self.credit > 0.0 && self.is_running() && Instant::now() < deadline {
            let before = undecided(self);
            if !self.advance() {
                break;
            }
            let is_by_step = speed == Speed::OneStepASecond || self.run().is_none();
            self.credit -= if is_by_step {
                1.0
            } else {
                (before - undecided(self)).clamp(0.5, (whole / 20.0).max(1.0))
            };
            self.trace();
        }
    }

    /// Takes a step, unless the next row of an endless map is not ready.
    fn advance(&mut self) -> bool {
        match &mut self.show {
            Show::Run(timeline) => {
                timeline.advance();
                let run = &timeline.run;
                if run.solver.changed().len() > SLICE_PIXELS {
                    self.unpainted = 0;
                } else if self.goal.is_none() || self.unpainted > 0 {
                    self.canvas.update(run, run.changed());
                }
                true
            }
            Show::Scroll(scroll) => {
                self.unpainted = 0;
                scroll.advance()
            }
        }
    }

    fn trace(&mut self) {
        let Show::Run(timeline) = &self.show else {
            return;
        };
        let run = &timeline.run;
        let kind = if run.solver.repaired() {
            Trace::Repaired
        } else {
            Trace::Wavefront
        };
        self.traces.extend(
            run.changed()
                .take(MAX_MARKS.saturating_sub(self.traces.len()))
                .map(|site| (site, kind)),
        );
        self.traces.retain(|trace| trace.1 != Trace::Collapsed);
        self.traces.extend(
            run.solver
                .collapsed()
                .map(|cell| (run.generator.layout.middle(cell), Trace::Collapsed)),
        );
    }

    /// Makes the traces depend only on where the run stands, not on how it got there.
    pub fn trace_last_step(&mut self) {
        self.traces.clear();
        self.trace();
    }

    fn settle(&mut self) {
        if self.failure.is_none() {
            self.failure = match &self.show {
                Show::Run(timeline) => timeline.run.failure(),
                Show::Scroll(scroll) => scroll.failure.clone(),
            };
        }
        if !self.is_running() {
            self.traces.clear();
        }
    }

    /// Paints at least one slice, so that it ends however busy the machine is.
    fn paint(&mut self, deadline: Instant) {
        let size = self.generator.size();
        let slice = (SLICE_PIXELS * size.count() / self.canvas.picture().size.count())
            .clamp(64, SLICE_PIXELS);
        while self.unpainted < size.count() {
            let end = (self.unpainted + slice).min(size.count());
            self.canvas.update(
                self.show.scene(),
                (self.unpainted..end).map(|site| size.point(site)),
            );
            self.unpainted = end;
            if Instant::now() >= deadline {
                break;
            }
        }
    }
}

impl Show {
    fn scene(&self) -> &dyn Scene {
        match self {
            Self::Run(timeline) => &timeline.run,
            Self::Scroll(scroll) => &scroll.window,
        }
    }
}

fn blank_canvas(scene: &dyn Scene, view: View, camera: Camera) -> Result<Canvas> {
    let block = shrunk(scene.model().block_size(), scene.size());
    let layers = camera
        .layers
        .map(|(lowest, highest)| (lowest * block.depth, highest * block.depth));
    Canvas::blank(
        scene,
        Looks::with_block(
            scene.model(),
            Style {
                view,
                ..Style::default()
            },
            block,
        ),
        Camera { layers, ..camera },
    )
}

/// `block`, halved until a map of `size` makes a picture that is quick to keep up to date.
fn shrunk(mut block: Size, size: Size) -> Size {
    while size.times(block).count() > MAX_PIXELS && block.count() > 1 {
        block = Size::from_fn(|axis| block.axes()[axis].div_ceil(2));
    }
    block
}
