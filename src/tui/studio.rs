//! The state of the live view, and how time and background work change it.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, Sender};
use std::time::{Duration, Instant};

use ratatui::layout::Rect;

use super::brush::Brush;
use super::colors::Depth;
use super::loader::{self, Loaded, Recipe};
use super::panels::Areas;
use super::save::{self, Keepsake};
use super::stage::{Speed, Stage};
use super::viewport::{Lens, Viewport};
use super::{Event, LastMap, Launch};
use crate::error::{Error, Result};
use crate::grid::Size;
use crate::input::Source;
use crate::model::Medium;
use crate::render::{Camera, View};
use crate::run::Generator;
use crate::watch::Watch;

pub const SPEEDS: [Speed; 9] = {
    use Speed::*;
    [
        OneStepASecond,
        Times(0.0625),
        Times(0.25),
        Times(0.5),
        Times(1.0),
        Times(2.0),
        Times(4.0),
        Times(16.0),
        FlatOut,
    ]
};
const USUAL_SPEED: usize = 4;
/// The least speed after an edit, whose result the user is waiting to see.
const HURRIED_SPEED: usize = 6;
const NOTICE_TIME: Duration = Duration::from_secs(3);
/// How long a finished map stays when looping.
const LINGER: Duration = Duration::from_secs(3);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overlay {
    /// Scrolled down by so many lines.
    Help(usize),
    /// With this built-in selected.
    Browser(usize),
}

/// Why a new stage is wanted, which decides how it begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cause {
    Pins,
    Seed,
    Edit,
    NewInput,
}

pub struct Studio {
    pub area: Rect,
    pub depth: Depth,
    /// What the view was started with, which the browser can go back to.
    pub home: Launch,
    /// What should be shown. The stage has the recipe of what is.
    pub recipe: Recipe,
    pub stage: Option<Stage>,
    /// Why the latest load failed.
    pub error: Option<Error>,
    pub is_paused: bool,
    pub is_looping: bool,
    pub speed: usize,
    /// Steps a second, lately.
    pub rate: f64,
    pub view: View,
    pub camera: Camera,
    pub viewport: Viewport,
    /// Whether to show glyphs, if the user has said.
    pub prefers_glyphs: Option<bool>,
    pub shows_traces: bool,
    pub shows_panels: bool,
    pub brush: Brush,
    pub overlay: Option<Overlay>,
    pub notice: Option<(String, Instant)>,
    /// The load in progress, and the one to follow it.
    pub loading: Option<Cause>,
    queued: Option<Cause>,
    pub is_dirty: bool,
    pub wants_suspend: bool,
    pub exit: Option<u8>,

    source: Option<Arc<Source>>,
    /// The options that were set from the keyboard.
    pub keyed: BTreeSet<&'static str>,
    is_hurried: bool,
    last_tick: Instant,
    finished_at: Option<Instant>,
    events: Sender<Event>,
    watch: Watch,
    /// How many files are being saved.
    saving: usize,
    is_closing: Arc<AtomicBool>,
}

impl Studio {
    pub fn new(launch: Launch, area: Rect, events: Sender<Event>) -> Self {
        let (
            Launch {
                input,
                options,
                depth,
                poll,
                endless,
            },
            saved,
        ) = (launch.clone(), events.clone());
        let (seed, pins, is_monochrome) = (
            Generator::random_seed(),
            Default::default(),
            depth == Depth::None,
        );
        let mut studio = Self {
            area,
            depth,
            home: launch,
            recipe: Recipe {
                input,
                options,
                seed,
                pins,
                endless,
                room: Size::ONE,
                is_monochrome,
            },
            stage: None,
            error: None,
            is_paused: false,
            is_looping: false,
            speed: USUAL_SPEED,
            rate: 0.0,
            view: View::Blend,
            camera: Camera::default(),
            viewport: Viewport::default(),
            prefers_glyphs: None,
            shows_traces: true,
            shows_panels: true,
            brush: Brush::default(),
            overlay: None,
            notice: None,
            loading: None,
            queued: None,
            is_dirty: true,
            wants_suspend: false,
            exit: None,
            source: None,
            keyed: BTreeSet::new(),
            is_hurried: false,
            last_tick: Instant::now(),
            finished_at: None,
            events,
            watch: Watch::new(poll, move || _ = saved.send(Event::Saved)),
            saving: 0,
            is_closing: Arc::default(),
        };
        studio.load(Cause::NewInput);
        studio
    }

    pub fn areas(&self) -> Areas {
        Areas::new(self.area, self.shows_panels)
    }

    pub fn shows_glyphs(&self) -> bool {
        let is_text = self
            .stage
            .as_ref()
            .is_some_and(|stage| stage.generator.model().medium == Medium::Glyphs);
        self.depth == Depth::None || self.prefers_glyphs.unwrap_or(is_text)
    }

