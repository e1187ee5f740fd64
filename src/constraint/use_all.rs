//! Every pattern appears somewhere.

use crate::solve::Choice;
use crate::solve::Wave;
use crate::solve::bits;
use crate::solve::{Constraint, Context, Objection};

#[derive(Clone, Debug)]
pub struct UseAll {
    /// The wave as of the last update.
    domains: Vec<u64>,
    /// For each pattern, how many nodes may hold it, and how many do.
    possible: Vec<u32>,
    placed: Vec<u32>,
    undecided: usize,
}

impl UseAll {
    pub fn new(nodes: usize, patterns: usize) -> Self {
        let domains = vec![0; nodes * patterns.div_ceil(64)];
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
    fn update(&mut self, wave: &Wave, nodes: &[u32]) {
        for &node in nodes {
            let new = wave.domain(node as usize);
            let old = &mut self.domains[node as usize * new.len()..][..new.len()];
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
            return Err(Objection::Broken(context.random.below(wave.node_count())));
        }
        for pattern in self
            .missing()
            .filter(|&pattern| self.possible[pattern] == 1)
        {
            wave.work += wave.node_count() as u64 / 16;
            let home =
                (0..wave.node_count()).find(|&node| bits::contains(wave.domain(node), pattern));
            home.into_iter()
                .for_each(|node| wave.collapse(node, pattern));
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
        wave.work += wave.node_count() as u64 / 8;
        let homes = context
            .random
            .tour(wave.node_count())
            .filter(|&node| bits::contains(wave.domain(node), pattern));
        Some(Choice {
            node: homes.min_by_key(|&node| bits::count(wave.domain(node)))?,
            pattern,
        })
    }
}
