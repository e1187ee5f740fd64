//! Parses the terminal's replies to the graphics queries, and separates out any keys that the user
//! typed meanwhile.

use std::str;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::plausible_cell_size;
use crate::grid::Size;

const ESCAPE: u8 = 0x1b;
const STRING_END: &[u8] = b"\x1b\\";
/// The number in the device attributes reply which means that the terminal supports sixel images.
const SIXEL_ATTRIBUTE: usize = 4;
/// The numbers in the escape sequences that a terminal sends before and after pasted text.
const PASTE_START: usize = 200;
const PASTE_END: usize = 201;
const MAX_UTF8_LENGTH: usize = 4;

#[derive(Default)]
pub struct Replies {
    pub has_kitty: bool,
    pub has_sixel: bool,
    pub cell_size: Option<Size>,
    pub sixel_colors: Option<usize>,
    /// Whether the terminal has replied to the last query, so that no more replies will come.
    pub is_complete: bool,
    pub keys: Vec<KeyEvent>,
    /// Whether text is being pasted, whose letters are not keys.
    is_in_paste: bool,
    /// The bytes so far of an escape sequence or a UTF-8 character that is not complete yet.
    pending: Vec<u8>,
}

impl Replies {
    pub fn feed(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.pending.push(byte);
            let sequence = self.pending.clone();
            if self.take(&sequence) {
                self.pending.clear();
            }
        }
    }

    /// Handles a read that timed out. A lone escape byte that nothing followed is taken as the Esc
    /// key.
    pub fn note_silence(&mut self) {
        if self.pending == [ESCAPE] {
            self.pending.clear();
            self.keys.push(KeyCode::Esc.into());
        }
    }

    pub fn is_within_sequence(&self) -> bool {
        !self.pending.is_empty()
    }

    /// Records the reply or key that `sequence` holds. Returns false if more bytes are needed
    /// first.
    fn take(&mut self, sequence: &[u8]) -> bool {
        match sequence {
            [ESCAPE] | [ESCAPE, b'[' | b'O' | b'_'] => return false,
            [ESCAPE, ESCAPE] => {
                // The first escape byte is the Esc key, and the second may be the start of a reply.
                self.keys.push(KeyCode::Esc.into());
                self.pending.pop();
                return false;
            }
            [ESCAPE, b'_', body @ ..] => {
                self.has_kitty |= body.starts_with(b"Gi=31;OK");
                return body.ends_with(STRING_END);
            }
            [ESCAPE, b'[' | b'O', parameters @ .., last @ b'@'..=b'~'] => {
                self.take_control(&String::from_utf8_lossy(parameters), *last);
            }
            [ESCAPE, b'[' | b'O', ..] => return false,
            [ESCAPE, text @ ..] => return self.take_character(text, KeyModifiers::ALT),
            text => return self.take_character(text, KeyModifiers::NONE),
        }
        true
    }

    fn take_control(&mut self, parameters: &str, last: u8) {
        let fields = parameters.trim_start_matches('?').split(';');
        let numbers: Vec<usize> = fields.filter_map(|field| field.parse().ok()).collect();
        let is_private = parameters.starts_with('?');

        match (last, numbers.as_slice()) {
            (b'c', [_class, attributes @ ..]) if is_private => {
                self.has_sixel = attributes.contains(&SIXEL_ATTRIBUTE);
                self.is_complete = true;
            }
            (b'S', &[1, 0, count]) if is_private => self.sixel_colors = Some(count),
            (b't', &[6, height, width]) => self.cell_size = plausible_cell_size(width, height),
            (b'~', &[code @ (PASTE_START | PASTE_END)]) => self.is_in_paste = code == PASTE_START,
            _ => self.keys.extend(special_key(&numbers, last)),
        }
    }

    /// Records `bytes` as a typed key if they are a whole UTF-8 character. Returns false if more
    /// bytes are needed, and true if the character is complete or invalid.
    fn take_character(&mut self, bytes: &[u8], modifiers: KeyModifiers) -> bool {
        match str::from_utf8(bytes) {
            Ok(_) if self.is_in_paste => true,
            Ok(text) => {
                let keys = text.chars().map(|typed| plain_key(typed, modifiers));
                self.keys.extend(keys);
                true
            }
            Err(error) => error.error_len().is_some() || bytes.len() >= MAX_UTF8_LENGTH,
        }
    }
}

fn plain_key(character: char, modifiers: KeyModifiers) -> KeyEvent {
    let code = match character {
        '\r' => KeyCode::Enter,
        '\t' => KeyCode::Tab,
        '\x7f' => KeyCode::Backspace,
        '\x01'..='\x1a' => {
            let letter = char::from(character as u8 - 1 + b'a');
            return KeyEvent::new(KeyCode::Char(letter), modifiers | KeyModifiers::CONTROL);
        }
        _ => KeyCode::Char(character),
    };
    KeyEvent::new(code, modifiers)
}

/// Decodes the escape sequence of an arrow or editing key from its numeric parameters and final
/// byte.
fn special_key(numbers: &[usize], last: u8) -> Option<KeyEvent> {
    const WITH_SHIFT: usize = 2;

    let code = match (last, numbers.first()) {
        (b'A', _) => KeyCode::Up,
        (b'B', _) => KeyCode::Down,
        (b'C', _) => KeyCode::Right,
        (b'D', _) => KeyCode::Left,
        (b'Z', _) => KeyCode::BackTab,
        (b'H', _) | (b'~', Some(1 | 7)) => KeyCode::Home,
        (b'F', _) | (b'~', Some(4 | 8)) => KeyCode::End,
        (b'~', Some(3)) => KeyCode::Delete,
        (b'~', Some(5)) => KeyCode::PageUp,
        (b'~', Some(6)) => KeyCode::PageDown,
        _ => return None,
    };
    let modifiers = match numbers.get(1) {
        Some(&WITH_SHIFT) => KeyModifiers::SHIFT,
        _ => KeyModifiers::NONE,
    };
    Some(KeyEvent::new(code, modifiers))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_are_found_among_the_answers_however_they_are_cut() {
        let input = "é\x1b\x1b_Gi=31;OK\x1b\\\x1b[1;2D\x1b[6;18;9t\x03\x1b[?1;0;16S\x1b[?62;4cq";
        for chunk_length in 1..=input.len() {
            let mut replies = Replies::default();
            for chunk in input.as_bytes().chunks(chunk_length) {
                replies.feed(chunk);
            }

            assert!(replies.has_kitty && replies.has_sixel && replies.is_complete);
            assert_eq!(replies.cell_size, Some(Size::flat(9, 18)));
            assert_eq!(replies.sixel_colors, Some(16));
            let expected = [
                KeyCode::Char('é').into(),
                KeyCode::Esc.into(),
                KeyEvent::new(KeyCode::Left, KeyModifiers::SHIFT),
                KeyEvent::new(KeyCode::Char('c'), KeyModifiers::CONTROL),
                KeyCode::Char('q').into(),
            ];
            assert_eq!(replies.keys, expected);
        }
    }
}
