//! Tilesets in TOML. `docs/tilesets.md` describes the format.

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use unicode_segmentation::UnicodeSegmentation;

use super::read_color;
use super::value::Node;
use crate::error::{Diagnostic, Error, Result, Span, counted, nearest};
use crate::grid::{BySide, Cubic, Orientation, Raster, Region, Side, Size, Square, Topology};
use crate::input::files::{File, Files};
use crate::input::{Parsed, read_art};
use crate::limits;
use crate::model::{Color, Edge, Names, Symbol, Tile, Tileset, glyph};
use crate::settings::{parse_choice, parse_size, parse_switch, parse_weight, parse_within};

pub const KEYS: [&str; 5] = ["tile", "edges", "sheet", "subsets", "outside"];
const TILE_KEYS: [&str; 13] = [
    "name",
    "glyph",
    "image",
    "sprite",
    "color",
    "background",
    "edges",
    "rotate",
    "mirror",
    "weight",
    "tags",
    "next-to",
    "never-next-to",
];

struct Reader<'a> {
    file: &'a File,
    /// How a side with no label of its own is read.
    edges: Edge,
    sprites: Vec<Raster<Color>>,
    /// Each tile's name, in the order of the file.
    names: Vec<&'a str>,
    tags: Vec<&'a str>,
    /// Every label that was written, and every entry of a `next-to` list with its tile.
    labels: Vec<(&'a str, Span)>,
    wishes: Vec<(&'a str, &'a str, Span)>,
    tileset: Tileset,
}

pub fn read<'a>(root: Node<'a>, file: &'a File, files: &mut Files) -> Result<Parsed> {
    let modes = [
        ("labels", Edge::Label),
        ("glyphs", Edge::Stroke),
        ("pixels", Edge::Pixels),
    ];
    let tiles = root.get("tile").map(Node::items).unwrap_or_default();
    if tiles.len() > limits::TILES {
        return Err(tiles[limits::TILES]
            .error(format!("too many tiles: the limit is {}", limits::TILES))
            .hint("split the tileset"));
    }
    let mut reader = Reader {
        file,
        edges: root
            .read("edges", |mode| {
                mode.parsed(|text| parse_choice(text, &modes))
            })?
            .unwrap_or(Edge::Label),
        sprites: root
            .read("sheet", |sheet| cut_sheet(sheet, file, files))?
            .unwrap_or_default(),
        names: tiles
            .iter()
            .filter_map(|tile| tile.get("name")?.string().ok())
            .collect(),
        tags: tiles
            .iter()
            .filter_map(|tile| tile.get("tags"))
            .flat_map(Node::items)
            .filter_map(|tag| tag.string().ok())
            .collect(),
        labels: Vec::new(),
        wishes: Vec::new(),
        tileset: Tileset::new(&Square),
    };
    let mut errors: Vec<Error> = tiles
        .iter()
        .filter_map(|&tile| reader.add_tile(tile, files).err())
        .take(100)
        .collect();
    if tiles.is_empty() {
        reader.add_sprites()?;
    }
    errors.extend(
        root.read("subsets", |subsets| reader.add_subsets(subsets))
            .err(),
    );
    errors.extend(
        root.read("outside", |outside| reader.add_outside(outside))
            .err(),
    );
    Error::gather(errors)?;
    if reader.tileset.tiles.is_empty() {
        return Err(
            Error::new(format!("{} has no `sample` and no tiles", file.name))
                .hint("add a [[tile]] with a name and a glyph"),
        );
    }
    let warnings = reader
        .lone_labels()
        .chain(reader.one_sided_wishes())
        .collect();
    Ok(Parsed::Tiles(reader.tileset, warnings))
}

fn load_art(name: Node<'_>, file: &File, files: &mut Files) -> Result<Raster<Color>> {
    files
        .read(&Files::locate(file.folder(), name.string()?))
        .and_then(|art| read_art(&art))
        .map_err(|error| error.at(name.span()))
}

