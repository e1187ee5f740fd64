//! Constraints written by users of the library.

use std::sync::Arc;
use std::{array, mem};

use crate::grid::{Location, Point, Size};
use crate::model::{Cell, Symbol};
use crate::run::{Candidates, Instance};
use crate::solve::{self, Context, Objection, Wave};
use crate::sorting;

/// A rule of your own, enforced during the search. Add it with
/// [`Generator::with_constraint`](crate::Generator::with_constraint).
///
/// ```
/// use wavefold::{Cells, Constraint, Generator, Options, Violation};
///
/// /// The right half of the map is blank wherever the left half is.
/// struct MirroredGaps;
///
/// impl Constraint for MirroredGaps {
///     fn enforce(&self, cells: &mut Cells<'_>) -> Result<(), Violation> {
///         let last = cells.size().width - 1;
///         for [x, y, z] in cells.changed() {
///             if let Some(symbol) = cells.get([x, y, z]) {
///                 let is_blank = symbol.glyph() == " ";
///                 cells.retain([last - x, y, z], |other| (other.glyph() == " ") == is_blank);
///             }
///         }
///         Ok(())
///     }
/// }
///
/// let pipes = Generator::open("pipes", &Options::new().set("size", "20x6")?)?;
/// let map = pipes.with_constraint(MirroredGaps).generate(1)?;
/// for line in map.to_string().lines() {
///     for (left, right) in line.chars().zip(line.chars().rev()) {
///         assert_eq!(left == ' ', right == ' ');
///     }
/// }
/// # Ok::<(), wavefold::Error>(())
/// ```
pub trait Constraint: Send + Sync {
    /// This is called whenever cells have changed. Rule out what can no longer be with [`Cells::retain`],
    /// or say where the rule is broken: the solver then takes choices back around that place.
    ///
    /// Any change can be undone, so judge by `cells` alone and keep no state.
    ///
    /// # Errors
    /// Fail if no way of deciding the remaining cells obeys the rule.
    fn enforce(&self, cells: &mut Cells<'_>) -> Result<(), Violation>;
}

/// The error with which a [`Constraint`] says that it can no longer be met.
#[derive(Clone, Debug)]
pub struct Violation(Point);

impl Violation {
    /// Blames `point`, which should be where taking choices back is most likely to help.
    pub fn at(point: Point) -> Self {
        Self(point)
    }
}

/// The unfinished map, as a [`Constraint`] sees it.
pub struct Cells<'a> {
    instance: &'a Instance,
    wave: &'a mut Wave,
    changed: &'a [Point],
}

impl<'a> Cells<'a> {
    /// Returns the size of the map.
    pub fn size(&self) -> Size {
        self.instance.size()
    }

    /// Lists the points that may have changed since the constraint was last called, each once. In
    /// the first call, that is every point.
    pub fn changed(&self) -> Vec<Point> {
        self.changed.to_vec()
    }

    fn candidates_at(&self, point: Point) -> Candidates<'_> {
        if self.size().contains(point) {
            self.instance.candidates_in(self.wave, point)
        } else {
            Candidates::Hole
        }
    }

    fn symbol(&self, index: u16) -> &'a Symbol {
        &self.instance.model().symbols[usize::from(index)]
    }

    /// Returns the symbol at `point`, if that is decided.
    pub fn get(&self, point: Point) -> Option<&'a Symbol> {
        match self.candidates_at(point).cell(self.instance.model()) {
            Cell::Decided(symbol) => Some(self.symbol(symbol)),
            Cell::Undecided | Cell::Hole => None,
        }
    }

    /// Lists the symbols that `point` may still become.
    pub fn candidates(&self, point: Point) -> Vec<&'a Symbol> {
        let weights = self.candidates_at(point).weights(self.instance.model());
        weights
            .iter()
            .map(|entry| self.symbol(entry.symbol))
            .collect()
    }

    /// Rules out, at `point`, every symbol that `keep` refuses. Does nothing at a hole or outside
    /// the map.
    pub fn retain(&mut self, point: Point, keep: impl Fn(&Symbol) -> bool) {
        if let Candidates::Hole = self.candidates_at(point) {
            return;
        }
        let model = self.instance.model();
        let Location { node, slot } = self.instance.layout.locate(point);
        let kept = model.patterns_having(slot, |symbol| keep(&model.symbols[symbol]));
        self.wave.keep(node, &kept);
    }
}

/// A user's constraint, as the solver sees it.
#[derive(Clone)]
pub struct Custom {
    constraint: Arc<dyn Constraint>,
    instance: Arc<Instance>,
    /// The cells that may have changed since the constraint was last called.
    changed: Vec<Point>,
}

impl Custom {
    pub fn new(constraint: &Arc<dyn Constraint>, instance: &Arc<Instance>) -> Self {
        Self {
            constraint: Arc::clone(constraint),
            instance: Arc::clone(instance),
            changed: Vec::new(),
        }
    }

    /// Returns the node behind the cell that is nearest to `point`, which may lie outside the map.
    fn node_near(&self, point: Point) -> usize {
        let lengths = self.instance.size().axes();
        let cell = array::from_fn(|axis| point[axis].min(lengths[axis] - 1));
        self.instance.layout.locate(cell).node
    }
}

impl solve::Constraint for Custom {
    /// A user's constraint may rely on seeing fully propagated cells.
    fn suits_lazy_propagation(&self) -> bool {
        false
    }

    fn update(&mut self, _: &Wave, nodes: &[u32]) {
        for &node in nodes {
            let cells = self.instance.layout.cells_of(node as usize);
            self.changed.extend(cells.points());
        }
    }

    fn enforce(&mut self, context: &mut Context<'_>) -> Result<(), Objection> {
        if self.changed.is_empty() {
            return Ok(());
        }
        let mut changed = mem::take(&mut self.changed);
        sorting::sort(&mut changed);
        changed.dedup();
        let mut cells = Cells {
            instance: &self.instance,
            wave: context.wave,
            changed: &changed,
        };
        self.constraint
            .enforce(&mut cells)
            .map_err(|Violation(point)| Objection::Broken(self.node_near(point)))
    }
}
