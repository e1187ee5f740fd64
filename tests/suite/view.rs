//! The live view in a real terminal: it runs, it can be left in every way, and it always gives the
//! terminal back.

use std::io::Read;
use std::time::Duration;

use portable_pty::{CommandBuilder, PtySize, native_pty_system};

use crate::support::pty::Terminal;
use crate::support::{BINARY, Folder, assert_contains, eventually, exit, signal};

const CTRL_C: &str = "\x03";
const CTRL_Z: &str = "\x1a";
const ESCAPE: &str = "\x1b";
const HOME: &str = "\x1b[H";
const END: &str = "\x1b[F";

/// The start of a synchronised update.
const FRAME_START: &str = "\x1b[?2026h";

/// The number after the last `label` on the screen.
fn number_after(label: &str, screen: &str) -> Option<u64> {
    let (_, after) = screen.rsplit_once(label)?;
    after.split(' ').next()?.parse().ok()
}

/// The number after `step` in the status line.
fn step(screen: &str) -> Option<u64> {
    number_after("%  step ", screen)
}

/// Opens the view, and waits for its first step.
fn running(folder: &Folder, line: &str) -> Terminal {
    let terminal = folder.terminal(&format!("exec wavefold {line}"));
    terminal.until(|screen| step(screen) > Some(0));
    terminal
}

fn has_written(terminal: &Terminal, sequence: &str) -> bool {
    String::from_utf8_lossy(&terminal.bytes()).contains(sequence)
}

/// Waits for the program to end with `code`, and expects the terminal to be as it was before.
#[track_caller]
fn assert_clean_exit(terminal: &mut Terminal, code: i32) {
    assert_eq!(terminal.exit_code(), code, "{}", terminal.text());
    assert!(terminal.is_restored(), "not restored on exit {code}");
}

#[test]
fn it_progresses_in_whole_frames_and_restores_the_terminal_on_every_key_that_quits() {
    for (keys, code) in [
        ("q", exit::SUCCESS),
        (ESCAPE, exit::SUCCESS),
        (CTRL_C, exit::INTERRUPTED),
        ("?q", exit::SUCCESS),
        (&format!("b{CTRL_C}"), exit::INTERRUPTED),
    ] {
        let folder = Folder::new();
        let mut terminal = running(&folder, "");
        assert!(terminal.is_in_view());
        assert!(!terminal.is_restored());
        assert_contains(&terminal.text(), "▀");

        terminal.press(keys);
        assert_clean_exit(&mut terminal, code);
        let command = "wavefold generate islands --size 90x44 --seed ";
        assert_contains(&terminal.text(), command);
        assert!(has_written(&terminal, FRAME_START));
    }
}

#[test]
fn signals_restore_the_terminal() {
    for (name, code) in [("TERM", 143), ("INT", 130), ("HUP", 129)] {
        let folder = Folder::new();
        let mut terminal = running(&folder, "pipes");
        signal(terminal.process_id(), name);
        assert_clean_exit(&mut terminal, code);
    }
}

#[cfg(debug_assertions)]
#[test]
fn a_panic_restores_the_terminal_before_it_is_reported() {
    const PANICKED: i32 = 101;
    let folder = Folder::new();
    let script = "RUST_BACKTRACE=0 WAVEFOLD_TEST_PANIC=1 exec wavefold pipes";
    let mut terminal = folder.terminal(script);
    assert_clean_exit(&mut terminal, PANICKED);
    assert_contains(&terminal.text(), "panicked");
}

#[test]
fn a_missing_input_leaves_the_terminal_as_it_was() {
    let folder = Folder::new();
    let mut terminal = folder.terminal("exec wavefold nothing.png");
    assert_clean_exit(&mut terminal, exit::BAD_INPUT);
    assert_contains(&terminal.text(), "cannot read nothing.png");
}

#[test]
fn an_error_on_screen_is_repeated_after_quitting() {
    let folder = Folder::new();
    folder.write("bad.toml", "oops");
    let mut terminal = folder.terminal("exec wavefold bad.toml");
    terminal.sees("invalid TOML");

    terminal.press("q");
    assert_clean_exit(&mut terminal, exit::BAD_INPUT);
    assert_contains(&terminal.text(), "bad.toml:1:");
}

