//! `wavefold list`: prints the name, kind and description of each built-in sample and tileset.

use super::destination;
use crate::error::Result;
use crate::input::builtin;

pub fn run() -> Result<()> {
    destination::to_stdout(|out| {
        for builtin in builtin::all() {
            let kind = if builtin.is_tileset {
                "tileset"
            } else {
                "sample"
            };
            writeln!(out, "{:12} {kind:8} {}", builtin.name, builtin.description)?;
        }
        Ok(())
    })
}
