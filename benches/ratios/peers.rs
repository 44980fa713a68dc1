//! A folder of programs: checks bfdbg's output, and compares its time with other commands'.

use std::path::{Path, PathBuf};

use crate::measure::{Job, name, race};

const ENDINGS: [&str; 4] = ["b", "bf", "boof", "boop"];

pub fn programs(folder: &Path, only: &[String]) -> Vec<PathBuf> {
    let files =
        std::fs::read_dir(folder).unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    let is_wanted = |path: &PathBuf| {
        ENDINGS.iter().any(|ending| path.extension() == Some(ending.as_ref()))
            && path.with_extension("out").exists()
            && (only.is_empty() || only.iter().any(|name| path.file_stem() == Some(name.as_ref())))
    };
    let mut programs: Vec<PathBuf> =
        files.map(|entry| entry.unwrap().path()).filter(is_wanted).collect();
    assert!(!programs.is_empty(), "no such program with a .out file in {}", folder.display());
    programs.sort();
    programs
}

/// The programs of a list such as `Prime:16,Hanoi`, each with its cell width if it has one.
pub fn with_widths(folder: &Path, only: &[String]) -> Vec<(PathBuf, Option<u32>)> {
    let with_width = |wanted: &String| {
        let (name, bits) =
            wanted.split_once(':').map_or((&**wanted, None), |(name, bits)| (name, Some(bits)));
        (
            programs(folder, &[name.to_owned()]).remove(0),
            bits.map(|bits| bits.parse().expect("a width is a number")),
        )
    };
    match only {
        [] => programs(folder, only).into_iter().map(|program| (program, None)).collect(),
        _ => only.iter().map(with_width).collect(),
    }
}

pub fn report(programs: &[(PathBuf, Option<u32>)], peers: &[String], runs: u32) {
    let peer_name =
        |peer: &String| name(Path::new(peer.split_whitespace().next().unwrap_or_default()));
    let mut columns: Vec<String> = peers.iter().map(peer_name).collect();
    columns.extend(["jit", "portable"].map(String::from));
    let headings: String = columns[1..].iter().map(|column| format!("{column:>10}")).collect();
    println!(
        "\nTimes as ratios to {}\n{:<14}{:>14}{:>10}{headings}",
        columns[0], "program", "steps", "seconds"
    );
    let mut logarithms = vec![0.0; columns.len() - 1];
    for &(ref program, bits) in programs {
        let steps = check(program, bits, peers);
        let ours = ["jit", "portable"].map(|engine| Job::batch(program, engine, ["continue"]));
        let jobs: Vec<Job> = peers
            .iter()
            .map(|peer| Job::new(peer.split_whitespace(), program))
            .chain(ours)
            .map(|job| job.with_cell_bits(bits))
            .collect();
        let costs = race(&jobs, runs);
        print!(
            "{:<14}{steps:>14}{:>10.3}",
            name(program) + &bits.map(|bits| format!(":{bits}")).unwrap_or_default(),
            costs[0].seconds
        );
        for (cost, sum) in costs[1..].iter().zip(&mut logarithms) {
            let ratio = cost.seconds / costs[0].seconds;
            *sum += ratio.ln();
            print!("{ratio:>10.3}");
        }
        println!();
    }
    let means: String = logarithms
        .iter()
        .map(|sum| format!("{:>10.3}", (sum / programs.len() as f64).exp()))
        .collect();
    println!("{:<38}{means}", "geometric mean");
}

/// A wrong answer has no speed. Returns the steps, on which both engines must agree.
fn check(program: &Path, bits: Option<u32>, peers: &[String]) -> String {
    let expected = std::fs::read(program.with_extension("out")).unwrap();
    let hex: String = expected.iter().map(|byte| format!("{byte:02x}")).collect();
    let [jit, portable] = ["jit", "portable"].map(|engine| {
        Job::batch(program, engine, ["continue", "output", "print step"])
            .with_cell_bits(bits)
            .text()
    });
    let (output, steps) = jit.split_once('\n').unwrap_or_default();
    assert!(output == hex && jit == portable, "wrong output or steps for {}", program.display());
    for peer in peers {
        // Some print their own time after the program's output.
        if !Job::new(peer.split_whitespace(), program)
            .with_cell_bits(bits)
            .output()
            .starts_with(&expected)
        {
            println!("(`{peer}` gives other output for {})", name(program));
        }
    }
    steps.to_owned()
}
