//! Divides the program into regions, compiles each when that will pay, and keeps the code.
//!
//! A *region* is a range of commands that is compiled as one piece. Regions follow each other with
//! no gaps. Their size is measured by *weight*: the number of commands, with a long row of one
//! command, such as `>>>>>>>>`, counted as one. A region ends as soon as it weighs more than an
//! eighth of [`max_loop_weight`](super::options::Tuning::max_loop_weight), but never inside a loop,
//! unless that loop is heavier than the whole maximum. So most hand-written programs are one
//! region.
//!
//! A region starts with no code, and is single-stepped. Its *heat* is the weight of the commands
//! that have been single-stepped in it. When the heat passes a few times the region's weight, the
//! region is *hot*, and is compiled.
//!
//! For example, `,[.-]` is one region of weight 5. By default the heat must pass 5 times that (the
//! *warm-up*), so it is compiled once 26 commands have been single-stepped. Setting a breakpoint on
//! the `-` then calls for another *version* of its code, which has to warm up in the same way. The
//! first version is kept, and is used again when the breakpoint is removed.

use std::ops::{Range, RangeInclusive};
use std::rc::Rc;

use super::compile::compile;
use super::entries::EntryTable;
use super::feedback::{Feedback, Observation, TimeCost};
use super::frame::Frame;
use super::ir::{EntryPoint, ExitId, ExitPoint, RegionIr};
#[cfg(target_arch = "x86_64")]
use super::jit;
use super::kind::EngineKind;
use super::options::{CodeTarget, Options, Tallying};
use super::portable;
use crate::lang::{LoopId, Pc, Program};

/// A region ends once it weighs more than the heaviest loop that is compiled, divided by this.
const REGIONS_PER_HEAVIEST_LOOP: u32 = 8;
/// Code is kept for this many sets of traps, as a session goes back and forth between a few.
const VERSIONS_PER_REGION: usize = 4;

/// Identifies a version of a region's code: all that the code depends on, besides the program and
/// the rules.
#[derive(Debug, PartialEq, Eq)]
struct CodeKey {
    /// The breakpoints in the region, each with the cell values at which it does not fire. A
    /// breakpoint elsewhere does not affect the code.
    breakpoints: Vec<(Pc, Option<RangeInclusive<u32>>)>,
    watch_count: usize,
    has_read_watches: bool,
    checks_moves: bool,
    checks_wraps: bool,
    tallying: Tallying,
}

impl CodeKey {
    fn new(range: &Range<Pc>, options: &Options) -> Self {
        let traps = options.traps;
        let breakpoints = traps.breakpoints.range(range.clone());
        Self {
            breakpoints: breakpoints
                .map(|pc| (*pc, traps.passing_values.get(pc).cloned()))
                .collect(),
            watch_count: traps.watched_count(),
            has_read_watches: traps.has_read_watches(),
            checks_moves: options.context.checks_moves,
            checks_wraps: options.checks_wraps(),
            tallying: options.tallying,
        }
    }
}

/// A region's code, in the form that one of the back ends runs.
enum Backend {
    Portable(portable::Code),
    #[cfg(target_arch = "x86_64")]
    Native(jit::Code),
}

impl Backend {
    /// Compiles to native code if the kind asks for it and the system allows it, and otherwise for
    /// the portable interpreter. Also returns the IR, for its entry points and exits.
    fn new(range: &Range<Pc>, options: Options, kind: EngineKind) -> (RegionIr, Self) {
        match kind {
            #[cfg(target_arch = "x86_64")]
            EngineKind::Jit(instructions)
                if let ir =
                    compile(range.clone(), &Options { target: CodeTarget::Native, ..options })
                    && let Some(code) = jit::Code::new(&ir, &options, instructions) =>
            {
                (ir, Self::Native(code))
            }
            _ => {
                let mut ir =
                    compile(range.clone(), &Options { target: CodeTarget::Portable, ..options });
                let code = portable::Code::new(std::mem::take(&mut ir.insts), &options);
                (ir, Self::Portable(code))
            }
        }
    }
}

