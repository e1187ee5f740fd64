//! Saving what is on screen, under a name that is not taken.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};

use super::stage::Stage;
use crate::error::{Error, Result};
use crate::output::atomic::Draft;
use crate::output::{Format, Writer, write_template};
use crate::record::{Recording, gif};
use crate::render::{Style, View};
use crate::run::Scene;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keepsake {
    Picture,
    Text,
    Gif,
    Template,
}

pub fn describe(saved: &Result<PathBuf>) -> String {
    saved.as_ref().map_or_else(
        |error| error.diagnostics[0].message.clone(),
        |path| format!("saved {}", path.display()),
    )
}

/// The work of saving into the current folder, which may be done on any thread. A GIF is abandoned if the flag that
/// the work is given is raised.
pub fn prepare(
    keepsake: Keepsake,
    stage: &Stage,
    view: View,
) -> impl FnOnce(&AtomicBool) -> Result<PathBuf> + Send + use<> {
    let input = stage
        .recipe
        .input
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy();
    let input: String = input
        .chars()
        .filter(|&c| c.is_alphanumeric() || c == '_')
        .take(40)
        .collect();
    let stem = format!(
        "wavefold-{}-{}",
        if input.is_empty() { "map" } else { &input },
        stage.seed
    );
    let (generator, seed, run, style) = (
        stage.generator.clone(),
        stage.seed,
        stage.run().cloned(),
        Style {
            view,
            ..Style::default()
        },
    );
    let window = run.is_none().then(|| stage.map());
    move |abandon| {
        let (stem, extension) = match keepsake {
            Keepsake::Picture => (stem, "png"),
            Keepsake::Text => (stem, "txt"),
            Keepsake::Gif => (stem, "gif"),
            Keepsake::Template => (format!("{stem}-pins"), "json"),
        };
        let mut draft = Draft::new(std::path::Path::new(&format!("{stem}.{extension}")))?;
        draft.fill(|out| match (keepsake, &generator.source.template) {
            (Keepsake::Template, Some(template)) => Ok(write_template(template, out)?),
            (Keepsake::Template, None) => Err(Error::new("there are no pins to save")),
            (Keepsake::Gif, _) if run.is_none() => {
                Err(Error::new("an endless map cannot be recorded"))
            }
            (Keepsake::Gif, _) => {
                let is_wanted = || !abandon.load(Ordering::Relaxed);
                gif::write(
                    &mut generator.start(seed),
                    &Recording {
                        style,
                        threads: 1,
                        ..Recording::new(&generator)
                    },
                    &|_| is_wanted(),
                    out,
                )?;
                if is_wanted() {
                    Ok(())
                } else {
                    Err(Error::new("the recording was abandoned"))
                }
            }
            _ => {
                let Some(map) = run.as_ref().map(|run| run.map()).or(window) else {
                    unreachable!("a stage has a run or a window")
                };
                let writer = Writer {
                    style,
                    ..Writer::new(
                        if keepsake == Keepsake::Text {
                            Format::Text
                        } else {
                            Format::Png
                        },
                        &map.model,
                    )
                };
                writer.check(&map.model, map.size())?;
                writer.write(
                    &map,
                    run.as_ref().map_or(&map as &dyn Scene, |run| run),
                    out,
                )
            }
        })?;
        draft.commit_as_new(&stem, extension)
    }
}
