//! Tests that redrawing only the changed cells gives the same picture as redrawing everything, and
//! that a single cube is drawn correctly in isometric view.

use super::*;
use crate::api::Generator;
use crate::model::Color;
use crate::options::Options;
use crate::run::{Process, Search};

const MAX_STEPS: u64 = 150;

/// Opens the built-in input `name`. `options` is a list of `name=value` pairs, separated by spaces.
fn open(name: &str, options: &str) -> Generator {
    let mut parsed = Options::new();
    for option in options.split_whitespace() {
        let (name, value) = option.split_once('=').unwrap();
        parsed = parsed.set(name, value).unwrap();
    }
    Generator::open(name, &parsed).unwrap()
}

fn turned_camera(turns: u8) -> Camera {
    Camera {
        turns,
        layers: None,
    }
}

/// Counts the solver steps and repairs that a test has covered, so that the test can assert that it
/// exercised enough of both.
#[derive(Debug, Default)]
struct Coverage {
    steps: usize,
    repairs: usize,
}

/// Steps through one run, and checks after each step that the updated canvas equals a full redraw.
/// `seed` seeds the run, and also chooses the view and the camera's rotation.
fn check_every_step(name: &str, generator: &Generator, seed: u64, coverage: &mut Coverage) {
    let view = if seed.is_multiple_of(2) {
        View::Blend
    } else {
        View::Entropy
    };
    let style = Style {
        view,
        ..Style::default()
    };
    let draw_whole = |run: &Search| {
        let looks = Looks::new(generator.model(), style);
        Canvas::new(run, looks, turned_camera(seed as u8)).unwrap()
    };

    let mut run = Search::whole(generator.mode.finite().unwrap(), seed, generator.timer);
    let mut canvas = draw_whole(&run);
    while run.is_running() && run.steps() < MAX_STEPS {
        let before = canvas.picture().clone();
        run.advance();
        let dirty = canvas.update(&run, run.changed());

        let case = format!("{name}, seed {seed}, step {}", run.steps());
        assert!(canvas.picture() == draw_whole(&run).picture(), "{case}");
        for pixel in before.size.points() {
            if before[pixel] != canvas.picture()[pixel] {
                assert!(dirty.is_some_and(|dirty| dirty.contains(pixel)), "{case}");
            }
        }

        coverage.steps += 1;
        if run.last_step().took_back {
            coverage.repairs += 1;
        }
    }
}

#[test]
fn incremental_drawing_equals_a_full_redraw_at_every_step() {
    let cases = [
        ("knots", "size=17x13 wrap=xy order=random"),
        ("dungeon", "size=14x9 connected=. border=#"),
        ("circuit", "size=7x7 wrap=x order=random use-all=true"),
        ("pipes", "size=9x5 loop=pipe maximize=pipe improve=20"),
        ("bricks", "size=2x9"),
        ("pipework", "size=4x3x3 order=random"),
    ];
    let mut coverage = Coverage::default();
    for (name, options) in cases {
        let generator = open(name, options);
        for seed in 0..8 {
            check_every_step(name, &generator, seed, &mut coverage);
        }
    }
    assert!(coverage.steps > 500, "{coverage:?}");
    assert!(coverage.repairs > 10, "{coverage:?}");
}

/// Turns a pixel into one character of ASCII art: a digit from 0 to 9 for its red channel, or a dot
/// if it is transparent.
fn shade(color: &Color) -> char {
    let [red, _, _, alpha] = color.rgba();
    if alpha == 0 {
        '.'
    } else {
        char::from(b'0' + red / 26)
    }
}

#[test]
fn a_cube_is_a_hexagon_with_three_shades_from_every_side() {
    let options = Options::new().set("size", "1x1x1").unwrap();
    let cube = b"[[tile]]\nname = 'cube'\ncolor = '#ffffff'\nedges = { above = '' }";
    let generator = Generator::from_bytes("cube.toml", cube, &options).unwrap();
    let map = generator.generate(0).unwrap();

    for turns in 0..4 {
        let looks = Looks::new(&map.model, Style::default());
        let canvas = Canvas::new(&map, looks, turned_camera(turns)).unwrap();
        let rows: Vec<String> = canvas
            .picture()
            .rows()
            .step_by(3)
            .map(|row| row.iter().map(shade).collect())
            .collect();
        assert_eq!(
            rows,
            [
                ".......99.......",
                ".99999999999999.",
                "7777799999966666",
                "7777777766666666",
                ".77777776666666.",
                ".......76......."
            ]
        );
        assert_eq!(canvas.pick([8, 8, 0]), Some([0; 3]));
        assert_eq!(canvas.pick([0, 0, 0]), None);
    }
}
