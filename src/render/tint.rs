//! A colour that is laid over a cell.

use crate::model::Color;

/// A colour to lay over a cell, and how strongly.
#[derive(Clone, Copy)]
pub struct Tint {
    pub color: Color,
    pub strength: f32,
}

impl Tint {
    pub const fn new(rgb: u32, strength: f32) -> Self {
        Self {
            color: Color::rgb(rgb),
            strength,
        }
    }

    pub fn over(self, color: Color) -> Color {
        color.toward(self.color, self.strength)
    }
}
