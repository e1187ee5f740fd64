//! Running the binary in a folder of its own.

pub mod oracle;
#[cfg(unix)]
pub mod pty;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use image::RgbaImage;
use serde_json::Value;

pub const BINARY: &str = env!("CARGO_BIN_EXE_wavefold");

pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Splits at spaces, except inside single quotes.
pub fn words(line: &str) -> Vec<String> {
    let parts = line.split('\'').enumerate();
    parts
        .flat_map(|(at, part)| {
            if at % 2 == 1 {
                vec![part]
            } else {
                part.split_whitespace().collect()
            }
        })
        .map(String::from)
        .collect()
}

/// Waits for something that must happen. The deadline is only there to end a test that has failed.
#[track_caller]
pub fn eventually(what: &str, mut is_so: impl FnMut() -> bool) {
    let deadline = Instant::now() + Duration::from_secs(60);
    while !is_so() {
        assert!(Instant::now() < deadline, "still waiting for {what}");
        std::thread::sleep(Duration::from_millis(5));
    }
}

#[cfg(unix)]
pub fn signal(process: u32, name: &str) {
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill -{name} {process}")])
            .status()
            .unwrap()
            .success()
    );
}

/// A small seeded generator, so that a failure can be repeated.
pub struct Dice(pub u64);

impl Dice {
    pub fn roll(&mut self, sides: usize) -> usize {
        self.0 = self
            .0
            .wrapping_mul(6364136223846793005)
            .wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % sides
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.roll(items.len())]
    }
}

pub struct Outcome {
    pub code: i32,
    pub bytes: Vec<u8>,
    pub stderr: String,
}

impl Outcome {
    pub fn stdout(&self) -> String {
        String::from_utf8(self.bytes.clone()).unwrap()
    }

    /// The last line of `--stats`.
    pub fn stats(&self) -> Value {
        serde_json::from_str(
            self.stderr
                .lines()
                .rfind(|line| line.starts_with('{'))
                .expect(&self.stderr),
        )
        .unwrap()
    }

    pub fn stat(&self, name: &str) -> usize {
        self.stats()[name].as_u64().unwrap() as usize
    }
}

pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    /// Writes a PNG with a pixel for each character. `_` is transparent.
    pub fn draw(&self, name: &str, rows: &str) -> &Self {
        self.write(name, "");
        picture(rows)
            .save_with_format(self.path(name), image::ImageFormat::Png)
            .unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn bytes(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn image(&self, name: &str) -> RgbaImage {
        image::open(self.path(name)).unwrap().into_rgba8()
    }

    pub fn list(&self, name: &str) -> Vec<String> {
        let mut names: Vec<String> = std::fs::read_dir(self.path(name))
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    pub fn command(&self, program: &str, line: &str) -> Command {
        let mut command = Command::new(program);
        command
            .args(words(line))
            .current_dir(self.0.path())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    pub fn execute(command: &mut Command, input: &[u8]) -> Outcome {
        let mut child = command
            .spawn()
            .unwrap_or_else(|error| panic!("cannot start {command:?}: {error}"));
        let mut stdin = child.stdin.take().unwrap();
        let output = std::thread::scope(|scope| {
            scope.spawn(move || stdin.write_all(input));
            child.wait_with_output().unwrap()
        });
        Outcome {
            code: output.status.code().unwrap_or(-1),
            bytes: output.stdout,
            stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
        }
    }

    pub fn pipe(&self, input: impl AsRef<[u8]>, line: &str) -> Outcome {
        Self::execute(&mut self.command(BINARY, line), input.as_ref())
    }

    pub fn run(&self, line: &str) -> Outcome {
        self.pipe("", line)
    }

    /// Runs a shell script, in which `wavefold` is the binary under test.
    pub fn shell(&self, script: &str) -> Outcome {
        Self::execute(
            self.command("sh", "-c")
                .arg(script)
                .env("PATH", search_path()),
            b"",
        )
    }

    #[track_caller]
    pub fn ok(&self, line: &str) -> Outcome {
        let outcome = self.run(line);
        assert_eq!(outcome.code, 0, "wavefold {line}\n{}", outcome.stderr);
        outcome
    }

    #[track_caller]
    pub fn text(&self, line: &str) -> String {
        self.ok(line).stdout()
    }

    #[track_caller]
    pub fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.text(line)).unwrap()
    }

    /// Expects this exit code, no result, and a message that holds each of `phrases`.
    #[track_caller]
    pub fn fails(&self, line: &str, code: i32, phrases: &[&str]) {
        let outcome = self.run(line);
        assert!(
            outcome.code == code && outcome.bytes.is_empty(),
            "wavefold {line}: exit {}\n{}",
            outcome.code,
            outcome.stderr
        );
        phrases.iter().for_each(|phrase| {
            assert!(
                outcome.stderr.contains(phrase),
                "wavefold {line}: no `{phrase}` in\n{}",
                outcome.stderr
            )
        });
    }
}

pub fn search_path() -> String {
    format!(
        "{}:{}",
        Path::new(BINARY).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    )
}

/// Rows are separated by spaces.
pub fn picture(rows: &str) -> RgbaImage {
    let rows: Vec<&[u8]> = rows.split_whitespace().map(str::as_bytes).collect();
    RgbaImage::from_fn(rows[0].len() as u32, rows.len() as u32, |x, y| {
        match rows[y as usize][x as usize] {
            b'_' => [0, 0, 0, 0].into(),
            b'#' => [0, 0, 0, 255].into(),
            b'.' => [255, 255, 255, 255].into(),
            other => [
                other.wrapping_mul(53),
                other.wrapping_mul(101),
                other.wrapping_mul(197),
                255,
            ]
            .into(),
        }
    })
}

#[cfg(unix)]
impl Folder {
    /// Runs a shell script in a terminal of 90 by 24.
    pub fn terminal(&self, script: &str) -> pty::Terminal {
        pty::Terminal::start(self.0.path(), script, (90, 24), &search_path())
    }
}
