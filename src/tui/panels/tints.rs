//! The colours that are laid over the map: highlights, pins, a contradiction and the brush.

use crate::grid::{Point, Raster, Region};
use crate::model::Color;
use crate::render::{Highlight, HighlightKind, Tint};
use crate::run::Search;
use crate::tui::live_map::LiveMap;
use crate::tui::studio::Studio;
use crate::tui::viewport::Transform;

/// The least strength at which a tint is shown, as reverse video, on a terminal without colour.
const MIN_STRONG: f32 = 0.5;

/// The reason why a cell is tinted. One is stored for each dot on screen, and real pixels can make
/// a million dots, so this type must stay one byte.
#[derive(Clone, Copy, PartialEq)]
enum Mark {
    Highlight(HighlightKind),
    Contradiction,
    Pinned,
    Brush,
    Cursor,
}

impl Mark {
    fn tint(self) -> Tint {
        match self {
            Self::Highlight(kind) => kind.tint(),
            Self::Contradiction => Tint::new(0xff3048, 0.95),
            Self::Pinned => Tint::new(0xffd75f, 0.35),
            Self::Brush => Tint::new(0xff5fd7, 0.25),
            Self::Cursor => Tint::new(0xff5fd7, 0.7),
        }
    }
}

struct MarkedCell {
    cell: Point,
    mark: Mark,
}

/// The tint, if any, of each dot (pixel, half block or glyph) in the map's screen area.
pub struct Tints {
    dots: Raster<Option<Mark>>,
}

impl Tints {
    pub fn new(studio: &Studio, map: &LiveMap) -> Self {
        let display = &studio.display;
        let transform = display.transform(map);
        let layer = display.layer(map, studio.brush.cursor());
        let is_box = display.shows_glyphs(map) || map.canvas().are_cells_boxes();

        let mut dots = Raster::filled(transform.screen, None);
        for MarkedCell { cell, mark } in marked_cells(studio, map) {
            let [_, _, cell_layer] = cell;
            if display.shows_glyphs(map) && cell_layer != layer {
                continue;
            }
            let bounds = transform.dots(display.pixels_of(map, cell));
            if is_box {
                fill(&mut dots, bounds, mark);
                continue;
            }
            for dot in bounds.points() {
                // A cell that is not drawn as a rectangle is tinted only where it is visible. The
                // middle dot is always tinted, so that a hidden or empty cell is marked too.
                if is_middle(dot, bounds) || cell_at(dot, &transform, map) == Some(cell) {
                    dots[dot] = Some(mark);
                }
            }
        }
        Self { dots }
    }

    /// Returns `color` with the tint at `dot` blended over it.
    pub fn apply(&self, color: Color, dot: Point) -> Color {
        match self.dots[dot] {
            Some(mark) => mark.tint().over(color),
            None => color,
        }
    }

    /// Blends the tints over the picture `colors`, which must have one colour for each dot of the
    /// map's screen area.
    pub fn apply_to_all(&self, colors: &mut Raster<Color>) {
        let mut start = 0;
        for mark_run in self.dots.values.chunk_by(PartialEq::eq) {
            let end = start + mark_run.len();
            if let Some(mark) = mark_run[0] {
                for color_run in colors.values[start..end].chunk_by_mut(|a, b| a == b) {
                    color_run.fill(mark.tint().over(color_run[0]));
                }
            }
            start = end;
        }
    }

    pub fn is_strong(&self, dot: Point) -> bool {
        self.dots[dot].is_some_and(|mark| mark.tint().strength >= MIN_STRONG)
    }
}

fn fill(dots: &mut Raster<Option<Mark>>, bounds: Region, mark: Mark) {
    for y in bounds.start[1]..bounds.end[1] {
        let row = &mut dots.values[y * dots.size.width..];
        row[bounds.start[0]..bounds.end[0]].fill(Some(mark));
    }
}

fn is_middle(dot: Point, bounds: Region) -> bool {
    (0..2).all(|axis| dot[axis] == (bounds.start[axis] + bounds.end[axis]) / 2)
}

fn cell_at([x, y, _]: Point, transform: &Transform, map: &LiveMap) -> Option<Point> {
    let pixel = transform.pixel_at(x, y)?;
    map.canvas().pick(pixel)
}

/// Lists the cells to tint, in drawing order: a later mark covers an earlier mark on the same cell.
fn marked_cells(studio: &Studio, map: &LiveMap) -> Vec<MarkedCell> {
    let mut cells = Vec::new();
    let mut add = |cell, mark| cells.push(MarkedCell { cell, mark });

    if studio.display.shows_highlights() {
        for &highlight in map.highlights() {
            if let Some(mark) = highlight_mark(highlight, studio, map) {
                add(highlight.cell, mark);
            }
        }
    }
    if studio.brush.cursor().is_some() {
        for cell in studio.loader.request.pins.cells_within(map.size()) {
            add(cell, Mark::Pinned);
        }
    }
    if let Some(cell) = map.run().and_then(Search::failed_cell) {
        add(cell, Mark::Contradiction);
    }
    if let Some(region) = studio.brush.region(map) {
        for cell in region.points() {
            add(cell, Mark::Brush);
        }
    }
    if let Some(cursor) = studio.brush.cursor() {
        add(cursor, Mark::Cursor);
    }
    for cell in studio.brush.clash().into_iter().flat_map(Region::points) {
        add(cell, Mark::Contradiction);
    }
    cells
}

/// Returns the mark for a highlighted cell, or `None` if it is not shown. A 3D map highlights only
/// the cell that was just collapsed, and only while playback is paused.
fn highlight_mark(highlight: Highlight, studio: &Studio, map: &LiveMap) -> Option<Mark> {
    if map.model().is_3d() && !studio.playback.is_paused() {
        return None;
    }
    let is_shown = highlight.tint(map.scene()).is_some();
    is_shown.then_some(Mark::Highlight(highlight.kind))
}
