//! Sides, turns, and what is refused.

use std::collections::BTreeSet;

use image::{Rgba, RgbaImage};

use super::{SHAPES, assert_no_colour_touches_itself, colours, folder_with, generate, split_name};
use crate::support::board::Shape;
use crate::support::oracle::legend_names;
use crate::support::{assert_contains, exit, tile};

#[test]
fn three_colours_fill_the_grid_and_two_are_proved_not_to() {
    for shape in SHAPES {
        let folder = folder_with(shape, &colours("abc"));
        assert_no_colour_touches_itself(&generate(&folder, shape, "t.toml --size 41x37"));
        let torus = Shape {
            wrap: [true; 2],
            ..shape
        };
        assert_no_colour_touches_itself(&generate(&folder, torus, "t.toml --size 12 --wrap xy"));

        let folder = folder_with(shape, &colours("ab"));
        folder.fails(
            "generate t.toml --size 41x37",
            exit::NO_SOLUTION,
            &["no solution"],
        );
    }
}

#[test]
fn orientations_that_come_out_the_same_are_merged() {
    let cases = [
        ("right = 'a'", 6),
        ("right = 'a', left = 'a'", 3),
        ("right = 'a', up-left = 'a', down-left = 'a'", 2),
        ("right = 'a', up-right = 'b'", 12),
        ("right = 'a/b'", 12),
    ];
    for (edges, count) in cases {
        let keys = format!("glyph = 'x';rotate = true;mirror = true;edges = {{ {edges} }}");
        let folder = folder_with(Shape::POINTY, &tile("t", &keys));
        let map = folder.json("generate t.toml --size 1 --format json");
        assert_eq!(legend_names(&map).len(), count, "{edges}");
    }
}

/// Tiles whose first few corners are land, clockwise from the start of the first side.
fn coasts(shape: Shape) -> String {
    let reads_clockwise = |side| {
        if shape.is_flat {
            [0, 1, 5].contains(&side)
        } else {
            ![2, 3, 4].contains(&side)
        }
    };
    let coast = |land: usize| {
        let mut keys = format!("glyph = '{land}';rotate = true");
        for (side, name) in shape.side_names().into_iter().enumerate() {
            let mut ends =
                [side, (side + 1) % 6].map(|corner| if corner < land { "land" } else { "sea" });
            if !reads_clockwise(side) {
                ends.reverse();
            }
            keys += &format!(";edges.{name} = '{}'", ends.join("/"));
        }
        tile(&land.to_string(), &keys)
    };
    (0..=6).map(coast).collect()
}

#[test]
fn lopsided_edges_meet_in_every_turn() {
    let is_land = |name: &str, corner: usize| {
        let (land, left_turns) = split_name(name);
        (corner + left_turns) % 6 < land.parse().unwrap()
    };
    for shape in SHAPES {
        let folder = folder_with(shape, &coasts(shape));
        let pairs = generate(&folder, shape, "t.toml --size 40 --seed 1").pairs();
        for (own, side, other) in &pairs {
            assert_eq!(
                is_land(own, *side),
                is_land(other, side + 4),
                "{own} and {other}"
            );
        }
        let used: BTreeSet<&String> = pairs.iter().map(|pair| &pair.0).collect();
        assert_eq!(used.len(), 32);
    }
}

#[test]
fn an_image_turns_with_its_edges() {
    const RED: Rgba<u8> = Rgba([255, 0, 0, 255]);
    let keys = "image = 'stub.png';rotate = true;edges = { right = 'road' }";
    let folder = folder_with(Shape::POINTY, &tile("stub", keys));
    let is_road = |x, y| x >= 21 && (20..28).contains(&y);
    let stub = RgbaImage::from_fn(42, 48, |x, y| {
        if is_road(x, y) {
            RED
        } else {
            Rgba([0, 0, 0, 255])
        }
    });
    folder.save("stub.png", &stub);

    // Toward each side, from the right one on to the left.
    let probes = [(37, 24), (29, 10), (13, 10), (5, 24), (13, 38), (29, 38)];
    for turns in 0..6 {
        folder.write("one.csv", format!("stub {turns}\n"));
        folder.ok("generate t.toml --template one.csv -o one.png");
        let picture = folder.image("one.png");
        for (side, (x, y)) in probes.into_iter().enumerate() {
            assert_eq!(*picture.get_pixel(x, y) == RED, side == turns);
        }
        assert_eq!(picture.get_pixel(0, 0)[3], 0);
    }
}

#[test]
fn check_names_the_sides_and_draws_the_edges() {
    let report = folder_with(Shape::FLAT, &coasts(Shape::FLAT)).text("check t.toml");
    assert_contains(&report, "hexagons, with the odd columns half a cell down");
    assert_contains(
        &report,
        "up, up-right, down-right, down, down-left, up-left",
    );
    assert_contains(&report, "land/sea");
}

#[test]
fn what_needs_squares_is_refused_by_name() {
    let folder = folder_with(Shape::POINTY, &colours("abc"));
    for option in ["--mirror x", "--forbid-block a:2"] {
        let name = option.split(' ').next().unwrap();
        folder.refuses(&format!("t.toml {option}"), &[name, "hexagons"]);
    }
    folder.refuses("t.toml --size 6x5 --wrap y", &["--wrap y", "even"]);
    folder.refuses("t.toml --at 0,-1", &["even Y"]);
    folder.refuses("generate t.toml -o t.vox", &["hexagons"]);

    for (keys, phrase) in [
        ("edges = { up = 'a' }", "up-right"),
        ("cells = '2x1'", "several cells"),
    ] {
        let folder = folder_with(Shape::POINTY, &tile("t", &format!("glyph = 'x';{keys}")));
        folder.refuses("t.toml", &["t.toml:5:", phrase]);
    }
}

#[test]
fn a_side_of_another_shape_points_at_the_grid() {
    let pointy = tile("t", "glyph = 'x';edges = { left = 'a', up-right = 'a' }");
    let folder = folder_with(Shape::FLAT, &pointy);
    folder.refuses("t.toml", &["no side `left`", r#"grid = "hex" at the top"#]);
    folder.write("t.toml", &pointy);
    folder.refuses(
        "t.toml",
        &["no side `up-right`", r#"grid = "hex" at the top"#],
    );
    folder.write("t.toml", pointy + "grid = 'hex'");
    folder.refuses("t.toml", &["belongs at the top"]);
    folder.refuses("pipes --grid hex", &["at the top of its file"]);
}

#[test]
fn edges_that_are_no_table_get_an_example_with_the_sides_of_hexagons() {
    let folder = folder_with(Shape::FLAT, &tile("t", "glyph = 'x';edges = ['a', 'b']"));
    folder.refuses("t.toml", &[r#"{ up = "road", up-right = "road" }"#]);
}
