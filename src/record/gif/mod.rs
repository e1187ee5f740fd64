//! Animated GIF: for each frame only the rectangle that changed, with its unchanged pixels
//! transparent.

mod differ;
mod palette;
mod rehearsal;

use std::io::{self, Write};
use std::iter;

use gif::{DisposalMethod, Encoder, EncodingError, Extension, Repeat};

use self::differ::{Differ, Patch};
use self::palette::{Palette, TRANSPARENT};
use super::Recording;
use super::delays::Delays;
use super::frames::Frames;
use crate::error::{Error, Result};
use crate::grid::Size;
use crate::output::png::seed_comment;
use crate::parallel::map_in_order;
use crate::run::{Generator, Monitor, Run, Scene};

/// Frames go to the compressing threads in batches of about this many pixels.
const BATCH_PIXELS: usize = 1 << 18;
/// Toward a batch, each frame counts as this many pixels more than it has.
const FRAME_OVERHEAD_PIXELS: usize = 1024;

/// The size of the frames, unless a GIF cannot hold them.
pub fn frame_size(generator: &Generator, recording: &Recording) -> Result<Size> {
    recording.frame_size(generator, "a GIF", usize::from(u16::MAX))
}

/// Returns the number of frames.
pub fn write(
    run: &mut Run,
    recording: &Recording,
    monitor: Monitor<'_>,
    out: &mut dyn Write,
) -> Result<u64> {
    let palette = rehearse(run, recording, monitor)?;
    write_rehearsed(run, palette, recording, monitor, out)
}

/// The palette for a recording of `run`. `monitor` is shown a copy of that.
pub fn rehearse(run: &Run, recording: &Recording, monitor: Monitor<'_>) -> Result<Palette> {
    frame_size(run.generator(), recording)?;
    run.process.check_not_failed()?;
    let mut colors = rehearsal::colors(run, recording.style, monitor);
    if recording.has_marks {
        colors.add_marks(run.model());
    }
    Ok(Palette::new(colors))
}

/// Returns the number of frames.
pub fn write_rehearsed(
    run: &mut Run,
    palette: Palette,
    recording: &Recording,
    monitor: Monitor<'_>,
    out: &mut dyn Write,
) -> Result<u64> {
    let size = frame_size(run.generator(), recording)?;
    let seed = run.process.seed();
    let frames = Frames::new(run, recording, monitor)?;
    let mut encoder = write_header(size, &palette, seed, out).map_err(to_error)?;

    let mut patches = Patches {
        differ: Differ::new(palette, frames.size()),
        frames,
        delays: Delays::new(recording),
        scale: recording.scale,
    };
    map_in_order(
        recording.threads,
        iter::from_fn(|| patches.next_batch()),
        |batch| compress_batch(batch, recording.scale),
        |compressed| write_frames(&mut encoder, &compressed),
    )
    .map_err(to_error)?;

    // Dropping the encoder would write the trailer too, but hide any error.
    encoder.into_inner().map_err(to_error)?;
    patches.frames.finish()
}

fn write_header<W: Write>(
    size: Size,
    palette: &Palette,
    seed: u64,
    out: W,
) -> Result<Encoder<W>, EncodingError> {
    let mut encoder = Encoder::new(out, size.width as u16, size.height as u16, &palette.bytes())?;
    encoder.set_repeat(Repeat::Infinite)?;
    let comment = seed_comment(seed);
    encoder.write_raw_extension(Extension::Comment.into(), &[comment.as_bytes()])?;
    Ok(encoder)
}

struct TimedPatch {
    patch: Patch,
    /// In ticks.
    delay: u16,
}

/// The patch of each frame of a run, with how long it shows.
struct Patches<'a> {
    frames: Frames<'a>,
    differ: Differ,
    delays: Delays,
    scale: usize,
}

impl Patches<'_> {
    fn next_batch(&mut self) -> Option<Vec<TimedPatch>> {
        let mut batch = Vec::new();
        let mut pixel_count = 0;
        while pixel_count < BATCH_PIXELS {
            let Some(timed) = self.next() else {
                break;
            };
            let enlarged_pixels = timed.patch.indices.values.len() * self.scale.pow(2);
            pixel_count += enlarged_pixels + FRAME_OVERHEAD_PIXELS;
            batch.push(timed);
        }
        if batch.is_empty() { None } else { Some(batch) }
    }

    fn next(&mut self) -> Option<TimedPatch> {
        while let Some(frame) = self.frames.next() {
            let released = self.differ.push(frame);
            if let Some(patch) = released {
                let delay = self.delays.next();
                return Some(TimedPatch { patch, delay });
            }
        }
        let patch = self.differ.take_last()?;
        let delay = self.delays.last();
        Some(TimedPatch { patch, delay })
    }
}

fn compress_batch(batch: Vec<TimedPatch>, scale: usize) -> Vec<gif::Frame<'static>> {
    let patches = batch.into_iter();
    patches.map(|timed| compress(timed, scale)).collect()
}

fn compress(TimedPatch { patch, delay }: TimedPatch, scale: usize) -> gif::Frame<'static> {
    let [left, top, _] = patch.region.start;
    let indices = if scale == 1 {
        patch.indices
    } else {
        patch.indices.enlarged(scale)
    };
    let dispose = if patch.wipes {
        DisposalMethod::Background
    } else {
        DisposalMethod::Keep
    };
    let mut frame = gif::Frame {
        left: (left * scale) as u16,
        top: (top * scale) as u16,
        width: indices.size.width as u16,
        height: indices.size.height as u16,
        delay,
        dispose,
        // Without this a wipe leaves an opaque colour in ffmpeg.
        transparent: Some(TRANSPARENT),
        buffer: indices.values.into(),
        ..gif::Frame::default()
    };
    frame.make_lzw_pre_encoded();
    frame
}

fn write_frames(
    encoder: &mut Encoder<impl Write>,
    frames: &[gif::Frame<'_>],
) -> Result<(), EncodingError> {
    for frame in frames {
        encoder.write_lzw_pre_encoded_frame(frame)?;
    }
    Ok(())
}

fn to_error(error: EncodingError) -> Error {
    match error {
        EncodingError::Io(error) => error.into(),
        other => io::Error::other(other).into(),
    }
}
