//! Hot reload: in the view, and with `--watch`.

use std::fs;
use std::io::Write;
use std::os::unix::fs::symlink;
use std::path::Path;
use std::thread::sleep;
use std::time::Duration;

use crate::support::pty::Terminal;
use crate::support::{Folder, assert_contains, assert_lacks, eventually, picture, tile};

/// A tileset of three lines, whose map is all `glyph`.
fn tileset(glyph: char) -> String {
    tile("only", &format!("glyph = '{glyph}'"))
}

/// Waits for a map that is all `glyph`, and returns the screen.
#[track_caller]
fn sees_map(terminal: &Terminal, glyph: char) -> String {
    terminal.sees(&glyph.to_string().repeat(8))
}

fn rename(folder: &Folder, from: &str, to: &str) {
    fs::rename(folder.path(from), folder.path(to)).unwrap();
}

fn write_slowly(path: &Path, text: &str) {
    let mut file = fs::File::create(path).unwrap();
    for piece in text.as_bytes().chunks(16) {
        sleep(Duration::from_millis(60));
        file.write_all(piece).unwrap();
    }
}

/// The file that each [`Save`] replaces.
const SAVED_FILE: &str = "a/b/t.toml";

/// The ways in which programs save a file.
#[derive(Clone, Copy)]
enum Save {
    InPlace,
    Slowly,
    RenameOver,
    RecreateFile,
    RecreateFolders,
    SwapFolder,
}

impl Save {
    const ALL: [Self; 6] = [
        Self::InPlace,
        Self::Slowly,
        Self::RenameOver,
        Self::RecreateFile,
        Self::RecreateFolders,
        Self::SwapFolder,
    ];

    fn write(self, folder: &Folder, text: &str) {
        match self {
            Self::InPlace => {
                folder.write(SAVED_FILE, text);
            }
            Self::Slowly => write_slowly(&folder.path(SAVED_FILE), text),
            Self::RenameOver => {
                folder.write("a/b/t.tmp", text);
                rename(folder, "a/b/t.tmp", SAVED_FILE);
            }
            Self::RecreateFile => {
                fs::remove_file(folder.path(SAVED_FILE)).unwrap();
                sleep(Duration::from_millis(100));
                folder.write(SAVED_FILE, text);
            }
            Self::RecreateFolders => {
                fs::remove_dir_all(folder.path("a")).unwrap();
                sleep(Duration::from_millis(100));
                folder.write(SAVED_FILE, text);
            }
            Self::SwapFolder => {
                folder.write("new/t.toml", text);
                let unused_name = format!("old{}", folder.list("").len());
                rename(folder, "a/b", &unused_name);
                rename(folder, "new", "a/b");
            }
        }
    }
}

#[test]
fn every_way_of_saving_reloads_again_and_again() {
    for flags in ["", "--poll"] {
        let folder = Folder::new();
        folder.write(SAVED_FILE, tileset('@'));
        let terminal = folder.terminal(&format!("exec wavefold {SAVED_FILE} {flags}"));
        sees_map(&terminal, '@');

        let each_twice = Save::ALL.into_iter().flat_map(|save| [save, save]);
        for (save, glyph) in each_twice.zip('A'..) {
            save.write(&folder, &tileset(glyph));
            sees_map(&terminal, glyph);
        }
    }
}

#[test]
fn a_symlink_follows_its_target_and_being_repointed() {
    let folder = Folder::new();
    folder.write("one/t.toml", tileset('A'));
    folder.write("two/t.toml", tileset('C'));
    symlink(folder.path("one/t.toml"), folder.path("link.toml")).unwrap();
    let terminal = folder.terminal("exec wavefold link.toml");
    sees_map(&terminal, 'A');

    folder.write("one/t.toml", tileset('B'));
    sees_map(&terminal, 'B');

    symlink("two/t.toml", folder.path("next")).unwrap();
    rename(&folder, "next", "link.toml");
    sees_map(&terminal, 'C');

    folder.write("two/t.toml", tileset('D'));
    sees_map(&terminal, 'D');
}

/// The word after `seed` on the screen.
fn shown_seed(screen: &str) -> &str {
    let (_, after) = screen.split_once("seed ").unwrap();
    after.split_whitespace().next().unwrap()
}

