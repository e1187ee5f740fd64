//! A file is read as what it holds, whatever it is called, or is refused by name. A reading that is
//! a guess comes with a warning.

use crate::support::{Folder, assert_contains, assert_lacks, tile};

/// The cells of the sample in `name`, and the warnings about it. `size` is the sample's own, at
/// which the only map is the sample itself.
#[track_caller]
fn read(name: &str, content: &str, size: &str) -> Reading {
    let folder = Folder::new();
    folder.write(name, content);
    let side = size.split('x').next().unwrap();
    let line = format!("generate {name} -n {side} --no-wrap-input --size {size} --format csv");
    let outcome = folder.pipe(content, &line);
    outcome.assert_code(0);
    Reading {
        cells: outcome.stdout(),
        warnings: outcome.stderr,
    }
}

struct Reading {
    cells: String,
    warnings: String,
}

#[track_caller]
fn warnings_about(name: &str, content: &str) -> String {
    let folder = Folder::new();
    folder.write(name, content);
    let line = format!("generate {name} -n 1 --size 1 --steps 0");
    folder.ok(&line).stderr
}

#[rustfmt::skip]
const FOREIGN_FILES: &[(&[u8], &str)] = &[
    (br#"{"__header__": {"app": "LDtk"}, "levels": []}"#, "an LDtk file"),
    (b"<!-- drawn -->\n<svg width='3'><rect/></svg>", "an SVG drawing"),
    (b"\n<!DOCTYPE html>\n<html><body>404", "an HTML page"),
    (b"\xff\xfe<\0a\0>\x001\0<\0/\0a\0>\0\n\0", "XML"),
    (b"<level>\n  <row>##.", "XML"),
    (b"[[1, 2],\n [2, 1]]\n", "JSON"),
    (b"\xef\xbb\xbf{\n  \"nam", "JSON"),
    (b"{'rows': ['##', '..'],}", "JSON"),
    (b"{\\rtf1\\ansi ##..}", "rich text"),
    (b"P1\n2 2\n0 1\n1 0\n", "a Netpbm image"),
    (b"8BPS\0\x01\0\0", "Photoshop"),
    (b"\x1f\x8b\x08\0\0\0", "a gzip archive"),
    (b"PK\x03\x04\x14\0", "a zip archive"),
];

#[test]
fn other_kinds_of_file_are_refused_by_name() {
    let folder = Folder::new();
    for &(content, kind) in FOREIGN_FILES {
        for name in ["level.txt", "level.csv", "level.png", "level"] {
            folder.write(name, content);
            folder.refuses(&format!("check {name}"), &[name, kind]);
        }
        folder.refuses("pipes --template level.txt", &["level.txt", kind]);

        let piped = folder.pipe(content, "generate -");
        piped.assert_code(2);
        assert_contains(&piped.stderr, kind);
    }
}

#[test]
fn our_own_formats_are_read_under_any_name() {
    let folder = Folder::new();
    folder.ok("generate circuit --size 6 --seed 1 -o map.tmx");
    folder.ok("new pipes pipes.toml");
    folder.write("names.csv", "grass,water,water\nwater,grass,sand\n");
    for original in ["map.tmx", "pipes.toml", "names.csv"] {
        let options = "--size 4 --seed 1 --format json";
        let expected = folder.text(&format!("{original} {options}"));
        let content = folder.read(original);
        for name in ["copy.txt", "copy.bak", "copy"] {
            folder.write(name, &content);
            assert_eq!(folder.text(&format!("{name} {options}")), expected);
        }
        assert_eq!(
            folder.piped_text(content, &format!("- {options}")),
            expected
        );
    }

    folder.draw("set/a.png", "aa aa");
    let set = r#"<set><tiles><tile name="a"/></tiles>
        <neighbors><neighbor left="a" right="a"/></neighbors></set>"#;
    folder.write("set.txt", set);
    assert_eq!(folder.text("set.txt --size 2x1 --format csv"), "a 0,a 0\n");
}

#[test]
fn templates_are_read_under_any_name() {
    let folder = Folder::new();
    let expected = folder.text("pipes --size 5x3 --seed 1");
    for format in ["text", "csv", "json"] {
        let map = folder.text(&format!("pipes --size 5x3 --seed 1 --format {format}"));
        for name in ["t.txt", "t.csv", "t.dat"] {
            folder.write(name, &map);
            let again = folder.text(&format!("pipes --template {name}"));
            assert_eq!(again, expected, "{format} in {name}");
        }
    }
}

#[test]
fn art_that_begins_like_another_format_is_art() {
    let drawings = [
        "<><>\n><><\n",
        "<oo>\n<oo>\n",
        "<!--\n--!>\n",
        "<v.^\n>..<\n",
        "{}{}\n}{}{\n",
        "{\"\"}\n{::}\n",
        "[][]\n[][]\n",
        "[[[[\n]]]]\n",
        "[11]\n[22]\n",
        "[aa]\na=11\n",
        ",,.,\n.,,,\n",
        "aa,b\nb,aa\n",
        "wgT,\n,gTw\n",
        "8BPS\nSPB8\n",
    ];
    let folder = Folder::new();
    for drawing in drawings {
        let square = drawing.repeat(2);
        folder.write("art.txt", &square);
        assert_eq!(folder.text("art.txt -n 4 --no-wrap-input --size 4"), square);
    }
}

#[test]
fn titles_and_comments_are_named() {
    let level = "#######\n#. $ @#\n#  $ .#\n#######\n";
    let titled = warnings_about("s.txt", &format!("; 12\nTitle: Tiny yard\n{level}"));
    assert_contains(&titled, "lines 1 and 2 look like titles");
    let signed = warnings_about("s.txt", &format!("{level}\nby Anon\n"));
    assert_contains(&signed, "line 6 looks like a title");
    let sized = warnings_about("s.txt", "4 2\nWWgg\nWggg\n");
    assert_contains(&sized, "line 1 looks like a title");

    let between = warnings_about("s.txt", &format!("{level}Level 2\n{level}"));
    assert_contains(&between, "line 5 looks like a title");
    let noted = warnings_about("s.txt", "#####\n#.@.#  <- start\n#.$.#\n#####\n");
    assert_contains(&noted, "line 2 looks like a title");

    for plain in [
        level,
        "abcd\nbcda\ncdab\n",
        "#####\n#den#\n#####\n",
        "101\n010\n",
    ] {
        assert_lacks(&warnings_about("s.txt", plain), "title");
    }
}

#[test]
fn trailing_blanks_in_only_some_rows_are_warned_of() {
    let dropped = read("s.txt", "##. \n#..\n.#. \n", "3x3");
    assert_eq!(dropped.cells, "#,#,.\n#,.,.\n.,#,.\n");
    assert_contains(&dropped.warnings, "are dropped");
    assert_contains(&dropped.warnings, "s.txt:1:4");

    let kept = warnings_about("s.txt", "# #\n##   \n#\n");
    assert_contains(&kept, "make the map wider");
    assert_contains(&kept, "s.txt:2:3");

    let folder = Folder::new();
    folder.write("t.txt", "???\n??? \n");
    assert_contains(&folder.ok("pipes --template t.txt").stderr, "t.txt:2:4");
}

#[test]
fn csv_with_empty_margins_or_tabs_is_the_clean_file() {
    let clean = "a 0,b 0\nb 0,a 0\n";
    let forms = [
        ("s.csv", "a 0, b 0, \r\nb 0, a 0, \r\n"),
        ("s.txt", "a 0, b 0, \r\nb 0, a 0, \r\n"),
        ("s.csv", "a 0,b 0\nb 0,a 0\n,\n,\n"),
        ("s.csv", ";;;\n;a 0;b 0;\n;b 0;a 0;\n;;;\n"),
        ("s.csv", "a 0,b 0,,\nb 0,a 0\n"),
        ("s.tsv", "a 0\tb 0\nb 0\ta 0\n"),
        ("s.txt", "a 0\tb 0\t\nb 0\ta 0\t\n"),
        ("-", "\"a 0\";\"b 0\"\n\"b 0\";\"a 0\"\n"),
    ];
    for (name, content) in forms {
        assert_eq!(read(name, content, "2x2").cells, clean, "{content:?}");
    }
    assert_eq!(read("s.csv", forms[0].1, "2x2").warnings, "");
}

#[test]
fn the_last_comma_of_a_template_row_is_warned_of() {
    let folder = Folder::new();
    folder.write("t.csv", "water, water, \r\nwater, water, \r\n");
    let original = folder.ok("terrain --template t.csv");
    assert_eq!(original.stdout(), "~~\n~~\n");
    assert_contains(&original.stderr, "is ignored");

    folder.write("t.csv", "water,water,\nwater,water,\n");
    let open = folder.ok("terrain --template t.csv --steps 0");
    assert_eq!(open.stdout(), "~~?\n~~?\n");
    assert_contains(&open.stderr, "adds a column");
}

#[test]
fn empty_lines_part_the_layers_of_csv_if_they_are_equal_and_the_size_has_a_depth() {
    let layered = read(
        "s.csv",
        "rock,rock\nrock,rock\n\nair,post\nair,air\n",
        "2x2x2",
    );
    assert_eq!(
        layered.cells,
        "rock,rock\nrock,rock\n\x0c\nair,post\nair,air\n"
    );
    assert_contains(&layered.warnings, "taken to start a layer");

    let halves = read("s.csv", "1,1,1,1\n1,0,0,1\n\n1,0,2,1\n1,1,1,1\n", "4x4");
    assert_eq!(halves.cells, "1,1,1,1\n1,0,0,1\n1,0,2,1\n1,1,1,1\n");
    assert_contains(&halves.warnings, "starts no layer");

    let flat = read("s.csv", "1,1,2\n\n1,2,2\n2,2,2\n", "3x3");
    assert_eq!(flat.cells, "1,1,2\n1,2,2\n2,2,2\n");
    assert_contains(&flat.warnings, "s.csv:3:1");

    let text = warnings_about("s.txt", "##\n# \n\n #\n  \n");
    assert_contains(&text, "starts no layer");
}

#[test]
fn a_choice_between_art_and_csv_is_warned_of() {
    let digits = read("s.txt", "0,1\n1,0\n", "2x2");
    assert_eq!(digits.cells, "0,1\n1,0\n");
    assert_contains(&digits.warnings, "s.txt is read as CSV");

    let drawing = read("s.csv", "#.\n.#\n", "2x2");
    assert_eq!(drawing.cells, "#,.\n.,#\n");
    assert_contains(&drawing.warnings, "s.csv is read as character art");

    assert_contains(&warnings_about("s.txt", "a,b\nb,a\n"), "could be a table");
    assert_contains(&warnings_about("s.txt", "1 2\n2 1\n"), "could be a table");
    let ragged = warnings_about("s.txt", "grass,grass,water\nsand,water\n");
    assert_contains(&ragged, "could be a table");
    for code in ["[1,1],\n[1,0],\n", "\"#.#\",\n\".#.\"\n"] {
        assert_contains(&warnings_about("s.txt", code), "copied from a program");
    }
}

#[test]
fn a_drawing_with_one_comma_in_each_row_stays_a_drawing() {
    for drawing in ["1111,11111\n10000,0001\n", "wwgg,ggT\nwggT,gTT\n"] {
        let folder = Folder::new();
        folder.write("s.txt", drawing);
        let report = folder.text("check s.txt -n 1");
        let width = drawing.find('\n').unwrap();
        assert_contains(&report, &format!("a sample of {width}x2"));
        assert_contains(&report, "could be a table");
    }
}

#[test]
fn headings_are_named_and_the_top_of_a_room_is_not() {
    for headed in [
        "x,y,z\n1,1,2\n",
        "A,B,C\nsand,sand,sea\n",
        "0,1,2,3\n2,2,0,2\n",
        "col1,col2,col3,col4\nsand,sand,sea,sea\n",
        "top,1\nmiddle,1\nbottom,2\n",
    ] {
        assert_contains(&warnings_about("s.csv", headed), "looks like headings");
    }
    for room in [
        "1,2,3\n4,5,6\n4,5,6\n7,8,9\n",
        "0,1,2,3\n16,17,18,19\n16,17,18,19\n",
        "nw,north,ne\nwest,floor,east\nwest,floor,east\n",
    ] {
        assert_lacks(&warnings_about("s.csv", room), "headings");
    }
}

#[test]
fn two_spellings_of_one_name_are_warned_of() {
    assert_contains(&warnings_about("s.csv", "sand,SAND\n"), "`sand` and `SAND`");
    assert_contains(&warnings_about("s.csv", "1,1.0\n"), "`1` and `1.0`");
    assert_eq!(warnings_about("s.csv", "a,A\n"), "");
}

#[test]
fn one_stray_byte_does_not_change_the_encoding() {
    let folder = Folder::new();
    folder.write("zero.csv", "ab,c\0\nc,ab\nab,ab\n\n");
    folder.refuses("zero.csv", &["neither text nor an image"]);

    folder.write("stray.csv", ["é,ö\nô,ç".as_bytes(), b"\xeb\n"].concat());
    folder.refuses("stray.csv", &["stray.csv:2:4", "not valid UTF-8"]);
}

#[test]
fn whole_numbers_in_json_may_have_a_point() {
    let folder = Folder::new();
    let map = |version: &str| {
        let rest = r#""width": 2.0, "legend": [{"name": "water"}], "cells": [[0.0, -1e0]]"#;
        format!(r#"{{"version": {version}, {rest}}}"#)
    };
    folder.write("t.json", map("1.0"));
    assert_eq!(folder.text("terrain --template t.json --hole X"), "~X\n");

    folder.write("t.json", map("1.5"));
    folder.refuses("terrain --template t.json", &["version 1, not 1.5"]);
}

/// A folder with a picture that wavefold made, as `name`.
fn with_own_picture(name: &str) -> Folder {
    let folder = Folder::new();
    folder.ok("generate checker --size 2 -o map.png");
    folder.write(name, folder.bytes("map.png"));
    folder
}

#[test]
fn images_that_wavefold_made_are_named_when_they_are_left_out() {
    let folder = with_own_picture("tiles/cropped.png");
    folder.refuses("tiles", &["holds no images", "cropped.png"]);

    folder.draw("tiles/plain.png", "aa aa");
    let outcome = folder.ok("tiles --size 2x1 --format csv");
    assert_eq!(outcome.stdout(), "plain,plain\n");
    assert_contains(&outcome.stderr, "cropped.png");
}

#[test]
fn a_folder_that_is_no_input_does_not_hide_a_built_in() {
    let line = "pipes --size 6x2 --seed 1";
    let expected = Folder::new().text(line);

    let folder = Folder::new();
    folder.ok("record pipes --size 2 -o pipes/");
    let after_recording = folder.ok(line);
    assert_eq!(after_recording.stdout(), expected);
    assert_eq!(after_recording.stderr, "");
    folder.refuses("./pipes", &["holds no images"]);

    folder.write("pipes/own.toml", tile("only", "glyph = 'o'"));
    assert_eq!(folder.text(line), "oooooo\noooooo\n");

    let with_map = with_own_picture("pipes/cropped.png").ok(line);
    assert_eq!(with_map.stdout(), expected);
    assert_contains(&with_map.stderr, "`pipes` is the built-in");
}

#[test]
fn blanks_at_the_end_of_every_row_are_no_cells() {
    let padded = read("s.txt", "#.#  \n.##  \n#..  \n", "3x3");
    assert_eq!(padded.cells, read("s.txt", "#.#\n.##\n#..\n", "3x3").cells);
    assert_contains(&padded.warnings, "s.txt:1:4");

    let folder = Folder::new();
    folder.write("t.txt", "~~~ \n~~~ \n");
    let output = folder.ok("terrain --template t.txt");
    assert_eq!(output.stdout(), "~~~\n~~~\n");
    assert_contains(&output.stderr, "every row ends in blanks");

    // Where the blank is a symbol, such a column is part of the template.
    folder.write("t.txt", "?? \n?? \n");
    let map = folder.ok("pipes --template t.txt").stdout();
    assert!(map.lines().all(|row| row.chars().count() == 3), "{map}");
}

#[test]
fn a_number_selects_its_symbol_however_it_is_spelled() {
    let folder = Folder::new();
    folder.write("plain.csv", "0,1\n1,0\n");
    folder.write("float.csv", "0.0,1.0\n1.0,0.0\n");
    for one in ["1", "1.0", "1E+00", "01", "１"] {
        folder.write("t.csv", format!("{one},?\n?,?\n"));
        let options = "-n 2 --wrap-input --template t.csv --format csv";
        let map = |sample: &str| folder.ok(&format!("{sample} {options}")).stdout();
        assert_eq!(map("plain.csv"), "1,0\n0,1\n");
        assert_eq!(map("float.csv"), "1.0,0.0\n0.0,1.0\n");
    }
}

#[test]
fn an_empty_last_row_of_a_template_that_has_marks_is_warned_of() {
    let folder = Folder::new();
    folder.write("t.csv", "water,?\n,\n");
    assert_contains(&folder.ok("terrain --template t.csv").stderr, "t.csv:2:1");
    folder.write("t.csv", "water,\n,\n");
    assert_lacks(&folder.ok("terrain --template t.csv").stderr, "warning");
}
