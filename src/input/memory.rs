//! Refusing a file before parsing it exhausts memory.
//!
//! A parser can need hundreds of bytes for each byte that it reads, and cannot recover when it is
//! denied them. So each reader first estimates its need from the content, and asks here.

use crate::error::{Error, Result};
use crate::limits;

/// The most that reading one format takes, as measured on its densest files.
pub struct Costs<'a> {
    pub per_byte: usize,
    /// For the punctuation that begins a value, what that value takes.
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
    /// In bytes.
    pub fn estimate(&self, text: &str) -> usize {
        let mut costs = [self.per_byte; 256];
        for mark in self.per_mark {
            costs[usize::from(mark.character)] += mark.bytes;
        }
        let costs = text.bytes().map(|byte| costs[usize::from(byte)]);
        costs.fold(0, usize::saturating_add)
    }
}

/// The room in a list that starts with `first_capacity`, and doubles it until `length` items fit.
pub fn capacity(first_capacity: usize, length: usize) -> usize {
    let mut capacity = first_capacity.max(1);
    while capacity < length {
        capacity *= 2;
    }
    capacity
}

/// Fails unless the system would grant the `bytes` that it takes to read what messages call `name`.
pub fn check(name: &str, bytes: usize) -> Result<()> {
    if limits::can_allocate(bytes) {
        return Ok(());
    }
    let mebibytes = bytes >> 20;
    let message =
        format!("reading {name} may take {mebibytes} MiB, which is more than memory can hold");
    Err(Error::new(message).hint("make it smaller: a good input is a few kilobytes"))
}
