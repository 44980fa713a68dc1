//! Compiled code, made region by region as each one gets hot.

use std::ops::{Range, RangeInclusive};
use std::rc::Rc;

use super::compile::compile;
use super::entries::EntryTable;
use super::feedback::{Feedback, Observation, Work};
use super::frame::Frame;
use super::ir::{EntryPoint, ExitId, ExitPoint, Unit};
#[cfg(target_arch = "x86_64")]
use super::jit;
use super::kind::EngineKind;
use super::options::{CodeTarget, Options, Tallying};
use super::portable;
use crate::lang::{LoopId, Pc, Program};

/// Code is kept for this many sets of traps, as a session goes back and forth between a few.
const VERSIONS_PER_REGION: usize = 4;

/// All that compiled code depends on, besides the program and the rules.
#[derive(Debug, PartialEq, Eq)]
struct CodeKey {
    /// Only those in the region: a breakpoint elsewhere leaves its code alone.
    breakpoints: Vec<(Pc, Option<RangeInclusive<u32>>)>,
    watches: usize,
    has_read_watches: bool,
    tracks_moves: bool,
    checks_wraps: bool,
    tallying: Tallying,
}

enum Backend {
    Portable(portable::Code),
    #[cfg(target_arch = "x86_64")]
    Native(jit::Code),
}

impl Backend {
    fn new(range: &Range<Pc>, options: Options, kind: EngineKind) -> (Unit, Self) {
        match kind {
            #[cfg(target_arch = "x86_64")]
            EngineKind::Jit(level)
                if let unit =
                    compile(range.clone(), &Options { target: CodeTarget::Native, ..options })
                    && let Some(code) = jit::Code::new(&unit, &options, level) =>
            {
                (unit, Self::Native(code))
            }
            _ => {
                let mut unit =
                    compile(range.clone(), &Options { target: CodeTarget::Portable, ..options });
                let code = portable::Code::new(std::mem::take(&mut unit.insts), &options);
                (unit, Self::Portable(code))
            }
        }
    }
}

pub struct Compiled {
    key: CodeKey,
    entries: EntryTable,
    exits: Vec<ExitPoint>,
    backend: Backend,
}

/// An entry point of one piece of compiled code.
#[derive(Clone, Copy)]
pub struct EntryHandle<'a> {
    code: &'a Compiled,
    index: usize,
}

impl Compiled {
    fn new(range: Range<Pc>, key: CodeKey, options: Options, kind: EngineKind) -> Self {
        let (unit, backend) = Backend::new(&range, options, kind);
        let entries = EntryTable::new(unit.entry_points, range.start, range.end);
        Self { key, entries, exits: unit.exits, backend }
    }

    #[inline]
    pub fn entrance(&self, pc: Pc) -> Option<EntryHandle<'_>> {
        Some(EntryHandle { code: self, index: self.entries.index_at(pc)? })
    }
}

impl EntryHandle<'_> {
    pub fn point(&self) -> &EntryPoint {
        &self.code.entries.points[self.index]
    }

    #[cfg(test)]
    pub fn target(&self) -> CodeTarget {
        match self.code.backend {
            Backend::Portable(_) => CodeTarget::Portable,
            #[cfg(target_arch = "x86_64")]
            Backend::Native(_) => CodeTarget::Native,
        }
    }

    /// Runs until the code leaves. `None` if the frame is not as the entry point assumes.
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
    /// Each time that it loses its code for want of room, it needs twice the heat to get more. So
    /// in a program that does not fit, compiling never dominates.
    evictions: u32,
    /// When it was last visited, counted in visits to any region.
    visited: u64,
    feedback: Feedback,
    /// Whether there is feedback that its code was compiled without, and the work lost by that.
    is_outdated: bool,
    lost: Work,
    /// The most recently used is last.
    versions: Vec<Rc<Compiled>>,
}

impl Region {
    /// Gives the weight that this frees.
    fn drop_code(&mut self) -> u64 {
        self.weight * self.versions.drain(..).len() as u64
    }
}

/// The region that a run is in, and its code for the present traps if there is any yet.
pub struct RegionVisit {
    index: usize,
    weight: u64,
    pub range: Range<Pc>,
    pub code: Option<Rc<Compiled>>,
}

impl RegionVisit {
    pub fn compiling_cost(&self, options: &Options) -> Work {
        /// A first compilation gains so much that its warm-up is far shorter than its true cost.
        const WORK_PER_WARMING_STEP: Work = 20;
        self.warm_up(options) * WORK_PER_WARMING_STEP
    }

