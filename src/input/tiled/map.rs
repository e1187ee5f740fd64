//! Reads the shape of a Tiled map, and the gids (global tile ids) on its layers.

use super::layers::Found;
use super::{data, values};
use crate::error::{Error, Result};
use crate::grid::{Raster, Size, Stagger};
use crate::input::memory;
use crate::limits;
use crate::model::tiled::Projection;
use crate::settings::{parse_choice, parse_within};
use crate::tiled::{Element, gid};

/// The memory needed for each cell of a layer, including the temporary copies made in decoding it.
const BYTES_PER_CELL: usize = 4 * size_of::<u32>();
const MAX_SIDE_LENGTH: usize = 1 << 14;

const MAX_CHUNK_CELLS: usize = limits::SAMPLE_CELLS;

pub fn projection(map: &Element) -> Result<Projection> {
    match map.get("orientation").unwrap_or("orthogonal") {
        "orthogonal" => Ok(Projection::Orthogonal),
        "isometric" => Ok(Projection::Isometric),
        "hexagonal" => staggered(map, true),
        "staggered" => staggered(map, false),
        other => {
            let message = format!("{other} maps are not supported");
            let hint = "a map must be orthogonal, isometric, staggered or hexagonal";
            Err(map.error_in("orientation", message).hint(hint))
        }
    }
}

fn staggered(map: &Element, is_hexagonal: bool) -> Result<Projection> {
    let axis = map.parse("staggeraxis", |text| {
        parse_choice(text, &[("x", 0), ("y", 1)])
    })?;
    let shifts_odd = map.parse("staggerindex", |text| {
        parse_choice(text, &[("odd", true), ("even", false)])
    })?;
    let side_length = map.parse("hexsidelength", |text| {
        parse_within(text, 0..=MAX_SIDE_LENGTH)
    })?;
    Ok(Projection::Staggered {
        stagger: Stagger {
            is_hexagonal,
            axis: axis.unwrap_or(1),
            shifts_odd: shifts_odd.unwrap_or(true),
        },
        side_length: side_length.filter(|_| is_hexagonal).unwrap_or(0),
    })
}

/// The gids (global tile ids) on the chosen layers of a map. All the layers have the same size.
pub struct Cells {
    pub layers: Vec<Raster<u32>>,
    /// The column and row of the top left cell, in Tiled's coordinates. They can be negative in an
    /// infinite map.
    pub origin: [i64; 2],
}

impl Cells {
    /// Decodes the cells of `layers`, which must not be empty. An infinite map is cropped to the
    /// rectangle around the tiles that are drawn on those layers.
    pub fn read(map: &Element, layers: &[Found<'_>]) -> Result<Self> {
        let stated = match map.flag("infinite") {
            Some(true) => None,
            _ => Some(stated_size(map)?),
        };
        let mut chunks = Vec::new();
        for (index, found) in layers.iter().enumerate() {
            chunks.extend(Chunk::all_of(found.element, index, stated)?);
        }
        check_cell_count(chunks.iter().map(|chunk| chunk.size.count()).sum())?;

        let bounds = match stated {
            Some(size) => Bounds::at([0, 0], size),
            None => {
                let mut bounds = drawn_bounds(&chunks)?;
                // Start at an even row or column, so that cropping does not change which ones are
                // shifted.
                if let Some(stagger) = projection(map)?.stagger() {
                    bounds.start[stagger.axis] &= !1;
                }
                bounds
            }
        };
        let size = bounds.size()?;
        check_cell_count(size.count() * layers.len())?;

        let mut cells = Self {
            layers: vec![Raster::filled(size, gid::EMPTY); layers.len()],
            origin: bounds.start,
        };
        for chunk in &chunks {
            cells.add(chunk)?;
        }
        Ok(cells)
    }

    /// Copies the tiles of `chunk` onto its layer. Tiles that lie outside the map are dropped.
    fn add(&mut self, chunk: &Chunk<'_>) -> Result<()> {
        let layer = &mut self.layers[chunk.layer];
        for (position, gid) in chunk.drawn()? {
            let [x, y] = [0, 1].map(|axis| usize::try_from(position[axis] - self.origin[axis]));
            if let (Ok(x), Ok(y)) = (x, y)
                && layer.size.contains([x, y, 0])
            {
                layer[[x, y, 0]] = gid;
            }
        }
        Ok(())
    }

    pub fn size(&self) -> Size {
        self.layers[0].size
    }

    /// Formats the coordinates of the cell at `index` the way that Tiled's status bar shows them.
    pub fn describe(&self, index: usize) -> String {
        let [x, y, _] = self.size().point(index);
        let [left, top] = self.origin;
        format!("({}, {})", left + x as i64, top + y as i64)
    }
}

fn stated_size(map: &Element) -> Result<Size> {
    let width = map.require("width", values::side)?;
    let height = map.require("height", values::side)?;
    let size = Size::flat(width, height);
    let checked = Bounds::at([0, 0], size).size();
    checked.map_err(|error| error.at(map.span.clone()))
}

fn check_cell_count(count: usize) -> Result<()> {
    if count > limits::TILED_CELLS {
        let message = format!(
            "its layers have more than {} cells together",
            limits::TILED_CELLS
        );
        return Err(Error::new(message).hint("crop the map, or choose fewer layers with --layers"));
    }
    memory::check("it", count * BYTES_PER_CELL)
}

/// A rectangle of a layer whose cells have not been decoded yet. A layer of an infinite map has
/// many chunks, and a layer of a finite map is treated as a single chunk.
struct Chunk<'a> {
    layer: usize,
    data: &'a Element,
    holder: &'a Element,
    corner: [i64; 2],
    size: Size,
}

