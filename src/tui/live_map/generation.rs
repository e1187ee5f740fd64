//! One interface to the three kinds of live map: finite, endless, and the unbounded plane.

use super::plane_window::PlaneWindow;
use super::scroll::Scroll;
use super::timeline::Timeline;
use crate::api::Generator;
use crate::error::Result;
use crate::run::{Failure, Map, Mode, Process, Scene, Search};

pub enum Generation {
    /// A map of fixed size. Each step is one step of the solver, which runs on the main thread.
    Finite(Box<Timeline>),
    /// An endless map. Each step scrolls one finished row into view.
    Endless(Scroll),
    /// The unbounded plane. Each step reveals more cells of the chunks that have been generated.
    Plane(Box<PlaneWindow>),
}

impl Generation {
    pub fn new(generator: &Generator, seed: u64) -> Result<Self> {
        Ok(match &generator.mode {
            Mode::Finite(instance) => {
                let search = Search::whole(instance, seed, generator.timer);
                Self::Finite(Box::new(Timeline::new(search)))
            }
            Mode::Endless(endless) => Self::Endless(Scroll::new(endless, seed, generator.timer)),
            Mode::Plane { corner, .. } => {
                Self::Plane(Box::new(PlaneWindow::new(generator, *corner, seed)?))
            }
        })
    }

    pub fn plane_window(&self) -> Option<&PlaneWindow> {
        match self {
            Self::Plane(plane) => Some(plane),
            Self::Finite(_) | Self::Endless(_) => None,
        }
    }

    pub fn timeline(&self) -> Option<&Timeline> {
        match self {
            Self::Finite(timeline) => Some(timeline),
            Self::Endless(_) | Self::Plane(_) => None,
        }
    }

    pub fn run(&self) -> Option<&Search> {
        self.timeline().map(Timeline::run)
    }

    pub fn scene(&self) -> &dyn Scene {
        match self {
            Self::Finite(timeline) => timeline.run(),
            Self::Endless(scroll) => scroll.window(),
            Self::Plane(plane) => plane.window(),
        }
    }

    pub fn to_map(&self) -> Map {
        match self {
            Self::Finite(timeline) => timeline.run().map(),
            Self::Endless(scroll) => scroll.window().clone(),
            Self::Plane(plane) => plane.window().clone(),
        }
    }

    pub fn step_count(&self) -> u64 {
        match self {
            Self::Finite(timeline) => timeline.run().steps(),
            Self::Endless(scroll) => scroll.row_count() as u64,
            Self::Plane(plane) => plane.step_count(),
        }
    }

    /// Returns how many nodes the solver has not decided yet. It is 0 for an endless map or the
    /// plane, which show only finished cells.
    pub fn undecided_count(&self) -> usize {
        match self {
            Self::Finite(timeline) => timeline.run().undecided_count(),
            Self::Endless(_) | Self::Plane(_) => 0,
        }
    }

    pub fn failure(&self) -> Option<Failure> {
        match self {
            Self::Finite(timeline) => timeline.run().failure(),
            Self::Endless(scroll) => scroll.failure().cloned(),
            Self::Plane(_) => None,
        }
    }
}
