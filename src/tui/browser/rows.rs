//! Converts a row of a frame to HTML spans of text. `web/page.css` defines their classes and
//! variables.

use ratatui::buffer::Cell;
use ratatui::style::{Color, Modifier};
use unicode_width::UnicodeWidthStr;

use super::script;

/// Each class has a space before it, so that they can be joined.
const MODIFIER_CLASSES: [(Modifier, &str); 6] = [
    (Modifier::BOLD, " bold"),
    (Modifier::DIM, " dim"),
    (Modifier::ITALIC, " italic"),
    (Modifier::UNDERLINED, " underlined"),
    (Modifier::REVERSED, " reversed"),
    (Modifier::CROSSED_OUT, " crossed"),
];

/// The first 16 colours of a terminal's palette, in order.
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

/// Groups the cells into spans, and has the page's JavaScript show them as row `y`.
pub fn show_row(y: u16, mut cells: &[Cell]) {
    let mut texts = Vec::new();
    let mut classes = Vec::new();
    let mut styles = Vec::new();
    while let [first, ..] = cells {
        let is_wide = first.symbol().width() > 1;
        let cell_count = cells.iter().take_while(|cell| can_share_span(first, cell)).count().max(1);
        // A wide character also covers the cell after it.
        let columns = if is_wide { 2 } else { cell_count };
        texts.push(cells[..cell_count].iter().map(Cell::symbol).collect());
        classes.push(css_classes(first.modifier, is_wide));
        let width = format!("width:calc({columns}*var(--column));");
        styles.push(width + &css_colour("ink", first.fg) + &css_colour("paper", first.bg));
        cells = &cells[columns.min(cells.len())..];
    }
    script::show_row(y, texts, classes, styles);
}

/// Whether `cell` can go in the span that starts with `first`.
///
/// A character beyond ASCII may come from a font of another width, so it gets a span of its own. A
/// border's horizontal line is an exception, since each span makes a frame slower.
fn can_share_span(first: &Cell, cell: &Cell) -> bool {
    let is_ascii = first.symbol().is_ascii() && cell.symbol().is_ascii();
    let is_line = ["─", "━"].contains(&first.symbol()) && cell.symbol() == first.symbol();
    (is_ascii || is_line) && cell.style() == first.style()
}

fn css_classes(modifiers: Modifier, is_wide: bool) -> String {
    let mut classes = String::new();
    for (modifier, class) in MODIFIER_CLASSES {
        if modifiers.contains(modifier) {
            classes += class;
        }
    }
    if is_wide {
        classes += " wide";
    }
    classes
}

/// Sets a CSS variable, `ink` for the text or `paper` for the background, to a terminal's colour.
/// The result is empty for the default colour.
fn css_colour(variable: &str, colour: Color) -> String {
    // After the named colours, the palette of 256 has a 6×6×6 cube, and then a ramp of greys.
    const FIRST_IN_CUBE: u8 = 16;
    const CUBE_LEVELS: [u8; 6] = [0, 95, 135, 175, 215, 255];
    const FIRST_GREY: u8 = 232;
    const DARKEST_GREY: u8 = 8;
    const GREY_STEP: u8 = 10;
    let colour = match NAMED_COLOURS.iter().position(|&named| named == colour) {
        Some(index) => Color::Indexed(index as u8),
        None => colour,
    };
    let (red, green, blue) = match colour {
        Color::Indexed(index @ ..FIRST_IN_CUBE) => {
            return format!("--{variable}:var(--colour{index});");
        }
        Color::Indexed(index @ ..FIRST_GREY) => {
            // Red, green and blue are the three digits of this number in base 6.
            let in_cube = usize::from(index - FIRST_IN_CUBE);
            (CUBE_LEVELS[in_cube / 36], CUBE_LEVELS[in_cube / 6 % 6], CUBE_LEVELS[in_cube % 6])
        }
        Color::Indexed(index) => {
            let grey = DARKEST_GREY + GREY_STEP * (index - FIRST_GREY);
            (grey, grey, grey)
        }
        Color::Rgb(red, green, blue) => (red, green, blue),
        _ => return String::new(),
    };
    format!("--{variable}:rgb({red} {green} {blue});")
}
