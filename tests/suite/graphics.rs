//! Real pixels in the live view: what the three protocols show, how the terminal is asked for them,
//! and that none stay behind.

use image::{Rgba, RgbaImage, imageops};

use crate::support::pixels::{self, CELL_HEIGHT, CELL_WIDTH};
use crate::support::pty::Terminal;
use crate::support::{Folder, assert_contains, assert_lacks, exit, signal};

const PROTOCOLS: [&str; 3] = ["kitty", "sixel", "iterm"];
const MAP: &str = "village --size 20x12 --seed 1";
/// Sixels give colours in hundredths.
const SIXEL_TOLERANCE: u8 = 1;

const CTRL_C: &str = "\x03";
const CTRL_Z: &str = "\x1a";
const END: &str = "\x1b[F";

const KITTY_IMAGE: &str = "\x1b_Ga=T";
const SIXEL_IMAGE: &str = "\x1bP";
const ITERM_IMAGE: &str = "\x1b]1337";
const LAST_QUESTION: &str = "\x1b[c";
const KITTY_ANSWERS: &str = "\x1b_Gi=31;OK\x1b\\\x1b[6;20;10t\x1b[?62;c";
const SIXEL_ANSWERS: &str = "\x1b[6;20;10t\x1b[?1;0;256S\x1b[?63;4;6c";
const PLAIN_ANSWERS: &str = "\x1b[6;20;10t\x1b[?62;22c";

fn output(terminal: &Terminal) -> String {
    String::from_utf8_lossy(&terminal.bytes()).into_owned()
}

fn shown(terminal: &Terminal) -> RgbaImage {
    pixels::decode(&terminal.bytes())
}

fn is_blank(image: &RgbaImage) -> bool {
    image.iter().all(|&level| level == 0)
}

fn finished(folder: &Folder, arguments: &str) -> Terminal {
    let mut terminal = folder.terminal(&format!("exec wavefold {arguments}"));
    terminal.sees("step");
    terminal.press(END).sees("done");
    terminal
}

/// The screen with nothing but `generate`'s picture, whose first corner is at `left` and `top`.
fn screen_with_map(folder: &Folder, scale: u32, left: i64, top: i64) -> RgbaImage {
    folder.ok(&format!("generate {MAP} --scale {scale} -o map.png"));
    let mut screen = pixels::decode(&[]);
    imageops::replace(&mut screen, &folder.image("map.png"), left, top);
    screen
}

#[track_caller]
fn wait_for_picture(terminal: &Terminal, expected: &RgbaImage, protocol: &str) {
    let tolerance = if protocol == "sixel" {
        SIXEL_TOLERANCE
    } else {
        0
    };
    terminal.until(|_| {
        let screen = shown(terminal);
        let mut levels = screen.iter().zip(expected.iter());
        levels.all(|(level, expected)| level.abs_diff(*expected) <= tolerance)
    });
}

#[test]
fn every_protocol_shows_the_picture_of_generate_also_after_an_overlay_and_a_resize() {
    let folder = Folder::new();
    let expected = screen_with_map(&folder, 4, 130, 48);
    let expected_when_small = screen_with_map(&folder, 2, 140, 44);

    for protocol in PROTOCOLS {
        let mut terminal = finished(&folder, &format!("{MAP} --graphics {protocol}"));
        wait_for_picture(&terminal, &expected, protocol);
        assert_lacks(&output(&terminal), LAST_QUESTION);

        terminal.press("?").sees("Mouse:");
        let screen = shown(&terminal);
        let under_help = imageops::crop_imm(&screen, 200, 100, 500, 300);
        assert!(is_blank(&under_help.to_image()), "{protocol}");
        terminal.press("?");
        wait_for_picture(&terminal, &expected, protocol);

        terminal.resize(60, 14);
        wait_for_picture(&terminal, &expected_when_small, protocol);
    }
}

