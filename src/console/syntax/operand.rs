//! Arguments that are parsed first, and only get their value when the command runs: operands, and
//! locations in the program.
//!
//! A *label* is a name for a cell. It is parsed into the same node as `cell[N]`.

use std::ops::Range;

use crate::console::error::CommandError;
use crate::console::wording;
use crate::debugger::{Debugger, Expr, Node, Unary};
use crate::lang::{Pc, Program};
use crate::source::{Offset, Position};
use crate::vm::CellIndex;

/// An expression that is evaluated once, when its command runs.
pub struct Operand {
    pub expr: Expr,
}

impl Operand {
    pub fn value(&self, debugger: &Debugger) -> Result<i64, CommandError> {
        Self::evaluate(&self.expr.root, debugger)
    }

    /// The value as a count or a step, which cannot be negative.
    pub fn unsigned_value(&self, debugger: &Debugger) -> Result<u64, CommandError> {
        let value = self.value(debugger)?;
        u64::try_from(value)
            .map_err(|_| self.error(format!("{value} is negative")).help("give 0 or more"))
    }

    /// The cell that the operand names. A label or `cell[…]` means that cell, and not its value.
    pub fn cell_index(&self, debugger: &Debugger) -> Result<CellIndex, CommandError> {
        match &self.expr.root {
            Node::Cell(index) => self.checked_index(Self::evaluate(index, debugger)?),
            root if root.is_truth_value() => Err(self.condition_instead_of_cell()),
            _ => self.value_as_index(debugger),
        }
    }

    /// Whether the cell that the operand names has to be computed, as for `pointer + 1`. It does
    /// not for `3`, `-1`, `cell[3]` or a label.
    pub fn is_computed(&self) -> bool {
        let index = match &self.expr.root {
            Node::Cell(index) => index,
            root => root,
        };
        match index {
            Node::Unary(Unary::Negate, negated) => !matches!(**negated, Node::Number(_)),
            _ => !matches!(index, Node::Number(_)),
        }
    }

    /// The error for a line such as `watch 1 > 2`, with the commands that the user may have meant.
    fn condition_instead_of_cell(&self) -> CommandError {
        let Expr { root, typed_text, span, .. } = &self.expr;
        let (cell, condition) = match root {
            Node::Binary(_, operator_span, operands) => {
                // `1 > 2` is split into `1 ` and `> 2`.
                let (left, test) = typed_text.split_at(operator_span.start - span.start);
                match &operands[0] {
                    Node::Cell(_) => (left.trim().to_owned(), typed_text.to_owned()),
                    Node::Number(cell) => (cell.to_string(), format!("cell[{cell}] {test}")),
                    _ => ("CELL".to_owned(), typed_text.to_owned()),
                }
            }
            _ => ("CELL".to_owned(), typed_text.to_owned()),
        };
        self.error("this is a condition, where a cell is asked for").help(format!(
            "to stop when it holds, use `when {condition}` or `watch {cell} if {condition}`"
        ))
    }

    /// The value as the number of a cell. Unlike in [`Self::cell_index`], a label or `cell[…]`
    /// gives what that cell holds.
    pub fn value_as_index(&self, debugger: &Debugger) -> Result<CellIndex, CommandError> {
        self.checked_index(self.value(debugger)?)
    }

    /// An error that points at this operand.
    pub fn error(&self, message: impl Into<String>) -> CommandError {
        CommandError::new(self.span(), message)
    }

    pub fn span(&self) -> Range<usize> {
        self.expr.span.clone()
    }

    fn checked_index(&self, index: i64) -> Result<CellIndex, CommandError> {
        CellIndex::checked(index)
            .ok_or_else(|| self.error(format!("no tape reaches as far as cell {index}")))
    }

    fn evaluate(node: &Node, debugger: &Debugger) -> Result<i64, CommandError> {
        node.value(debugger.machine()).map_err(|error| {
            CommandError::new(error.operator, wording::eval_failure(error.failure))
                .help("`print` shows each side's value")
        })
    }
}

/// A location in the program, as `break` and `until` take it.
pub struct Location {
    pub kind: LocationKind,
    /// Where on the command line it was given.
    pub span: Range<usize>,
}

pub enum LocationKind {
    Position(Position),
    /// Just after the first occurrence of this text.
    AfterText(String),
}

impl Location {
    /// The program's first command at or after the location, and a notice if the location is a text
    /// that occurs more than once.
    pub fn resolve(&self, program: &Program) -> Result<(Pc, Option<String>), CommandError> {
        let source = program.source();
        let locate = |error| CommandError::at(self.span.clone(), error);
        let (position, notice) = match &self.kind {
            LocationKind::Position(position) => (*position, None),
            LocationKind::AfterText(text) => {
                let occurrences = source.slice(Offset(0)..program.code_end()).match_indices(text);
                let mut ends = occurrences.map(|(start, _)| Offset::new(start + text.len()));
                let first_end = ends.next().ok_or_else(|| locate(wording::no_such_text(text)))?;
                (source.position(first_end), wording::text_repeats(text, first_end, ends, source))
            }
        };
        let pc = program.command_at_or_after(source.offset(position));
        if pc == program.end() {
            return Err(locate(wording::no_command_from(position, program)));
        }
        Ok((pc, notice))
    }
}
