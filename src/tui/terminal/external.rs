//! Runs the user's own editor.

use std::path::Path;
use std::process::Command;

use crate::source::Diagnostic;

/// It has the terminal until it ends.
pub fn edit(path: &Path, line: u32) -> Result<(), Diagnostic> {
    let named = ["VISUAL", "EDITOR"]
        .iter()
        .filter_map(|name| std::env::var(name).ok())
        .find(|value| !value.trim().is_empty());
    let editor = named.ok_or_else(|| {
        Diagnostic::new("no editor is named")
            .help("set VISUAL or EDITOR, or press E for bfdbg's own")
    })?;
    let failure = |why: String| {
        Diagnostic::new(format!("`{editor}` failed: {why}")).help("check VISUAL and EDITOR")
    };
    let mut command = command(&editor);
    // An absolute path cannot be taken for an option.
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let program =
        editor.split_whitespace().next().and_then(|word| Path::new(word).file_stem()?.to_str());
    match program.unwrap_or_default() {
        "code" | "codium" => command.arg("--goto").arg(format!("{}:{line}", path.display())),
        "subl" | "zed" | "hx" => command.arg(format!("{}:{line}", path.display())),
        "notepad" => command.arg(path),
        _ => command.arg(format!("+{line}")).arg(path),
    };
    match command.status() {
        Ok(status) if status.success() => Ok(()),
        Ok(status) => Err(failure(status.to_string())),
        Err(error) => Err(failure(error.to_string())),
    }
}

/// The variable can hold options too, quoted as for a shell.
#[cfg(unix)]
fn command(editor: &str) -> Command {
    let mut command = Command::new("sh");
    command.args(["-c", &format!("{editor} \"$@\""), "sh"]);
    // Standard input may be the program's.
    if let Ok(terminal) = std::fs::File::options().read(true).write(true).open("/dev/tty") {
        command.stdin(terminal);
    }
    command
}

#[cfg(not(unix))]
fn command(editor: &str) -> Command {
    let mut command = Command::new("cmd");
    command.arg("/C").args(editor.split_whitespace());
    command
}