#[test]
fn a_click_tints_the_tile_under_it_and_little_else_is_sent() {
    let folder = Folder::new();
    let untinted = screen_with_map(&folder, 4, 130, 48);
    let mut terminal = finished(&folder, &format!("{MAP} --graphics kitty"));
    wait_for_picture(&terminal, &untinted, "kitty");

    let mut click = |column: u32, row: u32, cell: &str| {
        let before = output(&terminal).matches(KITTY_IMAGE).count();
        terminal.press(&format!("\x1b[<0;{};{}M", column + 1, row + 1));
        terminal.sees(cell);

        let x = column * CELL_WIDTH + CELL_WIDTH / 2;
        let y = row * CELL_HEIGHT + CELL_HEIGHT / 2;
        assert_ne!(shown(&terminal)[(x, y)], untinted[(x, y)]);
        output(&terminal).matches(KITTY_IMAGE).count() - before
    };
    click(20, 12, "(2, 6)");
    let image_count = click(24, 12, "(3, 6)");
    assert!((1..=4).contains(&image_count), "{image_count} images");
}

#[test]
fn no_picture_stays_behind_on_any_way_out() {
    let folder = Folder::new();
    for protocol in PROTOCOLS {
        for way_out in ["q", CTRL_C, CTRL_Z, "TERM"] {
            let command = format!("wavefold {MAP} --graphics {protocol}");
            let mut terminal = folder.terminal(&match way_out {
                CTRL_Z => format!("set -m; {command}; read line; fg"),
                _ => format!("exec {command}"),
            });
            terminal.until(|_| !is_blank(&shown(&terminal)));
            if way_out == "TERM" {
                signal(terminal.process_id(), way_out);
            } else {
                terminal.press(way_out);
            }
            terminal.until(|_| terminal.is_restored());
            assert!(is_blank(&shown(&terminal)), "{protocol} {way_out:?}");

            if way_out == CTRL_Z {
                terminal.press("\n");
                terminal.until(|_| !is_blank(&shown(&terminal)));
            }
        }
    }
}

/// Starts the view with `input` already waiting for it, so that nothing depends on time.
fn with_input(folder: &Folder, variables: &str, arguments: &str, input: &str) -> Terminal {
    let mut terminal = folder.terminal(&format!(
        "unset TMUX STY ZELLIJ TERM_PROGRAM LC_TERMINAL; stty raw -echo; echo ready; read go; \
         exec env {variables} wavefold {arguments}"
    ));
    terminal.sees("ready");
    terminal.press(&format!("\n{input}"));
    terminal
}

#[test]
fn auto_takes_the_protocol_that_the_terminal_has_for_art_that_needs_it() {
    let folder = Folder::new();
    let both_answers = format!("\x1b_Gi=31;OK\x1b\\{SIXEL_ANSWERS}");
    for (variables, arguments, answers, expected) in [
        ("", MAP, KITTY_ANSWERS, KITTY_IMAGE),
        ("", MAP, SIXEL_ANSWERS, SIXEL_IMAGE),
        ("LC_TERMINAL=iTerm2", MAP, &both_answers, SIXEL_IMAGE),
        ("TERM_PROGRAM=iTerm.app", MAP, &both_answers, SIXEL_IMAGE),
        ("LC_TERMINAL=iTerm2", MAP, KITTY_ANSWERS, KITTY_IMAGE),
        ("LC_TERMINAL=iTerm2", MAP, PLAIN_ANSWERS, "▀"),
        ("TERM_PROGRAM=WezTerm", MAP, SIXEL_ANSWERS, ITERM_IMAGE),
        ("", MAP, PLAIN_ANSWERS, "▀"),
        ("", MAP, "", "▀"),
        ("", "islands", KITTY_ANSWERS, "▀"),
    ] {
        let terminal = with_input(&folder, variables, arguments, answers);
        terminal.sees("step");
        terminal.until(|_| output(&terminal).contains(expected));
        assert_eq!(is_blank(&shown(&terminal)), expected == "▀");
    }
}

#[test]
fn tmux_is_not_asked_and_gets_half_blocks() {
    let terminal = with_input(&Folder::new(), "TMUX=socket", MAP, "");
    terminal.sees("▀");
    assert_lacks(&output(&terminal), LAST_QUESTION);
    assert_lacks(&output(&terminal), "\x1b_G");
}

