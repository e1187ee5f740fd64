//! Loading on another thread, so that the view answers keys however large the input is.

use std::sync::Arc;
use std::sync::mpsc::Sender;
use std::thread;

use ratatui::layout::Rect;

use super::MapRequest;
use crate::error::{Error, Result};
use crate::grid::Size;
use crate::input::{self, Files, Source};
use crate::run::Generator;
use crate::tui::Launch;
use crate::tui::event::Event;
use crate::tui::live_map::{self, LiveMap};
use crate::watch::Watch;

/// Why a new map is wanted, which decides what survives the load.
///
/// They are ordered from the smallest change to the largest. When several loads become one, it has
/// the largest of their reasons.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum LoadReason {
    /// The brush was used on an unfinished map.
    Pins,
    /// A new seed was asked for, by key or by looping.
    Seed,
    /// A file changed, or an option was set by key.
    Edit,
    /// The view has started, or an entry of the browser was opened.
    NewInput,
}

/// What the thread of a load sends back.
pub struct Loaded {
    pub reason: LoadReason,
    /// The files that it read or tried to, unless it had no need to.
    files: Option<Files>,
    result: Result<Built>,
}

impl Loaded {
    /// The generator of an input that was read anew, and has no warning yet.
    fn untried_generator(&self) -> Option<Generator> {
        let built = self.result.as_ref().ok()?;
        let was_read = self.files.is_some();
        let is_untried = was_read && built.source.warnings.is_empty();
        is_untried.then(|| built.map.generator().clone())
    }
}

struct Built {
    /// The input without pins.
    source: Arc<Source>,
    map: LiveMap,
    /// Whether the map's request has taken over a saved painting.
    has_adopted: bool,
}

pub struct Loader {
    /// The map that should be shown. A change has no effect until the next `load`.
    pub request: MapRequest,
    /// What the view was started with, which the browser can go back to.
    launch: Launch,
    is_loading: bool,
    /// The load to follow the one in progress.
    queued: Option<LoadReason>,
    /// Why the latest load failed.
    error: Option<Error>,
    /// The input as it was last read, unless it has to be read again.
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

    /// Asks for a map that follows the request, to be shown in `map_area`. It arrives as
    /// `Event::Loaded`. One load runs at a time, and all that are asked for during it become one.
    pub fn load(&mut self, reason: LoadReason, map_area: Rect) {
        let starts_afresh = matches!(reason, LoadReason::Seed | LoadReason::NewInput);
        if starts_afresh && !self.request.pins.has_placed() {
            self.request.screen_size = Size::flat(map_area.width.into(), map_area.height.into());
        }
        self.request.pins.start_afresh();
        self.start_or_queue(reason);
    }

    /// Asks for the map of an earlier `request`, just as it was.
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

    /// Goes back to `request`, whose map is still on screen, after a load that was of no use.
    pub fn take_back(&mut self, request: MapRequest) {
        if !request.has_same_source(&self.request) {
            self.cached_source = None;
        }
        self.request = request;
        self.queued = self.queued.filter(|&reason| reason > LoadReason::Pins);
        self.error = None;
    }

    /// The files behind the map, which nothing may overwrite.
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

    /// Starts the load that was asked for during the one that `finish` has ended.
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

            // This takes a trial, which the first frame should not wait for.
            if let Some(generator) = untried
                && let Some(warning) = generator.dullness_warning()
            {
                let model = Arc::clone(generator.model());
                _ = events.send(Event::FoundDull { model, warning });
            }
        });
    }

    /// Ends the load in progress, and returns the map that is to replace `old_map`. If the load
    /// failed there is none, and `error` says why.
    pub fn finish(&mut self, loaded: Loaded, old_map: Option<&LiveMap>) -> Option<LiveMap> {
        self.is_loading = false;
        if let Some(files) = loaded.files {
            self.files.clone_from(&files);
            self.watch.follow(files);
        }
        let Built {
            source,
            map,
            has_adopted,
        } = match loaded.result {
            Ok(built) => built,
            Err(error) => {
                self.error = Some(error);
                return None;
            }
        };

        if has_adopted && self.queued.is_none() {
            self.request.clone_from(map.request());
        }
        if let Some(old_map) = old_map.filter(|it| it.request().inputs == self.request.inputs) {
            let old_options = &old_map.source().own_options;
            let has_yielded = self.request.yield_to_file(old_options, &source.own_options);
            // The new map was built with the options that have just been dropped.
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

/// The work of a load's thread.
fn run_load(
    reason: LoadReason,
    mut request: MapRequest,
    cached_source: Option<Arc<Source>>,
) -> Loaded {
    if let Some(source) = cached_source {
        return Loaded {
            reason,
            files: None,
            result: build(request, source, false),
        };
    }

    let mut files = Files::default();
    let source = input::load(&request.inputs, &request.options, &mut files);
    Loaded {
        reason,
        files: Some(files),
        result: source.and_then(|mut source| {
            let has_adopted = request.adopt_painting(&mut source);
            build(request, Arc::new(source), has_adopted)
        }),
    }
}

fn build(request: MapRequest, source: Arc<Source>, has_adopted: bool) -> Result<Built> {
    let map = live_map::build(request, &source)?;
    Ok(Built {
        source,
        map,
        has_adopted,
    })
}
