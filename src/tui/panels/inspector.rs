//! What the cell under the cursor may still become.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;

use super::{ACCENT, QUIET, frame, paint_glyph};
use crate::render::{View, glyph_at};
use crate::run::Candidates;
use crate::tui::stage::Stage;
use crate::tui::studio::Studio;

/// With no side panels, it floats in the corner away from the cursor.
pub fn draw_floating(studio: &Studio, stage: &Stage, map: Rect, buffer: &mut Buffer) {
    let Some(cursor) = studio.brush.cursor else {
        return;
    };
    let lens = studio.lens(stage);
    let is_on_the_right = lens.dots(studio.locate(stage, cursor)).start[0] > lens.screen.width / 2;
    let (width, height) = (
        map.width.min(30),
        map.height
            .min(stage.generator.symbols().len().min(7) as u16 + 2),
    );
    draw(
        studio,
        stage,
        Rect {
            x: if is_on_the_right {
                map.x
            } else {
                map.right() - width
            },
            y: map.y,
            width,
            height,
        },
        buffer,
    );
}

pub fn draw(studio: &Studio, stage: &Stage, area: Rect, buffer: &mut Buffer) {
    let (Some(cursor), model, candidates) = (
        studio.brush.cursor,
        stage.generator.model(),
        studio.candidates(),
    ) else {
        return;
    };
    let state = match () {
        () if studio.brush.is_down => "painting".to_owned(),
        () if studio.recipe.pins.placed.contains_key(&cursor) => "pinned".to_owned(),
        () => format!(
            "{} possible",
            candidates.iter().filter(|entry| entry.1 > 0.0).count()
        ),
    };
    let inside = frame(
        format!(" {} {state} ", stage.generator.size().describe(cursor)),
        ACCENT,
        area,
        buffer,
    );
    let chosen = studio.chosen(&candidates);
    let first = (chosen + 1).saturating_sub(inside.height.into());
    for (row, (index, &(symbol, chance))) in
        inside.rows().zip(candidates.iter().enumerate().skip(first))
    {
        let style = if chance > 0.0 { Style::new() } else { QUIET };
        let name = Span::styled(
            model.symbols[usize::from(symbol)].name(),
            if index == chosen { style.bold() } else { style },
        );
        Line::from(vec![
            Span::styled(if index == chosen { "▸    " } else { "     " }, ACCENT),
            name,
        ])
        .render(row, buffer);
        paint_glyph(
            glyph_at(model, Candidates::One(symbol), View::Blend),
            (1, 0),
            2,
            row,
            buffer,
        );
        if chance > 0.0 {
            let bar = Span::styled(
                format!(" {:>5}", "■".repeat((chance * 5.0).round() as usize)),
                ACCENT,
            );
            let percent = if chance < 0.005 {
                "<1".to_owned()
            } else {
                format!("{:.0}", chance * 100.0)
            };
            Line::from(vec![bar, format!(" {percent:>3}%").into()])
                .right_aligned()
                .render(row, buffer);
        }
    }
}
