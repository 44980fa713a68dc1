//! Runs a program on the fast engine, and each time that the run has doubled, asks the deciders.

use std::sync::Arc;

use super::decider::{Begin, Decider, Decision, ProofQuestion};
use super::index::Index;
use super::proof::{Proof, Reason};
use super::{prefix, repeats};
use crate::engine::{self, Budget, Engine, EngineKind, Traps};
use crate::host::clock::Instant;
use crate::lang::Program;
use crate::vm::{Bits, Blocked, Dump, DumpPolicy, Fault, Input, Machine, Step, Streams};

pub const DEFAULT_MAX_STEPS: Step = Step(100_000_000);

/// Those whose proofs say more come first.
const DECIDERS: [Begin; 2] = [repeats::begin, prefix::begin];

/// Deciders single-step, which is slow, so they get one step for this many of the run's.
const SHARE: u64 = 16;
const FEWEST_STEPS: u64 = 1 << 12;

/// What to search for, and how.
pub struct Inquiry {
    pub program: Arc<Program>,
    pub machine: Machine,
    pub wanted: Index,
    pub limit: Step,
    pub engine: EngineKind,
    pub dump_policy: DumpPolicy,
}

#[derive(Clone, Copy, Debug)]
pub enum Answer<'a> {
    /// The run has got this far.
    Searching(Step),
    /// `string` is the wanted one, unless that is never completed.
    Proved {
        proof: &'a Proof,
        string: Option<&'a Bits>,
    },
    NoProofWithin(Step),
    /// One of bfdbg's own limits, which proves nothing about the program.
    OutOfRoom(Fault),
}

pub struct Prover {
    inquiry: Inquiry,
    start: Machine,
    engine: Engine,
    streams: Streams,
    stage: ProverStage,
    /// The proof that says most so far, and the wanted string if it has that.
    proof: Option<Proof>,
    string: Option<Bits>,
}

enum ProverStage {
    Running {
        until: Step,
    },
    /// The deciders that have still to be asked, the next last.
    Deciding(Vec<Box<dyn Decider>>),
    /// A repeat that is too long for a decider's share is looked for once, from the start.
    LastLook(Box<dyn Decider>),
    Ended(Option<Fault>),
}

impl Prover {
    pub fn new(mut inquiry: Inquiry) -> Self {
        let mut streams = Streams::new(Input::default());
        streams.dump_policy = inquiry.dump_policy;
        inquiry.machine.now.dumps = 0;
        Self {
            start: inquiry.machine.clone(),
            engine: Engine::new(Arc::clone(&inquiry.program), inquiry.engine),
            stage: ProverStage::Running { until: inquiry.machine.now.step },
            inquiry,
            streams,
            proof: None,
            string: None,
        }
    }

    pub fn machine(&self) -> &Machine {
        &self.inquiry.machine
    }

    /// The best proof so far, which may not reach as far as the wanted string.
    pub fn proof(&self) -> Option<&Proof> {
        self.proof.as_ref()
    }

    pub fn take_dumps(&mut self) -> Vec<Dump> {
        self.streams.drain(&mut self.inquiry.machine.now).1
    }

    /// Changes the question. If what is known is not enough, the search starts again: an early
    /// string is easiest to prove early in the run.
    pub fn want(&mut self, wanted: Index) {
        self.string = self.proof().and_then(|proof| proof.cells().string(&wanted));
        let is_settled = self.string.is_some() || self.proof().is_some_and(Proof::is_complete);
        if !is_settled && wanted != self.inquiry.wanted {
            self.inquiry.machine = self.start.clone();
            self.stage = ProverStage::Running { until: self.start.now.step };
        }
        self.inquiry.wanted = wanted;
    }

    pub fn is_searching(&self) -> bool {
        matches!(self.answer(), Answer::Searching(_))
    }

