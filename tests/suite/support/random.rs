//! Seeded runs of `proptest`, so that a failure can be repeated.

use std::cell::RefCell;

use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::{Config, RngSeed, TestRunner};

const SEED: u64 = 1;

/// proptest's own limit is four times the number of cases, which stops a short run too early.
const MAX_SHRINK_STEPS: u32 = 5000;

/// So many steps would take minutes where each starts other programs.
const MAX_SHRINK_MILLISECONDS: u32 = 30_000;

/// Gives the same values on every run, and writes no file of failures.
pub struct SeededRunner(TestRunner);

impl SeededRunner {
    pub fn new() -> Self {
        Self(TestRunner::new(Config {
            rng_seed: RngSeed::Fixed(SEED),
            failure_persistence: None,
            max_shrink_iters: MAX_SHRINK_STEPS,
            max_shrink_time: MAX_SHRINK_MILLISECONDS,
            ..Config::default()
        }))
    }

    /// Calls `test` with `cases` values. If it panics, so does this, with the simplest value that
    /// still fails.
    #[track_caller]
    pub fn check<S: Strategy>(&mut self, cases: u32, strategy: S, test: impl FnMut(S::Value)) {
        let config = Config {
            cases,
            ..self.0.config().clone()
        };
        let mut runner = TestRunner::new_with_rng(config, self.0.new_rng());

        // proptest takes an `Fn`, but the tests keep counts of what they have seen.
        let test = RefCell::new(test);
        let result = runner.run(&strategy, |value| {
            test.borrow_mut()(value);
            Ok(())
        });
        if let Err(failure) = result {
            panic!("{failure}");
        }
    }

    /// One value, for a fixture such as noise.
    pub fn draw<S: Strategy>(&mut self, strategy: S) -> S::Value {
        strategy.new_tree(&mut self.0).unwrap().current()
    }
}
