//! Uncompressed video in the YUV4MPEG2 format, for piping to an encoder.

use std::io::Write;

use super::Recording;
use super::frames::Frames;
use crate::error::Result;
use crate::grid::{Raster, Region};
use crate::model::Color;
use crate::parallel::map_in_order;
use crate::run::{Monitor, Run};

/// Returns the number of frames, without the repeats that hold the last.
pub fn write(
    run: &mut Run,
    recording: &Recording,
    monitor: Monitor<'_>,
    out: &mut dyn Write,
) -> Result<u64> {
    let (size, scale) = (
        recording.frame_size(&run.generator, "a video", 16_384)?,
        recording.scale,
    );
    let mut frames = Frames::new(run, recording, monitor)?;
    let rate = if recording.fps.fract() == 0.0 {
        format!("{}:1", recording.fps)
    } else {
        format!("{}:1000", (recording.fps * 1e3).round())
    };
    // Without C444, readers assume colour at half resolution.
    writeln!(
        out,
        "YUV4MPEG2 W{} H{} F{rate} Ip A1:1 C444",
        size.width, size.height
    )?;

    let mut planes = [(); 3].map(|()| Raster::filled(size, 0u8));
    let mut emit = |planes: &[Raster<u8>; 3]| {
        out.write_all(b"FRAME\n").and_then(|()| {
            planes
                .iter()
                .try_for_each(|plane| out.write_all(&plane.values))
        })
    };
    let patches = std::iter::from_fn(|| {
        frames
            .next()
            .map(|(picture, changed)| (changed, picture.crop(changed)))
    });
    let convert = |(changed, pixels): (Region, Raster<Color>)| {
        let yuv = pixels.map(yuv);
        (
            changed.start.map(|axis| axis * scale),
            [0, 1, 2].map(|plane| yuv.map(|pixel| pixel[plane]).enlarged(scale)),
        )
    };
    map_in_order(recording.threads, patches, convert, |(corner, patches)| {
        planes
            .iter_mut()
            .zip(&patches)
            .for_each(|(plane, patch)| _ = plane.paste(corner, patch));
        emit(&planes)
    })?;
    let count = frames.reel.finish()?;
    let repeats = (recording.hold.as_secs_f64() * recording.fps).round() as u64;
    (0..repeats)
        .take_while(|_| monitor(run))
        .try_for_each(|_| emit(&planes))?;
    Ok(count)
}

/// BT.601 in limited range, which is what readers assume. Video has no transparency, so that becomes a dark ground.
fn yuv(color: Color) -> [u8; 3] {
    let [r, g, b, _] = color.over(Color::PAPER).0.map(i32::from);
    let channel = |weights: [i32; 3], offset: i32| {
        (((weights[0] * r + weights[1] * g + weights[2] * b + 32_768) >> 16) + offset) as u8
    };
    [
        channel([16_829, 33_039, 6416], 16),
        channel([-9714, -19_070, 28_784], 128),
        channel([28_784, -24_103, -4681], 128),
    ]
}
