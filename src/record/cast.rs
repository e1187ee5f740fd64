//! Terminal recordings in the asciicast v2 format.

use std::fmt::Write as _;
use std::io::Write;

use serde_json::json;

use super::Recording;
use super::frames::Reel;
use crate::error::{Error, Result};
use crate::grid::Point;
use crate::model::{Color, glyph};
use crate::output::true_color;
use crate::render::glyph_at;
use crate::run::{Monitor, Run, Scene};

/// Writes one event for each frame, and returns how many there were. One more event ends the hold.
pub fn write(
    run: &mut Run,
    recording: &Recording,
    monitor: Monitor<'_>,
    out: &mut dyn Write,
) -> Result<u64> {
    let (size, columns) = (run.size(), run.model().columns());
    if run.model().is_3d() {
        return Err(Error::new("an asciicast cannot show three dimensions").hint("record a .gif"));
    }
    writeln!(
        out,
        "{}",
        json!({ "version": 2, "width": size.width * columns, "height": size.height })
    )?;
    let mut reel = Reel::new(run, recording.pace, monitor);
    while reel.advance() {
        let mut text = String::new();
        if reel.frames == 1 {
            text.push_str("\x1b[?25l\x1b[2J");
            reel.changed.extend(size.points());
        }
        reel.changed.sort_unstable_by_key(|&site| size.index(site));
        let (mut cursor, mut pen): (Option<Point>, _) = (None, None);
        for &[x, y, z] in &reel.changed {
            let glyph = glyph_at(
                reel.run.model(),
                reel.run.candidates_at([x, y, z]),
                recording.style.view,
            );
            if cursor.replace([x + 1, y, z]) != Some([x, y, z]) {
                _ = write!(text, "\x1b[{};{}H", y + 1, x * columns + 1);
            }
            if pen.replace((glyph.ink, glyph.paper)) != Some((glyph.ink, glyph.paper)) {
                text.push_str(&true_color(glyph.ink, Some(glyph.paper.over(Color::PAPER))));
            }
            text.extend([
                glyph.text,
                if glyph::columns(glyph.text) < columns {
                    " "
                } else {
                    ""
                },
            ]);
        }
        writeln!(
            out,
            "{}",
            json!([seconds(reel.frames - 1, recording), "o", text])
        )?;
    }
    writeln!(
        out,
        "{}",
        json!([
            seconds(reel.frames, recording) + recording.hold.as_secs_f64(),
            "o",
            "\x1b[0m\x1b[?25h"
        ])
    )?;
    reel.finish()
}

fn seconds(frame: u64, recording: &Recording) -> f64 {
    (frame as f64 / recording.fps * 1e6).round() / 1e6
}
