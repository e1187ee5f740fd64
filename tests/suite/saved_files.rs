//! Files as people save them give the same map as the clean file, or a message that says why they
//! cannot.

use std::io::{Cursor, Write};

use flate2::Compression;
use flate2::write::ZlibEncoder;
use image::{DynamicImage, GrayImage, ImageFormat, Rgba};

use crate::support::{Folder, assert_contains, picture};

/// Another way to save a file.
struct Form {
    description: &'static str,
    bytes: Vec<u8>,
}

fn form(description: &'static str, bytes: impl Into<Vec<u8>>) -> Form {
    let bytes = bytes.into();
    Form { description, bytes }
}

/// `text` with each `from` replaced.
fn edited(text: &str, from: &str, to: &'static str) -> Form {
    form(to, text.replace(from, to))
}

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

fn cp437(text: &str) -> Vec<u8> {
    oem_cp::encode_string_checked(text, &oem_cp::code_table::ENCODING_TABLE_CP437).unwrap()
}

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|c| u8::try_from(c).unwrap()).collect()
}

/// The forms that any text file can take.
fn text_forms(text: &str) -> Vec<Form> {
    let marked = format!("\u{feff}{text}");
    let marked_crlf = marked.replace('\n', "\r\n");
    vec![
        form("a byte-order mark", marked.clone()),
        form("UTF-16 LE", utf16(&marked_crlf, u16::to_le_bytes)),
        form("UTF-16 BE", utf16(&marked, u16::to_be_bytes)),
        form("UTF-16 LE with no mark", utf16(text, u16::to_le_bytes)),
        form("UTF-16 BE with no mark", utf16(text, u16::to_be_bytes)),
        form("CRLF", text.replace('\n', "\r\n")),
        form("CR", text.replace('\n', "\r")),
        form("no final newline", text.trim_end_matches('\n')),
        form("trailing empty lines", format!("{text}\n\n")),
        form("Ctrl-Z", format!("{text}\u{1a}")),
        form("combining marks", text.replace('é', "e\u{301}")),
    ]
}

/// Expects the file `name` to give the same map in each of `forms` as when it is `clean`.
#[track_caller]
fn assert_same_map(folder: &Folder, name: &str, clean: impl AsRef<[u8]>, forms: &[Form]) {
    let line = format!("generate '{name}' --size 12x8 --seed 3 --format json");
    folder.write(name, &clean);
    let expected = folder.text(&line);

    for Form { description, bytes } in forms {
        assert!(bytes != clean.as_ref(), "{description} changes nothing");
        folder.write(name, bytes);
        let outcome = folder.run(&line);
        assert!(
            outcome.stdout() == expected,
            "{name} with {description}: {}",
            outcome.stderr
        );
    }
}

#[test]
fn text_samples() {
    let clean = "╔══╗  \n║é ╠═╗\n╚══╩═╝\n      \n";
    let mut forms = text_forms(clean);
    forms.push(form("trimmed lines", clean.replace("╗  ", "╗")));
    forms.push(form("CP437", cp437(clean)));
    assert_same_map(&Folder::new(), "my rööm.txt", clean, &forms);
}

#[test]
fn tabs_that_line_up_are_spaces() {
    let clean = "#########\n#       #\n        #\n";
    let tabs = form("tabs", "#########\n#\t#\n\t#\n");
    assert_same_map(&Folder::new(), "tabs.txt", clean, &[tabs]);
}

#[test]
fn an_ambiguous_tab_and_an_invisible_character_are_named() {
    let folder = Folder::new();
    folder.write("tab.txt", "#\t#\n");
    folder.refuses("tab.txt", &["tab.txt:1:2", "tab"]);

    folder.write("hidden.txt", "a\u{200b}b\n");
    folder.refuses("hidden.txt", &["U+200B"]);
}

#[test]
fn an_ambiguous_encoding_must_be_given() {
    let folder = Folder::new();
    folder.write("capitals.txt", b"\xc4\xd6\xdc\n\xc5\xc9\xc0\n");
    folder.refuses("capitals.txt", &["--encoding"]);

    folder.write("latin.txt", b"..\n.\xe9\n");
    folder.refuses("latin.txt", &["latin.txt:2:2", "--encoding"]);
    assert_contains(&folder.text("latin.txt --encoding windows-1252"), "é");
    assert_contains(&folder.text("latin.txt --encoding cp437"), "Θ");
}

#[test]
fn emoji_wide_glyphs_and_stacked_marks_take_one_cell_each() {
    let folder = Folder::new();
    let row = "🌲木👨‍👩‍👧x\u{302}\u{323}🇫🇷";
    let text = folder.piped_text(format!("{row}\n"), "- --size 5x1 --no-wrap-input -n 1");
    let normalized = row.replace("\u{302}\u{323}", "\u{323}\u{302}");
    assert_eq!(text, normalized + "\n");

    folder.write("wide.txt", row);
    folder.ok("generate wide.txt --size 5x1 -o out.png");
    assert_eq!(folder.image("out.png").dimensions(), (80, 16));
}

