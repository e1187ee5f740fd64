//! Turns mouse events into actions.

use std::array;

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::{Position, Rect};

use super::action::{Action, BrushAction, DisplayAction, PlaybackAction};
use super::live_map::LiveMap;
use super::panels;
use super::studio::Studio;
use crate::grid::{Point, Side};

/// Returns the actions that a mouse event triggers, in the order in which to apply them.
pub fn actions(event: MouseEvent, studio: &Studio) -> Vec<Action> {
    if studio.overlay.is_some() {
        return match event.kind {
            MouseEventKind::ScrollUp => vec![Action::Brush(BrushAction::Move(Side::UP))],
            MouseEventKind::ScrollDown => vec![Action::Brush(BrushAction::Move(Side::DOWN))],
            MouseEventKind::Down(MouseButton::Left) => {
                vec![Action::Click(Position::new(event.column, event.row))]
            }
            _ => Vec::new(),
        };
    }
    match event.kind {
        MouseEventKind::ScrollUp => vec![Action::Display(DisplayAction::ZoomIn)],
        MouseEventKind::ScrollDown => vec![Action::Display(DisplayAction::ZoomOut)],
        MouseEventKind::Down(button) | MouseEventKind::Drag(button) => press(event, button, studio),
        _ => Vec::new(),
    }
}

/// Returns the actions for a mouse click, or for one mouse movement during a drag.
fn press(event: MouseEvent, button: MouseButton, studio: &Studio) -> Vec<Action> {
    let Some(map) = &studio.map else {
        return Vec::new();
    };
    let position = Position::new(event.column, event.row);
    let areas = studio.display.areas();

    if let Some(timeline) = map.timeline()
        && map.failure().is_none()
        && areas.progress_bar.contains(position)
    {
        let step = step_at(position, areas.progress_bar, timeline.length());
        return vec![Action::Playback(PlaybackAction::GoToStep(step))];
    }
    if let Some(symbol) = panels::inspected_symbol_at(studio, map, position) {
        let is_click = event.kind == MouseEventKind::Down(MouseButton::Left);
        return Vec::from_iter(is_click.then_some(Action::Brush(BrushAction::Choose(symbol))));
    }
    if !areas.map.contains(position) {
        return Vec::new();
    }

    let is_click = event.kind == MouseEventKind::Down(MouseButton::Left);
    match (button, cell_at(position, is_click, studio, map)) {
        (MouseButton::Left, Some(cell)) if map.corner().is_some() => {
            let action = if is_click {
                DisplayAction::Grab(cell)
            } else {
                DisplayAction::Drag(cell)
            };
            vec![Action::Display(action)]
        }
        (MouseButton::Left, Some(cell)) => move_cursor(event, cell, studio),
        (MouseButton::Left, None) => vec![Action::Display(DisplayAction::RevealCursor)],
        (MouseButton::Right, Some(cell)) => vec![Action::Brush(BrushAction::EraseAt(cell))],
        _ => Vec::new(),
    }
}

/// Converts a position on the progress bar to a step of a run that has `length` steps.
fn step_at(position: Position, bar: Rect, length: u64) -> u64 {
    let column = u64::from(position.x - bar.x);
    let last_column = u64::from(bar.width - 1);
    length * column / last_column.max(1)
}

/// Returns the map cell that is drawn at a screen position, if any. When several cells share that
/// screen cell and the cursor is on one of them, a click picks the next of them and a drag stays on
/// the cursor's cell.
fn cell_at(position: Position, is_click: bool, studio: &Studio, map: &LiveMap) -> Option<Point> {
    let display = &studio.display;
    let area = display.areas().map;
    let column = usize::from(position.x - area.x);
    let row = usize::from(position.y - area.y);
    let transform = display.transform(map);

    if display.shows_glyphs(map) {
        let slot = transform.pixel_at(column / map.model().columns(), row)?;
        let [x, y, _] = map.model().text_grid().cell_at(slot, map.size())?;
        Some([x, y, display.layer(map, studio.brush.cursor())])
    } else {
        let cells = display.cells_under(map, column, row);
        let cursor = studio.brush.cursor();
        match cells.iter().position(|&cell| Some(cell) == cursor) {
            Some(index) if is_click => Some(cells[(index + 1) % cells.len()]),
            Some(_) => cursor,
            None => cells.first().copied(),
        }
    }
}

fn move_cursor(event: MouseEvent, target: Point, studio: &Studio) -> Vec<Action> {
    let is_drag = matches!(event.kind, MouseEventKind::Drag(_));
    let mut path = Vec::new();
    // The terminal skips cells during a quick drag, so the cells in between are filled in.
    if is_drag
        && studio.brush.is_painting()
        && let Some(cursor) = studio.brush.cursor()
    {
        path.push(cursor);
        path.extend(points_between(cursor, target));
    }
    path.push(target);

    path.into_iter()
        .map(|cell| Action::Brush(BrushAction::MoveTo(cell)))
        .collect()
}

/// Returns the points on the straight line between `from` and `to`, without the two ends.
fn points_between(from: Point, to: Point) -> impl Iterator<Item = Point> {
    let distances = (0..3).map(|axis| from[axis].abs_diff(to[axis]));
    let length = distances.max().unwrap_or(0);
    (1..length).map(move |step| {
        array::from_fn(|axis| {
            let weighted_sum = from[axis] * (length - step) + to[axis] * step;
            (weighted_sum + length / 2) / length
        })
    })
}
