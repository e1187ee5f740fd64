//! The art that a tileset names: single images, and a sheet to cut into sprites.

use std::path::Path;

use crate::error::Result;
use crate::grid::{Region, Size};
use crate::input::art::read_art;
use crate::input::files::Files;
use crate::input::toml::value::Value;
use crate::limits;
use crate::model::paint::Art;
use crate::settings::parse_size;

/// The image or voxels that `name` means in a file that lies in `folder`.
pub fn load_art(name: Value<'_>, folder: &Path, files: &mut Files) -> Result<Art> {
    let path = files.finder.locate(folder, name.string()?);
    files
        .read(&path)
        .and_then(|file| read_art(&file))
        .map_err(|error| error.at(name.span()))
}

/// The sprites of a `[sheet]`, row by row. A sheet of voxels is cut into columns of its full
/// height.
pub fn read_sprites(table: Value<'_>, folder: &Path, files: &mut Files) -> Result<Vec<Art>> {
    table.check_keys(&["image", "tile-size"])?;
    let sheet = load_art(table.require("image")?, folder, files)?;
    let size_value = table.require("tile-size")?;
    let mut tile_size = size_value.parse(parse_size)?.or_depth(1);
    tile_size.depth = sheet.size().depth;

    let columns = sheet.size().width / tile_size.width;
    let rows = sheet.size().height / tile_size.height;
    let grid = Size::flat(columns, rows);
    if grid.times(tile_size) != sheet.size() || grid.count() > limits::TILES {
        return Err(size_value.error(format!(
            "the sheet is {}, which is not 1 to {} whole tiles of {tile_size}",
            sheet.size(),
            limits::TILES
        )));
    }

    let regions = grid.points().map(|point| Region::block(point, tile_size));
    Ok(regions.map(|region| sheet.crop(region)).collect())
}
