//! Opens the files that a map is written to.

use std::path::Path;
use std::sync::Arc;

use super::atomic::Draft;
use super::formats;
use super::tiled::sheet_path::SheetPaths;
use super::tiled::xml::checked_path;
use super::writer::{MapFiles, SheetFile, Writer};
use crate::error::{Diagnostic, Error, Result};
use crate::input::Files;
use crate::model::Model;

/// Opens drafts for any number of maps of one model and format.
pub struct MapDrafts<'a> {
    inputs: &'a Files,
    is_xml: bool,
    /// Chooses the path of each map's sheet, if the format has one.
    sheet_paths: Option<SheetPaths>,
}

impl<'a> MapDrafts<'a> {
    /// `inputs` are the files that the model was read from, which are never replaced. `Writer::check`
    /// must have passed.
    pub fn new(writer: &Writer, model: &Arc<Model>, inputs: &'a Files) -> Result<Self> {
        let sheet_paths = writer
            .has_sheet()
            .then(|| SheetPaths::new(model, writer.style.scale, inputs));
        Ok(Self {
            inputs,
            is_xml: *writer.format == formats::TMX,
            sheet_paths: sheet_paths.transpose()?,
        })
    }

    /// Opens the drafts of a map at `path`. The warning says why its sheet cannot have the usual name.
    pub fn open(&self, path: &Path) -> Result<(MapFiles<Draft>, Option<Diagnostic>)> {
        self.inputs.check_not_input(path)?;
        let mut files = MapFiles::alone(Draft::new(path)?);
        path.parent().unwrap_or(path).clone_into(&mut files.folder);
        let Some(sheet_paths) = &self.sheet_paths else {
            return Ok((files, None));
        };

        let (sheet_path, warning) = sheet_paths.choose(path);
        let Some(name) = sheet_path.file_name().and_then(|name| name.to_str()) else {
            let message = format!(
                "a Tiled map cannot refer to {}, whose name is not Unicode",
                sheet_path.display()
            );
            return Err(Error::new(message));
        };
        if self.is_xml {
            checked_path(name)?;
        }
        files.sheet = Some(SheetFile {
            name: name.to_owned(),
            sink: Draft::new(&sheet_path)?,
        });
        Ok((files, warning))
    }
}
