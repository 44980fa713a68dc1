//! Expressions over the machine's state, such as `cell[pointer + 1] > 9`, and how to evaluate them.
//! They are the conditions of stops, and what `display` shows. The console parses them. Values are
//! 64-bit integers, and as in C, any value but 0 is true. A *label* is a name for a cell.

use std::ops::Range;

use super::labels::Labels;
use crate::vm::{CellIndex, Machine, Registers};

/// An expression, and the text that it was typed as.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expr {
    pub root: Node,
    pub typed_text: String,
    /// Where that text is in the whole command line, in bytes. All other spans count from that line
    /// too.
    pub span: Range<usize>,
    /// Each word in the text whose meaning depends on the labels, and what it meant when it was
    /// typed.
    pub label_dependent_words: Vec<(Range<usize>, WordMeaning)>,
}

/// The meaning of a word that a change of labels could affect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WordMeaning {
    /// It was this cell's label.
    Cell(CellIndex),
    /// It was a built-in count such as `input`, which needs a `$` if a label has the same name.
    Count,
}

/// A count of what has been read or written. Only whole bytes count as bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Count {
    InputBytes,
    InputBits,
    OutputBytes,
    OutputBits,
}

impl Count {
    pub fn value(self, registers: &Registers) -> i64 {
        let count = match self {
            Self::InputBytes => registers.input_bits / 8,
            Self::InputBits => registers.input_bits,
            Self::OutputBytes => registers.output_bits / 8,
            Self::OutputBits => registers.output_bits,
        };
        count as i64
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EvalError {
    pub failure: EvalFailure,
    /// The span of the operator that failed.
    pub operator: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EvalFailure {
    DivisionByZero,
    ShiftOutOfRange,
    Overflow,
}

/// A node of an expression's syntax tree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Node {
    Number(i64),
    Pointer,
    Step,
    Count(Count),
    /// The value of the cell with this index.
    Cell(Box<Node>),
    Unary(Unary, Box<Node>),
    /// The operator, its span, and the left and right operands.
    Binary(Binary, Range<usize>, Box<[Node; 2]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Negate,
    /// `!`, which gives 0 or 1.
    Not,
    /// `~`, which flips every bit.
    Complement,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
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
    pub fn value(&self, machine: &Machine) -> Result<i64, EvalError> {
        self.root.value(machine)
    }

    /// The text, with each word spelt so that it means the same under these labels.
    pub fn text(&self, labels: &Labels) -> String {
        let mut text = self.typed_text.clone();
        // Last word first, so that a replacement does not shift the spans that are still to come.
        for (span, meaning) in self.label_dependent_words.iter().rev() {
            let word = span.start - self.span.start..span.end - self.span.start;
            // `name_for_commands` is the cell's label, if typing that would still mean this cell.
            let name = match meaning {
                WordMeaning::Cell(cell) => labels
                    .name_for_commands(*cell)
                    .map_or_else(|| format!("cell[{cell}]"), str::to_owned),
                WordMeaning::Count if labels.cell(&text[word.clone()]).is_some() => {
                    format!("${}", &text[word.clone()])
                }
                WordMeaning::Count => continue,
            };
            text.replace_range(word, &name);
        }
        text
    }
}

impl Node {
    /// Whether it can only be 0 or 1, for false and true.
    pub fn is_truth_value(&self) -> bool {
        use Binary::{And, Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual, Or};
        matches!(
            self,
            Self::Unary(Unary::Not, _)
                | Self::Binary(
                    And | Or | Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual,
                    ..
                )
        )
    }

    /// Whether it reads a cell whose index depends on the pointer.
    pub fn reads_cell_relative_to_pointer(&self) -> bool {
        let uses_pointer = |node: &Self| *node == Self::Pointer;
        self.contains(&|node| matches!(node, Self::Cell(index) if index.contains(&uses_pointer)))
    }

    /// Whether this node or any below it satisfies the predicate.
    fn contains(&self, predicate: &dyn Fn(&Self) -> bool) -> bool {
        predicate(self)
            || match self {
                Self::Cell(operand) | Self::Unary(_, operand) => operand.contains(predicate),
                Self::Binary(.., operands) => {
                    operands.iter().any(|operand| operand.contains(predicate))
                }
                Self::Number(_) | Self::Pointer | Self::Step | Self::Count(_) => false,
            }
    }

    pub fn value(&self, machine: &Machine) -> Result<i64, EvalError> {
        Ok(match self {
            Self::Number(number) => *number,
            Self::Pointer => machine.registers.pointer.0,
            Self::Step => machine.registers.step.0.cast_signed(),
            Self::Count(count) => count.value(&machine.registers),
            Self::Cell(index) => machine.tape.get(CellIndex(index.value(machine)?)).into(),
            Self::Unary(Unary::Negate, operand) => operand.value(machine)?.saturating_neg(),
            Self::Unary(Unary::Not, operand) => (operand.value(machine)? == 0).into(),
            Self::Unary(Unary::Complement, operand) => !operand.value(machine)?,
            Self::Binary(operator, span, operands) => {
                let [left, right] = &**operands;
                // `&&` and `||` skip their right side if the left one decides the result.
                match (operator, left.value(machine)?) {
                    (Binary::And, 0) => 0,
                    (Binary::Or, left) if left != 0 => 1,
                    (_, left) => operator
                        .apply(left, right.value(machine)?)
                        .map_err(|failure| EvalError { failure, operator: span.clone() })?,
                }
            }
        })
    }
}

impl Binary {
    pub fn apply(self, left: i64, right: i64) -> Result<i64, EvalFailure> {
        let result = match self {
            Self::Divide | Self::Remainder if right == 0 => {
                return Err(EvalFailure::DivisionByZero);
            }
            Self::ShiftLeft | Self::ShiftRight if !(0..i64::from(i64::BITS)).contains(&right) => {
                return Err(EvalFailure::ShiftOutOfRange);
            }
            // `Node::value` gets here only if the left side has not decided the result.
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
        result.ok_or(EvalFailure::Overflow)
    }
}
