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
    /// Problems may share one only if they agree in the three fields above.
    pub opening: Opening,
    pub constraints: Vec<Box<dyn Constraint>>,
    /// If it is one piece of a larger map.
    pub site: Option<Site>,
    pub order: Order,
    /// The work that may be spent in vain, in the unit of `work.rs`.
    pub budget: u64,
    /// How long to improve a solution.
    pub rounds: Rounds,
    /// For the first propagation, and for the steps until the solver is given another.
    pub timer: Timer,
}

impl Problem {
    /// A problem with no restrictions or constraints, and no improvement.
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