/// The sprites of a sheet, row by row. A sheet of voxels is cut into columns of its full height.
fn cut_sheet(sheet: Node<'_>, file: &File, files: &mut Files) -> Result<Vec<Raster<Color>>> {
    let art = load_art(
        sheet.allow(&["image", "tile-size"])?.need("image")?,
        file,
        files,
    )?;
    let tile_size = sheet.need("tile-size")?;
    let size = Size {
        depth: art.size.depth,
        ..tile_size.parsed(parse_size)?.or_depth(1)
    };
    let grid = Size::flat(art.size.width / size.width, art.size.height / size.height);
    if grid.times(size) != art.size || grid.count() > limits::TILES {
        return Err(tile_size.error(format!(
            "the sheet is {}, which is not 1 to {} whole tiles of {size}",
            art.size,
            limits::TILES
        )));
    }
    Ok(grid
        .points()
        .map(|point| art.crop(Region::block(point, size)))
        .collect())
}

fn read_glyph(node: Node<'_>) -> Result<String> {
    let text = node.string()?;
    if text.graphemes(true).count() == 1 && glyph::is_visible(text) {
        return Ok(text.to_owned());
    }
    Err(node.error("a glyph is one visible character, or the blank"))
}

impl<'a> Reader<'a> {
    fn add_tile(&mut self, node: Node<'a>, files: &mut Files) -> Result<()> {
        let name_node = node.allow(&TILE_KEYS)?.need("name")?;
        let name = name_node.string()?;
        if name.trim() != name || name.is_empty() {
            return Err(name_node.error("a name cannot be empty, or begin or end with a space"));
        }
        let glyphs = node
            .get("glyph")
            .map(Node::items)
            .unwrap_or_default()
            .into_iter()
            .map(read_glyph)
            .collect::<Result<Vec<_>>>()?;
        let mut tile = Tile::new(
            self.read_look(node, name, glyphs.first(), files)?,
            Some(name_node.span()),
        );
        tile.weight = node
            .read("weight", |weight| weight.parsed(parse_weight))?
            .unwrap_or(1.0);
        // A later tile may yet show the set to be one of cubes.
        tile.set_edges(Cubic.sides(), self.edges);
        if self.edges == Edge::Pixels && tile.symbol.art.is_none() {
            return Err(name_node.error(format!(
                "`{name}` has no image, which edges = \"pixels\" needs"
            )));
        }
        for (side, label) in node
            .read("edges", |edges| self.sides(edges))?
            .unwrap_or_default()
        {
            self.labels.push((label.string()?, label.span()));
            tile.set_edges(&[side], Edge::Label);
            tile.symbol.set_edge(side, label.string()?);
        }
        tile.next_to = self.read_lists(node.get("next-to"), Some(name))?;
        tile.never_next_to = self.read_lists(node.get("never-next-to"), None)?;

        self.tileset
            .add(orient(node, tile, &glyphs, self.tileset.topology)?)
    }

    fn read_look(
        &mut self,
        node: Node<'a>,
        name: &str,
        glyph: Option<&String>,
        files: &mut Files,
    ) -> Result<Symbol> {
        let mut symbol = Symbol::named(name);
        if let Some(glyph) = glyph {
            (symbol.glyph, symbol.own_glyph) = (glyph.clone(), true);
            if self.edges == Edge::Stroke {
                symbol.label_lines_of(glyph);
            }
        }
        if let Some(color) = node.read("color", read_color)? {
            (symbol.color, symbol.own_color) = (color, true);
        }
        symbol.background = node.read("background", read_color)?;
        symbol.art = match (node.get("image"), node.get("sprite")) {
            (Some(_), Some(sprite)) => {
                return Err(sprite.error("a tile has an `image` or a `sprite`, not both"));
            }
            (Some(image), None) => Some(load_art(image, self.file, files)?),
            (None, Some(sprite)) if self.sprites.is_empty() => {
                return Err(sprite.error("there is no [sheet] to take a sprite from"));
            }
            (None, Some(sprite)) => Some(
                self.sprites
                    [sprite.parsed(|text| parse_within(text, 0..=self.sprites.len() - 1))?]
                .clone(),
            ),
            (None, None) => None,
        };
        if symbol.art.as_ref().is_some_and(|art| art.size.depth > 1) {
            self.tileset.topology = &Cubic;
        }
        if !symbol.own_glyph && !symbol.own_color && symbol.art.is_none() {
            return Err(node
                .need("name")?
                .error(format!("`{name}` needs a `glyph`, an `image` or a `color`")));
        }
        let tags = node.get("tags").map(Node::items).unwrap_or_default();
        symbol.tags = tags
            .into_iter()
            .map(|tag| tag.string().map(str::to_owned))
            .collect::<Result<_>>()?;
        Ok(symbol)
    }

