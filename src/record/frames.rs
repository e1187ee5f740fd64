//! Stepping a run from frame to frame.

use super::marks::{MarkedPicture, marks};
use super::{Pace, Recording};
use crate::error::Result;
use crate::grid::{Point, Raster, Region, Size};
use crate::model::Color;
use crate::render::{Canvas, Highlights};
use crate::run::{Monitor, Run, Scene};

/// A run that meets no trouble takes at most one step for each cell.
const STEPS_PER_CELL: u64 = 2;
const EXTRA_STEPS: u64 = 1000;

/// Steps a run, and collects the cells that change between frames.
pub struct FrameStepper<'a> {
    pub run: &'a mut Run,
    pace: Pace,
    monitor: Monitor<'a>,
    /// The cells that differ from the frame before, each once.
    pub changed: Vec<Point>,
    is_changed: Raster<bool>,
    /// What the steps since the frame before did, if that is wanted.
    highlights: Option<Highlights>,
    /// The frames so far, with the current one.
    pub frame_count: u64,
    has_looked_ahead: bool,
}

impl<'a> FrameStepper<'a> {
    pub fn new(run: &'a mut Run, pace: Pace, monitor: Monitor<'a>) -> Self {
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

    /// Moves on to the next frame, and tells whether there is one: there is none once the run has
    /// ended or was stopped. The first frame is the run as it is.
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
        while self.run.process.is_running() && (self.monitor)(self.run.process.progress()) {
            let steps_before = self.run.steps();
            self.run.process.advance();
            self.note_changes();
            self.skip_to_failure();

            let step = self.run.steps();
            if step > steps_before && self.pace.shows(step) {
                return;
            }
        }
    }

    /// A search that fails can take millions of steps, which would take far longer to draw than to
    /// make. So once a run has taken suspiciously many, a copy runs ahead, and a failure is final.
    fn skip_to_failure(&mut self) {
        let max_steps = STEPS_PER_CELL * self.run.size().count() as u64 + EXTRA_STEPS;
        if self.has_looked_ahead || self.run.steps() < max_steps {
            return;
        }
        self.has_looked_ahead = true;
        let mut ahead = self.run.clone();
        ahead.process.proceed(self.monitor);
        if ahead.process.has_failed() {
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
            highlights.add_last_step(&*self.run.process);
        }
    }

    /// The number of frames, or why the run failed.
    pub fn finish(self) -> Result<u64> {
        self.run.process.check_not_failed()?;
        Ok(self.frame_count)
    }
}

/// The pictures of a run, before enlargement.
pub struct Frames<'a> {
    stepper: FrameStepper<'a>,
    canvas: Canvas,
    marked: Option<MarkedPicture>,
    /// Whether there is another frame, if the stepper has already been moved on to find out.
    has_next: Option<bool>,
}

#[derive(Clone, Copy)]
pub struct Frame<'a> {
    pub picture: &'a Raster<Color>,
    /// Outside this the picture equals the one before. Never empty.
    pub changed: Region,
}

impl<'a> Frames<'a> {
    pub fn new(run: &'a mut Run, recording: &Recording, monitor: Monitor<'a>) -> Result<Self> {
        run.process.check_not_failed()?;
        let canvas = Canvas::of(run, recording.style)?;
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
            self.canvas.update(self.stepper.run, cells)
        };
        let dirty = self.mark(redrawn);

        let picture = match &self.marked {
            Some(marked) => &marked.picture,
            None => self.canvas.picture(),
        };
        let changed = dirty.unwrap_or(Region::whole(Size::ONE));
        Some(Frame { picture, changed })
    }

    /// Draws the frame's marks, if any are wanted, and returns `redrawn` with what they change.
    fn mark(&mut self, redrawn: Option<Region>) -> Option<Region> {
        let (Some(marked), Some(highlights)) = (&mut self.marked, &self.stepper.highlights) else {
            return redrawn;
        };
        let mut marks = marks(highlights, self.stepper.run);

        // The last frame has none. A run can end without a further step, or be interrupted, so
        // only moving on tells which frame that is.
        let has_next = self.stepper.advance();
        self.has_next = Some(has_next);
        if !has_next {
            marks.clear();
        }
        marked.update(&self.canvas, redrawn, &marks)
    }

    /// The number of frames, or why the run failed.
    pub fn finish(self) -> Result<u64> {
        self.stepper.finish()
    }
}
