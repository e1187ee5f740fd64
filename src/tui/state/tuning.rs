//! The changes that the user has made to weights with the keys.

use crate::error::Diagnostic;
use crate::input::Source;
use crate::model::{KeyFinder, SymbolKey};
use crate::options::Options;
use crate::settings::Weighting;

/// The limit on a factor, which is far beyond what the solver's weights can tell apart.
const MAX_FACTOR: f64 = 1e9;

#[derive(Clone, Debug, Default)]
pub struct Tunings(Vec<Tuning>);

#[derive(Clone, Debug)]
struct Tuning {
    symbol: SymbolKey,
    factor: f64,
    /// The weight that the input and its options gave the symbol when it was tuned. It is `None` until
    /// the next load has read that.
    basis: Option<f64>,
}

impl PartialEq for Tunings {
    fn eq(&self, other: &Self) -> bool {
        let [own, theirs] = [self, other].map(|it| it.0.iter().map(|it| (&it.symbol, it.factor)));
        own.eq(theirs)
    }
}

impl Tunings {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Multiplies the weight of `symbol` by `factor`, and returns the product of all its factors so far.
    pub fn multiply(&mut self, symbol: SymbolKey, factor: f64) -> f64 {
        let known = self.0.iter().position(|tuning| tuning.symbol == symbol);
        let index = known.unwrap_or_else(|| {
            self.0.push(Tuning {
                symbol,
                factor: 1.0,
                basis: None,
            });
            self.0.len() - 1
        });
        let tuning = &mut self.0[index];
        tuning.factor = (tuning.factor * factor).clamp(1.0 / MAX_FACTOR, MAX_FACTOR);
        tuning.factor
    }

    /// Moves the tunings over to `untuned`, which is the input as it was just read. A tuning is dropped
    /// if the input now gives its symbol another weight, or with a warning if the symbol is gone.
    pub fn follow(&mut self, untuned: &Source) -> Vec<Diagnostic> {
        let model = &untuned.spec.model;
        let finder = KeyFinder::new(model);
        let mut warnings = Vec::new();
        self.0.retain_mut(|tuning| {
            let Some(symbol) = finder.find(&tuning.symbol) else {
                let name = &tuning.symbol.name;
                let message =
                    format!("dropped your weight for `{name}`, which is no longer in the input");
                warnings.push(Diagnostic::warning(message));
                return false;
            };
            tuning.symbol = model.key(symbol);
            let basis = basis(untuned, symbol);
            *tuning.basis.get_or_insert(basis) == basis
        });
        warnings
    }

    /// Returns `options` with a `weight` for each tuning, after those that `untuned` has.
    pub fn added_to(&self, options: &Options, untuned: &Source) -> Options {
        let given = untuned
            .spec
            .settings
            .weights
            .iter()
            .map(|it| (&it.symbol, it.factor));
        let tuned = self.0.iter().map(|it| (&it.symbol.name, it.factor));
        with_weights(options, given.chain(tuned))
    }
}

/// Returns `options` with `weights`, each a symbol and a factor, in the place of its own.
pub fn with_weights<'a>(
    options: &Options,
    weights: impl Iterator<Item = (&'a String, f64)>,
) -> Options {
    let mut options = options.clone();
    options.remove("weight");
    for (symbol, factor) in weights {
        let added = options.add("weight", &format!("{symbol}:{factor}"), None);
        added.expect("any symbol may have any such factor");
    }
    options
}

/// Returns a tile's weight. A sample's symbol has none of its own, so its `--weight` stands in.
fn basis(source: &Source, symbol: u16) -> f64 {
    let model = &source.spec.model;
    if model.is_tileset() {
        return model.rules.weights[usize::from(symbol)];
    }
    let name = model.symbols[usize::from(symbol)].name();
    let weights = source.spec.settings.weights.iter();
    weights
        .filter(|it: &&Weighting| it.symbol == name)
        .map(|it| it.factor)
        .product()
}