    pub fn answer(&self) -> Answer<'_> {
        let has_run = matches!(self.stage, ProverStage::LastLook(_) | ProverStage::Ended(_));
        // If the run may yet fault, it goes on: the answer would stand, but the user should know.
        let answers = |proof: &&Proof| {
            proof.is_complete()
                || self.string.is_some() && (has_run || !proof.leaves_a_fault_open())
        };
        match (self.proof().filter(answers), &self.stage) {
            (Some(proof), _) => Answer::Proved { proof, string: self.string.as_ref() },
            (_, &ProverStage::Ended(Some(limit))) => Answer::OutOfRoom(limit),
            (_, ProverStage::Ended(None)) => Answer::NoProofWithin(self.step()),
            _ => Answer::Searching(self.step()),
        }
    }

    /// Works until the search is over, or until the deadline.
    pub fn search(&mut self, deadline: Option<Instant>) {
        while self.is_searching() {
            self.stage = match std::mem::replace(&mut self.stage, ProverStage::Ended(None)) {
                ProverStage::Running { until } => self.run(until, deadline),
                ProverStage::Deciding(deciders) => self.decide(deciders),
                ProverStage::LastLook(mut decider) => match decider.work() {
                    Decision::Unfinished => ProverStage::LastLook(decider),
                    Decision::GaveUp => ProverStage::Ended(None),
                    Decision::Proved(proof) => self.take(proof),
                },
                ended @ ProverStage::Ended(_) => ended,
            };
            if deadline.is_some_and(|deadline| Instant::now() >= deadline) {
                return;
            }
        }
    }

    fn step(&self) -> Step {
        self.machine().now.step
    }

    fn run(&mut self, until: Step, deadline: Option<Instant>) -> ProverStage {
        let Inquiry { program, machine, limit, .. } = &mut self.inquiry;
        let budget = Budget { until: until.min(*limit), deadline };
        if self.engine.advance(machine, &mut self.streams, budget, &Traps::default())
            == engine::Outcome::OutOfTime
        {
            return ProverStage::Running { until };
        }
        let reason = match machine.obstacle(program, &self.streams) {
            None => return self.ask(),
            Some(Blocked::Halted) => Reason::Halts(machine.now.step),
            Some(Blocked::Fault(fault @ Fault::LeftOfStart)) => {
                Reason::Faults(machine.now.step, fault)
            }
            Some(Blocked::Fault(limit)) => return ProverStage::Ended(Some(limit)),
            Some(Blocked::NeedsInput | Blocked::LogsFull) => {
                unreachable!("no reads, and no capacity set")
            }
        };
        let proof = Proof::frozen(reason, machine);
        self.take(proof)
    }

    fn ask(&self) -> ProverStage {
        let steps = (self.step().since(self.start.now.step) / SHARE).max(FEWEST_STEPS);
        let question = self.question(self.machine(), steps);
        ProverStage::Deciding(DECIDERS.iter().rev().map(|begin| begin(&question)).collect())
    }

    fn question<'a>(&'a self, machine: &'a Machine, steps: u64) -> ProofQuestion<'a> {
        ProofQuestion {
            program: &self.inquiry.program,
            machine,
            until: machine.now.step.ahead(steps).min(self.inquiry.limit),
            wanted: &self.inquiry.wanted,
            proved_cells: self
                .proof()
                .filter(|proof| !proof.leaves_a_fault_open())
                .map_or(0, |proof| proof.cells().prefix.len()),
        }
    }

    fn decide(&mut self, mut deciders: Vec<Box<dyn Decider>>) -> ProverStage {
        let Some(decider) = deciders.last_mut() else { return self.run_on() };
        match decider.work() {
            Decision::Unfinished => {}
            Decision::GaveUp => _ = deciders.pop(),
            Decision::Proved(proof) => return self.take(proof),
        }
        ProverStage::Deciding(deciders)
    }

    fn run_on(&self) -> ProverStage {
        let now = self.step();
        let limit = self.inquiry.limit;
        let doubled = now.ahead(now.since(self.start.now.step).max(FEWEST_STEPS));
        // The last question leaves the deciders some steps to watch.
        let last_question = limit.back(limit.0 / (4 * SHARE));
        if now < last_question {
            ProverStage::Running { until: doubled.min(last_question) }
        } else if now < limit {
            ProverStage::Running { until: limit }
        } else {
            ProverStage::LastLook(repeats::begin(&self.question(&self.start, DEFAULT_MAX_STEPS.0)))
        }
    }

    /// The run catches up with a proof, so that its dumps and its count of steps lead there.
    fn take(&mut self, proof: Proof) -> ProverStage {
        self.string = proof.cells().string(&self.inquiry.wanted);
        let Inquiry { machine, .. } = &mut self.inquiry;
        self.engine.advance(machine, &mut self.streams, proof.step.into(), &Traps::default());
        self.proof = Some(proof);
        self.run_on()
    }
}
