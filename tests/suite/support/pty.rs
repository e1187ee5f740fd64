//! A program in a real pseudo-terminal, with an emulator that reads its screen.

use std::io::{Read, Write};
use std::num::NonZeroU16;
use std::path::Path;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

struct Output {
    parser: vt100::Parser,
    bytes: Vec<u8>,
    /// The screen as of the last complete frame, or of the last output outside the view.
    text: String,
    is_closed: bool,
}

pub struct Terminal {
    master: Box<dyn MasterPty + Send>,
    keys: Box<dyn Write + Send>,
    child: Box<dyn Child + Send + Sync>,
    output: Arc<Mutex<Output>>,
    first_modes: String,
}

fn size(columns: u16, rows: u16) -> PtySize {
    PtySize {
        rows,
        cols: columns,
        ..PtySize::default()
    }
}

fn modes(master: &dyn MasterPty) -> String {
    format!(
        "{:?}",
        master.get_termios().map(|modes| (
            modes.local_flags,
            modes.input_flags,
            modes.output_flags
        ))
    )
}

impl Terminal {
    /// Runs a shell `script` in `folder`, with `wavefold` on the PATH. A script that starts with `exec` is the child.
    pub fn start(
        folder: &Path,
        script: &str,
        (columns, rows): (u16, u16),
        search_path: &str,
    ) -> Self {
        let pair = native_pty_system().openpty(size(columns, rows)).unwrap();
        let mut command = CommandBuilder::new("/bin/sh");
        command.args(["-c", script]);
        command.cwd(folder);
        command.env_remove("NO_COLOR");
        [
            ("TERM", "xterm-256color"),
            ("COLORTERM", "truecolor"),
            ("PATH", search_path),
        ]
        .iter()
        .for_each(|(name, value)| command.env(name, value));
        let (first_modes, child) = (
            modes(&*pair.master),
            pair.slave.spawn_command(command).unwrap(),
        );
        let parser = vt100::Parser::new(
            NonZeroU16::new(rows).unwrap(),
            NonZeroU16::new(columns).unwrap(),
            0,
        );
        let output = Arc::new(Mutex::new(Output {
            parser,
            bytes: Vec::new(),
            text: String::new(),
            is_closed: false,
        }));
        let (mut reader, shared) = (pair.master.try_clone_reader().unwrap(), Arc::clone(&output));
        std::thread::spawn(move || {
            let mut chunk = vec![0; 1 << 16];
            while let Ok(length @ 1..) = reader.read(&mut chunk) {
                let output = &mut *shared.lock().unwrap();
                for piece in chunk[..length].split_inclusive(|&byte| byte == b'l') {
                    output.bytes.extend_from_slice(piece);
                    output.parser.process(piece);
                    if output.bytes.ends_with(Self::FRAME_END)
                        || !output.parser.screen().alternate_screen()
                    {
                        output.text = output
                            .parser
                            .screen()
                            .rows(0, u16::MAX)
                            .map(|row| row + "\n")
                            .collect();
                    }
                }
            }
            shared.lock().unwrap().is_closed = true;
        });
        Self {
            keys: pair.master.take_writer().unwrap(),
            master: pair.master,
            child,
            output,
            first_modes,
        }
    }

    pub const FRAME_END: &[u8] = b"\x1b[?2026l";

    pub fn text(&self) -> String {
        self.output.lock().unwrap().text.clone()
    }

    /// Everything that the program has written.
    pub fn bytes(&self) -> Vec<u8> {
        self.output.lock().unwrap().bytes.clone()
    }

    pub fn press(&mut self, keys: &str) -> &mut Self {
        self.keys.write_all(keys.as_bytes()).unwrap();
        self
    }

    pub fn resize(&mut self, columns: u16, rows: u16) {
        self.output.lock().unwrap().parser.screen_mut().set_size(
            NonZeroU16::new(rows).unwrap(),
            NonZeroU16::new(columns).unwrap(),
        );
        self.master.resize(size(columns, rows)).unwrap();
    }

    /// Waits until the screen passes `test`, and returns it. The deadline is only there to end a test that has failed.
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

    #[track_caller]
    pub fn sees(&self, phrase: &str) -> String {
        self.until(|text| text.contains(phrase))
    }

    pub fn process(&self) -> u32 {
        self.child.process_id().unwrap()
    }

    pub fn has_ended(&self) -> bool {
        self.output.lock().unwrap().is_closed
    }

    /// Waits for the program to end and for all its output.
    #[track_caller]
    pub fn exit_code(&mut self) -> u32 {
        self.until(|_| self.has_ended());
        self.child.wait().unwrap().exit_code()
    }

    pub fn is_in_view(&self) -> bool {
        self.output
            .lock()
            .unwrap()
            .parser
            .screen()
            .alternate_screen()
    }

    /// Whether the screen, the cursor, the mouse and the line discipline are all as the shell had them.
    pub fn is_restored(&self) -> bool {
        let output = self.output.lock().unwrap();
        let screen = output.parser.screen();
        let is_plain = !screen.alternate_screen()
            && !screen.hide_cursor()
            && screen.mouse_protocol_mode() == vt100::MouseProtocolMode::None;
        is_plain && modes(&*self.master) == self.first_modes
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if matches!(self.child.try_wait(), Ok(None)) {
            _ = self.child.kill();
        }
    }
}
