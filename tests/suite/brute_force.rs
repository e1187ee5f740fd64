//! On tiny grids, every constraint agrees with trying all maps.

use wavefold::{ErrorKind, Generator, Options};

use crate::support::oracle::{self, Rows, Wrap, glyphs};
use crate::support::{Dice, Folder};

type Test = Box<dyn Fn(&Rows<char>) -> bool>;

/// A random tiny problem, with its rules as plain tests of a whole map.
pub struct Puzzle {
    /// A file's name and content.
    pub input: (&'static str, String),
    pub template: String,
    pub options: Vec<(&'static str, String)>,
    alphabet: Vec<char>,
    wrap: Wrap,
    is_tileset: bool,
    tests: Vec<Test>,
}

impl Puzzle {
    /// With `exportable`, only the options that `export` takes.
    pub fn random(dice: &mut Dice, exportable: bool) -> Self {
        let (wrap_name, wrap) = dice.pick(&[
            ("none", (false, false)),
            ("none", (false, false)),
            ("x", (true, false)),
            ("xy", (true, true)),
        ]);
        let is_tileset = dice.roll(3) > 0;
        let mut puzzle = Self {
            input: Default::default(),
            template: String::new(),
            options: vec![("wrap", wrap_name.into())],
            alphabet: Vec::new(),
            wrap,
            is_tileset,
            tests: Vec::new(),
        };
        if is_tileset {
            puzzle.add_tiles(dice)
        } else {
            puzzle.add_sample(dice)
        }
        let (width, height) = if is_tileset {
            (1 + dice.roll(4), 1 + dice.roll(3))
        } else {
            (2 + dice.roll(3), 2 + dice.roll(2))
        };
        // With dead ends and forks there are too many maps to try in a larger grid.
        let height = if puzzle.alphabet.len() > 7 {
            height.min(6 / width)
        } else {
            height
        };
        let (alphabet, pinned) = (puzzle.alphabet.clone(), dice.roll(3) == 0);
        let mut row = |_| {
            (0..width)
                .map(|_| {
                    if pinned && dice.roll(5) == 0 {
                        dice.pick(&alphabet)
                    } else {
                        '?'
                    }
                })
                .chain(['\n'])
                .collect::<String>()
        };
        puzzle.template = (0..height).map(&mut row).collect();
        let mut kinds = vec![0, 1, 2, 3, 4, 5, 6][..if exportable { 5 } else { 7 }].to_vec();
        for _ in 0..dice.roll(3) {
            let kind = kinds.swap_remove(dice.roll(kinds.len()));
            puzzle.add_constraint(kind, width * height, dice);
        }
        puzzle
    }

    fn add_tiles(&mut self, dice: &mut Dice) {
        let families = [" ", "━┃", "┗┛┓┏", "╹╸╻╺", "┻┫┳┣"]
            .into_iter()
            .enumerate()
            .filter(|&(at, _)| at == 2 || dice.roll(at / 3 * 2 + 2) == 0 || at == 0);
        let families: Vec<&str> = families.map(|family| family.1).collect();
        let tile = |family: &&str| {
            format!(
                "[[tile]]\nname = 't{}'\nglyph = '{}'\nrotate = true\n",
                family.as_bytes().last().unwrap(),
                family.chars().next().unwrap()
            )
        };
        (self.input, self.alphabet) = (
            (
                "in.toml",
                "edges = 'glyphs'\n".to_owned() + &families.iter().map(tile).collect::<String>(),
            ),
            families.concat().chars().collect(),
        );
        let wrap = self.wrap;
        self.tests
            .push(Box::new(move |map| oracle::pipes_meet(map, wrap)));
    }

    fn add_sample(&mut self, dice: &mut Dice) {
        let text = format!(
            "#.{}\n{}\n{}\n",
            dice.pick(&["#", "."]),
            dice.pick(&["...", "#..", "##."]),
            dice.pick(&["...", "###", ".#."])
        );
        let (known, wrap) = (
            oracle::patterns(&glyphs(&text), 2, (true, true), 1),
            self.wrap,
        );
        (self.input, self.alphabet) = (("in.txt", text), vec!['#', '.']);
        self.options.push(("pattern-size", "2".into()));
        self.tests
            .push(Box::new(move |map| oracle::obeys(map, &known, 2, wrap)));
    }

    fn add_constraint(&mut self, kind: usize, cells: usize, dice: &mut Dice) {
        let (glyph, wrap, number, side) = (
            dice.pick(&self.alphabet),
            self.wrap,
            dice.roll(cells + 1),
            1 + dice.roll(2),
        );
        let (name, sign) = (
            if glyph == ' ' {
                "space".to_owned()
            } else {
                glyph.to_string()
            },
            dice.pick(&[">=", "<=", "="]),
        );
        let (alphabet, patterns) = (
            self.alphabet.clone(),
            if self.is_tileset {
                0
            } else {
                oracle::patterns(&glyphs(&self.input.1), 2, (true, true), 1).len()
            },
        );
        let (option, value, test): (_, _, Test) = match kind {
            0 => (
                "border",
                name,
                Box::new(move |map| oracle::has_border(map, glyph)),
            ),
            1 => (
                "require",
                format!("{name}{sign}{number}"),
                Box::new(move |map| {
                    sign.contains(
                        ['<', '=', '>']
                            [(oracle::count(map, glyph).cmp(&number) as i8 + 1) as usize],
                    )
                }),
            ),
            2 if self.is_tileset => (
                "use-all",
                "true".into(),
                Box::new(move |map| alphabet.iter().all(|&glyph| oracle::count(map, glyph) > 0)),
            ),
            2 => (
                "use-all",
                "true".into(),
                Box::new(move |map| oracle::patterns(map, 2, wrap, 1).len() == patterns),
            ),
            3 | 4 if self.options.iter().any(|option| option.0 == "connected") => return,
            3 if self.is_tileset => (
                "connected",
                "line".into(),
                Box::new(move |map| oracle::regions(map, wrap, oracle::arms) <= 1),
            ),
            3 | 4 => (
                "connected",
                name,
                Box::new(move |map| oracle::regions(map, wrap, |cell| [cell == glyph; 4]) <= 1),
            ),
            5 if self.is_tileset => (
                "loop",
                "line".into(),
                Box::new(move |map| oracle::is_one_loop(map, wrap)),
            ),
            _ => (
                "forbid-block",
                format!("{name}:{side}"),
                Box::new(move |map| !oracle::has_block(map, glyph, side, wrap)),
            ),
        };
        self.options.push((option, value));
        self.tests.push(test);
    }

    pub fn accepts(&self, map: &Rows<char>) -> bool {
        let pins = glyphs(&self.template);
        oracle::positions(&pins).all(|(x, y)| ['?', map[y][x]].contains(&pins[y][x]))
            && self.tests.iter().all(|test| test(map))
    }

    fn has_solution(&self, map: &mut Rows<char>) -> bool {
        let Some((x, y)) = oracle::positions(map).find(|&(x, y)| map[y][x] == '?') else {
            return self.accepts(map);
        };
        let found = self.alphabet.iter().any(|&glyph| {
            map[y][x] = glyph;
            let meets = |side: usize| {
                let near = oracle::step(map, (x, y), oracle::SIDES[side], self.wrap)
                    .map(|(u, v)| map[v][u])
                    .filter(|&near| near != '?');
                near.is_none_or(|near| {
                    oracle::arms(near)[(side + 2) % 4] == oracle::arms(glyph)[side]
                })
            };
            (0..4).all(meets) && self.has_solution(map)
        });
        map[y][x] = '?';
        found
    }
}

#[test]
fn results_and_no_solution_agree_with_brute_force() {
    let (folder, mut dice) = (Folder::new(), Dice(5));
    let mut verdicts = std::collections::BTreeMap::<_, usize>::new();
    for seed in 0..1500 {
        let puzzle = Puzzle::random(&mut dice, false);
        let options = Options::new()
            .set(
                "template",
                folder
                    .write("t.txt", &puzzle.template)
                    .path("t.txt")
                    .display(),
            )
            .unwrap();
        let options = puzzle
            .options
            .iter()
            .fold(options, |options, (name, value)| {
                options.set(name, value).unwrap()
            });
        let result = Generator::from_bytes(puzzle.input.0, puzzle.input.1.as_bytes(), &options)
            .unwrap()
            .generate(seed);
        let story = format!(
            "{}\n{}{:?}",
            puzzle.input.1, puzzle.template, puzzle.options
        );
        match &result {
            Ok(map) => assert!(puzzle.accepts(&glyphs(&map.to_string())), "{story}\n{map}"),
            Err(error) => assert!(
                error.kind() == ErrorKind::NoSolution
                    && !puzzle.has_solution(&mut glyphs(&puzzle.template)),
                "{story}\n{error}"
            ),
        }
        puzzle
            .options
            .iter()
            .for_each(|option| *verdicts.entry((option.0, result.is_ok())).or_default() += 1);
    }
    assert!(
        verdicts.len() == 16 && verdicts.values().all(|&count| count >= 10),
        "{verdicts:?}"
    );
}
