//! A folder of numbered PNG files.

use std::fs;
use std::path::{Path, PathBuf};

use super::Recording;
use super::frames::Frames;
use crate::error::{Error, Result};
use crate::input::is_marked;
use crate::output::png::{FRAME_MARK, Kind, write_picture};
use crate::parallel::map_in_order;
use crate::run::{Monitor, Run};

fn name(frame: u64) -> String {
    format!("{frame:06}.png")
}

/// Frames that are written but not yet in their folder. Dropping them leaves the folder as it was.
pub struct Sequence {
    draft: tempfile::TempDir,
    folder: PathBuf,
    pub frames: u64,
}

pub fn write(
    run: &mut Run,
    recording: &Recording,
    monitor: Monitor<'_>,
    folder: &Path,
) -> Result<Sequence> {
    recording.frame_size(&run.generator, "a PNG sequence", 1 << 20)?;
    let mut frames = Frames::new(run, recording, monitor)?;
    let home = folder
        .ancestors()
        .find(|home| home.exists())
        .unwrap_or(Path::new("."));
    let draft = tempfile::Builder::new()
        .prefix(".wavefold-")
        .tempdir_in(home)?;
    let pictures = (0..).zip(std::iter::from_fn(|| {
        frames.next().map(|(picture, _)| picture.clone())
    }));
    let save = |(frame, picture)| {
        let mut bytes = Vec::new();
        write_picture(&picture, recording.scale, Kind::Frame, &mut bytes)
            .and_then(|()| fs::write(draft.path().join(name(frame)), bytes))
    };
    map_in_order(recording.threads, pictures, save, |saved| saved)?;
    Ok(Sequence {
        frames: frames.reel.finish()?,
        draft,
        folder: folder.to_owned(),
    })
}

impl Sequence {
    /// Moves the frames in and removes those left from a longer recording. Touches no other file.
    pub fn commit(self) -> Result<()> {
        fs::create_dir_all(&self.folder)?;
        let mut stale = Vec::new();
        for entry in fs::read_dir(&self.folder)? {
            let path = entry?.path();
            let number = path
                .file_stem()
                .and_then(|stem| stem.to_str()?.parse().ok());
            match number.filter(|&number| path.ends_with(name(number))) {
                Some(number) if is_marked(&path, FRAME_MARK) => {
                    stale.extend((number >= self.frames).then_some(path))
                }
                Some(number) if number < self.frames => {
                    let message = format!(
                        "{} is in the way, and is not a frame that wavefold recorded",
                        path.display()
                    );
                    return Err(Error::new(message).hint("move it, or record into another folder"));
                }
                _ => {}
            }
        }
        (0..self.frames).map(name).try_for_each(|name| {
            fs::rename(self.draft.path().join(&name), self.folder.join(&name))
        })?;
        Ok(stale.iter().try_for_each(fs::remove_file)?)
    }
}
