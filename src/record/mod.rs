//! Records a run as an animation. The first frame shows the map before any solver step, and by
//! default each step adds one frame.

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

use std::time::Duration;

use crate::error::{Error, Result};
use crate::grid::Size;
use crate::render::{Canvas, Style};

use crate::model::Model;
use crate::{limits, parallel};

/// The target size of a frame when no scale is given. A smaller picture is enlarged by the largest
/// whole factor that keeps its sides within this many pixels.
const DEFAULT_FRAME_SIDE: usize = 512;
const MAX_DEFAULT_SCALE: usize = 32;

/// Chooses which solver steps get a frame in a recording. The starting state and the last step
/// always get one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pace {
    Every(u64),
    /// The recording has `frames` frames after the first, spread evenly over a run of `steps`
    /// solver steps.
    Spread {
        frames: u64,
        steps: u64,
    },
}

impl Pace {
    /// Returns whether the solver step number `step` gets a frame. The first step is number 1.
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

/// The settings of a recording, such as its scale, frame rate and drawing style.
#[derive(Clone, Copy, Debug)]
pub struct Recording {
    pub scale: usize,
    pub style: Style,
    /// Whether frames highlight the cells that the latest solver steps changed, as the live view
    /// does.
    pub has_marks: bool,
    pub pace: Pace,
    pub fps: f64,
    /// The extra time for which the last frame stays on screen.
    pub hold: Duration,
    pub threads: usize,
}

impl Recording {
    /// Returns the default settings: a frame for every solver step, with small pictures enlarged so
    /// that they are easy to watch.
    pub fn new(model: &Model, map_size: Size) -> Self {
        let size = picture_size(model, map_size);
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

    /// Returns the size of a frame in pixels, after enlargement. Fails if a frame is too large for
    /// memory, or if a side is longer than `max_side`. `format` names the file format in the error
    /// message, for example "a GIF".
    pub fn frame_size(
        &self,
        model: &Model,
        map_size: Size,
        format: &str,
        max_side: usize,
    ) -> Result<Size> {
        Canvas::check(model, map_size, model.block_size())?;
        let size = picture_size(model, map_size).times(Size::flat(self.scale, self.scale));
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

/// Returns the size of a frame in pixels, before it is enlarged by the recording's scale.
fn picture_size(model: &Model, map_size: Size) -> Size {
    Canvas::measure(model, map_size, model.block_size())
}
