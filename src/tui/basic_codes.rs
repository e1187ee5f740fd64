//! Rewrites colour escape codes for terminals that have only the sixteen basic colours.
//!
//! crossterm writes even those colours as `38;5;N`, the syntax for 256 colours, which such a
//! terminal does not know. For example, `38;5;1` is rewritten as `31`.

use std::io::{self, Write};

const ESCAPE: char = '\x1b';

/// A writer that rewrites 256-colour escape codes as 16-colour codes. It buffers all output until
/// it is flushed, so that it never has to rewrite half of an escape sequence.
pub struct BasicCodes<W> {
    pending: Vec<u8>,
    out: W,
}

impl<W> BasicCodes<W> {
    pub fn new(out: W) -> Self {
        Self {
            pending: Vec::new(),
            out,
        }
    }
}

impl<W: Write> Write for BasicCodes<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.pending.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        let respelled = respell(&String::from_utf8_lossy(&self.pending));
        self.pending.clear();
        self.out.write_all(respelled.as_bytes())?;
        self.out.flush()
    }
}

fn respell(output: &str) -> String {
    let mut fragments = output.split(ESCAPE);
    let mut respelled = fragments.next().unwrap_or_default().to_owned();
    for fragment in fragments {
        respelled.push(ESCAPE);
        match respell_style(fragment) {
            Some(fragment) => respelled += &fragment,
            None => respelled += fragment,
        }
    }
    respelled
}

/// Rewrites the colour codes in `fragment`, the text that follows an escape character. Returns
/// `None` unless the fragment starts with a style sequence such as `[38;5;1m`.
fn respell_style(fragment: &str) -> Option<String> {
    let (parameters, text) = fragment.strip_prefix('[')?.split_once('m')?;
    let numbers = parameters.split(';').map(|text| text.parse::<u8>().ok());
    let numbers: Vec<u8> = numbers.collect::<Option<_>>()?;

    let mut codes = Vec::new();
    let mut rest = &numbers[..];
    while !rest.is_empty() {
        let (code, length) = match *rest {
            [38, 5, index @ 0..8, ..] => (30 + index, 3),
            [48, 5, index @ 0..8, ..] => (40 + index, 3),
            [38, 5, index @ 8..16, ..] => (90 + (index - 8), 3),
            [48, 5, index @ 8..16, ..] => (100 + (index - 8), 3),
            _ => (rest[0], 1),
        };
        codes.push(code.to_string());
        rest = &rest[length..];
    }
    Some(format!("[{}m{text}", codes.join(";")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_colours_are_respelled() {
        assert_eq!(
            respell("a\x1b[38;5;0;48;5;15m38;5;1m\x1b[38;5Hm\x1b[38;5;8;49m\x1b[39;48;5;7m"),
            "a\x1b[30;107m38;5;1m\x1b[38;5Hm\x1b[90;49m\x1b[39;47m"
        );
    }
}
