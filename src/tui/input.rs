//! The thread that reads the terminal's keys, mouse and resizes.

use std::io::{self, IsTerminal};
use std::sync::mpsc::Sender;
use std::time::Duration;

use crossterm::event::{self, Event as TerminalEvent, KeyCode, KeyEvent, KeyModifiers};

use super::action::Action;
use super::event::Event;
use super::keymap;
use super::terminal::{HUNG_UP, INTERRUPTED};

const INPUT_TIMEOUT: Duration = Duration::from_secs(1);

/// The input state that remains after the terminal was queried about its graphics support.
#[derive(Default)]
pub struct Leftovers {
    /// The keys that the user typed while the view waited for the terminal's replies.
    pub keys: Vec<KeyEvent>,
    /// Whether the wait timed out, so that the terminal's replies may still arrive among the keys.
    pub is_unanswered: bool,
}

/// Forwards the terminal's events to `events`, until the terminal closes or the view ends.
pub fn forward(leftovers: Leftovers, events: &Sender<Event>, on_interrupt: fn(u8)) {
    let mut typed = leftovers.keys.into_iter().map(TerminalEvent::Key);
    let mut late_answer = if leftovers.is_unanswered {
        LateAnswer::Expected
    } else {
        LateAnswer::Over
    };

    while let Some(input) = typed.next().or_else(read) {
        let key = input.as_key_press_event();
        if key.is_some_and(|key| late_answer.takes(key)) {
            continue;
        }
        if key.and_then(keymap::action) == Some(Action::Interrupt) {
            on_interrupt(INTERRUPTED);
        }
        let sent = events.send(Event::Terminal(input));
        if sent.is_err() {
            return;
        }
    }
    on_interrupt(HUNG_UP);
    _ = events.send(Event::Exit(HUNG_UP));
}

/// Waits for the terminal's next event, or returns `None` if the terminal is gone.
fn read() -> Option<TerminalEvent> {
    // The poll has a timeout, because a read without one spins for ever on a closed terminal.
    loop {
        let is_ready = event::poll(INPUT_TIMEOUT).ok()?;
        if is_ready {
            return event::read().ok();
        }
        if !io::stdout().is_terminal() {
            return None;
        }
    }
}

/// Tracks a reply to the kitty graphics query that arrives after the view has stopped waiting.
/// crossterm drops other late replies, but reports this reply as key presses, from `alt-_` to
/// `alt-\`, which must be ignored.
#[derive(Clone, Copy)]
enum LateAnswer {
    Expected,
    /// `alt-_` has arrived. It may be the start of the reply, or the user may have typed it.
    Opened,
    Arriving,
    Over,
}

impl LateAnswer {
    /// Returns whether `key` belongs to the terminal's late reply, and so must be ignored.
    fn takes(&mut self, key: KeyEvent) -> bool {
        let has_alt = key.modifiers.contains(KeyModifiers::ALT);
        *self = match (*self, key.code) {
            (Self::Expected, KeyCode::Char('_')) if has_alt => Self::Opened,
            (Self::Opened, KeyCode::Char('G')) => Self::Arriving,
            (Self::Opened, _) => {
                *self = Self::Expected;
                return false;
            }
            (Self::Arriving, KeyCode::Char('\\')) => Self::Over,
            (Self::Arriving, _) => Self::Arriving,
            (Self::Expected | Self::Over, _) => return false,
        };
        true
    }
}
