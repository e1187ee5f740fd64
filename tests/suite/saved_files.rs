//! Files as people save them give the same map as the clean file, or a message that says why they cannot.

use image::{DynamicImage, ImageFormat};

use crate::support::{Folder, picture};

const ROOM: &str = "╔══╗  \n║é ╠═╗\n╚══╩═╝\n      \n";

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

fn cp437(text: &str) -> Vec<u8> {
    oem_cp::encode_string_checked(text, &oem_cp::code_table::ENCODING_TABLE_CP437).unwrap()
}

/// The forms that any text file can take.
fn forms(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{feff}{text}");
    vec![
        ("a byte-order mark", marked.clone().into()),
        (
            "UTF-16 LE",
            utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes),
        ),
        ("UTF-16 BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 LE with no mark", utf16(text, u16::to_le_bytes)),
        ("UTF-16 BE with no mark", utf16(text, u16::to_be_bytes)),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no final newline", text.trim_end_matches('\n').into()),
        ("trailing empty lines", format!("{text}\n\n").into()),
        ("Ctrl-Z", format!("{text}\u{1a}").into()),
        ("combining marks", text.replace('é', "e\u{301}").into()),
    ]
}

#[track_caller]
fn expect_same(folder: &Folder, name: &str, clean: impl AsRef<[u8]>, forms: Vec<(&str, Vec<u8>)>) {
    let line = format!("generate '{name}' --size 12x8 --seed 3 --format json");
    let expected = folder.write(name, clean).text(&line);
    for (form, bytes) in forms {
        let outcome = folder.write(name, bytes).run(&line);
        assert!(
            outcome.stdout() == expected,
            "{name} with {form}: {}",
            outcome.stderr
        );
    }
}

#[test]
fn text_samples() {
    let mut forms = forms(ROOM);
    forms.extend([
        ("trimmed lines", ROOM.replace("╗  ", "╗").into()),
        ("CP437", cp437(ROOM)),
    ]);
    expect_same(&Folder::new(), "my rööm.txt", ROOM, forms);
    expect_same(
        &Folder::new(),
        "tabs.txt",
        "#########\n#       #\n        #\n",
        vec![("tabs", "#########\n#\t#\n\t#\n".into())],
    );
}

#[test]
fn what_is_ambiguous_in_text_is_named() {
    let folder = Folder::new();
    folder
        .write("tab.txt", "#\t#\n")
        .fails("tab.txt", 2, &["tab.txt:1:2", "tab"]);
    folder.write("latin.txt", b"..\n.\xe9\n").fails(
        "latin.txt",
        2,
        &["latin.txt:2:2", "--encoding"],
    );
    folder
        .write("capitals.txt", b"\xc4\xd6\xdc\n\xc5\xc9\xc0\n")
        .fails("capitals.txt", 2, &["--encoding"]);
    assert!(
        folder
            .text("latin.txt --encoding windows-1252")
            .contains('é')
            && folder.text("latin.txt --encoding cp437").contains('Θ')
    );
    folder
        .write("hidden.txt", "a\u{200b}b\n")
        .fails("hidden.txt", 2, &["U+200B"]);
}

#[test]
fn emoji_wide_glyphs_and_stacked_marks_take_one_cell_each() {
    let folder = Folder::new();
    let row = "🌲木👨‍👩‍👧x\u{302}\u{323}🇫🇷";
    let text = folder
        .pipe(format!("{row}\n"), "- --size 5x1 --no-wrap-input -n 1")
        .stdout();
    assert_eq!(text, row.replace("\u{302}\u{323}", "\u{323}\u{302}") + "\n");
    folder
        .write("wide.txt", row)
        .ok("generate wide.txt --size 5x1 -o out.png");
    assert_eq!(folder.image("out.png").dimensions(), (80, 16));
}

