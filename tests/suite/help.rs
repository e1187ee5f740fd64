//! `--help`, the shell completions and the manual page.

use crate::support::Folder;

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
        let names = flags.filter_map(|flag| flag.split("  ").next());
        let switches: Vec<&str> = names
            .filter(|name| !name.contains('<') && !name.starts_with("no-"))
            .collect();
        assert!(switches.contains(&"balance"), "{command}: {switches:?}");
        for switch in switches {
            folder.ok(&format!("{command} --no-{switch} --help"));
        }
    }
}
