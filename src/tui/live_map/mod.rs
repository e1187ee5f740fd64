//! The map on screen: a run, an endless scroll or a flight over the plane, played at a speed, with
//! its picture kept up to date.
//!
//! All of its work is done a frame's worth at a time, in [`LiveMap::work`]. Seeking and restyling
//! only say what is to be done.

mod backdrop;
mod build;
mod chunk_maker;
mod flight;
mod flying;
mod generation;
mod pacing;
mod painter;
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
use crate::error::{Error, Result};
use crate::grid::Size;
use crate::input::Source;
use crate::model::Model;
use crate::render::{Camera, Canvas, Highlight, Highlights, View};
use crate::run::{Generator, Map, Process, Retouch, Scene, Search};
use crate::solve::Slack;
use flight::Flight;
use generation::Generation;
use pacing::Pacer;
use painter::Painter;
use thumbnails::Thumbnails;

/// The step to seek for the end of a run, however long that turns out to be.
pub const END: u64 = u64::MAX;
/// How many rows ahead an endless map can be sent.
const MAX_ENDLESS_SEEK: u64 = 1000;

pub struct LiveMap {
    /// What this was built from. The loader's request may have moved on since.
    request: MapRequest,
    generator: Generator,
    /// The same without the user's pins.
    unpinned: Generator,
    /// Of `unpinned`, once a retouch has needed it.
    slack: Option<Slack>,
    /// Those of the request's that the run has had.
    retouches: Vec<Arc<Retouch>>,
    seed: u64,
    thumbnails: Thumbnails,

    generation: Generation,
    /// Why the map cannot be finished, once that is known.
    failure: Option<Error>,
    /// The step to get to as fast as possible, until it is reached.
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
        let generation = if request.is_endless {
            Generation::endless(&generator, seed)?
        } else if let Some(corner) = generator.source.settings.at {
            Generation::Plane(Box::new(Flight::new(&generator, corner, seed)?))
        } else {
            Generation::finite(&generator, seed)
        };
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
            failure: generation.failure(),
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

    /// The input, with the pins in its template.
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

    /// The picture, which may lag behind the scene while the map `is_catching_up`.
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

    /// `None` unless the map is finite.
    pub fn timeline(&self) -> Option<&Timeline> {
        self.generation.timeline()
    }

    /// `None` unless the map is finite.
    pub fn run(&self) -> Option<&Search> {
        self.generation.run()
    }

    /// A copy of the map as far as it is decided.
    pub fn to_map(&self) -> Map {
        self.generation.to_map()
    }

    /// Steps taken, or rows scrolled by.
    pub fn step_count(&self) -> u64 {
        self.generation.step_count()
    }

    /// The step that it is at, or on its way to.
    pub fn target_step(&self) -> u64 {
        self.seek_target.unwrap_or(self.step_count())
    }

    /// Where to send another run so that it stands as this one does.
    pub fn position(&self) -> u64 {
        match self.seek_target {
            None if !self.is_running() => END,
            _ => self.target_step(),
        }
    }

    /// Whether it has neither finished nor failed. It knows nothing of being paused.
    pub fn is_running(&self) -> bool {
        match &self.generation {
            Generation::Finite(timeline) => timeline.run().is_running(),
            Generation::Endless(_) => self.failure.is_none(),
            Generation::Plane(flight) => flight.is_foggy(),
        }
    }

    /// Whether it has work to do even when paused.
    pub fn is_catching_up(&self) -> bool {
        self.is_seeking() || self.painter.is_behind()
    }

    pub fn is_seeking(&self) -> bool {
        self.seek_target.is_some()
    }

    /// Starts the picture again in another style. If that cannot be had, the old one stays.
    pub fn restyle(&mut self, view: View, camera: Camera) {
        if let Ok(painter) = Painter::new(self.scene(), view, camera) {
            self.painter = painter;
        }
    }

    /// Sets out for `step`, which `work` then gets to as fast as it can.
    pub fn seek(&mut self, step: u64) {
        let Generation::Finite(timeline) = &mut self.generation else {
            self.seek_target = Some(step.min(self.step_count() + MAX_ENDLESS_SEEK));
            return;
        };
        let left_run = timeline.jump_towards(step);
        // Nothing on the way to the end is painted.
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

    /// Makes the highlights depend only on where the run stands, not on how it got there.
    pub fn highlight_last_step(&mut self) {
        self.highlights.clear();
        self.add_highlights();
    }

    /// Seeks or plays, and paints, until `deadline` at the latest. `play_time` is `None` unless the
    /// map is to play.
    pub fn work(&mut self, play_time: Option<PlayTime>, deadline: Instant) {
        if let Some(target) = self.seek_target {
            self.continue_seek(target, deadline);
        } else if let Some(play_time) = play_time
            && self.is_running()
        {
            // Painting must keep up, so it gets the first half of the time when it is behind.
            let halfway = halfway_to(deadline);
            self.painter.catch_up(self.generation.scene(), halfway);
            self.play(play_time, deadline);
        }

        self.follow_retouches();
        if self.failure.is_none() {
            self.failure = self.generation.failure();
        }
        if !self.is_running() {
            self.highlights.clear();
        }
        if self.is_worth_painting() {
            self.painter.catch_up(self.generation.scene(), deadline);
        }
    }

    /// What is passed on the way back from a jump is not worth painting.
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

    /// Takes a step and tells the painter. Returns false if it waits for another thread.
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
            Generation::Plane(flight) => {
                let Some(cells) = flight.advance() else {
                    return false;
                };
                self.painter.paint(flight.window(), cells);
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
