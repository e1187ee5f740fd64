//! Predicts the colours that a GIF will need, by stepping a copy of the run before recording
//! starts. That trial run is called the *rehearsal*.

use crate::grid::{Point, Size};
use crate::model::{Color, Model};
use crate::render::{Canvas, HighlightKind, Looks, Style};
use crate::run::{Monitor, Process};

/// The trial run for a flat map stops once it has sampled about this many pixels for the GIF's
/// palette.
const MAX_PIXELS: usize = 60_000;
const MAX_STEPS: usize = 4000;
/// The share of the remaining timeout that the trial run for the GIF's palette may use. When that
/// time is up, the palette is built from the colours found so far.
const TIME_SHARE: f64 = 0.25;
const MAX_CELLS_PER_STEP: usize = 2000;
/// The approximate number of cells whose colours are sampled before the trial run takes its first
/// step.
const FIRST_CELLS: usize = 64;

/// The trial run for a 3D map, or a map with overlapping cells, samples colours from whole
/// pictures. It draws the first when its progress (0 to 1) passes `FIRST_SNAPSHOT`, and another
/// after each `SNAPSHOT_INTERVAL`.
const FIRST_SNAPSHOT: f64 = 0.1;
const SNAPSHOT_INTERVAL: f64 = 0.3;
/// The sampling step for the pictures that the trial run draws on its way: 3 keeps every third
/// pixel.
const SNAPSHOT_STRIDE: usize = 3;

/// Sets how much weight highlight colours get in the palette. Each kind of highlight adds about one
/// sample pixel for every this many sampled pixels of undecided cells.
const BLENDS_PER_MARKED_PIXEL: usize = 6;
const MIN_MARKED_PIXELS: usize = 1000;

/// Sample pixels from which a GIF's palette is built. Duplicates are kept, so that a common colour
/// has more weight.
pub struct ExpectedColors {
    /// The sample pixels for the colours of the finished picture.
    pub own: Vec<Color>,
    /// The sample pixels for the colours that appear while the map is being solved, such as the
    /// blends of undecided cells.
    pub blends: Vec<Color>,
}

impl ExpectedColors {
    /// Adds sample pixels for the colours of highlighted cells. They are computed by tinting the
    /// existing samples, because the trial run may end before it meets a repair and its highlight.
    pub fn add_marks(&mut self, model: &Model) {
        let count = (self.blends.len() / BLENDS_PER_MARKED_PIXEL).max(MIN_MARKED_PIXELS);
        let mut marked = tinted(&self.own, HighlightKind::Collapsed, count);
        if !model.is_3d() {
            for kind in [HighlightKind::Wavefront, HighlightKind::Repaired] {
                marked.extend(tinted(&self.own, kind, count / 2));
                marked.extend(tinted(&self.blends, kind, count));
            }
        }
        self.blends.extend(marked);
    }
}

/// Picks `count` evenly spaced pixels from `pixels`, and returns them tinted with the highlight
/// colour of `kind`. The result is empty if `pixels` is empty.
fn tinted(pixels: &[Color], kind: HighlightKind, count: usize) -> Vec<Color> {
    let picks = (0..count).filter_map(|pick| pixels.get(pick * pixels.len() / count));
    picks.map(|&color| kind.tint().over(color)).collect()
}

pub fn colors(run: &dyn Process, style: Style, monitor: Monitor<'_>) -> ExpectedColors {
    let model = run.model();
    if model.is_3d() || model.has_overlapping_cells() {
        pictured_colors(run, style, monitor)
    } else {
        flat_colors(run, style)
    }
}

/// Samples the colours for a GIF of a flat map whose cells do not overlap. It takes the pixels of
/// every symbol, and those of the blended cells that appear in the first steps of a copy of `run`.
fn flat_colors(run: &dyn Process, style: Style) -> ExpectedColors {
    let mut looks = Looks::new(run.model(), style);
    let own = looks
        .art
        .iter()
        .flat_map(|art| art.values.iter().copied())
        .collect();

    let pixel_stride = pixel_stride(looks.block);
    let cell_stride = run.size().count() / FIRST_CELLS + 1;
    let mut cells: Vec<Point> = run.size().points().step_by(cell_stride).collect();
    let mut rehearsal = run.rehearsal(TIME_SHARE);
    let mut blends = Vec::new();
    for step in 0..MAX_STEPS {
        let first_pixel = step % pixel_stride;
        for &cell in cells.iter().take(MAX_CELLS_PER_STEP) {
            let pixels = &looks.of(rehearsal.candidates_at(cell)).values;
            blends.extend(pixels.iter().skip(first_pixel).step_by(pixel_stride));
        }
        if blends.len() > MAX_PIXELS || !rehearsal.is_running() {
            break;
        }
        rehearsal.advance();
        cells.clear();
        cells.extend(rehearsal.changed());
    }
    ExpectedColors { own, blends }
}

/// Returns the step at which the pixels of a cell are sampled. Larger tiles get a larger step,
/// which is prime so that the samples do not land in the same columns of every row.
fn pixel_stride(block: Size) -> usize {
    match block.count() {
        0..=16 => 1,
        17..=256 => 3,
        _ => 31,
    }
}

/// Samples the colours for a GIF of a 3D map or a map with overlapping cells. Shading and overlap
/// create colours that no single symbol has, so this solves a copy of `run` and draws whole
/// pictures: a few along the way, and one at the end.
fn pictured_colors(run: &dyn Process, style: Style, monitor: Monitor<'_>) -> ExpectedColors {
    let mut rehearsal = run.rehearsal(TIME_SHARE);
    let mut blends = Vec::new();
    let mut next_snapshot = FIRST_SNAPSHOT;
    while rehearsal.is_running() && monitor(rehearsal.progress()) {
        rehearsal.advance();
        if rehearsal.done() > next_snapshot {
            let pixels = snapshot(&*rehearsal, style);
            blends.extend(pixels.into_iter().step_by(SNAPSHOT_STRIDE));
            next_snapshot += SNAPSHOT_INTERVAL;
        }
    }
    ExpectedColors {
        own: snapshot(&*rehearsal, style),
        blends,
    }
}

/// Draws `run` as it is now and returns the pixels. The result is empty if the picture is too large
/// to draw.
fn snapshot(run: &dyn Process, style: Style) -> Vec<Color> {
    match Canvas::of(run, style) {
        Ok(canvas) => canvas.picture().values.clone(),
        Err(_) => Vec::new(),
    }
}