#[test]
fn toml_tilesets() {
    let folder = Folder::new();
    folder.draw("art/Tile.PNG", "ab aa");
    let clean = r#"# é
[[tile]]
name = "é"
image = "art/Tile.PNG"
rotate = true
weight = 0.5
[[tile]]
name = "b"
glyph = "═"
[[tile]]
name = "c"
glyph = "║"
"#;

    let mut forms = text_forms(clean);
    forms.extend([
        edited(clean, "true", "True"),
        edited(clean, "0.5", "0,5"),
        edited(clean, "0.5", r#""0,5""#),
        edited(clean, "art/", r"art\"),
        edited(clean, "art/", r"art\\"),
        edited(clean, "art/Tile.PNG", r"Art\tile.png"),
        edited(clean, " = ", "\t=\t"),
        form("CP437", cp437(clean)),
    ]);
    assert_same_map(&folder, "set.TOML", clean, &forms);
}

const XML_TILESET: &str = r#"<set unique="False">
<tiles><tile name="é" symmetry="L" weight="0.5"/><tile name="plain"/></tiles>
<neighbors>
<neighbor left="é" right="plain"/>
<neighbor left="é 1" right="plain"/>
<neighbor left="plain" right="plain"/>
</neighbors>
</set>
"#;

/// A folder with the images of [`XML_TILESET`] in `set/`.
fn xml_images() -> Folder {
    let folder = Folder::new();
    folder.draw("set/é.png", "ab aa");
    folder.draw("set/Plain.PNG", "aa aa");
    folder
}

#[test]
fn xml_tilesets() {
    let clean = XML_TILESET;
    let declared = format!("<?xml version=\"1.0\" encoding=\"ISO-8859-1\"?>\n{clean}");
    let mut forms = text_forms(clean);
    forms.extend([
        edited(clean, "False", "false"),
        edited(clean, "0.5", "0,5"),
        edited(clean, "<set ", r#"<set size="2" "#),
        edited(clean, "é 1", "é  1 "),
        form("Latin-1", latin1(&declared)),
        form("a stale declaration", declared),
    ]);
    assert_same_map(&xml_images(), "set.xml", clean, &forms);
}

#[test]
fn an_xml_tileset_can_lie_among_its_images() {
    let folder = xml_images();
    folder.write("set.xml", XML_TILESET);
    folder.write("set/data.xml", XML_TILESET);
    assert_eq!(
        folder.text("set/data.xml --size 12x8 --seed 3"),
        folder.text("set.xml --size 12x8 --seed 3")
    );
}

fn encoded(image: impl Into<DynamicImage>, format: ImageFormat) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    image.into().write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

/// A PNG with a palette of white and black.
fn indexed_png(image: &GrayImage) -> Vec<u8> {
    let indices: Vec<u8> = image.iter().map(|&gray| u8::from(gray == 0)).collect();

    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, image.width(), image.height());
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_palette(vec![255, 255, 255, 0, 0, 0]);
    let mut writer = encoder.write_header().unwrap();
    writer.write_image_data(&indices).unwrap();
    writer.finish().unwrap();
    bytes
}

/// One pass of interlacing: its first pixel, and the distances to the next.
struct Pass {
    left: u32,
    top: u32,
    step_x: usize,
    step_y: usize,
}

const fn pass(left: u32, top: u32, step_x: usize, step_y: usize) -> Pass {
    Pass {
        left,
        top,
        step_x,
        step_y,
    }
}

const ADAM7: [Pass; 7] = [
    pass(0, 0, 8, 8),
    pass(4, 0, 8, 8),
    pass(0, 4, 4, 8),
    pass(2, 0, 4, 4),
    pass(0, 2, 2, 4),
    pass(1, 0, 2, 2),
    pass(0, 1, 1, 2),
];

/// A grey PNG in Adam7's seven passes, which the encoder cannot write. The data is stored, not
/// compressed.
fn interlaced_png(image: &GrayImage) -> Vec<u8> {
    const NO_FILTER: u8 = 0;
    let mut scanlines = Vec::new();
    for pass in ADAM7 {
        for y in (pass.top..image.height()).step_by(pass.step_y) {
            scanlines.push(NO_FILTER);
            for x in (pass.left..image.width()).step_by(pass.step_x) {
                scanlines.push(image.get_pixel(x, y)[0]);
            }
        }
    }
    let mut zlib = ZlibEncoder::new(Vec::new(), Compression::none());
    zlib.write_all(&scanlines).unwrap();
    let data = zlib.finish().unwrap();

    let mut info = png::Info::with_size(image.width(), image.height());
    info.interlaced = true;
    let mut bytes = Vec::new();
    let encoder = png::Encoder::with_info(&mut bytes, info).unwrap();
    let mut writer = encoder.write_header().unwrap();
    writer.write_chunk(png::chunk::IDAT, &data).unwrap();
    writer.finish().unwrap();
    bytes
}

fn black_and_white_sample() -> DynamicImage {
    picture("#..#. .#... ..##. ..... #....").into()
}

#[test]
fn lossless_images_under_any_name() {
    let image = black_and_white_sample();
    let clean = encoded(image.clone(), ImageFormat::Png);
    let forms = [
        form("indexed", indexed_png(&image.to_luma8())),
        form("grey", encoded(image.to_luma8(), ImageFormat::Png)),
        form("16 bits", encoded(image.to_rgba16(), ImageFormat::Png)),
        form("interlacing", interlaced_png(&image.to_luma8())),
        form("BMP", encoded(image.clone(), ImageFormat::Bmp)),
        form("GIF", encoded(image.clone(), ImageFormat::Gif)),
        form("WebP", encoded(image, ImageFormat::WebP)),
    ];
    for name in ["sample.png", "sample.txt", "sample"] {
        assert_same_map(&Folder::new(), name, &clean, &forms);
    }
}

#[test]
fn a_jpeg_once_it_is_quantized() {
    let image = black_and_white_sample();
    let folder = Folder::new();
    folder.write("a.jpg", encoded(image.to_rgb8(), ImageFormat::Jpeg));
    folder.write("a.png", encoded(image, ImageFormat::Png));
    assert_eq!(
        folder.text("a.jpg --quantize 2 --seed 1"),
        folder.text("a.png --seed 1")
    );
}

#[test]
fn transparent_pixels_are_one_colour_whatever_they_hide() {
    let image = picture("a__a _a__ ____");
    let mut hiding = image.clone();
    for (x, y, pixel) in hiding.enumerate_pixels_mut() {
        if pixel[3] == 0 {
            *pixel = Rgba([x as u8, y as u8, 9, 0]);
        }
    }

    let clean = encoded(image, ImageFormat::Png);
    let hidden = form("hidden colours", encoded(hiding, ImageFormat::Png));
    assert_same_map(&Folder::new(), "s.png", clean, &[hidden]);
}

#[test]
fn csv_samples() {
    let clean = "1,2,é\n-1,1,1\n";
    let mut forms = text_forms(clean);
    forms.extend([
        form("semicolons", "sep=;\n1;2;é\n-1;1;1\n"),
        form("quotes and spaces", "\"1\", 2,é\n-1,1 ,1\n"),
        form("Tiled's commas", "1,2,é,\n-1,1,1\n"),
    ]);
    assert_same_map(&Folder::new(), "ids.csv", clean, &forms);
}

#[test]
fn a_ragged_csv_sample_is_refused() {
    let folder = Folder::new();
    folder.write("ragged.csv", "1,2\n1,2,3\n");
    folder.refuses("ragged.csv", &["ragged.csv:2:1", "3 cells"]);
}

#[test]
fn ragged_rows_of_text_are_repaired_where_that_is_plain_and_reported_where_not() {
    let folder = Folder::new();
    let stray_blank = form("a stray blank", "##. \n#..\n");
    assert_same_map(&folder, "s.txt", "##.\n#..\n", &[stray_blank]);

    let warnings = |sample: &str| {
        folder.write("s.txt", sample);
        folder.ok("s.txt").stderr
    };
    assert_contains(&warnings("##.\n#.\n"), "s.txt:2:3");
    assert_contains(&warnings("##. \n#.. \n"), "s.txt:1:4");
    assert_eq!(warnings("# . \n#.. \n"), "");
}

#[test]
fn ragged_templates_are_refused() {
    let folder = Folder::new();
    folder.write("t.txt", "???\n??\n");
    folder.refuses("terrain --template t.txt", &["t.txt:2:3", "shorter"]);

    folder.write("t.csv", "water,,\n,,mountain\n,\n");
    folder.refuses("terrain --template t.csv", &["t.csv:3:1", "2 cells"]);
}

#[test]
fn csv_on_stdin_is_told_from_text_with_commas() {
    let folder = Folder::new();
    let line = "- -n 1 --no-wrap-input --size 2x1 --format csv";
    let from_csv = folder.piped_text("sea,land\nsea,land\n", line);
    assert_eq!(from_csv, "sea,land\n");

    let from_text = folder.piped_text("#,.\n#,.\n", "- -n 1 --no-wrap-input --size 3x1");
    assert_eq!(from_text, "#,.\n");
}