#[test]
fn toml_tilesets() {
    let folder = Folder::new();
    folder.draw("art/Tile.PNG", "ab aa");
    let clean = "# é\n[[tile]]\nname = \"é\"\nimage = \"art/Tile.PNG\"\nrotate = true\nweight = 0.5\n[[tile]]\nname = \"b\"\nglyph = \"═\"\n[[tile]]\nname = \"c\"\nglyph = \"║\"\n";
    let mut forms = forms(clean);
    let edits = [
        ("true", "True"),
        ("0.5", "0,5"),
        ("0.5", "\"0,5\""),
        ("art/", "art\\"),
        ("art/", "art\\\\"),
        ("art/Tile.PNG", "Art\\tile.png"),
        (" = ", "\t=\t"),
    ];
    forms.extend(edits.map(|(from, to)| (to, clean.replace(from, to).into())));
    forms.push(("CP437", cp437(clean)));
    expect_same(&folder, "set.TOML", clean, forms);
}

#[test]
fn xml_tilesets() {
    let folder = Folder::new();
    folder
        .draw("set/é.png", "ab aa")
        .draw("set/Plain.PNG", "aa aa");
    let clean = "<set unique=\"False\">\n<tiles><tile name=\"é\" symmetry=\"L\" weight=\"0.5\"/><tile name=\"plain\"/></tiles>\n\
        <neighbors><neighbor left=\"é\" right=\"plain\"/><neighbor left=\"é 1\" right=\"plain\"/><neighbor left=\"plain\" right=\"plain\"/></neighbors>\n</set>\n";
    let mut forms = forms(clean);
    forms.extend(
        [
            ("False", "false"),
            ("0.5", "0,5"),
            ("<set ", "<set size=\"2\" "),
            ("é 1", "é  1 "),
        ]
        .map(|(from, to)| (to, clean.replace(from, to).into())),
    );
    let declared = format!("<?xml version=\"1.0\" encoding=\"ISO-8859-1\"?>\n{clean}");
    forms.extend([
        ("Latin-1", declared.chars().map(|c| c as u8).collect()),
        ("a stale declaration", declared.into()),
    ]);
    expect_same(&folder, "set.xml", clean, forms);
    let line = "--size 12x8 --seed 3";
    assert_eq!(
        folder
            .write("set/data.xml", clean)
            .text(&format!("set/data.xml {line}")),
        folder.text(&format!("set.xml {line}"))
    );
}

