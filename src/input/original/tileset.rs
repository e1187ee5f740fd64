//! Reads tilesets in the XML format of Maxim Gumin's original WFC program.

use std::path::PathBuf;

use rustc_hash::FxHashMap;

use super::symmetry::{self, LETTERS, Symmetry};
use crate::error::{Diagnostic, Error, Result};
use crate::grid::{Orientation, Raster, Side, Square, Topology};
use crate::input::art::read_art;
use crate::input::files::{File, Files, locate};
use crate::input::memory;
use crate::input::source::Parsed;
use crate::input::xml::{self, Element};
use crate::limits;
use crate::model::paint::Art;
use crate::model::{Color, Pair, Pairs, Subset, SymbolDraft, Tile, Tileset};
use crate::settings::{Settings, parse_choice, parse_switch, parse_weight};

/// The highest orientation number of a tile. Numbers 0 to 3 are the four rotations, and 4 to 7 are
/// their mirror images.
const MAX_ORIENTATION: usize = 7;
/// The most memory that reading one XML element needs. Subsets and their members need the most.
const BYTES_PER_ELEMENT: usize = 200;

pub fn read(file: &File, settings: &Settings, files: &mut Files) -> Result<Parsed> {
    let document = file.text(settings)?;
    let tree = xml::parse(&document)?;
    let root = Element::root(&document, &tree, "set")?;
    // Older files give the tile `size`. It is accepted but not used, because the images show it.
    root.check_names(&["unique", "size"], &["tiles", "neighbors", "subsets"])?;

    let element_count = root.descendants().count();
    memory::check(&file.name, element_count.saturating_mul(BYTES_PER_ELEMENT))?;

    let mut reader = Reader {
        image_folder: image_folder(file),
        has_unique_images: root.parse("unique", parse_switch)?.unwrap_or(false),
        tileset: Tileset::new(&Square),
        variants: FxHashMap::default(),
        warnings: Vec::new(),
        missing_image: None,
    };
    reader.add_tiles(root, files)?;
    if let Some(path) = &reader.missing_image {
        let message = format!(
            "some tiles have no art, because {} is missing",
            path.display()
        );
        let hint = "the rules are enough for CSV and JSON, but a picture needs every image";
        reader
            .warnings
            .push(Diagnostic::warning(message).hint(hint));
    }
    reader.add_rules_and_subsets(root)?;
    Ok(Parsed::Tiles(reader.tileset, reader.warnings))
}

/// Returns the folder that holds a tileset's images. The images of `Knots.xml` are in `Knots/`, but
/// the images of a file called `data.xml` may be in the same folder as that file.
fn image_folder(file: &File) -> PathBuf {
    let stem = file.path.file_stem().unwrap_or_default().to_string_lossy();
    let own_folder = locate(file.folder(), &stem);
    if stem.eq_ignore_ascii_case("data") && !own_folder.is_dir() {
        file.folder().to_owned()
    } else {
        own_folder
    }
}

/// Returns the children of every element called `list_name`, such as each `<tile>` in `<tiles>`.
/// Fails if a child is not called `item_name`.
fn list_items<'a>(root: Element<'a>, list_name: &str, item_name: &str) -> Result<Vec<Element<'a>>> {
    let mut items = Vec::new();
    for list in root.children_named(list_name) {
        list.check_names(&[], &[item_name])?;
        items.extend(list.children());
    }
    Ok(items)
}

/// One orientation of a tile.
#[derive(Clone, Copy)]
struct Variant {
    /// The index in the tileset of this tile's orientation 0. Its other orientations follow it.
    first: usize,
    symmetry: Symmetry,
    number: usize,
}

impl Variant {
    fn oriented(self, orientation: Orientation) -> Self {
        let number = self.symmetry.orient(self.number, orientation);
        Self { number, ..self }
    }

    /// Returns the index in the tileset of the tile in this orientation.
    fn index(self) -> usize {
        self.first + self.number
    }
}

