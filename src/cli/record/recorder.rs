//! Writes a recording to a file, to a folder of PNGs or to stdout.

use std::env;
use std::fs::File;
use std::io::{self, BufWriter, Seek, Write};
use std::path::Path;

use super::container::Container;
use crate::cli::destination;
use crate::cli::task::Task;
use crate::error::{Error, Result};
use crate::output::atomic::{check_not_read_only, writing};
use crate::record::{Recording, apng, cast, ffmpeg, gif, sequence, y4m};
use crate::run::{AnyProcess, Monitor};

pub struct Recorder<'a> {
    pub task: &'a Task,
    pub container: Container,
    pub recording: &'a Recording,
    pub monitor: Monitor<'a>,
    /// The progress callback for the rehearsal, a trial run that chooses a GIF's palette and writes
    /// no frames.
    pub rehearsal_monitor: Monitor<'a>,
}

impl Recorder<'_> {
    /// Records `run` to `path`, or to stdout, and returns the number of frames. A recording that a
    /// signal cut short is kept. It is discarded if the input was saved again meanwhile
    /// (`--watch`).
    pub fn record(&self, run: &mut AnyProcess, path: Option<&Path>) -> Result<u64> {
        match path {
            None if self.container == Container::Apng => self.write_apng_to_stdout(run),
            None => destination::to_stdout(|out| self.write_stream(run, out)),
            Some(path) if self.container == Container::PngSequence => self.write_folder(run, path),
            Some(path) => self.write_file(run, path),
        }
    }

    fn write_folder(&self, run: &mut AnyProcess, folder: &Path) -> Result<u64> {
        self.check_earlier_frames(folder).map_err(writing(folder))?;
        let sequence =
            sequence::write(run, self.recording, self.monitor, folder).map_err(writing(folder))?;
        let frame_count = sequence.frames;
        if !self.task.is_stale() {
            sequence.commit().map_err(writing(folder))?;
        }
        Ok(frame_count)
    }

    /// Fails if `folder` holds a frame of an earlier recording that must not be replaced, because
    /// that file is read-only or is one of the inputs.
    fn check_earlier_frames(&self, folder: &Path) -> Result<()> {
        let frames = sequence::earlier_frames(folder)?;
        self.task.files.check_no_inputs(&frames)?;
        for frame in &frames {
            check_not_read_only(frame)?;
        }
        Ok(())
    }

    fn write_file(&self, run: &mut AnyProcess, path: &Path) -> Result<u64> {
        let mut draft = destination::draft(path, &self.task.files)?;
        let frame_count = match self.ffmpeg_codec() {
            Some(codec) => draft.fill_by_path(|file| {
                ffmpeg::write(run, self.recording, self.monitor, codec, file)
            })?,
            None if self.container == Container::Apng => {
                draft.fill_by_path(|file| self.write_apng(run, file).map_err(writing(path)))?
            }
            None => draft.fill(|out| self.write_stream(run, out))?,
        };
        if !self.task.is_stale() {
            draft.commit()?;
        }
        Ok(frame_count)
    }

    fn write_apng(&self, run: &mut AnyProcess, path: &Path) -> Result<u64> {
        let file = File::options().write(true).open(path)?;
        apng::write(run, self.recording, self.monitor, BufWriter::new(file))
    }

    /// Writes an animated PNG to stdout by way of a temporary file. The header holds the number of
    /// frames, which is known only at the end, and stdout cannot seek back to fill it in.
    fn write_apng_to_stdout(&self, run: &mut AnyProcess) -> Result<u64> {
        let folder = env::temp_dir();
        let about_folder = writing(&folder);
        let created = tempfile::tempfile_in(&folder).map_err(Error::from);
        let mut file = created.map_err(&about_folder)?;
        let written = apng::write(run, self.recording, self.monitor, BufWriter::new(&file));
        let frame_count = written.map_err(&about_folder)?;

        file.rewind()?;
        destination::to_stdout(|out| Ok(io::copy(&mut file, out)?))?;
        Ok(frame_count)
    }

    fn ffmpeg_codec(&self) -> Option<&'static [&'static str]> {
        match self.container {
            Container::Mp4 => Some(ffmpeg::MP4),
            Container::Webm => Some(ffmpeg::WEBM),
            _ => None,
        }
    }

    fn write_stream(&self, run: &mut AnyProcess, out: &mut dyn Write) -> Result<u64> {
        match self.container {
            Container::Gif => {
                let palette = gif::rehearse(&**run, self.recording, self.rehearsal_monitor)?;
                gif::write_rehearsed(run, palette, self.recording, self.monitor, out)
            }
            Container::Cast => cast::write(run, self.recording, self.monitor, out),
            Container::Y4m => y4m::write(run, self.recording, self.monitor, out),
            Container::Apng => unreachable!("it is written to a file that can seek"),
            Container::PngSequence | Container::Mp4 | Container::Webm => {
                unreachable!("`Container::choose` allows these only with a path")
            }
        }
    }
}
