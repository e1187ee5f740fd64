//! Records a run as a terminal animation, in asciinema's asciicast v2 format.

use std::fmt::Write as _;
use std::io::{self, Write};

use serde_json::json;

use super::Recording;
use super::frames::FrameStepper;
use crate::error::{Error, Result};
use crate::grid::Point;
use crate::model::{Color, glyph};
use crate::output::true_color;
use crate::render::{View, glyph_at};
use crate::run::{AnyProcess, Monitor, Process};
use crate::sorting;

const HIDE_CURSOR_AND_CLEAR: &str = "\x1b[?25l\x1b[2J";
const RESET_AND_SHOW_CURSOR: &str = "\x1b[0m\x1b[?25h";

/// Records `run` as an asciicast with one event for each frame, and returns the number of frames.
/// One extra event at the end keeps the last frame on screen for the hold time.
pub fn write(
    run: &mut AnyProcess,
    recording: &Recording,
    monitor: Monitor<'_>,
    out: &mut dyn Write,
) -> Result<u64> {
    if run.model().is_3d() {
        return Err(Error::new("an asciicast cannot show three dimensions").hint("record a .gif"));
    }
    let size = run.size();
    let columns = run.model().columns();
    let slots = run.model().text_grid().size(size);
    // The last row is for the cursor to end on, so that a shell's prompt lands below the map.
    let height = slots.height + 1;
    let header = json!({ "version": 2, "width": slots.width * columns, "height": height });
    writeln!(out, "{header}")?;

    let mut stepper = FrameStepper::new(run, recording.pace, monitor);
    while stepper.advance() {
        let mut text = String::new();
        if stepper.is_first_frame() {
            text.push_str(HIDE_CURSOR_AND_CLEAR);
            stepper.changed.extend(size.points());
        }
        let cells = &mut stepper.changed;
        sorting::sort_by_key(cells, |&cell| size.index(cell));
        draw(
            &mut text,
            &**stepper.run,
            cells,
            columns,
            recording.style.view,
        );

        let time = start_time(stepper.frame_count - 1, recording);
        write_event(time, &text, out)?;
    }

    let end_time = start_time(stepper.frame_count, recording) + recording.hold.as_secs_f64();
    write_event(
        end_time,
        &format!("\x1b[{height};1H{RESET_AND_SHOW_CURSOR}"),
        out,
    )?;
    stepper.finish()
}

/// The text colour (`ink`) and background colour (`paper`) that the terminal is currently set to.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Pen {
    ink: Color,
    paper: Color,
}

/// Appends to `text` the escape sequences and glyphs that draw `cells` in a terminal. Each glyph is
/// `columns` screen cells wide. Cursor moves and colour changes are left out where the cursor or
/// the colours are already right.
fn draw(text: &mut String, run: &dyn Process, cells: &[Point], columns: usize, view: View) {
    let mut cursor = None;
    let mut current_pen = None;
    for &cell in cells {
        let glyph = glyph_at(run.model(), run.candidates_at(cell), view);
        let pen = Pen {
            ink: glyph.ink,
            paper: glyph.paper,
        };
        let slots = run.model().text_grid().slots(cell);
        for slot in slots.points() {
            let [x, y, z] = slot;
            if cursor != Some(slot) {
                // Writing to a string cannot fail.
                _ = write!(text, "\x1b[{};{}H", y + 1, x * columns + 1);
            }
            if current_pen != Some(pen) {
                text.push_str(&true_color(pen.ink, Some(pen.paper.over(Color::PAPER))));
                current_pen = Some(pen);
            }
            let shown = glyph.in_slot(slot, slots).text;
            text.push_str(shown);
            if glyph::columns(shown) < columns {
                text.push(' ');
            }
            cursor = Some([x + 1, y, z]);
        }
    }
}

fn write_event(time: f64, output: &str, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{}", json!([time, "o", output]))
}

/// Returns the time at which a frame starts, in seconds, rounded to the microsecond. The first
/// frame is number 0.
fn start_time(frame: u64, recording: &Recording) -> f64 {
    (frame as f64 / recording.fps * 1e6).round() / 1e6
}
