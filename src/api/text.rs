//! A net from text, and back.

use std::io::{self, Write};
use std::str::FromStr;

use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::formats::Format;
use crate::net::Net;
use crate::read::{ReadOptions, read};
use crate::source::Source;

/// Reads any format, and stops at the first error. [`read`] gives them all, and the warnings.
impl FromStr for Net {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        Diagnostics::first_error(|diagnostics| read(&Source::new("net", text), &ReadOptions::default(), diagnostics))
    }
}

impl Net {
    /// Writes the net in a format. What that format cannot say, such as a label in LoLA, gets a warning.
    ///
    /// # Errors
    ///
    /// Those of `out`. If the net would behave otherwise in this format, nothing is written, the reasons are
    /// in `diagnostics`, and the error has the kind [`io::ErrorKind::InvalidInput`].
    ///
    /// ```
    /// use pnetc::{Diagnostics, Format};
    ///
    /// let net: pnetc::Net = "place off = 1, on; transition up: off -> on;".parse()?;
    /// let mut pnml = Vec::new();
    /// net.write(Format::Pnml, &mut pnml, &mut Diagnostics::default())?;
    /// assert_eq!(String::from_utf8(pnml)?.parse::<pnetc::Net>()?.place_count(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn write(&self, format: Format, mut out: impl Write, diagnostics: &mut Diagnostics) -> io::Result<()> {
        format.admit(self, diagnostics).map_err(|rejected| io::Error::new(io::ErrorKind::InvalidInput, rejected))?;
        format.write(self, &mut out)
    }
}
