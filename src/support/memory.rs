//! Dealings with the allocator. A failed allocation aborts, and only a refusal can say why, so a pass asks ahead.

/// Whether the system would grant so many more bytes now. Nothing is written to them, so asking is quick.
pub(crate) fn has_room(bytes: u64) -> bool {
    usize::try_from(bytes).is_ok_and(|bytes| {
        let mut probe = Vec::<u8>::new();
        let is_granted = probe.try_reserve_exact(bytes).is_ok();
        std::hint::black_box(probe);
        is_granted
    })
}

/// Lets each pass reuse the arrays of the one before, which saves a tenth of the time on a large net.
///
/// glibc gives a freed block back to the system, unless it has seen a larger one freed, of up to 32 MiB.
pub(crate) fn keep_freed_blocks() {
    has_room(31 << 20);
}
