//! Tests that drive the live view without a terminal: they send actions and check the drawn
//! screens.
//!
//! `INSTA_UPDATE=always cargo test --lib tui` rewrites the snapshots.

mod editing;
mod flying;
mod overlays;

use std::collections::HashSet;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use crossterm::event::{
    Event as TerminalEvent, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent,
    MouseEventKind,
};
use insta::assert_snapshot;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Color as TerminalColor;

use super::action::Action::{self, Brush, ChangeOption, Playback};
use super::action::BrushAction::{ClearPins, Erase, Grow, Move, NextSymbol, Pin, TogglePainting};
use super::action::PlaybackAction::{
    GoToEnd, GoToStart, ScrubForward, StepBack, StepForward, ToggleLoop,
};
use super::action::{BrushAction, OptionChange};
use super::event::Event;
use super::live_map::LiveMap;
use super::studio::Studio;
use super::{Depth, Launch, keymap, panels};
use crate::grid::Side;
use crate::options::Options;
use crate::solve::Random;

/// A studio that a test drives directly, with no real terminal or event loop.
struct TestView {
    studio: Studio,
    events: Receiver<Event>,
    /// The size of the terminal.
    area: Rect,
}

impl TestView {
    /// Creates a view that is paused before the first step. Each of `options` is written as
    /// `name=value`.
    fn new(input: &str, options: &[&str], depth: Depth, width: u16, height: u16) -> Self {
        let launch = Launch {
            inputs: vec![input.into()],
            options: parse_options(options),
            depth,
            graphics: super::Graphics::default(),
            poll: true,
            endless: false,
        };
        let area = Rect::new(0, 0, width, height);
        let (sender, events) = mpsc::channel();
        let mut view = Self {
            studio: Studio::new(launch, area, sender),
            events,
            area,
        };
        view.settle();
        view
    }

    /// Waits for all loads and exports, pauses playback, and lets the map finish seeking and
    /// repainting.
    fn settle(&mut self) {
        while self.studio.loader.is_loading() || self.studio.exports.is_busy() {
            let event = self.events.recv().unwrap();
            self.studio.handle(event);
        }
        self.studio.playback.pause();
        while self.studio.is_busy() {
            let now = Instant::now();
            self.studio.tick(now, now + Duration::from_secs(1));
        }
    }

    fn apply(&mut self, actions: &[Action]) {
        for &action in actions {
            self.studio.apply(action);
            self.settle();
        }
    }

    /// Presses one key for each character of `keys`. A line break stands for Enter.
    fn press(&mut self, keys: &str) {
        for letter in keys.chars() {
            let code = match letter {
                '\n' => KeyCode::Enter,
                '\t' => KeyCode::Tab,
                '\x1b' => KeyCode::Esc,
                '↑' => KeyCode::Up,
                _ => KeyCode::Char(letter),
            };
            let event = TerminalEvent::Key(KeyEvent::from(code));
            self.studio.handle(Event::Terminal(event));
            self.settle();
        }
    }

    #[track_caller]
    fn assert_shows(&self, words: &str) {
        let text = self.text();
        assert!(text.contains(words), "no `{words}` in\n{text}");
    }

    /// Clicks on `words` in the lowest line of the screen that contains them.
    fn click_on(&mut self, words: &str) {
        self.assert_shows(words);
        let text = self.text();
        let lines = text.lines().enumerate();
        let (row, line) = lines.filter(|(_, it)| it.contains(words)).last().unwrap();
        let column = line[..line.find(words).unwrap()].chars().count();
        self.click(MouseButton::Left, column as u16, row as u16);
    }

    fn finish_map(&mut self) {
        self.apply(&[Playback(GoToEnd)]);
    }

    fn resize(&mut self, width: u16, height: u16) {
        self.area = Rect::new(0, 0, width, height);
        let event = TerminalEvent::Resize(width, height);
        self.studio.handle(Event::Terminal(event));
    }

    fn mouse(&mut self, kind: MouseEventKind, column: u16, row: u16) {
        let event = TerminalEvent::Mouse(MouseEvent {
            kind,
            column,
            row,
            modifiers: KeyModifiers::NONE,
        });
        self.studio.handle(Event::Terminal(event));
        self.settle();
    }

    fn click(&mut self, button: MouseButton, column: u16, row: u16) {
        self.mouse(MouseEventKind::Down(button), column, row);
    }