#[test]
fn a_recording_is_never_written_to_the_terminal() {
    let folder = Folder::new();
    let mut terminal = folder.terminal("exec wavefold record pipes -o -");
    assert_eq!(terminal.exit_code(), exit::BAD_INPUT);
    assert_contains(&terminal.text(), "stdout is a terminal");
}

#[test]
fn ctrl_z_gives_the_terminal_back_until_it_is_continued() {
    let folder = Folder::new();
    let mut terminal = folder.terminal("set -m; wavefold pipes; echo stopped; read line; fg");
    terminal.sees("step");
    terminal.press(CTRL_Z).sees("stopped");
    assert!(terminal.is_restored());

    terminal.resize(70, 20);
    terminal.press("\n");
    eventually("the view", || terminal.is_in_view());
    terminal.press(END).sees("done");

    terminal.press("q");
    assert_clean_exit(&mut terminal, exit::SUCCESS);
}

#[test]
fn ctrl_z_does_not_stop_a_view_that_no_shell_could_continue() {
    let folder = Folder::new();
    let mut terminal = running(&folder, "pipes");
    terminal.press(CTRL_Z);
    eventually("the view to be left", || {
        has_written(&terminal, "\x1b[?1049l")
    });
    eventually("the view", || terminal.is_in_view());
    terminal.press("q");
    assert_clean_exit(&mut terminal, exit::SUCCESS);
}

#[test]
fn a_closed_terminal_ends_the_process() {
    let folder = Folder::new();
    let mut command = CommandBuilder::new(BINARY);
    command.arg("pipes");
    command.cwd(folder.path(""));
    let pty = native_pty_system().openpty(PtySize::default()).unwrap();
    let mut child = pty.slave.spawn_command(command).unwrap();

    let mut reader = pty.master.try_clone_reader().unwrap();
    reader.read_exact(&mut [0; 500]).unwrap();

    // The terminal closes with the last handle to it.
    drop(reader);
    drop(pty);
    eventually("the process to end", || child.try_wait().unwrap().is_some());
}

#[test]
fn a_piped_sample_still_takes_keys() {
    let folder = Folder::new();
    let mut terminal = folder.terminal("printf 'ab\\nba\\n' | wavefold -");
    terminal.sees("abababab");
    terminal.press("?").sees("new seed");

    terminal.press("q");
    assert_clean_exit(&mut terminal, exit::SUCCESS);
}

#[test]
fn paused_or_finished_it_writes_nothing() {
    let folder = Folder::new();
    let mut terminal = running(&folder, "islands");
    for (key, state) in [(HOME, "paused"), (END, "done")] {
        terminal.press(key).sees(state);
        // A view that kept drawing would never be silent for this long.
        eventually("silence", || {
            let written = terminal.bytes().len();
            std::thread::sleep(Duration::from_millis(400));
            terminal.bytes().len() == written
        });
    }
}

#[test]
fn resizing_keeps_the_run_and_escape_closes_an_overlay_first() {
    let folder = Folder::new();
    let mut terminal = running(&folder, "dungeon --seed 1");
    let is_at_step = |wanted: u64| move |screen: &str| step(screen) == Some(wanted);
    terminal.press(HOME).until(is_at_step(0));
    terminal.press("...").until(is_at_step(3));

    terminal.resize(130, 40);
    let screen = terminal.sees("contradictions");
    assert_eq!(step(&screen), Some(3));

    // The status line has the other hints too, but only the help speaks of scrubbing.
    let help = terminal.press("?").sees("scrub");
    assert_contains(&help, "step back");
    terminal.press(ESCAPE);
    terminal.until(|screen| !screen.contains("scrub"));
    terminal.press(",").until(is_at_step(2));
}

/// The names of the files that the view has saved.
fn exports(folder: &Folder) -> Vec<String> {
    let mut names = folder.list("");
    names.retain(|name| name.starts_with("wavefold-"));
    names
}

