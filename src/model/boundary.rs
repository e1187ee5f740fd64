//! Limits on which patterns may lie along the edges of the map.

use std::sync::Arc;

use crate::grid::Side;

/// The patterns that are allowed along one non-wrapping edge of the map, or in a corner where
/// several such edges meet.
#[derive(Debug)]
pub struct Boundary {
    pub kind: BoundaryKind,
    /// The sides of the map that this boundary is for. It applies only where the map ends on all of
    /// them, so `up` and `left` together mean the top left corner.
    pub sides: Vec<Side>,
    pub patterns: Arc<[u64]>,
}

/// The option or tileset feature that limits the patterns along an edge of the map.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BoundaryKind {
    Ground,
    Frame,
    /// The `[outside]` table of a tileset, which says which edge labels may face out of the map.
    Outside,
    /// The rule that the edge of the map must not cut through a tile that covers several cells.
    WholeTiles,
    /// The rule that a hole in the map must not cut through a tile that covers several cells. It
    /// applies beside each hole, and not along the map's edge.
    WholeTilesAtHoles,
}

impl Boundary {
    /// Returns a phrase that names this boundary in messages, worded as the subject of a sentence.
    pub fn describe(&self) -> String {
        let names: Vec<&str> = self.sides.iter().map(|side| side.name()).collect();
        let sides = names.join("` and `");
        match self.kind {
            BoundaryKind::Ground => format!("--ground, along the `{sides}` edge,"),
            BoundaryKind::Frame if names.len() == 1 => {
                format!("--frame, along the `{sides}` edge,")
            }
            BoundaryKind::Frame => format!("--frame, where `{sides}` meet,"),
            BoundaryKind::Outside => format!("`{sides}` in [outside]"),
            BoundaryKind::WholeTiles => format!("keeping tiles whole at the `{sides}` edge"),
            BoundaryKind::WholeTilesAtHoles => {
                format!("keeping tiles whole at the hole on the `{sides}` side")
            }
        }
    }
}
