//! Files that must not be replaced, and writes that fail half way.

use crate::support::{Folder, assert_contains, eventually, exit};

#[test]
fn a_copy_that_runs_out_of_room_leaves_nothing() {
    for (blocks, arguments) in [
        (1, "circuit board.toml"),
        (1, "circuit mine/new/board"),
        (0, "dungeon mine/new/level.txt"),
    ] {
        let folder = Folder::new();
        folder.write("mine/notes.txt", "mine");
        let outcome = folder.shell(&format!("ulimit -f {blocks}; wavefold new {arguments}"));
        outcome.assert_code(exit::BAD_INPUT);
        assert_contains(&outcome.stderr, "cannot write");
        assert_eq!(folder.list(""), ["mine"], "{arguments}");
        assert_eq!(folder.list("mine"), ["notes.txt"], "{arguments}");
    }
}

#[test]
fn an_input_is_known_on_stdin_and_through_a_hard_link() {
    const SAMPLE: &str = "ab\nba\n";
    let folder = Folder::new();
    folder.write("s.txt", SAMPLE).write("other.txt", SAMPLE);
    std::fs::hard_link(folder.path("s.txt"), folder.path("link.txt")).unwrap();

    for line in [
        "generate - -o s.txt < s.txt",
        "generate - -o link.txt < s.txt",
        "generate s.txt -o link.txt",
        "generate /dev/stdin -o s.txt < s.txt",
        "generate other.txt --template - -o s.txt < s.txt",
        "generate other.txt --answer - -o s.txt < s.txt",
        "export - -o s.txt < s.txt",
        "record - --format cast -o s.txt < s.txt",
    ] {
        let outcome = folder.shell(&format!("wavefold {line} -n 2"));
        outcome.assert_code(exit::BAD_INPUT);
        assert_contains(&outcome.stderr, "is an input");
        assert_eq!(folder.read("s.txt"), SAMPLE, "{line}");
    }

    // A stdin that is not read is no input.
    folder.shell("wavefold generate other.txt -n 2 --size 4x1 -o s.txt < s.txt");
    assert_eq!(folder.read("s.txt").lines().count(), 1);
}

#[test]
fn a_frame_on_stdin_is_not_replaced() {
    let folder = Folder::new();
    folder.ok("record checker --size 4 --scale 1 -o frames/");
    let outcome = folder.shell("wavefold record - -o frames/ < frames/000001.png");
    outcome.assert_code(exit::BAD_INPUT);
    assert_contains(&outcome.stderr, "is an input");
}

#[test]
fn a_read_only_file_is_not_replaced() {
    for (name, line) in [
        ("a.txt", "generate checker -o a.txt"),
        ("a.txt", "generate checker -o link.txt"),
        ("a.lp", "export checker --size 3 -o a.lp"),
        ("a.gif", "record checker -o a.gif"),
        ("a.mp4", "record checker -o a.mp4"),
        ("01-s-1.png", "batch jobs.xml -o ."),
    ] {
        let folder = Folder::new();
        folder.draw("samples/s.png", "ab ba");
        let jobs = "<samples><overlapping name='s' N='2' screenshots='1'/></samples>";
        folder.write("jobs.xml", jobs).write(name, "earlier");
        folder.shell(&format!("chmod a-w {name}; ln -s {name} link.txt"));
        let before = folder.list("");

        folder.refuses(line, &["it is read-only"]);
        assert_eq!(folder.read(name), "earlier");
        assert_eq!(folder.list(""), before, "{line}");
    }
}

#[test]
fn a_read_only_frame_is_not_replaced() {
    let folder = Folder::new();
    folder.ok("record checker --size 4 --scale 1 -o frames/");
    folder.shell("chmod a-w frames/000001.png");
    let line = "record checker --size 6 --scale 1 -o frames/";
    folder.refuses(line, &["000001.png: it is read-only"]);
    assert_eq!(folder.image("frames/000000.png").width(), 4);
}

#[test]
fn the_view_saves_beside_a_read_only_file() {
    let folder = Folder::new();
    folder.write("wavefold-pipes-1.txt", "earlier");
    let script = "chmod a-w wavefold-pipes-1.txt; exec wavefold pipes --seed 1";
    let mut terminal = folder.terminal(script);
    terminal.sees("step");

    terminal.press("T");
    eventually("the text", || {
        folder.path("wavefold-pipes-1-2.txt").exists()
    });
    assert_eq!(folder.read("wavefold-pipes-1.txt"), "earlier");
}

