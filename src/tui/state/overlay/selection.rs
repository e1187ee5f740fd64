//! The selected entry of a list or grid. Keys and clicks move the selection, and the list scrolls
//! to keep it visible.

use ratatui::layout::{Position, Rect, Size};

use crate::tui::action::{Action, BrushAction, PlaybackAction};

#[derive(Clone, Copy, Debug, Default)]
pub struct Selection {
    pub index: usize,
    pub count: usize,
    /// The first visible row. It is adjusted when used, if the selected entry would be out of
    /// sight.
    top_row: usize,
}

/// The layout of a list or grid on screen: entries of size `entry` fill `area` row by row.
#[derive(Clone, Copy, Debug)]
pub struct Slots {
    pub area: Rect,
    pub entry: Size,
}

impl Slots {
    fn columns(self) -> usize {
        usize::from(self.area.width / self.entry.width.max(1)).max(1)
    }

    fn rows(self) -> usize {
        usize::from(self.area.height / self.entry.height).max(1)
    }
}

impl Selection {
    pub fn new(index: usize, count: usize) -> Self {
        Self {
            index: index.min(count.saturating_sub(1)),
            count,
            top_row: 0,
        }
    }

    fn top_row(self, slots: Slots) -> usize {
        let row = self.index / slots.columns();
        self.top_row
            .clamp((row + 1).saturating_sub(slots.rows()), row)
    }

    /// Returns the index and the screen rectangle of each visible entry.
    pub fn visible(self, slots: Slots) -> impl Iterator<Item = (usize, Rect)> {
        let columns = slots.columns();
        let first = self.top_row(slots) * columns;
        let indices = (first..self.count).take(columns * slots.rows());
        indices.enumerate().map(move |(slot, index)| {
            let x = slots.area.x + (slot % columns) as u16 * slots.entry.width;
            let y = slots.area.y + (slot / columns) as u16 * slots.entry.height;
            let place = Rect::new(x, y, slots.entry.width, slots.entry.height);
            (index, place.intersection(slots.area))
        })
    }

    /// Moves the selection as `action` asks, and returns whether the action was a click on an
    /// entry.
    pub fn follow(&mut self, action: Action, slots: Slots) -> bool {
        self.top_row = self.top_row(slots);
        let columns = slots.columns() as isize;
        let page = columns * slots.rows() as isize;
        let step = match action {
            Action::Click(position) => return self.click(position, slots),
            Action::Brush(BrushAction::Move(side)) => {
                let [across, down, _] = side.offset().map(|it| it as isize);
                across * isize::from(columns > 1) + down * columns
            }
            Action::Brush(BrushAction::NextSymbol) => 1,
            Action::Brush(BrushAction::PreviousSymbol) => -1,
            Action::Playback(PlaybackAction::ScrubBack) => -page,
            Action::Playback(PlaybackAction::ScrubForward) => page,
            Action::Playback(PlaybackAction::GoToStart) => isize::MIN,
            Action::Playback(PlaybackAction::GoToEnd) => isize::MAX,
            _ => 0,
        };
        self.index = self
            .index
            .saturating_add_signed(step)
            .min(self.count.saturating_sub(1));
        false
    }

    fn click(&mut self, position: Position, slots: Slots) -> bool {
        let clicked = self
            .visible(slots)
            .find(|(_, place)| place.contains(position));
        if let Some((index, _)) = clicked {
            self.index = index;
        }
        clicked.is_some()
    }
}
