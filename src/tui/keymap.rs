//! The table of key bindings. Key handling, the help screen and the footer's hints all use it.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::action::Action::{self, *};
use super::action::BrushAction::*;
use super::action::DisplayAction::*;
use super::action::OptionChange::*;
use super::action::PlaybackAction::*;
use super::action::TextAction;
use super::export::ExportKind;
use crate::grid::Side;
use crate::output::formats;

/// A titled group of key bindings, which is one section of the help screen.
pub struct Group {
    pub title: &'static str,
    pub bindings: &'static [Binding],
}

/// One line of the help screen, with the keys that the line describes.
pub struct Binding {
    /// The key names that the help screen shows, such as `z Z f`.
    pub label: &'static str,
    pub help: &'static str,
    keys: &'static [Key],
}

pub struct Key {
    /// The key's name in the form that `key_name` returns, such as `a` or `ctrl-c`.
    pub name: &'static str,
    pub action: Action,
}

/// Returns the action that a key is bound to, if any.
pub fn action(event: KeyEvent) -> Option<Action> {
    let name = key_name(event);
    let key = keys().find(|key| key.name == name)?;
    Some(key.action)
}

/// Returns the action for a key while the user is typing text. Letters are then typed, and do not
/// act as shortcuts.
pub fn action_in_text(event: KeyEvent) -> Option<Action> {
    let name = key_name(event);
    match (event.code, name.as_str()) {
        (_, "backspace" | "ctrl-h") => Some(Text(TextAction::Backspace)),
        (_, "ctrl-u") => Some(Text(TextAction::Clear)),
        (KeyCode::Char(letter), _) if !name.starts_with("ctrl-") => {
            Some(Text(TextAction::Type(letter)))
        }
        _ => action(event),
    }
}

/// Returns the binding that has a key for `action`.
pub fn binding(action: Action) -> Option<&'static Binding> {
    bindings().find(|binding| binding.keys.iter().any(|key| key.action == action))
}

pub fn bindings() -> impl Iterator<Item = &'static Binding> {
    GROUPS.iter().flat_map(|group| group.bindings)
}

pub fn keys() -> impl Iterator<Item = &'static Key> {
    bindings().flat_map(|binding| binding.keys)
}

/// Returns the name under which a key is bound, such as `a`, `A`, `ctrl-c`, `home` or `shift-left`.
fn key_name(event: KeyEvent) -> String {
    let has_control = event.modifiers.contains(KeyModifiers::CONTROL);
    let has_alt = event.modifiers.contains(KeyModifiers::ALT);
    let has_shift = event.modifiers.contains(KeyModifiers::SHIFT);
    match event.code {
        // Many keyboard layouts type brackets with AltGr, which Windows reports as Ctrl+Alt.
        KeyCode::Char(sign) if has_alt && sign.is_ascii_punctuation() => sign.to_string(),
        KeyCode::Char(letter) if has_control => format!("ctrl-{letter}"),
        KeyCode::Char(letter) => letter.to_string(),
        KeyCode::BackTab => "shift-tab".to_owned(),
        code if has_shift => format!("shift-{code:?}").to_lowercase(),
        code => format!("{code:?}").to_lowercase(),
    }
}

const fn key(name: &'static str, action: Action) -> Key {
    Key { name, action }
}

pub static GROUPS: [Group; 6] = [PLAY, LOOK, EDIT, MODEL, SAVE, LEAVE];

const PLAY: Group = Group {
    title: "Play",
    bindings: &[
        Binding {
            label: "space",
            help: "pause",
            keys: &[key(" ", Playback(TogglePause))],
        },
        Binding {
            label: ", .",
            help: "step back, forward",
            keys: &[
                key(",", Playback(StepBack)),
                key(".", Playback(StepForward)),
            ],
        },
        Binding {
            label: "[ ]",
            help: "scrub",
            keys: &[
                key("[", Playback(ScrubBack)),
                key("]", Playback(ScrubForward)),
                key("pageup", Playback(ScrubBack)),
                key("pagedown", Playback(ScrubForward)),
            ],
        },
        Binding {
            label: "home end",
            help: "start, finish",
            keys: &[
                key("home", Playback(GoToStart)),
                key("end", Playback(GoToEnd)),
            ],
        },
        Binding {
            label: "- +",
            help: "slower, faster",
            keys: &[
                key("-", Playback(Slower)),
                key("+", Playback(Faster)),
                key("=", Playback(Faster)),
            ],
        },
        Binding {
            label: "r",
            help: "new seed",
            keys: &[key("r", NewSeed)],
        },
        Binding {
            label: "R",
            help: "loop new seeds",
            keys: &[key("R", Playback(ToggleLoop))],
        },
    ],
};

