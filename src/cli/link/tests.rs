//! Tests of parsing, opening and making links.
//!
//! In a link, each `ex` field is a debugger command. A *sample* is a built-in program, and an
//! *example* is an input with its expected output.

use std::path::Path;
use std::sync::Mutex;

use proptest::prelude::*;

use super::{Link, sample_names};
use crate::host::clock::Instant;
use crate::host::{Host, MemoryHost};
use crate::source::{Diagnostic, SourceFile};
use crate::testing::seeded_config;
use crate::tui::{ScreenSetup, StartView};

/// Enough to read the whole of any file that these tests write.
const MAX_FILE_BYTES: usize = 9;

/// An in-memory host that fails the test if any file is saved.
fn host() -> &'static MemoryHost {
    Box::leak(Box::new(MemoryHost::new(|name, _| panic!("{name} was saved"))))
}

/// Opens a link, and waits until its commands have run.
fn open(fragment: &str) -> Result<ScreenSetup, Diagnostic> {
    let mut screen_setup = Link::parse(fragment)?.open(host())?;
    while screen_setup.console.is_busy() {
        screen_setup.console.poll(Instant::now());
    }
    Ok(screen_setup)
}

fn error_message(fragment: &str) -> String {
    open(fragment).err().expect(fragment).summary()
}

#[test]
fn a_link_written_by_hand_opens_with_every_field() {
    let fragment = "name=a.b&program=,+.,+.&input=a%FF&expect=b%00&args=--cell-bits%2016&ex=goto%203&ex=break%201:5";
    let debugger = open(fragment).unwrap().console.debugger;
    assert_eq!(debugger.machine().registers.step.0, 3);
    assert_eq!(debugger.output().padded_bytes(), b"b");
    assert_eq!(debugger.machine().rules().width.bits(), 16);
    assert_eq!(debugger.stops().points.len(), 1);
    assert_eq!(
        Link::to_current_state(&debugger).fragment().unwrap(),
        "program=,%2B.,%2B.&args=--cell-bits%2016&ex=input%20a%5Cxff&ex=eof&ex=expect%20b%5Cx00\
         &ex=goto%203&ex=break%201:5&name=a.b"
    );
}

/// The index of `zero` among the three examples of `broken-bars.b`.
const INDEX_OF_ZERO: usize = 2;

/// A link that is shared from one step into the example `zero` of the sample `broken-bars.b`.
fn link_to_an_example() -> Link {
    Link::to_current_state(
        &open("name=broken-bars.b&ex=examples%20zero&ex=step").unwrap().console.debugger,
    )
}

#[test]
fn a_link_keeps_the_examples() {
    let link = link_to_an_example();
    let debugger = open(&link.fragment().unwrap()).unwrap().console.debugger;
    assert_eq!(debugger.examples().len(), 3);
    assert_eq!(debugger.current_example(), Some(INDEX_OF_ZERO));
    assert_eq!(Link::to_current_state(&debugger), link);
}

#[test]
fn another_program_with_a_samples_name_gets_none_of_its_examples() {
    assert!(!open("name=broken-bars.b&program=+").unwrap().console.debugger.has_expectations());
}

#[test]
fn a_link_keeps_a_text_that_does_not_parse_and_the_current_example() {
    let link = link_to_an_example().with_broken_text("+[");
    let screen_setup = open(&link.fragment().unwrap()).unwrap();
    assert_eq!(screen_setup.start_view, StartView::Editor);
    assert_eq!(screen_setup.console.debugger.current_example(), Some(INDEX_OF_ZERO));
    assert_eq!(
        screen_setup
            .console
            .debugger
            .host()
            .read("broken-bars.b".as_ref(), MAX_FILE_BYTES)
            .unwrap(),
        b"+["
    );
}

#[test]
fn a_link_that_is_cut_anywhere_in_its_program_or_commands_says_so() {
    let whole =
        Link::to_current_state(&open("name=a.b&program=+[-].&ex=step").unwrap().console.debugger)
            .fragment()
            .unwrap();
    for length in "program=".len()..whole.find("&name").unwrap() {
        let cut = &whole[..length];
        // A link that is refused, as when the cut falls inside a `%2B`, needs no notice.
        if let Ok(screen_setup) = open(cut) {
            assert!(screen_setup.notices[0].contains("cut short"), "{cut}");
        }
    }
    assert!(open(&whole).unwrap().notices.is_empty());
}

#[test]
fn every_sample_is_built_in_and_the_first_is_the_default() {
    let mut on_disk: Vec<_> =
        std::fs::read_dir("examples").unwrap().map(|entry| entry.unwrap().path()).collect();
    on_disk.retain(|path| path.is_file());
    assert_eq!(on_disk.len(), sample_names().len());
    for name in sample_names() {
        let debugger = open(&format!("name={name}")).unwrap().console.debugger;
        assert_eq!(debugger.has_expectations(), name.starts_with("broken"), "{name}");
    }
    assert_eq!(open("").unwrap().console.debugger.program().source().name(), "hello.boop");
}

