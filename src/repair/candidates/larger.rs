//! The edits of more than one command that real bugs call for.

use std::collections::BTreeMap;

use super::{Candidate, Clues};
use crate::judge::Verdict;
use crate::lang::{BitOrder, IoUnit, Op, Pc};
use crate::repair::baseline::Start;
use crate::repair::edit::{Conversion, DIGIT_ZERO, Edit, InComment, IndexSet, Repeated, places_of};
use crate::repair::odds::Cost;
use crate::vm::Given;

/// Cheaper than deleting one mark, which may pass too but leaves the others to run.
const ALL_PUNCTUATION: Cost = Cost(-24);
const ALL_AFTER_WORDS: Cost = Cost(0);
const CLEAR: Cost = Cost(5);
const CONSTANT: Cost = Cost(6);
const WRONG_CELL: Cost = Cost(6);
const DIGITS: Cost = Cost(9);
const LOST_MOVE: Cost = Cost(10);
const TWO_LENGTHS: Cost = Cost(10);
/// For a constant at a place that has none yet.
const NEW_RUN: Cost = Cost(2);

/// Every amount up to this is tried. A larger one must be suggested by the output.
const USUAL_AMOUNT: i32 = 16;
/// A clear or a run may belong this many cells away.
const FURTHEST_CELL: i32 = 3;
/// Pairs are made of only the likeliest so many changes of length.
const MOST_NUDGES: usize = 400;
/// The most sets of reads, and of writes, that are tried as those of digits.
const MOST_READ_SETS: usize = 32;
const MOST_WRITE_SETS: usize = 256;

/// An edit, and what speaks for it besides its place.
type Idea = (Edit, Cost);

/// The same command, from `at` up to `end`.
#[derive(Clone, Copy)]
struct Streak {
    op: Op,
    at: Pc,
    end: Pc,
}

pub fn candidates<'a>(clues: &'a Clues) -> impl Iterator<Item = Candidate> + 'a {
    let amounts = amounts(clues);
    let placed = clears(clues)
        .chain(wrong_cells(clues))
        .chain(constants(clues, amounts.clone()))
        .chain(lost_moves(clues, amounts));
    let placed = placed.filter_map(|(edit, cost)| {
        let at = edit.place()?;
        // What acts on the wrong cell is often missing from the wrong byte's past.
        let most = if matches!(edit, Edit::WrongCell { .. }) { Cost(1) } else { Cost(i32::MAX) };
        Some(Candidate {
            edit,
            cost: cost + clues.suspects.cost_at(at).min(most),
            start: clues.start_for(&[at])?,
        })
    });
    comments(clues).chain(digits(clues)).chain(placed).chain(two_lengths(clues))
}

/// What a run may need to add, each with its cost. The wrong byte's error is a good hint, and so
/// are its divisors, since a loop may have multiplied the mistake. People seldom type a long run.
fn amounts(clues: &Clues) -> Vec<(Repeated, Cost)> {
    if clues.program.dialect().spell(Op::Decrement).is_none() {
        return vec![(Repeated::adding(1), Cost(0))];
    }
    let errors = clues
        .survey
        .diagnoses()
        .filter_map(|own| own.difference)
        .filter_map(|own| own.expected.zip(own.actual));
    let claims = clues.survey.diagnoses().filter_map(|own| match own.verdict {
        Verdict::FalseAssertion(found) => Some((found.assertion.value? as u8, found.value as u8)),
        _ => None,
    });
    let errors: Vec<i32> = errors
        .chain(claims)
        .map(|(expected, actual)| i32::from(expected.wrapping_sub(actual) as i8).abs())
        .collect();
    let divisors =
        errors.iter().flat_map(|&error| (1..error).filter(move |amount| error % amount == 0));
    let usual = (1..=USUAL_AMOUNT).map(|amount| (amount, Cost(2 + amount / 6)));
    let characters = [b'\n', b' ', DIGIT_ZERO].map(|code| (i32::from(code), Cost(2)));
    // A later hint takes the place of an earlier one.
    let hints = usual
        .chain(characters)
        .chain(divisors.map(|amount| (amount, Cost(1))))
        .chain(errors.iter().map(|&error| (error, Cost(0))));
    let costs: BTreeMap<i32, Cost> = hints.filter(|&(amount, _)| amount > 0).collect();
    costs
        .into_iter()
        .flat_map(|(amount, cost)| {
            [amount, -amount]
                .map(|signed| (Repeated::adding(signed), cost + Cost(amount.min(48) / 10)))
        })
        .collect()
}

