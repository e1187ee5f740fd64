//! Works out the `generate` command that reproduces the map that was on screen when the view ended.

use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;

use super::export::{self, ExportJob, ExportKind};
use super::live_map::LiveMap;
use super::state::size_argument;
use super::state::tuning::with_weights;
use crate::error::Result;
use crate::options::Options;
use crate::render::View;
use crate::run::Search;

/// The last map that was on screen, and the arguments that make `generate` reproduce it.
pub struct LastMap {
    pub inputs: Vec<PathBuf>,
    pub arguments: Vec<String>,
    /// The run that made the map. It is `None` for an endless map or the unbounded plane.
    pub run: Option<Search>,
}

impl LastMap {
    /// Builds the arguments that reproduce `map`. If the map has pins, this saves them to a file
    /// for the arguments to name, unless one of `paintings` holds them already, and tells the user through `report`.
    pub(super) fn new(map: &LiveMap, paintings: &[PathBuf], report: impl Fn(&str)) -> Result<Self> {
        let request = map.request();
        let mut pins_file = None;
        if !request.pins.is_empty() {
            let mut job = ExportJob::new(ExportKind::Template, map, View::default());
            job.earlier_paintings = paintings.to_vec();
            let saved = job.run(&AtomicBool::new(false));
            let message = export::describe(&saved);
            report(&format!("the command needs your pins: {message}"));
            pins_file = saved.ok().map(|saved| saved.path);
        }

        let mut arguments = options_for(map, pins_file.as_deref())?.arguments();
        if request.is_endless {
            arguments.push("--endless".to_owned());
        }
        Ok(Self {
            inputs: request.inputs.clone(),
            arguments,
            run: map.run().cloned(),
        })
    }
}

/// Returns the options that make `generate` reproduce `map`. `pins_file` is the file in which the
/// user's pins and edits were saved, if there are any.
pub(super) fn options_for(map: &LiveMap, pins_file: Option<&Path>) -> Result<Options> {
    let mut options = map.request().options.clone();
    if !map.request().tunings.is_empty() {
        let weights = map.source().spec.settings.weights.iter();
        options = with_weights(&options, weights.map(|it| (&it.symbol, it.factor)));
    }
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
