//! Tilesets of pipes and buildings, and what it takes for their cells to fit together.

use super::Symbol;
use super::space::{Point, Shape, Space, add, opposite, points};
use crate::support::fixtures::tile;

/// The cells of a puzzle are characters. Those of pieces count up from this one.
const FIRST_CELL: u32 = 0x100;

/// A tile as its file describes it.
#[derive(Clone, Copy, Debug)]
pub struct Tile {
    pub name: &'static str,
    /// The glyph of each cell, row by row.
    glyphs: &'static str,
    size: Point,
    /// Where a line leaves the tile: the index of a cell, and the index of one of its sides.
    arms: &'static [(usize, usize)],
    pub rotates: bool,
    pub mirrors: bool,
}

impl Tile {
    pub const BLANK: Self = Self::small("blank", ".", &[]);
    pub const BEND: Self = Self::small("bend", "┗", &[(0, 0), (0, 1)]);
    pub const PIPES: [Self; 3] = [
        Self::small("straight", "━", &[(0, 1), (0, 3)]),
        Self::small("dead-end", "╹", &[(0, 0)]),
        Self::small("fork", "┻", &[(0, 0), (0, 1), (0, 3)]),
    ];
    pub const VERTICAL: [Self; 3] = [
        Self::small("shaft", "o", &[(0, 4), (0, 5)]),
        Self::small("foot", "u", &[(0, 4)]),
        Self::small("cap", "n", &[(0, 5)]),
    ];
    pub const HEXAGONS: [Self; 5] = [
        Self::small("straight", "s", &[(0, 0), (0, 3)]),
        Self::small("hook", "h", &[(0, 0), (0, 1)]),
        Self::small("curve", "c", &[(0, 0), (0, 2)]),
        Self::small("dead-end", "d", &[(0, 0)]),
        Self::small("fork", "f", &[(0, 0), (0, 2), (0, 4)]),
    ];
    pub const LARGE: [Self; 8] = [
        Self::large("domino", "ab", [2, 1, 1], &[]),
        Self::large("tower", "ab", [1, 2, 1], &[]),
        Self::large("arch", "ab", [2, 1, 1], &[(0, 2), (1, 2)]),
        Self::large("shed", "abcd", [2, 2, 1], &[]),
        Self::large("house", "abcd", [2, 2, 1], &[(2, 2)]),
        Self::large("station", "abcd", [2, 2, 1], &[(0, 3), (3, 1)]),
        Self::large("garage", "abcd", [2, 2, 1], &[(2, 2), (3, 2)]),
        Self::large("hall", "######", [3, 2, 1], &[(0, 3), (2, 1), (4, 2)]),
    ];
    pub const LARGE_IN_3D: [Self; 3] = [
        Self::large("pillar", "ab", [1, 1, 2], &[(0, 2)]),
        Self::large("wall", "abcd", [2, 1, 2], &[(0, 5)]),
        Self::large("keep", "########", [2, 2, 2], &[(7, 4)]),
    ];

    const fn small(
        name: &'static str,
        glyph: &'static str,
        arms: &'static [(usize, usize)],
    ) -> Self {
        Self {
            rotates: true,
            ..Self::large(name, glyph, [1; 3], arms)
        }
    }

    const fn large(
        name: &'static str,
        glyphs: &'static str,
        size: Point,
        arms: &'static [(usize, usize)],
    ) -> Self {
        Self {
            name,
            glyphs,
            size,
            arms,
            rotates: false,
            mirrors: false,
        }
    }

    /// Whether its cells have different glyphs, so that its mirror image looks different.
    pub fn is_lettered(&self) -> bool {
        !self.glyphs.contains('#')
    }

    fn is_large(&self) -> bool {
        self.size != [1; 3]
    }

