//! Tests of the properties that grids must have, for every shape of cell.

use super::*;

fn staggers() -> impl Iterator<Item = Stagger> {
    Size {
        width: 2,
        height: 2,
        depth: 2,
    }
    .points()
    .map(|[shape, axis, parity]| Stagger {
        is_hexagonal: shape == 0,
        axis,
        shifts_odd: parity == 0,
    })
}

fn topologies() -> Vec<&'static dyn Topology> {
    let mut topologies: Vec<&dyn Topology> = vec![&Square, &Cubic];
    topologies.extend(staggers().map(Stagger::topology));
    topologies
}

/// Iterates over every size from 1x1x1 up to `largest`.
fn sizes(largest: Size) -> impl Iterator<Item = Size> {
    largest
        .points()
        .map(|point| Size::from_fn(|axis| point[axis] + 1))
}

fn small_grids() -> Vec<Grid> {
    let mut grids = Vec::new();
    for topology in topologies() {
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
    for topology in topologies() {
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

#[test]
fn staggered_neighbours_are_the_nearest_cells_in_text() {
    let size = Size::flat(6, 6);
    for stagger in staggers() {
        let text = TextGrid(Some(stagger));
        let grid = Grid {
            size,
            wrap: [false; 3],
            topology: stagger.topology(),
        };
        for cell in size.points() {
            for slot in text.slots(cell).points() {
                assert_eq!(text.cell_at(slot, size), Some(cell));
            }
            for side in stagger.sides() {
                let Some(other) = grid.shift(cell, side.offset()) else {
                    continue;
                };
                let [from, to] = [cell, other].map(|it| text.slots(it).start);
                assert_eq!(to[0] > from[0], side.name().contains("right"));
                assert_eq!(to[0] < from[0], side.name().contains("left"));
                assert_eq!(to[1] > from[1], side.name().contains("down"));
                assert_eq!(to[1] < from[1], side.name().contains("up"));
                assert!((0..2).all(|axis| from[axis].abs_diff(to[axis]) <= 2));
            }
        }
    }
}

#[test]
fn patterns_of_hexagons_are_hexagons() {
    let count = |n: usize| Stagger::POINTY.window_offsets(Size::flat(n, n)).len();
    assert_eq!([1, 2, 3, 4, 5].map(count), [1, 3, 7, 12, 19]);
}
