//! The pane beside a translation. It shows the Brainfuck that the translation came from, and marks
//! the command that is being carried out.

use ratatui::buffer::Buffer;
use ratatui::layout::Position;

use super::view::{ClickedOn, CodeView};
use crate::debugger::Debugger;
use crate::source::Offset;
use crate::tui::keys::Hint;
use crate::tui::pane::{Pane, PaneContext, PaneEvent, PanePlace};
use crate::tui::request::{Request, Requests, Selection};

#[derive(Default)]
struct OriginalPane {
    /// Where the first row in view starts.
    top: Offset,
    /// The command whose translation is selected in the Code pane.
    selection: Option<Offset>,
}

pub fn open(_: &Debugger) -> Box<dyn Pane> {
    Box::<OriginalPane>::default()
}

impl OriginalPane {
    /// `None` if the program is not a translation.
    fn view<'a>(&self, context: PaneContext<'a>) -> Option<CodeView<'a>> {
        let original = context.debugger.original()?;
        let next_command =
            original.translation.original_of(context.debugger.machine().registers.pc);
        Some(CodeView {
            selection: self.selection,
            ..CodeView::new(context, &original.program, next_command, self.top)
        })
    }
}

impl Pane for OriginalPane {
    fn name(&self) -> &'static str {
        "Brainfuck"
    }

    fn place(&self, _: &Debugger) -> PanePlace {
        PanePlace::Original
    }

    fn takes_focus(&self) -> bool {
        false
    }

    fn draw(&mut self, buffer: &mut Buffer, context: PaneContext) -> String {
        if let Some(mut view) = self.view(context) {
            self.top = view.scroll_to_follow();
            view.draw(buffer);
        }
        String::new()
    }

    fn hints(&self, _: &Debugger) -> Vec<Hint> {
        Vec::new()
    }

    /// Selects the start of a command's translation, so that the user can break there or run to it.
    fn click(&mut self, at: Position, context: PaneContext) -> Requests {
        let Some(original) = context.debugger.original() else { return Vec::new() };
        let offset = match self.view(context).and_then(|view| view.clicked_on(at)) {
            Some(ClickedOn::Text(offset)) => offset,
            Some(ClickedOn::Gutter(row)) => row.start,
            None => return Vec::new(),
        };
        let expansion_start =
            original.translation.expansion_start(original.program.command_at_or_after(offset));
        let selection = Selection::Code(context.debugger.program().offset(expansion_start));
        vec![Request::Select(selection), Request::FocusCode]
    }

    fn handle_event(
        &mut self,
        pane_event: PaneEvent,
        PaneContext { debugger, .. }: PaneContext,
    ) -> Requests {
        match pane_event {
            PaneEvent::Select(Selection::Code(offset)) => {
                let pc = debugger.program().command_at_or_after(offset);
                self.selection = match debugger.original() {
                    Some(original) if pc < debugger.program().end() => {
                        Some(original.program.offset(original.translation.original_of(pc)))
                    }
                    _ => None,
                };
            }
            PaneEvent::Deselect => self.selection = None,
            PaneEvent::Reloaded => *self = Self::default(),
            _ => {}
        }
        Vec::new()
    }
}
