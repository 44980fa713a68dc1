//! Prints the help, the completion scripts and the man page, all made from the definitions of the
//! arguments.

use std::io::IsTerminal;

use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, bold, roman};

use super::args::Cli;
use crate::batch::{Failure, Printer};
use crate::console::{COMMANDS, EXPRESSION_HELP};

/// Adds file names to Bash's completions of the first word, for which the generated script offers
/// only subcommands.
const BASH_FILE_COMPLETION: &str = r#"
_bfdbg() {
    _bfdbg_words "$@"
    if [[ $COMP_CWORD -eq 1 && $2 != -* ]]; then
        compopt -o filenames 2>/dev/null
        local file
        while IFS= read -r file; do COMPREPLY+=("$file"); done < <(compgen -f -- "$2")
    fi
}
"#;

/// What `bfdbg` prints when it has no arguments.
pub const WELCOME: &str = "\
bfdbg is a debugger for Brainfuck, Boolfuck, Boolshit and Boop.

  bfdbg learn       start here: short lessons, which need no files
  bfdbg FILE        debug a program
  bfdbg edit FILE   write one
  bfdbg run FILE    just run it
  bfdbg --help      all the rest";

/// Prints the help or the version, which clap hands over as an error.
pub fn help(page: &clap::Error) -> Result<(), Failure> {
    // On a terminal clap prints it, because only clap knows whether colours and bold will work.
    if std::io::stdout().is_terminal() && page.print().is_ok() {
        return Ok(());
    }
    Printer::new().write(page.to_string().as_bytes())
}

pub fn completions(shell: Shell) -> Result<(), Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "bfdbg", &mut script);
    if shell == Shell::Bash {
        // The generated function is renamed, so that ours can take its name and call it.
        let generated = String::from_utf8_lossy(&script).replacen("_bfdbg()", "_bfdbg_words()", 1);
        script = (generated + BASH_FILE_COMPLETION).into_bytes();
    }
    Printer::new().write(&script)
}

pub fn man() -> Result<(), Failure> {
    let mut page = Vec::new();
    render_man_page(&mut page).expect("writing to memory cannot fail");
    Printer::new().write(&page)
}

/// Writes one page that covers the subcommands too, since they have no pages of their own.
fn render_man_page(page: &mut Vec<u8>) -> std::io::Result<()> {
    let command = Cli::command();
    let man = Man::new(command.clone());
    man.render_title(page)?;
    man.render_name_section(page)?;
    man.render_synopsis_section(page)?;
    man.render_options_section(page)?;

    // In roff, SH starts a section, PP a paragraph and TP a list entry. RS and RE indent what is
    // between them, and nf and fi keep its line breaks.
    let mut roff = Roff::new();
    roff.control("SH", ["SUBCOMMANDS"]);
    for subcommand in command.get_subcommands() {
        let usage = subcommand.clone().render_usage().to_string();
        // Each entry must start with one `bfdbg`, which only a hand-written usage line has already.
        let usage = usage.replace("Usage: bfdbg", "Usage:").replace("Usage:", "bfdbg");
        add_entry(&mut roff, &usage, &subcommand.get_about().unwrap_or_default().to_string());
        // Options that the main command shows have been listed above.
        let is_specific_to_subcommand = |arg: &&clap::Arg| {
            command
                .get_arguments()
                .all(|shared| shared.get_id() != arg.get_id() || shared.is_hide_set())
        };
        roff.control("RS", []);
        for arg in subcommand.get_arguments().filter(is_specific_to_subcommand) {
            if let (Some(long), Some(help)) = (arg.get_long(), arg.get_help()) {
                add_entry(&mut roff, &format!("--{long}"), &help.to_string());
            }
        }
        roff.control("RE", []);
    }
    roff.control("SH", ["DEBUGGER COMMANDS"]);
    for command in COMMANDS.iter() {
        add_entry(&mut roff, &command.synopsis(), command.description);
    }
    // This paragraph gives the syntax of expressions. `roman` is plain type.
    roff.control("PP", []).text([roman(EXPRESSION_HELP)]);
    roff.control("SH", ["NOTES"]).control("nf", []);
    roff.text([roman(command.get_after_help().unwrap_or_default().to_string())]);
    roff.control("fi", []).to_writer(page)
}

fn add_entry(roff: &mut Roff, term: &str, meaning: &str) {
    roff.control("TP", []).text([bold(term)]).text([roman(meaning)]);
}
