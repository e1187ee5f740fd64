//! How to make the map that was on screen again, once the view has ended.

use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;

use super::export::{self, ExportJob, ExportKind};
use super::live_map::LiveMap;
use super::state::size_argument;
use crate::error::Result;
use crate::options::Options;
use crate::render::View;
use crate::run::Run;

/// The map that was on screen, and the arguments with which `generate` makes it.
pub struct LastMap {
    pub inputs: Vec<PathBuf>,
    pub arguments: Vec<String>,
    /// `None` unless the map is finite.
    pub run: Option<Run>,
}

impl LastMap {
    /// If the map has pins, the arguments need them in a file. This writes it, and says so through
    /// `report`.
    pub(super) fn new(map: &LiveMap, report: impl Fn(&str)) -> Result<Self> {
        let request = map.request();
        let mut pins_file = None;
        if !request.pins.is_empty() {
            let job = ExportJob::new(ExportKind::Template, map, View::default());
            let saved = job.run(&AtomicBool::new(false));
            let message = export::describe(&saved);
            report(&format!("the command needs your pins: {message}"));
            pins_file = saved.ok();
        }

        let mut arguments = options_for(map, pins_file.as_deref())?.arguments();
        if request.is_endless {
            arguments.push("--endless".to_owned());
        }
        Ok(Self {
            inputs: request.inputs.clone(),
            arguments,
            run: map.run().cloned().map(Run::new),
        })
    }
}

/// The options with which `generate` makes `map`, given the file that holds its painting.
pub(super) fn options_for(map: &LiveMap, pins_file: Option<&Path>) -> Result<Options> {
    let mut options = map.request().options.clone();
    options = options.set("size", size_argument(map.size(), map.model().is_3d()))?;
    options = options.set("seed", map.seed())?;
    if let Some([x, y]) = map.corner() {
        options = options.set("at", format!("{x},{y}"))?;
    }
    match pins_file {
        Some(path) => options.set("template", path.display()),
        None => Ok(options),
    }
}
