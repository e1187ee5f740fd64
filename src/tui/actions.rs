//! What each key does.

use std::path::Path;

use crossterm::event::{Event, MouseEventKind};
use ratatui::layout::Rect;

use super::Launch;
use super::keymap::{self, Action};
use super::panels;
use super::stage::Stage;
use super::studio::{Cause, Overlay, SPEEDS, Studio};
use super::viewport::Viewport;
use crate::grid::{Point, Region, Size};
use crate::input::builtin;
use crate::limits;
use crate::options::Options;
use crate::render::View;
use crate::run::Generator;
use crate::settings::ORDERS;

impl Studio {
    pub fn react(&mut self, event: &Event) {
        match *event {
            Event::Resize(width, height) => self.area = Rect::new(0, 0, width, height),
            Event::Mouse(mouse) if mouse.kind != MouseEventKind::Moved => self.click(mouse),
            // Windows reports releases as well.
            _ => match event.as_key_press_event().and_then(keymap::action) {
                Some(action) => self.act(action),
                None => return,
            },
        }
        self.is_dirty = true;
    }

    pub fn act(&mut self, action: Action) {
        match (action, self.overlay) {
            (Action::Quit, _) => self.exit = Some(0),
            (Action::Interrupt, _) => self.exit = Some(130),
            (Action::Suspend, _) => self.wants_suspend = cfg!(unix),
            (Action::Close, Some(_))
            | (Action::Help, Some(Overlay::Help(_)))
            | (Action::Browse, Some(Overlay::Browser(_))) => self.overlay = None,
            (Action::Close, None) if self.brush.cursor.is_some() => {
                (self.brush.cursor, self.brush.is_down) = (None, false)
            }
            (Action::Close, None) => self.exit = Some(0),
            (Action::Help, _) => self.overlay = Some(Overlay::Help(0)),
            (Action::Browse, _) => {
                self.overlay = Some(Overlay::Browser(
                    builtin::names()
                        .position(|name| self.recipe.input == *name)
                        .unwrap_or_else(|| panels::browser_entries(self).len() - 1),
                ))
            }
            (Action::Move(side), Some(Overlay::Help(top))) => {
                self.overlay = Some(Overlay::Help(
                    top.saturating_add_signed(side.offset()[1] as isize)
                        .min(panels::help_overflow(self.area)),
                ));
            }
            (Action::Move(side), Some(Overlay::Browser(at))) => {
                let count = panels::browser_entries(self).len();
                self.overlay = Some(Overlay::Browser(
                    (at + count).saturating_add_signed(side.offset()[1] as isize) % count,
                ));
            }
            (Action::Pin, Some(Overlay::Browser(at))) => self.open(at),
            (Action::Save(keepsake), _) => self.save(keepsake),
            _ => {
                self.play(action);
                self.look(action);
                self.edit(action);
                self.remodel(action);
            }
        }
    }

    /// Opens an entry of the browser: a built-in or, after them, the input that the view was started with.
    fn open(&mut self, index: usize) {
        let Launch {
            input,
            options,
            endless,
            ..
        } = match builtin::names().nth(index).map(Path::new) {
            Some(name) if name != self.home.input || name.exists() => {
                // A file of the same name would win over the built-in, so then it is asked for by its own path.
                let input = builtin::path(name)
                    .filter(|_| name.exists())
                    .unwrap_or_else(|| name.into());
                Launch {
                    input,
                    options: Options::new(),
                    endless: false,
                    ..self.home
                }
            }
            _ => self.home.clone(),
        };
        (self.recipe.input, self.recipe.options, self.recipe.endless) = (input, options, endless);
        (self.recipe.pins, self.keyed, self.overlay) = Default::default();
        self.load(Cause::NewInput);
    }

    fn play(&mut self, action: Action) {
        let length = self
            .stage
            .as_ref()
            .and_then(Stage::timeline)
            .map_or(100, |timeline| timeline.length());
        match action {
            Action::Pause => {
                self.is_paused = !self.is_paused;
                self.stage
                    .iter_mut()
                    .filter(|stage| stage.is_running())
                    .for_each(Stage::trace_last_step);
            }
            Action::Step(..0) | Action::Scrub(..0) | Action::Jump(_) if self.recipe.endless => {
                self.tell("an endless map has no way back, and no end")
            }
            Action::Step(direction) => {
                self.seek(|step| step.saturating_add_signed(direction.into()))
            }
            Action::Scrub(direction) => self.seek(|step| {
                step.saturating_add_signed(i64::from(direction) * (length as i64 / 20).max(1))
            }),
            Action::Jump(direction) => {
                self.seek(|_| if direction < 0 { 0 } else { u64::MAX });
                self.is_paused = direction < 0;
            }
            Action::Speed(direction) => {
                self.speed = self
                    .speed
                    .saturating_add_signed(direction.into())
                    .min(SPEEDS.len() - 1)
            }
            Action::NewSeed => self.reseed(Generator::random_seed(), Cause::Seed),
            Action::Loop => {
                (self.is_looping, self.is_paused) = (!self.is_looping, false);
                self.tell(if self.is_looping {
                    "looping through new seeds"
                } else {
                    "stopped looping"
                });
            }
            _ => {}
        }
    }

