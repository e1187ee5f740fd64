//! Mutated inputs give a map or an error, never a panic.
//!
//! `FUZZ_ROUNDS=100000 cargo test fuzz` looks for longer.

use std::panic::catch_unwind;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use wavefold::{Format, Generator, Options};

use crate::support::{Folder, SeededRunner, aseprite, picture, repository};

/// How many mutants of each file are tried, unless `FUZZ_ROUNDS` says otherwise.
const DEFAULT_ROUNDS: u32 = 150;
const MAX_MUTATIONS: usize = 3;
/// The most bytes that one mutation deletes or replaces.
const MAX_EDIT_LENGTH: usize = 11;

const INPUTS: [&str; 18] = [
    "pipes.toml",
    "terrain.toml",
    "circuit.toml",
    "towers.toml",
    "blueprint.toml",
    "set.xml",
    "small.png",
    "small.ase",
    "layers.txt",
    "map.txt",
    "map.csv",
    "map.tmx",
    "map.vox",
    "layered.tmx",
    "layered.tmj",
    "zstd.tmx",
    "terrains.tsx",
    "terrains.tsj",
];
const TEMPLATES: [&str; 4] = ["map.tmx", "map.json", "map.csv", "map.txt"];

const NUMBERS: &[&[u8]] = &[b"-1", b"0", b"1", b"99999", b"4294967295", b"1e999"];

/// Other bytes that mean something to one of the parsers.
const SYNTAX: &[&[u8]] = &[
    b"\n",
    b"\x0c\n",
    b"\t",
    b"\"",
    b"'",
    b"=",
    b",",
    b"[",
    b"]",
    b"{",
    b"}",
    b"<",
    b">",
    b"/>",
    b"\\",
    b"/",
    b"null",
    b"true",
    b"\0",
    b"\xff\xfe",
    b"\xef\xbb\xbf",
    b"\xcd\xcd",
    b"\xcc\x81",
    b"\xf0\x9f\x8c\xb2",
    b"above",
    b"[]",
    b"\"\"",
    b"<!--",
    b"?",
];

/// An edit at some position of a file.
#[derive(Clone, Debug)]
struct Mutation {
    position: Index,
    edit: Edit,
}

