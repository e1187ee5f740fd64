//! A list of all that must not outlast the program, so that any thread can end it cleanly.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Child;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::{fs, io, mem};

/// By number, and so in the order in which they were made.
static ITEMS: Mutex<BTreeMap<u64, Item>> = Mutex::new(BTreeMap::new());
static NEXT_NUMBER: AtomicU64 = AtomicU64::new(0);
/// Held during a change that must not be cut short. It is locked before `ITEMS`, never after.
static CHANGE: Mutex<()> = Mutex::new(());

pub enum Item {
    File(PathBuf),
    /// A folder with all that is in it.
    Tree(PathBuf),
    /// A folder that is removed only if it is empty.
    Folder(PathBuf),
    /// A program that writes to another item. It leads its own process group.
    Process(Arc<Mutex<Child>>),
}

/// Some items of the list. Dropping this removes them, the latest first.
#[derive(Default)]
pub struct Unfinished {
    numbers: Vec<u64>,
}

impl Unfinished {
    /// To be called in the same `uninterrupted` change that makes the item.
    pub fn add(&mut self, item: Item) {
        let number = NEXT_NUMBER.fetch_add(1, Ordering::Relaxed);
        lock(&ITEMS).insert(number, item);
        self.numbers.push(number);
    }

    /// Makes `folder` and those above it, and adds the ones that were missing.
    pub fn create_folders(&mut self, folder: &Path) -> io::Result<()> {
        let is_missing = |path: &&Path| path.symlink_metadata().is_err();
        let missing: Vec<&Path> = folder.ancestors().take_while(is_missing).collect();
        for path in missing.into_iter().rev() {
            self.add(Item::Folder(path.to_owned()));
        }
        fs::create_dir_all(folder)
    }

    /// Takes the items off the list, and leaves them be.
    pub fn keep(mut self) {
        for number in self.numbers.drain(..) {
            lock(&ITEMS).remove(&number);
        }
    }
}

impl Drop for Unfinished {
    fn drop(&mut self) {
        for number in self.numbers.iter().rev() {
            // The list stays locked, or the program could end with the item half removed.
            let mut items = lock(&ITEMS);
            let item = items.remove(number);
            if let Some(item) = item {
                item.remove();
            }
        }
    }
}

/// Lets `change` happen wholly before `remove_all`, or never. It must not wait for another program,
/// nor call this again.
pub fn uninterrupted<T>(change: impl FnOnce() -> T) -> T {
    let _changing = lock(&CHANGE);
    change()
}

/// Removes every item, for a program that is about to end. From then on, a thread that tries to
/// begin or commit a file waits for ever.
pub fn remove_all() {
    mem::forget(lock(&CHANGE));
    let items = lock(&ITEMS);
    for item in items.values().rev() {
        item.remove();
    }
    mem::forget(items);
}

impl Item {
    /// It may be gone already, as a draft is that has been given its name.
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
    // It may be a script that has started the real program.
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

/// A panic elsewhere is no reason to leave things behind.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
