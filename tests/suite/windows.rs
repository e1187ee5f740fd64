//! One rule says where windows lie: over holes, past the end of a map, and in a turned sample.

use crate::support::{Folder, exit};

const DOT: &str = "...\n.#.\n...\n";

#[test]
fn a_turned_sample_keeps_its_sky_off_its_ground() {
    let folder = Folder::new();
    let cases = [
        // `a` over `b` and `b` over `c`, upright, turned, and that mirrored.
        ("aaa\nbbb\nccc\n", 4, 6),
        // Three such pairs, in four directions.
        ("ss\ntt\nuu\nvv\n", 8, 12),
    ];
    for (sample, symmetry, pattern_count) in cases {
        folder.write("in.txt", sample);
        let report = folder.json(&format!(
            "check in.txt -n 2 --ground --symmetry {symmetry} --json"
        ));
        assert_eq!(report["patterns"], pattern_count, "{sample}");
    }
}

#[test]
fn a_pattern_under_a_hole_or_past_the_end_is_not_used() {
    let folder = Folder::new();
    folder.write("dot.txt", DOT);
    folder.write("hole.txt", "????\n?X??\n????\n");
    let hidden = "dot.txt -n 2 --template hole.txt --hole X --use-all --require #=0";
    folder.fails(hidden, exit::NO_SOLUTION, &["--use-all"]);
    folder.fails(
        "dot.txt -n 2 --size 12x1 --use-all",
        exit::NO_SOLUTION,
        &["--use-all"],
    );

    // With room beside the hole, the dot shows there.
    folder.write("hole.txt", "??????\n?X????\n??????\n");
    let map = folder.text("dot.txt -n 2 --template hole.txt --hole X --use-all --require #=1");
    assert!(map.lines().nth(1).unwrap()[3..5].contains('#'), "{map}");
}

#[test]
#[ignore = "needs clingo"]
fn clingo_does_not_count_a_hidden_pattern_either() {
    let folder = Folder::new();
    folder.write("dot.txt", DOT);
    folder.write("hole.txt", "????\n?X??\n????\n");
    for map in [
        "--template hole.txt --hole X --require '#=0'",
        "--size 12x1",
    ] {
        let verdict = folder.shell(&format!(
            "wavefold export dot.txt -n 2 --use-all {map} | clingo"
        ));
        assert!(verdict.stdout().contains("UNSATISFIABLE"), "{map}");
    }
}

/// The template turned a quarter to the left.
fn turned(template: &str) -> String {
    let rows: Vec<&[u8]> = template.lines().map(str::as_bytes).collect();
    let mut turned = String::new();
    for x in (0..rows[0].len()).rev() {
        turned.extend(rows.iter().map(|row| char::from(row[x])));
        turned.push('\n');
    }
    turned
}

#[test]
fn a_template_with_a_hole_gets_one_verdict_however_it_is_turned() {
    let folder = Folder::new();
    folder.write("dot.txt", DOT);
    let cases = [
        // One window covers both dots and the hole.
        (".....\n..#..\n.#X..\n.....\n.....\n", exit::NO_SOLUTION),
        ("#X\nX#\n", exit::NO_SOLUTION),
        ("#X#\n...\n", exit::SUCCESS),
    ];
    for (template, code) in cases {
        let mut template = template.to_owned();
        for _ in 0..4 {
            let outcome = folder.pipe(&template, "dot.txt -n 2 --hole X --template -");
            assert_eq!(outcome.code, code, "{template}{}", outcome.stderr);
            template = turned(&template);
        }
    }
}

#[test]
fn a_wall_of_holes_parts_the_map_whatever_the_size_of_a_pattern() {
    let folder = Folder::new();
    folder.write("checkers.txt", "ab\nba\n");
    // No one board has both letters where they are pinned.
    let walled = format!("a????Xb????\n{}", "?????X?????\n".repeat(5));
    let gapped = format!("{walled}???????????\n");

    for n in 2..=5 {
        for (template, code) in [(&walled, exit::SUCCESS), (&gapped, exit::NO_SOLUTION)] {
            let mut template = template.clone();
            for _ in 0..4 {
                let command = format!("checkers.txt -n {n} --hole X --template -");
                let outcome = folder.pipe(&template, &command);
                assert_eq!(outcome.code, code, "{n}\n{template}{}", outcome.stderr);
                template = turned(&template);
            }
        }
    }
}

#[test]
fn a_map_lower_than_a_pattern_is_the_top_of_a_whole_strip() {
    let folder = Folder::new();
    let wrapped_row = "--no-wrap-input --wrap x --size 4x1";
    folder.draw("thin.png", "###.# .#### ##o## #####");
    folder.fails(
        &format!("thin.png -n 4 --symmetry 8 {wrapped_row}"),
        exit::NO_SOLUTION,
        &[],
    );

    // Both tops go round and round, but only the first sample's second row follows them.
    folder.write("fits.txt", "ababa\ncdcdc\n");
    folder.write("ends.txt", "ababa\ncdefg\n");
    let row = folder.text(&format!("fits.txt -n 2 {wrapped_row}"));
    assert!(row == "abab\n" || row == "baba\n", "{row}");
    folder.fails(
        &format!("ends.txt -n 2 {wrapped_row}"),
        exit::NO_SOLUTION,
        &[],
    );
}