fn streaks<'a>(clues: &'a Clues) -> impl Iterator<Item = Streak> + 'a {
    let all = clues.program.ops().chunk_by(|one, next| one == next && !one.is_bracket()).scan(
        Pc(0),
        |end, chunk| {
            let at = std::mem::replace(end, Pc(end.0 + chunk.len() as u32));
            Some(Streak { op: chunk[0], at, end: *end })
        },
    );
    all.filter(|streak| {
        clues.is_worth_a_look(streak.at)
            && !streak
                .at
                .up_to(streak.end)
                .all(|pc| clues.program.is_punctuation(clues.program.offset(pc)))
    })
}

/// Each place with the commands on its two sides, but none within a run of `+` or `-`.
fn gaps<'a>(clues: &'a Clues) -> impl Iterator<Item = (Pc, Option<Op>, Option<Op>)> + 'a {
    let ops = clues.program.ops();
    let all =
        (0..=ops.len()).map(|at| (Pc(at as u32), ops[..at].last().copied(), ops.get(at).copied()));
    all.filter(|&(at, before, after)| {
        !(before == after && counts(before))
            && clues.is_worth_a_look(at)
            && clues.start_for(&[at]).is_some()
    })
}

fn counts(op: Option<Op>) -> bool {
    matches!(op, Some(Op::Increment | Op::Decrement))
}

fn moves(op: Option<Op>) -> bool {
    matches!(op, Some(Op::Left | Op::Right))
}

fn nearby() -> impl Iterator<Item = (Repeated, Cost)> {
    (-FURTHEST_CELL..=FURTHEST_CELL).map(|cells| (Repeated::moving(cells), Cost(cells.abs())))
}

fn comments<'a>(clues: &'a Clues) -> impl Iterator<Item = Candidate> + 'a {
    let kinds =
        [(InComment::Punctuation, ALL_PUNCTUATION), (InComment::AfterWords, ALL_AFTER_WORDS)];
    kinds
        .into_iter()
        .filter(|(kind, _)| kind.commands(&clues.survey.written, clues.program).len() > 1)
        .map(|(kind, cost)| Candidate { edit: Edit::Comments(kind), cost, start: Start::FIRST })
}

fn digits(clues: &Clues) -> Vec<Candidate> {
    let ops = clues.program.ops();
    let examples = clues.examples;
    let [all_reads, all_writes] = [Op::Read, Op::Write].map(|op| places_of(op, ops));
    let sets = |count: usize, most: usize, has_digits: bool| {
        let is_possible = has_digits && clues.program.dialect().defaults().io != IoUnit::Bit;
        if is_possible { subsets(count, most) } else { vec![(IndexSet::NONE, Cost(0))] }
    };
    let has_digits = |given: &Given| {
        given.travelling(BitOrder::LowFirst).padded().iter().any(u8::is_ascii_digit)
    };
    let write_sets = sets(
        all_writes.len(),
        MOST_WRITE_SETS,
        examples.iter().flat_map(|own| &own.expected).any(has_digits),
    );
    let mut found = Vec::new();
    for (reads, read_cost) in
        sets(all_reads.len(), MOST_READ_SETS, examples.iter().any(|own| has_digits(&own.input)))
    {
        let places = |conversion: Conversion| -> Vec<Pc> {
            reads.of(&all_reads).map(|read| conversion.place(read, ops)).collect()
        };
        let later =
            Some(Conversion::AfterUse).filter(|&later| places(later) != places(Conversion::AtOnce));
        for conversion in [Conversion::AtOnce].into_iter().chain(later) {
            let read_places = places(conversion);
            for &(writes, write_cost) in &write_sets {
                let edit = Edit::Digits { reads, writes, conversion };
                let cost = DIGITS + read_cost + write_cost;
                let places: Vec<Pc> =
                    writes.of(&all_writes).chain(read_places.iter().copied()).collect();
                found.extend(clues.start_for(&places).map(|start| Candidate { edit, cost, start }));
            }
        }
    }
    found
}

