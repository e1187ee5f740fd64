//! What the mouse does.

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::keymap::Action;
use super::studio::Studio;
use crate::grid::{Point, Side};

impl Studio {
    pub fn click(&mut self, mouse: MouseEvent) {
        let (position, areas) = (Position::new(mouse.column, mouse.row), self.areas());
        let button = match mouse.kind {
            MouseEventKind::ScrollUp => {
                return self.act(if self.overlay.is_some() {
                    Action::Move(Side::UP)
                } else {
                    Action::Zoom(1)
                });
            }
            MouseEventKind::ScrollDown => {
                return self.act(if self.overlay.is_some() {
                    Action::Move(Side::DOWN)
                } else {
                    Action::Zoom(-1)
                });
            }
            MouseEventKind::Down(button) | MouseEventKind::Drag(button)
                if self.overlay.is_none() =>
            {
                button
            }
            _ => return,
        };
        let Some(stage) = &self.stage else { return };
        if let Some(timeline) = stage.timeline().filter(|_| areas.bar.contains(position)) {
            let step = timeline.length() * u64::from(position.x - areas.bar.x)
                / u64::from(areas.bar.width - 1).max(1);
            return self.seek(|_| step);
        }
        if !areas.map.contains(position) {
            return;
        }
        let (x, y) = (
            usize::from(position.x - areas.map.x),
            usize::from(position.y - areas.map.y),
        );
        let site = match self.shows_glyphs() {
            true => self
                .lens(stage)
                .pixel(x / stage.generator.model().columns(), y)
                .map(|[x, y, _]| [x, y, self.layer()]),
            false => self
                .lens(stage)
                .pixel(x, 2 * y)
                .and_then(|pixel| stage.canvas.pick(pixel)),
        };
        if button == MouseButton::Left {
            // A quick drag reports only some of the cells that it crosses.
            let stroke =
                self.brush.cursor.zip(site).filter(|_| {
                    self.brush.is_down && matches!(mouse.kind, MouseEventKind::Drag(_))
                });
            stroke
                .into_iter()
                .flat_map(|(from, to)| between(from, to))
                .for_each(|site| self.point_at(Some(site)));
            self.point_at(site);
        } else if site.is_some() {
            self.brush.cursor = site;
            self.erase();
        }
    }
}

/// The points on the straight way from one point to another, without those two.
fn between(from: Point, to: Point) -> impl Iterator<Item = Point> {
    let length = (0..3)
        .map(|axis| from[axis].abs_diff(to[axis]))
        .max()
        .unwrap_or(0);
    (1..length).map(move |step| {
        std::array::from_fn(|axis| {
            (from[axis] * (length - step) + to[axis] * step + length / 2) / length
        })
    })
}
