//! The state of the browser, which lists the built-in inputs and then the user's own files.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{self, Sender};
use std::{fs, iter, thread};

use ratatui::layout::Rect;

use super::{OverlayResponse, Selection};
use crate::api::Generator;
use crate::error::{Result, printable};
use crate::grid::{Raster, Size};
use crate::input::{self, Files, builtin, is_input_name, name_of_several};
use crate::model::{Color, Medium};
use crate::options::Options;
use crate::render::{Canvas, Style};
use crate::run::{Map, ModeRequest};
use crate::sorting;
use crate::tui::action::{Action, BrushAction, TextAction};
use crate::tui::event::Event;
use crate::tui::{Launch, panels};

const PREVIEW_SECONDS: &str = "0.5";
const PREVIEW_SIZE: Size = Size::flat(36, 24);
/// The size of a preview map made of art tiles. Both sides are even, so that a staggered grid can
/// wrap.
const TILED_PREVIEW_SIZE: Size = Size::flat(16, 10);

pub struct Browser {
    entries: Vec<Entry>,
    /// The selected entry, counted among only the entries that match the filter.
    pub selection: Selection,
    pub filter: String,
    pub is_filtering: bool,
    /// The preview of the selected entry, or `None` until it has been generated.
    pub preview: Option<Result<Preview>>,
    /// The channel that asks the preview thread to preview an input. The thread ends when the
    /// browser is dropped.
    wishes: Sender<Launch>,
}

pub struct Entry {
    pub name: String,
    pub description: &'static str,
    launch: Launch,
}

/// A small example map that was generated from an input, with its picture.
pub struct Preview {
    pub map: Map,
    pub picture: Raster<Color>,
}

impl Browser {
    /// Opens the browser with the entry for `shown`, the inputs on screen, selected. `launch` holds
    /// the inputs and options that the view was started with.
    pub fn new(launch: &Launch, shown: &[PathBuf], events: Sender<Event>) -> Self {
        let entries = entries(launch);
        let selected = entries
            .iter()
            .position(|entry| entry.launch.inputs == shown);
        let mut browser = Self {
            selection: Selection::new(selected.unwrap_or(0), entries.len()),
            entries,
            filter: String::new(),
            is_filtering: false,
            preview: None,
            wishes: start_previews(events),
        };
        browser.ask_for_preview();
        browser
    }

    pub fn matching(&self) -> impl Iterator<Item = &Entry> {
        let filter = self.filter.to_lowercase();
        self.entries.iter().filter(move |entry| {
            let mut texts = [&entry.name, entry.description].into_iter();
            texts.any(|text| text.to_lowercase().contains(&filter))
        })
    }

    fn selected(&self) -> Option<&Launch> {
        Some(&self.matching().nth(self.selection.index)?.launch)
    }

    pub fn respond(&mut self, action: Action, screen: Rect) -> OverlayResponse {
        let before = self.selected().map(|launch| launch.inputs.clone());
        let mut is_clicked = false;
        match action {
            Action::Close if self.is_filtering => self.set_filter(String::new(), false),
            Action::Close | Action::ToggleBrowser => return OverlayResponse::Close,
            Action::Filter => self.is_filtering = true,
            Action::Text(TextAction::Type(letter)) => {
                self.set_filter(format!("{}{letter}", self.filter), true)
            }
            Action::Text(TextAction::Clear) => self.set_filter(String::new(), true),
            Action::Text(TextAction::Backspace) => {
                let mut filter = self.filter.clone();
                filter.pop();
                self.set_filter(filter, true);
            }
            _ => is_clicked = self.selection.follow(action, panels::browser_slots(screen)),
        }

        let Some(launch) = self.selected().cloned() else {
            self.preview = None;
            return OverlayResponse::Handled;
        };
        if Some(&launch.inputs) != before.as_ref() {
            self.ask_for_preview();
        } else if is_clicked || action == Action::Brush(BrushAction::Pin) {
            return OverlayResponse::Open(launch);
        }
        OverlayResponse::Handled
    }

