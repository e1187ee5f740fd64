//! Bringing the terminal's pictures up to date with a frame.

use std::collections::BTreeSet;
use std::io::{self, Write};

use crossterm::cursor::MoveTo;
use crossterm::queue;
use ratatui::layout::Rect;

use super::patches::{self, Mirror};
use super::sixel::Fidelity;
use super::{Format, Pictures, Protocol, iterm, kitty, sixel};

/// xterm cuts off a sixel image that is wider than this.
const MAX_PATCH_PIXELS: usize = 1000;

/// Takes whole sequences only, so the terminal can be given back between any two calls.
pub type Sink<'a> = &'a mut dyn FnMut(&[u8]) -> io::Result<()>;

/// The changes of some blocks side by side. Terminals take long over each image, however small.
struct Strip {
    bounds: Rect,
    has_new_holes: bool,
    block_indices: Vec<usize>,
}

pub struct Presenter {
    format: Format,
    mirror: Mirror,
    kitty: kitty::Encoder,
    /// The blocks that had to share a sixel palette that was too small.
    rough_blocks: BTreeSet<usize>,
}

impl Presenter {
    /// For a screen that shows no picture.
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

    /// Whether it can go on from the last frame.
    pub fn suits(&self, format: Option<Format>, screen: Rect) -> bool {
        format == Some(self.format) && screen == self.mirror.screen
    }

    /// Sends what has changed, once the text of the frame has been written.
    pub fn present(&mut self, pictures: &Pictures, sink: Sink) -> io::Result<()> {
        match self.format.protocol {
            Protocol::Kitty => self.replace_blocks(pictures, sink),
            Protocol::Sixel | Protocol::Iterm => self.paint_strips(pictures, sink),
        }
    }

    /// Sends again the blocks that lost colours, each with a palette of its own.
    pub fn refine(&mut self, sink: Sink) -> io::Result<()> {
        for (index, block) in patches::blocks(self.mirror.screen).enumerate() {
            if self.rough_blocks.remove(&index) {
                self.paint(block, sink)?;
            }
        }
        Ok(())
    }

    /// Kitty keeps images apart from the text, so each block is one image, with holes for text.
    fn replace_blocks(&mut self, pictures: &Pictures, sink: Sink) -> io::Result<()> {
        for (index, block) in patches::blocks(self.mirror.screen).enumerate() {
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

    /// With the other protocols, pixels and text replace each other in a screen cell.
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
        let max_width = MAX_PATCH_PIXELS / self.format.cell_size.width;
        let mut strips: Vec<Strip> = Vec::new();
        for (index, block) in patches::blocks(self.mirror.screen).enumerate() {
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

    /// Sends the pictures within `bounds`, around any text.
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

/// Clear pixels would leave the old ones showing.
fn erase(area: Rect, sink: Sink) -> io::Result<()> {
    let blanks = " ".repeat(area.width.into());
    let mut bytes = Vec::new();
    for row in area.rows() {
        queue!(bytes, MoveTo(row.x, row.y))?;
        bytes.write_all(blanks.as_bytes())?;
    }
    sink(&bytes)
}
