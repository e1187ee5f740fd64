//! Animated PNG: for each frame only the rectangle that changed, in exact colour.

mod chunks;
mod patch;

use std::io::{Seek, Write};
use std::iter;

use self::chunks::ChunkWriter;
use self::patch::{CompressedPatch, Differ};
use super::Recording;
use super::delays::Delays;
use super::frames::Frames;
use crate::error::Result;
use crate::grid::Size;
use crate::output::png::seed_comment;
use crate::parallel::map_in_order;
use crate::run::{Generator, Monitor, Run};

const MAX_SIDE: usize = u16::MAX as usize;

/// The size of the frames, unless they are too large.
pub fn frame_size(generator: &Generator, recording: &Recording) -> Result<Size> {
    recording.frame_size(generator, "an animated PNG", MAX_SIDE)
}

/// Returns the number of frames. The header holds that number too, which is why `out` must seek.
pub fn write(
    run: &mut Run,
    recording: &Recording,
    monitor: Monitor<'_>,
    out: impl Write + Seek,
) -> Result<u64> {
    let size = frame_size(run.generator(), recording)?;
    let comment = seed_comment(run.process.seed());
    let mut frames = Frames::new(run, recording, monitor)?;
    let mut writer = ChunkWriter::start(size, &comment, out)?;

    let mut differ = Differ::default();
    let mut delays = Delays::new(recording);
    // A frame waits here until it is known whether it is the last, which shows for longer.
    let mut held: Option<CompressedPatch> = None;
    map_in_order(
        recording.threads,
        iter::from_fn(|| frames.next().map(|frame| differ.patch(frame))),
        |patch| patch.compress(recording.scale),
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
