//! The bytes of a `.vox` file as chunks, numbers and dictionaries.
//!
//! Everything is a slice of the file, so no count in it can claim more memory than its bytes do.

use std::collections::BTreeMap;

use super::corrupt;
use crate::error::Result;

/// A material has the most, and that is under twenty.
const MAX_DICTIONARY_ENTRIES: u32 = 1024;

/// Text values by their names.
pub type Dictionary<'a> = BTreeMap<&'a [u8], &'a [u8]>;

pub struct Chunk<'a> {
    pub name: [u8; 4],
    pub content: Reader<'a>,
    pub children: Reader<'a>,
}

/// Takes values off the front of some bytes. To run out of them means that the file is corrupt.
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

    /// A count, and that many items of four bytes.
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

/// The `N` whole numbers that `dictionary` has under `name`, if it has that name.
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

/// The bytes of `dictionary` in the order of its names, so that equal ones have equal bytes.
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