struct Reader<'a> {
    image_folder: PathBuf,
    /// Whether each orientation of a tile has an image of its own.
    has_unique_images: bool,
    tileset: Tileset,
    /// Maps each tile's name to that tile in orientation 0.
    variants: FxHashMap<&'a str, Variant>,
    warnings: Vec<Diagnostic>,
    /// The first image that does not exist, if the command can do without it.
    missing_image: Option<PathBuf>,
}

impl<'a> Reader<'a> {
    fn add_tiles(&mut self, root: Element<'a>, files: &mut Files) -> Result<()> {
        let mut errors = Vec::new();
        for tile in list_items(root, "tiles", "tile")? {
            if let Err(error) = self.add_tile(tile, files) {
                errors.push(error);
            }
            if errors.len() == limits::ERRORS {
                break;
            }
        }
        Error::gather(errors)?;

        if self.tileset.tiles.is_empty() {
            return Err(root.error("the set has no tiles"));
        }
        Ok(())
    }

    fn add_tile(&mut self, element: Element<'a>, files: &mut Files) -> Result<()> {
        element.check_names(&["name", "symmetry", "weight"], &[])?;
        let name = element.require("name")?;
        let symmetry = element.parse("symmetry", |text| parse_choice(text, &LETTERS))?;
        let symmetry = symmetry.unwrap_or(Symmetry::X);
        let weight = element.parse("weight", parse_weight)?.unwrap_or(1.0);
        let name_span = element.span_of("name");

        if self.variants.contains_key(name) {
            let message = format!("duplicate name: there is already a tile called `{name}`");
            return Err(Error::new(message).at(name_span));
        }
        let variant = Variant {
            first: self.tileset.tiles.len(),
            symmetry,
            number: 0,
        };
        self.variants.insert(name, variant);

        let images = self
            .load_images(name, symmetry, files)
            .map_err(|error| error.at(name_span.clone()))?;
        if let Some(image) = images[0].as_ref().filter(|_| !self.has_unique_images) {
            self.check_symmetry(element, name, symmetry, image);
        }

        let mut tiles = Vec::new();
        for (number, art) in images.into_iter().enumerate() {
            let mut symbol = SymbolDraft::named(name);
            symbol.name = format!("{name} {number}");
            symbol.orientation = self.tileset.topology.orientation(number);
            if let Some(art) = art {
                symbol.set_art(Art::of_colors(art));
            }
            let mut tile = Tile::new(symbol, Some(name_span.clone()));
            tile.weight = weight;
            tiles.push(tile);
        }
        self.tileset.add(tiles)
    }

    /// Loads an image for each orientation of the tile called `name`. Each is either read from its
    /// own file or made by turning and mirroring the tile's single image.
    fn load_images(
        &mut self,
        name: &str,
        symmetry: Symmetry,
        files: &mut Files,
    ) -> Result<Vec<Option<Raster<Color>>>> {
        let numbers = 0..symmetry.orientation_count();
        if self.has_unique_images {
            return numbers
                .map(|number| self.load_image(&format!("{name} {number}"), files))
                .collect();
        }
        let art = self.load_image(name, files)?;
        let images = numbers.map(|number| Some(art.as_ref()?.oriented(Square.orientation(number))));
        Ok(images.collect())
    }

    fn load_image(&mut self, stem: &str, files: &mut Files) -> Result<Option<Raster<Color>>> {
        let path = files
            .finder
            .locate(&self.image_folder, &format!("{stem}.png"));
        let file = files.read(&path);
        if files.needs_no_art && !path.exists() {
            self.missing_image.get_or_insert(path);
            return Ok(None);
        }
        Ok(Some(read_art(&file?)?.colors))
    }

