//! Reads an image from the REXPaint editor as a text sample. The same glyph in different colours
//! counts as a different symbol.

use std::io::{BufReader, Read};

use flate2::read::GzDecoder;

use super::cp437;
use crate::error::{Diagnostic, Error, Result};
use crate::grid::{Raster, Size};
use crate::input::files::File;
use crate::input::memory;
use crate::limits;
use crate::model::{Color, Legend, Sample, SampleKind, SymbolColor, SymbolDraft, glyph};

/// The background colour, hot pink, that marks a cell as transparent.
const TRANSPARENT: [u8; 3] = [255, 0, 255];
/// The most layers that a REXPaint file may have here. The editor itself allows only nine.
const MAX_LAYERS: u32 = 32;

/// The appearance of one cell: its glyph, its foreground colour and its background colour.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Look {
    glyph: char,
    ink: Color,
    background: Color,
}

/// A cell as the file stores it.
#[derive(Clone, Copy, Default)]
struct XpCell {
    /// The number of the glyph, which is in code page 437 if it is below 256.
    glyph: u32,
    ink: [u8; 3],
    background: [u8; 3],
}

pub fn read(file: &File) -> Result<Sample> {
    read_bytes(file).map_err(|error| error.about(&file.name))
}

fn read_bytes(file: &File) -> Result<Sample> {
    let image = read_layers(&file.bytes)?;
    let size = image.size;

    let mut looks = Vec::with_capacity(size.count());
    let mut first_beyond_font = None;
    for point in size.points() {
        let cell = image[point];
        if cell.glyph > u32::from(u8::MAX) {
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

/// Reads all the layers, and returns the cells that show. A cell of an upper layer covers the cells
/// below it, unless its background is transparent.
fn read_layers(bytes: &[u8]) -> Result<Raster<XpCell>> {
    let mut stream = BufReader::new(GzDecoder::new(bytes));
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
    memory::check(
        "it",
        size.count() * (size_of::<XpCell>() + size_of::<Look>()),
    )?;

    let mut cells = Raster::filled(size, XpCell::default());
    for layer in 0..layer_count {
        if layer > 0 && read_size(&mut stream)? != size {
            return Err(corrupt("its layers differ in size"));
        }
        // The file lists the cells column by column.
        for index in 0..size.count() {
            let cell = read_cell(&mut stream)?;
            if layer == 0 || cell.background != TRANSPARENT {
                cells[[index / size.height, index % size.height, 0]] = cell;
            }
        }
    }
    Ok(cells)
}

fn read_cell(stream: &mut impl Read) -> Result<XpCell> {
    let mut cell = XpCell {
        glyph: read_number(stream)?,
        ..XpCell::default()
    };
    stream.read_exact(&mut cell.ink).map_err(corrupt)?;
    stream.read_exact(&mut cell.background).map_err(corrupt)?;
    Ok(cell)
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

fn look(cell: XpCell) -> Result<Look> {
    let glyph = match u8::try_from(cell.glyph) {
        Ok(byte) => cp437::screen_glyph(byte),
        Err(_) => char::from_u32(cell.glyph)
            .filter(|glyph| glyph::is_visible(&glyph.to_string()))
            .ok_or_else(|| {
                Error::new(format!("no character can stand for glyph {}", cell.glyph))
            })?,
    };
    let background = if cell.background == TRANSPARENT {
        Color::BLACK
    } else {
        color(cell.background)
    };
    // A space does not show its foreground colour. Ignore that colour, so that spaces that look the
    // same become the same symbol.
    let ink = if glyph == ' ' {
        background
    } else {
        color(cell.ink)
    };
    Ok(Look {
        glyph,
        ink,
        background,
    })
}

fn color([r, g, b]: [u8; 3]) -> Color {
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
