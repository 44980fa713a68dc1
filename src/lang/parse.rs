//! The parser for all four languages. It makes one pass over the text, and does not recurse, so
//! loops may nest to any depth.
//!
//! In Boop, a 👉 *boops* the next symbol, and the two make one command. 😻 and 🙀 are its brackets.

use super::runs::{LONG_RUN_LENGTH, count_leading};
use super::{Dialect, Loop, LoopId, Op, Pc, Program, boop};
use crate::source::{Diagnostic, Offset, Source};

/// The length in UTF-8 of each of Boop's symbols.
const EMOJI_BYTES: usize = 4;
/// The limit on the number of loops grows with the text, but is never below this. See
/// [`Parser::push`].
const MIN_LOOP_LIMIT: usize = 1 << 20;

/// Whether `#` is the command that dumps cells, or a comment.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum HashMode {
    #[default]
    Command,
    Comment,
}

/// Whether `!` is a comment, or separates the program from its input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum BangMode {
    #[default]
    Comment,
    /// The first `!` outside any loop ends the program, and its input follows.
    StartsInput,
}

/// Whether a program's brackets have to match.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum BracketMode {
    #[default]
    Matched,
    /// Brackets are left out of the commands and listed separately, so they need not match. This
    /// lets the search for repairs load a program that has a bracket missing.
    Omitted,
}

/// Whether a run checks the `@` assertions in comments.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum AssertionMode {
    #[default]
    Ignored,
    Checked,
}

/// Everything that decides how a text is parsed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Syntax {
    pub assertions: AssertionMode,
    pub dialect: Dialect,
    pub hash: HashMode,
    pub bang: BangMode,
    pub brackets: BracketMode,
}

impl From<Dialect> for Syntax {
    fn from(dialect: Dialect) -> Self {
        Self {
            dialect,
            hash: HashMode::Command,
            bang: BangMode::Comment,
            brackets: BracketMode::Matched,
            assertions: AssertionMode::Ignored,
        }
    }
}

#[derive(Debug)]
pub struct ParsedProgram {
    pub program: Program,
    /// The `!` that ended the program, if one did.
    pub bang: Option<Offset>,
}

/// The byte index at which the program starts: 0, or after a first line such as
/// `#!/usr/bin/env bfdbg`.
pub(super) fn after_shebang(text: &str) -> usize {
    if !text.starts_with("#!") {
        return 0;
    }
    text.find(['\n', '\r']).unwrap_or(text.len())
}

pub fn parse(source: Source, syntax: Syntax) -> Result<ParsedProgram, Diagnostic> {
    let mut parser = Parser::new(source.text().len(), syntax);
    let bang =
        parser.read(source.text()).map_err(|error| error.explain(&source, syntax.dialect))?;
    Ok(ParsedProgram { program: parser.into_program(source, bang), bang })
}

impl Program {
    /// A program made of these commands, with no text. `None` if the brackets do not match.
    pub fn from_ops(dialect: Dialect, ops: impl Iterator<Item = Op>) -> Option<Self> {
        // The parser's limits go by the length of the text, so give it the longest text that these
        // commands could have.
        let (command_count, _) = ops.size_hint();
        let text_length = EMOJI_BYTES * command_count;
        let mut parser = Parser::new(text_length, Syntax::from(dialect));
        for op in ops {
            parser.push(op, Offset(0), text_length).ok()?;
        }
        if parser.unclosed_loop_error().is_some() {
            return None;
        }
        Some(parser.into_program(Source::new("", ""), None))
    }
}

/// A [`Program`] that is being built. Most of the fields are explained there.
struct Parser {
    syntax: Syntax,
    /// The command that each ASCII character is, for quick look-up.
    op_of_ascii: [Option<Op>; 128],
    ops: Vec<Op>,
    offsets: Vec<Offset>,
    loop_ids: Vec<LoopId>,
    loops: Vec<Loop>,
    omitted_brackets: Vec<(Offset, Op)>,
    max_depth: u32,
    /// The innermost loop that is open at this point of the text, or [`LoopId::NONE`]. That is an
    /// index past the end of `loops`, so looking it up gives `None`.
    innermost: LoopId,
}

impl Parser {
    fn new(text_length: usize, syntax: Syntax) -> Self {
        let mut op_of_ascii = std::array::from_fn(|byte| syntax.dialect.op(char::from(byte as u8)));
        if syntax.hash == HashMode::Comment {
            op_of_ascii[usize::from(b'#')] = None;
        }
        // Reserves for the most commands possible, as growing by doubling could take twice the
        // memory.
        let capacity = text_length / if syntax.dialect == Dialect::Boop { EMOJI_BYTES } else { 1 };
        Self {
            syntax,
            op_of_ascii,
            ops: Vec::with_capacity(capacity),
            offsets: Vec::with_capacity(capacity),
            loop_ids: Vec::with_capacity(capacity),
            loops: Vec::new(),
            omitted_brackets: Vec::new(),
            max_depth: 0,
            innermost: LoopId::NONE,
        }
    }

