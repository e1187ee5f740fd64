//! The cells whose symbols are limited before the search, by a template or by `--pin`.

use std::sync::Arc;

use crate::error::{Error, Result};
use crate::grid::{Point, Size};
use crate::model::{Cell, SymbolChoice, Template};
use crate::settings::AskedPin;
use crate::spec::Spec;

#[derive(Clone, Copy, Debug)]
pub struct Pin {
    pub cell: Point,
    /// An index into `Pins::choices`.
    pub choice: u32,
}

#[derive(Clone, Debug, Default)]
pub struct Pins {
    /// The template's pins row by row, and then those of `--pin`.
    pub list: Arc<[Pin]>,
    choices: Arc<[SymbolChoice]>,
}

impl Pins {
    /// Collects the pins of a map of `size`. Fails if a `--pin` lies outside the map or in a hole, or
    /// names no symbol.
    pub fn new(spec: &Spec, template: Option<&Template>, size: Size) -> Result<Self> {
        let mut list = Vec::new();
        let mut choices = Vec::new();
        if let Some(template) = template {
            choices.clone_from(&template.choices);
            for cell in size.points() {
                if let Cell::Decided(choice) = template.cells[cell] {
                    list.push(Pin {
                        cell,
                        choice: choice.into(),
                    });
                }
            }
        }
        for asked in &spec.settings.pins {
            let choice = choice_of(asked, spec, template, size).map_err(|error| {
                let flag = format!("--pin {}", asked.text);
                error.about(flag).at(spec.given.span("pin"))
            })?;
            list.push(Pin {
                cell: asked.cell,
                choice: choices.len() as u32,
            });
            choices.push(choice);
        }
        Ok(Self {
            list: list.into(),
            choices: choices.into(),
        })
    }

    pub fn choice(&self, pin: Pin) -> &SymbolChoice {
        &self.choices[pin.choice as usize]
    }
}

fn choice_of(
    asked: &AskedPin,
    spec: &Spec,
    template: Option<&Template>,
    size: Size,
) -> Result<SymbolChoice> {
    if !size.contains(asked.cell) {
        let last = size.describe(size.axes().map(|length| length - 1));
        let error = Error::new(format!("that cell lies outside the map of {size}"));
        return Err(error.hint(format!("cells count from 0, so the last one is {last}")));
    }
    if template.is_some_and(|it| it.cells[asked.cell] == Cell::Hole) {
        return Err(Error::new("that cell is a hole in the template"));
    }
    let members = spec.model.select_as_pin(&asked.symbol)?;
    let symbols = (0..members.len()).filter(|&symbol| members[symbol]);
    Ok(SymbolChoice {
        name: asked.symbol.clone(),
        symbols: symbols.map(|symbol| symbol as u16).collect(),
        variables: Vec::new(),
    })
}
