//! Drawing only what changed gives the same picture as drawing everything.

use super::*;
use crate::options::Options;
use crate::run::Generator;

#[test]
fn incremental_drawing_equals_a_full_redraw_at_every_step() {
    let cases: [(&str, &[(&str, &str)]); 6] = [
        (
            "knots",
            &[("size", "17x13"), ("wrap", "xy"), ("order", "random")],
        ),
        (
            "dungeon",
            &[("size", "14x9"), ("connected", "."), ("border", "#")],
        ),
        (
            "circuit",
            &[
                ("size", "7x7"),
                ("wrap", "x"),
                ("order", "random"),
                ("use-all", "true"),
            ],
        ),
        (
            "pipes",
            &[
                ("size", "9x5"),
                ("loop", "pipe"),
                ("maximize", "pipe"),
                ("improve", "20"),
            ],
        ),
        ("bricks", &[("size", "2x9")]),
        ("pipework", &[("size", "4x3x3"), ("order", "random")]),
    ];
    let (mut steps, mut repairs) = (0, 0);
    for (name, options) in cases {
        let options = options
            .iter()
            .fold(Options::new(), |options, (name, value)| {
                options.set(name, value).unwrap()
            });
        let generator = Generator::open(name, &options).unwrap();
        for seed in 0..8 {
            let style = Style {
                view: if seed % 2 == 0 {
                    View::Blend
                } else {
                    View::Entropy
                },
                ..Style::default()
            };
            let (mut run, camera) = (
                generator.start(seed),
                Camera {
                    turns: seed as u8,
                    layers: None,
                },
            );
            let redraw = |run: &crate::Run| {
                Canvas::new(run, Looks::new(generator.model(), style), camera).unwrap()
            };
            let mut canvas = redraw(&run);
            while run.is_running() && run.steps() < 150 {
                let before = canvas.picture().clone();
                run.advance();
                let dirty = canvas.update(&run, run.changed());
                assert!(
                    canvas.picture() == redraw(&run).picture(),
                    "{name}, seed {seed}, step {}",
                    run.steps()
                );
                let mut differing = before
                    .size
                    .points()
                    .filter(|&pixel| before[pixel] != canvas.picture()[pixel]);
                assert!(
                    differing.all(|pixel| dirty.is_some_and(|dirty| dirty.contains(pixel))),
                    "{name}, seed {seed}"
                );
                (steps, repairs) = (steps + 1, repairs + usize::from(run.solver.repaired()));
            }
        }
    }
    assert!(
        steps > 500 && repairs > 10,
        "{steps} steps, {repairs} repairs"
    );
}

#[test]
fn a_cube_is_a_hexagon_with_three_shades_from_every_side() {
    let options = Options::new().set("size", "1x1x1").unwrap();
    let cube = b"[[tile]]\nname = 'cube'\ncolor = '#ffffff'\nedges = { above = '' }";
    let map = Generator::from_bytes("cube.toml", cube, &options)
        .unwrap()
        .generate(0)
        .unwrap();
    for turns in 0..4 {
        let canvas = Canvas::new(
            &map,
            Looks::new(&map.model, Style::default()),
            Camera {
                turns,
                layers: None,
            },
        )
        .unwrap();
        let shade = |color: &crate::model::Color| {
            if color.alpha() == 0 {
                '.'
            } else {
                char::from(b'0' + color.0[0] / 26)
            }
        };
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
        assert_eq!(
            (canvas.pick([8, 8, 0]), canvas.pick([0, 0, 0])),
            (Some([0; 3]), None)
        );
    }
}
