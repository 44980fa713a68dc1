//! A program loads with the same commands however its file was encoded or garbled.

use encoding_rs::{BIG5, GBK, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252, WINDOWS_1254};
use proptest::prelude::*;

use super::*;
use crate::lang::{Op, Pc};
use crate::testing::{boop_from_ascii, seeded_config};

const BRAINFUCK: &str = "Two lines\n++[>+<-]\n>.\n";

/// A Boop program with the same lines as [`BRAINFUCK`]. `boop_from_ascii` turns Brainfuck's
/// symbols into Boop's emoji, and `^` into 👉.
fn boop() -> String {
    format!("Two lines\n{}\n{}\n", boop_from_ascii("++[>+<-]"), boop_from_ascii(">^."))
}

fn load_bytes(name: &str, bytes: impl Into<Vec<u8>>) -> LoadedProgram {
    load(&SourceFile::new(name, bytes), LoadOptions::default()).unwrap()
}

/// Each command, and its line.
fn commands(loaded: &LoadedProgram) -> Vec<(Op, u32)> {
    let program = &loaded.program;
    Pc(0)
        .up_to(program.end())
        .map(|pc| (program.ops()[pc.index()], program.position(pc).line))
        .collect()
}

fn syntax_error(error: LoadError) -> String {
    match error {
        LoadError::Syntax { error, .. } => error.to_string(),
        other => panic!("{other:?}"),
    }
}

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

#[test]
fn unicode_forms_line_breaks_and_stray_bytes_change_nothing() {
    for (name, text) in [("a.b", BRAINFUCK.to_owned()), ("A B.BOOP", boop()), ("a.txt", boop())] {
        let clean = load_bytes(name, text.clone());
        let with_bom = format!("\u{feff}{text}");
        let variants = [
            with_bom.clone().into_bytes(),
            utf16(&with_bom, u16::to_le_bytes),
            utf16(&with_bom, u16::to_be_bytes),
            utf16(&text, u16::to_le_bytes),
            utf16(&text, u16::to_be_bytes),
            with_bom.chars().flat_map(|character| u32::from(character).to_le_bytes()).collect(),
            with_bom.chars().flat_map(|character| u32::from(character).to_be_bytes()).collect(),
            text.replace('\n', "\r\n").into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            text.replace(' ', "\t\0\0\x1b").into_bytes(),
            // Bytes that are not valid UTF-8.
            [b"\xff\xc3 \x80", text.as_bytes()].concat(),
            // Emoji with a variation selector and with a skin tone.
            text.replace('😸', "😸\u{fe0f}").replace('👉', "👉🏽").into_bytes(),
        ];
        for (index, bytes) in variants.into_iter().enumerate() {
            let loaded = load_bytes(name, bytes);
            assert_eq!(commands(&loaded), commands(&clean), "{name}, variant {index}");
            assert_eq!(loaded.notices, [], "{name}, variant {index}");
        }
    }
}

#[test]
fn a_named_unicode_form_is_read_in_the_files_own_byte_order() {
    let plain = boop();
    let with_bom = format!("\u{feff}{}", boop());
    let utf32 = |text: &str, to_bytes: fn(u32) -> [u8; 4]| {
        text.chars().flat_map(|character| to_bytes(character.into())).collect()
    };
    let cases: [(&str, Vec<u8>); 8] = [
        ("utf-16", utf16(&with_bom, u16::to_be_bytes)),
        ("utf-16", utf16(&plain, u16::to_be_bytes)),
        ("UTF16", utf16(&plain, u16::to_le_bytes)),
        ("utf-16le", utf16(&with_bom, u16::to_be_bytes)),
        ("utf-16be", utf16(&with_bom, u16::to_le_bytes)),
        ("utf-32", utf32(&with_bom, u32::to_be_bytes)),
        ("utf-32le", utf32(&plain, u32::to_le_bytes)),
        ("UTF32", utf32(&plain, u32::to_be_bytes)),
    ];
    for (name, bytes) in cases {
        let options =
            LoadOptions { encoding: Some(name.parse().unwrap()), ..LoadOptions::default() };
        let loaded = load(&SourceFile::new("a.boop", bytes), options).unwrap();
        assert_eq!(loaded.program.source().text(), plain, "{name}");
    }
}

#[test]
fn comments_in_code_pages_stay_comments() {
    // In the last three encodings, the second byte of some of these characters is `[` or `]`.
    let comments = [
        (WINDOWS_1252, "déjà vu à Noël"),
        (WINDOWS_1251, "Привет это комментарий"),
        (SHIFT_JIS, "ループのカウンターをゾーンに移動する"),
        (GBK, "这是一个循环的注释 刐 乚 乕 请看下面的代码"),
        (BIG5, "這也是一個迴圈的註解請加上包括"),
    ];
    for (encoding, comment) in comments {
        let text = BRAINFUCK.replace("Two lines", comment);
        let (bytes, _, _) = encoding.encode(&text);
        let loaded = load_bytes("a.b", bytes);
        assert_eq!(loaded.program.source().text(), text);
    }
}

