//! The `--path` rule: it must be possible to walk from `--from` to `--to`, and no such walk may be
//! shorter than `--path-length`.
//!
//! `route` keeps track of one walk that is still possible. `distances` checks that the cells which
//! are certainly walkable form no shortcut. A long walk does not arise by chance, so `winding`
//! plans one, and its cells are *laid* (made walkable) before the rest of the map is decided.

mod distances;
mod ends;
mod flood;
mod route;
mod winding;

use self::distances::Distances;
use self::ends::{AskedEnd, End};
use self::route::Route;
use self::winding::Wish;
use super::connected::ConnectedRule;
use crate::constraint::shared::{Answer, Joins, Network, Passages, Tracker};
use crate::constraint::{Kind, Planner, Program, Rule, RuleDefinition, RuleSet};
use crate::error::{Diagnostic, Error, Result, listed};
use crate::limits;
use crate::model::{Model, Symbol};
use crate::settings::{Declaration, Modes, parse_within};
use crate::solve::{Choice, Constraint, Context, Drifts, Objection, Strategy, Wave, bits};

/// The values of `--path`, and of the options that add details to it.
#[derive(Debug, Default)]
pub struct PathRule {
    /// The symbols that can be walked on.
    ground: Vec<String>,
    from: Option<AskedEnd>,
    to: Option<AskedEnd>,
    /// The value of `--path-length`: the fewest cells that the shortest walk from start to end may
    /// visit.
    min_length: Option<usize>,
}

impl Rule for PathRule {
    fn define() -> RuleDefinition<Self> {
        let path = Declaration::new("path")
            .summary("Make sure that a walk over this symbol leads from --from to --to")
            .details(
                "Repeat the option to allow more symbols. Unlike --connected, it lets other \
                 cells of the symbol lie apart from the walk.",
            )
            .example("dungeon --path . --from side:left --to side:right")
            .takes_many(
                "SYMBOL",
                |text| Ok(text.to_owned()),
                |rule: &mut Self, symbol| rule.ground.push(symbol),
            );
        let from = Declaration::new("from")
            .summary("Where the walk of --path starts: a SYMBOL, or a side such as side:up")
            .details(
                "With a side, the walk may start at any walkable cell along that side of the \
                 map.",
            )
            .example("dungeon --path . --from side:left --to side:right")
            .takes("END", AskedEnd::parse, |rule: &mut Self, end| {
                rule.from = Some(end)
            });
        let to = Declaration::new("to")
            .summary("Where the walk of --path ends: a SYMBOL, or a side such as side:down")
            .details("With a SYMBOL, the walk ends at some cell that holds it.")
            .example("terrain --path grass --from side:up --to mountain")
            .takes("END", AskedEnd::parse, |rule: &mut Self, end| {
                rule.to = Some(end)
            });
        let length = Declaration::new("path-length")
            .summary("Make the shortest walk of --path visit at least N cells")
            .details("Use this to keep a player from reaching the exit too soon.")
            .example("dungeon --path . --from side:left --to side:right --path-length 120")
            .takes(
                "N",
                |text| parse_within(text, 1..=limits::MAP_CELLS),
                |rule: &mut Self, length| rule.min_length = Some(length),
            );

        RuleDefinition {
            kind: Kind::Network,
            modes: Modes::FINITE.and_3d().and_export(),
            options: vec![path, from, to, length],
        }
    }

    fn plan(&self, planner: &mut Planner<'_>) -> Result<()> {
        let asked = CheckedPath::new(self, planner.model)?;
        let mut end =
            |index: usize| End::new(&asked.ends[index], &asked.joins, &asked.flags, planner);
        let ends = [end(0)?, end(1)?];
        let cell_count = planner.cells.count();
        let path = Path {
            ground: Ground {
                network: asked.joins.network(planner.model, &planner.cells),
                ends,
            },
            min_length: asked.min_length,
            route: Route::new(cell_count),
            distances: (asked.min_length > 1).then(|| Distances::new(cell_count, asked.min_length)),
            passages: Passages::over(&asked.joins, planner.model).filter(|_| asked.min_length == 1),
            attempt_count: 0,
            plan_count: 0,
            is_backtracking: false,
            is_hopeless: false,
            was_laid: false,
        };
        planner.add(&asked.flags, path);
        Ok(())
    }

    fn export(&self, program: &mut Program<'_>) -> Result<()> {
        let asked = CheckedPath::new(self, program.model)?;
        writeln!(program.out, "\n% --path")?;
        asked.joins.export("path", program)?;
        for (index, end) in asked.ends.iter().enumerate() {
            end.export(&format!("path_end({index},S)"), program)?;
        }
        // No walk can visit more cells than the map has, so cap the minimum length at one more than
        // the number of cells. Any larger minimum is equally impossible.
        let min_length = asked.min_length.min(program.cell_count + 1);
        Ok(write!(
            program.out,
            "{}",
            RULES.replace("MIN_LENGTH", &min_length.to_string())
        )?)
    }

