//! The edits that are worth trying, and how likely each is.

mod larger;
mod single;

use super::baseline::Start;
use super::edit::Edit;
use super::odds::{Balance, Cost, Suspects};
use super::problem::Problem;
use super::survey::Survey;
use crate::judge::Example;
use crate::lang::{Pc, Program};

/// Far more than can be tried in minutes. It bounds the memory.
const MOST_CANDIDATES: usize = 500_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Candidate {
    pub edit: Edit,
    pub cost: Cost,
    /// In the example that is tried first.
    pub start: Start,
}

#[derive(Default)]
pub struct Candidates {
    pub list: Vec<Candidate>,
    /// Whether there were too many to list.
    pub is_cut_short: bool,
}

/// All that says where the bug may be.
struct Clues<'a> {
    program: &'a Program,
    examples: &'a [Example],
    survey: &'a Survey,
    suspects: &'a Suspects,
    balance: Balance<'a>,
}

impl Candidates {
    pub fn of(problem: &Problem, survey: &Survey, suspects: &Suspects) -> Self {
        let Problem { program, examples, conditions, .. } = problem;
        let clues = Clues {
            program,
            examples,
            survey,
            suspects,
            balance: Balance::of(program, &survey.written.ops),
        };
        let mut list = single::candidates(&clues, *conditions);
        // With an unmatched bracket, that is the bug.
        if program.is_matched() {
            list.extend(
                larger::candidates(&clues).take(MOST_CANDIDATES.saturating_sub(list.len())),
            );
        }
        Self { is_cut_short: list.len() >= MOST_CANDIDATES, list }
    }
}

impl Clues<'_> {
    /// A large program has too many larger edits to list, so they are made only near its suspects.
    fn is_worth_a_look(&self, at: Pc) -> bool {
        const LARGE: usize = 10_000;
        self.program.ops().len() < LARGE || self.suspects.has(at)
    }

    /// `None` if some failing run never gets to any of these places, and so would fail as before.
    fn start_for(&self, places: &[Pc]) -> Option<Start> {
        let mut starts = self.survey.failing().map(|own| own.start_for(places.iter().copied()));
        starts.next()?.filter(|_| starts.all(|start| start.is_some()))
    }
}
