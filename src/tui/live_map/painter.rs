//! Keeping the picture of a live map up to date, a slice at a time.

use std::thread;
use std::time::Instant;

use crate::error::Result;
use crate::grid::{Point, Size};
use crate::render::{Camera, Canvas, Layers, Looks, Style, View};
use crate::run::{Process, Scene, Search};

/// Tiles are drawn smaller if the picture would be larger than this.
const MAX_PIXELS: usize = 1 << 22;
/// Cells are painted this many pixels' worth at a time.
const SLICE_PIXELS: usize = 1 << 13;
const MIN_SLICE_CELLS: usize = 64;
/// A step that changes more nodes than this has the whole picture painted again, in slices.
const MAX_CHANGES_AT_ONCE: usize = SLICE_PIXELS;

pub struct Painter {
    canvas: Canvas,
    map_size: Size,
    /// The cells from this index on are still to be painted.
    painted_count: usize,
    /// The run that the picture shows, while the map is on its way from there to another step.
    left_run: Option<Search>,
}

impl Painter {
    /// A painter for `scene` that has painted nothing yet.
    pub fn new(scene: &dyn Scene, view: View, camera: Camera) -> Result<Self> {
        let block = shrunk_block(scene.model().block_size(), scene.size());
        let style = Style {
            view,
            ..Style::default()
        };
        let looks = Looks::with_block(scene.model(), style, block);

        // The view counts layers in cells, and the canvas in voxels.
        let layers = camera.layers.map(|layers| Layers {
            start: layers.start * block.depth,
            end: layers.end * block.depth,
        });
        let camera = Camera { layers, ..camera };

        Ok(Self {
            canvas: Canvas::blank(scene, looks, camera)?,
            map_size: scene.size(),
            painted_count: 0,
            left_run: None,
        })
    }

    pub fn canvas(&self) -> &Canvas {
        &self.canvas
    }

    pub fn is_behind(&self) -> bool {
        self.painted_count < self.map_size.count()
    }

    /// Whether any cell counts as painted.
    pub fn has_begun(&self) -> bool {
        self.painted_count > 0
    }

    /// Has every cell painted again. The old picture shows until then.
    pub fn invalidate(&mut self) {
        self.painted_count = 0;
        self.left_run = None;
    }

    /// As `invalidate`, for a jump away from `run`, after which `resume_at` may save the work.
    pub fn pause_at(&mut self, run: Search) {
        let shows_run = !self.is_behind();
        self.invalidate();
        self.left_run = shows_run.then_some(run);
    }

    /// Paints only where `run` differs from the one that was left, if that is little.
    pub fn resume_at(&mut self, run: &Search) {
        let Some(left_run) = self.left_run.take() else {
            return;
        };
        let differing = run.shown_wave().nodes_unlike(left_run.shown_wave());
        let nodes: Vec<usize> = differing.take(MAX_CHANGES_AT_ONCE + 1).collect();
        // Freeing a large run takes long enough to be felt.
        thread::spawn(move || drop(left_run));
        if nodes.len() > MAX_CHANGES_AT_ONCE {
            return;
        }

        let layout = &run.generator.layout;
        let cells = nodes
            .iter()
            .flat_map(|&node| layout.cells_of(node).points());
        self.canvas.update(run, cells);
        self.painted_count = self.map_size.count();
    }

    /// Paints what the latest step of `run` changed, or leaves it to `catch_up` if that is a lot.
    pub fn paint_last_step(&mut self, run: &Search) {
        if run.changed_nodes().len() > MAX_CHANGES_AT_ONCE {
            self.invalidate();
        } else {
            self.canvas.update(run, run.changed());
        }
    }

    /// Paints `cells`, or leaves them to `catch_up` if they are many.
    pub fn paint(&mut self, scene: &dyn Scene, cells: Vec<Point>) {
        if cells.len() > MAX_CHANGES_AT_ONCE {
            self.invalidate();
        } else {
            self.canvas.update(scene, cells);
        }
    }

    /// Paints the cells that are still to be painted, until `deadline`. It paints at least one
    /// slice, so that it ends however busy the machine is.
    pub fn catch_up(&mut self, scene: &dyn Scene, deadline: Instant) {
        let size = self.map_size;
        let pixel_count = self.canvas.picture().size.count();
        let slice_cells = SLICE_PIXELS * size.count() / pixel_count;
        let slice_cells = slice_cells.clamp(MIN_SLICE_CELLS, SLICE_PIXELS);

        while self.is_behind() {
            let end = (self.painted_count + slice_cells).min(size.count());
            let cells = (self.painted_count..end).map(|index| size.point(index));
            self.canvas.update(scene, cells);
            self.painted_count = end;
            if Instant::now() >= deadline {
                break;
            }
        }
    }
}

/// The pixels of one cell, halved until a map of `map_size` makes a picture that is quick to keep
/// up to date.
pub fn shrunk_block(mut block: Size, map_size: Size) -> Size {
    while map_size.times(block).count() > MAX_PIXELS && block.count() > 1 {
        block = Size::from_fn(|axis| block.axes()[axis].div_ceil(2));
    }
    block
}
