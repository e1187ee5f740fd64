//! Hands a sample to the reader for its format, whether it is the input or a TOML file names it.

use super::art::read_art;
use super::files::{File, Files};
use super::format::FileFormat;
use super::text::{characters, csv};
use super::tiled;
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
        FileFormat::Csv => csv::read_sample(&file.text(settings)?),
        FileFormat::Text | FileFormat::Unknown => {
            let document = file.text(settings)?;
            if file.is_stdin() && csv::looks_like_csv(&document.text) {
                csv::read_sample(&document)
            } else {
                characters::read_sample(&document)
            }
        }
        FileFormat::Json | FileFormat::Toml | FileFormat::Xml => {
            let hint = "a sample is an image, text, CSV, .tmx or .vox file; \
                        a JSON map can be a --template";
            Err(Error::new(format!("{} cannot be a sample", file.name)).hint(hint))
        }
    }
}
