//! Another size or other pins for an input that is loaded already.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::generator::Generator;
use super::map::Map;
use crate::error::{Error, Result};
use crate::grid::{Point, Size};
use crate::input::{Source, SymbolChoice, Template};
use crate::model::Cell;
use crate::settings::AskedSize;

impl Generator {
    /// A generator for maps of another size, without any pins or template.
    ///
    /// # Errors
    /// If the size is empty or too large, or does not suit the input and its options.
    pub fn with_size(&self, size: Size) -> Result<Self> {
        if size.axes().contains(&0) {
            return Err(Error::new(format!("a map of {size} would have no cells")));
        }
        self.revised(size, None)
    }

    /// A generator whose maps have these cells, in the place of any earlier pins or template. A
    /// cell can be pinned to a symbol's id, or be a hole.
    ///
    /// # Errors
    /// If a point lies outside the map, an id is unknown, or the `at` option is on. Pins that clash
    /// fail when a map is made.
    pub fn with_pins(&self, pins: impl IntoIterator<Item = (Point, Cell)>) -> Result<Self> {
        let size = self.size();
        let mut template = Template::blank(self.model(), size);
        for (point, cell) in pins {
            if !size.contains(point) {
                return Err(Error::new(format!(
                    "the pin at {point:?} lies outside a map of {size}"
                )));
            }
            if let Cell::Decided(id) = cell
                && usize::from(id) >= self.symbols().len()
            {
                return Err(Error::new(format!(
                    "the pin at {point:?} has the unknown id {id}"
                )));
            }
            template.cells[point] = cell;
        }
        self.revised(size, Some(template))
    }

    /// A copy of `map` in which the box of `size` at `corner` is made anew, under the same rules
    /// and pins. It may come out as it was. The time is about that of a whole map.
    ///
    /// # Errors
    /// If `map` is not from this generator, the box misses it, the `at` option is on, or nothing
    /// can be found that fits the rest of it.
    pub fn redo(&self, map: &Map, corner: Point, size: Size, seed: u64) -> Result<Map> {
        if !self.could_have_made(map) {
            return Err(Error::new(
                "the map is from another generator, or has another size, other holes or other pins",
            ));
        }
        if !self.size().contains(corner) || size.axes().contains(&0) {
            return Err(Error::new(format!(
                "a box of {size} at {corner:?} holds no cell of the map"
            )));
        }
        let is_inside = |point: Point| {
            (0..3).all(|axis| {
                point[axis]
                    .checked_sub(corner[axis])
                    .is_some_and(|it| it < size.axes()[axis])
            })
        };
        let kept = map.iter().filter(|&(point, _)| !is_inside(point));
        let template = self.template_keeping(kept.map(|(point, symbol)| (point, symbol.id())))?;
        self.revised(self.size(), Some(template))?.generate(seed)
    }

    fn could_have_made(&self, map: &Map) -> bool {
        if !Arc::ptr_eq(&map.model, self.model()) || map.size() != self.size() {
            return false;
        }
        let Some(template) = &self.source.template else {
            return !map.cells().contains(&Cell::Hole);
        };
        let agree = |(&asked, &held): (&Cell, &Cell)| match (asked, held) {
            (Cell::Decided(choice), Cell::Decided(id)) => {
                template.choices[usize::from(choice)].symbols.contains(&id)
            }
            _ => (asked == Cell::Hole) == (held == Cell::Hole),
        };
        template.cells.values.iter().zip(map.cells()).all(agree)
    }

    /// Its own template, with each of `kept` narrowed to one symbol.
    fn template_keeping(&self, kept: impl Iterator<Item = (Point, u16)>) -> Result<Template> {
        let mut template = match &self.source.template {
            Some(own) => Template::clone(own),
            None => Template::blank(self.model(), self.size()),
        };
        let mut narrowed: FxHashMap<_, u16> = FxHashMap::default();
        for (point, id) in kept {
            // Such a cell must still agree with those that share its variables.
            let variables = match template.cells[point] {
                Cell::Decided(choice) => template.choices[usize::from(choice)].variables.clone(),
                Cell::Undecided | Cell::Hole => Vec::new(),
            };
            let asked = (!variables.is_empty()).then_some(template.cells[point]);
            let next = u16::try_from(template.choices.len())
                .map_err(|_| Error::new("the map has too many different cells to be redone"))?;
            let choice = *narrowed.entry((asked, id)).or_insert(next);
            if choice == next {
                let name = self.symbols()[usize::from(id)].name.clone();
                template.choices.push(SymbolChoice {
                    name,
                    symbols: vec![id],
                    variables,
                });
            }
            template.cells[point] = Cell::Decided(choice);
        }
        Ok(template)
    }

    fn revised(&self, size: Size, template: Option<Template>) -> Result<Self> {
        if template.is_some() && self.plane.is_some() {
            return Err(Error::new(
                "a rectangle of the unbounded plane cannot have pins",
            ));
        }
        let mut source = Source::clone(&self.source);
        source.options.remove("size");
        source.options.remove("template");
        source.given = source.options.resolve().given;
        source.settings.size = Some(AskedSize {
            width: size.width,
            height: size.height,
            depth: Some(size.depth),
        });
        source.settings.template = None;
        source.template = template.map(Arc::new);
        let mut revised = Self::for_library(source)?;
        revised.custom.clone_from(&self.custom);
        Ok(revised)
    }
}
