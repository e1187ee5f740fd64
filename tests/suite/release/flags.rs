//! Every command, flag, value, default and built-in name of the release is still accepted.

use super::released_files;
use crate::support::Folder;

/// The generation options that suit a sample.
const SAMPLE_OPTIONS: &[&str] = &[
    "--size 8x30",
    "--seed 7",
    "--wrap none",
    "--wrap x",
    "--wrap y",
    "--wrap xy",
    "--order entropy",
    "--order fewest",
    "--order scanline",
    "--order random",
    "--steps 3",
    "--timeout 60",
    "--stats",
    "--no-stats",
    "-n 2",
    "--pattern-size 2",
    "--symmetry 2",
    "--wrap-input",
    "--no-wrap-input",
    "--ground",
    "--no-ground",
    "--transitions overlap",
    "--transitions sample --steps 0",
    "--quantize 4",
    "--downscale 1",
];

/// The generation options that suit a tileset.
const TILESET_OPTIONS: &[&str] = &[
    "--subset all",
    "--encoding cp437",
    "--template blank.txt",
    "--unknown *",
    "--hole X",
    "--border a",
    "--require a>=1 --require a<=100%",
    "--require a=1",
    "--connected a --connected b",
    "--forbid-block a:2",
    "--use-all",
    "--no-use-all",
    "--balance",
    "--no-balance",
    "--maximize a",
    "--target flowers.png",
    "--balance --improve 3",
];

/// What `export` refused.
const NOT_EXPORTED: [&str; 6] = [
    "--steps",
    "--loop",
    "--forbid-block",
    "--balance",
    "--maximize",
    "--target",
];

const GENERATE_FLAGS: &[&str] = &[
    "-o map.txt",
    "--output map.png",
    "-o -",
    "--format text",
    "--format png",
    "--format csv",
    "--format json",
    "--format vox",
    "--format tmx -o map.tmx",
    "--scale 2",
    "--color auto",
    "--color always",
    "--color never",
    "--count 2 -o map-{seed}.txt",
    "--answer answer.txt",
    "--threads 2",
    "--ascii",
    "--no-ascii",
    "--no-endless",
    "--no-watch",
    "--poll",
    "--no-poll",
];

const RECORD_FLAGS: &[&str] = &[
    "--output out.gif",
    "-o out.y4m",
    "-o out.cast",
    "-o frames/",
    "-o - --format gif",
    "-o - --format y4m",
    "-o - --format cast",
    "-o more --format png",
    "-o - --scale 2",
    "-o - --fps 12.5",
    "-o - --every 2",
    "-o - --duration 1",
    "-o - --hold 0.5",
    "-o - --view blend",
    "-o - --view entropy",
    "-o - --threads 2",
    "-o - --no-watch",
    "-o - --poll",
    "-o - --no-poll",
];

const OTHER_COMMAND_LINES: &[&str] = &[
    "--help",
    "-h",
    "--version",
    "-V",
    "pipes --color-depth true",
    "pipes --color-depth 256",
    "pipes --color-depth 16",
    "pipes --color-depth none",
    "generate towers --size 3x3x3 --wrap xyz",
    "check pipes --json",
    "check pipes --no-json",
    "check pipes -o sheet.png",
    "check pipes --output sheet.png",
    "batch sample-job.xml --output results --scale 2 --threads 2",
    "export pipes -o problem.lp",
    "export pipes --output problem.lp",
    "list",
    "new pipes copy.toml",
    "man",
    "completions bash",
    "completions elvish",
    "completions fish",
    "completions powershell",
    "completions zsh",
];

const BUILT_INS: &str = "blueprint bricks cave checker checkers city dungeon flowers islands knots \
    lakes maze rooms castle circuit metro pipes pipework terrain towers";

