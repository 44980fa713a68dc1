//! The tape's strings, as they stand and as they are proved to end up.

use ratatui::buffer::Buffer;
use ratatui::text::Span;

use super::reading::{CELLS_READ, picked, present_cells, quoted, settled_cells};
use crate::boolshit::{Answer, Proof, Reason};
use crate::debugger::Debugger;
use crate::tui::keys::{self, Binding, Hint, Navigation, Strides, hints};
use crate::tui::paint::{DIM, SELECTED, compact, on_bottom_border, put};
use crate::tui::pane::{Pane, PaneEvent, PanePlace, Scene, Traffic};
use crate::tui::request::{Request, Requests};
use crate::tui::steps::with_grouped_steps;
use crate::vm::{Bits, grouped};

/// No more strings are listed than this, so that a frame is quick.
const LISTED: usize = 1 << 12;
const NUMBER_WIDTH: u16 = 7;

struct Strings {
    selection: Option<usize>,
}

pub fn open(_: &Debugger) -> Box<dyn Pane> {
    Box::new(Strings { selection: None })
}

impl Pane for Strings {
    fn name(&self) -> &'static str {
        "Output"
    }

    fn place(&self, _: &Debugger) -> PanePlace {
        PanePlace::Stream(Traffic::Busy)
    }

    fn draw(&mut self, buffer: &mut Buffer, scene: Scene) -> String {
        let area = scene.area();
        let column = area.width.saturating_sub(NUMBER_WIDTH) / 2;
        for (row, y) in self.rows(column.saturating_sub(1).into(), scene).into_iter().zip(0..) {
            for (span, x) in row.into_iter().zip([0, NUMBER_WIDTH, NUMBER_WIDTH + column]) {
                put(buffer, area, (x, y), &span.content, span.style);
            }
        }
        let (verdict, reason) = verdict(scene.debugger);
        on_bottom_border(buffer, scene.outline, reason.into());
        verdict
    }

    fn foretells(&self) -> bool {
        true
    }

    fn hints(&self, _: &Debugger) -> Vec<Hint> {
        hints(&[keys::UP, keys::ZOOM, keys::NEXT_PANE])
    }

    fn select(&mut self, motion: Navigation, scene: Scene) -> Requests {
        self.selection =
            motion.apply(Strides::rows(scene.area().height), self.focus(scene.debugger), LISTED);
        Vec::new()
    }

    fn press(&mut self, key: Binding, _: Scene) -> Option<Requests> {
        let advice = "a string is made of cells: select one on the tape, and press o there";
        (key == keys::ORIGIN).then(|| vec![Request::say(advice)])
    }

    fn hear(&mut self, pane_event: PaneEvent, _: Scene) -> Requests {
        if let PaneEvent::Deselect = pane_event {
            self.selection = None;
        }
        Vec::new()
    }
}

impl Strings {
    /// The string that the list is scrolled to.
    fn focus(&self, debugger: &Debugger) -> usize {
        self.selection.or(picked(debugger).small().filter(|&index| index < LISTED)).unwrap_or(0)
    }

    /// Each string's number, how it stands, and how it ends up, in columns of `room`.
    fn rows(&self, room: usize, scene: Scene) -> Vec<[Span<'static>; 3]> {
        let debugger = scene.debugger;
        let theme = scene.look.theme;
        let picked = picked(scene.debugger);
        let proof = debugger.proof().map(Proof::cells);
        let is_complete = debugger.proof().is_some_and(Proof::is_complete);
        let answer =
            if let Answer::Proved { string, .. } = debugger.answer() { string } else { None };
        let provisional = |string: Option<Bits>| {
            Span::raw(string.map_or("…".to_owned(), |bits| quoted(&bits, room)))
        };
        let proved = |string: Option<&Bits>, is_known| match string {
            Some(bits) => Span::styled(quoted(bits, room), theme.good()),
            None if is_known => Span::styled("never ends", theme.bad()),
            None => Span::styled("?", DIM),
        };
        // A string too far down the list gets the last row to itself.
        let is_far = picked.small().is_none_or(|index| index >= LISTED);
        let count = usize::from(scene.area().height.saturating_sub(1 + u16::from(is_far)));
        let first = self.focus(debugger).saturating_sub(count / 2);
        let mut present = present_cells(debugger).strings_from(first).map(|string| string.bits);
        let mut last =
            proof.into_iter().flat_map(|cells| cells.cut(CELLS_READ).strings_from(first));
        let is_whole = is_complete && proof.is_some_and(|cells| cells.prefix.len() <= CELLS_READ);

        let mut rows =
            vec![["".into(), Span::styled("now", DIM), Span::styled("will end as", DIM)]];
        for index in first..first + count {
            let (marker, style) =
                if picked.small() == Some(index) { ("▶", theme.accent()) } else { (" ", DIM) };
            let style = if self.selection == Some(index) { SELECTED } else { style };
            rows.push([
                Span::styled(format!("{marker}{:>5}", format!("#{index}")), style),
                provisional(present.next()),
                proved(last.next().map(|string| string.bits).as_ref(), is_whole),
            ]);
        }
        if is_far {
            let now = provisional(present_cells(debugger).string(&picked));
            rows.push([Span::styled("▶pick", theme.accent()), now, proved(answer, is_complete)]);
        }
        rows
    }
}

/// The answer in brief, and its reason.
fn verdict(debugger: &Debugger) -> (String, String) {
    // Before the proof's step, the cells that it keeps off may still flip.
    let reason = |proof: &Proof| match proof.reason {
        Reason::KeepsOff { .. } if settled_cells(debugger) == 0 => {
            format!("settled by step {}", grouped(proof.step.0))
        }
        reason => with_grouped_steps(&reason.to_string()),
    };
    match debugger.answer() {
        Answer::Proved { proof, string: Some(string) } => {
            (format!("answer {}, proved", quoted(string, 12)), reason(proof))
        }
        Answer::Proved { proof, string: None } => {
            ("never answers, proved".to_owned(), reason(proof))
        }
        Answer::OutOfRoom(_) => {
            ("undecided".to_owned(), "no proof within the tape limit".to_owned())
        }
        Answer::NoProofWithin(step) => {
            ("undecided".to_owned(), format!("no proof in {} steps", compact(step.0)))
        }
        Answer::Searching(step) => {
            ("not proved yet".to_owned(), format!("searching: {} steps", compact(step.0)))
        }
    }
}
