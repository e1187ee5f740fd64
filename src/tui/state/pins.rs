//! What the user has fixed on the map, and the template that it amounts to.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::grid::{Grid, Point, Region, Size};
use crate::input::{Source, Template};
use crate::model::Cell;
use crate::run::Map;

#[derive(Clone, Debug, Default)]
pub struct Pins {
    /// Symbols are kept by name, so that pins outlive an edit of the input.
    placed: BTreeMap<Point, String>,
    /// The finished map that is being edited, which is to stay as it was wherever it can.
    kept_map: Option<Arc<Map>>,
}

impl Pins {
    /// Whether nothing is fixed, by a pin or by the kept map.
    pub fn is_empty(&self) -> bool {
        !self.has_placed() && !self.has_kept_map()
    }

    pub fn has_placed(&self) -> bool {
        !self.placed.is_empty()
    }

    pub fn has_kept_map(&self) -> bool {
        self.kept_map.is_some()
    }

    pub fn is_pinned(&self, cell: Point) -> bool {
        self.placed.contains_key(&cell)
    }

    /// The pinned cells that a map of `size` has.
    pub fn cells_within(&self, size: Size) -> impl Iterator<Item = Point> {
        let cells = self.placed.keys().copied();
        cells.filter(move |&cell| size.contains(cell))
    }

    pub fn place(&mut self, region: Region, symbol_name: &str) {
        for cell in region.points() {
            self.placed.insert(cell, symbol_name.to_owned());
        }
    }

    /// Removes the pins in `region`, and tells whether there were any. The kept map goes too.
    pub fn erase(&mut self, region: Region) -> bool {
        let count_before = self.placed.len();
        self.placed.retain(|&cell, _| !region.contains(cell));
        self.forget_kept_map();
        self.placed.len() < count_before
    }

    pub fn keep_map(&mut self, map: Map) {
        self.kept_map = Some(Arc::new(map));
    }

    /// Keeps all of `map` but `region`.
    pub fn keep_map_around(&mut self, mut map: Map, region: Region) {
        for cell in region.points() {
            map.cells[cell] = Cell::Undecided;
        }
        self.keep_map(map);
    }

    pub fn forget_kept_map(&mut self) {
        self.kept_map = None;
    }

    pub fn without_kept_map(&self) -> Self {
        Self {
            placed: self.placed.clone(),
            kept_map: None,
        }
    }

    /// These pins, with the kept map given up within `margin` of each one that disagrees with it.
    pub fn loosened(&self, margin: usize) -> Self {
        let mut pins = self.without_kept_map();
        let Some(kept_map) = &self.kept_map else {
            return pins;
        };
        let grid = Grid {
            size: kept_map.size(),
            wrap: [false; 3],
            topology: kept_map.model.topology,
        };

        let mut map = Map::clone(kept_map);
        for (&cell, name) in &self.placed {
            let kept_symbol = kept_map.get(cell);
            if kept_symbol.is_some_and(|symbol| symbol.name() != name) {
                for index in grid.around(grid.size.index(cell), margin) {
                    map.cells.values[index] = Cell::Undecided;
                }
            }
        }
        pins.keep_map(map);
        pins
    }

    /// The input's own template, or a blank one of `size`, with the kept map and then the pins on
    /// top. Pins whose cell or symbol is gone are left out.
    pub fn template(&self, source: &Source, size: Size) -> Template {
        let mut template = Template::blank(&source.model, size);
        let mut choice_by_name = FxHashMap::default();
        for (index, choice) in template.choices.iter().enumerate() {
            choice_by_name.insert(choice.name.clone(), index as u16);
        }
        if let Some(own_template) = &source.template {
            copy_into(&mut template, own_template);
        }

        let mut fix = |cell: Point, name: &str| {
            if let Some(&choice) = choice_by_name.get(name)
                && size.contains(cell)
            {
                template.cells[cell] = Cell::Decided(choice);
            }
        };
        if let Some(map) = &self.kept_map {
            for cell in map.size().points() {
                if let Some(symbol) = map.get(cell) {
                    fix(cell, symbol.name());
                }
            }
        }
        for (&cell, name) in &self.placed {
            fix(cell, name);
        }
        template
    }
}

/// Gives `template` the cells of `other`, whose choices go after its own.
fn copy_into(template: &mut Template, other: &Template) {
    let first_choice = template.choices.len() as u16;
    template.cells = other.cells.map(|cell| match cell {
        Cell::Decided(choice) => Cell::Decided(first_choice + choice),
        Cell::Undecided | Cell::Hole => cell,
    });
    template.choices.extend_from_slice(&other.choices);
}