fn encoded(image: impl Into<DynamicImage>, format: ImageFormat) -> Vec<u8> {
    let mut bytes = std::io::Cursor::new(Vec::new());
    image.into().write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

/// A grey PNG in Adam7's seven passes, which the encoder cannot write. The data is stored, not compressed.
fn interlaced(image: &image::GrayImage) -> Vec<u8> {
    let mut data = Vec::new();
    for (x, y, across, down) in [
        (0, 0, 8, 8),
        (4, 0, 8, 8),
        (0, 4, 4, 8),
        (2, 0, 4, 4),
        (0, 2, 2, 4),
        (1, 0, 2, 2),
        (0, 1, 1, 2),
    ] {
        for y in (y..image.height()).step_by(down) {
            data.extend(
                [0].into_iter().chain(
                    (x..image.width())
                        .step_by(across)
                        .map(|x| image.get_pixel(x, y)[0]),
                ),
            );
        }
    }
    let (a, b) = data.iter().fold((1u32, 0u32), |(a, b), &byte| {
        (
            (a + u32::from(byte)) % 65521,
            (b + a + u32::from(byte)) % 65521,
        )
    });
    let length = data.len() as u16;
    let stream = [
        &[0x78, 1, 1][..],
        &length.to_le_bytes(),
        &(!length).to_le_bytes(),
        &data,
        &(b << 16 | a).to_be_bytes(),
    ]
    .concat();
    let (mut bytes, mut info) = (
        Vec::new(),
        png::Info::with_size(image.width(), image.height()),
    );
    info.interlaced = true;
    png::Encoder::with_info(&mut bytes, info)
        .unwrap()
        .write_header()
        .unwrap()
        .write_chunk(png::chunk::IDAT, &stream)
        .unwrap();
    bytes
}

#[test]
fn images() {
    let clean = DynamicImage::from(picture("#..#. .#... ..##. ..... #...."));
    let mut indexed = Vec::new();
    let mut encoder = png::Encoder::new(&mut indexed, 5, 5);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_palette(vec![255, 255, 255, 0, 0, 0]);
    encoder
        .write_header()
        .unwrap()
        .write_image_data(
            &clean
                .to_luma8()
                .iter()
                .map(|&grey| u8::from(grey == 0))
                .collect::<Vec<_>>(),
        )
        .unwrap();
    let forms = vec![
        ("indexed", indexed),
        ("grey", encoded(clean.to_luma8(), ImageFormat::Png)),
        ("16 bits", encoded(clean.to_rgba16(), ImageFormat::Png)),
        ("interlacing", interlaced(&clean.to_luma8())),
        ("BMP", encoded(clean.clone(), ImageFormat::Bmp)),
        ("GIF", encoded(clean.clone(), ImageFormat::Gif)),
        ("WebP", encoded(clean.clone(), ImageFormat::WebP)),
    ];
    for name in ["sample.png", "sample.txt", "sample"] {
        expect_same(
            &Folder::new(),
            name,
            encoded(clean.clone(), ImageFormat::Png),
            forms.clone(),
        );
    }
    let folder = Folder::new();
    folder
        .write("a.jpg", encoded(clean.to_rgb8(), ImageFormat::Jpeg))
        .write("a.png", encoded(clean, ImageFormat::Png));
    assert_eq!(
        folder.text("a.jpg --quantize 2 --seed 1"),
        folder.text("a.png --seed 1")
    );
}

#[test]
fn transparent_pixels_are_one_colour_whatever_they_hide() {
    let clean = picture("a__a _a__ ____");
    let hiding = image::RgbaImage::from_fn(4, 3, |x, y| {
        if clean.get_pixel(x, y)[3] == 0 {
            [x as u8, y as u8, 9, 0].into()
        } else {
            *clean.get_pixel(x, y)
        }
    });
    expect_same(
        &Folder::new(),
        "s.png",
        encoded(clean, ImageFormat::Png),
        vec![("hidden colours", encoded(hiding, ImageFormat::Png))],
    );
}

#[test]
fn csv_samples() {
    let clean = "1,2,é\n-1,1,1\n";
    let mut forms = forms(clean);
    forms.extend(
        [
            ("semicolons", "sep=;\n1;2;é\n-1;1;1\n"),
            ("quotes and spaces", "\"1\", 2,é\n-1,1 ,1\n"),
            ("Tiled's commas", "1,2,é,\n-1,1,1\n"),
        ]
        .map(|(form, text)| (form, text.into())),
    );
    expect_same(&Folder::new(), "ids.csv", clean, forms);
    Folder::new().write("ragged.csv", "1,2\n1,2,3\n").fails(
        "ragged.csv",
        2,
        &["ragged.csv:2:1", "3 cells"],
    );
}

#[test]
fn ragged_rows_are_mended_where_that_is_plain_and_reported_where_not() {
    let folder = Folder::new();
    expect_same(
        &folder,
        "s.txt",
        "##.\n#..\n",
        vec![("a stray blank", "##. \n#..\n".into())],
    );
    assert!(
        folder
            .write("s.txt", "##.\n#.\n")
            .ok("s.txt")
            .stderr
            .contains("s.txt:2:3")
    );
    assert!(
        folder
            .write("s.txt", "##. \n#.. \n")
            .ok("s.txt")
            .stderr
            .contains("s.txt:1:4")
    );
    assert!(
        folder
            .write("s.txt", "# . \n#.. \n")
            .ok("s.txt")
            .stderr
            .is_empty()
    );
    folder.write("t.txt", "???\n??\n").fails(
        "terrain --template t.txt",
        2,
        &["t.txt:2:3", "shorter"],
    );
    folder.write("t.csv", "water,,\n,,mountain\n,\n").fails(
        "terrain --template t.csv",
        2,
        &["t.csv:3:1", "2 cells"],
    );
}

#[test]
fn csv_on_stdin_is_told_from_text_with_commas() {
    let folder = Folder::new();
    assert_eq!(
        folder
            .pipe(
                "sea,land\nsea,land\n",
                "- -n 1 --no-wrap-input --size 2x1 --format csv"
            )
            .stdout(),
        "sea,land\n"
    );
    assert_eq!(
        folder
            .pipe("#,.\n#,.\n", "- -n 1 --no-wrap-input --size 3x1")
            .stdout(),
        "#,.\n"
    );
}
