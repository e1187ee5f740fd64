//! `wavefold check`: reports what an input contains, and what is wrong with it.

mod json;
mod text;

use std::path::{Path, PathBuf};

use super::alarm::Alarm;
use super::generation_options::GenerationOptions;
use super::task::Input;
use super::{destination, exit, help, report};
use crate::api::Generator;
use crate::error::{Diagnostic, Error, ErrorKind, Result};
use crate::input::Files;
use crate::output::png::{self, Kind};
use crate::render::contact_sheet;

/// The number of search steps that `check` runs to see whether the map is plainly impossible.
const TRIAL_STEPS: usize = 8;

/// The largest map, in cells, for which `check` runs a trial search to see if it is impossible.
const MAX_TRIAL_CELLS: usize = 1 << 16;

const EXAMPLES: &[&str] = &["wavefold check castle -o tiles.png"];

#[derive(clap::Args)]
#[command(next_help_heading = "Output", after_help = help::footer(EXAMPLES))]
#[group(skip)]
pub struct Args {
    #[arg(help = help::INPUT, help_heading = None, value_name = "INPUT", required = true)]
    #[arg(long_help = help::input_long_help())]
    inputs: Vec<PathBuf>,

    /// Print the report as JSON, for editors and scripts
    ///
    /// The object holds `patterns`, `transitions` and a list of `problems`. Each problem has a
    /// severity and a message, and a hint, file, line and column where those are known.
    ///
    /// Example: wavefold check pipes --json
    #[arg(long)]
    json: bool,
    #[arg(long, hide = true, overrides_with = "json")]
    no_json: bool,

    /// Also draw all the tiles or patterns side by side in this PNG file
    ///
    /// The picture shows the tiles of a tileset, or the patterns that wavefold found in a sample.
    /// The name must end in .png.
    ///
    /// Example: wavefold check castle -o tiles.png
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    #[command(flatten)]
    options: GenerationOptions,
}

/// Checks the input, prints the report and returns the exit code. Warnings alone count as success.
pub fn run(args: &Args) -> Result<u8> {
    if let Some(path) = &args.output {
        check_sheet_name(path)?;
    }

    let mut files = Files::default();
    let generator = match Input::new(&args.inputs, &args.options).load_once(&mut files) {
        Ok(generator) => generator,
        Err(error) if error.kind() == ErrorKind::GaveUp => return Err(error),
        Err(error) => {
            if args.json {
                json::print(None, &error.diagnostics)?;
            } else {
                report::diagnostics(&error.diagnostics);
            }
            return Ok(exit::BAD_INPUT);
        }
    };

    let _alarm = Alarm::set(generator.timer, "checking the input");
    let mut warnings = generator.spec().warnings.clone();
    if let Some(warning) = no_solution_warning(&generator) {
        warnings.push(warning);
    }
    warnings.extend(generator.likely_dullness());
    if let Some(path) = &args.output {
        write_sheet(&generator, path, &files).map_err(|error| error.with_warnings(&warnings))?;
    }

    if args.json {
        json::print(Some(&generator.source), &warnings)?;
    } else {
        text::print(&args.inputs, &generator.source, &warnings)?;
    }
    Ok(exit::SUCCESS)
}

fn check_sheet_name(path: &Path) -> Result<()> {
    let extension = path.extension().unwrap_or_default();
    if !extension.eq_ignore_ascii_case("png") {
        let message = "a contact sheet is a PNG, so the name after -o must end in .png";
        return Err(Error::new(message));
    }
    Ok(())
}

fn write_sheet(generator: &Generator, path: &Path, inputs: &Files) -> Result<()> {
    let picture = contact_sheet(generator.model())?;
    let scale = 1;
    destination::write(Some(path), inputs, |out| {
        Ok(png::write_picture(&picture, scale, Kind::Sheet, out)?)
    })
}

/// Runs the first few steps of a search, and returns a warning if they prove that no map of the
/// requested size exists.
fn no_solution_warning(generator: &Generator) -> Option<Diagnostic> {
    if generator.size().count() > MAX_TRIAL_CELLS {
        return None;
    }
    let seed = 0;
    let mut run = generator.process(seed, generator.timer);
    for _ in 0..TRIAL_STEPS {
        run.advance();
    }

    let error = Error::from(run.failure()?);
    if error.kind() != ErrorKind::NoSolution {
        return None;
    }
    Some(Diagnostic {
        is_error: false,
        ..error.diagnostics[0].clone()
    })
}
