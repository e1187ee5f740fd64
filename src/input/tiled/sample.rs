//! Reads Tiled maps as samples. The symbol of a cell is the stack of tiles that the layers have on
//! that cell.

use super::catalog::{Catalog, Placed};
use super::layers::Layers;
use super::map::{self, Cells};
use super::merging::merge_layers;
use super::parse::parse;
use super::stacks;
use crate::error::{Diagnostic, Error, Result};
use crate::grid::{Raster, Size};
use crate::input::files::{File, Files};
use crate::input::memory;
use crate::limits;
use crate::model::tiled::{Design, Layer, Original, Projection, Stack};
use crate::model::{Color, Named, Pool, SymbolDraft};
use crate::settings::Settings;

/// The number of copies of a symbol's name that the memory estimate allows for. The name is also
/// stored as the symbol's family, and again in the output.
const COPIES_OF_NAME: usize = 4;

/// One Tiled map that is used as a sample, with only the layers that were chosen for reading.
struct Map {
    heading: Original,
    projection: Projection,
    layers: Vec<Layer>,
    placed: Vec<Placed>,
    left_out: Option<String>,
}

/// Reads Tiled maps into one pool of samples that share their symbols. `maps` must not be empty.
pub fn read(maps: &[Named<File>], settings: &Settings, files: &mut Files) -> Result<Pool> {
    let first = &maps[0];
    let root = parse(&first.value, "map", settings)?;
    let mut catalog = Catalog::new(&root, settings, files).map_err(|error| first.blame(error))?;
    let map = Map::read(&root, settings, |cells| catalog.place_first(cells));
    let mut samples = vec![first.with(map.map_err(|error| first.blame(error))?)];

    for other in &maps[1..] {
        let root = parse(&other.value, "map", settings)?;
        let map = Map::read(&root, settings, |cells| catalog.place_other(&root, cells));
        samples.push(other.with(map.map_err(|error| other.blame(error))?));
        check_fits(&samples)?;
    }
    pool(&samples, catalog).map_err(|error| first.blame(error))
}

impl Map {
    fn read(
        root: &Original,
        settings: &Settings,
        place: impl FnOnce(&Cells) -> Result<Vec<Placed>>,
    ) -> Result<Self> {
        let projection = map::projection(&root.element)?;
        let mut layers = Layers::of(root)?;
        if settings.layers.is_empty() {
            layers.keep_visible(|_| false);
        } else {
            layers.keep_named(&settings.layers)?;
        }
        layers.check_not_empty()?;

        Ok(Self {
            heading: root.beside(root.element.heading()),
            projection,
            placed: place(&Cells::read(&root.element, &layers.tiles)?)?,
            left_out: layers.left_out(),
            layers: layers.tiles.into_iter().map(|found| found.layer).collect(),
        })
    }

    fn size(&self) -> Size {
        self.placed[0].size
    }

    fn is_blank(&self) -> bool {
        let mut cells = self.placed.iter().flat_map(|layer| &layer.values);
        cells.all(Option::is_none)
    }
}

/// Fails if the last of `samples` has a different kind of grid from the first, or makes the samples
/// too large together.
fn check_fits(samples: &[Named<Map>]) -> Result<()> {
    let first = &samples[0];
    let last = &samples[samples.len() - 1];
    let [first_projection, last_projection] = [first, last].map(|it| it.value.projection);
    if first_projection != last_projection && first_projection.name() == last_projection.name() {
        return Err(Error::new(format!(
            "{} and {} are staggered differently",
            first.name, last.name
        )));
    }
    if first_projection != last_projection {
        return Err(Error::new(format!(
            "samples of different orientations: {} is {}, but {} is {}",
            first.name,
            first.value.projection.name(),
            last.name,
            last.value.projection.name()
        )));
    }
    let maps = || samples.iter().map(|sample| &sample.value);
    let cell_count: usize = maps().map(|map| map.size().count()).sum();
    let layered_count: usize = maps()
        .map(|map| map.size().count() * map.layers.len())
        .sum();
    if cell_count > limits::SAMPLE_CELLS || layered_count > limits::TILED_CELLS {
        let message = format!(
            "the samples are too large together: the limits are {} cells, and {} on all layers",
            limits::SAMPLE_CELLS,
            limits::TILED_CELLS
        );
        return Err(Error::new(message).hint("pool fewer samples, or crop them"));
    }
    Ok(())
}

fn pool(samples: &[Named<Map>], catalog: Catalog<'_>) -> Result<Pool> {
    let maps = samples
        .iter()
        .map(|it| (&it.value.layers[..], &it.value.placed[..]));
    let (layers, places) = merge_layers(maps);
    let stacks = samples
        .iter()
        .zip(places)
        .flat_map(|(sample, own)| stacks::of(&sample.value.placed, own));
    let cell_count: usize = samples.iter().map(|it| it.value.size().count()).sum();
    let legend = stacks::number(Size::flat(cell_count, 1), layers.len(), stacks)?;

    let mut numbers = legend.cells.values.into_iter();
    let cells = samples.iter().map(|sample| {
        let size = sample.value.size();
        let values = numbers.by_ref().take(size.count()).collect();
        sample.with(Raster { size, values })
    });

    let first = &samples[0].value;
    let design = catalog.into_design(first.heading.clone(), first.projection, layers);
    check_room(&design, &legend.keys)?;

    let mut pool = Pool::of_stacks(design, legend.keys, cells.collect());
    for Named {
        name, value: map, ..
    } in samples
    {
        pool.notes.extend(
            map.left_out
                .iter()
                .map(|what| format!("{name}: left out {what}")),
        );
        if map.is_blank() {
            pool.warnings
                .push(Diagnostic::warning(format!("no tile is drawn on {name}")));
        }
    }
    let is_drawn = |symbol: &SymbolDraft| !symbol.stack().is_empty();
    for name in pool.strangers(&is_drawn) {
        let message =
            format!("{name} has no cell in common with the other maps, so they never mix");
        let hint = "two cells are the same if they have the same tiles on the same layers; \
                    give matching layers one name, and draw some ground that the maps share";
        pool.warnings.push(Diagnostic::warning(message).hint(hint));
    }
    Ok(pool)
}

/// Fails if the symbols would need too many pixels or too much memory. Each distinct stack of tiles
/// becomes a symbol with its own name and picture.
fn check_room(design: &Design, stacks: &[Stack]) -> Result<()> {
    let pixel_count = stacks.len() * design.cell.count();
    if pixel_count > limits::CANVAS_PIXELS {
        let message = format!(
            "its {} different stacks of tiles have more than {} pixels together",
            stacks.len(),
            limits::CANVAS_PIXELS
        );
        return Err(Error::new(message).hint("choose fewer layers with --layers"));
    }
    let tiles = stacks.iter().flat_map(|stack| design.tiles_of(stack));
    let name_bytes: usize = tiles.map(|tile| tile.name().len()).sum();
    // The pixels are counted twice, because the code that draws the symbols copies them.
    memory::check(
        "it",
        2 * pixel_count * size_of::<Color>() + COPIES_OF_NAME * name_bytes,
    )
}
