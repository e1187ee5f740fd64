//! What may lie where the map ends.

use std::sync::Arc;

use crate::grid::Side;

/// The patterns that may lie along one open edge of the map, or where several meet.
#[derive(Debug)]
pub struct Boundary {
    pub kind: BoundaryKind,
    /// It holds where the map ends on all of these.
    pub sides: Vec<Side>,
    pub patterns: Arc<[u64]>,
}

/// What asked for a boundary.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BoundaryKind {
    Ground,
    Frame,
    /// A tileset's `[outside]`.
    Outside,
    /// Tiles that cover several cells.
    WholeTiles,
    /// The same, but beside each hole and not along an edge.
    WholeTilesAtHoles,
}

impl Boundary {
    /// Its name, as the subject of a sentence.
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
