//! Lets a second core work ahead on a large input or output. Where no thread can be had, the caller does it all.

use std::io::{self, ErrorKind, Write};
use std::sync::mpsc::{SyncSender, sync_channel};
use std::sync::{Mutex, PoisonError};
use std::thread::{Builder, scope};

/// Hands `consume` the items, which another thread makes at most `lead` ahead of it.
pub(crate) fn read_ahead<T: Send, R>(
    items: impl Iterator<Item = T> + Send,
    lead: usize,
    consume: impl FnOnce(&mut dyn Iterator<Item = T>) -> R,
) -> R {
    let (items, (sender, receiver)) = (Mutex::new(items), sync_channel(lead));
    let items = &|| items.lock().unwrap_or_else(PoisonError::into_inner);
    scope(|scope| match Builder::new().spawn_scoped(scope, move || items().try_for_each(|it| sender.send(it))) {
        Ok(_) => consume(&mut receiver.into_iter()),
        Err(_) => consume(&mut *items()),
    })
}

/// Writes two texts in a row. Another thread makes the second, at most `lead` writes ahead of `out`.
pub(crate) fn write_both(
    out: &mut dyn Write,
    lead: usize,
    first: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    second: impl Fn(&mut dyn Write) -> io::Result<()> + Sync,
) -> io::Result<()> {
    let (second, (sender, receiver)) = (&second, sync_channel(lead));
    scope(|scope| {
        let worker = Builder::new().spawn_scoped(scope, move || second(&mut Chunks(sender)));
        // Moved here, so that a failure hangs up on the worker before the scope waits for it.
        let mut chunks = receiver.into_iter();
        first(out)?;
        let Ok(worker) = worker else { return second(out) };
        chunks.try_for_each(|chunk| out.write_all(&chunk))?;
        worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

struct Chunks(SyncSender<Vec<u8>>);

impl Write for Chunks {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.send(bytes.to_vec()).map(|()| bytes.len()).map_err(|_| ErrorKind::BrokenPipe.into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reader_gets_the_items_in_order_and_may_stop_early() {
        assert_eq!(read_ahead(0u64.., 2, |items| items.take(100).collect::<Vec<_>>()), Vec::from_iter(0..100));
    }

    #[test]
    fn the_second_text_follows_the_first_until_the_writer_fails() {
        let endless = |out: &mut dyn Write| (0u64..).try_for_each(|number| write!(out, "{number}"));
        for (room, expected) in [(2, "ab"), (9, "abc012345")] {
            let mut text = vec![0; room];
            let error = write_both(&mut &mut text[..], 2, |out| out.write_all(b"abc"), endless).unwrap_err();
            assert_eq!((&text[..], error.kind()), (expected.as_bytes(), ErrorKind::WriteZero));
        }
    }
}
