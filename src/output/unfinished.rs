//! Keeps a global list of the temporary files, folders and child processes that must not outlive
//! the program. Any thread can then clean them all up before it exits, for example on Ctrl-C.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Child;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::{fs, io, mem};

/// Everything that must be cleaned up on exit. The keys are serial numbers, so the items are in
/// order of creation.
static ITEMS: Mutex<BTreeMap<u64, Item>> = Mutex::new(BTreeMap::new());
static NEXT_NUMBER: AtomicU64 = AtomicU64::new(0);
/// The lock that is held during a file operation that the clean-up on exit must not interrupt. To
/// avoid deadlock, take it before the lock on `ITEMS`, never after.
static CHANGE: Mutex<()> = Mutex::new(());

pub enum Item {
    File(PathBuf),
    /// A folder that is removed together with everything in it.
    Tree(PathBuf),
    /// A folder that is removed only if it is empty.
    Folder(PathBuf),
    /// A child process, such as ffmpeg, that is writing to one of the listed files and is killed on
    /// clean-up. It must be the leader of its own process group.
    Process(Arc<Mutex<Child>>),
}

/// A guard that owns some entries of the global clean-up list. Dropping it deletes those files and
/// folders and kills those processes, newest first.
#[derive(Default)]
pub struct Unfinished {
    numbers: Vec<u64>,
}

impl Unfinished {
    /// Registers `item` for clean-up. Call this inside the same `uninterrupted` call that creates
    /// the item, so that the program cannot exit between the two.
    pub fn add(&mut self, item: Item) {
        let number = NEXT_NUMBER.fetch_add(1, Ordering::Relaxed);
        lock(&ITEMS).insert(number, item);
        self.numbers.push(number);
    }

    /// Creates `folder` and any missing parent folders, and registers the newly created folders for
    /// clean-up.
    pub fn create_folders(&mut self, folder: &Path) -> io::Result<()> {
        let is_missing = |path: &&Path| path.symlink_metadata().is_err();
        let missing: Vec<&Path> = folder.ancestors().take_while(is_missing).collect();
        for path in missing.into_iter().rev() {
            self.add(Item::Folder(path.to_owned()));
        }
        fs::create_dir_all(folder)
    }

    /// Takes this guard's items off the clean-up list without deleting them, so that they stay for
    /// good.
    pub fn keep(mut self) {
        for number in self.numbers.drain(..) {
            lock(&ITEMS).remove(&number);
        }
    }
}

impl Drop for Unfinished {
    fn drop(&mut self) {
        for number in self.numbers.iter().rev() {
            // Keep the list locked while the item is removed. Otherwise another thread could end
            // the program with the item half removed.
            let mut items = lock(&ITEMS);
            let item = items.remove(number);
            if let Some(item) = item {
                item.remove();
            }
        }
    }
}

/// Runs `change` so that the clean-up on exit (`remove_all`) cannot interrupt it: `change` either
/// finishes before the clean-up or never starts. `change` must not wait for another program, and
/// must not call `uninterrupted` again.
pub fn uninterrupted<T>(change: impl FnOnce() -> T) -> T {
    let _changing = lock(&CHANGE);
    change()
}

/// Deletes every registered file and folder and kills every registered process. Call this only just
/// before the program exits: it never releases its locks, so any thread that then tries to start or
/// commit a file blocks for ever.
pub fn remove_all() {
    mem::forget(lock(&CHANGE));
    let items = lock(&ITEMS);
    for item in items.values().rev() {
        item.remove();
    }
    mem::forget(items);
}

impl Item {
    /// Deletes the file or folder, or kills the process. Errors are ignored because the item may
    /// already be gone, like a temporary file that has been renamed to its real name.
    fn remove(&self) {
        _ = match self {
            Self::File(path) => fs::remove_file(path),
            Self::Tree(path) => fs::remove_dir_all(path),
            Self::Folder(path) => fs::remove_dir(path),
            Self::Process(child) => kill(&mut lock(child)),
        };
    }
}

fn kill(child: &mut Child) -> io::Result<()> {
    let status = child.try_wait()?;
    if status.is_some() {
        return Ok(());
    }
    // Kill the whole process group, because the child may be a wrapper script that has started the
    // real program.
    #[cfg(unix)]
    {
        use rustix::process::{Pid, Signal, kill_process_group};
        kill_process_group(Pid::from_child(child), Signal::KILL)?;
    }
    #[cfg(not(unix))]
    child.kill()?;
    child.wait()?;
    Ok(())
}

/// Locks `mutex` even if it is poisoned, so that a panic on another thread does not prevent the
/// clean-up of temporary files.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
