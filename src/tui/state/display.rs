//! How the map is shown: glyphs or pixels, zoom, camera, and what is drawn over and beside it.

use std::iter;

use ratatui::layout::Rect;

use super::{LoadReason, StatusMessage};
use crate::grid::{Point, Region, Side, Size};
use crate::model::Medium;
use crate::render::{Camera, Layers, View};
use crate::tui::Depth;
use crate::tui::action::DisplayAction;
use crate::tui::graphics::{Graphics, Technique};
use crate::tui::layout::Areas;
use crate::tui::live_map::LiveMap;
use crate::tui::viewport::{Transform, Viewport};

/// How many presses of a pan key move the view by one whole screen.
const PANS_PER_SCREEN: usize = 4;

pub struct DisplaySettings {
    /// The area of the whole terminal, in screen cells.
    area: Rect,
    color_depth: Depth,
    graphics: Graphics,
    /// Whether undecided cells are drawn as a blend of their candidates or by their entropy.
    view: View,
    /// The side from which a 3D map is seen, and the single layer that is shown, if any.
    camera: Camera,
    viewport: Viewport,
    /// Whether the user chose glyphs (true) or pixels (false). While it is `None`, the kind of
    /// input decides.
    prefers_glyphs: Option<bool>,
    shows_highlights: bool,
    shows_panels: bool,
    /// The cell of the visible map at which the mouse is holding the unbounded plane during a drag.
    grip: Point,
}

impl DisplaySettings {
    pub fn new(area: Rect, color_depth: Depth, graphics: Graphics) -> Self {
        Self {
            area,
            color_depth,
            graphics,
            view: View::Blend,
            camera: Camera::default(),
            viewport: Viewport::default(),
            prefers_glyphs: None,
            shows_highlights: true,
            shows_panels: true,
            grip: [0; 3],
        }
    }

    pub fn area(&self) -> Rect {
        self.area
    }

    pub fn areas(&self) -> Areas {
        Areas::new(self.area, self.shows_panels)
    }

    pub fn color_depth(&self) -> Depth {
        self.color_depth
    }

    pub fn is_monochrome(&self) -> bool {
        self.color_depth == Depth::None
    }

    pub fn graphics(&self) -> &Graphics {
        &self.graphics
    }

    /// Measures the size of a screen cell again, in case the user has changed the terminal's font
    /// size.
    pub fn measure_graphics(&mut self) {
        self.graphics.measure();
    }

    /// Returns whether the map's picture is drawn in real pixels, sextants or half blocks. It does
    /// not apply while the map is shown as glyphs.
    pub fn technique(&self, map: &LiveMap) -> Technique {
        self.graphics.technique(self.is_fine(map))
    }

    /// Whether the map has more detail than half blocks can show.
    pub fn is_fine(&self, map: &LiveMap) -> bool {
        let picture = map.canvas().picture().size;
        map.model().is_3d() || !self.fits_in_half_blocks(picture, self.areas().map)
    }

    pub fn fits_in_half_blocks(&self, picture: Size, area: Rect) -> bool {
        let dots = self.dots_in(area, Technique::Blocks);
        picture.width <= dots.width && picture.height <= dots.height
    }

    pub fn dots_in(&self, area: Rect, technique: Technique) -> Size {
        let screen_cells = Size::flat(area.width.into(), area.height.into());
        screen_cells.times(self.graphics.dots_per_cell(technique))
    }

    /// Whether the user has chosen a zoom.
    pub fn is_zoomed(&self) -> bool {
        self.viewport.zoom.is_some()
    }

    pub fn view(&self) -> View {
        self.view
    }

    pub fn shows_highlights(&self) -> bool {
        self.shows_highlights
    }

    pub fn shows_glyphs(&self, map: &LiveMap) -> bool {
        let is_text = map.model().medium == Medium::Glyphs;
        self.is_monochrome() || self.prefers_glyphs.unwrap_or(is_text)
    }

    /// Returns the single layer of a 3D map that is shown, or `None` if all layers are shown.
    pub fn cut_layer(&self) -> Option<usize> {
        self.camera.layers.map(|layers| layers.start)
    }

    /// Returns the layer of a 3D map that the glyph view shows and that the cursor moves in.
    pub fn layer(&self, map: &LiveMap, cursor: Option<Point>) -> usize {
        if let Some(layer) = self.cut_layer() {
            return layer;
        }
        if let Some([_, _, layer]) = cursor {
            return layer;
        }
        // The default is layer 1, because the bottom layer of a 3D map is usually plain ground.
        if map.size().depth > 1 { 1 } else { 0 }
    }

