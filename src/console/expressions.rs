//! Expressions that stand alone, as an editor sends them.

use super::error::CommandError;
use super::syntax::Arguments;
use crate::debugger::{Debugger, Expr};
use crate::vm::CellIndex;

pub fn expression(text: &str, debugger: &Debugger) -> Result<Expr, CommandError> {
    whole(text, debugger, Arguments::expr)
}

pub fn evaluate(text: &str, debugger: &Debugger) -> Result<i64, CommandError> {
    whole(text, debugger, Arguments::operand)?.value(debugger)
}

/// The cell that a number, a label or `cell[…]` names.
pub fn cell(text: &str, debugger: &Debugger) -> Result<CellIndex, CommandError> {
    whole(text, debugger, Arguments::cell)?.cell(debugger)
}

fn whole<'a, T>(
    text: &'a str,
    debugger: &'a Debugger,
    parse: fn(&mut Arguments<'a>) -> Result<T, CommandError>,
) -> Result<T, CommandError> {
    let mut arguments = Arguments::new(text, debugger);
    let parsed = parse(&mut arguments)?;
    arguments.finish().map(|()| parsed)
}