    /// Warns if the player can walk on more than the path counts, and so may find a shorter way.
    fn warning(&self, model: &Model, rules: &RuleSet) -> Option<Diagnostic> {
        self.min_length?;
        let walkable = CheckedPath::new(self, model).ok()?.joins;
        let connected = Joins::new(model, rules.find::<ConnectedRule>()?.subjects()).ok()?;
        let is_left_out = |symbol: &&Symbol| {
            let id = usize::from(symbol.id());
            connected.members()[id] && !walkable.members()[id]
        };
        let left_out: Vec<&str> = model
            .symbols
            .iter()
            .filter(is_left_out)
            .map(Symbol::name)
            .collect();
        let first = left_out.first()?;
        let names = listed(left_out.iter().copied(), MAX_LISTED_SYMBOLS);
        let message = format!(
            "--connected has {names} and --path does not, so a player may find a way that is shorter than --path-length"
        );
        Some(Diagnostic::warning(message).hint(format!(
            "add --path '{first}', or join symbols as in --path 'A|B'"
        )))
    }

    fn bytes_per_cell(&self, _: &Model) -> usize {
        if self.min_length.is_some() { 480 } else { 128 }
    }
}

/// The factors by which the planned walk is made longer than `--path-length`, because rooms along
/// the walk will create shortcuts. Each new attempt of the search uses the next factor.
const SLACKS: [f64; 4] = [1.5, 1.8, 2.2, 1.2];
const SPARE_CELLS: usize = 8;

/// A warning lists this many symbols by name, and counts the rest.
const MAX_LISTED_SYMBOLS: usize = 5;

/// A sample's corridors seldom fit closer together than two patterns, so most attempts plan no
/// tighter than that. One attempt in this many plans as tightly as it has to.
const TIGHT_ATTEMPT_INTERVAL: usize = 7;

/// The stretch of the walk that is not on the map yet is planned again if it is shorter than this
/// factor times the length that is still needed. One attempt makes at most `MAX_PLANS` plans.
const MIN_SLACK: f64 = 1.1;
const MAX_PLANS: usize = 24;

/// The probability that a cell of the walk gets a pattern that keeps the corridor as narrow as
/// possible. Open floor fits any route, so drawing by weight alone would turn the walk into one
/// huge room.
const NARROW_CHANCE: f64 = 0.95;

/// A `PathRule` that is known to have its ground and both of its ends, with its symbols looked up
/// in the model.
struct CheckedPath {
    ends: [AskedEnd; 2],
    min_length: usize,
    /// The symbols that can be walked on and how they join. They include the symbols given to
    /// `--from` and `--to`.
    joins: Joins,
    flags: String,
}

impl CheckedPath {
    fn new(rule: &PathRule, model: &Model) -> Result<Self> {
        if rule.ground.is_empty() {
            let error = Error::new("this option belongs to a --path, but none was given");
            return Err(error.hint("say what can be walked on with --path SYMBOL"));
        }
        let (Some(from), Some(to)) = (&rule.from, &rule.to) else {
            let error = Error::new("it needs both --from and --to");
            return Err(error.hint("as in --from side:up --to side:down, or a SYMBOL for either"));
        };
        let mut flags = format!("--path {} --from {from} --to {to}", rule.ground.join(" "));
        if let Some(length) = rule.min_length {
            flags += &format!(" --path-length {length}");
        }
        let ends = [from.clone(), to.clone()];
        let mut joins = Joins::new(model, &rule.ground)?;
        for end in &ends {
            if let AskedEnd::Symbol(symbol) = end {
                joins.include(&model.select(symbol)?);
            }
        }
        Ok(Self {
            ends,
            min_length: rule.min_length.unwrap_or(1),
            joins,
            flags,
        })
    }
}

/// The cells and links that the walk of `--path` may use, and the cells where it may start and end.
#[derive(Clone, Debug)]
struct Ground {
    network: Network,
    ends: [End; 2],
}

#[derive(Clone)]
struct Path {
    ground: Ground,
    min_length: usize,
    route: Route,
    /// The tracker that detects walks which are too short, or `None` if there is no minimum length.
    distances: Option<Distances>,
    /// The planner of a walk of any length, if the ground is open.
    passages: Option<Passages>,
    attempt_count: usize,
    /// The number of times that the current attempt has planned the long walk or its remainder.
    plan_count: usize,
    /// Whether the present attempt backtracks, and so lays no walk.
    is_backtracking: bool,
    /// Whether the last plan found no room for a walk that is long enough.
    is_hopeless: bool,
    /// Whether the present attempt has laid a whole walk. Trouble after that is left to repairs.
    was_laid: bool,
}

