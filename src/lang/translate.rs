//! Translates a program to another dialect, command by command, keeping its lines and comments.
//!
//! The code that one command becomes is its *expansion*. In Boop or Brainfuck that is a single
//! command, and in Boolfuck it is many. A character of a comment that would be a command in the new
//! dialect is replaced by a *look-alike*, such as `‚` for `,`.

use super::parse::after_shebang;
use super::{
    CellWidth, Dialect, EndOfInput, LanguageOption, Op, Overflow, Pc, Program, Rules, Syntax,
    boolfuck, parse,
};
use crate::source::{Diagnostic, MAX_SOURCE_MIB, Source};

/// A translated text, and the map between its commands and the original's.
#[derive(Debug)]
pub struct Translation {
    pub text: String,
    syntax: Syntax,
    /// Where each original command's expansion starts, and last the end of the translated program.
    starts: Vec<Pc>,
}

impl Translation {
    /// The first command of an original command's expansion. The end of the original maps to the
    /// end of the translation.
    pub fn expansion_start(&self, original: Pc) -> Pc {
        self.starts[original.index().min(self.starts.len() - 1)]
    }

    /// The original command that a translated one came from.
    pub fn original_of(&self, translated: Pc) -> Pc {
        Pc(self.starts.partition_point(|&start| start <= translated) as u32 - 1)
    }

    /// Parses the translation. This empties `text`, but the map between commands still works.
    pub fn take_program(&mut self, name: &str) -> Result<Program, Diagnostic> {
        let source = Source::new(name, std::mem::take(&mut self.text));
        Ok(Program { is_translation: true, ..parse(source, self.syntax)?.program })
    }
}

pub fn translate(program: &Program, target: Dialect) -> Result<Translation, Diagnostic> {
    check_direction(program.dialect(), target)?;
    let source = program.source().text();
    let mut translation = Translation {
        text: String::new(),
        syntax: Syntax { assertions: program.syntax().assertions, ..Syntax::from(target) },
        starts: Vec::with_capacity(program.ops().len() + 1),
    };
    // A `#!` line names the wrong language now; its line break stays, so that lines match.
    let mut copied_up_to = after_shebang(source);
    let mut next_start = Pc(0);
    for pc in Pc(0).up_to(program.end()) {
        let span = program.span(pc);
        push_comment(&mut translation.text, &source[copied_up_to..span.start.index()], target);
        let expansion = expand(program, pc, target)?;
        translation.starts.push(next_start);
        next_start.0 += if target == Dialect::Boolfuck { expansion.len() as u32 } else { 1 };
        translation.text.push_str(&expansion);
        // A comment between the two symbols of a booped command moves to after its expansion.
        let inner_comment = program.source().slice(span.clone());
        let inner_comment =
            inner_comment.replace(|symbol| program.dialect().is_command_symbol(symbol), "");
        push_comment(&mut translation.text, &inner_comment, target);
        copied_up_to = span.end.index();
        if translation.text.len() > MAX_SOURCE_MIB * 1024 * 1024 {
            return Err(Diagnostic::new(format!(
                "the {target} translation would be larger than {MAX_SOURCE_MIB} MiB, the most that bfdbg reads"
            ))
            .help("translate a smaller program"));
        }
    }
    translation.starts.push(next_start);
    push_comment(&mut translation.text, &source[copied_up_to..program.code_end.index()], target);
    // Cell names (`$total=1`) and assertions (`@1`) in comments would be wrong, as each cell
    // becomes nine. Look-alikes disable these annotations.
    if target == Dialect::Boolfuck
        && program.dialect() != target
        && !program.annotations().spans.is_empty()
    {
        translation.text = translation.text.replace('$', "＄").replace('@', "＠");
    }
    if translation.text.starts_with("#!") {
        // Without the space, the parser would skip the first line.
        translation.text.insert(0, ' ');
    }
    Ok(translation)
}

/// The rules under which a translation of Brainfuck behaves as the original does, or else the
/// option that the target cannot follow. `tape_limit` is the user's own limit, if any.
pub fn translated_rules(
    original: &Rules,
    tape_limit: Option<u64>,
    target: Dialect,
) -> Result<Rules, LanguageOption> {
    if target != Dialect::Boolfuck {
        return Ok(*original);
    }
    if original.width != CellWidth::Eight {
        return Err(LanguageOption::CellWidth);
    }
    if original.end_of_input != EndOfInput::Zero {
        return Err(LanguageOption::EndOfInput);
    }
    if original.tape.size().is_some() {
        return Err(LanguageOption::TapeSize);
    }
    if original.overflow == Overflow::Faults {
        return Err(LanguageOption::NoWrap);
    }
    let defaults = target.defaults();
    Ok(Rules { tape_limit: tape_limit.unwrap_or(defaults.tape_limit), ..defaults })
}

fn check_direction(from: Dialect, to: Dialect) -> Result<(), Diagnostic> {
    use Dialect::{Boolfuck, Boop, Brainfuck};
    if from == to || matches!((from, to), (Brainfuck, Boolfuck | Boop) | (Boop, Brainfuck)) {
        return Ok(());
    }
    Err(Diagnostic::new(format!("there is no translation from {from} to {to}"))
        .help("Brainfuck translates to Boolfuck and to Boop, and Boop to Brainfuck"))
}

/// The expansion of the command at `pc`.
fn expand(program: &Program, pc: Pc, target: Dialect) -> Result<String, Diagnostic> {
    let op = program.ops()[pc.index()];
    let expansion = match (program.dialect(), target, op) {
        (Dialect::Brainfuck, Dialect::Boolfuck, _) => boolfuck::expansion(op).map(str::to_owned),
        (Dialect::Brainfuck, Dialect::Boop, Op::DumpCells) => target.spell(Op::DumpWithLast),
        (Dialect::Boop, Dialect::Brainfuck, Op::DumpWithLast) => target.spell(Op::DumpCells),
        _ => target.spell(op),
    };
    expansion.ok_or_else(|| {
        Diagnostic::new(format!("{} has no equivalent in {target}", program.spell(pc)))
            .at(program.source(), program.span(pc))
            .help("rewrite this part without booped commands")
    })
}

/// Copies a comment, with look-alikes for the characters that the target would execute.
fn push_comment(text: &mut String, comment: &str, target: Dialect) {
    text.extend(comment.chars().map(|symbol| match symbol {
        // These would make a `.b` file pass for Boolfuck or Boolshit.
        ';' if target == Dialect::Brainfuck => '⁏',
        '~' if target == Dialect::Brainfuck => '∼',
        _ if !target.is_command_symbol(symbol) => symbol,
        '.' => '․',
        ',' => '‚',
        ';' => '⁏',
        '-' => '‐',
        '+' => '⁺',
        '<' => '‹',
        '>' => '›',
        '[' => '⟦',
        ']' => '⟧',
        '#' => '♯',
        _ => '□',
    }));
}

#[cfg(test)]
mod tests;
