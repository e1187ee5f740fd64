//! Turns Tiled maps into samples. The tiles on all layers of one cell form a stack, and each
//! distinct stack is a symbol.

use std::sync::Arc;

use super::{Named, Pool, SampleKind};
use crate::grid::{Raster, Square, Stagger};
use crate::model::tiled::{Design, Stack};

impl Pool {
    /// Makes a pool from Tiled maps, with one symbol for each of `stacks`. The cells of `samples`
    /// are indices into `stacks`.
    pub fn of_stacks(design: Design, stacks: Vec<Stack>, samples: Vec<Named<Raster<u16>>>) -> Self {
        let mut pool = Self {
            kind: SampleKind::TiledMap,
            topology: design
                .projection
                .stagger()
                .map_or(&Square, Stagger::topology),
            symbols: stacks.into_iter().map(|it| design.symbol(it)).collect(),
            samples,
            tiled: Some(Arc::new(design)),
            warnings: Vec::new(),
            notes: Vec::new(),
            looks_like_mockup: false,
        };
        pool.make_names_unique();
        pool
    }
}
