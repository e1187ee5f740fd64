//! The `--loop` rule: the tile edges with a given label must form one closed loop, and the label
//! may appear nowhere else.

use crate::constraint::shared::{Count, Cycles, Joins, OneRegion, Property};
use crate::constraint::{Kind, Planner, Rule, RuleDefinition};
use crate::error::{Error, Result};
use crate::grid::{Point, Side};
use crate::model::{Model, Symbol};
use crate::settings::{Declaration, Modes, parse_text};

/// The value of `--loop`.
#[derive(Debug, Default)]
pub struct LoopRule {
    label: String,
}

impl Rule for LoopRule {
    fn define() -> RuleDefinition<Self> {
        let option = Declaration::new("loop")
            .summary("Make the edges with this label form one closed loop")
            .details(
                "The label appears nowhere else in the map. Use this for a race track or a \
                 circuit.",
            )
            .example("pipes --size 40x10 --loop pipe")
            .takes("EDGE", parse_text, |rule: &mut Self, label| {
                rule.label = label
            });

        RuleDefinition {
            kind: Kind::Network,
            modes: Modes::FINITE,
            options: vec![option],
        }
    }

    /// Builds the single loop from four conditions: each tile has the label on two sides or none,
    /// some tile has the label, every labelled edge lies on a cycle, and all labelled tiles are
    /// connected.
    fn plan(&self, planner: &mut Planner<'_>) -> Result<()> {
        let model = planner.model;
        let label = &self.label;
        if model.edge_label(label).is_none() {
            return Err(Error::unknown("edge label", label, model.edge_labels()));
        }
        let flag = format!("--loop {label}");
        let mut joins = Joins::new(model, std::slice::from_ref(label))?;
        let rooms: Vec<Room<'_>> = joins
            .rooms(model)
            .map(|it| Room::new(it, &joins, model))
            .collect();
        for room in &rooms {
            room.lay_line(&mut joins, model);
        }
        keep_doors_in_map(&rooms, &flag, planner);
        let network = joins.network(model, &planner.cells);

        let mut passes_through_or_by = joins.with_arm_count(|arms| matches!(arms, 0 | 2));
        for room in rooms.iter().filter(|room| room.doors.len() != 2) {
            for piece in room.pieces {
                passes_through_or_by[usize::from(piece.id())] = false;
            }
        }
        planner.restrict(&flag, None, &Property::new(model, &passes_through_or_by));
        planner.add(&flag, Count::new(network.members.clone(), 1, usize::MAX));
        planner.add(&flag, Cycles::of_loop(network.clone()));
        planner.add(&flag, OneRegion::of_lines(network));
        Ok(())
    }

    fn bytes_per_cell(&self, _: &Model) -> usize {
        320
    }
}

/// A large tile that has the label. The loop enters it at one door and leaves at another.
struct Room<'a> {
    pieces: &'a [Symbol],
    /// The position of the piece that has each labelled outer side.
    doors: Vec<Point>,
}

impl<'a> Room<'a> {
    fn new(pieces: &'a [Symbol], joins: &Joins, model: &Model) -> Self {
        let size = pieces[0].draft.whole_size();
        let mut doors = Vec::new();
        for (position, piece) in size.points().zip(pieces) {
            for &side in model.sides() {
                if joins.across(side)[usize::from(piece.id())] && !piece.draft.is_inner(side) {
                    doors.push(position);
                }
            }
        }
        Self { pieces, doors }
    }

    /// Replaces the links inside the tile with one line from door to door.
    fn lay_line(&self, joins: &mut Joins, model: &Model) {
        let [mut position, end] = self.doors[..] else {
            return;
        };
        for piece in self.pieces {
            for &side in model.sides().iter().filter(|&&it| piece.draft.is_inner(it)) {
                joins.set_arm(piece, side, false);
            }
        }
        let size = self.pieces[0].draft.whole_size();
        for &side in model.sides() {
            while lies_beyond(end, position, side) {
                joins.set_arm(&self.pieces[size.index(position)], side, true);
                let step = side.offset()[side.axis()] as isize;
                position[side.axis()] = position[side.axis()].saturating_add_signed(step);
                joins.set_arm(&self.pieces[size.index(position)], side.opposite(), true);
            }
        }
    }
}

/// Forbids the map's edge to cut a door off a large tile, since the loop cannot leave the map.
fn keep_doors_in_map(rooms: &[Room<'_>], flag: &str, planner: &mut Planner<'_>) {
    let model = planner.model;
    let wrap = planner.cells.layout.cells.wrap;
    if rooms.is_empty() {
        return;
    }
    for &side in model.sides().iter().filter(|side| !wrap[side.axis()]) {
        let mut may_lie_at_edge = vec![true; model.symbols.len()];
        for Room { pieces, doors } in rooms {
            for (position, piece) in pieces[0].draft.whole_size().points().zip(*pieces) {
                let loses_door = doors.iter().any(|&door| lies_beyond(door, position, side));
                may_lie_at_edge[usize::from(piece.id())] = !loses_door;
            }
        }
        planner.restrict(flag, Some(side), &Property::new(model, &may_lie_at_edge));
    }
}

/// Whether `point` lies further toward `side` than `other` does.
fn lies_beyond(point: Point, other: Point, side: Side) -> bool {
    let axis = side.axis();
    if side.offset()[axis] > 0 {
        point[axis] > other[axis]
    } else {
        point[axis] < other[axis]
    }
}