    /// Parses the text, and returns the offset of the `!` that ended the program, if one did.
    fn read(&mut self, text: &str) -> Result<Option<Offset>, ParseError> {
        let mut next = after_shebang(text);
        // The offset of a 👉 that is still waiting for its command.
        let mut pending_boop = None;
        let mut bang = None;
        while let Some(symbol) = text[next..].chars().next() {
            let offset = Offset::new(next);
            let rest = &text.as_bytes()[next..];
            next += symbol.len_utf8();
            let unbooped_op = match self.op_of_ascii.get(symbol as usize) {
                Some(&op) => op,
                None => self.syntax.dialect.op(symbol),
            };
            let is_boop = symbol == boop::BOOP && self.syntax.dialect == Dialect::Boop;
            match (pending_boop, unbooped_op) {
                // The same byte comes again further on, so this may start a long run of one
                // command, of which generated programs mostly consist. Its end is found with a fast
                // scan, and its commands are added all at once.
                (None, Some(op))
                    if op.is_move_or_add()
                        && rest.get(LONG_RUN_LENGTH - 1) == Some(&rest[0])
                        && symbol.is_ascii() =>
                {
                    next = offset.index() + count_leading(rest, rest[0]);
                    self.offsets.extend((offset.0..next as u32).map(Offset));
                    self.ops.resize(self.offsets.len(), op);
                    self.loop_ids.resize(self.offsets.len(), self.innermost);
                }
                (None, Some(op)) => self.push(op, offset, text.len())?,
                (None, None) if is_boop => pending_boop = Some(offset),
                (Some(boop_offset), _) if is_boop || unbooped_op.is_some() => {
                    pending_boop = None;
                    let op = boop::booped(symbol).ok_or(ParseError::BoopedClose(boop_offset))?;
                    self.push(op, boop_offset, text.len())?;
                }
                _ if symbol == '!' && self.bang_ends_here() => {
                    bang = Some(offset);
                    break;
                }
                _ => {}
            }
        }
        if let Some(boop_offset) = pending_boop {
            return Err(ParseError::BoopAtEnd(boop_offset));
        }
        match self.unclosed_loop_error() {
            Some(error) => Err(error),
            None => Ok(bang),
        }
    }

    fn into_program(self, source: Source, bang: Option<Offset>) -> Program {
        Program {
            derived: Default::default(),
            code_end: bang.unwrap_or(source.end()),
            source,
            syntax: self.syntax,
            ops: self.ops,
            offsets: self.offsets,
            loop_ids: self.loop_ids,
            loops: self.loops,
            omitted_brackets: self.omitted_brackets,
            max_depth: self.max_depth,
            is_translation: false,
        }
    }

    /// The error for the innermost loop that is still open, if there is one.
    fn unclosed_loop_error(&self) -> Option<ParseError> {
        let open_loop = self.loops.get(self.innermost.index())?;
        Some(ParseError::Unclosed(self.offsets[open_loop.open.index()]))
    }

    /// Whether a `!` at this point of the text ends the program.
    fn bang_ends_here(&self) -> bool {
        self.syntax.bang == BangMode::StartsInput && self.innermost == LoopId::NONE
    }

    /// Adds a command, and opens or closes a loop if it is a bracket.
    #[inline]
    fn push(&mut self, mut op: Op, offset: Offset, text_length: usize) -> Result<(), ParseError> {
        if self.syntax.brackets == BracketMode::Omitted && op.is_bracket() {
            self.omitted_brackets.push((offset, op));
            return Ok(());
        }
        let pc = Pc(self.ops.len() as u32);
        let mut loop_id = self.innermost;
        if op.opens_loop() {
            let depth = self.loops.get(loop_id.index()).map_or(0, |outer| outer.depth + 1);
            // Half the text at most can open loops that close. Giving up there keeps a file
            // of nothing but `[` from filling the memory.
            if self.loops.len() >= (text_length / 2).max(MIN_LOOP_LIMIT) {
                return Err(self.unclosed_loop_error().unwrap_or(ParseError::Unclosed(offset)));
            }
            self.max_depth = self.max_depth.max(depth + 1);
            // `close` is corrected when the loop closes.
            self.loops.push(Loop { open: pc, close: pc, depth, parent: loop_id });
            loop_id = LoopId(self.loops.len() as u32 - 1);
            self.innermost = loop_id;
        } else if op.closes_loop() {
            let closed = self.loops.get_mut(loop_id.index()).ok_or(ParseError::Unopened(offset))?;
            closed.close = pc;
            self.innermost = closed.parent;
            if self.ops[closed.open.index()] == Op::OpenWhileZero {
                op = Op::CloseWhileZero;
            }
        }
        self.ops.push(op);
        self.offsets.push(offset);
        self.loop_ids.push(loop_id);
        Ok(())
    }
}

#[derive(Clone, Copy)]
enum ParseError {
    Unclosed(Offset),
    Unopened(Offset),
    /// A 👉 with no command after it.
    BoopAtEnd(Offset),
    /// A 👉 before 🙀, which is the one command that cannot be booped.
    BoopedClose(Offset),
}

impl ParseError {
    fn explain(self, source: &Source, dialect: Dialect) -> Diagnostic {
        let open = dialect.spell(Op::Open).unwrap_or_default();
        let close = dialect.spell(Op::Close).unwrap_or_default();
        let (error_offset, message, help) = match self {
            Self::Unclosed(error_offset) => (
                error_offset,
                format!("unmatched {open}: this loop is never closed"),
                format!("add a {close} where the loop should end; brackets in comments count too"),
            ),
            Self::Unopened(error_offset) => (
                error_offset,
                format!("unmatched {close}: no loop is open here"),
                format!("remove it, or add a {open} before it; brackets in comments count too"),
            ),
            Self::BoopAtEnd(error_offset) => (
                error_offset,
                "stray 👉: no command follows for it to boop".to_owned(),
                "remove the 👉, or put a command after it".to_owned(),
            ),
            Self::BoopedClose(error_offset) => (
                error_offset,
                "stray 👉: 🙀 cannot be booped".to_owned(),
                "remove the 👉; a loop that runs while the cell is zero is 👉😻 … 🙀".to_owned(),
            ),
        };
        let symbol = source.text()[error_offset.index()..].chars().next();
        let end = Offset::new(error_offset.index() + symbol.map_or(0, char::len_utf8));
        Diagnostic::new(message).at(source, error_offset..end).help(help)
    }
}
