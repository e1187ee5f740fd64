//! `wavefold check`: what an input contains, and what is wrong with it.

use std::io::{self, Write};

use clap::ArgMatches;
use serde_json::{Value, json};

use super::{destination, flags, report, task};
use crate::error::{Diagnostic, Error, Result, counted, printable};
use crate::input::{Files, Source};
use crate::model::Medium;
use crate::output::png::{self, Kind};
use crate::render::contact_sheet;
use crate::run::Generator;

/// Returns 2 if the input has an error, and 0 if it has only warnings.
pub fn run(arguments: &ArgMatches) -> Result<u8> {
    let sheet = flags::get::<std::path::PathBuf>(arguments, "output");
    if sheet.as_ref().is_some_and(|path| {
        !path
            .extension()
            .is_some_and(|extension| extension.eq_ignore_ascii_case("png"))
    }) {
        return Err(Error::new(
            "a contact sheet is a PNG, so the name after -o must end in .png",
        ));
    }
    let mut files = Files::default();
    let (generator, diagnostics) = match task::load(arguments, &mut files) {
        Ok(generator) => (Some(generator.clone()), warnings(&generator)),
        Err(error) => (None, error.diagnostics),
    };
    if let Some((path, generator)) = sheet.as_deref().zip(generator.as_ref()) {
        let picture = contact_sheet(generator.model())?;
        destination::write(Some(path), &files, |out| {
            Ok(png::write_picture(&picture, 1, Kind::Sheet, out)?)
        })?;
    }
    let source = generator.as_ref().map(|generator| &*generator.source);
    if arguments.get_flag("json") {
        destination::to_stdout(|out| Ok(writeln!(out, "{:#}", as_json(source, &diagnostics))?))?;
    } else if let Some(source) = source {
        let name = printable(&flags::input_path(arguments).display().to_string());
        destination::to_stdout(|out| Ok(describe(&name, source, &diagnostics, out)?))?;
    } else {
        report::diagnostics(&diagnostics);
    }
    Ok(if generator.is_some() { 0 } else { 2 })
}

/// The input's own warnings, and one more if the first steps prove that there is no map of the size asked for.
fn warnings(generator: &Generator) -> Vec<Diagnostic> {
    const MAX_CELLS: usize = 1 << 16;
    let proof = (generator.size().count() <= MAX_CELLS).then(|| {
        let mut run = generator.start(0);
        (0..8).for_each(|_| run.advance());
        run.failure()
            .filter(|error| error.kind() == crate::ErrorKind::NoSolution)
    });
    let proof = proof.flatten().map(|error| Diagnostic {
        is_error: false,
        ..error.diagnostics[0].clone()
    });
    generator
        .source
        .warnings
        .iter()
        .cloned()
        .chain(proof)
        .collect()
}

fn as_json(source: Option<&Source>, diagnostics: &[Diagnostic]) -> Value {
    let problem = |diagnostic: &Diagnostic| {
        let position = diagnostic.span.as_ref().map(|span| span.position());
        json!({
            "severity": if diagnostic.is_error { "error" } else { "warning" },
            "message": diagnostic.message,
            "hint": (!diagnostic.hints.is_empty()).then(|| diagnostic.hints.join("; ")),
            "file": diagnostic.span.as_ref().map(|span| span.file()),
            "line": position.map(|position| position.line),
            "column": position.map(|position| position.column),
        })
    };
    json!({
        "patterns": source.map(|source| source.model.rules.pattern_count()),
        "transitions": source.map(|source| source.model.transitions(&source.settings)),
        "problems": diagnostics.iter().map(problem).collect::<Vec<_>>(),
    })
}

fn describe(
    name: &str,
    source: &Source,
    diagnostics: &[Diagnostic],
    out: &mut dyn Write,
) -> io::Result<()> {
    let (model, transitions) = (
        &source.model,
        counted(
            source.model.transitions(&source.settings) as usize,
            "transition",
        ),
    );
    if let Some(sample) = &model.sample {
        let kind = match model.medium {
            _ if model.symbols[0].own_glyph => "glyph",
            Medium::Colors if model.symbols[0].own_color => "colour",
            _ => "tile",
        };
        writeln!(
            out,
            "{name}: a sample of {} with {}",
            sample.size,
            counted(model.symbols.len(), kind)
        )?;
        writeln!(
            out,
            "{} of {}, {transitions}",
            counted(model.rules.pattern_count(), "pattern"),
            model.pattern_size
        )?;
    } else {
        let families: Vec<_> = model
            .symbols
            .chunk_by(|a, b| a.family == b.family)
            .collect();
        writeln!(
            out,
            "{name}: a tileset of {}",
            counted(families.len(), "tile")
        )?;
        writeln!(
            out,
            "{} counting orientations, {transitions}\n",
            counted(model.symbols.len(), "pattern")
        )?;
        let (width, mut index) = (
            families
                .iter()
                .map(|family| family[0].family.chars().count())
                .max()
                .unwrap_or(0),
            0,
        );
        for family in families {
            let shown = family.iter().map(|symbol| {
                format!(
                    "{} {}",
                    symbol.name[symbol.family.len()..].trim(),
                    symbol.glyph
                )
            });
            let shown: Vec<String> = shown.map(|entry| format!("{entry:>3}")).collect();
            let line = format!(
                "  {:width$}  weight {:<6} {}",
                family[0].family,
                model.rules.weights[index],
                shown.join("   ")
            );
            writeln!(out, "{}", printable(line.trim_end()))?;
            index += family.len();
        }
    }
    match diagnostics {
        [] => writeln!(out, "\nno problems found"),
        _ => writeln!(
            out,
            "\n{}",
            Diagnostic::render_all(diagnostics, 100, report::wants_color(&io::stdout()))
        ),
    }
}
