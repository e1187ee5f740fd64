//! The public library gives what the command does.

use wavefold::{
    Cells, Constraint, ErrorKind, Format, Generator, Options, Point, Run, Status, Violation,
};

use crate::support::{Folder, assert_contains, oracle, picture};

/// What the command needs to make the map of `circuit().generate(3)`.
const CIRCUIT: &str = "circuit --size 6x5 --seed 3";

fn circuit() -> Generator {
    let options = Options::new().set("size", "6x5").unwrap();
    Generator::open("circuit", &options).unwrap()
}

#[test]
fn a_map_equals_the_commands_in_every_format() {
    let folder = Folder::new();
    let map = circuit().generate(3).unwrap();
    for (format, name) in [
        (Format::Text, "text"),
        (Format::Png, "png"),
        (Format::Csv, "csv"),
        (Format::Json, "json"),
        (Format::Vox, "vox"),
    ] {
        let mut bytes = Vec::new();
        map.write(format, &mut bytes).unwrap();
        let outcome = folder.ok(&format!("{CIRCUIT} --format {name}"));
        assert!(bytes == outcome.bytes, "{name}");
    }
}

#[test]
fn a_picture_equals_the_commands() {
    let folder = Folder::new();
    folder.ok(&format!("generate {CIRCUIT} -o map.png"));

    let map = circuit().generate(3).unwrap();
    let pixels = map.picture().unwrap().pixels;
    assert_eq!(pixels.concat(), folder.image("map.png").into_raw());
}

#[test]
fn a_gif_equals_the_commands() {
    let mut gif = Vec::new();
    circuit().start(3).record_gif(2, &mut gif).unwrap();

    let outcome = Folder::new().ok(&format!("record {CIRCUIT} --scale 2 --format gif -o -"));
    assert!(gif == outcome.bytes);
}

/// A sample of 4x4 white pixels, but for one black one.
fn dot_pixels() -> Vec<[u8; 4]> {
    oracle::pixels(&picture("#... .... .... ....")).concat()
}

fn start_dots() -> Run {
    let options = Options::new().set("size", 12).unwrap();
    let generator = Generator::from_pixels(4, &dot_pixels(), &options).unwrap();
    generator.start(1)
}

#[test]
fn a_run_reports_chances() {
    let run = start_dots();
    let chances: Vec<_> = run
        .candidates([5, 5, 0])
        .into_iter()
        .map(|(symbol, chance)| (symbol.name(), chance))
        .collect();
    assert_eq!(chances, [("#ffffff", 0.9375), ("#000000", 0.0625)]);
}

#[test]
fn a_step_reports_what_changed_and_a_clone_carries_on_alike() {
    let mut run = start_dots();
    assert_eq!(run.step().unwrap(), Status::Running);
    assert_eq!(run.steps(), 1);
    assert!(run.changed().count() > 1);

    let outside_the_map = [12, 0, 0];
    assert!(run.candidates(outside_the_map).is_empty());

    let from_clone = run.clone().finish().unwrap();
    let from_original = run.finish().unwrap();
    assert_eq!(from_clone.to_string(), from_original.to_string());
}

#[test]
fn pixels_with_no_width_are_bad_input() {
    let error = Generator::from_pixels(0, &dot_pixels(), &Options::new()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Input);
}

/// A custom constraint.
struct MaxMountainsInRow(usize);

impl Constraint for MaxMountainsInRow {
    fn enforce(&self, cells: &mut Cells<'_>) -> Result<(), Violation> {
        for point in cells.changed() {
            let [_, y, z] = point;
            let mountains = (0..cells.size().width).filter(|&x| is_mountain(cells, [x, y, z]));
            if mountains.count() > self.0 {
                return Err(Violation::at(point));
            }
        }
        Ok(())
    }
}

/// Whether a cell can be nothing else.
fn is_mountain(cells: &Cells<'_>, point: Point) -> bool {
    let candidates = cells.candidates(point);
    candidates.iter().all(|symbol| symbol.name() == "mountain")
}

fn terrain_with_two_mountains_a_row(require: &str) -> Generator {
    let options = Options::new().set("size", "8x4").unwrap();
    let options = options.set("require", require).unwrap();
    let generator = Generator::open("terrain", &options).unwrap();
    generator.with_constraint(MaxMountainsInRow(2))
}

#[test]
fn a_custom_constraint_is_obeyed() {
    let generator = terrain_with_two_mountains_a_row("mountain>=6");
    let map = generator.generate(1).unwrap().to_string();
    for row in map.lines() {
        assert!(row.matches('^').count() <= 2, "{map}");
    }
}

#[test]
fn a_custom_constraint_is_proved_impossible() {
    let generator = terrain_with_two_mountains_a_row("mountain=100%");
    let error = generator.generate(1).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NoSolution, "{error}");
    assert_contains(&error.to_string(), "a custom constraint");
}

#[test]
#[cfg(unix)]
fn a_named_pipe_is_read_anew_each_time() {
    let folder = crate::support::Folder::new();
    folder.shell("mkfifo pipe.txt");
    let options = Options::new().set("pattern-size", 1).unwrap();
    for glyph in ["a", "b"] {
        let path = folder.path("pipe.txt");
        std::thread::spawn(move || std::fs::write(path, glyph.repeat(2)));
        let generator = Generator::open(folder.path("pipe.txt"), &options).unwrap();
        assert_eq!(generator.symbols()[0].glyph(), glyph);
    }
}