/// About `most` sets out of `count` commands, from the empty one upwards, and then the set of all.
fn subsets(count: usize, most: usize) -> Vec<(IndexSet, Cost)> {
    let mut sets = vec![IndexSet::NONE];
    let mut grown = 0;
    while let Some(&IndexSet(smaller)) = sets.get(grown).filter(|_| sets.len() < most) {
        let later = u32::BITS - smaller.leading_zeros()..u32::BITS.min(count as u32);
        sets.extend(
            later
                .map(|ordinal| IndexSet(smaller | 1 << ordinal))
                .filter(|set| (set.0.count_ones() as usize) < count),
        );
        grown += 1;
    }
    let all = (count > 0).then_some((IndexSet::ALL, Cost(1)));
    sets.into_iter().map(|set| (set, Cost(set.0.count_ones() as i32))).chain(all).collect()
}

fn constants<'a>(
    clues: &'a Clues,
    amounts: Vec<(Repeated, Cost)>,
) -> impl Iterator<Item = Idea> + 'a {
    let sums = gaps(clues).filter(|&(_, before, after)| counts(before) || !counts(after)).flat_map(
        move |(at, before, after)| {
            // A constant is mostly made just before it is used.
            let is_used = after.is_some_and(|op| op.writes() || op.opens_loop());
            let place = if counts(before) { Cost(0) } else { NEW_RUN + Cost(i32::from(!is_used)) };
            let several = amounts.clone().into_iter().filter(|(run, _)| run.length > 1);
            several.map(move |(run, cost)| (Edit::Constant { at, run }, CONSTANT + place + cost))
        },
    );
    let distances = streaks(clues).filter(|own| moves(Some(own.op))).flat_map(
        move |Streak { end: at, .. }| {
            let several = nearby()
                .filter(move |(run, _)| run.length > 1 && !clues.balance.is_upset(at, run.shift()));
            several.map(move |(run, cost)| {
                (
                    Edit::Constant { at, run },
                    CONSTANT + cost + clues.balance.cost_of_moving(at, run.shift()),
                )
            })
        },
    );
    distances.chain(sums)
}

fn clears<'a>(clues: &'a Clues) -> impl Iterator<Item = Idea> + 'a {
    gaps(clues).flat_map(|(at, before, after)| {
        // People clear a cell just before they fill it, or just after they have used it.
        let is_usual = counts(after) || before.is_some_and(Op::writes);
        let is_new = move |reach: Repeated| {
            if reach.length == 0 { before != Some(Op::Close) } else { !moves(before) }
        };
        nearby().filter(move |&(reach, _)| is_new(reach)).map(move |(reach, cost)| {
            (
                Edit::Clear { at, reach },
                CLEAR + cost + Cost(i32::from(!is_usual || reach.length > 0)),
            )
        })
    })
}

