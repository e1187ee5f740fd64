//! Records a run as an animated PNG with exact colours. Each frame stores only the rectangle that
//! changed since the previous frame.

mod chunks;
mod delta;

use std::io::{Seek, Write};
use std::iter;

use self::chunks::ChunkWriter;
use self::delta::{CompressedDelta, Differ};
use super::Recording;
use super::delays::Delays;
use super::frames::Frames;
use crate::error::Result;
use crate::grid::Size;
use crate::model::Model;
use crate::output::png::seed_comment;
use crate::parallel::map_in_order;
use crate::run::{AnyProcess, Monitor};

const MAX_SIDE: usize = u16::MAX as usize;

/// Returns the size of the frames in pixels, or an error if they are too large for an animated PNG.
pub fn frame_size(model: &Model, map_size: Size, recording: &Recording) -> Result<Size> {
    recording.frame_size(model, map_size, "an animated PNG", MAX_SIDE)
}

/// Records `run` as an animated PNG, and returns the number of frames. `out` must be seekable,
/// because the frame count in the file's header is filled in at the end.
pub fn write(
    run: &mut AnyProcess,
    recording: &Recording,
    monitor: Monitor<'_>,
    out: impl Write + Seek,
) -> Result<u64> {
    let size = frame_size(run.model(), run.size(), recording)?;
    let comment = seed_comment(run.seed());
    let mut frames = Frames::new(run, recording, monitor)?;
    let mut writer = ChunkWriter::start(size, &comment, out)?;

    let mut differ = Differ::default();
    let mut delays = Delays::new(recording);
    // Hold each frame back until the next one arrives. The last frame needs a longer delay, and
    // only then is it known whether a frame is the last.
    let mut held: Option<CompressedDelta> = None;
    map_in_order(
        recording.threads,
        iter::from_fn(|| frames.next().map(|frame| differ.delta(frame))),
        |delta| delta.compress(recording.scale),
        |compressed| match held.replace(compressed?) {
            Some(earlier) => writer.write_frame(&earlier, delays.next()),
            None => Ok(()),
        },
    )?;
    if let Some(last) = held {
        writer.write_frame(&last, delays.last())?;
    }

    writer.finish()?;
    frames.finish()
}
