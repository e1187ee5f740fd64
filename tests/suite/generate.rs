//! `generate`: formats, seeds, pipes and exit codes.

use std::collections::HashSet;

use image::Rgba;

use crate::support::oracle::{self, Position, glyphs};
use crate::support::{Folder, assert_contains, assert_lacks, exit};

/// A colour as the JSON legend writes it, for a pixel that is opaque or fully transparent.
fn hex_color(Rgba([red, green, blue, alpha]): Rgba<u8>) -> String {
    let suffix = if alpha == 0 { "00" } else { "" };
    format!("#{red:02x}{green:02x}{blue:02x}{suffix}")
}

#[test]
fn text_csv_json_and_png_show_the_same_map() {
    let folder = Folder::new();
    folder.draw("s.png", "ab_. abb. ....");
    let line = "generate s.png -n 2 --size 9x7 --seed 4";

    let text = folder.text(line);
    assert_eq!(text.len(), 70);

    let json = folder.json(&format!("{line} --format json"));
    assert_eq!(json["version"], 1);
    assert_eq!(json["width"], 9);
    assert_eq!(json["height"], 7);
    assert_eq!(json["seed"], 4);

    folder.ok(&format!("{line} --scale 3 -o OUT.PNG"));
    let image = folder.image("OUT.PNG");
    assert_eq!(image.dimensions(), (27, 21));
    assert!(image.pixels().any(|pixel| *pixel == Rgba([0; 4])));

    let csv = folder.text(&format!("{line} --format csv"));
    let names: Vec<Vec<&str>> = csv.lines().map(|row| row.split(',').collect()).collect();
    let map = glyphs(&text);
    for Position { x, y } in oracle::positions(&map) {
        let index = json["cells"][y][x].as_u64().unwrap() as usize;
        let entry = &json["legend"][index];
        let pixel = *image.get_pixel(3 * x as u32 + 2, 3 * y as u32 + 1);
        assert_eq!(entry["color"], hex_color(pixel));
        assert_eq!(entry["glyph"], map[y][x].to_string());
        assert_eq!(entry["name"], names[y][x]);
    }
}

#[test]
fn sizes_default_by_the_kind_of_input() {
    let size = |input: &str| {
        let map = glyphs(&Folder::new().text(input));
        format!("{}x{}", map[0].len(), map.len())
    };
    assert_eq!(size("islands"), "48x48");
    assert_eq!(size("dungeon"), "80x24");
    assert_eq!(size("pipes"), "80x24");
    assert_eq!(size("circuit"), "24x24");
}

#[test]
fn a_closed_pipe_is_no_error() {
    let text = Folder::new().head("pipes --size 60x2000", 3);
    for row in glyphs(&text) {
        assert_eq!(row.len(), 60);
        assert!(row.iter().all(|&glyph| "━┃┏┓┗┛ ".contains(glyph)), "{text}");
    }
}

#[test]
fn a_random_seed_can_be_recovered_from_the_stats() {
    let folder = Folder::new();
    let first = folder.ok("maze --stats");
    let again = folder.text(&format!("maze --seed {}", first.stat("seed")));
    assert_eq!(again, first.stdout());
}

#[test]
fn a_random_seed_can_be_recovered_from_a_png_or_a_gif() {
    let folder = Folder::new();
    for (command, output) in [
        ("generate maze", "out.png"),
        ("record maze --size 8", "out.gif"),
    ] {
        let outcome = folder.ok(&format!("{command} -o {output} --stats"));
        let comment = format!("wavefold, seed {}", outcome.stat("seed"));
        let file = folder.bytes(output);
        let has_comment = String::from_utf8_lossy(&file).contains(&comment);
        assert!(has_comment, "no `{comment}` in {output}");
    }
}

#[test]
fn the_stats_describe_the_run_in_numbers() {
    let stats = Folder::new().ok("maze --stats").stats();
    for key in ["patterns", "steps", "contradictions", "seconds"] {
        assert!(stats[key].is_number(), "{key} in {stats}");
    }
}

fn knots(folder: &Folder, seed: u64) -> String {
    folder.text(&format!("knots --size 20 --seed {seed}"))
}

#[test]
fn count_gives_consecutive_seeds_in_order_on_any_number_of_threads() {
    let folder = Folder::new();
    let seeds = [u64::MAX - 1, u64::MAX, 0, 1, 2];
    let one_by_one = seeds.map(|seed| knots(&folder, seed)).join("\n");

    let first = seeds[0];
    for threads in [1, 2, 7] {
        let line = format!("knots --size 20 --seed {first} --count 5 --threads {threads}");
        assert_eq!(folder.text(&line), one_by_one, "{threads} threads");
    }
}

