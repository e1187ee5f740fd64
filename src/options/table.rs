//! Every generation option: its name, its help and what it sets.

use crate::error::{Error, Result};
use crate::limits;
use crate::settings::*;

type Apply = fn(&mut Settings, &str) -> Result<(), String>;

#[derive(Debug)]
pub struct Spec {
    pub name: &'static str,
    /// What help calls the value. A switch has none.
    pub value: Option<&'static str>,
    pub repeats: bool,
    /// The heading that help lists it under.
    pub group: &'static str,
    pub help: &'static str,
    pub apply: Apply,
}

impl Spec {
    /// The option called `name`, and whether `name` is its `no-` form.
    pub fn named(name: &str) -> Result<(&'static Self, bool)> {
        let find = |name: &str| SPECS.iter().find(|spec| spec.name == name);
        let negated = || {
            name.strip_prefix("no-")
                .and_then(find)
                .filter(|spec| spec.value.is_none())
        };
        let found = find(if name == "n" { "pattern-size" } else { name }).map(|spec| (spec, false));
        found
            .or_else(|| Some((negated()?, true)))
            .ok_or_else(|| Error::unknown("option", name, SPECS.iter().map(|spec| spec.name)))
    }

    pub fn is_path(&self) -> bool {
        matches!(self.value, Some("FILE" | "IMAGE"))
    }

    /// Whether it steers the search, as opposed to shaping the model or the map.
    pub fn steers(&self) -> bool {
        self.group == RULES || self.group == WISHES
    }

    const fn repeated(self) -> Self {
        Self {
            repeats: true,
            ..self
        }
    }
}

const fn option(
    group: &'static str,
    name: &'static str,
    value: &'static str,
    help: &'static str,
    apply: Apply,
) -> Spec {
    Spec {
        name,
        value: Some(value),
        repeats: false,
        group,
        help,
        apply,
    }
}

const fn switch(group: &'static str, name: &'static str, help: &'static str, apply: Apply) -> Spec {
    Spec {
        name,
        value: None,
        repeats: false,
        group,
        help,
        apply,
    }
}

/// Stores a parsed value, in an `Option` if the field is one.
fn put<T, Field: From<T>>(field: &mut Field, parsed: Result<T, String>) -> Result<(), String> {
    parsed.map(|value| *field = value.into())
}

fn put_text<T: for<'a> From<&'a str>>(field: &mut Option<T>, text: &str) -> Result<(), String> {
    put(
        field,
        if text.is_empty() {
            Err("it is empty".into())
        } else {
            Ok(T::from(text))
        },
    )
}

const MAP: &str = "Map";
const INPUT: &str = "Reading the input";
const RULES: &str = "Rules for the whole map";
const WISHES: &str = "Preferences";

#[rustfmt::skip]
pub static SPECS: &[Spec] = &[
    option(MAP, "size", "WxH[xD]", "The size in pixels, characters or tiles", |s, v| put(&mut s.size, parse_size(v))),
    option(MAP, "seed", "N", "The same seed gives the same map [default: random]", |s, v| put(&mut s.seed, parse_whole(v))),
    option(MAP, "wrap", "AXES", "Make the map tile: none, x, y or xy, and z for voxels", |s, v| put(&mut s.wrap, parse_wrap(v))),
    option(MAP, "order", "ORDER", "Next cell: entropy, fewest, scanline or random", |s, v| put(&mut s.order, parse_choice(v, &ORDERS))),
    option(MAP, "steps", "K", "Stop after K steps and draw the unfinished wave", |s, v| put(&mut s.steps, parse_whole(v))),
    option(MAP, "timeout", "SECONDS", "Search this long before giving up", |s, v| put(&mut s.timeout, parse_seconds(v))),
    switch(MAP, "stats", "Print one line of JSON for each map on stderr", |s, v| put(&mut s.stats, parse_switch(v))),

    option(INPUT, "pattern-size", "N", "The side of a pattern [default: 3]",
        |s, v| put(&mut s.pattern_size, parse_within(v, 1..=limits::PATTERN_SIDE))),
    option(INPUT, "symmetry", "1..8", "Orientations of the sample [default: images 8, text 1]",
        |s, v| put(&mut s.symmetry, parse_within(v, 1..=8))),
    switch(INPUT, "wrap-input", "The sample tiles, unless --no-wrap-input", |s, v| put(&mut s.open_input, parse_switch(v).map(|on| !on))),
    switch(INPUT, "ground", "Take the top and bottom from the sample's", |s, v| put(&mut s.ground, parse_switch(v))),
    option(INPUT, "transitions", "KIND", "Patterns meet where they `overlap`, or as in the `sample`",
        |s, v| put(&mut s.transitions, parse_choice(v, &[("overlap", Transitions::Overlap), ("sample", Transitions::Sample)]))),
    option(INPUT, "subset", "NAME", "Use a named subset of a tileset", |s, v| put_text(&mut s.subset, v)),
    option(INPUT, "quantize", "K", "Reduce an image to K colours", |s, v| put(&mut s.quantize, parse_within(v, 1..=1024))),
    option(INPUT, "downscale", "K", "Undo a K-fold enlargement of pixel art", |s, v| put(&mut s.downscale, parse_within(v, 1..=1024))),
    option(INPUT, "encoding", "NAME", "For text that is not Unicode: cp437, windows-1252, ...", |s, v| put_text(&mut s.encoding, v)),

    option(RULES, "template", "FILE", "Complete a partial map; - reads stdin", |s, v| put_text(&mut s.template, v)),
    option(RULES, "unknown", "MARK", "The glyph for an undecided cell [default: ?]", |s, v| put(&mut s.unknown, parse_mark(v))),
    option(RULES, "hole", "MARK", "The glyph or colour for a hole in the template", |s, v| put_text(&mut s.hole, v)),
    option(RULES, "border", "SYMBOL", "Surround the map with it", |s, v| put_text(&mut s.border, v)),
    option(RULES, "require", "COUNT", "SYMBOL>=200, SYMBOL<=40% or SYMBOL=1", |s, v| Requirement::parse(v).map(|one| s.require.push(one)))
        .repeated(),
    option(RULES, "connected", "SYMBOL", "These cells form one region; repeat to add to it", |s, v| {
        s.connected.push(v.to_owned());
        Ok(())
    }).repeated(),
    option(RULES, "loop", "EDGE", "This edge forms one closed loop", |s, v| put_text(&mut s.single_loop, v)),
    option(RULES, "forbid-block", "SYMBOL:K", "No KxK square of it alone", |s, v| parse_block(v).map(|one| s.forbid_block.push(one)))
        .repeated(),
    switch(RULES, "use-all", "Every pattern or tile appears", |s, v| put(&mut s.use_all, parse_switch(v))),

    switch(WISHES, "balance", "Keep close to the sample's frequencies or the weights", |s, v| put(&mut s.balance, parse_switch(v))),
    option(WISHES, "maximize", "SYMBOL", "As much of it as possible", |s, v| put_text(&mut s.maximize, v)),
    option(WISHES, "target", "IMAGE", "Resemble a picture", |s, v| put_text(&mut s.target, v)),
    option(WISHES, "improve", "ROUNDS", "Redo this many areas, keeping what scores better", |s, v| put(&mut s.improve, parse_whole(v))),
];
