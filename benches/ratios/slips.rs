//! Plants mistakes of one command, which `--slips` asks for, and counts how many `bfdbg fix` repairs.

use std::path::Path;
use std::process::{Command, Output};
use std::time::Instant;

use crate::BFDBG;
use crate::measure::{name, random_numbers};

const SLIPS: usize = 20;
const COMMANDS: &[u8] = b"+-<>[].,";

pub fn report(programs: &[impl AsRef<Path>]) {
    println!(
        "\n{SLIPS} slips that change the output, in each\n{:<14}{:>10}{:>10}{:>10}",
        "program", "repaired", "median, s", "worst, s"
    );
    let folder = tempfile::TempDir::new().unwrap();
    for program in programs.iter().map(AsRef::as_ref) {
        let text = std::fs::read(program).unwrap();
        let slipped = folder.path().join(name(program));
        let mut random = random_numbers();
        let mut times = Vec::new();
        let mut repaired = 0;
        while times.len() < SLIPS {
            std::fs::write(&slipped, with_slip(&text, &mut random)).unwrap();
            let began = Instant::now();
            let fixed = fix(&slipped, program);
            let took = began.elapsed().as_secs_f64();
            // With no repair listed, success means that the slip changed nothing.
            if !(fixed.status.success() && fixed.stdout.is_empty()) {
                repaired += usize::from(fixed.status.success());
                times.push(took);
            }
        }
        times.sort_by(f64::total_cmp);
        println!(
            "{:<14}{repaired:>10}{:>10.2}{:>10.2}",
            name(program),
            times[SLIPS / 2],
            times[SLIPS - 1]
        );
    }
}

/// Inserts, deletes or replaces a command, or swaps two, each as often.
fn with_slip(text: &[u8], random: &mut impl Iterator<Item = u64>) -> Vec<u8> {
    let mut below = |count: usize| random.next().unwrap() as usize % count;
    let places: Vec<usize> = (0..text.len()).filter(|&at| COMMANDS.contains(&text[at])).collect();
    let index = below(places.len() - 1);
    let command = COMMANDS[below(COMMANDS.len())];
    let mut text = text.to_vec();
    match below(4) {
        0 => text.insert(places[index], command),
        1 => _ = text.remove(places[index]),
        2 => text[places[index]] = command,
        _ => text.swap(places[index], places[index + 1]),
    }
    text
}

fn fix(slipped: &Path, program: &Path) -> Output {
    let mut command = Command::new(BFDBG);
    command.arg("fix").arg(slipped).arg("--expect-file").arg(program.with_extension("out"));
    match program.with_extension("in") {
        input if input.exists() => command.arg("--input-file").arg(input),
        _ => command.args(["--input", ""]),
    };
    command.output().unwrap()
}
