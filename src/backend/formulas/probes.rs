//! A modal formula cannot see parameters. A probe is a self-loop that is enabled where a condition holds.

use foldhash::HashMap;

use super::conditions::Conditions;
use crate::backend::names::Names;

pub(in crate::backend) struct Probe {
    pub(in crate::backend) action: String,
    pub(in crate::backend) condition: String,
}

pub(super) struct Probes<'a> {
    pub(super) conditions: Conditions<'a>,
    names: &'a mut Names,
    list: Vec<Probe>,
    by_condition: HashMap<String, String>,
}

impl<'a> Probes<'a> {
    pub(super) fn new(conditions: Conditions<'a>, names: &'a mut Names) -> Self {
        Probes { conditions, names, list: Vec::new(), by_condition: HashMap::default() }
    }

    /// The formula that is true where the condition is.
    pub(super) fn see(&mut self, condition: String) -> String {
        if matches!(&*condition, "true" | "false") {
            return condition;
        }
        let action = self.by_condition.entry(condition).or_insert_with_key(|condition| {
            let name = self.names.fresh(&format!("probe_{}", self.list.len() + 1));
            let action = self.names.text(name).to_owned();
            self.list.push(Probe { action: action.clone(), condition: condition.clone() });
            action
        });
        format!("<{action}>true")
    }

    pub(super) fn into_list(self) -> Vec<Probe> {
        self.list
    }
}