    /// Returns the map cell that the view is centred on.
    pub fn focused_cell(&self, map: &LiveMap) -> Point {
        let [x, y] = [0, 1].map(|axis| {
            let length = map.size().axes()[axis];
            let position = self.viewport.focus[axis] * length as f64;
            (position as usize).min(length - 1)
        });
        [x, y, self.layer(map, None)]
    }

    /// Returns the mapping between the map's picture and the screen. When the map is shown as
    /// glyphs, both are measured in glyphs.
    pub fn transform(&self, map: &LiveMap) -> Transform {
        let area = self.areas().map;
        let width = usize::from(area.width);
        let height = usize::from(area.height);

        if self.shows_glyphs(map) {
            let layer = map.model().text_grid().size(map.size());
            let screen = Size::flat(width / map.model().columns(), height);
            let unzoomed = Viewport {
                zoom: Some(1.0),
                ..self.viewport
            };
            unzoomed.transform(layer, screen)
        } else {
            let picture = map.canvas().picture().size;
            let screen = self.dots_in(area, self.technique(map));
            self.viewport.transform(picture, screen)
        }
    }

    /// Returns the rectangle that `cell` covers in the map's picture, in pixels or, when the map is
    /// shown as glyphs, in glyphs.
    pub fn pixels_of(&self, map: &LiveMap, cell: Point) -> Region {
        if self.shows_glyphs(map) {
            map.model().text_grid().slots(cell)
        } else {
            map.canvas().locate(cell)
        }
    }

    /// Returns the map cells that are visible in the screen cell at `column` and `row` of the map's
    /// area. The map cell at the centre of that screen cell comes first.
    pub fn cells_under(&self, map: &LiveMap, column: usize, row: usize) -> Vec<Point> {
        let transform = self.transform(map);
        let size = self.graphics.dots_per_cell(self.technique(map));
        let left = column * size.width;
        let top = row * size.height;
        let middle = [(size.width - 1) / 2, (size.height - 1) / 2, 0];

        let mut cells = Vec::new();
        for [x, y, _] in iter::once(middle).chain(size.points()) {
            if let Some(pixel) = transform.pixel_at(left + x, top + y)
                && let Some(cell) = map.canvas().pick(pixel)
                && !cells.contains(&cell)
            {
                cells.push(cell);
            }
        }
        cells
    }

    pub fn resize(&mut self, area: Rect) {
        self.area = area;
    }

    /// Pans just far enough to bring `cursor` into sight.
    pub fn reveal(&mut self, map: &LiveMap, cursor: Option<Point>) {
        if let Some(cell) = cursor {
            let pixels = self.pixels_of(map, cell);
            self.viewport.reveal(self.transform(map), pixels);
        }
    }

    /// Carries out a display action. If the action changes how cells look, `map` is told to repaint
    /// them.
    pub fn apply(
        &mut self,
        action: DisplayAction,
        map: &mut LiveMap,
        cursor: Option<Point>,
        status: &mut StatusMessage,
    ) {
        use DisplayAction::*;

        let old_view = self.view;
        let old_camera = self.camera;
        match action {
            ToggleGlyphs | SwitchGraphics | ZoomIn | ZoomOut | Fit if self.is_monochrome() => {
                status.show("zoom and pictures need colour; press H, J, K or L to pan");
            }
            Turn | LayerDown | LayerUp if !map.model().is_3d() => {
                status.show("only a 3D map can be turned or cut into layers")
            }
            ToggleEntropy if self.view == View::Blend => self.view = View::Entropy,
            ToggleEntropy => self.view = View::Blend,
            ToggleGlyphs => {
                self.prefers_glyphs = Some(!self.shows_glyphs(map));
                self.viewport.zoom = None;
            }
            SwitchGraphics => {
                let name = self.graphics.switch_from(self.technique(map));
                status.show(name);
                self.viewport.zoom = None;
            }
            ToggleHighlights => self.shows_highlights = !self.shows_highlights,
            TogglePanels => self.shows_panels = !self.shows_panels,
            ZoomIn => {
                self.switch_to_pixels(map);
                self.viewport.zoom_in(self.transform(map));
                self.reveal(map, cursor);
            }
            ZoomOut => {
                self.switch_to_pixels(map);
                self.viewport.zoom_out(self.transform(map));
                self.reveal(map, cursor);
            }
            Fit => self.fit(map),
            Pan(side) if map.can_fly_along(side.axis()) => self.fly(map, side),
            Pan(side) => self.pan(map, side),
            Grab(cell) => self.grip = cell,
            Drag(cell) => {
                // A staggered grid can only move two rows at a time, so an odd row of movement is
                // kept for the next drag event.
                let period = map.model().topology.period() as i64;
                let steps = [0, 1]
                    .map(|axis| (self.grip[axis] as i64 - cell[axis] as i64) / period * period);
                map.fly_by(steps);
                for (position, step) in self.grip.iter_mut().zip(steps) {
                    *position = position.saturating_add_signed(-step as isize);
                }
            }
            RevealCursor => self.reveal(map, cursor),
            Turn => self.camera.turns = (self.camera.turns + 1) % 4,
            LayerDown => self.cut_lower(map),
            LayerUp => self.cut_higher(map),
        }

        if self.view != old_view || self.camera != old_camera {
            map.restyle(self.view, self.camera);
        }
    }

