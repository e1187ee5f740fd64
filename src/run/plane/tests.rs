//! Tests of the plane that need internal access, to make searches fail or to inspect the cache.

use std::sync::Arc;

use super::lattice::Area;
use super::{Plane, World, base};
use crate::api::Generator;
use crate::grid::{Grid, Raster};
use crate::options::Options;
use crate::solve::Random;
use crate::timer::Timer;

/// A world in which every search of a part is cut off after `max_steps`.
fn failing_world(input: &str, max_steps: u64) -> World {
    let generator = Generator::open(input, &Options::new()).unwrap();
    let mut plane = Plane::instead_of(generator.mode.finite().unwrap()).unwrap();
    let hasty = Generator::open(input, &Options::new().set("steps", max_steps).unwrap()).unwrap();
    for part in &mut plane.parts {
        Arc::make_mut(part).spec = Arc::clone(hasty.spec());
    }
    World::find(Arc::new(plane), 1, Timer::default()).unwrap()
}

fn patterns(world: &World, area: Area) -> Raster<u16> {
    world.patterns(area, |_| true).unwrap()
}

fn assert_legal(world: &World, patterns: &Raster<u16>) {
    let model = &world.plane.spec.model;
    let grid = Grid {
        size: patterns.size,
        wrap: [false; 3],
        topology: model.topology,
    };
    for (relation, &offset) in model.rules.relations.iter().zip(&model.rules.offsets) {
        for node in grid.size.points() {
            if let Some(neighbour) = grid.shift(node, offset) {
                let mut allowed = relation.allowed(patterns[node].into()).members();
                assert!(
                    allowed.any(|it| it == usize::from(patterns[neighbour])),
                    "{node:?}"
                );
            }
        }
    }
}

/// The share of the nodes in `area` that hold what the base has there.
fn share_of_base(world: &World, area: Area) -> f64 {
    let base = base::tiled(&world.base, area);
    let pairs = patterns(world, area).values.into_iter().zip(&base.values);
    pairs.filter(|(a, b)| a == *b).count() as f64 / base.values.len() as f64
}

#[test]
fn rectangles_agree_and_are_legal_when_searches_fail() {
    let mut random = Random::new(1);
    for (input, max_steps) in [("pipes", 0), ("pipes", 250), ("knots", 60)] {
        for centre in [0, i64::MIN.into(), i64::MAX.into()] {
            let mut draw_area = || {
                let start = [0, 1].map(|_| centre - 20 - random.below(20) as i128);
                Area::at(start, [0, 1].map(|_| 41 + random.below(20)))
            };
            let areas = [draw_area(), draw_area()];
            let [first, second] = areas.map(|area| {
                let world = failing_world(input, max_steps);
                let patterns = patterns(&world, area);
                assert_legal(&world, &patterns);
                patterns
            });
            assert_eq!(
                first.crop(areas[0].region_of(areas[1], 1)),
                second.crop(areas[1].region_of(areas[0], 1))
            );
        }
    }
}

#[test]
fn a_part_that_is_too_hard_is_solved_in_halves() {
    let area = Area::at([0, 0], [120, 60]);
    assert_eq!(share_of_base(&failing_world("pipes", 0), area), 1.0);
    // A block of pipes takes thousands of steps.
    let share = share_of_base(&failing_world("pipes", 250), area);
    assert!(share < 0.3, "{share}");
}

#[test]
fn the_cache_stays_within_its_bound_and_saves_work() {
    const BYTES: usize = 200_000;
    let generator = Generator::open("checker", &Options::new()).unwrap();
    let world = generator.world(1).unwrap().0.with_cache_bytes(BYTES);
    for place in 0..100 {
        world.rectangle([100 * place, 0], 16, 16).unwrap();
        assert!((1..=BYTES).contains(&world.cache.held_bytes()));
    }

    let world = Generator::open("pipes", &Options::new())
        .unwrap()
        .world(1)
        .unwrap()
        .0;
    world.rectangle([0, 0], 40, 40).unwrap();
    let steps = world.steps();
    world.rectangle([10, 10], 20, 20).unwrap();
    assert_eq!(world.steps(), steps);
}

#[test]
fn a_rectangle_makes_no_part_twice_however_small_the_cache() {
    let generator = Generator::open("terrain", &Options::new()).unwrap();
    let [tight, roomy] = [0, 1 << 30].map(|bytes| {
        let world = generator.world(1).unwrap().0.with_cache_bytes(bytes);
        world.rectangle([-7, -7], 100, 1000).unwrap();
        world.steps()
    });
    assert_eq!(tight, roomy);
}
