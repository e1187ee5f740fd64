//! Reads a plain folder of images as a tileset. Two tiles may be neighbours if the pixels along
//! their touching edges are equal.

use std::path::{Path, PathBuf};

use super::read::read_art;
use crate::error::{Diagnostic, Error, Result, listed, printable};
use crate::grid::{Orientation, Size, Square, Topology};
use crate::input::files::{Files, left_out_images, sorted_entries};
use crate::input::formats::{FileFormat, LIST_VOXEL_TILES, has_aseprite_name};
use crate::input::source::Parsed;
use crate::limits;
use crate::model::paint::Art;
use crate::model::{Edge, LargeTile, SymbolDraft, Tile, Tileset, composed};
use crate::settings::Settings;
use crate::sorting;

const MAX_LISTED_IMAGES: usize = 8;

/// Reads the images in `folder` as a tileset. `--symmetry` says how many orientations of each image
/// to use.
pub fn read(folder: &Path, settings: &Settings, files: &mut Files) -> Result<Parsed> {
    let mut orientations = Square.symmetries(settings.symmetry.unwrap_or(1));
    sorting::sort_by_key(&mut orientations, |&orientation| {
        Square.orientation_number(orientation)
    });

    let mut tileset = Tileset::new(&Square);
    let mut warnings = Vec::from_iter(left_out_warning(folder));
    let images = read_images(folder, files, &mut warnings)?;
    let cell = cell_size(&images);
    for image in &images {
        let tiles = image
            .to_tiles(cell, &orientations)
            .map_err(|error| error.about(&image.file_name))?;
        tileset
            .add(tiles)
            .map_err(|error| error.about(&image.file_name))?;
    }

    if tileset.tiles.is_empty() {
        return Err(no_tiles_in(folder).with_warnings(&warnings));
    }
    Ok(Parsed::FolderOfTiles(tileset, warnings))
}

fn no_tiles_in(folder: &Path) -> Error {
    let name = folder.display();
    let paths = sorted_entries(folder).unwrap_or_default();
    if paths
        .iter()
        .any(|path| FileFormat::by_name(path) == FileFormat::Voxels)
    {
        let message = format!(
            "the folder {name} holds .vox models, which only a TOML tileset can use as tiles"
        );
        return Error::new(message).hint(LIST_VOXEL_TILES);
    }
    let hint = "a folder is an input if it holds images of tiles, or exactly one TOML file";
    Error::new(format!("the folder {name} holds no images to use")).hint(hint)
}

/// Returns a warning that lists the images that are skipped because their metadata comment says
/// that wavefold generated them. Image editors keep that comment, so a tile that the user cut out
/// of a generated map is skipped too.
fn left_out_warning(folder: &Path) -> Option<Diagnostic> {
    let paths = left_out_images(folder);
    if paths.is_empty() {
        return None;
    }
    let names: Vec<String> = paths.iter().map(|it| it.display().to_string()).collect();
    let message = format!(
        "left out of the tiles, because wavefold generated them: {}",
        listed(names.iter().map(String::as_str), MAX_LISTED_IMAGES)
    );
    let hint = "to use an image as a tile, save it without its comment, or name it in a TOML file";
    Some(Diagnostic::warning(message).hint(hint))
}

/// Returns the size of one cell in pixels: the smallest width and the smallest height of all
/// images.
fn cell_size(images: &[TileImage]) -> Size {
    Size::from_fn(|axis| {
        let lengths = images.iter().map(|image| image.art.size().axes()[axis]);
        lengths.min().unwrap_or(1)
    })
}

struct TileImage {
    /// The name by which errors and warnings refer to the file.
    file_name: String,
    /// The tile's name, which is the file's name without its extension.
    name: String,
    art: Art,
}

impl TileImage {
    fn read(path: &Path, files: &mut Files) -> Result<Self> {
        let file = files.read(path)?;
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        Ok(Self {
            name: composed(&printable(&stem)),
            art: read_art(&file)?,
            file_name: file.name,
        })
    }

    /// Converts the image to tiles, one for each of `orientations` that looks different. An image
    /// that is several cells large becomes a large tile, with one piece for each cell.
    fn to_tiles(&self, cell: Size, orientations: &[Orientation]) -> Result<Vec<Tile>> {
        let size = self.art.size();
        let cells = Size::from_fn(|axis| size.axes()[axis] / cell.axes()[axis]);
        if cells.times(cell) != size {
            let message =
                format!("tiles of unequal size: it is {size}, but the smallest are {cell}");
            let hint = "all tiles must have the same size, or be whole multiples of it";
            return Err(Error::new(message).hint(hint));
        }
        if cells.count() > limits::TILES {
            return Err(Tileset::too_many_tiles());
        }

        let arts = self.art.split(cells).expect("it is whole cells");
        let pieces: Vec<Tile> = arts.into_iter().map(|art| self.tile_of(art)).collect();
        if let [tile] = &pieces[..] {
            let oriented = orientations
                .iter()
                .map(|&it| (it, tile.oriented(&Square, it)));
            return Ok(Tile::distinct(&Square, oriented));
        }
        Ok(LargeTile::new(cells, pieces).distinct_pieces(&Square, orientations))
    }

    fn tile_of(&self, art: Art) -> Tile {
        let mut symbol = SymbolDraft::named(&self.name);
        symbol.set_art(art);

        let mut tile = Tile::new(symbol, None);
        tile.set_edges(Square.sides(), Edge::Pixels);
        tile
    }
}

/// Reads the tile images in `folder`.
///
/// When the folder also has other images, an Aseprite file may be the source of one of them, or of
/// a whole sheet. So it then counts as a tile only if it has the same size as another image, and it
/// replaces the exported image of the same name.
fn read_images(
    folder: &Path,
    files: &mut Files,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<TileImage>> {
    let paths = files.list_tiles(folder)?.into_iter();
    let (sprites, others): (Vec<PathBuf>, _) = paths.partition(|path| has_aseprite_name(path));
    let mut images = Images::default();
    for path in &others {
        images.push(TileImage::read(path, files)?)?;
    }
    if others.is_empty() {
        for path in &sprites {
            images.push(TileImage::read(path, files)?)?;
        }
        return Ok(images.list);
    }

    for path in &sprites {
        let fault = match TileImage::read(path, files) {
            Ok(sprite) if images.has_size_of(&sprite) => {
                images.replace_namesake(sprite)?;
                continue;
            }
            Ok(sprite) => format!(
                "{} is {}, and no other image has that size",
                sprite.file_name,
                sprite.art.size()
            ),
            Err(error) => error.for_command(),
        };
        warnings.push(Diagnostic::warning(format!(
            "left out of the tiles: {fault}"
        )));
    }
    Ok(images.list)
}

/// The tile images read so far. Adding one fails if there would be too many images or pixels.
#[derive(Default)]
struct Images {
    list: Vec<TileImage>,
    pixel_count: usize,
}

impl Images {
    fn push(&mut self, image: TileImage) -> Result<()> {
        self.pixel_count += image.art.size().count();
        if self.list.len() == limits::TILES || self.pixel_count > limits::IMAGE_PIXELS {
            return Err(Tileset::too_many_tiles().about(&image.file_name));
        }
        self.list.push(image);
        Ok(())
    }

    fn has_size_of(&self, image: &TileImage) -> bool {
        self.list
            .iter()
            .any(|other| other.art.size() == image.art.size())
    }

    fn replace_namesake(&mut self, image: TileImage) -> Result<()> {
        match self.list.iter_mut().find(|other| other.name == image.name) {
            Some(namesake) => *namesake = image,
            None => self.push(image)?,
        }
        Ok(())
    }
}
