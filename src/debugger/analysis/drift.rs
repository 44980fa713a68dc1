//! Where the pointer was when each running loop, and its present turn, began.
//!
//! A moment has an address: each running loop with its turn, outermost first, and then the next
//! command. Addresses only rise as a run goes on, so the start of a turn is found by bisection.

use crate::debugger::timeline::History;
use crate::host::clock::Instant;
use crate::lang::Program;
use crate::vm::{CellIndex, Machine, Step};

/// Only this many innermost loops are followed, and none if the nest is deeper than `DEEPEST`.
const MOST_LOOPS: usize = 16;
const DEEPEST: usize = 1_000;
/// While the search is wider than this, it leaves checkpoints for its next seeks.
const WORTH_A_CHECKPOINT: u64 = 50_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Drift {
    pub at_entry: CellIndex,
    pub at_turn: CellIndex,
}

impl Drift {
    pub fn cells(self) -> i64 {
        self.at_turn - self.at_entry
    }
}

type Address = Vec<u64>;

#[derive(Default)]
pub struct DriftFinder {
    /// The pointer at the first moment whose address is not below each of these.
    known: Vec<(Address, CellIndex)>,
    search: Option<Box<Bisection>>,
}

struct Bisection {
    wanted: Address,
    earliest: Step,
    /// The earliest moment that is known to be late enough, and the pointer then.
    latest: (Step, CellIndex),
    machine: Machine,
}

fn address(machine: &Machine, program: &Program) -> Address {
    let mut address = vec![machine.now.pc.0.into()];
    for pair in program.enclosing(machine.now.pc).map(|id| program.loop_at(id)) {
        address.extend([machine.turns[pair.depth as usize], pair.open.0.into()]);
    }
    address.reverse();
    address
}

impl DriftFinder {
    /// For the running loop that has `depth` loops round it, once it is known.
    pub fn drift(&self, depth: usize, present: &Machine, program: &Program) -> Option<Drift> {
        let here = (program.depth(present.now.pc) <= DEEPEST).then(|| address(present, program))?;
        let pointer = |length: usize| self.pointer_at(here.get(..length)?);
        Some(Drift { at_entry: pointer(2 * depth + 1)?, at_turn: pointer(2 * depth + 2)? })
    }

    pub fn is_at(&self, present: &Machine, program: &Program) -> bool {
        self.missing(present, program).is_none()
    }

    pub fn work(&mut self, present: &Machine, history: &mut History, deadline: Instant) {
        let program = history.debuggee.program.clone();
        let Some(wanted) = self.missing(present, &program) else { return };
        let here = address(present, &program);
        self.known.retain(|known| here.starts_with(&known.0));
        let mut search =
            self.search.take().filter(|search| search.wanted == wanted).unwrap_or_else(|| {
                let now = present.now;
                let machine = history.machine_near(Step::START);
                Box::new(Bisection {
                    wanted,
                    earliest: Step::START,
                    latest: (now.step, now.pointer),
                    machine,
                })
            });
        while search.earliest < search.latest.0 {
            let width = search.latest.0.since(search.earliest);
            let middle = search.earliest.ahead(width / 2);
            if history.seek(&mut search.machine, middle, deadline) {
                if address(&search.machine, &program) >= search.wanted {
                    search.latest = (middle, search.machine.now.pointer);
                } else {
                    search.earliest = middle.ahead(1);
                    if width > WORTH_A_CHECKPOINT {
                        history.remember(&search.machine);
                    }
                }
            }
            if Instant::now() >= deadline {
                self.search = Some(search);
                return;
            }
        }
        self.known.push((search.wanted, search.latest.1));
    }

    fn pointer_at(&self, address: &[u64]) -> Option<CellIndex> {
        self.known.iter().find(|known| known.0 == address).map(|known| known.1)
    }

    /// The innermost start that is not known yet.
    fn missing(&self, present: &Machine, program: &Program) -> Option<Address> {
        let here = (program.depth(present.now.pc) <= DEEPEST).then(|| address(present, program))?;
        let mut starts = (1..here.len()).rev().take(2 * MOST_LOOPS).map(|length| &here[..length]);
        starts.find(|start| self.pointer_at(start).is_none()).map(<[u64]>::to_vec)
    }
}
