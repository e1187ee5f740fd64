//! `export` and `generate --answer`.

use crate::support::oracle::{self, Wrap, glyphs};
use crate::support::puzzle::{Flag, exportable_puzzles};
use crate::support::{
    Folder, Outcome, SeededRunner, assert_contains, assert_lacks, dungeon_patterns, exit,
};

/// Reads back clingo's answer, with these `atoms`, for two cells of `pipes`.
fn read_answer(atoms: &str, options: &str) -> Outcome {
    let answer = format!("clingo version 5\nAnswer: 1\n{atoms}\nSATISFIABLE\n");
    let line = format!("generate pipes --size 2x1 --answer - {options}");
    Folder::new().pipe(answer, &line)
}

#[track_caller]
fn assert_answer_refused(atoms: &str, options: &str, phrase: &str) {
    let outcome = read_answer(atoms, options);
    outcome.assert_code(exit::BAD_INPUT);
    assert_contains(&outcome.stderr, phrase);
}

/// Exports the problem that `line` describes, has clingo solve it, and reads the answer back.
fn solve_with_clingo(folder: &Folder, line: &str, clingo_arguments: &str) -> Outcome {
    folder.shell(&format!(
        "wavefold export {line} | clingo {clingo_arguments} | wavefold generate {line} --answer -"
    ))
}

#[test]
fn an_answer_becomes_a_map() {
    assert_eq!(read_answer("at((1,0),1) at((0,0),3)", "").stdout(), "┗━\n");
}

#[test]
fn a_map_named_by_its_seed_does_not_replace_the_answer() {
    let folder = Folder::new();
    let answer = "Answer: 1\nat((1,0),1) at((0,0),3)\nSATISFIABLE\n";
    folder.write("m-7.txt", answer);
    folder.fails(
        "generate pipes --size 2x1 --seed 7 --answer m-7.txt -o m-{seed}.txt",
        exit::BAD_INPUT,
        &["m-7.txt", "input"],
    );
    assert_eq!(folder.bytes("m-7.txt"), answer.as_bytes());
}

#[test]
fn an_answer_is_checked_against_the_rules() {
    assert_answer_refused("at((0,0),1) at((1,0),0)", "", "breaks a rule");
    assert_answer_refused(
        "at((0,0),1) at((1,0),1)",
        "--require space>=1",
        "breaks a rule",
    );
    assert_answer_refused("at((0,0),1)", "", "(1, 0) has 0 patterns");
    assert_answer_refused("at((0,0),1) at((1,0),70)", "", "no pattern 70");
    assert_answer_refused("at((0,0),1) at((x", "", "cannot read");
}

#[test]
fn a_map_that_is_all_holes_has_an_empty_answer() {
    let folder = Folder::new();
    folder.write("holes.txt", "XX\n").write("open.txt", "X?\n");
    let read = |template: &str| {
        let line = format!("generate pipes --template {template} --hole X --answer -");
        folder.pipe("Answer: 1\n\nSATISFIABLE\n", &line)
    };
    assert_eq!(read("holes.txt").stdout(), "XX\n");
    read("open.txt").assert_code(exit::BAD_INPUT);
}

#[test]
fn a_verdict_with_no_answer_sets_the_exit_code() {
    let folder = Folder::new();
    let read = |verdict: &str| folder.pipe(verdict, "generate pipes --answer -");
    read("UNSATISFIABLE").assert_code(exit::NO_SOLUTION);
    read("UNKNOWN").assert_code(exit::GAVE_UP);
    read("hello").assert_code(exit::BAD_INPUT);
}

