//! The main thread's loop, which waits, handles events, advances the map and draws a frame.

use std::io;
use std::sync::mpsc::Receiver;
use std::time::{Duration, Instant};

use super::event::Event;
use super::live_map::LiveMap;
use super::panels;
use super::studio::Studio;
use super::terminal::{HUNG_UP, Screen};

/// The time between two frames, which gives a little over sixty frames a second.
const FRAME: Duration = Duration::from_millis(16);
/// The time in each frame for solving and for updating the map's picture. The rest of the frame is
/// left for drawing to the terminal.
const WORK_TIME: Duration = Duration::from_millis(10);
/// The time in each frame for solving while the view seeks to another step of a run. It can be
/// longer than usual, because little but the progress bar moves then.
const SEEK_TIME: Duration = Duration::from_millis(30);
/// The most time that a frame may spend on solving. When drawing to the terminal is slow, solving
/// gets as much time as drawing took, up to this limit.
const MAX_WORK_TIME: Duration = Duration::from_millis(100);
/// The most queued events that are handled in one go, so that a flood of events cannot delay
/// drawing.
const MAX_QUEUED_EVENTS: usize = 256;

/// Runs the event loop until the view ends, and returns the exit code.
pub fn run(studio: &mut Studio, screen: &mut Screen, events: &Receiver<Event>) -> u8 {
    // If writing to the terminal fails, the view exits as if the terminal had been closed.
    try_run(studio, screen, events).unwrap_or(HUNG_UP)
}

fn try_run(studio: &mut Studio, screen: &mut Screen, events: &Receiver<Event>) -> io::Result<u8> {
    let mut next_frame = Instant::now();
    let mut work_time = WORK_TIME;
    loop {
        if let Ok(event) = events.recv_timeout(time_to_sleep(studio, next_frame)) {
            studio.handle(event);
        }
        for event in events.try_iter().take(MAX_QUEUED_EVENTS) {
            studio.handle(event);
        }

        if let Some(code) = studio.control.exit_code {
            return Ok(code);
        }
        if studio.control.wants_suspend {
            studio.control.wants_suspend = false;
            screen.suspend()?;
            // A suspended process gets no resize events, so the terminal's size is read again.
            studio.resize(screen.area()?);
        }

        let now = Instant::now();
        if now < next_frame {
            continue;
        }
        // The next frame is timed from when this frame was due, where possible, so that late
        // wake-ups do not add up and lower the frame rate.
        next_frame = (next_frame + FRAME).max(now + FRAME / 2);
        if studio.map.as_ref().is_some_and(LiveMap::is_seeking) {
            work_time = work_time.max(SEEK_TIME);
        }
        studio.tick(now, now + work_time);
        if studio.control.needs_redraw {
            studio.control.needs_redraw = false;
            studio.display.measure_graphics();
            let format = studio.display.graphics().format();
            let draw_start = Instant::now();
            screen.draw(format, |buffer| panels::draw(studio, buffer))?;
            work_time = draw_start.elapsed().clamp(WORK_TIME, MAX_WORK_TIME);
            if !studio.is_busy() {
                screen.refine()?;
            }
        }
    }
}

/// Returns how long the loop may wait for an event before a frame or a timer is due.
fn time_to_sleep(studio: &Studio, next_frame: Instant) -> Duration {
    let wake_at = if studio.is_busy() || studio.control.needs_redraw {
        Some(next_frame)
    } else {
        studio.next_alarm()
    };
    match wake_at {
        Some(wake_at) => wake_at.saturating_duration_since(Instant::now()),
        None => Duration::MAX,
    }
}
