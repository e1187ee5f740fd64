//! How to make the map that was on screen again, once the view has ended.

use std::path::PathBuf;
use std::sync::atomic::AtomicBool;

use super::export::{self, ExportJob, ExportKind};
use super::live_map::LiveMap;
use super::state::size_argument;
use crate::error::Result;
use crate::render::View;
use crate::run::Run;

/// The map that was on screen, and the arguments with which `generate` makes it.
pub struct LastMap {
    pub inputs: Vec<PathBuf>,
    pub arguments: Vec<String>,
    /// `None` for an endless map.
    pub run: Option<Run>,
}

impl LastMap {
    /// If the map has pins, the arguments need them in a file. This writes it, and says so through
    /// `report`.
    pub(super) fn new(map: &LiveMap, report: impl Fn(&str)) -> Result<Self> {
        let request = map.request();
        let mut options = request.options.clone();
        options = options.set("size", size_argument(map.size(), map.model().is_3d()))?;
        options = options.set("seed", map.seed())?;

        if !request.pins.is_empty() {
            let job = ExportJob::new(ExportKind::Template, map, View::default());
            let saved = job.run(&AtomicBool::new(false));
            let message = export::describe(&saved);
            report(&format!("the command needs your pins: {message}"));
            if let Ok(path) = saved {
                options = options.set("template", path.display())?;
            }
        }

        let mut arguments = options.arguments();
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
