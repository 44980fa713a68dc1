//! Finds typed text in a program.

use std::ops::Range;

use crate::lang::{Dialect, ascii_for_boop_symbol};

/// The bytes of the first match of `typed` at or after byte `from`, or else of the first in the
/// whole text.
pub fn find_in_code(
    typed: &str,
    text: &str,
    from: usize,
    dialect: Dialect,
) -> Option<Range<usize>> {
    // Boop's commands are cat emoji, which are hard to type, so `+` and the like find them too.
    let cat_for = |ascii| dialect.symbols().find(|&cat| ascii_for_boop_symbol(cat) == Some(ascii));
    let as_cats: Option<String> = typed.chars().map(cat_for).collect();
    // The cats are searched for only if all that was typed stands for cats, and the text has them.
    let needle = as_cats.as_deref().filter(|cats| text.contains(cats)).unwrap_or(typed);
    let from = text.ceil_char_boundary(from);
    let start = text[from..].find(needle).map(|at| from + at).or_else(|| text.find(needle))?;
    Some(start..start + needle.len())
}
