//! The map on screen, which is a finite map, a scrolling endless map or a window on the unbounded
//! plane. It is generated at the chosen speed, and its picture is kept up to date.
//!
//! All the work happens in [`LiveMap::work`], one frame's worth at a time. `seek` and `restyle`
//! only record what that work should be.

mod backdrop;
mod build;
mod chunk_maker;
mod generation;
mod pacing;
mod painter;
mod plane_navigation;
mod plane_window;
mod retouching;
mod scroll;
mod thumbnails;
mod timeline;

pub use build::build;
pub use pacing::{PlayTime, Speed};
pub use timeline::Timeline;

use std::sync::Arc;
use std::time::Instant;

use super::state::MapRequest;
use crate::api::Generator;
use crate::error::{Error, Result};
use crate::grid::Size;
use crate::input::Source;
use crate::model::Model;
use crate::render::{Camera, Canvas, Highlight, Highlights, View};
use crate::run::{Map, Process, Retouch, Scene, Search};
use crate::solve::Slack;
use generation::Generation;
use pacing::Pacer;
use painter::Painter;
use thumbnails::Thumbnails;

/// The step number to pass to `seek` to go to the end of a run, however many steps the run has.
pub const END: u64 = u64::MAX;
/// The most rows that one seek can skip ahead in an endless map.
const MAX_ENDLESS_SEEK: u64 = 1000;

pub struct LiveMap {
    /// The request that this map was built from. The loader may already hold a newer request.
    request: MapRequest,
    generator: Generator,
    /// A generator for the live map's input and options, but without the user's pins.
    unpinned: Generator,
    /// The domains that the nodes would start with if the user had pinned nothing. They are
    /// computed when the first retouch needs them.
    slack: Option<Slack>,
    /// The retouches (edits of the finished map) from the request that have been applied to the run
    /// so far.
    retouches: Vec<Arc<Retouch>>,
    seed: u64,
    thumbnails: Thumbnails,

    generation: Generation,
    /// Why the map cannot be finished, once that is known.
    failure: Option<Error>,
    /// The step that the map is seeking to as fast as it can, or `None` if it is not seeking.
    seek_target: Option<u64>,
    pacer: Pacer,
    painter: Painter,
    highlights: Highlights,
}

impl LiveMap {
    fn new(
        request: MapRequest,
        generator: Generator,
        unpinned: Generator,
        seed: u64,
    ) -> Result<Self> {
        let generation = Generation::new(&generator, seed)?;
        let failure = generation.failure().map(|it| generator.spec().explain(it));
        let thumbnails = Thumbnails::new(generator.model())?;
        let painter = Painter::new(generation.scene(), View::default(), Camera::default())?;
        Ok(Self {
            request,
            generator,
            unpinned,
            slack: None,
            retouches: Vec::new(),
            seed,
            thumbnails,
            failure,
            generation,
            seek_target: None,
            pacer: Pacer::default(),
            painter,
            highlights: Highlights::default(),
        })
    }

    pub fn request(&self) -> &MapRequest {
        &self.request
    }

    pub fn generator(&self) -> &Generator {
        &self.generator
    }

    /// Returns the loaded input, whose template includes the pins that the run started with.
    pub fn source(&self) -> &Source {
        &self.generator.source
    }

    pub fn model(&self) -> &Model {
        self.generator.model()
    }

    /// The index of the symbol that has exactly this name.
    pub fn symbol_named(&self, name: &str) -> Option<u16> {
        let mut symbols = self.model().symbols.iter();
        let index = symbols.position(|symbol| symbol.name() == name)?;
        Some(index as u16)
    }

    pub fn size(&self) -> Size {
        self.generator.size()
    }

    pub fn seed(&self) -> u64 {
        self.seed
    }

    pub fn thumbnails(&self) -> &Thumbnails {
        &self.thumbnails
    }

    /// Returns the map's picture. It may be out of date while `is_catching_up` is true.
    pub fn canvas(&self) -> &Canvas {
        self.painter.canvas()
    }

    pub fn highlights(&self) -> &[Highlight] {
        self.highlights.as_slice()
    }

    pub fn failure(&self) -> Option<&Error> {
        self.failure.as_ref()
    }

    pub fn scene(&self) -> &dyn Scene {
        self.generation.scene()
    }

    /// Returns the rewindable run of a finite map, or `None` for an endless map or the plane.
    pub fn timeline(&self) -> Option<&Timeline> {
        self.generation.timeline()
    }

    /// Returns the solver's search for a finite map, or `None` for an endless map or the plane.
    pub fn run(&self) -> Option<&Search> {
        self.generation.run()
    }

    /// Returns a copy of the map's cells as they are now, some of which may be undecided.
    pub fn to_map(&self) -> Map {
        self.generation.to_map()
    }

    /// Returns the number of steps taken so far. For an endless map it is the number of rows shown
    /// so far.
    pub fn step_count(&self) -> u64 {
        self.generation.step_count()
    }

    /// Returns the step that the map is seeking to, or its current step if it is not seeking.
    pub fn target_step(&self) -> u64 {
        self.seek_target.unwrap_or(self.step_count())
    }

    /// Returns the step that another run must seek to in order to be as far along as this run. It
    /// is `END` if this run is over.
    pub fn position(&self) -> u64 {
        match self.seek_target {
            None if !self.is_running() => END,
            _ => self.target_step(),
        }
    }