    /// How the map lies on the screen. With glyphs, a pixel is a site and a dot is the room for one glyph.
    pub fn lens(&self, stage: &Stage) -> Lens {
        let (Rect { width, height, .. }, size) = (self.areas().map, stage.generator.size());
        if self.shows_glyphs() {
            let screen = Size::flat(
                usize::from(width) / stage.generator.model().columns(),
                height.into(),
            );
            return Viewport {
                zoom: Some(1.0),
                ..self.viewport
            }
            .lens(Size { depth: 1, ..size }, screen);
        }
        self.viewport.lens(
            stage.canvas.picture().size,
            Size::flat(width.into(), 2 * usize::from(height)),
        )
    }

    /// The layer that glyphs show and that the cursor moves in.
    pub fn layer(&self) -> usize {
        // The bottom layer of a solid is usually plain ground.
        let usual = || {
            self.stage
                .as_ref()
                .map_or(0, |stage| usize::from(stage.generator.size().depth > 1))
        };
        self.camera
            .layers
            .map(|layers| layers.0)
            .or(self.brush.cursor.map(|cursor| cursor[2]))
            .unwrap_or_else(usual)
    }

    pub fn tell(&mut self, message: impl Into<String>) {
        self.notice = Some((message.into(), Instant::now() + NOTICE_TIME));
    }

    /// Asks for a stage that follows the recipe. One load runs at a time, and the requests during it become one.
    pub fn load(&mut self, cause: Cause) {
        if matches!(cause, Cause::Seed | Cause::NewInput) && self.recipe.pins.placed.is_empty() {
            let map = self.areas().map;
            self.recipe.room = Size::flat(map.width.into(), map.height.into());
        }
        if cause > Cause::Pins {
            self.recipe.pins.kept = None;
        }
        if self.loading.is_some() {
            self.queued = self.queued.max(Some(cause));
            return;
        }
        self.source = self.source.take().filter(|_| cause < Cause::Edit);
        self.loading = Some(cause);
        loader::spawn(
            self.recipe.clone(),
            self.source.clone(),
            self.events.clone(),
        );
    }

    pub fn reseed(&mut self, seed: u64, cause: Cause) {
        self.recipe.seed = seed;
        self.set("seed", &seed.to_string(), cause);
    }

    /// Changes an option from the keyboard.
    pub fn set(&mut self, name: &'static str, value: &str, cause: Cause) {
        _ = self.recipe.options.add(name, value, None);
        self.keyed.insert(name);
        self.load(cause);
    }

    /// An option that was set from the keyboard gives way when the file changes it.
    fn yield_to_file(&mut self, source: &Source) {
        let Some(old) = self
            .stage
            .as_ref()
            .map(|stage| &stage.generator.source.own_options)
        else {
            return;
        };
        for name in self
            .keyed
            .extract_if(.., |name| old.value(name) != source.own_options.value(name))
        {
            self.recipe.options.remove(name);
            self.queued = self.queued.max(Some(Cause::Edit));
        }
    }

    fn receive(&mut self, Loaded { files, result }: Loaded) {
        let cause = self.loading.take().unwrap_or(Cause::NewInput);
        files.into_iter().for_each(|files| self.watch.follow(files));
        match result {
            Ok((source, stage)) => {
                self.yield_to_file(&source);
                (self.source, self.error) = (Some(source), None);
                self.present(stage, cause);
            }
            Err(error) => (self.error, self.notice) = (Some(error), None),
        }
        self.queued
            .take()
            .into_iter()
            .for_each(|cause| self.load(cause));
    }

    fn present(&mut self, mut stage: Stage, cause: Cause) {
        let size = stage.generator.size();
        if cause == Cause::Edit && self.notice.is_none() {
            self.tell("reloaded");
        }
        if cause == Cause::NewInput {
            (self.viewport, self.camera, self.brush, self.prefers_glyphs) = Default::default();
        }
        self.brush.cursor = self.brush.cursor.filter(|&cursor| size.contains(cursor));
        self.brush.symbol = self
            .brush
            .symbol
            .filter(|&symbol| usize::from(symbol) < stage.generator.symbols().len());
        self.camera.layers = self.camera.layers.filter(|layers| layers.0 < size.depth);
        if (self.view, self.camera) != Default::default() {
            stage.restyle(self.view, self.camera);
        }
        // A change is easiest to judge at the same point of the run.
        match self
            .stage
            .as_ref()
            .filter(|_| cause == Cause::Pins || (cause == Cause::Edit && self.is_paused))
        {
            Some(old) => stage.seek(if old.is_running() {
                old.position()
            } else {
                u64::MAX
            }),
            None => self.is_paused = false,
        }
        (self.is_hurried, self.finished_at, self.last_tick) =
            (cause == Cause::Edit, None, Instant::now());
        // Freeing a large run takes long enough to be felt.
        let old = self.stage.replace(stage);
        std::thread::spawn(move || drop(old));
    }