    fn set_filter(&mut self, filter: String, is_filtering: bool) {
        self.filter = filter;
        self.is_filtering = is_filtering;
        self.selection = Selection::new(0, self.matching().count());
    }

    fn ask_for_preview(&mut self) {
        self.preview = None;
        if let Some(launch) = self.selected() {
            _ = self.wishes.send(launch.clone());
        }
    }

    pub fn take_preview(&mut self, inputs: &[PathBuf], preview: Result<Preview>) {
        if self
            .selected()
            .is_some_and(|launch| launch.inputs == inputs)
        {
            self.preview = Some(preview);
        }
    }
}

/// Lists the browser's entries. Only the input that the view was started with gets the command
/// line's options.
fn entries(launch: &Launch) -> Vec<Entry> {
    let entry = |name: &str, description: &'static str, input: PathBuf| Entry {
        name: printable(name),
        description,
        launch: match launch.inputs == [input.clone()] {
            true => launch.clone(),
            false => launch.of_other(vec![input]),
        },
    };
    let mut entries = Vec::new();
    for builtin in builtin::all() {
        // A local file with a built-in's name would be opened instead of the built-in, so in that
        // case the entry uses the built-in's explicit path.
        let name = Path::new(builtin.name);
        let path = builtin::path(name).filter(|_| name.exists());
        entries.push(entry(
            builtin.name,
            builtin.description,
            path.unwrap_or(name.to_owned()),
        ));
    }
    for path in own_files() {
        entries.push(entry(&path.to_string_lossy(), "(yours)", path.clone()));
    }

    if entries
        .iter()
        .all(|entry| entry.launch.inputs != launch.inputs)
    {
        let first = launch.inputs[0].to_string_lossy();
        entries.push(Entry {
            name: printable(&name_of_several(&first, launch.inputs.len())),
            description: "(yours)",
            launch: launch.clone(),
        });
    }
    entries
}

/// Lists the files in the current folder that could be inputs, except for the view's own exports.
fn own_files() -> Vec<PathBuf> {
    let listing = fs::read_dir(".").into_iter().flatten().flatten();
    let mut paths: Vec<PathBuf> = listing.map(|entry| entry.file_name().into()).collect();
    paths.retain(|path| {
        let name = path.to_string_lossy();
        path.is_file()
            && is_input_name(path)
            && !name.starts_with("wavefold-")
            && !name.starts_with('.')
    });
    sorting::sort(&mut paths);
    paths
}

fn start_previews(events: Sender<Event>) -> Sender<Launch> {
    let (wishes, wished) = mpsc::channel::<Launch>();
    thread::spawn(move || {
        while let Ok(first) = wished.recv() {
            let launch = iter::once(first)
                .chain(wished.try_iter())
                .last()
                .expect("there is the first");
            _ = events.send(Event::Previewed {
                preview: Box::new(preview(&launch)),
                inputs: launch.inputs,
            });
        }
    });
    wishes
}

fn preview(launch: &Launch) -> Result<Preview> {
    let options = Options::new()
        .set("timeout", PREVIEW_SECONDS)?
        .set("improve", 0)?;
    let source = input::load(
        &launch.inputs,
        &options.over(&launch.options),
        &mut Files::default(),
    )?;
    let model = &source.spec.model;
    let size = if model.is_3d() || model.is_framed() {
        None
    } else if model.medium == Medium::Art {
        Some(TILED_PREVIEW_SIZE)
    } else {
        Some(PREVIEW_SIZE)
    };
    let request = ModeRequest {
        is_endless: false,
        fallback_size: size,
    };
    let map = Generator::new(Arc::new(source), request)?.generate(1)?;
    let picture = Canvas::of(&map, Style::default())?.picture().clone();
    Ok(Preview { map, picture })
}
