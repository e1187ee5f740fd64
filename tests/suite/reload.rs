//! Hot reload: in the view, and with `--watch`.

use std::fs;
use std::io::Write;
use std::os::unix::fs::symlink;
use std::time::Duration;

use crate::support::pty::Terminal;
use crate::support::{Folder, eventually};

type Save<'a> = &'a dyn Fn(&Folder, &str);

fn tileset(glyph: char) -> String {
    format!("[[tile]]\nname = 'only'\nglyph = '{glyph}'\n")
}

fn shows(terminal: &Terminal, glyph: char) -> String {
    terminal.sees(&glyph.to_string().repeat(8))
}

#[test]
fn every_way_of_saving_reloads_again_and_again() {
    let in_place = |folder: &Folder, text: &str| _ = folder.write("a/b/t.toml", text);
    let slowly = |folder: &Folder, text: &str| {
        let mut file = fs::File::create(folder.path("a/b/t.toml")).unwrap();
        for piece in text.as_bytes().chunks(16) {
            std::thread::sleep(Duration::from_millis(60));
            file.write_all(piece).unwrap();
        }
    };
    let rename_over = |folder: &Folder, text: &str| {
        fs::rename(
            folder.write("a/b/t.tmp", text).path("a/b/t.tmp"),
            folder.path("a/b/t.toml"),
        )
        .unwrap()
    };
    let recreate = |folder: &Folder, gone: &str, text: &str| {
        fs::remove_file(folder.path(gone))
            .or_else(|_| fs::remove_dir_all(folder.path(gone)))
            .unwrap();
        std::thread::sleep(Duration::from_millis(100));
        folder.write("a/b/t.toml", text);
    };
    let swap_folder = |folder: &Folder, text: &str| {
        fs::rename(
            folder.write("new/t.toml", text).path("a/b"),
            folder.path(&format!("old{}", folder.list("").len())),
        )
        .unwrap();
        fs::rename(folder.path("new"), folder.path("a/b")).unwrap();
    };
    let ways: [Save<'_>; 6] = [
        &in_place,
        &slowly,
        &rename_over,
        &|folder, text| recreate(folder, "a/b/t.toml", text),
        &|folder, text| recreate(folder, "a", text),
        &swap_folder,
    ];
    for flags in ["", "--poll"] {
        let (folder, mut glyphs) = (Folder::new(), 'A'..);
        let terminal = folder
            .write("a/b/t.toml", tileset('@'))
            .terminal(&format!("exec wavefold a/b/t.toml {flags}"));
        shows(&terminal, '@');
        for (save, glyph) in ways.iter().flat_map(|save| [save, save]).zip(&mut glyphs) {
            save(&folder, &tileset(glyph));
            shows(&terminal, glyph);
        }
    }
}

#[test]
fn a_symlink_follows_its_target_and_being_repointed() {
    let folder = Folder::new();
    symlink(
        folder
            .write("one/t.toml", tileset('A'))
            .write("two/t.toml", tileset('C'))
            .path("one/t.toml"),
        folder.path("link.toml"),
    )
    .unwrap();
    let terminal = folder.terminal("exec wavefold link.toml");
    shows(&terminal, 'A');
    folder.write("one/t.toml", tileset('B'));
    shows(&terminal, 'B');
    symlink("two/t.toml", folder.path("next"))
        .and_then(|()| fs::rename(folder.path("next"), folder.path("link.toml")))
        .unwrap();
    shows(&terminal, 'C');
    folder.write("two/t.toml", tileset('D'));
    shows(&terminal, 'D');
}

