//! An endless map, as a user of the library sees it.

use std::fmt;

use super::endless::Endless;
use super::generator::Generator;
use super::map::Map;
use crate::error::Result;
use crate::input::Source;

/// A map with no bottom, from [`Generator::endless`]: some dozens of its rows at a time, from the
/// top down, in constant memory. It ends only after an error.
#[derive(Clone)]
pub struct Bands(Option<Endless>);

impl Generator {
    /// Begins a map that has the width of [`size`](Self::size), and no bottom.
    ///
    /// # Errors
    /// If an option, a pin or a constraint speaks of a whole map, or the input has three
    /// dimensions.
    pub fn endless(&self, seed: u64) -> Result<Bands> {
        self.check_unbounded("an endless one")?;
        let window = Endless::window(Source::clone(&self.source), Some(self.size()))?;
        Ok(Bands(Some(Endless::new(&window, seed)?)))
    }
}

impl Iterator for Bands {
    type Item = Result<Map>;

    fn next(&mut self) -> Option<Result<Map>> {
        let band = self.0.as_mut()?.next_rows(&|_| true);
        if band.is_err() {
            self.0 = None;
        }
        band.transpose()
    }
}

impl fmt::Debug for Bands {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Bands").finish_non_exhaustive()
    }
}
