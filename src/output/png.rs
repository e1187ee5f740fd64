//! Writes pictures as PNG, row by row, so that a large picture never has to be in memory all at
//! once.

use std::borrow::Borrow;
use std::io::{self, Write};
use std::iter;
use std::sync::Arc;

use png::{ColorType, Compression, Decoder, Encoder, EncodingError, Filter};

use crate::error::{Error, Result};
use crate::grid::{Raster, Region, Size};
use crate::input::{FRAME_SIGNATURE, SIGNATURE};
use crate::limits;
use crate::model::{Color, Model};
use crate::render::{Canvas, Looks, Sprites, Style};
use crate::run::{Map, Scene};

const MAX_SIDE: usize = 1 << 22;
const CHUNK_BYTES: usize = 1 << 16;

/// A callback that receives a map one band at a time, from the top down.
pub type TakeBand<'a> = &'a mut dyn FnMut(&Map) -> Result<()>;

/// Returns the comment that is embedded in a picture or recording of a map. It gives the seed, so
/// that the map can be generated again.
pub fn seed_comment(seed: u64) -> String {
    format!("{SIGNATURE}, seed {seed}")
}

/// What a PNG file shows: a map, a frame of a recording, or a sheet of tiles or patterns. This
/// decides the file's embedded comment and its compression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Map { seed: u64 },
    Frame,
    Sheet,
}

impl Kind {
    /// Returns the kind of picture that has this comment.
    fn with_comment(comment: &str) -> Option<Self> {
        let seed = comment.rsplit(' ').next()?.parse().unwrap_or(0);
        let kinds = [Self::Map { seed }, Self::Frame, Self::Sheet];
        kinds.into_iter().find(|kind| kind.comment() == comment)
    }

    fn comment(self) -> String {
        match self {
            Self::Map { seed } => seed_comment(seed),
            Self::Frame => FRAME_SIGNATURE.to_owned(),
            Self::Sheet => SIGNATURE.to_owned(),
        }
    }

    /// Returns the compression level to use. A recording has many frames, so frames get the fast
    /// level.
    fn compression(self) -> Compression {
        match self {
            Self::Frame => Compression::Fast,
            Self::Map { .. } | Self::Sheet => Compression::Balanced,
        }
    }

    /// Chooses the PNG row filter. A map repeats exact runs of pixels, which compress best with no
    /// filter. In an enlarged picture most rows repeat the row above, so it gets the `Up` filter,
    /// as do the frames of a recording.
    fn filter(self, is_enlarged: bool) -> Filter {
        if is_enlarged || self == Self::Frame {
            Filter::Up
        } else {
            Filter::NoFilter
        }
    }
}

/// Fails if the PNG of a map of `size` cells, enlarged `scale` times, would exceed the size limits.
pub fn check(model: &Model, size: Size, scale: usize) -> Result<()> {
    let block = model.block_size();
    if model.is_3d() {
        Canvas::check(model, size, block)?;
    }

    let unscaled = Canvas::measure(model, size, block);
    let picture = unscaled.times(Size::flat(scale, scale));
    let strip_pixels = unscaled.width.saturating_mul(block.height);
    if picture.count() <= limits::PICTURE_PIXELS
        && picture.width.max(picture.height) <= MAX_SIDE
        && strip_pixels <= limits::CANVAS_PIXELS
    {
        return Ok(());
    }
    let message = format!(
        "a picture of {picture} is too large: the limits are {} pixels, and {MAX_SIDE} a side",
        limits::PICTURE_PIXELS
    );
    Err(Error::new(message).hint("use a smaller --size or --scale"))
}

pub fn write_scene(
    scene: &dyn Scene,
    seed: u64,
    style: Style,
    scale: usize,
    out: &mut dyn Write,
) -> Result<()> {
    let kind = Kind::Map { seed };
    if scene.model().is_3d() {
        let canvas = Canvas::of(scene, style)?;
        return Ok(write_picture(canvas.picture(), scale, kind, out)?);
    }

    let mut looks = Looks::new(scene.model(), style);
    let size = Canvas::measure(scene.model(), scene.size(), looks.block);
    if let Some(sprites) = Sprites::of(scene, &looks) {
        let height = looks.block.height;
        let regions = (0..size.height).step_by(height).map(|top| Region {
            start: [0, top, 0],
            end: [size.width, (top + height).min(size.height), 1],
        });
        let strips = regions.map(|region| sprites.draw(scene, &mut looks, region));
        write_strips(size, scale, kind, strips, out)?;
    } else {
        let strips = (0..scene.size().height).map(|y| draw_strip(scene, &mut looks, y));
        write_strips(size, scale, kind, strips, out)?;
    }
    Ok(())
}

