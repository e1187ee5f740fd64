//! Every example in the README and the docs runs as written.
//!
//! The blocks of a page run in order in one empty folder.
//!
//! - A block marked `file=NAME` is saved there.
//! - Each line of an `sh` block runs in a terminal, where the view is quit and a watch is
//!   interrupted. Lines that start with `cargo` build or test the project, and are left to
//!   `.ci/run`.
//! - In a `console` block, each `$` line must print exactly what follows it.
//! - A block marked `needs=PROGRAM` runs only with the ignored tests.

use std::path::{Path, PathBuf};

use crate::support::{Folder, eventually, exit, repository};

fn pages() -> Vec<PathBuf> {
    let mut pages: Vec<PathBuf> = std::fs::read_dir(repository("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .collect();
    pages.push(repository("README.md"));
    pages
}

/// A fenced block of code.
struct Block<'a> {
    /// What follows the opening fence: the language, and any marks.
    info: &'a str,
    body: &'a str,
}

impl Block<'_> {
    fn needs_another_program(&self) -> bool {
        self.info.contains("needs=")
    }
}

fn blocks(page: &str) -> impl Iterator<Item = Block<'_>> {
    let between_fences = page.split("```").skip(1).step_by(2);
    between_fences.map(|block| {
        let (info, body) = block.split_once('\n').unwrap();
        Block { info, body }
    })
}

fn run_in_terminal(folder: &Folder, line: &str) {
    let mut terminal = folder.terminal(line);
    let mut was_told_to_leave = false;

    eventually(line, || {
        let screen = terminal.text();
        let is_showing = terminal.is_in_view() && screen.contains(" · seed ");
        let is_watching = screen.contains("waiting for a change");
        if !was_told_to_leave && (is_showing || is_watching) {
            assert!(!screen.contains("error"), "{line}\n{screen}");
            terminal.press(if is_showing { "q" } else { "\x03" });
            was_told_to_leave = true;
        }
        terminal.has_ended()
    });

    let code = terminal.exit_code();
    let screen = terminal.text();
    let is_interrupted_watch = was_told_to_leave && line.contains("--watch");
    if !is_interrupted_watch {
        assert_eq!(code, exit::SUCCESS, "{line}\n{screen}");
    }
    assert!(!screen.contains("error"), "{line}\n{screen}");
}

/// Runs an `sh` block, and returns how many commands ran.
fn run_script(folder: &Folder, body: &str) -> usize {
    let mut command_count = 0;
    for line in body.lines() {
        let before_comment = line.split('#').next().unwrap();
        if !before_comment.contains("cargo ") {
            run_in_terminal(folder, line);
            command_count += 1;
        }
    }
    command_count
}

/// Runs a `console` block, and returns how many commands ran.
fn run_transcript(folder: &Folder, page: &Path, body: &str) -> usize {
    let mut command_count = 0;
    for entry in format!("\n{body}").split("\n$ ").skip(1) {
        let (line, expected) = entry.split_once('\n').unwrap_or((entry, ""));
        let printed = folder.shell(&format!("{{ {line}; }} 2>&1")).stdout();
        assert!(
            trimmed_lines(&printed) == trimmed_lines(expected),
            "{}: `{line}` prints\n{printed}",
            page.display()
        );
        command_count += 1;
    }
    command_count
}

fn trimmed_lines(text: &str) -> Vec<&str> {
    text.trim_end().lines().map(str::trim_end).collect()
}

/// Runs the blocks that are `wanted`, and returns how many commands ran.
fn run_page(page: &Path, is_wanted: fn(&Block<'_>) -> bool) -> usize {
    let folder = Folder::new();
    let target = "docs/images/cat.png";
    folder.write(target, std::fs::read(repository(target)).unwrap());

    let text = std::fs::read_to_string(page).unwrap();
    let mut command_count = 0;
    for block in blocks(&text) {
        if let Some((_, name)) = block.info.split_once("file=") {
            folder.write(name, block.body);
        } else if is_wanted(&block) && block.info.starts_with("sh") {
            command_count += run_script(&folder, block.body);
        } else if is_wanted(&block) && block.info.starts_with("console") {
            command_count += run_transcript(&folder, page, block.body);
        }
    }
    command_count
}

fn run_pages(is_wanted: fn(&Block<'_>) -> bool) -> usize {
    pages().iter().map(|page| run_page(page, is_wanted)).sum()
}

#[test]
fn every_example_runs() {
    let command_count = run_pages(|block| !block.needs_another_program());
    assert!(command_count > 30, "only {command_count} commands ran");
}

#[test]
#[ignore = "needs clingo, ffmpeg and GNU parallel"]
fn every_example_with_another_program_runs() {
    let command_count = run_pages(|block| block.needs_another_program());
    assert!(command_count > 3, "only {command_count} commands ran");
}

/// Returns the path and the anchor of each link that stays in the project. Either may be empty.
fn local_links(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("](")
        .skip(1)
        .map(|rest| rest.split(')').next().unwrap())
        .filter(|link| !link.starts_with("https:"))
        .map(|link| link.split_once('#').unwrap_or((link, "")))
}

/// Returns the anchor that GitHub gives each heading of a page.
fn anchors(page: &str) -> Vec<String> {
    let prose = page.split("```").step_by(2).flat_map(str::lines);
    let anchor = |line: &str| {
        let title = line.trim_start_matches('#').trim().to_lowercase();
        let is_kept = |c: &char| c.is_alphanumeric() || " -_".contains(*c);
        let kept: String = title.chars().filter(is_kept).collect();
        kept.replace(' ', "-")
    };
    prose.filter(|it| it.starts_with('#')).map(anchor).collect()
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    for page in pages() {
        let text = std::fs::read_to_string(&page).unwrap();
        for (path, anchor) in local_links(&text) {
            let target = match path {
                "" => page.clone(),
                _ => page.parent().unwrap().join(path),
            };
            assert!(target.exists(), "{}: {path}", page.display());
            if !anchor.is_empty() {
                let anchors = anchors(&std::fs::read_to_string(target).unwrap());
                let is_there = anchors.iter().any(|it| it == anchor);
                assert!(is_there, "{}: {path}#{anchor}", page.display());
            }
        }
    }
}
