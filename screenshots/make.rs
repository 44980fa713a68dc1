//! Remakes the terminal's pictures in this folder from real frames: `cargo test --test screenshots -F screenshots`.
//!
//! It needs the fonts DejaVu Sans Mono and Noto Color Emoji.

#[path = "../tests/support/pty.rs"]
mod pty;

use std::fmt::Write;
use std::fs::File;
use std::time::Duration;

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{FontdbResolver, Options, Resolvers, Tree, fontdb};

use pty::{Pty, command, size};

const FONTS: [&str; 2] = ["DejaVu Sans Mono", "Noto Color Emoji"];
/// At this size the font's box-drawing characters fill a cell exactly.
const FONT_SIZE: f32 = 16.6;
const CELL: (u16, u16) = (10, 19);
const MARGIN: u16 = 10;

/// Text, background, and then red, green, yellow, blue, magenta and cyan.
type Palette = [&'static str; 8];
const DARK: Palette =
    ["#dde1e8", "#16181d", "#f27078", "#8ccf7e", "#e5c76b", "#67b0e8", "#c98ad8", "#5fc9d0"];
const LIGHT: Palette =
    ["#24292f", "#ffffff", "#cf222e", "#1a7f37", "#9a6700", "#0969da", "#8250df", "#1b7c83"];

const BROKEN_BARS: &[&str] = &["examples/broken-bars.b", "--examples", "examples/bars"];

/// A name, the arguments, the keys, and the terminal's colours.
const PICTURES: [(&str, &[&str], &str, Palette); 11] = [
    ("editor", &["examples/hi.boof", "--expect", "Hi\n"], "E\u{5}", DARK),
    ("question", &["learn", "endian"], "\rcM\r00010010\r", LIGHT),
    ("fix", BROKEN_BARS, "c!", DARK),
    ("wrong-output", BROKEN_BARS, "c", DARK),
    (
        "hello",
        &["examples/hello.boop", "--ex", "goto end", "--ex", "break 17", "--ex", "origin output 8"],
        "s",
        DARK,
    ),
    ("boop-dump", &["examples/tour.boop", "--input", "21"], "cc", DARK),
    (
        "boolfuck-bits",
        &["examples/echo.boof", "--input", "abc", "--ex", "catch output"],
        "cccccccccccss",
        LIGHT,
    ),
    (
        "time-travel",
        &[
            "examples/long-run.b",
            "--ex",
            "continue",
            "--ex",
            "goto 7,000,000,000",
            "--ex",
            "watch 2",
        ],
        "C",
        DARK,
    ),
    ("boolshit", &["examples/unary.bsh", "--input", "1", "--ex", "goto 330"], "", DARK),
    ("heat-map", &["examples/triangle.b", "--ex", "continue"], "%v", DARK),
    ("lesson", &["learn", "carry"], "\ruuuuuuu0001\r\rUsn1111\r\ri", DARK),
];

/// Each frame's keys, and how long it stays, in hundredths of a second.
const ANIMATION: [(&str, u16); 15] = [
    ("", 120),
    ("n", 80),
    ("s", 50),
    ("s", 50),
    ("n", 70),
    ("i", 70),
    ("i", 70),
    ("f", 110),
    ("c", 150),
    ("\t\t\thhhhhh", 130),
    ("o", 180),
    ("o", 180),
    ("S", 50),
    ("S", 50),
    ("S", 150),
];

fn main() {
    let mut database = fontdb::Database::new();
    database.load_system_fonts();
    for font in FONTS {
        let is_installed =
            database.faces().any(|face| face.families.iter().any(|family| family.0 == font));
        assert!(is_installed, "install {font} (Debian: fonts-dejavu-core, fonts-noto-color-emoji)");
    }
    let fonts = FontdbResolver::system();
    let fonts = Resolvers { font: &fonts, ..Resolvers::default() };
    let path = |name: &str| format!("{}/screenshots/{name}", env!("CARGO_MANIFEST_DIR"));

    for (name, args, keys, palette) in PICTURES {
        let rows = match name {
            "heat-map" => 52,
            "fix" => 12,
            _ => 24,
        };
        let mut pty = open(args, rows);
        picture(press(&mut pty, keys), palette, &fonts)
            .save_png(path(&format!("{name}.png")))
            .unwrap();
    }

    let mut pty = open(&["examples/hello.boop"], 24);
    let mut encoder = None;
    for (keys, delay) in ANIMATION {
        let mut pixels = picture(press(&mut pty, keys), DARK, &fonts);
        let width = pixels.width() as u16;
        let height = pixels.height() as u16;
        let encoder = encoder.get_or_insert_with(|| {
            let mut encoder =
                gif::Encoder::new(File::create(path("demo.gif")).unwrap(), width, height, &[])
                    .unwrap();
            encoder.set_repeat(gif::Repeat::Infinite).unwrap();
            encoder
        });
        encoder
            .write_frame(&gif::Frame {
                delay,
                ..gif::Frame::from_rgba_speed(width, height, pixels.data_mut(), 3)
            })
            .unwrap();
    }
}

fn open(args: &[&str], rows: u16) -> Pty {
    let mut pty = Pty::spawn(command(env!("CARGO_BIN_EXE_bfdbg"), args), size(80, rows));
    pty.expect("q quit");
    pty
}

fn press<'a>(pty: &'a mut Pty, keys: &str) -> &'a vt100::Screen {
    const QUIET: Duration = Duration::from_millis(150);
    const SEARCH: Duration = Duration::from_secs(1);
    pty.settle(QUIET);
    for key in keys.chars() {
        pty.send(&key.to_string()).settle(if key == '!' { SEARCH } else { QUIET });
    }
    pty.screen()
}

