//! `generate`: formats, seeds, pipes and exit codes.

use std::io::{BufRead, BufReader};

use crate::support::oracle::{self, glyphs};
use crate::support::{BINARY, Folder, repository};

#[test]
fn text_csv_json_and_png_show_the_same_map() {
    let folder = Folder::new();
    folder.draw("s.png", "ab_. abb. ....");
    let line = "generate s.png -n 2 --size 9x7 --seed 4";
    let (text, csv, json) = (
        folder.text(line),
        folder.text(&format!("{line} --format csv")),
        folder.json(&format!("{line} --format json")),
    );
    folder.ok(&format!("{line} --scale 3 -o OUT.PNG"));
    let image = image::load_from_memory(&folder.bytes("OUT.PNG"))
        .unwrap()
        .into_rgba8();
    assert_eq!(
        [
            &json["version"],
            &json["width"],
            &json["height"],
            &json["seed"]
        ],
        [1, 9, 7, 4]
    );
    assert_eq!((image.dimensions(), text.len()), ((27, 21), 70));
    for (x, y) in oracle::positions(&glyphs(&text)) {
        let entry = &json["legend"][json["cells"][y][x].as_u64().unwrap() as usize];
        let [r, g, b, a] = image.get_pixel(3 * x as u32 + 2, 3 * y as u32 + 1).0;
        assert_eq!(
            entry["color"],
            format!("#{r:02x}{g:02x}{b:02x}{}", if a == 0 { "00" } else { "" })
        );
        assert_eq!(entry["glyph"], glyphs(&text)[y][x].to_string());
        assert_eq!(
            entry["name"],
            csv.lines().nth(y).unwrap().split(',').nth(x).unwrap()
        );
    }
    assert!(image.pixels().any(|pixel| pixel.0 == [0; 4]));
}

#[test]
fn sizes_default_by_the_kind_of_input() {
    for (input, size) in [
        ("islands", [48, 48]),
        ("dungeon", [80, 24]),
        ("pipes", [80, 24]),
        ("circuit", [24, 24]),
    ] {
        let map = glyphs(&Folder::new().text(input));
        assert_eq!([map[0].len(), map.len()], size, "{input}");
    }
}