    fn drawing(&self, shape: Shape) -> Drawing {
        let mut cells = Vec::new();
        for (index, (position, glyph)) in points(self.size)
            .into_iter()
            .zip(self.glyphs.chars())
            .enumerate()
        {
            let own_arms = self.arms.iter().filter(|arm| arm.0 == index);
            cells.push(DrawnCell {
                position,
                // A box-drawing glyph turns with its arms, so it tells no more than they do.
                letter: Some(glyph).filter(char::is_ascii),
                arms: own_arms.map(|arm| shape.sides()[arm.1]).collect(),
            });
        }
        Drawing(cells).moved(&|point| point)
    }

    /// Its different orientations, each with its number.
    fn orientations(&self, shape: Shape) -> Vec<(usize, Drawing)> {
        let turn_count = if shape.staggered_axis().is_some() {
            6
        } else {
            4
        };
        let turn = |[x, y, z]: Point| match turn_count {
            4 => [y, -x, z],
            _ => [x + y, -x, z],
        };
        let turns = std::iter::successors(Some(self.drawing(shape)), |it| Some(it.moved(&turn)));
        let mut candidates = Vec::from_iter(
            turns
                .take(if self.rotates { turn_count } else { 1 })
                .enumerate(),
        );
        if self.mirrors {
            let flipped = candidates.clone().into_iter();
            candidates.extend(flipped.map(|(turns, it)| (turn_count + turns, it.flipped(0))));
        }
        let mut orientations: Vec<(usize, Drawing)> = Vec::new();
        for candidate in candidates {
            if orientations.iter().all(|known| known.1 != candidate.1) {
                orientations.push(candidate);
            }
        }
        orientations
    }

    /// Its keys for `glyph` and `edges`.
    fn keys(&self, shape: Shape) -> Vec<String> {
        let glyphs: Vec<char> = self.glyphs.chars().collect();
        let rows: Vec<String> = glyphs
            .chunks(self.size[0] as usize)
            .map(String::from_iter)
            .collect();
        let mut keys = vec![match self.is_large() {
            true => format!("glyph = {rows:?}"),
            false => format!("glyph = '{}'", self.glyphs),
        }];
        if !self.glyphs.is_ascii() {
            return keys;
        }
        let inside = Space {
            size: self.size,
            wrap: [false; 3],
        };
        let Drawing(cells) = self.drawing(shape);
        for &side in shape.sides() {
            let along = cells
                .iter()
                .filter(|it| inside.index(add(it.position, side)).is_none());
            let labels: Vec<&str> = along
                .map(|it| if it.arms.contains(&side) { "line" } else { "" })
                .collect();
            let name = shape.side_name(side);
            keys.push(match labels[..] {
                [only] => format!("edges.{name} = '{only}'"),
                _ => format!("edges.{name} = {labels:?}"),
            });
        }
        keys
    }
}

/// A tile in one orientation, row by row.
#[derive(Clone, PartialEq)]
struct Drawing(Vec<DrawnCell>);

#[derive(Clone, PartialEq)]
struct DrawnCell {
    position: Point,
    letter: Option<char>,
    arms: Vec<Point>,
}

impl Drawing {
    /// Turns or flips it about the origin, and puts its first cell back there.
    fn moved(&self, motion: &dyn Fn(Point) -> Point) -> Self {
        let mut cells = self.0.clone();
        for cell in &mut cells {
            cell.position = motion(cell.position);
            cell.arms = cell.arms.iter().map(|&arm| motion(arm)).collect();
            cell.arms.sort();
        }
        cells.sort_by_key(|cell| [2, 1, 0].map(|axis| cell.position[axis]));
        let back = opposite(cells[0].position);
        for cell in &mut cells {
            cell.position = add(cell.position, back);
        }
        Self(cells)
    }

    fn flipped(&self, axis: usize) -> Self {
        self.moved(&|mut point| {
            point[axis] = -point[axis];
            point
        })
    }

    fn has_shape_of(&self, other: &Self) -> bool {
        let shape =
            |it: &Self| Vec::from_iter(it.0.iter().map(|it| (it.position, it.arms.clone())));
        shape(self) == shape(other)
    }
}

