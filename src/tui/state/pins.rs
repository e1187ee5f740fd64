//! The pins, which are cells that the user has fixed to a symbol, and their conversion to a
//! template.
//!
//! Pinning on an unfinished map restarts the run with the new pin. Pinning on a finished map keeps
//! the run, and adds a *retouch*: an edit of the run's result. Clones of `Pins` share their data,
//! so they are cheap to keep for undo.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::error::{Diagnostic, counted};
use crate::grid::{Point, Region, Size};
use crate::input::Source;
use crate::model::{Cell, KeyFinder, Model, SymbolChoice, SymbolKey, Template};
use crate::run::{Map, Retouch};

/// The symbol of each fixed cell. Keys are stored, and not indices, so that pins stay valid when the
/// input is edited.
type Keys = BTreeMap<Point, Arc<SymbolKey>>;

#[derive(Clone, Debug, Default)]
pub struct Pins {
    placed: Arc<Keys>,
    /// The cells that are fixed when the run starts: either the pins that existed at that time, or
    /// every cell of a saved painting.
    at_start: Arc<Keys>,
    /// The edits that were made to the finished map, oldest first.
    retouches: Vec<Arc<Retouch>>,
}

impl Pins {
    /// Restores the pins from a saved painting, which is a template that lists its pinned cells.
    /// Returns `None` if `template` has no such list, or has holes.
    pub fn of_painting(template: &Template, model: &Model) -> Option<Self> {
        let pinned = template.pins.as_ref()?;
        if template.cells.values.contains(&Cell::Hole) {
            return None;
        }
        let key = |choice: &SymbolChoice| match choice.symbols[..] {
            [only] => Some(Arc::new(model.key(only))),
            _ => None,
        };
        let keys: Vec<Option<Arc<SymbolKey>>> = template.choices.iter().map(key).collect();
        let entry = |cell: Point| match template.cells[cell] {
            Cell::Decided(choice) => Some((cell, keys[usize::from(choice)].clone()?)),
            Cell::Undecided | Cell::Hole => None,
        };
        Some(Self {
            placed: Arc::new(pinned.iter().copied().filter_map(entry).collect()),
            at_start: Arc::new(template.cells.size.points().filter_map(entry).collect()),
            retouches: Vec::new(),
        })
    }

    /// Returns whether the user has made no pins or edits, so that the input, options and seed
    /// alone decide the map.
    pub fn is_empty(&self) -> bool {
        !self.has_placed() && !self.fixes_start() && self.retouches.is_empty()
    }

    pub fn has_placed(&self) -> bool {
        !self.placed.is_empty()
    }

    pub fn fixes_start(&self) -> bool {
        !self.at_start.is_empty()
    }

    pub fn has_same_start(&self, other: &Self) -> bool {
        self.at_start == other.at_start
    }

    pub fn is_same(&self, other: &Self) -> bool {
        self.has_same_start(other)
            && self.placed == other.placed
            && self.retouches.len() == other.retouches.len()
    }

    pub fn name_at(&self, cell: Point) -> Option<&str> {
        self.placed.get(&cell).map(|key| key.name.as_str())
    }

    /// Returns the pinned cells that lie inside a map of `size`.
    pub fn cells_within(&self, size: Size) -> impl Iterator<Item = Point> {
        let cells = self.placed.keys().copied();
        cells.filter(move |&cell| size.contains(cell))
    }

    pub fn retouches(&self) -> &[Arc<Retouch>] {
        &self.retouches
    }

    pub fn place(&mut self, region: Region, key: SymbolKey) {
        let key = Arc::new(key);
        let entries = region.points().map(|cell| (cell, Arc::clone(&key)));
        Arc::make_mut(&mut self.placed).extend(entries);
    }

    /// Removes the pins in `region`, and tells whether there were any.
    pub fn erase(&mut self, region: Region) -> bool {
        let count_before = self.placed.len();
        Arc::make_mut(&mut self.placed).retain(|&cell, _| !region.contains(cell));
        self.placed.len() < count_before
    }