/// Writes the PNG of a map of `size` cells without holding the whole map in memory. `bands` is
/// called once with a callback, and must pass each band of map rows to it, from the top down.
pub fn stream(
    model: &Arc<Model>,
    size: Size,
    seed: u64,
    scale: usize,
    bands: impl FnOnce(TakeBand<'_>) -> Result<()>,
    out: &mut dyn Write,
) -> Result<()> {
    let mut looks = Looks::new(model, Style::default());
    write_rows(
        size.times(looks.block),
        scale,
        Kind::Map { seed },
        out,
        |rows| {
            bands(&mut |band| {
                for y in 0..band.size().height {
                    rows.write(&draw_strip(band, &mut looks, y))?;
                }
                Ok(())
            })
        },
    )
}

/// Draws row `y` of the map's cells, and returns it as a strip of pixels that is one cell high.
fn draw_strip(scene: &dyn Scene, looks: &mut Looks, y: usize) -> Raster<Color> {
    let width = scene.size().width;
    let block = looks.block;
    let mut strip = Raster::filled(Size::flat(width, 1).times(block), Color::CLEAR);
    for x in 0..width {
        let look = looks.of(scene.candidates_at([x, y, 0]));
        strip.paste([x * block.width, 0, 0], look);
    }
    strip
}

pub fn write_picture(
    picture: &Raster<Color>,
    scale: usize,
    kind: Kind,
    out: &mut dyn Write,
) -> io::Result<()> {
    write_strips(picture.size, scale, kind, [picture], out)
}

/// Writes a PNG from horizontal `strips` of pixels, given from the top down. `size` is the size of
/// the whole picture before it is enlarged by `scale`.
fn write_strips<B: Borrow<Raster<Color>>>(
    size: Size,
    scale: usize,
    kind: Kind,
    strips: impl IntoIterator<Item = B>,
    out: &mut dyn Write,
) -> io::Result<()> {
    write_rows(size, scale, kind, out, |rows| {
        strips
            .into_iter()
            .try_for_each(|strip| rows.write(strip.borrow()))
    })
}

/// Writes a PNG whose size is `size` before it is enlarged by `scale`. `fill` must write every row
/// of pixels to the `Rows` that it is given.
fn write_rows<E: From<io::Error>>(
    size: Size,
    scale: usize,
    kind: Kind,
    out: &mut dyn Write,
    fill: impl FnOnce(&mut Rows<'_>) -> Result<(), E>,
) -> Result<(), E> {
    let mut writer = write_header(size.times(Size::flat(scale, scale)), kind, scale > 1, out)
        .map_err(to_io_error)?;
    let mut stream = writer
        .stream_writer_with_size(CHUNK_BYTES)
        .map_err(to_io_error)?;
    fill(&mut Rows {
        stream: &mut stream,
        scale,
        line: Vec::new(),
    })?;
    stream.finish().map_err(to_io_error)?;
    Ok(writer.finish().map_err(to_io_error)?)
}

/// Enlarges rows of pixels by `scale`, and passes them on to the PNG encoder.
struct Rows<'a> {
    stream: &'a mut dyn Write,
    scale: usize,
    line: Vec<[u8; 4]>,
}

impl Rows<'_> {
    fn write(&mut self, strip: &Raster<Color>) -> io::Result<()> {
        for row in strip.rows() {
            self.line.clear();
            for color in row {
                self.line.extend(iter::repeat_n(color.rgba(), self.scale));
            }
            for _ in 0..self.scale {
                self.stream.write_all(self.line.as_flattened())?;
            }
        }
        Ok(())
    }
}

/// Returns whether wavefold wrote the PNG file `bytes` and nobody has changed it since. An editor may
/// keep the comment, but no other program encodes the pixels to exactly the same bytes.
pub fn is_untouched(bytes: &[u8]) -> bool {
    [false, true]
        .into_iter()
        .any(|is_enlarged| encoded_again(bytes, is_enlarged).is_some_and(|it| it == bytes))
}

/// Decodes a PNG that has one of wavefold's comments, and encodes it again a row at a time. Whether
/// the picture was enlarged decides its filter.
fn encoded_again(bytes: &[u8], is_enlarged: bool) -> Option<Vec<u8>> {
    let mut reader = Decoder::new(io::Cursor::new(bytes)).read_info().ok()?;
    let info = reader.info();
    let kind = Kind::with_comment(&info.uncompressed_latin1_text.first()?.text)?;
    let size = Size::flat(info.width as usize, info.height as usize);

    let mut again = Vec::new();
    let mut writer = write_header(size, kind, is_enlarged, &mut again).ok()?;
    let mut stream = writer.stream_writer_with_size(CHUNK_BYTES).ok()?;
    while let Some(row) = reader.next_row().ok()? {
        stream.write_all(row.data()).ok()?;
    }
    stream.finish().ok()?;
    writer.finish().ok()?;
    Some(again)
}

fn write_header<W: Write>(
    size: Size,
    kind: Kind,
    is_enlarged: bool,
    out: W,
) -> Result<png::Writer<W>, EncodingError> {
    let mut encoder = Encoder::new(out, size.width as u32, size.height as u32);
    encoder.set_color(ColorType::Rgba);
    encoder.set_compression(kind.compression());
    encoder.set_filter(kind.filter(is_enlarged));
    encoder.add_text_chunk("Comment".into(), kind.comment())?;
    encoder.write_header()
}

fn to_io_error(error: EncodingError) -> io::Error {
    match error {
        EncodingError::IoError(error) => error,
        other => io::Error::other(other),
    }
}
