//! Expressions over the machine's state, in 64-bit integers.

mod lex;
mod parse;

use std::ops::Range;

pub(super) use lex::is_word_character;
pub(super) use parse::parse;

use super::CommandError;
use super::labels::Labels;
use crate::vm::{CellIndex, Machine};

pub const KEYWORDS: [&str; 3] = ["cell", "pointer", "step"];

/// Spans are bytes of the command line that the expression was part of.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expr {
    root: Node,
    text: String,
    pub span: Range<usize>,
    /// Each label in the text, and the cell that it named at the time.
    named: Vec<(Range<usize>, CellIndex)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Node {
    Number(i64),
    Pointer,
    Step,
    Cell(Box<Node>),
    Unary(Unary, Box<Node>),
    Binary(Binary, Range<usize>, Box<[Node; 2]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Unary {
    Negate,
    Not,
    Complement,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Binary {
    Or,
    And,
    BitOr,
    BitXor,
    BitAnd,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    ShiftLeft,
    ShiftRight,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

impl Expr {
    pub fn number(number: i64) -> Self {
        Self { root: Node::Number(number), text: number.to_string(), span: 0..0, named: Vec::new() }
    }

    pub fn value(&self, machine: &Machine) -> Result<i64, CommandError> {
        self.root.value(machine)
    }

    /// The value as a count or a step, which cannot be negative.
    pub(super) fn count(&self, machine: &Machine) -> Result<u64, CommandError> {
        let value = self.value(machine)?;
        u64::try_from(value)
            .map_err(|_| self.error(format!("{value} is negative")).help("give 0 or more"))
    }

    /// Where a cell is asked for, a label or `cell[…]` means that cell and not its value.
    pub(super) fn cell(&self, machine: &Machine) -> Result<CellIndex, CommandError> {
        let index = match &self.root {
            Node::Cell(index) => index.value(machine)?,
            other => other.value(machine)?,
        };
        self.index(index)
    }

    pub(super) fn index(&self, index: i64) -> Result<CellIndex, CommandError> {
        CellIndex::checked(index)
            .ok_or_else(|| self.error(format!("no tape reaches as far as cell {index}")))
    }

    pub(super) fn error(&self, message: impl Into<String>) -> CommandError {
        CommandError::new(self.span.clone(), message)
    }

    /// The text, with each cell under the label that it has now.
    pub(super) fn text(&self, labels: &Labels) -> String {
        let mut text = self.text.clone();
        for (span, cell) in self.named.iter().rev() {
            let name = labels.of(*cell).map_or_else(|| format!("cell[{cell}]"), str::to_owned);
            text.replace_range(span.start - self.span.start..span.end - self.span.start, &name);
        }
        text
    }
}

impl Node {
    fn value(&self, machine: &Machine) -> Result<i64, CommandError> {
        Ok(match self {
            Self::Number(number) => *number,
            Self::Pointer => machine.now.pointer.0,
            Self::Step => machine.now.step.0.cast_signed(),
            Self::Cell(index) => machine.tape.get(CellIndex(index.value(machine)?)).into(),
            Self::Unary(Unary::Negate, operand) => operand.value(machine)?.saturating_neg(),
            Self::Unary(Unary::Not, operand) => (operand.value(machine)? == 0).into(),
            Self::Unary(Unary::Complement, operand) => !operand.value(machine)?,
            Self::Binary(operator, span, operands) => match (operator, operands[0].value(machine)?)
            {
                (Binary::And, 0) => 0,
                (Binary::Or, left) if left != 0 => 1,
                (_, left) => {
                    (operator.apply(left, operands[1].value(machine)?)).map_err(|why| {
                        CommandError::new(span.clone(), why).help("`print` shows each side's value")
                    })?
                }
            },
        })
    }
}

impl Binary {
    fn apply(self, left: i64, right: i64) -> Result<i64, &'static str> {
        let result = match self {
            Self::Divide | Self::Remainder if right == 0 => return Err("division by zero"),
            Self::ShiftLeft | Self::ShiftRight if !(0..64).contains(&right) => {
                return Err("a shift must be by 0 to 63 bits");
            }
            // The left side has not decided these.
            Self::Or | Self::And => Some((right != 0).into()),
            Self::BitOr => Some(left | right),
            Self::BitXor => Some(left ^ right),
            Self::BitAnd => Some(left & right),
            Self::Equal => Some((left == right).into()),
            Self::NotEqual => Some((left != right).into()),
            Self::Less => Some((left < right).into()),
            Self::LessOrEqual => Some((left <= right).into()),
            Self::Greater => Some((left > right).into()),
            Self::GreaterOrEqual => Some((left >= right).into()),
            Self::ShiftLeft => i64::try_from(i128::from(left) << right).ok(),
            Self::ShiftRight => Some(left >> right),
            Self::Add => left.checked_add(right),
            Self::Subtract => left.checked_sub(right),
            Self::Multiply => left.checked_mul(right),
            Self::Divide => left.checked_div(right),
            Self::Remainder => left.checked_rem(right),
        };
        result.ok_or("the result does not fit in 64 bits")
    }
}
