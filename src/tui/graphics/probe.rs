//! Asks the terminal which graphics protocols it supports.
//!
//! The replies arrive mixed with the user's key presses, and crossterm would mistake some replies
//! for keys. So this module reads the terminal before crossterm starts to, and passes on the real
//! key presses that it finds.

use std::env;
use std::fs::File;
use std::io::{self, Read, Write};
use std::time::{Duration, Instant};

use rustix::termios::{self, OptionalActions, SpecialCodeIndex};

use super::replies::Replies;
use super::{Graphics, MAX_SIXEL_COLORS, Mode, Protocol, is_in_multiplexer};
use crate::tui::input::Leftovers;

/// The queries that are sent to the terminal. They ask whether a one-pixel kitty image would load,
/// for the size of a screen cell, for the number of sixel colours, and for the device attributes.
/// Every terminal answers the last query, so that reply ends the wait.
const QUESTIONS: &str = concat!(
    "\x1b_Gi=31,s=1,v=1,a=q,t=d,f=24;AAAA\x1b\\",
    "\x1b[16t",
    "\x1b[?1;1;0S",
    "\x1b[c",
);
/// The escape sequence that clears the screen, in case the terminal did not understand the queries
/// and printed them as text.
const ERASE_SCREEN: &str = "\x1b[2J";

/// How long to wait for replies from a terminal whose size in pixels is known. Such a terminal is
/// likely to reply.
const LONG_WAIT: Duration = Duration::from_millis(1000);
const SHORT_WAIT: Duration = Duration::from_millis(100);
/// The extra time to wait if the deadline passes in the middle of an escape sequence.
const GRACE: Duration = Duration::from_millis(100);

/// Queries the terminal and stores what it supports in `graphics`, unless the user chose a graphics
/// mode. The terminal must be in raw mode.
pub fn detect(graphics: &mut Graphics) -> Leftovers {
    if graphics.mode != Mode::Auto || is_in_multiplexer() {
        return Leftovers::default();
    }
    let wait = match graphics.measured_cell_size {
        Some(_) => LONG_WAIT,
        None => SHORT_WAIT,
    };
    let Ok(replies) = ask(wait) else {
        return Leftovers::default();
    };

    // Real pixels need the size of a screen cell, or neighbouring images would not line up.
    if let Some(cell_size) = replies.cell_size.or(graphics.measured_cell_size) {
        graphics.cell_size = cell_size;
        graphics.protocol = best_protocol(&replies);
    }
    if let Some(count) = replies.sixel_colors {
        graphics.sixel_colors = count.clamp(2, MAX_SIXEL_COLORS);
    }
    Leftovers {
        is_unanswered: !replies.is_complete,
        keys: replies.keys,
    }
}

/// Chooses among the protocols that the terminal has said it supports. Variables cannot add one,
/// because a terminal that was started from another terminal inherits them.
fn best_protocol(replies: &Replies) -> Option<Protocol> {
    let program = env::var("TERM_PROGRAM").unwrap_or_default();
    // iTerm2 asks for permission for each picture in its own protocol, and before version 3.7 it
    // garbles kitty's. `LC_TERMINAL` is checked too because ssh forwards it.
    let is_iterm =
        program == "iTerm.app" || env::var("LC_TERMINAL").is_ok_and(|name| name == "iTerm2");

    if replies.has_sixel && program == "WezTerm" {
        Some(Protocol::Iterm)
    } else if replies.has_sixel && (is_iterm || !replies.has_kitty) {
        Some(Protocol::Sixel)
    } else {
        replies.has_kitty.then_some(Protocol::Kitty)
    }
}

fn ask(wait: Duration) -> io::Result<Replies> {
    let mut terminal = File::open("/dev/tty")?;
    let modes = termios::tcgetattr(&terminal)?;

    // Set `VMIN` and `VTIME` so that a read from the terminal times out after a tenth of a second.
    // Polling is not an option, because macOS cannot poll `/dev/tty`.
    let mut timed_modes = modes.clone();
    timed_modes.special_codes[SpecialCodeIndex::VMIN] = 0;
    timed_modes.special_codes[SpecialCodeIndex::VTIME] = 1;
    termios::tcsetattr(&terminal, OptionalActions::Now, &timed_modes)?;

    let replies = send_questions().map(|()| read_replies(&mut terminal, wait));
    termios::tcsetattr(&terminal, OptionalActions::Now, &modes)?;
    replies
}

fn send_questions() -> io::Result<()> {
    let mut stdout = io::stdout().lock();
    write!(stdout, "{QUESTIONS}{ERASE_SCREEN}")?;
    stdout.flush()
}

fn read_replies(terminal: &mut File, wait: Duration) -> Replies {
    let deadline = Instant::now() + wait;
    let mut replies = Replies::default();
    let mut chunk = [0; 1024];
    loop {
        match terminal.read(&mut chunk) {
            Ok(0) => replies.note_silence(),
            Ok(length) => replies.feed(&chunk[..length]),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(_) => return replies,
        }

        let now = Instant::now();
        let is_over = replies.is_complete || now >= deadline;
        if (is_over && !replies.is_within_sequence()) || now >= deadline + GRACE {
            return replies;
        }
    }
}
