//! Reads a template (a partly filled map to complete) from a Tiled map. A cell with no tile is
//! undecided.

use rustc_hash::{FxHashMap, FxHashSet};

use super::entry::{Entry, EntryGrid};
use crate::error::{Diagnostic, Error, Result};
use crate::input::files::{File, Files};
use crate::input::tiled::{Drawing, match_layers};
use crate::model::Model;
use crate::model::tiled::{Design, PlacedTile, Placement, Sprite};
use crate::settings::Settings;

const HINT: &str =
    "a template can hold only the input's tiles, each on a layer where the input has it";

pub fn read(
    file: &File,
    model: &Model,
    settings: &Settings,
    files: &mut Files,
) -> Result<EntryGrid> {
    let known = model
        .tiled
        .as_ref()
        .map_or(&[][..], |design| &design.layers);
    let drawing = Drawing::read(file, known, settings, files)?;
    if drawing.design.projection.stagger() != model.topology.stagger() {
        let message = format!("{} has a different kind of grid from the input", file.name);
        return Err(Error::new(message).hint(
            "give the template the orientation, stagger axis and stagger index of the input",
        ));
    }
    let matcher: Box<dyn Matcher> = match &model.tiled {
        Some(design) => Box::new(ByStack::new(model, design, &drawing)),
        None => Box::new(ByTopTile::new(model, &drawing.design)),
    };

    let mut grid = EntryGrid {
        entries: Vec::new(),
        cells: drawing.stacks.cells.clone(),
        pins: None,
        warnings: Vec::new(),
    };
    if drawing.is_infinite {
        let message = format!(
            "{} is infinite, so the map is only the {} cells round what is drawn",
            file.name, grid.cells.size
        );
        grid.warnings.push(
            Diagnostic::warning(message).hint("untick Infinite in Tiled, and resize the map"),
        );
    }
    for (index, stack) in drawing.stacks.keys.iter().enumerate() {
        if stack.is_empty() {
            grid.entries.push(Entry::Undecided);
            continue;
        }
        let symbols = matcher.symbols(stack);
        let name = match symbols[..] {
            [] => {
                let cell = grid.describe_first_cell(index);
                let tiles = describe(&drawing.design, stack);
                let message = format!(
                    "{}, cell {cell}: the input has no cell with {tiles}",
                    file.name
                );
                return Err(Error::new(message).hint(HINT));
            }
            [only] => model.symbols[usize::from(only)].draft.name.clone(),
            _ => drawing.design.name(stack),
        };
        grid.entries.push(Entry::Symbols { name, symbols });
    }
    Ok(grid)
}

fn describe(design: &Design, stack: &[Placement]) -> String {
    let describe = |placement: &Placement| {
        let tile = design.tiles[placement.tile].name();
        format!(
            "`{tile}` on the layer `{}`",
            design.layers[placement.layer].name
        )
    };
    stack.iter().map(describe).collect::<Vec<_>>().join(" and ")
}

trait Matcher {
    /// Returns the symbols that a cell may become when the template has the tiles of `stack` on it.
    /// `stack` has at least one tile.
    fn symbols(&self, stack: &[Placement]) -> Vec<u16>;
}

/// Matches template cells to symbols when the input is also from Tiled. A cell matches the symbol
/// that has exactly the tiles drawn on the cell. If there is no such symbol, it matches every
/// symbol that has those tiles and more. A layer that is empty in the whole template restricts
/// nothing.
struct ByStack<'a> {
    model: &'a Model,
    /// The index of the input layer that each template layer corresponds to. `None` means that
    /// there is no such layer, and the tiles may then match on any layer.
    places: Vec<Option<usize>>,
    /// The indices of the input's layers on which the template has at least one tile.
    drawn_layers: FxHashSet<usize>,
    /// The indices of the input tiles that each template tile may stand for.
    twins: Vec<Vec<usize>>,
    /// The symbols that contain each input tile, indexed by tile.
    owners: Vec<Vec<u16>>,
}

impl<'a> ByStack<'a> {
    fn new(model: &'a Model, design: &Design, drawing: &Drawing) -> Self {
        let places = match_layers(&design.layers, &drawing.design.layers);
        let placements = drawing.stacks.keys.iter().flatten();
        let drawn_layers = placements.filter_map(|it| places[it.layer]).collect();

        let mut owners = vec![Vec::new(); design.tiles.len()];
        for (index, symbol) in (0..).zip(&model.symbols) {
            for placement in symbol.draft.stack() {
                owners[placement.tile].push(index);
            }
        }
        Self {
            model,
            places,
            drawn_layers,
            twins: twins(design, &drawing.design),
            owners,
        }
    }

