//! The colours that are laid over the map: highlights, pins, a contradiction and the brush.

use crate::grid::{Point, Raster, Region};
use crate::model::Color;
use crate::render::{Highlight, Tint};
use crate::run::Run;
use crate::tui::live_map::LiveMap;
use crate::tui::studio::Studio;
use crate::tui::viewport::Transform;

const CONTRADICTION: Tint = Tint::new(0xff3048, 0.95);
const PINNED: Tint = Tint::new(0xffd75f, 0.35);
const BRUSH: Tint = Tint::new(0xff5fd7, 0.25);
const CURSOR: Tint = Tint::new(0xff5fd7, 0.7);

/// A weaker tint does not show without colour.
const MIN_STRONG: f32 = 0.5;

struct TintedCell {
    cell: Point,
    tint: Tint,
}

/// The tint of each dot of the map's area.
pub struct Tints {
    dots: Raster<Option<Tint>>,
}

impl Tints {
    pub fn new(studio: &Studio, map: &LiveMap) -> Self {
        let display = &studio.display;
        let transform = display.transform(map);
        let layer = display.layer(map, studio.brush.cursor());
        let is_box = display.shows_glyphs(map) || map.canvas().are_cells_boxes();

        let mut dots = Raster::filled(transform.screen, None);
        for TintedCell { cell, tint } in tinted_cells(studio, map) {
            let [_, _, cell_layer] = cell;
            if display.shows_glyphs(map) && cell_layer != layer {
                continue;
            }
            let bounds = transform.dots(display.pixels_of(map, cell));
            for dot in bounds.points() {
                // Any other cell is where it shows. A dot in its middle finds one that is hidden or
                // empty.
                if is_box || is_middle(dot, bounds) || cell_at(dot, &transform, map) == Some(cell) {
                    dots[dot] = Some(tint);
                }
            }
        }
        Self { dots }
    }

    /// `color` as it shows under the tint of `dot`.
    pub fn apply(&self, color: Color, dot: Point) -> Color {
        match self.dots[dot] {
            Some(tint) => tint.over(color),
            None => color,
        }
    }

    /// Tints `colors`, which has one for each dot.
    pub fn apply_to_all(&self, colors: &mut Raster<Color>) {
        for (color, tint) in colors.values.iter_mut().zip(&self.dots.values) {
            if let Some(tint) = tint {
                *color = tint.over(*color);
            }
        }
    }

    pub fn is_strong(&self, dot: Point) -> bool {
        self.dots[dot].is_some_and(|tint| tint.strength >= MIN_STRONG)
    }
}

fn is_middle(dot: Point, bounds: Region) -> bool {
    (0..2).all(|axis| dot[axis] == (bounds.start[axis] + bounds.end[axis]) / 2)
}

fn cell_at([x, y, _]: Point, transform: &Transform, map: &LiveMap) -> Option<Point> {
    let pixel = transform.pixel_at(x, y)?;
    map.canvas().pick(pixel)
}

/// Later ones cover earlier ones.
fn tinted_cells(studio: &Studio, map: &LiveMap) -> Vec<TintedCell> {
    let mut cells = Vec::new();
    let mut add = |cell, tint| cells.push(TintedCell { cell, tint });

    if studio.display.shows_highlights() {
        for &highlight in map.highlights() {
            if let Some(tint) = highlight_tint(highlight, studio, map) {
                add(highlight.cell, tint);
            }
        }
    }
    if studio.brush.cursor().is_some() {
        for cell in studio.loader.request.pins.cells_within(map.size()) {
            add(cell, PINNED);
        }
    }
    if let Some(cell) = map.run().and_then(Run::failed_cell) {
        add(cell, CONTRADICTION);
    }
    if let Some(region) = studio.brush.region(map) {
        for cell in region.points() {
            add(cell, BRUSH);
        }
    }
    if let Some(cursor) = studio.brush.cursor() {
        add(cursor, CURSOR);
    }
    for cell in studio.brush.clash().into_iter().flat_map(Region::points) {
        add(cell, CONTRADICTION);
    }
    cells
}

/// A 3D map shows only the collapsed cell, and only while it is paused.
fn highlight_tint(highlight: Highlight, studio: &Studio, map: &LiveMap) -> Option<Tint> {
    if map.model().is_3d() && !studio.playback.is_paused() {
        return None;
    }
    highlight.tint(map.scene())
}
