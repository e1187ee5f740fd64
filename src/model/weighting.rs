//! Applies `--weight`, which makes chosen symbols more or less common.

use std::sync::Arc;

use super::Model;
use crate::error::Result;
use crate::settings::Weighting;
use crate::solve::Rules;

impl Model {
    /// Applies each `--weight` by multiplying the weight of every pattern that contains the named
    /// symbol. The factor is applied once, however many times the pattern contains the symbol.
    pub fn reweigh(&mut self, weightings: &[Weighting]) -> Result<()> {
        if weightings.is_empty() {
            return Ok(());
        }
        let mut weights = self.rules.weights.clone();
        for Weighting { symbol, factor } in weightings {
            let members = self.select(symbol)?;
            for (pattern, weight) in weights.iter_mut().enumerate() {
                if self
                    .pattern(pattern)
                    .iter()
                    .any(|&it| members[usize::from(it)])
                {
                    *weight = (*weight * factor).min(f64::MAX);
                }
            }
        }
        let Rules {
            offsets, relations, ..
        } = &*self.rules;
        self.rules = Arc::new(Rules::new(weights, offsets.clone(), relations.clone()));
        Ok(())
    }
}
