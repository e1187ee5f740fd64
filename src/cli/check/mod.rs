//! `wavefold check`: what an input contains, and what is wrong with it.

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

/// The search for a proof that there is no map takes this many steps.
const TRIAL_STEPS: usize = 8;

/// A map of more cells than this gets no such search.
const MAX_TRIAL_CELLS: usize = 1 << 16;

const EXAMPLES: &[&str] = &["wavefold check castle -o tiles.png"];

#[derive(clap::Args)]
#[command(next_help_heading = "Output", after_help = help::footer(EXAMPLES))]
#[group(skip)]
pub struct Args {
    #[arg(help = help::INPUT, help_heading = None, value_name = "INPUT", required = true)]
    inputs: Vec<PathBuf>,

    /// Report as JSON
    #[arg(long)]
    json: bool,
    #[arg(long, hide = true, overrides_with = "json")]
    no_json: bool,

    /// Also draw the tiles or patterns in a PNG
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    #[command(flatten)]
    options: GenerationOptions,
}

/// Returns the exit code, which is success if the input has only warnings.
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

/// A warning, if the first steps prove that there is no map of the size asked for.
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
