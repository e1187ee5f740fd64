//! Refuses a file if parsing it could run out of memory.
//!
//! A parser can need hundreds of bytes for each byte that it reads, and cannot recover from a
//! failed allocation. So each reader first estimates its need from the file's content, and passes
//! that to `check`.

use crate::error::{Error, Result};
use crate::limits;

/// The worst-case memory use of the parser for one file format, as measured on the densest files of
/// that format.
pub struct Costs<'a> {
    pub per_byte: usize,
    /// The extra bytes to allow for each punctuation character that starts a value, such as `[` or
    /// `,`.
    pub per_mark: &'a [Mark],
}

pub struct Mark {
    pub character: u8,
    pub bytes: usize,
}

impl Mark {
    pub const fn new(character: u8, bytes: usize) -> Self {
        Self { character, bytes }
    }
}

impl Costs<'_> {
    /// Returns an upper bound on the bytes of memory needed to parse `text`.
    pub fn estimate(&self, text: &str) -> usize {
        let mut bytes = text.len().saturating_mul(self.per_byte);
        for mark in self.per_mark {
            let count = text.bytes().filter(|&byte| byte == mark.character).count();
            bytes = bytes.saturating_add(count.saturating_mul(mark.bytes));
        }
        bytes
    }
}

/// Fails unless `bytes` of memory can be allocated. The error says that reading `name` needs too
/// much memory.
pub fn check(name: &str, bytes: usize) -> Result<()> {
    if limits::can_allocate(bytes) {
        return Ok(());
    }
    let mebibytes = bytes >> 20;
    let message =
        format!("reading {name} may take {mebibytes} MiB, which is more than memory can hold");
    Err(Error::new(message).hint("make it smaller: a good input is a few kilobytes"))
}
