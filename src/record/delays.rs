//! Computes how long each frame of a GIF or an animated PNG is shown.

use super::Recording;

/// The highest frame rate for a GIF or an animated PNG. A higher rate would backfire, because
/// viewers play any delay under 20 ms as 100 ms.
pub const MAX_FPS: f64 = 50.0;
/// The number of ticks in a second. Frame delays are measured in ticks, because a GIF counts time
/// in hundredths of a second.
pub const TICKS_PER_SECOND: u16 = 100;

/// Produces the delay of each frame in turn, in ticks (hundredths of a second).
pub struct Delays {
    fps: f64,
    hold_seconds: f64,
    /// The number of frames whose delay has been returned so far.
    count: u64,
}

impl Delays {
    pub fn new(recording: &Recording) -> Self {
        Self {
            fps: recording.fps,
            hold_seconds: recording.hold.as_secs_f64(),
            count: 0,
        }
    }

    /// Returns the delay, in ticks, of the next frame. Use `last` instead for the final frame.
    pub fn next(&mut self) -> u16 {
        self.next_with_hold(0.0)
    }

    /// Returns the delay, in ticks, of the final frame, which includes the extra time that it is
    /// held on screen.
    pub fn last(&mut self) -> u16 {
        self.next_with_hold(self.hold_seconds)
    }

    fn next_with_hold(&mut self, hold_seconds: f64) -> u16 {
        let ticks_per_second = f64::from(TICKS_PER_SECOND);
        // Round the time at which each frame ends, and not the frame's length. Rounding errors then
        // do not add up, whatever the frame rate.
        let ticks_after = |frames: u64| (frames as f64 * ticks_per_second / self.fps).round();
        let start = ticks_after(self.count);
        let end = ticks_after(self.count + 1);
        self.count += 1;

        (end - start + hold_seconds * ticks_per_second).round() as u16
    }
}