const LOOK: Group = Group {
    title: "Look",
    bindings: &[
        Binding {
            label: "v",
            help: "blend or entropy",
            keys: &[key("v", Display(ToggleEntropy))],
        },
        Binding {
            label: "g",
            help: "glyphs or pixels",
            keys: &[key("g", Display(ToggleGlyphs))],
        },
        Binding {
            label: "V",
            help: "real pixels, blocks",
            keys: &[key("V", Display(SwitchGraphics))],
        },
        Binding {
            label: "m",
            help: "mark the wavefront",
            keys: &[key("m", Display(ToggleHighlights))],
        },
        Binding {
            label: "z Z f",
            help: "zoom in, out, fit",
            keys: &[
                key("z", Display(ZoomIn)),
                key("Z", Display(ZoomOut)),
                key("f", Display(Fit)),
            ],
        },
        Binding {
            label: "HJKL",
            help: "pan",
            keys: &[
                key("H", Display(Pan(Side::LEFT))),
                key("J", Display(Pan(Side::DOWN))),
                key("K", Display(Pan(Side::UP))),
                key("L", Display(Pan(Side::RIGHT))),
                key("shift-left", Display(Pan(Side::LEFT))),
                key("shift-down", Display(Pan(Side::DOWN))),
                key("shift-up", Display(Pan(Side::UP))),
                key("shift-right", Display(Pan(Side::RIGHT))),
            ],
        },
        Binding {
            label: "a",
            help: "turn a 3D map",
            keys: &[key("a", Display(Turn))],
        },
        Binding {
            label: "< >",
            help: "cut to one layer",
            keys: &[key("<", Display(LayerDown)), key(">", Display(LayerUp))],
        },
        Binding {
            label: "i",
            help: "side panels",
            keys: &[key("i", Display(TogglePanels))],
        },
    ],
};

const EDIT: Group = Group {
    title: "Edit",
    bindings: &[
        Binding {
            label: "hjkl ←↓↑→",
            help: "move the cursor",
            keys: &[
                key("h", Brush(Move(Side::LEFT))),
                key("j", Brush(Move(Side::DOWN))),
                key("k", Brush(Move(Side::UP))),
                key("l", Brush(Move(Side::RIGHT))),
                key("left", Brush(Move(Side::LEFT))),
                key("down", Brush(Move(Side::DOWN))),
                key("up", Brush(Move(Side::UP))),
                key("right", Brush(Move(Side::RIGHT))),
            ],
        },
        Binding {
            label: "c",
            help: "choose a symbol",
            keys: &[key("c", TogglePicker)],
        },
        Binding {
            label: "tab",
            help: "next symbol",
            keys: &[
                key("tab", Brush(NextSymbol)),
                key("shift-tab", Brush(PreviousSymbol)),
            ],
        },
        Binding {
            label: "enter",
            help: "pin (fix) it here",
            keys: &[key("enter", Brush(Pin))],
        },
        Binding {
            label: "p",
            help: "paint as you move",
            keys: &[key("p", Brush(TogglePainting))],
        },
        Binding {
            label: "x",
            help: "unpin, or remake here",
            keys: &[key("x", Brush(Erase))],
        },
        Binding {
            label: "X",
            help: "unpin everything",
            keys: &[key("X", Brush(ClearPins))],
        },
        Binding {
            label: "u U",
            help: "undo, redo",
            keys: &[key("u", Undo), key("U", Redo)],
        },
        Binding {
            label: "{ }",
            help: "brush size",
            keys: &[key("{", Brush(Shrink)), key("}", Brush(Grow))],
        },
    ],
};

const MODEL: Group = Group {
    title: "Model",
    bindings: &[
        Binding {
            label: "n N",
            help: "pattern size + -",
            keys: &[
                key("n", ChangeOption(LargerPatterns)),
                key("N", ChangeOption(SmallerPatterns)),
            ],
        },
        Binding {
            label: "y",
            help: "symmetry",
            keys: &[key("y", ChangeOption(NextSymmetry))],
        },
        Binding {
            label: "w",
            help: "wrapping",
            keys: &[key("w", ChangeOption(NextWrap))],
        },
        Binding {
            label: "t",
            help: "transitions",
            keys: &[key("t", ChangeOption(NextTransitions))],
        },
        Binding {
            label: "o",
            help: "order",
            keys: &[key("o", ChangeOption(NextOrder))],
        },
        Binding {
            label: ":",
            help: "any option: size 40",
            keys: &[key(":", OpenPrompt)],
        },
        Binding {
            label: "e W",
            help: "patterns, warnings",
            keys: &[key("e", ToggleCensus), key("W", ToggleWarnings)],
        },
        Binding {
            label: "b",
            help: "browse",
            keys: &[key("b", ToggleBrowser), key("/", Filter)],
        },
    ],
};

const SAVE: Group = Group {
    title: "Save",
    bindings: &[
        Binding {
            label: "s",
            help: "a PNG, or :save FILE",
            keys: &[key("s", Export(ExportKind::Map(&formats::PNG)))],
        },
        Binding {
            label: "T",
            help: "the text",
            keys: &[key("T", Export(ExportKind::Map(&formats::TEXT)))],
        },
        Binding {
            label: "G",
            help: "a GIF of this run",
            keys: &[key("G", Export(ExportKind::Gif))],
        },
        Binding {
            label: "P",
            help: "pins, to go on later",
            keys: &[key("P", Export(ExportKind::Template))],
        },
    ],
};

const LEAVE: Group = Group {
    title: "Leave",
    bindings: &[
        Binding {
            label: "?",
            help: "help",
            keys: &[key("?", ToggleHelp)],
        },
        Binding {
            label: "esc",
            help: "close, then quit",
            keys: &[key("esc", Close)],
        },
        Binding {
            label: "q",
            help: "quit",
            keys: &[key("q", Quit), key("ctrl-c", Interrupt)],
        },
        Binding {
            label: "ctrl-z",
            help: "suspend",
            keys: &[key("ctrl-z", Suspend)],
        },
    ],
};
