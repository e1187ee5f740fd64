//! Writing a map, as a user of the library does it.

use std::fmt;
use std::io::{BufWriter, Write};
use std::path::Path;

use crate::error::{Error, Result};
use crate::output::tiled::{self, Syntax, Tiles, sheet};
use crate::output::{Format, TextStyle, Writer};
use crate::run::Map;

impl Map {
    /// Writes the map in one of the formats that `docs/formats.md` describes, with the default
    /// marks for undecided cells and holes.
    ///
    /// # Errors
    /// Fails if writing to `out` fails, or if the format cannot hold the map.
    pub fn write(&self, format: Format, out: impl Write) -> Result<(), Error> {
        let writer = Writer::new(format, &self.model);
        writer.check(&self.model, self.size())?;

        let mut out = BufWriter::new(out);
        writer.write(self, self, &mut out)?;
        out.flush()?;
        Ok(())
    }

    /// Writes a `.tmx` map for the Tiled editor to `out`, and a PNG of its tiles to `sheet`. The
    /// map refers to the PNG by the path `sheet_name`, which is relative to the map's folder.
    ///
    /// # Errors
    /// Fails if writing fails, if the map is 3D, or if the tile sheet would be too large.
    pub fn write_tmx(&self, out: impl Write, sheet_name: &str, sheet: impl Write) -> Result<()> {
        let scale = 1;
        sheet::check(&self.model, scale)?;
        let mut sheet_out = BufWriter::new(sheet);
        sheet::write(self, scale, &mut sheet_out)?;
        sheet_out.flush()?;

        let mut out = BufWriter::new(out);
        tiled::write(
            self,
            Syntax::Xml,
            Tiles::Sheet {
                name: sheet_name,
                scale,
            },
            Path::new(""),
            &mut out,
        )?;
        Ok(out.flush()?)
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
