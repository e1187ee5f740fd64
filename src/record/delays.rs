//! How long each frame of a GIF or an animated PNG shows.

use super::Recording;

/// Viewers play a delay of under 20 ms as 100 ms.
pub const MAX_FPS: f64 = 50.0;
/// A GIF counts time in hundredths of a second.
pub const TICKS_PER_SECOND: u16 = 100;

/// Hands out the delay of one frame after another, in ticks.
pub struct Delays {
    fps: f64,
    hold_seconds: f64,
    /// How many have been handed out.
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

    /// For a frame that another will follow.
    pub fn next(&mut self) -> u16 {
        self.next_with_hold(0.0)
    }

    /// For the last frame.
    pub fn last(&mut self) -> u16 {
        self.next_with_hold(self.hold_seconds)
    }

    fn next_with_hold(&mut self, hold_seconds: f64) -> u16 {
        let ticks_per_second = f64::from(TICKS_PER_SECOND);
        // Rounding each frame's end, not its length, keeps the whole to time at any rate.
        let ticks_after = |frames: u64| (frames as f64 * ticks_per_second / self.fps).round();
        let start = ticks_after(self.count);
        let end = ticks_after(self.count + 1);
        self.count += 1;

        (end - start + hold_seconds * ticks_per_second).round() as u16
    }
}
