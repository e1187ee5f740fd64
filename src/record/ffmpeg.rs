//! MP4 and WebM, by piping y4m to ffmpeg.

use std::ffi::OsString;
use std::io::{self, BufWriter, Read, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use super::{Recording, y4m};
use crate::error::{Error, Result};
use crate::run::{Monitor, Run};

pub const MP4: &[&str] = &[
    "-f",
    "mp4",
    "-c:v",
    "libx264",
    "-crf",
    "16",
    "-preset",
    "veryfast",
    "-movflags",
    "+faststart",
];
pub const WEBM: &[&str] = &[
    "-f",
    "webm",
    "-c:v",
    "libvpx-vp9",
    "-crf",
    "24",
    "-b:v",
    "0",
    "-deadline",
    "realtime",
    "-cpu-used",
    "6",
];

/// Encodes to `path` with the arguments `codec`, and returns the number of frames.
pub fn write(
    run: &mut Run,
    recording: &Recording,
    monitor: Monitor<'_>,
    codec: &[&str],
    path: &Path,
) -> Result<u64> {
    // The prefix stops ffmpeg from reading the name as an option or a protocol.
    let mut target = OsString::from("file:");
    target.push(path);
    let mut command = Command::new("ffmpeg");
    // Players need 4:2:0 colour, and that needs even sides.
    command.args([
        "-v",
        "error",
        "-y",
        "-f",
        "yuv4mpegpipe",
        "-i",
        "-",
        "-vf",
        "pad=ceil(iw/2)*2:ceil(ih/2)*2",
        "-pix_fmt",
        "yuv420p",
    ]);
    command
        .args(["-colorspace", "smpte170m"])
        .args(codec)
        .arg(target)
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .stderr(Stdio::piped());
    // In a group of its own it does not get the terminal's Ctrl-C, and so lives to finish the file.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    let mut child = command.spawn().map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => Error::new("MP4 and WebM need ffmpeg, which is not on the PATH")
            .hint("install it, or record a .gif"),
        _ => Error::new(format!("cannot start ffmpeg: {error}")),
    })?;
    let (Some(input), Some(mut errors)) = (child.stdin.take(), child.stderr.take()) else {
        unreachable!("both are piped")
    };
    let complaints = std::thread::spawn(move || {
        let mut text = Vec::new();
        errors
            .read_to_end(&mut text)
            .map(|_| String::from_utf8_lossy(&text).into_owned())
            .unwrap_or_default()
    });
    let mut input = BufWriter::new(input);
    let written = y4m::write(run, recording, monitor, &mut input)
        .and_then(|frames| Ok(input.flush().map(|()| frames)?));
    drop(input);
    let (status, complaints) = (child.wait()?, complaints.join().unwrap_or_default());
    match written {
        Err(error) if error.io.is_none() => Err(error),
        // It logs a full disk, but may exit with success all the same.
        Ok(frames) if status.success() && complaints.trim().is_empty() => Ok(frames),
        _ => Err(Error::new(format!(
            "ffmpeg failed ({status}): {}",
            complaints.lines().next().unwrap_or("it stopped reading")
        ))),
    }
}
