//! What the binary says about itself.

use super::bfdbg;

#[test]
fn help_and_the_man_page_are_as_reviewed() {
    insta::assert_snapshot!("help", bfdbg(&["--help"], "").out);
    insta::assert_snapshot!(
        "man",
        bfdbg(&["man"], "").out.replace(env!("CARGO_PKG_VERSION"), "VERSION")
    );
}

#[test]
fn the_short_help_is_short() {
    for words in [&[][..], &["run"], &["edit"], &["test"], &["fix"], &["check"], &["convert"]] {
        let help = bfdbg(&[words, &["-h"]].concat(), "").out;
        assert!(help.lines().count() <= 40 && help.contains("--help lists"), "{help}");
    }
}

#[test]
fn completions_know_the_options() {
    for shell in ["bash", "zsh", "fish"] {
        assert!(bfdbg(&["completions", shell], "").out.contains("tape-limit"));
    }
}

#[test]
fn lessons_are_listed_and_an_unknown_one_is_refused() {
    assert_eq!(bfdbg(&["learn"], "").out.lines().filter(|line| line.starts_with("  ")).count(), 11);
    bfdbg(&["learn", "carrot"], "").is(2, "").says("carry");
}

/// Whether a page has the name itself, and not only a longer one such as `save-all` for `save`.
fn has_whole(page: &str, name: &str) -> bool {
    let goes_on = |next: char| next.is_alphanumeric() || next == '-';
    page.split(name).skip(1).any(|rest| !rest.starts_with(goes_on))
}

#[test]
fn the_manual_has_every_command_and_option() {
    let page = |name: &str| std::fs::read_to_string(format!("docs/{name}.md")).unwrap();
    let commands = page("commands");
    let usage = page("usage") + &page("languages");
    let listed = bfdbg(&["examples/hi.boof", "--batch", "--ex", "help"], "").out;
    assert!(listed.lines().count() > 50);
    for line in listed.lines() {
        let name = line.split(' ').next().unwrap();
        assert!(has_whole(&commands, &format!("`{name}")), "{name}");
    }
    let help = bfdbg(&["--help"], "").out + &bfdbg(&["run", "--help"], "").out;
    let options: Vec<_> = help.lines().filter_map(|line| line.strip_prefix("      --")).collect();
    assert!(options.len() > 30);
    for option in options {
        let name = option.split(' ').next().unwrap();
        assert!(has_whole(&usage, &format!("--{name}")), "{name}");
    }
}

#[test]
#[cfg(unix)]
fn bash_completes_the_first_word_to_files_as_well_as_subcommands() {
    let folder = super::Folder::with("hello.b", "");
    folder.write("script", bfdbg(&["completions", "bash"], "").out);
    let trial = r#". ./script; COMP_WORDS=(bfdbg he) COMP_CWORD=1; _bfdbg bfdbg he bfdbg; echo "${COMPREPLY[*]}""#;
    let mut bash = assert_cmd::Command::new("bash");
    super::finish(bash.current_dir(folder.0.path()).args(["-c", trial]), "")
        .is(0, "help hello.b\n");
}
