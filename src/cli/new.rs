//! `wavefold new`: copies a built-in sample or tileset to files that the user can edit.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::slice;

use super::destination;
use super::shell::{self, IsCommand};
use crate::error::{Error, Result, printable};
use crate::input::{self, Files, builtin};
use crate::options::Options;
use crate::output::atomic::{folder_of, names_folder, writing};
use crate::output::unfinished::{Item, Unfinished, uninterrupted};

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// The built-in sample or tileset to copy; `wavefold list` shows the names
    name: PathBuf,

    /// Where to put the copy: a .toml file, a folder, or a file for the sample alone
    ///
    /// A name that ends in .toml gets the built-in's TOML file, with any sample or art beside it. A
    /// folder gets all those files under their own names. A name with the extension of the
    /// built-in's sample, such as cave.png or dungeon.txt, gets only the sample.
    path: PathBuf,
}

/// The files that `wavefold new` will write, and the flags that are needed to open the copy.
struct Plan {
    /// The files to copy. The first is the one that the user passes to wavefold afterwards.
    copies: Vec<FileCopy>,
    /// The built-in's options as command-line flags, if its TOML file is not among the copies.
    arguments: Vec<String>,
}

struct FileCopy {
    from: PathBuf,
    to: PathBuf,
}

pub fn run(args: &Args, is_command: IsCommand) -> Result<()> {
    let plan = plan(&args.name, &args.path)?;

    for copy in &plan.copies {
        if copy.to.symlink_metadata().is_ok() {
            let error = Error::new(format!("{} already exists", copy.to.display()));
            return Err(error.hint("nothing was written; choose another PATH"));
        }
    }
    uninterrupted(|| write_all(&plan.copies))?;
    print_next_step(&plan, is_command)
}

/// Writes all the copies. If one fails, the files and folders created so far are removed.
fn write_all(copies: &[FileCopy]) -> Result<()> {
    let mut unfinished = Unfinished::default();
    for copy in copies {
        copy.write(&mut unfinished)
            .map_err(Error::from)
            .map_err(writing(&copy.to))?;
    }
    unfinished.keep();
    Ok(())
}

/// Works out which files of the built-in `name` to copy, and where. `path` may name the copy of its
/// TOML file, a folder for all its files, or a file for its sample alone.
fn plan(name: &Path, path: &Path) -> Result<Plan> {
    let Some(toml) = builtin::path(name) else {
        let name = name.to_string_lossy();
        return Err(Error::unknown("built-in", &name, builtin::names()));
    };

    // Load the built-in to learn which files it has: first the TOML file, then any sample or art.
    let mut files = Files::default();
    let source = input::load(slice::from_ref(&toml), &Options::new(), &mut files)?;
    let mut originals: Vec<&Path> = files.paths().collect();
    originals.dedup();
    let builtin_folder = folder_of(&toml);

    let extension = match path.extension() {
        Some(extension) if !names_folder(path) => extension.to_ascii_lowercase(),
        _ => return Ok(Plan::whole(&originals, builtin_folder, path)),
    };

    if extension == "toml" {
        let folder = path.parent().unwrap_or(path);
        let mut plan = Plan::whole(&originals, builtin_folder, folder);
        plan.copies[0].to = path.to_owned();
        return Ok(plan);
    }

    if source.spec.model.sample_sizes().count() == 1 && originals[1].extension() == Some(&extension)
    {
        let sample = FileCopy {
            from: originals[1].to_owned(),
            to: path.to_owned(),
        };
        return Ok(Plan {
            copies: vec![sample],
            arguments: source.options.arguments(),
        });
    }

    let message = format!("`{}` cannot be saved as {}", name.display(), path.display());
    Err(Error::new(message).hint("name a .toml file or a folder"))
}

impl Plan {
    /// Plans to copy all of `originals` from `from_folder` to `to_folder`, keeping their relative
    /// paths.
    fn whole(originals: &[&Path], from_folder: &Path, to_folder: &Path) -> Self {
        let mut copies = Vec::new();
        for &original in originals {
            let relative = original.strip_prefix(from_folder).unwrap_or(original);
            copies.push(FileCopy {
                from: original.to_owned(),
                to: to_folder.join(relative),
            });
        }
        Self {
            copies,
            arguments: Vec::new(),
        }
    }
}

impl FileCopy {
    fn write(&self, unfinished: &mut Unfinished) -> io::Result<()> {
        let bytes = builtin::file(&self.from).unwrap_or_default();
        unfinished.create_folders(folder_of(&self.to))?;
        let mut file = File::create_new(&self.to)?;
        unfinished.add(Item::File(self.to.clone()));
        file.write_all(bytes)
    }
}

fn print_next_step(plan: &Plan, is_command: IsCommand) -> Result<()> {
    let paths = plan.copies.iter().map(|copy| copy.to.display().to_string());
    let paths: Vec<String> = paths.collect();
    let written = printable(&paths.join(" and "));
    let arguments = shell::join(&[&plan.copies[0].to], &plan.arguments, is_command);

    destination::to_stdout(|out| {
        writeln!(out, "Wrote {written}.")?;
        writeln!(
            out,
            "Run this command. The map is made again whenever you save your edits:\n"
        )?;
        writeln!(out, "  wavefold {arguments}")?;
        Ok(())
    })
}
