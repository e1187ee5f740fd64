//! Decodes the pixels of an Aseprite cel, which is the content of one layer in one frame. A cel is
//! either an image or a tilemap.

use std::array;
use std::borrow::Cow;
use std::io::Read;

use aseprite_loader::binary::chunks::cel::{CelChunk, CelContent};
use aseprite_loader::binary::chunks::layer::LayerChunk;
use aseprite_loader::binary::color_depth::ColorDepth;
use flate2::read::ZlibDecoder;

use super::sprite::Sprite;
use super::{BACKGROUND, corrupt};
use crate::error::{Error, Result};
use crate::grid::{Point, Raster, Region, Size};
use crate::input::memory;
use crate::limits;
use crate::model::Color;

/// The pixels of a cel, cropped to the canvas, and the region of the canvas that they cover.
pub struct Placed {
    pub region: Region,
    pub pixels: Raster<Color>,
}

pub struct Decoder<'a> {
    sprite: &'a Sprite<'a>,
    /// The number of pixels unpacked so far plus the number drawn. It is checked against a limit,
    /// because a small compressed file can expand to a huge number of pixels.
    pixel_count: usize,
}

/// The bit masks that extract the tile id and the flip flags from one cell of a tilemap.
struct Masks {
    id: u32,
    flip_x: u32,
    flip_y: u32,
    flip_diagonally: u32,
}

impl<'a> Decoder<'a> {
    pub fn new(sprite: &'a Sprite<'a>) -> Self {
        Self {
            sprite,
            pixel_count: 0,
        }
    }

    /// Decodes the pixels of `cel` and crops them to the canvas. Returns `None` if the cel lies
    /// entirely outside the canvas.
    pub fn decode(&mut self, cel: &CelChunk<'_>, layer: &LayerChunk<'_>) -> Result<Option<Placed>> {
        match cel.content {
            CelContent::Image(ref image) => {
                let size = Size::flat(image.width.into(), image.height.into());
                let pixels = self.pixels(image.data, image.compressed, size, layer)?;
                self.place(cel, size, |point| pixels[point])
            }
            CelContent::CompressedTilemap {
                width,
                height,
                bits_per_tile: 32,
                bitmask_tile_id,
                bitmask_x_flip,
                bitmask_y_flip,
                bitmask_diagonal_flip,
                data,
            } => {
                // The x and y masks are swapped on purpose. The file stores the x mask first, but
                // the `aseprite_loader` crate names the first mask y.
                let masks = Masks {
                    id: bitmask_tile_id,
                    flip_x: bitmask_y_flip,
                    flip_y: bitmask_x_flip,
                    flip_diagonally: bitmask_diagonal_flip,
                };
                let entries = self.entries(data, Size::flat(width.into(), height.into()))?;
                self.decode_tilemap(cel, layer, &entries, &masks)
            }
            _ => Err(corrupt("its cel is of an unknown kind")),
        }
    }

    fn decode_tilemap(
        &mut self,
        cel: &CelChunk<'_>,
        layer: &LayerChunk<'_>,
        entries: &Raster<u32>,
        masks: &Masks,
    ) -> Result<Option<Placed>> {
        let mut tilesets = self.sprite.tilesets.iter();
        let tileset = tilesets.find(|tileset| Some(tileset.id) == layer.tileset_index);
        let tileset = tileset.ok_or_else(|| corrupt("its tileset is missing"))?;
        let Some(tiles) = &tileset.tiles else {
            let error =
                Error::new("its tileset lies in another file, which wavefold does not read");
            return Err(error.hint("embed the tileset, or export a PNG"));
        };

        // A tileset's image is one tile wide, with the tiles stacked from top to bottom.
        let tile = Size::flat(tileset.width.into(), tileset.height.into());
        let tile_count = tileset.number_of_tiles as usize;
        let column_size = tile.times(Size::flat(1, tile_count));
        let column = self.pixels(tiles.data, true, column_size, layer)?;

        self.place(cel, entries.size.times(tile), |[x, y, _]| {
            let entry = entries[[x / tile.width, y / tile.height, 0]];
            let id = (entry & masks.id) as usize;
            let [x, y, _] = masks.unflip(entry, [x % tile.width, y % tile.height, 0], tile);
            if id < tile_count && tile.contains([x, y, 0]) {
                column[[x, id * tile.height + y, 0]]
            } else {
                Color::CLEAR
            }
        })
    }

