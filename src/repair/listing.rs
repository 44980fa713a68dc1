//! Which of the edits that work are shown, and in what order.

use std::collections::{BTreeMap, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};

use super::candidates::Candidate;
use super::edit::Edit;
use super::odds::Cost;
use super::problem::Problem;
use super::single_edit::{SingleEdit, SingleEditKind};
use crate::lang::{CellWidth, Op, Pc, Written};
use crate::source::{Offset, Splice};
use crate::vm::CellIndex;

/// A larger repair is worth showing only if it is within this of the best repair.
pub const RIVALRY: Cost = Cost(1);
const MOST_LARGER: usize = 3;

/// An edit that passes every example, and how to make it in the source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repair {
    pub edit: Edit,
    /// Where it is said to be. Tidying may reach a little further back.
    pub offset: Offset,
    pub splices: Vec<Splice>,
    /// Where the pointer is when the run first gets there, for an edit that speaks of a cell.
    pub pointer: Option<CellIndex>,
    pub doubts: Doubts,
}

/// Signs that an edit passes by luck.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Doubts {
    pub adds_a_read: bool,
    /// Boop's doubling or halving of the pointer, which lands on a fresh cell by luck.
    pub adds_a_jump: bool,
    /// Left of cell 0, where the program did not go before.
    pub goes_left: bool,
    /// It fails when the input gains a last newline.
    pub minds_a_newline: bool,
    /// The run no longer gets to the assertion that was false.
    pub avoids_an_assertion: bool,
}

impl Doubts {
    pub fn count(self) -> usize {
        [
            self.adds_a_read,
            self.adds_a_jump,
            self.goes_left,
            self.minds_a_newline,
            self.avoids_an_assertion,
        ]
        .into_iter()
        .filter(|&doubt| doubt)
        .count()
    }
}

/// A candidate that has passed every example.
#[derive(Clone, Copy, Debug)]
pub struct Success {
    pub candidate: Candidate,
    pub doubts: Doubts,
    pub pointer: Option<CellIndex>,
    /// The most steps that it took with no output.
    pub longest_silence: u64,
}

pub fn listed(successes: &[Success], written: &Written, problem: &Problem) -> Vec<Repair> {
    let ops = &written.ops;
    let mut kept = least_doubtful(successes);
    let deletions: Vec<SingleEdit> = kept
        .iter()
        .filter_map(|one| one.candidate.edit.single())
        .filter(|slip| slip.kind == SingleEditKind::Delete)
        .collect();
    let replacement = |one: &Success| {
        one.candidate.edit.single().filter(|slip| matches!(slip.kind, SingleEditKind::Replace(_)))
    };
    kept.retain(|one| {
        !one.candidate
            .edit
            .single()
            .is_some_and(|own| deletions.iter().any(|deletion| only_drops(own, deletion.at, ops)))
    });
    kept.sort_by_key(|one| {
        (
            one.doubts.count(),
            replacement(one).is_some() && !deletions.is_empty(),
            one.candidate.cost,
            one.candidate.edit,
        )
    });

    let best = kept.iter().map(|success| (success.doubts.count(), success.candidate.cost)).min();
    let (_, best) = best.unwrap_or_default();
    let effect = |one: &Success| {
        effects(
            &one.candidate.edit.patch(written, &problem.program).apply(ops),
            problem.conditions.rules.width,
        )
    };
    let is_slip = |one: &Success| one.candidate.edit.single().is_some();
    let mut programs = HashSet::new();
    let mut bugs = HashSet::new();
    // Of two that come to the same, the slip stays, as scripts see only slips.
    kept.retain(|one| !is_slip(one) || programs.insert(effect(one)));
    kept.retain(|one| {
        let is_a_rival = one.candidate.cost <= best + RIVALRY && bugs.len() < MOST_LARGER;
        is_slip(one) || (is_a_rival && programs.insert(effect(one)) && bugs.insert(one.bug()))
    });
    kept.into_iter().map(|one| one.in_source(written, problem)).collect()
}

/// Slips are compared only with slips, since scripts see no other repairs.
fn least_doubtful(successes: &[Success]) -> Vec<&Success> {
    let doubts = |success: &Success| success.doubts.count();
    let is_slip = |success: &Success| success.candidate.edit.single().is_some();
    let fewest = successes.iter().map(doubts).min();
    let fewest_of_a_slip = successes.iter().filter(|success| is_slip(success)).map(doubts).min();
    let is_kept = |success: &&Success| {
        Some(doubts(success)) == if is_slip(success) { fewest_of_a_slip } else { fewest }
    };
    successes.iter().filter(is_kept).collect()
}

/// A digest of what commands do, whatever the order of the sums and moves between two others. It
/// is the same for deleting a `+` as for adding a `-` anywhere that the pointer is on its cell.
pub fn effects(ops: &[Op], width: CellWidth) -> u64 {
    let mut digest = DefaultHasher::new();
    let mut sums = BTreeMap::new();
    let mut pointer = 0;
    for op in ops.iter().filter(|op| !op.dumps()).map(Some).chain([None]) {
        match op {
            Some(op @ (Op::Left | Op::Right)) => pointer += op.shift(),
            Some(&op @ (Op::Increment | Op::Decrement)) => {
                *sums.entry(pointer).or_insert(0) += op.arithmetic(0)
            }
            other => {
                sums.values_mut()
                    .for_each(|sum: &mut i64| *sum = sum.rem_euclid(1 << width.bits()));
                sums.retain(|_, sum| *sum != 0);
                (std::mem::take(&mut sums), std::mem::take(&mut pointer), other).hash(&mut digest);
            }
        }
    }
    digest.finish()
}

/// Whether a slip replaces or displaces a command of a run, from which one can as well be deleted.
fn only_drops(slip: SingleEdit, deletable: Pc, ops: &[Op]) -> bool {
    let is_in_the_run = |pc: Pc| {
        let between = &ops[pc.min(deletable).index()..=pc.max(deletable).index()];
        between.iter().all(|&op| op == between[0])
    };
    match slip.kind {
        SingleEditKind::Replace(_) => is_in_the_run(slip.at),
        SingleEditKind::Swap => is_in_the_run(slip.at) || is_in_the_run(slip.at.next()),
        SingleEditKind::Delete | SingleEditKind::Insert(_) => false,
    }
}

impl Success {
    /// The same kind of mistake in the same cell can mostly be mended at many places.
    fn bug(&self) -> (std::mem::Discriminant<Edit>, Option<CellIndex>) {
        let edit = self.candidate.edit;
        let shift = if let Edit::Clear { reach, .. } = edit { reach.shift() } else { 0 };
        (std::mem::discriminant(&edit), self.pointer.map(|pointer| pointer + shift))
    }

    fn in_source(&self, written: &Written, problem: &Problem) -> Repair {
        let edit = self.candidate.edit;
        let program = &problem.program;
        let patch = edit.patch(written, program);
        let offset = patch.splices(written, program)[0].range.start;
        // The code on the two sides of a comment is the author's own, and stays.
        let is_in_prose = matches!(edit, Edit::Comments(_)) || program.may_be_punctuation(offset);
        // An assertion may stand between commands that would cancel.
        let splices = if is_in_prose || !program.assertions().is_empty() {
            patch
        } else {
            patch.tidied(&written.ops, program.dialect())
        }
        .splices(written, program);
        Repair { edit, offset, splices, pointer: self.pointer, doubts: self.doubts }
    }
}
