//! Claims about actions in the logic of the Concurrency Workbench, where `&` and `|` bind equally.

use super::{Actions, Omission, omission};
use crate::net::claim::Claim;

pub(super) fn formula(claim: &Claim, actions: &Actions) -> Result<String, Omission> {
    let is_unspeakable = |name: &str| name.starts_with("min") || name.starts_with("max");
    if let Some(label) = claim.labels().into_iter().find(|&label| actions.get(label).is_some_and(is_unspeakable)) {
        return Err(Omission::Unspeakable(label));
    }
    // A label without an action never happens.
    Ok(match *claim {
        Claim::Before { earlier, later } => match (actions.get(earlier).unwrap_or(""), actions.get(later)) {
            (earlier, Some(later)) => format!("max(X. [[{later}]]F & [-{earlier}]X)"),
            (_, None) => "T".into(),
        },
        Claim::Follows { response, trigger } => match (actions.get(response), actions.get(trigger)) {
            (Some(response), Some(trigger)) => {
                let stays_possible = format!("max(Y. min(Z. <<{response}>>T | <->Z) & [-{response}]Y)");
                format!("max(X. [[{trigger}]]{stays_possible} & [-]X)")
            }
            (None, Some(trigger)) => format!("max(X. [[{trigger}]]F & [-]X)"),
            (_, None) => "T".into(),
        },
        Claim::Trace(ref labels) => {
            let steps = labels.iter().map(|&label| Some(format!("<<{}>>", actions.get(label)?)));
            steps.collect::<Option<String>>().map_or("F".into(), |steps| steps + "T")
        }
        Claim::Property(_) | Claim::Formula(_) => return Err(omission(claim)),
    })
}
