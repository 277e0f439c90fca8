//! The constants and loop variables that are in force.

use foldhash::HashMap;

use crate::net::describe_values;
use crate::source::Span;

/// Outermost first. No name shadows another.
#[derive(Default)]
pub(super) struct Scope<'a> {
    bindings: Vec<Binding<'a>>,
    positions: HashMap<&'a str, usize>,
}

pub(super) struct Binding<'a> {
    pub(super) name: &'a str,
    pub(super) span: Span,
    /// `None` after a fault in its definition.
    pub(super) value: Option<i64>,
    pub(super) is_loop_variable: bool,
}

impl<'a> Scope<'a> {
    /// Fails with the place of the binding that has the name already.
    pub(super) fn bind(&mut self, binding: Binding<'a>) -> Result<(), Span> {
        if let Some(first) = self.get(binding.name) {
            return Err(first.span);
        }
        self.positions.insert(binding.name, self.bindings.len());
        self.bindings.push(binding);
        Ok(())
    }

    pub(super) fn get(&self, name: &str) -> Option<&Binding<'a>> {
        self.positions.get(name).map(|&position| &self.bindings[position])
    }

    pub(super) fn bindings(&self) -> &[Binding<'a>] {
        &self.bindings
    }

    /// Whether the name is a loop variable, or is declared inside a loop.
    pub(super) fn varies(&self, name: &str) -> bool {
        let outer = self.positions.get(name).map_or(&[][..], |&position| &self.bindings[..=position]);
        outer.iter().any(|binding| binding.is_loop_variable)
    }

    pub(super) fn set(&mut self, position: usize, value: i64) {
        self.bindings[position].value = Some(value);
    }

    pub(super) fn truncate(&mut self, length: usize) {
        for binding in self.bindings.drain(length..) {
            self.positions.remove(binding.name);
        }
    }

    /// `i = 1, j = 4`, or nothing outside a loop.
    pub(super) fn loop_values(&self) -> Option<String> {
        let variables = self.bindings.iter().filter(|binding| binding.is_loop_variable);
        describe_values(variables.filter_map(|binding| Some((binding.name, binding.value?))))
    }
}