#[test]
fn keys_that_are_typed_while_the_terminal_is_asked_are_kept() {
    let folder = Folder::new();
    for input in [
        "?".to_owned(),
        format!("?{KITTY_ANSWERS}"),
        format!("{SIXEL_ANSWERS}?"),
    ] {
        let mut terminal = with_input(&folder, "", MAP, &input);
        terminal.sees("Mouse:");
        assert_contains(&output(&terminal), LAST_QUESTION);
        assert_eq!(terminal.press("q").exit_code(), exit::SUCCESS);
    }
}

#[test]
fn a_late_answer_is_not_taken_for_keys() {
    let folder = Folder::new();
    let mut terminal = with_input(&folder, "", MAP, "");
    terminal.sees("step");
    terminal.press(KITTY_ANSWERS).press("?").sees("Mouse:");
    assert_eq!(terminal.press("q").exit_code(), exit::SUCCESS);
    // Its `G` would have saved a GIF.
    assert_eq!(folder.list(""), Vec::<String>::new());
}

#[test]
fn a_key_goes_round_real_pixels_sextants_and_half_blocks() {
    let folder = Folder::new();
    let mut terminal = finished(&folder, &format!("{MAP} --graphics kitty"));

    let is_sextant = |glyph| ('\u{1fb00}'..='\u{1fb3b}').contains(&glyph);
    terminal
        .press("V")
        .until(|screen| screen.contains(is_sextant));
    assert!(is_blank(&shown(&terminal)));

    let screen = terminal.press("V").sees("▀");
    assert!(!screen.contains(is_sextant));

    terminal.press("V");
    wait_for_picture(&terminal, &screen_with_map(&folder, 4, 130, 48), "kitty");
}

#[test]
fn black_art_on_nothing_gets_a_light_backdrop() {
    let folder = Folder::new();
    let stripes = RgbaImage::from_fn(4, 4, |x, _| Rgba([0, 0, 0, 255 * (x % 2) as u8]));
    folder.save("stripes.png", &stripes);
    let terminal = finished(&folder, "stripes.png --size 8 --graphics kitty");

    let screen = shown(&terminal);
    let is_light = |pixel: &Rgba<u8>| pixel.0.iter().all(|&level| level > 128);
    assert!(screen.pixels().any(is_light));
    assert!(screen.pixels().any(|pixel| pixel.0 == [0, 0, 0, 255]));
}

#[test]
fn the_corner_tells_of_zoom_and_cropping() {
    let folder = Folder::new();
    let mut terminal = finished(&folder, "islands --size 90x44 --graphics blocks");
    assert_lacks(&terminal.text(), "more");
    terminal.press("z").sees(" more ←→↑↓  ×2 ");
    terminal.press("HHHKKKK").sees(" more →↓  ×2 ");
    terminal.press("ZZZ").sees(" 1:4 ");
}

#[test]
fn a_second_click_reaches_the_lower_half_block() {
    let folder = Folder::new();
    let mut terminal = finished(&folder, "islands --size 90x44 --graphics blocks");
    for cell in ["(10, 20)", "(10, 21)", "(10, 20)"] {
        terminal.press("\x1b[<0;11;12M").sees(cell);
    }
}

#[test]
fn a_sample_that_fits_between_the_borders_of_its_panel_keeps_its_pixels() {
    let folder = Folder::new();
    let stripes = RgbaImage::from_fn(32, 32, |x, _| Rgba([255 * (x % 2) as u8, 0, 0, 255]));
    folder.save("stripes.png", &stripes);
    let mut terminal = finished(&folder, "stripes.png --size 8 --graphics blocks");
    terminal.resize(120, 40);

    let screen = terminal.sees("sample 32x32");
    let row = format!("│{}│", "▀".repeat(32));
    assert_eq!(screen.matches(&row).count(), 16);
}

#[test]
fn kitty_pictures_in_tmux_become_blocks_with_a_warning() {
    let folder = Folder::new();
    let terminal = folder.terminal(&format!("TMUX=socket exec wavefold {MAP} --graphics kitty"));
    terminal.until(|screen| screen.contains("warning: using blocks") && screen.contains('▀'));
    assert_lacks(&output(&terminal), "\x1b_G");
}
