//! A cache of the parts of the plane that were used most recently, shared between threads.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use super::lattice::Part;
use crate::grid::Raster;
use crate::sorting;

/// The bytes that one entry of the cache takes besides its patterns.
const ENTRY_BYTES: usize = 200;

/// A full cache frees 1/`DROP_DIVISOR` of its capacity at once, so that it need not drop entries at
/// every use.
const DROP_DIVISOR: usize = 8;

/// The cache entry for one part of the plane. It holds the pattern of each node, once some thread
/// has solved the part.
pub type Slot = Arc<OnceLock<Raster<u16>>>;

pub struct Cache {
    pub max_bytes: usize,
    contents: Mutex<Contents>,
}

#[derive(Default)]
struct Contents {
    entries: FxHashMap<Part, Entry>,
    bytes: usize,
    use_count: u64,
}

struct Entry {
    slot: Slot,
    bytes: usize,
    last_use: u64,
}

impl Cache {
    pub fn new(max_bytes: usize) -> Self {
        Self {
            max_bytes,
            contents: Mutex::default(),
        }
    }

    /// Returns how many bytes the cache counts for a part of so many nodes.
    pub fn bytes_for(node_count: usize) -> usize {
        ENTRY_BYTES + node_count * size_of::<u16>()
    }

    /// Returns the cache entry for `part`, and creates an empty entry if there is none. All threads
    /// that ask for the same part share the entry, so only one of them solves the part.
    pub fn slot(&self, part: Part, node_count: usize) -> Slot {
        let mut contents = self.contents.lock().unwrap_or_else(PoisonError::into_inner);
        contents.use_count += 1;
        let last_use = contents.use_count;
        if let Some(entry) = contents.entries.get_mut(&part) {
            entry.last_use = last_use;
            return Arc::clone(&entry.slot);
        }
        let slot = Slot::default();
        let bytes = Self::bytes_for(node_count);
        let entry = Entry {
            slot: Arc::clone(&slot),
            bytes,
            last_use,
        };
        contents.entries.insert(part, entry);
        contents.bytes += bytes;
        if contents.bytes > self.max_bytes {
            contents.shrink_to(self.max_bytes - self.max_bytes / DROP_DIVISOR);
        }
        slot
    }

    #[cfg(test)]
    pub fn held_bytes(&self) -> usize {
        let contents = self.contents.lock().unwrap();
        let parts = contents
            .entries
            .values()
            .filter_map(|entry| entry.slot.get());
        parts.map(|part| size_of_val(&part.values[..])).sum()
    }
}

impl Contents {
    /// Drops the parts that have gone unused for longest.
    fn shrink_to(&mut self, bytes: usize) {
        let mut parts: Vec<Part> = self.entries.keys().copied().collect();
        sorting::sort_by_key(&mut parts, |part| self.entries[part].last_use);
        for part in parts {
            if self.bytes <= bytes {
                return;
            }
            if let Some(entry) = self.entries.remove(&part) {
                self.bytes -= entry.bytes;
            }
        }
    }
}
