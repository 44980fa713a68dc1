//! Resolves the editor's paths: which folder they are relative to, and whether two name one file.

use std::env;
use std::path::{Component, Path, PathBuf};

use crate::source::Diagnostic;

/// The working directory of the process. A launch's `cwd` really changes it, so that it applies to
/// options, scripts and commands alike.
pub struct WorkingFolder {
    /// The folder in which the editor started bfdbg.
    initial: PathBuf,
    current: PathBuf,
}

impl WorkingFolder {
    pub fn at_start() -> Self {
        let initial = env::current_dir().unwrap_or_default();
        Self { current: initial.clone(), initial }
    }

    /// Changes to a launch's `cwd`, and calls `load` there. If that fails, it changes back.
    pub fn load_in<T>(
        &mut self,
        cwd: Option<&Path>,
        load: impl FnOnce(&Path) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        let previous_folder = self.current.clone();
        self.enter(cwd.map_or(self.initial.clone(), |cwd| self.initial.join(cwd)))?;
        let result = load(&self.current);
        if result.is_err() {
            _ = self.enter(previous_folder);
        }
        result
    }

    fn enter(&mut self, folder: PathBuf) -> Result<(), Diagnostic> {
        if folder != self.current {
            env::set_current_dir(&folder).map_err(|error| {
                Diagnostic::new(format!("cannot work in {}: {error}", folder.display()))
                    .help("check `cwd`")
            })?;
            self.current = folder;
        }
        Ok(())
    }
}

/// The program's path as an editor would spell it: absolute, and with no `..`. Symbolic links are
/// resolved only if there is a `..` to remove.
pub fn program_file(folder: &Path, program: &Path) -> Result<PathBuf, Diagnostic> {
    if program.as_os_str().is_empty() {
        return Err(
            Diagnostic::new("`program` is empty").help("give the path of the program's file")
        );
    }
    let file = folder.join(program);
    let file = std::path::absolute(&file).unwrap_or(file);
    let goes_up = file.components().any(|part| part == Component::ParentDir);
    Ok(if goes_up { with_canonical_folder(&file) } else { file })
}

pub fn is_same_file(first: &Path, second: &Path) -> bool {
    let canonical =
        |path: &Path| path.canonicalize().unwrap_or_else(|_| with_canonical_folder(path));
    canonical(first) == canonical(second)
}

/// The path with its folder made canonical. The file itself need not exist.
fn with_canonical_folder(file: &Path) -> PathBuf {
    let canonical = || Some(file.parent()?.canonicalize().ok()?.join(file.file_name()?));
    canonical().unwrap_or(file.to_owned())
}
