//! Exports the map problem as an answer-set program for the clingo solver.
//!
//! The names of the program's atoms are a released format, and differ from the terms in this code.
//! The atom `cell` is a node of the wave, and the atom `site` is a cell of the map.

use std::io::Write;

use rustc_hash::FxHashMap;

use crate::constraint::{Program, quote};
use crate::error::{Error, Result};
use crate::grid::{Location, Point};
use crate::run::Instance;
use crate::solve::{Restrictions, bits};

const HEAD: &str = include_str!("asp_head.lp");

/// Fails if the instance uses an option or a template variable that the clingo program cannot
/// express. Call this before writing anything.
pub fn check(instance: &Instance) -> Result<()> {
    if let Some(template) = &instance.template
        && let Some(variable) = template.agreements().keys().next()
    {
        return Err(Error::new(format!(
            "the template's `{variable}` cannot be exported"
        )));
    }
    Ok(())
}

/// Writes the instance's problem as a clingo program. The instance must have passed `check`.
pub fn write(instance: &Instance, out: &mut dyn Write) -> Result<()> {
    let origin = term(instance, [0; 3]);
    let name = quote(&instance.model().symbols[0].draft.name);
    writeln!(out, "{HEAD}%   :- not symbol({origin},{name}).")?;

    let restrictions = instance.restrictions(&instance.pins.list);
    write_constraints(instance, out)?;
    write_patterns(instance, out)?;
    write_nodes(instance, out)?;
    write_cells(instance, out)?;
    write_restrictions(instance, &restrictions, out)
}

/// Formats a point as a clingo tuple: `(3,4)` for a 2D map, or `(3,4,0)` for a 3D map.
fn term(instance: &Instance, point: Point) -> String {
    let dimensions = instance.model().topology.dimensions();
    let coordinates = point.map(|coordinate| coordinate.to_string());
    format!("({})", coordinates[..dimensions].join(","))
}

fn node_term(instance: &Instance, node: usize) -> String {
    term(instance, instance.layout.nodes.size.point(node))
}

/// Returns the position of every cell of the map that is not a hole.
fn cells(instance: &Instance) -> impl Iterator<Item = Point> {
    let points = instance.size().points();
    points.filter(|&point| !instance.is_hole(point))
}

fn write_constraints(instance: &Instance, out: &mut dyn Write) -> Result<()> {
    let mut program = Program {
        model: instance.model(),
        cell_count: cells(instance).count(),
        size: instance.size(),
        wrap: instance.layout.cells.wrap,
        out,
    };
    for active in instance.spec.rules.iter() {
        active.rule.export(&mut program)?;
    }
    Ok(())
}

fn write_patterns(instance: &Instance, out: &mut dyn Write) -> Result<()> {
    const HEADING: &str =
        "The patterns, what each shows in each slot, and which may lie in direction D of which.";
    let model = instance.model();
    let pattern_count = model.rules.pattern_count();
    writeln!(out, "\n% {HEADING}")?;
    writeln!(out, "pattern(0..{}).", pattern_count - 1)?;
    for pattern in 0..pattern_count {
        for (slot, &symbol) in model.pattern(pattern).iter().enumerate() {
            let name = quote(&model.symbols[usize::from(symbol)].draft.name);
            write!(out, "shows({pattern},{slot},{name}). ")?;
        }
        for (direction, relation) in model.rules.relations.iter().enumerate() {
            for other in relation.allowed(pattern).members() {
                write!(out, "legal({direction},{pattern},{other}). ")?;
            }
        }
        writeln!(out)?;
    }
    Ok(())
}

fn write_nodes(instance: &Instance, out: &mut dyn Write) -> Result<()> {
    let nodes = instance.layout.nodes;
    let windows = &instance.windows;

    writeln!(
        out,
        "\n% The cells, and their neighbours in each direction."
    )?;
    for node in (0..nodes.size.count()).filter(|&node| !windows.is_left_out(node)) {
        let own = node_term(instance, node);
        write!(out, "cell({own}).")?;
        if !windows.is_whole(node) {
            write!(out, " partial({own}).")?;
        }
        for (direction, &offset) in instance.model().rules.offsets.iter().enumerate() {
            if let Some(neighbour) = nodes.neighbour(node, offset)
                && !windows.is_left_out(neighbour)
                && !windows.are_separated(node, offset)
            {
                let other = node_term(instance, neighbour);
                write!(out, " next({own},{direction},{other}).")?;
            }
        }
        writeln!(out)?;
    }
    Ok(())
}

fn write_cells(instance: &Instance, out: &mut dyn Write) -> Result<()> {
    let layout = instance.layout;
    writeln!(out, "\n% The sites, each with its cell and slot.")?;
    for cell in cells(instance) {
        let own = term(instance, cell);
        let Location { node, slot } = layout.locate(cell);
        write!(out, "site({own},{},{slot}).", node_term(instance, node))?;
        for side in instance.model().sides() {
            if let Some(neighbour) = layout.cells.shift(cell, side.offset())
                && !instance.is_hole(neighbour)
            {
                let other = term(instance, neighbour);
                write!(out, " beside({own},{},{other}).", side.atom())?;
            }
        }
        writeln!(out)?;
    }
    Ok(())
}

fn write_restrictions(
    instance: &Instance,
    restrictions: &Restrictions,
    out: &mut dyn Write,
) -> Result<()> {
    const HEADING: &str = "What the template, the border and the ground allow in single cells.";
    writeln!(out, "\n% {HEADING}")?;
    // Many nodes are limited to the same set of patterns, so write each distinct set once, and
    // refer to it by number.
    let mut numbers: FxHashMap<&[u64], usize> = FxHashMap::default();
    for restriction in restrictions.iter() {
        let next_number = numbers.len();
        let number = *numbers.entry(&restriction.patterns).or_insert(next_number);
        if number == next_number {
            for pattern in bits::members(&restriction.patterns) {
                write!(out, "within({number},{pattern}). ")?;
            }
        }
        let node = node_term(instance, restriction.node as usize);
        writeln!(out, "limit({node},{number}).")?;
    }
    Ok(())
}
