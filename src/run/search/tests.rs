//! Tests of the search that need access to its internal state.

#[test]
fn a_grown_sample_is_a_framed_solution_at_any_size() {
    use super::growth::{Growth, Stage};

    for size in ["70x40", "20x14", "61x13"] {
        let options = crate::Options::new().set("size", size).unwrap();
        let generator = crate::Generator::open("platformer", &options).unwrap();
        let instance = generator.mode.finite().unwrap();
        let mut growth = Growth::new(generator.model(), instance.layout.nodes, 1).unwrap();
        let guide = loop {
            match growth.advance(crate::timer::Timer::default()) {
                Stage::Growing => {}
                Stage::Grown(guide) => break guide,
                Stage::Stuck => panic!("stuck at {size}"),
            }
        };

        // Replaying the grown patterns through the solver checks them against the rules and the
        // frame.
        let mut solver = super::Search::whole(instance, 1, generator.timer).solver;
        solver.follow(guide.clone());
        while solver.undecided_count() > 0 {
            solver.advance();
        }
        assert_eq!(solver.contradictions(), 0);
        for (node, &pattern) in guide.iter().enumerate() {
            assert_eq!(
                crate::solve::bits::single(solver.wave().domain(node)),
                Some(pattern as usize)
            );
        }
    }
}

#[test]
fn a_run_is_not_charged_for_the_time_between_its_steps() {
    let options = crate::Options::new().set("timeout", 1000).unwrap();
    let generator = crate::Generator::open("pipes", &options).unwrap();
    let mut run = generator.process(1, generator.timer);
    run.advance();
    let left = run.timer().left();
    assert!(run.map().ids().is_none());
    assert_eq!(run.timer().left(), left);
}
