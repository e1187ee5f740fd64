//! Advances a run from one frame of a recording to the next, and draws each frame.

use super::marks::{MarkedPicture, marks};
use super::{Pace, Recording};
use crate::error::Result;
use crate::grid::{Point, Raster, Region, Size};
use crate::model::Color;
use crate::render::{Canvas, Highlights};
use crate::run::{AnyProcess, Monitor};

/// A run is suspected of failing once it has taken this many steps for each cell, plus
/// `EXTRA_STEPS`. A run without contradictions takes at most one step for each cell.
const STEPS_PER_CELL: u64 = 2;
const EXTRA_STEPS: u64 = 1000;

/// Advances a run one frame at a time, and collects the cells that change between frames.
pub struct FrameStepper<'a> {
    pub run: &'a mut AnyProcess,
    pace: Pace,
    monitor: Monitor<'a>,
    /// The cells that have changed since the previous frame. No cell is listed twice.
    pub changed: Vec<Point>,
    is_changed: Raster<bool>,
    /// The cells to highlight for the steps since the previous frame, or `None` if the recording
    /// has no highlights.
    highlights: Option<Highlights>,
    /// The number of frames so far, including the current frame.
    pub frame_count: u64,
    has_looked_ahead: bool,
}

impl<'a> FrameStepper<'a> {
    pub fn new(run: &'a mut AnyProcess, pace: Pace, monitor: Monitor<'a>) -> Self {
        Self {
            is_changed: Raster::filled(run.size(), false),
            run,
            pace,
            monitor,
            changed: Vec::new(),
            highlights: None,
            frame_count: 0,
            has_looked_ahead: false,
        }
    }

    /// Advances the run to the next frame. Returns false if there are no more frames, because the
    /// run has ended or was stopped. The first call takes no step, so the first frame shows the
    /// run's starting state.
    pub fn advance(&mut self) -> bool {
        for cell in self.changed.drain(..) {
            self.is_changed[cell] = false;
        }
        if let Some(highlights) = &mut self.highlights {
            highlights.clear();
        }
        if self.frame_count > 0 {
            let steps_shown = self.run.steps();
            self.step_until_frame();
            if self.run.steps() <= steps_shown {
                return false;
            }
        }
        self.frame_count += 1;
        true
    }

    pub fn is_first_frame(&self) -> bool {
        self.frame_count == 1
    }

    fn step_until_frame(&mut self) {
        while self.run.is_running() && (self.monitor)(self.run.progress()) {
            let steps_before = self.run.steps();
            self.run.advance();
            self.note_changes();
            self.skip_to_failure();

            let step = self.run.steps();
            if step > steps_before && self.pace.shows(step) {
                return;
            }
        }
    }

    /// Jumps to the end of a run that is going to fail, because a failing search can take millions
    /// of steps, and drawing them is far slower than solving. Once the run has taken suspiciously
    /// many steps, a copy of it is solved to the end without drawing. If the copy fails, it
    /// replaces the run. This check is made only once.
    fn skip_to_failure(&mut self) {
        let max_steps = STEPS_PER_CELL * self.run.size().count() as u64 + EXTRA_STEPS;
        if self.has_looked_ahead || self.run.steps() < max_steps {
            return;
        }
        self.has_looked_ahead = true;
        let mut ahead = self.run.clone();
        ahead.proceed(self.monitor);
        if ahead.has_failed() {
            *self.run = ahead;
        }
    }

    fn note_changes(&mut self) {
        for cell in self.run.changed() {
            if !self.is_changed[cell] {
                self.is_changed[cell] = true;
                self.changed.push(cell);
            }
        }
        if let Some(highlights) = &mut self.highlights {
            highlights.add_last_step(&**self.run);
        }
    }

    /// Returns the number of frames that were produced, or the run's error if the run failed.
    pub fn finish(self) -> Result<u64> {
        self.run.check_not_failed()?;
        Ok(self.frame_count)
    }
}

/// Produces the picture for each frame of a run, before it is enlarged by the recording's scale.
pub struct Frames<'a> {
    stepper: FrameStepper<'a>,
    canvas: Canvas,
    marked: Option<MarkedPicture>,
    /// Whether another frame follows, if the stepper has already been advanced to find out. It is
    /// `None` if the stepper has not been advanced ahead of time.
    has_next: Option<bool>,
}

#[derive(Clone, Copy)]
pub struct Frame<'a> {
    pub picture: &'a Raster<Color>,
    /// A rectangle that contains every pixel that differs from the previous frame. It is never
    /// empty.
    pub changed: Region,
}

impl<'a> Frames<'a> {
    pub fn new(
        run: &'a mut AnyProcess,
        recording: &Recording,
        monitor: Monitor<'a>,
    ) -> Result<Self> {
        run.check_not_failed()?;
        let canvas = Canvas::of(&**run, recording.style)?;
        let mut stepper = FrameStepper::new(run, recording.pace, monitor);
        stepper.highlights = recording.has_marks.then(Highlights::default);
        Ok(Self {
            marked: recording.has_marks.then(|| MarkedPicture::new(&canvas)),
            canvas,
            stepper,
            has_next: None,
        })
    }

    pub fn size(&self) -> Size {
        self.canvas.picture().size
    }

    pub fn next(&mut self) -> Option<Frame<'_>> {
        let has_frame = match self.has_next {
            Some(has_next) => has_next,
            None => self.stepper.advance(),
        };
        if !has_frame {
            return None;
        }
        let redrawn = if self.stepper.is_first_frame() {
            Some(Region::whole(self.size()))
        } else {
            let cells = self.stepper.changed.iter().copied();
            self.canvas.update(&**self.stepper.run, cells)
        };
        let dirty = self.mark(redrawn);

        let picture = match &self.marked {
            Some(marked) => &marked.picture,
            None => self.canvas.picture(),
        };
        let changed = dirty.unwrap_or(Region::whole(Size::ONE));
        Some(Frame { picture, changed })
    }

    /// Draws the highlights on the current frame, if the recording has them. `redrawn` is the
    /// rectangle that has already changed, and the result is that rectangle grown to cover what the
    /// highlights changed.
    fn mark(&mut self, redrawn: Option<Region>) -> Option<Region> {
        let (Some(marked), Some(highlights)) = (&mut self.marked, &self.stepper.highlights) else {
            return redrawn;
        };
        let mut marks = marks(highlights, &**self.stepper.run);

        // The last frame must have no highlights. A run can be interrupted, or end without another
        // step, so the only way to know whether this frame is the last is to advance now.
        let has_next = self.stepper.advance();
        self.has_next = Some(has_next);
        if !has_next {
            marks.clear();
        }
        marked.update(&self.canvas, redrawn, &marks)
    }

    /// Returns the number of frames that were produced, or the run's error if the run failed.
    pub fn finish(self) -> Result<u64> {
        self.stepper.finish()
    }
}
