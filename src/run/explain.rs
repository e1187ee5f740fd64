//! Why a run failed, in the user's terms.

use super::map::Scene;
use super::stepper::Run;
use crate::error::{Error, ErrorKind, counted, listed};
use crate::grid::Point;
use crate::solve::{Contradiction, Origin, Outcome, Solver, bits};

/// More pins than this that clash only together are not worth naming one by one.
const MAX_PINS: usize = 6;

impl Run {
    pub(super) fn explain_impossible(&self, contradiction: Contradiction) -> Error {
        let (pins, at) = (self.clashing_pins(), self.describe(contradiction.node));
        let option = contradiction.constraint.map(|index| self.option(index));
        let is_emptied = bits::is_empty(self.solver.wave().domain(contradiction.node));
        let reason = match (&pins[..], option) {
            ([pin], None) => format!("the pin {pin} fits no map"),
            ([pin], Some(option)) => format!("the pin {pin} cannot be kept with {option}"),
            ([most @ .., last], option) => {
                format!(
                    "the pins {} and {last} clash{}",
                    most.join(", "),
                    option
                        .map(|option| format!(" under {option}"))
                        .unwrap_or_default()
                )
            }
            ([], Some(option)) if self.steps() > 0 => {
                format!("every choice was tried, and the last broke {option} at {at}")
            }
            // A count has no one place.
            ([], Some(option))
                if !is_emptied && (option.starts_with("--require") || option == "--use-all") =>
            {
                format!(
                    "{option} cannot be met in {} of this input",
                    counted(self.size().count(), "cell")
                )
            }
            ([], Some(option)) => format!("{option} cannot be met, which shows at {at}"),
            ([], None) if self.steps() > 0 => {
                format!("every choice was tried, and the last left nothing that fits at {at}")
            }
            ([], None) => format!("nothing fits at {at}"),
        };
        let mut error = Error::of_kind(
            ErrorKind::NoSolution,
            format!("no solution at {}: {reason}", self.size()),
        );
        if is_emptied {
            error = self
                .clashing_rules(contradiction.node)
                .into_iter()
                .fold(error, Error::hint);
        }
        self.suggest_size(error)
    }

    pub(super) fn explain_giving_up(&self) -> Error {
        let contradiction = self.solver.worst_contradiction();
        let span = contradiction
            .map(|contradiction| {
                format!(
                    "; it kept failing near {}",
                    self.describe(contradiction.node)
                )
            })
            .unwrap_or_default();
        let effort = [
            (self.steps(), "step"),
            (self.contradictions(), "contradiction"),
        ]
        .map(|(count, noun)| counted(count as usize, noun));
        let mut error = Error::of_kind(ErrorKind::GaveUp, format!("gave up after {}{span}", effort.join(" and ")))
            .hint(format!("there may be a solution all the same: try a longer --timeout, a smaller --size, or a --seed other than {}", self.seed));
        if let Some(index) = contradiction.and_then(|contradiction| contradiction.constraint) {
            error = error.hint(format!(
                "{} is what it could not meet: try asking for less",
                self.option(index)
            ));
        }
        self.suggest_size(error)
    }

    fn suggest_size(&self, error: Error) -> Error {
        let (source, upright) = (
            &self.generator.source,
            self.model().topology.vertical_axis(),
        );
        let is_short =
            source.model.sample.as_ref().is_some_and(|sample| {
                self.size().axes()[upright] < sample.size.axes()[upright] / 2
            });
        match self.generator.layout.cells.wrap.contains(&true) {
            _ if source.settings.ground && is_short => {
                error.hint("the map may be too low for both the top and the bottom of the sample: try a taller --size")
            }
            true => error.hint(
                "a map that wraps must be a whole number of the input's repeats: try another --size, or --wrap none",
            ),
            false => error,
        }
    }

    fn option(&self, constraint: usize) -> &str {
        self.generator
            .plan
            .constraints
            .get(constraint)
            .map_or("a custom constraint", |entry| &entry.0)
    }

    fn describe(&self, node: usize) -> String {
        self.size().describe(self.generator.layout.middle(node))
    }

