//! The public library gives what the command does.

use wavefold::{
    Cells, Constraint, ErrorKind, Format, Generator, Options, Point, Status, Violation,
};

use crate::support::{Folder, picture};

#[test]
fn maps_pictures_and_gifs_equal_the_commands() {
    let folder = Folder::new();
    let generator =
        Generator::open("circuit", &Options::new().set("size", "6x5").unwrap()).unwrap();
    let map = generator.generate(3).unwrap();
    for (format, name) in [
        (Format::Text, "text"),
        (Format::Png, "png"),
        (Format::Csv, "csv"),
        (Format::Json, "json"),
        (Format::Vox, "vox"),
    ] {
        let mut bytes = Vec::new();
        map.write(format, &mut bytes).unwrap();
        assert!(
            bytes
                == folder
                    .ok(&format!("circuit --size 6x5 --seed 3 --format {name}"))
                    .bytes,
            "{name}"
        );
    }
    folder.ok("generate circuit --size 6x5 --seed 3 -o map.png");
    assert_eq!(
        map.picture().unwrap().pixels.concat(),
        folder.image("map.png").into_raw()
    );
    let mut gif = Vec::new();
    generator.start(3).record_gif(2, &mut gif).unwrap();
    assert!(
        gif == folder
            .ok("record circuit --size 6x5 --seed 3 --scale 2 --format gif -o -")
            .bytes
    );
}

#[test]
fn a_run_reports_chances_and_a_clone_carries_on_alike() {
    let pixels: Vec<[u8; 4]> = picture("#... .... .... ....")
        .pixels()
        .map(|pixel| pixel.0)
        .collect();
    let mut run = Generator::from_pixels(4, &pixels, &Options::new().set("size", 12).unwrap())
        .unwrap()
        .start(1);
    let chances: Vec<(&str, f64)> = run
        .candidates([5, 5, 0])
        .iter()
        .map(|(symbol, chance)| (symbol.name(), *chance))
        .collect();
    assert_eq!(chances, [("#ffffff", 0.9375), ("#000000", 0.0625)]);
    assert!(
        run.step().unwrap() == Status::Running
            && run.steps() == 1
            && run.changed().count() > 1
            && run.candidates([12, 0, 0]).is_empty()
    );
    assert_eq!(
        run.clone().finish().unwrap().to_string(),
        run.finish().unwrap().to_string()
    );
    assert_eq!(
        Generator::from_pixels(0, &pixels, &Options::new())
            .unwrap_err()
            .kind(),
        ErrorKind::Input
    );
}

/// No row has more than so many mountains.
struct Sparse(usize);

impl Constraint for Sparse {
    fn enforce(&self, cells: &mut Cells<'_>) -> Result<(), Violation> {
        let is_sure = |point: Point| {
            cells
                .candidates(point)
                .iter()
                .all(|symbol| symbol.name() == "mountain")
        };
        let crowded = |&[_, y, z]: &Point| {
            (0..cells.size().width)
                .filter(|&x| is_sure([x, y, z]))
                .count()
                > self.0
        };
        cells
            .changed()
            .into_iter()
            .find(crowded)
            .map(Violation::at)
            .map_or(Ok(()), Err)
    }
}

#[test]
fn a_custom_constraint_is_obeyed_or_proved_impossible() {
    let options = Options::new().set("size", "8x4").unwrap();
    let generator = |require: &str| {
        Generator::open("terrain", &options.clone().set("require", require).unwrap())
            .unwrap()
            .with_constraint(Sparse(2))
    };
    assert!(
        generator("mountain>=6")
            .generate(1)
            .unwrap()
            .to_string()
            .lines()
            .all(|row| row.matches('^').count() <= 2)
    );
    let error = generator("mountain=100%").generate(1).unwrap_err();
    assert!(
        error.kind() == ErrorKind::NoSolution && error.to_string().contains("a custom constraint"),
        "{error}"
    );
}
