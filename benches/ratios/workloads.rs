//! The project's own workloads.

use std::path::{Path, PathBuf};

use tempfile::TempDir;

use crate::BFDBG;
use crate::measure::{Job, name, race};
use crate::travel::{self, header_change, open, spread};

/// Small enough for the single-step machine, which the ratios are to.
fn workloads() -> [(&'static str, String); 3] {
    let marks = "+>".repeat(200);
    let rounds = "+".repeat(90);
    [
        // Counted loops in counted loops.
        ("nested.b", "-[>-[>++++++[>+++++[>+++++++<-]>[-]<<-]<-]<-]".to_owned()),
        // Scans to and fro over 200 marks.
        ("scans.b", format!(">>>>{marks}<[<]<<-[<-[>>>>[>]<[<]<<<-]>-]")),
        // Adds to a four-digit binary number, with a branch for every carry.
        ("branches.b", format!("{rounds}[>{rounds}[>{rounds}[>{}<-]<-]<-]", increment(4))),
    ]
}

/// Adds 1 to a binary number whose digits each have a scratch cell after them.
fn increment(digits: u32) -> String {
    let carry = if digits > 1 { format!(">>{}<<", increment(digits - 1)) } else { String::new() };
    format!(">+<[->-<{carry}]>[-<+>]<")
}

pub fn write(folder: &TempDir, name: &str, text: impl AsRef<[u8]>) -> PathBuf {
    let path = folder.path().join(name);
    std::fs::write(&path, text).unwrap();
    path
}

pub fn engines(runs: u32) {
    let folder = TempDir::new().unwrap();
    let mut programs = workloads().map(|(name, text)| write(&folder, name, text)).to_vec();
    let translate =
        |from: &Path, to: &str| Job::new([BFDBG, "convert", "{}", "--to", to], from).output();
    programs.push(write(&folder, "branches.boop", translate(&programs[2], "boop")));
    programs.push(write(&folder, "branches.boof", translate(&programs[2], "boolfuck")));
    println!(
        "\nTimes as fast as the single-step machine\n{:<16}{:>14}{:>10}{:>10}",
        "workload", "steps", "portable", "jit"
    );
    for program in &programs {
        let steps = Job::batch(program, "jit", ["continue", "print step"]).text();
        let costs = race(
            &["step", "portable", "jit"].map(|engine| Job::batch(program, engine, ["continue"])),
            runs.min(3),
        );
        let [portable, jit] = [1, 2].map(|engine| costs[0].seconds / costs[engine].seconds);
        println!("{:<16}{steps:>14}{portable:>10.1}{jit:>10.1}", name(program));
    }
}

/// With the pointer asserted after every command, and the value after every loop.
pub fn assertions(runs: u32) {
    let count = format!("-[>-[>-[>{}<-]<-]<-]", increment(4));
    let programs = [
        ("branches", count),
        ("transfers", "-[>-[>-[>+++++[>+++[>+>+<<-]>[-]>[<<+>>-]<<[-]<-]<-]<-]<-]".to_owned()),
    ];
    println!(
        "\nTime with true assertions, as a ratio\n{:<16}{:>10}{:>10}",
        "workload", "portable", "jit"
    );
    let folder = TempDir::new().unwrap();
    for (name, text) in programs {
        let mut pointer = 0;
        let annotated = |command| {
            pointer += i32::from(command == '>') - i32::from(command == '<');
            format!("{command}@{pointer}{} ", if command == ']' { "=0" } else { "" })
        };
        let program = write(&folder, "a.b", text.chars().map(annotated).collect::<String>());
        let [portable, jit] = ["portable", "jit"].map(|engine| {
            let plain = Job::batch(&program, engine, ["continue", "state"]);
            let checked = plain.clone().with(["--assert"]);
            checked.assert_halts();
            let costs = race(&[plain, checked], runs);
            costs[1].seconds / costs[0].seconds
        });
        println!("{name:<16}{portable:>10.2}{jit:>10.2}");
    }
}

/// In a run that no leap cuts short, so that there is time to press Esc.
pub fn time_travel(runs: u32) {
    let folder = TempDir::new().unwrap();
    let rounds = "+".repeat(12);
    let text = format!("{rounds}[>-[>-[>-[>{}<-]<-]<-]<-]", increment(8));
    travel::report(&write(&folder, "counter.b", text), runs);
}

/// Dividing a large number by counting, against a program that does nothing.
pub fn division(runs: u32) {
    const DIVIDE: &str = "[->>+<-[->>>+>+<<<<]>>>>[-<<<<+>>>>]+<[[-]>-<]>[-<<+<[-<+>]>>>]<<<<<]";
    let folder = tempfile::TempDir::new().unwrap();
    let [empty, program] = [("empty.b", ""), ("divide.b", DIVIDE)].map(|(name, text)| {
        let path = folder.path().join(name);
        std::fs::write(&path, text).unwrap();
        path
    });
    println!(
        "\nDividing 4,000,000,000, as ratios to an empty program's run\n{:<14}{:>10}{:>10}",
        "by", "jit", "portable"
    );
    for divisor in [7, 60_000] {
        let set_divisor = format!("set cell 1 = {divisor}");
        let job = |program, engine| {
            let commands = ["set cell 0 = 4000000000", &set_divisor, "continue", "print cell[3]"];
            Job::batch(program, engine, commands).with_cell_bits(Some(32))
        };
        let jobs = [job(&empty, "jit"), job(&program, "jit"), job(&program, "portable")];
        assert!(
            jobs[1..].iter().all(|job| job.text() == (4_000_000_000_u32 / divisor).to_string())
        );
        let costs = race(&jobs, runs);
        let [jit, portable] = [1, 2].map(|index| costs[index].seconds / costs[0].seconds);
        println!("{divisor:<14}{jit:>10.2}{portable:>10.2}");
    }
}

/// The memory should not grow with the class.
pub fn marking(runs: u32) {
    let folder = TempDir::new().unwrap();
    for digit in 0..10 {
        write(&folder, &format!("{digit}.in"), format!("{digit}9\n"));
        write(&folder, &format!("{digit}.out"), format!("{digit}*9={:02}\n", digit * 9));
    }
    let text = include_str!("../programs/products.b");
    let programs: Vec<PathBuf> =
        (0..1_000).map(|index| write(&folder, &format!("{index}.b"), text)).collect();
    let job = |count: usize| {
        let names = programs[..count].iter().map(|path| path.to_str().unwrap());
        Job::new([BFDBG, "test", "--examples", "{}"].into_iter().chain(names), folder.path())
    };
    let costs = race(&[job(100), job(1_000)], runs);
    let time = costs[1].seconds / costs[0].seconds;
    let memory = costs[1].megabytes / costs[0].megabytes;
    println!(
        "\nMarking 1,000 programs on 10 examples, against 100\ntime {time:.1} ({:.2} s), memory {memory:.1} ({:.0} MB)",
        costs[1].seconds, costs[1].megabytes
    );
}

pub fn scaling(runs: u32) {
    const PIECE: &str = "++++[>+++[>++<-]<-]>>[-]<<+>+<->-<>>>+[-]<<<+-+-+-";
    let folder = TempDir::new().unwrap();
    println!("\nA 20 MB program against a 2 MB one");
    for (shape, ending) in [("in lines", "\n"), ("as one line", " ")] {
        let piece = format!("{PIECE}{ending}");
        let programs = [2, 20].map(|megabytes| {
            write(
                &folder,
                &format!("{megabytes}.b"),
                piece.repeat(megabytes * 1_000_000 / piece.len()),
            )
        });
        let costs = race(
            &programs.each_ref().map(|program| Job::batch(program, "jit", ["continue"])),
            runs,
        );
        let time = costs[1].seconds / costs[0].seconds;
        let memory = costs[1].megabytes / costs[0].megabytes;
        println!(
            "{shape:<13}time {time:.1} ({:.2} s), memory {memory:.1} ({:.0} MB)",
            costs[1].seconds, costs[1].megabytes
        );
        for program in &programs {
            let mut pty = open(program);
            pty.send("c").expect("halted");
            let keys = ["S", "S", "s", "k", "\x1b[5~", "\x1b[5~", "j"].repeat(6);
            let times = keys.iter().map(|key| header_change(&mut pty, key)).collect();
            println!("{:<13}stepping and scrolling in {}: {}", "", name(program), spread(times));
        }
    }
}
