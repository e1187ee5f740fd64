//! `wavefold list` and `wavefold new`.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use clap::ArgMatches;

use super::{destination, flags, shell};
use crate::error::{Error, Result, printable};
use crate::input::{self, Files, builtin};
use crate::options::Options;
use crate::output::atomic::{folder_of, names_folder, writing};

pub fn list() -> Result<()> {
    let line = |builtin: builtin::Builtin| {
        format!(
            "{:12} {:8} {}",
            builtin.name,
            if builtin.is_tileset {
                "tileset"
            } else {
                "sample"
            },
            builtin.description
        )
    };
    destination::to_stdout(|out| {
        Ok(builtin::all().try_for_each(|builtin| writeln!(out, "{}", line(builtin)))?)
    })
}

/// Copies a built-in out. PATH is its TOML file, a folder for all its files, or a file for its sample alone.
pub fn copy(arguments: &ArgMatches) -> Result<()> {
    let [name, path] =
        ["name", "path"].map(|name| flags::get::<PathBuf>(arguments, name).unwrap_or_default());
    let main = builtin::path(&name)
        .ok_or_else(|| Error::unknown("built-in", &name.to_string_lossy(), builtin::names()))?;
    let mut files = Files::default();
    let source = input::load(&main, &Options::new(), &mut files)?;
    let mut originals: Vec<&Path> = files.paths().collect();
    originals.dedup();

    let extension = path.extension().filter(|_| !names_folder(&path));
    let beside = |folder: &Path, original: &Path| {
        folder.join(original.strip_prefix(folder_of(&main)).unwrap_or(original))
    };
    let (copies, options): (Vec<(&Path, PathBuf)>, _) = match extension
        .map(|extension| extension.to_ascii_lowercase())
    {
        None => (
            originals
                .iter()
                .map(|&original| (original, beside(&path, original)))
                .collect(),
            Vec::new(),
        ),
        Some(extension) if extension == "toml" => {
            let others = originals[1..]
                .iter()
                .map(|&original| (original, beside(path.parent().unwrap_or(&path), original)));
            (
                [(originals[0], path.clone())]
                    .into_iter()
                    .chain(others)
                    .collect(),
                Vec::new(),
            )
        }
        Some(extension)
            if source.model.sample.is_some() && originals[1].extension() == Some(&extension) =>
        {
            (
                vec![(originals[1], path.clone())],
                source.options.arguments(),
            )
        }
        Some(_) => {
            return Err(Error::new(format!(
                "`{}` cannot be saved as {}",
                name.display(),
                path.display()
            ))
            .hint("name a .toml file or a folder"));
        }
    };
    if let Some((_, taken)) = copies
        .iter()
        .find(|(_, copy)| copy.symlink_metadata().is_ok())
    {
        return Err(Error::new(format!("{} already exists", taken.display()))
            .hint("nothing was written; choose another PATH"));
    }
    for (original, copy) in &copies {
        let written = fs::create_dir_all(folder_of(copy)).and_then(|()| {
            fs::File::create_new(copy)?.write_all(builtin::file(original).unwrap_or_default())
        });
        written.map_err(Error::from).map_err(writing(copy))?;
    }
    let names: Vec<String> = copies
        .iter()
        .map(|(_, copy)| copy.display().to_string())
        .collect();

    let (names, command) = (
        printable(&names.join(" and ")),
        shell::spell(&copies[0].1, &options),
    );
    destination::to_stdout(|out| {
        Ok(writeln!(
            out,
            "Wrote {names}.\nRun this, then edit and save; the map follows:\n\n  wavefold {command}"
        )?)
    })
}
