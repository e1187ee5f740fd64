//! Plans a long, winding walk for `--path-length`, whose stretches stay far enough apart not to
//! merge into shortcuts.
//!
//! The walkable cells are divided into *districts* around randomly scattered centres. A chain of
//! neighbouring districts leads from the start to the end, and is lengthened by detours through
//! unused districts. The walk follows the chain from centre to centre. If the walk cannot be made
//! long enough, smaller districts are tried.

use std::collections::{BTreeMap, VecDeque};

use super::Ground;
use super::flood::Flood;
use crate::constraint::shared::{Answer, VISIT_COST};
use crate::solve::{Context, Random};

/// Sets the first spacing to try between district centres. The spacing is this factor times the
/// number of available cells per cell of the walk, but at most `MAX_SPACING`.
const SPACING_PER_ROOM: f64 = 0.9;
const MAX_SPACING: usize = 16;

/// The largest margin, in cells, that district centres keep from the walk's ends and from cells
/// that are already walkable.
const MAX_MARGIN: usize = 4;

/// The share of the walk's missing length that one round of detours tries to add, before the walk
/// is measured again.
const GROWTH_PER_ROUND: f64 = 0.5;

/// The approximate number of passes over the map that it takes to divide it into districts. This is
/// used to count the work.
const PASSES: u64 = 6;

/// What is asked of a walk.
#[derive(Clone, Copy)]
pub struct Wish {
    /// The cell that the walk goes on from, or `None` if it begins at a start.
    pub head: Option<usize>,
    /// The fewest cells that the shortest way through the walk's own cells should visit.
    pub length: usize,
    /// The least distance between the centres of districts.
    pub min_spacing: usize,
}

/// Plans a walk to an end. If none is as long as `wish` asks, this returns the longest that it found.
pub fn plan(ground: &Ground, wish: Wish, context: &mut Context<'_>) -> Option<Vec<usize>> {
    let Wish { head, length, .. } = wish;
    let members = &ground.network.members;
    let room = (members.count(Answer::Yes) + members.count(Answer::Maybe)) as f64 / length as f64;
    let mut spacing = ((SPACING_PER_ROOM * room) as usize)
        .min(MAX_SPACING)
        .max(wish.min_spacing);
    let mut flood = Flood::new(members.cells.count());
    let mut longest = Vec::new();
    while longest.len() < length && spacing >= wish.min_spacing && !context.wave.timer.is_up() {
        context.wave.work += PASSES * VISIT_COST * members.cells.count() as u64;
        if let Some(walk) = wind(ground, head, spacing, length, &mut flood, context)
            && walk.len() > longest.len()
        {
            longest = walk;
        }
        spacing = spacing * 3 / 4;
    }
    (!longest.is_empty()).then_some(longest)
}

fn wind(
    ground: &Ground,
    head: Option<usize>,
    spacing: usize,
    length: usize,
    flood: &mut Flood,
    context: &mut Context<'_>,
) -> Option<Vec<usize>> {
    let start = head.or_else(|| pick_end(ground, 0, None, context.random))?;
    let goal = pick_end(ground, 1, Some(start), context.random)?;
    let districts = Districts::new(
        ground,
        [start, goal],
        head.is_some(),
        spacing,
        context.random,
    );
    let mut chain = districts.shortest_chain()?;
    let mut longest: Vec<usize> = Vec::new();
    loop {
        let mut is_on_walk = vec![false; districts.owners.len()];
        for cell in districts.cells_along(&chain) {
            is_on_walk[cell] = true;
        }
        let network = &ground.network;
        let walk = flood.search_within(
            network,
            [start],
            context,
            |it| is_on_walk[it],
            |it| it == goal,
        )?;
        let lack = length.saturating_sub(walk.len());
        if walk.len() > longest.len() {
            longest = walk;
        }
        let count = (GROWTH_PER_ROUND * lack as f64 / spacing as f64).ceil() as usize;
        if !districts.lengthen(&mut chain, count, context.random) {
            return Some(longest);
        }
    }
}

