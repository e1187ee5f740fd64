//! `export` and `generate --answer`.

use crate::brute_force::Puzzle;
use crate::support::oracle::{self, glyphs};
use crate::support::{Dice, Folder};

#[test]
fn an_answer_is_checked_against_the_rules() {
    let folder = Folder::new();
    let answer = |atoms: &str, options: &str| {
        folder.pipe(
            format!("clingo version 5\nAnswer: 1\n{atoms}\nSATISFIABLE\n"),
            &format!("generate pipes --size 2x1 --answer - {options}"),
        )
    };
    assert_eq!(answer("at((1,0),1) at((0,0),3)", "").stdout(), "┗━\n");
    for (atoms, options, phrase) in [
        ("at((0,0),1) at((1,0),0)", "", "breaks a rule"),
        (
            "at((0,0),1) at((1,0),1)",
            "--require space>=1",
            "breaks a rule",
        ),
        ("at((0,0),1)", "", "(1, 0) has 0 patterns"),
        ("at((0,0),1) at((1,0),70)", "", "no pattern 70"),
        ("at((0,0),1) at((x", "", "cannot read"),
    ] {
        let outcome = answer(atoms, options);
        assert!(
            outcome.code == 2 && outcome.stderr.contains(phrase),
            "{}",
            outcome.stderr
        );
    }
    let codes = ["UNSATISFIABLE", "UNKNOWN", "hello"]
        .map(|text| folder.pipe(text, "generate pipes --answer -").code);
    assert_eq!(codes, [1, 3, 2]);
}

#[test]
fn what_cannot_be_exported_is_refused_by_name() {
    for option in [
        "--loop pipe",
        "--forbid-block space:2",
        "--balance",
        "--maximize pipe",
        "--steps 3",
    ] {
        Folder::new().fails(
            &format!("export pipes {option}"),
            2,
            &[option.split(' ').next().unwrap(), "cannot be exported"],
        );
    }
}

#[test]
#[ignore = "needs clingo"]
fn clingo_and_wavefold_agree_on_two_hundred_random_problems() {
    let (folder, mut dice, mut solved) = (Folder::new(), Dice(11), 0);
    for _ in 0..200 {
        let puzzle = Puzzle::random(&mut dice, true);
        folder
            .write(puzzle.input.0, &puzzle.input.1)
            .write("t.txt", &puzzle.template);
        let flags: String = puzzle
            .options
            .iter()
            .map(|(name, value)| {
                if value == "true" {
                    format!(" --{name}")
                } else {
                    format!(" --{name} '{value}'")
                }
            })
            .collect();
        let line = format!("{} --template t.txt{flags}", puzzle.input.0);
        let theirs = folder.shell(&format!(
            "wavefold export {line} | clingo | wavefold generate {line} --answer -"
        ));
        assert_eq!(
            theirs.code,
            folder.run(&line).code,
            "{line}\n{}{}",
            puzzle.input.1,
            theirs.stderr
        );
        assert!(
            theirs.code == 1 || puzzle.accepts(&glyphs(&theirs.stdout())),
            "{line}"
        );
        assert!(!theirs.stderr.contains("info:"), "{}", theirs.stderr);
        solved += usize::from(theirs.code == 0);
    }
    assert!((50..170).contains(&solved), "{solved}");
}

#[test]
#[ignore = "needs clingo"]
fn samples_solids_and_added_rules_go_through_clingo() {
    let folder = Folder::new();
    folder.write("mine.lp", ":- not symbol((4,4),\".\").");
    let through = |line: &str, clingo: &str| {
        let outcome = folder.shell(&format!(
            "wavefold export {line} | clingo - {clingo} | wavefold generate {line} --answer -"
        ));
        assert_eq!(outcome.code, 0, "{line}: {}", outcome.stderr);
        outcome.stdout()
    };
    let known = oracle::patterns(
        &glyphs(
            &std::fs::read_to_string(crate::support::repository("samples/dungeon.txt")).unwrap(),
        ),
        3,
        (true, true),
        8,
    );
    for format in ["", "-V0", "--outf=2"] {
        let map = glyphs(&through(
            "dungeon --size 10x9 --border '#' --connected .",
            &format!("mine.lp {format}"),
        ));
        assert!(oracle::obeys(&map, &known, 3, (false, false)) && map[4][4] == '.');
    }
    assert_eq!(
        through("towers --size 4x4x3 --require 'spire>=1'", "")
            .matches('\x0c')
            .count(),
        2
    );
}
