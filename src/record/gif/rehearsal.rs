//! Finding the colours that a recording will need, by stepping a copy of its run.

use crate::grid::{Point, Size};
use crate::model::{Color, Model};
use crate::render::{Canvas, HighlightKind, Looks, Style};
use crate::run::{Monitor, Run, Scene};

/// About how many pixels of blends a flat rehearsal looks at.
const MAX_PIXELS: usize = 60_000;
const MAX_STEPS: usize = 4000;
/// A rehearsal makes do with the colours that it finds in this part of a timeout.
const TIME_PART: f64 = 0.25;
const MAX_CELLS_PER_STEP: usize = 2000;
/// About how many cells it looks at before the first step.
const FIRST_CELLS: usize = 64;

/// Any other takes a picture when its progress passes this, and then at these intervals.
const FIRST_SNAPSHOT: f64 = 0.1;
const SNAPSHOT_INTERVAL: f64 = 0.3;
/// One pixel in so many of each is kept.
const SNAPSHOT_STRIDE: usize = 3;

/// Each kind of mark counts as one pixel for so many of the blends.
const BLENDS_PER_MARKED_PIXEL: usize = 6;
const MIN_MARKED_PIXELS: usize = 1000;

/// Pixels, so that a colour comes as often as it was seen.
pub struct ExpectedColors {
    /// What the finished picture is made of.
    pub own: Vec<Color>,
    /// What shows on the way there.
    pub blends: Vec<Color>,
}

impl ExpectedColors {
    /// Adds what the colours become under marks. A rehearsal may be over before the first repair,
    /// so they are worked out, not watched for.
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

/// `count` evenly spread picks of `pixels` under a mark, or none if there is nothing to pick.
fn tinted(pixels: &[Color], kind: HighlightKind, count: usize) -> Vec<Color> {
    let picks = (0..count).filter_map(|pick| pixels.get(pick * pixels.len() / count));
    picks.map(|&color| kind.tint().over(color)).collect()
}

pub fn colors(run: &Run, style: Style, monitor: Monitor<'_>) -> ExpectedColors {
    let model = run.model();
    if model.is_3d() || model.has_overlapping_cells() {
        pictured_colors(run, style, monitor)
    } else {
        flat_colors(run, style)
    }
}

/// The symbols' pixels, and those of the blends in the first steps.
fn flat_colors(run: &Run, style: Style) -> ExpectedColors {
    let mut looks = Looks::new(run.model(), style);
    let own = looks
        .art
        .iter()
        .flat_map(|art| art.values.iter().copied())
        .collect();

    let pixel_stride = pixel_stride(looks.block);
    let cell_stride = run.size().count() / FIRST_CELLS + 1;
    let mut cells: Vec<Point> = run.size().points().step_by(cell_stride).collect();
    let mut rehearsal = run.rehearsal(TIME_PART);
    let mut blends = Vec::new();
    for step in 0..MAX_STEPS {
        let first_pixel = step % pixel_stride;
        for &cell in cells.iter().take(MAX_CELLS_PER_STEP) {
            let pixels = &looks.of(rehearsal.candidates_at(cell)).values;
            blends.extend(pixels.iter().skip(first_pixel).step_by(pixel_stride));
        }
        if blends.len() > MAX_PIXELS || !rehearsal.process.is_running() {
            break;
        }
        rehearsal.process.advance();
        cells.clear();
        cells.extend(rehearsal.changed());
    }
    ExpectedColors { own, blends }
}

/// A prime stride samples large tiles without falling into step with their rows.
fn pixel_stride(block: Size) -> usize {
    match block.count() {
        0..=16 => 1,
        17..=256 => 3,
        _ => 31,
    }
}

/// Shading and overlapping make colours that only a picture shows: those of the finished one, and
/// of some on the way there.
fn pictured_colors(run: &Run, style: Style, monitor: Monitor<'_>) -> ExpectedColors {
    let mut rehearsal = run.rehearsal(TIME_PART);
    let mut blends = Vec::new();
    let mut next_snapshot = FIRST_SNAPSHOT;
    while rehearsal.process.is_running() && monitor(rehearsal.process.progress()) {
        rehearsal.process.advance();
        if rehearsal.progress() > next_snapshot {
            let pixels = snapshot(&rehearsal, style);
            blends.extend(pixels.into_iter().step_by(SNAPSHOT_STRIDE));
            next_snapshot += SNAPSHOT_INTERVAL;
        }
    }
    ExpectedColors {
        own: snapshot(&rehearsal, style),
        blends,
    }
}

/// The pixels of a picture of `run`, or none if it is too large to draw.
fn snapshot(run: &Run, style: Style) -> Vec<Color> {
    match Canvas::of(run, style) {
        Ok(canvas) => canvas.picture().values.clone(),
        Err(_) => Vec::new(),
    }
}