    /// Returns whether the map has neither finished nor failed. Pausing does not affect the answer.
    pub fn is_running(&self) -> bool {
        match &self.generation {
            Generation::Finite(timeline) => timeline.run().is_running(),
            Generation::Endless(_) => self.failure.is_none(),
            Generation::Plane(plane) => plane.is_foggy(),
        }
    }

    /// Returns whether the map is still seeking or repainting, which goes on even while playback is
    /// paused.
    pub fn is_catching_up(&self) -> bool {
        self.is_seeking() || self.painter.is_behind()
    }

    pub fn is_seeking(&self) -> bool {
        self.seek_target.is_some()
    }

    /// Repaints the map with another view mode and camera. If the new picture cannot be created,
    /// the old picture stays.
    pub fn restyle(&mut self, view: View, camera: Camera) {
        if let Ok(painter) = Painter::new(self.scene(), view, camera) {
            self.painter = painter;
        }
    }

    /// Starts seeking to `step`. Later calls of `work` run the map to that step as fast as they
    /// can.
    pub fn seek(&mut self, step: u64) {
        let Generation::Finite(timeline) = &mut self.generation else {
            self.seek_target = Some(step.min(self.step_count() + MAX_ENDLESS_SEEK));
            return;
        };
        let left_run = timeline.jump_towards(step, self.generator.timer);
        // The steps of a seek to the end are not painted, so the whole picture is repainted
        // afterwards.
        if step == END && timeline.run().is_running() {
            self.painter.invalidate();
        }
        if let Some(left_run) = left_run {
            self.painter.pause_at(left_run);
            self.failure = None;
            self.retouches.clear();
        }
        self.pacer.reset();
        self.seek_target = Some(step);
    }

    /// Highlights only the cells of the latest step, so that a step looks the same whether it was
    /// reached by playing or by seeking.
    pub fn highlight_last_step(&mut self) {
        self.highlights.clear();
        self.add_highlights();
    }

    /// Does one frame's work, until `deadline` at the latest: it seeks or plays, and updates the
    /// picture. The map plays only if `play_time` is given.
    pub fn work(&mut self, play_time: Option<PlayTime>, deadline: Instant) {
        if let Some(target) = self.seek_target {
            self.continue_seek(target, deadline);
        } else if let Some(play_time) = play_time
            && self.is_running()
        {
            // If the picture is out of date, repainting gets the first half of the time, so that it
            // keeps up with the solver.
            let halfway = halfway_to(deadline);
            self.painter.catch_up(self.generation.scene(), halfway);
            self.play(play_time, deadline);
        }

        self.follow_retouches();
        if self.failure.is_none() {
            let failure = self.generation.failure();
            self.failure = failure.map(|it| self.generator.spec().explain(it));
        }
        if !self.is_running() {
            self.highlights.clear();
        }
        if self.is_worth_painting() {
            self.painter.catch_up(self.generation.scene(), deadline);
        }
    }

    /// Returns whether each step should be painted as it is taken. The steps that a seek replays
    /// after jumping to a keyframe are not painted.
    fn is_worth_painting(&self) -> bool {
        !self.is_seeking() || self.painter.has_begun()
    }

    fn continue_seek(&mut self, target: u64, deadline: Instant) {
        while self.step_count() < target && self.is_running() && Instant::now() < deadline {
            let has_stepped = self.step();
            if !has_stepped {
                break;
            }
        }
        if self.step_count() >= target || !self.is_running() {
            self.seek_target = None;
            if let Some(run) = self.generation.run() {
                self.painter.resume_at(run);
            }
        }
        self.highlight_last_step();
    }

    fn play(&mut self, play_time: PlayTime, deadline: Instant) {
        self.pacer.earn(play_time, &self.generation);
        if self.pacer.has_credit() {
            self.highlights.clear();
        }
        while self.pacer.has_credit() && self.is_running() && Instant::now() < deadline {
            let undecided_before = self.generation.undecided_count();
            let has_stepped = self.step();
            if !has_stepped {
                break;
            }
            self.pacer
                .pay_for_step(play_time.speed, &self.generation, undecided_before);
            self.add_highlights();
        }
    }

    /// Takes one step and updates the picture. Returns false if no step could be taken because
    /// another thread has not yet delivered the next rows or chunks.
    fn step(&mut self) -> bool {
        let is_worth_painting = self.is_worth_painting();
        match &mut self.generation {
            Generation::Finite(timeline) => {
                timeline.advance(self.seek_target != Some(END));
                if is_worth_painting {
                    self.painter.paint_last_step(timeline.run());
                }
                true
            }
            Generation::Endless(scroll) => {
                self.painter.invalidate();
                scroll.advance()
            }
            Generation::Plane(plane) => {
                let Some(cells) = plane.advance() else {
                    return false;
                };
                self.painter.paint(plane.window(), cells);
                true
            }
        }
    }

    fn add_highlights(&mut self) {
        if let Some(run) = self.generation.run() {
            self.highlights.add_last_step(run);
        }
    }
}

fn halfway_to(deadline: Instant) -> Instant {
    let now = Instant::now();
    now + deadline.saturating_duration_since(now) / 2
}