    pub fn seek(&mut self, step: impl FnOnce(u64) -> u64) {
        if let Some(stage) = &mut self.stage {
            stage.seek(step(if stage.position() == u64::MAX {
                stage.steps()
            } else {
                stage.position()
            }));
            self.is_paused = true;
        }
    }

    fn look(&mut self, action: Action) {
        let Some(stage) = &self.stage else { return };
        let (lens, size, style, is_solid) = (
            self.lens(stage),
            stage.generator.size(),
            (self.view, self.camera),
            stage.generator.model().is_3d(),
        );
        match action {
            Action::View => {
                self.view = if self.view == View::Blend {
                    View::Entropy
                } else {
                    View::Blend
                }
            }
            Action::Glyphs | Action::Zoom(_) | Action::Fit if self.recipe.is_monochrome => {
                self.tell("without colour there are only glyphs; HJKL pans")
            }
            Action::Glyphs => {
                (self.prefers_glyphs, self.viewport.zoom) = (Some(!self.shows_glyphs()), None)
            }
            Action::Marks => self.shows_traces = !self.shows_traces,
            Action::Panels => self.shows_panels = !self.shows_panels,
            Action::Fit => {
                self.viewport = Viewport::default();
                // Glyphs cannot shrink.
                self.prefers_glyphs = self.prefers_glyphs.filter(|_| !self.shows_glyphs());
                if size.width > lens.screen.width || size.height > lens.screen.height {
                    self.prefers_glyphs = Some(false);
                }
            }
            Action::Zoom(direction) => {
                // A glyph is one dot wide, so that is the size to grow or shrink from.
                let glyph_zoom = size.width as f64 / stage.canvas.picture().size.width as f64;
                self.viewport.zoom = if self.shows_glyphs() {
                    Some(glyph_zoom)
                } else {
                    self.viewport.zoom
                };
                self.prefers_glyphs = Some(false);
                self.viewport = self.viewport.zoomed(self.lens(stage), direction);
                self.reveal_cursor();
            }
            Action::Pan(side) => self.viewport.pan(
                lens,
                [0, 1].map(|axis| {
                    f64::from(side.offset()[axis]) * (lens.screen.axes()[axis] / 4) as f64
                }),
            ),
            Action::Turn | Action::Layer(_) if !is_solid => self.tell("this map is flat"),
            Action::Turn => self.camera.turns = (self.camera.turns + 1) % 4,
            Action::Layer(direction) => {
                // Going past the top or the bottom shows the whole again.
                let start = if direction < 0 { size.depth - 1 } else { 0 };
                let layer = self.camera.layers.map_or(Some(start), |layers| {
                    layers.0.checked_add_signed(direction.into())
                });
                self.camera.layers = layer
                    .filter(|&layer| layer < size.depth)
                    .map(|layer| (layer, layer + 1));
                let layer = self.layer();
                self.brush
                    .cursor
                    .iter_mut()
                    .for_each(|cursor| cursor[2] = layer);
            }
            _ => {}
        }
        if style != (self.view, self.camera) {
            self.stage
                .iter_mut()
                .for_each(|stage| stage.restyle(self.view, self.camera));
        }
    }

    /// The pixels of the lens's picture in which `site` lies.
    pub fn locate(&self, stage: &Stage, [x, y, z]: Point) -> Region {
        if self.shows_glyphs() {
            Region::block([x, y, 0], Size::ONE)
        } else {
            stage.canvas.locate([x, y, z])
        }
    }

    pub fn reveal_cursor(&mut self) {
        if let Some((stage, cursor)) = self.stage.as_ref().zip(self.brush.cursor) {
            self.viewport
                .reveal(self.lens(stage), self.locate(stage, cursor));
        }
    }

    fn remodel(&mut self, action: Action) {
        let Some(source) = self.stage.as_ref().map(|stage| &stage.generator.source) else {
            return;
        };
        // A change that is still loading, or that failed, is the one to go on from.
        let settings = self.recipe.options.over(&source.options).settings();
        let after = |values: &[&str], now: &str| {
            values[values
                .iter()
                .position(|value| *value == now)
                .map_or(0, |at| (at + 1) % values.len())]
            .to_owned()
        };
        let (name, value) = match action {
            Action::Order => (
                "order",
                after(&ORDERS.map(|order| order.0), settings.order_name()),
            ),
            Action::Wrap => (
                "wrap",
                after(&["none", "x", "y", "xy"], &settings.wrap_name()),
            ),
            Action::PatternSize(_) | Action::Symmetry | Action::Transitions
                if source.model.sample.is_none() =>
            {
                return self.tell("that setting is for samples, and this is a tileset");
            }
            Action::PatternSize(direction) => (
                "pattern-size",
                settings
                    .n()
                    .saturating_add_signed(direction.into())
                    .clamp(1, limits::PATTERN_SIDE)
                    .to_string(),
            ),
            Action::Symmetry => (
                "symmetry",
                after(
                    &["1", "2", "4", "8"],
                    &settings
                        .symmetry
                        .unwrap_or(source.model.symmetry)
                        .to_string(),
                ),
            ),
            Action::Transitions => (
                "transitions",
                if settings.follows_sample() {
                    "overlap"
                } else {
                    "sample"
                }
                .to_owned(),
            ),
            _ => return,
        };
        self.tell(format!("--{name} {value}"));
        self.set(name, &value, Cause::Edit);
    }
}
