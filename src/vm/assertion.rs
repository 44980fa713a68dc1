//! Checks the assertions in a program's comments, such as `@2=5`, against a machine. That one says
//! that the pointer is on cell 2, which holds 5, whenever the run gets there.

use super::{CellIndex, Machine};
use crate::lang::{Assertion, Program};

/// An assertion that does not hold, with what the machine has instead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FalseAssertion {
    pub assertion: Assertion,
    pub pointer: CellIndex,
    /// The value of the cell under the pointer.
    pub value: u32,
}

impl Machine {
    /// The first of the assertions just before the next command that does not hold, if any.
    pub fn false_assertion(&self, program: &Program) -> Option<FalseAssertion> {
        let is_false = |assertion: &&Assertion| {
            assertion.cell != self.registers.pointer
                || assertion.value.is_some_and(|value| value != self.cell())
        };
        let &assertion = program.assertions_at(self.registers.pc).iter().find(is_false)?;
        Some(FalseAssertion { assertion, pointer: self.registers.pointer, value: self.cell() })
    }
}
