//! Drives the search for a proof.
//!
//! The program runs on the fast engine. A halt or a fault is its own proof. Otherwise, each time
//! that the run has doubled in length, there is a *round*: each *decider*, which is one method of
//! proof, tries in turn to prove something from that step. The search ends once a proof settles the
//! answer, or at the step limit.

use std::sync::Arc;

use super::decider::{Decider, DeciderInput, Decision, NewDecider};
use super::index::StringIndex;
use super::proof::{Proof, Reason};
use super::{prefix, repeats};
use crate::engine::{self, Budget, Engine, EngineKind, Traps};
use crate::host::clock::Instant;
use crate::lang::Program;
use crate::vm::{Bits, Blocked, Dump, DumpPolicy, Fault, Input, Machine, Step, Streams};

pub const DEFAULT_MAX_STEPS: Step = Step(100_000_000);

/// The deciders, with those whose proofs say more first.
const DECIDERS: [NewDecider; 2] = [repeats::new_decider, prefix::new_decider];

/// Deciders single-step, which is slow, so they get one step for this many of the run's.
const RUN_STEPS_PER_DECIDER_STEP: u64 = 16;
/// The fewest steps that a decider gets, and that the run goes on for between rounds of deciders.
const FEWEST_STEPS: u64 = 1 << 12;
/// One round comes when this fraction of the step limit remains: 1/64 of it.
const LAST_ROUND_DIVISOR: u64 = 4 * RUN_STEPS_PER_DECIDER_STEP;

/// What to search for, and how.
pub struct ProofRequest {
    pub program: Arc<Program>,
    /// The state to start from.
    pub machine: Machine,
    /// The string that the input picks.
    pub string_index: StringIndex,
    /// The search gives up at this step.
    pub limit: Step,
    pub engine: EngineKind,
    /// Whether `#`s record dumps of cells, for [`Prover::take_dumps`].
    pub dump_policy: DumpPolicy,
}

/// What is known of the string that the input picks.
#[derive(Clone, Copy, Debug)]
pub enum Answer<'a> {
    /// Nothing yet. The run has got to this step.
    Searching(Step),
    /// `string` is `None` if the proof shows that the string is never completed.
    Proved { proof: &'a Proof, string: Option<&'a Bits> },
    /// The search has given up at this step.
    NoProofWithin(Step),
    /// The run has met one of bfdbg's own limits, which proves nothing about the program.
    ResourceLimit(Fault),
}

/// A search for the answer of one program, which can be done a slice of time at a time.
///
/// ```ignore
/// let mut prover = Prover::new(request);
/// prover.search(None); // With no deadline, this runs to the end.
/// if let Answer::Proved { proof, string: Some(string) } = prover.answer() {
///     println!("{string}, because {}", proof.reason);
/// }
/// ```
pub struct Prover {
    /// Its `machine` is the one that runs.
    request: ProofRequest,
    /// That machine as it was at the start.
    start: Machine,
    engine: Engine,
    streams: Streams,
    stage: ProverStage,
    /// The proof that says most so far.
    proof: Option<Proof>,
    /// The picked string, if that proof covers it.
    string: Option<Bits>,
}

enum ProverStage {
    /// Running on the engine, up to the step of the next round of deciders.
    Running { until: Step },
    /// A stack of the deciders that have still to try in this round.
    Deciding(Vec<Box<dyn Decider>>),
    /// At the step limit, one long search from the start, for a repeat whose period is longer than
    /// a round's steps.
    FinalRepeatSearch(Box<dyn Decider>),
    /// With the fault, if one of bfdbg's own limits ended the run.
    Ended(Option<Fault>),
}

impl Prover {
    pub fn new(mut request: ProofRequest) -> Self {
        let mut streams = Streams::new(Input::default());
        streams.dump_policy = request.dump_policy;
        // The streams are new, so the machine's count of the dumps in them starts again.
        request.machine.registers.dumps = 0;
        Self {
            start: request.machine.clone(),
            engine: Engine::new(Arc::clone(&request.program), request.engine),
            stage: ProverStage::Running { until: request.machine.registers.step },
            request,
            streams,
            proof: None,
            string: None,
        }
    }

    pub fn machine(&self) -> &Machine {
        &self.request.machine
    }

    /// The best proof so far, which may not reach as far as the picked string.
    pub fn proof(&self) -> Option<&Proof> {
        self.proof.as_ref()
    }

    /// Removes and returns the dumps that `#`s have made since the last call.
    pub fn take_dumps(&mut self) -> Vec<Dump> {
        let (_output, dumps) = self.streams.drain(&mut self.request.machine.registers);
        dumps
    }

    /// Picks another string. If the proof so far does not settle it, the search starts again, since
    /// an early string is easiest to prove early in the run.
    pub fn set_string_index(&mut self, index: StringIndex) {
        self.string = self.proof().and_then(|proof| proof.cells().string(&index));
        // A complete proof covers every final cell, so no later one could add a string.
        let is_settled = self.string.is_some() || self.proof().is_some_and(Proof::is_complete);
        if !is_settled && index != self.request.string_index {
            self.request.machine = self.start.clone();
            self.stage = ProverStage::Running { until: self.start.registers.step };
        }
        self.request.string_index = index;
    }

    pub fn is_searching(&self) -> bool {
        matches!(self.answer(), Answer::Searching(_))
    }

