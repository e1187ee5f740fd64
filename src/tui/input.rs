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

/// What is left over from asking the terminal about its pictures.
#[derive(Default)]
pub struct Leftovers {
    /// What the user typed meanwhile.
    pub keys: Vec<KeyEvent>,
    /// Whether the answers may still come.
    pub is_unanswered: bool,
}

/// Sends on the terminal's events until it or the view is gone.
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
    // It reads with a timeout, because an untimed read of a closed terminal spins for ever.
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

/// Kitty's answer, if it comes after the wait for it. crossterm drops the other answers, but reads
/// this one as keys, from `alt-_` to `alt-\`.
#[derive(Clone, Copy)]
enum LateAnswer {
    Expected,
    /// `alt-_` has come, which a user may have typed too.
    Opened,
    Arriving,
    Over,
}

impl LateAnswer {
    /// Whether `key` is a part of the answer.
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
