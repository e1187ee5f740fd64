//! A scratch folder to run the binary in.

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use image::{ImageFormat, RgbaImage};
use serde_json::Value;

use super::fixtures::{open_image, picture, repository};
use super::process::{BINARY, Outcome, execute, exit};
#[cfg(unix)]
use super::pty::{ScreenSize, Terminal};

/// A temporary folder, which is removed when it is dropped.
pub struct Folder(tempfile::TempDir);

/// Its files.
impl Folder {
    pub fn new() -> Self {
        #[cfg(unix)]
        super::process::let_children_be_interrupted();
        Self(tempfile::tempdir().unwrap())
    }

    /// A folder that holds a copy of each file in a subfolder of `tests/inputs`.
    pub fn with_inputs(subfolder: &str) -> Self {
        let folder = Self::new();
        for entry in std::fs::read_dir(repository("tests/inputs").join(subfolder)).unwrap() {
            let path = entry.unwrap().path();
            let name = path.file_name().unwrap().to_str().unwrap();
            folder.write(name, std::fs::read(&path).unwrap());
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// The path of a file that is about to be written, whose folders are created.
    fn prepare(&self, name: &str) -> PathBuf {
        let path = self.path(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        path
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        std::fs::write(self.prepare(name), content).unwrap();
        self
    }

    /// Writes a PNG with a pixel for each character, as [`picture`] reads them.
    pub fn draw(&self, name: &str, rows: &str) -> &Self {
        self.save(name, &picture(rows))
    }

    pub fn save(&self, name: &str, image: &RgbaImage) -> &Self {
        let path = self.prepare(name);
        image.save_with_format(path, ImageFormat::Png).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn bytes(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn image(&self, name: &str) -> RgbaImage {
        open_image(self.path(name))
    }

    /// The sorted names in a subfolder, or in the folder itself for `""`.
    pub fn list(&self, name: &str) -> Vec<String> {
        let mut names: Vec<String> = std::fs::read_dir(self.path(name))
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }
}

/// Running programs in it. A `line` holds arguments, which single quotes can group.
impl Folder {
    /// A command that starts in this folder, with pipes for all its streams.
    pub fn command(&self, program: &str, line: &str) -> Command {
        let mut command = Command::new(program);
        command
            .args(split_arguments(line))
            .current_dir(self.0.path())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    /// Runs `wavefold` with `input` on its stdin.
    pub fn pipe(&self, input: impl AsRef<[u8]>, line: &str) -> Outcome {
        execute(&mut self.command(BINARY, line), input.as_ref())
    }

    /// Runs `wavefold`.
    pub fn run(&self, line: &str) -> Outcome {
        self.pipe("", line)
    }

    /// Runs `wavefold` with an environment variable set.
    pub fn run_with_env(&self, line: &str, variable: &str, value: &str) -> Outcome {
        let mut command = self.command(BINARY, line);
        command.env(variable, value);
        execute(&mut command, b"")
    }

    /// Runs a shell script, in which `wavefold` is the binary under test.
    pub fn shell(&self, script: &str) -> Outcome {
        let mut command = self.command("sh", "-c");
        command.arg(script).env("PATH", search_path());
        execute(&mut command, b"")
    }

    /// Runs a shell script in a terminal of 90 by 24.
    #[cfg(unix)]
    pub fn terminal(&self, script: &str) -> Terminal {
        let size = ScreenSize {
            columns: 90,
            rows: 24,
        };
        Terminal::start(self.0.path(), script, size, &search_path())
    }

    /// Expects `wavefold` to succeed.
    #[track_caller]
    pub fn ok(&self, line: &str) -> Outcome {
        expect_success(line, self.run(line))
    }

    /// Expects `wavefold` to succeed, and returns what it printed.
    #[track_caller]
    pub fn text(&self, line: &str) -> String {
        self.ok(line).stdout()
    }

    /// As [`Self::text`], with `input` on stdin.
    #[track_caller]
    pub fn piped_text(&self, input: impl AsRef<[u8]>, line: &str) -> String {
        expect_success(line, self.pipe(input, line)).stdout()
    }

    /// Reads `count` lines and closes the pipe, as `head` does. Expects `wavefold` to take that as
    /// no error.
    #[track_caller]
    pub fn head(&self, line: &str, count: usize) -> String {
        let mut child = self.command(BINARY, line).spawn().unwrap();
        let stdout = BufReader::new(child.stdout.take().unwrap());
        let lines: Vec<String> = stdout.lines().take(count).map(Result::unwrap).collect();

        let output = child.wait_with_output().unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stderr), "");
        assert_eq!(output.status.code(), Some(exit::SUCCESS));
        assert_eq!(lines.len(), count);
        lines.join("\n")
    }

    /// Expects `wavefold` to succeed, and returns the JSON that it printed.
    #[track_caller]
    pub fn json(&self, line: &str) -> Value {
        self.ok(line).json()
    }

    /// Expects this exit code, no result, and a message that holds each of `phrases`.
    #[track_caller]
    pub fn fails(&self, line: &str, code: i32, phrases: &[&str]) {
        let outcome = self.run(line);
        let stderr = &outcome.stderr;
        assert_eq!(outcome.code, code, "wavefold {line}\n{stderr}");
        assert!(outcome.bytes.is_empty(), "wavefold {line} wrote to stdout");
        for phrase in phrases {
            assert!(
                stderr.contains(phrase),
                "wavefold {line}: no `{phrase}` in\n{stderr}"
            );
        }
    }

    /// As [`Self::fails`], for bad input.
    #[track_caller]
    pub fn refuses(&self, line: &str, phrases: &[&str]) {
        self.fails(line, exit::BAD_INPUT, phrases);
    }
}

#[track_caller]
fn expect_success(line: &str, outcome: Outcome) -> Outcome {
    let stderr = &outcome.stderr;
    assert_eq!(outcome.code, exit::SUCCESS, "wavefold {line}\n{stderr}");
    outcome
}

/// Splits at spaces, except inside single quotes.
fn split_arguments(line: &str) -> Vec<&str> {
    let mut arguments = Vec::new();
    let mut is_quoted = false;
    for part in line.split('\'') {
        if is_quoted {
            arguments.push(part);
        } else {
            arguments.extend(part.split_whitespace());
        }
        is_quoted = !is_quoted;
    }
    arguments
}

/// The `PATH`, with the binary under test first.
fn search_path() -> String {
    let binaries = Path::new(BINARY).parent().unwrap();
    let inherited = std::env::var("PATH").unwrap();
    format!("{}:{inherited}", binaries.display())
}
