//! Records a run as a folder of numbered PNG files, one for each frame.

use std::fs::{self, File};
use std::io::{self, Write};
use std::iter;
use std::path::{Path, PathBuf};

use super::Recording;
use super::frames::Frames;
use crate::error::{Error, Result};
use crate::grid::Raster;
use crate::input::{FRAME_SIGNATURE, has_signature};
use crate::model::Color;
use crate::output::atomic::{DRAFT_PREFIX, folder_of, is_own_picture};
use crate::output::png::{Kind, write_picture};
use crate::output::unfinished::{Item, Unfinished, uninterrupted};
use crate::parallel::map_in_order;
use crate::run::{AnyProcess, Monitor};

const MAX_SIDE: usize = 1 << 20;

/// Recorded frames that wait in a temporary folder until `commit` moves them to the output folder.
/// Dropping the sequence deletes the frames, and leaves the output folder untouched.
pub struct Sequence {
    draft: PathBuf,
    unfinished: Unfinished,
    folder: PathBuf,
    threads: usize,
    pub frames: u64,
}

pub fn write(
    run: &mut AnyProcess,
    recording: &Recording,
    monitor: Monitor<'_>,
    folder: &Path,
) -> Result<Sequence> {
    recording.frame_size(run.model(), run.size(), "a PNG sequence", MAX_SIDE)?;
    let mut frames = Frames::new(run, recording, monitor)?;
    let mut unfinished = Unfinished::default();
    let draft = draft_folder(folder, &mut unfinished)?;

    let pictures = iter::from_fn(|| frames.next().map(|frame| frame.picture.clone()));
    let save = |(number, picture)| {
        let path = draft.join(file_name(number));
        save_frame(&picture, recording.scale, &path)
    };
    map_in_order(recording.threads, (0..).zip(pictures), save, |saved| saved)?;

    Ok(Sequence {
        frames: frames.finish()?,
        draft,
        unfinished,
        folder: folder.to_owned(),
        threads: recording.threads,
    })
}

/// Creates a temporary folder for the frames inside `folder`. If `folder` does not exist yet, its
/// nearest existing ancestor is used instead.
fn draft_folder(folder: &Path, unfinished: &mut Unfinished) -> io::Result<PathBuf> {
    let existing = folder.ancestors().find(|ancestor| ancestor.exists());
    uninterrupted(|| {
        let draft = tempfile::Builder::new()
            .prefix(DRAFT_PREFIX)
            .tempdir_in(existing.unwrap_or(Path::new(".")))?
            .keep();
        unfinished.add(Item::Tree(draft.clone()));
        Ok(draft)
    })
}

fn save_frame(picture: &Raster<Color>, scale: usize, path: &Path) -> io::Result<()> {
    let mut bytes = Vec::new();
    write_picture(picture, scale, Kind::Frame, &mut bytes)?;
    // Do not create the file while the clean-up on exit is deleting the temporary folder, because a
    // new file would make that deletion fail.
    let mut file = uninterrupted(|| File::create(path))?;
    file.write_all(&bytes)
}

impl Sequence {
    /// Moves the frames into the output folder, and deletes any extra frames that an earlier,
    /// longer recording left there. No other file is touched.
    pub fn commit(mut self) -> Result<()> {
        if !self.folder.exists() {
            return Ok(uninterrupted(|| self.become_folder())?);
        }
        let leftovers = self.leftover_frames()?;
        Ok(uninterrupted(|| self.move_in(&leftovers))?)
    }

    /// Renames the temporary folder to the output folder, which must not exist yet. This takes a
    /// single rename, however many frames there are.
    fn become_folder(&mut self) -> io::Result<()> {
        // Rebuilding the path from its components drops a trailing `/.`, which `rename` would
        // reject.
        let folder: PathBuf = self.folder.components().collect();
        self.unfinished.create_folders(folder_of(&folder))?;
        fs::rename(&self.draft, folder)
    }

    fn move_in(&self, leftovers: &[PathBuf]) -> io::Result<()> {
        for name in (0..self.frames).map(file_name) {
            let target = self.folder.join(&name);
            // Delete the old frame first. Renaming over an existing file makes ext4 flush the new
            // file to disk, which is much slower.
            _ = fs::remove_file(&target);
            fs::rename(self.draft.join(&name), target)?;
        }
        for path in leftovers {
            fs::remove_file(path)?;
        }
        Ok(())
    }

    /// Returns the frames of an earlier recording in the output folder whose numbers are past the
    /// end of this recording. Fails if a new frame would overwrite a file that wavefold did not
    /// record, or that has been changed since.
    fn leftover_frames(&self) -> Result<Vec<PathBuf>> {
        let mut numbered = Vec::new();
        for entry in fs::read_dir(&self.folder)? {
            let path = entry?.path();
            numbered.extend(frame_number(&path).map(|number| (number, path)));
        }
        let inspect = |(number, path): (u64, PathBuf)| {
            let is_frame = has_signature(&path, FRAME_SIGNATURE) && is_own_picture(&path);
            (number < self.frames, is_frame, path)
        };

        let mut leftovers = Vec::new();
        map_in_order(
            self.threads,
            numbered.into_iter(),
            inspect,
            |(will_be_replaced, is_frame, path)| {
                if will_be_replaced && !is_frame {
                    let message = format!(
                        "{} is in the way, and is not a frame as wavefold recorded it",
                        path.display()
                    );
                    return Err(Error::new(message).hint("move it, or record into another folder"));
                }
                if is_frame && !will_be_replaced {
                    leftovers.push(path);
                }
                Ok(())
            },
        )?;
        Ok(leftovers)
    }
}

/// Returns the frames that an earlier recording left in `folder`. A new recording into that folder
/// may replace or delete any of them.
pub fn earlier_frames(folder: &Path) -> io::Result<Vec<PathBuf>> {
    if !folder.is_dir() {
        return Ok(Vec::new());
    }
    let mut frames = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if frame_number(&path).is_some() && has_signature(&path, FRAME_SIGNATURE) {
            frames.push(path);
        }
    }
    Ok(frames)
}

fn file_name(frame: u64) -> String {
    format!("{frame:06}.png")
}

/// Returns the frame number in a file's name, such as 42 for `000042.png`. Returns `None` unless
/// the name has exactly the form that recordings use.
fn frame_number(path: &Path) -> Option<u64> {
    let number = path.file_stem()?.to_str()?.parse().ok()?;
    path.ends_with(file_name(number)).then_some(number)
}
