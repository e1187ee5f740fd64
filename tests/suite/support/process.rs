//! Running a program, and what it printed.

use std::io::Write;
use std::process::Command;

use serde_json::Value;

pub const BINARY: &str = env!("CARGO_BIN_EXE_wavefold");

/// The exit codes of `wavefold`.
pub mod exit {
    pub const SUCCESS: i32 = 0;
    pub const NO_SOLUTION: i32 = 1;
    pub const BAD_INPUT: i32 = 2;
    pub const GAVE_UP: i32 = 3;
    #[cfg(unix)]
    pub const INTERRUPTED: i32 = 130;
}

/// How a program ended.
pub struct Outcome {
    /// The exit code, or -1 if a signal killed it.
    pub code: i32,
    /// What it wrote to stdout.
    pub bytes: Vec<u8>,
    pub stderr: String,
}

impl Outcome {
    pub fn stdout(&self) -> String {
        String::from_utf8(self.bytes.clone()).unwrap()
    }

    /// Its stdout, as JSON.
    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_slice(&self.bytes).unwrap()
    }

    /// The last line of `--stats`.
    pub fn stats(&self) -> Value {
        let line = self.stderr.lines().rfind(|line| line.starts_with('{'));
        serde_json::from_str(line.expect(&self.stderr)).unwrap()
    }

    pub fn stat(&self, name: &str) -> usize {
        self.stats()[name].as_u64().unwrap() as usize
    }

    #[track_caller]
    pub fn assert_code(&self, code: i32) {
        assert_eq!(self.code, code, "{}", self.stderr);
    }
}

/// Runs a command whose streams are all pipes to its end, with `input` on its stdin.
pub fn execute(command: &mut Command, input: &[u8]) -> Outcome {
    let mut child = command
        .spawn()
        .unwrap_or_else(|error| panic!("cannot start {command:?}: {error}"));
    let mut stdin = child.stdin.take().unwrap();

    // Writing on this thread would block for ever once both pipes were full.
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

/// Sends the signal with this name, such as `INT`.
#[cfg(unix)]
pub fn signal(process_id: u32, name: &str) {
    let script = format!("kill -{name} {process_id}");
    let status = Command::new("sh").args(["-c", &script]).status().unwrap();
    assert!(status.success(), "{script}");
}

/// A shell starts a background job with SIGINT and SIGQUIT ignored, and `nohup` with SIGHUP.
/// Programs inherit that, and wavefold respects it. A handler is not inherited, so this installs
/// ones that act as the defaults do.
#[cfg(unix)]
pub fn let_children_be_interrupted() {
    static ONCE: std::sync::Once = std::sync::Once::new();
    ONCE.call_once(|| {
        use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT};

        for signal in [SIGINT, SIGQUIT, SIGHUP] {
            let always = std::sync::Arc::new(true.into());
            signal_hook::flag::register_conditional_default(signal, always).unwrap();
        }
    });
}
