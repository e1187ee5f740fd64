//! `wavefold generate`: finished maps.

use std::io;
use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::ArgMatches;

use super::report::{self, Progress, Stats};
use super::task::{self, Task};
use super::{destination, flags, signals};
use crate::error::{Error, Result};
use crate::input::answer;
use crate::limits;
use crate::output::atomic::Draft;
use crate::output::{Format, Writer, tmx};
use crate::parallel::map_in_order;
use crate::run::{Endless, Run};

/// A Tiled map is two files, and so is no `Format`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Single(Format),
    Tiled,
}

const KINDS: [(&str, Kind); 7] = [
    ("txt", Kind::Single(Format::Text)),
    ("text", Kind::Single(Format::Text)),
    ("png", Kind::Single(Format::Png)),
    ("csv", Kind::Single(Format::Csv)),
    ("json", Kind::Single(Format::Json)),
    ("vox", Kind::Single(Format::Vox)),
    ("tmx", Kind::Tiled),
];

/// What the flags ask for, checked as far as it can be without the input.
struct Request {
    path: Option<PathBuf>,
    kind: Kind,
    count: usize,
}

impl Request {
    fn new(arguments: &ArgMatches) -> Result<Self> {
        let (path, count) = (
            destination::path(arguments),
            flags::get(arguments, "count").unwrap_or(1),
        );
        let kind = destination::format(arguments, path.as_deref(), &KINDS)?
            .unwrap_or(Kind::Single(Format::Text));
        let is_binary = matches!(kind, Kind::Single(Format::Png | Format::Vox));
        let is_endless = arguments.get_flag("endless");
        let fault = match &path {
            None if kind == Kind::Tiled => {
                "a Tiled map has a tile sheet beside it, so it needs -o FILE"
            }
            None if is_binary && count > 1 => {
                "several binary files cannot share stdout: use -o with {seed} in the name"
            }
            Some(path) if count > 1 && !path.to_string_lossy().contains("{seed}") => {
                "with --count, the name after -o needs {seed} in it"
            }
            Some(_) if is_endless => "--endless writes only to stdout",
            _ if is_endless && !matches!(kind, Kind::Single(Format::Text | Format::Csv)) => {
                "--endless writes only text or CSV"
            }
            _ if count > 1 && (is_endless || arguments.contains_id("answer")) => {
                "--count cannot be combined with --endless or --answer"
            }
            _ if is_endless && arguments.contains_id("answer") => {
                "--endless cannot be combined with --answer"
            }
            None if is_binary => {
                return destination::refuse_terminal("this format").map(|()| Self {
                    path,
                    kind,
                    count,
                });
            }
            _ => return Ok(Self { path, kind, count }),
        };
        Err(Error::new(fault))
    }
}

pub fn run(arguments: &ArgMatches) -> Result<()> {
    let request = Request::new(arguments)?;
    task::run(arguments, |task| {
        let maker = Maker {
            writer: writer(arguments, &request, task)?,
            request: &request,
            task,
        };
        if arguments.get_flag("endless") {
            return maker.stream();
        }
        let answer = flags::get::<PathBuf>(arguments, "answer")
            .map(|path| read_answer(&path, request.path.as_deref(), task))
            .transpose()?;
        let _deferred = request
            .path
            .is_some()
            .then(|| signals::defer(request.path.as_deref()));
        match answer {
            Some(run) => maker.deliver(
                maker
                    .drafts(run.seed)
                    .and_then(|drafts| maker.encode(run, drafts, Instant::now()))?,
                false,
            ),
            None => maker.make_all(flags::thread_count(arguments)),
        }
    })
}

fn read_answer(path: &Path, output: Option<&Path>, task: &Task<'_>) -> Result<Run> {
    let mut files = task.files.clone();
    let document = files.read(path)?.text(&task.generator.source.settings)?;
    output
        .into_iter()
        .try_for_each(|output| files.protect(output))?;
    task.generator.adopt(&answer::read(&document)?)
}

fn writer(arguments: &ArgMatches, request: &Request, task: &Task<'_>) -> Result<Writer> {
    let (model, settings) = (task.generator.model(), &task.generator.source.settings);
    let mut writer = Writer::new(
        if let Kind::Single(format) = request.kind {
            format
        } else {
            Format::Text
        },
        model,
    );
    writer.scale = flags::get(arguments, "scale").unwrap_or(1);
    writer.hole = settings.hole.clone().unwrap_or_default();
    settings.unknown_mark().clone_into(&mut writer.text.unknown);
    settings.hole_mark().clone_into(&mut writer.text.hole);
    writer.text.colored = match flags::get::<String>(arguments, "color").as_deref() {
        Some("always") => true,
        Some("never") => false,
        _ => request.path.is_none() && report::wants_color(&io::stdout()),
    };
    if arguments.get_flag("ascii") {
        writer.text.glyphs = model.ascii_glyphs()?;
        for (mark, plain) in [
            (&mut writer.text.unknown, "?"),
            (&mut writer.text.hole, " "),
        ] {
            if !mark.is_ascii() {
                plain.clone_into(mark);
            }
        }
    }
    if request.kind == Kind::Tiled {
        tmx::check(model, writer.scale)
    } else {
        writer.check(model, task.generator.size())
    }?;
    Ok(writer)
}

