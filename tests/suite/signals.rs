//! A signal ends any command in any phase, leaves nothing behind, and keeps the old file.

use std::io::Read;
use std::process::Child;

use crate::support::{BINARY, Folder, assert_lacks, eventually, exit, signal};

const CTRL_C: &str = "\x03";
/// The options for a search that never ends.
const UNENDING: &str = "--balance --improve 1000000000000";

/// The hidden files and folders that are being written.
fn drafts(folder: &Folder) -> Vec<String> {
    let mut names = folder.list("");
    names.retain(|name| name.starts_with(".wavefold-"));
    names
}

fn wait_for_draft(folder: &Folder) {
    eventually("a draft", || !drafts(folder).is_empty());
}

/// Waits until a draft has this many bytes or, if it is a folder, two files.
fn wait_for_content(folder: &Folder, length: u64) {
    let has_content = |name: &String| {
        let path = folder.path(name);
        match path.read_dir() {
            Ok(entries) => entries.count() > 2,
            Err(_) => path.metadata().is_ok_and(|file| file.len() >= length),
        }
    };
    eventually("content", || drafts(folder).iter().any(has_content));
}

fn start(folder: &Folder, line: &str) -> Child {
    folder.command(BINARY, line).spawn().unwrap()
}

/// Sends a signal, and returns the exit code.
#[track_caller]
fn stop(mut child: Child, name: &str) -> Option<i32> {
    signal(child.id(), name);
    eventually("the end", || child.try_wait().unwrap().is_some());
    child.wait().unwrap().code()
}

#[test]
fn ctrl_c_ends_a_shell_loop_and_leaves_no_draft() {
    for (command, kept) in [
        ("generate maze -o out.png", &[][..]),
        ("record maze --scale 1 -o out.y4m", &["out.y4m"]),
    ] {
        let folder = Folder::new();
        let script = format!("for s in 1 2; do wavefold {command} {UNENDING}; echo next; done");
        let mut terminal = folder.terminal(&format!("exec bash -c '{script}'"));
        wait_for_content(&folder, 100_000 * kept.len() as u64);

        terminal.press(CTRL_C);
        assert!(terminal.is_killed_by_ctrl_c(), "{command}");
        assert_lacks(&terminal.text(), "next");
        assert_eq!(folder.list(""), kept);
    }
}

#[test]
fn sigint_from_another_process_is_an_exit_code_also_in_a_terminal() {
    let folder = Folder::new();
    let script = format!("exec wavefold generate maze {UNENDING} -o out.png");
    let mut terminal = folder.terminal(&script);
    wait_for_draft(&folder);

    signal(terminal.process_id(), "INT");
    if cfg!(target_os = "linux") {
        assert_eq!(terminal.exit_code(), exit::INTERRUPTED);
    } else {
        assert!(terminal.is_killed_by_ctrl_c());
    }
    assert!(folder.list("").is_empty());
}

#[test]
fn a_signal_that_was_ignored_at_the_start_stays_ignored() {
    for name in ["INT", "HUP", "TERM"] {
        let folder = Folder::new();
        // Opening the pipe for writing waits until wavefold is running and has opened it too.
        let outcome = folder.shell(&format!(
            "mkfifo sample; trap '' {name}
             wavefold generate sample --size 3x1 -o out.txt &
             {{ kill -{name} $!; sleep 0.1; echo x; }} > sample; wait $!"
        ));
        outcome.assert_code(exit::SUCCESS);
        assert_eq!(folder.read("out.txt"), "xxx\n");
    }
}

#[test]
fn the_view_ignores_what_was_ignored() {
    let folder = Folder::new();
    let mut terminal = folder.terminal("trap '' INT; exec wavefold pipes");
    terminal.sees("step");
    signal(terminal.process_id(), "INT");
    terminal.press("?").sees("scrub");
    assert_eq!(terminal.press("q").exit_code(), exit::SUCCESS);
}

#[test]
fn a_hang_up_or_quit_removes_a_recording() {
    for (name, code, output) in [
        ("HUP", 129, "old.y4m"),
        ("HUP", 129, "new/frames/"),
        ("QUIT", 131, "new.cast"),
    ] {
        let folder = Folder::new();
        folder.write("old.y4m", "earlier");
        let line = format!("record maze --scale 1 {UNENDING} -o {output}");
        let child = start(&folder, &line);
        wait_for_content(&folder, 1);

        assert_eq!(stop(child, name), Some(code), "{output}");
        assert_eq!(folder.list(""), ["old.y4m"], "{output}");
        assert_eq!(folder.read("old.y4m"), "earlier");
    }
}

#[test]
fn a_signal_while_writing_keeps_the_old_file() {
    for line in [
        "generate maze --size 40 --scale 1500 --format png -o old",
        "export flowers --size 2000 -o old",
    ] {
        for (name, code) in [("INT", 130), ("TERM", 143)] {
            let folder = Folder::new();
            folder.write("old", "earlier");
            let child = start(&folder, line);
            wait_for_draft(&folder);

            assert_eq!(stop(child, name), Some(code), "{line}");
            assert_eq!(folder.list(""), ["old"], "{line}");
            assert!(folder.bytes("old") == b"earlier", "{line}");
        }
    }
}

