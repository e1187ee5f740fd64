//! Records a run as an animated GIF. Each frame stores only the rectangle that changed, and the
//! unchanged pixels inside that rectangle are transparent.

mod differ;
mod palette;
mod rehearsal;

use std::io::{self, Write};
use std::iter;

use gif::{DisposalMethod, Encoder, EncodingError, Extension, Repeat};

use self::differ::{Delta, Differ};
use self::palette::{Palette, TRANSPARENT};
use super::Recording;
use super::delays::Delays;
use super::frames::Frames;
use crate::error::{Error, Result};
use crate::grid::Size;
use crate::model::Model;
use crate::output::png::seed_comment;
use crate::parallel::map_in_order;
use crate::run::{AnyProcess, Monitor, Process};

/// The approximate number of pixels in each batch of frames that is sent to a compression thread.
const BATCH_PIXELS: usize = 1 << 18;
/// The fixed cost of one frame, counted in pixels, when a batch of frames is filled. It keeps a
/// batch from holding a huge number of tiny frames.
const FRAME_OVERHEAD_PIXELS: usize = 1024;

/// Returns the size of the frames in pixels, or an error if they are too large for a GIF.
pub fn frame_size(model: &Model, map_size: Size, recording: &Recording) -> Result<Size> {
    recording.frame_size(model, map_size, "a GIF", usize::from(u16::MAX))
}

/// Chooses a palette, records `run` as an animated GIF, and returns the number of frames.
pub fn write(
    run: &mut AnyProcess,
    recording: &Recording,
    monitor: Monitor<'_>,
    out: &mut dyn Write,
) -> Result<u64> {
    let palette = rehearse(&**run, recording, monitor)?;
    write_rehearsed(run, palette, recording, monitor, out)
}

/// Chooses the palette for a GIF of `run`, by stepping a copy of the run to see which colours
/// appear. `run` itself does not advance, and any progress that `monitor` receives is the copy's.
pub fn rehearse(run: &dyn Process, recording: &Recording, monitor: Monitor<'_>) -> Result<Palette> {
    frame_size(run.model(), run.size(), recording)?;
    run.check_not_failed()?;
    let mut colors = rehearsal::colors(run, recording.style, monitor);
    if recording.has_marks {
        colors.add_marks(run.model());
    }
    Ok(Palette::new(colors))
}

/// Records `run` as an animated GIF with a `palette` from `rehearse`, and returns the number of
/// frames.
pub fn write_rehearsed(
    run: &mut AnyProcess,
    palette: Palette,
    recording: &Recording,
    monitor: Monitor<'_>,
    out: &mut dyn Write,
) -> Result<u64> {
    let size = frame_size(run.model(), run.size(), recording)?;
    let seed = run.seed();
    let frames = Frames::new(run, recording, monitor)?;
    let mut encoder = write_header(size, &palette, seed, out).map_err(to_error)?;

    let mut deltas = Deltas {
        differ: Differ::new(palette, frames.size()),
        frames,
        delays: Delays::new(recording),
        scale: recording.scale,
    };
    map_in_order(
        recording.threads,
        iter::from_fn(|| deltas.next_batch()),
        |batch| compress_batch(batch, recording.scale),
        |compressed| write_frames(&mut encoder, &compressed),
    )
    .map_err(to_error)?;

    // Finish the file explicitly. Dropping the encoder would also write the GIF trailer, but would
    // hide any write error.
    encoder.into_inner().map_err(to_error)?;
    deltas.frames.finish()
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

struct TimedDelta {
    delta: Delta,
    /// How long the frame is shown, in hundredths of a second.
    delay: u16,
}

/// Produces the changed rectangle of each frame of a run, together with how long the frame is
/// shown.
struct Deltas<'a> {
    frames: Frames<'a>,
    differ: Differ,
    delays: Delays,
    scale: usize,
}

impl Deltas<'_> {
    fn next_batch(&mut self) -> Option<Vec<TimedDelta>> {
        let mut batch = Vec::new();
        let mut pixel_count = 0;
        while pixel_count < BATCH_PIXELS {
            let Some(timed) = self.next() else {
                break;
            };
            let enlarged_pixels = timed.delta.indices.values.len() * self.scale.pow(2);
            pixel_count += enlarged_pixels + FRAME_OVERHEAD_PIXELS;
            batch.push(timed);
        }
        if batch.is_empty() { None } else { Some(batch) }
    }

    fn next(&mut self) -> Option<TimedDelta> {
        while let Some(frame) = self.frames.next() {
            let released = self.differ.push(frame);
            if let Some(delta) = released {
                let delay = self.delays.next();
                return Some(TimedDelta { delta, delay });
            }
        }
        let delta = self.differ.take_last()?;
        let delay = self.delays.last();
        Some(TimedDelta { delta, delay })
    }
}

fn compress_batch(batch: Vec<TimedDelta>, scale: usize) -> Vec<gif::Frame<'static>> {
    let deltas = batch.into_iter();
    deltas.map(|timed| compress(timed, scale)).collect()
}

fn compress(TimedDelta { delta, delay }: TimedDelta, scale: usize) -> gif::Frame<'static> {
    let [left, top, _] = delta.region.start;
    let indices = if scale == 1 {
        delta.indices
    } else {
        delta.indices.enlarged(scale)
    };
    let dispose = if delta.wipes {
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
        // Always declare the transparent index. Without it, ffmpeg fills a cleared rectangle with
        // an opaque colour.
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
