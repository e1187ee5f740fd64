//! Records a run as MP4 or WebM, by piping uncompressed y4m video to ffmpeg.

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
use crate::run::{AnyProcess, Monitor};

const POLL_INTERVAL: Duration = Duration::from_millis(5);
/// The most lines of ffmpeg's output to quote in an error message. One line is not enough, because
/// the real cause may come after a warning.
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

/// Records `run` to the video file `path` with ffmpeg, and returns the number of frames. `codec`
/// holds the ffmpeg arguments that choose the format, such as `MP4` or `WEBM`.
pub fn write(
    run: &mut AnyProcess,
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
    // Read ffmpeg's stderr on a separate thread. Otherwise ffmpeg could block on a full stderr pipe
    // while this thread blocks on writing frames to it.
    let log_reader = thread::spawn(move || read_log(stderr));

    let written = feed(run, recording, monitor, stdin);
    let status = wait(&child)?;
    let log = log_reader.join().unwrap_or_default();

    match written {
        Ok(frame_count) if status.success() => Ok(frame_count),
        // An error that is not about I/O comes from the run itself, so report it instead of blaming
        // ffmpeg.
        Err(error) if error.io.is_none() => Err(error),
        _ => Err(failure(status, &log)),
    }
}

fn failure(status: ExitStatus, log: &str) -> Error {
    let lines: Vec<&str> = log.trim().lines().take(MAX_LOG_LINES).collect();
    let reason = if lines.is_empty() {
        "it stopped reading frames and gave no reason".to_owned()
    } else {
        lines.join("; ")
    };
    Error::new(format!("ffmpeg failed ({status}): {reason}"))
}

fn command(codec: &[&str], path: &Path) -> Command {
    // The `file:` prefix stops ffmpeg from reading the file name as an option or a protocol.
    let mut target = OsString::from("file:");
    target.push(path);

    let mut command = Command::new("ffmpeg");
    command
        .args(["-v", "error", "-y"])
        // Without `-xerror`, ffmpeg can log that the disk is full and still exit with success.
        .arg("-xerror")
        .args(["-f", "yuv4mpegpipe", "-i", "-"])
        // Video players need 4:2:0 colour, which needs an even width and height, so pad the frames.
        .args(["-vf", "pad=ceil(iw/2)*2:ceil(ih/2)*2"])
        .args(["-pix_fmt", "yuv420p"])
        .args(["-colorspace", "smpte170m"])
        .args(codec)
        .arg(target)
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .stderr(Stdio::piped());
    // Start ffmpeg in its own process group. It then does not receive the terminal's Ctrl-C, and
    // can still finish the file.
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

/// Waits for the child process to exit. It polls, and unlocks `child` between polls, so that
/// another thread can still kill the process.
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

/// Writes all the frames to ffmpeg's `stdin`, and then closes that pipe, which tells ffmpeg to
/// finish the file. Returns the number of frames.
fn feed(
    run: &mut AnyProcess,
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
