//! Puts the terminal into full-screen raw mode, and restores it however the program ends.

use std::io::{self, BufWriter, Write};
use std::mem::{self, ManuallyDrop};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Sender};
use std::time::Duration;
use std::{env, panic, process, thread};

use crossterm::event::{
    DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
};
use crossterm::terminal::{
    self, BeginSynchronizedUpdate, Clear, ClearType, EndSynchronizedUpdate, EnterAlternateScreen,
    LeaveAlternateScreen,
};
use crossterm::{cursor, execute, queue};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::basic_codes::BasicCodes;
use super::colors::Depth;
use super::event::Event;
use super::graphics::{DELETE_KITTY_IMAGES, Format, Graphics, Pictures, Presenter, Protocol};
use super::input::{self, Leftovers};

/// The exit code after Ctrl-C, which is the code that shells report for SIGINT.
pub const INTERRUPTED: u8 = 130;
/// The exit code after the terminal has closed, which is the code that shells report for SIGHUP.
pub const HUNG_UP: u8 = 129;
/// The exit code that Rust gives a panic on the main thread.
const PANICKED: i32 = 101;
const OUTPUT_BUFFER_BYTES: usize = 1 << 20;
/// How long an exiting program waits for the terminal to be restored, in case the terminal has
/// stopped accepting output.
const RESTORE_TIMEOUT: Duration = Duration::from_millis(100);

/// Whether the terminal is in raw mode and on the alternate screen, and so has to be restored.
static IS_TAKEN: AtomicBool = AtomicBool::new(false);
/// Whether `abandon` has begun to restore the terminal from another thread, after which no pixels
/// may be sent.
static IS_ABANDONED: AtomicBool = AtomicBool::new(false);
/// Whether any picture has been sent to the terminal in real pixels.
static HAS_PIXELS: AtomicBool = AtomicBool::new(false);
/// Whether the terminal may hold kitty images, which must be deleted separately because they do not
/// disappear with the text.
static HAS_KITTY_IMAGES: AtomicBool = AtomicBool::new(false);

/// The terminal while the live view controls it. Dropping this restores the terminal.
pub struct Screen {
    /// The ratatui terminal. It is never dropped, because its destructor panics if the terminal has
    /// been closed.
    terminal: ManuallyDrop<Terminal<CrosstermBackend<Box<dyn Write>>>>,
    /// The presenter that tracks which real pixels are on screen, or `None` if real pixels are not
    /// in use.
    presenter: Option<Presenter>,
}

impl Screen {
    /// Takes over the terminal, and stores its graphics support in `graphics`. From then on, keys,
    /// resizes and signals are sent to `events`.
    pub fn open(
        depth: Depth,
        graphics: &mut Graphics,
        events: &Sender<Event>,
        on_interrupt: fn(u8),
    ) -> io::Result<Self> {
        // crossterm must not check NO_COLOR itself: `depth` already allows for it, and the user may
        // have overruled it.
        crossterm::style::force_color_output(true);
        restore_on_panic();
        #[cfg(unix)]
        forward_signals(events.clone())?;

        let output: Box<dyn Write> = match depth {
            Depth::Basic => Box::new(BasicCodes::new(io::stdout())),
            _ => Box::new(BufWriter::with_capacity(OUTPUT_BUFFER_BYTES, io::stdout())),
        };
        let terminal = Terminal::new(CrosstermBackend::new(output))?;
        let screen = Self {
            terminal: ManuallyDrop::new(terminal),
            presenter: None,
        };
        take_over()?;
        // `WAVEFOLD_TEST_PANIC` lets a test trigger the panic hook, since no known input causes a
        // panic.
        debug_assert!(env::var_os("WAVEFOLD_TEST_PANIC").is_none());

        let leftovers = detect_graphics(depth, graphics);
        let events = events.clone();
        thread::spawn(move || input::forward(leftovers, &events, on_interrupt));
        // `WAVEFOLD_TEST_STALL` lets a test hang the main thread, since no known input causes a
        // hang.
        while cfg!(debug_assertions) && env::var_os("WAVEFOLD_TEST_STALL").is_some() {
            thread::park();
        }
        Ok(screen)
    }

    pub fn area(&self) -> io::Result<Rect> {
        self.terminal.size().map(Rect::from)
    }

    /// Draws a frame as one synchronized update. `paint` fills in the text and returns the
    /// pictures, which are sent in the graphics format `format`.
    pub fn draw(
        &mut self,
        format: Option<Format>,
        paint: impl FnOnce(&mut Buffer) -> Pictures,
    ) -> io::Result<()> {
        queue!(self.terminal.backend_mut(), BeginSynchronizedUpdate)?;
        self.terminal.autoresize()?;
        let area = self.terminal.get_frame().area();
        if self
            .presenter
            .as_ref()
            .is_some_and(|presenter| !presenter.suits(format, area))
        {
            self.wipe(area)?;
        }

        let pictures = paint(self.terminal.current_buffer_mut());
        self.terminal.flush()?;
        self.terminal.swap_buffers();
        if let Some(format) = format {
            // The text must be sent before the pictures, because text erases the pixels under it.
            self.terminal.backend_mut().flush()?;
            let presenter = self
                .presenter
                .get_or_insert_with(|| Presenter::new(format, area));
            presenter.present(&pictures, &mut |bytes| send_pixels(bytes, format.protocol))?;
        }
        execute!(self.terminal.backend_mut(), EndSynchronizedUpdate)
    }

