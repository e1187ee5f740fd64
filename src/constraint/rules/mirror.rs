//! The `--mirror` rule, which makes one half of the map the mirror image of the other half.

use std::mem;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::constraint::plan::PLANNING;
use crate::constraint::shared::MapCells;
use crate::constraint::{Kind, Planner, Program, Rule, RuleDefinition, quote};
use crate::error::{Error, Result};
use crate::grid::{Location, Point, Size};
use crate::model::Model;
use crate::model::tiled::Projection;
use crate::settings::{Declaration, Modes, Parsed, parse_choice};
use crate::solve::{Constraint, Context, Objection, Wave, bits};

/// The value of `--mirror`.
#[derive(Debug, Default)]
pub struct MirrorRule {
    axes: &'static [usize],
}

impl Rule for MirrorRule {
    fn define() -> RuleDefinition<Self> {
        let option = Declaration::new("mirror")
            .summary("Make one half of the map mirror the other: x, y or xy")
            .details(
                "With x the right half mirrors the left half, and with y the bottom half mirrors \
                 the top half. Only what the input has in both forms can appear.",
            )
            .example("pipes --size 31x9 --mirror x")
            .takes("AXES", parse_axes, |rule: &mut Self, axes| rule.axes = axes);

        RuleDefinition {
            kind: Kind::Local,
            modes: Modes::FINITE.and_3d().and_export().but_not_staggered(),
            options: vec![option],
        }
    }

    fn plan(&self, planner: &mut Planner<'_>) -> Result<()> {
        let design = planner.model.tiled.as_ref();
        if design.is_some_and(|design| design.projection != Projection::Orthogonal) {
            return Err(Error::new(
                "the tiles of an isometric map have no mirror image along its axes",
            ));
        }
        let name: String = self.axes.iter().map(|&axis| ["x", "y"][axis]).collect();
        for &axis in self.axes {
            let symbols = planner.model.mirror_images(axis);
            planner.timer.check(PLANNING)?;
            let mirror = Mirror {
                axis,
                patterns: pattern_images(planner.model, axis, &symbols).into(),
                symbols: symbols.into(),
                model: Arc::clone(planner.model),
                cells: Arc::clone(&planner.cells),
                changed: Vec::new(),
            };
            planner.add(&format!("--mirror {name}"), mirror);
            planner.mirror(axis);
        }
        Ok(())
    }

    fn export(&self, program: &mut Program<'_>) -> Result<()> {
        let model = program.model;
        writeln!(program.out, "\n% --mirror\n#defined image/3.")?;
        for &axis in self.axes {
            for (symbol, image) in model.symbols.iter().zip(model.mirror_images(axis)) {
                if let Some(image) = image {
                    let name = quote(symbol.name());
                    let image = quote(&model.symbols[usize::from(image)].draft.name);
                    writeln!(program.out, "image({axis},{name},{image}).")?;
                }
            }
            let mut coordinates =
                ["X", "Y", "Z"].map(String::from)[..model.topology.dimensions()].to_vec();
            let site = coordinates.join(",");
            coordinates[axis] = format!("{}-{}", program.size.axes()[axis] - 1, coordinates[axis]);
            let opposite = coordinates.join(",");
            writeln!(
                program.out,
                ":- symbol(({site}),A), symbol(({opposite}),B), not image({axis},A,B)."
            )?;
        }
        Ok(())
    }
}

/// The cost, in the solver's units of work, of mirroring one pattern of a domain.
const PATTERN_COST: u64 = 3;

fn parse_axes(text: &str) -> Parsed<&'static [usize]> {
    parse_choice(text, &[("x", &[0][..]), ("y", &[1]), ("xy", &[0, 1])])
}

/// Returns the index of each pattern's mirror image along `axis`, or `None` for a pattern whose
/// mirror image is not in the model.
fn pattern_images(model: &Model, axis: usize, symbols: &[Option<u16>]) -> Vec<Option<u16>> {
    let size = model.pattern_size;
    let patterns = 0..model.rules.pattern_count();
    let numbers: FxHashMap<&[u16], u16> = patterns
        .clone()
        .map(|it| (model.pattern(it), it as u16))
        .collect();
    let image = |pattern: usize| {
        let content = model.pattern(pattern);
        let symbol_at =
            |slot: Point| symbols[usize::from(content[size.index(opposite(slot, axis, size))])];
        let mirrored: Vec<u16> = size.points().map(symbol_at).collect::<Option<_>>()?;
        numbers.get(&mirrored[..]).copied()
    };
    patterns.map(image).collect()
}

