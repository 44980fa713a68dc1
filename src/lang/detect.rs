//! Tells a program's language from its file name's ending and its content.

use super::Dialect;

#[derive(Debug, PartialEq, Eq)]
pub struct Detection {
    pub dialect: Dialect,
    /// Set when content overrode the ending, or the guess is doubtful.
    pub notice: Option<String>,
}

/// How often each telling character occurs.
struct Census {
    ascii: [usize; 128],
    cats: usize,
}

impl Census {
    fn of(text: &str) -> Self {
        let mut census = Self { ascii: [0; 128], cats: 0 };
        for symbol in text.chars() {
            match census.ascii.get_mut(symbol as usize) {
                Some(count) => *count += 1,
                None => census.cats += usize::from(Dialect::Boop.is_significant(symbol)),
            }
        }
        census
    }

    fn count(&self, symbols: &str) -> usize {
        symbols.bytes().map(|byte| self.ascii[usize::from(byte)]).sum()
    }

    /// The language that the content points to, and what gives it away.
    fn signature(&self) -> Option<(Dialect, &'static str)> {
        if self.cats > 0 {
            Some((Dialect::Boop, "it has cat commands"))
        } else if self.count(";") > 0 && self.count(".-") == 0 {
            Some((Dialect::Boolfuck, "it has `;` but no `.` or `-`"))
        } else if self.count("~") > 0 && self.count("+-.,;") == 0 {
            Some((Dialect::Boolshit, "it has `~` but none of `+-.,;`"))
        } else {
            None
        }
    }

    /// Whether the cats look like decoration in another language's comments.
    fn cats_are_outnumbered(&self) -> bool {
        self.cats > 0 && self.cats <= self.count("+<>[]")
    }

    /// A language that the content could be in, for all that it lacks the signature.
    fn runner_up(&self) -> Option<Dialect> {
        if self.count(";") > self.count(".-") {
            Some(Dialect::Boolfuck)
        } else if self.count("~") > self.count("+-") {
            Some(Dialect::Boolshit)
        } else {
            None
        }
    }
}

pub fn detect(ending: Option<&str>, text: &str) -> Detection {
    let named = ending.and_then(Dialect::from_ending);
    let sure = |dialect| Detection { dialect, notice: None };
    // People save other languages as Brainfuck, but not the other way round.
    if let Some(dialect) = named.filter(|&dialect| dialect != Dialect::Brainfuck) {
        return sure(dialect);
    }
    let unsure = |dialect, why: String, other: Dialect| Detection {
        dialect,
        notice: Some(format!(
            "read as {dialect}, {why}; if it is {other}, give --dialect {}",
            other.keyword()
        )),
    };
    let census = Census::of(text);
    match (census.signature(), named) {
        (Some(_), Some(named)) if census.cats_are_outnumbered() => sure(named),
        (Some((dialect, sign)), Some(named)) => {
            unsure(dialect, format!("despite its ending, because {sign}"), named)
        }
        (Some((dialect, sign)), None) if census.cats_are_outnumbered() => {
            unsure(dialect, format!("because {sign}"), Dialect::Brainfuck)
        }
        (Some((dialect, _)), None) => sure(dialect),
        (None, _) => match census.runner_up() {
            Some(other) => unsure(Dialect::Brainfuck, "which is a guess".to_owned(), other),
            None => sure(Dialect::Brainfuck),
        },
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use Dialect::*;

    #[test]
    fn the_ending_decides_unless_the_content_is_plainly_something_else() {
        let cases = [
            (Some("boof"), "+.-", Boolfuck, false),
            (Some("b"), "+.", Brainfuck, false),
            (Some("b"), "+;", Boolfuck, true),
            (Some("bf"), "~[>~]", Boolshit, true),
            (Some("b"), "Cats, really. 😸😽😽", Boop, true),
            (Some("b"), "+[>]. 💩", Brainfuck, false),
            (Some("txt"), "😸😽", Boop, false),
            (Some("txt"), "+[>]. 💩", Boop, true),
            (None, "+;;", Boolfuck, false),
            (None, "Prints a bit. +;;;", Brainfuck, true),
            (None, "~>~", Boolshit, false),
            (None, "", Brainfuck, false),
        ];
        for (ending, text, dialect, has_notice) in cases {
            let found = detect(ending, text);
            assert_eq!(found.dialect, dialect, "{ending:?} {text}");
            let names_the_option = found.notice.is_some_and(|text| text.contains("--dialect"));
            assert_eq!(names_the_option, has_notice, "{ending:?} {text}");
        }
    }
}
