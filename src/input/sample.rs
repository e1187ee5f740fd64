//! Hands samples to the reader for their format, whether they are inputs or a TOML file names them.

use super::art::read_art;
use super::files::{File, Files};
use super::format::FileFormat;
use super::{memory, text, tiled};
use crate::error::{Error, Result};
use crate::limits;
use crate::model::paint::Art;
use crate::model::{Color, Named, Pool, Sample, SampleKind};
use crate::settings::Settings;

/// Pools `samples`, of which there must be at least one.
pub fn read(samples: &[Named<File>], settings: &Settings, files: &mut Files) -> Result<Pool> {
    // Pictures are reduced to one palette, so they become samples together.
    let is_picture = |sample: &&Named<File>| {
        matches!(
            sample.value.format(),
            FileFormat::Image | FileFormat::Voxels
        )
    };
    let picture = samples.iter().find(is_picture);
    let other = samples.iter().find(|sample| !is_picture(sample));

    match (picture, other) {
        (Some(picture), Some(other)) => {
            let kind = read_one(other, settings, files)?.value.kind;
            Err(SampleKind::mismatch(
                picture.with(SampleKind::Image),
                other.with(kind),
            ))
        }
        (Some(_), None) => Pool::of_pictures(read_pictures(samples)?, settings),
        (None, _) => Pool::new(samples.iter().map(|file| read_one(file, settings, files))),
    }
}

fn read_pictures(files: &[Named<File>]) -> Result<Vec<Named<Art>>> {
    let mut pictures = Vec::new();
    let mut pixel_count = 0;
    for file in files {
        let art = read_art(&file.value).map_err(|error| error.at(file.span.clone()))?;
        pixel_count += art.size().count();
        if pixel_count > limits::POOL_PIXELS {
            let message = format!(
                "the samples are too large together: the limit is {} pixels",
                limits::POOL_PIXELS
            );
            return Err(Error::new(message).hint("pool fewer samples, or crop them"));
        }
        // `--quantize` takes a copy.
        memory::check("the samples", 2 * pixel_count * size_of::<Color>())?;
        pictures.push(file.with(art));
    }
    Ok(pictures)
}

/// A sample that is no picture.
fn read_one(named: &Named<File>, settings: &Settings, files: &mut Files) -> Result<Named<Sample>> {
    let file = &named.value;
    let sample = match file.format() {
        FileFormat::Tmx => tiled::read(file, settings, files),
        FileFormat::RexPaint => text::rexpaint::read(file),
        FileFormat::Csv | FileFormat::Text | FileFormat::Unknown => {
            text::sample::read(file, settings)
        }
        FileFormat::Image | FileFormat::Voxels => unreachable!("pictures are read together"),
        FileFormat::Json => Err(refusal(file, "JSON").hint("a JSON map can be a --template")),
        FileFormat::Toml => Err(refusal(file, "TOML")),
        FileFormat::Xml => Err(refusal(file, "XML")),
        FileFormat::Foreign(foreign) => Err(foreign.refusal(&file.name)),
    };
    Ok(named.with(sample.map_err(|error| error.at(named.span.clone()))?))
}

fn refusal(file: &File, kind: &str) -> Error {
    Error::new(format!("{} cannot be a sample: it is {kind}", file.name))
        .hint("a sample is an image, text, CSV, .tmx or .vox file")
}
