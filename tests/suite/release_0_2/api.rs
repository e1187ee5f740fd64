//! A program that uses all that the release added to the public Rust API.
//!
//! Types are spelled out, so that a changed signature or a lost trait fails to compile.

use std::collections::HashSet;
use std::fmt::Debug;
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::time::Duration;

use wavefold::{
    Bands, Cell, Generator, Map, Options, Point, Result, Shape, Side, Size, Symbol, Tile, World,
    builtins,
};

fn is_shareable<T: Clone + Debug + Send + Sync + 'static>(_: &T) {}

#[test]
fn types_keep_their_traits() {
    fn is_plain_value<T: Copy + Eq + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}
    fn is_key<T: Hash + Eq>() {}
    fn is_owned<T: Clone + Debug + Send + Sync + Unpin + 'static>() {}
    fn crosses_panics<T: UnwindSafe + RefUnwindSafe>() {}

    is_plain_value::<Cell>();
    is_plain_value::<Shape>();
    is_plain_value::<Side>();
    is_key::<Cell>();
    is_key::<Symbol>();
    is_owned::<Bands>();
    is_owned::<Tile>();
    is_owned::<World>();
    crosses_panics::<Tile>();

    const FLAT: Size = Size::flat(3, 2);
    assert_eq!([FLAT.width, FLAT.height, FLAT.depth], [3, 2, 1]);
}

#[test]
fn tiles_are_built_pinned_redone_and_read() -> Result<()> {
    let road: Tile = Tile::new("road")
        .edge(Side::Left, "road")
        .edge(Side::Right, "road")
        .rotate()
        .mirror()
        .weight(2f64)
        .tag("paved")
        .next_to(["road", "lawn"])
        .glyph('─')
        .color([9u8, 9, 9, 255]);
    is_shareable(&road);
    let options = Options::new()
        .with_wrap(false, false)?
        .with_timeout(Duration::from_secs(600))?;
    let generator: Generator =
        Generator::from_tiles(Shape::Square, &[Tile::new("lawn"), road], &options)?
            .with_size(Size::flat(5usize, 4usize))?;
    let warnings: Vec<String> = generator.warnings().collect();
    assert_eq!(warnings, [""; 0]);

    let upright: &Symbol = generator.symbol("road", 1u8).unwrap();
    let id: u16 = upright.id();
    assert_eq!(upright.tile(), "road");
    assert_eq!(upright.turns(), 1u8);
    assert!(!upright.is_mirrored());
    assert_eq!(upright.tags().collect::<Vec<&str>>(), ["paved"]);

    let pinned: Generator = generator.with_pins([([0, 0, 0], Cell::Decided(id))])?;
    let map: Map = pinned.redo(&pinned.generate(1)?, [2, 1, 0], Size::flat(2, 2), 2u64)?;
    let cells: &[Cell] = map.cells();
    let ids: Option<Vec<u16>> = map.ids();
    match cells[0] {
        Cell::Decided(first) => assert_eq!(first, ids.unwrap()[0]),
        Cell::Undecided | Cell::Hole => panic!("the pin is lost"),
    }
    let placed: HashSet<(Point, &Symbol)> = map.iter().collect();
    assert!(placed.contains(&([0, 0, 0], upright)));

    let mut tmx = Vec::new();
    map.write_tmx(&mut tmx, "sheet.png", Vec::new())?;
    assert!(String::from_utf8(tmx).unwrap().contains("sheet.png"));
    Ok(())
}

#[test]
fn every_shape_has_its_sides() -> Result<()> {
    let diagonals = [Side::UpRight, Side::DownRight, Side::DownLeft, Side::UpLeft];
    let shapes: [(Shape, &[Side]); 4] = [
        (
            Shape::Square,
            &[Side::Up, Side::Right, Side::Down, Side::Left],
        ),
        (Shape::Cube, &[Side::Above, Side::Below]),
        (Shape::Hex, &diagonals),
        (Shape::HexFlat, &diagonals),
    ];
    for (shape, sides) in shapes {
        let mut tile = Tile::new("all");
        for &side in sides {
            tile = tile.edge(side, "wire");
        }
        let generator = Generator::from_tiles(shape, &[tile], &Options::new())?;
        assert_eq!(generator.size().depth > 1, shape == Shape::Cube);
    }
    Ok(())
}

#[test]
fn ids_and_mock_ups_are_samples() -> Result<()> {
    let options = Options::new()
        .with_size(4usize, 1usize)?
        .with_pattern_size(1usize)?
        .with_symmetry(1usize)?
        .with_wrap_input(true)?;
    let map = Generator::from_ids(1usize, &[7u16], &options)?.generate(1)?;
    assert_eq!(map.ids(), Some(vec![7; 4]));

    let tiled = options.with_tile_size(2usize, 2usize)?;
    let mockup = Generator::from_pixels(4, &[[1, 2, 3, 255]; 16], &tiled)?;
    assert_eq!(mockup.generate(1)?.picture()?.width, 8);
    Ok(())
}

#[test]
fn a_built_in_gives_bands_and_a_world() -> Result<()> {
    let names: Vec<&'static str> = builtins().collect();
    assert!(names.contains(&"terrain"));
    let generator = Generator::builtin("terrain", &Options::new().with_size(6, 6)?)?;

    let mut bands: Bands = generator.endless(1u64)?;
    let band: Option<Result<Map>> = bands.next();
    assert_eq!(band.unwrap()?.size().width, 6);

    let world: World = generator
        .world(1u64)?
        .with_cache_bytes(1usize << 20)
        .with_threads(1usize);
    is_shareable(&world);
    let chunk: Map = world.rectangle([-2i64, 3], 4usize, 5usize)?;
    assert_eq!(chunk.size(), Size::flat(4, 5));
    Ok(())
}
