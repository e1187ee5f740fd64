//! The map itself, as glyphs or half blocks, with what is marked on it.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::{paint_dots, paint_glyph};
use crate::grid::{Point, Raster, Region};
use crate::model::Color;
use crate::render::glyph_at;
use crate::run::{Candidates, Run};
use crate::tui::colors::Depth;
use crate::tui::stage::{Stage, Trace};
use crate::tui::studio::Studio;

const WAVEFRONT: Color = Color::rgb(0x9fe8ff);
const COLLAPSED: Color = Color::rgb(0xffffff);
const TROUBLE: Color = Color::rgb(0xff3048);
const PINNED: Color = Color::rgb(0xffd75f);
const CURSOR: Color = Color::rgb(0xff5fd7);

/// A colour to lay over a site, and how strongly.
type Tint = (Color, f32);

pub fn draw(studio: &Studio, stage: &Stage, area: Rect, buffer: &mut Buffer) {
    let lens = studio.lens(stage);
    let mut tints: Raster<Option<Tint>> = Raster::filled(lens.screen, None);
    for (site, tint) in
        marks(studio, stage).filter(|mark| !studio.shows_glyphs() || mark.0[2] == studio.layer())
    {
        let dots = lens.dots(studio.locate(stage, site));
        // In a solid, a site is where its own voxels show. A dot in its middle finds one that is hidden or empty.
        let shows = |dot: &Point| {
            let is_middle = (0..2).all(|axis| dot[axis] == (dots.start[axis] + dots.end[axis]) / 2);
            !stage.generator.model().is_3d()
                || is_middle
                || lens
                    .pixel(dot[0], dot[1])
                    .and_then(|pixel| stage.canvas.pick(pixel))
                    == Some(site)
        };
        dots.points()
            .filter(shows)
            .for_each(|dot| tints[dot] = Some(tint));
    }
    let tinted = |color: Color, tint: Option<Tint>| {
        tint.map_or(color, |(tint, strength)| color.toward(tint, strength))
    };
    if !studio.shows_glyphs() {
        let mut dots = lens.project(stage.canvas.picture());
        dots.values
            .iter_mut()
            .zip(tints.values)
            .for_each(|(dot, tint)| *dot = tinted(*dot, tint));
        return paint_dots(&dots, area, buffer);
    }
    let (model, layer) = (stage.generator.model(), studio.layer());
    let columns = model.columns();
    for dot @ [x, y, _] in lens.screen.points() {
        let Some([column, row, _]) = lens.pixel(x, y) else {
            continue;
        };
        let mut glyph = glyph_at(
            model,
            stage.scene().candidates_at([column, row, layer]),
            studio.view,
        );
        glyph.paper = tinted(glyph.paper, tints[dot]);
        // Without colour, a faint guess would pass for a decision.
        let is_plain = studio.depth == Depth::None;
        glyph.text = if is_plain && glyph.is_guess {
            "░"
        } else {
            glyph.text
        };
        paint_glyph(glyph, (x, y), columns, area, buffer);
        if is_plain && tints[dot].is_some_and(|tint| tint.1 >= 0.5) {
            buffer.set_style(
                Rect::new(area.x + (x * columns) as u16, area.y + y as u16, 1, 1),
                Style::new().reversed(),
            );
        }
    }
}

/// The sites to tint. Later ones cover earlier ones.
fn marks<'a>(studio: &'a Studio, stage: &'a Stage) -> impl Iterator<Item = (Point, Tint)> {
    let is_solid = stage.generator.model().is_3d();
    let traces = stage
        .traces
        .iter()
        .filter(|_| studio.shows_traces)
        .filter_map(move |&(site, trace)| match trace {
            Trace::Collapsed if !is_solid || studio.is_paused => Some((site, (COLLAPSED, 0.7))),
            _ if is_solid => None,
            Trace::Repaired => Some((site, (TROUBLE, 0.4))),
            _ => matches!(
                stage.scene().candidates_at(site),
                Candidates::Several { .. }
            )
            .then_some((site, (WAVEFRONT, 0.16))),
        });
    let pins =
        studio.recipe.pins.placed.keys().filter(|&&site| {
            studio.brush.cursor.is_some() && stage.generator.size().contains(site)
        });
    let brush = studio.brush_area(0).into_iter().flat_map(Region::points);
    let trouble = stage.run().and_then(Run::trouble_spot);
    traces
        .chain(pins.map(|&site| (site, (PINNED, 0.35))))
        .chain(trouble.map(|site| (site, (TROUBLE, 0.95))))
        .chain(brush.map(|site| (site, (CURSOR, 0.25))))
        .chain(studio.brush.cursor.map(|site| (site, (CURSOR, 0.7))))
}
