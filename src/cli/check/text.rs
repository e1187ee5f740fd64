//! Prints the report of `wavefold check` as text for a person to read.

use std::io::{self, Write};
use std::path::PathBuf;

use crate::cli::{destination, report};
use crate::error::{Diagnostic, Result, counted, printable};

use crate::input::{Source, name_of_several};
use crate::model::{Medium, Model, ModelKind, Samples, Symbol};

const MAX_LISTED_WARNINGS: usize = 100;
/// The greatest width to which a column of tile names or edge labels is padded, so that one huge
/// name does not widen every line.
const MAX_NAME_WIDTH: usize = 100;

pub fn print(inputs: &[PathBuf], source: &Source, warnings: &[Diagnostic]) -> Result<()> {
    let name = printable(&name_of_several(&inputs[0].to_string_lossy(), inputs.len()));
    destination::to_stdout(|out| {
        write!(out, "{name}: ")?;
        match &source.spec.model.kind {
            ModelKind::Tileset { .. } => describe_tileset(source, out)?,
            ModelKind::Samples(samples) => describe_samples(source, samples, out)?,
        }
        for note in &source.notes {
            writeln!(out, "{}", printable(note))?;
        }
        writeln!(out)?;
        Ok(list_warnings(warnings, out)?)
    })
}

fn describe_samples(source: &Source, samples: &Samples, out: &mut dyn Write) -> io::Result<()> {
    let model = &source.spec.model;
    let symbols = counted(model.symbols.len(), symbol_noun(model));
    match &samples.grids[..] {
        [only] => writeln!(out, "a sample of {} with {symbols}", only.value.size)?,
        several => {
            let cell_count: usize = several.iter().map(|it| it.value.size.count()).sum();
            let count = several.len();
            writeln!(
                out,
                "{count} samples of {cell_count} cells in all, with {symbols}"
            )?;
        }
    }

    describe_grid(model, out)?;
    let patterns = counted(model.rules.pattern_count(), "pattern");
    let transitions = counted_transitions(source);
    let size = match &samples.neighbourhoods {
        Some(neighbourhoods) => counted(neighbourhoods.cell_count(), "cell"),
        None => model.pattern_size.to_string(),
    };
    writeln!(out, "{patterns} of {size}, {transitions}")
}

/// Describes a staggered grid, such as hexagons: which rows or columns are shifted, and the names
/// of a cell's sides. Writes nothing for plain squares or cubes.
fn describe_grid(model: &Model, out: &mut dyn Write) -> io::Result<()> {
    let Some(stagger) = model.topology.stagger() else {
        return Ok(());
    };
    let [_, parity] = stagger.tiled_names();
    let shifted = ["columns half a cell down", "rows half a cell to the right"][stagger.axis];
    let sides: Vec<&str> = model.sides().iter().map(|side| side.name()).collect();
    writeln!(out, "{}, with the {parity} {shifted}", stagger.noun())?;
    writeln!(out, "sides: {}", sides.join(", "))
}

/// Returns the word that the report uses for a sample's symbols: "glyph", "colour" or "tile".
fn symbol_noun(model: &Model) -> &'static str {
    let first = &model.symbols[0];
    if first.draft.glyph.is_some() {
        "glyph"
    } else if first.draft.color.is_given() && matches!(model.medium, Medium::Colors) {
        "colour"
    } else {
        "tile"
    }
}

fn describe_tileset(source: &Source, out: &mut dyn Write) -> io::Result<()> {
    let model = &source.spec.model;
    // A family is the set of symbols that come from one tile, such as its rotations.
    let families = model
        .symbols
        .chunk_by(|a, b| a.draft.family == b.draft.family);
    let families: Vec<&[Symbol]> = families.collect();
    writeln!(out, "a tileset of {}", counted(families.len(), "tile"))?;
    describe_grid(model, out)?;

    let patterns = counted(model.symbols.len(), "pattern");
    let transitions = counted_transitions(source);
    writeln!(out, "{patterns} counting orientations, {transitions}\n")?;

    list_tiles(model, &families, out)
}

/// Writes a line for each tile, with its name, its weight and its orientations.
fn list_tiles(model: &Model, families: &[&[Symbol]], out: &mut dyn Write) -> io::Result<()> {
    let names = families.iter().map(|family| &family[0].draft.family);
    let longest = names.map(|name| name.chars().count()).max().unwrap_or(0);
    let name_width = longest.min(MAX_NAME_WIDTH);

    let mut first_pattern = 0;
    for family in families {
        let name = &family[0].draft.family;
        let weight = model.rules.weights[first_pattern];
        let wholes = family.chunk_by(|a, b| a.draft.whole_name() == b.draft.whole_name());
        let orientations: Vec<String> = wholes.map(|it| orientation_and_glyph(&it[0])).collect();
        let orientations = orientations.join("   ");

        let line = format!("  {name:name_width$}  weight {weight:<6} {orientations}");
        writeln!(out, "{}", printable(line.trim_end()))?;
        if model.topology.stagger().is_some() {
            draw_edges(model, &family[0], out)?;
        }
        first_pattern += family.len();
    }
    Ok(())
}

/// Draws a hexagonal tile's glyph with its edge labels round it, each on its own side. An edge that
/// has no label is drawn as a dot.
fn draw_edges(model: &Model, symbol: &Symbol, out: &mut dyn Write) -> io::Result<()> {
    if symbol.draft.edges.is_empty() {
        return Ok(());
    }
    let label = |name: &str| {
        let side = model.sides().iter().find(|side| side.name() == name)?;
        Some(symbol.draft.edges.get(*side).map_or("·", String::as_str))
    };
    let width = symbol
        .draft
        .edges
        .values()
        .map(|it| it.chars().count())
        .max()
        .unwrap_or(1)
        .min(MAX_NAME_WIDTH);
    let rows = [
        [None, label("up"), None],
        [label("up-left"), None, label("up-right")],
        [label("left"), Some(symbol.glyph()), label("right")],
        [label("down-left"), None, label("down-right")],
        [None, label("down"), None],
    ];
    for row in rows.into_iter().filter(|row| *row != [None; 3]) {
        let [left, middle, right] = row.map(Option::unwrap_or_default);
        let line = format!("      {left:>width$} {middle:^width$} {right}");
        writeln!(out, "{}", printable(line.trim_end()))?;
    }
    Ok(())
}

/// Returns the text for one orientation in the list of tiles: the orientation's name and its glyph.
/// A tile that covers several cells shows its size instead of a glyph.
fn orientation_and_glyph(symbol: &Symbol) -> String {
    // A symbol's name is the tile's name followed by the orientation, so cut off the tile's name.
    let orientation = symbol.draft.whole_name()[symbol.draft.family.len()..].trim();
    let entry = match symbol.draft.piece() {
        Some(piece) => format!("{orientation} ({} cells)", piece.whole_size),
        None => format!("{orientation} {}", symbol.glyph()),
    };
    format!("{entry:>3}")
}

fn counted_transitions(source: &Source) -> String {
    let count = source.spec.model.transition_count(&source.spec.settings);
    counted(count as usize, "transition")
}

fn list_warnings(warnings: &[Diagnostic], out: &mut dyn Write) -> io::Result<()> {
    if warnings.is_empty() {
        return writeln!(out, "no problems found");
    }
    let colored = report::wants_color(&io::stdout());
    let report = Diagnostic::render_all(warnings, MAX_LISTED_WARNINGS, colored);
    writeln!(out, "{report}")
}