/// One cell of one orientation of a tile.
#[derive(Clone)]
pub struct Piece {
    pub cell: char,
    name: String,
    tile: &'static str,
    /// The cells of all the pieces of this orientation, with the first at position 0.
    pub whole: Vec<char>,
    whole_name: String,
    pub position: Point,
    size: Point,
    /// The outer sides across which a line leaves it.
    pub arms: Vec<Point>,
    /// The number of such sides in the whole tile.
    pub whole_arm_count: usize,
    /// What lies opposite it in a map that is mirrored along x, and along y.
    pub images: [Option<char>; 2],
}

impl Piece {
    /// The cell that must lie toward `side`, in the same tile.
    pub fn next_piece(&self, side: Point) -> Option<char> {
        let inside = Space {
            size: self.size,
            wrap: [false; 3],
        };
        Some(self.whole[inside.index(add(self.position, side))?])
    }

    /// Whether a line crosses `side`. A line that reaches a large tile runs all through it.
    pub fn has_line(&self, side: Point) -> bool {
        self.arms.contains(&side) || (self.whole_arm_count > 0 && self.next_piece(side).is_some())
    }
}

#[derive(Clone)]
pub struct Tiles {
    pub shape: Shape,
    pub tiles: Vec<Tile>,
    /// Whether no line may leave the map across the first or the fourth side of a cell.
    pub is_closed: bool,
    /// Whether the edge of the map may cut a large tile.
    pub may_cut: bool,
    /// A tile, and one that is on its `never-next-to` list.
    pub feud: Option<[&'static str; 2]>,
    pub pieces: Vec<Piece>,
}

impl std::fmt::Debug for Tiles {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{}", self.toml())
    }
}

impl Tiles {
    pub fn new(shape: Shape, tiles: Vec<Tile>) -> Self {
        let mut pieces = Vec::new();
        for tile in &tiles {
            pieces.extend(pieces_of(tile, shape, pieces.len()));
        }
        Self {
            shape,
            tiles,
            is_closed: false,
            may_cut: false,
            feud: None,
            pieces,
        }
    }

    pub fn piece(&self, cell: char) -> Option<&Piece> {
        self.pieces
            .get(u32::from(cell).checked_sub(FIRST_CELL)? as usize)
    }

    /// Each piece by its name.
    pub fn cells(&self) -> Vec<Symbol> {
        self.named(&|piece| &piece.name)
    }

    /// Each tile, and each orientation of a tile.
    pub fn groups(&self) -> Vec<Symbol> {
        [
            self.named(&|piece| piece.tile),
            self.named(&|piece| &piece.whole_name),
        ]
        .concat()
    }

    fn named(&self, name: &dyn Fn(&Piece) -> &str) -> Vec<Symbol> {
        let groups = self.pieces.chunk_by(|a, b| name(a) == name(b));
        let symbol = |group: &[Piece]| Symbol {
            name: name(&group[0]).to_owned(),
            cells: group.iter().map(|piece| piece.cell).collect(),
        };
        groups.map(symbol).collect()
    }

