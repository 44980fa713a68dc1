//! What is selected in each pane, and how the selection moves.

use super::app::{App, Mode, Tone};
use super::keys::Motion;
use super::panes::{self, code::Listing};
use super::view::{Pane, StreamFormat};
use crate::debugger::{Command, Expr, Place, Status, StopKind, StopPoint};
use crate::lang::{Dialect, Pc, ascii_for_cat};
use crate::source::Offset;
use crate::vm::CellIndex;

/// How far each kind of motion goes in a pane.
#[derive(Clone, Copy)]
struct Strides {
    across: usize,
    down: usize,
    page: usize,
}

impl Strides {
    fn rows(height: u16) -> Self {
        Self { across: 1, down: 1, page: height.max(1).into() }
    }

    /// The index after a motion, among `count` things.
    fn apply(self, motion: Motion, index: usize, count: usize) -> Option<usize> {
        let last = count.checked_sub(1)?;
        let moved = match motion {
            Motion::Left => index.saturating_sub(self.across),
            Motion::Right => index + self.across,
            Motion::Up => index.saturating_sub(self.down),
            Motion::Down => index + self.down,
            Motion::PageUp => index.saturating_sub(self.down * self.page),
            Motion::PageDown => index + self.down * self.page,
            Motion::Home => 0,
            Motion::End => last,
        };
        Some(moved.min(last))
    }
}

impl App {
    pub fn selected_offset(&self) -> Offset {
        let (program, pc) = (self.debugger.program(), self.debugger.machine().now.pc);
        // Once the program has halted, its last command stands in.
        let pc = if pc == program.end() { pc.previous().unwrap_or(pc) } else { pc };
        self.view.selected.code.unwrap_or(program.offset(pc))
    }

    pub fn selected_command(&self) -> Pc {
        self.debugger.program().command_from(self.selected_offset())
    }

    pub fn selected_place(&self) -> Place {
        self.debugger.program().source().position(self.selected_offset()).into()
    }

    pub fn selected_cell(&self) -> CellIndex {
        self.view.selected.cell.unwrap_or(self.debugger.machine().now.pointer)
    }

    pub fn selected_stop(&self) -> Option<&StopPoint> {
        let points = &self.debugger.stops().points;
        points.get(self.view.selected.stop.unwrap_or(0)).or(points.last())
    }

    /// By default the next bit of input, and the last of output.
    pub fn selected_bit(&self, pane: Pane) -> Option<usize> {
        let now = &self.debugger.machine().now;
        match pane {
            Pane::Input => self.view.selected.input.or(Some(now.input_bits)),
            _ => self.view.selected.output.or(now.output_bits.checked_sub(1)),
        }
    }

    pub fn select(&mut self, pane: Pane, motion: Motion) {
        let rows = Strides::rows(self.layout.inner(pane).height);
        let (selected, debugger) = (self.view.selected, &self.debugger);
        match pane {
            Pane::Code => self.select_code(self.moved_in_code(motion)),
            Pane::Tape => {
                self.view.selected.cell = CellIndex::checked(self.moved_on_tape(motion).0)
            }
            Pane::Input => self.view.selected.input = self.moved_in_stream(pane, motion),
            Pane::Output if debugger.program().dialect() == Dialect::Boolshit => {
                self.view.selected.output =
                    rows.apply(motion, panes::strings::focus(self), panes::strings::LISTED);
            }
            Pane::Output => self.view.selected.output = self.moved_in_stream(pane, motion),
            Pane::Loops => self.select_row(
                pane,
                rows.apply(motion, selected.loops.unwrap_or(0), self.loop_rows()),
            ),
            Pane::Stops => self.select_row(
                pane,
                rows.apply(motion, selected.stop.unwrap_or(0), debugger.stops().points.len()),
            ),
            Pane::Dumps => {
                let count = debugger.dumps().len();
                self.select_row(
                    pane,
                    rows.apply(motion, selected.dump.unwrap_or(count.saturating_sub(1)), count),
                );
            }
        }
    }

    /// Selects a row of a side pane, and with it the code or the cell that the row is about.
    pub fn select_row(&mut self, pane: Pane, row: Option<usize>) {
        let Some(row) = row else { return };
        let command = match pane {
            Pane::Loops => {
                self.view.selected.loops = Some(row);
                self.listed_loops().nth(row).map(|id| self.debugger.program().loop_at(id).open)
            }
            Pane::Stops => {
                self.view.selected.stop = Some(row);
                match self.selected_stop().map(|point| point.kind) {
                    Some(StopKind::Break(pc)) => Some(pc),
                    Some(StopKind::Watch(cell)) => return self.view.selected.cell = Some(cell),
                    _ => None,
                }
            }
            _ => {
                self.view.selected.dump = Some(row);
                self.debugger.dumps().get(row).map(|dump| dump.pc)
            }
        };
        if let Some(pc) = command {
            self.select_code(self.debugger.program().offset(pc));
        }
    }