#[test]
fn the_printed_command_makes_the_map_on_screen_pins_and_all() {
    let folder = Folder::new();
    folder.write("it's mine.txt", "#...\n##..\n....\n....\n");
    let mut terminal = running(&folder, "\"it's mine.txt\" --size 20x8");
    terminal.press("y").sees("symmetry 2");
    terminal.press(END).sees("done");

    // Pin a cell, and put the cursor away.
    terminal.press("l\t\r");
    let screen = terminal.until(|screen| screen.contains("1 pin") && screen.contains("done"));
    assert_contains(&screen, "pinned");
    terminal.press(ESCAPE);
    let screen = terminal.until(|screen| !screen.contains("pinned"));
    let map_rows = screen.lines().skip(8).take(8);
    let map_on_screen: String = map_rows.map(|row| format!("{}\n", row.trim())).collect();

    terminal.press("TTsG");
    eventually("four files", || exports(&folder).len() == 4);

    // Wide enough for the command to fit on one line.
    terminal.resize(200, 24);
    assert_eq!(terminal.press("q").exit_code(), exit::SUCCESS);
    let printed = terminal.text();
    let is_command = |line: &&str| line.starts_with("wavefold generate");
    let command = printed.lines().find(is_command).unwrap();
    assert_contains(command, "--template");

    let map = folder.shell(command).stdout();
    assert_eq!(map.lines().count(), 8, "{command}");
    assert_eq!(map_on_screen, map);

    let saved_texts: Vec<String> = exports(&folder)
        .iter()
        .filter(|name| name.ends_with(".txt"))
        .map(|name| folder.read(name))
        .collect();
    assert_eq!(saved_texts, [map.as_str(); 2]);
}

#[test]
fn no_color_shows_a_picture_in_glyphs() {
    const SET_FOREGROUND: &str = "[38;";
    let folder = Folder::new();
    let line = "maze --seed 1 --size 30x10";
    let mut terminal = folder.terminal(&format!("NO_COLOR=1 exec wavefold {line}"));
    terminal.sees("step");

    let screen = terminal.press(END).sees("done");
    for row in folder.text(line).lines() {
        assert_contains(&screen, row.trim());
    }
    assert!(!has_written(&terminal, SET_FOREGROUND));
}

#[test]
fn looping_moves_on_to_another_seed_and_the_browser_to_another_input() {
    let folder = Folder::new();
    let mut terminal = running(&folder, "checker --seed 1");
    terminal.press("R");
    terminal.until(|screen| screen.contains("seed") && !screen.contains("seed 1 "));
    terminal.press("bj\r").sees("checkers ·");
}

#[test]
fn the_browser_opens_a_file_of_the_users_and_saves_the_painting_first() {
    let folder = Folder::new();
    folder.write("quarry.txt", "#...\n##..\n....\n....\n");
    let mut terminal = running(&folder, "terrain --size 20x8 --seed 1");
    terminal.press(END).sees("done");
    terminal.press("l\t\r").sees("1 pin");

    terminal.press("/quar").sees("quarry.txt");
    terminal.press("\r").sees("quarry.txt ·");
    let name = "wavefold-terrain-1-pins.json";
    eventually("the painting", || exports(&folder) == [name]);
    let painting: serde_json::Value = serde_json::from_str(&folder.read(name)).unwrap();
    assert_eq!(painting["pins"].as_array().unwrap().len(), 1);

    terminal.press("u").sees("terrain ·");
    terminal.sees("1 pin");
}

#[test]
fn a_saved_map_has_the_mark_for_holes() {
    let folder = Folder::new();
    folder.write("t.txt", "???X\n????\n");
    let mut terminal = running(&folder, "pipes --template t.txt --hole X --seed 1");
    terminal.press(END).sees("done");
    terminal.press(":save v.csv\r").sees("saved");
    assert_eq!(
        folder.read("v.csv"),
        folder.text("generate pipes --template t.txt --hole X --seed 1 --format csv")
    );
    assert_contains(&folder.read("v.csv"), ",X\n");
}

#[test]
fn an_endless_map_scrolls() {
    let folder = Folder::new();
    let mut terminal = folder.terminal("exec wavefold pipes --endless");
    terminal.sees("row");

    terminal.press("++++");
    let screen = terminal.until(|screen| number_after("row ", screen) > Some(300));
    assert_contains(&screen, "┃");
}

#[test]
fn an_endless_map_ignores_the_height_of_its_size() {
    let folder = Folder::new();
    let terminal = folder.terminal("exec wavefold pipes --endless --size 30x4000000000");
    terminal.until(|screen| number_after("row ", screen) > Some(0));
}

#[test]
fn quitting_finishes_a_gif_that_is_being_saved() {
    let folder = Folder::new();
    let mut terminal = running(&folder, "maze --seed 1");
    assert_eq!(terminal.press("Gq").exit_code(), exit::SUCCESS);

    let recorded = folder.ok("record maze --seed 1 --size 90x44 --format gif -o -");
    assert!(folder.bytes("wavefold-maze-1.gif") == recorded.bytes);
}