    pub fn features(&self) -> Vec<&'static str> {
        let large = self.tiles.iter().find(|tile| tile.is_large());
        let features = [
            (self.is_closed, "[outside]"),
            (self.feud.is_some(), "never-next-to"),
            (large.is_some(), "large tiles"),
            (large.is_some() && self.may_cut, "cut tiles"),
            (
                large.is_some_and(|it| it.rotates || it.mirrors),
                "turned large tiles",
            ),
        ];
        features
            .into_iter()
            .filter(|it| it.0)
            .map(|it| it.1)
            .collect()
    }

    fn closed_sides(&self) -> Vec<Point> {
        let sides = [0, 3].map(|index| self.shape.sides()[index]);
        sides.into_iter().filter(|_| self.is_closed).collect()
    }

    pub fn toml(&self) -> String {
        let mut toml = match self.shape.grid() {
            Some(grid) => format!("grid = '{grid}'\n"),
            None => "edges = 'glyphs'\n".to_owned(),
        };
        for side in self.closed_sides() {
            toml += &format!("outside.{} = ''\n", self.shape.side_name(side));
        }
        for own in &self.tiles {
            let mut keys = own.keys(self.shape);
            keys.push(format!("rotate = {};mirror = {}", own.rotates, own.mirrors));
            if own.is_large() {
                let [width, height, depth] = own.size;
                keys.push(format!(
                    "cells = '{width}x{height}x{depth}';may-cut = {}",
                    self.may_cut
                ));
            }
            if let Some([_, other]) = self.feud.filter(|feud| feud[0] == own.name) {
                keys.push(format!("never-next-to = ['{other}']"));
            }
            toml += &tile(own.name, &keys.join(";"));
        }
        toml
    }

    /// Whether `piece` may lie where the map ends toward `side`.
    pub fn may_face_outside(&self, piece: &Piece, side: Point) -> bool {
        match piece.next_piece(side) {
            Some(_) => self.may_cut,
            None => !(piece.arms.contains(&side) && self.closed_sides().contains(&side)),
        }
    }

    /// Whether `second` may lie toward `side` of `first`.
    pub fn may_touch(&self, first: &Piece, side: Point, second: &Piece) -> bool {
        if first.next_piece(side).is_some() || second.next_piece(opposite(side)).is_some() {
            return first.next_piece(side) == Some(second.cell);
        }
        let pairs = [[first.tile, second.tile], [second.tile, first.tile]];
        first.arms.contains(&side) == second.arms.contains(&opposite(side))
            && self.feud.is_none_or(|feud| !pairs.contains(&feud))
    }
}

/// The pieces of every orientation of `tile`, which come after `earlier_count` other pieces.
fn pieces_of(tile: &Tile, shape: Shape, earlier_count: usize) -> Vec<Piece> {
    let orientations = tile.orientations(shape);
    let cell_count = tile.glyphs.chars().count();
    let cell = |orientation: usize, index: usize| {
        let number = earlier_count + orientation * cell_count + index;
        char::from_u32(FIRST_CELL + number as u32).unwrap()
    };

    let mut pieces = Vec::new();
    for (own, (number, drawing)) in orientations.iter().enumerate() {
        let whole_name = match orientations.len() {
            1 => tile.name.to_owned(),
            _ => format!("{} {number}", tile.name),
        };
        let size = add(drawing.0[cell_count - 1].position, [1; 3]);
        // A tile that lacks its mirror image is used unflipped, or in any orientation that fits.
        let partners = [0, 1].map(|axis| {
            let wanted = drawing.flipped(axis);
            let fitting =
                (0..orientations.len()).filter(|&it| orientations[it].1.has_shape_of(&wanted));
            fitting.min_by_key(|&it| (orientations[it].1 != wanted, it != own))
        });
        for (index, drawn) in drawing.0.iter().enumerate() {
            let image = |axis: usize| {
                let mut position = drawn.position;
                position[axis] = size[axis] - 1 - position[axis];
                let index = Space {
                    size,
                    wrap: [false; 3],
                }
                .index(position)?;
                Some(cell(partners[axis]?, index))
            };
            pieces.push(Piece {
                cell: cell(own, index),
                name: match cell_count {
                    1 => whole_name.clone(),
                    _ => format!("{whole_name}[{index}]"),
                },
                tile: tile.name,
                whole: (0..cell_count).map(|index| cell(own, index)).collect(),
                whole_name: whole_name.clone(),
                position: drawn.position,
                size,
                arms: drawn.arms.clone(),
                whole_arm_count: tile.arms.len(),
                images: [image(0), image(1)],
            });
        }
    }
    pieces
}
