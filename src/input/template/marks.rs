//! Checks the marks that stand for undecided cells and holes in text and CSV templates, so that
//! they are not confused with the input's symbols.

use super::entry::Entry;
use crate::error::{Diagnostic, Error, Result};
use crate::model::glyph;
use crate::settings::Settings;

/// Fails if the mark given by `--unknown` or `--hole` is invisible, because such a mark would be
/// lost when the template is read.
pub fn check_visible(settings: &Settings) -> Result<()> {
    for (option, mark) in [("unknown", &settings.unknown), ("hole", &settings.hole)] {
        if let Some(mark) = mark
            && !glyph::is_visible(mark)
        {
            let message = format!("the mark given by --{option} cannot be seen");
            return Err(Error::new(message).hint("choose a visible glyph as the mark"));
        }
    }
    Ok(())
}

/// Checks whether a `mark` in the template file called `name` is ambiguous. `entry` is what the
/// mark is read as, and `is_symbol` says whether the input also has a symbol with that spelling.
///
/// A user may choose a symbol as the mark on purpose, to clear the cells that hold it, so that
/// gives only a warning. A clash with the default mark `?` is an error, because nobody chose it.
pub fn check_meaning(
    name: &str,
    mark: &str,
    entry: &Entry,
    is_symbol: bool,
    settings: &Settings,
) -> Result<Option<Diagnostic>> {
    let is_hole = *entry == Entry::Hole;
    if is_symbol && !is_hole && settings.unknown.is_none() {
        let message =
            format!("{name}: `?` is both a glyph of the input and the mark for an unknown cell");
        return Err(Error::new(message).hint("choose another mark with --unknown"));
    }

    let other_meaning = if is_symbol {
        "a symbol of the input"
    } else if is_hole && mark == settings.unknown_mark() {
        "the mark for an unknown cell"
    } else {
        return Ok(None);
    };
    let (meaning, option) = if is_hole {
        ("a hole", "--hole")
    } else {
        ("an unknown cell", "--unknown")
    };
    let message =
        format!("{name}: `{mark}` is read as {meaning}, though it is also {other_meaning}");
    let hint = format!("to tell them apart, choose another mark with {option}");
    Ok(Some(Diagnostic::warning(message).hint(hint)))
}
