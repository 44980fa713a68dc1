//! Every edit of one command that can matter, each once.

use std::collections::HashMap;

use super::{Candidate, Clues, MOST_CANDIDATES};
use crate::judge::Conditions;
use crate::lang::{Op, Overflow, Pc, TapeShape};
use crate::repair::baseline::{Start, first_effects};
use crate::repair::edit::Edit;
use crate::repair::fingerprint::{Fingerprinter, Sameness};
use crate::repair::odds::{Cost, Idioms};
use crate::repair::patch::Patch;
use crate::repair::single_edit::{SingleEdit, SingleEditKind};
use crate::vm::Step;

const PUNCTUATION_IN_PROSE: Cost = Cost(-12);
const MISCOUNT: Cost = Cost(4);
const OPPOSITE: Cost = Cost(5);
const STRAY_OR_MISSING: Cost = Cost(5);
const MISTYPED: Cost = Cost(7);
/// For bringing in a command that the program has no other use for.
const UNFAMILIAR: Cost = Cost(4);

pub fn candidates(clues: &Clues, conditions: Conditions) -> Vec<Candidate> {
    let ops = &clues.survey.written.ops;
    let dialect = clues.program.dialect();
    let alphabet: Vec<Op> = dialect.ops().filter(|op| !op.dumps()).collect();
    let surplus = nesting(ops);
    let idioms = Idioms::of(ops);
    let mut fingerprinter = Fingerprinter::new(ops, sameness(conditions));
    let unused: Vec<Op> = alphabet.iter().copied().filter(|op| !ops.contains(op)).collect();
    let mut distinct = HashMap::new();
    // Only an edit of a bracket can matter where the run does not go.
    let has_bracket = |at: Pc| ops.iter().skip(at.index()).take(2).any(|op| op.is_bracket());
    let may_matter = |&at: &Pc| clues.start_for(&[at]).is_some() || has_bracket(at);
    for slip in Pc(0)
        .up_to(Pc(ops.len() as u32 + 1))
        .filter(may_matter)
        .flat_map(|at| SingleEdit::all_at(at, ops, &alphabet))
    {
        let patch = slip.patch(ops);
        let hunk = &patch.0[0];
        if surplus + nesting(&hunk.added) != nesting(&ops[hunk.removed.clone()]) {
            continue;
        }
        if patch.garbles_a_comment(&clues.survey.written, clues.program) {
            continue;
        }
        let start = first_effects(&patch, clues.program)
            .map_or(Some(Start::FIRST), |places| clues.start_for(&places));
        let (Some(start), Some(fingerprint)) = (start, fingerprinter.of(hunk)) else { continue };
        let novelty =
            if hunk.added.iter().any(|op| unused.contains(op)) && !is_for_numbers(slip, ops) {
                UNFAMILIAR
            } else {
                Cost(0)
            };
        let cost = kind_cost(slip, clues)
            + novelty
            + clues.suspects.cost_at(slip.at)
            + idioms.cost_of(hunk)
            + drift_cost(slip, &patch, clues);
        let candidate = Candidate { edit: Edit::Single(slip), cost, start };
        // An assertion tells apart the edits on its two sides, and those beside it.
        let assertions = clues.program.assertions();
        let stretch = (
            assertions.partition_point(|own| own.pc.index() < hunk.removed.start),
            assertions.partition_point(|own| own.pc.index() <= hunk.removed.end),
        );
        let kept = distinct.entry((fingerprint, stretch)).or_insert(candidate);
        // Deleting a command is a better repair than cancelling it.
        let rank = |one: &Candidate| {
            (one.edit.single().map(|own| own.kind) != Some(SingleEditKind::Delete), one.cost)
        };
        let cost = cost.min(kept.cost);
        *kept = Candidate { cost, ..std::cmp::min_by_key(*kept, candidate, rank) };
        if distinct.len() >= MOST_CANDIDATES {
            break;
        }
    }
    distinct.into_values().collect()
}

/// Which programs are sure to do alike on an example, so that one trial serves for them all.
///
/// `+-` and `<>` do nothing only if nothing can go wrong between the two: a cell may overflow, be
/// off the tape or be one too many, the pointer may leave the tape, and the steps may run out.
fn sameness(conditions: Conditions) -> Sameness {
    const AMPLE_TAPE: u64 = 16 << 20;
    let rules = conditions.rules;
    let do_opposites_cancel = rules.overflow == Overflow::Wraps
        && matches!(rules.tape, TapeShape::GrowsBothWays | TapeShape::Ring(_))
        && rules.tape_limit >= AMPLE_TAPE
        && conditions.step_limit == Step::NEVER;
    if do_opposites_cancel { Sameness::Simplified(rules.width) } else { Sameness::Literal }
}

fn nesting(ops: &[Op]) -> i64 {
    ops.iter().map(|op| i64::from(op.opens_loop()) - i64::from(op.closes_loop())).sum()
}

/// Whether it has one of Boop's reads or writes take a number, and not a character.
fn is_for_numbers(slip: SingleEdit, ops: &[Op]) -> bool {
    matches!(
        (ops.get(slip.at.index()), slip.kind),
        (Some(Op::Read), SingleEditKind::Replace(Op::ReadNumber))
            | (Some(Op::Write), SingleEditKind::Replace(Op::WriteNumber))
    )
}

fn kind_cost(slip: SingleEdit, clues: &Clues) -> Cost {
    let written = &clues.survey.written;
    let at = slip.at.index();
    let before = written.ops[..at].last();
    let own = written.ops.get(at);
    let after = written.ops.get(at + 1);
    match slip.kind {
        SingleEditKind::Delete if clues.program.may_be_punctuation(written.offsets[at]) => {
            PUNCTUATION_IN_PROSE
        }
        SingleEditKind::Delete if [before, after].contains(&own) => MISCOUNT,
        SingleEditKind::Insert(op) if [before, own].contains(&Some(&op)) => MISCOUNT,
        SingleEditKind::Replace(op)
            if op.opposite().as_ref() == own || is_for_numbers(slip, &written.ops) =>
        {
            OPPOSITE
        }
        SingleEditKind::Delete | SingleEditKind::Insert(_) | SingleEditKind::Swap => {
            STRAY_OR_MISSING
        }
        SingleEditKind::Replace(_) => MISTYPED,
    }
}

fn drift_cost(slip: SingleEdit, patch: &Patch, clues: &Clues) -> Cost {
    let ops = &clues.survey.written.ops;
    let removed = &ops[patch.0[0].removed.clone()];
    let added = &patch.0[0].added;
    if removed.iter().chain(added).any(|op| op.is_bracket()) {
        return clues.balance.cost_of_nesting(|| patch.apply(ops));
    }
    let shift = |ops: &[Op]| ops.iter().map(|op| op.shift()).sum::<i64>();
    clues.balance.cost_of_moving(slip.at, shift(added) - shift(removed))
}
