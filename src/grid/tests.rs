//! Properties of grids, on every topology and on a staggered one that only the tests have.

use super::side::SideDefinition;
use super::*;

/// Hexagons with every odd row half a cell to the right. It keeps the code honest about assuming
/// no number of sides or turns. Its offsets are axial: x to the right, y down and to the right.
#[derive(Debug)]
pub struct Staggered;

const fn define(
    index: usize,
    name: &'static str,
    [x, y]: [i32; 2],
    opposite: &'static SideDefinition,
) -> SideDefinition {
    SideDefinition {
        index,
        name,
        offset: [x, y, 0],
        opposite,
    }
}

static EAST: SideDefinition = define(0, "east", [1, 0], &WEST);
static NORTH_EAST: SideDefinition = define(1, "north-east", [1, -1], &SOUTH_WEST);
static NORTH_WEST: SideDefinition = define(2, "north-west", [0, -1], &SOUTH_EAST);
static WEST: SideDefinition = define(3, "west", [-1, 0], &EAST);
static SOUTH_WEST: SideDefinition = define(4, "south-west", [-1, 1], &NORTH_EAST);
static SOUTH_EAST: SideDefinition = define(5, "south-east", [0, 1], &NORTH_WEST);
static SIDES: [Side; 6] = [
    Side(&EAST),
    Side(&NORTH_EAST),
    Side(&NORTH_WEST),
    Side(&WEST),
    Side(&SOUTH_WEST),
    Side(&SOUTH_EAST),
];

impl Topology for Staggered {
    fn dimensions(&self) -> usize {
        2
    }

    fn sides(&self) -> &'static [Side] {
        &SIDES
    }

    fn top_and_bottom(&self) -> [Side; 2] {
        [Side(&NORTH_WEST), Side(&SOUTH_EAST)]
    }

    fn offsets_within(&self, reach: usize) -> Vec<Offset> {
        let mut offsets = Square.offsets_within(reach);
        offsets.retain(|[x, y, _]| (x + y).unsigned_abs() as usize <= reach);
        offsets
    }

    fn turn_count(&self) -> u8 {
        6
    }

    fn turn_left(&self, [x, y, z]: Offset) -> Offset {
        [x + y, -x, z]
    }

    fn mirror(&self, [x, y, z]: Offset) -> Offset {
        [-x - y, y, z]
    }

    /// Labels are read clockwise.
    fn reverses(&self, _: Side, orientation: Orientation) -> bool {
        orientation.mirrored
    }

    fn displacement(&self, from: Point, [x, y, z]: Offset) -> Offset {
        let parity = (from[1] % 2) as i32;
        [x + (y + parity).div_euclid(2), y, z]
    }

    fn period(&self) -> usize {
        2
    }
}

const TOPOLOGIES: [&dyn Topology; 3] = [&Square, &Cubic, &Staggered];

/// Every size up to `largest`.
fn sizes(largest: Size) -> impl Iterator<Item = Size> {
    largest
        .points()
        .map(|point| Size::from_fn(|axis| point[axis] + 1))
}

fn small_grids() -> Vec<Grid> {
    let mut grids = Vec::new();
    for topology in TOPOLOGIES {
        let largest = Size {
            width: 9,
            height: 9,
            depth: if topology.is_3d() { 3 } else { 1 },
        };
        for size in sizes(largest) {
            for axes in 0..8 {
                let wrap = [axes & 1 != 0, axes & 2 != 0, axes & 4 != 0];
                grids.push(Grid {
                    size,
                    wrap,
                    topology,
                });
            }
        }
    }
    grids
}

#[test]
fn the_neighbour_table_agrees_with_arithmetic() {
    for grid in small_grids() {
        let offsets = grid.topology.offsets_within(2);
        let table = Neighbours::new(grid, &offsets);
        for index in 0..grid.size.count() {
            for (direction, &offset) in offsets.iter().enumerate() {
                let expected = grid.neighbour(index, offset);
                let found = table.at(index, direction);
                assert_eq!(found, expected, "{grid:?} {index} {offset:?}");
            }
        }
    }
}

#[test]
fn a_boundary_is_the_places_with_no_neighbour_on_that_side() {
    for grid in small_grids() {
        for &side in grid.topology.sides() {
            let expected: Vec<usize> = (0..grid.size.count())
                .filter(|&index| grid.neighbour(index, side.offset()).is_none())
                .collect();
            let found: Vec<usize> = grid.boundary(side).collect();
            assert_eq!(found, expected, "{grid:?} {side:?}");
        }
    }
}

#[test]
fn around_lists_each_near_place_once() {
    let unstaggered = small_grids()
        .into_iter()
        .filter(|grid| grid.topology.period() == 1);
    for grid in unstaggered {
        let mut expected = vec![0];
        for offset in grid.topology.offsets_within(2) {
            expected.extend(grid.neighbour(0, offset));
        }
        expected.sort();
        expected.dedup();

        let mut found: Vec<usize> = grid.around(0, 2).collect();
        found.sort();
        assert_eq!(found, expected, "{grid:?}");
    }
}

#[test]
fn sides_pair_up_and_every_orientation_moves_them_differently() {
    for topology in TOPOLOGIES {
        for (index, side) in topology.sides().iter().enumerate() {
            assert_eq!(side.index(), index);
            assert_eq!(side.opposite().offset(), reversed(side.offset()));
        }

        let mut arrangements = Vec::new();
        for (number, orientation) in topology.orientations().into_iter().enumerate() {
            assert_eq!(topology.orientation_number(orientation), number);
            let mut moved: Vec<Side> = topology
                .sides()
                .iter()
                .map(|&side| topology.orient_side(side, orientation))
                .collect();
            assert!(!arrangements.contains(&moved), "{topology:?} {number}");
            arrangements.push(moved.clone());
            moved.sort();
            assert_eq!(moved, topology.sides(), "{topology:?} {number}");
        }
    }
}

#[test]
fn a_picture_turns_as_the_sides_of_a_square_do() {
    let size = Size::flat(3, 2);
    for orientation in Square.orientations() {
        for &side in Square.sides() {
            let moved_face = Square
                .orient_side(side, orientation)
                .face(orientation.size(size));
            for point in side.face(size).points() {
                let moved = orientation.point(point, size);
                assert!(moved_face.contains(moved), "{orientation:?} {side:?}");
            }
        }
    }
}

#[test]
fn every_cell_belongs_to_one_node_and_lies_in_its_window() {
    for size in sizes(Size::flat(6, 6)) {
        for pattern_side in 1..=5 {
            for wrap in [[false; 3], [true, false, false], [true, true, false]] {
                let cells = Grid {
                    size,
                    wrap,
                    topology: &Square,
                };
                check_layout(Layout::new(cells, Square.window(pattern_side)));
            }
        }
    }
}

fn check_layout(layout: Layout) {
    let mut cell_count = 0;
    for node in 0..layout.nodes.size.count() {
        let window: Vec<Option<usize>> = layout.window(node).collect();
        for cell in layout.cells_of(node).points() {
            let location = layout.locate(cell);
            assert_eq!(location.node, node);
            assert_eq!(window[location.slot], Some(layout.cells.size.index(cell)));
            cell_count += 1;
        }
    }
    assert_eq!(cell_count, layout.cells.size.count());
}
