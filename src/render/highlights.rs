//! Tracks which cells the solver's latest steps changed, and defines the colours in which the live
//! view and recordings highlight those cells.

use super::Tint;
use crate::grid::Point;
use crate::run::{Candidates, Process, Scene};

/// The most changed cells that are highlighted at once. Any further changed cells get no highlight.
const MAX_HIGHLIGHTS: usize = 4096;

#[derive(Clone, Copy, Debug)]
pub struct Highlight {
    pub cell: Point,
    pub kind: HighlightKind,
}

impl Highlight {
    /// Returns the tint to draw over the highlighted cell, or `None` if the highlight is hidden. A
    /// wavefront highlight is shown only on a cell that is still undecided. A 3D map does not draw
    /// undecided cells, so it highlights only the cell that was just collapsed.
    pub fn tint(self, scene: &dyn Scene) -> Option<Tint> {
        let is_shown = match self.kind {
            HighlightKind::Collapsed => true,
            _ if scene.model().is_3d() => false,
            HighlightKind::Repaired => true,
            HighlightKind::Wavefront => {
                matches!(scene.candidates_at(self.cell), Candidates::Several { .. })
            }
        };
        is_shown.then_some(self.kind.tint())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HighlightKind {
    /// The cell was changed by an ordinary solver step, in which nothing was undone.
    Wavefront,
    /// The cell was changed while the solver repaired a contradiction.
    Repaired,
    /// The cell is the one that the most recent solver step collapsed.
    Collapsed,
}

impl HighlightKind {
    pub fn tint(self) -> Tint {
        match self {
            Self::Wavefront => Tint::new(0x9fe8ff, 0.16),
            Self::Repaired => Tint::new(0xff3048, 0.4),
            Self::Collapsed => Tint::new(0xffffff, 0.7),
        }
    }
}

#[derive(Default)]
pub struct Highlights {
    items: Vec<Highlight>,
}

impl Highlights {
    pub fn as_slice(&self) -> &[Highlight] {
        &self.items
    }

    pub fn clear(&mut self) {
        self.items.clear();
    }

    /// Highlights the cells that the latest step of `run` changed. The "collapsed" highlight is
    /// removed from the previous step's cell and put on the cell that this step collapsed.
    pub fn add_last_step(&mut self, run: &dyn Process) {
        let step = run.last_step();
        let kind = if step.took_back {
            HighlightKind::Repaired
        } else {
            HighlightKind::Wavefront
        };
        let room = MAX_HIGHLIGHTS.saturating_sub(self.items.len());
        for cell in run.changed().take(room) {
            self.items.push(Highlight { cell, kind });
        }

        self.items
            .retain(|highlight| highlight.kind != HighlightKind::Collapsed);
        if let Some(cell) = step.collapsed {
            self.items.push(Highlight {
                cell,
                kind: HighlightKind::Collapsed,
            });
        }
    }
}
