//! Tilesets in the XML format of Maxim Gumin's original program.

use std::path::PathBuf;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::error::{Diagnostic, Error, Result};
use crate::grid::{Orientation, Side, Square, Topology};
use crate::input::files::{File, Files};
use crate::input::xml::{self, Element};
use crate::input::{Parsed, read_art};
use crate::model::{Symbol, Tile, Tileset};
use crate::settings::{Settings, parse_choice, parse_switch, parse_weight};

/// A symmetry letter: for each orientation, the one that it becomes when turned left, and when mirrored.
#[derive(Clone, Copy)]
struct Letter {
    turned: &'static [usize],
    mirrored: &'static [usize],
}

const LETTERS: [(&str, Letter); 6] = [
    (
        "X",
        Letter {
            turned: &[0],
            mirrored: &[0],
        },
    ),
    (
        "I",
        Letter {
            turned: &[1, 0],
            mirrored: &[0, 1],
        },
    ),
    (
        "\\",
        Letter {
            turned: &[1, 0],
            mirrored: &[1, 0],
        },
    ),
    (
        "T",
        Letter {
            turned: &[1, 2, 3, 0],
            mirrored: &[0, 3, 2, 1],
        },
    ),
    (
        "L",
        Letter {
            turned: &[1, 2, 3, 0],
            mirrored: &[1, 0, 3, 2],
        },
    ),
    (
        "F",
        Letter {
            turned: &[1, 2, 3, 0, 7, 4, 5, 6],
            mirrored: &[4, 5, 6, 7, 0, 1, 2, 3],
        },
    ),
];

/// One orientation of a tile.
#[derive(Clone, Copy)]
struct Variant {
    /// The index of orientation 0 in the tileset.
    first: usize,
    letter: Letter,
    number: usize,
}

impl Variant {
    fn oriented(self, orientation: Orientation) -> Self {
        let turned =
            (0..orientation.turns).fold(self.number, |number, _| self.letter.turned[number]);
        Self {
            number: if orientation.mirrored {
                self.letter.mirrored[turned]
            } else {
                turned
            },
            ..self
        }
    }

    fn index(self) -> usize {
        self.first + self.number
    }
}

struct Reader<'a> {
    images: PathBuf,
    unique: bool,
    tileset: Tileset,
    variants: FxHashMap<&'a str, Variant>,
    warnings: Vec<Diagnostic>,
}

pub fn read(file: &File, settings: &Settings, files: &mut Files) -> Result<Parsed> {
    let document = file.text(settings)?;
    let tree = xml::parse(&document)?;
    // Older files give the `size` of a tile, which the images tell as well.
    let root = Element::root(&document, &tree, "set")?
        .allow(&["unique", "size"], &["tiles", "neighbors", "subsets"])?;
    let entries = |list: &'static str, entry: &'static str| {
        let lists = root
            .children()
            .filter(move |child| child.name() == list)
            .map(|list| list.allow(&[], &[entry]));
        Ok::<_, Error>(
            lists
                .collect::<Result<Vec<_>>>()?
                .into_iter()
                .flat_map(Element::children),
        )
    };
    let stem = file.path.file_stem().unwrap_or_default().to_string_lossy();
    let own_folder = Files::locate(file.folder(), &stem);
    let mut reader = Reader {
        images: if stem.eq_ignore_ascii_case("data") && !own_folder.is_dir() {
            file.folder().to_owned()
        } else {
            own_folder
        },
        unique: root.parsed("unique", parse_switch)?.unwrap_or(false),
        tileset: Tileset::new(&Square),
        variants: FxHashMap::default(),
        warnings: Vec::new(),
    };
    Error::gather(
        entries("tiles", "tile")?
            .filter_map(|tile| reader.add_tile(tile, files).err())
            .collect(),
    )?;
    if reader.tileset.tiles.is_empty() {
        return Err(Error::new("the set has no tiles").at(root.span()));
    }
    let mut pairs = FxHashSet::default();
    let mut errors: Vec<Error> = entries("neighbors", "neighbor")?
        .filter_map(|rule| reader.add_rule(rule, &mut pairs).err())
        .take(100)
        .collect();
    errors
        .extend(entries("subsets", "subset")?.filter_map(|subset| reader.add_subset(subset).err()));
    Error::gather(errors)?;
    Ok(Parsed::Tiles(
        Tileset {
            pairs: Some(pairs),
            ..reader.tileset
        },
        reader.warnings,
    ))
}

