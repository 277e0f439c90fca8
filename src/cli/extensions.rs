//! What the extension of an output file promises.

use std::path::Path;

use super::arguments::has_extension;
use super::job::Job;
use crate::diagnostic::{Code, Diagnostic, Rejected};
use crate::support::text::quote;

/// Extensions, what they mean, and how to get it.
const MEANINGS: [(&[&str], &str, &str); 16] = [
    (&["pnet"], "a net", "`pnetc convert` writes one"),
    (&["pnml"], "PNML", "`pnetc convert` writes it"),
    (&["xml"], "XML", "`pnetc convert` writes PNML"),
    (&["lola"], "a LoLA net", "`pnetc convert` writes one"),
    (&["net", "tina"], "a Tina net", "`pnetc convert` writes one"),
    (&["mcrl2"], "an mCRL2 process", "`pnetc compile` writes one"),
    (&["cwb", "ccs"], "CCS for the Workbench", "`pnetc compile --to cwb` writes it"),
    (&["lps", "lts", "pbes"], "a binary file of mCRL2", "its tools make one from what `pnetc compile` writes"),
    (&["mcf"], "a formula for mCRL2", "`pnetc compile --assertions DIR` writes them"),
    (&["aut"], "a state space", "`pnetc explore -o` writes one"),
    (&["fsm", "bcg"], "a state space for another tool", "`ltsconvert` makes one from the `.aut` of `pnetc explore -o`"),
    (&["svg"], "a picture", "`pnetc draw` writes one"),
    (&["dot", "gv"], "a graph for Graphviz", "`pnetc draw` writes that of the net"),
    (
        &["png", "pdf", "jpg", "jpeg", "gif", "eps", "ps"],
        "a picture that pnetc does not make",
        "`pnetc draw` writes SVG, and DOT for Graphviz, as in `dot -Tpng`",
    ),
    (&["json"], "JSON", "`--json` prints it, in the commands that give an answer"),
    (
        &["bpmn", "xes", "cpn", "tpn", "apt", "ll_net"],
        "a format that pnetc does not write",
        "`pnetc convert` writes PNML, which most tools import",
    ),
];

/// Objects to an `output` whose extension means something, and is none of those that suit what is `written`.
/// It is only a warning if the user has named the format too.
pub(super) fn check_extension(
    job: &mut Job,
    output: Option<&Path>,
    written: &[&str],
    is_named: bool,
) -> Result<(), Rejected> {
    let meaning =
        MEANINGS.iter().find(|(extensions, _, _)| has_extension(output, extensions) && !has_extension(output, written));
    let (Some((_, meaning, way)), Some(path), Some(right)) = (meaning, output, written.first()) else { return Ok(()) };
    let message =
        format!("the name {} promises {meaning}, but this writes `.{right}`", quote(&path.display().to_string()));
    let help = format!("{way}; or end the name in `.{right}`");
    if is_named {
        job.diagnostics.push(Diagnostic::new(Code::MisleadingName, message).help(help));
        return Ok(());
    }
    Err(job.reject(Diagnostic::new(Code::Usage, message).help(help)))
}
