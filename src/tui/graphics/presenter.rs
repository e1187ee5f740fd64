//! Sends the terminal the areas of a frame's pictures that changed since the previous frame.

use std::collections::BTreeSet;
use std::io::{self, Write};

use crossterm::cursor::MoveTo;
use crossterm::queue;
use ratatui::layout::Rect;

use super::deltas::{self, Mirror};
use super::sixel::Fidelity;
use super::{Format, Pictures, Protocol, iterm, kitty, sixel};

/// The greatest width in pixels of one image that is sent, because xterm cuts off wider sixel
/// images.
const MAX_DELTA_WIDTH: usize = 1000;

/// A function that writes bytes to the terminal. It must be given only whole escape sequences, so
/// that the terminal can safely be restored between any two calls.
pub type Sink<'a> = &'a mut dyn FnMut(&[u8]) -> io::Result<()>;

/// The changed areas of several neighbouring blocks in a row, merged so that they are sent as one
/// image. Terminals are slow to handle each image, however small it is.
struct Strip {
    bounds: Rect,
    has_new_holes: bool,
    block_indices: Vec<usize>,
}

pub struct Presenter {
    format: Format,
    mirror: Mirror,
    kitty: kitty::Encoder,
    /// The indices of the blocks that lost colours, because they were sent in one sixel image whose
    /// palette was too small for them all.
    rough_blocks: BTreeSet<usize>,
}

impl Presenter {
    /// Creates a presenter for a screen that shows no pictures yet.
    pub fn new(format: Format, screen: Rect) -> Self {
        Self {
            format,
            mirror: Mirror::new(screen, format.cell_size),
            kitty: kitty::Encoder::new(),
            rough_blocks: BTreeSet::new(),
        }
    }

    pub fn protocol(&self) -> Protocol {
        self.format.protocol
    }

    /// Returns whether this presenter can still be used, which needs the same format and screen
    /// size as in the previous frame.
    pub fn suits(&self, format: Option<Format>, screen: Rect) -> bool {
        format == Some(self.format) && screen == self.mirror.screen
    }

    /// Sends the pixels that changed since the previous frame. The frame's text must be written
    /// first.
    pub fn present(&mut self, pictures: &Pictures, sink: Sink) -> io::Result<()> {
        match self.format.protocol {
            Protocol::Kitty => self.replace_blocks(pictures, sink),
            Protocol::Sixel | Protocol::Iterm => self.paint_strips(pictures, sink),
        }
    }

    /// Resends each block that lost colours to a shared sixel palette, this time with its own
    /// palette.
    pub fn refine(&mut self, sink: Sink) -> io::Result<()> {
        for (index, block) in deltas::blocks(self.mirror.screen).enumerate() {
            if self.rough_blocks.remove(&index) {
                self.paint(block, sink)?;
            }
        }
        Ok(())
    }

    /// Sends each changed block as one kitty image, which is transparent where the block shows
    /// text. Kitty stores images separately from the text, so a block's image is always replaced
    /// whole.
    fn replace_blocks(&mut self, pictures: &Pictures, sink: Sink) -> io::Result<()> {
        for (index, block) in deltas::blocks(self.mirror.screen).enumerate() {
            let change = self.mirror.update(block, pictures);
            if change.bounds.is_none() && !change.has_new_text {
                continue;
            }
            let mut bytes = Vec::new();
            if self.mirror.has_picture_in(block) {
                queue!(bytes, MoveTo(block.x, block.y))?;
                let pixels = self.mirror.pixels(block);
                self.kitty
                    .write(index, &pixels, block.as_size(), &mut bytes)?;
            } else {
                kitty::delete(index, &mut bytes)?;
            }
            sink(&bytes)?;
        }
        Ok(())
    }

    /// Sends the changed areas as sixel or iTerm2 images. In these protocols a screen cell holds
    /// either pixels or text, and writing one replaces the other.
    fn paint_strips(&mut self, pictures: &Pictures, sink: Sink) -> io::Result<()> {
        for strip in self.update_in_strips(pictures) {
            if strip.has_new_holes {
                for area in self.mirror.picture_areas(strip.bounds) {
                    erase(area, sink)?;
                }
            }
            if self.paint(strip.bounds, sink)? == Fidelity::Reduced {
                self.rough_blocks.extend(strip.block_indices);
            }
        }
        Ok(())
    }

    fn update_in_strips(&mut self, pictures: &Pictures) -> Vec<Strip> {
        let max_width = MAX_DELTA_WIDTH / self.format.cell_size.width;
        let mut strips: Vec<Strip> = Vec::new();
        for (index, block) in deltas::blocks(self.mirror.screen).enumerate() {
            let change = self.mirror.update(block, pictures);
            let Some(bounds) = change.bounds else {
                continue;
            };
            let goes_on = |strip: &&mut Strip| {
                strip.bounds.right() == bounds.x
                    && strip.bounds.y >= block.y
                    && usize::from(strip.bounds.width + bounds.width) <= max_width
            };
            match strips.last_mut().filter(goes_on) {
                Some(strip) => {
                    strip.bounds = strip.bounds.union(bounds);
                    strip.has_new_holes |= change.has_new_holes;
                    strip.block_indices.push(index);
                }
                None => strips.push(Strip {
                    bounds,
                    has_new_holes: change.has_new_holes,
                    block_indices: vec![index],
                }),
            }
        }
        strips
    }

    /// Sends the pictures within `bounds`, and skips the screen cells that show text.
    fn paint(&self, bounds: Rect, sink: Sink) -> io::Result<Fidelity> {
        let mut worst = Fidelity::Exact;
        for area in self.mirror.picture_areas(bounds) {
            let pixels = self.mirror.pixels(area);
            let mut bytes = Vec::new();
            queue!(bytes, MoveTo(area.x, area.y))?;
            if self.format.protocol == Protocol::Sixel {
                let fidelity = sixel::write(&pixels, self.format.sixel_colors, &mut bytes)?;
                worst = worst.max(fidelity);
            } else {
                iterm::write(&pixels, area.as_size(), &mut bytes)?;
            }
            sink(&bytes)?;
        }
        Ok(worst)
    }
}

/// Overwrites `area` with spaces. Sending transparent pixels would leave the old pixels showing.
fn erase(area: Rect, sink: Sink) -> io::Result<()> {
    let blanks = " ".repeat(area.width.into());
    let mut bytes = Vec::new();
    for row in area.rows() {
        queue!(bytes, MoveTo(row.x, row.y))?;
        bytes.write_all(blanks.as_bytes())?;
    }
    sink(&bytes)
}