#[test]
fn a_broken_file_shows_its_place_over_the_last_good_map_until_it_is_mended() {
    let folder = Folder::new();
    let terminal = folder
        .write("t.toml", "[[tile]\n")
        .terminal("exec wavefold t.toml");
    terminal.sees("t.toml:1:");
    folder.write("t.toml", tileset('A'));
    let seed = shows(&terminal, 'A')
        .split("seed ")
        .nth(1)
        .unwrap()
        .split_whitespace()
        .next()
        .unwrap()
        .to_owned();
    folder.write("t.toml", tileset('B') + "wieght = 2\n");
    let screen = terminal.sees("t.toml:4:1");
    assert!(screen.contains("did you mean `weight`?") && screen.contains("AAAAAAAA"));
    folder.write("t.toml", tileset('B') + "never-next-to = ['only']\n");
    terminal.sees("nothing fits at (");
    folder.write("t.toml", tileset('C') + "[options]\nsize = '9x2'\n");
    let screen = shows(&terminal, 'C');
    assert!(
        !screen.contains("error") && screen.contains(&format!("9x2 · seed {seed}")),
        "{screen}"
    );
}

#[test]
fn the_watched_files_follow_the_edits() {
    let folder = Folder::new();
    let terminal = folder
        .write("a.txt", "A\n")
        .write("s.toml", "sample = 'a.txt'")
        .terminal("exec wavefold s.toml");
    shows(&terminal, 'A');
    folder.write(
        "s.toml",
        "sample = 'far/b.txt'\n[options]\ntemplate = 't.txt'\nn = 1",
    );
    terminal.sees("cannot read far/b.txt");
    folder
        .write("t.txt", "BBBBBBBB\n")
        .write("far/B.TXT", "BBCC\n");
    shows(&terminal, 'B');
    folder.write("t.txt", "CCCCCCCC\n");
    shows(&terminal, 'C');
}

#[test]
fn watch_rewrites_its_output_for_each_change_of_a_tile_and_for_nothing_else() {
    let folder = Folder::new();
    let mut terminal = folder
        .draw("tiles/a.png", "a")
        .terminal("exec wavefold generate tiles --size 1 --watch -o tiles/out.png");
    let expect = |rows: &str, writes: usize| {
        terminal.until(|screen| screen.matches("wrote").count() == writes);
        assert_eq!(folder.image("tiles/out.png"), crate::support::picture(rows));
    };
    expect("a", 1);
    folder
        .write("tiles/notes.txt", "hello")
        .write("tiles/.hidden.png", folder.bytes("tiles/a.png"));
    std::thread::sleep(Duration::from_millis(200));
    fs::rename(
        folder.draw("next.png", "b").path("next.png"),
        folder.path("tiles/a.png"),
    )
    .unwrap();
    expect("b", 2);
    fs::rename(
        folder.draw("next.png", "cc").path("next.png"),
        folder.path("tiles/c.png"),
    )
    .unwrap();
    terminal.sees("unequal size");
    fs::remove_file(folder.path("tiles/a.png")).unwrap();
    expect("cc", 3);
    assert_eq!(terminal.press("\x03").exit_code(), 130);
}

#[test]
fn a_save_cancels_a_recording_in_progress() {
    let folder = Folder::new();
    folder.write(
        "t.toml",
        tileset('A') + "[options]\nbalance = true\nimprove = 1000000000000",
    );
    let terminal = folder.terminal("exec wavefold record t.toml --size 2x1 --watch -o out.cast");
    eventually("a draft", || folder.list("").len() == 2);
    folder.write("t.toml", tileset('B'));
    terminal.sees("wrote out.cast");
    assert!(folder.read("out.cast").contains("BB") && folder.list("").len() == 2);
}

#[test]
fn an_edit_of_an_option_wins_over_an_earlier_key() {
    let folder = Folder::new();
    let mut terminal = folder
        .write("t.toml", tileset('A'))
        .terminal("exec wavefold t.toml");
    shows(&terminal, 'A');
    terminal.press("rw").sees("· wrap x");
    folder.write("t.toml", tileset('A') + "[options]\nseed = 5\nwrap = 'y'");
    terminal.sees("seed 5 · wrap y");
}
