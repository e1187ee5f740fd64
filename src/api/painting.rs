//! Fits a saved painting to an input that has been edited since.
//!
//! A painting holds the user's pins, and also every other cell of the map that they were painted on.
//! An edit can take away a pattern that those other cells need. They then give way, and the pins stay.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::error::Diagnostic;
use crate::grid::{Grid, Point};
use crate::input::Source;
use crate::model::{Cell, Template};
use crate::run::{Extent, Instance, Process, Search};
use crate::settings::SearchSettings;
use crate::spec::Spec;
use crate::timer::Timer;

/// The cells within this distance of a clash are freed. It doubles whenever that is not enough.
const FIRST_RADIUS: usize = 2;
/// After this many clashes, every cell but the pins is freed, since each try is a search of the map.
const MAX_CLASHES: usize = 64;

/// Frees the cells of a painting that no longer fit the input, and adds a warning if there are any.
/// `source` must not be shared yet.
pub fn refit(source: &mut Source) {
    let Some(template) = source
        .template
        .as_deref()
        .and_then(|it| refitted(source, it))
    else {
        return;
    };
    source.template = Some(Arc::new(template));
    let message =
        "the painting no longer fits the input, so some cells that are not pinned are made anew";
    let hint = "a painting from wavefold 0.2 knows a mock-up's tiles only by their numbers, which an edit can change";
    if let Some(spec) = Arc::get_mut(&mut source.spec) {
        let warning = Diagnostic::warning(message);
        spec.warnings.push(if spec.model.is_mockup() {
            warning.hint(hint)
        } else {
            warning
        });
    }
}

/// Returns `painting` with some cells freed, or `None` if it needs no change or no change helps.
fn refitted(source: &Source, painting: &Template) -> Option<Template> {
    let pins: FxHashSet<Point> = painting.pins.as_ref()?.iter().copied().collect();
    let size = painting.cells.size;
    let is_kept = |template: &Template, cell: Point| {
        matches!(template.cells[cell], Cell::Decided(_)) && !pins.contains(&cell)
    };
    let cells = Extent::checked(&source.spec, size, None, None).ok()?.cells;
    let search = SearchSettings {
        steps: None,
        ..source.spec.settings.search
    };
    let plain = Arc::new(Spec::plain(Arc::clone(&source.spec.model), search));
    if !size.points().any(|cell| is_kept(painting, cell)) {
        return None;
    }

    let mut template = painting.clone();
    let mut clash = first_clash(&plain, cells, &template, source.timer)?;
    let longest_side = size.axes().into_iter().max()?;
    let mut radius = FIRST_RADIUS;
    for clash_count in 0.. {
        let is_near = |cell: &Point| (0..3).all(|axis| cell[axis].abs_diff(clash[axis]) <= radius);
        let near = size
            .points()
            .filter(|cell| clash_count >= MAX_CLASHES || is_near(cell));
        let freed: Vec<Point> = near.filter(|&cell| is_kept(&template, cell)).collect();
        if freed.is_empty() {
            radius = Some(2 * radius).filter(|_| radius < longest_side)?;
            continue;
        }
        for cell in freed {
            template.cells[cell] = Cell::Undecided;
        }
        match first_clash(&plain, cells, &template, source.timer) {
            Some(cell) => clash = cell,
            None => break,
        }
    }
    Some(template)
}

/// Returns the cell at which the search for a map that completes `template` fails, if it does.
fn first_clash(spec: &Arc<Spec>, cells: Grid, template: &Template, timer: Timer) -> Option<Point> {
    let extent = Extent {
        template: Some(Arc::new(template.clone())),
        ..Extent::of(cells)
    };
    let instance = Instance::new(spec, extent, timer).ok()?;
    let seed = 0;
    let mut search = Search::whole(&Arc::new(instance), seed, timer);
    search.proceed(&|_| true);
    search.failed_cell()
}
