//! Draws the screen as a pure function of the studio, with one file for each panel.
//!
//! A panel is a `draw` function that takes the studio, an area and the buffer, and keeps no state.
//! To add a panel, write it with the helpers of `widgets` and `paint`, and call it from [`draw`]
//! or, for a side panel, from `sidebar`. If mouse handling needs the panel's area, define the area
//! in `layout`. Panels draw in true colour, which is reduced to the terminal's depth at the end.
//!
//! A panel with a picture takes a [`Surface`] for its buffer, and calls `picture::paint_picture`.

mod browser;
mod census;
mod error;
mod footer;
mod header;
mod help;
mod inspector;
mod map;
mod notice;
mod paint;
mod patterns;
mod picker;
mod picture;
mod progress;
mod prompt;
mod sample;
mod sextants;
mod sidebar;
mod surface;
mod swatch;
mod tints;
mod warnings;
mod widgets;
mod zoom_label;

pub use browser::slots as browser_slots;
pub use census::slots as census_slots;
pub use help::max_scroll as max_help_scroll;
pub use inspector::symbol_at as inspected_symbol_at;
pub use picker::slots as picker_slots;
pub use warnings::max_scroll as max_warnings_scroll;

use ratatui::buffer::Buffer;

use super::graphics::Pictures;
use super::state::Overlay;
use super::studio::Studio;
use surface::Surface;

/// Draws the text of a frame into `buffer`, and returns the pictures to send as real pixels.
pub fn draw(studio: &Studio, buffer: &mut Buffer) -> Pictures {
    let mut surface = Surface::new(buffer);
    draw_panels(studio, &mut surface);
    surface.finish()
}

/// Draws the panels from back to front.
fn draw_panels(studio: &Studio, buffer: &mut Surface) {
    let screen = studio.display.area();
    // The terminal may have been resized since the last event. This frame is then skipped, and the
    // resize event that follows causes a redraw.
    if buffer.area != screen {
        return;
    }

    let areas = studio.display.areas();
    header::draw(studio, areas.header, buffer);
    footer::draw(studio, &areas, buffer);
    if let Some(map) = &studio.map {
        map::draw(studio, map, areas.map, buffer);
        if areas.sidebar.is_empty() {
            inspector::draw_floating(studio, map, areas.map, buffer);
        } else {
            sidebar::draw(studio, map, areas.sidebar, buffer);
        }
    }
    error::draw(studio, areas.map, buffer);
    notice::draw(studio, &areas, buffer);
    match (&studio.overlay, &studio.map) {
        (Some(Overlay::Help { scroll }), _) => help::draw(*scroll, screen, buffer),
        (Some(Overlay::Browser(state)), _) => browser::draw(studio, state, screen, buffer),
        (Some(Overlay::Prompt(state)), _) => prompt::draw(state, screen, buffer),
        (Some(Overlay::Picker(state)), Some(map)) => {
            picker::draw(studio, map, state, screen, buffer)
        }
        (Some(Overlay::Census(state)), Some(map)) => {
            census::draw(studio, map, state, screen, buffer)
        }
        (Some(Overlay::Warnings { scroll }), Some(map)) => {
            warnings::draw(map, *scroll, screen, buffer)
        }
        (None, _) | (_, None) => {}
    }

    studio.display.color_depth().reduce(buffer);
}
