//! Constraints written by users of the library.

use std::sync::Arc;

use super::generator::Generator;
use super::map::Candidates;
use crate::grid::{Location, Point, Size};
use crate::model::{Cell, Symbol};
use crate::solve::Wave;
use crate::solve::{self, Context, Objection};

/// A rule of your own, enforced during the search. Add it with [`Generator::with_constraint`].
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
///     assert!(line.chars().zip(line.chars().rev()).all(|(a, b)| (a == ' ') == (b == ' ')));
/// }
/// # Ok::<(), wavefold::Error>(())
/// ```
pub trait Constraint: Send + Sync {
    /// Called whenever cells have changed. Rule out what can no longer be with [`Cells::retain`], or say where the
    /// rule is broken: the solver then takes choices back around that place.
    ///
    /// Any change can be undone, so judge by `cells` alone and keep no state.
    ///
    /// # Errors
    /// If no way of deciding the remaining cells obeys the rule.
    fn enforce(&self, cells: &mut Cells<'_>) -> Result<(), Violation>;
}

/// A [`Constraint`]'s word that it can no longer be met.
#[derive(Clone, Debug)]
pub struct Violation(Point);

impl Violation {
    /// `point` is where taking choices back is most likely to help.
    pub fn at(point: Point) -> Self {
        Self(point)
    }
}

/// The unfinished map, as a [`Constraint`] sees it.
pub struct Cells<'a> {
    generator: &'a Generator,
    wave: &'a mut Wave,
    changed: &'a [Point],
}

impl<'a> Cells<'a> {
    /// The size of the map.
    pub fn size(&self) -> Size {
        self.generator.size()
    }

    /// The points that may have changed since the last call, each once: at first, all of them.
    pub fn changed(&self) -> Vec<Point> {
        self.changed.to_vec()
    }

    fn candidates_at(&self, point: Point) -> Candidates<'_> {
        if self.size().contains(point) {
            self.generator.candidates_at(self.wave, point)
        } else {
            Candidates::Hole
        }
    }

    /// The symbol at `point`, if that is decided.
    pub fn get(&self, point: Point) -> Option<&'a Symbol> {
        match self.candidates_at(point).cell(self.generator.model()) {
            Cell::Decided(symbol) => Some(&self.generator.symbols()[symbol as usize]),
            _ => None,
        }
    }

    /// The symbols that `point` may still become.
    pub fn candidates(&self, point: Point) -> Vec<&'a Symbol> {
        self.candidates_at(point)
            .odds(self.generator.model())
            .iter()
            .map(|entry| &self.generator.symbols()[entry.0 as usize])
            .collect()
    }

    /// Rules out, at `point`, every symbol that `keep` refuses. Does nothing at a hole or outside the map.
    pub fn retain(&mut self, point: Point, keep: impl Fn(&Symbol) -> bool) {
        if !matches!(self.candidates_at(point), Candidates::Hole) {
            let Location { node: cell, slot } = self.generator.layout.locate(point);
            self.wave.keep(
                cell,
                &self
                    .generator
                    .model()
                    .having(slot, |symbol| keep(&self.generator.symbols()[symbol])),
            );
        }
    }
}

/// A user's constraint, as the solver sees it.
#[derive(Clone)]
pub struct Custom {
    constraint: Arc<dyn Constraint>,
    generator: Generator,
    changed: Vec<Point>,
}

impl Custom {
    pub fn boxed(
        constraint: &Arc<dyn Constraint>,
        generator: &Generator,
    ) -> Box<dyn solve::Constraint> {
        Box::new(Self {
            constraint: Arc::clone(constraint),
            generator: generator.clone(),
            changed: Vec::new(),
        })
    }
}

impl solve::Constraint for Custom {
    fn update(&mut self, _: &Wave, cells: &[u32]) {
        self.changed.extend(
            cells
                .iter()
                .flat_map(|&cell| self.generator.layout.cells_of(cell as usize).points()),
        );
    }

    fn enforce(&mut self, context: &mut Context<'_>) -> Result<(), Objection> {
        let mut changed = std::mem::take(&mut self.changed);
        changed.sort_unstable();
        changed.dedup();
        if changed.is_empty() {
            return Ok(());
        }
        let result = self.constraint.enforce(&mut Cells {
            generator: &self.generator,
            wave: context.wave,
            changed: &changed,
        });
        let inside = |point: Point| {
            std::array::from_fn(|axis| point[axis].min(self.generator.size().axes()[axis] - 1))
        };
        result.map_err(|Violation(point)| {
            Objection::Broken(self.generator.layout.locate(inside(point)).node)
        })
    }
}
