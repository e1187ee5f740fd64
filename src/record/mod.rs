//! A run becomes a stream of frames: the untouched wave, and then one for each step.

#[cfg(feature = "cli")]
pub mod apng;
pub mod cast;
pub mod delays;
#[cfg(feature = "cli")]
pub mod ffmpeg;
mod frames;
pub mod gif;
mod marks;
#[cfg(feature = "cli")]
pub mod sequence;
pub mod y4m;

use std::io::{BufWriter, Write};
use std::time::Duration;

use crate::error::{Error, Result};
use crate::grid::Size;
use crate::render::{Canvas, Style};
use crate::run::{Generator, Run};
use crate::{limits, parallel};

/// Unless a scale is given, a smaller picture is enlarged as far as fits into this many pixels.
const DEFAULT_FRAME_SIDE: usize = 512;
const MAX_DEFAULT_SCALE: usize = 32;

/// Which steps get a frame. The first and the last always do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pace {
    Every(u64),
    /// So many frames after the first, spread evenly over so many steps.
    Spread {
        frames: u64,
        steps: u64,
    },
}

impl Pace {
    /// `step` counts from 1.
    fn shows(self, step: u64) -> bool {
        match self {
            Self::Every(every) => step.is_multiple_of(every),
            Self::Spread { frames, steps } => {
                let frame_at =
                    |step: u64| u128::from(step) * u128::from(frames) / u128::from(steps.max(1));
                frame_at(step) > frame_at(step - 1)
            }
        }
    }
}

/// How to record.
#[derive(Clone, Copy, Debug)]
pub struct Recording {
    pub scale: usize,
    pub style: Style,
    /// Whether the pictures mark what the latest steps did, as the view does.
    pub has_marks: bool,
    pub pace: Pace,
    pub fps: f64,
    /// How much longer the last frame stays.
    pub hold: Duration,
    pub threads: usize,
}

impl Recording {
    /// Every step, enlarged to a size that can be watched.
    pub fn new(generator: &Generator) -> Self {
        let size = picture_size(generator);
        let longest_side = size.width.max(size.height);
        Self {
            scale: (DEFAULT_FRAME_SIDE / longest_side).clamp(1, MAX_DEFAULT_SCALE),
            style: Style::default(),
            has_marks: false,
            pace: Pace::Every(1),
            fps: 50.0,
            hold: Duration::from_secs(2),
            threads: parallel::core_count(),
        }
    }

    /// The size of a frame, unless memory cannot hold it or a side is over `max_side`. The error
    /// calls the format that sets that limit `format`.
    pub fn frame_size(&self, generator: &Generator, format: &str, max_side: usize) -> Result<Size> {
        let model = generator.model();
        Canvas::check(model, generator.size(), model.block_size())?;
        let size = picture_size(generator).times(Size::flat(self.scale, self.scale));
        if size.width.max(size.height) <= max_side && size.count() <= limits::CANVAS_PIXELS {
            return Ok(size);
        }
        let message = format!(
            "frames of {size} are too large for {format}: \
             the limits are {max_side} pixels a side and {} in all",
            limits::CANVAS_PIXELS
        );
        Err(Error::new(message).hint("use a smaller --size or --scale"))
    }
}

/// The size of a frame before enlargement.
fn picture_size(generator: &Generator) -> Size {
    let model = generator.model();
    Canvas::measure(model, generator.size(), model.block_size())
}

impl Run {
    /// Takes all the remaining steps, and writes a looping GIF with a frame for each, as
    /// `wavefold record` does. Every pixel is enlarged `scale` times.
    ///
    /// # Errors
    /// If the run or writing fails, or the picture is too large for a GIF. What was written is then
    /// of no use.
    pub fn record_gif(&mut self, scale: usize, out: impl Write) -> Result<()> {
        let recording = Recording {
            scale: scale.max(1),
            ..Recording::new(self.generator())
        };
        let never_stop = |_| true;
        let mut out = BufWriter::new(out);
        gif::write(self, &recording, &never_stop, &mut out)?;
        out.flush()?;
        Ok(())
    }
}
