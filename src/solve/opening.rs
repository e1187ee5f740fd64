//! The *opening* is the set of patterns that each node may hold before any choice is made. It
//! follows from the rules and the restrictions alone.
//!
//! The opening does not depend on the seed, so it is computed once for a problem. Each attempt
//! starts from it, and a repair resets the erased nodes to it.

use std::sync::{Arc, Mutex, PoisonError};

use super::contradiction::Halt;

/// A cache of the domains that a wave starts with. The first search that needs them fills it, and
/// all clones share the same cache.
#[derive(Clone, Debug, Default)]
pub struct Opening(Arc<Mutex<Option<Arc<Vec<u64>>>>>);

impl Opening {
    /// Returns the cached starting domains, or calls `find` to compute them. Other threads wait
    /// while one thread runs `find`. A failure is not cached.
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
