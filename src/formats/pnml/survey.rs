//! What a file holds beside the net that is read, and whether that net is the one to read.

use super::components::Shared;
use super::xml::Tag;
use crate::diagnostic::{Code, Diagnostic};
use crate::formats::foreign;
use crate::net::unknown_net;
use crate::source::Span;
use crate::support::text::{list, quote, shell_word};

#[derive(Default)]
pub(super) struct Survey<'a> {
    pub(super) root: Option<Tag<'a>>,
    pub(super) nets: Vec<NetTag>,
    pub(super) shared: Shared,
}

pub(super) struct NetTag {
    /// The id. A net without one goes by its position.
    pub(super) key: String,
    pub(super) span: Span,
    /// Only TAPAAL says.
    pub(super) is_active: Option<bool>,
}

impl Survey<'_> {
    pub(super) fn has_components(&self) -> bool {
        self.nets.len() > 1 && self.nets.iter().any(|net| net.is_active == Some(true))
    }

    pub(super) fn check_choice(&self, wanted: Option<&str>) -> Result<(), Diagnostic> {
        let ids = || list(self.nets.iter().map(|net| quote(&net.key)), "and", 12);
        let chosen: Vec<_> = self.nets.iter().filter(|net| wanted.is_none_or(|wanted| wanted == net.key)).collect();
        match (&chosen[..], wanted) {
            ([_], _) => Ok(()),
            ([], Some(wanted)) if !self.nets.is_empty() => Err(unknown_net(wanted, &ids())),
            ([], _) => Err(no_net(self.root)),
            ([first, second, ..], wanted) => {
                let error = Diagnostic::new(Code::SeveralNets, format!("the file holds several nets: {}", ids()))
                    .label(second.span, "a second net")
                    .label(first.span, "the first net");
                let with_flag = format!("pick one by its id, as in `--net {}`", shell_word(&first.key));
                Err(match wanted {
                    None => error.help("pick one by its id").with_flag_help(with_flag),
                    Some(_) => error.help("they can only be told apart if they have different ids"),
                })
            }
        }
    }
}

fn no_net(root: Option<Tag<'_>>) -> Diagnostic {
    let diagnostic =
        Diagnostic::new(Code::NoNet, "the XML holds no PNML `<net>`").help("export the model as a Petri net in PNML");
    let Some(root) = root else { return diagnostic };
    foreign::in_xml(root.name, root.span)
        .unwrap_or_else(|| diagnostic.label(root.span, "no `<net>` directly inside this"))
}
