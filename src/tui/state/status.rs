//! The status message, a one-line notice that the live view shows for a few seconds.

use std::time::{Duration, Instant};

use crate::error::Diagnostic;

const LIFETIME: Duration = Duration::from_secs(4);
const WARNING: &str = "warning";

#[derive(Default)]
pub struct StatusMessage {
    current: Option<Message>,
}

struct Message {
    text: String,
    expires_at: Instant,
}

impl StatusMessage {
    /// Shows `text` in place of any other message.
    pub fn show(&mut self, text: impl Into<String>) {
        self.current = Some(Message {
            text: text.into(),
            expires_at: Instant::now() + LIFETIME,
        });
    }

    /// Shows the first of `warnings`, if there are any.
    pub fn show_warnings(&mut self, warnings: &[Diagnostic]) {
        match warnings {
            [] => {}
            [only] => self.show(format!("{WARNING}: {}", only.message)),
            [first, ..] => self.show(format!("{WARNING} 1/{}: {}", warnings.len(), first.message)),
        }
    }

    /// Clears the status message if it is a warning. A warning describes the input as it was, so it
    /// must not stay after a reload.
    pub fn clear_warning(&mut self) {
        if self.text().is_some_and(|text| text.starts_with(WARNING)) {
            self.clear();
        }
    }

    pub fn clear(&mut self) {
        self.current = None;
    }

    pub fn text(&self) -> Option<&str> {
        self.current.as_ref().map(|message| message.text.as_str())
    }

    pub fn expires_at(&self) -> Option<Instant> {
        self.current.as_ref().map(|message| message.expires_at)
    }

    pub fn has_expired(&self, now: Instant) -> bool {
        self.expires_at().is_some_and(|expiry| expiry <= now)
    }
}