    fn holds(&self, symbol: u16, drawn: Placement) -> bool {
        let mut stack = self.model.symbols[usize::from(symbol)].draft.stack().iter();
        stack.any(|own| {
            self.places[drawn.layer].is_none_or(|layer| layer == own.layer)
                && self.twins[drawn.tile].contains(&own.tile)
        })
    }

    /// Returns whether `symbol` is empty on every layer that the template uses elsewhere but leaves
    /// empty in `stack`. Such a gap is taken to be deliberate.
    fn adds_nothing(&self, symbol: u16, stack: &[Placement]) -> bool {
        let is_drawn = |own: &Placement| {
            stack
                .iter()
                .any(|it| self.places[it.layer] == Some(own.layer))
        };
        let mut own = self.model.symbols[usize::from(symbol)].draft.stack().iter();
        own.all(|own| !self.drawn_layers.contains(&own.layer) || is_drawn(own))
    }
}

impl Matcher for ByStack<'_> {
    fn symbols(&self, stack: &[Placement]) -> Vec<u16> {
        let top_twins = self.twins[stack[stack.len() - 1].tile].iter();
        let mut holders: Vec<u16> = top_twins
            .flat_map(|&tile| &self.owners[tile])
            .copied()
            .collect();
        holders.sort_unstable();
        holders.dedup();
        holders.retain(|&symbol| stack.iter().all(|&drawn| self.holds(symbol, drawn)));

        if holders
            .iter()
            .any(|&symbol| self.adds_nothing(symbol, stack))
        {
            holders.retain(|&symbol| self.adds_nothing(symbol, stack));
        }
        holders
    }
}

/// Returns, for each tile of the template (`drawn`), the tiles of the input (`known`) that it may
/// stand for. These are the tiles with the same pixels. Among them, tiles with the same tileset, id
/// and flips are preferred, and failing that, tiles with the same name, as they would have in a
/// tile sheet that wavefold wrote.
fn twins(known: &Design, drawn: &Design) -> Vec<Vec<usize>> {
    let mut by_sprite: FxHashMap<&Sprite, Vec<usize>> = FxHashMap::default();
    for (index, tile) in known.tiles.iter().enumerate() {
        by_sprite.entry(&tile.sprite).or_default().push(index);
    }

    let twins_of = |tile: &PlacedTile| {
        let alike = by_sprite.get(&tile.sprite).cloned().unwrap_or_default();
        let is_same = |other: &PlacedTile| {
            other.tileset_name == tile.tileset_name
                && other.id == tile.id
                && other.orientation_number == tile.orientation_number
        };
        let has_name = |other: &PlacedTile| other.name() == tile.name();
        for test in [&is_same as &dyn Fn(&PlacedTile) -> bool, &has_name] {
            let passing: Vec<usize> = alike
                .iter()
                .copied()
                .filter(|&it| test(&known.tiles[it]))
                .collect();
            if !passing.is_empty() {
                return passing;
            }
        }
        alike
    };
    drawn.tiles.iter().map(twins_of).collect()
}

/// Matches template cells to symbols by their top tile, when the input is not from Tiled. A
/// self-contained Tiled map written by wavefold stores each symbol's name as the class of its tile.
struct ByTopTile<'a> {
    model: &'a Model,
    drawn: &'a Design,
    by_sprite: FxHashMap<Sprite, Vec<u16>>,
}

impl<'a> ByTopTile<'a> {
    fn new(model: &'a Model, drawn: &'a Design) -> Self {
        let mut by_sprite: FxHashMap<Sprite, Vec<u16>> = FxHashMap::default();
        for (index, symbol) in (0..).zip(&model.symbols) {
            if let Some(art) = symbol.draft.art().filter(|art| art.size.depth == 1) {
                by_sprite
                    .entry(Sprite::trimmed(art, [0, 0]))
                    .or_default()
                    .push(index);
            }
        }
        Self {
            model,
            drawn,
            by_sprite,
        }
    }
}

impl Matcher for ByTopTile<'_> {
    /// Matches the top tile of `stack` by its class, or failing that by its pixels. A flipped tile
    /// is matched only by its pixels, because its class names the unflipped tile.
    fn symbols(&self, stack: &[Placement]) -> Vec<u16> {
        let tile = &self.drawn.tiles[stack[stack.len() - 1].tile];
        let class = tile.class.as_ref().filter(|_| tile.orientation_number == 0);
        let by_class = class.and_then(|class| {
            self.model
                .select_as_pin(class)
                .map(super::indices_of_true)
                .ok()
        });
        let by_pixels = self.by_sprite.get(&tile.sprite).cloned();
        by_class.or(by_pixels).unwrap_or_default()
    }
}