/// Picks a random cell other than `taken` for the walk's start (`end` is 0) or goal (`end` is 1).
/// It prefers cells that certainly qualify to cells that only might.
fn pick_end(
    ground: &Ground,
    end: usize,
    taken: Option<usize>,
    random: &mut Random,
) -> Option<usize> {
    let end = &ground.ends[end];
    let mut cells: Vec<usize> = end
        .candidates()
        .filter(|&cell| Some(cell) != taken)
        .collect();
    if cells.iter().any(|&cell| end.at(cell) == Answer::Yes) {
        cells.retain(|&cell| end.at(cell) == Answer::Yes);
    }
    cells.get(random.below(cells.len())).copied()
}

/// A division of the walkable cells into districts, each around a centre cell. District 0 is
/// centred on the walk's start, and district 1 on its goal.
struct Districts {
    /// The district that each cell belongs to and its way to the centre, or `None` for a cell in no
    /// district.
    owners: Vec<Option<Owner>>,
    /// The crossings out of each district. Each neighbouring district maps to the two adjacent
    /// cells, one on either side of the border, on the shortest way there.
    gates: Vec<BTreeMap<usize, [usize; 2]>>,
}

#[derive(Clone, Copy)]
struct Owner {
    district: u32,
    /// The next cell on the way to the district's centre. The centre is its own parent.
    parent: u32,
    distance: u32,
}

impl Districts {
    /// Scatters centres at least `spacing` apart, and grows a district around each. `goes_on` means
    /// that the walk continues a stretch that is already laid. The districts then avoid all cells
    /// that are certain to be walkable.
    fn new(
        ground: &Ground,
        ends: [usize; 2],
        goes_on: bool,
        spacing: usize,
        random: &mut Random,
    ) -> Self {
        let network = &ground.network;
        let cell_count = network.cells().count();
        // The districts avoid cells that count as a start or an end, because a walk that crossed
        // such a cell would be cut short there.
        let is_end = |cell: usize| ground.ends.iter().any(|end| end.is_forced_at(cell));
        let is_laid = |cell: usize| goes_on && network.members.at(cell) == Answer::Yes;
        let is_open = |cell: usize| network.may_hold(cell) && !is_end(cell) && !is_laid(cell);
        let mut candidates: Vec<usize> = (0..cell_count).filter(|&cell| is_open(cell)).collect();
        random.shuffle(&mut candidates);

        let mut centres = Vec::new();
        let mut is_taken = vec![false; cell_count];
        let map = network.cells().layout.cells;
        // Centres also keep a margin from ends and laid cells, or a room could bridge the gap and
        // make a shortcut.
        for cell in (0..cell_count).filter(|&cell| is_end(cell) || is_laid(cell)) {
            for near in map.around(cell, MAX_MARGIN.min(spacing / 2)) {
                is_taken[near] = true;
            }
        }
        for cell in ends.into_iter().chain(candidates) {
            if centres.len() < ends.len() || !is_taken[cell] {
                centres.push(cell);
                for near in map.around(cell, spacing - 1) {
                    is_taken[near] = true;
                }
            }
        }
        let mut districts = Self {
            owners: vec![None; cell_count],
            gates: vec![BTreeMap::new(); centres.len()],
        };
        districts.spread(ground, &centres, is_open);
        districts
    }