#[test]
fn a_closed_pipe_is_no_error() {
    let mut child = Folder::new()
        .command(BINARY, "pipes --size 60x2000")
        .current_dir(repository(""))
        .spawn()
        .unwrap();
    let lines: Vec<String> = BufReader::new(child.stdout.take().unwrap())
        .lines()
        .take(3)
        .map(Result::unwrap)
        .collect();
    assert!(
        lines.iter().all(|line| line.chars().count() == 60
            && line.chars().all(|glyph| "━┃┏┓┗┛ ".contains(glyph)))
    );
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn a_random_seed_can_be_recovered() {
    let folder = Folder::new();
    let first = folder.ok("maze --stats");
    assert_eq!(
        folder.text(&format!("maze --seed {}", first.stat("seed"))),
        first.stdout()
    );
    assert!(
        ["patterns", "steps", "contradictions", "seconds"]
            .iter()
            .all(|key| first.stats()[key].is_number())
    );
    for command in [
        "generate maze -o out.png",
        "record maze --size 8 -o out.gif",
    ] {
        let seed = folder.ok(&format!("{command} --stats")).stat("seed");
        let file = folder.bytes(command.rsplit(' ').next().unwrap());
        assert!(String::from_utf8_lossy(&file).contains(&format!("wavefold, seed {seed}")));
    }
}

#[test]
fn count_gives_consecutive_seeds_in_order_on_any_number_of_threads() {
    let folder = Folder::new();
    let singles: Vec<String> = [u64::MAX - 1, u64::MAX, 0, 1, 2]
        .iter()
        .map(|seed| folder.text(&format!("knots --size 20 --seed {seed}")))
        .collect();
    for threads in [1, 2, 7] {
        assert_eq!(
            folder.text(&format!(
                "knots --size 20 --seed {} --count 5 --threads {threads}",
                u64::MAX - 1
            )),
            singles.join("\n")
        );
    }
    folder.ok("generate knots --size 20 --seed 0 --count 2 -o map-{seed}.txt");
    assert_eq!(
        [folder.read("map-0.txt"), folder.read("map-1.txt")],
        singles[2..4]
    );
    folder.fails("generate knots --count 2 -o map.txt", 2, &["{seed}"]);
}

#[test]
fn every_instruction_set_gives_the_same_map() {
    let folder = Folder::new();
    for input in [
        "pipes",
        "maze",
        "islands --size 30",
        "cave -n 4 --size 14",
        "bricks --size 24",
        "towers",
    ] {
        let map = |cpu: &str| {
            Folder::execute(
                folder
                    .command(BINARY, &format!("{input} --seed 8"))
                    .env("WAVEFOLD_CPU", cpu),
                b"",
            )
            .stdout()
        };
        assert!(
            !map("best").is_empty() && map("portable") == map("best") && map("avx2") == map("best"),
            "{input}"
        );
    }
}

#[test]
fn ascii_is_seven_bit_and_keeps_glyphs_apart() {
    let folder = Folder::new();
    let plain = folder
        .text("pipes --seed 1")
        .replace('━', "-")
        .replace('┃', "|")
        .replace(['┏', '┓', '┗', '┛'], "+");
    assert_eq!(folder.text("pipes --seed 1 --ascii"), plain);
    let (fancy, ascii) = (
        folder.text("lakes --seed 1"),
        folder.text("lakes --seed 1 --ascii"),
    );
    let pairs: std::collections::HashSet<(char, char)> = fancy.chars().zip(ascii.chars()).collect();
    assert!(
        ascii.is_ascii()
            && pairs
                .iter()
                .all(|a| pairs.iter().all(|b| (a.0 == b.0) == (a.1 == b.1)))
    );
}

#[test]
fn colour_is_added_only_on_request_when_piped() {
    let folder = Folder::new();
    let (plain, colored) = (
        folder.text("terrain --seed 1"),
        folder.text("terrain --seed 1 --color always"),
    );
    let stripped: String = colored
        .split('\x1b')
        .map(|part| part.split_once('m').map_or(part, |parts| parts.1))
        .collect();
    assert!(!plain.contains('\x1b') && colored.contains("\x1b[38;2;") && stripped == plain);
}

#[test]
fn steps_stops_early_and_its_output_is_a_template() {
    let folder = Folder::new();
    let partial = folder.ok("pipes --size 20x8 --seed 1 --steps 30 --stats");
    assert!(partial.stat("steps") == 30 && partial.stdout().contains('?'));
    let whole = folder.pipe(&partial.bytes, "pipes --template -").stdout();
    assert!(
        !whole.contains('?')
            && partial
                .stdout()
                .chars()
                .zip(whole.chars())
                .all(|(a, b)| a == '?' || a == b)
    );
}

#[test]
fn bad_input_names_its_cause_and_leaves_the_output_alone() {
    let folder = Folder::new();
    folder
        .write("empty.txt", "")
        .write("blank.txt", "\n\n")
        .write("corrupt.png", b"\x89PNG\r\n\x1a\n\0\0\0")
        .write("small.txt", "ab\ncd\n")
        .write("out.txt", "precious");
    for (line, code, phrases) in [
        ("missing.png", 2, &["missing.png", "cannot read"][..]),
        ("pipez", 2, &["did you mean the built-in `pipes`"]),
        ("empty.txt", 2, &["empty.txt is empty"]),
        ("blank.txt", 2, &["blank.txt is empty"]),
        ("corrupt.png", 2, &["corrupt.png", "corrupt or incomplete"]),
        (
            "small.txt --no-wrap-input",
            2,
            &["small.txt", "smaller than a 3x3 pattern"],
        ),
        (
            "metro --subset rials",
            2,
            &["unknown subset `rials`", "`rails`"],
        ),
        ("pipes --size 0x4", 2, &["size", "at least 1"]),
        ("pipes -n 2", 2, &["--pattern-size", "tileset"]),
        (
            "pipes --border lava",
            2,
            &["--border", "unknown symbol `lava`"],
        ),
        ("out.txt", 2, &["out.txt is an input"]),
        (
            "checker --size 47 --wrap xy",
            1,
            &["no solution at 47x47", "--wrap"],
        ),
        ("pipes --size 300 --timeout 0", 3, &["gave up", "--timeout"]),
    ] {
        folder.fails(&format!("generate {line} -o out.txt"), code, phrases);
    }
    assert_eq!(
        (folder.read("out.txt").as_str(), folder.list("").len()),
        ("precious", 5)
    );
    folder.fails(
        "generate pipes -o out.jpg",
        2,
        &["unknown output format `jpg`"],
    );
    folder.fails(
        "generate pipes -o nowhere/out.txt",
        2,
        &["cannot write nowhere/out.txt"],
    );
}

#[test]
fn a_file_wins_over_a_builtin_and_the_command_line_over_a_file() {
    let folder = Folder::new();
    assert_eq!(
        folder.write("pipes", "x\n").text("pipes --size 2x1"),
        "xx\n"
    );
    folder.write("a/s.txt", "a\nb\nb\nc\n").write(
        "a/s.toml",
        "sample = 's.txt'\n[options]\nsize = '2x3'\nground = true\nn = 2\nseed = 1\nstats = true",
    );
    assert_eq!(folder.text("a/s.toml"), "aa\nbb\ncc\n");
    let overridden = folder.ok("a/s.toml --size 1x40 --no-ground --no-stats");
    assert!(overridden.stdout().contains("c\na\n") && overridden.stderr.is_empty());
}

#[test]
fn a_tile_is_never_overwritten_and_output_among_the_tiles_is_not_a_tile() {
    let folder = Folder::new();
    folder
        .draw("tiles/a.png", "aa aa")
        .fails("generate tiles -o tiles/a.png", 2, &["is an input"]);
    for line in [
        "generate tiles -o tiles/map.tmx",
        "generate tiles -o tiles/map.png",
        "record tiles -o tiles/map.gif",
        "check tiles -o tiles/sheet.png",
    ] {
        folder.ok(line);
    }
    assert_eq!(
        (
            folder.list("tiles").len(),
            folder.ok("tiles --stats").stat("patterns")
        ),
        (6, 1)
    );
}

#[cfg(unix)]
#[test]
fn output_goes_through_links_and_descriptors() {
    let folder = Folder::new();
    let make = "wavefold generate s.txt --size 2x1 -o";
    folder.write("s.txt", "x").shell(&format!("ln -s far.txt link.txt; {make} link.txt; {{ echo a; {make} /dev/stdout; echo b; }} > log; {make} /dev/fd/3 3>> log"));
    assert!(folder.path("link.txt").is_symlink());
    assert_eq!(
        [folder.read("far.txt"), folder.read("log")],
        ["xx\n", "a\nxx\nb\nxx\n"]
    );
}

#[test]
fn a_misspelt_or_late_command_is_named() {
    Folder::new().fails("genrate dungeon", 2, &["did you mean `generate`?"]);
    Folder::new().fails(
        "--seed 1 generate pipes",
        2,
        &["`generate` must come first"],
    );
}