    /// The entries of a table whose keys are sides. Naming `above` or `below` makes the tileset solid.
    fn sides(&mut self, table: Node<'a>) -> Result<Vec<(Side, Node<'a>)>> {
        if !table.is_table() {
            return Err(table.error("expected a table of sides here").hint(
                r#"write { up = "road", right = "road" }; edges = "glyphs" or "pixels" belongs at the top of the file"#,
            ));
        }
        let names: Vec<&str> = Cubic.sides().iter().map(|side| side.name()).collect();
        table.allow(&names)?;
        let found: Vec<_> = Cubic
            .sides()
            .iter()
            .copied()
            .filter_map(|side| Some((side, table.get(side.name())?)))
            .collect();
        if found.iter().any(|(side, _)| side.axis() == 2) {
            self.tileset.topology = &Cubic;
        }
        Ok(found)
    }

    /// One list of tiles for all sides, or a table of lists by side. `wisher` is the tile, if these are its `next-to`.
    fn read_lists(
        &mut self,
        node: Option<Node<'a>>,
        wisher: Option<&'a str>,
    ) -> Result<BySide<Names>> {
        let mut lists: BySide<Names> = Default::default();
        let Some(node) = node else { return Ok(lists) };
        let mut read = |reader: &mut Self, list: Node<'a>, sides: &[Side]| {
            let names = Arc::new(reader.read_names(list)?);
            sides
                .iter()
                .for_each(|&side| _ = lists.insert(side, Arc::clone(&names)));
            reader.wishes.extend(
                list.items()
                    .into_iter()
                    .filter_map(|item| Some((wisher?, item.string().ok()?, item.span()))),
            );
            Ok::<_, Error>(())
        };
        if node.is_table() {
            self.sides(node)?
                .into_iter()
                .try_for_each(|(side, list)| read(self, list, &[side]))?;
        } else {
            read(self, node, Cubic.sides())?;
        }
        Ok(lists)
    }

    fn read_names(&self, list: Node<'a>) -> Result<BTreeSet<String>> {
        let known = |item: Node<'a>| match item.string()? {
            name if self.names.contains(&name) => Ok(name.to_owned()),
            name if self.tags.contains(&name) => Err(item.error(format!(
                "`{name}` is a tag, and this list takes the names of tiles"
            ))),
            name => Err(Error::unknown("tile", name, self.names.iter().copied()).at(item.span())),
        };
        list.items().into_iter().map(known).collect()
    }

    /// With no `[[tile]]` at all, every sprite that is not blank is a tile, and they meet by their pixels.
    fn add_sprites(&mut self) -> Result<()> {
        let drawn = self
            .sprites
            .iter()
            .enumerate()
            .filter(|(_, art)| art.values.iter().any(|&color| color != Color::CLEAR));
        for (index, art) in drawn {
            if art.size.depth > 1 {
                self.tileset.topology = &Cubic;
            }
            let symbol = Symbol {
                art: Some(art.clone()),
                ..Symbol::named(&index.to_string())
            };
            let mut tile = Tile::new(symbol, None);
            tile.set_edges(Cubic.sides(), Edge::Pixels);
            self.tileset.add(vec![tile])?;
        }
        Ok(())
    }

    fn add_subsets(&mut self, subsets: Node<'a>) -> Result<()> {
        for (name, _, list) in subsets.entries()? {
            let families = self.read_names(list)?.into_iter().collect();
            self.tileset.subsets.push((name.to_owned(), families));
        }
        Ok(())
    }

    fn add_outside(&mut self, outside: Node<'a>) -> Result<()> {
        for (side, node) in self.sides(outside)? {
            let label = node.string()?;
            let known = || self.tileset.tiles.iter().map(|tile| tile.symbol.edge(side));
            if !known().any(|edge| edge == label) && !self.tileset.tiles.is_empty() {
                return Err(
                    Error::unknown(&format!("`{}` edge", side.name()), label, known())
                        .at(node.span()),
                );
            }
            self.labels.push((label, node.span()));
            self.tileset.outside.insert(side, label.to_owned());
        }
        Ok(())
    }

    /// A label that was written only once is most likely misspelt.
    fn lone_labels(&self) -> impl Iterator<Item = Diagnostic> {
        let kind = |label: &str| label.split('/').map(str::to_owned).collect::<BTreeSet<_>>();
        let mut counts: FxHashMap<BTreeSet<String>, usize> = FxHashMap::default();
        self.labels
            .iter()
            .for_each(|(label, _)| *counts.entry(kind(label)).or_default() += 1);
        let lone = self
            .labels
            .iter()
            .filter(move |(label, _)| !label.is_empty() && counts[&kind(label)] == 1)
            .take(100);
        lone.map(|(label, span)| {
            let hint = match nearest(label, self.labels.iter().map(|other| other.0).filter(|other| other != label)) {
                Some(other) => format!("did you mean `{other}`?"),
                None => "edges meet where their labels are equal, so this one can meet only itself, turned".to_owned(),
            };
            Diagnostic::warning(format!("the edge label `{label}` is used only once")).at(span.clone()).hint(hint)
        })
    }

    /// An entry of a `next-to` list does nothing unless the other tile agrees.
    fn one_sided_wishes(&self) -> impl Iterator<Item = Diagnostic> {
        let mut families: FxHashMap<&str, Vec<&Tile>> = FxHashMap::default();
        self.tileset
            .tiles
            .iter()
            .for_each(|tile| families.entry(&tile.symbol.family).or_default().push(tile));
        self.wishes.iter().filter_map(move |(name, other, span)| {
            let is_refused = |tile: &Tile, side: Side| {
                let lists = tile.next_to.get(&side).is_some_and(|names| names.contains(*other));
                lists && !families[other].iter().any(|other| other.accepts(side.opposite(), tile))
            };
            let side = self.tileset.topology.sides().iter().find(|&&side| is_refused(families[name][0], side))?;
            let message =
                format!("one-sided `next-to`: `{name}` lists `{other}`, but `{other}` does not allow `{name}`");
            let hint = format!(
                "both must agree: let `{other}` have `{name}` on its `{}` side, or remove this entry",
                side.opposite().name()
            );
            Some(Diagnostic::warning(message).at(span.clone()).hint(hint))
        })
    }
}

