//! What a search is asked to do, and how much work it may take.

use std::sync::Arc;

use super::constraint::Constraint;
use super::improve::Rounds;
use super::kernel::GROUP_SIZE;
use super::order::Order;
use super::restrictions::Restrictions;
use super::rules::Rules;
use crate::grid::Grid;
use crate::timer::Timer;

/// A few seconds' work, which a grid of any size gets. Divided by the cost of one revision, it
/// gives a number of revisions.
const BASE_BUDGET_COST: usize = 200_000_000;
/// The same, for the cheapest revisions.
pub const BASE_BUDGET: u64 = 100_000_000;
/// Each node adds this many revisions to the budget.
const BUDGET_PER_NODE: u64 = 2000;
/// So does each word of its domain, up to `MAX_BUDGETED_WORDS`.
const BUDGET_PER_WORD: u64 = 200;
const MAX_BUDGETED_WORDS: usize = 40;

/// Everything that defines a search but its seed.
#[derive(Clone)]
pub struct Problem {
    pub rules: Arc<Rules>,
    pub grid: Grid,
    pub restrictions: Restrictions,
    pub constraints: Vec<Box<dyn Constraint>>,
    pub order: Order,
    /// The work after which to give up, in nodes revised.
    pub budget: u64,
    /// How long to improve a solution.
    pub rounds: Rounds,
    /// For the first propagation, and for the steps until the solver is given another.
    pub timer: Timer,
}

impl Problem {
    /// A problem with no restrictions or constraints, and no improvement.
    pub fn new(rules: Arc<Rules>, grid: Grid) -> Self {
        let budget = default_budget(&rules, grid.size.count());
        Self {
            rules,
            grid,
            restrictions: Restrictions::default(),
            constraints: Vec::new(),
            order: Order::default(),
            budget,
            rounds: Rounds::NONE,
            timer: Timer::default(),
        }
    }
}

/// A few seconds' work, and more for each node.
fn default_budget(rules: &Rules, node_count: usize) -> u64 {
    // Wide domains and many offsets make a revision slower, so fewer of them fill the same time.
    let group_count = rules.offsets.len().div_ceil(GROUP_SIZE);
    let revision_cost = (rules.words + 1) * group_count;
    let base = (BASE_BUDGET_COST / revision_cost) as u64;

    let budgeted_words = rules.words.min(MAX_BUDGETED_WORDS) as u64;
    let per_node = BUDGET_PER_NODE + BUDGET_PER_WORD * budgeted_words;
    base + per_node * node_count as u64
}
