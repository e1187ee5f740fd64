//! The `--use-all` rule, which makes every pattern appear at least once in the map.

use std::sync::Arc;

use crate::constraint::{Kind, Planner, Program, Rule, RuleDefinition};
use crate::error::Result;
use crate::grid::Windows;
use crate::model::Model;
use crate::settings::{Declaration, Modes};
use crate::solve::{Choice, Constraint, Context, Objection, Wave, bits};

/// The switch `--use-all`, which has no value.
#[derive(Debug, Default)]
pub struct UseAllRule;

impl Rule for UseAllRule {
    fn define() -> RuleDefinition<Self> {
        let option = Declaration::new("use-all")
            .summary("Use every pattern or tile at least once")
            .details(
                "Each orientation of a tile counts on its own. The map must be large enough to \
                 hold them all.",
            )
            .example("pipes --use-all")
            .switch(|_, _| {});

        RuleDefinition {
            kind: Kind::Count,
            modes: Modes::FINITE.and_3d().and_export(),
            options: vec![option],
        }
    }

    fn plan(&self, planner: &mut Planner<'_>) -> Result<()> {
        let rules = &planner.model.rules;
        let constraint = UseAll {
            windows: Arc::clone(&planner.cells.windows),
            domains: vec![0; planner.node_count() * rules.words],
            home_counts: vec![0; rules.pattern_count()],
            use_counts: vec![0; rules.pattern_count()],
            undecided_count: 0,
        };
        planner.add("--use-all", constraint);
        Ok(())
    }

    fn export(&self, program: &mut Program<'_>) -> Result<()> {
        writeln!(program.out, "\n% --use-all")?;
        writeln!(program.out, "appears(P) :- at(C,P), not partial(C).")?;
        writeln!(program.out, ":- pattern(P), not appears(P).")?;
        Ok(())
    }

    /// The plan and the search each hold a copy of every domain.
    fn bytes_per_cell(&self, model: &Model) -> usize {
        2 * model.domain_bytes()
    }
}

/// The constraint behind `--use-all`. It tracks the *homes* of each pattern: the nodes that can
/// still hold the pattern, and whose window lies wholly in the map.
#[derive(Clone, Debug)]
struct UseAll {
    windows: Arc<Windows>,

    /// A copy of every node's domain at the last update, for finding out what has changed.
    domains: Vec<u64>,
    /// The number of nodes that can still hold each pattern. `use_counts` has the number of nodes
    /// that are already decided as that pattern.
    home_counts: Vec<u32>,
    use_counts: Vec<u32>,
    undecided_count: usize,
}

impl UseAll {
    fn unused(&self) -> impl Iterator<Item = usize> {
        (0..self.use_counts.len()).filter(|&pattern| self.use_counts[pattern] == 0)
    }

    fn is_home(&self, node: usize, pattern: usize, wave: &Wave) -> bool {
        self.windows.is_whole(node) && bits::contains(wave.domain(node), pattern)
    }

    fn update_node(&mut self, node: usize, new: &[u64]) {
        let old = &mut self.domains[node * new.len()..][..new.len()];
        if let Some(pattern) = bits::single(old) {
            self.use_counts[pattern] -= 1;
        }
        if let Some(pattern) = bits::single(new) {
            self.use_counts[pattern] += 1;
        }
        if bits::count(old) > 1 {
            self.undecided_count -= 1;
        }
        if bits::count(new) > 1 {
            self.undecided_count += 1;
        }
        for (word, (old, &new)) in old.iter_mut().zip(new).enumerate() {
            for lost in bits::ones(*old & !new) {
                self.home_counts[word * 64 + lost] -= 1;
            }
            for gained in bits::ones(new & !*old) {
                self.home_counts[word * 64 + gained] += 1;
            }
            *old = new;
        }
    }
}

impl Constraint for UseAll {
    /// It must know where a pattern can really still go.
    fn suits_lazy_propagation(&self) -> bool {
        false
    }

    fn update(&mut self, wave: &Wave, nodes: &[u32]) {
        for &node in nodes {
            let node = node as usize;
            if self.windows.is_whole(node) {
                self.update_node(node, wave.domain(node));
            }
        }
    }

    fn enforce(&mut self, context: &mut Context<'_>) -> Result<(), Objection> {
        let wave = &mut *context.wave;
        wave.work += 2 * self.use_counts.len() as u64;
        let lacks_room = self.unused().count() > self.undecided_count;
        let lacks_home = self.unused().any(|pattern| self.home_counts[pattern] == 0);
        if lacks_room || lacks_home {
            // The failure belongs to the whole map and not to one place, so blame a random node.
            return Err(Objection::Broken(context.random.below(wave.node_count())));
        }
        for pattern in self.unused() {
            if self.home_counts[pattern] != 1 {
                continue;
            }
            wave.work += wave.node_count() as u64;
            let is_home = |&node: &usize| self.is_home(node, pattern, wave);
            if let Some(home) = (0..wave.node_count()).find(is_home) {
                wave.collapse(home, pattern);
            }
        }
        Ok(())
    }

    /// Suggests placing an unused pattern early, while there is still room, because a rare pattern
    /// seldom fits next to decided cells. It picks the pattern that the fewest nodes can still
    /// hold, and puts it in the node that has the fewest alternatives.
    fn suggest(&mut self, context: &mut Context<'_>) -> Option<Choice> {
        let pattern = self
            .unused()
            .min_by_key(|&pattern| self.home_counts[pattern])?;
        let wave = &mut *context.wave;
        wave.work += (wave.node_count() * (2 + wave.rules.words)) as u64;
        let nodes = context.random.tour(wave.node_count());
        let node = nodes
            .filter(|&node| self.is_home(node, pattern, wave))
            .min_by_key(|&node| bits::count(wave.domain(node)))?;
        Some(Choice { node, pattern })
    }
}
