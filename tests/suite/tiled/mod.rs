//! Maps and tilesets to and from the Tiled editor.

mod art;
mod drawing;
mod flips;
mod limits;
mod reading;
mod staggered;
mod templates;
mod terrains;
mod writing;

use image::RgbaImage;

use crate::support::oracle::Rows;
use crate::support::{Folder, exit};

/// Four tiles of 2x2 pixels, each of one colour, as `sheet()` draws them.
const TILESET: &str = r#"<tileset firstgid="1" name="things" tilewidth="2" tileheight="2">
    <image source="things.png" width="8" height="2"/>
    <tile id="0" type="grass"/>
    <tile id="1" class="water"><properties>
        <property name="solid" type="bool" value="true"/>
        <property name="shiny" type="bool" value="false"/>
    </properties></tile>
    <tile id="2" type="tree"><properties>
        <property name="solid" type="bool" value="true"/>
    </properties></tile>
</tileset>"#;

/// A folder with the image of [`TILESET`].
fn sheet() -> Folder {
    let folder = Folder::new();
    folder.draw("things.png", "ggwwt_rr ggwwttrr");
    folder
}

fn cases() -> Folder {
    Folder::with_inputs("tiled")
}

/// A `<layer>` whose rows are separated by spaces, with a digit for each gid.
fn layer(attributes: &str, rows: &str) -> String {
    let rows: Vec<&str> = rows.split(' ').collect();
    let gids: Vec<String> = rows.concat().chars().map(String::from).collect();
    format!(
        r#"<layer {attributes} width="{}" height="{}"><data encoding="csv">{}</data></layer>"#,
        rows[0].len(),
        rows.len(),
        gids.join(",")
    )
}

/// An orthogonal `<map>` with cells of 2x2 pixels.
fn map(width: usize, height: usize, content: &str) -> String {
    format!(
        r#"<map version="1.8" orientation="orthogonal" width="{width}" height="{height}"
            tilewidth="2" tileheight="2">{content}</map>"#
    )
}

/// The options that make a map of `size` a copy of its sample.
fn copy_of(name: &str, width: usize, height: usize) -> String {
    format!("generate {name} -n {width}x{height} --no-wrap-input --size {width}x{height}")
}

/// The gids of each layer of a map in XML with CSV data.
fn layers(text: &str) -> Vec<Rows<u32>> {
    let tree = roxmltree::Document::parse(text).unwrap();
    let row = |line: &str| {
        line.split_terminator(',')
            .map(|gid| gid.parse().unwrap())
            .collect()
    };
    let layers = tree.descendants().filter(|node| node.has_tag_name("layer"));
    let data = layers.map(|layer| layer.children().find(|it| it.has_tag_name("data")).unwrap());
    data.map(|data| data.text().unwrap().trim().lines().map(row).collect())
        .collect()
}

/// Tiled's own picture of a map.
fn rasterize(folder: &Folder, map: &str) -> RgbaImage {
    let script =
        format!("QT_QPA_PLATFORM=offscreen tmxrasterizer --no-smoothing '{map}' theirs.png");
    folder.shell(&script).assert_code(exit::SUCCESS);
    folder.image("theirs.png")
}

/// Has Tiled save a map in the form that the extension of `to` says.
fn convert(folder: &Folder, from: &str, to: &str) {
    let format = if to.ends_with(".tmx") { "tmx" } else { "json" };
    // Tiled gets the paths in a JSON map wrong if the map's own is relative.
    let from = folder.path(from);
    let from = from.display();
    let script = format!(
        "HOME=\"$PWD\" QT_QPA_PLATFORM=offscreen tiled --export-map {format} '{from}' '{to}'"
    );
    folder.shell(&script).assert_code(exit::SUCCESS);
}

/// Tiled rounds differently where it blends.
#[track_caller]
fn assert_looks_alike(ours: &RgbaImage, theirs: &RgbaImage, what: &str) {
    assert_eq!(ours.dimensions(), theirs.dimensions(), "{what}");
    let visible = |pixel: &image::Rgba<u8>| {
        let [r, g, b, a] = pixel.0.map(u32::from);
        [r * a / 255, g * a / 255, b * a / 255, a]
    };
    for ((x, y, a), b) in ours.enumerate_pixels().zip(theirs.pixels()) {
        let mut channels = visible(a).into_iter().zip(visible(b));
        assert!(
            channels.all(|(a, b)| a.abs_diff(b) <= 3),
            "{what}: {a:?} and {b:?} at {x},{y}"
        );
    }
}
