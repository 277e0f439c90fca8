//! Decides assertions.