#[test]
fn a_broken_file_shows_its_error_over_the_last_good_map_until_it_is_fixed() {
    let folder = Folder::new();
    folder.write("t.toml", "[[tile]\n");
    let terminal = folder.terminal("exec wavefold t.toml");
    terminal.sees("t.toml:1:");

    folder.write("t.toml", tileset('A'));
    let first_screen = sees_map(&terminal, 'A');
    let seed = shown_seed(&first_screen);

    folder.write("t.toml", tileset('B') + "wieght = 2\n");
    let screen = terminal.sees("t.toml:4:1");
    assert_contains(&screen, "did you mean `weight`?");
    assert_contains(&screen, "AAAAAAAA");

    folder.write("t.toml", tileset('B') + "never-next-to = ['only']\n");
    terminal.sees("nothing fits at (");

    folder.write("t.toml", tileset('C') + "[options]\nsize = '9x2'\n");
    let screen = sees_map(&terminal, 'C');
    assert_lacks(&screen, "error");
    assert_contains(&screen, &format!("9x2 · seed {seed}"));
}

#[test]
fn the_watched_files_follow_the_edits() {
    let folder = Folder::new();
    folder.write("a.txt", "A\n");
    folder.write("s.toml", "sample = 'a.txt'");
    let terminal = folder.terminal("exec wavefold s.toml");
    sees_map(&terminal, 'A');

    let with_missing_files = "sample = 'far/b.txt'\n[options]\ntemplate = 't.txt'\nn = 1";
    folder.write("s.toml", with_missing_files);
    terminal.sees("cannot read far/b.txt");

    folder.write("t.txt", "BBBBBBBB\n");
    folder.write("far/B.TXT", "BBCC\n");
    sees_map(&terminal, 'B');

    folder.write("t.txt", "CCCCCCCC\n");
    sees_map(&terminal, 'C');
}

#[test]
fn watch_rewrites_its_output_for_each_change_of_a_tile_and_for_nothing_else() {
    let folder = Folder::new();
    folder.draw("tiles/a.png", "a");
    let script = "exec wavefold generate tiles --size 1 --watch -o tiles/out.png";
    let mut terminal = folder.terminal(script);

    let expect_write = |number: usize, rows: &str| {
        terminal.until(|screen| screen.matches("wrote").count() == number);
        assert_eq!(folder.image("tiles/out.png"), picture(rows));
    };
    let draw_atomically = |name: &str, rows: &str| {
        folder.draw("next.png", rows);
        rename(&folder, "next.png", name);
    };
    expect_write(1, "a");

    // Neither of these is a tile.
    folder.write("tiles/notes.txt", "hello");
    folder.write("tiles/.hidden.png", folder.bytes("tiles/a.png"));
    sleep(Duration::from_millis(200));

    draw_atomically("tiles/a.png", "b");
    expect_write(2, "b");

    folder.write("tiles/c.png", "no image");
    terminal.sees("corrupt");

    fs::remove_file(folder.path("tiles/a.png")).unwrap();
    draw_atomically("tiles/c.png", "cc");
    expect_write(3, "cc");

    assert!(terminal.press("\x03").is_killed_by_ctrl_c());
}

#[test]
fn a_save_cancels_a_recording_in_progress() {
    let folder = Folder::new();
    let never_ending = "[options]\nbalance = true\nimprove = 1000000000000";
    folder.write("t.toml", tileset('A') + never_ending);
    let terminal = folder.terminal("exec wavefold record t.toml --size 2x1 --watch -o out.cast");
    eventually("a temporary file", || folder.list("").len() == 2);

    folder.write("t.toml", tileset('B'));
    terminal.sees("wrote out.cast");
    assert_contains(&folder.read("out.cast"), "BB");
    assert_eq!(folder.list(""), ["out.cast", "t.toml"]);
}

#[test]
fn an_edit_of_an_option_wins_over_an_earlier_key() {
    let folder = Folder::new();
    folder.write("t.toml", tileset('A'));
    let mut terminal = folder.terminal("exec wavefold t.toml");
    sees_map(&terminal, 'A');
    terminal.press("rw").sees("· wrap x");

    folder.write("t.toml", tileset('A') + "[options]\nseed = 5\nwrap = 'y'");
    terminal.sees("seed 5 · wrap y");
}

