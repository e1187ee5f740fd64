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
//!     .set("size", "60x20")?
//!     .set("border", "#")?
//!     .set("connected", ".")?;
//! let map = Generator::open("dungeon", &options)?.generate(7)?;
//! print!("{map}");
//! assert_eq!(map.get([0, 0, 0]).map(|symbol| symbol.glyph()), Some("#"));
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
//! let options = Options::new().set("size", "16x8")?;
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

// Each module imports only from those before it.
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

mod input;

mod run;

mod render;

mod output;

mod record;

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

/// The `wavefold` command, for `main.rs`. No part of the library's interface.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::main as __main;
pub use error::{Error, ErrorKind, Result};
pub use grid::{Point, Size};
pub use input::typed::{Shape, Side, Tile};
pub use model::{Cell, Symbol};
pub use options::Options;
pub use output::Format;
pub use render::Picture;
pub use run::{Bands, Cells, Constraint, Generator, Map, Run, Status, Violation, World, builtins};
