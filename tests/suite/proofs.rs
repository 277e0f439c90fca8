//! The verdicts of `pnetc prove`.