    /// Moves the pins over to `model`, which may come from an edited input. A pin whose symbol is gone
    /// is dropped, and the warning says so.
    pub fn follow(&mut self, model: &Model) -> Option<Diagnostic> {
        if self.is_empty() {
            return None;
        }
        let finder = KeyFinder::new(model);
        let mut new_keys: FxHashMap<Arc<SymbolKey>, Option<Arc<SymbolKey>>> = FxHashMap::default();
        let count_before = self.placed.len();
        for keys in [&mut self.placed, &mut self.at_start] {
            let followed = keys.iter().filter_map(|(&cell, key)| {
                let find = || Some(Arc::new(model.key(finder.find(key)?)));
                Some((
                    cell,
                    new_keys
                        .entry(Arc::clone(key))
                        .or_insert_with(find)
                        .clone()?,
                ))
            });
            *keys = Arc::new(followed.collect());
        }
        let lost_count = count_before - self.placed.len();
        let message = format!(
            "dropped {} whose tile is no longer in the input",
            counted(lost_count, "pin")
        );
        (lost_count > 0).then(|| Diagnostic::warning(message))
    }

    pub fn add_retouch(&mut self, retouch: Arc<Retouch>) {
        self.retouches.push(retouch);
    }

    /// Prepares for a new run: the current pins become its fixed starting cells, and all edits of
    /// the finished map are dropped.
    pub fn start_afresh(&mut self) {
        self.at_start = Arc::clone(&self.placed);
        self.retouches.clear();
    }

    /// Returns the template that the run starts from. It is the input's own template, or a blank
    /// template of `size`, with the user's fixed cells added.
    pub fn starting_template(&self, source: &Source, size: Size) -> Template {
        let mut template = Template::blank(&source.spec.model, size);
        if let Some(own_template) = &source.template {
            copy_into(&mut template, own_template);
        }
        let choices = choices_by_name(&template);
        for (&cell, key) in self.at_start.iter() {
            // A pin is skipped if its cell is outside the map.
            if let Some(&choice) = choices.get(&key.name).filter(|_| size.contains(cell)) {
                template.cells[cell] = Cell::Decided(choice);
            }
        }
        template
    }

    /// Returns a template from which `generate` reproduces the map, and which the view can open to
    /// go on painting. `source` is the input without the user's pins, and `finished` returns the
    /// finished map.
    pub fn painting(
        &self,
        source: &Source,
        size: Size,
        finished: impl FnOnce() -> Map,
    ) -> Template {
        let mut template = self.starting_template(source, size);
        if !self.retouches.is_empty() || self.placed != self.at_start {
            // The map's cells can be copied directly, because the template's first choices are the
            // model's symbols in the same order.
            template.cells = finished().cells;
        }
        let is_fixed_by_input = |cell: &Point| {
            let own_template = source.template.as_ref();
            own_template.is_some_and(|it| matches!(it.cells[*cell], Cell::Decided(_)))
        };
        let own_pins = size.points().filter(is_fixed_by_input);
        template.pins = Some(self.cells_within(size).chain(own_pins).collect());
        template
    }
}

fn choices_by_name(template: &Template) -> FxHashMap<String, u16> {
    let mut choices = FxHashMap::default();
    for (index, choice) in (0..).zip(&template.choices) {
        choices.entry(choice.name.clone()).or_insert(index);
    }
    choices
}

/// Replaces the cells of `template` with the cells of `other`. The choices of `other` are appended
/// to those of `template`, and the cells are renumbered to match.
fn copy_into(template: &mut Template, other: &Template) {
    let first_choice = template.choices.len() as u16;
    template.cells = other.cells.map(|cell| match cell {
        Cell::Decided(choice) => Cell::Decided(first_choice + choice),
        Cell::Undecided | Cell::Hole => cell,
    });
    template.choices.extend_from_slice(&other.choices);
}
