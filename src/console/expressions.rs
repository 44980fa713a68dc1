//! Parses and evaluates expressions that are not part of a command, as an editor sends them for a
//! hover or a breakpoint's condition.

use super::error::CommandError;
use super::syntax::Arguments;
use crate::debugger::{Debugger, Expr};
use crate::vm::CellIndex;

pub fn parse_expression(text: &str, debugger: &Debugger) -> Result<Expr, CommandError> {
    parse_whole(text, debugger, Arguments::expr)
}

/// The expression's value at the current step.
pub fn evaluate(text: &str, debugger: &Debugger) -> Result<i64, CommandError> {
    // An operand is an expression that is evaluated only once.
    parse_whole(text, debugger, Arguments::operand)?.value(debugger)
}

/// The cell that a number, a label (a cell's name) or `cell[…]` refers to.
pub fn evaluate_cell(text: &str, debugger: &Debugger) -> Result<CellIndex, CommandError> {
    parse_whole(text, debugger, Arguments::cell_operand)?.cell_index(debugger)
}

/// Applies `parse` to the text, and fails if anything is left over.
fn parse_whole<'a, T>(
    text: &'a str,
    debugger: &'a Debugger,
    parse: fn(&mut Arguments<'a>) -> Result<T, CommandError>,
) -> Result<T, CommandError> {
    let mut arguments = Arguments::new(text, debugger);
    let parsed = parse(&mut arguments)?;
    arguments.finish()?;
    Ok(parsed)
}
