//! A row of cells as spans of text. `web/page.css` gives their classes a look.

use ratatui::buffer::Cell;
use ratatui::style::{Color, Modifier};
use unicode_width::UnicodeWidthStr;

use super::script;

const EMPHASES: [(Modifier, &str); 6] = [
    (Modifier::BOLD, " bold"),
    (Modifier::DIM, " dim"),
    (Modifier::ITALIC, " italic"),
    (Modifier::UNDERLINED, " underlined"),
    (Modifier::REVERSED, " reversed"),
    (Modifier::CROSSED_OUT, " crossed"),
];

/// A terminal's first sixteen, in order.
const NAMED_COLOURS: [Color; 16] = {
    use Color::*;
    [
        Black,
        Red,
        Green,
        Yellow,
        Blue,
        Magenta,
        Cyan,
        Gray,
        DarkGray,
        LightRed,
        LightGreen,
        LightYellow,
        LightBlue,
        LightMagenta,
        LightCyan,
        White,
    ]
};

pub fn show(y: u16, mut cells: &[Cell]) {
    let mut texts = Vec::new();
    let mut classes = Vec::new();
    let mut styles = Vec::new();
    while let [first, ..] = cells {
        let is_wide = first.symbol().width() > 1;
        let run = &cells[..cells.iter().take_while(|cell| joins(first, cell)).count().max(1)];
        let columns = if is_wide { 2 } else { run.len() };
        let emphases = EMPHASES.iter().filter(|own| first.modifier.contains(own.0));
        texts.push(run.iter().map(Cell::symbol).collect());
        classes.push(emphases.map(|own| own.1).chain(is_wide.then_some(" wide")).collect());
        let width = format!("width:calc({columns}*var(--column));");
        styles.push(width + &paint("ink", first.fg) + &paint("paper", first.bg));
        cells = &cells[columns.min(cells.len())..];
    }
    script::show_row(y, texts, classes, styles);
}

/// A character beyond ASCII may come from a font of another width, so it gets a span of its own.
/// Spans are what a frame costs, though, so a border's line joins up too.
fn joins(first: &Cell, cell: &Cell) -> bool {
    let is_ascii = first.symbol().is_ascii() && cell.symbol().is_ascii();
    let is_line = ["─", "━"].contains(&first.symbol()) && cell.symbol() == first.symbol();
    (is_ascii || is_line) && cell.style() == first.style()
}

fn paint(role: &str, colour: Color) -> String {
    let named = (0..).zip(NAMED_COLOURS).find(|own| own.1 == colour);
    let (red, green, blue) = match named.map_or(colour, |own| Color::Indexed(own.0)) {
        Color::Indexed(index @ ..16) => return format!("--{role}:var(--colour{index});"),
        // The rest of a terminal's 256 are a cube of six levels, and then greys.
        Color::Indexed(index @ ..232) => {
            let level =
                |place: u8| [0, 95, 135, 175, 215, 255][usize::from((index - 16) / place % 6)];
            (level(36), level(6), level(1))
        }
        Color::Indexed(index) => [8 + 10 * (index - 232); 3].into(),
        Color::Rgb(red, green, blue) => (red, green, blue),
        _ => return String::new(),
    };
    format!("--{role}:rgb({red} {green} {blue});")
}
