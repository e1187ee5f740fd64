//! Reads an image from the REXPaint editor as a text sample. The same glyph in different colours
//! counts as a different symbol.

use std::io::{self, Read};

use flate2::read::GzDecoder;
use rexpaint::{XpCell, XpColor, XpFile};

use super::cp437;
use crate::error::{Diagnostic, Error, Result};
use crate::grid::{Point, Size};
use crate::input::files::File;
use crate::input::memory;
use crate::limits;
use crate::model::{Color, Legend, Sample, SampleKind, SymbolColor, SymbolDraft, glyph};

/// The number of bytes that one cell takes in a REXPaint file: a glyph number and two colours.
const CELL_BYTES: u64 = 10;
/// The most layers that a REXPaint file may have here. The editor itself allows only nine.
const MAX_LAYERS: u32 = 32;

/// The appearance of one cell: its glyph, its foreground colour and its background colour.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Look {
    glyph: char,
    ink: Color,
    background: Color,
}

pub fn read(file: &File) -> Result<Sample> {
    read_bytes(file).map_err(|error| error.about(&file.name))
}

fn read_bytes(file: &File) -> Result<Sample> {
    let size = checked_size(&file.bytes)?;
    let image = XpFile::read(&mut &file.bytes[..]).map_err(corrupt)?;

    let mut looks = Vec::with_capacity(size.count());
    let mut first_beyond_font = None;
    for point in size.points() {
        let cell = visible_cell(&image, point);
        if cell.ch > u32::from(u8::MAX) {
            first_beyond_font.get_or_insert(point);
        }
        let look =
            look(cell).map_err(|error| error.about(format!("cell {}", size.describe(point))))?;
        looks.push(look);
    }

    let Legend { keys, cells } = Legend::number(size, looks)?;
    let symbols = keys.into_iter().map(symbol).collect();
    let mut sample = Sample::new(SampleKind::RexPaint, symbols, cells);
    if let Some(point) = first_beyond_font {
        let message = format!(
            "{}: cell {} has a glyph beyond code page 437, so it will not look as in its own font",
            file.name,
            size.describe(point)
        );
        sample.warnings.push(Diagnostic::warning(message));
    }
    Ok(sample)
}

/// Returns the image's size, after checking that all layers have that size and fit the limits. This
/// must run before parsing, because the `rexpaint` crate allocates whatever size a file claims.
fn checked_size(bytes: &[u8]) -> Result<Size> {
    let mut stream = GzDecoder::new(bytes);
    let _version = read_number(&mut stream)?;
    let layer_count = read_number(&mut stream)?;
    if !(1..=MAX_LAYERS).contains(&layer_count) {
        return Err(corrupt(format!("it claims {layer_count} layers")));
    }

    let size = read_size(&mut stream)?;
    if !(1..=limits::SAMPLE_CELLS).contains(&size.count()) {
        return Err(Error::new(format!(
            "a sample must have 1 to {} cells, and this one is {size}",
            limits::SAMPLE_CELLS
        )));
    }
    let bytes_per_cell = layer_count as usize * size_of::<XpCell>() + size_of::<Look>();
    memory::check("it", size.count() * bytes_per_cell)?;

    for _ in 1..layer_count {
        let mut cells = stream.by_ref().take(size.count() as u64 * CELL_BYTES);
        io::copy(&mut cells, &mut io::sink()).map_err(corrupt)?;
        if read_size(&mut stream)? != size {
            return Err(corrupt("its layers differ in size"));
        }
    }
    Ok(size)
}

fn read_size(stream: &mut impl Read) -> Result<Size> {
    let width = read_number(stream)?;
    let height = read_number(stream)?;
    Ok(Size::flat(width as usize, height as usize))
}

fn read_number(stream: &mut impl Read) -> Result<u32> {
    let mut bytes = [0; 4];
    stream.read_exact(&mut bytes).map_err(corrupt)?;
    Ok(u32::from_le_bytes(bytes))
}

/// Returns the cell that is visible at a point. It comes from the topmost layer that is not
/// transparent there, or from the bottom layer if all are transparent.
fn visible_cell(image: &XpFile, [x, y, _]: Point) -> XpCell {
    let mut cells = image
        .layers
        .iter()
        .map(|layer| layer.cells[x * layer.height + y]);
    let bottom = cells.next().expect("there is a layer");
    cells
        .rfind(|cell| !cell.bg.is_transparent())
        .unwrap_or(bottom)
}

fn look(cell: XpCell) -> Result<Look> {
    let glyph = match u8::try_from(cell.ch) {
        Ok(byte) => cp437::screen_glyph(byte),
        Err(_) => char::from_u32(cell.ch)
            .filter(|glyph| glyph::is_visible(&glyph.to_string()))
            .ok_or_else(|| Error::new(format!("no character can stand for glyph {}", cell.ch)))?,
    };
    let background = if cell.bg.is_transparent() {
        Color::BLACK
    } else {
        color(cell.bg)
    };
    // A space does not show its foreground colour. Ignore that colour, so that spaces that look the
    // same become the same symbol.
    let ink = if glyph == ' ' {
        background
    } else {
        color(cell.fg)
    };
    Ok(Look {
        glyph,
        ink,
        background,
    })
}

fn color(XpColor { r, g, b }: XpColor) -> Color {
    Color([r, g, b, u8::MAX])
}

fn symbol(look: Look) -> SymbolDraft {
    let mut symbol = SymbolDraft::of_glyph(&look.glyph.to_string());
    symbol.color = SymbolColor::Given(look.ink);
    symbol.background = Some(look.background);
    symbol
}

fn corrupt(reason: impl ToString) -> Error {
    let reason = reason.to_string();
    Error::new(format!(
        "the REXPaint image is corrupt or incomplete ({reason})"
    ))
}
