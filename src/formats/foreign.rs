//! Files that get passed for a net, in formats that are not read.

use memchr::memmem;

use crate::diagnostic::{Code, Diagnostic};
use crate::pnet::lexer::tokens;
use crate::source::Span;

/// What a file is, and how to get a net from it.
type Foreign = (&'static str, &'static str);

const NETS: &str = "a net is `.pnet`, PNML, LoLA or Tina";
const OUR_OUTPUTS: [(&str, &str); 3] =
    [("des (", "a state space"), ("% Net ", "an mCRL2 process"), ("* Net ", "a CCS process")];

const BPMN: Foreign = (
    "a BPMN model",
    "pm4py makes PNML of it: `pm4py.write_pnml(*pm4py.convert_to_petri_net(pm4py.read_bpmn(FILE)), \"net.pnml\")`",
);
const CPN: Foreign = (
    "a coloured net of CPN Tools",
    "give it the colour set `UNIT` alone, or unfold it, and save it as PNML, which CPN Tools 4 can do",
);
const XES: Foreign = (
    "an XES event log",
    "mine a net from it, and save that as PNML: \
     `pm4py.write_pnml(*pm4py.discover_petri_net_inductive(pm4py.read_xes(FILE)), \"net.pnml\")`",
);
const APT: Foreign = ("in APT's format", "APT makes PNML of it: `apt pn_convert apt pnml FILE`");
const PEP: Foreign = ("in PEP's `ll_net` format", "export it as PNML from PEP, or from another tool that opens it");
const WOFLAN: Foreign = ("in Woflan's `tpn` format", "import it into ProM, and export the net as PNML");
const SPEC: Foreign =
    ("a `.spec` file of MIST", "FastForward translates it into LoLA, which pnetc reads, and write as PNML");
const NDR: Foreign = ("a drawing in Tina's `ndr` format", "Tina makes PNML of it: `ndrio FILE net.pnml`");

pub(super) fn in_text(text: &str) -> Option<Diagnostic> {
    if let Some((_, kind)) = OUR_OUTPUTS.iter().find(|(start, _)| text.starts_with(start)) {
        let error = Diagnostic::new(Code::Undecodable, format!("the file is {kind}, and not a net")).help(NETS);
        return Some(error.with_flag_help(format!("{NETS}; only `verify --against` also takes `.aut`")));
    }
    let is_decimal = |word: &str| word.parse::<f32>().is_ok();
    let mut words = after_comments(text).split_whitespace();
    let foreign = match [(); 3].map(|()| words.next().unwrap_or_default()) {
        ["PEP", ..] => PEP,
        [".name" | ".type" | ".description" | ".options" | ".places" | ".transitions", ..] => APT,
        ["vars", ..] if text.contains("rules") => SPEC,
        ["p" | "t" | "n", x, y] if is_decimal(x) && is_decimal(y) => NDR,
        _ if is_woflan(text) => WOFLAN,
        _ => return None,
    };
    Some(error(Code::Undecodable, foreign))
}

/// For XML without a net, by the name of its root.
pub(super) fn in_xml(root: &str, span: Span) -> Option<Diagnostic> {
    let foreign = match root {
        "definitions" => BPMN,
        "workspaceElements" => CPN,
        "log" => XES,
        _ => return None,
    };
    Some(error(Code::NoNet, foreign).label(span, "this is not `<pnml>`"))
}

fn error(code: Code, (kind, help): Foreign) -> Diagnostic {
    Diagnostic::new(code, format!("the file is {kind}, which pnetc does not read")).help(help)
}

fn after_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let rest = if text.starts_with('#') || text.starts_with("//") {
            // Every line end of `.pnet`, so that its comments end where they do there.
            text.split_once(['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}'])
        } else if let Some(inside) = text.strip_prefix("/*") {
            inside.split_once("*/")
        } else {
            return text;
        };
        text = rest.map_or("", |(_, rest)| rest);
    }
}

/// Woflan's places look like ours. Its `trans t in p out q;` does not.
fn is_woflan(text: &str) -> bool {
    if memmem::find(text.as_bytes(), b"trans ").is_none() {
        return false;
    }
    let mut words = tokens(text).filter(|(token, _)| !token.is_comment()).map(|(_, span)| &text[span.range()]);
    while let Some(keyword @ ("place" | "trans")) = words.next() {
        if words.by_ref().take_while(|&word| word != ";").any(|word| matches!(word, "=" | ":" | "->")) {
            return false;
        } else if keyword == "trans" {
            return true;
        }
    }
    false
}
