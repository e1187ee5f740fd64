//! What the user has fixed on the map, and the template that it amounts to.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::grid::{Grid, Point, Region, Size};
use crate::input::{Source, Template};
use crate::model::Cell;
use crate::run::Map;

/// Symbols are kept by name, so that pins outlive an edit of the input.
#[derive(Clone, Debug, Default)]
pub struct Pins {
    pub placed: BTreeMap<Point, String>,
    /// The finished map that is being edited, which is to stay as it was wherever it can.
    pub kept: Option<Arc<Map>>,
}

impl Pins {
    pub fn is_empty(&self) -> bool {
        self.placed.is_empty() && self.kept.is_none()
    }

    pub fn paint(&mut self, area: Region, name: &str) {
        self.placed
            .extend(area.points().map(|point| (point, name.to_owned())));
    }

    /// Removes the pins in `area`, and tells whether there were any.
    pub fn erase(&mut self, area: Region) -> bool {
        let count = self.placed.len();
        self.placed.retain(|&point, _| !area.contains(point));
        self.kept = None;
        self.placed.len() < count
    }

    /// Keeps all of `map` but `area`.
    pub fn keep_around(&mut self, area: Region, mut map: Map) {
        area.points()
            .for_each(|point| map.cells[point] = Cell::Undecided);
        self.kept = Some(Arc::new(map));
    }

    /// These pins, with the kept map given up within `margin` of each one that disagrees with it.
    pub fn loosened(&self, margin: usize) -> Self {
        let loosen = |kept: &Arc<Map>| {
            let (mut map, grid) = (
                Map::clone(kept),
                Grid {
                    size: kept.size(),
                    wrap: [false; 3],
                    topology: kept.model.topology,
                },
            );
            for (&point, _) in self.placed.iter().filter(|&(&point, name)| {
                kept.get(point).is_some_and(|symbol| symbol.name() != name)
            }) {
                grid.around(grid.size.index(point), margin)
                    .for_each(|site| map.cells.values[site] = Cell::Undecided);
            }
            Arc::new(map)
        };
        Self {
            placed: self.placed.clone(),
            kept: self.kept.as_ref().map(loosen),
        }
    }

    /// The input's own template, or a blank one of `size`, with the pins on top. Pins that no longer fit are left out.
    pub fn template(&self, source: &Source, size: Size) -> Template {
        let mut template = Template::blank(&source.model, size);
        let numbers: FxHashMap<String, u16> = template
            .choices
            .iter()
            .map(|choice| choice.0.clone())
            .zip(0..)
            .collect();
        if let Some(own) = &source.template {
            let first = template.choices.len() as u16;
            template.cells = own.cells.map(|mark| {
                if let Cell::Decided(choice) = mark {
                    Cell::Decided(first + choice)
                } else {
                    mark
                }
            });
            template.choices.extend_from_slice(&own.choices);
        }
        let kept = self.kept.iter().flat_map(|map| {
            map.size()
                .points()
                .filter_map(|point| Some((point, map.get(point)?.name())))
        });
        for (point, name) in kept.chain(
            self.placed
                .iter()
                .map(|(&point, name)| (point, name.as_str())),
        ) {
            numbers
                .get(name)
                .filter(|_| size.contains(point))
                .into_iter()
                .for_each(|&number| template.cells[point] = Cell::Decided(number));
        }
        template
    }
}
