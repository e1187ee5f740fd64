//! The overlapping model.

use std::collections::HashSet;

use image::imageops::{Nearest, resize};
use image::{Rgb, RgbImage, Rgba, RgbaImage};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::support::oracle::{self, Pair, Wrap, glyphs, obeys, patterns, pixels};
use crate::support::{
    Folder, SeededRunner, assert_contains, exit, open_image, picture, repository,
};

/// A small text sample, and the options that decide its patterns and transitions.
#[derive(Debug)]
struct Model {
    text: String,
    n: usize,
    symmetry: usize,
    wraps_input: bool,
    /// `--transitions sample`, as against `overlap`.
    follows_sample: bool,
}

impl Model {
    /// The arguments that read it from stdin.
    fn arguments(&self) -> String {
        let Self { n, symmetry, .. } = self;
        let wrap_input = if self.wraps_input {
            "--wrap-input"
        } else {
            "--no-wrap-input"
        };
        let transitions = if self.follows_sample {
            "sample"
        } else {
            "overlap"
        };
        format!("- -n {n} --symmetry {symmetry} {wrap_input} --transitions {transitions}")
    }

    fn input_wrap(&self) -> Wrap {
        if self.wraps_input {
            Wrap::XY
        } else {
            Wrap::NONE
        }
    }

    /// The pairs of windows in `rows` that are at most half a pattern apart.
    fn transitions_in(&self, rows: &[Vec<char>], wrap: Wrap) -> HashSet<Pair<Vec<char>>> {
        let reach = self.n.div_ceil(2) as isize;
        oracle::pairs(&oracle::windows(rows, self.n, wrap), reach, wrap)
    }

    fn sample_transitions(&self) -> HashSet<Pair<Vec<char>>> {
        oracle::orientations(&glyphs(&self.text), self.symmetry)
            .iter()
            .flat_map(|view| self.transitions_in(view, self.input_wrap()))
            .collect()
    }
}

fn sample_texts() -> impl Strategy<Value = String> {
    (4..=6usize).prop_flat_map(|width| {
        let glyph = prop_oneof![4 => Just('.'), 1 => Just('#'), 1 => Just('o')];
        let line = vec(glyph, width).prop_map(|row| String::from_iter(row) + "\n");
        vec(line, 4..=6).prop_map(|lines| lines.concat())
    })
}

prop_compose! {
    fn models()(
        text in sample_texts(),
        n in 1..=3usize,
        symmetry in 1..=8usize,
        wraps_input in prop::bool::weighted(2.0 / 3.0),
        follows_sample in prop::bool::weighted(1.0 / 3.0),
    ) -> Model {
        Model { text, n, symmetry, wraps_input, follows_sample }
    }
}

#[test]
fn random_samples_with_random_options_give_only_their_own_windows() {
    let folder = Folder::new();
    let wraps = select(&[Wrap::NONE, Wrap::X, Wrap::Y, Wrap::XY]);
    let orders = select(&["entropy", "fewest", "scanline", "random"]);
    let cases = (models(), wraps, orders, any::<u64>());
    let mut solved = 0;

    SeededRunner::new().check(150, cases, |(model, wrap, order, seed)| {
        let arguments = model.arguments();
        let line = format!(
            "generate {arguments} --wrap {} --order {order} --size 7x6 --seed {seed} --stats",
            wrap.name()
        );
        let outcome = folder.pipe(&model.text, &line);

        let sample = glyphs(&model.text);
        let known = patterns(&sample, model.n, model.input_wrap(), model.symmetry);
        assert_eq!(outcome.stat("patterns"), known.len());
        if outcome.code == exit::NO_SOLUTION {
            return;
        }

        outcome.assert_code(exit::SUCCESS);
        solved += 1;
        let map = glyphs(&outcome.stdout());
        assert!(obeys(&map, &known, model.n, wrap));

        // Patterns of one cell do not overlap, so they always follow the sample.
        if model.follows_sample || model.n == 1 {
            let seen = model.sample_transitions();
            assert!(model.transitions_in(&map, wrap).is_subset(&seen));

            let report = folder.pipe(&model.text, &format!("check {arguments} --json"));
            assert_eq!(report.json()["transitions"], seen.len());
        }
    });

    assert!(solved > 80, "only {solved} were solved");
}

#[test]
fn overlap_transitions_are_counted_out_to_half_the_pattern() {
    // Each of two patterns agrees with exactly one of them at each of 25 offsets.
    let report = Folder::new().json("check checker --json");
    assert_eq!(report["transitions"], 50);
}

#[test]
fn ground_takes_the_top_and_bottom_from_the_sample() {
    let folder = Folder::new();
    folder.ok("generate flowers --size 40x30 --wrap xy --seed 2 -o out.png");
    let map = pixels(&folder.image("out.png"));
    let sample = pixels(&open_image(repository("samples/flowers.png")));

    let comes_from = |ours: &[Vec<[u8; 4]>], theirs: &[Vec<[u8; 4]>]| {
        obeys(ours, &patterns(theirs, 3, Wrap::X, 2), 3, Wrap::X)
    };
    assert!(comes_from(&map, &sample));
    assert!(comes_from(&map[..3], &sample[..3]));
    assert!(comes_from(&map[27..], &sample[sample.len() - 3..]));
}

