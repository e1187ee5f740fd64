//! A sample whose maps are all the same, or empty, gets a warning with a remedy.

use crate::support::{Folder, assert_contains, assert_lacks};

/// Every window of 3x3 tells where in the sample it is, but those of 2x2 do not.
const RIGID: [&str; 2] = [
    "....\n.###\n.#o#\n.###\n",
    "#####\n#....\n#.o..\n#....\n#...#\n",
];

#[test]
fn a_wallpaper_is_named_with_a_pattern_size_that_does_better() {
    let folder = Folder::new();
    for (sample, n) in RIGID.into_iter().zip([3, 4]) {
        folder.write("in.txt", sample);
        let options = format!("in.txt -n {n} --size 24 --seed 1");
        assert_contains(
            &folder.text(&format!("check {options}")),
            "the same wallpaper",
        );
        for command in [
            "generate",
            "generate --count 3",
            "record --scale 1 -o out.gif",
        ] {
            let warnings = folder.ok(&format!("{command} {options}")).stderr;
            assert_eq!(
                warnings.matches("the same wallpaper").count(),
                1,
                "{warnings}"
            );

            let (_, remedy) = warnings.split_once("such as -n ").unwrap();
            let better = folder.ok(&format!("{options} -n {} --stats", &remedy[..1]));
            assert!(better.stat("steps") > 10, "{sample}");
            assert_lacks(&better.stderr, "wallpaper");
        }
    }
}

#[cfg(unix)]
#[test]
fn the_view_names_a_wallpaper_too() {
    let folder = Folder::new();
    folder.write("in.txt", RIGID[0]);
    let terminal = folder.terminal("wavefold in.txt");
    terminal.sees("warning: at -n 3 every seed gives the same wallpaper");
}

#[test]
fn a_sample_that_is_only_a_wallpaper_gets_no_warning() {
    let folder = Folder::new();
    folder.write("in.txt", "#.\n.#\n");
    assert_eq!(folder.ok("in.txt --size 24").stderr, "");
}

#[test]
fn a_map_with_nothing_of_a_very_sparse_sample_is_named() {
    let folder = Folder::new();
    let blank_row = format!("{}\n", ".".repeat(60));
    let dotted_row = blank_row.replacen('.', "o", 1);
    folder.write("in.txt", dotted_row + &blank_row.repeat(59));

    let mut empty_count = 0;
    for seed in 1..=6 {
        let outcome = folder.ok(&format!("in.txt --size 24 --seed {seed}"));
        let is_empty = !outcome.stdout().contains('o');
        assert_eq!(outcome.stderr.contains("comes out empty"), is_empty);
        empty_count += usize::from(is_empty);
    }
    assert!(empty_count > 0);
}

#[test]
fn an_empty_map_is_named() {
    let folder = Folder::new();
    // What touches the edge of a sample that does not tile can appear only at the map's edge.
    let corner = format!("ab......\ncd......\n{}", "........\n".repeat(6));
    let air = "....\n".repeat(4);
    let floor = format!("abcd\nefgh\nijkl\nmnop\n\x0c\n{air}\x0c\n{air}\x0c\n{air}");
    for (sample, size) in [(corner, "40"), (floor, "12x12x12")] {
        folder.write("in.txt", sample);
        let options = format!("in.txt -n 2 --no-wrap-input --size {size} --seed 1");
        assert_contains(&folder.ok(&options).stderr, "the map comes out empty");
        assert_contains(
            &folder.text(&format!("check {options}")),
            "the map comes out empty",
        );
        assert_lacks(
            &folder.ok(&format!("{options} --require a=0")).stderr,
            "comes out empty",
        );
    }
}

#[test]
fn a_rule_that_selects_no_cell_gets_a_warning() {
    let folder = Folder::with_inputs("tricky");
    let line = "keep.txt --frame --size 48x27 --connected . --connected + --seed 3";
    let outcome = folder.ok(&format!("{line} --require .=0 --require +=0"));
    for phrase in [
        "--connected . + selected no cell",
        "--balance",
        "--require '.>=20%'",
    ] {
        assert_contains(&outcome.stderr, phrase);
    }
    let outcome = folder.ok("dungeon --size 20 --connected . --require .>=20%");
    assert_eq!(outcome.stderr, "");
}

#[test]
fn a_map_that_only_copies_its_sample_gets_a_warning() {
    let folder = Folder::with_inputs("tricky");
    let input = "keep-rooms.png --tile-size 24x18 -n 1";
    let outcome = folder.ok(&format!("{input} --size 5x5 --seed 1 -o a.png"));
    assert_contains(&outcome.stderr, "only copies the sample");
    assert_contains(
        &folder.text(&format!("check {input}")),
        "only copies the sample",
    );
}