#[test]
fn an_interrupt_while_rehearsing_keeps_the_old_recording() {
    let folder = Folder::new();
    folder.write("old.gif", "earlier");
    let line = format!("record towers --size 4x4x4 {UNENDING} -o old.gif");
    let child = start(&folder, &line);
    wait_for_draft(&folder);

    assert_eq!(stop(child, "INT"), Some(exit::INTERRUPTED));
    assert_eq!(folder.list(""), ["old.gif"]);
    assert!(folder.bytes("old.gif") == b"earlier");
}

#[test]
fn an_interrupted_sequence_keeps_its_frames() {
    let folder = Folder::new();
    let line = format!("record maze --scale 1 --threads 1 {UNENDING} -o new/frames/");
    let child = start(&folder, &line);
    wait_for_content(&folder, 1);

    assert_eq!(stop(child, "INT"), Some(exit::INTERRUPTED));
    assert_eq!(folder.list(""), ["new"]);
    let last = folder.list("new/frames").len() - 1;
    assert_eq!(
        folder.image(&format!("new/frames/{last:06}.png")).width(),
        48
    );
}

#[test]
fn a_batch_that_has_made_nothing_leaves_no_folder() {
    let folder = Folder::new();
    folder.draw("samples/s.png", "ab. b.. ...");
    folder.write(
        "jobs.xml",
        "<samples><overlapping name='s' N='2'/></samples>",
    );
    let child = start(&folder, &format!("batch jobs.xml {UNENDING} -o new/maps"));
    eventually("the folder", || folder.path("new/maps").exists());

    assert_eq!(stop(child, "TERM"), Some(143));
    assert_eq!(folder.list(""), ["jobs.xml", "samples"]);
}

#[test]
fn a_blocked_pipe_cannot_hold_off_a_signal() {
    let folder = Folder::new();
    for line in [
        "generate pipes --endless",
        "export flowers --size 2000 -o /dev/fd/1",
        "record maze --format y4m -o /dev/fd/1",
    ] {
        let mut child = start(&folder, line);
        let stdout = child.stdout.as_mut().unwrap();
        stdout.read_exact(&mut [0; 9]).unwrap();
        assert_eq!(stop(child, "TERM"), Some(143), "{line}");
    }
}

/// An ffmpeg that reads every frame, and then takes as long as the file `go` is missing.
const SLOW_FFMPEG: &str = "#!/bin/sh
    for last; do :; done
    echo $$ > pid; head -c 100000 > /dev/null; touch reading; cat > /dev/null
    until [ -e go ]; do sleep 0.05; done
    echo video > \"${last#file:}\"";

fn slow_recording() -> String {
    format!(
        "chmod +x bin/ffmpeg; PATH=$PWD/bin:$PATH \
         exec wavefold record maze --scale 1 {UNENDING} -o old.mp4"
    )
}

#[test]
fn ctrl_c_waits_for_a_slow_ffmpeg() {
    let folder = Folder::new();
    folder.write("bin/ffmpeg", SLOW_FFMPEG);
    let mut terminal = folder.terminal(&slow_recording());
    eventually("frames", || folder.path("reading").exists());

    terminal.press(CTRL_C).sees("Ctrl-C again abandons it");
    folder.write("go", "");
    assert!(terminal.is_killed_by_ctrl_c());
    assert_eq!(folder.read("old.mp4"), "video\n");
}

#[test]
fn a_second_ctrl_c_or_sigterm_abandons_a_slow_ffmpeg() {
    for is_by_keyboard in [true, false] {
        let folder = Folder::new();
        folder.write("bin/ffmpeg", SLOW_FFMPEG);
        folder.write("old.mp4", "earlier");
        let mut terminal = folder.terminal(&slow_recording());
        eventually("frames", || folder.path("reading").exists());

        if is_by_keyboard {
            terminal.press(CTRL_C).sees("Ctrl-C again abandons it");
            assert!(terminal.press(CTRL_C).is_killed_by_ctrl_c());
        } else {
            signal(terminal.process_id(), "TERM");
            assert_eq!(terminal.exit_code(), 143);
        }
        assert_eq!(folder.list(""), ["bin", "old.mp4", "pid", "reading"]);
        assert_eq!(folder.read("old.mp4"), "earlier");
        let is_alive = folder.shell("kill -0 $(cat pid)").code == exit::SUCCESS;
        assert!(!is_alive);
    }
}

#[cfg(debug_assertions)]
#[test]
fn a_view_that_is_stuck_still_gives_the_terminal_back() {
    for (name, code) in [(Some("TERM"), 143), (None, exit::INTERRUPTED)] {
        let folder = Folder::new();
        let mut terminal = folder.terminal("WAVEFOLD_TEST_STALL=1 exec wavefold pipes");
        eventually("the view", || terminal.is_in_view());

        match name {
            Some(name) => signal(terminal.process_id(), name),
            None => _ = terminal.press(CTRL_C),
        }
        assert_eq!(terminal.exit_code(), code);
        assert!(terminal.is_restored());
    }
}
