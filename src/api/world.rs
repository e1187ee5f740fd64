//! The unbounded plane, as a user of the library sees it.

use std::fmt;

use crate::error::Result;
use crate::run::{self, Map};

/// A map with no ends, from [`Generator::world`](crate::Generator::world).
///
/// Rectangles of it agree exactly where they overlap and obey the rules where they meet, whatever
/// was asked before. A seed gives the same world on every machine, within one version of this
/// crate.
///
/// It may be shared between threads. Clones share its cache.
///
/// ```
/// use wavefold::{Generator, Options};
///
/// let world = Generator::open("dungeon", &Options::new())?.world(7)?;
/// let chunk = world.rectangle([-32, 1_000_000], 32, 32)?;
/// let overlapping = world.rectangle([-16, 1_000_000], 32, 32)?;
/// let glyph = |map: &wavefold::Map, x| map.get([x, 0, 0]).map(|it| it.glyph().to_owned());
/// assert_eq!(glyph(&chunk, 16), glyph(&overlapping, 0));
/// # Ok::<(), wavefold::Error>(())
/// ```
#[derive(Clone)]
pub struct World(pub(crate) run::World);

impl World {
    pub(super) fn new(world: run::World) -> Self {
        Self(world)
    }

    /// Gives the world an empty cache of at most `bytes`, in the place of its cache of 16 MiB. A
    /// cell takes about four bytes. A rectangle that needs more memory takes it only while it is
    /// being made.
    #[must_use]
    pub fn with_cache_bytes(self, bytes: usize) -> Self {
        Self(self.0.with_cache_bytes(bytes))
    }

    /// Makes each rectangle on this many threads, instead of one for each core. With 1, the work is
    /// done on the thread that asks for the rectangle.
    #[must_use]
    pub fn with_threads(self, threads: usize) -> Self {
        Self(self.0.with_threads(threads))
    }

    /// Makes the map whose top left cell is `corner`, which is `[x, y]`.
    ///
    /// # Errors
    /// Fails if the rectangle is empty or too large for memory. In a world that runs only left and
    /// right, it must have exactly the world's rows. On hexagons, it must start at an even row, or
    /// at an even column if the columns are shifted. It never fails for lack of a solution.
    pub fn rectangle(&self, corner: [i64; 2], width: usize, height: usize) -> Result<Map> {
        self.0.rectangle(corner, width, height)
    }
}

impl fmt::Debug for World {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("World")
            .field("seed", &self.0.seed)
            .finish_non_exhaustive()
    }
}
