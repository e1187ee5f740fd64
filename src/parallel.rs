//! Runs work on several threads, and delivers the results in the order of the inputs.
//!
//! Each item has a channel of its own for its result. The receiving ends wait in a bounded queue in
//! the order of the items, so the consumer reads them in that order whichever finishes first.

use std::iter::Fuse;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::sync::{Mutex, PoisonError};
use std::thread;

/// The number of results, for each thread, by which the workers may get ahead of the consumer.
const QUEUED_RESULTS_PER_THREAD: usize = 2;

/// Returns the number of CPU cores available, which is the default number of threads.
pub fn core_count() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}

/// Applies `work` to each of `items` on `threads` threads, and passes the results to `consume` on
/// the calling thread, in the order of the items.
///
/// Only a few results are in flight at once, so memory stays flat however many items there are. It
/// stops at the first error from `consume`.
pub fn map_in_order<T, U: Send, E>(
    threads: usize,
    items: impl Iterator<Item = T> + Send,
    work: impl Fn(T) -> U + Sync,
    mut consume: impl FnMut(U) -> Result<(), E>,
) -> Result<(), E> {
    let (_, max_item_count) = items.size_hint();
    let threads = threads.min(max_item_count.unwrap_or(usize::MAX));
    if threads <= 1 {
        for item in items {
            consume(work(item))?;
        }
        return Ok(());
    }

    let items = Mutex::new(items.fuse());
    let (queue, queued_results) = mpsc::sync_channel(QUEUED_RESULTS_PER_THREAD * threads);
    thread::scope(|scope| {
        for _ in 0..threads {
            let worker = Worker {
                items: &items,
                queue: queue.clone(),
            };
            scope.spawn(|| worker.run(&work));
        }
        // The loop below ends once every sender is gone.
        drop(queue);

        // Returning early drops the queue's receiver, which stops the workers.
        for receiver in queued_results {
            // A result is missing only if its worker panicked, and `thread::scope` passes that
            // panic on.
            if let Ok(result) = receiver.recv() {
                consume(result)?;
            }
        }
        Ok(())
    })
}

struct Worker<'a, I, U> {
    items: &'a Mutex<Fuse<I>>,
    queue: SyncSender<Receiver<U>>,
}

/// One item for a worker to process, with the channel for its result.
struct Job<T, U> {
    item: T,
    sender: SyncSender<U>,
}

impl<I: Iterator, U> Worker<'_, I, U> {
    fn run(self, work: impl Fn(I::Item) -> U) {
        while let Some(job) = self.next_job() {
            let result = work(job.item);
            // The receiver is gone only if `consume` has failed, and then there is no next job.
            _ = job.sender.send(result);
        }
    }

    /// Takes the next item and reserves a place for its result in the queue. Both happen under one
    /// lock, so the results stay in the order of the items.
    fn next_job(&self) -> Option<Job<I::Item, U>> {
        let mut items = self.items.lock().unwrap_or_else(PoisonError::into_inner);
        let item = items.next()?;
        let (sender, receiver) = mpsc::sync_channel(1);
        self.queue.send(receiver).ok()?;
        Some(Job { item, sender })
    }
}