    /// Resends in full colour the sixel images that lost colours during animation. Call it once the
    /// picture has stopped changing.
    pub fn refine(&mut self) -> io::Result<()> {
        let Some(presenter) = &mut self.presenter else {
            return Ok(());
        };
        let protocol = presenter.protocol();
        presenter.refine(&mut |bytes| send_pixels(bytes, protocol))
    }

    /// Clears the screen of text and pictures, so that the next frame is sent whole.
    fn wipe(&mut self, area: Rect) -> io::Result<()> {
        self.presenter = None;
        delete_kitty_images(&mut io::stdout().lock())?;
        // Clear the screen with ratatui's `resize`, which unlike its `clear` does not query the
        // cursor's position.
        self.terminal.resize(area)
    }

    /// Stops the process, as Ctrl-Z does outside raw mode, and takes the terminal again when it
    /// is continued.
    pub fn suspend(&mut self) -> io::Result<()> {
        restore();
        #[cfg(unix)]
        crate::disposition::stop_process_group()?;
        take_over()?;
        let area = self.area()?;
        self.wipe(area)
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        restore();
    }
}

fn detect_graphics(depth: Depth, graphics: &mut Graphics) -> Leftovers {
    graphics.measure();
    match depth {
        Depth::None => Leftovers::default(),
        #[cfg(unix)]
        _ => super::graphics::probe::detect(graphics),
        #[cfg(not(unix))]
        _ => Leftovers::default(),
    }
}

/// Writes image data to the terminal. It writes nothing once the terminal is being restored,
/// because the image would stay on the shell's screen.
fn send_pixels(bytes: &[u8], protocol: Protocol) -> io::Result<()> {
    if IS_ABANDONED.load(Ordering::SeqCst) {
        return Ok(());
    }
    let mut stdout = io::stdout().lock();
    if !IS_TAKEN.load(Ordering::SeqCst) {
        return Ok(());
    }
    HAS_PIXELS.store(true, Ordering::SeqCst);
    HAS_KITTY_IMAGES.fetch_or(protocol == Protocol::Kitty, Ordering::SeqCst);
    stdout.write_all(bytes)?;
    stdout.flush()
}

fn delete_kitty_images(stdout: &mut impl Write) -> io::Result<()> {
    if HAS_KITTY_IMAGES.swap(false, Ordering::SeqCst) {
        stdout.write_all(DELETE_KITTY_IMAGES.as_bytes())?;
        stdout.flush()?;
    }
    Ok(())
}

fn take_over() -> io::Result<()> {
    IS_TAKEN.store(true, Ordering::SeqCst);
    terminal::enable_raw_mode()?;
    // The classic Windows console has no such mode, and the view works without it.
    _ = queue!(io::stdout(), EnableBracketedPaste);
    execute!(
        io::stdout(),
        EnterAlternateScreen,
        EnableMouseCapture,
        cursor::Hide
    )
}

/// Restores the terminal's normal modes. Errors are ignored, because the terminal may have been
/// closed.
fn restore() {
    // If two threads restore the terminal at once, the lock on stdout makes the second wait for the
    // first.
    let mut stdout = io::stdout().lock();
    if IS_TAKEN.load(Ordering::SeqCst) {
        _ = delete_kitty_images(&mut stdout);
        _ = queue!(stdout, DisableBracketedPaste);
        // Some terminals keep showing images after leaving the alternate screen, so it is cleared
        // first.
        if HAS_PIXELS.load(Ordering::SeqCst) {
            _ = queue!(stdout, Clear(ClearType::All));
        }
        _ = execute!(
            stdout,
            EndSynchronizedUpdate,
            DisableMouseCapture,
            LeaveAlternateScreen,
            cursor::Show
        );
        _ = terminal::disable_raw_mode();
        IS_TAKEN.store(false, Ordering::SeqCst);
    }
}

/// Restores the terminal from any thread, when the program is about to exit. The view cannot draw
/// after this call.
pub fn abandon() {
    if !IS_TAKEN.load(Ordering::SeqCst) {
        return;
    }
    IS_ABANDONED.store(true, Ordering::SeqCst);
    let (sender, restored) = mpsc::channel();
    _ = thread::Builder::new().spawn(move || {
        mem::forget(io::stdout().lock());
        restore();
        _ = sender.send(());
    });
    _ = restored.recv_timeout(RESTORE_TIMEOUT);
    // Leaving raw mode needs no output, so it works even if the terminal has stopped accepting any.
    _ = terminal::disable_raw_mode();
}

fn restore_on_panic() {
    let previous_hook = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        restore();
        previous_hook(info);
        // The process exits here, or after a panic on a background thread the main thread would go
        // on drawing on the restored terminal.
        process::exit(PANICKED);
    }));
}

#[cfg(unix)]
fn forward_signals(events: Sender<Event>) -> io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};
    use signal_hook::iterator::Signals;

    use crate::disposition::is_ignored;

    let mut numbers = vec![SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP];
    numbers.retain(|&number| !is_ignored(number));
    let mut signals = Signals::new(numbers)?;
    thread::spawn(move || {
        for signal in signals.forever() {
            let event = if signal == SIGTSTP {
                Event::Suspend
            } else {
                // Shells report 128 plus the signal's number for a process that a signal killed.
                Event::Exit(128 + signal as u8)
            };
            let sent = events.send(event);
            if sent.is_err() {
                return;
            }
        }
    });
    Ok(())
}