    /// A few pins that fail together, none of which can be left out. Empty if the pins are not to blame.
    fn clashing_pins(&self) -> Vec<String> {
        let (generator, mut suspects) = (&self.generator, &self.generator.plan.pins[..]);
        let Some(template) = &generator.source.template else {
            return Vec::new();
        };
        let fails = |guilty: &[(Point, u16)], others: &[(Point, u16)]| {
            let mut solver = Solver::new(generator.problem(&[guilty, others].concat()), self.seed);
            // Allow as long a search as the proof took, within reason.
            (0..(2 * self.steps()).min(2000)).for_each(|_| solver.advance());
            matches!(solver.outcome(), Some(Outcome::Impossible(_)))
        };
        let mut guilty = Vec::new();
        while !fails(&guilty, &[]) {
            // The first pin that tips the ones before it into failure is needed, and the ones after it are not.
            let counts: Vec<usize> = (1..=suspects.len()).collect();
            let tipping = counts.partition_point(|&count| !fails(&guilty, &suspects[..count]));
            if tipping == suspects.len() || guilty.len() == MAX_PINS {
                return Vec::new();
            }
            guilty.insert(0, suspects[tipping]);
            suspects = &suspects[..tipping];
        }
        guilty
            .iter()
            .map(|&(point, choice)| {
                format!(
                    "`{}` at {}",
                    template.choices[choice as usize].0,
                    self.size().describe(point)
                )
            })
            .collect()
    }

    /// What each neighbour and each given allows in an emptied node: as few of them as leave nothing.
    fn clashing_rules(&self, node: usize) -> Vec<String> {
        let (wave, rules) = (self.solver.wave(), &self.model().rules);
        let mut demands: Vec<(String, Vec<u64>)> = Vec::new();
        for (direction, offset) in rules.offsets.iter().enumerate() {
            let Some(near) = wave
                .neighbour(node, direction)
                .filter(|&near| !bits::is_empty(wave.domain(near)))
            else {
                continue;
            };
            let back = offset.map(|step| -step);
            let Some(back_direction) = rules.offsets.iter().position(|other| *other == back) else {
                continue;
            };
            let side = self
                .model()
                .topology
                .side_toward(back)
                .map(|side| format!("`{}` side of ", side.name()))
                .unwrap_or_default();
            let allowed = rules.support(wave.domain(near), back_direction);
            let who = format!(
                "the {side}{} at {} allows",
                self.name(wave.domain(near), near),
                self.describe(near)
            );
            demands.push((who, allowed));
        }
        let restrictions = self.generator.all_restrictions();
        demands.extend(
            restrictions
                .iter()
                .filter(|restriction| restriction.node as usize == node)
                .map(|restriction| {
                    (
                        format!("{} allows", self.giver(restriction.origin)),
                        restriction.patterns.to_vec(),
                    )
                }),
        );

        let common = |demands: &[(String, Vec<u64>)], skipped: usize| {
            let sets = || {
                demands
                    .iter()
                    .enumerate()
                    .filter(|entry| entry.0 != skipped)
                    .map(|entry| &entry.1.1)
            };
            (0..rules.words)
                .map(|at| sets().fold(rules.all[at], |word, set| word & set[at]))
                .collect::<Vec<u64>>()
        };
        for index in (0..demands.len()).rev() {
            if common(&demands, index) == common(&demands, usize::MAX) {
                demands.remove(index);
            }
        }
        let only = |set: &[u64]| {
            if bits::is_empty(set) {
                "nothing".to_owned()
            } else {
                format!("only {}", self.name(set, node))
            }
        };
        demands
            .iter()
            .take(4)
            .map(|(who, set)| format!("{who} {}", only(set)))
            .collect()
    }

    /// The option behind a given.
    fn giver(&self, origin: Origin) -> String {
        match origin {
            Origin::Pin => "the template".to_owned(),
            Origin::Constraint(index) => self.generator.plan.demands[usize::from(index)]
                .option
                .clone(),
            Origin::Boundary(index) => {
                let side = self.model().boundaries[usize::from(index)].side.name();
                if self.model().sample.is_some() {
                    format!("--ground, along the `{side}` edge,")
                } else {
                    format!("`{side}` in [outside]")
                }
            }
        }
    }

    /// The tiles in `set` or, for a sample, how many patterns there are and what they show at `node`.
    fn name(&self, set: &[u64], node: usize) -> String {
        let (model, layout) = (self.model(), self.generator.layout);
        let odds = super::Candidates::Several {
            domain: set,
            slot: layout.locate(layout.middle(node)).slot,
        }
        .odds(model);
        let names = listed(
            odds.iter()
                .map(|entry| model.symbols[entry.0 as usize].name.as_str()),
            5,
        );
        if model.pattern_size.count() == 1 {
            names
        } else {
            format!("{} around {names}", counted(bits::count(set), "pattern"))
        }
    }
}
