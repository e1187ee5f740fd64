//! Loads the input and builds the map on another thread, so that the view responds to keys however
//! large the input is.

use std::sync::Arc;
use std::sync::mpsc::Sender;
use std::thread;

use ratatui::layout::Rect;

use super::MapRequest;
use crate::api::{Generator, painting};
use crate::error::{Diagnostic, Error, Result};
use crate::grid::Size;
use crate::input::{self, Files, Source};
use crate::tui::Launch;
use crate::tui::event::Event;
use crate::tui::live_map::{self, LiveMap};
use crate::watch::Watch;

/// Why a new map is being loaded, which decides how much of the view's state is kept.
///
/// The reasons are ordered from the smallest change to the largest. When several pending loads are
/// merged, the largest reason is used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum LoadReason {
    /// The brush was used on an unfinished map.
    Pins,
    /// The user pressed the key for a new seed, or loop mode moved on to the next seed.
    Seed,
    /// An input file changed, or the user changed an option in the view.
    Edit,
    /// The view has just started, or the user opened another input.
    NewInput,
}

/// The result that the loading thread sends back to the main thread.
pub struct Loaded {
    pub reason: LoadReason,
    /// The files that the load read or tried to read. It is `None` if the load reused the cached
    /// input.
    files: Option<Files>,
    /// Warnings about the pins and tunings that did not survive an edit of the input.
    pub warnings: Vec<Diagnostic>,
    result: Result<Built>,
}

impl Loaded {
    /// Returns the generator to test for dull maps, if the input was just read from its files and
    /// has no other warning.
    fn untried_generator(&self) -> Option<Generator> {
        let built = self.result.as_ref().ok()?;
        let was_read = self.files.is_some();
        let is_untried = was_read && built.source.spec.warnings.is_empty();
        is_untried.then(|| built.map.generator().clone())
    }
}

struct Built {
    /// The loaded input, without the user's pins.
    source: Arc<Source>,
    map: LiveMap,
}

pub struct Loader {
    /// The description of the map that the user wants. Changing it has no effect until the next
    /// `load`.
    pub request: MapRequest,
    /// The inputs and options that the view was started with, so that the browser can offer them
    /// again.
    launch: Launch,
    is_loading: bool,
    /// The reason for the next load, if one was requested while another load was running.
    queued: Option<LoadReason>,
    /// The error of the latest load, or `None` if that load succeeded.
    error: Option<Error>,
    /// The input as it was last read, or `None` if the next load must read its files again.
    cached_source: Option<Arc<Source>>,
    files: Files,
    watch: Watch,
    events: Sender<Event>,
}

impl Loader {
    pub fn new(launch: Launch, events: Sender<Event>) -> Self {
        let watch_events = events.clone();
        let watch = Watch::new(launch.poll, move || {
            _ = watch_events.send(Event::FilesChanged);
        });
        Self {
            request: MapRequest::new(&launch),
            launch,
            is_loading: false,
            queued: None,
            error: None,
            cached_source: None,
            files: Files::default(),
            watch,
            events,
        }
    }

    pub fn launch(&self) -> &Launch {
        &self.launch
    }

    pub fn is_loading(&self) -> bool {
        self.is_loading
    }

    pub fn error(&self) -> Option<&Error> {
        self.error.as_ref()
    }

    /// Starts building a map for the current request, to be shown in `map_area`. The map arrives as
    /// `Event::Loaded`. Only one load runs at a time, and all loads that are requested meanwhile
    /// are merged into one.
    pub fn load(&mut self, reason: LoadReason, map_area: Rect) {
        let starts_afresh = matches!(reason, LoadReason::Seed | LoadReason::NewInput);
        if starts_afresh && !self.request.pins.has_placed() {
            self.request.screen_size = Size::flat(map_area.width.into(), map_area.height.into());
        }
        self.request.pins.start_afresh();
        self.start_or_queue(reason);
    }

    /// Loads the map of an earlier `request` exactly as it was, for undo or redo.
    pub fn restore(&mut self, request: MapRequest) {
        let reason = if request.inputs != self.request.inputs {
            LoadReason::NewInput
        } else if request.has_same_source(&self.request) {
            LoadReason::Pins
        } else {
            LoadReason::Edit
        };
        self.request = request;
        self.start_or_queue(reason);
    }

    /// Makes `request` the current request again without loading, because its map is still on
    /// screen. This is used after a load that failed or was refused.
    pub fn take_back(&mut self, request: MapRequest) {
        if !request.has_same_source(&self.request) {
            self.cached_source = None;
        }
        self.request = request;
        self.queued = self.queued.filter(|&reason| reason > LoadReason::Pins);
        self.error = None;
    }

