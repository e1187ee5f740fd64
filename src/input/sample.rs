//! Hands a sample to the reader for its format, whether it is the input or a TOML file names it.

use super::art::read_art;
use super::files::{File, Files};
use super::format::FileFormat;
use super::{text, tiled};
use crate::error::{Error, Result};
use crate::model::Sample;
use crate::settings::Settings;

pub fn read(file: &File, settings: &Settings, files: &mut Files) -> Result<Sample> {
    match file.format() {
        FileFormat::Image | FileFormat::Voxels => {
            let art = read_art(file)?;
            Sample::of_art(art, settings).map_err(|error| error.about(&file.name))
        }
        FileFormat::Tmx => tiled::read(file, settings, files),
        FileFormat::Csv | FileFormat::Text | FileFormat::Unknown => {
            text::sample::read(file, settings)
        }
        FileFormat::Json => Err(refusal(file, "JSON").hint("a JSON map can be a --template")),
        FileFormat::Toml => Err(refusal(file, "TOML")),
        FileFormat::Xml => Err(refusal(file, "XML")),
        FileFormat::Foreign(foreign) => Err(foreign.refusal(&file.name)),
    }
}

fn refusal(file: &File, kind: &str) -> Error {
    Error::new(format!("{} cannot be a sample: it is {kind}", file.name))
        .hint("a sample is an image, text, CSV, .tmx or .vox file")
}
