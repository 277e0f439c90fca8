//! Writes a result whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use same_file::Handle;

use super::input::is_standard_stream;
use super::interrupt;

/// Whether the bytes must have reached the disk before they replace the old ones.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Durability {
    /// The file can be made again from its source.
    Derived,
    OnlyCopy,
}

pub(super) fn write(
    path: &Path,
    durability: Durability,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let result = match fs::metadata(path) {
        _ if is_standard_stream(path) || is_same_file(path, Handle::stdout) => buffered(io::stdout().lock(), content),
        // A device or a named pipe cannot be replaced.
        Ok(existing) if !existing.is_file() => buffered(File::options().write(true).open(path)?, content),
        existing => replace(&follow_links(path)?, existing.ok(), durability, content),
    };
    // Whoever closed the pipe has read enough.
    result.or_else(|error| if error.kind() == ErrorKind::BrokenPipe { Ok(()) } else { Err(error) })
}

pub(super) fn would_overwrite(output: &Path, input: &Path) -> bool {
    match input {
        _ if is_standard_stream(output) => false,
        _ if is_standard_stream(input) => is_same_file(output, Handle::stdin),
        _ => input.is_file() && is_same_file(output, || Handle::from_path(input)),
    }
}

fn is_same_file(path: &Path, other: impl FnOnce() -> io::Result<Handle>) -> bool {
    // Opening a named pipe would wait for its other end.
    path.is_file() && Handle::from_path(path).is_ok_and(|handle| other().is_ok_and(|other| handle == other))
}

fn buffered(writer: impl Write, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut writer = BufWriter::with_capacity(1 << 16, writer);
    content(&mut writer)?;
    writer.flush()
}

/// The file that a link leads to, whether or not it exists yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    const MOST_LINKS: usize = 40;
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else { return Ok(path) };
        path = path.parent().unwrap_or(Path::new("")).join(target);
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

fn replace(
    path: &Path,
    existing: Option<fs::Metadata>,
    durability: Durability,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    if existing.is_some() {
        // Renaming would get past a file's write protection.
        File::options().write(true).open(path)?;
    }
    interrupt::deferring(|is_interrupted| {
        let folder = path.parent().unwrap_or(Path::new("."));
        // Made by `File`, so that it gets the usual permissions and not private ones.
        let draft = tempfile::Builder::new().prefix(".pnetc-").make_in(folder, |name| File::create_new(name))?;
        if let Some(existing) = existing {
            draft.as_file().set_permissions(existing.permissions())?;
            keep_owner(draft.as_file(), &existing);
        }
        buffered(UntilInterrupted { file: draft.as_file(), is_interrupted }, content)?;
        if durability == Durability::OnlyCopy {
            draft.as_file().sync_all()?;
        }
        draft.persist(path).map(drop).map_err(|failure| failure.error)
    })
}

#[cfg(unix)]
fn keep_owner(file: &File, old: &fs::Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};
    // Only a privileged user can, and only one needs to.
    _ = fchown(file, Some(old.uid()), Some(old.gid()));
}

#[cfg(not(unix))]
fn keep_owner(_: &File, _: &fs::Metadata) {}

/// Fails once an interrupt has come, so that the unfinished file is dropped.
struct UntilInterrupted<'a> {
    file: &'a File,
    is_interrupted: &'a AtomicBool,
}

impl Write for UntilInterrupted<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.is_interrupted.load(Ordering::Relaxed) {
            Err(io::Error::other("interrupted"))
        } else {
            self.file.write(bytes)
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}
