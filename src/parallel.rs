//! Work on several threads, with the results in order.

use std::sync::{Mutex, PoisonError, mpsc};

/// The number of threads to use unless told otherwise.
pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// Applies `work` to each of `items` on `threads` threads, and hands the results to `consume` on this one, in order.
///
/// Only a few results are in flight at once, so memory stays flat however many items there are. It stops at the
/// first error from `consume`.
pub fn map_in_order<T, U: Send, E>(
    threads: usize,
    items: impl Iterator<Item = T> + Send,
    work: impl Fn(T) -> U + Sync,
    mut consume: impl FnMut(U) -> Result<(), E>,
) -> Result<(), E> {
    let threads = threads.min(items.size_hint().1.unwrap_or(usize::MAX));
    if threads <= 1 {
        return items.map(work).try_for_each(consume);
    }
    let items = Mutex::new(items.fuse());
    let (queue, results) = mpsc::sync_channel(2 * threads);
    std::thread::scope(|scope| {
        for queue in vec![queue; threads] {
            let (items, work) = (&items, &work);
            // Taking an item and reserving its place in the queue happen under one lock, which fixes the order.
            let take = move || {
                let mut items = items.lock().unwrap_or_else(PoisonError::into_inner);
                let (item, (sender, receiver)) = (items.next()?, mpsc::sync_channel(1));
                queue.send(receiver).ok().map(|()| (item, sender))
            };
            scope.spawn(move || {
                while let Some((item, sender)) = take() {
                    // The receiver is gone only if `consume` has failed, and then the next `take` ends the loop.
                    _ = sender.send(work(item));
                }
            });
        }
        results
            .into_iter()
            .try_for_each(|result| result.recv().map_or(Ok(()), &mut consume))
    })
}
