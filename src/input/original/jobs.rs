//! Reads job lists in the format of `samples.xml` from Maxim Gumin's original WFC program.

use std::path::{Path, PathBuf};

use crate::error::Result;
use crate::input::files::{Files, Finder};
use crate::input::memory;
use crate::input::xml::{self, Element};
use crate::options::Options;
use crate::settings::{Settings, parse_choice, parse_switch, parse_whole, parse_within};

#[derive(Clone, Debug)]
pub struct Job {
    /// The job's name, with `/`, `\` and `:` replaced so that it is safe to use in a file name.
    pub name: String,
    pub input: PathBuf,
    pub is_tileset: bool,
    pub options: Options,
    pub screenshots: usize,
    pub black_background: bool,
    pub text_output: bool,
}

/// The description of one kind of job in the XML file: `<overlapping>` or `<simpletiled>`.
struct JobKind {
    is_tileset: bool,
    /// The XML attributes that this kind of job accepts besides `COMMON_ATTRIBUTES`.
    attributes: &'static [&'static str],
    default_side: &'static str,
    /// The paths at which to look for the job's input file, in order. `*` stands for the job's
    /// name.
    input_paths: &'static [&'static str],
}

const OVERLAPPING: JobKind = JobKind {
    is_tileset: false,
    attributes: &["N", "symmetry", "periodicInput", "ground", "foundation"],
    default_side: "48",
    input_paths: &["samples/*.png", "*.png"],
};

const SIMPLE_TILED: JobKind = JobKind {
    is_tileset: true,
    attributes: &["subset", "blackBackground", "textOutput", "black"],
    default_side: "24",
    input_paths: &[
        "tilesets/*.xml",
        "samples/*/data.xml",
        "*.xml",
        "*/data.xml",
    ],
};

const COMMON_ATTRIBUTES: &[&str] = &[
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

/// The XML attributes whose values are passed on unchanged, each paired with the wavefold option
/// that receives the value.
const PLAIN_ATTRIBUTES: [(&str, &str); 4] = [
    ("N", "pattern-size"),
    ("symmetry", "symmetry"),
    ("periodicInput", "wrap-input"),
    ("subset", "subset"),
];

/// The values of a job's `heuristic` attribute, each paired with the matching value of `--order`.
const HEURISTICS: [(&str, &str); 3] = [
    ("Entropy", "entropy"),
    ("MRV", "fewest"),
    ("Scanline", "scanline"),
];

const DEFAULT_SYMMETRY: &str = "8";
const DEFAULT_SCREENSHOTS: usize = 2;
const MAX_SCREENSHOTS: usize = 100_000;
/// The most memory that one parsed job or its error needs, not counting the copies of its XML text
/// and of its folder's path.
const BYTES_PER_JOB: usize = 1500;
const TEXT_COPIES: usize = 8;

/// Reads a job list. Each job gets its own result, so that a bad job does not stop the others.
pub fn read(path: &Path) -> Result<Vec<Result<Job>>> {
    let file = Files::default().read(path)?;
    let document = file.text(&Settings::default())?;
    let tree = xml::parse(&document)?;
    let root = Element::root(&document, &tree, "samples")?;

    let job_bytes = BYTES_PER_JOB + file.folder().as_os_str().len();
    let list_bytes = root.children().count().saturating_mul(job_bytes);
    let text_bytes = document.text.len() * TEXT_COPIES;
    memory::check(&file.name, list_bytes.saturating_add(text_bytes))?;

    let mut finder = Finder::default();
    let jobs = root
        .children()
        .map(|entry| read_job(entry, file.folder(), &mut finder));
    Ok(jobs.collect())
}

fn read_job(entry: Element<'_>, folder: &Path, finder: &mut Finder) -> Result<Job> {
    let kind = match entry.name() {
        "overlapping" => &OVERLAPPING,
        "simpletiled" => &SIMPLE_TILED,
        _ => return Err(entry.unknown(&["overlapping", "simpletiled"])),
    };
    entry.check_names(&[COMMON_ATTRIBUTES, kind.attributes].concat(), &[])?;
    let name = entry.require("name")?;
    let options = read_options(entry, kind)?;
    let screenshots = entry.parse("screenshots", parse_screenshots)?;

    Ok(Job {
        name: name.replace(['/', '\\', ':'], "_"),
        input: find_input(name, kind, folder, finder),
        is_tileset: kind.is_tileset,
        options,
        screenshots: screenshots.unwrap_or(DEFAULT_SCREENSHOTS),
        black_background: is_on(entry, "blackBackground")? || is_on(entry, "black")?,
        text_output: is_on(entry, "textOutput")?,
    })
}

/// Returns the path of the input file for the job called `name`: the first candidate path that
/// exists. If none exists, it returns the first candidate.
fn find_input(name: &str, kind: &JobKind, folder: &Path, finder: &mut Finder) -> PathBuf {
    let paths: Vec<PathBuf> = kind
        .input_paths
        .iter()
        .map(|path| finder.locate(folder, &path.replace('*', name)))
        .collect();
    let existing = paths.iter().find(|path| path.exists());
    existing.unwrap_or(&paths[0]).clone()
}

fn read_options(entry: Element<'_>, kind: &JobKind) -> Result<Options> {
    let mut options = Options::new();
    let span_of = |attribute: &str| Some(entry.span_of(attribute));

    let side = entry.get("size").unwrap_or(kind.default_side);
    let width = entry.get("width").unwrap_or(side);
    let height = entry.get("height").unwrap_or(side);
    options.add("size", &format!("{width}x{height}"), span_of("size"))?;

    if is_on(entry, "periodic")? {
        options.add("wrap", "xy", span_of("periodic"))?;
    }
    if is_on(entry, "ground")? || is_on(entry, "foundation")? {
        options.add("ground", "true", span_of("ground"))?;
    }
    if let Some(order) = entry.parse("heuristic", |text| parse_choice(text, &HEURISTICS))? {
        options.add("order", order, span_of("heuristic"))?;
    }
    // A `limit` of -1, or of 0 in older files, means that the number of steps is unlimited.
    if let Some(limit) = entry.get("limit")
        && !matches!(limit, "-1" | "0")
    {
        options.add("steps", limit, span_of("limit"))?;
    }
    // A `seed` of -1 asks for a random seed.
    if let Some(seed) = entry.get("seed")
        && seed != "-1"
    {
        options.add("seed", seed, span_of("seed"))?;
    }
    // Set the original program's default symmetry explicitly, because wavefold's own default is
    // lower when `ground` is on.
    if !kind.is_tileset {
        options.add("symmetry", DEFAULT_SYMMETRY, None)?;
    }
    for (attribute, option) in PLAIN_ATTRIBUTES {
        if let Some(value) = entry.get(attribute) {
            options.add(option, value, span_of(attribute))?;
        }
    }
    Ok(options)
}

fn is_on(entry: Element<'_>, attribute: &str) -> Result<bool> {
    Ok(entry.parse(attribute, parse_flag)?.unwrap_or(false))
}

/// Parses an XML attribute that is true or false. Older files write a number instead, which is true
/// unless it is zero.
fn parse_flag(text: &str) -> Result<bool, String> {
    match parse_whole(text.trim_start_matches('-')) {
        Ok(number) => Ok(number != 0),
        Err(_) => parse_switch(text),
    }
}

fn parse_screenshots(text: &str) -> Result<usize, String> {
    parse_within(text, 0..=MAX_SCREENSHOTS)
}