fn picture(screen: &vt100::Screen, palette: Palette, fonts: &Resolvers) -> Pixmap {
    let rows = screen.size().0.get();
    let columns = screen.size().1.get();
    let width = columns * CELL.0 + 2 * MARGIN;
    let height = rows * CELL.1 + 2 * MARGIN;
    let mut svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" font-size="{FONT_SIZE}">"#
    );
    write!(svg, r#"<rect width="100%" height="100%" fill="{}"/>"#, palette[1]).unwrap();
    for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column))) {
        let cell = screen.cell(row, column).filter(|cell| !cell.is_wide_continuation());
        svg.extend(
            cell.map(|cell| draw(cell, (MARGIN + column * CELL.0, MARGIN + row * CELL.1), palette)),
        );
    }
    let mut pixels = Pixmap::new(width.into(), height.into()).unwrap();
    resvg::render(
        &Tree::from_str(&(svg + "</svg>"), &Options::default(), fonts).unwrap(),
        Transform::identity(),
        &mut pixels.as_mut(),
    );
    pixels
}

fn draw(cell: &vt100::Cell, (x, y): (u16, u16), palette: Palette) -> String {
    let colour = |colour, default: usize| match colour {
        vt100::Color::Idx(0) => "#000000",
        vt100::Color::Idx(index) if (1..=6).contains(&(index % 8)) => {
            palette[usize::from(index % 8) + 1]
        }
        _ => palette[default],
    };
    let ink = colour(cell.fgcolor(), 0);
    let paper = colour(cell.bgcolor(), 1);
    let (ink, paper) = if cell.inverse() { (paper, ink) } else { (ink, paper) };
    let width = CELL.0 * (1 + u16::from(cell.is_wide()));
    let height = CELL.1;
    let mut svg = String::new();
    if paper != palette[1] {
        write!(svg, r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" fill="{paper}"/>"#)
            .unwrap();
    }
    if cell.underline() {
        write!(
            svg,
            r#"<rect x="{x}" y="{}" width="{width}" height="1" fill="{ink}"/>"#,
            y + height - 1
        )
        .unwrap();
    }
    let text = cell.contents().replace('&', "&amp;").replace('<', "&lt;");
    let font = FONTS[usize::from(cell.is_wide())];
    let weight = if cell.bold() { "bold" } else { "normal" };
    let opacity = if cell.dim() { 0.55 } else { 1.0 };
    let size = if cell.is_wide() { 15.0 } else { FONT_SIZE };
    let style = format!(
        r#"font-family="{font}" font-size="{size}" font-weight="{weight}" fill="{ink}" fill-opacity="{opacity}""#
    );
    svg + &format!(r#"<text x="{x}" y="{}" {style}>{text}</text>"#, y + 15)
}
