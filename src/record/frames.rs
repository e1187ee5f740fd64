//! Stepping a run from frame to frame.

use super::{Pace, Recording};
use crate::error::Result;
use crate::grid::{Point, Raster, Region, Size};
use crate::model::Color;
use crate::render::Canvas;
use crate::run::{Monitor, Run, Scene};

/// Steps a run, and collects the sites that change between frames.
pub struct Reel<'a> {
    pub run: &'a mut Run,
    pace: Pace,
    monitor: Monitor<'a>,
    /// The sites that differ from the frame before.
    pub changed: Vec<Point>,
    listed: Raster<bool>,
    pub frames: u64,
}

impl<'a> Reel<'a> {
    pub fn new(run: &'a mut Run, pace: Pace, monitor: Monitor<'a>) -> Self {
        Self {
            listed: Raster::filled(run.size(), false),
            run,
            pace,
            monitor,
            changed: Vec::new(),
            frames: 0,
        }
    }

    /// Moves on to the next frame, unless the run has ended or was stopped. The first frame is the run as it is.
    pub fn advance(&mut self) -> bool {
        self.changed
            .drain(..)
            .for_each(|site| self.listed[site] = false);
        let shown = self.run.steps();
        while self.frames > 0 && self.run.is_running() && (self.monitor)(self.run) {
            let steps = self.run.steps();
            self.run.advance();
            self.changed.extend(
                self.run
                    .changed()
                    .filter(|&site| !std::mem::replace(&mut self.listed[site], true)),
            );
            if self.run.steps() > steps && self.pace.shows(self.run.steps()) {
                break;
            }
        }
        let has_frame = self.frames == 0 || self.run.steps() > shown;
        self.frames += u64::from(has_frame);
        has_frame
    }

    /// The number of frames, or why the run failed.
    pub fn finish(self) -> Result<u64> {
        self.run.failure().map_or(Ok(self.frames), Err)
    }
}

/// The pictures of a run, before enlargement.
pub struct Frames<'a> {
    pub reel: Reel<'a>,
    canvas: Canvas,
}

impl<'a> Frames<'a> {
    pub fn new(run: &'a mut Run, recording: &Recording, monitor: Monitor<'a>) -> Result<Self> {
        run.failure().map_or(Ok(()), Err)?;
        Ok(Self {
            canvas: Canvas::of(run, recording.style)?,
            reel: Reel::new(run, recording.pace, monitor),
        })
    }

    pub fn size(&self) -> Size {
        self.canvas.picture().size
    }

    /// The next picture, and a part of it outside which it equals the one before.
    pub fn next(&mut self) -> Option<(&Raster<Color>, Region)> {
        let is_first = self.reel.frames == 0;
        if !self.reel.advance() {
            return None;
        }
        let changed = self
            .canvas
            .update(self.reel.run, self.reel.changed.iter().copied());
        let changed = if is_first {
            Region::whole(self.size())
        } else {
            changed.unwrap_or(Region::whole(Size::ONE))
        };
        Some((self.canvas.picture(), changed))
    }
}