    fn switch_to_pixels(&mut self, map: &LiveMap) {
        if self.shows_glyphs(map) {
            // Zooming starts from the size that the map has as glyphs, which are one column wide.
            let column_dots = self.graphics.dots_per_cell(self.technique(map)).width;
            let map_dots = map.model().text_grid().size(map.size()).width * column_dots;
            let picture_width = map.canvas().picture().size.width;
            self.viewport.zoom = Some(map_dots as f64 / picture_width as f64);
        }
        self.prefers_glyphs = Some(false);
    }

    fn fit(&mut self, map: &LiveMap) {
        let screen = self.transform(map).screen;
        let size = map.model().text_grid().size(map.size());
        self.viewport = Viewport::default();

        // Glyphs cannot be scaled down, so a map that is too large for them switches to pixels.
        if size.width > screen.width || size.height > screen.height {
            self.prefers_glyphs = Some(false);
        } else if self.shows_glyphs(map) {
            self.prefers_glyphs = None;
        }
    }

    fn pan(&mut self, map: &LiveMap, side: Side) {
        let transform = self.transform(map);
        let dots = [0, 1].map(|axis| {
            let distance = transform.screen.axes()[axis] / PANS_PER_SCREEN;
            f64::from(side.offset()[axis]) * distance as f64
        });
        self.viewport.pan(transform, dots);
    }

    /// Moves the view over the unbounded plane towards `side`, by the same fraction of the screen
    /// as panning a finite map.
    fn fly(&self, map: &mut LiveMap, side: Side) {
        let transform = self.transform(map);
        let period = map.model().topology.period();
        map.fly_by([0, 1].map(|axis| {
            let picture_dots = transform.picture.axes()[axis] as f64 * transform.zoom;
            let shown_fraction = (transform.screen.axes()[axis] as f64 / picture_dots).min(1.0);
            let shown_cells = shown_fraction * map.size().axes()[axis] as f64;
            let distance = (shown_cells as usize).div_ceil(PANS_PER_SCREEN);
            i64::from(side.offset()[axis]) * distance.next_multiple_of(period) as i64
        }));
    }

    fn cut_lower(&mut self, map: &LiveMap) {
        let above = self.cut_layer().unwrap_or(map.size().depth);
        self.cut_to(above.checked_sub(1), map);
    }

    fn cut_higher(&mut self, map: &LiveMap) {
        let layer = self.cut_layer().map_or(0, |below| below + 1);
        self.cut_to(Some(layer), map);
    }

    /// Shows only `layer` of a 3D map. If `layer` is `None` or above the top, all layers are shown.
    fn cut_to(&mut self, layer: Option<usize>, map: &LiveMap) {
        self.camera.layers = match layer {
            Some(layer) if layer < map.size().depth => Some(Layers {
                start: layer,
                end: layer + 1,
            }),
            _ => None,
        };
    }

    /// Resets the display settings that do not apply to a newly loaded `map`, and applies the
    /// current view mode and camera to it.
    pub fn on_new_map(&mut self, map: &mut LiveMap, reason: LoadReason) {
        if reason == LoadReason::NewInput {
            self.viewport = Viewport::default();
            self.camera = Camera::default();
            self.prefers_glyphs = None;
        }
        // The new map may have fewer layers, so the shown layer is checked again.
        self.cut_to(self.cut_layer(), map);

        // A new map starts with the default view mode and camera, so only other settings need a
        // repaint.
        if self.view != View::default() || self.camera != Camera::default() {
            map.restyle(self.view, self.camera);
        }
    }
}