#[test]
fn a_few_letters_next_to_brackets_are_enough_to_detect_the_encoding() {
    let texts = [
        (WINDOWS_1252, "++ß[>+<-ß]."),
        (WINDOWS_1252, "+“x”[-“y”]"),
        (SHIFT_JIS, "++[ ゾーン\n>+<-]."),
    ];
    for (encoding, text) in texts {
        let (bytes, _, _) = encoding.encode(text);
        assert_eq!(load_bytes("a.b", bytes).program.source().text(), text);
    }
}

#[test]
fn a_guess_that_changes_the_program_gets_a_notice_and_can_be_overridden() {
    // As Shift-JIS these brackets are the second bytes of two characters.
    let file = SourceFile::new("a.b", &b"+\x81[-\x83]."[..]);
    let notices = load(&file, LoadOptions::default()).unwrap().notices;
    assert!(matches!(notices[..], [LoadNotice::DoubtfulEncoding { .. }]));
    for (name, command_count) in [("shift_jis", 3), ("latin1", 5)] {
        let options = LoadOptions { encoding: name.parse().ok(), ..LoadOptions::default() };
        let loaded = load(&file, options).unwrap();
        assert_eq!((loaded.program.ops().len(), loaded.notices.len()), (command_count, 0));
    }
}

#[test]
fn garbled_boop_is_repaired_with_a_notice() {
    let text = boop();
    let code_pages = [WINDOWS_1252, WINDOWS_1254, WINDOWS_1250, WINDOWS_1251];
    let garble = |text: &str, code_page: &'static encoding_rs::Encoding| {
        let (garbled, _, _) = code_page.decode(text.as_bytes());
        garbled.into_owned()
    };
    let through_pages = code_pages.map(|code_page| garble(&text, code_page));
    let garbled_twice = garble(&through_pages[0], WINDOWS_1252);
    let through_latin1 = text.bytes().map(char::from).collect();
    for garbled in through_pages.into_iter().chain([through_latin1, garbled_twice]) {
        for name in ["a.boop", "a.txt"] {
            let loaded = load_bytes(name, garbled.clone());
            assert_eq!(loaded.program.source().text(), text);
            assert!(matches!(loaded.notices[0], LoadNotice::RepairedEmoji { .. }));
        }
    }
}

#[test]
fn a_file_with_no_commands_gets_a_notice_unless_it_is_empty() {
    assert_eq!(load_bytes("a.boop", "+++.").notices, [LoadNotice::NoCommands(Dialect::Boop)]);
    assert!(load_bytes("a.b", "").notices.is_empty());
}

#[test]
fn input_after_a_bang_is_the_files_own_bytes() {
    let options = LoadOptions { bang: Some(BangMode::StartsInput), ..LoadOptions::default() };
    let loaded = load(&SourceFile::new("-", &b"#!/bin/x\n[!],.!;\r\n\xff]!"[..]), options).unwrap();
    assert_eq!(loaded.program.ops().len(), 4);
    assert_eq!(loaded.inline_input.unwrap(), b";\r\n\xff]!");
}

#[test]
fn syntax_errors_point_at_the_culprit() {
    let cases = [
        ("a.b", "+[[]\n".to_owned()),
        ("a.b", "\né[]]".to_owned()),
        ("a.boop", boop_from_ascii("+^")),
        ("a.boop", boop_from_ascii("[^ x ]")),
    ];
    let error = |(name, text): (&str, String)| {
        syntax_error(load(&SourceFile::new(name, text), LoadOptions::default()).unwrap_err())
    };
    insta::assert_snapshot!(cases.map(error).join("\n\n"));
}

proptest! {
    #![proptest_config(seeded_config(3_000))]

    #[test]
    fn no_source_bytes_panic_or_reach_an_error_as_controls(
        parts in prop::collection::vec(prop_oneof![
            prop::collection::vec(any::<u8>(), 0..4),
            "[\\[\\]+;~!#\r\n\0\x1b👉😻🙀😸\u{feff}\u{202e}]|ðŸ˜¸|#!".prop_map(String::into_bytes),
            // UTF-16's byte order marks, half of an emoji, and ISO-2022-JP's escape.
            prop::sample::select(vec![vec![0xff, 0xfe], vec![0xfe, 0xff], vec![0x3d, 0xd8], b"\x1b$B".to_vec()]),
        ], 0..14),
        name in prop::sample::select(vec!["a.b", "a.boop", "a.boof", "a\x1b.txt"]),
        bang in prop::sample::select(vec![BangMode::Comment, BangMode::StartsInput]),
    ) {
        match load(&SourceFile::new(name, parts.concat()), LoadOptions { default_bang: bang, ..LoadOptions::default() }) {
            Ok(loaded) => prop_assert!(commands(&loaded).is_sorted_by_key(|&(_, line)| line)),
            Err(error) => prop_assert!(syntax_error(error).chars().all(|character| character == '\n' || !character.is_control())),
        }
    }
}