/// A sample and a tileset, each with a job list that names it, and the other files that flags name.
fn workspace() -> Folder {
    let folder = released_files();
    folder.draw("dots.png", "#... .... .... ....");
    folder.write(
        "sample-job.xml",
        "<samples><overlapping name='dots' size='8' screenshots='1'/></samples>",
    );
    folder.draw("two/a.png", "#").draw("two/b.png", ".");
    folder.write(
        "two.xml",
        "<set>
           <tiles><tile name='a'/><tile name='b'/></tiles>
           <neighbors>
             <neighbor left='a' right='a'/><neighbor left='a' right='b'/>
             <neighbor left='b' right='b'/>
           </neighbors>
           <subsets><subset name='all'><tile name='a'/><tile name='b'/></subset></subsets>
         </set>",
    );
    folder.write(
        "tileset-job.xml",
        "<samples><simpletiled name='two' size='4' screenshots='1'/></samples>",
    );
    folder.write("blank.txt", "????\n".repeat(4));
    folder.write("answer.txt", "at((0,0),0) at((1,0),0)\n");
    folder
}

/// Runs the bare command, `generate`, `record`, `check` and `export` with `option`.
fn run_each_command(folder: &Folder, input: &str, option: &str) {
    folder.ok(&format!("{input} {option}"));
    folder.ok(&format!("generate {input} {option}"));
    folder.ok(&format!("record {input} -o out.gif --scale 1 {option}"));
    folder.ok(&format!("check {input} {option}"));
    if !NOT_EXPORTED.iter().any(|flag| option.contains(flag)) {
        folder.ok(&format!("export {input} {option}"));
    }
}

#[test]
fn every_command_takes_every_generation_option() {
    let folder = workspace();
    for option in SAMPLE_OPTIONS {
        run_each_command(&folder, "dots.png --size 8 --seed 1", option);
        folder.ok(&format!("batch sample-job.xml -o out --seed 1 {option}"));
    }
    for option in TILESET_OPTIONS {
        run_each_command(&folder, "two.xml --size 4 --seed 1", option);
        folder.ok(&format!("batch tileset-job.xml -o out --seed 1 {option}"));
    }
    run_each_command(&folder, "pipes.toml --size 4 --seed 1", "--loop pipe");
}

#[test]
fn every_command_takes_its_own_flags() {
    let folder = workspace();
    for flags in GENERATE_FLAGS {
        folder.ok(&format!("pipes.toml --size 2x1 {flags}"));
        folder.ok(&format!("generate pipes.toml --size 2x1 {flags}"));
    }
    for flags in RECORD_FLAGS {
        folder.ok(&format!("record pipes.toml --size 2x1 {flags}"));
    }
    for line in OTHER_COMMAND_LINES {
        folder.ok(line);
    }
}

#[test]
#[cfg(unix)]
fn flags_that_never_end_are_accepted() {
    let folder = workspace();
    for command in ["", "generate"] {
        let rows = folder.shell(&format!("wavefold {command} pipes --endless | head -n 3"));
        assert_eq!(rows.stdout().lines().count(), 3, "{}", rows.stderr);
    }
    // The input is looked for only once the flags have been understood.
    for line in [
        "missing.txt --watch",
        "generate missing.txt --watch",
        "record missing.txt --watch -o out --format mp4",
        "record missing.txt --watch -o out --format webm",
    ] {
        folder.fails(line, 2, &["cannot read missing.txt"]);
    }
}

#[test]
fn every_built_in_keeps_its_name() {
    let list = Folder::new().text("list");
    let names: Vec<&str> = list
        .lines()
        .filter_map(|line| line.split(' ').next())
        .collect();
    for name in BUILT_INS.split_whitespace() {
        assert!(names.contains(&name), "{name}");
    }
}

#[test]
fn default_sizes_stay() {
    let folder = released_files();
    let defaults = [
        ("flowers.toml", 48, 48, None),
        ("dungeon.toml", 80, 24, None),
        ("pipes.toml", 80, 24, None),
        ("circuit.toml", 24, 24, None),
        ("model.vox", 32, 32, Some(16)),
    ];
    for (input, width, height, depth) in defaults {
        let map = folder.json(&format!("generate {input} --steps 0 --format json"));
        assert_eq!(map["version"], 1, "{input}");
        assert_eq!(map["width"], width, "{input}");
        assert_eq!(map["height"], height, "{input}");
        assert_eq!(map["depth"].as_u64(), depth, "{input}");
    }
}

#[test]
fn exit_codes_stay() {
    let folder = released_files();
    assert_eq!(folder.pipe("~^\n", "terrain.toml --template -").code, 1);
    assert_eq!(folder.run("pipes.toml --size 0").code, 2);
    assert_eq!(folder.run("pipes.toml --size 300 --timeout 0").code, 3);
}
