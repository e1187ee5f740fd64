//! The live view in a real terminal: it runs, it can be left in every way, and it always gives the terminal back.

use std::io::Read;
use std::time::Duration;

use crate::support::pty::Terminal;
use crate::support::{Folder, eventually, signal};

pub const END: &str = "\x1b[F";

/// The number after `step` in the status line.
fn step(screen: &str) -> Option<u64> {
    screen
        .rsplit_once("%  step ")?
        .1
        .split(' ')
        .next()?
        .parse()
        .ok()
}

fn running(folder: &Folder, line: &str) -> Terminal {
    let terminal = folder.terminal(&format!("exec wavefold {line}"));
    terminal.until(|screen| step(screen) > Some(0));
    terminal
}

#[test]
fn it_progresses_in_whole_frames_and_restores_the_terminal_on_every_key_that_quits() {
    for (key, code) in [
        ("q", 0),
        ("\x1b", 0),
        ("\x03", 130),
        ("?q", 0),
        ("b\x03", 130),
    ] {
        let folder = Folder::new();
        let mut terminal = running(&folder, "");
        assert!(terminal.is_in_view() && !terminal.is_restored() && terminal.text().contains('▀'));
        assert_eq!(terminal.press(key).exit_code(), code);
        assert!(
            terminal.is_restored()
                && terminal
                    .text()
                    .contains("wavefold generate islands --size 90x44 --seed ")
        );
        assert!(String::from_utf8_lossy(&terminal.bytes()).contains("\x1b[?2026h"));
    }
}

#[test]
fn signals_restore_the_terminal() {
    for (name, code) in [("TERM", 143), ("INT", 130), ("HUP", 129)] {
        let folder = Folder::new();
        let mut terminal = running(&folder, "pipes");
        signal(terminal.process(), name);
        assert!(
            terminal.exit_code() == code && terminal.is_restored(),
            "{name}"
        );
    }
}

#[cfg(debug_assertions)]
#[test]
fn a_panic_restores_the_terminal_before_it_is_reported() {
    let folder = Folder::new();
    let mut terminal =
        folder.terminal("RUST_BACKTRACE=0 WAVEFOLD_TEST_PANIC=1 exec wavefold pipes");
    assert!(
        terminal.exit_code() == 101
            && terminal.is_restored()
            && terminal.text().contains("panicked")
    );
}

#[test]
fn an_error_restores_the_terminal_or_never_takes_it() {
    let folder = Folder::new();
    let mut terminal = folder.terminal("exec wavefold nothing.png");
    assert!(
        terminal.exit_code() == 2
            && terminal.is_restored()
            && terminal.text().contains("cannot read nothing.png")
    );
    let mut terminal = folder
        .write("bad.toml", "oops")
        .terminal("exec wavefold bad.toml");
    terminal.sees("invalid TOML");
    assert!(
        terminal.press("q").exit_code() == 2
            && terminal.is_restored()
            && terminal.text().contains("bad.toml:1:")
    );
    let mut terminal = folder.terminal("exec wavefold record pipes -o -");
    assert!(terminal.exit_code() == 2 && terminal.text().contains("stdout is a terminal"));
}

#[test]
fn ctrl_z_gives_the_terminal_back_until_it_is_continued() {
    let folder = Folder::new();
    let mut terminal = running(&folder, "pipes");
    terminal.press("\x1a");
    eventually("the terminal", || terminal.is_restored());
    terminal.resize(70, 20);
    eventually("the view", || {
        signal(terminal.process(), "CONT");
        terminal.is_in_view()
    });
    terminal.press(END).sees("done");
    assert!(terminal.press("q").exit_code() == 0 && terminal.is_restored());
}

#[test]
fn a_closed_terminal_ends_the_process() {
    let folder = Folder::new();
    let pair = portable_pty::native_pty_system()
        .openpty(portable_pty::PtySize::default())
        .unwrap();
    let mut command = portable_pty::CommandBuilder::new(crate::support::BINARY);
    command.arg("pipes");
    command.cwd(folder.path(""));
    let mut child = pair.slave.spawn_command(command).unwrap();
    pair.master
        .try_clone_reader()
        .unwrap()
        .read_exact(&mut [0; 500])
        .unwrap();
    drop(pair);
    eventually("the process to end", || child.try_wait().unwrap().is_some());
}