#[derive(Clone, Debug)]
enum Edit {
    Delete {
        length: usize,
    },
    Insert(&'static [u8]),
    Replace {
        length: usize,
        token: &'static [u8],
    },
    SetByte(u8),
    /// Inserts a copy of the bytes from an earlier position up to this one.
    Repeat {
        from: Index,
    },
    /// Puts a number in place of the next digit, or here if there is none.
    ReplaceDigit(&'static [u8]),
    Truncate,
}

impl Mutation {
    fn apply(&self, bytes: &mut Vec<u8>) {
        let at = self.position.index(bytes.len() + 1);
        match self.edit {
            Edit::Delete { length } => replace(bytes, at, length, b""),
            Edit::Insert(token) => replace(bytes, at, 0, token),
            Edit::Replace { length, token } => replace(bytes, at, length, token),
            Edit::SetByte(byte) => replace(bytes, at, 1, &[byte]),
            Edit::Repeat { from } => {
                let copy = bytes[from.index(at + 1)..at].to_vec();
                replace(bytes, at, 0, &copy);
            }
            Edit::ReplaceDigit(number) => match bytes[at..].iter().position(u8::is_ascii_digit) {
                Some(distance) => replace(bytes, at + distance, 1, number),
                None => replace(bytes, at, 0, number),
            },
            Edit::Truncate => bytes.truncate(at),
        }
    }
}

/// Replaces `length` bytes, or as many as there are after `start`.
fn replace(bytes: &mut Vec<u8>, start: usize, length: usize, new: &[u8]) {
    let end = (start + length).min(bytes.len());
    bytes.splice(start..end, new.iter().copied());
}

fn mutations() -> impl Strategy<Value = Vec<Mutation>> {
    let token = || select([SYNTAX, NUMBERS].concat());
    let length = || 0..=MAX_EDIT_LENGTH;
    let edit = prop_oneof![
        4 => length().prop_map(|length| Edit::Delete { length }),
        4 => token().prop_map(Edit::Insert),
        4 => (length(), token()).prop_map(|(length, token)| Edit::Replace { length, token }),
        4 => any::<u8>().prop_map(Edit::SetByte),
        4 => any::<Index>().prop_map(|from| Edit::Repeat { from }),
        4 => select(NUMBERS).prop_map(Edit::ReplaceDigit),
        1 => Just(Edit::Truncate),
    ];
    let mutation = (any::<Index>(), edit).prop_map(|(position, edit)| Mutation { position, edit });
    vec(mutation, 1..=MAX_MUTATIONS)
}

/// A folder with a valid file for each of [`INPUTS`] and [`TEMPLATES`].
fn valid_files() -> Folder {
    let folder = Folder::new();
    for name in ["pipes", "terrain", "circuit", "towers", "blueprint"] {
        folder.ok(&format!("new {name} ./"));
    }
    folder.draw("small.png", "ab. _a.");
    folder.write("small.ase", aseprite::of_image(&picture("ab. _a.")));
    folder.write("layers.txt", "#.\n##\n\x0c\n# \n");

    let xml = "<?xml version='1.0'?><set>\
        <tiles><tile name='a' symmetry='L' weight='2'/></tiles>\
        <neighbors><neighbor left='a 1' right='a'/></neighbors>\
        <subsets><subset name='s'><tile name='a'/></subset></subsets>\
        </set>";
    folder.write("set.xml", xml);
    folder.draw("set/a.png", "ab aa");

    for name in ["map.tmx", "map.csv", "map.json", "map.txt"] {
        folder.ok(&format!(
            "generate pipes --size 4x3 --seed 1 --steps 6 -o {name}"
        ));
    }
    folder.ok("generate layers.txt --size 3x3x3 --seed 1 -o map.vox");

    for name in [
        "layered.tmx",
        "zstd.tmx",
        "terrains.tsx",
        "terrains.tsj",
        "sheet.png",
        "tall.png",
    ] {
        folder.write(
            name,
            std::fs::read(repository("tests/inputs/tiled").join(name)).unwrap(),
        );
    }
    folder.ok("generate layered.tmx --size 3 --seed 1 --keep-tilesets -o layered.tmj");
    folder
}

/// What a file is given to wavefold as.
#[derive(Clone, Copy)]
enum Role {
    Input,
    Template,
}

/// Loads `bytes` in place of the file `name`.
fn load(folder: &Folder, name: &str, role: Role, bytes: &[u8]) -> wavefold::Result<Generator> {
    let options = Options::new().set("steps", 8).unwrap();
    match role {
        Role::Input => {
            let path = folder.path(name);
            Generator::from_bytes(path.to_str().unwrap(), bytes, &options.set("size", 3)?)
        }
        Role::Template => {
            let mutant = format!("mutant-{name}");
            folder.write(&mutant, bytes);
            let options = options.set("template", folder.path(&mutant).display())?;
            Generator::open(repository("tilesets/pipes.toml"), &options)
        }
    }
}

fn generate_and_write(generator: Generator) -> wavefold::Result<()> {
    let map = generator.generate(1)?;
    for format in [Format::Text, Format::Json, Format::Csv, Format::Png] {
        map.write(format, Vec::new())?;
    }
    Ok(())
}

/// Uses `bytes` as far as they go. An error comes back as the report that a user would see.
fn try_mutant(folder: &Folder, name: &str, role: Role, bytes: &[u8]) -> Result<(), String> {
    let attempt = catch_unwind(|| {
        load(folder, name, role, bytes)
            .and_then(generate_and_write)
            .map_err(|error| format!("{error:#}"))
    });
    attempt.unwrap_or_else(|_| panic!("{name} panics as b\"{}\"", bytes.escape_ascii()))
}

fn assert_plain_error(report: &str) {
    assert!(report.starts_with("error: "), "{report:?}");
    let control = report.chars().find(|&c| c.is_control() && c != '\n');
    assert_eq!(control, None, "{report:?}");
}

#[test]
fn mutated_inputs_and_templates_never_panic() {
    let rounds = match std::env::var("FUZZ_ROUNDS") {
        Ok(rounds) => rounds.parse().unwrap(),
        Err(_) => DEFAULT_ROUNDS,
    };
    let folder = valid_files();
    let mut runner = SeededRunner::new();
    let mut loaded = 0;
    let mut refused = 0;

    let mut fuzz = |name: &str, role: Role| {
        runner.check(rounds, mutations(), |mutations| {
            let mut bytes = folder.bytes(name);
            for mutation in mutations {
                mutation.apply(&mut bytes);
            }
            match try_mutant(&folder, name, role, &bytes) {
                Ok(()) => loaded += 1,
                Err(report) => {
                    assert_plain_error(&report);
                    refused += 1;
                }
            }
        });
    };
    for name in INPUTS {
        fuzz(name, Role::Input);
    }
    for name in TEMPLATES {
        fuzz(name, Role::Template);
    }

    assert!(loaded > rounds, "only {loaded} loaded");
    assert!(refused > rounds, "only {refused} refused");
}
