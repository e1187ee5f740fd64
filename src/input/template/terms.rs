//! What a name in a template selects: symbols, or several terms with `&` between them.

use crate::constraint::Variable;
use crate::error::{Error, Result};
use crate::model::Model;

pub struct Selection {
    /// An entry for each symbol.
    pub members: Vec<bool>,
    pub variables: Vec<Variable>,
}

/// A name that selects something as a whole is never taken apart.
pub fn select(model: &Model, name: &str) -> Result<Selection> {
    let whole = select_plain(model, name);
    if whole.is_ok() || !name.contains(['&', '=']) {
        return whole.map(|members| Selection {
            members,
            variables: Vec::new(),
        });
    }
    let mut selection = Selection {
        members: vec![true; model.symbols.len()],
        variables: Vec::new(),
    };
    for term in name.split('&').map(str::trim) {
        let members = match (select_plain(model, term), term.split_once('=')) {
            (Err(_), Some((key, label))) => {
                let variable = Variable {
                    key: key.trim().to_owned(),
                    label: label.trim().to_owned(),
                };
                let members = variable.members(model)?;
                selection.variables.push(variable);
                members
            }
            (members, _) => members?,
        };
        for (is_member, is_in_term) in selection.members.iter_mut().zip(members) {
            *is_member &= is_in_term;
        }
    }
    if !selection.members.contains(&true) {
        return Err(Error::new(format!("no symbol is all of `{name}`")));
    }
    Ok(selection)
}

/// The symbol with exactly this name, or else all those that it selects.
pub fn select_plain(model: &Model, name: &str) -> Result<Vec<bool>> {
    let is_named: Vec<bool> = model
        .symbols
        .iter()
        .map(|symbol| symbol.name == name)
        .collect();
    if is_named.contains(&true) {
        return Ok(is_named);
    }
    model.select(name)
}
