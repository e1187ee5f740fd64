//! `--pin`. `brute_force.rs` compares it with templates.

use crate::support::oracle::glyphs;
use crate::support::{Folder, assert_contains, exit};

#[test]
fn pins_combine_with_each_other_and_with_a_template() {
    let folder = Folder::new();
    folder.write("t.txt", "~???????\n????????\n");
    folder.write(
        "s.toml",
        "sample = 'r.txt'\n[options]\npin = ['@@2,1']\nn = 1\n",
    );
    folder.write("r.txt", "...\n.@.\n...\n");
    for seed in 1..=5 {
        let pins = "--pin mountain@7,1 --pin '!water&!grass@1,0'";
        let map = glyphs(&folder.text(&format!("terrain --template t.txt {pins} --seed {seed}")));
        assert_eq!([map[0][0], map[0][1], map[1][7]], ['~', '.', '^']);
        let map = glyphs(&folder.text(&format!("s.toml --size 5x3 --seed {seed}")));
        assert_eq!(map[1][2], '@');
    }
}

#[test]
fn a_wrong_pin_is_named() {
    let folder = Folder::new();
    folder.write("t.txt", "X?\n??\n");
    for (options, phrase) in [
        (
            "--size 8x4 --pin water@8,0",
            "--pin water@8,0: that cell lies outside the map of 8x4",
        ),
        ("--pin water@0,0,1", "outside the map"),
        ("--pin lava@0,0", "unknown symbol `lava`"),
        ("--pin water@-1,0", "expected SYMBOL@X,Y"),
        ("--pin water@0,0 --template t.txt --hole X", "is a hole"),
        (
            "--pin water@0,0 --at 0,0",
            "--at cannot be combined with --pin",
        ),
        (
            "--pin water@0,0 --endless",
            "--endless cannot be combined with --pin",
        ),
    ] {
        folder.refuses(&format!("generate terrain {options}"), &[phrase]);
    }
    let clash = "the pins `water` at (0, 0) and `mountain` at (1, 0) clash";
    folder.fails(
        "generate terrain --pin water@0,0 --pin mountain@1,0",
        exit::NO_SOLUTION,
        &[clash],
    );
}

#[test]
fn a_pin_too_near_the_border_is_told_that_it_needs_room() {
    let folder = Folder::with_inputs("hard");
    let line = "generate rogue.txt --symmetry 8 --size 30x15 --border '#'";
    let outcome = folder.run(&format!("{line} --pin E@1,7"));
    outcome.assert_code(exit::NO_SOLUTION);
    assert_contains(&outcome.stderr, "`E` needs more room from the border");
    assert!(!outcome.stderr.contains("patterns"));
    folder.ok(&format!("{line} --pin E@6,7"));
}
