//! Defines the translucent colour that is drawn over a cell to highlight it.

use crate::model::Color;

/// A colour to draw over a cell, with a strength from 0 (invisible) to 1 (opaque).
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