    /// Returns the input files that the map was loaded from, which no export may overwrite.
    pub fn files(&self) -> &Files {
        &self.files
    }

    fn start_or_queue(&mut self, reason: LoadReason) {
        if self.is_loading {
            self.queue(reason);
        } else {
            self.start(reason);
        }
    }

    fn queue(&mut self, reason: LoadReason) {
        self.queued = self.queued.max(Some(reason));
    }

    /// Starts the load that was requested while the previous load was running, if any. Call it
    /// after `finish`.
    pub fn start_queued(&mut self) {
        if let Some(reason) = self.queued.take() {
            self.start(reason);
        }
    }

    fn start(&mut self, reason: LoadReason) {
        if matches!(reason, LoadReason::Edit | LoadReason::NewInput) {
            self.cached_source = None;
        }
        self.is_loading = true;

        let request = self.request.clone();
        let cached_source = self.cached_source.clone();
        let events = self.events.clone();
        thread::spawn(move || {
            let loaded = run_load(reason, request, cached_source);
            let untried = loaded.untried_generator();
            _ = events.send(Event::Loaded(Box::new(loaded)));

            // Testing for dull maps needs a trial run, so it is done after the map has been sent,
            // and does not delay the first frame.
            if let Some(generator) = untried
                && let Some(warning) = generator.likely_dullness()
            {
                let model = Arc::clone(generator.model());
                _ = events.send(Event::FoundDull { model, warning });
            }
        });
    }

    /// Takes the result of the running load, and returns the map that replaces `old_map`. If the
    /// load failed it returns `None`, and `error` says why.
    pub fn finish(&mut self, loaded: Loaded, old_map: Option<&LiveMap>) -> Option<LiveMap> {
        self.is_loading = false;
        if let Some(files) = loaded.files {
            self.files.clone_from(&files);
            self.watch.follow(files);
        }
        let Built { source, map } = match loaded.result {
            Ok(built) => built,
            Err(error) => {
                self.error = Some(error);
                return None;
            }
        };

        // The load may have changed the request's pins and tunings, to follow the input.
        if self.queued.is_none() {
            self.request.clone_from(map.request());
        }
        if let Some(old_map) = old_map.filter(|it| it.request().inputs == self.request.inputs) {
            let old_options = &old_map.source().own_options;
            let has_yielded = self.request.yield_to_file(old_options, &source.own_options);
            // The new map was built with options that the file has just overruled, so it must be
            // loaded again.
            if has_yielded {
                self.request.pins.start_afresh();
                self.queue(LoadReason::Edit);
            }
        }
        self.cached_source = Some(source);
        self.error = None;
        Some(map)
    }
}

/// Reads the input, unless `cached_source` is given, and builds the map. This runs on the loading
/// thread.
fn run_load(
    reason: LoadReason,
    mut request: MapRequest,
    cached_source: Option<Arc<Source>>,
) -> Loaded {
    let mut files = None;
    let mut warnings = Vec::new();
    let source = match cached_source {
        Some(source) => Ok(source),
        None => read(&mut request, files.insert(Files::default()), &mut warnings).map(Arc::new),
    };
    let result = source.and_then(|source| {
        warnings.extend(request.pins.follow(&source.spec.model));
        let map = live_map::build(request, &source)?;
        Ok(Built { source, map })
    });
    Loaded {
        reason,
        files,
        warnings,
        result,
    }
}

/// Reads the input, and brings `request` up to date with it: a painting becomes its pins, and its
/// tunings follow their symbols.
fn read(
    request: &mut MapRequest,
    files: &mut Files,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Source> {
    let mut source = input::load(&request.inputs, &request.options, files)?;
    painting::refit(&mut source);
    if request.adopt_painting(&source) {
        // The request has other options now, with a size in the place of the template.
        let mut painting_warnings = source.spec.warnings.clone();
        source = input::load(&request.inputs, &request.options, files)?;
        let is_repeated = |it: &Diagnostic| {
            source
                .spec
                .warnings
                .iter()
                .any(|own| own.message == it.message)
        };
        painting_warnings.retain(|warning| !is_repeated(warning));
        warnings.extend(painting_warnings);
    }
    if request.tunings.is_empty() {
        return Ok(source);
    }
    warnings.extend(request.tunings.follow(&source));
    input::load(
        &request.inputs,
        &request.tunings.added_to(&request.options, &source),
        files,
    )
}