/// One version of a region's code.
pub struct CompiledRegion {
    key: CodeKey,
    entries: EntryTable,
    exits: Vec<ExitPoint>,
    backend: Backend,
}

/// An entry point together with the code that it belongs to, ready to run.
#[derive(Clone, Copy)]
pub struct EntryHandle<'a> {
    code: &'a CompiledRegion,
    index: usize,
}

impl CompiledRegion {
    fn new(range: Range<Pc>, key: CodeKey, options: Options, kind: EngineKind) -> Self {
        let (ir, backend) = Backend::new(&range, options, kind);
        let entries = EntryTable::new(ir.entry_points, range.start, range.end);
        Self { key, entries, exits: ir.exits, backend }
    }

    #[inline]
    pub fn entry_at(&self, pc: Pc) -> Option<EntryHandle<'_>> {
        Some(EntryHandle { code: self, index: self.entries.index_at(pc)? })
    }
}

impl EntryHandle<'_> {
    pub fn point(&self) -> &EntryPoint {
        &self.code.entries.points[self.index]
    }

    #[cfg(test)]
    pub fn code_target(&self) -> CodeTarget {
        match self.code.backend {
            Backend::Portable(_) => CodeTarget::Portable,
            #[cfg(target_arch = "x86_64")]
            Backend::Native(_) => CodeTarget::Native,
        }
    }

    /// Runs until the code leaves. `None`, with nothing run, if the entry point assumes that some
    /// cell is in use and it is not.
    pub fn run(&self, frame: &mut Frame) -> Option<ExitPoint> {
        let entry = self.point();
        if !frame.is_used(entry.assumes) {
            return None;
        }
        let ExitId(exit) = match &self.code.backend {
            Backend::Portable(code) => code.run(entry.label, frame),
            #[cfg(target_arch = "x86_64")]
            Backend::Native(code) => code.run(self.index, frame),
        };
        Some(self.code.exits[exit as usize])
    }
}

#[derive(Default)]
struct Region {
    range: Range<Pc>,
    weight: u64,
    /// The weight of what has been single-stepped here since the last compilation.
    heat: u64,
    /// How often it has lost its code because the cache was full. Each time doubles the heat that
    /// it needs, so in a program that does not fit, compiling never dominates.
    evictions: u32,
    /// When it was last visited, counted in visits to any region.
    last_visit: u64,
    /// What has been observed about its loops while they ran, such as a path that most turns take.
    feedback: Feedback,
    /// Whether there is feedback that its code was compiled without.
    is_outdated: bool,
    /// The time that has been lost by running the outdated code.
    time_lost: TimeCost,
    /// The most recently used is last.
    versions: Vec<Rc<CompiledRegion>>,
}

impl Region {
    /// Drops every version, and returns the weight that this frees.
    fn drop_code(&mut self) -> u64 {
        self.weight * self.versions.drain(..).len() as u64
    }
}

/// The region that a run is in, and its code for the current traps if there is any yet.
pub struct RegionVisit {
    index: usize,
    weight: u64,
    pub range: Range<Pc>,
    pub code: Option<Rc<CompiledRegion>>,
}

impl RegionVisit {
    /// An estimate of the time that compiling the region takes.
    pub fn compiling_cost(&self, options: &Options) -> TimeCost {
        /// The warm-up is set far below the true cost of compiling, because a first compilation
        /// gains so much. This factor gives the true cost.
        const COST_PER_WARM_UP_STEP: TimeCost = 20;
        self.heat_needed(options) * COST_PER_WARM_UP_STEP
    }

    /// The heat above which the region is first compiled.
    fn heat_needed(&self, options: &Options) -> u64 {
        self.weight * u64::from(options.tuning.warm_up)
    }
}

/// The regions that the run has reached so far, in order, with their code.
pub struct Cache {
    kind: EngineKind,
    regions: Vec<Region>,
    /// The total weight of all versions of all regions.
    compiled_weight: u64,
    visits: u64,
}

impl Cache {
    pub fn new(kind: EngineKind) -> Self {
        Self { kind, regions: Vec::new(), compiled_weight: 0, visits: 0 }
    }

