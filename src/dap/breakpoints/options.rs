//! A breakpoint's condition, hit count and log message, parsed from the editor's text.

use std::num::NonZeroU64;

use crate::console::{self, wording};
use crate::dap::arguments;
use crate::debugger::{Debugger, Expr, OnHit, StopPoint};
use crate::source::Diagnostic;

pub struct ParsedOptions {
    pub condition: Option<Expr>,
    hit_condition: HitCondition,
    /// If there is a log message, a hit prints it and does not stop the program.
    message: Option<Vec<LogPart>>,
}

/// Which of a breakpoint's hits count. The first hit is number 1.
#[derive(Clone, Copy)]
enum HitCondition {
    /// This hit, and all after it.
    From(u64),
    /// Just this hit.
    Only(NonZeroU64),
    /// Each hit whose number is a multiple of this.
    Every(NonZeroU64),
}

/// A part of a log message: literal text, or an expression that was in braces.
enum LogPart {
    Text(String),
    Value(Expr),
}

impl ParsedOptions {
    pub fn parse(
        options: &arguments::BreakpointOptions,
        debugger: &Debugger,
    ) -> Result<Self, Diagnostic> {
        fn non_blank(text: &Option<String>) -> Option<&str> {
            text.as_deref().filter(|text| !text.trim().is_empty())
        }
        Ok(Self {
            condition: non_blank(&options.condition)
                .map(|text| parse_expression(text, debugger))
                .transpose()?,
            hit_condition: non_blank(&options.hit_condition)
                .map_or(Ok(HitCondition::From(1)), HitCondition::parse)?,
            message: non_blank(&options.log_message)
                .map(|text| parse_log_message(text, debugger))
                .transpose()?,
        })
    }

    /// Sets what a stop point does when it is hit, and how many hits it ignores first.
    pub fn apply_to(&self, point: &mut StopPoint) {
        point.on_hit = if self.message.is_some() { OnHit::Report } else { OnHit::Stop };
        point.hits_to_ignore = match self.hit_condition {
            HitCondition::From(first) => first.saturating_sub(1),
            HitCondition::Only(first) | HitCondition::Every(first) => first.get() - 1,
        };
    }

    /// Prepares a stop point for its next hit, after one that has counted.
    pub fn after_hit(&self, point: &mut StopPoint) {
        match self.hit_condition {
            HitCondition::From(_) => {}
            HitCondition::Only(_) => point.is_enabled = false,
            // Start ignoring hits again, up to the next multiple.
            HitCondition::Every(_) => self.apply_to(point),
        }
    }

    /// The log message, with its expressions evaluated now. `None` if there is no log message.
    pub fn log_line(&self, debugger: &Debugger) -> Option<String> {
        let shown = |part: &LogPart| match part {
            LogPart::Text(text) => text.clone(),
            LogPart::Value(expr) => wording::value(expr, debugger),
        };
        Some(self.message.as_ref()?.iter().map(shown).collect())
    }
}

impl HitCondition {
    /// Parses a number, which may follow `>=`, `>`, `=`, `==` or `%`.
    fn parse(text: &str) -> Result<Self, Diagnostic> {
        let digits_start = text.find(|symbol: char| symbol.is_ascii_digit()).unwrap_or(0);
        let (operator, digits) = text.split_at(digits_start);
        let count: Option<u64> = digits.trim().parse().ok();
        let condition = match operator.trim() {
            "" | ">=" => count.map(Self::From),
            ">" => count.map(|count| Self::From(count.saturating_add(1))),
            "=" | "==" => count.and_then(NonZeroU64::new).map(Self::Only),
            "%" => count.and_then(NonZeroU64::new).map(Self::Every),
            _ => None,
        };
        condition.ok_or_else(|| {
            Diagnostic::new(format!("`{text}` is not a hit count"))
                .help("give 5 for the fifth hit and all after it, == 5 for that one, or % 5 for every fifth")
        })
    }
}

fn parse_expression(text: &str, debugger: &Debugger) -> Result<Expr, Diagnostic> {
    console::parse_expression(text, debugger).map_err(|error| error.diagnostic)
}

/// Parses text with expressions in braces, such as `total is {cell[2]}`.
fn parse_log_message(mut text: &str, debugger: &Debugger) -> Result<Vec<LogPart>, Diagnostic> {
    let mut parts = Vec::new();
    while let Some((before, rest)) = text.split_once('{')
        && let Some((inside, after)) = rest.split_once('}')
    {
        parts.extend([
            LogPart::Text(before.to_owned()),
            LogPart::Value(parse_expression(inside, debugger)?),
        ]);
        text = after;
    }
    parts.push(LogPart::Text(text.to_owned()));
    Ok(parts)
}