    fn screen(&self) -> Buffer {
        let mut buffer = Buffer::empty(self.area);
        panels::draw(&self.studio, &mut buffer);
        buffer
    }

    /// Returns the screen as plain text, without colours or trailing spaces.
    fn text(&self) -> String {
        let screen = self.screen();
        let mut text = String::new();
        for row in screen.area.rows() {
            let line: String = row.positions().map(|at| screen[at].symbol()).collect();
            text.push_str(line.trim_end());
            text.push('\n');
        }
        text
    }

    fn map(&self) -> &LiveMap {
        self.studio.map.as_ref().expect("no map was loaded")
    }

    fn map_text(&self) -> String {
        self.map().to_map().to_string()
    }

    /// Asserts that the screen is not blank, if the terminal has room for a few words.
    fn assert_not_blank(&self, input: &str) {
        let Rect { width, height, .. } = self.area;
        // The screen is drawn at every size, to check that a tiny terminal causes no panic.
        let text = self.text();
        if width >= 12 && height >= 2 {
            let is_blank = text.trim().is_empty();
            assert!(!is_blank, "{input} is blank at {width}x{height}");
        }
    }
}

fn parse_options(assignments: &[&str]) -> Options {
    let mut options = Options::new().set("seed", 5).unwrap();
    for assignment in assignments {
        let (name, value) = assignment.split_once('=').unwrap();
        options = options.set(name, value).unwrap();
    }
    options
}

fn glyph_at(map_text: &str, x: usize, y: usize) -> char {
    let row = map_text.lines().nth(y).unwrap();
    row.chars().nth(x).unwrap()
}

#[test]
fn screens_match_their_snapshots() {
    let mut view = TestView::new("dungeon", &[], Depth::None, 110, 32);
    view.apply(&[Playback(ScrubForward); 6]);
    assert_snapshot!("panels", view.text());
    view.apply(&[Brush(Move(Side::LEFT)); 2]);
    assert_snapshot!("cursor", view.text());

    let mut view = TestView::new("pipes", &[], Depth::True, 80, 24);
    view.finish_map();
    assert_snapshot!("finished", view.text());
    view.apply(&[Action::ToggleHelp]);
    assert_snapshot!("help", view.text());
    view.press("?c");
    assert_snapshot!("picker", view.text());
    view.press("ce");
    assert_snapshot!("census", view.text());
    view.press("e:s");
    assert_snapshot!("prompt", view.text());

    let mut view = TestView::new("checker", &["size=9x9", "wrap=xy"], Depth::None, 80, 24);
    view.finish_map();
    assert_snapshot!("no-solution", view.text());
}

#[test]
fn every_screen_draws_at_every_size_down_to_nothing() {
    draw_every_screen_at_every_size("flowers", &[]);
    draw_every_screen_at_every_size("lakes", &[]);
    draw_every_screen_at_every_size("towers", &[]);
    draw_every_screen_at_every_size("pipes", &["subset=none"]);
    draw_every_screen_at_every_size("checker", &["size=9", "wrap=x"]);
}

fn draw_every_screen_at_every_size(input: &str, options: &[&str]) {
    let ways_to_a_screen: [&[Action]; 8] = [
        &[],
        &[Brush(Move(Side::UP))],
        &[Action::ToggleHelp],
        &[Action::ToggleBrowser],
        &[Action::TogglePicker],
        &[Action::ToggleCensus],
        &[Action::ToggleWarnings],
        &[Action::OpenPrompt],
    ];
    for actions in ways_to_a_screen {
        let mut view = TestView::new(input, options, Depth::Indexed, 40, 12);
        view.apply(&[Playback(ScrubForward)]);
        view.apply(actions);
        for width in [0, 1, 2, 3, 5, 12, 31, 99, 100, 140] {
            for height in [0, 1, 2, 3, 6, 19, 20, 45] {
                view.resize(width, height);
                view.assert_not_blank(input);
            }
        }
    }
}

/// Returns whether a random test may use `action`. The action must write no file, draw no random
/// seed, and not make the model much slower.
fn is_harmless(action: &Action) -> bool {
    !matches!(
        action,
        Action::Export(_)
            | Action::ToggleBrowser
            | Action::Filter
            | Action::NewSeed
            | Playback(ToggleLoop)
            | ChangeOption(OptionChange::LargerPatterns | OptionChange::NextTransitions)
    )
}

