//! Loads the images that a TOML tileset names: single tile images, and a sprite sheet.

use std::path::Path;

use crate::error::{Diagnostic, Error, Result};

use crate::input::art::{SheetLayout, read_art};
use crate::input::files::Files;
use crate::input::toml::value::Value;
use crate::limits;
use crate::model::paint::Art;
use crate::settings::{parse_size, parse_within};

const MAX_GAP: usize = 4096;

/// Loads the image or voxel model at the path in `name`, which is resolved from `folder`.
pub fn load_art(name: Value<'_>, folder: &Path, files: &mut Files) -> Result<Art> {
    let path = files.finder.locate(folder, name.string()?);
    files
        .read(&path)
        .and_then(|file| read_art(&file))
        .map_err(|error| error.at(name.span()))
}

/// The sprites that were cut from the image in a tileset's `[sheet]` table.
#[derive(Default)]
pub struct Sheet {
    /// The sprites of the sheet, row by row from the top left.
    pub sprites: Vec<Art>,
    pub column_count: usize,
    pub warning: Option<Diagnostic>,
}

impl Sheet {
    /// Reads the `[sheet]` table and cuts its image into sprites. A voxel model is cut only across
    /// and down, so each sprite keeps all its layers.
    pub fn read(table: Value<'_>, folder: &Path, files: &mut Files) -> Result<Self> {
        table.check_keys(&["image", "tile-size", "margin", "spacing"])?;
        let art = load_art(table.require("image")?, folder, files)?;
        let size_value = table.require("tile-size")?;
        let mut tile = size_value.parse(parse_size)?.or_depth(1);
        tile.depth = art.size().depth;

        let margin = read_gap(table, "margin")?;
        let spacing = read_gap(table, "spacing")?;
        let has_gap_keys = margin.is_some() || spacing.is_some();
        let layout = SheetLayout {
            tile,
            margin: margin.unwrap_or(0),
            spacing: spacing.unwrap_or(0),
        };

        // Trust a `margin` or `spacing` that the user wrote, even 0, if it fits the image.
        // Otherwise try to detect gaps between the tiles.
        let suspected = if has_gap_keys && layout.fits(art.size()) {
            None
        } else {
            SheetLayout::with_gaps_of(&art.colors, tile)
        };
        let advice = suspected.map(|other| {
            format!(
                "it seems to need `margin = {}` and `spacing = {}`",
                other.margin, other.spacing
            )
        });

        let grid = layout.grid(art.size());
        let fits = layout.fits(art.size());
        if !(1..=limits::TILES).contains(&grid.count()) || !(fits || has_gap_keys) {
            let error = size_value.error(format!(
                "the sheet is {}, which is not 1 to {} whole tiles of {tile}",
                art.size(),
                limits::TILES
            ));
            return Err(advice.into_iter().fold(error, Error::hint));
        }

        let doubt = if !fits {
            Some(format!(
                "the sheet is {}, so its {grid} tiles leave pixels over",
                art.size()
            ))
        } else if advice.is_some() {
            Some(format!(
                "the sheet seems to have gaps between its tiles, but is cut into {grid} without any"
            ))
        } else {
            None
        };
        let warning = doubt.map(|doubt| {
            let warning = Diagnostic::warning(doubt).at(size_value.span());
            advice.into_iter().fold(warning, Diagnostic::hint)
        });

        Ok(Self {
            sprites: grid
                .points()
                .map(|at| art.crop(layout.region(at)))
                .collect(),
            column_count: grid.width,
            warning,
        })
    }
}

fn read_gap(table: Value<'_>, key: &str) -> Result<Option<usize>> {
    let parse = |value: Value<'_>| value.parse(|text| parse_within(text, 0..=MAX_GAP));
    table.get(key).map(parse).transpose()
}
