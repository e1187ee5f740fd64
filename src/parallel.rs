//! Runs work on several threads, and delivers the results in the order of the inputs.
//!
//! Each job has a channel of its own, on which it says that it is done. The receiving ends wait in a
//! bounded queue in the order of the jobs, so the consumer reads them in that order whichever
//! finishes first. The threads and channels handle only boxed jobs, so that they are compiled once
//! and not once for each type of result.

use std::sync::mpsc::{self, Receiver, SyncSender};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;

type Job<'a> = Box<dyn FnOnce() + 'a>;
type Jobs<'a, 'b> = &'b mut (dyn Iterator<Item = Job<'a>> + Send);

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

    let results: Mutex<Vec<(usize, U)>> = Mutex::default();
    let (work, results) = (&work, &results);
    let mut jobs = items.fuse().enumerate().map(|(index, item)| -> Job<'_> {
        Box::new(move || {
            let result = work(item);
            lock(results).push((index, result));
        })
    });

    let mut outcome = Ok(());
    run_in_order(threads, &mut jobs, &mut |index| {
        let mut waiting = lock(results);
        let place = waiting.iter().position(|entry| entry.0 == index);
        let (_, result) = waiting.swap_remove(place.expect("the job is done"));
        drop(waiting);
        outcome = consume(result);
        outcome.is_ok()
    });
    outcome
}

/// Runs `jobs` on `threads` threads, and calls `on_done` with the index of each job that is done, in
/// order. It stops as soon as `on_done` returns false.
fn run_in_order(threads: usize, jobs: Jobs<'_, '_>, on_done: &mut dyn FnMut(usize) -> bool) {
    let jobs = Mutex::new(jobs);
    let (queue, queued) = mpsc::sync_channel(QUEUED_RESULTS_PER_THREAD * threads);
    thread::scope(|scope| {
        for _ in 0..threads {
            let (jobs, queue) = (&jobs, queue.clone());
            scope.spawn(move || {
                while let Some((job, done)) = next_job(jobs, &queue) {
                    job();
                    // The receiver is gone only if the consumer has stopped.
                    _ = done.send(());
                }
            });
        }
        // Drop the queue's sender, because the loop over `queued` ends only once every sender is
        // gone.
        drop(queue);

        // Leaving the loop early drops the queue's receiver, which stops the workers. A job fails to
        // report only if its worker panicked, and `thread::scope` passes that panic on.
        for (index, done) in queued.into_iter().enumerate() {
            if done.recv().is_err() || !on_done(index) {
                break;
            }
        }
    });
}

/// Takes the next job and reserves its place in the queue. Both happen under one lock, so the queue
/// stays in the order of the jobs.
fn next_job<'a>(
    jobs: &Mutex<Jobs<'a, '_>>,
    queue: &SyncSender<Receiver<()>>,
) -> Option<(Job<'a>, SyncSender<()>)> {
    let mut jobs = lock(jobs);
    let job = jobs.next()?;
    let (done, receiver) = mpsc::sync_channel(1);
    queue.send(receiver).ok()?;
    Some((job, done))
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
