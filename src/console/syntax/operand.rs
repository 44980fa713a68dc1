//! Arguments that get their meaning from the present moment.

use std::ops::Range;

use crate::console::error::CommandError;
use crate::console::wording;
use crate::debugger::{Debugger, Expr, Node, Unary};
use crate::lang::{Pc, Program};
use crate::source::{Offset, Position};
use crate::vm::CellIndex;

/// An expression that is worked out once, when its command is done.
pub struct Operand(pub Expr);

impl Operand {
    pub fn value(&self, debugger: &Debugger) -> Result<i64, CommandError> {
        Self::evaluate(&self.0.root, debugger)
    }

    /// The value as a count or a step, which cannot be negative.
    pub fn count(&self, debugger: &Debugger) -> Result<u64, CommandError> {
        let value = self.value(debugger)?;
        u64::try_from(value)
            .map_err(|_| self.error(format!("{value} is negative")).help("give 0 or more"))
    }

    /// Where a cell is asked for, a label or `cell[…]` means that cell and not its value.
    pub fn cell(&self, debugger: &Debugger) -> Result<CellIndex, CommandError> {
        match &self.0.root {
            Node::Cell(index) => self.on_a_tape(Self::evaluate(index, debugger)?),
            root if root.is_truth_value() => Err(self.condition_for_cell()),
            _ => self.index(debugger),
        }
    }

    /// Whether the cell was worked out, and might be thought to be worked out again later.
    pub fn is_computed_cell(&self) -> bool {
        let is_plain = |node: &Node| match node {
            Node::Unary(Unary::Negate, number) => matches!(**number, Node::Number(_)),
            node => matches!(node, Node::Number(_)),
        };
        !matches!(&self.0.root, Node::Cell(index) if is_plain(index)) && !is_plain(&self.0.root)
    }

    fn condition_for_cell(&self) -> CommandError {
        let Expr { root, typed, span, .. } = &self.0;
        let (cell, condition) = match root {
            Node::Binary(_, operator, operands) => {
                match (&operands[0], typed.split_at(operator.start - span.start)) {
                    (Node::Cell(_), (left, _)) => (left.trim().to_owned(), typed.to_owned()),
                    (Node::Number(cell), (_, test)) => {
                        (cell.to_string(), format!("cell[{cell}] {test}"))
                    }
                    _ => ("CELL".to_owned(), typed.to_owned()),
                }
            }
            _ => ("CELL".to_owned(), typed.to_owned()),
        };
        self.error("this is a condition, where a cell is asked for").help(format!(
            "to stop when it holds, use `when {condition}` or `watch {cell} if {condition}`"
        ))
    }

    /// The value as the number of a cell.
    pub fn index(&self, debugger: &Debugger) -> Result<CellIndex, CommandError> {
        self.on_a_tape(self.value(debugger)?)
    }

    pub fn error(&self, message: impl Into<String>) -> CommandError {
        CommandError::new(self.span(), message)
    }

    pub fn span(&self) -> Range<usize> {
        self.0.span.clone()
    }

    fn on_a_tape(&self, index: i64) -> Result<CellIndex, CommandError> {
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

/// A place in the source, and where on the command line it was given.
pub struct Place {
    pub spot: Spot,
    pub span: Range<usize>,
}

pub enum Spot {
    At(Position),
    /// Just after the first of this text.
    After(String),
}

impl Place {
    /// The first command at or after it, and a notice if the text occurs again.
    pub fn command(&self, program: &Program) -> Result<(Pc, Option<String>), CommandError> {
        let source = program.source();
        let refusal = |error| CommandError::at(self.span.clone(), error);
        let (position, notice) = match &self.spot {
            Spot::At(position) => (*position, None),
            Spot::After(text) => {
                let found = source.slice(Offset(0)..program.code_end()).match_indices(text);
                let mut ends = found.map(|(at, _)| Offset::new(at + text.len()));
                let first = ends.next().ok_or_else(|| refusal(wording::no_such_text(text)))?;
                (source.position(first), wording::text_repeats(text, first, ends, source))
            }
        };
        let pc = program.command_from(source.offset(position));
        if pc == program.end() {
            return Err(refusal(wording::no_command_from(position, program)));
        }
        Ok((pc, notice))
    }
}
