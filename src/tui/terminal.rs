//! Taking over the terminal, and giving it back however the program ends.

use std::io::{self, BufWriter, IsTerminal, Stdout};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Sender;
use std::time::Duration;

use crossterm::event::{self, DisableMouseCapture, EnableMouseCapture};
use crossterm::terminal::{
    self, BeginSynchronizedUpdate, EndSynchronizedUpdate, EnterAlternateScreen,
    LeaveAlternateScreen,
};
use crossterm::{cursor, execute, queue};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::Event;

/// The exit code for a terminal that has gone away, as for SIGHUP.
pub const HUNG_UP: u8 = 129;

static IS_TAKEN: AtomicBool = AtomicBool::new(false);
/// Whether the next SIGTSTP is the one that the view sent itself.
#[cfg(unix)]
static EXPECTS_STOP: AtomicBool = AtomicBool::new(false);

/// The terminal, for as long as the view has it.
pub struct Screen(std::mem::ManuallyDrop<Terminal<CrosstermBackend<BufWriter<Stdout>>>>);

impl Screen {
    /// Keys, resizes and signals go to `events` from now on.
    pub fn open(events: &Sender<Event>) -> io::Result<Self> {
        // The view has judged NO_COLOR already, and may have been told to overrule it.
        crossterm::style::force_color_output(true);
        let report = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            give_back();
            report(panic);
            // A panic on another thread would otherwise leave the view drawing on a restored terminal.
            std::process::exit(101);
        }));
        #[cfg(unix)]
        forward_signals(events.clone())?;
        // Never dropped, because ratatui panics if it then finds the terminal closed.
        let screen = Self(std::mem::ManuallyDrop::new(Terminal::new(
            CrosstermBackend::new(BufWriter::with_capacity(1 << 20, io::stdout())),
        )?));
        take()?;
        // No input is known to cause a panic, so a test of the hook needs a way to ask for one.
        debug_assert!(std::env::var_os("WAVEFOLD_TEST_PANIC").is_none());
        let events = events.clone();
        std::thread::spawn(move || forward_input(&events));
        Ok(screen)
    }

    pub fn area(&self) -> io::Result<Rect> {
        self.0.size().map(Rect::from)
    }

    pub fn draw(&mut self, paint: impl FnOnce(&mut Buffer)) -> io::Result<()> {
        queue!(self.0.backend_mut(), BeginSynchronizedUpdate)?;
        self.0.draw(|frame| paint(frame.buffer_mut()))?;
        execute!(self.0.backend_mut(), EndSynchronizedUpdate)
    }

    /// Stops the process, as Ctrl-Z does outside raw mode, and takes the terminal again when it is continued.
    pub fn suspend(&mut self) -> io::Result<()> {
        give_back();
        #[cfg(unix)]
        {
            // A script that started the view must stop too, or the shell never gets its prompt back.
            EXPECTS_STOP.store(true, Ordering::SeqCst);
            rustix::process::kill_current_process_group(rustix::process::Signal::TSTP)?;
            signal_hook::low_level::raise(signal_hook::consts::SIGSTOP)?;
        }
        take()?;
        // Unlike `clear`, this forces a full redraw without asking the terminal where its cursor is.
        let area = self.area()?;
        self.0.resize(area)
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        give_back();
    }
}

fn take() -> io::Result<()> {
    IS_TAKEN.store(true, Ordering::SeqCst);
    terminal::enable_raw_mode()?;
    execute!(
        io::stdout(),
        EnterAlternateScreen,
        EnableMouseCapture,
        cursor::Hide
    )
}

/// Does as much as still can be done: the terminal may be gone.
fn give_back() {
    if IS_TAKEN.swap(false, Ordering::SeqCst) {
        _ = execute!(
            io::stdout(),
            EndSynchronizedUpdate,
            DisableMouseCapture,
            LeaveAlternateScreen,
            cursor::Show
        );
        _ = terminal::disable_raw_mode();
    }
}

/// Reads with a timeout, because an untimed read of a closed terminal spins for ever.
fn forward_input(events: &Sender<Event>) {
    loop {
        let event = match event::poll(Duration::from_secs(1)) {
            Ok(true) => event::read().map_or(Event::Exit(HUNG_UP), Event::Terminal),
            Ok(false) if io::stdout().is_terminal() => continue,
            _ => Event::Exit(HUNG_UP),
        };
        let is_last = matches!(event, Event::Exit(_));
        if events.send(event).is_err() || is_last {
            return;
        }
    }
}

#[cfg(unix)]
fn forward_signals(events: Sender<Event>) -> io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};
    let mut signals =
        signal_hook::iterator::Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP])?;
    let is_news = |&signal: &i32| signal != SIGTSTP || !EXPECTS_STOP.swap(false, Ordering::SeqCst);
    let event = |signal: i32| {
        if signal == SIGTSTP {
            Event::Suspend
        } else {
            Event::Exit(128 + signal as u8)
        }
    };
    std::thread::spawn(move || {
        signals
            .forever()
            .filter(is_news)
            .try_for_each(|signal| events.send(event(signal)).ok())
    });
    Ok(())
}
