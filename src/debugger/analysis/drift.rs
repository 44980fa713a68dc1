//! Finds each running loop's *drift*: how far the pointer has moved between the entry to the loop
//! and the start of its current turn. A drift that is not meant is a common bug.
//!
//! Ordinary runs do not record those pointers, so the two steps have to be found again. Each state
//! of the machine has an *address*: the position of each running loop's `[` and the turn that it is
//! on, outermost first, and then the position of the next command. In dictionary order, addresses
//! only rise as a run goes on, so the first step at or past an address can be found by bisection.
//!
//! For example, when `++[>+[-]<-]` is about to run the inner `-` in the outer loop's second turn,
//! the address is `[2, 2, 5, 1, 6]`. Its prefixes give the steps that are needed: the outer loop
//! was entered at the first step whose address is at least `[2]`, and its current turn began at the
//! first whose address is at least `[2, 2]`.

use crate::debugger::timeline::History;
use crate::host::clock::Instant;
use crate::lang::Program;
use crate::vm::{CellIndex, Machine, Step};

/// Only this many of the innermost loops get a drift.
const MOST_LOOPS: usize = 16;
/// No loop gets a drift while more loops than this are running.
const DEEPEST_NESTING: usize = 1_000;
/// While a bisection spans more steps than this, it saves checkpoints to speed up later replays.
const STEPS_WORTH_A_CHECKPOINT: u64 = 50_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Drift {
    /// The pointer when the loop was entered.
    pub at_entry: CellIndex,
    /// The pointer when its current turn began.
    pub at_turn: CellIndex,
}

impl Drift {
    /// How many cells the pointer has drifted to the right. It is negative for a drift to the left.
    pub fn cells(self) -> i64 {
        self.at_turn - self.at_entry
    }
}

/// Each running loop's position and turn, and then the position of the next command.
type Address = Vec<u64>;

#[derive(Default)]
pub struct DriftFinder {
    /// For each of these addresses, the pointer at the first step that is at or past it.
    known: Vec<(Address, CellIndex)>,
    /// A search that the last deadline interrupted.
    bisection: Option<Box<Bisection>>,
}

/// A search for the first step that is at or past `target`. It lies in `earliest..=latest`.
struct Bisection {
    target: Address,
    earliest: Step,
    latest: Step,
    pointer_at_latest: CellIndex,
    replay: Machine,
}

fn address(machine: &Machine, program: &Program) -> Address {
    // Built backwards, since the enclosing loops come innermost first.
    let mut address = vec![machine.registers.pc.index() as u64];
    for running_loop in
        program.enclosing_loops(machine.registers.pc).map(|id| program.loop_by_id(id))
    {
        address
            .extend([machine.turns[running_loop.depth as usize], running_loop.open.index() as u64]);
    }
    address.reverse();
    address
}

fn address_unless_too_deep(machine: &Machine, program: &Program) -> Option<Address> {
    (program.depth(machine.registers.pc) <= DEEPEST_NESTING).then(|| address(machine, program))
}

impl DriftFinder {
    /// The drift of the running loop that has `depth` loops round it. `None` until it is known, and
    /// if there is no such loop or it gets no drift.
    pub fn drift(&self, depth: usize, current: &Machine, program: &Program) -> Option<Drift> {
        let current_address = address_unless_too_deep(current, program)?;
        // Each loop has two numbers in the address: its position, and then its turn.
        let position_index = 2 * depth;
        let at_entry = self.pointer_at(current_address.get(..=position_index)?)?;
        let at_turn = self.pointer_at(current_address.get(..=position_index + 1)?)?;
        Some(Drift { at_entry, at_turn })
    }

    pub fn is_done(&self, current: &Machine, program: &Program) -> bool {
        self.next_unknown_prefix(current, program).is_none()
    }

    /// Works until about the deadline, or until one more pointer is known.
    pub fn work(&mut self, current: &Machine, history: &mut History, deadline: Instant) {
        let program = history.debuggee.program.clone();
        let Some(target) = self.next_unknown_prefix(current, &program) else { return };
        let current_address = address(current, &program);
        // Drops the pointers of loops and turns that are no longer running.
        self.known.retain(|(prefix, _)| current_address.starts_with(prefix));
        let mut search = match self.bisection.take() {
            Some(search) if search.target == target => search,
            _ => Box::new(Bisection {
                target,
                earliest: Step::START,
                latest: current.registers.step,
                pointer_at_latest: current.registers.pointer,
                replay: history.machine_at_checkpoint(Step::START),
            }),
        };
        while search.earliest < search.latest {
            let width = search.latest.since(search.earliest);
            let middle = search.earliest.plus(width / 2);
            if history.seek(&mut search.replay, middle, deadline) {
                if address(&search.replay, &program) >= search.target {
                    search.latest = middle;
                    search.pointer_at_latest = search.replay.registers.pointer;
                } else {
                    search.earliest = middle.plus(1);
                    if width > STEPS_WORTH_A_CHECKPOINT {
                        history.save_checkpoint(&search.replay);
                    }
                }
            }
            if Instant::now() >= deadline {
                self.bisection = Some(search);
                return;
            }
        }
        self.known.push((search.target, search.pointer_at_latest));
    }

    fn pointer_at(&self, address: &[u64]) -> Option<CellIndex> {
        self.known.iter().find(|(known, _)| known == address).map(|&(_, pointer)| pointer)
    }

    /// The longest prefix of the current address whose pointer is needed, and is not known yet.
    fn next_unknown_prefix(&self, current: &Machine, program: &Program) -> Option<Address> {
        let current_address = address_unless_too_deep(current, program)?;
        let mut prefixes = (1..current_address.len())
            .rev()
            .take(2 * MOST_LOOPS)
            .map(|length| &current_address[..length]);
        prefixes.find(|prefix| self.pointer_at(prefix).is_none()).map(<[u64]>::to_vec)
    }
}