    fn warm_up(&self, options: &Options) -> u64 {
        self.weight * u64::from(options.tuning.warm_up)
    }
}

pub struct Cache {
    kind: EngineKind,
    regions: Vec<Region>,
    compiled_weight: u64,
    visits: u64,
}

impl Cache {
    pub fn new(kind: EngineKind) -> Self {
        Self { kind, regions: Vec::new(), compiled_weight: 0, visits: 0 }
    }

    /// Regions are marked out as the run gets to them, so a large program starts at once.
    fn cover(&mut self, wanted: Pc, program: &Program, max_loop_weight: u32) {
        let mut start = self.regions.last().map_or(Pc(0), |region| region.range.end);
        let mut pc = start;
        while start <= wanted {
            pc = match program.partner(pc) {
                Some(close)
                    if close > pc && !program.is_heavier(pc.next()..close, max_loop_weight) =>
                {
                    close.next()
                }
                _ => Pc(pc.0 + program.run_length(pc)),
            };
            if program.is_heavier(start..pc, max_loop_weight / 8) || pc == program.end() {
                let weight = program.weight(start..pc).into();
                self.regions.push(Region { range: start..pc, weight, ..Region::default() });
                start = pc;
            }
        }
    }

    /// `pc` must be a command, not the end of the program.
    pub fn visit(&mut self, pc: Pc, options: &Options) -> RegionVisit {
        self.cover(pc, options.context.program, options.tuning.max_loop_weight);
        let index = self.regions.partition_point(|region| region.range.end <= pc);
        let region = &mut self.regions[index];
        self.visits += 1;
        region.visited = self.visits;
        let key = key(&region.range, options);
        let found = region.versions.iter().position(|code| code.key == key);
        let code = found.map(|place| {
            region.versions[place..].rotate_left(1);
            Rc::clone(&region.versions[region.versions.len() - 1])
        });
        RegionVisit { index, weight: region.weight, range: region.range.clone(), code }
    }

    /// Notes single steps in a region that has no code, and compiles it once that will pay.
    #[inline]
    pub fn warm(&mut self, visit: &mut RegionVisit, weight: u64, options: &Options) {
        let region = &mut self.regions[visit.index];
        region.heat += weight;
        if region.heat.unbounded_shr(region.evictions) > visit.warm_up(options) {
            visit.code = Some(self.compile(visit.index, options));
        }
    }

    /// Notes an observation, and the work that has been lost for want of it. The region is compiled
    /// again once all such losses come to what that costs.
    #[cold]
    pub fn learn(
        &mut self,
        visit: &mut RegionVisit,
        id: LoopId,
        observation: Observation,
        lost: Work,
        options: &Options,
    ) {
        let region = &mut self.regions[visit.index];
        region.is_outdated |= region.feedback.add(id, observation);
        region.lost += if region.is_outdated { lost } else { 0 };
        if region.is_outdated && region.lost >= visit.compiling_cost(options) {
            self.compiled_weight -= region.drop_code();
            region.is_outdated = false;
            region.lost = 0;
            visit.code = Some(self.compile(visit.index, options));
        }
    }

    #[cold]
    fn compile(&mut self, index: usize, options: &Options) -> Rc<Compiled> {
        while self.compiled_weight + self.regions[index].weight > options.tuning.max_compiled_weight
            && let Some(stalest) = self
                .regions
                .iter_mut()
                .filter(|region| !region.versions.is_empty())
                .min_by_key(|region| region.visited)
        {
            self.compiled_weight -= stalest.drop_code();
            stalest.evictions += 1;
        }
        let region = &mut self.regions[index];
        if region.versions.len() == VERSIONS_PER_REGION {
            region.versions.remove(0);
        } else {
            self.compiled_weight += region.weight;
        }
        let key = key(&region.range, options);
        let code = Rc::new(Compiled::new(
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

fn key(range: &Range<Pc>, options: &Options) -> CodeKey {
    CodeKey {
        breakpoints: options
            .traps
            .commands
            .range(range.clone())
            .map(|pc| (*pc, options.traps.passes.get(pc).cloned()))
            .collect(),
        watches: options.traps.watched_count(),
        has_read_watches: options.traps.has_read_watches(),
        tracks_moves: options.context.tracks_moves,
        checks_wraps: options.checks_wraps(),
        tallying: options.tallying,
    }
}
