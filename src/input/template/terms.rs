//! Works out which symbols a name in a template cell allows. The name is a symbol expression, whose
//! terms may also be variables of the form `KEY=LABEL`.

use crate::error::{Error, Result};
use crate::model::{Model, Term, Variable};

pub struct Selection {
    /// A flag for each symbol of the model, which is true if the name allows that symbol.
    pub members: Vec<bool>,
    pub variables: Vec<Variable>,
}

/// Returns the symbols that `name` allows, and the variables in it.
pub fn select(model: &Model, name: &str) -> Result<Selection> {
    let expression = model.expression(name)?;
    let mut variables = Vec::new();
    for term in expression.terms() {
        let Some(variable) = variable_in(model, term) else {
            continue;
        };
        if term.is_negated || expression.alternatives.len() > 1 {
            let message = format!("`{variable}` can be joined to other terms only with `&`");
            return Err(Error::new(message));
        }
        variables.push(variable);
    }
    let members_of = |term: Term<'_>| match variable_in(model, term) {
        Some(variable) => variable.members(model),
        None => model.select_exact_first(term.name),
    };
    let members = expression.select(model.symbols.len(), &members_of)?;
    Ok(Selection { members, variables })
}

/// Returns the variable that `term` is, unless it selects symbols as it stands.
fn variable_in(model: &Model, term: Term<'_>) -> Option<Variable> {
    let (key, label) = term.name.split_once('=')?;
    model.select_name(term.name).is_err().then(|| Variable {
        key: key.trim().to_owned(),
        label: label.trim().to_owned(),
    })
}
