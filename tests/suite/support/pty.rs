//! A program in a real pseudo-terminal, with an emulator that reads its screen.
//!
//! The benchmark of the view includes this file too, so it uses nothing else from the suite.

use std::io::{Read, Write};
use std::num::NonZeroU16;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

/// The end of a synchronised update, which the view writes after each frame.
pub const FRAME_END: &[u8] = b"\x1b[?2026l";

#[derive(Clone, Copy)]
pub struct ScreenSize {
    pub columns: u16,
    pub rows: u16,
}

impl ScreenSize {
    fn for_pty(self) -> PtySize {
        PtySize {
            rows: self.rows,
            cols: self.columns,
            ..PtySize::default()
        }
    }
}

/// What the program has written, and the screen that this makes.
struct Emulator {
    parser: vt100::Parser,
    bytes: Vec<u8>,
    /// The screen as of the last complete frame, or of the last output outside the view.
    text: String,
    is_closed: bool,
}

impl Emulator {
    fn new(size: ScreenSize) -> Self {
        let scrollback = 0;
        Self {
            parser: vt100::Parser::new(non_zero(size.rows), non_zero(size.columns), scrollback),
            bytes: Vec::new(),
            text: String::new(),
            is_closed: false,
        }
    }

    fn resize(&mut self, size: ScreenSize) {
        let screen = self.parser.screen_mut();
        screen.set_size(non_zero(size.rows), non_zero(size.columns));
    }

    fn feed(&mut self, chunk: &[u8]) {
        // A frame can end in the middle of a chunk, so stop at each byte that could end one.
        for piece in chunk.split_inclusive(|byte| Some(byte) == FRAME_END.last()) {
            self.bytes.extend_from_slice(piece);
            self.parser.process(piece);

            let screen = self.parser.screen();
            if self.bytes.ends_with(FRAME_END) || !screen.alternate_screen() {
                self.text = screen.rows(0, u16::MAX).map(|row| row + "\n").collect();
            }
        }
    }
}

fn non_zero(length: u16) -> NonZeroU16 {
    NonZeroU16::new(length).unwrap()
}

fn feed_until_closed(mut reader: impl Read, emulator: &Mutex<Emulator>) {
    let mut chunk = vec![0; 1 << 16];
    while let Ok(length @ 1..) = reader.read(&mut chunk) {
        emulator.lock().unwrap().feed(&chunk[..length]);
    }
    emulator.lock().unwrap().is_closed = true;
}

/// The flags of the line discipline, as text to compare.
fn line_modes(master: &dyn MasterPty) -> Option<String> {
    let modes = master.get_termios()?;
    Some(format!(
        "{:?} {:?} {:?}",
        modes.local_flags, modes.input_flags, modes.output_flags
    ))
}

pub struct Terminal {
    master: Box<dyn MasterPty + Send>,
    keyboard: Box<dyn Write + Send>,
    child: Box<dyn Child + Send + Sync>,
    emulator: Arc<Mutex<Emulator>>,
    initial_modes: Option<String>,
}

impl Terminal {
    /// Runs a shell `script` in `folder`, with `search_path` as its `PATH`. A script that starts
    /// with `exec` is the child.
    pub fn start(folder: &Path, script: &str, size: ScreenSize, search_path: &str) -> Self {
        let mut command = CommandBuilder::new("/bin/sh");
        command.args(["-c", script]);
        command.cwd(folder);
        command.env_remove("NO_COLOR");
        command.env("TERM", "xterm-256color");
        command.env("COLORTERM", "truecolor");
        command.env("PATH", search_path);

        let pty = native_pty_system().openpty(size.for_pty()).unwrap();
        let initial_modes = line_modes(&*pty.master);
        let child = pty.slave.spawn_command(command).unwrap();

        let emulator = Arc::new(Mutex::new(Emulator::new(size)));
        let reader = pty.master.try_clone_reader().unwrap();
        let shared = Arc::clone(&emulator);
        std::thread::spawn(move || feed_until_closed(reader, &shared));

        Self {
            keyboard: pty.master.take_writer().unwrap(),
            master: pty.master,
            child,
            emulator,
            initial_modes,
        }
    }

    fn emulator(&self) -> MutexGuard<'_, Emulator> {
        self.emulator.lock().unwrap()
    }

    /// The screen, never in the middle of a frame.
    pub fn text(&self) -> String {
        self.emulator().text.clone()
    }

    /// Everything that the program has written.
    pub fn bytes(&self) -> Vec<u8> {
        self.emulator().bytes.clone()
    }

    pub fn press(&mut self, keys: &str) -> &mut Self {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self
    }

    pub fn resize(&mut self, columns: u16, rows: u16) {
        let size = ScreenSize { columns, rows };
        self.emulator().resize(size);
        self.master.resize(size.for_pty()).unwrap();
    }

    /// Waits until the screen passes `test`, and returns it. The deadline is only there to end a
    /// test that has failed.
    #[track_caller]
    pub fn until(&self, test: impl Fn(&str) -> bool) -> String {
        let deadline = Instant::now() + Duration::from_secs(60);
        loop {
            let text = self.text();
            if test(&text) {
                return text;
            }
            assert!(Instant::now() < deadline, "the screen is still:\n{text}");
            std::thread::sleep(Duration::from_millis(1));
        }
    }

    /// Waits until the screen holds `phrase`, and returns it.
    #[track_caller]
    pub fn sees(&self, phrase: &str) -> String {
        self.until(|text| text.contains(phrase))
    }

    pub fn process_id(&self) -> u32 {
        self.child.process_id().unwrap()
    }

    pub fn has_ended(&self) -> bool {
        self.emulator().is_closed
    }

    /// Waits for the program to end and for all its output.
    #[track_caller]
    pub fn exit_code(&mut self) -> i32 {
        self.until(|_| self.has_ended());
        let status = self.child.wait().unwrap();
        status.exit_code().try_into().unwrap()
    }

    /// Waits for the program to end, and tells whether it died of SIGINT.
    #[track_caller]
    pub fn is_killed_by_ctrl_c(&mut self) -> bool {
        self.until(|_| self.has_ended());
        let status = self.child.wait().unwrap();
        let signal = status.signal();
        signal.is_some_and(|name| name.starts_with("Interrupt"))
    }

    pub fn is_in_view(&self) -> bool {
        self.emulator().parser.screen().alternate_screen()
    }

    /// Whether the screen, the cursor, the mouse and the line discipline are all as the shell had
    /// them.
    pub fn is_restored(&self) -> bool {
        let emulator = self.emulator();
        let screen = emulator.parser.screen();
        !screen.alternate_screen()
            && !screen.hide_cursor()
            && !screen.bracketed_paste()
            && screen.mouse_protocol_mode() == vt100::MouseProtocolMode::None
            && line_modes(&*self.master) == self.initial_modes
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let is_running = matches!(self.child.try_wait(), Ok(None));
        if is_running {
            _ = self.child.kill();
        }
    }
}
