//! Job lists in the format of the original program's `samples.xml`.

use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::input::files::Files;
use crate::input::xml::{self, Element};
use crate::options::Options;
use crate::settings::{Settings, parse_choice, parse_switch, parse_whole, parse_within};

#[derive(Clone, Debug)]
pub struct Job {
    /// Safe to use as part of a file name.
    pub name: String,
    pub input: PathBuf,
    pub is_tileset: bool,
    pub options: Options,
    pub screenshots: usize,
    pub black_background: bool,
    pub text_output: bool,
}

const COMMON: [&str; 9] = [
    "name",
    "size",
    "width",
    "height",
    "periodic",
    "heuristic",
    "screenshots",
    "seed",
    "limit",
];
const OVERLAPPING: [&str; 5] = ["N", "symmetry", "periodicInput", "ground", "foundation"];
const TILED: [&str; 4] = ["subset", "blackBackground", "textOutput", "black"];

/// One result for each entry, so that a bad one does not stop the others.
pub fn read(path: &Path) -> Result<Vec<Result<Job>>> {
    let file = Files::default().read(path)?;
    let document = file.text(&Settings::default())?;
    let tree = xml::parse(&document)?;
    Ok(Element::root(&document, &tree, "samples")?
        .children()
        .map(|entry| job(entry, file.folder()))
        .collect())
}

fn job(entry: Element<'_>, folder: &Path) -> Result<Job> {
    let (own, side, places): (&[&str], _, &[&str]) = match entry.name() {
        "overlapping" => (&OVERLAPPING, "48", &["samples/*.png", "*.png"]),
        "simpletiled" => (
            &TILED,
            "24",
            &[
                "tilesets/*.xml",
                "samples/*/data.xml",
                "*.xml",
                "*/data.xml",
            ],
        ),
        other => {
            return Err(
                Error::unknown("element", other, ["overlapping", "simpletiled"]).at(entry.span()),
            );
        }
    };
    let name = entry.allow(&[&COMMON, own].concat(), &[])?.need("name")?;
    let paths: Vec<PathBuf> = places
        .iter()
        .map(|span| Files::locate(folder, &span.replace('*', name)))
        .collect();
    let flag =
        |attribute: &str| Ok::<_, Error>(entry.parsed(attribute, parse_flag)?.unwrap_or(false));

    let mut options = Options::new();
    let mut set = |option: &str, attribute: &str, value: Option<&str>| match value {
        Some(value) => options.add(option, value, Some(entry.span_of(attribute))),
        None => Ok(()),
    };
    let [width, height] = ["width", "height"]
        .map(|attribute| entry.get(attribute).or(entry.get("size")).unwrap_or(side));
    set("size", "size", Some(&format!("{width}x{height}")))?;
    set("wrap", "periodic", flag("periodic")?.then_some("xy"))?;
    set(
        "ground",
        "ground",
        (flag("ground")? || flag("foundation")?).then_some("true"),
    )?;
    let orders = [
        ("Entropy", "entropy"),
        ("MRV", "fewest"),
        ("Scanline", "scanline"),
    ];
    set(
        "order",
        "heuristic",
        entry.parsed("heuristic", |text| parse_choice(text, &orders))?,
    )?;
    // A limit of -1, or 0 in older files, means none.
    set(
        "steps",
        "limit",
        entry
            .get("limit")
            .filter(|limit| !matches!(*limit, "-1" | "0")),
    )?;
    let same = [
        ("seed", "seed"),
        ("pattern-size", "N"),
        ("symmetry", "symmetry"),
        ("wrap-input", "periodicInput"),
        ("subset", "subset"),
    ];
    same.into_iter()
        .try_for_each(|(option, attribute)| set(option, attribute, entry.get(attribute)))?;
    Ok(Job {
        name: name.replace(['/', '\\', ':'], "_"),
        input: paths
            .iter()
            .find(|path| path.exists())
            .unwrap_or(&paths[0])
            .clone(),
        is_tileset: entry.name() == "simpletiled",
        options,
        screenshots: entry
            .parsed("screenshots", |text| parse_within(text, 0..=100_000))?
            .unwrap_or(2),
        black_background: flag("blackBackground")? || flag("black")?,
        text_output: flag("textOutput")?,
    })
}

/// Older files write a number, which is true unless it is zero.
fn parse_flag(text: &str) -> Result<bool, String> {
    parse_whole(text.trim_start_matches('-'))
        .map(|number| number != 0)
        .or_else(|_| parse_switch(text))
}
