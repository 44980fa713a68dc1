//! Bytes to text, positions in that text, and errors that point into it.

mod decode;
mod diagnostic;
mod file;
mod mojibake;
mod replace;
mod text;
mod visible;

pub use decode::{Encoding, Reading, readings};
pub use diagnostic::Diagnostic;
pub use file::{MAX_SOURCE_MIB, SourceFile};
pub use mojibake::repair_emoji;
pub use replace::{replace_atomically, through_links};
pub use text::{Offset, Position, Source};
pub use visible::{visible, visible_char, visible_lines};
