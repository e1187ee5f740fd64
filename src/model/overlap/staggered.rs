//! Cuts patterns out of samples whose rows or columns are staggered, such as hexagon maps.
//!
//! The windows of these samples are not rectangles. So the solver has one node for each cell of the
//! map, and a pattern puts only its middle symbol on the map. The rest of the window only decides
//! which patterns may be neighbours. At the edge of the map, a window sticks out past the edge.

use rustc_hash::{FxHashMap, FxHashSet};

use super::patterns::{Numbers, Patterns, Placement, check_windows};
use super::relations::{self, Transition};
use crate::error::{Diagnostic, Error, Result};
use crate::grid::{
    Grid, Offset, Orientation, Point, Raster, Region, Size, Stagger, Topology, reversed,
};
use crate::model::{Cell, Pool};
use crate::settings::Settings;
use crate::solve::{Relation, Rules};
use crate::timer::{LOADING, Timer};

/// The full window of cells round the middle of each pattern of a staggered sample.
#[derive(Debug)]
pub struct Neighbourhoods {
    stagger: Stagger,
    /// The offset of each cell of a window from its middle cell. The middle cell itself comes
    /// first.
    offsets: Vec<Offset>,
    /// The symbol at each of `offsets`, for one pattern after another.
    contents: Vec<u16>,
}

/// Records which pattern lies at each cell of one sample in one orientation.
struct TurnedPlacement {
    grid: Grid,
    orientation: Orientation,
    patterns: Raster<Option<u32>>,
}

impl TurnedPlacement {
    fn renumbered(&self, new_numbers: &[u32]) -> Placement {
        let number =
            |old: Option<u32>| old.map_or(Placement::NO_PATTERN, |it| new_numbers[it as usize]);
        Placement {
            corners: self.grid,
            patterns: self.patterns.map(number),
        }
    }
}

