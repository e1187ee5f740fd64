//! A window on an endless map.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};

use crate::error::{Error, Result};
use crate::grid::Raster;
use crate::model::Cell;
use crate::run::{Endless, Generator, Map};

pub struct Scroll {
    pub window: Map,
    /// How many rows have come into the window.
    pub rows: usize,
    pub failure: Option<Error>,
    waiting: VecDeque<Cell>,
    bands: Receiver<Result<Map>>,
}

impl Scroll {
    /// The rows are made on another thread, which keeps one band ahead and ends when this is dropped.
    pub fn new(generator: &Generator, seed: u64) -> Result<Self> {
        let (mut endless, (sender, bands)) =
            (Endless::new(generator, seed)?, mpsc::sync_channel(0));
        std::thread::spawn(move || {
            while endless
                .next_rows(&|_| true)
                .transpose()
                .is_some_and(|band| sender.send(band).is_ok())
            {}
        });
        let window = Map {
            model: Arc::clone(generator.model()),
            cells: Raster::filled(generator.size(), Cell::Undecided),
            seed,
        };
        Ok(Self {
            window,
            rows: 0,
            failure: None,
            waiting: VecDeque::new(),
            bands,
        })
    }

    /// Brings in one row, if one is ready.
    pub fn advance(&mut self) -> bool {
        let size = self.window.size();
        if self.waiting.is_empty() {
            match self.bands.try_recv() {
                Ok(Ok(band)) => self.waiting.extend(band.cells.values),
                Ok(Err(error)) => self.failure = Some(error),
                Err(_) => {}
            }
        }
        if self.waiting.is_empty() {
            return false;
        }
        if self.rows >= size.height {
            self.window.cells.values.rotate_left(size.width);
        }
        let row = Raster {
            size: crate::grid::Size::flat(size.width, 1),
            values: self.waiting.drain(..size.width).collect(),
        };
        self.window
            .cells
            .paste([0, self.rows.min(size.height - 1), 0], &row);
        self.rows += 1;
        true
    }
}