    /// Crops a cel of `size` to the canvas, or returns `None` if nothing is left. `pixel_at` gives
    /// the cel's pixel at a point in the cel's own coordinates.
    fn place(
        &mut self,
        cel: &CelChunk<'_>,
        size: Size,
        pixel_at: impl Fn(Point) -> Color,
    ) -> Result<Option<Placed>> {
        let corner = [cel.x.into(), cel.y.into(), 0i64];
        let canvas = self.sprite.size.axes();
        let clamp = |axis: usize, at: i64| at.clamp(0, canvas[axis] as i64) as usize;
        let region = Region {
            start: array::from_fn(|axis| clamp(axis, corner[axis])),
            end: array::from_fn(|axis| clamp(axis, corner[axis] + size.axes()[axis] as i64)),
        };
        if region.size().count() == 0 {
            return Ok(None);
        }
        self.spend(region.size())?;

        let pixels = Raster::from_fn(region.size(), |point| {
            let on_canvas = |axis: usize| (region.start[axis] + point[axis]) as i64;
            pixel_at(array::from_fn(|axis| {
                (on_canvas(axis) - corner[axis]) as usize
            }))
        });
        Ok(Some(Placed { region, pixels }))
    }

    fn entries(&mut self, data: &[u8], size: Size) -> Result<Raster<u32>> {
        self.spend(size)?;
        let bytes = unpack(data, size.count() * size_of::<u32>())?;
        let (entries, _) = bytes.as_chunks();
        let values = entries.iter().copied().map(u32::from_le_bytes).collect();
        Ok(Raster { size, values })
    }

    fn pixels(
        &mut self,
        data: &[u8],
        is_compressed: bool,
        size: Size,
        layer: &LayerChunk<'_>,
    ) -> Result<Raster<Color>> {
        self.spend(size)?;
        let depth = self.sprite.header.color_depth;
        let pixel_bytes = depth
            .pixel_size()
            .ok_or_else(|| corrupt("its header is wrong"))?;
        let length = size.count() * pixel_bytes;
        let bytes = if is_compressed {
            Cow::Owned(unpack(data, length)?)
        } else {
            Cow::Borrowed(
                data.get(..length)
                    .ok_or_else(|| corrupt("pixels are missing"))?,
            )
        };

        let is_background = layer.flags.bits() & BACKGROUND != 0;
        let mut values = Vec::with_capacity(size.count());
        for pixel in bytes.chunks_exact(pixel_bytes) {
            values.push(match (depth, pixel) {
                (ColorDepth::Rgba, &[red, green, blue, alpha]) => {
                    Color::new([red, green, blue, alpha])
                }
                (ColorDepth::Grayscale, &[grey, alpha]) => Color::new([grey, grey, grey, alpha]),
                _ => self.indexed_color(pixel[0], is_background),
            });
        }
        Ok(Raster { size, values })
    }

    /// Returns the colour of a palette index. The sprite's transparent index is clear on every
    /// layer except the background layer, where it has its palette colour.
    fn indexed_color(&self, index: u8, is_background: bool) -> Color {
        if index == self.sprite.header.transparent_index && !is_background {
            return Color::CLEAR;
        }
        self.sprite.palette[usize::from(index)]
    }

    /// Adds a picture of `size` to the running count of pixels, and fails if that exceeds the
    /// limits on pixels or memory.
    pub fn spend(&mut self, size: Size) -> Result<()> {
        self.pixel_count = self.pixel_count.saturating_add(size.count());
        if size.count() > limits::IMAGE_PIXELS || self.pixel_count / 2 > limits::SPRITE_PIXELS {
            let message = format!(
                "too many pixels: the limits are {} in a cel or a tileset, and {} in all",
                limits::IMAGE_PIXELS,
                limits::SPRITE_PIXELS
            );
            return Err(Error::new(message).hint("merge some layers, or export a PNG"));
        }
        memory::check("it", 2 * size.count() * size_of::<Color>())
    }
}

impl Masks {
    /// Undoes the flips of the tilemap cell `entry`. Given a `point` of the tile as it is shown,
    /// returns the matching point of the tile as it is stored.
    fn unflip(&self, entry: u32, mut point: Point, tile: Size) -> Point {
        if entry & self.flip_x != 0 {
            point[0] = tile.width - 1 - point[0];
        }
        if entry & self.flip_y != 0 {
            point[1] = tile.height - 1 - point[1];
        }
        if entry & self.flip_diagonally != 0 {
            point.swap(0, 1);
        }
        point
    }
}

/// Decompresses zlib `data` and returns the first `length` bytes. Fails if there are fewer.
fn unpack(data: &[u8], length: usize) -> Result<Vec<u8>> {
    let mut bytes = vec![0; length];
    let read = ZlibDecoder::new(data).read_exact(&mut bytes);
    read.map_err(|_| corrupt("pixels are missing"))?;
    Ok(bytes)
}
