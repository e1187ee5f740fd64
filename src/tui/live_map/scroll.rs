//! The rows of an endless map that are on screen, which scroll up as new rows arrive.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread;

use crate::grid::{Raster, Size};
use crate::model::Cell;
use crate::run::{BandMaker, Endless, Failure, Map};
use crate::timer::Timer;

pub struct Scroll {
    /// The rows on screen. New rows fill the window from the top, and scroll it once it is full.
    window: Map,
    /// How many rows have entered the window since the map began.
    row_count: usize,
    failure: Option<Failure>,
    /// The cells of rows that have been generated but have not entered the window yet.
    waiting_cells: VecDeque<Cell>,
    bands: Receiver<Result<Map, Failure>>,
}

impl Scroll {
    /// Starts generating the endless map on another thread. That thread stays one band (a batch of
    /// rows) ahead, and ends when the `Scroll` is dropped.
    pub fn new(endless: &Arc<Endless>, seed: u64, timer: Timer) -> Self {
        let maker = BandMaker::new(Arc::clone(endless), seed, timer);
        let (sender, bands) = mpsc::sync_channel(0);
        thread::spawn(move || send_bands(maker, &sender));

        let window = Map {
            model: Arc::clone(endless.window.model()),
            cells: Raster::filled(endless.window.size(), Cell::Undecided),
            seed,
        };
        Self {
            window,
            row_count: 0,
            failure: None,
            waiting_cells: VecDeque::new(),
            bands,
        }
    }

    pub fn window(&self) -> &Map {
        &self.window
    }

    pub fn row_count(&self) -> usize {
        self.row_count
    }

    pub fn failure(&self) -> Option<&Failure> {
        self.failure.as_ref()
    }

    /// Scrolls in one row, and returns false if it has not been generated yet. A full window on a
    /// staggered grid scrolls two rows at once, so that the same screen rows stay offset.
    pub fn advance(&mut self) -> bool {
        let size = self.window.size();
        let is_full = self.row_count >= size.height;
        let row_count = if is_full {
            self.window.model.topology.period()
        } else {
            1
        };
        if self.waiting_cells.len() < row_count * size.width {
            self.receive_band();
        }
        if self.waiting_cells.len() < row_count * size.width {
            return false;
        }
        for _ in 0..row_count {
            self.bring_in_row();
        }
        true
    }

    fn bring_in_row(&mut self) {
        let size = self.window.size();
        let row = Raster {
            size: Size::flat(size.width, 1),
            values: self.waiting_cells.drain(..size.width).collect(),
        };
        if self.row_count >= size.height {
            self.window.cells.values.rotate_left(size.width);
        }
        let y = self.row_count.min(size.height - 1);
        self.window.cells.paste([0, y, 0], &row);
        self.row_count += 1;
    }

    fn receive_band(&mut self) {
        match self.bands.try_recv() {
            Ok(Ok(band)) => self.waiting_cells.extend(band.cells.values),
            Ok(Err(failure)) => self.failure = Some(failure),
            Err(_) => {}
        }
    }
}

fn send_bands(mut maker: BandMaker, sender: &SyncSender<Result<Map, Failure>>) {
    while let Some(band) = maker.next_band(&|_| true).transpose() {
        let sent = sender.send(band);
        if sent.is_err() {
            return;
        }
    }
}
