//! Waits for a file to be saved, however its editor goes about that.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::sleep;
use std::time::{Duration, Instant, SystemTime};

use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher};

/// A save is over when the file has been left alone for so long.
const QUIET: Duration = Duration::from_millis(15);
/// How long a file may be gone or empty in the middle of a save.
const GRACE: Duration = Duration::from_millis(700);
/// Some file systems send no events, and a folder that is replaced takes its watch along.
const POLL: Duration = Duration::from_millis(300);

/// Gives an item for each save, without end.
pub(super) struct Watch {
    path: PathBuf,
    stamp: Option<Stamp>,
    events: Receiver<()>,
    /// Without a watcher, the sender alone keeps the channel open.
    _sources: (Sender<()>, Option<RecommendedWatcher>),
}

/// When the file was changed, and its length.
type Stamp = (Option<SystemTime>, u64);

impl Watch {
    pub(super) fn new(path: &Path) -> Self {
        let (sender, events) = channel();
        let watcher = watch_folders(path, sender.clone());
        Watch { path: path.to_owned(), stamp: stamp(path), events, _sources: (sender, watcher) }
    }
}

impl Iterator for Watch {
    type Item = ();

    fn next(&mut self) -> Option<()> {
        while self.events.recv_timeout(POLL).is_err() && stamp(&self.path) == self.stamp {}
        let start = Instant::now();
        while stamp(&self.path).is_none_or(|(_, length)| length == 0) && start.elapsed() < GRACE {
            sleep(QUIET);
        }
        while self.events.recv_timeout(QUIET).is_ok() && start.elapsed() < 2 * GRACE {}
        self.stamp = stamp(&self.path);
        Some(())
    }
}

fn stamp(path: &Path) -> Option<Stamp> {
    fs::metadata(path).ok().map(|file| (file.modified().ok(), file.len()))
}

/// An editor may save by renaming another file over this one, so it is the folder that is watched:
/// that of the path, and that of the file which it links to.
fn watch_folders(path: &Path, sender: Sender<()>) -> Option<RecommendedWatcher> {
    let paths = [std::path::absolute(path).ok()?, path.canonicalize().ok()?];
    let names = paths.clone().map(|path| path.file_name().map(ToOwned::to_owned));
    let tell = move |event: notify::Result<Event>| {
        let is_ours = |path: &PathBuf| names.iter().any(|name| name.as_deref() == path.file_name());
        if event.is_ok_and(|event| !event.kind.is_access() && event.paths.iter().any(is_ours)) {
            _ = sender.send(());
        }
    };
    let mut watcher = notify::recommended_watcher(tell).ok()?;
    for folder in paths.iter().filter_map(|path| path.parent()) {
        _ = watcher.watch(folder, RecursiveMode::NonRecursive);
    }
    Some(watcher)
}
