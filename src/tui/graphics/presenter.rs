//! Bringing the terminal's pictures up to date with a frame.

use std::io::{self, Write};

use crossterm::cursor::MoveTo;
use crossterm::queue;
use ratatui::layout::Rect;

use super::patches::{self, Change, Mirror};
use super::{Format, Pictures, Protocol, iterm, kitty, sixel};

pub struct Presenter {
    format: Format,
    mirror: Mirror,
    kitty: kitty::Encoder,
}

impl Presenter {
    /// For a screen that shows no picture.
    pub fn new(format: Format, screen: Rect) -> Self {
        Self {
            format,
            mirror: Mirror::new(screen, format.cell_size),
            kitty: kitty::Encoder::new(),
        }
    }

    /// Whether it can go on from the last frame.
    pub fn suits(&self, format: Option<Format>, screen: Rect) -> bool {
        format == Some(self.format) && screen == self.mirror.screen
    }

    /// Sends what has changed, once the text of the frame has been written. `send` is given whole
    /// sequences only, so the terminal can be given back between any two calls.
    pub fn present(
        &mut self,
        pictures: &Pictures,
        mut send: impl FnMut(&[u8]) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut bytes = Vec::new();
        for (index, block) in patches::blocks(self.mirror.screen).enumerate() {
            let change = self.mirror.update(block, pictures);
            match self.format.protocol {
                Protocol::Kitty => self.replace_block(index, block, &change, &mut bytes)?,
                Protocol::Sixel | Protocol::Iterm => self.paint_over(&change, &mut bytes)?,
            }
            if !bytes.is_empty() {
                send(&bytes)?;
                bytes.clear();
            }
        }
        Ok(())
    }

    /// Kitty keeps images apart from the text, so each block is one image, with holes for text.
    fn replace_block(
        &mut self,
        index: usize,
        block: Rect,
        change: &Change,
        out: &mut Vec<u8>,
    ) -> io::Result<()> {
        if change.bounds.is_none() && !change.has_new_text {
            return Ok(());
        }
        if !self.mirror.has_picture_in(block) {
            return kitty::delete(index, out);
        }
        queue!(out, MoveTo(block.x, block.y))?;
        let pixels = self.mirror.pixels(block);
        self.kitty.write(index, &pixels, block.as_size(), out)
    }

    /// With the other protocols, pixels and text replace each other in a screen cell.
    fn paint_over(&self, change: &Change, out: &mut Vec<u8>) -> io::Result<()> {
        let Some(bounds) = change.bounds else {
            return Ok(());
        };
        for area in self.mirror.picture_areas(bounds) {
            if change.has_new_holes {
                erase(area, out)?;
            }
            queue!(out, MoveTo(area.x, area.y))?;
            let pixels = self.mirror.pixels(area);
            if self.format.protocol == Protocol::Sixel {
                sixel::write(&pixels, self.format.sixel_colors, out)?;
            } else {
                iterm::write(&pixels, area.as_size(), out)?;
            }
        }
        Ok(())
    }
}

/// Clear pixels would leave the old ones showing.
fn erase(area: Rect, out: &mut Vec<u8>) -> io::Result<()> {
    let blanks = " ".repeat(area.width.into());
    for row in area.rows() {
        queue!(out, MoveTo(row.x, row.y))?;
        out.write_all(blanks.as_bytes())?;
    }
    Ok(())
}
