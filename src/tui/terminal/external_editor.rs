//! Runs the user's own editor, which the variable `VISUAL` or `EDITOR` names.

use std::path::Path;
use std::process::Command;

use crate::source::Diagnostic;

/// Opens the file at that line, and waits for the editor to end.
pub fn edit(path: &Path, line: u32) -> Result<(), Diagnostic> {
    let configured = ["VISUAL", "EDITOR"]
        .iter()
        .filter_map(|name| std::env::var(name).ok())
        .find(|value| !value.trim().is_empty());
    let editor = configured.ok_or_else(|| {
        Diagnostic::new("no editor is named")
            .help("set VISUAL or EDITOR, or press E for bfdbg's own")
    })?;
    let failure = |reason: String| {
        Diagnostic::new(format!("`{editor}` failed: {reason}")).help("check VISUAL and EDITOR")
    };
    let mut command = shell_command(&editor);
    // An absolute path cannot be taken for an option.
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let editor_name =
        editor.split_whitespace().next().and_then(|word| Path::new(word).file_stem()?.to_str());
    // Editors differ in how they are told the line.
    match editor_name.unwrap_or_default() {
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

/// Runs the editor through a shell, since the variable can hold options too, with quotes.
#[cfg(unix)]
fn shell_command(editor: &str) -> Command {
    let mut command = Command::new("sh");
    // The last `sh` fills `$0`, so that the arguments which are added later become `"$@"`.
    command.args(["-c", &format!("{editor} \"$@\""), "sh"]);
    // Our own standard input may be a pipe that feeds the program being debugged.
    if let Ok(terminal) = std::fs::File::options().read(true).write(true).open("/dev/tty") {
        command.stdin(terminal);
    }
    command
}

#[cfg(not(unix))]
fn shell_command(editor: &str) -> Command {
    let mut command = Command::new("cmd");
    command.arg("/C").args(editor.split_whitespace());
    command
}
