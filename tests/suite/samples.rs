//! The overlapping model.

use std::collections::HashSet;

use crate::support::oracle::{self, glyphs, obeys, patterns, pixels};
use crate::support::{Dice, Folder, repository};

const OPEN: oracle::Wrap = (false, false);
const TORUS: oracle::Wrap = (true, true);

#[test]
fn random_samples_with_random_options_give_only_their_own_windows() {
    let (folder, mut dice, mut solved) = (Folder::new(), Dice(1), 0);
    for seed in 0..150 {
        let (width, height) = (4 + dice.roll(3), 4 + dice.roll(3));
        let text: String = (0..height)
            .map(|_| {
                (0..width)
                    .map(|_| dice.pick(&['.', '.', '.', '.', '#', 'o']))
                    .chain(['\n'])
                    .collect::<String>()
            })
            .collect();
        let (n, symmetry, tiles, follows) = (
            1 + dice.roll(3),
            1 + dice.roll(8),
            dice.roll(3) > 0,
            dice.roll(3) == 0,
        );
        let (wrap_name, wrap) = dice.pick(&[
            ("none", OPEN),
            ("x", (true, false)),
            ("y", (false, true)),
            ("xy", TORUS),
        ]);
        let (order, input) = (
            dice.pick(&["entropy", "fewest", "scanline", "random"]),
            if tiles {
                "--wrap-input"
            } else {
                "--no-wrap-input"
            },
        );
        let options = format!(
            "- -n {n} --symmetry {symmetry} {input} --transitions {}",
            if follows { "sample" } else { "overlap" }
        );
        let outcome = folder.pipe(
            &text,
            &format!("generate {options} --wrap {wrap_name} --order {order} --size 7x6 --seed {seed} --stats"),
        );
        let (sample, known) = (
            glyphs(&text),
            patterns(&glyphs(&text), n, (tiles, tiles), symmetry),
        );
        assert!(
            matches!(outcome.code, 0 | 1) && outcome.stat("patterns") == known.len(),
            "{options}\n{}",
            outcome.stderr
        );
        if outcome.code == 1 {
            continue;
        }
        let map = glyphs(&outcome.stdout());
        assert!(obeys(&map, &known, n, wrap), "seed {seed}");
        if follows || n == 1 {
            let transitions = |rows, wrap| {
                oracle::pairs(
                    &oracle::windows(rows, n, wrap),
                    n.div_ceil(2) as isize,
                    wrap,
                )
            };
            let views = oracle::orientations(&sample, symmetry);
            let seen: HashSet<_> = views
                .iter()
                .flat_map(|view| transitions(view, (tiles, tiles)))
                .collect();
            assert!(transitions(&map, wrap).is_subset(&seen), "seed {seed}");
            let report: serde_json::Value = serde_json::from_str(
                &folder
                    .pipe(&text, &format!("check {options} --json"))
                    .stdout(),
            )
            .unwrap();
            assert_eq!(report["transitions"], seen.len());
        }
        solved += 1;
    }
    assert!(solved > 80, "{solved}");
}

#[test]
fn overlap_transitions_are_counted_out_to_half_the_pattern() {
    // Each of two patterns agrees with exactly one of them at each of 25 offsets.
    assert_eq!(
        Folder::new().json("check checker --json")["transitions"],
        50
    );
}

#[test]
fn ground_takes_the_top_and_bottom_from_the_sample() {
    let folder = Folder::new();
    folder.ok("generate flowers --size 40x30 --wrap xy --seed 2 -o out.png");
    let (sample, map) = (
        pixels(
            &image::open(repository("samples/flowers.png"))
                .unwrap()
                .into_rgba8(),
        ),
        pixels(&folder.image("out.png")),
    );
    let across = (true, false);
    assert!(obeys(&map, &patterns(&sample, 3, across, 2), 3, across));
    for (ours, theirs) in [
        (&map[..3], &sample[..3]),
        (&map[27..], &sample[sample.len() - 3..]),
    ] {
        assert!(obeys(
            &ours.to_vec(),
            &patterns(&theirs.to_vec(), 3, across, 2),
            3,
            across
        ));
    }
}

