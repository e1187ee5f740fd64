//! The *opening*: the domains that follow from the rules and the restrictions alone.
//!
//! They depend on no seed, so they are found once for a problem. Each attempt starts from them, and
//! a repair gives them back.

use std::sync::{Arc, Mutex, PoisonError};

use super::contradiction::Halt;

/// The domains of a wave, once some search has found them. Clones share them.
#[derive(Clone, Debug, Default)]
pub struct Opening(Arc<Mutex<Option<Arc<Vec<u64>>>>>);

impl Opening {
    /// Other threads wait while one calls `find`. A failure is not kept.
    pub(super) fn get_or_find(
        &self,
        find: impl FnOnce() -> Result<Vec<u64>, Halt>,
    ) -> Result<Arc<Vec<u64>>, Halt> {
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(domains) = &*known {
            return Ok(Arc::clone(domains));
        }
        Ok(Arc::clone(known.insert(Arc::new(find()?))))
    }
}
