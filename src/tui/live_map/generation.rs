//! The ways in which a live map is made, behind one interface.

use super::flight::Flight;
use super::scroll::Scroll;
use super::timeline::Timeline;
use crate::error::{Error, Result};
use crate::run::{Generator, Map, Process, Scene, Search};

pub enum Generation {
    /// A step is one of the solver's, taken on the main thread.
    Finite(Box<Timeline>),
    /// A step brings in one finished row.
    Endless(Scroll),
    /// A step lifts some of the fog from the parts that are made.
    Plane(Box<Flight>),
}

impl Generation {
    pub fn finite(generator: &Generator, seed: u64) -> Self {
        let timeline = Timeline::new(generator.search(seed));
        Self::Finite(Box::new(timeline))
    }

    pub fn endless(generator: &Generator, seed: u64) -> Result<Self> {
        Ok(Self::Endless(Scroll::new(generator, seed)?))
    }

    pub fn flight(&self) -> Option<&Flight> {
        match self {
            Self::Plane(flight) => Some(flight),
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
            Self::Plane(flight) => flight.window(),
        }
    }

    pub fn to_map(&self) -> Map {
        match self {
            Self::Finite(timeline) => timeline.run().map(),
            Self::Endless(scroll) => scroll.window().clone(),
            Self::Plane(flight) => flight.window().clone(),
        }
    }

    pub fn step_count(&self) -> u64 {
        match self {
            Self::Finite(timeline) => timeline.run().steps(),
            Self::Endless(scroll) => scroll.row_count() as u64,
            Self::Plane(flight) => flight.step_count(),
        }
    }

    /// How many nodes of the wave are undecided. Only a finite map shows a wave.
    pub fn undecided_count(&self) -> usize {
        match self {
            Self::Finite(timeline) => timeline.run().solver.undecided_count(),
            Self::Endless(_) | Self::Plane(_) => 0,
        }
    }

    pub fn failure(&self) -> Option<Error> {
        match self {
            Self::Finite(timeline) => timeline.run().failure(),
            Self::Endless(scroll) => scroll.failure().cloned(),
            Self::Plane(_) => None,
        }
    }
}