#[test]
fn a_piped_sample_still_takes_keys() {
    let folder = Folder::new();
    let mut terminal = folder.terminal("printf 'ab\\nba\\n' | wavefold -");
    terminal.sees("abababab");
    terminal.press("?").sees("new seed");
    assert!(terminal.press("q").exit_code() == 0 && terminal.is_restored());
}

#[test]
fn paused_or_finished_it_writes_nothing() {
    let folder = Folder::new();
    let mut terminal = running(&folder, "islands");
    for (keys, state) in [("\x1b[H", "paused"), (END, "done")] {
        terminal.press(keys).sees(state);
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
    terminal
        .press("\x1b[H")
        .until(|screen| step(screen) == Some(0));
    terminal
        .press("...")
        .until(|screen| step(screen) == Some(3));
    terminal.resize(130, 40);
    assert_eq!(step(&terminal.sees("contradictions")), Some(3));
    terminal.press("?").sees("step back");
    terminal
        .press("\x1b")
        .until(|screen| !screen.contains("scrub"));
    terminal.press(",").until(|screen| step(screen) == Some(2));
}

#[test]
fn the_printed_command_makes_the_map_on_screen_pins_and_all() {
    let folder = Folder::new();
    let mut terminal = running(
        folder.write("it's mine.txt", "#...\n##..\n....\n....\n"),
        "\"it's mine.txt\" --size 20x8",
    );
    terminal.press("y").sees("symmetry 2");
    terminal.press(END).sees("done");
    terminal
        .press("l\t\r")
        .until(|screen| screen.contains("1 pin") && screen.contains("done"));
    let screen = terminal
        .press("\x1b")
        .until(|screen| !screen.contains("pinned"));
    terminal.press("TTsG");
    eventually("four files", || {
        folder
            .list("")
            .iter()
            .filter(|name| name.starts_with("wavefold-"))
            .count()
            == 4
    });
    terminal.resize(200, 24);
    terminal.press("q").exit_code();
    let command = terminal
        .text()
        .lines()
        .find(|line| line.starts_with("wavefold generate"))
        .unwrap()
        .to_owned();
    let map = folder.shell(&command).stdout();
    assert!(
        command.contains("--template") && map.lines().count() == 8,
        "{command}"
    );
    assert_eq!(
        screen
            .lines()
            .skip(8)
            .take(8)
            .map(|row| row.trim().to_owned() + "\n")
            .collect::<String>(),
        map
    );
    let texts: Vec<String> = folder
        .list("")
        .iter()
        .filter(|name| name.starts_with("wavefold-") && name.ends_with(".txt"))
        .map(|name| folder.read(name))
        .collect();
    assert_eq!(texts, [map.clone(), map]);
}

#[test]
fn no_color_shows_a_picture_in_glyphs() {
    let folder = Folder::new();
    let mut terminal = folder.terminal("NO_COLOR=1 exec wavefold maze --seed 1 --size 30x10");
    terminal.sees("step");
    let screen = terminal.press(END).sees("done");
    assert!(
        folder
            .text("maze --seed 1 --size 30x10")
            .lines()
            .all(|row| screen.contains(row.trim()))
    );
    assert!(!String::from_utf8_lossy(&terminal.bytes()).contains("[38;"));
}

#[test]
fn browsing_looping_and_scrolling() {
    let folder = Folder::new();
    let mut terminal = running(&folder, "checker --seed 1");
    terminal
        .press("R")
        .until(|screen| screen.contains("seed") && !screen.contains("seed 1 "));
    terminal.press("bj\r").sees("checkers ·");
    let mut terminal = folder.terminal("exec wavefold pipes --endless");
    let row = |screen: &str| {
        screen
            .rsplit_once("row ")
            .and_then(|parts| parts.1.split(' ').next()?.parse::<usize>().ok())
    };
    terminal.sees("row");
    assert!(
        terminal
            .press("++++")
            .until(|screen| row(screen) > Some(300))
            .contains('┃')
    );
}

#[test]
fn quitting_finishes_a_gif_that_is_being_saved() {
    let folder = Folder::new();
    assert_eq!(running(&folder, "maze --seed 1").press("Gq").exit_code(), 0);
    assert!(
        folder.bytes("wavefold-maze-1.gif")
            == folder
                .ok("record maze --seed 1 --size 90x44 --format gif -o -")
                .bytes
    );
}
