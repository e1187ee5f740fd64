//! What the latest steps did, where, and in which colours the view and recordings mark it.

use super::Tint;
use crate::grid::Point;
use crate::run::{Candidates, Process, Scene};

/// Changed cells beyond this many go without a highlight.
const MAX_HIGHLIGHTS: usize = 4096;

#[derive(Clone, Copy, Debug)]
pub struct Highlight {
    pub cell: Point,
    pub kind: HighlightKind,
}

impl Highlight {
    /// How its cell is marked in `scene`, if it is. The wavefront leaves out decided cells, and in
    /// three dimensions, where undecided cells are not drawn, only the collapsed one is marked.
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
    /// Changed by an ordinary step.
    Wavefront,
    /// Changed by the repair of a contradiction.
    Repaired,
    /// Collapsed by the very last step.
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

    /// Adds the cells that the latest step of `run` changed, and moves the highlight of the
    /// collapsed cell.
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