    pub fn save(&mut self, keepsake: Keepsake) {
        let Some(stage) = &self.stage else { return };
        let (work, events, is_closing) = (
            save::prepare(keepsake, stage, self.view),
            self.events.clone(),
            Arc::clone(&self.is_closing),
        );
        self.saving += 1;
        std::thread::spawn(move || {
            events
                .send(Event::Written(save::describe(&work(&is_closing))))
                .ok()
        });
        self.tell("saving…");
    }

    pub fn handle(&mut self, event: Event) {
        match event {
            Event::Terminal(event) => return self.react(&event),
            Event::Saved => self.load(Cause::Edit),
            Event::Loaded(loaded) => self.receive(*loaded),
            Event::Written(notice) => {
                self.saving -= 1;
                self.tell(notice);
            }
            #[cfg(unix)]
            Event::Suspend => self.wants_suspend = true,
            Event::Exit(code) => self.exit = Some(code),
        }
        self.is_dirty = true;
    }

    pub fn is_playing(&self) -> bool {
        // A run whose input has changed is not worth going on with.
        !self.is_paused
            && self.loading.is_none()
            && self.stage.as_ref().is_some_and(Stage::is_running)
    }

    /// Whether there is work for every frame.
    pub fn is_busy(&self) -> bool {
        self.is_playing() || self.stage.as_ref().is_some_and(Stage::is_catching_up)
    }

    fn next_map_due(&self) -> Option<Instant> {
        self.finished_at
            .filter(|_| {
                self.is_looping && !self.is_paused && self.loading.is_none() && self.error.is_none()
            })
            .map(|at| at + LINGER)
    }

    /// When something is next due, if nothing else happens first.
    pub fn next_alarm(&self) -> Option<Instant> {
        self.notice
            .iter()
            .map(|notice| notice.1)
            .chain(self.next_map_due())
            .min()
    }

    /// Lets time pass, working until `deadline` at the latest.
    pub fn tick(&mut self, now: Instant, deadline: Instant) {
        let elapsed = now.saturating_duration_since(std::mem::replace(&mut self.last_tick, now));
        self.is_dirty |= self.notice.take_if(|notice| notice.1 <= now).is_some() || self.is_busy();
        if self.next_map_due().is_some_and(|due| due <= now) {
            self.reseed(Generator::random_seed(), Cause::Seed);
        }
        let speed = if self.is_hurried && self.speed >= USUAL_SPEED {
            self.speed.max(HURRIED_SPEED)
        } else {
            self.speed
        };
        let play = self.is_playing().then_some((SPEEDS[speed], elapsed));
        let Some(stage) = &mut self.stage else { return };
        let steps = stage.steps();
        stage.work(play, deadline);
        let rate = stage.steps().saturating_sub(steps) as f64 / elapsed.as_secs_f64().max(1e-3);
        self.rate += (rate - self.rate) * (elapsed.as_secs_f64() * 2.0).min(1.0);
        self.finished_at = if stage.is_running() {
            None
        } else {
            self.finished_at.or(Some(now))
        };
    }

    /// Waits for files that are being saved, unless interrupted, and says how to make the last map again. That may
    /// need the pins in a file. Fails if there never was a map.
    pub fn finish(
        self,
        code: u8,
        events: &Receiver<Event>,
        tell: impl Fn(&str),
    ) -> Result<Option<LastMap>> {
        self.is_closing.store(code != 0, Ordering::Relaxed);
        let mut saving = self.saving;
        if saving > 0 && code == 0 {
            tell("still saving; Ctrl-C abandons it");
        }
        while saving > 0 {
            match events.recv() {
                Ok(Event::Written(notice)) => {
                    tell(&notice);
                    saving -= 1;
                }
                Ok(Event::Exit(_)) => self.is_closing.store(true, Ordering::Relaxed),
                _ => {}
            }
        }
        let Some(stage) = self.stage else {
            return self.error.map_or(Ok(None), Err);
        };
        let size = stage.generator.size();
        // With no depth given, a solid would get its usual one.
        let depth = if stage.generator.model().is_3d() && size.depth == 1 {
            "x1"
        } else {
            ""
        };
        let mut options = stage
            .recipe
            .options
            .clone()
            .set("size", format!("{size}{depth}"))?
            .set("seed", stage.seed)?;
        if !stage.recipe.pins.is_empty() && stage.generator.source.template.is_some() {
            let saved = save::prepare(Keepsake::Template, &stage, self.view)(&self.is_closing);
            tell(&format!(
                "the command needs your pins: {}",
                save::describe(&saved)
            ));
            options = saved.into_iter().try_fold(options, |options, path| {
                options.set("template", path.display())
            })?;
        }
        let arguments = options
            .arguments()
            .into_iter()
            .chain(stage.recipe.endless.then(|| "--endless".to_owned()))
            .collect();
        Ok(Some(LastMap {
            arguments,
            run: stage.run().cloned(),
            input: stage.recipe.input,
        }))
    }
}