/// Returns the position that `point` moves to when a box of `size` is flipped along `axis`.
fn opposite(mut point: Point, axis: usize, size: Size) -> Point {
    point[axis] = size.axes()[axis] - 1 - point[axis];
    point
}

/// The constraint behind `--mirror`, for one axis. It keeps each node's pattern the mirror image of
/// the opposite node's pattern. Where a hole or the map's edge cuts into either node's window, it
/// mirrors single cells instead.
#[derive(Clone, Debug)]
struct Mirror {
    axis: usize,
    /// The mirror image of each pattern, or `None` if the model has none. `symbols` holds the
    /// mirror image of each symbol.
    patterns: Arc<[Option<u16>]>,
    symbols: Arc<[Option<u16>]>,
    model: Arc<Model>,
    cells: Arc<MapCells>,
    changed: Vec<u32>,
}

impl Mirror {
    /// Returns the node whose window is the mirror image of the window of `node`.
    fn opposite_node(&self, node: usize) -> usize {
        let layout = &self.cells.layout;
        let size = layout.nodes.size;
        let mut point = opposite(size.point(node), self.axis, size);
        // On a wrapping axis, a window of even length has two middle cells, and its node lies at
        // the first. Mirroring swaps those two cells, so step back by one.
        if layout.cells.wrap[self.axis] && layout.pattern.axes()[self.axis].is_multiple_of(2) {
            let length = size.axes()[self.axis];
            point[self.axis] = (point[self.axis] + length - 1) % length;
        }
        size.index(point)
    }

    /// Restricts the node `to` to the mirror images of the patterns that the node `from` can still
    /// hold.
    fn reflect_window(&self, from: usize, to: usize, wave: &mut Wave) {
        let images = bits::members(wave.domain(from)).filter_map(|pattern| {
            let image = usize::from(self.patterns[pattern]?);
            (from != to || image == pattern).then_some(image)
        });
        let images = bits::collect(wave.rules.words, images);
        wave.work += PATTERN_COST * bits::count(wave.domain(from)) as u64;
        wave.keep(to, &images);
    }

    /// Restricts the cell `to` to the mirror images of the symbols that the cell `from` can still
    /// hold.
    fn reflect_cell(&self, from: Location, to: Location, wave: &mut Wave) {
        let mut is_image = vec![false; self.symbols.len()];
        for pattern in bits::members(wave.domain(from.node)) {
            let symbol = self.model.pattern(pattern)[from.slot];
            if let Some(image) = self.symbols[usize::from(symbol)] {
                is_image[usize::from(image)] = true;
            }
        }
        wave.work += PATTERN_COST * wave.rules.pattern_count() as u64;
        wave.keep(
            to.node,
            &self
                .model
                .patterns_having(to.slot, |symbol| is_image[symbol]),
        );
    }

    /// Makes `node` and its opposite node mirror each other. It restricts in both directions,
    /// because a repair may have restored the patterns of only one of the two.
    fn reflect(&self, node: usize, wave: &mut Wave) {
        let MapCells {
            layout, windows, ..
        } = &*self.cells;
        let other = self.opposite_node(node);
        if windows.is_whole(node) && windows.is_whole(other) {
            self.reflect_window(node, other, wave);
            self.reflect_window(other, node, wave);
        }
        if windows.are_all_whole() {
            return;
        }
        let size = layout.cells.size;
        for cell in layout.cells_of(node).points() {
            let pair = [cell, opposite(cell, self.axis, size)];
            if !pair.iter().any(|&cell| windows.is_hole(size.index(cell))) {
                let [near, far] = pair.map(|cell| layout.locate(cell));
                self.reflect_cell(near, far, wave);
                self.reflect_cell(far, near, wave);
            }
        }
    }
}

impl Constraint for Mirror {
    fn update(&mut self, _: &Wave, nodes: &[u32]) {
        self.changed.extend_from_slice(nodes);
    }

    fn enforce(&mut self, context: &mut Context<'_>) -> Result<(), Objection> {
        let mut changed = mem::take(&mut self.changed);
        changed.sort_unstable();
        changed.dedup();
        for node in changed {
            self.reflect(node as usize, context.wave);
        }
        Ok(())
    }

    fn add_tied_nodes(&self, nodes: &mut Vec<usize>) {
        for index in 0..nodes.len() {
            nodes.push(self.opposite_node(nodes[index]));
        }
    }
}