#[test]
fn no_run_of_keys_clicks_and_resizes_loses_the_map() {
    let actions: Vec<Action> = keymap::keys()
        .map(|key| key.action)
        .filter(is_harmless)
        .collect();
    let buttons = [MouseButton::Left, MouseButton::Right];
    let mut random = Random::new(1);

    for input in ["maze", "metro", "towers", "circuit"] {
        let mut view = TestView::new(input, &["timeout=0.05"], Depth::Basic, 0, 0);
        for _ in 0..250 {
            let x = random.below(36) as u16;
            let y = random.below(14) as u16;
            match random.below(12) {
                0 => view.resize(x, y),
                1 => view.click(buttons[random.below(buttons.len())], x, y),
                _ => view.apply(&[actions[random.below(actions.len())]]),
            }
            view.assert_not_blank(input);
            assert_map_is_up_to_date(&view);
        }
    }
}

/// Asserts that the map on screen matches the latest request, unless the latest load failed.
fn assert_map_is_up_to_date(view: &TestView) {
    let shown = view.map().request();
    let wanted = &view.studio.loader.request;
    if view.studio.loader.error().is_some() {
        return;
    }
    assert_eq!(shown.inputs, wanted.inputs);
    assert_eq!(shown.options.arguments(), wanted.options.arguments());

    let size = view.map().size();
    let shown_pins: Vec<_> = shown.pins.cells_within(size).collect();
    let wanted_pins: Vec<_> = wanted.pins.cells_within(size).collect();
    assert_eq!(shown_pins, wanted_pins);
}

#[test]
fn stepping_back_and_forward_gives_the_same_screens() {
    step_back_and_forward("knots", &["wrap=xy", "order=random", "size=64"]);
    step_back_and_forward("pipework", &["size=6x6x5"]);
}

fn step_back_and_forward(input: &str, options: &[&str]) {
    const STEP_COUNT: usize = 70;

    let mut view = TestView::new(input, options, Depth::True, 100, 20);
    let mut screens = Vec::new();
    for _ in 0..STEP_COUNT {
        view.apply(&[Playback(StepForward)]);
        screens.push(view.screen());
    }
    view.finish_map();
    let finished = view.screen();
    assert!(screens[0] != screens[STEP_COUNT - 1]);
    assert!(screens[STEP_COUNT - 1] != finished);

    view.apply(&[Playback(GoToStart)]);
    view.apply(&[Playback(StepForward); STEP_COUNT]);
    for (index, screen) in screens.iter().enumerate().rev() {
        assert!(view.screen() == *screen, "{input}, step {}", index + 1);
        view.apply(&[Playback(StepBack)]);
    }
    view.finish_map();
    assert!(view.screen() == finished);
}

/// Creates a view whose finished map exactly fills the screen below the header, so the cell at
/// `(x, y)` shows in column `x` of row `y + 1`.
fn finished_view(input: &str) -> TestView {
    let mut view = TestView::new(input, &["size=30x12"], Depth::True, 30, 14);
    view.finish_map();
    view
}

#[test]
fn a_painted_area_is_kept_and_the_rest_is_made_around_it() {
    let mut view = finished_view("dungeon");
    let before = view.map_text();
    let old_glyph = glyph_at(&before, 10, 5);

    view.click(MouseButton::Left, 10, 6);
    view.apply(&[
        Brush(NextSymbol),
        Brush(Grow),
        Brush(TogglePainting),
        Brush(Move(Side::RIGHT)),
        Brush(TogglePainting),
    ]);
    let after = view.map_text();
    assert!(!after.contains('?'), "{after}");
    for y in 4..=6 {
        for x in 9..=12 {
            assert_ne!(glyph_at(&after, x, y), old_glyph, "{before}\n{after}");
        }
    }

    view.apply(&[Brush(ClearPins)]);
    assert_eq!(view.map_text(), before);
    view.press("u");
    assert_eq!(view.map_text(), after);
}

#[test]
fn erasing_an_area_changes_only_that_area() {
    let mut view = finished_view("pipes");
    let before = view.map_text();
    view.click(MouseButton::Right, 10, 6);
    let after = view.map_text();

    assert_ne!(after, before);
    for [x, y, _] in view.map().size().points() {
        let is_erased = x.abs_diff(10) <= 2 && y.abs_diff(5) <= 2;
        let has_changed = glyph_at(&after, x, y) != glyph_at(&before, x, y);
        assert!(is_erased || !has_changed, "{before}\n{after}");
    }
}

