//! The one parser. It is flat, so nesting costs no stack.

use super::runs::{LONG_RUN, leading};
use super::{Dialect, Loop, LoopId, Op, Pc, Program, boop};
use crate::source::{Diagnostic, Offset, Source};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Hash {
    #[default]
    Command,
    Comment,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Bang {
    #[default]
    Comment,
    /// The first `!` outside any loop ends the program, and its input follows.
    StartsInput,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Brackets {
    #[default]
    Matched,
    /// Brackets are left out of the program, so need not match. [`Program::as_written`] has them.
    SetAside,
}

/// Whether a run is held to the `@` assertions in comments.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Assertions {
    #[default]
    Ignored,
    Checked,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Syntax {
    pub assertions: Assertions,
    pub dialect: Dialect,
    pub hash: Hash,
    pub bang: Bang,
    pub brackets: Brackets,
}

impl From<Dialect> for Syntax {
    fn from(dialect: Dialect) -> Self {
        Self {
            dialect,
            hash: Hash::Command,
            bang: Bang::Comment,
            brackets: Brackets::Matched,
            assertions: Assertions::Ignored,
        }
    }
}

#[derive(Debug)]
pub struct ParsedProgram {
    pub program: Program,
    /// The `!` that ended the program, if one did.
    pub bang: Option<Offset>,
}

/// Where the program starts: after a first line such as `#!/usr/bin/env bfdbg`.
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
    /// A program with no text, if the brackets match.
    pub fn of_ops(dialect: Dialect, ops: impl Iterator<Item = Op>) -> Option<Self> {
        let most = 4 * ops.size_hint().0;
        let mut parser = Parser::new(most, Syntax::from(dialect));
        for op in ops {
            parser.push(op, Offset(0), most).ok()?;
        }
        parser.unclosed().is_none().then(|| parser.into_program(Source::new("", ""), None))
    }
}

struct Parser {
    syntax: Syntax,
    ascii: [Option<Op>; 128],
    ops: Vec<Op>,
    offsets: Vec<Offset>,
    owners: Vec<LoopId>,
    loops: Vec<Loop>,
    set_aside: Vec<(Offset, Op)>,
    max_depth: u32,
    innermost: LoopId,
}

impl Parser {
    fn new(text_length: usize, syntax: Syntax) -> Self {
        let mut ascii = std::array::from_fn(|byte| syntax.dialect.op(char::from(byte as u8)));
        if syntax.hash == Hash::Comment {
            ascii[usize::from(b'#')] = None;
        }
        // Reserves for the most commands possible, as growing by doubling could take twice the
        // memory.
        let most = text_length / if syntax.dialect == Dialect::Boop { 4 } else { 1 };
        Self {
            syntax,
            ascii,
            ops: Vec::with_capacity(most),
            offsets: Vec::with_capacity(most),
            owners: Vec::with_capacity(most),
            loops: Vec::new(),
            set_aside: Vec::new(),
            max_depth: 0,
            innermost: LoopId::NONE,
        }
    }

    fn read(&mut self, text: &str) -> Result<Option<Offset>, ParseError> {
        let mut next = after_shebang(text);
        let mut waiting_boop = None;
        let mut bang = None;
        while let Some(symbol) = text[next..].chars().next() {
            let offset = Offset::new(next);
            let rest = &text.as_bytes()[next..];
            next += symbol.len_utf8();
            let plain = match self.ascii.get(symbol as usize) {
                Some(&op) => op,
                None => self.syntax.dialect.op(symbol),
            };
            let is_boop = symbol == boop::BOOP && self.syntax.dialect == Dialect::Boop;
            match (waiting_boop, plain) {
                (None, Some(op))
                    if op.makes_runs()
                        && rest.get(LONG_RUN - 1) == Some(&rest[0])
                        && symbol.is_ascii() =>
                {
                    next = offset.index() + leading(rest, rest[0]);
                    self.offsets.extend((offset.0..next as u32).map(Offset));
                    self.ops.resize(self.offsets.len(), op);
                    self.owners.resize(self.offsets.len(), self.innermost);
                }
                (None, Some(op)) => self.push(op, offset, text.len())?,
                (None, None) if is_boop => waiting_boop = Some(offset),
                (Some(at), _) if is_boop || plain.is_some() => {
                    waiting_boop = None;
                    let op = boop::booped(symbol).ok_or(ParseError::BoopedClose(at))?;
                    self.push(op, at, text.len())?;
                }
                _ if symbol == '!' && self.bang_ends_here() => {
                    bang = Some(offset);
                    break;
                }
                _ => {}
            }
        }
        if let Some(at) = waiting_boop {
            return Err(ParseError::BoopAtEnd(at));
        }
        self.unclosed().map_or(Ok(bang), Err)
    }

    fn into_program(self, source: Source, bang: Option<Offset>) -> Program {
        Program {
            derived: Default::default(),
            code_end: bang.unwrap_or(source.end()),
            source,
            syntax: self.syntax,
            ops: self.ops,
            offsets: self.offsets,
            owners: self.owners,
            loops: self.loops,
            set_aside: self.set_aside,
            max_depth: self.max_depth,
            is_translation: false,
        }
    }

    fn unclosed(&self) -> Option<ParseError> {
        let unclosed = self.loops.get(self.innermost.index())?;
        Some(ParseError::Unclosed(self.offsets[unclosed.open.index()]))
    }

    fn bang_ends_here(&self) -> bool {
        self.syntax.bang == Bang::StartsInput && self.innermost == LoopId::NONE
    }

    #[inline]
    fn push(&mut self, mut op: Op, offset: Offset, text_length: usize) -> Result<(), ParseError> {
        if self.syntax.brackets == Brackets::SetAside && op.is_bracket() {
            self.set_aside.push((offset, op));
            return Ok(());
        }
        let pc = Pc(self.ops.len() as u32);
        let mut owner = self.innermost;
        if op.opens_loop() {
            let depth = self.loops.get(owner.index()).map_or(0, |outer| outer.depth + 1);
            // Half the text at most can open loops that close. Giving up there keeps a file
            // of nothing but `[` from filling the memory.
            if self.loops.len() >= (text_length / 2).max(1 << 20) {
                return Err(self.unclosed().unwrap_or(ParseError::Unclosed(offset)));
            }
            self.max_depth = self.max_depth.max(depth + 1);
            self.loops.push(Loop { open: pc, close: pc, depth, parent: owner });
            owner = LoopId(self.loops.len() as u32 - 1);
            self.innermost = owner;
        } else if op.closes_loop() {
            let closed = self.loops.get_mut(owner.index()).ok_or(ParseError::Unopened(offset))?;
            closed.close = pc;
            self.innermost = closed.parent;
            if self.ops[closed.open.index()] == Op::OpenWhileZero {
                op = Op::CloseWhileZero;
            }
        }
        self.ops.push(op);
        self.offsets.push(offset);
        self.owners.push(owner);
        Ok(())
    }
}

#[derive(Clone, Copy)]
enum ParseError {
    Unclosed(Offset),
    Unopened(Offset),
    BoopAtEnd(Offset),
    BoopedClose(Offset),
}

impl ParseError {
    fn explain(self, source: &Source, dialect: Dialect) -> Diagnostic {
        let open = dialect.spell(Op::Open).unwrap_or_default();
        let close = dialect.spell(Op::Close).unwrap_or_default();
        let (at, message, help) = match self {
            Self::Unclosed(at) => (
                at,
                format!("unmatched {open}: this loop is never closed"),
                format!("add a {close} where the loop should end; brackets in comments count too"),
            ),
            Self::Unopened(at) => (
                at,
                format!("unmatched {close}: no loop is open here"),
                format!("remove it, or add a {open} before it; brackets in comments count too"),
            ),
            Self::BoopAtEnd(at) => (
                at,
                "stray 👉: no command follows for it to boop".to_owned(),
                "remove the 👉, or put a command after it".to_owned(),
            ),
            Self::BoopedClose(at) => (
                at,
                "stray 👉: 🙀 cannot be booped".to_owned(),
                "remove the 👉; a loop that runs while the cell is zero is 👉😻 … 🙀".to_owned(),
            ),
        };
        let symbol = source.text()[at.index()..].chars().next();
        let end = Offset::new(at.index() + symbol.map_or(0, char::len_utf8));
        Diagnostic::new(message).at(source, at..end).help(help)
    }
}