impl Neighbourhoods {
    pub fn cut(
        pool: &Pool,
        stagger: Stagger,
        symmetry: usize,
        settings: &Settings,
        timer: Timer,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<(Self, Rules, Vec<Placement>)> {
        let asked = settings.asked_pattern_size();
        if stagger.is_hexagonal && asked.width != asked.height {
            return Err(Error::new(format!(
                "-n {asked} does not suit hexagons: give one number"
            )));
        }
        let offsets = stagger.window_offsets(asked.or_depth(1));
        let mut patterns = Patterns::none(Size::flat(offsets.len(), 1));
        let mut numbers = Numbers::default();
        let mut placements = Vec::new();
        let mut has_window = vec![false; pool.samples.len()];
        for orientation in stagger.symmetries(symmetry) {
            // Rotate the window instead of the sample, which gives the same patterns.
            let turned: Vec<Offset> = offsets
                .iter()
                .map(|&it| stagger.orient_offset(it, orientation))
                .collect();
            for (index, sample) in pool.samples.iter().enumerate() {
                let grid = sample_grid(sample.value.size, stagger, settings);
                let placed = scan(&sample.value, grid, &turned, timer, |content| {
                    patterns.add(content, &mut numbers)
                })?;
                has_window[index] |= placed.values.iter().any(Option::is_some);
                if settings.needs_placements() {
                    placements.push(TurnedPlacement {
                        grid,
                        orientation,
                        patterns: placed,
                    });
                }
            }
        }
        warnings.extend(check_windows(pool, &has_window, asked.or_depth(1))?);

        let new_numbers = patterns.sort();
        let neighbourhoods = Self {
            stagger,
            offsets,
            contents: patterns.contents,
        };
        let rules = if settings.follows_sample() {
            let directions = stagger.offsets_within(1);
            let relations = relations::as_seen(new_numbers.len(), &directions, timer, |offset| {
                transitions_at(&placements, offset, &new_numbers)
            })?;
            Rules::new(patterns.counts, directions, relations)
        } else {
            let directions = stagger.side_offsets();
            let mut relations = Vec::new();
            for &direction in &directions {
                timer.check(LOADING)?;
                relations.push(neighbourhoods.by_overlap(direction));
            }
            Rules::new(patterns.counts, directions, relations)
        };
        let unturned = placements
            .iter()
            .filter(|it| it.orientation == stagger.orientation(0));
        let placements = unturned.map(|it| it.renumbered(&new_numbers)).collect();
        Ok((neighbourhoods, rules, placements))
    }

    pub fn cell_count(&self) -> usize {
        self.offsets.len()
    }

    /// Returns the symbol in the middle of each pattern's window, which is the one that appears on
    /// the map.
    pub fn middles(&self) -> Vec<u16> {
        self.contents
            .iter()
            .copied()
            .step_by(self.cell_count())
            .collect()
    }

    /// Allows two patterns to lie `direction` apart if they agree where they overlap.
    fn by_overlap(&self, direction: Offset) -> Relation {
        let slots: FxHashMap<Offset, usize> = self.offsets.iter().copied().zip(0..).collect();
        let mut own_slots = Vec::new();
        let mut facing_slots = Vec::new();
        for (slot, [x, y, z]) in self.offsets.iter().copied().enumerate() {
            if let Some(&facing) = slots.get(&[x - direction[0], y - direction[1], z]) {
                own_slots.push(slot);
                facing_slots.push(facing);
            }
        }
        let relation = relations::by_shared_slots(
            &self.contents,
            self.cell_count(),
            &own_slots,
            &facing_slots,
        );
        if slots.contains_key(&direction) || slots.contains_key(&reversed(direction)) {
            return relation;
        }

        // Neither window covers the other's middle cell, so their overlap does not check that pair
        // of symbols. A third window would check it, but at an edge that window lies off the map.
        // So also require that the pair occurs together in some pattern.
        let pairs: FxHashSet<[u16; 2]> = self
            .contents
            .chunks(self.cell_count())
            .flat_map(|content| {
                let slots_apart = facing_slots.iter().zip(&own_slots);
                slots_apart.map(|(&from, &to)| [content[from], content[to]])
            })
            .collect();
        let middles = self.middles();
        Relation::from_lists((0..middles.len()).map(|pattern| {
            let allowed = relation.allowed(pattern).members();
            let seen = allowed.filter(|&other| pairs.contains(&[middles[pattern], middles[other]]));
            seen.map(|other| other as u32).collect()
        }))
    }

    /// Returns a small map that shows the window of `pattern`. The cells outside the window are
    /// holes.
    pub fn cells(&self, pattern: usize) -> Raster<Cell> {
        let reach = self.stagger.reach(&self.offsets).next_multiple_of(2);
        let size = Size::flat(2 * reach + 1, 2 * reach + 1);
        let grid = Grid {
            size,
            wrap: [false; 3],
            topology: self.stagger.topology(),
        };
        let middle = [reach, reach, 0];
        let mut cells = Raster::filled(size, Cell::Hole);
        let mut bounds = Region::block(middle, Size::ONE);
        for (&offset, &symbol) in self
            .offsets
            .iter()
            .zip(&self.contents[pattern * self.cell_count()..])
        {
            let cell = grid
                .shift(middle, offset)
                .expect("the map reaches that far");
            cells[cell] = Cell::Decided(symbol);
            bounds = Region::block(cell, Size::ONE).union(Some(bounds));
        }
        // Start the crop at an even row or column, so that the same rows or columns stay shifted.
        bounds.start[self.stagger.axis] &= !1;
        cells.crop(bounds)
    }
}

fn sample_grid(size: Size, stagger: Stagger, settings: &Settings) -> Grid {
    let mut wrap = stagger.possible_wrap(settings.sample_wrap(&stagger), size);
    wrap[2] = false;
    Grid {
        size,
        wrap,
        topology: stagger.topology(),
    }
}

/// Passes the symbols in the window round each cell to `number`, and returns the pattern number for
/// each cell. A cell gets `None` if its window does not fit in the sample.
fn scan(
    cells: &Raster<u16>,
    grid: Grid,
    window: &[Offset],
    timer: Timer,
    mut number: impl FnMut(&[u16]) -> Result<u32>,
) -> Result<Raster<Option<u32>>> {
    let mut patterns = Raster::filled(grid.size, None);
    let mut content = Vec::new();
    for middle in grid.size.points() {
        if middle[0] == 0 {
            timer.check(LOADING)?;
        }
        content.clear();
        content.extend(
            window
                .iter()
                .map_while(|&offset| Some(cells[grid.shift(middle, offset)?])),
        );
        if content.len() == window.len() {
            patterns[middle] = Some(number(&content)?);
        }
    }
    Ok(patterns)
}

/// Returns the pairs of patterns that lie `direction` apart in some sample. `new_numbers`
/// translates the pattern numbers in `placements` to those in the result.
fn transitions_at(
    placements: &[TurnedPlacement],
    direction: Offset,
    new_numbers: &[u32],
) -> FxHashSet<Transition> {
    let mut transitions = FxHashSet::default();
    for TurnedPlacement {
        grid,
        orientation,
        patterns,
    } in placements
    {
        let turned = grid.topology.orient_offset(direction, *orientation);
        let number_at = |cell: Point| Some(new_numbers[patterns[cell]? as usize]);
        for cell in grid.size.points() {
            if let Some(from) = number_at(cell)
                && let Some(to) = grid.shift(cell, turned).and_then(number_at)
            {
                transitions.insert(Transition { from, to });
            }
        }
    }
    transitions
}
