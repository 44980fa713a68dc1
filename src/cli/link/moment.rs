//! From a session to the link that opens it again.

use super::Link;
use crate::console::{commands_to_restore, wording};
use crate::debugger::Debugger;
use crate::source::Diagnostic;

impl Link {
    /// It has the program as it runs, and what `save-all` would save.
    pub fn to_moment(debugger: &Debugger) -> Self {
        let source = debugger.file_program().source();
        let mut options = wording::options_given(&debugger.history().debuggee);
        // A link's text is UTF-8, whatever its file was.
        options.retain(|option| !option.starts_with("--encoding"));
        options.extend(debugger.history().max_steps().map(|step| format!("--max-steps {step}")));
        let has_option = |start: &str| options.iter().any(|option| option.starts_with(start));
        let example = debugger.current_example().and_then(|index| debugger.examples().nth(index));
        let mut ex =
            Vec::from_iter(example.map(|(example, _)| format!("examples {}", example.name)));
        if has_option("--bang") || example.is_some() {
            ex.push("forget-input".to_owned());
        }
        // Setting the usual order again would only bring a notice.
        let is_usual = !has_option("--bit-order") && !source.text().starts_with("#!");
        ex.extend(
            commands_to_restore(debugger)
                .into_iter()
                .filter(|line| !(is_usual && line == "bit-order lsb")),
        );
        Self {
            name: Some(source.name().to_owned()),
            program: Some(source.text().into()),
            args: (!options.is_empty()).then(|| options.join(" ")),
            ex,
            ..Self::default()
        }
    }

    /// For an editor's text that does not parse. It has no moments, so only the streams and examples stay.
    pub fn with_broken_text(mut self, text: &str) -> Self {
        self.ex.retain(|line| {
            ["examples", "input", "eof", "expect", "forget-input"]
                .iter()
                .any(|own| line.starts_with(own))
        });
        Self { program: Some(text.into()), ..self }
    }

    /// To the start of a lesson, in the course that this link has opened.
    pub fn to_lesson(&self, name: &str) -> Result<Self, Diagnostic> {
        Ok(match self.learn {
            Some(_) => Self { learn: Some(name.to_owned()), ..self.clone() },
            None => Self { program: Some(self.file()?.text().into()), ..self.clone() },
        })
    }
}
