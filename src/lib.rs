//! Wave Function Collapse: make a large map or picture that is locally like a small sample, or that
//! obeys a tileset.
//!
//! This is the library behind the `wavefold` command. To use it without the terminal crates, turn
//! the default features off.
//!
//! # Generate a map
//!
//! A [`Generator`] loads a file or a built-in once, and then makes a [`Map`] for any seed.
//!
//! ```
//! use wavefold::{Generator, Options};
//!
//! let options = Options::new()
//!     .with_size(60, 20)?
//!     .set("border", "#")?
//!     .set("connected", ".")?;
//! let map = Generator::open("dungeon", &options)?.generate(7)?;
//! print!("{map}");
//! assert_eq!(map.get([0, 0, 0]).map(|symbol| symbol.glyph()), Some("#"));
//! # Ok::<(), wavefold::Error>(())
//! ```
//!
//! # Build a tileset, pin a cell and place your prefabs
//!
//! ```
//! use wavefold::{Cell, Generator, Options, Shape, Side, Tile};
//!
//! let tiles = [
//!     Tile::new("lawn").weight(4.0),
//!     Tile::new("road").edge(Side::Left, "road").edge(Side::Right, "road").rotate(),
//!     Tile::new("bend").edge(Side::Up, "road").edge(Side::Right, "road").rotate(),
//! ];
//! let roads = Generator::from_tiles(Shape::Square, &tiles, &Options::new().with_size(12, 8)?)?;
//!
//! let upright_road = roads.symbol("road", 1).unwrap().id();
//! let map = roads.with_pins([([5, 0, 0], Cell::Decided(upright_road))])?.generate(1)?;
//!
//! for ([x, y, _], symbol) in map.iter() {
//!     let degrees_left = 90 * u32::from(symbol.turns());
//!     println!("place {} at {x},{y}, turned by {degrees_left}", symbol.tile());
//! }
//! assert_eq!(map.ids().unwrap()[5], upright_road);
//! assert_ne!(map.get([5, 1, 0]).unwrap().tile(), "lawn");
//! # Ok::<(), wavefold::Error>(())
//! ```
//!
//! [`Generator::from_ids`] learns from a map of your own ids instead, and [`Generator::redo`] makes
//! a part of a map anew.
//!
//! # Ask a world for chunks
//!
//! A [`World`] has no ends, and a chunk is the same whenever it is asked for. So a game may forget
//! those that the player has left behind.
//!
//! ```
//! use std::collections::HashMap;
//!
//! use wavefold::{Generator, Map, Options};
//!
//! const SIDE: i64 = 32;
//!
//! let world = Generator::builtin("terrain", &Options::new())?.world(7)?;
//! let mut chunks: HashMap<i64, Map> = HashMap::new();
//! for player_x in -40..40_i64 {
//!     let here = player_x.div_euclid(SIDE);
//!     chunks.retain(|&chunk, _| (chunk - here).abs() <= 1);
//!     for chunk in here - 1..=here + 1 {
//!         if !chunks.contains_key(&chunk) {
//!             chunks.insert(chunk, world.rectangle([chunk * SIDE, 0], 32, 32)?);
//!         }
//!     }
//!     let ground = chunks[&here].get([player_x.rem_euclid(SIDE) as usize, 0, 0]);
//!     assert_eq!(ground, world.rectangle([player_x, 0], 1, 1)?.get([0, 0, 0]));
//! }
//! # Ok::<(), wavefold::Error>(())
//! ```
//!
//! # Step it, and draw it yourself
//!
//! Draw every point once, since some may be decided from the start. After that a [`Run`] says which
//! points each step changed, so a frame costs only as much as that.
//!
//! ```
//! use wavefold::{Generator, Options, Point, Run, Status};
//!
//! fn likeliest_glyph(run: &Run, point: Point) -> String {
//!     match run.candidates(point).first() {
//!         Some((symbol, _chance)) => symbol.glyph().to_owned(),
//!         None => " ".to_owned(),
//!     }
//! }
//!
//! let sample = b"..#.\n.###\n..#.\n....\n";
//! let options = Options::new().with_size(16, 8)?;
//! let mut run = Generator::from_bytes("cross.txt", sample, &options)?.start(1);
//!
//! let mut screen = vec![vec![String::new(); 16]; 8];
//! for y in 0..8 {
//!     for x in 0..16 {
//!         screen[y][x] = likeliest_glyph(&run, [x, y, 0]);
//!     }
//! }
//! let mut status = Status::Running;
//! while status == Status::Running {
//!     status = run.step()?;
//!     for [x, y, z] in run.changed() {
//!         screen[y][x] = likeliest_glyph(&run, [x, y, z]);
//!     }
//! }
//!
//! let text: String = screen.iter().map(|row| row.concat() + "\n").collect();
//! assert_eq!(text, run.map().to_string());
//! # Ok::<(), wavefold::Error>(())
//! ```
//!
//! # Add a constraint
//!
//! [`Options`] has the ones that the command line has. For a rule of your own, implement
//! [`Constraint`].

// The library alone leaves unused what only the commands and the live view call.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

// Each module imports only from the modules that are declared before it.
mod sorting;

mod grid;

mod parallel;

mod limits;

mod error;

mod timer;

mod tiled;

mod solve;

mod settings;

mod model;

mod constraint;

mod options;

mod spec;

mod input;

mod run;

mod render;

mod output;

mod record;

mod api;

#[cfg(all(unix, feature = "cli"))]
mod disposition;

#[cfg(feature = "cli")]
mod watch;

#[cfg(feature = "cli")]
mod tui;

#[cfg(feature = "cli")]
mod cli;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

pub use api::{
    Bands, Cells, Constraint, Format, Generator, Picture, Run, Shape, Side, Status, Tile,
    Violation, World, builtins,
};
/// The `wavefold` command, for `main.rs`. No part of the library's interface.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::main as __main;
pub use error::{Error, ErrorKind, Result};
pub use grid::{Point, Size};
pub use model::{Cell, Symbol};
pub use options::Options;
pub use run::Map;
