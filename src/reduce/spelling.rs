//! Advice on how else to compile a net, in words for the library and with flags for the command line.

use crate::diagnostic::Diagnostic;
use crate::options::Encoding;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Spelling {
    Words,
    Flags,
}

impl Spelling {
    /// Gives the diagnostic its help in both spellings.
    pub(crate) fn help(diagnostic: Diagnostic, word: impl Fn(Self) -> String) -> Diagnostic {
        diagnostic.help(word(Self::Words)).with_flag_help(word(Self::Flags))
    }

    pub(crate) fn either<T>(self, words: T, flags: T) -> T {
        if self == Self::Words { words } else { flags }
    }

    pub(crate) fn encoding(self, encoding: Encoding) -> String {
        self.either(format!("the encoding `{}`", encoding.name()), format!("`--encoding {}`", encoding.name()))
    }

    pub(crate) fn optimiser(self) -> &'static str {
        self.either("the optimiser", "`-O`")
    }
}