#[test]
fn a_dumb_terminal_gets_no_escape_codes() {
    let folder = Folder::new();
    for (line, phrase) in [
        ("maze --size 8", "cannot show the live view"),
        ("generate maze --size 8", "seed"),
        ("generate nothing.png", "cannot read"),
        ("check maze", "patterns"),
        ("generate --help", "Usage"),
        ("generate maze --sise 8", "--sise"),
    ] {
        let terminal = folder.terminal(&format!("CI=1 TERM=dumb exec wavefold {line}"));
        terminal.until(|_| terminal.has_ended());
        assert!(has_written(&terminal, phrase), "{line}");
        assert!(!has_written(&terminal, ESCAPE), "{line}");
    }
}

#[test]
fn sixteen_colours_use_the_basic_codes() {
    let folder = Folder::new();
    for script in [
        "exec wavefold islands --color-depth 16",
        "COLORTERM= TERM=linux exec wavefold flowers",
    ] {
        let mut terminal = folder.terminal(script);
        terminal.sees("step");
        terminal.press("?").sees("scrub");
        assert_eq!(terminal.press("q").exit_code(), exit::SUCCESS);

        let sets_foreground = |code| has_written(&terminal, &format!("{ESCAPE}[{code};"));
        assert!((30..=37).any(sets_foreground), "{script}");
        assert!((90..=97).any(sets_foreground), "{script}");
        assert!(!has_written(&terminal, "8;5;"), "{script}");
        assert!(!has_written(&terminal, "8;2;"), "{script}");
    }
}

#[test]
fn a_modern_terminal_gets_true_colour_over_ssh() {
    let folder = Folder::new();
    for (name, has_true_color) in [("xterm-ghostty", true), ("foot", true), ("xterm", false)] {
        let terminal = folder.terminal(&format!("COLORTERM= TERM={name} exec wavefold islands"));
        terminal.sees("step");
        assert_eq!(has_written(&terminal, "38;2;"), has_true_color, "{name}");
    }
}

#[test]
fn pasted_text_goes_into_the_prompt_and_is_never_taken_for_keys() {
    let folder = Folder::new();
    let mut terminal = running(&folder, "pipes");
    assert!(has_written(&terminal, "\x1b[?2004h"));
    terminal
        .press("\x1b[200~sprites/quay.png\x1b[201~")
        .sees("pasted text");
    terminal
        .press(":\x1b[200~size\r12x7\r\x1b[201~")
        .sees(":size 12x7");
    assert!(folder.list("").is_empty());
}

/// Finishes a small map of `pipes`, and remakes the area round the cursor twice.
fn edited(folder: &Folder) -> Terminal {
    let mut terminal = running(folder, "pipes --size 20x10 --seed 1");
    terminal.press(END).sees("done");
    terminal.press("x}}xx");
    terminal
}

#[test]
fn a_painting_that_was_just_saved_is_not_saved_again_on_quitting() {
    let folder = Folder::new();
    let mut terminal = edited(&folder);
    terminal.press("P").sees("saved");
    terminal.press("q");
    assert_clean_exit(&mut terminal, exit::SUCCESS);
    assert_eq!(folder.list(""), ["wavefold-pipes-1-pins.json"]);
    assert_contains(
        &terminal.text().replace('\n', ""),
        "wavefold-pipes-1-pins.json",
    );
}

#[test]
fn the_recording_of_an_edited_map_shows_the_run_and_then_the_edits() {
    let folder = Folder::new();
    let frames = |name: &str| {
        use image::AnimationDecoder;
        let decoder = image::codecs::gif::GifDecoder::new(std::io::Cursor::new(folder.bytes(name)));
        let frames = decoder.unwrap().into_frames().collect_frames().unwrap();
        Vec::from_iter(frames.into_iter().map(image::Frame::into_buffer))
    };
    edited(&folder).press("G").sees("saved");
    folder.ok("record pipes --size 20x10 --seed 1 -o run.gif");

    let [run, with_edits] = ["run.gif", "wavefold-pipes-1.gif"].map(frames);
    assert_eq!(with_edits.len(), run.len() + 2);
    assert!(with_edits[run.len() - 1] == run[run.len() - 1]);
    assert!(with_edits.last() != run.last());
}
