//! The problem as an answer-set program for clingo.

use std::io::Write;

use crate::error::{Error, Result};
use crate::grid::{Location, Point};
use crate::input::Source;
use crate::run::{Generator, Joins};
use crate::solve::bits;

const HEAD: &str = "\
% A Wave Function Collapse problem from wavefold. Solve it, and turn the answer into a map, with:
%
%   clingo --sign-def=rnd --rand-freq=0.1 --seed=1 THIS_FILE | wavefold generate INPUT OPTIONS --answer -
%
% Each cell holds one pattern. Each site is one pixel, character or tile of the map, and shows a slot of a cell's
% pattern. For a tileset, cells and sites are the same. Answer sets have no weights: every legal map is as good.

#defined next/3. #defined legal/3. #defined limit/2. #defined within/2.
#defined cell/1. #defined site/3. #defined member/2. #defined beside/3.

1 { at(C,P) : pattern(P) } 1 :- cell(C).
:- next(C,D,N), at(C,P), not at(N,Q) : legal(D,P,Q).
:- limit(C,L), at(C,P), not within(L,P).
symbol(S,Name) :- site(S,C,Slot), at(C,P), shows(P,Slot,Name).
#show at/2.

% YOUR OWN RULES GO HERE, or in a second file. symbol(Site,Name) says what each site is, by the names that CSV
% output uses, and beside(Site,Side,Other) which sites touch. For example:
%
";

const CONNECTED: &str = "\
inside(S) :- symbol(S,Name), joins(Name,_).
reached(S) :- S = #min { T : inside(T) }, inside(S).
reached(T) :- reached(S), beside(S,D,T), opposite(D,E), symbol(S,A), joins(A,D), symbol(T,B), joins(B,E).
:- inside(S), not reached(S).
";

/// Fails, before anything is written, on an option that the program cannot express. The seed, the order and the
/// timeout are no part of the problem: they only say how wavefold would search.
pub fn check(generator: &Generator) -> Result<()> {
    let options = &generator.source.options;
    let unsupported = [
        "loop",
        "forbid-block",
        "balance",
        "maximize",
        "target",
        "improve",
        "steps",
    ];
    match unsupported.into_iter().find(|&name| options.is_on(name)) {
        Some(name) => Err(Error::new(format!("--{name} cannot be exported")).at(options.span(name)).hint(
            "a program can hold --template, --border, --require, --use-all and --connected, and rules that you add",
        )),
        None => Ok(()),
    }
}

pub fn write(generator: &Generator, out: &mut dyn Write) -> Result<()> {
    let origin = term(generator, [0; 3]);
    writeln!(
        out,
        "{HEAD}%   :- not symbol({origin},{}).",
        quote(&generator.symbols()[0].name)
    )?;
    write_options(generator, out)?;
    write_patterns(generator, out)?;
    write_grid(generator, out)
}

fn term(generator: &Generator, point: Point) -> String {
    let axes =
        &point.map(|position| position.to_string())[..generator.model().topology.dimensions()];
    format!("({})", axes.join(","))
}

fn quote(name: &str) -> String {
    format!("\"{}\"", name.replace('\\', "\\\\").replace('"', "\\\""))
}

fn write_options(generator: &Generator, out: &mut dyn Write) -> Result<()> {
    let Source {
        model, settings, ..
    } = &*generator.source;
    let names = |members: Vec<bool>| {
        model
            .symbols
            .iter()
            .zip(members)
            .filter(|entry| entry.1)
            .map(|entry| quote(&entry.0.name))
    };
    let sites = generator
        .size()
        .points()
        .filter(|&point| !generator.is_hole(point))
        .count();
    for (index, requirement) in settings.require.iter().enumerate() {
        writeln!(out, "\n% --require")?;
        names(model.select(&requirement.symbol)?)
            .try_for_each(|name| writeln!(out, "member({index},{name})."))?;
        // Clingo's numbers have 32 bits, and any bound past the number of sites means the same.
        let (least, most) = requirement.range(sites);
        writeln!(
            out,
            ":- not {} <= #count {{ S : symbol(S,Name), member({index},Name) }} <= {}.",
            least.min(sites + 1),
            most.min(sites)
        )?;
    }
    if settings.use_all {
        writeln!(out, "\n% --use-all\n:- pattern(P), not at(_,P).")?;
    }
    if !settings.connected.is_empty() {
        write!(out, "\n% --connected\n#defined joins/2.\n{CONNECTED}")?;
        let Joins { members, arms } = Joins::new(model, &settings.connected)?;
        for &side in model.sides() {
            writeln!(out, "opposite({},{}).", side.name(), side.opposite().name())?;
            names(arms.get(side.index()).unwrap_or(&members).clone())
                .try_for_each(|name| writeln!(out, "joins({name},{}).", side.name()))?;
        }
    }
    Ok(())
}

