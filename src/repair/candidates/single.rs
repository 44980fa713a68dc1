//! Lists every single edit that can affect the failing runs. Edits that give the same program are
//! listed as one.
//!
//! An edit is applied as a *patch* with one *hunk*: a range of commands to remove, and the commands
//! to add there. A *fingerprint* is a hash that is equal for edits that give the same program.

use std::collections::HashMap;
use std::ops::Range;

use super::candidate::{Candidate, MOST_CANDIDATES};
use super::evidence::Evidence;
use crate::judge::RunSettings;
use crate::lang::{Op, Overflow, Pc, Program, TapeShape};
use crate::repair::baseline::CheckpointId;
use crate::repair::edit::Edit;
use crate::repair::fingerprint::{Equivalence, Fingerprinter};
use crate::repair::odds::{Cost, Idioms};
use crate::repair::patch::{Hunk, Patch};
use crate::repair::single_edit::{SingleEdit, SingleEditKind};
use crate::vm::Step;

// The cost of each kind of mistake. The more often people make it, the less it costs.

/// A comment has punctuation that runs as a command.
const PUNCTUATION_IN_COMMENT: Cost = Cost(-12);
/// A repetition of one command, such as `+++`, is one too long or too short.
const MISCOUNT: Cost = Cost(4);
/// A command was confused with its counterpart, such as `<` with `>`.
const CONFUSED: Cost = Cost(5);
/// A command is extra, missing or out of order.
const STRAY_OR_MISSING: Cost = Cost(5);
/// A command was typed in place of an unrelated one.
const MISTYPED: Cost = Cost(7);
/// Added for bringing in a command that the program uses nowhere else.
const UNUSED_COMMAND: Cost = Cost(4);

pub fn candidates(evidence: &Evidence, settings: RunSettings) -> Vec<Candidate> {
    let program = evidence.program;
    let source_commands = &evidence.analysis.source_commands;
    let ops = &source_commands.ops;
    // These are the commands that an edit may put in. Dumps such as `#` cannot mend anything.
    let alphabet: Vec<Op> = program.dialect().ops().filter(|op| !op.dumps()).collect();
    let unused_ops: Vec<Op> = alphabet.iter().copied().filter(|op| !ops.contains(op)).collect();
    let unclosed_loops = depth_change(ops);
    // Idioms are the phrases that the program has already. An edit that makes one costs less.
    let idioms = Idioms::new(ops);
    let mut fingerprinter = Fingerprinter::new(ops, safe_equivalence(settings));

    // Where the run does not go, only an edit of a bracket can matter. A swap has two commands.
    let touches_bracket = |at: Pc| ops.iter().skip(at.index()).take(2).any(|op| op.is_bracket());
    let may_matter = |&at: &Pc| evidence.checkpoint_before(&[at]).is_some() || touches_bracket(at);
    let places = Pc(0).up_to(Pc(ops.len() as u32 + 1)).filter(may_matter);

    let mut distinct_candidates = HashMap::new();
    for edit in places.flat_map(|at| SingleEdit::all_at(at, ops, &alphabet)) {
        let patch = edit.patch(ops);
        let hunk = &patch.hunks[0];
        let unclosed_after =
            unclosed_loops + depth_change(&hunk.added) - depth_change(&ops[hunk.removed.clone()]);
        // To garble a comment is to replace its punctuation, such as a `.`, with another command.
        if unclosed_after != 0 || patch.garbles_a_comment(source_commands, program) {
            continue;
        }
        // An edit that some failing run never gets to has no checkpoint, and is left out.
        let checkpoint = match patch.first_affected_commands(program) {
            Some(commands) => evidence.checkpoint_before(&commands),
            None => Some(CheckpointId::FIRST),
        };
        let Some(checkpoint) = checkpoint else { continue };
        // So is an edit that changes nothing.
        let Some(fingerprint) = fingerprinter.fingerprint(hunk) else { continue };

        let mut cost = mistake_cost(edit, evidence)
            + evidence.suspects.cost_at(edit.at)
            + idioms.cost_of(hunk)
            + drift_cost(edit, &patch, evidence);
        if hunk.added.iter().any(|op| unused_ops.contains(op)) && !switches_to_numbers(edit, ops) {
            cost += UNUSED_COMMAND;
        }
        let candidate = Candidate { edit: Edit::Single(edit), cost, checkpoint };
        let key = (fingerprint, assertions_touching(hunk, program));
        let kept = distinct_candidates.entry(key).or_insert(candidate);
        *kept = merge_equivalent(*kept, candidate);
        if distinct_candidates.len() >= MOST_CANDIDATES {
            break;
        }
    }
    distinct_candidates.into_values().collect()
}