impl<'a> Chunk<'a> {
    fn all_of(element: &'a Element, layer: usize, map_size: Option<Size>) -> Result<Vec<Self>> {
        let Some(data) = element.child("data") else {
            return Err(element.error("this layer has no data"));
        };
        let chunk = |holder: &'a Element, measured: &Element| {
            let Some(size) = values::size(measured, "")?.or(map_size) else {
                return Err(measured.error(format!("this {} has no size", measured.name)));
            };
            if size.count() > MAX_CHUNK_CELLS {
                return Err(measured.error(format!("a layer has at most {MAX_CHUNK_CELLS} cells")));
            }
            Ok(Self {
                layer,
                data,
                holder,
                corner: values::pair(measured, ["x", "y"], values::position)?,
                size,
            })
        };

        let is_whole = !data.text.trim().is_empty();
        if is_whole || (map_size.is_some() && data.child("chunk").is_none()) {
            return Ok(vec![chunk(data, element)?]);
        }
        data.children_named("chunk")
            .map(|it| chunk(it, it))
            .collect()
    }

    /// Decodes the chunk, and returns the position and gid of each cell that holds a tile.
    fn drawn(&self) -> Result<impl Iterator<Item = ([i64; 2], u32)>> {
        let gids = data::gids(self.data, self.holder, self.size.count())?;
        let [left, top] = self.corner;
        let points = self.size.points();
        let positions = points.map(move |[x, y, _]| [left + x as i64, top + y as i64]);
        Ok(positions
            .zip(gids)
            .filter(|&(_, gid)| gid::without_flips(gid) != gid::EMPTY))
    }
}

/// A rectangle of cells in Tiled's coordinates. `start` is inclusive and `end` is exclusive.
#[derive(Clone, Copy)]
struct Bounds {
    start: [i64; 2],
    end: [i64; 2],
}

impl Bounds {
    fn at(start: [i64; 2], size: Size) -> Self {
        let end = [0, 1].map(|axis| start[axis] + size.axes()[axis] as i64);
        Self { start, end }
    }

    fn union(self, other: Self) -> Self {
        Self {
            start: [0, 1].map(|axis| self.start[axis].min(other.start[axis])),
            end: [0, 1].map(|axis| self.end[axis].max(other.end[axis])),
        }
    }

    fn size(self) -> Result<Size> {
        let [width, height] = [0, 1].map(|axis| self.end[axis] - self.start[axis]);
        if width.saturating_mul(height) <= limits::SAMPLE_CELLS as i64 {
            return Ok(Size::flat(width as usize, height as usize));
        }
        let message = format!(
            "at {width}x{height} it is too large: the limit is {} cells",
            limits::SAMPLE_CELLS
        );
        Err(Error::new(message).hint("crop it, and erase any stray tiles far from the rest"))
    }
}

fn drawn_bounds(chunks: &[Chunk<'_>]) -> Result<Bounds> {
    let mut bounds: Option<Bounds> = None;
    for chunk in chunks {
        let cells = chunk
            .drawn()?
            .map(|(position, _)| Bounds::at(position, Size::ONE));
        bounds = cells.chain(bounds).reduce(Bounds::union);
    }
    bounds.ok_or_else(|| Error::new("it is an infinite map on which no tile is drawn"))
}