impl Path {
    /// Returns the conditions that the route's cell at `index` must meet: it must be walkable, and
    /// open toward the previous and the next cell. The first cell must also be a start, and the
    /// last an end.
    fn questions(&self, index: usize) -> Vec<&Tracker> {
        let Ground { network, ends } = &self.ground;
        let cells = self.route.cells();
        let mut questions = vec![&network.members];
        let before = cells[..index].last();
        let after = cells.get(index + 1);
        for (end, beyond) in ends.iter().zip([before, after]) {
            let Some(&other) = beyond else {
                questions.push(&end.members);
                continue;
            };
            let mut sides = network.cells().sides.iter();
            let side = sides.find(|&&side| network.across(cells[index], side) == Some(other));
            questions.extend(side.and_then(|side| network.arms.get(side.index())));
        }
        questions
    }

    fn is_laid(&self, index: usize) -> bool {
        let cell = self.route.cells()[index];
        self.questions(index)
            .iter()
            .all(|question| question.at(cell) == Answer::Yes)
    }

    /// Returns how many more cells the walk needs to reach its minimum length, counted from the
    /// last of the route's first `laid_count` cells.
    fn lack(&self, laid_count: usize) -> usize {
        match (&self.distances, self.route.cells()[..laid_count].last()) {
            (Some(distances), Some(&head)) => {
                self.min_length.saturating_sub(distances.since_start(head))
            }
            _ => self.min_length,
        }
    }

    /// Whether the route after its first `laid_count` cells has become too short to reach the
    /// minimum length with a safe margin. Detours and shortcuts can cause that.
    fn has_fallen_short(&self, laid_count: usize) -> bool {
        let rest = self.route.cells().len() - laid_count;
        (rest as f64) < MIN_SLACK * self.lack(laid_count) as f64
    }

    /// Keeps the first `laid_count` cells of the route, and replaces the rest with a newly planned
    /// winding walk to the end.
    fn plan_rest(&mut self, laid_count: usize, context: &mut Context<'_>) {
        self.plan_count += 1;
        let slack = SLACKS[(self.attempt_count - 1) % SLACKS.len()];
        let lack = self.lack(laid_count);
        let length = (slack * lack as f64) as usize + SPARE_CELLS;
        let laid = &self.route.cells()[..laid_count];
        let is_tight = self.attempt_count.is_multiple_of(TIGHT_ATTEMPT_INTERVAL);
        let pattern_side = self.ground.network.cells().layout.pattern.width;
        let min_spacing = 2 * if is_tight { 1 } else { pattern_side };
        let wish = Wish {
            head: laid.last().copied(),
            length,
            min_spacing,
        };
        if let Some(rest) = winding::plan(&self.ground, wish, context) {
            self.route.replace([laid, &rest].concat());
        }
        let rest_length = self.route.cells().len().saturating_sub(laid_count);
        self.is_hopeless = rest_length < lack;
    }

    /// Makes the next cell of a passage between the ends walkable. Only the first attempt lays one, and
    /// only between ends whose places are known.
    fn lay_passage(&mut self, context: &mut Context<'_>) -> Option<Choice> {
        let passages = self.passages.as_mut().filter(|_| self.attempt_count == 1)?;
        let Ground {
            network,
            ends: [start, goal],
        } = &self.ground;
        if self.plan_count == 0 {
            self.plan_count = 1;
            let starts: Vec<usize> = start
                .candidates()
                .filter(|&it| start.is_forced_at(it))
                .collect();
            passages.plan_between(
                &network.members,
                &starts,
                &|it| goal.is_forced_at(it),
                context,
            );
        }
        passages.next_choice(&network.members, context)
    }

    /// Chooses to make walkable the undecided cell that is nearest to the start. Backtracking then
    /// meets a shortcut at the very choice that makes it, and tries only once what follows from a
    /// cell not being walkable, however many other symbols the cell could hold.
    fn spread(&self, context: &mut Context<'_>) -> Option<Choice> {
        let distances = self.distances.as_ref()?;
        let network = &self.ground.network;
        let cells = network.cells();
        context.wave.work += 4 * cells.count() as u64;
        let is_open = |&cell: &usize| {
            network.may_hold(cell) && context.wave.pattern(cells.locate(cell).node).is_none()
        };
        let with_distance = |cell: usize| Some((distances.when_joined(cell, &self.ground)?, cell));
        let open_cells = (0..cells.count()).filter(is_open);
        let (_, nearest) = open_cells.filter_map(with_distance).min()?;
        Some(network.members.choose_yes(nearest, context))
    }

