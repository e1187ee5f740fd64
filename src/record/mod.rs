//! A run becomes a stream of frames: the untouched wave, and then one for each step.

pub mod cast;
#[cfg(feature = "cli")]
pub mod ffmpeg;
mod frames;
pub mod gif;
mod palette;
#[cfg(feature = "cli")]
pub mod sequence;
pub mod y4m;

use std::io::Write;
use std::time::Duration;

use crate::error::{Error, Result};
use crate::grid::Size;
use crate::render::{Canvas, Style};
use crate::run::{Generator, Run};
use crate::{limits, parallel};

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
    fn shows(self, step: u64) -> bool {
        match self {
            Self::Every(every) => step.is_multiple_of(every),
            Self::Spread { frames, steps } => {
                let frame =
                    |step: u64| u128::from(step) * u128::from(frames) / u128::from(steps.max(1));
                frame(step) > frame(step - 1)
            }
        }
    }
}

/// How to record.
#[derive(Clone, Copy, Debug)]
pub struct Recording {
    pub scale: usize,
    pub style: Style,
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
        let scale = (512 / size.width.max(size.height)).clamp(1, 32);
        Self {
            scale,
            style: Style::default(),
            pace: Pace::Every(1),
            fps: 50.0,
            hold: Duration::from_secs(2),
            threads: parallel::cores(),
        }
    }

    /// The size of a frame, unless that is more than a format whose sides can be `longest` or memory can hold.
    pub fn frame_size(&self, generator: &Generator, format: &str, longest: usize) -> Result<Size> {
        Canvas::check(
            generator.model(),
            generator.size().times(generator.model().block_size()),
        )?;
        let size = picture_size(generator).times(Size::flat(self.scale, self.scale));
        if size.width.max(size.height) <= longest && size.count() <= limits::CANVAS_PIXELS {
            return Ok(size);
        }
        let limits = format!(
            "the limits are {longest} pixels a side and {} in all",
            limits::CANVAS_PIXELS
        );
        Err(Error::new(format!(
            "frames of {size} are too large for {format}: {limits}"
        ))
        .hint("use a smaller --size or --scale"))
    }
}

fn picture_size(generator: &Generator) -> Size {
    Canvas::measure(
        generator.model(),
        generator.size().times(generator.model().block_size()),
    )
}

impl Run {
    /// Takes all the remaining steps, and writes a looping GIF with a frame for each, as `wavefold record` does.
    /// Every pixel is enlarged `scale` times.
    ///
    /// # Errors
    /// If the run or writing fails, or the picture is too large for a GIF. What was written is then of no use.
    pub fn record_gif(&mut self, scale: usize, out: impl Write) -> Result<()> {
        let (recording, mut out) = (
            Recording {
                scale: scale.max(1),
                ..Recording::new(&self.generator)
            },
            std::io::BufWriter::new(out),
        );
        gif::write(self, &recording, &|_| true, &mut out)?;
        Ok(out.flush()?)
    }
}
