//! Programs in the manner of a compiler's output, and the engine's special cases.

use std::path::PathBuf;

use tempfile::TempDir;

use crate::BFDBG;
use crate::measure::{Job, name, race};
use crate::workloads::write;

/// Takes a counter out over 20 pages of memory and comes back, 10,000 times.
fn far(page: usize) -> String {
    let right = ">".repeat(page);
    let left = "<".repeat(page);
    let trip = format!("{}[-[-{right}+{left}]{right}>+<]>[-{left}]<", "+".repeat(20));
    format!("{0}[>{0}[>{1}<-]<-]", "+".repeat(100), trip)
}

/// Goes 200 times through so many short statements, none of which has a summary.
fn statements(count: usize) -> String {
    format!("{}[>{}<-]", "+".repeat(200), "+[>+>[-]<<-[>]]".repeat(count))
}

fn write_all(
    folder: &TempDir,
    kind: &str,
    sizes: &[usize],
    text: fn(usize) -> String,
) -> Vec<PathBuf> {
    sizes.iter().map(|&size| write(folder, &format!("{kind}-{size}.b"), text(size))).collect()
}

/// Time should be in proportion to size, or less. The last column is bfdbg's time over the peer's.
pub fn sizes(peer: Option<&String>, runs: u32) {
    let folder = TempDir::new().unwrap();
    let mut programs =
        write_all(&folder, "pages", &[10_000, 30_000, 100_000, 300_000, 1_000_000], far);
    programs.extend(write_all(
        &folder,
        "statements",
        &[5_000, 15_000, 50_000, 150_000, 500_000],
        statements,
    ));
    println!(
        "\nTime against size\n{:<22}{:>8}{:>10}{:>12}{:>10}{:>14}",
        "program", "MB", "seconds", "ms per MB", "peak, MB", "÷ the peer"
    );
    for program in &programs {
        Job::batch(program, "jit", ["continue", "state"]).assert_halts();
        let peer = peer.map(|peer| Job::new(peer.split_whitespace(), program).with_cell_bits(None));
        let costs = race(
            &[Job::batch(program, "jit", ["continue"])].into_iter().chain(peer).collect::<Vec<_>>(),
            runs,
        );
        let megabytes = program.metadata().unwrap().len() as f64 / 1e6;
        let bfdbg = costs[0];
        let ratio = costs
            .get(1)
            .map(|peer| format!("{:.2}", bfdbg.seconds / peer.seconds))
            .unwrap_or_default();
        println!(
            "{:<22}{megabytes:>8.2}{:>10.3}{:>12.1}{:>10.0}{ratio:>14}",
            name(program),
            bfdbg.seconds,
            bfdbg.seconds * 1e3 / megabytes,
            bfdbg.megabytes
        );
    }
}

/// The ends of the tape and of the count of steps.
pub fn extremes(runs: u32) {
    let folder = TempDir::new().unwrap();
    let page = 200_000;
    let right = ">".repeat(page);
    let left = "<".repeat(page);
    let cases = [
        ("an empty program", String::new(), 8),
        (
            "a stack 50 million cells up",
            format!("{}[-[-{right}+{left}]{right}]+", "+".repeat(250)),
            8,
        ),
        ("a loop that runs off the tape", "+[>+]".to_owned(), 8),
        ("2^97 steps, by `run`", "-[>-[>-[-]<-]<-]".to_owned(), 32),
    ];
    let job = |(index, (_, text, bits)): (usize, &(&str, String, u32))| {
        let program = write(&folder, &format!("{index}.b"), text);
        let job = if *bits == 32 {
            Job::new([BFDBG, "run", "{}"], &program)
        } else {
            Job::batch(&program, "jit", ["continue"])
        };
        job.with_cell_bits(Some(*bits))
    };
    let costs = race(&cases.iter().enumerate().map(job).collect::<Vec<_>>(), runs);
    println!("\n{:<32}{:>10}{:>10}{:>10}", "", "seconds", "ratio", "peak, MB");
    for ((what, ..), cost) in cases.iter().zip(&costs) {
        println!(
            "{what:<32}{:>10.3}{:>10.1}{:>10.0}",
            cost.seconds,
            cost.seconds / costs[0].seconds,
            cost.megabytes
        );
    }
}

/// How many times as long each program takes without each special case.
pub fn special_cases(programs: &[(PathBuf, Option<u32>)], runs: u32) {
    const CASES: [&str; 3] = ["sweeps", "steady-paths", "round-trips"];
    println!(
        "\nTime without each special case, as a ratio\n{:<16}{}",
        "program",
        CASES.map(|case| format!("{case:>14}")).concat()
    );
    for (program, bits) in programs {
        let job = || Job::batch(program, "jit", ["continue"]).with_cell_bits(*bits);
        let jobs: Vec<Job> =
            [job()].into_iter().chain(CASES.map(|case| job().with(["--without", case]))).collect();
        let results = jobs.iter().map(|job| job.clone().with(["--ex", "output", "--ex", "state"]));
        let results: Vec<String> = results.map(|job| job.assert_halts()).collect();
        assert!(results.iter().all(|result| *result == results[0]), "{} differs", name(program));
        let costs = race(&jobs, runs);
        let ratios: String = costs[1..]
            .iter()
            .map(|cost| format!("{:>14.2}", cost.seconds / costs[0].seconds))
            .collect();
        println!("{:<16}{ratios}", name(program));
    }
}