    /// Warns if a tile's image lacks the symmetry that its `element` claims.
    fn check_symmetry(
        &mut self,
        element: Element<'a>,
        name: &str,
        claimed: Symmetry,
        art: &Raster<Color>,
    ) {
        if claimed.fits(art) {
            return;
        }
        let Some(fitting) = symmetry::fitting_letter(art) else {
            return;
        };
        let letter = element.get("symmetry").unwrap_or("X");
        let message = format!("the image of `{name}` does not have the symmetry `{letter}`");
        let hint = format!(
            "as drawn it has `{fitting}`; \
             unless the difference is only decoration, its edges will not line up"
        );
        let warning = Diagnostic::warning(message).at(element.span_of("symmetry"));
        self.warnings.push(warning.hint(hint));
    }

    fn add_rules_and_subsets(&mut self, root: Element<'a>) -> Result<()> {
        // Only tiles that a `<neighbor>` rule lists may touch. With no rules, no tiles may touch.
        let mut pairs = Pairs::new(self.tileset.tiles.len());

        let mut errors = Vec::new();
        for rule in list_items(root, "neighbors", "neighbor")? {
            if let Err(error) = self.add_rule(rule, &mut pairs) {
                errors.push(error);
            }
            if errors.len() == limits::ERRORS {
                break;
            }
        }
        self.tileset.pairs = Some(pairs);

        for subset in list_items(root, "subsets", "subset")? {
            if let Err(error) = self.add_subset(subset) {
                errors.push(error);
            }
            if errors.len() >= limits::ERRORS {
                break;
            }
        }
        Error::gather(errors)
    }

    /// Adds the pair of tiles from one `<neighbor>` rule to `pairs`, together with every rotation
    /// and reflection of that pair.
    fn add_rule(&self, element: Element<'a>, pairs: &mut Pairs) -> Result<()> {
        element.check_names(&["left", "right"], &[])?;
        let left = self.variant(element, "left")?;
        let right = self.variant(element, "right")?;

        for orientation in Square.orientations() {
            let tile = left.oriented(orientation).index();
            let neighbour = right.oriented(orientation).index();
            let side = Square.orient_side(Side::RIGHT, orientation);
            pairs.insert(Pair {
                tile,
                side,
                neighbour,
            });
        }
        Ok(())
    }

    fn add_subset(&mut self, element: Element<'a>) -> Result<()> {
        element.check_names(&["name"], &["tile"])?;
        let name = element.require("name")?;
        let mut families = Vec::new();
        for member in element.children() {
            let index = self.variant(member, "name")?.index();
            families.push(self.tileset.tiles[index].symbol.family.clone());
        }
        self.tileset.subsets.push(Subset {
            name: name.to_owned(),
            families,
        });
        Ok(())
    }

    /// Looks up the tile and orientation that an attribute names. For example, `left="corner 1"` is
    /// the tile `corner` in orientation 1.
    fn variant(&self, element: Element<'a>, attribute: &str) -> Result<Variant> {
        let text = element.require(attribute)?;
        // Try the whole text as a name first, because a tile's own name may end in a number.
        if let Some(&variant) = self.variants.get(text) {
            return Ok(variant);
        }

        let (name, number) = split_number(text).unwrap_or((text, 0));
        let Some(variant) = self.variants.get(name) else {
            let tiles = self.tileset.tiles.iter();
            let known = tiles.map(|tile| tile.symbol.family.as_str());
            return Err(Error::unknown("tile", name, known).at(element.span_of(attribute)));
        };
        if number > MAX_ORIENTATION {
            let message =
                format!("there is no orientation {number}: they run from 0 to {MAX_ORIENTATION}");
            return Err(element.error_in(attribute, message));
        }
        Ok(variant.oriented(Square.orientation(number)))
    }
}

/// Splits a trailing number from a name, so that `corner 1` becomes `corner` and 1.
fn split_number(text: &str) -> Option<(&str, usize)> {
    let (name, number) = text.rsplit_once(' ')?;
    Some((name.trim_end(), number.parse().ok()?))
}
