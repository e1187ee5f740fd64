//! `--help`, the shell completions and the manual page.

use crate::support::{Folder, exit, repository};

fn assert_help_snapshot(name: &str, line: &str) {
    let help = Folder::new().run_with_env(line, "COLUMNS", "120").stdout();
    insta::with_settings!({
        snapshot_path => "../snapshots",
        prepend_module_to_snapshot => false,
        omit_expression => true,
    }, {
        insta::assert_snapshot!(name, help);
    });

    // insta ignores white space at the end.
    assert_eq!(help, format!("{}\n", help.trim_end()));
}

#[test]
fn the_help_matches_its_snapshot() {
    assert_help_snapshot("cli", "--help");
}

#[test]
fn the_help_of_generate_matches_its_snapshot() {
    assert_help_snapshot("cli-generate", "generate --help");
}

#[test]
fn the_brief_help_has_about_ten_options_and_points_at_the_rest() {
    for command in ["generate", "record", "check", "export"] {
        let count = |flag: &str| {
            let help = Folder::new().text(&format!("{command} {flag}"));
            let is_option = |line: &&str| line.starts_with("  -") || line.starts_with("      --");
            help.lines().filter(is_option).count()
        };
        assert!((5..=12).contains(&count("-h")), "{command}");
        assert!(count("--help") > 30, "{command}");
        assert!(
            Folder::new()
                .text(&format!("{command} -h"))
                .contains(&format!("{command} --help"))
        );
    }
}

#[test]
fn the_completions_and_the_manual_know_the_flags() {
    let folder = Folder::new();
    for line in [
        "completions bash",
        "completions zsh",
        "completions fish",
        "man",
    ] {
        // The manual page writes each `-` as `\-`.
        let text = folder.text(line).replace('\\', "");
        for flag in ["forbid-block", "duration", "no-wrap-input"] {
            assert!(text.contains(flag), "`{line}` does not know --{flag}");
        }
    }
}

#[test]
fn every_switch_has_a_no_form() {
    let folder = Folder::new();
    for command in ["generate", "record", "check", "batch", "export"] {
        let help = folder.text(&format!("{command} --help"));
        let flags = help
            .lines()
            .filter_map(|line| line.strip_prefix("      --"));
        let switches: Vec<&str> = flags
            .filter(|name| !name.contains('<') && !name.starts_with("no-"))
            .collect();
        assert!(switches.contains(&"balance"), "{command}: {switches:?}");
        for switch in switches {
            folder.ok(&format!("{command} --no-{switch} --help"));
        }
    }
}

/// Returns each long flag of `command` with the text that `--help` gives it, on one line.
fn flags_with_help(command: &str) -> Vec<(String, String)> {
    let help = Folder::new().run_with_env(&format!("{command} --help"), "COLUMNS", "120");
    let mut flags: Vec<(String, String)> = Vec::new();
    for line in help.stdout().lines() {
        if line.starts_with("  -") || line.starts_with("      --") {
            let flag = line.split(' ').find(|word| word.starts_with("--")).unwrap();
            flags.push((flag.to_owned(), String::new()));
        } else if let (Some(text), Some(last)) = (line.strip_prefix("          "), flags.last_mut())
        {
            last.1 += &format!("{} ", text.trim());
        }
    }
    flags.retain(|(flag, _)| flag != "--help" && flag != "--version");
    flags
}

/// Returns a folder with the files that the examples name.
fn files_for_examples() -> Folder {
    let folder = Folder::new();
    for (name, from) in [
        ("village.png", "tests/release/0.2.0/village.png"),
        ("ponds.txt", "tests/release/0.2.0/ponds.txt"),
        ("town.tmx", "tests/release/0.2.0/town.tmx"),
        ("town.tiles.png", "tests/release/0.2.0/town.tiles.png"),
        ("sheet.toml", "tests/release/0.2.0/sheet.toml"),
        ("spaced-sheet.png", "tests/inputs/spaced-sheet.png"),
        ("dungeon.txt", "tests/release/0.1.0/dungeon.txt"),
        ("cat.png", "docs/images/cat.png"),
    ] {
        folder.write(name, std::fs::read(repository(from)).unwrap());
    }
    let tiles = "subsets = { roads = ['a'] }\n[[tile]]\nname = 'a'\nglyph = 'a'";
    let jobs = "<samples><overlapping name='enlarged' size='8'/></samples>";
    folder.draw("enlarged.png", "##.. ##.. ..## ..##");
    folder.write("tiles.toml", tiles).write("samples.xml", jobs);
    folder
        .write("ends.txt", "━??━\n")
        .write("island.txt", "X??X\n");
    folder.write("answer.txt", "at((0,0),0) at((1,0),0)\n");
    folder
}

#[test]
#[cfg(unix)]
fn every_flag_has_an_example_that_uses_it_and_runs() {
    let folder = files_for_examples();
    let mut examples = std::collections::BTreeSet::new();
    for command in ["", "generate", "record", "check", "batch", "export"] {
        for (flag, help) in flags_with_help(command) {
            let example = help.split("Example: ").nth(1).expect(&flag);
            let example = example.split("[possible").next().unwrap();
            let spellings = [&flag[2..], "-o ", "-n "];
            assert!(spellings.iter().any(|it| example.contains(it)), "{flag}");
            examples.insert(example.to_owned());
        }
    }
    examples.retain(|example| !example.contains("--watch") && !example.contains("--poll"));
    assert!(examples.len() > 50, "{examples:?}");
    for example in examples {
        let outcome = folder.shell(&example.replacen(" --", " --seed 1 --", 1));
        assert_eq!(outcome.code, exit::SUCCESS, "{example}\n{}", outcome.stderr);
    }
}

#[test]
fn the_manual_and_the_help_agree_on_where_each_option_works() {
    let mut rows = String::new();
    for (flag, help) in flags_with_help("generate") {
        if let Some((_, rest)) = help.split_once("It does not work with: ") {
            let modes = rest.split(". ").next().unwrap();
            rows += &format!("| `{flag}` | {modes} |\n");
        }
    }
    let page = std::fs::read_to_string(repository("docs/steering.md")).unwrap();
    let table = format!("| Option | Refused with |\n|---|---|\n{rows}\n");
    assert!(page.contains(&table), "steering.md should have\n{table}");
}
