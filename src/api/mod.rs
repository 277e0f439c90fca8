//! The library's face: typed views of what the passes make. The IRs stay private, and free to change.

mod builder;
mod elements;
mod exploring;
mod proving;
mod text;
mod verifying;

pub use builder::{NetBuilder, TransitionBuilder};
pub use elements::{Arc, Marking, Place, PlaceId, Transition, TransitionId};
pub use exploring::{Exploration, Run, Stop, explore};
pub use proving::{Outcome, Verdict, prove};
pub use verifying::{Verification, verify};

use std::borrow::Cow;

use crate::classify::with_implied_final;
use crate::net::Net;

/// A workflow net that states no final marking has one all the same.
fn with_finals(net: &Net) -> Cow<'_, Net> {
    if net.finals.is_empty() { Cow::Owned(with_implied_final(net.clone())) } else { Cow::Borrowed(net) }
}
