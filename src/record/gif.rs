//! Animated GIF: for each frame only the rectangle that changed, with its unchanged pixels transparent.

use std::io::{self, Write};

use gif::{DisposalMethod, Encoder, EncodingError, Frame, Repeat};

use super::Recording;
use super::frames::Frames;
use super::palette::{Palette, TRANSPARENT};
use crate::error::{Error, Result};
use crate::grid::{Raster, Region, Size};
use crate::input::MARK;
use crate::model::Color;
use crate::parallel::map_in_order;
use crate::run::{Generator, Monitor, Run};

/// Viewers play a delay of under 20 ms as 100 ms.
pub const MAX_FPS: f64 = 50.0;
/// Frames go to the compressing threads in batches of about this many pixels.
const BATCH_PIXELS: usize = 1 << 18;

/// A frame before enlargement and compression.
struct Patch {
    region: Region,
    indices: Raster<u8>,
    /// Whether the region is to be wiped once the frame has been shown.
    wipes: bool,
    /// In hundredths of a second.
    delay: u16,
}

/// Turns pictures into patches, one frame behind.
///
/// A transparent pixel in a frame means "unchanged", so the only way to erase is for the frame before to wipe its
/// rectangle. That frame is therefore held until the next is known.
struct Differ {
    palette: Palette,
    /// The latest picture, and what a viewer shows once the held frame is over.
    wanted: Raster<u8>,
    shown: Raster<u8>,
    held: Option<Patch>,
}

impl Differ {
    /// Takes in a picture that changed within `changed`, and releases the patch for the picture before it.
    fn push(&mut self, picture: &Raster<Color>, mut changed: Region) -> Option<Patch> {
        let mut last = (Color::CLEAR, TRANSPARENT);
        let indices = picture.crop(changed).map(|color| {
            last = if last.0 == color {
                last
            } else {
                (color, self.palette.index(color))
            };
            last.1
        });
        self.wanted.paste(changed.start, &indices);
        let erased = self.bounds(changed, |wanted, shown| {
            wanted == TRANSPARENT && shown != TRANSPARENT
        });
        if let (Some(erased), Some(held)) = (erased, &mut self.held) {
            let region = erased.union(Some(held.region));
            let mut indices = Raster::filled(region.size(), TRANSPARENT);
            self.shown.paste(region.start, &indices);
            indices.paste(
                std::array::from_fn(|axis| held.region.start[axis] - region.start[axis]),
                &held.indices,
            );
            *held = Patch {
                region,
                indices,
                wipes: true,
                delay: 0,
            };
            changed = changed.union(Some(region));
        }
        // The first frame covers everything, or some viewers fill the rest with a background colour.
        let region = if self.held.is_none() {
            Some(changed)
        } else {
            self.bounds(changed, |wanted, shown| wanted != shown)
        };
        let region = region.unwrap_or(Region::whole(Size::ONE));
        let (mut indices, shown) = (self.wanted.crop(region), self.shown.crop(region));
        self.shown.paste(region.start, &indices);
        indices
            .values
            .iter_mut()
            .zip(shown.values)
            .for_each(|(index, shown)| *index = if *index == shown { TRANSPARENT } else { *index });
        self.held.replace(Patch {
            region,
            indices,
            wipes: false,
            delay: 0,
        })
    }

    /// The smallest rectangle around the pixels of `region` whose wanted and shown indices pass `test`.
    fn bounds(&self, region: Region, test: impl Fn(u8, u8) -> bool) -> Option<Region> {
        let (left, mut bounds) = (region.start[0], None);
        for y in region.start[1]..region.end[1] {
            let row =
                self.wanted.size.index([left, y, 0])..self.wanted.size.index([region.end[0], y, 0]);
            let hits = || {
                self.wanted.values[row.clone()]
                    .iter()
                    .zip(&self.shown.values[row.clone()])
                    .map(|(&wanted, &shown)| test(wanted, shown))
            };
            if let Some((first, last)) = hits()
                .position(|hit| hit)
                .and_then(|first| Some((first, hits().rposition(|hit| hit)?)))
            {
                bounds = Some(
                    Region {
                        start: [left + first, y, 0],
                        end: [left + last + 1, y + 1, 1],
                    }
                    .union(bounds),
                );
            }
        }
        bounds
    }
}

fn compress(patch: Patch, scale: usize) -> Frame<'static> {
    let Raster { size, values } = if scale == 1 {
        patch.indices
    } else {
        patch.indices.enlarged(scale)
    };
    let mut frame = Frame {
        left: (patch.region.start[0] * scale) as u16,
        top: (patch.region.start[1] * scale) as u16,
        width: size.width as u16,
        height: size.height as u16,
        delay: patch.delay,
        dispose: if patch.wipes {
            DisposalMethod::Background
        } else {
            DisposalMethod::Keep
        },
        // Without this a wipe leaves an opaque colour in ffmpeg.
        transparent: Some(TRANSPARENT),
        buffer: values.into(),
        ..Frame::default()
    };
    frame.make_lzw_pre_encoded();
    frame
}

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
    let size = frame_size(&run.generator, recording)?;
    run.failure().map_or(Ok(()), Err)?;
    let (palette, comment) = (
        Palette::new(run, recording.style, monitor),
        format!("{MARK}, seed {}", run.seed),
    );
    let mut frames = Frames::new(run, recording, monitor)?;
    let mut encoder = Encoder::new(out, size.width as u16, size.height as u16, &palette.bytes())
        .map_err(failed)?;
    encoder.set_repeat(Repeat::Infinite).map_err(failed)?;
    encoder
        .write_raw_extension(gif::Extension::Comment.into(), &[comment.as_bytes()])
        .map_err(failed)?;

    let blank = Raster::filled(frames.size(), TRANSPARENT);
    let (mut differ, mut count) = (
        Differ {
            palette,
            wanted: blank.clone(),
            shown: blank,
            held: None,
        },
        0.0,
    );
    let mut next_patch = || loop {
        let (patch, hold) = match frames.next() {
            Some((picture, changed)) => (differ.push(picture, changed), 0.0),
            None => (Some(differ.held.take()?), recording.hold.as_secs_f64()),
        };
        // Rounding each frame's end, not its length, keeps the whole to time at any rate.
        let end = |frame: f64| (frame * 100.0 / recording.fps).round();
        if let Some(patch) = patch {
            count += 1.0;
            return Some(Patch {
                delay: (end(count) - end(count - 1.0) + hold * 100.0).round() as u16,
                ..patch
            });
        }
    };
    let batches = std::iter::from_fn(|| {
        let (mut batch, mut pixels) = (Vec::new(), 0);
        while let Some(patch) = (pixels < BATCH_PIXELS).then(&mut next_patch).flatten() {
            pixels += patch.indices.values.len() * recording.scale.pow(2) + 1024;
            batch.push(patch);
        }
        (!batch.is_empty()).then_some(batch)
    });
    let compress_all = |batch: Vec<Patch>| {
        batch
            .into_iter()
            .map(|patch| compress(patch, recording.scale))
            .collect::<Vec<_>>()
    };
    let write_all = |batch: Vec<Frame<'_>>| {
        batch
            .iter()
            .try_for_each(|frame| encoder.write_lzw_pre_encoded_frame(frame))
    };
    map_in_order(recording.threads, batches, compress_all, write_all).map_err(failed)?;
    // Dropping the encoder would write the trailer too, but hide any error.
    encoder.into_inner().map_err(failed)?;
    frames.reel.finish()
}

fn failed(error: EncodingError) -> Error {
    match error {
        EncodingError::Io(error) => error.into(),
        other => io::Error::other(other).into(),
    }
}
