//! The steering options become givens and constraints for the solver.

use std::sync::Arc;

use crate::constraint::{
    Balance, Connected, Count, Cycles, ForbidBlock, MapCells, Maximize, Network, Property, Target,
    Tracker, UseAll,
};
use crate::error::{Error, Result};
use crate::grid::{Layout, Point, Raster, Side, Size, Square, Topology};
use crate::input::Source;
use crate::model::{Cell, Color, Medium, Model, Symbol, glyph};
use crate::solve::Constraint;

/// What every run of a generator starts from.
#[derive(Clone, Default)]
pub struct Plan {
    /// The sites that the template pins, each with its choice.
    pub pins: Vec<(Point, u16)>,
    /// Demands on single sites.
    pub demands: Vec<Demand>,
    /// Each with the option that asked for it.
    pub constraints: Vec<(String, Box<dyn Constraint>)>,
}

/// A property that an option demands of some sites.
#[derive(Clone)]
pub struct Demand {
    pub option: String,
    /// The sites along this side of the map, or all of them.
    pub side: Option<Side>,
    pub property: Property,
}

/// What `--connected` or `--loop` means, symbol by symbol.
pub struct Joins {
    /// Whether each symbol is a member.
    pub members: Vec<bool>,
    /// For each side, whether each symbol joins across it. Empty unless an edge label was named.
    pub arms: Vec<Vec<bool>>,
}

impl Joins {
    pub fn new(model: &Model, names: &[String]) -> Result<Self> {
        let mut arms = vec![vec![false; model.symbols.len()]; model.sides().len()];
        for name in names {
            let label = model.edge_label(name);
            let whole = if label.is_some() {
                Vec::new()
            } else {
                model.select(name)?
            };
            for (arms, &side) in arms.iter_mut().zip(model.sides()) {
                for (index, (arm, symbol)) in arms.iter_mut().zip(&model.symbols).enumerate() {
                    *arm |=
                        label.map_or_else(|| whole[index], |label| symbol.has_edge(side, label));
                }
            }
        }
        let members = (0..model.symbols.len())
            .map(|symbol| arms.iter().any(|arms| arms[symbol]))
            .collect();
        Ok(Self {
            members,
            arms: if names.iter().any(|name| model.edge_label(name).is_some()) {
                arms
            } else {
                Vec::new()
            },
        })
    }

    /// For each symbol, whether its number of arms passes `test`.
    fn with_arms(&self, test: impl Fn(usize) -> bool) -> Vec<bool> {
        (0..self.members.len())
            .map(|symbol| test(self.arms.iter().filter(|arms| arms[symbol]).count()))
            .collect()
    }
}

/// Bounds on the count of a set of symbols.
struct Quota {
    members: Vec<bool>,
    /// The options that set the bounds.
    options: String,
    least: usize,
    most: usize,
}

/// Lowers each most to what the leasts of other symbols leave of the map.
fn share_out(quotas: &mut [Quota], sites: usize) {
    for index in 0..quotas.len() {
        let (mut taken, mut room, mut options) = (
            quotas[index].members.clone(),
            sites,
            quotas[index].options.clone(),
        );
        for other in &*quotas {
            if other.least > 0 && !other.members.iter().zip(&taken).any(|(a, b)| a & b) {
                taken
                    .iter_mut()
                    .zip(&other.members)
                    .for_each(|(taken, member)| *taken |= member);
                (room, options) = (
                    room.saturating_sub(other.least),
                    format!("{options} with {}", other.options),
                );
            }
        }
        let quota = &mut quotas[index];
        quota.most = quota.most.min(room);
        if quota.least > room {
            quota.options = options;
        }
    }
}

struct Planner<'a> {
    source: &'a Source,
    cells: Arc<MapCells>,
    plan: Plan,
}