#[test]
fn pinning_what_is_there_changes_nothing_and_a_drag_leaves_no_gaps() {
    let mut view = finished_view("dungeon");
    let before = view.map_text();
    view.click(MouseButton::Left, 2, 6);
    view.apply(&[Brush(TogglePainting)]);
    assert_eq!(view.map_text(), before);

    view.mouse(MouseEventKind::Drag(MouseButton::Left), 12, 6);
    let after = view.map_text();
    let painted_glyph = glyph_at(&before, 2, 5);
    for x in 2..=12 {
        assert_eq!(glyph_at(&after, x, 5), painted_glyph, "{before}\n{after}");
    }
}

#[test]
fn settings_change_from_the_keyboard_and_reach_the_printed_command() {
    let mut view = TestView::new("maze", &["size=12"], Depth::True, 80, 24);
    view.apply(&[
        ChangeOption(OptionChange::SmallerPatterns),
        ChangeOption(OptionChange::NextSymmetry),
        ChangeOption(OptionChange::NextWrap),
        ChangeOption(OptionChange::NextTransitions),
        ChangeOption(OptionChange::NextOrder),
    ]);

    let last_map = view.studio.finish(0, &view.events, |_| {}).unwrap();
    assert_eq!(
        last_map.unwrap().arguments.join(" "),
        "--pattern-size 2 --symmetry 1 --wrap x --transitions sample --order fewest \
         --size 12x12 --seed 5"
    );
}

#[test]
fn colours_stay_within_the_terminals_depth() {
    for depth in [Depth::True, Depth::Indexed, Depth::Basic, Depth::None] {
        let mut view = TestView::new("islands", &[], depth, 50, 16);
        view.finish_map();
        let screen = view.screen();

        let mut colors = HashSet::new();
        let mut glyphs = HashSet::new();
        for position in view.studio.display.areas().map.positions() {
            let screen_cell = &screen[position];
            colors.insert(screen_cell.fg);
            colors.insert(screen_cell.bg);
            glyphs.insert(screen_cell.symbol());
        }

        let shows_picture = colors.len() >= 4 || glyphs.len() >= 4;
        assert!(shows_picture, "{depth:?} shows no picture");
        for color in colors {
            assert!(is_within(depth, color), "{depth:?} shows {color:?}");
        }
    }
}

fn is_within(depth: Depth, color: TerminalColor) -> bool {
    match depth {
        Depth::True => matches!(color, TerminalColor::Rgb(..)),
        Depth::Indexed => matches!(color, TerminalColor::Indexed(16..)),
        Depth::Basic => matches!(color, TerminalColor::Indexed(..16)),
        Depth::None => color == TerminalColor::Reset,
    }
}

#[test]
fn no_key_is_bound_twice_and_the_manual_lists_them_all() {
    let mut names = HashSet::new();
    for key in keymap::keys() {
        let is_new = names.insert(key.name);
        assert!(is_new, "`{}` is bound twice", key.name);
    }

    let manual = include_str!("../../docs/view.md");
    for binding in keymap::bindings() {
        let keys = binding.label.replace(' ', "` `");
        let table_cell = format!("| `{keys}` |");
        assert!(manual.contains(&table_cell), "{table_cell}");
    }
}

#[test]
fn signs_that_are_typed_with_altgr_work() {
    let altgr = KeyModifiers::CONTROL | KeyModifiers::ALT;
    let action = |sign, modifiers| keymap::action(KeyEvent::new(KeyCode::Char(sign), modifiers));
    for sign in "[]{}<>".chars() {
        let plain = action(sign, KeyModifiers::NONE).unwrap();
        assert_eq!(action(sign, altgr), Some(plain));
    }
    assert_eq!(action('x', altgr), None);
    assert_eq!(action('c', altgr), Some(Action::Interrupt));
}

#[test]
fn the_brush_does_nothing_under_an_overlay() {
    for (toggle, edits) in [
        (Action::ToggleHelp, &[Pin, TogglePainting, Erase][..]),
        (Action::ToggleBrowser, &[TogglePainting, Erase]),
    ] {
        let mut view = finished_view("dungeon");
        view.click(MouseButton::Left, 10, 6);
        view.apply(&[Brush(NextSymbol), toggle]);
        let before = view.map_text();
        for &edit in edits {
            view.apply(&[Brush(edit)]);
            assert!(view.studio.loader.request.pins.is_empty(), "{edit:?}");
            assert_eq!(view.map_text(), before, "{edit:?}");
        }
    }
}
