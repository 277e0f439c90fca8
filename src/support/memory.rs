//! Asks ahead whether memory will last. A failed allocation aborts, and only a refusal can say why.

/// Whether the system would grant so many more bytes now. Nothing is written to them, so asking is quick.
pub(crate) fn has_room(bytes: u64) -> bool {
    usize::try_from(bytes).is_ok_and(|bytes| {
        let mut probe = Vec::<u8>::new();
        let is_granted = probe.try_reserve_exact(bytes).is_ok();
        std::hint::black_box(probe);
        is_granted
    })
}