#[test]
fn an_answer_from_a_search_that_was_cut_short_is_giving_up() {
    const ATOMS: &str = "at((1,0),1) at((0,0),3)";
    let plain = |end: &str| format!("Solving...\nAnswer: 1\n{ATOMS}\n{end}\n");
    let json = |result: &str| {
        let value = r#""Value": ["at((1,0),1)", "at((0,0),3)"],"#;
        format!("{{\n  {value}\n  \"Costs\": [4],\n  \"Result\": \"{result}\"\n}}\n")
    };
    let read = |text: String| Folder::new().pipe(text, "generate pipes --size 2x1 --answer -");

    for text in [
        plain("Optimization: 4\nSATISFIABLE\n\nModels : 1+\n  Optimum : unknown"),
        plain("Optimization: 4"),
        plain("SATISFIABLE\n\nINTERRUPTED  : 1"),
        format!("{ATOMS}\nOptimization: 4\nSATISFIABLE\n"),
        json("SATISFIABLE"),
    ] {
        let outcome = read(text);
        outcome.assert_code(exit::GAVE_UP);
        assert_eq!(outcome.stdout(), "");
    }
    for text in [
        plain("Optimization: 4\nOPTIMUM FOUND\n\nOptimization : 4"),
        plain("SATISFIABLE\n\nModels : 1+"),
        ATOMS.to_owned(),
        json("OPTIMUM FOUND"),
    ] {
        assert_eq!(read(text).stdout(), "┗━\n");
    }
}

#[test]
#[ignore = "needs clingo"]
fn only_a_finished_optimisation_gives_a_map_in_each_of_clingos_formats() {
    let folder = Folder::new();
    folder.write(
        "mine.lp",
        "#minimize { Pattern, Cell : at(Cell, Pattern) }.",
    );
    for format in ["", "-V0", "--outf=1", "--outf=2"] {
        let solve = |models: usize| {
            let arguments = format!("- mine.lp {format} --models={models}");
            solve_with_clingo(&folder, "pipes --size 3x2 --require 'space<=3'", &arguments)
        };
        solve(1).assert_code(exit::GAVE_UP);
        solve(0).assert_code(exit::SUCCESS);
    }
}

#[test]
fn what_cannot_be_exported_is_refused_by_name() {
    let folder = Folder::new();
    for option in [
        "--loop pipe",
        "--forbid-block space:2",
        "--balance",
        "--maximize pipe",
        "--steps 3",
    ] {
        let flag = option.split(' ').next().unwrap();
        let line = format!("export pipes {option}");
        folder.refuses(&line, &[flag, "cannot be exported"]);
    }
}

#[test]
#[ignore = "needs clingo"]
fn clingo_and_wavefold_agree_on_two_hundred_random_problems() {
    let folder = Folder::new();
    let mut solved = 0;

    SeededRunner::new().check(200, exportable_puzzles(), |puzzle| {
        let input = puzzle.input_name();
        folder.write(input, puzzle.input_text());
        folder.write("t.json", puzzle.template_json());
        let flags: Vec<String> = puzzle.flags().iter().map(Flag::to_string).collect();
        let line = format!("{input} --template t.json {}", flags.join(" "));

        let theirs = folder.shell(&format!(
            "wavefold export {line} | clingo | wavefold generate {line} --answer - --format json"
        ));
        let ours = folder.run(&line);
        assert_eq!(theirs.code, ours.code, "{line}\n{}", theirs.stderr);
        assert_lacks(&theirs.stderr, "info:");

        if theirs.code != exit::NO_SOLUTION {
            theirs.assert_code(exit::SUCCESS);
            let map = theirs.json();
            assert!(puzzle.accepts(&map), "{line}\n{map}");
            solved += 1;
        }
    });

    assert!((50..170).contains(&solved), "{solved} were solved");
}

#[test]
#[ignore = "needs clingo"]
fn a_sample_with_an_added_rule_goes_through_clingo_in_each_of_its_formats() {
    let folder = Folder::new();
    folder.write("mine.lp", r#":- not symbol((4,4),".")."#);
    let known = dungeon_patterns();
    let line = "dungeon --size 10x9 --border '#' --connected .";

    for format in ["", "-V0", "--outf=2"] {
        let outcome = solve_with_clingo(&folder, line, &format!("- mine.lp {format}"));
        outcome.assert_code(exit::SUCCESS);
        let map = glyphs(&outcome.stdout());
        assert!(oracle::obeys(&map, &known, 3, Wrap::NONE), "{format}");
        assert_eq!(map[4][4], '.', "{format}");
    }
}

#[test]
#[ignore = "needs clingo"]
fn a_3d_tileset_goes_through_clingo() {
    let line = "towers --size 4x4x3 --require 'spire>=1'";
    let outcome = solve_with_clingo(&Folder::new(), line, "-");
    outcome.assert_code(exit::SUCCESS);

    let layer_breaks = outcome.stdout().matches('\x0c').count();
    assert_eq!(layer_breaks, 2);
}
