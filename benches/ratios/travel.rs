//! What stops and time travel cost in one long run.

use std::path::Path;
use std::time::{Duration, Instant};

use crate::BFDBG;
use crate::measure::{Job, name, race, random_numbers};
use crate::pty::{Pty, command, size};

const GOTOS: usize = 200;
/// In seconds. A shorter run may end before Esc is pressed.
const LONG_ENOUGH_TO_ESCAPE: f64 = 0.4;
const KEY_SAMPLES: usize = 40;

pub fn report(program: &Path, runs: u32) {
    let steps: u64 = Job::batch(program, "jit", ["continue", "print step"]).text().parse().unwrap();
    let gotos: Vec<String> =
        scattered(steps).take(GOTOS).map(|step| format!("goto {step}")).collect();
    let breakpoint = unreached_breakpoint(program);
    let jobs = [
        Job::batch(program, "jit", ["continue"]),
        Job::batch(program, "jit", [&breakpoint, "continue"]),
        Job::batch(program, "jit", ["watch 1000000", "continue"]),
        Job::batch(program, "jit", ["when pointer < 0", "continue", "print step"]),
        Job::batch(
            program,
            "jit",
            ["continue"].into_iter().chain(gotos.iter().map(String::as_str)),
        ),
    ];
    assert_eq!(jobs[3].text(), steps.to_string(), "the pointer must never go below 0");
    let costs = race(&jobs, runs);
    let plain = costs[0].seconds;
    println!(
        "\nStops and time travel in {}, as ratios to its plain run of {plain:.3} s",
        name(program)
    );
    println!("{:<44}{:.2}", breakpoint, costs[1].seconds / plain);
    println!("{:<44}{:.2}", "a watch on a cell that never changes", costs[2].seconds / plain);
    println!("{:<44}{:.2}", "when pointer < 0", costs[3].seconds / plain);
    let extra = costs[4].seconds / plain - 1.0;
    println!(
        "{:<44}{extra:.2}, peak {:.0} MB",
        format!("{GOTOS} gotos after the end, without the run"),
        costs[4].megabytes
    );

    let mut pty = open(program);
    pty.send("c").expect("halted");
    let mut back = Vec::new();
    let mut escape = Vec::new();
    for step in scattered(steps / 2).take(KEY_SAMPLES) {
        pty.send(&format!("g{}\r", 2 * step + 1))
            .expect("paused")
            .settle(Duration::from_millis(40));
        back.push(header_change(&mut pty, "S"));
        pty.send(&format!("g{step}\r")).settle(Duration::from_millis(40));
        // A breakpoint makes `continue` run every step again.
        if plain >= LONG_ENOUGH_TO_ESCAPE {
            pty.send(&format!(":{breakpoint}\rc")).expect("running");
            let began = Instant::now();
            pty.send("\x1b").expect("paused");
            escape.push(began.elapsed());
        }
    }
    println!("{:<44}{}", "on screen: back", spread(back));
    if !escape.is_empty() {
        println!("{:<44}{}", "on screen: Esc while running", spread(escape));
    }
}

/// A breakpoint on the command that runs most often, with conditions that never hold.
pub fn false_conditions(program: &Path, runs: u32) {
    let hottest = command_counts(program).into_iter().max_by_key(|row| row.1).unwrap().0;
    let stops = ["cell == 999", "cell[1000000] == 1", "pointer < 0"]
        .map(|condition| format!("break {hottest} if {condition}"));
    let with_stops = stops.iter().map(|stop| Job::batch(program, "jit", [stop, "continue"]));
    let costs = race(
        &[Job::batch(program, "jit", ["continue"])]
            .into_iter()
            .chain(with_stops)
            .collect::<Vec<_>>(),
        runs,
    );
    for (stop, cost) in stops.iter().zip(&costs[1..]) {
        println!("{stop:<44}{:.2}", cost.seconds / costs[0].seconds);
    }
}

/// Each command's position, and how often it runs.
fn command_counts(program: &Path) -> Vec<(String, u64)> {
    let profile = Job::batch(program, "jit", ["continue", "profile"]).text();
    let rows = profile.lines().skip_while(|line| *line != "commands").skip(2);
    let counts = rows.filter_map(|row| {
        let mut fields = row.split_whitespace();
        Some((fields.next()?.to_owned(), fields.next()?.parse().ok()?))
    });
    counts.collect()
}

/// A breakpoint on a command that never runs; if all do, on one that runs once, but never true.
fn unreached_breakpoint(program: &Path) -> String {
    match command_counts(program).into_iter().min_by_key(|row| row.1).unwrap() {
        (place, 0) => format!("break {place}"),
        (place, _) => format!("break {place} if 0"),
    }
}

/// The same scattered steps in every run.
fn scattered(steps: u64) -> impl Iterator<Item = u64> {
    random_numbers().map(move |number| number % steps)
}

pub fn open(program: &Path) -> Pty {
    let mut bfdbg = command(BFDBG, [program]);
    bfdbg.arg("--no-hash");
    let input = program.with_extension("in");
    if input.exists() {
        bfdbg.args(["--input-file".as_ref(), input.as_os_str()]);
    }
    let mut pty = Pty::spawn(bfdbg, size(80, 24));
    pty.expect("q quit");
    pty
}

/// The time from a key until the header, or the Code pane's title, shows another place.
pub fn header_change(pty: &mut Pty, key: &str) -> Duration {
    let top = |screen: &vt100::Screen| {
        screen.rows(30, 45).take(1).chain(screen.rows(0, 40).skip(1).take(1)).collect::<String>()
    };
    let before = top(pty.screen());
    let began = Instant::now();
    pty.send(key).until("change", |screen| top(screen) != before);
    let taken = began.elapsed();
    pty.settle(Duration::from_millis(10));
    taken
}

pub fn spread(mut times: Vec<Duration>) -> String {
    times.sort();
    let milliseconds = |time: Duration| time.as_secs_f64() * 1e3;
    format!(
        "median {:.1} ms, worst {:.1} ms",
        milliseconds(times[times.len() / 2]),
        milliseconds(times[times.len() - 1])
    )
}