/// The indices of the assertions that are inside a hunk or right beside it. Even an empty range
/// says how many come before. Edits for which this differs are not merged, since an assertion can
/// hold after one and not after the other.
fn assertions_touching(hunk: &Hunk, program: &Program) -> Range<usize> {
    let assertions = program.assertions();
    let start = assertions.partition_point(|assertion| assertion.pc.index() < hunk.removed.start);
    let end = assertions.partition_point(|assertion| assertion.pc.index() <= hunk.removed.end);
    start..end
}

/// Makes one candidate of two that give the same program, with the lower of their costs. Deleting a
/// command is a better repair than adding its opposite, and otherwise the cheaper edit is kept.
fn merge_equivalent(first: Candidate, second: Candidate) -> Candidate {
    let preferred = std::cmp::min_by_key(first, second, |candidate| {
        let kind = candidate.edit.as_single().map(|edit| edit.kind);
        (kind != Some(SingleEditKind::Delete), candidate.cost)
    });
    Candidate { cost: first.cost.min(second.cost), ..preferred }
}

/// Which programs are sure to behave alike on an example, so that one trial serves for them all.
///
/// `+-` and `<>` do nothing only if nothing can go wrong between the two: a cell may overflow, be
/// off the tape or go over the tape limit, the pointer may leave the tape, and the steps may run
/// out.
fn safe_equivalence(settings: RunSettings) -> Equivalence {
    /// A tape limit of this many cells is taken never to be met.
    const AMPLE_TAPE: u64 = 16 << 20;
    let rules = settings.rules;
    let do_opposites_cancel = rules.overflow == Overflow::Wraps
        && matches!(rules.tape, TapeShape::GrowsBothWays | TapeShape::Ring(_))
        && rules.tape_limit >= AMPLE_TAPE
        && settings.step_limit == Step::NEVER;
    if do_opposites_cancel { Equivalence::Simplified(rules.width) } else { Equivalence::Literal }
}

/// How many more loops these commands open than they close.
fn depth_change(ops: &[Op]) -> i64 {
    ops.iter().map(|op| i64::from(op.opens_loop()) - i64::from(op.closes_loop())).sum()
}

/// Whether the edit makes one of Boop's reads or writes handle a number in place of a character.
fn switches_to_numbers(edit: SingleEdit, ops: &[Op]) -> bool {
    matches!(
        (ops.get(edit.at.index()), edit.kind),
        (Some(Op::Read), SingleEditKind::Replace(Op::ReadNumber))
            | (Some(Op::Write), SingleEditKind::Replace(Op::WriteNumber))
    )
}

/// The cost of the kind of mistake that the edit would mend.
fn mistake_cost(edit: SingleEdit, evidence: &Evidence) -> Cost {
    let source_commands = &evidence.analysis.source_commands;
    let at = edit.at.index();
    let previous = source_commands.ops[..at].last();
    let current = source_commands.ops.get(at);
    let next = source_commands.ops.get(at + 1);
    match edit.kind {
        SingleEditKind::Delete => {
            if evidence.program.may_be_punctuation(source_commands.offsets[at]) {
                PUNCTUATION_IN_COMMENT
            } else if current == previous || current == next {
                MISCOUNT
            } else {
                STRAY_OR_MISSING
            }
        }
        SingleEditKind::Insert(op) => {
            let lengthens_a_repetition = previous == Some(&op) || current == Some(&op);
            if lengthens_a_repetition { MISCOUNT } else { STRAY_OR_MISSING }
        }
        SingleEditKind::Replace(op) => {
            let is_opposite = op.opposite().as_ref() == current;
            if is_opposite || switches_to_numbers(edit, &source_commands.ops) {
                CONFUSED
            } else {
                MISTYPED
            }
        }
        SingleEditKind::Swap => STRAY_OR_MISSING,
    }
}

/// The cost of what the edit does to the balance of loops.
fn drift_cost(edit: SingleEdit, patch: &Patch, evidence: &Evidence) -> Cost {
    let ops = &evidence.analysis.source_commands.ops;
    let hunk = &patch.hunks[0];
    let removed = &ops[hunk.removed.clone()];
    let added = &hunk.added;
    if removed.iter().chain(added).any(|op| op.is_bracket()) {
        return evidence.balance.cost_of_changing_brackets(|| patch.apply(ops));
    }
    let shift = |ops: &[Op]| ops.iter().map(|op| op.pointer_shift()).sum::<i64>();
    evidence.balance.cost_of_moving(edit.at, shift(added) - shift(removed))
}
