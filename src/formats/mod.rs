//! The formats that a net can be in: telling them apart, and reading and writing those of other tools.

mod cursor;
mod detect;
mod foreign;
mod ignored;
mod lola;
mod losses;
mod names;
mod pnml;
mod silence;
mod tina;
mod wiring;

use std::io::{self, Write};

pub(crate) use detect::detect;
pub(crate) use silence::note_silent_looks;

use crate::diagnostic::{Diagnostics, Rejected};
use crate::net::Net;
use crate::pnet;

pub(crate) use {lola::read as read_lola, pnml::read as read_pnml, tina::read as read_tina};

/// A kind of file that holds a net.
///
/// ```
/// let net: pnetc::Net = "place off = 1, on; transition up: off -> on;".parse()?;
/// net.write(pnetc::Format::Lola, std::io::stdout(), &mut pnetc::Diagnostics::default())?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Our own language.
    Pnet,
    /// The Petri Net Markup Language.
    Pnml,
    /// The text of the LoLA model checker.
    Lola,
    /// The `.net` text of the Tina toolbox.
    Tina,
}

impl Format {
    pub(crate) const ALL: [Self; 4] = [Self::Pnet, Self::Pnml, Self::Lola, Self::Tina];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Format::Pnet => "pnet",
            Format::Pnml => "pnml",
            Format::Lola => "lola",
            Format::Tina => "tina",
        }
    }

    /// The usual one first.
    pub(crate) fn extensions(self) -> &'static [&'static str] {
        match self {
            Format::Pnet => &["pnet"],
            Format::Pnml => &["pnml", "xml"],
            Format::Lola => &["lola"],
            Format::Tina => &["net", "tina"],
        }
    }

    /// As a message calls it.
    pub(crate) fn title(self) -> &'static str {
        match self {
            Format::Pnet => "`.pnet`",
            Format::Pnml => "PNML",
            Format::Lola => "LoLA",
            Format::Tina => "Tina",
        }
    }

    /// Refuses a net that would behave otherwise in this format, and warns of what else would be lost.
    pub(crate) fn admit(self, net: &Net, diagnostics: &mut Diagnostics) -> Result<(), Rejected> {
        match self {
            Format::Pnet | Format::Pnml => {
                losses::warn_of_unportable_assertions(net, diagnostics);
                Ok(())
            }
            Format::Lola => lola::admit(net, diagnostics),
            Format::Tina => tina::admit(net, diagnostics),
        }
    }

    /// Writes a net that [`Format::admit`] has taken.
    pub(crate) fn write(self, net: &Net, out: &mut dyn Write) -> io::Result<()> {
        match self {
            Format::Pnet => pnet::print(net, out),
            Format::Pnml => pnml::write(net, out),
            Format::Lola => lola::write(net, out),
            Format::Tina => tina::write(net, out),
        }
    }
}