/// The distinct orientations that `rotate` and `mirror` give. A list of `glyphs` has one for each.
fn orient(
    node: Node<'_>,
    mut tile: Tile,
    glyphs: &[String],
    topology: &dyn Topology,
) -> Result<Vec<Tile>> {
    let switch = |key: &str| {
        Ok::<_, Error>(
            node.read(key, |value| value.parsed(parse_switch))?
                .unwrap_or(false),
        )
    };
    let (rotate, mirror) = (switch("rotate")?, switch("mirror")?);
    let wanted = topology
        .orientations()
        .into_iter()
        .filter(|way| (rotate || way.turns == 0) && (mirror || !way.mirrored));
    let listed = node.get("glyph").filter(|glyph| glyph.is_list());
    if listed.is_some() {
        tile.symbol.glyph.clear();
    }
    let mut turned: Vec<(Orientation, Tile)> = wanted
        .map(|way| (way, tile.oriented(topology, way)))
        .collect();
    let Some(listed) = listed else {
        return Ok(Tile::distinct(topology, turned));
    };
    let dress = |(tile, glyph): (&mut Tile, &String)| tile.symbol.glyph.clone_from(glyph);
    if glyphs.len() == turned.len() {
        turned
            .iter_mut()
            .map(|entry| &mut entry.1)
            .zip(glyphs)
            .for_each(dress);
        return Ok(Tile::distinct(topology, turned));
    }
    let mut tiles = Tile::distinct(topology, turned);
    if glyphs.len() != tiles.len() {
        return Err(listed.error(format!(
            "this tile has {}, but {}",
            counted(tiles.len(), "orientation"),
            counted(glyphs.len(), "glyph")
        )));
    }
    tiles.iter_mut().zip(glyphs).for_each(dress);
    Ok(tiles)
}
