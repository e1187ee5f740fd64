//! Parses TOML, and keeps the position of every key and value for error messages.

use std::sync::Arc;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::compose::compose_table;
use super::lookalikes;
use crate::error::{Document, Error, Result, Span, is_unprintable};
use crate::input::memory::{self, Costs, Mark};
use crate::limits;
use crate::model::Color;

/// The bytes of memory that parsing TOML takes, as measured on the densest files. Every byte of the
/// file has a cost, because it may be a token. A punctuation mark that begins a value or a table,
/// such as `=` or `[`, costs extra.
const COSTS: Costs = Costs {
    per_byte: 120,
    per_mark: &[
        Mark::new(b',', 300),
        Mark::new(b'=', 400),
        Mark::new(b'.', 560),
        Mark::new(b'[', 560),
        Mark::new(b'{', 560),
    ],
};

/// Estimates the most memory that parsing `text` takes. A line of comment costs as little as an
/// empty line, unless it could be the end of a string that has several lines.
fn parsing_bytes(text: &str) -> usize {
    let is_comment = |line: &str| line.starts_with('#') && !line.contains(['"', '\'']);
    let lines = text.split_inclusive('\n');
    let costs = lines.map(|line| COSTS.estimate(if is_comment(line) { "#\n" } else { line }));
    costs.fold(0, usize::saturating_add)
}

/// Parses `repaired`, which is the text of `document` after `repair` has fixed common slips. Errors
/// point into `document`.
pub fn parse<'a>(document: &Arc<Document>, repaired: &'a str) -> Result<Spanned<DeValue<'a>>> {
    memory::check(&document.name, parsing_bytes(repaired))?;
    let mut table = DeTable::parse(repaired).map_err(|error| {
        let range = error.span().unwrap_or(0..0);
        lookalikes::error_near(document, range.start).unwrap_or_else(|| {
            let span = Span::new(document, range);
            Error::new(format!("invalid TOML: {}", error.message())).at(span)
        })
    })?;
    if repaired.contains('\\') {
        compose_table(table.get_mut(), document)?;
    }
    Ok(Spanned::new(0..0, DeValue::Table(table.into_inner())))
}

/// A TOML table, array or single value, with its position in the file.
#[derive(Clone, Copy)]
pub struct Value<'a> {
    document: &'a Arc<Document>,
    inner: &'a Spanned<DeValue<'a>>,
}

/// One key of a TOML table, with the key's position and its value.
pub struct Entry<'a> {
    pub key: &'a str,
    pub key_span: Span,
    pub value: Value<'a>,
}

impl<'a> Value<'a> {
    pub fn root(document: &'a Arc<Document>, tree: &'a Spanned<DeValue<'a>>) -> Self {
        Self {
            document,
            inner: tree,
        }
    }

    /// Wraps another parsed value of the same document as a `Value`.
    fn wrap(self, inner: &'a Spanned<DeValue<'a>>) -> Self {
        Self { inner, ..self }
    }

    pub fn span(self) -> Span {
        Span::new(self.document, self.inner.span())
    }

    /// Makes an error that points at this value in the file.
    pub fn error(self, message: impl Into<String>) -> Error {
        Error::new(message).at(self.span())
    }

    fn wrong_type(self, expected: &str) -> Error {
        let found = self.inner.get_ref().type_str();
        self.error(format!("expected {expected} here, not this {found}"))
    }

    pub fn is_table(self) -> bool {
        self.inner.get_ref().is_table()
    }

    pub fn is_list(self) -> bool {
        self.inner.get_ref().is_array()
    }

    pub fn entries(self) -> Result<Vec<Entry<'a>>> {
        let Some(table) = self.inner.get_ref().as_table() else {
            return Err(self.wrong_type("a table"));
        };
        let entries = table.iter().map(|(key, value)| Entry {
            key: key.get_ref(),
            key_span: Span::new(self.document, key.span()),
            value: self.wrap(value),
        });
        Ok(entries.collect())
    }

    /// Fails unless this value is a table whose keys are all in `keys`.
    pub fn check_keys(self, keys: &[&str]) -> Result<()> {
        let mut errors = Vec::new();
        for entry in self.entries()? {
            if !keys.contains(&entry.key) {
                let error = Error::unknown("key", entry.key, keys.iter().copied());
                errors.push(error.at(entry.key_span));
            }
            if errors.len() == limits::ERRORS {
                break;
            }
        }
        Error::gather(errors)
    }

    pub fn get(self, key: &str) -> Option<Self> {
        self.inner.get_ref().get(key).map(|value| self.wrap(value))
    }

    pub fn require(self, key: &str) -> Result<Self> {
        self.get(key)
            .ok_or_else(|| self.error(format!("`{key}` is missing")))
    }

    /// Returns the items of an array. Any other value is treated as an array of one item.
    pub fn items(self) -> Vec<Self> {
        match self.inner.get_ref().as_array() {
            Some(list) => list.iter().map(|item| self.wrap(item)).collect(),
            None => vec![self],
        }
    }

    /// Returns the items of the array under `key`, or an empty list if the key is missing.
    pub fn items_of(self, key: &str) -> Vec<Self> {
        self.get(key).map(Self::items).unwrap_or_default()
    }

    /// Estimates the bytes of memory needed to copy all the strings in this value, including those
    /// in nested arrays and tables.
    pub fn text_bytes(self) -> usize {
        const BYTES_PER_STRING: usize = 48;
        let of_child = |child| self.wrap(child).text_bytes();
        match self.inner.get_ref() {
            DeValue::String(text) => BYTES_PER_STRING + text.len(),
            DeValue::Array(list) => list.iter().map(of_child).sum(),
            DeValue::Table(table) => table.values().map(of_child).sum(),
            _ => 0,
        }
    }

    pub fn string(self) -> Result<&'a str> {
        let Some(text) = self.inner.get_ref().as_str() else {
            return Err(self.wrong_type("text in quotes"));
        };
        if text.contains(is_unprintable) {
            return Err(self.error("this holds a control character"));
        }
        Ok(text)
    }

    pub fn color(self) -> Result<Color> {
        self.parse(|text| Color::parse(text).ok_or_else(|| "a colour is written as #rrggbb".into()))
    }

    /// Returns a string, number or boolean as the text that a user would type on the command line.
    pub fn spelling(self) -> Result<String> {
        match self.inner.get_ref() {
            DeValue::Integer(integer) => {
                let number = i128::from_str_radix(integer.as_str(), integer.radix())
                    .map_err(|_| self.error("this number is too large"))?;
                Ok(number.to_string())
            }
            DeValue::Float(number) => Ok(number.as_str().to_owned()),
            DeValue::Boolean(switch) => Ok(switch.to_string()),
            DeValue::String(_) => self.string().map(str::to_owned),
            _ => Err(self.wrong_type("a single value")),
        }
    }

    /// Converts the value to text and parses that with `parser`. An error from `parser` should say
    /// what was expected, and is shown to the user.
    pub fn parse<T>(self, parser: impl FnOnce(&str) -> Result<T, String>) -> Result<T> {
        let text = self.spelling()?;
        parser(&text).map_err(|why| self.error(format!("invalid value `{text}`: {why}")))
    }
}
