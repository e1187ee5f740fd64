//! An endless map, as a user of the library sees it.

use std::fmt;
use std::sync::Arc;

use crate::error::Result;
use crate::run::{BandMaker, Map};
use crate::spec::Spec;

/// A map with no bottom, from [`Generator::endless`](crate::Generator::endless). It yields some
/// dozens of rows at a time, from the top down, in constant memory. It ends only after an error.
#[derive(Clone)]
pub struct Bands {
    /// The maker of the remaining bands, or `None` once there has been an error.
    maker: Option<BandMaker>,
    spec: Arc<Spec>,
}

impl Bands {
    pub(crate) fn new(maker: BandMaker, spec: &Arc<Spec>) -> Self {
        Self {
            maker: Some(maker),
            spec: Arc::clone(spec),
        }
    }
}

impl Iterator for Bands {
    type Item = Result<Map>;

    fn next(&mut self) -> Option<Result<Map>> {
        let band = self.maker.as_mut()?.next_band(&|_| true);
        if band.is_err() {
            self.maker = None;
        }
        band.map_err(|it| self.spec.explain(it)).transpose()
    }
}

impl fmt::Debug for Bands {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Bands").finish_non_exhaustive()
    }
}
