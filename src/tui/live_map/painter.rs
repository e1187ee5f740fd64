//! Keeps the picture of a live map up to date. A full repaint is done in small batches of cells,
//! called slices, so that it can be spread over several frames.

use std::thread;
use std::time::Instant;

use crate::error::Result;
use crate::grid::{Point, Size};
use crate::render::{Camera, Canvas, Layers, Looks, Style, View};
use crate::run::{Process, Scene, Search};

/// The most pixels that the map's picture may have. Tiles are drawn smaller to stay within it.
const MAX_PIXELS: usize = 1 << 22;
/// About how many pixels are painted in one batch, between two checks of the deadline.
const SLICE_PIXELS: usize = 1 << 13;
const MIN_SLICE_CELLS: usize = 64;
/// The most changed nodes that are painted straight away. If a step changes more, the whole picture
/// is repainted in batches instead.
const MAX_CHANGES_AT_ONCE: usize = SLICE_PIXELS;

pub struct Painter {
    canvas: Canvas,
    map_size: Size,
    /// How many cells a full repaint has painted so far. Cells from this index on are out of date.
    painted_count: usize,
    /// The state of the run that the picture still shows, while the map seeks from there to another
    /// step.
    left_run: Option<Search>,
}

impl Painter {
    /// Creates a painter for `scene` with a blank picture.
    pub fn new(scene: &dyn Scene, view: View, camera: Camera) -> Result<Self> {
        let block = shrunk_block(scene.model().block_size(), scene.size());
        let style = Style {
            view,
            ..Style::default()
        };
        let looks = Looks::with_block(scene.model(), style, block);

        // The live view counts layers in cells, but the canvas counts them in voxels.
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

    /// Returns whether any cell has been painted since the picture was last invalidated.
    pub fn has_begun(&self) -> bool {
        self.painted_count > 0
    }

    /// Marks every cell as needing to be repainted. The old picture stays visible until that is
    /// done.
    pub fn invalidate(&mut self) {
        self.painted_count = 0;
        self.left_run = None;
    }

    /// Marks the picture as out of date because a seek is jumping away from `run`. If the picture
    /// showed all of `run`, the run is kept, so that `resume_at` can repaint only the differences.
    pub fn pause_at(&mut self, run: Search) {
        let shows_run = !self.is_behind();
        self.invalidate();
        self.left_run = shows_run.then_some(run);
    }

    /// Repaints, after a seek, the cells in which `run` differs from the run that was given to
    /// `pause_at`. If too many differ, the full repaint goes ahead instead.
    pub fn resume_at(&mut self, run: &Search) {
        let Some(left_run) = self.left_run.take() else {
            return;
        };
        let differing = run.shown_wave().nodes_unlike(left_run.shown_wave());
        let nodes: Vec<usize> = differing.take(MAX_CHANGES_AT_ONCE + 1).collect();
        // Freeing a large run would cause a visible stutter, so another thread does it.
        thread::spawn(move || drop(left_run));
        if nodes.len() > MAX_CHANGES_AT_ONCE {
            return;
        }

        let layout = &run.instance.layout;
        let cells = nodes
            .iter()
            .flat_map(|&node| layout.cells_of(node).points());
        self.canvas.update(run, cells);
        self.painted_count = self.map_size.count();
    }

    /// Paints the cells that the latest step of `run` changed. If there are too many, it schedules
    /// a full repaint by `catch_up` instead.
    pub fn paint_last_step(&mut self, run: &Search) {
        if run.changed_nodes().len() > MAX_CHANGES_AT_ONCE {
            self.invalidate();
        } else {
            self.canvas.update(run, run.changed());
        }
    }

    /// Paints `cells`. If there are too many, it schedules a full repaint by `catch_up` instead.
    pub fn paint(&mut self, scene: &dyn Scene, cells: Vec<Point>) {
        if cells.len() > MAX_CHANGES_AT_ONCE {
            self.invalidate();
        } else {
            self.canvas.update(scene, cells);
        }
    }

    /// Paints out-of-date cells until none are left or `deadline` passes. It always paints at least
    /// one batch, so that the repaint finishes however busy the machine is.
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

/// Returns the size in pixels at which to draw one cell. It halves `block` until the picture of a
/// map of `map_size` is small enough to update quickly.
pub fn shrunk_block(mut block: Size, map_size: Size) -> Size {
    while map_size.times(block).count() > MAX_PIXELS && block.count() > 1 {
        block = Size::from_fn(|axis| block.axes()[axis].div_ceil(2));
    }
    block
}
