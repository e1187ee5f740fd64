//! Tests of moving the live view over the unbounded plane.

use super::*;
use crate::api::Generator;

fn view_at(input: &str, at: &str) -> TestView {
    let mut view = TestView::new(input, &["seed=3", at], Depth::True, 80, 24);
    view.finish_map();
    view
}

fn shown(view: &TestView) -> String {
    view.studio.map.as_ref().unwrap().to_map().to_string()
}

/// Returns the map that `generate` makes when it is run with the command that the view prints on
/// exit.
fn generated(view: &TestView, input: &str) -> String {
    let map = view.studio.map.as_ref().unwrap();
    let options = crate::tui::last_map::options_for(map, None).unwrap();
    let generator = Generator::open(input, &options).unwrap();
    generator.generate(map.seed()).unwrap().to_string()
}

#[test]
fn the_pan_keys_fly_and_a_place_is_the_same_on_return() {
    let mut view = view_at("dungeon", "at=-5,3");
    view.assert_shows("at -5,3");
    let home = shown(&view);
    assert_eq!(home, generated(&view, "dungeon"));

    view.press("LLLLLJ");
    view.assert_shows("at 95,9");
    assert!(shown(&view).contains('?'), "what is new is in the fog");
    view.finish_map();
    assert_eq!(shown(&view), generated(&view, "dungeon"));

    view.press("HHHHHK");
    assert_eq!(shown(&view), home);
}

#[test]
fn the_mouse_drags_the_plane_along() {
    let mut view = view_at("pipes", "at=0,0");
    view.click(MouseButton::Left, 30, 10);
    view.mouse(MouseEventKind::Drag(MouseButton::Left), 35, 9);
    view.mouse(MouseEventKind::Drag(MouseButton::Left), 37, 6);
    view.assert_shows("at -7,4");
}

#[test]
fn a_long_flight_keeps_only_the_chunks_nearby() {
    let mut view = view_at("checker", "at=0,0");
    let mut counts = Vec::new();
    for _ in 0..40 {
        view.press("LLLL");
        view.finish_map();
        counts.push(view.studio.map.as_ref().unwrap().chunk_count());
    }
    // The flight generates 400 chunks, but at most 52 are kept: 4 rows of 13, which are up to 4 in
    // the window, 8 behind it and 1 ahead.
    assert!(counts.iter().all(|&count| count <= 52), "{counts:?}");
}

#[test]
fn a_reload_keeps_the_place_unless_another_is_asked_for() {
    let mut view = view_at("dungeon", "at=0,0");
    view.press("LL:symmetry 1\n");
    view.assert_shows("at 40,0");
    view.finish_map();
    assert_eq!(shown(&view), generated(&view, "dungeon"));
    view.press(":at 0,0\n");
    view.assert_shows(" at 0,0  ×1");
    view.press(":at 9223372036854775800,-9223372036854775806\nLK");
    view.assert_shows("at 9223372036854775807,-9223372036854775808");
    view.finish_map();
    assert_eq!(shown(&view), generated(&view, "dungeon"));
}

#[test]
fn a_side_scroller_flies_only_left_and_right_and_takes_no_pins() {
    let mut view = view_at("flowers", "at=0,0");
    view.press("JH");
    view.assert_shows("at -20,0");
    view.finish_map();
    assert_eq!(shown(&view), generated(&view, "flowers"));
    view.press("l\n");
    view.assert_shows("the plane cannot be edited");
}

#[test]
fn the_picker_names_a_cell_by_its_place_on_the_plane() {
    let mut view = view_at("pipes", "at=70000,-90000");
    view.press("hc");
    view.assert_shows("at (700");
}
