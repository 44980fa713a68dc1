//! Lists the edits for a program that confuses a digit's character with its number, as when it
//! reads `3` and computes with 51.
//!
//! Nothing says which reads and writes are of digits, so many subsets of each are tried, with the
//! smaller ones costing less.
//!
//! An [`IndexSet`] is such a subset: its bit `n` stands for the program's read, or write, with
//! index `n`.

use super::candidate::Candidate;
use super::evidence::Evidence;
use crate::lang::{BitOrder, IoUnit, Op, Pc};
use crate::repair::edit::{Conversion, Edit, IndexSet, positions_of};
use crate::repair::odds::Cost;
use crate::vm::StreamData;

/// The cost of this kind of bug, before that of the subsets is added.
const DIGITS_COST: Cost = Cost(9);
/// The cost of converting at every read, or at every write.
const FULL_SET_COST: Cost = Cost(1);
/// About how many subsets of the reads, and of the writes, are tried.
const MOST_READ_SETS: usize = 32;
const MOST_WRITE_SETS: usize = 256;

pub fn candidates(evidence: &Evidence) -> Vec<Candidate> {
    let ops = evidence.program.ops();
    let all_reads = positions_of(Op::Read, ops);
    let all_writes = positions_of(Op::Write, ops);
    let has_byte_io = evidence.program.dialect().defaults().io != IoUnit::Bit;
    let mut inputs = evidence.examples.iter().map(|example| &example.input);
    let mut outputs = evidence.examples.iter().filter_map(|example| example.expected.as_ref());
    let convertible_reads = if has_byte_io && inputs.any(has_digits) { all_reads.len() } else { 0 };
    let convertible_writes =
        if has_byte_io && outputs.any(has_digits) { all_writes.len() } else { 0 };
    let write_sets = subsets(convertible_writes, MOST_WRITE_SETS);

    let mut found = Vec::new();
    for (reads, read_cost) in subsets(convertible_reads, MOST_READ_SETS) {
        // The commands before which the subtractions go.
        let places_for = |conversion: Conversion| -> Vec<Pc> {
            reads.select(&all_reads).map(|read| conversion.place(read, ops)).collect()
        };
        // The 48, which is the code of `0`, can be subtracted at once, or after the digit has been
        // tested and written out. The second is tried only if that is a different place.
        let mut conversions = vec![Conversion::RightAfterRead];
        if places_for(Conversion::AfterUse) != places_for(Conversion::RightAfterRead) {
            conversions.push(Conversion::AfterUse);
        }
        for conversion in conversions {
            let read_places = places_for(conversion);
            for &(writes, write_cost) in &write_sets {
                let places: Vec<Pc> =
                    writes.select(&all_writes).chain(read_places.iter().copied()).collect();
                if let Some(checkpoint) = evidence.checkpoint_before(&places) {
                    let edit = Edit::Digits { reads, writes, conversion };
                    found.push(Candidate {
                        edit,
                        cost: DIGITS_COST + read_cost + write_cost,
                        checkpoint,
                    });
                }
            }
        }
    }
    found
}

fn has_digits(data: &StreamData) -> bool {
    // This order leaves bytes as they are.
    data.to_bits(BitOrder::LowFirst).padded_bytes().iter().any(u8::is_ascii_digit)
}

/// About `limit` subsets of `count` commands, smallest first, and then the set of them all. The
/// first is always the empty set. A subset's cost is its number of members.
fn subsets(count: usize, limit: usize) -> Vec<(IndexSet, Cost)> {
    let mut sets = vec![(IndexSet::NONE, Cost(0))];
    // Each set in turn is extended by each index above its highest, so no set is made twice.
    let mut next_to_extend = 0;
    while sets.len() < limit
        && let Some(&(IndexSet(bits), _)) = sets.get(next_to_extend)
    {
        let first_higher_index = u32::BITS - bits.leading_zeros();
        let size = bits.count_ones() + 1;
        if (size as usize) < count {
            for index in first_higher_index..u32::BITS.min(count as u32) {
                sets.push((IndexSet(bits | (1 << index)), Cost(size as i32)));
            }
        }
        next_to_extend += 1;
    }
    if count > 0 {
        sets.push((IndexSet::ALL, FULL_SET_COST));
    }
    sets
}