fn write_patterns(generator: &Generator, out: &mut dyn Write) -> Result<()> {
    let (model, rules) = (generator.model(), &generator.model().rules);
    writeln!(
        out,
        "\n% The patterns, what each shows in each slot, and which may lie in direction D of which."
    )?;
    writeln!(out, "pattern(0..{}).", rules.pattern_count() - 1)?;
    for pattern in 0..rules.pattern_count() {
        for (slot, &symbol) in model.pattern(pattern).iter().enumerate() {
            write!(
                out,
                "shows({pattern},{slot},{}). ",
                quote(&model.symbols[symbol as usize].name)
            )?;
        }
        for (direction, relation) in rules.relations.iter().enumerate() {
            relation
                .allowed(pattern)
                .iter()
                .try_for_each(|other| write!(out, "legal({direction},{pattern},{other}). "))?;
        }
        writeln!(out)?;
    }
    Ok(())
}

fn write_grid(generator: &Generator, out: &mut dyn Write) -> Result<()> {
    let (layout, restrictions, model) = (
        generator.layout,
        generator.all_restrictions(),
        generator.model(),
    );
    let cell = |cell: usize| term(generator, layout.nodes.size.point(cell));
    let mut present = vec![true; layout.nodes.size.count()];
    restrictions.holes().for_each(|hole| present[hole] = false);
    writeln!(
        out,
        "\n% The cells, and their neighbours in each direction."
    )?;
    for index in (0..present.len()).filter(|&index| present[index]) {
        write!(out, "cell({}).", cell(index))?;
        for (direction, &offset) in model.rules.offsets.iter().enumerate() {
            let near = layout
                .cells
                .neighbour(index, offset)
                .filter(|&near| present[near]);
            near.into_iter().try_for_each(|near| {
                write!(out, " next({},{direction},{}).", cell(index), cell(near))
            })?;
        }
        writeln!(out)?;
    }
    writeln!(out, "\n% The sites, each with its cell and slot.")?;
    for point in generator
        .size()
        .points()
        .filter(|&point| !generator.is_hole(point))
    {
        let (site, Location { node: owner, slot }) = (term(generator, point), layout.locate(point));
        write!(out, "site({site},{},{slot}).", cell(owner))?;
        for side in model.sides() {
            let near = layout
                .cells
                .shift(point, side.offset())
                .filter(|&near| !generator.is_hole(near));
            near.into_iter().try_for_each(|near| {
                write!(
                    out,
                    " beside({site},{},{}).",
                    side.name(),
                    term(generator, near)
                )
            })?;
        }
        writeln!(out)?;
    }
    writeln!(
        out,
        "\n% What the template, the border and the ground allow in single cells."
    )?;
    let mut sets = rustc_hash::FxHashMap::default();
    for restriction in restrictions.iter() {
        let (index, set) = (restriction.node as usize, &restriction.patterns);
        let fresh = sets.len();
        let number = *sets.entry(set).or_insert(fresh);
        if number == fresh {
            bits::members(set)
                .try_for_each(|pattern| write!(out, "within({number},{pattern}). "))?;
        }
        writeln!(out, "limit({},{number}).", cell(index))?;
    }
    Ok(())
}
