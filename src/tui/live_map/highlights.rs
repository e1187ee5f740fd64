//! What the latest steps did, and where.

use crate::grid::Point;
use crate::run::Run;

/// Changed cells beyond this many go without a highlight.
const MAX_HIGHLIGHTS: usize = 4096;

#[derive(Clone, Copy, Debug)]
pub struct Highlight {
    pub cell: Point,
    pub kind: HighlightKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HighlightKind {
    /// Changed by an ordinary step.
    Wavefront,
    /// Changed by the repair of a contradiction.
    Repaired,
    /// Collapsed by the very last step.
    Collapsed,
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

    /// Adds the cells that the latest step of `run` changed, and moves the highlight of the
    /// collapsed cell.
    pub fn add_last_step(&mut self, run: &Run) {
        let kind = if run.solver.took_back() {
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
        if let Some(node) = run.solver.collapsed() {
            self.items.push(Highlight {
                cell: run.generator.layout.middle(node),
                kind: HighlightKind::Collapsed,
            });
        }
    }
}