/// Changes a pixel of a PNG, as an editor would that keeps the file's comment.
fn repaint(folder: &Folder, name: &str) {
    let bytes = folder.bytes(name);
    let reader = png::Decoder::new(std::io::Cursor::new(&bytes))
        .read_info()
        .unwrap();
    let comment = reader.info().uncompressed_latin1_text[0].text.clone();
    let mut image = folder.image(name);
    image.put_pixel(0, 0, image::Rgba([1, 2, 3, 255]));

    let mut painted = Vec::new();
    let mut encoder = png::Encoder::new(&mut painted, image.width(), image.height());
    encoder.set_color(png::ColorType::Rgba);
    encoder.add_text_chunk("Comment".into(), comment).unwrap();
    encoder
        .write_header()
        .unwrap()
        .write_image_data(&image)
        .unwrap();
    folder.write(name, painted);
}

#[test]
fn a_repainted_frame_or_map_of_a_batch_is_not_replaced() {
    for (name, line) in [
        ("frames/000001.png", "record checker --size 4 -o frames/"),
        ("maps/01-s-1.png", "batch jobs.xml --scale 2 -o maps"),
        ("maps/01-s-1.csv", "batch jobs.xml -o maps"),
    ] {
        let folder = Folder::new();
        let rule = "<neighbors><neighbor left='a' right='a'/></neighbors>";
        folder.write(
            "tilesets/s.xml",
            format!("<set><tiles><tile name='a'/></tiles>{rule}</set>"),
        );
        folder.draw("tilesets/s/a.png", "a");
        let job = "<simpletiled name='s' screenshots='1' textOutput='True'/>";
        folder.write("jobs.xml", format!("<samples>{job}</samples>"));
        folder.ok(line);
        folder.ok(line);

        if name.ends_with("png") {
            repaint(&folder, name);
        } else {
            let later = std::time::SystemTime::now() + std::time::Duration::from_secs(1);
            let file = std::fs::File::create(folder.path(name)).unwrap();
            file.set_modified(later).unwrap();
        }
        let changed = folder.bytes(name);
        folder.refuses(line, &[name, "is in the way"]);
        assert_eq!(folder.bytes(name), changed);
    }
}

#[test]
fn a_sheet_replaces_only_an_untouched_sheet_that_no_other_map_needs() {
    const SHEET: &str = "level.tiles.png";
    let listed = "<map tilewidth='4' tileheight='4' width='2' height='1'>\
        <tileset firstgid='1' tilewidth='4' tileheight='4'><image source='../t.png'/></tileset>\
        <tileset firstgid='9'><image source='../level.tiles.png'/></tileset>\
        <layer><data encoding='csv'>1,2</data></layer></map>";
    for (script, input, reason) in [
        ("cp t.png level.tiles.png", "castle", "not a sheet as"),
        ("wavefold pipes -o level.tmx", "repainted", "not a sheet as"),
        (
            "wavefold pipes -o a.tmx; ln -s a.tiles.png level.tiles.png",
            "castle",
            "is a link",
        ),
        (
            "wavefold pipes -o level.tmx; chmod a-w level.tiles.png",
            "castle",
            "read-only",
        ),
        (
            "wavefold pipes -o level.tmj",
            "castle",
            "needed by ./level.tmj",
        ),
        (
            "wavefold pipes -o level.tmx; cp level.tmx kept.tmx",
            "castle",
            "kept.tmx",
        ),
        (
            "wavefold pipes -o level.tmx",
            "maps/m.tmx -n 1",
            "needed by maps/m.tmx",
        ),
    ] {
        let folder = Folder::with_inputs("tricky");
        folder
            .write("maps/m.tmx", listed)
            .shell(script)
            .assert_code(exit::SUCCESS);
        if input == "repainted" {
            repaint(&folder, SHEET);
        }
        let before = folder.bytes(SHEET);
        for _ in 0..2 {
            let input = input.replace("repainted", "pipes");
            assert_contains(
                &folder.ok(&format!("{input} --size 4 -o level.tmx")).stderr,
                reason,
            );
            assert_contains(&folder.read("level.tmx"), "level.tiles-2.png");
            assert_eq!(folder.bytes(SHEET), before, "{script}");
        }
    }

    let folder = Folder::new();
    for line in [
        "pipes -o a.tmx",
        "castle --scale 2 -o a.tmx",
        "castle -o a.tmx",
        "castle -o a.tmj",
    ] {
        assert_eq!(folder.ok(&format!("{line} --size 4")).stderr, "");
    }
    assert_eq!(folder.list(""), ["a.tiles.png", "a.tmj", "a.tmx"]);
}
