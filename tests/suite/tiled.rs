//! Maps to and from the Tiled editor.

use crate::support::Folder;

/// Two tiles in a sheet with a margin and spacing, and the first of them placed in all eight flips.
fn flipped_map(folder: &Folder) {
    folder.draw("sheet.png", "xxxxxxx xabxeex xcdxeex xxxxxxx");
    let tileset = r#"<tileset name="s" tilewidth="2" tileheight="2" margin="1" spacing="1" tilecount="2" columns="2"><image source="sheet.png" width="7" height="4"/></tileset>"#;
    let gids: Vec<String> = (0..8u32)
        .map(|flips| flips << 29 | 1)
        .chain([2, 0])
        .map(|gid| gid.to_string())
        .collect();
    let layer = format!(
        r#"<layer id="1" name="a" width="10" height="1"><data encoding="csv">{}</data></layer>"#,
        gids.join(",")
    );
    let head = r#"<map version="1.8" orientation="orthogonal" width="10" height="1" tilewidth="2" tileheight="2">"#;
    folder.write("s.tsx", tileset).write(
        "in.tmx",
        format!(r#"{head}<tileset firstgid="1" source="s.tsx"/>{layer}</map>"#),
    );
    folder.ok("generate in.tmx -n 1 --no-wrap-input --size 10x1 -o ours.png");
}

#[test]
fn a_tiled_map_is_a_sample_with_its_flips_and_empty_cells() {
    let folder = Folder::new();
    flipped_map(&folder);
    assert_eq!(
        folder.image("ours.png"),
        crate::support::picture("abaccdbdbacadcdbee__ cdbdabacdcdbbacaee__")
    );
    let layer = r#"<layer id="2" name="b" width="10" height="1"><data encoding="csv">0,0,0,0,0,0,0,0,0,0</data></layer></map>"#;
    folder
        .write("two.tmx", folder.read("in.tmx").replace("</map>", layer))
        .fails("two.tmx", 2, &["one tile layer"]);
    folder.fails("in.tmx --symmetry 2", 2, &["--symmetry"]);
}

#[test]
fn a_written_map_reads_back_with_the_same_names_and_pixels() {
    let folder = Folder::new();
    ["a.tmx", "a.csv", "a.png"]
        .iter()
        .for_each(|name| _ = folder.ok(&format!("generate castle --size 7x5 --seed 1 -o {name}")));
    folder.ok("generate a.tmx -n 1 --template a.csv -o b.png");
    assert!(folder.image("a.png") == folder.image("b.png"));
}

#[test]
#[ignore = "needs Tiled's tmxrasterizer"]
fn tiled_draws_maps_pixel_for_pixel_as_we_do() {
    let folder = Folder::new();
    let expect_same = |map: &str| {
        assert_eq!(
            folder
                .shell(&format!(
                    "QT_QPA_PLATFORM=offscreen tmxrasterizer --no-smoothing {map} theirs.png"
                ))
                .code,
            0
        );
        assert!(
            folder.image("theirs.png") == folder.image("ours.png"),
            "{map}"
        );
    };
    flipped_map(&folder);
    expect_same("in.tmx");
    folder.draw("ghost.png", "aa___ ab___ _____");
    for input in [
        "castle",
        "circuit --scale 3",
        "metro",
        "islands",
        "ghost.png",
    ] {
        ["out.tmx", "ours.png"].iter().for_each(|name| {
            _ = folder.ok(&format!("generate {input} --size 12x9 --seed 1 -o {name}"))
        });
        expect_same("out.tmx");
    }
}

#[test]
fn layer_data_is_read_in_each_encoding_and_refused_if_it_is_short() {
    use std::io::Write;

    use base64::Engine;
    let folder = Folder::new();
    folder.ok("generate pipes --size 3x1 --seed 1 -o map.tmx");
    let map = folder.read("map.tmx");
    let (head, tail) = (
        map.split("<data").next().unwrap(),
        map.split("</data>").last().unwrap(),
    );
    let encodings = |gids: &[u32]| {
        let (raw, mut zlib): (Vec<u8>, _) = (
            gids.iter().flat_map(|gid| gid.to_le_bytes()).collect(),
            flate2::write::ZlibEncoder::new(Vec::new(), Default::default()),
        );
        zlib.write_all(&raw).unwrap();
        let [raw, zlib] = [raw, zlib.finish().unwrap()]
            .map(|bytes| base64::engine::general_purpose::STANDARD.encode(bytes));
        let csv = gids
            .iter()
            .map(u32::to_string)
            .collect::<Vec<_>>()
            .join(",");
        [
            format!("'csv'>{csv}"),
            format!("'base64'>{raw}"),
            format!("'base64' compression='zlib'>{zlib}"),
        ]
        .map(|data| format!("{head}<data encoding={data}</data>{tail}"))
    };
    let line = "in.tmx -n 1 --no-wrap-input --size 3x1 --format csv";
    for text in encodings(&[1, 4, 2]) {
        assert_eq!(
            folder.write("in.tmx", text).text(line),
            "blank,bend 0,straight 0\n"
        );
    }
    for text in encodings(&[1, 4])
        .into_iter()
        .chain([format!("{head}{tail}")])
    {
        folder
            .write("in.tmx", text)
            .fails(line, 2, &["does not hold the map's 3 cells"]);
    }
}
