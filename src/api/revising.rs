//! Another size, other pins or a remade area, for an input that is loaded already.

use std::array;
use std::sync::Arc;

use super::generator::Generator;
use crate::error::{Error, Result};
use crate::grid::{Point, Region, Size};
use crate::model::{Cell, Template};
use crate::run::{Instance, Map, remake_map};

impl Generator {
    /// Returns a generator for maps of another size, without any pins or template.
    ///
    /// # Errors
    /// Fails if the size is empty or too large, or does not suit the input and its options.
    pub fn with_size(&self, size: Size) -> Result<Self> {
        if size.axes().contains(&0) {
            return Err(Error::new(format!("a map of {size} would have no cells")));
        }
        self.with_extent(size, None)?.checked_for_library()
    }

    /// Returns a generator whose maps keep the cells given in `pins`, in the place of any earlier
    /// pins or template. A cell can be pinned to a symbol's id, or be a hole.
    ///
    /// # Errors
    /// Fails if a point lies outside the map, an id is unknown, or the `at` option is on. Pins that
    /// clash are only noticed when a map is made.
    pub fn with_pins(&self, pins: impl IntoIterator<Item = (Point, Cell)>) -> Result<Self> {
        let size = self.instance_for_pins()?.size();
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
        self.with_extent(size, Some(template))
    }

    /// Returns a copy of `map` in which the box of `size` at `corner` is made anew, under the same
    /// rules and pins. Every other cell stays, except that with the `mirror` option the mirror image
    /// of the box changes too. The box may come out as it was. The time is about that of a whole
    /// map.
    ///
    /// # Errors
    /// Fails if `map` is not from this generator, the box misses it, the `at` option is on, or
    /// nothing can be found that fits the rest of the map.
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
        let end = |axis: usize| corner[axis].saturating_add(size.axes()[axis]);
        let region = Region {
            start: corner,
            end: array::from_fn(|axis| end(axis).min(self.size().axes()[axis])),
        };
        let instance = self.instance_for_pins()?;
        let remade = remake_map(instance, map, region, seed, self.timer.resumed());
        remade.map_err(|failure| self.spec().explain(failure))
    }

    fn instance_for_pins(&self) -> Result<&Arc<Instance>> {
        let refusal = || Error::new("a rectangle of the unbounded plane cannot have pins");
        self.mode.finite().ok_or_else(refusal)
    }

    fn could_have_made(&self, map: &Map) -> bool {
        if !Arc::ptr_eq(&map.model, self.model()) || map.size() != self.size() {
            return false;
        }
        let Some(template) = self.template() else {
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
}
