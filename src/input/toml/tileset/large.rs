//! Reads a `[[tile]]` that covers several cells, and splits its glyphs, image and edge labels among
//! its one-cell pieces.

use std::mem;

use unicode_segmentation::UnicodeSegmentation;

use super::orient::{is_on, wanted_orientations};
use super::reader::Reader;
use crate::error::{Result, counted};
use crate::grid::{Cubic, Side, Size};
use crate::input::files::Files;
use crate::input::toml::value::Value;
use crate::limits;
use crate::model::paint::Art;
use crate::model::{Artwork, LargeTile, SymbolDraft, Tile, glyph};
use crate::settings::parse_size;

/// Reads the `cells` key of a `[[tile]]`, which is the tile's size in cells. The default is one
/// cell.
pub fn read_cells(table: Value<'_>) -> Result<Size> {
    let Some(value) = table.get("cells") else {
        return match table.get("may-cut") {
            Some(switch) => Err(switch.error("only a tile with `cells` can be cut")),
            None => Ok(Size::ONE),
        };
    };
    let cells = value.parse(parse_size)?.or_depth(1);
    if cells.count() > limits::TILES {
        return Err(value.error(format!("a tile can cover at most {} cells", limits::TILES)));
    }
    Ok(cells)
}

impl<'a> Reader<'a> {
    pub(super) fn add_large_tile(
        &mut self,
        table: Value<'a>,
        cells: Size,
        files: &mut Files,
    ) -> Result<()> {
        if cells.depth > 1 {
            self.tileset.topology = &Cubic;
        }
        let mut whole = self.read_tile(table, files)?;
        let arts = self.arts_of_pieces(table, &mut whole.symbol, cells)?;

        let mut pieces = vec![whole; cells.count()];
        for (piece, art) in pieces.iter_mut().zip(arts) {
            piece.symbol.set_art(art);
        }
        for (piece, glyph) in pieces.iter_mut().zip(read_glyph_rows(table, cells)?) {
            self.set_glyph(&mut piece.symbol, glyph);
        }
        for (side, labels) in self.read_edges(table)? {
            self.label_side(&mut pieces, cells, side, labels)?;
        }

        let mut tile = LargeTile::new(cells, pieces);
        tile.may_cut = is_on(table, "may-cut")?;
        let topology = self.tileset.topology;
        let orientations = wanted_orientations(table, topology)?;
        self.tileset
            .add(tile.distinct_pieces(topology, &orientations))
    }

    /// Removes the image from `whole`, and returns one image for each piece of the large tile. The
    /// list is empty if the tile has no image.
    fn arts_of_pieces(
        &self,
        table: Value<'a>,
        whole: &mut SymbolDraft,
        cells: Size,
    ) -> Result<Vec<Art>> {
        let Artwork::Tile(art) = mem::replace(&mut whole.artwork, Artwork::None) else {
            return Ok(Vec::new());
        };
        if let Some(sprite) = table.get("sprite") {
            return self.block_of_sprites(sprite, cells);
        }

        let image = table.require("image")?;
        art.split(cells).ok_or_else(|| {
            image.error(format!(
                "the image is {}, which is not {cells} equal cells",
                art.size()
            ))
        })
    }

    /// Returns the images of a large tile's pieces from the sprite sheet. They form a block of
    /// `cells` sprites, with sprite `number` at its top left.
    fn block_of_sprites(&self, number: Value<'a>, cells: Size) -> Result<Vec<Art>> {
        let sheet = &self.sheet;
        let grid = Size::flat(sheet.column_count, sheet.sprites.len() / sheet.column_count);
        let [left, top, _] = grid.point(self.sprite_index(number)?);
        if left + cells.width > grid.width || top + cells.height > grid.height {
            let message = format!("{cells} cells from this sprite reach past the sheet's {grid}");
            return Err(number
                .error(message)
                .hint("give the sprite at the tile's top left"));
        }

        let layers = Size {
            depth: cells.depth,
            ..Size::ONE
        };
        let mut arts = Vec::new();
        for [x, y, z] in cells.points() {
            let sprite = &sheet.sprites[grid.index([left + x, top + y, 0])];
            let mut slices = sprite.split(layers).ok_or_else(|| {
                number.error(format!(
                    "a sprite is {}, which is not {} equal layers",
                    sprite.size(),
                    cells.depth
                ))
            })?;
            arts.push(slices.swap_remove(z));
        }
        Ok(arts)
    }

    /// Sets the edge labels of the pieces along one side of a large tile. `labels` is either one
    /// label for the whole side, or a list with one label for each cell of the side.
    fn label_side(
        &mut self,
        pieces: &mut [Tile],
        cells: Size,
        side: Side,
        labels: Value<'a>,
    ) -> Result<()> {
        let face = side.face(cells);
        let count = face.size().count();
        let items = labels.items();
        if labels.is_list() && items.len() != count {
            return Err(labels.error(format!(
                "the `{}` side has {}, but this list has {}",
                side.name(),
                counted(count, "cell"),
                counted(items.len(), "label")
            )));
        }

        let mut texts = Vec::new();
        for item in items {
            texts.push(self.read_label(item)?);
        }
        for (cell, label) in face.points().zip(texts.into_iter().cycle()) {
            self.label_edge(&mut pieces[cells.index(cell)], side, label);
        }
        Ok(())
    }
}

/// Returns the glyph of each cell of a large tile, or an empty list if it has no `glyph` key. That
/// key holds either one glyph for all the cells, or a list of rows.
fn read_glyph_rows(table: Value<'_>, cells: Size) -> Result<Vec<&str>> {
    let Some(value) = table.get("glyph") else {
        return Ok(Vec::new());
    };
    let row_count = cells.height * cells.depth;
    let expected = format!(
        "expected one glyph for all the cells, or a list of {} of {}",
        counted(row_count, "row"),
        counted(cells.width, "glyph")
    );

    let mut rows: Vec<Vec<&str>> = Vec::new();
    for row in value.items() {
        rows.push(row.string()?.graphemes(true).collect());
    }
    let glyphs = rows.concat();
    for text in &glyphs {
        glyph::check(text).map_err(|why| value.error(why))?;
    }
    match glyphs[..] {
        [only] if !value.is_list() => Ok(vec![only; cells.count()]),
        _ if rows.len() == row_count && rows.iter().all(|row| row.len() == cells.width) => {
            Ok(glyphs)
        }
        _ => Err(value.error(expected)),
    }
}