#[test]
fn a_program_that_is_empty_or_does_not_parse_opens_in_the_editor() {
    // The Boop program fails to parse because 👉 is only the first half of a command.
    let start_views = ["program=", "name=a.boop&program=👉", "program=+[]"]
        .map(|fragment| open(fragment).unwrap().start_view);
    assert_eq!(start_views, [StartView::Editor, StartView::Editor, StartView::Debugger]);
}

#[test]
fn a_link_opens_the_menu_a_lesson_or_a_teachers_file() {
    // `None` is the menu of lessons. They are indexed from 0, and `bytes` is the sixth.
    let first_lessons = ["learn", "learn=bytes", "learn=2"]
        .map(|fragment| open(fragment).unwrap().course.unwrap().first_lesson);
    assert_eq!(first_lessons, [None, Some(5), Some(1)]);
    // Once a link has a seed for the quiz, another default does not replace it.
    let menu = Link::parse("learn").unwrap().with_default_seed(7).with_default_seed(8);
    assert_eq!(menu.to_lesson("quiz").unwrap().fragment().unwrap(), "learn=quiz&args=--seed%207");

    let text = std::fs::read("tests/product/stored/lesson-v1.toml").unwrap();
    let file = Link::from_file(SourceFile::new("mine.toml", text)).unwrap();
    // A link to a lesson file has no use for the lesson's name.
    let course = open(&file.to_lesson("any").unwrap().fragment().unwrap()).unwrap().course.unwrap();
    assert_eq!(course.lessons.len(), 1);
}

#[test]
fn a_link_touches_no_file_and_starts_no_program() {
    for (fragment, cause) in [
        ("ex=step&ex=save-all%20x", "`save-all` reads or writes a file"),
        ("ex=step%0Asource%20x", "`source` reads or writes a file"),
        ("ex=edit", "`edit` starts a program"),
        ("args=--script%20x", "'--script'"),
        ("args=--input-file%20x", "'--input-file'"),
        ("args=--ex%20step", "'--ex'"),
        ("learn=x.toml", "there is no lesson"),
    ] {
        assert!(error_message(fragment).contains(cause), "{}", error_message(fragment));
    }
}

#[test]
fn a_broken_or_long_link_says_what_is_wrong() {
    let long = format!("program={}", "+".repeat(500_000));
    let broken = [
        "program=%F0%9",
        "program=%F0%9F",
        "input=5%",
        "name=a&name=b",
        "program=a&b",
        "name=gone.b",
        "learn=read&program=+",
        "args=--cell-bits%209",
        "ex=stpe",
        "name=a.toml&program=",
        &long,
    ];
    insta::assert_snapshot!(broken.map(error_message).join("\n"));
    let too_large_to_open = SourceFile::new("a.b", vec![b'+'; Link::BYTES_TO_READ]);
    assert!(Link::from_file(too_large_to_open).unwrap_err().message.contains("larger than 16 MiB"));
    // Each `+` takes three characters in a link.
    let too_long_to_share = Link::from_file(SourceFile::new("a.b", "+".repeat(200_000))).unwrap();
    assert!(too_long_to_share.fragment().unwrap_err().message.contains("the most is 500,000"));
}

#[test]
fn only_a_file_that_is_written_is_offered_for_download() {
    static SAVED: Mutex<Vec<String>> = Mutex::new(Vec::new());
    // The page offers a download whenever the host calls this closure.
    let host = MemoryHost::new(|name, _| SAVED.lock().unwrap().push(name.to_owned()));
    let path = Path::new("folder/a.b");
    host.add_file(path, b"+");
    let info_before_write = host.file_info(path);
    host.write(path, b"-").unwrap();
    assert_ne!(host.file_info(path), info_before_write);
    assert_eq!(host.read(path, MAX_FILE_BYTES).unwrap(), b"-");
    assert_eq!(*SAVED.lock().unwrap(), ["a.b"]);
}

proptest! {
    #![proptest_config(seeded_config(200))]

    #[test]
    fn any_link_is_read_back_as_it_was_written(
        name in any::<Option<String>>(),
        program in any::<Option<String>>(),
        input in any::<Option<Vec<u8>>>(),
        commands in prop::collection::vec(".*", 0..3),
    ) {
        let link = Link { name, program: program.map(String::into_bytes), input, commands, ..Link::default() };
        prop_assert_eq!(Link::parse(&link.fragment().unwrap()).unwrap(), link);
    }
}

#[test]
fn a_link_has_the_options_that_were_changed_in_the_session() {
    let changed = open("name=a.b&program=-&ex=option%20cell-bits%2016").unwrap().console.debugger;
    let fragment = Link::to_current_state(&changed).fragment().unwrap();
    assert_eq!(open(&fragment).unwrap().console.debugger.machine().rules().width.bits(), 16);
}
