//! Every pattern appears somewhere.

use super::{Constraint, Context, Objection};
use crate::solve::bits;
use crate::solve::state::Choice;
use crate::solve::wave::Wave;

#[derive(Clone, Debug)]
pub struct UseAll {
    /// The wave as of the last update.
    domains: Vec<u64>,
    /// For each pattern, how many cells may hold it, and how many do.
    possible: Vec<u32>,
    placed: Vec<u32>,
    undecided: usize,
}

impl UseAll {
    pub fn new(cells: usize, patterns: usize) -> Self {
        let domains = vec![0; cells * patterns.div_ceil(64)];
        Self {
            domains,
            possible: vec![0; patterns],
            placed: vec![0; patterns],
            undecided: 0,
        }
    }

    fn missing(&self) -> impl Iterator<Item = usize> {
        (0..self.placed.len()).filter(|&pattern| self.placed[pattern] == 0)
    }
}

impl Constraint for UseAll {
    fn update(&mut self, wave: &Wave, cells: &[u32]) {
        for &cell in cells {
            let new = wave.domain(cell as usize);
            let old = &mut self.domains[cell as usize * new.len()..][..new.len()];
            bits::single(old)
                .into_iter()
                .for_each(|pattern| self.placed[pattern] -= 1);
            bits::single(new)
                .into_iter()
                .for_each(|pattern| self.placed[pattern] += 1);
            self.undecided = self.undecided + usize::from(bits::count(new) > 1)
                - usize::from(bits::count(old) > 1);
            for (at, (old, &new)) in old.iter_mut().zip(new).enumerate() {
                bits::ones(*old & !new).for_each(|bit| self.possible[at * 64 + bit] -= 1);
                bits::ones(new & !*old).for_each(|bit| self.possible[at * 64 + bit] += 1);
                *old = new;
            }
        }
    }

    fn enforce(&mut self, context: &mut Context<'_>) -> Result<(), Objection> {
        let wave = &mut *context.wave;
        if self.missing().count() > self.undecided
            || self.missing().any(|pattern| self.possible[pattern] == 0)
        {
            return Err(Objection::Broken(context.random.below(wave.cells())));
        }
        for pattern in self
            .missing()
            .filter(|&pattern| self.possible[pattern] == 1)
        {
            wave.work += wave.cells() as u64 / 16;
            let home = (0..wave.cells()).find(|&cell| bits::contains(wave.domain(cell), pattern));
            home.into_iter()
                .for_each(|cell| wave.collapse(cell, pattern));
        }
        Ok(())
    }

    /// A rare pattern seldom fits next to what is already there, so the missing ones go in first, while there is
    /// room: the one with the fewest homes left, where it takes the least freedom away.
    fn suggest(&mut self, context: &mut Context<'_>) -> Option<Choice> {
        let pattern = self
            .missing()
            .min_by_key(|&pattern| self.possible[pattern])?;
        let wave = &mut *context.wave;
        wave.work += wave.cells() as u64 / 8;
        let homes = context
            .random
            .tour(wave.cells())
            .filter(|&cell| bits::contains(wave.domain(cell), pattern));
        Some((
            homes.min_by_key(|&cell| bits::count(wave.domain(cell)))?,
            pattern,
        ))
    }
}