    pub fn answer(&self) -> Answer<'_> {
        let is_run_over =
            matches!(self.stage, ProverStage::FinalRepeatSearch(_) | ProverStage::Ended(_));
        // If the run may yet fault, the search goes on. The answer would stand, but the user should
        // be told of the fault.
        let settles_answer = |proof: &&Proof| {
            let is_fault_settled = is_run_over || !proof.may_still_fault();
            proof.is_complete() || (self.string.is_some() && is_fault_settled)
        };
        match (self.proof().filter(settles_answer), &self.stage) {
            (Some(proof), _) => Answer::Proved { proof, string: self.string.as_ref() },
            (_, &ProverStage::Ended(Some(fault))) => Answer::ResourceLimit(fault),
            (_, ProverStage::Ended(None)) => Answer::NoProofWithin(self.step()),
            _ => Answer::Searching(self.step()),
        }
    }

    /// Works until the search is over, or until the deadline.
    pub fn search(&mut self, deadline: Option<Instant>) {
        while self.is_searching() {
            // `Ended` only fills the field while the stage is moved out of it.
            self.stage = match std::mem::replace(&mut self.stage, ProverStage::Ended(None)) {
                ProverStage::Running { until } => self.run(until, deadline),
                ProverStage::Deciding(deciders) => self.work_on_deciders(deciders),
                ProverStage::FinalRepeatSearch(mut decider) => match decider.work() {
                    Decision::Unfinished => ProverStage::FinalRepeatSearch(decider),
                    Decision::GaveUp => ProverStage::Ended(None),
                    Decision::Proved(proof) => self.accept_proof(proof),
                },
                ended @ ProverStage::Ended(_) => ended,
            };
            if deadline.is_some_and(|deadline| Instant::now() >= deadline) {
                return;
            }
        }
    }

    fn step(&self) -> Step {
        self.machine().registers.step
    }

    /// Runs on the engine towards `until`, and returns the stage that comes next.
    fn run(&mut self, until: Step, deadline: Option<Instant>) -> ProverStage {
        let ProofRequest { program, machine, limit, .. } = &mut self.request;
        let budget = Budget { until: until.min(*limit), deadline };
        let outcome = self.engine.advance(machine, &mut self.streams, budget, &Traps::default());
        if outcome == engine::Outcome::OutOfTime {
            return ProverStage::Running { until };
        }
        let reason = match machine.why_blocked(program, &self.streams) {
            None => return self.start_deciders(),
            Some(Blocked::Halted) => Reason::Halts(machine.registers.step),
            // This is the language's only fault. The others are bfdbg's own limits.
            Some(Blocked::Fault(fault @ Fault::LeftOfStart)) => {
                Reason::Faults(machine.registers.step, fault)
            }
            Some(Blocked::Fault(fault)) => return ProverStage::Ended(Some(fault)),
            Some(Blocked::NeedsInput | Blocked::LogsFull) => {
                unreachable!("no reads, and no capacity set")
            }
        };
        let proof = Proof::whole_tape(reason, machine);
        self.accept_proof(proof)
    }

    fn start_deciders(&self) -> ProverStage {
        let steps = (self.step().since(self.start.registers.step) / RUN_STEPS_PER_DECIDER_STEP)
            .max(FEWEST_STEPS);
        let input = self.decider_input(self.machine(), steps);
        ProverStage::Deciding(
            DECIDERS.iter().rev().map(|new_decider| new_decider(&input)).collect(),
        )
    }

    /// The input for a decider that starts from `machine`, and may take so many steps.
    fn decider_input<'a>(&'a self, machine: &'a Machine, steps: u64) -> DeciderInput<'a> {
        DeciderInput {
            program: &self.request.program,
            machine,
            until: machine.registers.step.plus(steps).min(self.request.limit),
            string_index: &self.request.string_index,
            // If the run may still fault, the proof counts as none, so a better one can replace it.
            proved_cells: self
                .proof()
                .filter(|proof| !proof.may_still_fault())
                .map_or(0, |proof| proof.cells().prefix.len()),
        }
    }

    fn work_on_deciders(&mut self, mut deciders: Vec<Box<dyn Decider>>) -> ProverStage {
        let Some(decider) = deciders.last_mut() else { return self.next_stage() };
        match decider.work() {
            Decision::Unfinished => {}
            Decision::GaveUp => _ = deciders.pop(),
            Decision::Proved(proof) => return self.accept_proof(proof),
        }
        ProverStage::Deciding(deciders)
    }

    /// What follows a round of deciders.
    fn next_stage(&self) -> ProverStage {
        let now = self.step();
        let limit = self.request.limit;
        let doubled = now.plus(now.since(self.start.registers.step).max(FEWEST_STEPS));
        // One round comes a little before the limit, so that the deciders can still run some steps
        // before they reach it.
        let last_round = limit.minus(limit.0 / LAST_ROUND_DIVISOR);
        if now < last_round {
            ProverStage::Running { until: doubled.min(last_round) }
        } else if now < limit {
            ProverStage::Running { until: limit }
        } else {
            ProverStage::FinalRepeatSearch(repeats::new_decider(
                &self.decider_input(&self.start, DEFAULT_MAX_STEPS.0),
            ))
        }
    }

    /// Keeps a proof, and runs on to its step, so that the dumps and the count of steps agree with
    /// it.
    fn accept_proof(&mut self, proof: Proof) -> ProverStage {
        self.string = proof.cells().string(&self.request.string_index);
        let ProofRequest { machine, .. } = &mut self.request;
        self.engine.advance(machine, &mut self.streams, proof.step.into(), &Traps::default());
        self.proof = Some(proof);
        self.next_stage()
    }
}
