//! Writing a map, as a user of the library does it.

use std::fmt;
use std::io::{BufWriter, Write};

use crate::error::Result;
use crate::output::{MapFiles, MapFormat, OutputStyle, SheetFile, TextStyle, Writer, formats};
use crate::run::Map;
use crate::timer::Timer;

/// A file format for a map.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Plain text, with one character for each cell.
    Text,
    /// A PNG image, in which the input's art keeps its original size in pixels.
    Png,
    /// A CSV table, with the name of a symbol for each cell.
    Csv,
    /// A JSON document with a legend of symbols, in which each cell is an index into that legend.
    Json,
    /// A MagicaVoxel model.
    Vox,
}

impl Map {
    /// Writes the map in one of the formats that `docs/formats.md` describes, with the default
    /// marks for undecided cells and holes.
    ///
    /// # Errors
    /// Fails if writing fails, or if the format cannot hold the map.
    pub fn write(&self, format: Format, out: impl Write) -> Result<()> {
        let writer = self.writer(match format {
            Format::Text => &formats::TEXT,
            Format::Png => &formats::PNG,
            Format::Csv => &formats::CSV,
            Format::Json => &formats::JSON,
            Format::Vox => &formats::VOX,
        })?;
        writer.write_alone(self, &mut BufWriter::new(out))
    }

    /// Writes a `.tmx` map for the Tiled editor to `out`, and the PNG of its tiles to `sheet`. The
    /// map refers to that PNG by the path `sheet_name`, which is relative to the map's folder.
    ///
    /// # Errors
    /// Fails if writing fails, if the map has three dimensions, or if the sheet would be too large.
    pub fn write_tmx(&self, out: impl Write, sheet_name: &str, sheet: impl Write) -> Result<()> {
        let writer = self.writer(&formats::TMX)?;
        let (mut out, mut sheet) = (BufWriter::new(out), BufWriter::new(sheet));
        let mut files: MapFiles<&mut dyn Write> = MapFiles::alone(&mut out);
        files.sheet = Some(SheetFile {
            name: sheet_name.to_owned(),
            sink: &mut sheet,
        });
        writer.write(self, self, Timer::default(), &mut files)
    }

    /// Returns a plain writer for `format`, or fails if that format cannot hold this map.
    fn writer(&self, format: &'static MapFormat) -> Result<Writer> {
        let style = OutputStyle::plain(&self.model);
        let writer = Writer { format, style };
        writer.check(&self.model, self.size())?;
        Ok(writer)
    }
}

impl fmt::Display for Map {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let style = TextStyle::plain(&self.model);
        let mut bytes = Vec::new();
        style.write(self, &mut bytes).map_err(|_| fmt::Error)?;
        f.write_str(&String::from_utf8_lossy(&bytes))
    }
}