pub fn plan(source: &Source, layout: Layout) -> Result<Plan> {
    let (options, settings) = (&source.options, &source.settings);
    if options.steering().next().is_none() && source.template.is_none() {
        return Ok(Plan::default());
    }
    if let Some(option) = ["loop", "forbid-block", "target"]
        .into_iter()
        .find(|option| source.model.is_3d() && options.has(option))
    {
        return Err(
            Error::new(format!("--{option} has no meaning in three dimensions"))
                .at(options.span(option)),
        );
    }
    if settings.improve.is_some_and(|rounds| rounds > 0)
        && !(settings.balance || settings.maximize.is_some() || settings.target.is_some())
    {
        return Err(Error::new("--improve has nothing to score by")
            .at(options.span("improve"))
            .hint("add --balance, --maximize or --target"));
    }
    let mut planner = Planner {
        source,
        cells: sites(source, layout),
        plan: Plan::default(),
    };
    if let Some(template) = &source.template {
        let pin = |point: Point| {
            if let Cell::Decided(choice) = template.cells[point] {
                Some((point, choice))
            } else {
                None
            }
        };
        planner.plan.pins = template.cells.size.points().filter_map(pin).collect();
    }
    planner.add_rules()?;
    planner.add_preferences()?;
    Ok(planner.plan)
}

fn sites(source: &Source, layout: Layout) -> Arc<MapCells> {
    let holes = source
        .template
        .as_ref()
        .map(|template| template.cells.map(|mark| mark == Cell::Hole).values);
    Arc::new(MapCells::new(
        layout,
        source.model.sides(),
        holes.unwrap_or_else(|| vec![false; layout.cells.size.count()]),
    ))
}

impl Planner<'_> {
    fn blame(&self, option: &str, error: Error) -> Error {
        error
            .about(format!("--{option}"))
            .at(self.source.options.span(option))
    }

    fn track(&self, members: &[bool]) -> Tracker {
        Tracker::new(&self.cells, Property::new(&self.source.model, members))
    }

    fn select(&self, option: &str, symbol: &str) -> Result<Tracker> {
        Ok(self.track(
            &self
                .source
                .model
                .select(symbol)
                .map_err(|error| self.blame(option, error))?,
        ))
    }

    fn network(&self, Joins { members, arms }: &Joins) -> Network {
        Network {
            members: self.track(members),
            arms: arms.iter().map(|arms| self.track(arms)).collect(),
        }
    }

    fn add(&mut self, option: impl Into<String>, constraint: impl Constraint + 'static) {
        self.plan
            .constraints
            .push((option.into(), Box::new(constraint)));
    }

    fn add_rules(&mut self) -> Result<()> {
        let (model, settings) = (&self.source.model, &self.source.settings);
        if let Some(symbol) = &settings.border {
            let property = self.select("border", symbol)?.property;
            let demand = |&side: &Side| Demand {
                option: format!("--border {symbol}"),
                side: Some(side),
                property: property.clone(),
            };
            self.plan.demands.extend(Square.sides().iter().map(demand));
        }
        // Bounds on one set of symbols are merged, so that a clash between them shows at once.
        let mut quotas: Vec<Quota> = Vec::new();
        for requirement in &settings.require {
            let members = model
                .select(&requirement.symbol)
                .map_err(|error| self.blame("require", error))?;
            let (option, (least, most)) = (
                format!("--require '{}'", requirement.text),
                requirement.range(self.cells.present()),
            );
            match quotas.iter_mut().find(|quota| quota.members == members) {
                Some(quota) => {
                    quota.options = format!("{} with {option}", quota.options);
                    (quota.least, quota.most) = (quota.least.max(least), quota.most.min(most));
                }
                None => quotas.push(Quota {
                    members,
                    options: option,
                    least,
                    most,
                }),
            }
        }
        share_out(&mut quotas, self.cells.present());
        for Quota {
            members,
            options,
            least,
            most,
        } in quotas
        {
            self.add(options, Count::new(self.track(&members), least, most));
        }
        for (symbol, side) in &settings.forbid_block {
            self.add(
                format!("--forbid-block {symbol}:{side}"),
                ForbidBlock::new(self.select("forbid-block", symbol)?, *side),
            );
        }
        if settings.use_all {
            self.add(
                "--use-all",
                UseAll::new(
                    self.cells.layout.nodes.size.count(),
                    model.rules.pattern_count(),
                ),
            );
        }
        if !settings.connected.is_empty() {
            let joins = Joins::new(model, &settings.connected)
                .map_err(|error| self.blame("connected", error))?;
            let option = format!("--connected {}", settings.connected.join(" "));
            // A tile's arm always meets another, which is not so of a glyph in a sample.
            if model.sample.is_none()
                && !joins.arms.is_empty()
                && !joins.with_arms(|arms| arms > 2).contains(&true)
            {
                let stubs = self.track(&joins.with_arms(|arms| arms == 1));
                self.add(&option, Cycles::new(self.network(&joins), Some(stubs)));
            }
            self.add(option, Connected::new(self.network(&joins)));
        }
        settings
            .single_loop
            .iter()
            .try_for_each(|label| self.add_loop(label))
    }

    /// One loop is one region that is not empty, in which every member has two arms and every arm lies on a cycle.
    fn add_loop(&mut self, label: &String) -> Result<()> {
        let (model, option) = (&self.source.model, format!("--loop {label}"));
        if model.edge_label(label).is_none() {
            return Err(self.blame(
                "loop",
                Error::unknown("edge label", label, model.edge_labels()),
            ));
        }
        let joins = Joins::new(model, std::slice::from_ref(label))?;
        let property = Property::new(model, &joins.with_arms(|arms| matches!(arms, 0 | 2)));
        self.plan.demands.push(Demand {
            option: option.clone(),
            side: None,
            property,
        });
        self.add(
            &option,
            Count::new(self.track(&joins.members), 1, usize::MAX),
        );
        self.add(&option, Cycles::new(self.network(&joins), None));
        self.add(&option, Connected::new(self.network(&joins)));
        Ok(())
    }

    fn add_preferences(&mut self) -> Result<()> {
        let Source {
            model,
            settings,
            target,
            ..
        } = self.source;
        if settings.balance {
            self.add(
                "--balance",
                Balance::new(&model.rules, self.cells.layout.nodes.size.count()),
            );
        }
        if let Some(symbol) = &settings.maximize {
            self.add("--maximize", Maximize(self.select("maximize", symbol)?));
        }
        if let Some(picture) = target {
            let (wanted, symbols) = target_looks(model, picture, self.cells.layout.cells.size);
            let slots = (0..model.rules.pattern_count()).flat_map(|pattern| model.pattern(pattern));
            self.add(
                "--target",
                Target::new(&self.cells, wanted, symbols, slots.copied().collect()),
            );
        }
        Ok(())
    }
}

