//! The live view, in a real terminal.

use super::{SHAPES, folder_with};
use crate::support::tile;

const END: &str = "\x1b[F";

#[test]
fn a_click_pins_the_hexagon_under_it_and_a_save_reloads() {
    for shape in SHAPES {
        let tiles = tile("lawn", "glyph = 'x'") + &tile("well", "glyph = '@';weight = 0");
        let folder = folder_with(shape, &tiles);
        let mut terminal = folder.terminal("exec wavefold t.toml --size 6x4 --seed 1");
        terminal.sees("t.toml");
        let screen = terminal.press(END).sees("done");

        // The last cell is a shifted one.
        let is_map = |(_, line): &(usize, &str)| line.contains("x   x") || line.contains("x x");
        let (row, line) = screen.lines().enumerate().filter(is_map).last().unwrap();
        let column = line.rsplit_once('x').unwrap().0.chars().count();
        let place = format!("{};{}", column + 1, row + 1);
        terminal
            .press(&format!("\x1b[<0;{place}M\x1b[<0;{place}m"))
            .sees("(5, 3)");
        terminal.press("\t\r").sees("1 pin");
        terminal.press(END);
        terminal.until(|screen| {
            screen
                .lines()
                .nth(row)
                .and_then(|it| it.chars().nth(column))
                == Some('@')
        });

        folder.write("t.toml", folder.read("t.toml").replace("'x'", "'%'"));
        terminal.sees(if shape.is_flat {
            "%   %   %"
        } else {
            "% % % % %"
        });
    }
}
