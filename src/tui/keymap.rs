//! The one table of keys, which drives input, the help and the hints.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::save::Keepsake;
use crate::grid::Side;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Pause,
    /// These take -1 for back, less or out, and 1 for the opposite.
    Step(i8),
    Scrub(i8),
    Jump(i8),
    Speed(i8),
    Zoom(i8),
    Layer(i8),
    Candidate(i8),
    BrushSize(i8),
    PatternSize(i8),
    NewSeed,
    Loop,
    View,
    Glyphs,
    Marks,
    Panels,
    Fit,
    Turn,
    Pan(Side),
    Move(Side),
    Pin,
    Paint,
    Erase,
    ClearPins,
    Symmetry,
    Wrap,
    Transitions,
    Order,
    Browse,
    Save(Keepsake),
    Help,
    Close,
    Quit,
    Interrupt,
    Suspend,
}

pub struct Binding {
    /// The keys as the help writes them.
    pub label: &'static str,
    pub help: &'static str,
    /// Each key by its `name`.
    keys: &'static [(&'static str, Action)],
}

const fn bind(
    label: &'static str,
    help: &'static str,
    keys: &'static [(&'static str, Action)],
) -> Binding {
    Binding { label, help, keys }
}

use Action::*;

#[rustfmt::skip]
pub static GROUPS: [(&str, &[Binding]); 6] = [
    ("Play", &[
        bind("space", "pause", &[(" ", Pause)]),
        bind(", .", "step back, forward", &[(",", Step(-1)), (".", Step(1))]),
        bind("[ ]", "scrub", &[("[", Scrub(-1)), ("]", Scrub(1))]),
        bind("home end", "start, finish", &[("home", Jump(-1)), ("end", Jump(1))]),
        bind("- +", "slower, faster", &[("-", Speed(-1)), ("+", Speed(1)), ("=", Speed(1))]),
        bind("r", "new seed", &[("r", NewSeed)]),
        bind("R", "loop new seeds", &[("R", Loop)]),
    ]),
    ("Look", &[
        bind("v", "blend or entropy", &[("v", View)]),
        bind("g", "glyphs or pixels", &[("g", Glyphs)]),
        bind("m", "mark the wavefront", &[("m", Marks)]),
        bind("z Z f", "zoom in, out, fit", &[("z", Zoom(1)), ("Z", Zoom(-1)), ("f", Fit)]),
        bind("HJKL", "pan", &[
            ("H", Pan(Side::LEFT)), ("J", Pan(Side::DOWN)), ("K", Pan(Side::UP)), ("L", Pan(Side::RIGHT)),
            ("shift-left", Pan(Side::LEFT)), ("shift-down", Pan(Side::DOWN)), ("shift-up", Pan(Side::UP)), ("shift-right", Pan(Side::RIGHT)),
        ]),
        bind("a", "turn a solid", &[("a", Turn)]),
        bind("< >", "cut to one layer", &[("<", Layer(-1)), (">", Layer(1))]),
        bind("i", "side panels", &[("i", Panels)]),
    ]),
    ("Edit", &[
        bind("hjkl ←↓↑→", "move the cursor", &[
            ("h", Move(Side::LEFT)), ("j", Move(Side::DOWN)), ("k", Move(Side::UP)), ("l", Move(Side::RIGHT)),
            ("left", Move(Side::LEFT)), ("down", Move(Side::DOWN)), ("up", Move(Side::UP)), ("right", Move(Side::RIGHT)),
        ]),
        bind("tab", "choose a symbol", &[("tab", Candidate(1)), ("shift-tab", Candidate(-1))]),
        bind("enter", "pin it", &[("enter", Pin)]),
        bind("p", "paint as you move", &[("p", Paint)]),
        bind("x", "unpin, or redo here", &[("x", Erase)]),
        bind("X", "unpin everything", &[("X", ClearPins)]),
        bind("{ }", "brush size", &[("{", BrushSize(-1)), ("}", BrushSize(1))]),
    ]),
    ("Model", &[
        bind("n N", "pattern size + -", &[("n", PatternSize(1)), ("N", PatternSize(-1))]),
        bind("y", "symmetry", &[("y", Symmetry)]),
        bind("w", "wrapping", &[("w", Wrap)]),
        bind("t", "transitions", &[("t", Transitions)]),
        bind("o", "order", &[("o", Order)]),
        bind("b", "built-ins", &[("b", Browse)]),
    ]),
    ("Save", &[
        bind("s", "the picture", &[("s", Save(Keepsake::Picture))]),
        bind("T", "the text", &[("T", Save(Keepsake::Text))]),
        bind("G", "a GIF of this run", &[("G", Save(Keepsake::Gif))]),
        bind("P", "pins, as a template", &[("P", Save(Keepsake::Template))]),
    ]),
    ("Leave", &[
        bind("?", "help", &[("?", Help)]),
        bind("esc", "close, then quit", &[("esc", Close)]),
        bind("q", "quit", &[("q", Quit), ("ctrl-c", Interrupt)]),
        bind("ctrl-z", "suspend", &[("ctrl-z", Suspend)]),
    ]),
];

fn bindings() -> impl Iterator<Item = &'static Binding> {
    GROUPS.iter().flat_map(|group| group.1)
}

fn name(key: KeyEvent) -> String {
    let shift = if key.modifiers.contains(KeyModifiers::SHIFT) {
        "shift-"
    } else {
        ""
    };
    match key.code {
        KeyCode::Char(letter) if key.modifiers.contains(KeyModifiers::CONTROL) => {
            format!("ctrl-{letter}")
        }
        KeyCode::Char(letter) => letter.to_string(),
        KeyCode::BackTab => "shift-tab".into(),
        other => format!("{shift}{other:?}").to_lowercase(),
    }
}

pub fn action(key: KeyEvent) -> Option<Action> {
    let name = name(key);
    bindings()
        .flat_map(|binding| binding.keys)
        .find(|key| key.0 == name)
        .map(|key| key.1)
}

/// The binding that does `action`.
pub fn binding(action: Action) -> Option<&'static Binding> {
    bindings().find(|binding| binding.keys.iter().any(|key| key.1 == action))
}

#[cfg(test)]
pub fn all() -> impl Iterator<Item = (&'static str, Action)> {
    bindings().flat_map(|binding| binding.keys).copied()
}
