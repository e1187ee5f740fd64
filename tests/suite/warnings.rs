//! An input's warnings show once in every command.

use crate::support::{Folder, assert_contains, exit, tile};

const SHORT_ROW: &str = "this row is short";
const LONE_LABEL: &str = "is used only once";

fn doubtful_inputs() -> Folder {
    let folder = Folder::new();
    folder.write("short.txt", "##.\n#.\n");
    let road = tile("road", "glyph = '-';edges = { left = 'raod' }");
    folder.write("lone.toml", tile("grass", "glyph = '.'") + &road);
    folder
}

#[test]
fn every_command_warns_once_on_stderr() {
    let folder = doubtful_inputs();
    for (input, phrase) in [("short.txt", SHORT_ROW), ("lone.toml", LONE_LABEL)] {
        for command in ["", "generate --count 2", "record -o a.gif", "export"] {
            let outcome = folder.ok(&format!("{command} {input} --size 4"));
            assert_eq!(outcome.stderr.matches(phrase).count(), 1, "{command}");
            assert!(!outcome.stdout().contains(phrase), "{command}");
        }
    }
}

#[test]
fn a_failure_does_not_repeat_a_warning() {
    let folder = doubtful_inputs();
    let failures = [
        ("--size 4 --require '#=16'", exit::NO_SOLUTION),
        ("--require 'x=1'", exit::BAD_INPUT),
        ("--size 100000", exit::BAD_INPUT),
    ];
    for (options, code) in failures {
        let outcome = folder.run(&format!("generate short.txt {options}"));
        assert_eq!(outcome.code, code, "{}", outcome.stderr);
        assert_eq!(outcome.stderr.matches(SHORT_ROW).count(), 1, "{options}");
    }
}

#[test]
fn batch_warns_once_for_each_entry() {
    let folder = Folder::new();
    folder.draw("set/tilesets/bends/bend.png", "ab aa");
    let set = r#"<set><tiles><tile name="bend" symmetry="X"/></tiles>
        <neighbors><neighbor left="bend" right="bend"/></neighbors></set>"#;
    folder.write("set/tilesets/bends.xml", set);
    let entry = r#"<simpletiled name="bends" size="3" screenshots="3"/>"#;
    folder.write("set/jobs.xml", format!("<samples>{entry}{entry}</samples>"));

    let stderr = folder.ok("batch set/jobs.xml -o out").stderr;
    assert_eq!(stderr.matches("warning:").count(), 2, "{stderr}");
    assert_contains(&stderr, "warning: entry 1 (bends): ");
    assert_contains(&stderr, "warning: entry 2 (bends): ");
}

#[cfg(unix)]
#[test]
fn the_view_warns_on_load_and_on_reload() {
    let folder = doubtful_inputs();
    let terminal = folder.terminal("wavefold short.txt --size 6");
    terminal.sees(&format!("warning: {SHORT_ROW}"));

    folder.write("short.txt", "##. \n#.. \n");
    terminal.sees("warning: every row ends in blanks");
}
