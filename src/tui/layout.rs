//! Where each pane goes. That follows from the terminal's size and the program's text, and never
//! from the step, so nothing moves while stepping.
//!
//! ```text
//!     compact            stacked            two columns         three columns
//!  code              code      │ lists     code  │ tape       code │ tape  │ input
//!  tape │ output     tape                        │ input           │       │ output
//!                    input │ output        lists │ output          │ lists │
//! ```

use ratatui::layout::Constraint::{self, Fill, Length};
use ratatui::layout::{Layout, Rect, Size, Spacing};

use super::pane::{PanePlace, Traffic};

/// The code keeps this much width before the lists get any.
const CODE_WIDTH: u16 = 48;
/// Room for a byte's bits under their full headings.
const STREAM_WIDTH: u16 = 38;
/// A tape has its borders and at least one strip of cells.
const STRIP_HEIGHT: u16 = 3;
const TAPE_HEIGHT: u16 = STRIP_HEIGHT + 2;
/// An idle stream has room only to say so.
const IDLE: Size = Size::new(17, 3);

const LEAST_FOR_STACK: u16 = 14;
const LEAST_FOR_COLUMNS: Size = Size::new(120, 24);
const WIDTH_FOR_THREE_COLUMNS: u16 = 170;

/// What the panes ask for.
#[derive(Default)]
struct Wishes {
    code: Size,
    has_original: bool,
    lists: Vec<usize>,
    streams: Vec<Traffic>,
}

struct Regions {
    /// With any original beside it.
    code: Rect,
    lists: Rect,
    tape: Rect,
    streams: Vec<Rect>,
}

/// An outline for each place, in the same order. It is empty where there is no room.
pub fn arrange(area: Rect, places: &[PanePlace]) -> Vec<Rect> {
    let wishes = Wishes::of(places);
    let original_width = if wishes.has_original { area.width * 3 / 10 } else { 0 };
    let regions = match area {
        Rect { height: ..LEAST_FOR_STACK, .. } => wishes.compact(area),
        _ if area.height < LEAST_FOR_COLUMNS.height
            || area.width - original_width < LEAST_FOR_COLUMNS.width =>
        {
            wishes.stacked(area, original_width)
        }
        _ => wishes.in_columns(area),
    };
    let widths = [Length(original_width.min(regions.code.width / 3)), Fill(1)];
    let [original, code] = Layout::horizontal(widths).areas(regions.code);
    let mut lists = stack(regions.lists, &wishes.lists).into_iter();
    let mut streams = regions.streams.into_iter();
    let outline = |place: &PanePlace| match place {
        PanePlace::Original => original,
        PanePlace::Code(_) => code,
        PanePlace::List(_) => lists.next().unwrap_or_default(),
        PanePlace::Tape => regions.tape,
        PanePlace::Stream(_) => streams.next().unwrap_or_default(),
        PanePlace::Nowhere => Rect::ZERO,
    };
    places.iter().map(outline).collect()
}

impl Wishes {
    fn of(places: &[PanePlace]) -> Self {
        let mut wishes = Self::default();
        for &place in places {
            match place {
                PanePlace::Original => wishes.has_original = true,
                PanePlace::Code(size) => wishes.code = size,
                PanePlace::List(rows) => wishes.lists.push(rows),
                PanePlace::Stream(traffic) => wishes.streams.push(traffic),
                PanePlace::Tape | PanePlace::Nowhere => {}
            }
        }
        wishes
    }

    fn busy_streams(&self) -> usize {
        self.streams.iter().filter(|&&traffic| traffic == Traffic::Busy).count()
    }

    /// The last busy stream stands beside the tape, and any other beside the code.
    fn compact(&self, area: Rect) -> Regions {
        /// A line of code, its marks and its borders.
        const LEAST_CODE_HEIGHT: u16 = 4;
        let overlap = u16::from(area.height < LEAST_CODE_HEIGHT + TAPE_HEIGHT);
        let rows =
            Layout::vertical([Fill(1), Length(TAPE_HEIGHT)]).spacing(Spacing::Overlap(overlap));
        let [top, bottom] = rows.areas(area);
        let busy = if area.width >= STREAM_WIDTH + 20 { self.busy_streams() } else { 0 };
        let width = if busy > 1 { area.width / 2 } else { STREAM_WIDTH.max(area.width / 2) };
        let split = |row, is_shared| {
            Layout::horizontal([Fill(1), Length(if is_shared { width } else { 0 })]).areas(row)
        };
        let [code, first] = split(top, busy > 1);
        let [tape, last] = split(bottom, busy > 0);
        let mut rooms = [first, last].into_iter().filter(|room| !room.is_empty());
        let room = |&traffic| {
            (traffic == Traffic::Busy).then(|| rooms.next()).flatten().unwrap_or_default()
        };
        Regions { code, lists: Rect::ZERO, tape, streams: self.streams.iter().map(room).collect() }
    }

