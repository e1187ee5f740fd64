//! Tests of brush strokes, undo and redo, and saving and reopening a painted map.

use super::*;
use crate::api::Generator;
use crate::input::{self, Files};
use crate::tui::last_map;

/// Hides the status message and the cursor, and returns the screen.
fn quiet_screen(view: &mut TestView) -> Buffer {
    view.studio.status.clear();
    view.studio.brush.hide();
    view.screen()
}

/// Clicks on a random cell, types a random editing command, and then finishes the map.
fn edit_at_random(view: &mut TestView, random: &mut Random) {
    let edits = [
        "\n",
        "\t\n",
        "}\t\n{",
        "\tplljp",
        "x",
        "X",
        "r",
        "o",
        "w",
        "u",
        "U",
        ":size 20x10\n",
        ":size 24x9\n",
    ];
    let column = random.below(30) as u16;
    let row = 1 + random.below(12) as u16;
    view.click(MouseButton::Left, column, row);
    match edits[random.below(edits.len())] {
        "r" => view.press(&format!(":seed {}\n", random.below(100))),
        keys => view.press(keys),
    }
    view.studio.overlay = None;
    view.finish_map();
}

/// Returns the map that `generate` makes when it is run with the command that the view prints on
/// exit.
fn generated(view: &mut TestView) -> String {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("pins.json");
    let has_pins = !view.map().request().pins.is_empty();
    if has_pins {
        view.press(&format!(":save '{}' format pins\n", path.display()));
    }
    let options = last_map::options_for(view.map(), has_pins.then_some(&path)).unwrap();
    let inputs = &view.map().request().inputs;
    let source = input::load(inputs, &options, &mut Files::default()).unwrap();
    let seed = source.spec.settings.seed.unwrap();
    let generator = Generator::new(source.into(), Default::default()).unwrap();
    generator.generate(seed).unwrap().to_string()
}

#[test]
fn undoing_all_gives_the_first_screen_and_redoing_all_the_last() {
    const EDIT_COUNT: usize = 20;

    for (seed, input) in ["dungeon", "pipes", "maze", "lakes"]
        .repeat(4)
        .iter()
        .enumerate()
    {
        let mut random = Random::new(seed as u64);
        let mut view = finished_view(input);
        let first = quiet_screen(&mut view);
        for _ in 0..EDIT_COUNT {
            edit_at_random(&mut view, &mut random);
            if view.map().failure().is_none() {
                assert_eq!(generated(&mut view), view.map_text(), "{input}, {seed}");
            }
        }
        view.press(&"U".repeat(2 * EDIT_COUNT));
        let last = quiet_screen(&mut view);
        assert!(first != last);

        view.press(&"u".repeat(2 * EDIT_COUNT));
        assert_eq!(quiet_screen(&mut view), first, "{input}, {seed}");
        view.press(&"U".repeat(2 * EDIT_COUNT));
        assert_eq!(quiet_screen(&mut view), last, "{input}, {seed}");
    }
}

/// Pins the symbol called `name` at the cell `(x, y)` of a view that `finished_view` created.
fn pin(view: &mut TestView, name: &str, x: u16, y: u16) {
    let symbol = view.map().symbol_named(name).unwrap();
    view.click(MouseButton::Left, x, y + 1);
    view.apply(&[Brush(BrushAction::Choose(symbol)), Brush(Pin)]);
}

#[test]
fn a_stroke_that_clashes_is_refused_and_leaves_the_map_as_it_was() {
    for is_finished in [true, false] {
        let mut view = finished_view("terrain");
        if !is_finished {
            view.apply(&[Playback(GoToStart), Playback(ScrubForward)]);
        }
        pin(&mut view, "water", 5, 5);
        let before = view.map_text();
        pin(&mut view, "mountain", 6, 5);

        assert_eq!(view.map_text(), before);
        assert!(view.studio.status.text().unwrap().starts_with("refused"));
        assert!(view.studio.brush.clash().unwrap().contains([6, 5, 0]));
        assert!(!is_finished || view.studio.status.text().unwrap().contains("x unpins"));
        view.press("u");
        assert!(view.map().request().pins.is_empty());
    }
}

#[test]
fn a_saved_painting_opens_with_its_pins_as_pins() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("my lake.json");
    let mut view = finished_view("terrain");
    pin(&mut view, "water", 5, 5);
    pin(&mut view, "mountain", 20, 5);
    view.press(&format!(":save '{}' format pins\n", path.display()));

    let template = format!("template={}", path.display());
    let launched = TestView::new("terrain", &[&template], Depth::True, 30, 14);
    let mut opened = TestView::new("terrain", &["seed=9"], Depth::True, 30, 14);
    opened.press(&format!(":open '{}'\n", path.display()));
    for mut again in [launched, opened] {
        again.finish_map();
        assert_eq!(again.map_text(), view.map_text());
        let pins = again.map().request().pins.cells_within(again.map().size());
        assert_eq!(pins.collect::<Vec<_>>(), [[5, 5, 0], [20, 5, 0]]);

        pin(&mut again, "water", 12, 9);
        assert_eq!(glyph_at(&again.map_text(), 12, 9), '~');
        assert_eq!(glyph_at(&again.map_text(), 20, 5), '^');
    }
}

#[test]
fn remaking_an_area_keeps_the_seed_and_painting_waits_for_a_move() {
    let mut view = finished_view("pipes");
    let before = view.map_text();
    view.click(MouseButton::Left, 10, 6);
    view.press("\tp");
    assert!(view.map().request().pins.is_empty());

    view.press("px");
    assert_ne!(view.map_text(), before);
    assert_eq!(view.map().seed(), 5);
}