    /// Assigns each cell that passes `is_open` to the district with the nearest centre, and records
    /// where neighbouring districts touch.
    fn spread(&mut self, ground: &Ground, centres: &[usize], is_open: impl Fn(usize) -> bool) {
        let network = &ground.network;
        let mut queue = VecDeque::new();
        for (district, &centre) in (0..).zip(centres) {
            let owner = Owner {
                district,
                parent: centre as u32,
                distance: 0,
            };
            self.owners[centre] = Some(owner);
            queue.push_back((centre, owner));
        }
        while let Some((cell, owner)) = queue.pop_front() {
            for other in network
                .cells()
                .sides
                .iter()
                .filter_map(|&side| network.across(cell, side))
            {
                match self.owners[other] {
                    None if is_open(other) => {
                        let next = Owner {
                            parent: cell as u32,
                            distance: owner.distance + 1,
                            ..owner
                        };
                        self.owners[other] = Some(next);
                        queue.push_back((other, next));
                    }
                    // The search spreads outward from the centres, so the first place where two
                    // districts touch is the shortest crossing.
                    Some(neighbour) if neighbour.district != owner.district => {
                        let [near, far] = [owner, neighbour].map(|it| it.district as usize);
                        self.gates[near].entry(far).or_insert([cell, other]);
                        self.gates[far].entry(near).or_insert([other, cell]);
                    }
                    _ => {}
                }
            }
        }
    }

    /// Returns the shortest chain of neighbouring districts from the start's district to the goal's
    /// district, or `None` if they are not connected.
    fn shortest_chain(&self) -> Option<Vec<usize>> {
        let mut next = vec![None; self.gates.len()];
        next[1] = Some(1);
        let mut queue = VecDeque::from([1]);
        while let Some(district) = queue.pop_front() {
            for &other in self.gates[district].keys() {
                if next[other].is_none() {
                    next[other] = Some(district);
                    queue.push_back(other);
                }
            }
        }
        let mut chain = vec![0];
        while chain[chain.len() - 1] != 1 {
            chain.push(next[chain[chain.len() - 1]]?);
        }
        Some(chain)
    }

    /// Inserts up to `count` detours into `chain`, each through one or two unused districts.
    /// Returns whether it inserted any.
    fn lengthen(&self, chain: &mut Vec<usize>, count: usize, random: &mut Random) -> bool {
        let mut is_used = vec![false; self.gates.len()];
        for &district in chain.iter() {
            is_used[district] = true;
        }
        let mut links: Vec<usize> = (0..chain.len() - 1).collect();
        random.shuffle(&mut links);
        let mut detours = BTreeMap::new();
        for link in links {
            if detours.len() == count {
                break;
            }
            if let Some(detour) = self.detour(chain[link], chain[link + 1], &is_used) {
                for &district in &detour {
                    is_used[district] = true;
                }
                detours.insert(link, detour);
            }
        }
        let has_grown = !detours.is_empty();
        let mut longer = Vec::new();
        for (link, &district) in chain.iter().enumerate() {
            longer.push(district);
            longer.extend(detours.remove(&link).into_iter().flatten());
        }
        *chain = longer;
        has_grown
    }

    /// Finds unused districts that lead from the district `from` to the district `to`. It prefers a
    /// detour through two districts, because a sharp bend through only one adds little length.
    fn detour(&self, from: usize, to: usize, is_used: &[bool]) -> Option<Vec<usize>> {
        let unused_beside = |district: usize| {
            self.gates[district]
                .keys()
                .copied()
                .filter(|&it| !is_used[it])
        };
        let leads_back = |district: &usize| self.gates[*district].contains_key(&to);
        let through_two = unused_beside(from)
            .find_map(|first| Some(vec![first, unused_beside(first).find(leads_back)?]));
        through_two.or_else(|| unused_beside(from).find(leads_back).map(|only| vec![only]))
    }

    /// Lists the cells on the way from each district centre in `chain` to the next centre, in no
    /// particular order.
    fn cells_along(&self, chain: &[usize]) -> impl Iterator<Item = usize> {
        let gates = chain
            .windows(2)
            .flat_map(|link| self.gates[link[0]][&link[1]]);
        gates.flat_map(|gate| {
            std::iter::successors(Some(gate), |&cell| {
                let owner = self.owners[cell]?;
                (owner.distance > 0).then_some(owner.parent as usize)
            })
        })
    }
}
