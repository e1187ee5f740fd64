//! Every example in the README and the docs runs as written.
//!
//! The blocks of a page run in order in one empty folder. A block marked `file=NAME` is saved there. Each line of an
//! `sh` block runs in a terminal, where the view is quit and a watch is interrupted. In a `console` block, each `$`
//! line must print exactly what follows it. A block marked `needs=PROGRAM` runs only with the ignored tests.
//! Lines that start with `cargo` build or test the project, and are left to `.ci/run`.

use crate::support::{Folder, eventually, repository};

fn pages() -> Vec<std::path::PathBuf> {
    let docs = std::fs::read_dir(repository("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    docs.filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .chain([repository("README.md")])
        .collect()
}

fn run_in_terminal(folder: &Folder, line: &str) {
    let (mut terminal, mut has_left) = (folder.terminal(line), false);
    eventually(line, || {
        let (is_showing, is_watching) = (
            terminal.is_in_view() && terminal.text().contains(" · seed "),
            terminal.text().contains("waiting for a change"),
        );
        if !has_left && (is_showing || is_watching) {
            assert!(
                !terminal.text().contains("error"),
                "{line}\n{}",
                terminal.text()
            );
            terminal.press(if is_showing { "q" } else { "\x03" });
            has_left = true;
        }
        terminal.has_ended()
    });
    let is_fine = terminal.exit_code() == 0 || (has_left && line.contains("--watch"));
    assert!(
        is_fine && !terminal.text().contains("error"),
        "{line}\n{}",
        terminal.text()
    );
}

/// Returns how many commands ran.
fn run_pages(with_programs: bool) -> usize {
    let mut commands = 0;
    for page in pages() {
        let (text, folder) = (std::fs::read_to_string(&page).unwrap(), Folder::new());
        folder.write(
            "docs/images/cat.png",
            std::fs::read(repository("docs/images/cat.png")).unwrap(),
        );
        for (info, body) in text
            .split("```")
            .skip(1)
            .step_by(2)
            .map(|block| block.split_once('\n').unwrap())
        {
            if let Some((_, name)) = info.split_once("file=") {
                folder.write(name, body);
            } else if info.contains("needs=") != with_programs {
                continue;
            } else if info.starts_with("sh") {
                let lines: Vec<&str> = body
                    .lines()
                    .filter(|line| !line.split('#').next().unwrap().contains("cargo "))
                    .collect();
                lines.iter().for_each(|line| run_in_terminal(&folder, line));
                commands += lines.len();
            } else if info.starts_with("console") {
                for (line, expected) in format!("\n{body}")
                    .split("\n$ ")
                    .skip(1)
                    .map(|entry| entry.split_once('\n').unwrap_or((entry, "")))
                {
                    let printed = folder.shell(&format!("{{ {line}; }} 2>&1")).stdout();
                    let trimmed = |text: &str| {
                        text.trim_end()
                            .lines()
                            .map(str::trim_end)
                            .collect::<Vec<_>>()
                            .join("\n")
                    };
                    assert!(
                        trimmed(&printed) == trimmed(expected),
                        "{}: `{line}` prints\n{printed}",
                        page.display()
                    );
                    commands += 1;
                }
            }
        }
    }
    commands
}

#[test]
fn every_example_runs() {
    assert!(run_pages(false) > 30);
}

#[test]
#[ignore = "needs clingo, ffmpeg and GNU parallel"]
fn every_example_with_another_program_runs() {
    assert!(run_pages(true) > 3);
}

#[test]
fn every_link_leads_somewhere() {
    for page in pages() {
        let text = std::fs::read_to_string(&page).unwrap();
        for link in text
            .split("](")
            .skip(1)
            .map(|rest| rest.split([')', '#']).next().unwrap())
            .filter(|link| !link.starts_with("https:"))
        {
            assert!(
                page.parent().unwrap().join(link).exists(),
                "{}: {link}",
                page.display()
            );
        }
    }
}