    /// Chooses a pattern that makes the route's cell at `index` walkable and joins it to the route.
    /// If possible, the pattern also keeps the other cells of the route walkable.
    fn lay(&self, index: usize, context: &mut Context<'_>) -> Choice {
        let cell = self.route.cells()[index];
        let members = &self.ground.network.members;
        let location = members.cells.locate(cell);
        let mut patterns = context.wave.domain(location.node).to_vec();
        let mut prefer = |wanted: &[u64]| {
            if bits::overlap(&patterns, wanted) {
                bits::intersect(&mut patterns, wanted);
            }
        };
        for question in self.questions(index) {
            prefer(question.property.patterns(location.slot));
        }
        let window = members.cells.layout.window(location.node).enumerate();
        let (on_route, beside): (Vec<_>, Vec<_>) =
            window.partition(|(_, other)| other.is_some_and(|it| self.route.holds(it)));
        for (slot, _) in on_route {
            prefer(members.property.patterns(slot));
        }
        if context.random.fraction() < NARROW_CHANCE {
            for (slot, _) in beside {
                let walkable = members.property.patterns(slot);
                prefer(&walkable.iter().map(|word| !word).collect::<Vec<u64>>());
            }
        }
        Choice {
            node: location.node,
            pattern: context.wave.rules.draw(&patterns, context.random),
        }
    }
}

impl Constraint for Path {
    fn begin_attempt(&mut self, strategy: Strategy) {
        self.attempt_count += 1;
        self.plan_count = 0;
        self.is_backtracking = strategy == Strategy::Exhaustive;
        self.is_hopeless = false;
        self.was_laid = false;
    }

    fn survey(&mut self, drifts: &Drifts<'_>) {
        if let Some(passages) = &mut self.passages {
            passages.survey(&self.ground.network.members, drifts);
        }
    }

    fn is_hopeless(&self) -> bool {
        self.is_hopeless && !self.was_laid
    }

    fn update(&mut self, wave: &Wave, nodes: &[u32]) {
        let mut report = |cell: usize| {
            self.route.note_change(cell);
            if let Some(distances) = &mut self.distances {
                distances.note_change(cell);
            }
        };
        self.ground.network.update_fully(wave, nodes, &mut report);
        for end in &mut self.ground.ends {
            end.members
                .update_and_report(wave, nodes, |change| report(change.cell));
        }
    }

    fn update_cost(&self) -> u64 {
        self.ground.network.update_cost() + 2 * Tracker::UPDATE_COST
    }

    fn enforce(&mut self, context: &mut Context<'_>) -> Result<(), Objection> {
        let members = &self.ground.network.members;
        let broken_at = |cell: usize| Objection::Broken(members.cells.locate(cell).node);
        if members.count(Answer::Yes) + members.count(Answer::Maybe) < self.min_length {
            return Err(broken_at(context.random.below(members.cells.count())));
        }
        if let Some(distances) = &mut self.distances {
            distances
                .refresh(&self.ground, &mut context.wave.work)
                .map_err(broken_at)?;
            distances.keep_ends_apart(&self.ground, context.wave);
        }
        self.route.mend(&self.ground, context).map_err(broken_at)
    }

    fn suggest(&mut self, context: &mut Context<'_>) -> Option<Choice> {
        if self.distances.is_none() {
            return self.lay_passage(context);
        }
        if self.is_backtracking {
            return self.spread(context);
        }
        if self.plan_count == 0 {
            self.plan_rest(0, context);
        }
        while let Some(index) = self.route.first_unlaid() {
            if self.is_laid(index) {
                self.route.mark_laid();
            } else if self.plan_count < MAX_PLANS && self.has_fallen_short(index) {
                self.plan_rest(index, context);
            } else {
                return Some(self.lay(index, context));
            }
        }
        self.was_laid |= !self.is_hopeless;
        None
    }
}

/// The clingo rules for `--path`. `path_near(S,K)` means that a walk of K cells leads from a start
/// to the cell S, where K is below the minimum length. No end may be that near.
const RULES: &str = "\
#defined path_end/2.
path_reached(S) :- path_end(0,S).
path_reached(T) :- path_reached(S), path_link(S,_,T).
:- not path_reached(S) : path_end(1,S).
path_near(S,1) :- path_end(0,S), 1 < MIN_LENGTH.
path_near(T,K+1) :- path_near(S,K), path_link(S,_,T), K+1 < MIN_LENGTH.
:- path_near(S,_), path_end(1,S).
";
