//! Tests of the prompt, the symbol picker, the browser, the list of patterns and the warnings.

use super::*;
use crate::grid::Size;
use crate::tui::state::Overlay;

fn roomy_view(input: &str) -> TestView {
    let mut view = TestView::new(input, &["size=30x12"], Depth::True, 110, 32);
    view.finish_map();
    view
}

#[test]
fn the_prompt_sets_an_option_with_completion_and_history() {
    let mut view = roomy_view("maze");
    view.press(":siz\t9x7\n");
    assert!(view.studio.overlay.is_none());
    assert_eq!(view.map().size(), Size::flat(9, 7));

    view.press("u");
    assert_eq!(view.map().size(), Size::flat(30, 12));
    view.press(":↑\n");
    assert_eq!(view.map().size(), Size::flat(9, 7));
}

#[test]
fn a_wrong_line_keeps_the_prompt_open_and_changes_nothing() {
    for (line, complaint) in [
        ("sise 9", "unknown option `sise`"),
        ("size huge", "huge"),
        ("connected pipr", "pipr"),
        ("open nowhere.png", "nowhere.png"),
        ("save map.bmp", "bmp"),
        ("save map.png scale 0", "invalid scale"),
    ] {
        let mut view = roomy_view("pipes");
        let before = view.map_text();
        view.press(&format!(":{line}\n"));
        let Some(Overlay::Prompt(prompt)) = &view.studio.overlay else {
            panic!("`{line}` closed the prompt");
        };
        let error = prompt.error.as_ref().unwrap().to_string();
        assert!(error.contains(complaint), "{line}: {error}");

        view.press("\x1bu");
        view.assert_shows("nothing to undo");
        assert_eq!(view.map_text(), before);
    }
}

#[test]
fn the_prompt_saves_by_name_and_scale_and_replaces_only_when_told() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("map.png");
    let dimensions = || image::image_dimensions(&path).unwrap();
    let mut view = roomy_view("maze");

    view.press(&format!(":save '{}' scale 3\n", path.display()));
    assert_eq!(dimensions(), (90, 36));
    view.press(&format!(":save '{}'\n", path.display()));
    view.assert_shows("is there already");
    assert_eq!(dimensions(), (90, 36));
    view.press(&format!("\x1b:save! '{}'\n", path.display()));
    assert_eq!(dimensions(), (30, 12));
}

#[test]
fn the_picker_chooses_by_key_or_click_and_names_the_neighbour_in_the_way() {
    let mut view = roomy_view("pipes");
    view.press("hc");
    let cursor = view.studio.brush.cursor().unwrap();
    let chosen =
        |view: &TestView| usize::from(view.studio.brush.selected_symbol(cursor, view.map()));
    let symbols = view.map().model().symbols.clone();

    view.click_on("bend 2");
    assert_eq!(symbols[chosen(&view)].name(), "bend 2");
    let bend = chosen(&view);
    view.press("ch\n");
    assert_eq!(chosen(&view), bend - 1);

    view.press("c");
    if !view.text().contains("cannot have") {
        view.press("l");
    }
    view.assert_shows("cannot have");
}

#[test]
fn a_warning_shows_on_load_and_on_every_reload() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("set.toml");
    let tileset = include_str!("../../../tilesets/pipes.toml");
    let with_typo = tileset.replacen("\"pipe\"", "\"pipr\"", 1);
    assert_ne!(with_typo, tileset);
    std::fs::write(&path, &with_typo).unwrap();

    let mut view = TestView::new(path.to_str().unwrap(), &[], Depth::True, 110, 32);
    view.assert_shows("pipr");
    for (text, has_typo) in [(tileset, false), (&with_typo, true)] {
        std::fs::write(&path, text).unwrap();
        view.studio.handle(Event::FilesChanged);
        view.settle();
        assert_eq!(view.text().contains("pipr"), has_typo);
    }
    view.studio.status.clear();
    view.press("W");
    view.assert_shows("pipr");
}

#[test]
fn the_browser_filters_previews_and_opens() {
    let mut view = roomy_view("maze");
    view.press("/dung");
    assert!(!view.text().contains("islands"));
    let has_preview = |view: &TestView| matches!(&view.studio.overlay, Some(Overlay::Browser(it)) if it.preview.is_some());
    while !has_preview(&view) {
        let event = view.events.recv().unwrap();
        view.studio.handle(event);
    }
    view.assert_shows("###");
    view.press("\n");
    assert_eq!(
        view.map().request().inputs,
        [std::path::Path::new("dungeon")]
    );
}

#[test]
fn the_list_of_tiles_changes_their_weights() {
    let mut view = TestView::new("terrain", &["weight=grass:3"], Depth::True, 100, 30);
    let weights = |view: &TestView| {
        view.studio
            .map
            .as_ref()
            .unwrap()
            .model()
            .rules
            .weights
            .clone()
    };
    let before = weights(&view);
    view.press("e++l-");
    view.assert_shows("weight of beach");
    assert_eq!(
        weights(&view),
        [4.0 * before[0], before[1] / 2.0, before[2], before[3]]
    );
    view.press("euuu");
    assert_eq!(weights(&view), before);
}

#[test]
fn ctrl_u_empties_the_browsers_filter() {
    let mut view = roomy_view("maze");
    view.press("/dung");
    assert!(!view.text().contains("islands"));
    let ctrl_u = KeyEvent::new(KeyCode::Char('u'), KeyModifiers::CONTROL);
    view.studio
        .handle(Event::Terminal(TerminalEvent::Key(ctrl_u)));
    view.assert_shows("islands");
}

#[test]
fn a_pattern_of_hexagons_starts_in_the_corner_of_its_entry() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("board.txt");
    std::fs::write(&path, "@ @ @ @\n @ @ @ @\n".repeat(2)).unwrap();
    let options = ["grid=hex", "pattern-size=3"];
    let mut view = TestView::new(path.to_str().unwrap(), &options, Depth::True, 110, 32);
    view.press("e");
    view.assert_shows("@ @   #1");
    view.assert_shows("@ @ @  map");
    view.assert_shows("@ @   weight");
}