#[test]
fn count_writes_a_file_for_each_seed() {
    let folder = Folder::new();
    folder.ok("generate knots --size 20 --seed 0 --count 2 -o map-{seed}.txt");
    assert_eq!(folder.read("map-0.txt"), knots(&folder, 0));
    assert_eq!(folder.read("map-1.txt"), knots(&folder, 1));

    folder.refuses("generate knots --count 2 -o map.txt", &["{seed}"]);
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
        let line = format!("{input} --seed 8");
        let map_with = |cpu: &str| folder.run_with_env(&line, "WAVEFOLD_CPU", cpu).stdout();
        let best = map_with("best");
        assert!(!best.is_empty(), "{input}");
        assert_eq!(map_with("portable"), best, "{input}");
        assert_eq!(map_with("avx2"), best, "{input}");
    }
}

#[test]
fn ascii_draws_lines_with_dashes_bars_and_pluses() {
    let folder = Folder::new();
    let expected = folder
        .text("pipes --seed 1")
        .replace('━', "-")
        .replace('┃', "|")
        .replace(['┏', '┓', '┗', '┛'], "+");
    assert_eq!(folder.text("pipes --seed 1 --ascii"), expected);
}

#[test]
fn ascii_is_seven_bit_and_keeps_glyphs_apart() {
    let folder = Folder::new();
    let unicode = folder.text("lakes --seed 1");
    let ascii = folder.text("lakes --seed 1 --ascii");
    assert!(ascii.is_ascii(), "{ascii}");

    let stand_ins: HashSet<_> = unicode.chars().zip(ascii.chars()).collect();
    for (glyph, stand_in) in &stand_ins {
        for (other_glyph, other_stand_in) in &stand_ins {
            assert_eq!(
                glyph == other_glyph,
                stand_in == other_stand_in,
                "{glyph} is {stand_in}, and {other_glyph} is {other_stand_in}"
            );
        }
    }
}

/// Removes the escape sequences that set colours, each of which ends with `m`.
fn without_colors(text: &str) -> String {
    text.split('\x1b')
        .map(|part| part.split_once('m').map_or(part, |(_, after)| after))
        .collect()
}

#[test]
fn colour_is_added_only_on_request_when_piped() {
    let folder = Folder::new();
    let plain = folder.text("terrain --seed 1");
    let colored = folder.text("terrain --seed 1 --color always");
    assert_lacks(&plain, "\x1b");
    assert_contains(&colored, "\x1b[38;2;");
    assert_eq!(without_colors(&colored), plain);
}

#[test]
fn steps_stops_early_and_its_output_is_a_template() {
    let folder = Folder::new();
    let outcome = folder.ok("pipes --size 20x8 --seed 1 --steps 30 --stats");
    assert_eq!(outcome.stat("steps"), 30);
    let partial = outcome.stdout();
    assert_contains(&partial, "?");

    let whole = folder.piped_text(&partial, "pipes --template -");
    assert_lacks(&whole, "?");
    assert_eq!(whole.chars().count(), partial.chars().count());
    for (before, after) in partial.chars().zip(whole.chars()) {
        assert!(before == '?' || before == after, "{partial}\n{whole}");
    }
}

#[test]
fn a_failure_names_its_cause_and_leaves_the_output_alone() {
    let folder = Folder::new();
    folder
        .write("empty.txt", "")
        .write("blank.txt", "\n\n")
        .write("corrupt.png", b"\x89PNG\r\n\x1a\n\0\0\0")
        .write("small.txt", "ab\ncd\n")
        .write("out.txt", "precious");
    let fails = |line: &str, code: i32, phrases: &[&str]| {
        folder.fails(&format!("generate {line} -o out.txt"), code, phrases);
    };
    let refuses = |line: &str, phrases: &[&str]| fails(line, exit::BAD_INPUT, phrases);

    refuses("missing.png", &["missing.png", "cannot read"]);
    refuses("pipez", &["did you mean the built-in `pipes`"]);
    refuses("empty.txt", &["empty.txt is empty"]);
    refuses("blank.txt", &["blank.txt is empty"]);
    refuses("corrupt.png", &["corrupt.png", "corrupt or incomplete"]);
    refuses(
        "small.txt --no-wrap-input",
        &["small.txt", "smaller than a 3x3 pattern"],
    );
    refuses(
        "metro --subset rials",
        &["unknown subset `rials`", "`rails`"],
    );
    refuses("pipes --size 0x4", &["size", "at least 1"]);
    refuses("pipes -n 2", &["--pattern-size", "tileset"]);
    refuses(
        "pipes --border lava",
        &["--border", "unknown symbol `lava`"],
    );
    refuses("out.txt", &["out.txt is an input"]);
    fails(
        "checker --size 47 --wrap xy",
        exit::NO_SOLUTION,
        &["no solution at 47x47", "--wrap"],
    );
    fails(
        "pipes --size 300 --timeout 0",
        exit::GAVE_UP,
        &["gave up", "--timeout"],
    );

    assert_eq!(folder.read("out.txt"), "precious");
    assert_eq!(folder.list("").len(), 5);
}