    pub fn select_code(&mut self, offset: Offset) {
        self.view.selected.code = Some(offset);
        self.view.selected.is_code_scrolled = false;
    }

    fn moved_in_code(&self, motion: Motion) -> Offset {
        let (program, offset, pc) =
            (self.debugger.program(), self.selected_offset(), self.selected_command());
        let start_of = |pc: Option<Pc>| {
            pc.filter(|&pc| pc < program.end()).map_or(offset, |pc| program.offset(pc))
        };
        let listing = Listing::code(self);
        let page = i32::from(listing.area.height.max(1));
        match motion {
            Motion::Left => start_of(pc.previous()),
            Motion::Right if program.offset(pc) > offset => start_of(Some(pc)),
            Motion::Right => start_of(Some(pc.next())),
            Motion::Up => listing.rows_away(offset, -1),
            Motion::Down => listing.rows_away(offset, 1),
            Motion::PageUp => listing.rows_away(offset, -page),
            Motion::PageDown => listing.rows_away(offset, page),
            Motion::Home => start_of(Some(Pc(0))),
            Motion::End => start_of(program.end().previous()),
        }
    }

    fn moved_on_tape(&self, motion: Motion) -> CellIndex {
        let (cell, tape) = (self.selected_cell(), &self.debugger.machine().tape);
        let page = panes::tape::cells_in_a_row(self);
        let row =
            if self.view.is_zoomed { page } else { panes::tape::group_size(self.view.tape_format) };
        match motion {
            Motion::Left => cell + -1,
            Motion::Right => cell + 1,
            Motion::Up => cell + -row,
            Motion::Down => cell + row,
            Motion::PageUp => cell + -page,
            Motion::PageDown => cell + page,
            Motion::Home => tape.used().low,
            Motion::End => tape.used().high,
        }
    }

    fn moved_in_stream(&self, pane: Pane, motion: Motion) -> Option<usize> {
        let stream = panes::stream::Stream::of(pane, self);
        let bit = self.selected_bit(pane)?.min(stream.length.checked_sub(1)?);
        let page = usize::from(self.layout.inner(pane).height.max(1));
        let is_text = self.view.stream_format == StreamFormat::Text;
        let rows = match motion {
            Motion::Up => -1,
            Motion::Down => 1,
            Motion::PageUp => -page.cast_signed(),
            Motion::PageDown => page.cast_signed(),
            _ => 0,
        };
        if is_text && rows != 0 {
            return Some(
                (8 * panes::text::rows_away(&stream, bit / 8, rows) + 7).min(stream.length - 1),
            );
        }
        let across = if self.debugger.moves_bits() && !is_text { 1 } else { 8 };
        Strides { across, down: 8, page }.apply(motion, bit, stream.length)
    }

    pub fn open_selection(&mut self) {
        let dumps = self.debugger.dumps();
        match self.view.focus {
            Pane::Dumps
                if let Some(dump) =
                    self.view.selected.dump.map_or(dumps.last(), |row| dumps.get(row)) =>
            {
                self.perform(Command::Goto(Expr::number(dump.step.0.cast_signed())));
            }
            Pane::Input => self.ask_for_input(),
            _ if self.debugger.status() == Status::NeedsInput => self.ask_for_input(),
            _ => self.say(Tone::Plain, "s steps, c continues, ? lists the keys"),
        }
    }

    /// Selects the next match after the selection, going round at the end.
    pub fn search(&mut self, typed: &str) {
        let program = self.debugger.program();
        let text = program.source().text();
        // Cats are hard to type, so their ASCII stand-ins find them too.
        let cat =
            |symbol| program.dialect().symbols().find(|&cat| ascii_for_cat(cat) == Some(symbol));
        let as_cats: Option<String> = typed.chars().map(cat).collect();
        let wanted = as_cats.as_deref().filter(|cats| text.contains(cats)).unwrap_or(typed);
        let from = text.ceil_char_boundary(self.selected_offset().index() + 1);
        match text[from..].find(wanted).map(|at| from + at).or_else(|| text.find(wanted)) {
            Some(at) => {
                let position = program.source().position(Offset::new(at));
                self.select_code(Offset::new(at));
                self.view.focus = Pane::Code;
                self.say(Tone::Plain, format!("found at {position}; / and Enter finds the next"));
            }
            None => self.say(Tone::Error, format!("`{typed}` is not in the code")),
        }
    }

    pub fn scroll_page(&mut self, motion: Motion) {
        let (height, lines) =
            (self.layout.body.height.saturating_sub(2), panes::page::lines(self).len());
        if let Mode::Page(page) = &mut self.mode {
            let tops = lines.saturating_sub(height.into()) + 1;
            page.top = Strides::rows(height).apply(motion, page.top, tops).unwrap_or(0);
        }
    }
}
