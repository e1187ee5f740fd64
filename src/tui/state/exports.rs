//! The exports that are being written, each on a thread of its own.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, Sender};
use std::thread;

use crate::error::Result;
use crate::tui::event::Event;
use crate::tui::export::{self, ExportJob, ExportKind, Saved};

pub struct Exports {
    running_count: usize,
    /// The flag that tells the export threads to abandon slow work, such as recording a GIF.
    is_cancelled: Arc<AtomicBool>,
    /// The files in which paintings have been saved since the view began.
    paintings: Vec<PathBuf>,
    events: Sender<Event>,
}

impl Exports {
    pub fn new(events: Sender<Event>) -> Self {
        Self {
            running_count: 0,
            is_cancelled: Arc::default(),
            paintings: Vec::new(),
            events,
        }
    }

    /// Runs `job` on another thread, which ends by sending `Event::Exported`.
    pub fn start(&mut self, mut job: ExportJob) {
        job.earlier_paintings.clone_from(&self.paintings);
        self.running_count += 1;
        let is_cancelled = Arc::clone(&self.is_cancelled);
        let events = self.events.clone();
        thread::spawn(move || {
            let result = job.run(&is_cancelled);
            _ = events.send(Event::Exported(result));
        });
    }

    #[cfg(test)]
    pub fn is_busy(&self) -> bool {
        self.running_count > 0
    }

    /// Counts one export as finished. It must be called once for each `Event::Exported`.
    pub fn finish_one(&mut self, result: &Result<Saved>) {
        self.running_count -= 1;
        if let Ok(saved) = result
            && saved.kind == ExportKind::Template
        {
            self.paintings.push(saved.path.clone());
        }
    }

    pub fn paintings(&self) -> &[PathBuf] {
        &self.paintings
    }

    /// Waits for all running exports after the view has ended. They are cancelled if the view was
    /// interrupted, or if the user interrupts this wait.
    pub fn wait(&mut self, exit_code: u8, events: &Receiver<Event>, report: impl Fn(&str)) {
        if exit_code != 0 {
            self.cancel();
        } else if self.running_count > 0 {
            report("still saving; Ctrl-C abandons it");
        }

        while self.running_count > 0 {
            match events.recv() {
                Ok(Event::Exported(result)) => {
                    report(&export::describe(&result));
                    self.finish_one(&result);
                }
                Ok(Event::Exit(_)) => self.cancel(),
                _ => {}
            }
        }
    }

    fn cancel(&self) {
        self.is_cancelled.store(true, Ordering::Relaxed);
    }
}
