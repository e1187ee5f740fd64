//! A program that uses all of the release's public Rust API.
//!
//! Types are spelled out, so that a changed signature or a lost trait fails to compile.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::PathBuf;

use wavefold::{
    Cells, Constraint, Error, ErrorKind, Format, Generator, Map, Options, Picture, Point, Result,
    Run, Size, Status, Symbol, Violation,
};

const SAMPLE: &[u8] = b"#...\n....\n....\n....\n";

fn is_shareable<T: Clone + Debug + Send + Sync + Unpin + 'static>() {}
fn is_plain_value<T: Copy + Eq>() {}
fn crosses_panics<T: UnwindSafe + RefUnwindSafe>() {}

#[test]
fn types_keep_their_traits() {
    fn is_error<T: std::error::Error + From<std::io::Error>>() {}
    fn is_key<T: Hash + Eq>() {}
    fn is_comparable<T: Eq>() {}
    fn is_displayed<T: Display>() {}

    is_shareable::<Error>();
    is_shareable::<ErrorKind>();
    is_shareable::<Format>();
    is_shareable::<Generator>();
    is_shareable::<Map>();
    is_shareable::<Options>();
    is_shareable::<Picture>();
    is_shareable::<Run>();
    is_shareable::<Size>();
    is_shareable::<Status>();
    is_shareable::<Symbol>();
    is_shareable::<Violation>();
    is_plain_value::<ErrorKind>();
    is_plain_value::<Format>();
    is_plain_value::<Size>();
    is_plain_value::<Status>();
    crosses_panics::<Error>();
    crosses_panics::<Options>();
    crosses_panics::<Picture>();
    crosses_panics::<Symbol>();
    is_error::<Error>();
    is_key::<Size>();
    is_comparable::<Picture>();
    is_displayed::<Map>();

    let size = Size {
        width: 3,
        height: 2,
        depth: 1,
    };
    assert_eq!(size.to_string(), "3x2");
}

#[test]
fn a_generator_loads_from_a_name_a_path_bytes_or_pixels() -> Result<()> {
    let options: Options = Options::default().set("size", "6x4")?.set("stats", true)?;
    let path: PathBuf = crate::support::repository("tests/release/0.1.0/pipes.toml");
    let pixels: [[u8; 4]; 2] = [[255, 0, 0, 255], [0, 0, 255, 255]];
    let generators: [Generator; 4] = [
        Generator::open("pipes", &options)?,
        Generator::open(path, &options)?,
        Generator::from_bytes("dot.txt", SAMPLE, &options)?,
        Generator::from_pixels(2, &pixels, &options)?,
    ];
    for (generator, symbol_count) in generators.iter().zip([7, 7, 2, 2]) {
        let Size {
            width,
            height,
            depth,
        } = generator.size();
        assert_eq!([width, height, depth], [6usize, 4, 1]);
        let symbols: &[Symbol] = generator.symbols();
        assert_eq!(symbols.len(), symbol_count);
    }

    let red: &Symbol = &generators[3].symbols()[0];
    let name: &str = red.name();
    let rgba: [u8; 4] = red.rgba();
    assert_eq!(name, "#ff0000");
    assert_eq!(rgba, pixels[0]);
    Ok(())
}

#[test]
fn a_run_steps_and_its_map_is_read_drawn_and_written() -> Result<()> {
    let generator = Generator::from_bytes("dot.txt", SAMPLE, &Options::new().set("size", 8)?)?;
    let mut run: Run = generator.start(7u64);
    let origin: Point = [0usize, 0, 0];
    let candidates: Vec<(&Symbol, f64)> = run.candidates(origin);
    assert_eq!(candidates[0].0.glyph(), ".");
    assert!(run.map().get(origin).is_none());

    let status: Status = run.step()?;
    let changed: Vec<Point> = run.changed().collect();
    let steps: u64 = run.steps();
    let contradictions: u64 = run.contradictions();
    let progress: f64 = run.progress();
    assert_eq!(status, Status::Running);
    assert!(!changed.is_empty());
    assert_eq!([steps, contradictions], [1, 0]);
    assert!(progress > 0.0 && progress < 1.0);
    let unfinished: Picture = run.picture()?;

    let map: Map = run.clone().finish()?;
    let symbol: Option<&Symbol> = map.get(origin);
    assert!(symbol.is_some());
    assert_eq!(map.size(), generator.size());
    assert_eq!(map.to_string(), generator.generate(7)?.to_string());

    let picture: Picture = map.picture()?;
    let pixels: &Vec<[u8; 4]> = &picture.pixels;
    assert_eq!(pixels.len(), picture.width * picture.height);
    assert_ne!(picture, unfinished);

    let formats: [(Format, &[u8]); 5] = [
        (Format::Text, b"."),
        (Format::Png, b"PNG"),
        (Format::Csv, b".,."),
        (Format::Json, b"\"cells\""),
        (Format::Vox, b"VOX "),
    ];
    for (format, telltale) in formats {
        let mut bytes: Vec<u8> = Vec::new();
        map.write(format, &mut bytes)?;
        let mut windows = bytes.windows(telltale.len());
        assert!(windows.any(|window| window == telltale), "{format:?}");
    }

    let mut gif: Vec<u8> = Vec::new();
    run.record_gif(2usize, &mut gif)?;
    assert!(gif.starts_with(b"GIF89a"));
    assert_eq!(run.step()?, Status::Finished);
    Ok(())
}

/// The top row holds only this glyph.
struct TopRow(&'static str);

impl Constraint for TopRow {
    fn enforce(&self, cells: &mut Cells<'_>) -> Result<(), Violation> {
        let size: Size = cells.size();
        let changed: Vec<Point> = cells.changed();
        for point in changed.into_iter().filter(|point| point[1] == 0) {
            assert!(point[0] < size.width);
            let decided: Option<&Symbol> = cells.get(point);
            let candidates: Vec<&Symbol> = cells.candidates(point);
            if !candidates.iter().any(|symbol| symbol.glyph() == self.0) {
                return Err(Violation::at(point));
            }
            if decided.is_none() {
                cells.retain(point, |symbol: &Symbol| symbol.glyph() == self.0);
            }
        }
        Ok(())
    }
}

#[test]
fn a_constraint_is_obeyed_and_errors_have_kinds() -> Result<()> {
    let generator = Generator::from_bytes("dot.txt", SAMPLE, &Options::new().set("size", 8)?)?;
    let map = generator.clone().with_constraint(TopRow(".")).generate(1)?;
    assert!(map.to_string().starts_with("........\n"));

    let impossible: Error = generator
        .with_constraint(TopRow("!"))
        .generate(1)
        .unwrap_err();
    assert_eq!(impossible.kind(), ErrorKind::NoSolution);

    let unknown: Error = Options::new().set("sise", 8).unwrap_err();
    assert_eq!(unknown.kind(), ErrorKind::Input);
    assert_eq!(unknown.to_string().lines().count(), 1);
    assert!(format!("{unknown:#}").contains("did you mean `size`?"));

    let hasty = Options::new().set("size", 300)?.set("timeout", 0)?;
    let gave_up: Error = Generator::open("pipes", &hasty)?.generate(1).unwrap_err();
    assert_eq!(gave_up.kind(), ErrorKind::GaveUp);
    Ok(())
}
