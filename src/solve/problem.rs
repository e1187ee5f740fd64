//! What a search is asked to do, and how much work it may take.

use std::sync::Arc;

use super::constraint::{Constraint, Site};
use super::improve::Rounds;
use super::opening::Opening;
use super::order::Order;
use super::restrictions::Restrictions;
use super::rules::Rules;
use crate::grid::Grid;
use crate::timer::Timer;

/// Everything that defines a search but its seed.
#[derive(Clone)]
pub struct Problem {
    pub rules: Arc<Rules>,
    pub grid: Grid,
    pub restrictions: Restrictions,
    /// The cache of the starting domains. Problems may share a cache only if they have the same
    /// `rules`, `grid` and `restrictions`.
    pub opening: Opening,
    pub constraints: Vec<Box<dyn Constraint>>,
    /// The position of this problem in a larger map, or `None` if it is a whole map.
    pub site: Option<Site>,
    pub order: Order,
    /// The work that the search may do without progress before it gives up, in the unit that
    /// `work.rs` defines (about a nanosecond).
    pub budget: u64,
    /// The limits on how many rounds are spent improving a solution once it is found.
    pub rounds: Rounds,
    /// The timeout for the first propagation. It also applies to later steps, until
    /// `Solver::set_timer` replaces it.
    pub timer: Timer,
}

impl Problem {
    /// Creates a problem that has no restrictions or constraints, and whose first solution is
    /// final.
    pub fn new(rules: Arc<Rules>, grid: Grid) -> Self {
        let budget = rules.costs.budget(grid.size.count());
        Self {
            rules,
            grid,
            restrictions: Restrictions::default(),
            opening: Opening::default(),
            constraints: Vec::new(),
            site: None,
            order: Order::default(),
            budget,
            rounds: Rounds::NONE,
            timer: Timer::default(),
        }
    }
}
