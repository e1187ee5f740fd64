//! MP4 and WebM, by piping y4m to ffmpeg.

use std::ffi::OsString;
use std::io::{self, BufWriter, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStderr, ChildStdin, Command, ExitStatus, Stdio};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

use super::{Recording, y4m};
use crate::error::{Error, Result};
use crate::output::unfinished::{Item, Unfinished, lock, uninterrupted};
use crate::run::{Monitor, Run};

const POLL_INTERVAL: Duration = Duration::from_millis(5);
/// How much of what ffmpeg printed an error repeats. The cause may come after a warning.
const MAX_LOG_LINES: usize = 5;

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
    let mut unfinished = Unfinished::default();
    let child = start(command(codec, path), &mut unfinished).map_err(start_error)?;
    let stdin = lock(&child).stdin.take();
    let stderr = lock(&child).stderr.take();
    let (Some(stdin), Some(stderr)) = (stdin, stderr) else {
        unreachable!("both are piped")
    };
    // On a thread of its own, or ffmpeg could wait on a full pipe while this one waits on ffmpeg.
    let log_reader = thread::spawn(move || read_log(stderr));

    let written = feed(run, recording, monitor, stdin);
    let status = wait(&child)?;
    let log = log_reader.join().unwrap_or_default();

    match written {
        Ok(frame_count) if status.success() => Ok(frame_count),
        // The run is at fault, and not the pipe.
        Err(error) if error.io.is_none() => Err(error),
        _ => Err(failure(status, &log)),
    }
}

fn failure(status: ExitStatus, log: &str) -> Error {
    let lines: Vec<&str> = log.trim().lines().take(MAX_LOG_LINES).collect();
    let reason = if lines.is_empty() {
        "it stopped reading".to_owned()
    } else {
        lines.join("; ")
    };
    Error::new(format!("ffmpeg failed ({status}): {reason}"))
}

fn command(codec: &[&str], path: &Path) -> Command {
    // The prefix stops ffmpeg from reading the name as an option or a protocol.
    let mut target = OsString::from("file:");
    target.push(path);

    let mut command = Command::new("ffmpeg");
    command
        .args(["-v", "error", "-y"])
        // Without this it can log a full disk, and exit with success all the same.
        .arg("-xerror")
        .args(["-f", "yuv4mpegpipe", "-i", "-"])
        // Players need 4:2:0 colour, and that needs even sides.
        .args(["-vf", "pad=ceil(iw/2)*2:ceil(ih/2)*2"])
        .args(["-pix_fmt", "yuv420p"])
        .args(["-colorspace", "smpte170m"])
        .args(codec)
        .arg(target)
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .stderr(Stdio::piped());
    // In a group of its own it does not get the terminal's Ctrl-C, and so lives to finish the file.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    #[cfg(windows)]
    {
        const CREATE_NEW_PROCESS_GROUP: u32 = 0x200;
        std::os::windows::process::CommandExt::creation_flags(
            &mut command,
            CREATE_NEW_PROCESS_GROUP,
        );
    }
    command
}

fn start(mut command: Command, unfinished: &mut Unfinished) -> io::Result<Arc<Mutex<Child>>> {
    uninterrupted(|| {
        let child = Arc::new(Mutex::new(command.spawn()?));
        unfinished.add(Item::Process(Arc::clone(&child)));
        Ok(child)
    })
}

/// Leaves `child` unlocked between looks, so that another thread can kill it.
fn wait(child: &Mutex<Child>) -> io::Result<ExitStatus> {
    loop {
        let status = lock(child).try_wait()?;
        if let Some(status) = status {
            return Ok(status);
        }
        thread::sleep(POLL_INTERVAL);
    }
}

fn start_error(error: io::Error) -> Error {
    if error.kind() == io::ErrorKind::NotFound {
        let error = Error::new("MP4 and WebM need ffmpeg, which is not on the PATH");
        return error.hint("install it, or record a .gif");
    }
    Error::new(format!("cannot start ffmpeg: {error}"))
}

/// Writes the frames and closes `stdin`, which tells ffmpeg to finish.
fn feed(
    run: &mut Run,
    recording: &Recording,
    monitor: Monitor<'_>,
    stdin: ChildStdin,
) -> Result<u64> {
    let mut stdin = BufWriter::new(stdin);
    let frame_count = y4m::write(run, recording, monitor, &mut stdin)?;
    stdin.flush()?;
    Ok(frame_count)
}

fn read_log(mut stderr: ChildStderr) -> String {
    let mut bytes = Vec::new();
    match stderr.read_to_end(&mut bytes) {
        Ok(_) => String::from_utf8_lossy(&bytes).into_owned(),
        Err(_) => String::new(),
    }
}