/// The look wanted at each site, and the look of each symbol. Transparent parts of the picture want nothing.
fn target_looks(
    model: &Model,
    picture: &Raster<Color>,
    size: Size,
) -> (Vec<Option<[f32; 3]>>, Vec<[f32; 3]>) {
    let mean = |point: Point| {
        Color::mean(
            picture
                .portion(point, size)
                .points()
                .map(|pixel| picture[pixel]),
        )
    };
    let wanted = size
        .points()
        .map(mean)
        .map(|color| (color.alpha() >= 128).then(|| color.lab()));
    if model.medium != Medium::Glyphs {
        return (
            wanted.collect(),
            model
                .symbols
                .iter()
                .map(|symbol| symbol.color.over(Color::BLACK).lab())
                .collect(),
        );
    }
    // Glyphs are light on dark, and the one with the most ink stands for the full colour of its ink.
    let inks: Vec<f32> = model
        .symbols
        .iter()
        .map(|symbol| glyph::ink(&symbol.glyph))
        .collect();
    let most = inks.iter().copied().fold(f32::MIN_POSITIVE, f32::max);
    let look = |(symbol, ink): (&Symbol, &f32)| match symbol.background {
        Some(background) => background.toward(symbol.color, *ink).lab(),
        None => [100.0 * ink / most, 0.0, 0.0],
    };
    let has_colors = model
        .symbols
        .iter()
        .any(|symbol| symbol.background.is_some());
    let grey = |lab: [f32; 3]| if has_colors { lab } else { [lab[0], 0.0, 0.0] };
    (
        wanted.map(|lab| lab.map(grey)).collect(),
        model.symbols.iter().zip(&inks).map(look).collect(),
    )
}