    fn stacked(&self, area: Rect, original_width: u16) -> Regions {
        /// A body of 80×24 has this many rows. Of any more, the code gets half if it can use them.
        const USUAL_HEIGHT: u16 = 20;
        const USUAL_CODE_HEIGHT: u16 = 9;
        let extra = area.height.saturating_sub(USUAL_HEIGHT);
        let left_over = extra - (extra / 2).min(self.code.height.saturating_sub(USUAL_CODE_HEIGHT));
        let more_tape = left_over / 2 / STRIP_HEIGHT * STRIP_HEIGHT;
        let streams_height = match (self.streams.len(), self.busy_streams()) {
            (0, _) => 0,
            (_, 0) => IDLE.height,
            _ => 5 + u16::from(area.height >= USUAL_HEIGHT) + left_over - more_tape,
        };
        let heights = [Fill(1), Length(TAPE_HEIGHT + more_tape), Length(streams_height)];
        let [top, tape, bottom] = Layout::vertical(heights).areas(area);

        let lists_width = (area.width * 3 / 10).clamp(24, 44);
        let has_lists = area.width >= original_width + CODE_WIDTH + lists_width && top.height >= 7;
        let [code, lists] =
            Layout::horizontal([Fill(1), Length(if has_lists { lists_width } else { 0 })])
                .areas(top);
        let streams =
            Layout::horizontal(self.stream_shares(IDLE.width, [1, 1])).split(bottom).to_vec();
        Regions { code, lists, tape, streams }
    }

    fn in_columns(&self, area: Rect) -> Regions {
        let columns =
            if area.width >= WIDTH_FOR_THREE_COLUMNS && self.busy_streams() > 0 { 3 } else { 2 };
        let wanted = if self.has_original { u16::MAX } else { self.code.width };
        let code_width = wanted
            .clamp(CODE_WIDTH, area.width - (columns - 1) * area.width * 2 / (2 * columns + 1));
        let [left, right] = Layout::horizontal([Length(code_width), Fill(1)]).areas(area);

        let list_rows: usize = self.lists.iter().map(|rows| rows.min(&8) + 1).sum();
        let lists_height = (list_rows as u16 + 1).min(area.height / 3);
        let (code, lists, tape, streams) = if columns == 3 {
            let [middle, streams] = Layout::horizontal([Fill(1); 2]).areas(right);
            let [tape, lists] = below_tape(middle, area.height - lists_height);
            (left, lists, tape, streams)
        } else {
            let [code, lists] = Layout::vertical([Fill(1), Length(lists_height)]).areas(left);
            let idle_height = IDLE.height * self.streams.len() as u16;
            let most = if self.busy_streams() > 0 {
                area.height * 2 / 5
            } else {
                area.height - idle_height
            };
            let [tape, streams] = below_tape(right, most);
            (code, lists, tape, streams)
        };
        let streams =
            Layout::vertical(self.stream_shares(IDLE.height, [1, 2])).split(streams).to_vec();
        Regions { code, lists, tape, streams }
    }

    fn stream_shares(&self, idle: u16, shares: [u16; 2]) -> Vec<Constraint> {
        let share = |(&traffic, share)| match traffic {
            Traffic::Idle if self.busy_streams() > 0 => Length(idle),
            Traffic::Idle => Fill(1),
            Traffic::Busy => Fill(share),
        };
        self.streams.iter().zip(shares).map(share).collect()
    }
}

/// A tape of whole strips, in at most so many rows, and the rest of the column.
fn below_tape(column: Rect, most: u16) -> [Rect; 2] {
    let height = (most - 2) / STRIP_HEIGHT * STRIP_HEIGHT + 2;
    Layout::vertical([Length(height), Fill(1)]).areas(column)
}

/// Stacks lists with shared borders. Rows are dealt out in turn to the lists that want more.
fn stack(area: Rect, wanted: &[usize]) -> Vec<Rect> {
    let mut rows = vec![0u16; wanted.len()];
    let lists = 0..wanted.len();
    for _ in 0..area.height.saturating_sub(wanted.len() as u16 + 1) {
        let unfilled = lists.clone().filter(|&list| usize::from(rows[list]) < wanted[list]);
        let shortest = lists.clone().min_by_key(|&list| rows[list]);
        if let Some(list) = unfilled.min_by_key(|&list| rows[list]).or(shortest) {
            rows[list] += 1;
        }
    }
    Layout::vertical(rows.iter().map(|rows| Length(rows + 2)))
        .spacing(Spacing::Overlap(1))
        .split(area)
        .to_vec()
}
