//! Records a run as uncompressed video in the YUV4MPEG2 (y4m) format, which can be piped to a video
//! encoder.

use std::io::{self, Write};
use std::{array, iter};

use super::Recording;
use super::frames::Frames;
use crate::error::Result;
use crate::grid::{Point, Raster, Size};
use crate::model::Color;
use crate::parallel::map_in_order;
use crate::run::{AnyProcess, Monitor};

const MAX_SIDE: usize = 16_384;

/// The three colour planes of a video frame: Y (brightness), and then U and V (colour).
type Planes = [Raster<u8>; 3];

/// The rectangle of a frame that changed since the previous frame, with its position and its
/// pixels.
struct Delta<T> {
    corner: Point,
    pixels: T,
}

/// Records `run` as y4m video, and returns the number of frames. That number does not include the
/// copies of the last frame that are added to hold it on screen.
pub fn write(
    run: &mut AnyProcess,
    recording: &Recording,
    monitor: Monitor<'_>,
    out: &mut dyn Write,
) -> Result<u64> {
    let size = recording.frame_size(run.model(), run.size(), "a video", MAX_SIDE)?;
    let mut frames = Frames::new(run, recording, monitor)?;
    write_header(size, recording.fps, out)?;

    let mut planes: Planes = array::from_fn(|_| Raster::filled(size, 0));
    map_in_order(
        recording.threads,
        iter::from_fn(|| next_delta(&mut frames)),
        |delta| to_planes(&delta, recording.scale),
        |delta| {
            for (plane, pixels) in planes.iter_mut().zip(&delta.pixels) {
                plane.paste(delta.corner, pixels);
            }
            write_frame(&planes, out)
        },
    )?;
    let frame_count = frames.finish()?;

    let repeat_count = (recording.hold.as_secs_f64() * recording.fps).round() as u64;
    for _ in 0..repeat_count {
        if !monitor(run.progress()) {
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
    // `C444` declares colour at full resolution. Without it, readers assume that the colour planes
    // are at half resolution.
    writeln!(out, "YUV4MPEG2 W{width} H{height} F{rate} Ip A1:1 C444")
}

fn write_frame(planes: &Planes, out: &mut dyn Write) -> io::Result<()> {
    out.write_all(b"FRAME\n")?;
    for plane in planes {
        out.write_all(&plane.values)?;
    }
    Ok(())
}

fn next_delta(frames: &mut Frames<'_>) -> Option<Delta<Raster<Color>>> {
    let frame = frames.next()?;
    Some(Delta {
        corner: frame.changed.start,
        pixels: frame.picture.crop(frame.changed),
    })
}

/// Converts a frame's changed rectangle from RGBA to Y, U and V planes, and enlarges it by `scale`.
fn to_planes(delta: &Delta<Raster<Color>>, scale: usize) -> Delta<Planes> {
    let pixels = delta.pixels.map(yuv);
    Delta {
        corner: delta.corner.map(|position| position * scale),
        pixels: array::from_fn(|plane| pixels.map(|pixel| pixel[plane]).enlarged(scale)),
    }
}

/// Converts a colour to YUV with BT.601 in limited range, which is what y4m readers assume. Video
/// has no transparency, so the colour is first blended over a dark background.
fn yuv(color: Color) -> [u8; 3] {
    // The BT.601 coefficients that convert RGB to YUV are fixed-point numbers with 16 fractional
    // bits.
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
