//! The main thread's loop: wait, handle events, let time pass, draw.

use std::io;
use std::sync::mpsc::Receiver;
use std::time::{Duration, Instant};

use super::event::Event;
use super::live_map::LiveMap;
use super::panels;
use super::studio::Studio;
use super::terminal::{HUNG_UP, Screen};

/// A little over sixty frames a second.
const FRAME: Duration = Duration::from_millis(16);
/// The part of a frame for solving and painting. The rest is left for drawing.
const WORK_TIME: Duration = Duration::from_millis(10);
/// The same on the way to another step of a run, when little but the progress bar moves.
const SEEK_TIME: Duration = Duration::from_millis(30);
/// A terminal that is slow to take a frame leaves as long again for work, up to this.
const MAX_WORK_TIME: Duration = Duration::from_millis(100);
/// A flood of events must not hold up the frames.
const MAX_QUEUED_EVENTS: usize = 256;

/// Runs until the view is to end, and returns the exit code.
pub fn run(studio: &mut Studio, screen: &mut Screen, events: &Receiver<Event>) -> u8 {
    // A terminal that cannot be written to counts as hung up.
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
            // The terminal may have been resized meanwhile, with nobody there to be told.
            studio.resize(screen.area()?);
        }

        let now = Instant::now();
        if now < next_frame {
            continue;
        }
        // Keeping to the schedule, where possible, stops late wake-ups from adding up.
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

/// How long the loop may wait for an event.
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
