//! Reading TOML, with the place of every key and value.

use std::sync::Arc;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::error::{Document, Error, Result, Span, is_unprintable};

/// Corrects, byte for byte so that places stay true, three slips that TOML would reject or misread: `True`, a
/// decimal comma in a weight, and the backslashes of a Windows path.
pub fn mend(text: &str) -> String {
    let mend_line = |line: &str| {
        let Some((key, value)) = line.split_once('=') else {
            return line.to_owned();
        };
        let word = value.split('#').next().unwrap_or_default().trim();
        let is_decimal = |(whole, part): (&str, &str)| {
            [whole, part]
                .iter()
                .all(|digits| digits.parse::<u64>().is_ok())
                && (part.len() != 3 || whole == "0")
        };
        let value = match key.trim() {
            _ if word.eq_ignore_ascii_case("true") || word.eq_ignore_ascii_case("false") => {
                value.replacen(word, &word.to_lowercase(), 1)
            }
            "weight" if word.split_once(',').is_some_and(is_decimal) => value.replacen(',', ".", 1),
            "image" | "sample" | "template" | "target" => mend_path(value),
            _ => value.to_owned(),
        };
        format!("{key}={value}")
    };
    text.split_inclusive('\n').map(mend_line).collect()
}

/// Every backslash becomes a slash, except one that starts a Unicode escape.
fn mend_path(value: &str) -> String {
    let is_escape = |rest: &str| {
        rest.starts_with(['u', 'U'])
            && rest
                .get(1..5)
                .is_some_and(|hex| u16::from_str_radix(hex, 16).is_ok())
    };
    let keeps = |at: usize| is_escape(&value[at + 1..]) && !value[..at].ends_with('\\');
    value
        .char_indices()
        .map(|(at, c)| if c == '\\' && !keeps(at) { '/' } else { c })
        .collect()
}

/// Parses `mended`, which is the mended text of `document`.
pub fn parse<'a>(document: &Arc<Document>, mended: &'a str) -> Result<Spanned<DeValue<'a>>> {
    let table = DeTable::parse(mended).map_err(|error| {
        Error::new(format!("invalid TOML: {}", error.message()))
            .at(Span::new(document, error.span().unwrap_or(0..0)))
    })?;
    Ok(Spanned::new(0..0, DeValue::Table(table.into_inner())))
}

#[derive(Clone, Copy)]
pub struct Node<'a> {
    document: &'a Arc<Document>,
    value: &'a Spanned<DeValue<'a>>,
}

impl<'a> Node<'a> {
    pub fn root(document: &'a Arc<Document>, value: &'a Spanned<DeValue<'a>>) -> Self {
        Self { document, value }
    }

    pub fn span(self) -> Span {
        Span::new(self.document, self.value.span())
    }

    pub fn error(self, message: impl Into<String>) -> Error {
        Error::new(message).at(self.span())
    }

    fn mismatch(self, expected: &str) -> Error {
        self.error(format!(
            "expected {expected} here, not this {}",
            self.value.get_ref().type_str()
        ))
    }

    pub fn is_table(self) -> bool {
        self.value.get_ref().is_table()
    }

    pub fn is_list(self) -> bool {
        self.value.get_ref().is_array()
    }

    /// A table's keys, each with its place and value.
    pub fn entries(self) -> Result<Vec<(&'a str, Span, Self)>> {
        let table = self
            .value
            .get_ref()
            .as_table()
            .ok_or_else(|| self.mismatch("a table"))?;
        Ok(table
            .iter()
            .map(|(key, value)| {
                (
                    &**key.get_ref(),
                    Span::new(self.document, key.span()),
                    Self { value, ..self },
                )
            })
            .collect())
    }

    /// Fails unless this is a table with no keys but these.
    pub fn allow(self, keys: &[&str]) -> Result<Self> {
        let odd = self
            .entries()?
            .into_iter()
            .filter(|entry| !keys.contains(&entry.0));
        Error::gather(
            odd.map(|(key, span, _)| Error::unknown("key", key, keys.iter().copied()).at(span))
                .collect(),
        )?;
        Ok(self)
    }

    pub fn get(self, key: &str) -> Option<Self> {
        Some(Self {
            value: self.value.get_ref().get(key)?,
            ..self
        })
    }

    /// The value of `key`, if there is one, as `read` makes it.
    pub fn read<T>(self, key: &str, read: impl FnOnce(Self) -> Result<T>) -> Result<Option<T>> {
        self.get(key).map(read).transpose()
    }

    pub fn need(self, key: &str) -> Result<Self> {
        self.get(key)
            .ok_or_else(|| self.error(format!("`{key}` is missing")))
    }

    /// The items of a list. Anything else counts as a list of one.
    pub fn items(self) -> Vec<Self> {
        let list = self.value.get_ref().as_array();
        list.map_or_else(
            || vec![self],
            |list| list.iter().map(|value| Self { value, ..self }).collect(),
        )
    }

    pub fn string(self) -> Result<&'a str> {
        let text = self
            .value
            .get_ref()
            .as_str()
            .ok_or_else(|| self.mismatch("text in quotes"))?;
        if text.contains(is_unprintable) {
            Err(self.error("this holds a control character"))
        } else {
            Ok(text)
        }
    }

    /// A string, number or boolean as the command line would spell it.
    pub fn spelling(self) -> Result<String> {
        match self.value.get_ref() {
            DeValue::Integer(number) => match i128::from_str_radix(number.as_str(), number.radix())
            {
                Ok(number) => Ok(number.to_string()),
                Err(_) => Err(self.error("this number is too large")),
            },
            DeValue::Float(number) => Ok(number.as_str().to_owned()),
            DeValue::Boolean(switch) => Ok(switch.to_string()),
            DeValue::String(_) => self.string().map(str::to_owned),
            _ => Err(self.mismatch("a single value")),
        }
    }

    /// The value as `parse` reads its spelling. The parser's error says what was expected.
    pub fn parsed<T>(self, parse: impl FnOnce(&str) -> Result<T, String>) -> Result<T> {
        let text = self.spelling()?;
        parse(&text).map_err(|why| self.error(format!("invalid value `{text}`: {why}")))
    }
}