struct Maker<'a> {
    request: &'a Request,
    task: &'a Task<'a>,
    writer: Writer,
}

/// One map, ready to be delivered.
struct Made {
    stats: Stats,
    product: Result<Product>,
}

enum Product {
    Files(Vec<Draft>),
    Bytes(Vec<u8>),
    /// A lone map for stdout is written straight there, to save holding a copy.
    Unwritten(Box<Run>),
}

impl Maker<'_> {
    fn make_all(&self, threads: usize) -> Result<()> {
        let (task, count, progress) = (self.task, self.request.count, Progress::new());
        let make = |index: usize| {
            let (seed, started) = (task.seed.wrapping_add(index as u64), Instant::now());
            let (drafts, mut run) = (self.drafts(seed)?, task.generator.start(seed));
            let solved = run.complete(&|run| {
                (count == 1).then(|| progress.show(run.progress()));
                task.is_wanted()
            });
            match solved {
                Ok(()) if run.is_running() => Ok(None),
                Ok(()) => self.encode(run, drafts, started).map(Some),
                Err(error) => Ok(Some(Made {
                    stats: Stats::of(&run, started),
                    product: Err(error),
                })),
            }
        };
        let (threads, mut delivered) = (
            threads.min(limits::MEMORY_BYTES / task.generator.bytes_needed()),
            0,
        );
        map_in_order(
            threads,
            (0..count).take_while(|_| task.is_wanted()),
            make,
            |made: Result<Option<Made>>| {
                let Some(made) = made?.filter(|_| task.is_wanted()) else {
                    return Ok(());
                };
                delivered += 1;
                progress.show(delivered as f64 / count as f64);
                progress.aside(|| self.deliver(made, delivered > 1))
            },
        )?;
        drop(progress);
        report::seed(&task.generator, task.seed);
        Ok(())
    }

    fn path(&self, seed: u64) -> Option<PathBuf> {
        let path = self.request.path.as_ref()?;
        Some(path.to_str().map_or_else(
            || path.clone(),
            |name| name.replace("{seed}", &seed.to_string()).into(),
        ))
    }

    /// The files for one map, begun before the work so that a bad path fails at once. A tile sheet comes first.
    fn drafts(&self, seed: u64) -> Result<Vec<Draft>> {
        let Some(path) = self.path(seed) else {
            return Ok(Vec::new());
        };
        let sheet = (self.request.kind == Kind::Tiled).then(|| sheet_path(&path));
        sheet
            .iter()
            .chain([&path])
            .map(|path| destination::draft(path, &self.task.files))
            .collect()
    }

    fn encode(&self, run: Run, mut drafts: Vec<Draft>, started: Instant) -> Result<Made> {
        let (stats, mut bytes) = (Stats::of(&run, started), Vec::new());
        match &mut drafts[..] {
            [] if self.request.count == 1 => {
                return Ok(Made {
                    stats,
                    product: Ok(Product::Unwritten(Box::new(run))),
                });
            }
            [] => self.writer.write(&run.map(), &run, &mut bytes)?,
            [file] => file.fill(|out| self.writer.write(&run.map(), &run, out))?,
            [sheet, .., file] => {
                let (map, name) = (
                    run.map(),
                    self.path(run.seed)
                        .map(|path| sheet_path(&path))
                        .unwrap_or_default(),
                );
                sheet.fill(|out| Ok(tmx::write_sheet(&map, self.writer.scale, out)?))?;
                file.fill(|out| {
                    Ok(tmx::write_map(
                        &map,
                        &name.file_name().unwrap_or_default().to_string_lossy(),
                        self.writer.scale,
                        out,
                    )?)
                })?;
            }
        }
        Ok(Made {
            stats,
            product: Ok(if drafts.is_empty() {
                Product::Bytes(bytes)
            } else {
                Product::Files(drafts)
            }),
        })
    }

    fn deliver(&self, made: Made, follows_another: bool) -> Result<()> {
        made.stats.report(&self.task.generator);
        match made.product? {
            Product::Files(drafts) => drafts.into_iter().try_for_each(Draft::commit),
            Product::Bytes(bytes) => destination::to_stdout(|out| {
                Ok(out
                    .write_all(&b"\n"[..usize::from(follows_another)])
                    .and_then(|()| out.write_all(&bytes))?)
            }),
            Product::Unwritten(run) => {
                destination::to_stdout(|out| self.writer.write(&run.map(), &*run, out))
            }
        }
    }

    fn stream(&self) -> Result<()> {
        let (task, started) = (self.task, Instant::now());
        let mut endless = Endless::new(&task.generator, task.seed)?;
        report::seed(&task.generator, task.seed);
        let result = destination::to_stdout(|out| {
            while let Some(rows) = endless.next_rows(&|_| task.is_wanted())? {
                self.writer.write(&rows, &rows, out)?;
                out.flush()?;
            }
            Ok(())
        });
        let Endless {
            steps,
            contradictions,
            ..
        } = endless;
        Stats {
            seed: task.seed,
            steps,
            contradictions,
            time: started.elapsed(),
            frames: None,
        }
        .report(&task.generator);
        result
    }
}

/// `level.tmx` has its tiles in `level.tiles.png`, which a `level.png` of the same map does not overwrite.
fn sheet_path(map: &Path) -> PathBuf {
    map.with_extension("tiles.png")
}
