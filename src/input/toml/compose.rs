//! Normalises the keys and strings of parsed TOML to Unicode NFC. Only accents written as escapes,
//! such as `\u0301`, need this, because the file's text was normalised before parsing.

use std::borrow::Cow;
use std::mem;
use std::sync::Arc;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::error::{Document, Error, Result, Span};
use crate::model::composed;

pub fn compose_table(table: &mut DeTable<'_>, document: &Arc<Document>) -> Result<()> {
    for (key, mut value) in mem::take(table) {
        compose_value(value.get_mut(), document)?;

        let span = key.span();
        let key = Spanned::new(span.clone(), Cow::Owned(composed(key.get_ref())));
        let earlier = table.insert(key, value);
        if earlier.is_some() {
            let error = Error::new("this key is another spelling of an earlier one");
            return Err(error.at(Span::new(document, span)));
        }
    }
    Ok(())
}

fn compose_value(value: &mut DeValue<'_>, document: &Arc<Document>) -> Result<()> {
    match value {
        DeValue::String(text) => *text = Cow::Owned(composed(text)),
        DeValue::Table(table) => compose_table(table, document)?,
        DeValue::Array(items) => {
            for item in items.iter_mut() {
                compose_value(item.get_mut(), document)?;
            }
        }
        _ => {}
    }
    Ok(())
}
