//! Tiny problems, compared with trying every map.

use proptest::collection::vec;
use proptest::prelude::*;

use super::folder_with;
use crate::support::board::{Board, Shape};
use crate::support::{SeededRunner, exit, tile};

const TILE_COUNT: usize = 3;

/// Each is about the first tile.
#[derive(Clone, Copy, Debug)]
enum Rule {
    Connected,
    Path(usize),
    Exactly(usize),
    Apart(usize),
    Border,
}

impl Rule {
    fn flags(self) -> String {
        match self {
            Self::Connected => "--connected 0".to_owned(),
            Self::Path(length) => {
                format!("--path 0 --from side:up --to side:down --path-length {length}")
            }
            Self::Exactly(count) => format!("--require 0={count}"),
            Self::Apart(distance) => format!("--apart 0:{distance}"),
            Self::Border => "--side left=0".to_owned(),
        }
    }

    fn holds(self, board: &Board<usize>) -> bool {
        match self {
            Self::Connected => board.is_connected(&0),
            Self::Path(length) => board.shortest_walk_down(&0) >= Some(length),
            Self::Exactly(count) => board.places_of(|&tile| tile == 0).len() == count,
            Self::Apart(distance) => board.least_distance(&0).is_none_or(|it| it >= distance),
            Self::Border => board.rows.iter().all(|row| row[0] == 0),
        }
    }
}

#[derive(Clone, Debug)]
struct Puzzle {
    shape: Shape,
    size: [usize; 2],
    /// A tile, a side of it, and a tile that may not lie across that.
    forbidden: Vec<(usize, usize, usize)>,
    rules: Vec<Rule>,
}

impl Puzzle {
    fn tiles(&self) -> String {
        let text = |own: usize| {
            let mut keys = format!("glyph = '{own}'");
            for (side, name) in self.shape.side_names().into_iter().enumerate() {
                let others =
                    (0..TILE_COUNT).filter(|&it| self.forbidden.contains(&(own, side, it)));
                let others: Vec<String> = others.map(|other| other.to_string()).collect();
                keys += &format!(";never-next-to.{name} = {others:?}");
            }
            tile(&own.to_string(), &keys)
        };
        (0..TILE_COUNT).map(text).collect()
    }

    fn flags(&self) -> String {
        let [width, height] = self.size;
        let wrap = ["none", "x", "y", "xy"]
            [usize::from(self.shape.wrap[0]) + 2 * usize::from(self.shape.wrap[1])];
        let rules: Vec<String> = self.rules.iter().map(|rule| rule.flags()).collect();
        format!("--size {width}x{height} --wrap {wrap} {}", rules.join(" "))
    }

    fn accepts(&self, board: &Board<usize>) -> bool {
        let is_present = |&(own, side, other): &(usize, usize, usize)| {
            let places = board.places_of(|&tile| tile == own);
            let mut neighbours = places.iter().filter_map(|&it| board.neighbour(it, side));
            neighbours.any(|place| *board.at(place) == other)
        };
        !self.forbidden.iter().any(is_present) && self.rules.iter().all(|rule| rule.holds(board))
    }

    fn has_solution(&self) -> bool {
        let [width, height] = self.size;
        (0..TILE_COUNT.pow((width * height) as u32)).any(|number| {
            let digit = |x, y| number / TILE_COUNT.pow((y * width + x) as u32) % TILE_COUNT;
            let row = |y| (0..width).map(|x| digit(x, y)).collect();
            self.accepts(&self.shape.of((0..height).map(row).collect()))
        })
    }
}

fn puzzles() -> impl Strategy<Value = Puzzle> {
    let sizes = prop::sample::select(vec![[2, 2], [3, 2], [2, 3], [4, 2], [2, 4], [3, 3]]);
    let forbidden = vec((0..TILE_COUNT, 0..6usize, 0..TILE_COUNT), 0..16);
    let rules = (
        Just(Rule::Connected),
        (2..5usize).prop_map(Rule::Path),
        (1..6usize).prop_map(Rule::Exactly),
        (2..4usize).prop_map(Rule::Apart),
        Just(Rule::Border),
    );
    let rules = rules
        .prop_flat_map(|rules| prop::sample::subsequence(<[Rule; 5]>::from(rules).to_vec(), 0..=2));
    (any::<[bool; 3]>(), sizes, forbidden, rules).prop_map(
        |([is_flat, wrap_x, wrap_y], size, forbidden, rules)| {
            let mut wrap = [wrap_x, wrap_y];
            let staggered = usize::from(!is_flat);
            wrap[staggered] &= size[staggered] % 2 == 0;
            Puzzle {
                shape: Shape {
                    is_flat,
                    shifts_odd: true,
                    wrap,
                },
                size,
                forbidden,
                rules,
            }
        },
    )
}

#[test]
fn maps_and_proofs_agree_with_brute_force() {
    let cases = std::env::var("PUZZLES").map_or(200, |count| count.parse().unwrap());
    // By whether it wraps, and whether it has a solution.
    let mut counts = [[0; 2]; 2];
    SeededRunner::new().check(cases, puzzles(), |puzzle| {
        let folder = folder_with(puzzle.shape, &puzzle.tiles());
        let outcome = folder.run(&format!(
            "generate t.toml --seed 1 --format csv {}",
            puzzle.flags()
        ));
        let has_solution = puzzle.has_solution();
        if has_solution {
            outcome.assert_code(exit::SUCCESS);
            let names = puzzle.shape.of_csv(&outcome.stdout()).rows;
            let numbers = |row: &Vec<String>| row.iter().map(|it| it.parse().unwrap()).collect();
            assert!(puzzle.accepts(&puzzle.shape.of(names.iter().map(numbers).collect())));
        } else {
            outcome.assert_code(exit::NO_SOLUTION);
        }
        counts[usize::from(puzzle.shape.wrap.contains(&true))][usize::from(has_solution)] += 1;
    });
    assert!(
        counts.as_flattened().iter().all(|&count| count >= 5),
        "{counts:?}"
    );
}
