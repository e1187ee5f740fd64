//! Mock-ups as the benchmarks use them: their tiles, and the levels that a binary makes of them.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::process::Command;

use image::imageops::crop_imm;

use super::seconds;

/// A map as rows of the names of its tiles.
pub type Tiles = Vec<Vec<String>>;

pub struct Mockup {
    pub name: String,
    path: PathBuf,
    tile_side: u32,
    /// The tiles, numbered as wavefold numbers them.
    pub tiles: Tiles,
}

pub struct Level {
    /// The time of the whole command.
    pub seconds: f64,
    pub tiles: Tiles,
}

impl Mockup {
    /// Reads every picture of `folder`. Each must be named `NAME-TILESIZE.png`.
    pub fn all_in(folder: &Path) -> Vec<Self> {
        let files = std::fs::read_dir(folder).expect("a readable folder");
        let mut mockups: Vec<Self> = files.flatten().map(|it| Self::read(it.path())).collect();
        mockups.sort_by(|a, b| a.name.cmp(&b.name));
        mockups
    }

    fn read(path: PathBuf) -> Self {
        let file_name = super::name(&path);
        let (name, side) = file_name
            .rsplit_once('-')
            .expect("a name that ends in the tile size");
        let side: u32 = side.parse().expect("a tile size");
        let picture = image::open(&path).expect("a picture").into_rgba8();

        let mut numbers: HashMap<Vec<u8>, usize> = HashMap::new();
        let mut tiles = Tiles::new();
        for y in 0..picture.height() / side {
            let mut row = Vec::new();
            for x in 0..picture.width() / side {
                let tile = crop_imm(&picture, x * side, y * side, side, side).to_image();
                let next = numbers.len();
                row.push(numbers.entry(tile.into_raw()).or_insert(next).to_string());
            }
            tiles.push(row);
        }
        Self {
            name: name.to_owned(),
            path,
            tile_side: side,
            tiles,
        }
    }

    /// Has `binary` make a level of the picture. Returns `None` if it fails.
    pub fn level(&self, binary: &str, options: &str, seed: u64) -> Option<Level> {
        let options = format!("--tile-size {} {options}", self.tile_side);
        generate(binary, std::slice::from_ref(&self.path), &options, seed)
    }
}

/// Has `binary` make a level of `samples` on one thread. Returns `None` if it fails.
pub fn generate(binary: &str, samples: &[PathBuf], options: &str, seed: u64) -> Option<Level> {
    let mut command = Command::new(binary);
    command.arg("generate").args(samples);
    command.args(format!("--format csv --threads 1 --seed {seed} {options}").split_whitespace());
    let mut output = None;
    let seconds = seconds(|| output = Some(command.output().expect("a binary that runs")));
    let output = output.filter(|output| output.status.success())?;

    let csv = String::from_utf8(output.stdout).expect("text");
    let row = |line: &str| line.split(',').map(str::to_owned).collect();
    let tiles = csv.lines().map(row).collect();
    Some(Level { seconds, tiles })
}