fn wrong_cells<'a>(clues: &'a Clues) -> impl Iterator<Item = Idea> + 'a {
    let program = clues.program;
    streaks(clues).flat_map(move |Streak { op, at, end }| {
        let span = match op {
            Op::Increment | Op::Decrement => Some((end, Cost(0))),
            _ if op.reads() || op.writes() => Some((end, Cost(1))),
            _ if op.opens_loop() => program.partner(at).map(|close| (close.next(), Cost(2))),
            _ => None,
        };
        let elsewhere = nearby().filter(|(reach, _)| reach.length > 0);
        elsewhere.filter_map(move |(reach, far)| {
            span.map(|(end, cost)| (Edit::WrongCell { at, end, reach }, WRONG_CELL + cost + far))
        })
    })
}

fn lost_moves<'a>(
    clues: &'a Clues,
    amounts: Vec<(Repeated, Cost)>,
) -> impl Iterator<Item = Idea> + 'a {
    let ways = gaps(clues).filter(|&(_, _, after)| !counts(after)).flat_map(move |(at, ..)| {
        let is_likely = move |way: Repeated| {
            way.length == 1 || (way.length > 1 && way.shift() == -clues.balance.drift_at(at))
        };
        nearby()
            .filter(move |&(way, _)| is_likely(way) && !clues.balance.is_upset(at, way.shift()))
            .map(move |(way, _)| (at, way))
    });
    ways.flat_map(move |(at, moves)| {
        let place = LOST_MOVE + clues.balance.cost_of_moving(at, moves.shift());
        amounts
            .clone()
            .into_iter()
            .map(move |(run, cost)| (Edit::LostMove { at, moves, run }, place + cost))
    })
}

/// Either half alone may make the output worse, so the pairs are tried as pairs.
fn two_lengths<'a>(clues: &'a Clues) -> impl Iterator<Item = Candidate> + 'a {
    let nudges = nudges(clues);
    let balance = &clues.balance;
    let count = nudges.len();
    (0..count).flat_map(move |second| (0..second).map(move |first| (first, second))).filter_map(
        move |(first, second)| {
            let mut pair = [nudges[first], nudges[second]];
            pair.sort();
            let [(at, run, cost), (other_at, other_run, other_cost)] = pair;
            let shifts = match balance.loop_round(at) == balance.loop_round(other_at) {
                true => [(at, run.shift() + other_run.shift()), (other_at, 0)],
                false => [(at, run.shift()), (other_at, other_run.shift())],
            };
            if at == other_at || shifts.iter().any(|&(at, shift)| balance.is_upset(at, shift)) {
                return None;
            }
            let cost = shifts.iter().fold(TWO_LENGTHS + cost + other_cost, |cost, &(at, shift)| {
                cost + balance.cost_of_moving(at, shift)
            });
            let edit = Edit::TwoLengths([(at, run), (other_at, other_run)]);
            Some(Candidate { edit, cost, start: clues.start_for(&[at, other_at])? })
        },
    )
}

/// The likeliest small changes to the length of a run.
fn nudges(clues: &Clues) -> Vec<(Pc, Repeated, Cost)> {
    let has_sums = clues.program.dialect().spell(Op::Decrement).is_some();
    let mut nudges = Vec::new();
    for Streak { op, at, end } in streaks(clues) {
        let (run_of, changes): (fn(i32) -> Repeated, &[i32]) = match op {
            Op::Increment | Op::Decrement if has_sums => (Repeated::adding, &[1, -1, 2, -2]),
            Op::Left | Op::Right => (Repeated::moving, &[1, -1]),
            _ => continue,
        };
        // A long run is easier to miscount.
        let place = clues.suspects.cost_at(at) + Cost(i32::from(end.0 - at.0 < 3));
        nudges.extend(
            changes
                .iter()
                .map(|&change| (end, run_of(change), place + Cost(3 * (change.abs() - 1)))),
        );
    }
    nudges.sort_by_key(|&(at, run, cost)| {
        (cost + clues.balance.cost_of_moving(at, run.shift()).min(Cost(0)), at)
    });
    nudges.truncate(MOST_NUDGES);
    nudges
}
