//! Images that say which way up they are.

use image::codecs::jpeg::JpegEncoder;
use image::codecs::png::PngEncoder;
use image::codecs::webp::WebPEncoder;
use image::imageops::{flip_horizontal, flip_vertical, rotate90, rotate180, rotate270};
use image::{ExtendedColorType, ImageEncoder, Rgba, RgbaImage};

use crate::support::{Folder, picture, tile};

/// Little-endian TIFF with one entry: the orientation, from 1 to 8.
fn exif(orientation: u8) -> Vec<u8> {
    let mut bytes = b"II*\0\x08\0\0\0\x01\0\x12\x01\x03\0\x01\0\0\0".to_vec();
    bytes.extend([orientation, 0, 0, 0, 0, 0, 0, 0]);
    bytes
}

/// The pixels that a camera stores for `upright` when it notes `orientation`.
fn stored(upright: &RgbaImage, orientation: u8) -> RgbaImage {
    match orientation {
        2 => flip_horizontal(upright),
        3 => rotate180(upright),
        4 => flip_vertical(upright),
        5 => flip_horizontal(&rotate90(upright)),
        6 => rotate270(upright),
        7 => flip_vertical(&rotate90(upright)),
        8 => rotate90(upright),
        _ => upright.clone(),
    }
}

fn encode(mut encoder: impl ImageEncoder, image: &RgbaImage, exif: Vec<u8>) {
    encoder.set_exif_metadata(exif).unwrap();
    let rgb: Vec<u8> = image
        .pixels()
        .flat_map(|pixel| &pixel.0[..3])
        .copied()
        .collect();
    let (width, height) = image.dimensions();
    encoder
        .write_image(&rgb, width, height, ExtendedColorType::Rgb8)
        .unwrap();
}

fn png(image: &RgbaImage, exif: Vec<u8>) -> Vec<u8> {
    let mut bytes = Vec::new();
    encode(PngEncoder::new(&mut bytes), image, exif);
    bytes
}

fn webp(image: &RgbaImage, exif: Vec<u8>) -> Vec<u8> {
    let mut bytes = Vec::new();
    encode(WebPEncoder::new_lossless(&mut bytes), image, exif);
    bytes
}

fn jpeg(image: &RgbaImage, exif: Vec<u8>) -> Vec<u8> {
    let mut bytes = Vec::new();
    encode(JpegEncoder::new_with_quality(&mut bytes, 100), image, exif);
    bytes
}

/// A PNG with its `eXIf` chunk after the pixels.
fn late_png(image: &RgbaImage, exif: Vec<u8>) -> Vec<u8> {
    const CHUNK_FRAME_BYTES: usize = 12;
    let chunk_length = exif.len() + CHUNK_FRAME_BYTES;
    let mut bytes = png(image, exif);
    let start = bytes.windows(4).position(|name| name == b"eXIf").unwrap() - 4;
    let last_chunk = bytes.len() - CHUNK_FRAME_BYTES;
    bytes[start..last_chunk].rotate_left(chunk_length);
    bytes
}

#[test]
fn a_tile_is_upright_in_every_orientation_and_lossless_format() {
    let upright = picture("abc def");
    let folder = Folder::new();
    folder.write("t.toml", tile("only", "image = 'image'"));

    for orientation in 1..=8 {
        let image = stored(&upright, orientation);
        let prefixed = [&b"Exif\0\0"[..], &exif(orientation)].concat();
        let files = [
            png(&image, exif(orientation)),
            late_png(&image, exif(orientation)),
            webp(&image, exif(orientation)),
            webp(&image, prefixed),
        ];
        for (index, file) in files.iter().enumerate() {
            folder.write("image", file);
            folder.ok("generate t.toml --size 1 -o out.png");
            assert_eq!(folder.image("out.png"), upright, "{orientation}, {index}");
        }
    }
}

#[test]
fn a_sideways_photograph_is_the_same_target_as_an_upright_one() {
    // Whole blocks of one shade, which JPEG keeps however they are turned.
    let upright = RgbaImage::from_fn(32, 16, |x, y| {
        let shade = if x < 8 || y < 8 { 0 } else { 255 };
        Rgba([shade, shade, shade, 255])
    });
    let folder = Folder::new();
    folder.write("upright.jpg", jpeg(&upright, exif(1)));
    folder.write("sideways.jpg", jpeg(&stored(&upright, 6), exif(6)));
    folder.write(
        "unmarked.jpg",
        jpeg(&stored(&upright, 6), b"nonsense".to_vec()),
    );
    folder.write(
        "t.toml",
        tile("ink", "color = '#000'") + &tile("paper", "color = '#fff'"),
    );

    let map = |name: &str| folder.text(&format!("t.toml --size 8x4 --seed 1 --target {name}"));
    assert_eq!(map("sideways.jpg"), map("upright.jpg"));
    assert_ne!(map("unmarked.jpg"), map("upright.jpg"));
}