#[test]
fn watching_to_stdout_names_no_file() {
    let folder = Folder::new();
    folder.write("s.txt", "A\n");
    let terminal = folder.terminal("exec wavefold generate s.txt --size 4x1 --watch -o -");
    terminal.sees("AAAA");

    // The second map comes after all that is said about the first.
    sleep(Duration::from_millis(100));
    folder.write("s.txt", "B\n");
    assert_lacks(&terminal.sees("BBBB"), "wrote");
}

#[cfg(target_os = "linux")]
#[test]
fn half_a_save_is_not_read_while_its_writer_has_the_file_open() {
    let folder = Folder::new();
    folder.write("t.toml", tileset('A'));
    let terminal = folder.terminal("exec wavefold generate t.toml --size 8x1 --watch -o -");
    sees_map(&terminal, 'A');
    // The first map can be out before the watching begins.
    folder.write("t.toml", tileset('B'));
    sees_map(&terminal, 'B');

    write_slowly(&folder.path("t.toml"), &tileset('C'));
    assert_lacks(&sees_map(&terminal, 'C'), "error");
}

#[test]
fn a_file_that_its_writer_never_closes_is_reloaded() {
    let folder = Folder::new();
    folder.write("t.toml", tileset('A'));
    let terminal = folder.terminal("exec wavefold t.toml");
    sees_map(&terminal, 'A');

    let mut file = fs::File::create(folder.path("t.toml")).unwrap();
    file.write_all(tileset('B').as_bytes()).unwrap();
    sees_map(&terminal, 'B');
}

#[test]
fn reloading_goes_on_after_the_working_folder_is_made_again() {
    let folder = Folder::new();
    folder.write("work/s.txt", "aa\naa\n");
    let terminal = folder.terminal("cd work; exec wavefold s.txt -n 1 --size 8x2");
    terminal.sees("aaaaaaaa");
    std::fs::remove_dir_all(folder.path("work")).unwrap();
    terminal.sees("cannot read");
    folder.write("work/s.txt", "bb\nbb\n");
    terminal.sees("bbbbbbbb");
}

#[test]
fn a_pin_follows_its_tile_through_an_edit_of_a_mockup() {
    use crate::support::mockup::{TileSize, draw};

    let folder = Folder::new();
    let save = |rows: &str| _ = folder.save("m.png", &draw(rows, TileSize(4, 4)));
    let painting = |terminal: &mut crate::support::pty::Terminal, name: &str| {
        terminal
            .press(&format!(":save {name} format pins\r"))
            .sees(&format!("saved {name}"));
        let map: serde_json::Value = serde_json::from_str(&folder.read(name)).unwrap();
        let mut cells = map["cells"][0].as_array().unwrap().iter();
        let index = cells.find_map(|cell| cell.as_u64()).unwrap();
        map["legend"][index as usize].clone()
    };
    save("aaaabaaaa\n");
    let mut terminal =
        folder.terminal("exec wavefold m.png --tile-size 4 -n 1 --size 1x1 --improve 0");
    terminal.sees("done");
    terminal.press("\r\r");
    let before = painting(&mut terminal, "1.json");

    save("ccdaaaabaaaa\n");
    // The inspector lists the number of each tile.
    terminal.sees("  3  ");
    let after = painting(&mut terminal, "2.json");
    assert_eq!(before["fingerprint"], after["fingerprint"]);
    assert_ne!(before["name"], after["name"]);

    save("ccdcc\n");
    terminal.sees("dropped 1 pin");
}

#[test]
fn a_tuned_weight_yields_to_the_file_and_goes_with_its_tile() {
    let folder = Folder::new();
    let save = |name: &str, weight: u32| {
        let tile = crate::support::tile(name, &format!("glyph = 'a';weight = {weight}"));
        folder.write("t.toml", tile);
    };
    let has_weight = |screen: &str, weight: &str| screen.split([' ', '│']).any(|it| it == weight);
    save("floor", 11);
    let mut terminal = folder.terminal("exec wavefold t.toml --size 4x2 --seed 1");
    terminal.resize(140, 40);
    terminal.sees("done");
    terminal
        .press("e++e")
        .until(|screen| has_weight(screen, "44"));
    save("floor", 23);
    terminal.until(|screen| has_weight(screen, "23"));

    terminal
        .press("e+e")
        .until(|screen| has_weight(screen, "46"));
    save("lawn", 23);
    terminal.sees("dropped your weight for `floor`");
}
