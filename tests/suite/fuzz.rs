//! Mutated inputs give a map or an error, never a panic. `FUZZ_ROUNDS=100000 cargo test fuzz` looks for longer.

use wavefold::{Format, Generator, Options};

use crate::support::{Dice, Folder, repository};

const TOKENS: &[&[u8]] = &[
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
    b"-1",
    b"0",
    b"1",
    b"99999",
    b"4294967295",
    b"1e999",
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

fn mutate(mut bytes: Vec<u8>, dice: &mut Dice) -> Vec<u8> {
    for _ in 0..=dice.roll(3) {
        let at = dice.roll(bytes.len() + 1);
        let end = (at + dice.roll(12)).min(bytes.len());
        let number = bytes[at..]
            .iter()
            .position(u8::is_ascii_digit)
            .map_or(at..at, |start| at + start..at + start + 1);
        let (range, new) = match dice.roll(7) {
            0 => (at..end, Vec::new()),
            1 => (at..at, dice.pick(TOKENS).to_vec()),
            2 => (at..end, dice.pick(TOKENS).to_vec()),
            3 => (at..end.min(at + 1), vec![dice.roll(256) as u8]),
            4 => (at..at, bytes[dice.roll(at + 1)..at].to_vec()),
            5 => (number, dice.pick(&TOKENS[16..22]).to_vec()),
            _ => (
                at..if dice.roll(4) == 0 { bytes.len() } else { at },
                Vec::new(),
            ),
        };
        bytes.splice(range, new);
    }
    bytes
}

#[test]
fn mutated_inputs_and_templates_never_panic() {
    let folder = Folder::new();
    for name in ["pipes", "terrain", "circuit", "towers", "blueprint"] {
        folder.ok(&format!("new {name} ./"));
    }
    folder
        .draw("set/a.png", "ab aa")
        .draw("small.png", "ab. _a.")
        .write("layers.txt", "#.\n##\n\x0c\n# \n");
    let rules = "<neighbors><neighbor left='a 1' right='a'/></neighbors><subsets><subset name='s'><tile name='a'/></subset></subsets>";
    folder.write(
        "set.xml",
        format!("<?xml version='1.0'?><set><tiles><tile name='a' symmetry='L' weight='2'/></tiles>{rules}</set>"),
    );
    ["map.tmx", "map.csv", "map.json", "map.txt"]
        .iter()
        .for_each(|name| {
            _ = folder.ok(&format!(
                "generate pipes --size 4x3 --seed 1 --steps 6 -o {name}"
            ))
        });
    folder.ok("generate layers.txt --size 3x3x3 --seed 1 -o map.vox");
    let inputs = [
        "pipes.toml",
        "terrain.toml",
        "circuit.toml",
        "towers.toml",
        "blueprint.toml",
        "set.xml",
        "small.png",
        "layers.txt",
        "map.txt",
        "map.csv",
        "map.tmx",
        "map.vox",
    ];
    let templates = ["map.json", "map.csv", "map.txt"];

    let (rounds, mut dice) = (
        std::env::var("FUZZ_ROUNDS").map_or(150, |rounds| rounds.parse().unwrap()),
        Dice(7),
    );
    let (mut loaded, mut refused) = (0, 0);
    for (name, is_template) in inputs
        .map(|name| (name, false))
        .into_iter()
        .chain(templates.map(|name| (name, true)))
    {
        for _ in 0..rounds {
            let (bytes, options) = (
                mutate(folder.bytes(name), &mut dice),
                Options::new().set("steps", 8).unwrap(),
            );
            let attempt = std::panic::catch_unwind(|| {
                let generator = if is_template {
                    let path = folder
                        .write(&format!("mutant-{name}"), &bytes)
                        .path(&format!("mutant-{name}"));
                    Generator::open(
                        repository("tilesets/pipes.toml"),
                        &options.set("template", path.display())?,
                    )
                } else {
                    Generator::from_bytes(
                        folder.path(name).to_str().unwrap(),
                        &bytes,
                        &options.set("size", 3)?,
                    )
                };
                let map = generator?.generate(1)?;
                [Format::Text, Format::Json, Format::Csv, Format::Png]
                    .into_iter()
                    .try_for_each(|format| map.write(format, Vec::new()))
            });
            let report = attempt.and_then(|result| {
                std::panic::catch_unwind(|| result.map_err(|error| format!("{error:#}")))
            });
            match report
                .unwrap_or_else(|_| panic!("{name} panics as b\"{}\"", bytes.escape_ascii()))
            {
                Ok(()) => loaded += 1,
                Err(message) => {
                    assert!(
                        message.starts_with("error: ")
                            && !message.contains(|c: char| c.is_control() && c != '\n'),
                        "{message:?}"
                    );
                    refused += 1;
                }
            }
        }
    }
    assert!(
        loaded > rounds && refused > rounds,
        "{loaded} loaded, {refused} refused"
    );
}
