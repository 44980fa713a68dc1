//! Compiled code, made region by region as each one gets hot.

use std::ops::{Range, RangeInclusive};
use std::rc::Rc;

use super::compile::{Options, Profiling, compile};
use super::ir::{ExitId, Frame, Gate, Spot};
#[cfg(target_arch = "x86_64")]
use super::jit;
use super::{EngineKind, portable};
use crate::lang::{Pc, Program};

/// Code is kept for this many sets of traps, as a session goes back and forth between a few.
const VERSIONS_PER_REGION: usize = 4;
/// Past this many compiled commands the cache starts afresh, which bounds its memory.
const MAX_COMPILED_COMMANDS: usize = 4 << 20;

/// All that compiled code depends on, besides the program and the rules.
#[derive(Debug, PartialEq, Eq)]
struct Key {
    /// Only those in the region: a breakpoint elsewhere leaves its code alone.
    breakpoints: Vec<(Pc, Option<RangeInclusive<u32>>)>,
    watches: usize,
    watches_tests: bool,
    tracks_moves: bool,
    catches_wraps: bool,
    profiling: Profiling,
}

enum Backend {
    Portable(portable::Code),
    #[cfg(target_arch = "x86_64")]
    Native(jit::Code),
}

pub struct Compiled {
    key: Key,
    first: Pc,
    /// For each command, one more than the index of its gate; 0 if it has none.
    gate_numbers: Vec<u32>,
    gates: Vec<Gate>,
    exits: Vec<Spot>,
    backend: Backend,
}

/// A gate of one piece of compiled code.
#[derive(Clone, Copy)]
pub struct Entrance<'a> {
    code: &'a Compiled,
    index: usize,
}

impl Compiled {
    fn new(range: Range<Pc>, key: Key, options: Options, kind: EngineKind) -> Self {
        let mut gate_numbers = vec![0; range.end.index() - range.start.index() + 1];
        let unit = compile(range.clone(), options);
        for (index, gate) in unit.gates.iter().enumerate() {
            // Of two gates at one command the later wins: it is past the breakpoint there.
            gate_numbers[gate.spot.pc.index() - range.start.index()] = index as u32 + 1;
        }
        let backend = match kind {
            #[cfg(target_arch = "x86_64")]
            EngineKind::Jit(level) if let Some(code) = jit::Code::new(&unit, &options, level) => {
                Backend::Native(code)
            }
            _ => Backend::Portable(portable::Code::new(unit.insts, &options)),
        };
        Self {
            key,
            first: range.start,
            gate_numbers,
            gates: unit.gates,
            exits: unit.exits,
            backend,
        }
    }

    #[inline]
    pub fn entrance(&self, pc: Pc) -> Option<Entrance<'_>> {
        let index = self.gate_numbers[pc.index() - self.first.index()].checked_sub(1)? as usize;
        Some(Entrance { code: self, index })
    }
}

impl Entrance<'_> {
    pub fn gate(&self) -> &Gate {
        &self.code.gates[self.index]
    }

    /// Runs until the code leaves. `None` if the frame is not as the gate assumes.
    pub fn run(&self, frame: &mut Frame) -> Option<Spot> {
        let gate = self.gate();
        if !frame.is_used(frame.pointer, gate.assumes) {
            return None;
        }
        let ExitId(exit) = match &self.code.backend {
            Backend::Portable(code) => code.run(gate.label, frame),
            #[cfg(target_arch = "x86_64")]
            Backend::Native(code) => code.run(self.index, frame),
        };
        Some(self.code.exits[exit as usize])
    }
}

struct Region {
    range: Range<Pc>,
    /// Single steps taken here since the last compilation.
    heat: u64,
    /// The most recently used is last.
    versions: Vec<Rc<Compiled>>,
}

/// The region that a run is in, and its code for the present traps if there is any yet.
pub struct Visit {
    index: usize,
    pub range: Range<Pc>,
    pub code: Option<Rc<Compiled>>,
}

pub struct Cache {
    kind: EngineKind,
    regions: Vec<Region>,
    compiled_commands: usize,
    /// Doubles whenever the cache overflows, so that compiling never dominates.
    reluctance: u64,
}

impl Cache {
    pub fn new(kind: EngineKind) -> Self {
        Self { kind, regions: Vec::new(), compiled_commands: 0, reluctance: 1 }
    }

    /// Regions are marked out as the run gets to them, so a large program starts at once.
    fn cover(&mut self, wanted: Pc, program: &Program, longest_loop: u32) {
        let mut start = self.regions.last().map_or(Pc(0), |region| region.range.end);
        let mut pc = start;
        while start <= wanted {
            pc = match program.partner(pc) {
                Some(close) if close > pc && close.0 - pc.0 <= longest_loop => close.next(),
                _ => pc.next(),
            };
            if pc.0 - start.0 >= longest_loop.div_ceil(8) || pc == program.end() {
                self.regions.push(Region { range: start..pc, heat: 0, versions: Vec::new() });
                start = pc;
            }
        }
    }

    /// `pc` must be a command, not the end of the program.
    pub fn visit(&mut self, pc: Pc, options: &Options) -> Visit {
        self.cover(pc, options.setting.program, options.tuning.longest_loop);
        let index = self.regions.partition_point(|region| region.range.end <= pc);
        let region = &mut self.regions[index];
        let key = key(&region.range, options);
        let found = region.versions.iter().position(|code| code.key == key);
        let code = found.map(|place| {
            region.versions[place..].rotate_left(1);
            Rc::clone(&region.versions[region.versions.len() - 1])
        });
        Visit { index, range: region.range.clone(), code }
    }

    /// Notes single steps in a region that has no code, and compiles it once that will pay.
    #[inline]
    pub fn warm(&mut self, visit: &mut Visit, steps: u64, options: &Options) {
        let region = &mut self.regions[visit.index];
        let length = region.range.end.index() - region.range.start.index();
        region.heat += steps;
        if region.heat > length as u64 * u64::from(options.tuning.warm_up) * self.reluctance {
            visit.code = Some(self.compile(visit.index, length, options));
        }
    }

    #[cold]
    fn compile(&mut self, index: usize, length: usize, options: &Options) -> Rc<Compiled> {
        if self.compiled_commands + length > MAX_COMPILED_COMMANDS {
            self.regions.iter_mut().for_each(|region| region.versions.clear());
            self.compiled_commands = 0;
            self.reluctance *= 2;
        }
        let region = &mut self.regions[index];
        if region.versions.len() == VERSIONS_PER_REGION {
            region.versions.remove(0);
        } else {
            self.compiled_commands += length;
        }
        let key = key(&region.range, options);
        let code = Rc::new(Compiled::new(region.range.clone(), key, *options, self.kind));
        region.heat = 0;
        region.versions.push(Rc::clone(&code));
        code
    }
}

fn key(range: &Range<Pc>, options: &Options) -> Key {
    Key {
        breakpoints: options
            .traps
            .commands
            .range(range.clone())
            .map(|pc| (*pc, options.traps.passes.get(pc).cloned()))
            .collect(),
        watches: options.traps.watched_count(),
        watches_tests: options.traps.watches_tests(),
        tracks_moves: options.setting.tracks_moves,
        catches_wraps: options.traps.catches_wraps(),
        profiling: options.profiling,
    }
}
