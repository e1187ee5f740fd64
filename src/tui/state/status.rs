//! The message that shows in the header for a few seconds.

use std::time::{Duration, Instant};

const LIFETIME: Duration = Duration::from_secs(3);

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
