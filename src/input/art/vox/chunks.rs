//! Splits the bytes of a `.vox` file into chunks, numbers and dictionaries.
//!
//! Every result borrows from the file's bytes, so a false count in the file cannot cause an
//! allocation larger than the file.

use std::collections::BTreeMap;

use super::corrupt;
use crate::error::Result;

/// The most entries accepted in one dictionary of a `.vox` file. The largest real dictionaries are
/// materials, which have fewer than twenty.
const MAX_DICTIONARY_ENTRIES: u32 = 1024;

/// A dictionary from a `.vox` file, which maps text keys to text values.
pub type Dictionary<'a> = BTreeMap<&'a [u8], &'a [u8]>;

pub struct Chunk<'a> {
    pub name: [u8; 4],
    pub content: Reader<'a>,
    pub children: Reader<'a>,
}

/// Reads values one after another from the front of a byte slice. Running out of bytes is reported
/// as a corrupt file.
pub struct Reader<'a> {
    pub rest: &'a [u8],
}

impl<'a> Reader<'a> {
    pub fn bytes(&mut self, count: usize) -> Result<&'a [u8]> {
        self.rest.split_off(..count).ok_or_else(corrupt)
    }

    pub fn word(&mut self) -> Result<[u8; 4]> {
        let (word, rest) = self.rest.split_first_chunk().ok_or_else(corrupt)?;
        self.rest = rest;
        Ok(*word)
    }

    pub fn number(&mut self) -> Result<u32> {
        self.word().map(u32::from_le_bytes)
    }

    /// Reads a count, and then that many items of four bytes each.
    pub fn words(&mut self) -> Result<&'a [[u8; 4]]> {
        let count = self.number()? as usize;
        let (words, _) = self.bytes(count.saturating_mul(4))?.as_chunks();
        Ok(words)
    }

    fn string(&mut self) -> Result<&'a [u8]> {
        let length = self.number()?;
        self.bytes(length as usize)
    }

    pub fn dictionary(&mut self) -> Result<Dictionary<'a>> {
        let count = self.number()?;
        if count > MAX_DICTIONARY_ENTRIES {
            return Err(corrupt());
        }
        let mut dictionary = Dictionary::new();
        for _ in 0..count {
            let name = self.string()?;
            let value = self.string()?;
            dictionary.insert(name, value);
        }
        Ok(dictionary)
    }

    pub fn chunk(&mut self) -> Result<Chunk<'a>> {
        let name = self.word()?;
        let content_length = self.number()?;
        let children_length = self.number()?;
        let content = self.bytes(content_length as usize)?;
        let children = self.bytes(children_length as usize)?;
        Ok(Chunk {
            name,
            content: Self { rest: content },
            children: Self { rest: children },
        })
    }
}

/// Parses the value of the key `name` as `N` integers separated by blanks, such as `4 0 -2`.
/// Returns `None` if `dictionary` has no such key.
pub fn numbers<const N: usize>(
    dictionary: &Dictionary<'_>,
    name: &str,
) -> Result<Option<[i32; N]>> {
    let Some(value) = dictionary.get(name.as_bytes()) else {
        return Ok(None);
    };
    let text = str::from_utf8(value).map_err(|_| corrupt())?;
    let mut words = text.split_whitespace();
    let mut numbers = [0; N];
    for number in &mut numbers {
        let word = words.next().ok_or_else(corrupt)?;
        *number = word.parse().map_err(|_| corrupt())?;
    }
    Ok(Some(numbers))
}

/// Encodes `dictionary` in the `.vox` format with its keys sorted, so that equal dictionaries give
/// equal bytes.
pub fn encode(dictionary: &Dictionary<'_>) -> Vec<u8> {
    let mut bytes = Vec::from((dictionary.len() as u32).to_le_bytes());
    for (name, value) in dictionary {
        for string in [name, value] {
            bytes.extend((string.len() as u32).to_le_bytes());
            bytes.extend_from_slice(string);
        }
    }
    bytes
}