#[test]
fn a_chequerboard_has_two_patterns_and_takes_one_step() {
    let outcome = Folder::new().ok("checker --stats");
    assert_eq!((outcome.stat("patterns"), outcome.stat("steps")), (2, 1));
}

#[test]
fn box_drawing_glyphs_turn_with_the_text() {
    let text = Folder::new()
        .pipe(
            "┏━━┓  \n┗━━┛  \n      \n      \n",
            "- -n 2 --symmetry 8 --size 40x20 --seed 1",
        )
        .stdout();
    assert!(oracle::pipes_meet(&glyphs(&text), OPEN) && text.contains('┃') && text.contains('━'));
}

#[test]
fn degenerate_samples_work() {
    let folder = Folder::new();
    folder
        .draw("dot.png", "a")
        .draw("plain.png", "aaaa aaaa aaaa aaaa");
    for name in ["dot", "plain"] {
        assert_eq!(
            folder
                .ok(&format!(
                    "generate {name}.png --size 5x4 -o out.png --stats"
                ))
                .stat("steps"),
            0
        );
        assert_eq!(
            folder.image("out.png"),
            crate::support::picture("aaaaa aaaaa aaaaa aaaaa")
        );
    }
    let small = folder.pipe("abc\ndef\nghi\n", "- --no-wrap-input --size 2x1");
    assert_eq!(small.stdout(), "ab\n");
}

#[test]
fn three_hundred_colours_stay_apart_in_pictures_and_in_text() {
    let folder = Folder::new();
    image::RgbImage::from_fn(20, 15, |x, y| [x as u8, y as u8, 7].into())
        .save(folder.path("many.png"))
        .unwrap();
    folder.ok("generate many.png --symmetry 1 --size 20x15 --seed 1 -o out.png");
    assert_eq!(
        folder
            .image("out.png")
            .pixels()
            .collect::<HashSet<_>>()
            .len(),
        300
    );
    assert_eq!(
        folder
            .text("many.png --symmetry 1 --size 20x15")
            .replace('\n', "")
            .chars()
            .collect::<HashSet<_>>()
            .len(),
        300
    );
    folder.fails("many.png --ascii", 2, &["too few glyphs"]);
}

#[test]
fn a_sample_that_wraps_nowhere_can_fill_its_own_size_but_maybe_no_more() {
    let folder = Folder::new();
    let sample =
        image::RgbaImage::from_fn(24, 24, |x, y| [x as u8 * 10, y as u8 * 10, 0, 255].into());
    sample.save(folder.path("s.png")).unwrap();
    folder.ok("generate s.png --no-wrap-input --symmetry 1 --size 24 -o out.png");
    assert_eq!(folder.image("out.png"), sample);
    folder.fails(
        "s.png --no-wrap-input --symmetry 1 --size 25",
        1,
        &["no solution at 25x25", "nothing fits at ("],
    );
}

#[test]
fn quantize_and_downscale_recover_damaged_pixel_art() {
    let (folder, mut dice) = (Folder::new(), Dice(3));
    let clean = image::open(repository("samples/knots.png"))
        .unwrap()
        .into_rgba8();
    let large = image::imageops::resize(
        &clean,
        clean.width() * 4,
        clean.height() * 4,
        image::imageops::Nearest,
    );
    let mut noisy = clean.clone();
    noisy.pixels_mut().for_each(|pixel| {
        pixel.0[..3]
            .iter_mut()
            .for_each(|channel| *channel = channel.saturating_add(dice.roll(6) as u8))
    });
    [("clean", clean), ("large", large), ("noisy", noisy)]
        .iter()
        .for_each(|(name, image)| image.save(folder.path(&format!("{name}.png"))).unwrap());
    let cells = |input: &str| {
        folder.json(&format!("{input} --seed 1 --size 20 --format json"))["cells"].clone()
    };
    assert!(
        cells("large.png --downscale 4") == cells("clean.png")
            && cells("noisy.png --quantize 3") == cells("clean.png")
    );
}