#[test]
fn an_output_that_cannot_be_written_is_named() {
    let folder = Folder::new();
    folder.refuses(
        "generate pipes -o out.jpg",
        &["unknown output format `jpg`"],
    );
    folder.refuses(
        "generate pipes -o nowhere/out.txt",
        &["cannot write nowhere/out.txt"],
    );
}

#[test]
fn a_file_wins_over_a_builtin() {
    let folder = Folder::new();
    folder.write("pipes", "x\n");
    assert_eq!(folder.text("pipes --size 2x1"), "xx\n");
}

#[test]
fn the_command_line_wins_over_the_options_in_a_file() {
    let folder = Folder::new();
    let toml = "sample = 's.txt'\n\
        [options]\nsize = '2x3'\nground = true\nn = 2\nseed = 1\nstats = true";
    folder.write("a/s.toml", toml);
    folder.write("a/s.txt", "a\nb\nb\nc\n");
    assert_eq!(folder.text("a/s.toml"), "aa\nbb\ncc\n");

    let overridden = folder.ok("a/s.toml --size 1x40 --no-ground --no-stats");
    assert_contains(&overridden.stdout(), "c\na\n");
    assert_eq!(overridden.stderr, "");
}

#[test]
fn a_tile_is_never_overwritten_and_output_among_the_tiles_is_not_a_tile() {
    let folder = Folder::new();
    folder.draw("tiles/a.png", "aa aa");
    folder.refuses("generate tiles -o tiles/a.png", &["is an input"]);

    folder.ok("generate tiles -o tiles/map.tmx");
    folder.ok("generate tiles -o tiles/map.png");
    folder.ok("record tiles -o tiles/map.gif");
    folder.ok("check tiles -o tiles/sheet.png");
    assert_eq!(folder.list("tiles").len(), 6);
    assert_eq!(folder.ok("tiles --stats").stat("patterns"), 1);
}

#[cfg(unix)]
#[test]
fn output_goes_through_a_link() {
    let folder = Folder::new();
    folder.write("s.txt", "x");
    std::os::unix::fs::symlink("far.txt", folder.path("link.txt")).unwrap();

    folder.ok("generate s.txt --size 2x1 -o link.txt");
    assert!(folder.path("link.txt").is_symlink());
    assert_eq!(folder.read("far.txt"), "xx\n");
}

#[cfg(unix)]
#[test]
fn output_goes_through_descriptors() {
    let folder = Folder::new();
    folder.write("s.txt", "x");
    folder.shell("{ echo a; wavefold generate s.txt --size 2x1 -o /dev/stdout; echo b; } > log");
    folder.shell("wavefold generate s.txt --size 2x1 -o /dev/fd/3 3>> log");
    assert_eq!(folder.read("log"), "a\nxx\nb\nxx\n");
}

#[test]
fn a_misspelt_or_late_command_is_named() {
    let folder = Folder::new();
    folder.refuses("genrate dungeon", &["did you mean `generate`?"]);
    folder.refuses("--seed 1 generate pipes", &["`generate` must come first"]);
}

#[test]
fn a_misspelt_flag_is_named_after_an_input_that_is_like_a_command() {
    let folder = Folder::new();
    folder.write("match", "ab\nba\n");
    folder.refuses("checkers --sizee 9", &["'--sizee'", "'--size'"]);
    folder.refuses("match --sead 9", &["'--sead'"]);
    folder.refuses("pipes --border man --sise 9", &["'--sise'"]);
    folder.refuses("--fps 9 record pipes", &["`record` must come first"]);
    folder.refuses("chek pipes", &["did you mean `check`?"]);
}
