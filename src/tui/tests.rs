//! The view without a terminal: actions in, screens out.
//!
//! `INSTA_UPDATE=always cargo test --lib tui` rewrites the snapshots.

use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use crossterm::event::{Event as Input, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use insta::assert_snapshot;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Color as Tone;

use super::keymap::{self, Action};
use super::studio::Studio;
use super::{Depth, Event, Launch, panels};
use crate::grid::Side;
use crate::options::Options;
use crate::solve::Random;

struct Bench {
    studio: Studio,
    events: Receiver<Event>,
}

impl Bench {
    /// A view that is paused before the first step.
    fn new(input: &str, options: &[(&str, &str)], depth: Depth, width: u16, height: u16) -> Self {
        let options = options.iter().fold(
            Options::new().set("seed", 5).unwrap(),
            |options, (name, value)| options.set(name, value).unwrap(),
        );
        let (sender, events) = mpsc::channel();
        let launch = Launch {
            input: input.into(),
            options,
            depth,
            poll: true,
            endless: false,
        };
        let mut bench = Self {
            studio: Studio::new(launch, Rect::new(0, 0, width, height), sender),
            events,
        };
        bench.settle();
        bench
    }

    fn settle(&mut self) {
        while self.studio.loading.is_some() {
            self.studio.handle(self.events.recv().unwrap());
        }
        self.studio.is_paused = true;
        while self.studio.is_busy() {
            self.studio
                .tick(Instant::now(), Instant::now() + Duration::from_secs(1));
        }
    }

    fn act(&mut self, actions: &[Action]) -> &mut Self {
        for &action in actions {
            self.studio.act(action);
            self.settle();
        }
        self
    }

    fn click(&mut self, button: MouseButton, column: u16, row: u16) {
        self.studio.react(&Input::Mouse(MouseEvent {
            kind: MouseEventKind::Down(button),
            column,
            row,
            modifiers: KeyModifiers::NONE,
        }));
        self.settle();
    }

    fn screen(&self) -> Buffer {
        let mut buffer = Buffer::empty(self.studio.area);
        panels::draw(&self.studio, &mut buffer);
        buffer
    }

    fn text(&self) -> String {
        let screen = self.screen();
        let line = |row: Rect| {
            row.positions()
                .map(|at| screen[at].symbol())
                .collect::<String>()
                .trim_end()
                .to_owned()
                + "\n"
        };
        screen.area.rows().map(line).collect()
    }

    fn map(&self) -> String {
        self.studio.stage.as_ref().unwrap().map().to_string()
    }
}

const END: Action = Action::Jump(1);

#[test]
fn screens_match_their_snapshots() {
    let mut bench = Bench::new("dungeon", &[], Depth::None, 110, 32);
    bench.act(&[Action::Scrub(1); 6]);
    assert_snapshot!("panels", bench.text());
    bench.act(&[Action::Move(Side::LEFT); 2]);
    assert_snapshot!("cursor", bench.text());

    let mut bench = Bench::new("pipes", &[], Depth::True, 80, 24);
    bench.act(&[END]);
    assert_snapshot!("finished", bench.text());
    bench.act(&[Action::Help]);
    assert_snapshot!("help", bench.text());
    bench.act(&[Action::Browse]);
    assert_snapshot!("browser", bench.text());

    let odd_torus = [("size", "9x9"), ("wrap", "xy")];
    let mut bench = Bench::new("checker", &odd_torus, Depth::None, 80, 24);
    bench.act(&[END]);
    assert_snapshot!("no-solution", bench.text());
}

#[test]
fn every_screen_draws_at_every_size_down_to_nothing() {
    let views = [
        vec![],
        vec![Action::Move(Side::UP)],
        vec![Action::Help],
        vec![Action::Browse],
    ];
    let inputs: [(&str, &[(&str, &str)]); 5] = [
        ("flowers", &[]),
        ("lakes", &[]),
        ("towers", &[]),
        ("pipes", &[("subset", "none")]),
        ("checker", &[("size", "9"), ("wrap", "x")]),
    ];
    for ((input, options), view) in inputs
        .iter()
        .flat_map(|input| views.iter().map(move |view| (input, view)))
    {
        let mut bench = Bench::new(input, options, Depth::Indexed, 40, 12);
        bench.act(&[Action::Scrub(1)]).act(view);
        for (width, height) in [0, 1, 2, 3, 5, 12, 31, 99, 100, 140]
            .into_iter()
            .flat_map(|width| [0, 1, 2, 3, 6, 19, 20, 45].map(|height| (width, height)))
        {
            bench.studio.react(&Input::Resize(width, height));
            let text = bench.text();
            assert!(
                width < 12 || height < 2 || !text.trim().is_empty(),
                "{input} is blank at {width}x{height}"
            );
        }
    }
}

#[test]
fn no_run_of_keys_clicks_and_resizes_loses_the_map() {
    let harmless = |action: &Action| {
        !matches!(
            action,
            Action::Save(_)
                | Action::NewSeed
                | Action::Loop
                | Action::PatternSize(1)
                | Action::Transitions
        )
    };
    let (actions, mut random): (Vec<Action>, _) = (
        keymap::all().map(|key| key.1).filter(harmless).collect(),
        Random::new(1),
    );
    for input in ["maze", "metro", "towers", "circuit"] {
        let mut bench = Bench::new(input, &[("timeout", "0.05")], Depth::Basic, 0, 0);
        for _ in 0..250 {
            let (x, y) = (random.below(36) as u16, random.below(14) as u16);
            match random.below(12) {
                0 => bench.studio.react(&Input::Resize(x, y)),
                1 => bench.click(
                    [MouseButton::Left, MouseButton::Right][random.below(2)],
                    x,
                    y,
                ),
                _ => _ = bench.act(&[actions[random.below(actions.len())]]),
            }
            assert_eq!(bench.screen().area, bench.studio.area);
            assert!(bench.studio.stage.is_some());
        }
    }
}

#[test]
fn stepping_back_and_forward_gives_the_same_screens() {
    for (input, options) in [
        (
            "knots",
            &[("wrap", "xy"), ("order", "random"), ("size", "64")][..],
        ),
        ("pipework", &[("size", "6x6x5")]),
    ] {
        let mut bench = Bench::new(input, options, Depth::True, 100, 20);
        let screens: Vec<Buffer> = (0..70)
            .map(|_| bench.act(&[Action::Step(1)]).screen())
            .collect();
        let finished = bench.act(&[END]).screen();
        assert!(screens[0] != screens[69] && screens[69] != finished);
        bench.act(&[Action::Jump(-1)]).act(&[Action::Step(1); 70]);
        for (step, screen) in screens.iter().enumerate().rev() {
            assert!(bench.screen() == *screen, "{input}, step {}", step + 1);
            bench.act(&[Action::Step(-1)]);
        }
        assert!(bench.act(&[END]).screen() == finished);
    }
}

#[test]
fn a_painted_area_is_kept_and_the_rest_is_made_around_it() {
    let mut bench = Bench::new("dungeon", &[("size", "30x12")], Depth::True, 30, 14);
    let before = bench.act(&[END]).map();
    let symbol = |map: &str, x: usize, y: usize| map.lines().nth(y).unwrap().as_bytes()[x];
    bench.click(MouseButton::Left, 10, 6);
    bench.act(&[
        Action::Candidate(1),
        Action::BrushSize(1),
        Action::Paint,
        Action::Move(Side::RIGHT),
        Action::Paint,
    ]);
    let after = bench.map();
    assert!(
        !after.contains('?')
            && (9..=12).all(|x| (4..=6).all(|y| symbol(&after, x, y) != symbol(&before, 10, 5))),
        "{before}\n{after}"
    );
    assert_eq!(bench.act(&[Action::ClearPins]).map(), before);
}

#[test]
fn erasing_an_area_changes_only_that_area() {
    let mut bench = Bench::new("pipes", &[("size", "30x12")], Depth::True, 30, 14);
    let before = bench.act(&[END]).map();
    bench.click(MouseButton::Right, 10, 6);
    let after = bench.map();
    let changed: Vec<usize> = before
        .chars()
        .zip(after.chars())
        .enumerate()
        .filter(|(_, (a, b))| a != b)
        .map(|entry| entry.0)
        .collect();
    assert!(
        !changed.is_empty()
            && changed
                .iter()
                .all(|at| (at % 31).abs_diff(10) <= 2 && (at / 31).abs_diff(5) <= 2),
        "{before}\n{after}"
    );
}

#[test]
fn settings_change_from_the_keyboard_and_reach_the_printed_command() {
    let mut bench = Bench::new("maze", &[("size", "12")], Depth::True, 80, 24);
    bench.act(&[
        Action::PatternSize(-1),
        Action::Symmetry,
        Action::Wrap,
        Action::Transitions,
        Action::Order,
    ]);
    let arguments = bench
        .studio
        .finish(0, &bench.events, |_| {})
        .unwrap()
        .unwrap()
        .arguments
        .join(" ");
    assert_eq!(
        arguments,
        "--pattern-size 2 --symmetry 1 --wrap x --transitions sample --order fewest --size 12x12 --seed 5"
    );
}

#[test]
fn colours_stay_within_the_terminals_depth() {
    for depth in [Depth::True, Depth::Indexed, Depth::Basic, Depth::None] {
        let screen = Bench::new("islands", &[], depth, 50, 16)
            .act(&[END])
            .screen();
        let map = Rect::new(0, 1, 50, 14);
        let tones: std::collections::HashSet<Tone> = map
            .positions()
            .flat_map(|at| [screen[at].fg, screen[at].bg])
            .collect();
        let glyphs: std::collections::HashSet<&str> =
            map.positions().map(|at| screen[at].symbol()).collect();
        assert!(
            tones.len().max(glyphs.len()) >= 4,
            "{depth:?} shows no picture"
        );
        assert!(tones.iter().all(|tone| matches!(
            (depth, tone),
            (Depth::True, Tone::Rgb(..))
                | (Depth::Indexed, Tone::Indexed(16..))
                | (Depth::Basic, Tone::Indexed(..16))
                | (Depth::None, Tone::Reset)
        )));
    }
}

#[test]
fn no_key_is_bound_twice_and_the_manual_lists_them_all() {
    let names: Vec<&str> = keymap::all().map(|key| key.0).collect();
    assert!(
        names
            .iter()
            .all(|name| names.iter().filter(|other| *other == name).count() == 1)
    );
    for binding in keymap::GROUPS.iter().flat_map(|group| group.1) {
        let keys = binding
            .label
            .split(' ')
            .map(|key| format!("`{key}`"))
            .collect::<Vec<_>>()
            .join(" ");
        assert!(
            include_str!("../../docs/view.md").contains(&format!("| {keys} |")),
            "{keys}"
        );
    }
}

#[test]
fn pinning_what_is_there_changes_nothing_and_a_drag_leaves_no_gaps() {
    let mut bench = Bench::new("dungeon", &[("size", "30x12")], Depth::True, 30, 14);
    let before = bench.act(&[END]).map();
    bench.click(MouseButton::Left, 2, 6);
    assert_eq!(bench.act(&[Action::Paint]).map(), before);
    bench.studio.react(&Input::Mouse(MouseEvent {
        kind: MouseEventKind::Drag(MouseButton::Left),
        column: 12,
        row: 6,
        modifiers: KeyModifiers::NONE,
    }));
    bench.settle();
    let row = bench.map().lines().nth(5).unwrap()[2..=12].to_owned();
    assert_eq!(row, before.lines().nth(5).unwrap()[2..3].repeat(11));
}
