//! Symbol expressions, such as `grass&!bush|road`. `!` binds tightest, then `&`, then `|`.

use crate::error::{Error, Result};

/// A name is looked for across at most this many `&` and `|`, so that a long expression is still read
/// in linear time.
const MAX_OPERATORS_IN_NAME: usize = 8;

/// One name of an expression, which may have `!` before it.
#[derive(Clone, Copy, Debug)]
pub struct Term<'a> {
    pub name: &'a str,
    pub is_negated: bool,
}

/// An expression selects what any of its alternatives selects, and an alternative selects what all of
/// its terms select.
#[derive(Debug)]
pub struct Expression<'a> {
    text: &'a str,
    pub alternatives: Vec<Vec<Term<'a>>>,
}

impl<'a> Expression<'a> {
    /// Reads `text`. Wherever a name can begin, the longest text that `is_name` knows is taken as
    /// one, so a name may hold operators. Unknown names are left for `select` to refuse.
    pub fn parse(text: &'a str, is_name: &dyn Fn(&str) -> bool) -> Result<Self> {
        let mut alternatives = Vec::new();
        let mut terms = Vec::new();
        let mut rest = text;
        loop {
            let (term, after) = first_term(rest, is_name);
            if term.name.is_empty() && !text.is_empty() {
                let error = Error::new(format!("the expression `{text}` lacks a symbol"));
                return Err(error
                    .hint("put a symbol after each `!`, and on both sides of each `&` and `|`"));
            }
            terms.push(term);
            if !after.starts_with('&') {
                alternatives.push(std::mem::take(&mut terms));
            }
            match after.get(1..) {
                Some(next) => rest = next,
                None => return Ok(Self { text, alternatives }),
            }
        }
    }

    pub fn terms(&self) -> impl Iterator<Item = Term<'a>> {
        self.alternatives.iter().flatten().copied()
    }

    /// Returns a flag for each of `symbol_count` symbols. `members_of` gives the symbols that a term's
    /// name selects, whether or not the term is negated.
    pub fn evaluate(
        &self,
        symbol_count: usize,
        members_of: &dyn Fn(Term<'_>) -> Result<Vec<bool>>,
    ) -> Result<Vec<bool>> {
        let mut selected = vec![false; symbol_count];
        for terms in &self.alternatives {
            let mut in_all = vec![true; symbol_count];
            for &term in terms {
                for (is_in_all, is_member) in in_all.iter_mut().zip(members_of(term)?) {
                    *is_in_all &= is_member != term.is_negated;
                }
            }
            for (is_selected, is_in_all) in selected.iter_mut().zip(in_all) {
                *is_selected |= is_in_all;
            }
        }
        Ok(selected)
    }

    /// Evaluates the expression, and fails if it selects nothing.
    pub fn select(
        &self,
        symbol_count: usize,
        members_of: &dyn Fn(Term<'_>) -> Result<Vec<bool>>,
    ) -> Result<Vec<bool>> {
        let selected = self.evaluate(symbol_count, members_of)?;
        if selected.contains(&true) {
            return Ok(selected);
        }
        Err(Error::new(format!(
            "no symbol matches every term of `{}`",
            self.text
        )))
    }
}

/// Splits the first term off `text`. The rest is empty, or begins with `&` or `|`.
fn first_term<'a>(mut text: &'a str, is_name: &dyn Fn(&str) -> bool) -> (Term<'a>, &'a str) {
    let mut is_negated = false;
    loop {
        let operators = text.match_indices(['&', '|']).map(|(index, _)| index);
        let mut ends: Vec<usize> = operators.take(MAX_OPERATORS_IN_NAME).collect();
        ends.push(text.len());
        for &end in ends.iter().rev() {
            let spellings = [&text[..end], text[..end].trim()];
            if let Some(name) = spellings
                .into_iter()
                .find(|it| !it.is_empty() && is_name(it))
            {
                return (Term { name, is_negated }, &text[end..]);
            }
        }
        let Some(negated) = text.trim_start().strip_prefix('!') else {
            let name = text[..ends[0]].trim();
            return (Term { name, is_negated }, &text[ends[0]..]);
        };
        is_negated = !is_negated;
        text = negated;
    }
}
