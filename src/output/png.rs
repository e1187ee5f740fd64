//! Pictures as PNG, written row by row so that a large one is never in memory whole.

use std::io::{self, Write};

use png::Compression;

use crate::error::{Error, Result};
use crate::grid::{Raster, Size};
use crate::input::MARK;
use crate::limits;
use crate::model::{Color, Model};
use crate::render::{Canvas, Looks, Style};
use crate::run::Scene;

/// The comment that marks a frame of a recording, by which a later recording knows what it may replace.
pub const FRAME_MARK: &str = "made by wavefold record";
const LONGEST_SIDE: usize = 1 << 22;

/// What a picture is of. Frames are many, so they are compressed for speed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Map { seed: u64 },
    Frame,
    Sheet,
}

pub fn check(model: &Model, size: Size, scale: usize) -> Result<()> {
    if model.is_3d() {
        Canvas::check(model, size.times(model.block_size()))?;
    }
    let picture =
        Canvas::measure(model, size.times(model.block_size())).times(Size::flat(scale, scale));
    let band = size.width.saturating_mul(model.block_size().count());
    if picture.count() <= limits::PICTURE_PIXELS
        && picture.width.max(picture.height) <= LONGEST_SIDE
        && band <= limits::CANVAS_PIXELS
    {
        return Ok(());
    }
    let limits = format!(
        "the limits are {} pixels, and {LONGEST_SIDE} a side",
        limits::PICTURE_PIXELS
    );
    Err(
        Error::new(format!("a picture of {picture} is too large: {limits}"))
            .hint("use a smaller --size or --scale"),
    )
}

/// The seed goes into a text chunk, so that the picture can be made again.
pub fn write_scene(
    scene: &dyn Scene,
    seed: u64,
    style: Style,
    scale: usize,
    out: &mut dyn Write,
) -> Result<()> {
    if scene.model().is_3d() {
        return Ok(write_picture(
            Canvas::of(scene, style)?.picture(),
            scale,
            Kind::Map { seed },
            out,
        )?);
    }
    let (mut looks, size) = (Looks::new(scene.model(), style), scene.size());
    let block = looks.block;
    let band = |y: usize| {
        let mut band = Raster::filled(Size::flat(size.width, 1).times(block), Color::CLEAR);
        (0..size.width).for_each(|x| {
            _ = band.paste(
                [x * block.width, 0, 0],
                looks.of(scene.candidates_at([x, y, 0])),
            )
        });
        band
    };
    Ok(write_bands(
        size.times(block),
        scale,
        Kind::Map { seed },
        (0..size.height).map(band),
        out,
    )?)
}

pub fn write_picture(
    picture: &Raster<Color>,
    scale: usize,
    kind: Kind,
    out: &mut dyn Write,
) -> io::Result<()> {
    write_bands(picture.size, scale, kind, [picture], out)
}

fn write_bands<B: std::borrow::Borrow<Raster<Color>>>(
    size: Size,
    scale: usize,
    kind: Kind,
    bands: impl IntoIterator<Item = B>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let failed = |error: png::EncodingError| match error {
        png::EncodingError::IoError(error) => error,
        other => io::Error::other(other),
    };
    let mut encoder = png::Encoder::new(
        out,
        (size.width * scale) as u32,
        (size.height * scale) as u32,
    );
    let is_frame = kind == Kind::Frame;
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_compression(if is_frame {
        Compression::Fast
    } else {
        Compression::Balanced
    });
    // Maps repeat themselves exactly, which plain rows show best. Enlarged rows repeat the row above.
    encoder.set_filter(if scale > 1 || is_frame {
        png::Filter::Up
    } else {
        png::Filter::NoFilter
    });
    let comment = match kind {
        Kind::Map { seed } => format!("{MARK}, seed {seed}"),
        Kind::Frame => FRAME_MARK.to_owned(),
        Kind::Sheet => MARK.to_owned(),
    };
    encoder
        .add_text_chunk("Comment".into(), comment)
        .map_err(failed)?;
    let mut writer = encoder.write_header().map_err(failed)?;
    let mut stream = writer.stream_writer_with_size(1 << 16).map_err(failed)?;
    let mut line: Vec<[u8; 4]> = Vec::new();
    for band in bands {
        for row in band.borrow().rows() {
            line.clear();
            row.iter()
                .for_each(|color| line.extend(std::iter::repeat_n(color.0, scale)));
            (0..scale).try_for_each(|_| stream.write_all(line.as_flattened()))?;
        }
    }
    stream.finish().map_err(failed)?;
    writer.finish().map_err(failed)
}
