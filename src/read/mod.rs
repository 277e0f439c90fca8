//! A source to the net that the user means: any format, with the options that change a net.

mod adjust;
mod lint;

use crate::classify::check_assertions;
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Rejected};
use crate::formats::{self, Format};
use crate::net::Net;
use crate::pnet;
use crate::source::{Flaw, Source, Span};
use crate::support::text::quote;

pub(crate) use adjust::Hiding;

/// Changes to a net as it is read. Start from `ReadOptions::default()`.
///
/// ```
/// let mut options = pnetc::ReadOptions::default();
/// options.hide.push("skip*".into());
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Labels that match one of these become silent. `*` and `?` are wildcards.
    pub hide: Vec<String>,
    /// Places, and the initial tokens to give them.
    pub mark: Vec<(String, u32)>,
    /// Constants of a `.pnet` file, and the values to give them.
    pub constants: Vec<(String, i64)>,
    /// The id of the net to read from a PNML file that holds several.
    pub net: Option<String>,
}

/// Reads a net from `.pnet`, PNML, LoLA or Tina, told apart by content.
///
/// ```
/// let source = pnetc::Source::new("n.pnet", "const N = 1; place p[0..N];");
/// let mut options = pnetc::ReadOptions::default();
/// options.constants.push(("N".into(), 5));
/// assert_eq!(pnetc::read(&source, &options, &mut pnetc::Diagnostics::default())?.place_count(), 5);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn read(source: &Source, options: &ReadOptions, diagnostics: &mut Diagnostics) -> Result<Net, Rejected> {
    diagnostics.guard(|diagnostics| read_despite_assertions(source, options, diagnostics))?
}

/// A failed `is` assertion is reported, but leaves a net in which later stages can find more.
pub(crate) fn read_despite_assertions(
    source: &Source,
    options: &ReadOptions,
    diagnostics: &mut Diagnostics,
) -> Result<Net, Rejected> {
    check_decoding(source, diagnostics)?;
    let format = formats::detect(source).map_err(|foreign| diagnostics.reject(foreign))?;
    let mut net = diagnostics.guard(|diagnostics| parse(source, format, options, diagnostics))??;
    check_assertions(&net, diagnostics);
    diagnostics.guard(|diagnostics| adjust::adjust(&mut net, options, diagnostics))?;
    lint::lint(&net, diagnostics);
    // In `.pnet`, a label is what its author typed.
    if format != Format::Pnet {
        formats::note_silent_looks(&net, diagnostics);
    }
    Ok(net)
}

fn parse(
    source: &Source,
    format: Format,
    options: &ReadOptions,
    diagnostics: &mut Diagnostics,
) -> Result<Net, Rejected> {
    for (name, _) in options.constants.iter().filter(|_| format != Format::Pnet) {
        diagnostics.push(pnet::unknown_override(name, std::iter::empty()));
    }
    let net = match format {
        Format::Pnml => return formats::read_pnml(source, options.net.as_deref(), diagnostics),
        Format::Lola => formats::read_lola(source, diagnostics)?,
        Format::Tina => formats::read_tina(source, diagnostics)?,
        Format::Pnet => {
            let tree = pnet::parse(source, diagnostics);
            pnet::lower(source, &tree, &options.constants, diagnostics)
        }
    };
    if let Some(wanted) = options.net.as_ref().filter(|wanted| **wanted != net.name) {
        diagnostics.push(crate::net::unknown_net(wanted, &quote(&net.name)));
    }
    Ok(net)
}

/// Reports what went wrong when the bytes of `source` became text.
pub(crate) fn check_decoding(source: &Source, diagnostics: &mut Diagnostics) -> Result<(), Rejected> {
    const SAVE_AS_UTF8: &str = "save the file as UTF-8";
    let character_at = |offset: usize| Span::new(offset, source.text().ceil_char_boundary(offset + 1));
    let error = match source.flaw() {
        None => return Ok(()),
        Some(&Flaw::Guessed { offset }) => {
            let warning = Diagnostic::new(Code::GuessedEncoding, "the file is not UTF-8, and is read as Windows-1252");
            diagnostics.push(warning.label(character_at(offset), "check that this reads right").help(SAVE_AS_UTF8));
            return Ok(());
        }
        Some(&Flaw::Stray { offset }) => {
            let warning = Diagnostic::new(Code::StrayByte, "the file is UTF-8, but has a byte that is no character");
            diagnostics.push(
                warning
                    .label(character_at(offset), "the first, read as in Windows-1252")
                    .help("type the character again, or delete it"),
            );
            return Ok(());
        }
        Some(Flaw::TooLarge) => Diagnostic::new(Code::TooLarge, "the file is larger than the limit of 1 GiB"),
        Some(Flaw::Foreign(kind)) => Diagnostic::new(Code::Undecodable, format!("the file is {kind}"))
            .help("pnetc reads nets and `.aut` files as plain text, in UTF-8 or UTF-16"),
        Some(Flaw::UnknownEncoding(label)) => {
            Diagnostic::new(Code::Undecodable, format!("the XML declares an unknown encoding, {}", quote(label)))
                .help(SAVE_AS_UTF8)
        }
        Some(&Flaw::Malformed { encoding, offset }) => {
            Diagnostic::new(Code::Undecodable, format!("the file is not valid {encoding}"))
                .label(character_at(offset), "these bytes are no character")
                .help("the file may be damaged or cut off; save it again")
        }
    };
    Err(diagnostics.reject(error))
}
