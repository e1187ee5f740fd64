//! Works out which symbols a name in a template cell allows. The name is a single term, or several
//! terms joined by `&` that must all hold.

use crate::error::{Error, Result};
use crate::model::Model;
use crate::model::Variable;

pub struct Selection {
    /// A flag for each symbol of the model, which is true if the name allows that symbol.
    pub members: Vec<bool>,
    pub variables: Vec<Variable>,
}

/// Returns the symbols that `name` allows, and the `key=label` variables in it. The name is split
/// at `&` and `=` only if it selects nothing as a whole, so a symbol can be called `a&b`.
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
        return Err(Error::new(format!(
            "no symbol matches every term of `{name}`"
        )));
    }
    Ok(selection)
}

/// Returns a flag for each symbol that says whether `name` selects it. A symbol with exactly this
/// name wins. Otherwise `Model::select` decides, which may select several symbols.
pub fn select_plain(model: &Model, name: &str) -> Result<Vec<bool>> {
    let is_named: Vec<bool> = model
        .symbols
        .iter()
        .map(|symbol| symbol.draft.name == name)
        .collect();
    if is_named.contains(&true) {
        return Ok(is_named);
    }
    model.select(name)
}
