//! Decides which statements (comments that describe code) are labels. A *label* is a comment that
//! is shown beside a command, as in the debugger's list of running loops, so it has to be about
//! that command and to make sense by itself.
//!
//! A file's title is not a label, and nor is prose that runs over several lines. A comment on a
//! line of its own is a *heading*, and labels only the block of code directly under it:
//!
//! ```text
//! Doubler        the title, so not a label
//! , read it      labels its own line
//! double it      a heading
//! [>++<-]        labelled by the heading
//! ```

use super::Statement;
use crate::lang::Dialect;
use crate::source::Offset;

/// A comment that ends with one of these words, or with a comma, goes on in the next line.
const JOINING_WORDS: [&str; 4] = ["and", "or", "but", "then"];

/// Visits a program's lines in order. It makes a statement a label by setting its `label_end`,
/// which is where the labelled code ends.
pub struct Labeller {
    dialect: Dialect,
    above: Above,
    /// Whether a comment beside code has left its sentence unfinished.
    is_mid_sentence: bool,
}

/// What stands above the next line to be visited.
#[derive(Clone, Copy)]
enum Above {
    /// No comment, name or command, so a comment line here is the title.
    Nothing,
    /// A comment line that can be a label.
    Heading { indent: usize },
    /// A heading with this indent, and some of its code.
    Block { indent: usize },
    /// A comment line that cannot be a label.
    Prose,
    /// Anything else: a blank line, or code that is under no heading.
    Other,
}

impl Labeller {
    pub fn new(dialect: Dialect) -> Self {
        Self { dialect, above: Above::Nothing, is_mid_sentence: false }
    }

    /// Visits a line that has a comment and no code.
    pub fn visit_comment_line(&mut self, line: &str) {
        self.above = match self.above {
            Above::Nothing | Above::Heading { .. } | Above::Prose => Above::Prose,
            Above::Block { .. } | Above::Other if self.is_mid_sentence => Above::Prose,
            Above::Block { .. } | Above::Other => Above::Heading { indent: indent_of(line) },
        };
        self.is_mid_sentence = false;
    }

    /// Visits a line with code and a comment. Its `statement` labels the line, unless it is only a
    /// fragment of a sentence that runs over several lines.
    pub fn visit_comment_beside_code(&mut self, line: &str, statement: &mut Statement) {
        let trailing_comment = self.after_last_command(line);
        let is_fragment = self.is_mid_sentence || is_unfinished(trailing_comment);
        if !is_fragment {
            statement.label_end = Some(statement.line.end);
        }
        self.is_mid_sentence = is_fragment && !trailing_comment.ends_with(['.', '!', '?']);
        self.above = Above::Other;
    }

    /// `end` is the offset at which the line ends, and `heading` is the statement of the latest
    /// comment line. If this line belongs to that heading's block, the label is extended over it.
    pub fn visit_line_without_comment(
        &mut self,
        line: &str,
        end: Offset,
        heading: Option<&mut Statement>,
    ) {
        self.is_mid_sentence = self.is_mid_sentence && is_unfinished(self.after_last_command(line));
        // A `$` starts a cell's name, as in `$total=1`.
        let is_content = |symbol| symbol == '$' || self.dialect.is_command_symbol(symbol);
        self.above = match self.above {
            Above::Nothing if !line.contains(is_content) => Above::Nothing,
            _ if line.trim().is_empty() => Above::Other,
            Above::Heading { indent } | Above::Block { indent }
                if indent_of(line) >= indent
                    && let Some(heading) = heading =>
            {
                heading.label_end = Some(end);
                Above::Block { indent }
            }
            _ => Above::Other,
        };
    }

    fn after_last_command<'a>(&self, line: &'a str) -> &'a str {
        line.rsplit(|symbol| self.dialect.is_command_symbol(symbol))
            .next()
            .unwrap_or_default()
            .trim()
    }
}

fn indent_of(line: &str) -> usize {
    line.len() - line.trim_start().len()
}

/// Whether a comment's sentence goes on in the next line.
fn is_unfinished(comment: &str) -> bool {
    comment.ends_with(',')
        || comment.split_whitespace().next_back().is_some_and(|word| JOINING_WORDS.contains(&word))
}