impl<'a> Reader<'a> {
    fn add_tile(&mut self, element: Element<'a>, files: &mut Files) -> Result<()> {
        let name = element
            .allow(&["name", "symmetry", "weight"], &[])?
            .need("name")?;
        let letter = element
            .parsed("symmetry", |text| parse_choice(text, &LETTERS))?
            .unwrap_or(LETTERS[0].1);
        let weight = element.parsed("weight", parse_weight)?.unwrap_or(1.0);
        let variant = Variant {
            first: self.tileset.tiles.len(),
            letter,
            number: 0,
        };
        if self.variants.insert(name, variant).is_some() {
            return Err(Error::new(format!(
                "duplicate name: there is already a tile called `{name}`"
            ))
            .at(element.span_of("name")));
        }
        let mut load = |stem: &str| {
            let file = files.read(&Files::locate(&self.images, &format!("{stem}.png")));
            file.and_then(|file| read_art(&file))
                .map_err(|error| error.at(element.span_of("name")))
        };
        let shared = if self.unique { None } else { Some(load(name)?) };
        let mut tiles = Vec::new();
        for number in 0..letter.turned.len() {
            let numbered = format!("{name} {number}");
            let art = shared.as_ref().map_or_else(
                || load(&numbered),
                |art| Ok(art.oriented(Square.orientation(number))),
            )?;
            let symbol = Symbol {
                name: numbered,
                art: Some(art),
                ..Symbol::named(name)
            };
            let mut tile = Tile::new(symbol, Some(element.span_of("name")));
            tile.weight = weight;
            tiles.push(tile);
        }
        if let Some(art) = shared {
            let fits = |letter: Letter| {
                let claimed = |orientation| {
                    Square.orientation(Variant { letter, ..variant }.oriented(orientation).number)
                };
                Square.orientations().into_iter().all(|orientation| {
                    art.oriented(orientation) == art.oriented(claimed(orientation))
                })
            };
            if let Some((fitting, _)) = LETTERS
                .iter()
                .find(|entry| fits(entry.1))
                .filter(|_| !fits(letter))
            {
                let message = format!(
                    "the image of `{name}` does not have the symmetry `{}`",
                    element.get("symmetry").unwrap_or("X")
                );
                let hint = format!(
                    "as drawn it has `{fitting}`; unless the difference is only decoration, its edges will not line up"
                );
                self.warnings.push(
                    Diagnostic::warning(message)
                        .at(element.span_of("symmetry"))
                        .hint(hint),
                );
            }
        }
        self.tileset.add(tiles)
    }

    /// The tile that an attribute such as `corner 1` names.
    fn variant(&self, element: Element<'a>, attribute: &str) -> Result<Variant> {
        let text = element.need(attribute)?;
        let numbered = text
            .rsplit_once(' ')
            .and_then(|(name, number)| Some((name.trim_end(), number.parse().ok()?)));
        let (name, number) = numbered
            .filter(|_| !self.variants.contains_key(text))
            .unwrap_or((text, 0));
        let known = || {
            self.tileset
                .tiles
                .iter()
                .map(|tile| tile.symbol.family.as_str())
        };
        let variant = self
            .variants
            .get(name)
            .ok_or_else(|| Error::unknown("tile", name, known()).at(element.span_of(attribute)))?;
        if number > 7 {
            return Err(Error::new(format!(
                "there is no orientation {number}: they run from 0 to 7"
            ))
            .at(element.span_of(attribute)));
        }
        Ok(variant.oriented(Square.orientation(number)))
    }

    /// A rule holds under every turn and reflection.
    fn add_rule(
        &self,
        element: Element<'a>,
        pairs: &mut FxHashSet<(usize, usize, usize)>,
    ) -> Result<()> {
        let (left, right) = (
            self.variant(element.allow(&["left", "right"], &[])?, "left")?,
            self.variant(element, "right")?,
        );
        for orientation in Square.orientations() {
            let (a, side, b) = (
                left.oriented(orientation).index(),
                Square.orient_side(Side::RIGHT, orientation),
                right.oriented(orientation).index(),
            );
            pairs.extend([(a, side.index(), b), (b, side.opposite().index(), a)]);
        }
        Ok(())
    }

    fn add_subset(&mut self, element: Element<'a>) -> Result<()> {
        let name = element.allow(&["name"], &["tile"])?.need("name")?;
        let family = |tile: Element<'a>| {
            Ok(self.tileset.tiles[self.variant(tile, "name")?.index()]
                .symbol
                .family
                .clone())
        };
        let families = element.children().map(family).collect::<Result<_>>()?;
        self.tileset.subsets.push((name.to_owned(), families));
        Ok(())
    }
}
