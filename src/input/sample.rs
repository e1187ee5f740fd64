//! Passes each sample file to the reader for its format. The files come from the command line or
//! from a TOML file.

use super::files::{File, Files};
use super::formats::{NO_SAMPLE_HINT, Reader};
use crate::error::{Error, Result};
use crate::grid::BySide;
use crate::model::{Named, Pool, Sample, SampleKind};
use crate::settings::Settings;

/// Reads the files in `samples` into one pool with shared symbols. There must be at least one file.
pub fn read(samples: &[Named<File>], settings: &Settings, files: &mut Files) -> Result<Pool> {
    let first = &samples[0];
    let kind = joint_kind(&first.value);
    if let Some(other) = samples.iter().find(|it| joint_kind(&it.value) != kind) {
        return Err(SampleKind::mismatch(
            kind_of(first, settings)?,
            kind_of(other, settings)?,
        ));
    }
    match first.value.format().row().map(|row| row.reader) {
        Ok(Reader::Pool(_, read)) => read(samples, settings, files),
        _ => Pool::new(samples.iter().map(|file| read_one(file, settings))),
    }
}

/// Returns the kind of sample in `file` if files of that kind must be read together.
fn joint_kind(file: &File) -> Option<SampleKind> {
    match file.format().row().ok()?.reader {
        Reader::Pool(kind, _) => Some(kind),
        _ => None,
    }
}

fn kind_of(file: &Named<File>, settings: &Settings) -> Result<Named<SampleKind>> {
    let kind = match joint_kind(&file.value) {
        Some(kind) => kind,
        None => read_one(file, settings)?.value.kind,
    };
    Ok(file.with(kind))
}

/// Reads one text, CSV or REXPaint sample. These formats can be read without looking at the other
/// samples.
fn read_one(named: &Named<File>, settings: &Settings) -> Result<Named<Sample>> {
    let file = &named.value;
    let sample = match file.format().row() {
        Err(foreign) => Err(foreign.refusal(&file.name)),
        Ok(row) => match row.reader {
            Reader::Sample(read) => read(file, settings),
            Reader::None(hint) => Err(refusal(file, row.noun).hint(hint)),
            Reader::Tileset(_) | Reader::Settings => Err(refusal(file, row.noun)),
            Reader::Pool(..) => unreachable!("such samples are read together"),
        },
    };
    let mut sample = sample.map_err(|error| error.at(named.span.clone()))?;
    if let Some(stagger) = settings.grid {
        if sample.cells.size.depth > 1 {
            return Err(named.blame(Error::new("a sample of hexagons cannot have layers")));
        }
        sample.stagger.get_or_insert(stagger);
        // Drop the edge labels of box-drawing glyphs, because their lines do not point at the sides
        // of a hexagon.
        for symbol in &mut sample.symbols {
            symbol.edges = BySide::new();
        }
    }
    Ok(named.with(sample))
}

fn refusal(file: &File, kind: &str) -> Error {
    Error::new(format!("{} cannot be a sample: it is {kind}", file.name)).hint(NO_SAMPLE_HINT)
}
