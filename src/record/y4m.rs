//! Uncompressed video in the YUV4MPEG2 format, for piping to an encoder.

use std::io::{self, Write};
use std::{array, iter};

use super::Recording;
use super::frames::Frames;
use crate::error::Result;
use crate::grid::{Point, Raster, Size};
use crate::model::Color;
use crate::parallel::map_in_order;
use crate::run::{Monitor, Run};

const MAX_SIDE: usize = 16_384;

/// Y, U and V.
type Planes = [Raster<u8>; 3];

/// The part of a frame that changed.
struct Patch<T> {
    corner: Point,
    pixels: T,
}

/// Returns the number of frames, without the repeats that hold the last.
pub fn write(
    run: &mut Run,
    recording: &Recording,
    monitor: Monitor<'_>,
    out: &mut dyn Write,
) -> Result<u64> {
    let size = recording.frame_size(run.generator(), "a video", MAX_SIDE)?;
    let mut frames = Frames::new(run, recording, monitor)?;
    write_header(size, recording.fps, out)?;

    let mut planes: Planes = array::from_fn(|_| Raster::filled(size, 0));
    map_in_order(
        recording.threads,
        iter::from_fn(|| next_patch(&mut frames)),
        |patch| to_planes(&patch, recording.scale),
        |patch| {
            for (plane, pixels) in planes.iter_mut().zip(&patch.pixels) {
                plane.paste(patch.corner, pixels);
            }
            write_frame(&planes, out)
        },
    )?;
    let frame_count = frames.finish()?;

    let repeat_count = (recording.hold.as_secs_f64() * recording.fps).round() as u64;
    for _ in 0..repeat_count {
        if !monitor(run.process.progress()) {
            break;
        }
        write_frame(&planes, out)?;
    }
    Ok(frame_count)
}

fn write_header(size: Size, fps: f64, out: &mut dyn Write) -> io::Result<()> {
    let Size { width, height, .. } = size;
    let rate = if fps.fract() == 0.0 {
        format!("{fps}:1")
    } else {
        format!("{}:1000", (fps * 1000.0).round())
    };
    // Without C444, readers assume colour at half resolution.
    writeln!(out, "YUV4MPEG2 W{width} H{height} F{rate} Ip A1:1 C444")
}

fn write_frame(planes: &Planes, out: &mut dyn Write) -> io::Result<()> {
    out.write_all(b"FRAME\n")?;
    for plane in planes {
        out.write_all(&plane.values)?;
    }
    Ok(())
}

fn next_patch(frames: &mut Frames<'_>) -> Option<Patch<Raster<Color>>> {
    let frame = frames.next()?;
    Some(Patch {
        corner: frame.changed.start,
        pixels: frame.picture.crop(frame.changed),
    })
}

/// Converts a patch and enlarges it.
fn to_planes(patch: &Patch<Raster<Color>>, scale: usize) -> Patch<Planes> {
    let pixels = patch.pixels.map(yuv);
    Patch {
        corner: patch.corner.map(|position| position * scale),
        pixels: array::from_fn(|plane| pixels.map(|pixel| pixel[plane]).enlarged(scale)),
    }
}

/// BT.601 in limited range, which is what readers assume. Video has no transparency, so that
/// becomes a dark ground.
fn yuv(color: Color) -> [u8; 3] {
    // The weights are in fixed point.
    const FRACTION_BITS: u32 = 16;
    const HALF: i32 = 1 << (FRACTION_BITS - 1);

    let [r, g, b, _] = color.over(Color::PAPER).rgba().map(i32::from);
    let channel = |weighted_sum: i32, offset: i32| {
        let rounded = (weighted_sum + HALF) >> FRACTION_BITS;
        (rounded + offset) as u8
    };
    [
        channel(16_829 * r + 33_039 * g + 6416 * b, 16),
        channel(-9714 * r - 19_070 * g + 28_784 * b, 128),
        channel(28_784 * r - 24_103 * g - 4681 * b, 128),
    ]
}