#[test]
fn a_chequerboard_has_two_patterns_and_takes_one_step() {
    let outcome = Folder::new().ok("checker --stats");
    assert_eq!(outcome.stat("patterns"), 2);
    assert_eq!(outcome.stat("steps"), 1);
}

#[test]
fn box_drawing_glyphs_turn_with_the_text() {
    let sample = "┏━━┓  \n┗━━┛  \n      \n      \n";
    let text = Folder::new().piped_text(sample, "- -n 2 --symmetry 8 --size 40x20 --seed 1");
    assert!(oracle::pipes_meet(&glyphs(&text), Wrap::NONE), "{text}");
    assert_contains(&text, "┃");
    assert_contains(&text, "━");
}

#[test]
fn a_sample_of_one_colour_takes_no_steps() {
    let folder = Folder::new();
    folder.draw("dot.png", "a");
    folder.draw("plain.png", "aaaa aaaa aaaa aaaa");
    for name in ["dot.png", "plain.png"] {
        let outcome = folder.ok(&format!("generate {name} --size 5x4 -o out.png --stats"));
        assert_eq!(outcome.stat("steps"), 0, "{name}");
        assert_eq!(folder.image("out.png"), picture("aaaaa aaaaa aaaaa aaaaa"));
    }
}

#[test]
fn a_map_can_be_smaller_than_a_pattern() {
    let map = Folder::new().piped_text("abc\ndef\nghi\n", "- --no-wrap-input --size 2x1");
    assert_eq!(map, "ab\n");
}

#[test]
fn three_hundred_colours_stay_apart_in_pictures_and_in_text() {
    let folder = Folder::new();
    let sample = RgbImage::from_fn(20, 15, |x, y| Rgb([x as u8, y as u8, 7]));
    sample.save(folder.path("many.png")).unwrap();

    folder.ok("generate many.png --symmetry 1 --size 20x15 --seed 1 -o out.png");
    let colors: HashSet<Rgba<u8>> = folder.image("out.png").pixels().copied().collect();
    assert_eq!(colors.len(), 300);

    let text = folder.text("many.png --symmetry 1 --size 20x15");
    let used_glyphs: HashSet<char> = text.lines().flat_map(str::chars).collect();
    assert_eq!(used_glyphs.len(), 300);

    folder.refuses("many.png --ascii", &["too few glyphs"]);
}

#[test]
fn a_sample_that_wraps_nowhere_can_fill_its_own_size_but_maybe_no_more() {
    let folder = Folder::new();
    let sample = RgbaImage::from_fn(24, 24, |x, y| Rgba([x as u8 * 10, y as u8 * 10, 0, 255]));
    sample.save(folder.path("s.png")).unwrap();

    folder.ok("generate s.png --no-wrap-input --symmetry 1 --size 24 -o out.png");
    assert_eq!(folder.image("out.png"), sample);

    folder.fails(
        "s.png --no-wrap-input --symmetry 1 --size 25",
        exit::NO_SOLUTION,
        &["no solution at 25x25", "nothing fits at ("],
    );
}

fn knots() -> RgbaImage {
    open_image(repository("samples/knots.png"))
}

/// The cells of the map that one seed makes from `sample`.
fn cells_from(sample: &RgbaImage, options: &str) -> serde_json::Value {
    let folder = Folder::new();
    sample.save(folder.path("s.png")).unwrap();
    let map = folder.json(&format!("s.png {options} --seed 1 --size 20 --format json"));
    map["cells"].clone()
}

#[test]
fn downscale_recovers_enlarged_pixel_art() {
    let clean = knots();
    let large = resize(&clean, clean.width() * 4, clean.height() * 4, Nearest);
    assert_eq!(cells_from(&large, "--downscale 4"), cells_from(&clean, ""));
}

#[test]
fn quantize_recovers_noisy_pixel_art() {
    let clean = knots();
    let mut noisy = clean.clone();
    let mut runner = SeededRunner::new();
    for Rgba([red, green, blue, _]) in noisy.pixels_mut() {
        for channel in [red, green, blue] {
            *channel = channel.saturating_add(runner.draw(0..6u8));
        }
    }
    assert_eq!(cells_from(&noisy, "--quantize 3"), cells_from(&clean, ""));
}

#[test]
fn patterns_need_not_be_square() {
    let folder = Folder::new();
    folder.write("s.txt", "abc\ndef\n");
    let report = folder.text("check s.txt -n 3x1");
    assert_contains(&report, "6 patterns of 3x1");

    // Patterns of one row say nothing of the rows above and below.
    let map = folder.text("s.txt -n 3x1 --size 4x60 --seed 1");
    let rows: std::collections::BTreeSet<&str> = map.lines().collect();
    let expected = ["abca", "bcab", "cabc", "defd", "efde", "fdef"];
    assert_eq!(Vec::from_iter(rows), expected);

    folder.refuses("s.txt -n 2x2x2", &["has a depth"]);
    folder.refuses("s.txt -n 2x17", &["from 1 to 16"]);
    folder.write("deep.txt", "ab\ncd\n\x0c\nef\ngh\n");
    folder.refuses("deep.txt -n 2x1", &["-n 2x1x2"]);
}