    /// Adds regions until one contains `target`. They are marked out only as the run gets to them,
    /// so a large program starts at once.
    fn mark_regions_up_to(&mut self, target: Pc, program: &Program, max_loop_weight: u32) {
        let mut start = self.regions.last().map_or(Pc(0), |region| region.range.end);
        let mut pc = start;
        while start <= target {
            // Passes a whole loop if it is light enough, and otherwise one row of equal commands.
            pc = match program.matching_bracket(pc) {
                Some(close)
                    if close > pc && !program.weight_exceeds(pc.next()..close, max_loop_weight) =>
                {
                    close.next()
                }
                _ => Pc(pc.0 + program.run_length(pc)),
            };
            if program.weight_exceeds(start..pc, max_loop_weight / REGIONS_PER_HEAVIEST_LOOP)
                || pc == program.end()
            {
                let weight = program.weight(start..pc).into();
                self.regions.push(Region { range: start..pc, weight, ..Region::default() });
                start = pc;
            }
        }
    }

    /// Finds the region that contains `pc`, which must be a command and not the end of the program.
    pub fn visit(&mut self, pc: Pc, options: &Options) -> RegionVisit {
        self.mark_regions_up_to(pc, options.context.program, options.tuning.max_loop_weight);
        let index = self.regions.partition_point(|region| region.range.end <= pc);
        let region = &mut self.regions[index];
        self.visits += 1;
        region.last_visit = self.visits;
        let key = CodeKey::new(&region.range, options);
        let found = region.versions.iter().position(|code| code.key == key);
        let code = found.map(|position| {
            // Moves it to the end, as the most recently used.
            region.versions[position..].rotate_left(1);
            Rc::clone(&region.versions[region.versions.len() - 1])
        });
        RegionVisit { index, weight: region.weight, range: region.range.clone(), code }
    }

    /// Records single steps in a region that has no code, and compiles it once it is hot.
    #[inline]
    pub fn add_heat(&mut self, visit: &mut RegionVisit, weight: u64, options: &Options) {
        let region = &mut self.regions[visit.index];
        region.heat += weight;
        if region.heat.unbounded_shr(region.evictions) > visit.heat_needed(options) {
            visit.code = Some(self.compile(visit.index, options));
        }
    }

    /// Records an observation about a loop, and the time that was lost by compiling without it. The
    /// region is compiled again once such losses add up to the cost of doing so.
    #[cold]
    pub fn add_observation(
        &mut self,
        visit: &mut RegionVisit,
        id: LoopId,
        observation: Observation,
        time_lost: TimeCost,
        options: &Options,
    ) {
        let region = &mut self.regions[visit.index];
        region.is_outdated |= region.feedback.add(id, observation);
        if region.is_outdated {
            region.time_lost += time_lost;
        }
        if region.is_outdated && region.time_lost >= visit.compiling_cost(options) {
            self.compiled_weight -= region.drop_code();
            region.is_outdated = false;
            region.time_lost = 0;
            visit.code = Some(self.compile(visit.index, options));
        }
    }

    /// Compiles a region, after dropping the least recently visited code if the cache is full.
    #[cold]
    fn compile(&mut self, index: usize, options: &Options) -> Rc<CompiledRegion> {
        while self.compiled_weight + self.regions[index].weight > options.tuning.max_compiled_weight
            && let Some(least_recent) = self
                .regions
                .iter_mut()
                .filter(|region| !region.versions.is_empty())
                .min_by_key(|region| region.last_visit)
        {
            self.compiled_weight -= least_recent.drop_code();
            least_recent.evictions += 1;
        }
        let region = &mut self.regions[index];
        if region.versions.len() == VERSIONS_PER_REGION {
            region.versions.remove(0);
        } else {
            self.compiled_weight += region.weight;
        }
        let key = CodeKey::new(&region.range, options);
        let code = Rc::new(CompiledRegion::new(
            region.range.clone(),
            key,
            Options { feedback: &region.feedback, ..*options },
            self.kind,
        ));
        region.heat = 0;
        region.versions.push(Rc::clone(&code));
        code
    }
}
