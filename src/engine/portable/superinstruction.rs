//! Defines the superinstructions, each of which does the work of several instructions of the IR,
//! and finds the sequences that can be fused into them.

use crate::engine::ir::{CellCondition, Condition, Inst, Location, LoopTest, ProbeId, Temp, Value};
use crate::engine::offsets::{Bounds, Offset};
use crate::engine::options::Tallying;
use crate::engine::summary::Scan;

/// The index of an instruction, at which the general interpreter takes over in any unusual case.
pub type Fallback = u32;

/// A digit in a name is the number of stores that come first. Each has a case of its own, because
/// straight code is much quicker than a test of how many there are.
#[repr(u8)]
#[repr(align(64))]
pub enum Superinstruction {
    BoundsCheck(BoundsCheck),
    Stores1([Store; 1]),
    Stores2([Store; 2]),
    Enter0(Enter),
    Enter1([Store; 1], Enter),
    Enter2([Store; 2], Enter),
    Repeat0(Repeat),
    Repeat1([Store; 1], Repeat),
    Repeat2([Store; 2], Repeat),
    Join0(FusedJump),
    Join1([Store; 1], FusedJump),
    Join2([Store; 2], FusedJump),
    Scan0(FusedScan),
    Scan1([Store; 1], FusedScan),
    /// A transfer to no cell, such as `[-]`.
    Clear(FusedTransfer<0>),
    TransferToOne(FusedTransfer<1>),
    TransferToTwo(FusedTransfer<2>),
    TransferToThree(FusedTransfer<3>),
    /// From its head, a whole loop such as `[->>]`.
    StoreLoop(Store, Repeat),
    /// From its head, a whole loop such as `[>[->>+<<]<<<]`.
    TransferLoop(Box<(BoundsCheck, FusedTransfer<1>, Repeat)>),
    Probe(ProbeId, Fallback),
    /// An instruction that only the general interpreter can do.
    NotFused(Fallback),
}

/// A bounds check. `ends` is the lowest and the highest cell that must be in use.
#[derive(Clone, Copy)]
pub struct BoundsCheck {
    pub ends: [Offset; 2],
    pub fallback: Fallback,
}

/// `cell = (cell & keep) + amount`. That adds if `keep` is all ones, and sets if it is zero.
#[derive(Clone, Copy)]
pub struct Store {
    pub at: Offset,
    pub keep: u32,
    pub amount: u32,
}

/// A jump to the superinstruction `to`. It also charges the `steps` and makes the move of any
/// `Join` instructions on the way. A `Join` is the `]` of a loop that never repeats.
#[derive(Clone, Copy)]
pub struct FusedJump {
    pub to: u32,
    pub steps: i32,
    pub stride: Offset,
}

/// An opening bracket: see [`Inst::Enter`].
#[derive(Clone, Copy)]
pub struct Enter {
    pub at: Offset,
    /// How many loops enclose this one, which picks its counter of turns.
    pub depth: u32,
    pub skip: FusedJump,
}

/// A closing bracket: see [`Inst::Repeat`].
#[derive(Clone, Copy)]
pub struct Repeat {
    pub at: Offset,
    /// How many loops enclose this one, which picks its counter of turns.
    pub depth: u32,
    pub steps: i32,
    pub stride: Offset,
    pub head: u32,
    pub fallback: Fallback,
}

/// A scan that starts at the cell `from`.
#[derive(Clone, Copy)]
pub struct FusedScan {
    pub from: Offset,
    pub summary: Scan,
    pub fallback: Fallback,
}

/// A transfer to `N` cells.
#[derive(Clone, Copy)]
pub struct FusedTransfer<const N: usize> {
    /// The cell that the loop counts to zero.
    pub counter: Offset,
    /// The number of turns is the counter times this, wrapped.
    pub turns_factor: u32,
    pub turn_steps: u32,
    /// What the counter holds afterwards. It is zero except after a clear such as `[-]+++`.
    pub final_value: u32,
    pub check: BoundsCheck,
    /// Each cell, with what one turn adds to it.
    pub targets: [(Offset, u32); N],
}

/// The instructions that may be fused: those of `all` from `start` on, short of `limit`. Each
/// method recognises one pattern at `start`. Where it returns an index too, that is of the
/// instruction after the pattern.
#[derive(Clone, Copy)]
pub struct Fusible<'a> {
    pub all: &'a [Inst],
    pub start: usize,
    pub limit: usize,
}

impl Superinstruction {
    /// Fuses as many instructions as it can, and returns the index after them. Jump targets are
    /// left as indices of instructions, for [`Self::link`].
    pub fn fuse(insts: Fusible, tallying: Tallying) -> (Self, usize) {
        if let Some(whole_loop) = insts.whole_loop() {
            return whole_loop;
        }
        let stores: Vec<Store> = insts.rest().iter().map_while(Store::from_inst).take(2).collect();
        let after_stores = insts.starting_at(insts.start + stores.len());
        let fallback = after_stores.start as Fallback;
        // A fused scan does not tally its turns.
        let scan = if tallying == Tallying::Off { after_stores.scan() } else { None };
        let fused = match (
            &stores[..],
            after_stores.enter(),
            after_stores.repeat(),
            after_stores.join(),
            scan,
        ) {
            ([], Some(enter), ..) => Self::Enter0(enter),
            (&[first], Some(enter), ..) => Self::Enter1([first], enter),
            (&[first, second], Some(enter), ..) => Self::Enter2([first, second], enter),
            ([], _, Some(repeat), ..) => Self::Repeat0(repeat),
            (&[first], _, Some(repeat), ..) => Self::Repeat1([first], repeat),
            (&[first, second], _, Some(repeat), ..) => Self::Repeat2([first, second], repeat),
            ([], .., Some(jump), _) => Self::Join0(jump),
            (&[first], .., Some(jump), _) => Self::Join1([first], jump),
            (&[first, second], .., Some(jump), _) => Self::Join2([first, second], jump),
            ([], .., Some(scan)) => Self::Scan0(scan),
            (&[first], .., Some(scan)) => Self::Scan1([first], scan),
            (&[first], ..) => return (Self::Stores1([first]), after_stores.start),
            (&[first, second], ..) => return (Self::Stores2([first, second]), after_stores.start),
            _ if let Some(transfer) = after_stores.any_transfer() => return transfer,
            _ if let Inst::Probe { probe, .. } = after_stores.all[after_stores.start] => {
                Self::Probe(probe, fallback)
            }
            _ => after_stores.check().map_or(Self::NotFused(fallback), Self::BoundsCheck),
        };
        (fused, after_stores.start + 1)
    }

    /// Changes its jump target from the index of an instruction to that of a superinstruction.
    pub fn link(&mut self, fused_index_of: impl Fn(u32) -> u32) {
        let to = match self {
            Self::Enter0(enter) | Self::Enter1(_, enter) | Self::Enter2(_, enter) => {
                &mut enter.skip.to
            }
            Self::Repeat0(repeat) | Self::Repeat1(_, repeat) | Self::Repeat2(_, repeat) => {
                &mut repeat.head
            }
            Self::Join0(jump) | Self::Join1(_, jump) | Self::Join2(_, jump) => &mut jump.to,
            _ => return,
        };
        *to = fused_index_of(*to);
    }
}

impl Fusible<'_> {
    fn starting_at(self, start: usize) -> Self {
        Self { start, ..self }
    }

    fn rest(&self) -> &[Inst] {
        &self.all[self.start..self.limit]
    }

    /// A loop whose body is one store, or one transfer and perhaps a bounds check before it.
    fn whole_loop(self) -> Option<(Superinstruction, usize)> {
        let closing = |index: usize| {
            self.starting_at(index).repeat().filter(|repeat| repeat.head as usize == self.start)
        };
        if let Some(store) = Store::from_inst(&self.all[self.start]) {
            return Some((
                Superinstruction::StoreLoop(store, closing(self.start + 1)?),
                self.start + 2,
            ));
        }
        let check = self.check();
        let (transfer, end) =
            self.starting_at(self.start + usize::from(check.is_some())).transfer()?;
        // A check of no bounds always passes.
        let check = check.unwrap_or(BoundsCheck::new(Bounds::default(), self.start));
        Some((Superinstruction::TransferLoop(Box::new((check, transfer, closing(end)?))), end + 1))
    }

    fn any_transfer(self) -> Option<(Superinstruction, usize)> {
        if let Some((transfer, end)) = self.transfer::<0>() {
            return Some((Superinstruction::Clear(transfer), end));
        }
        if let Some((transfer, end)) = self.transfer::<1>() {
            return Some((Superinstruction::TransferToOne(transfer), end));
        }
        if let Some((transfer, end)) = self.transfer::<2>() {
            return Some((Superinstruction::TransferToTwo(transfer), end));
        }
        let (transfer, end) = self.transfer::<3>()?;
        Some((Superinstruction::TransferToThree(transfer), end))
    }

    fn check(self) -> Option<BoundsCheck> {
        Some(BoundsCheck::new(checked_bounds(self.rest().first()?)?, self.start))
    }

    fn enter(self) -> Option<Enter> {
        let Inst::Enter { test: LoopTest { at, runs_while: CellCondition::NonZero, depth }, skip } =
            *self.rest().first()?
        else {
            return None;
        };
        Some(Enter { at, depth, skip: self.past_joins(skip.0) })
    }

    fn repeat(self) -> Option<Repeat> {
        let Inst::Repeat {
            test: LoopTest { at, runs_while: CellCondition::NonZero, depth },
            steps,
            stride,
            head,
            ..
        } = *self.rest().first()?
        else {
            return None;
        };
        Some(Repeat { at, depth, steps, stride, head: head.0, fallback: self.start as Fallback })
    }

    fn join(self) -> Option<FusedJump> {
        matches!(self.rest().first()?, Inst::Join { .. })
            .then(|| self.past_joins(self.start as u32))
    }

    fn scan(self) -> Option<FusedScan> {
        let Inst::Scan(scan) = self.rest().first()? else { return None };
        Some(FusedScan { from: scan.from, summary: scan.summary, fallback: self.start as Fallback })
    }

    /// A jump to the instruction `index`, carried on past any `Join` instructions there.
    fn past_joins(self, index: u32) -> FusedJump {
        const MAX_JOINS: u32 = 16;
        let mut jump = FusedJump { to: index, steps: 0, stride: 0 };
        while let Inst::Join { steps, stride } = self.all[jump.to as usize]
            && jump.to < index + MAX_JOINS
        {
            jump = FusedJump {
                to: jump.to + 1,
                steps: jump.steps + steps,
                stride: jump.stride + stride,
            };
        }
        jump
    }

    /// Recognises the instructions of a transfer to `N` cells, as they are when there is no watch
    /// and no profile.
    fn transfer<const N: usize>(self) -> Option<(FusedTransfer<N>, usize)> {
        // The temporary (a register of the IR) that holds the number of turns.
        const TURNS: Temp = Temp::A;
        let [Inst::Load { to: TURNS, at: counter }, ref rest @ ..] = *self.rest() else {
            return None;
        };
        let (turns_factor, rest) = match *rest {
            [
                Inst::Set { to: Location::Temp(TURNS), value: Value::Times(TURNS, factor) },
                Inst::Wrap(TURNS),
                ref rest @ ..,
            ] => (factor, rest),
            _ => (1, rest),
        };
        let (turn_steps, bounds, rest) = steps_and_bounds(rest)?;
        let cleared = Store::from_inst(rest.first()?)?;
        let rest = &rest[1..];
        let delta = |inst: &Inst| match *inst {
            // A transfer uses `Set` only on a cell that is zero, so it is the same as `Add`.
            Inst::Add { to: Location::Cell(at), value: Value::Times(TURNS, delta) }
            | Inst::Set { to: Location::Cell(at), value: Value::Times(TURNS, delta) } => {
                Some((at, delta.cast_unsigned()))
            }
            _ => None,
        };
        let transfer = FusedTransfer {
            counter,
            turns_factor: turns_factor.cast_unsigned(),
            turn_steps: turn_steps.cast_unsigned(),
            final_value: cleared.amount,
            check: BoundsCheck::new(bounds, self.start),
            targets: rest.iter().map_while(delta).collect::<Vec<_>>().try_into().ok()?,
        };
        // `rest` starts with the `N` additions, and the pattern ends after them.
        Some((transfer, self.limit - rest.len() + N))
    }
}

impl BoundsCheck {
    fn new(bounds: Bounds, index: usize) -> Self {
        /// A check asks that the low end is not left of the used cells, and the high end not right
        /// of them. So this passes as a low end, and negated as a high one.
        const UNCHECKED: Offset = Offset::MAX;
        Self {
            ends: [bounds.low.unwrap_or(UNCHECKED), bounds.high.unwrap_or(-UNCHECKED)],
            fallback: index as Fallback,
        }
    }
}

/// The cells that have to be in use for this instruction to do nothing.
fn checked_bounds(inst: &Inst) -> Option<Bounds> {
    match *inst {
        Inst::MarkUsed { bounds, unless_zero: None, .. }
        | Inst::Jump { when: Condition::AnyUnused(bounds), .. } => Some(bounds),
        _ => None,
    }
}

impl Store {
    fn from_inst(inst: &Inst) -> Option<Self> {
        match *inst {
            Inst::Add { to: Location::Cell(at), value: Value::Constant(amount) } => {
                Some(Self { at, keep: u32::MAX, amount: amount as u32 })
            }
            Inst::Set { to: Location::Cell(at), value: Value::Constant(amount) } => {
                Some(Self { at, keep: 0, amount: amount as u32 })
            }
            _ => None,
        }
    }
}

/// Recognises the part of a transfer that charges fuel and checks bounds. Returns the steps of one
/// turn, the bounds, and the instructions that follow. A transfer has the bounds check `MarkUsed`
/// unless its cells are known to be in use. It *refuels*, by drawing more fuel from the budget,
/// only if its steps could exceed the allowed overrun.
fn steps_and_bounds(insts: &[Inst]) -> Option<(i32, Bounds, &[Inst])> {
    use Inst::{Charge, MarkUsed, Refuel, RefuelAndCharge, Set};
    use Value::Times;
    match *insts {
        [Charge(Times(_, steps)), ref rest @ ..]
        | [Set { value: Times(_, steps), .. }, RefuelAndCharge { .. }, ref rest @ ..] => {
            Some((steps, Bounds::default(), rest))
        }
        [MarkUsed { bounds, .. }, Charge(Times(_, steps)), ref rest @ ..]
        | [
            Set { value: Times(_, steps), .. },
            Refuel { .. },
            MarkUsed { bounds, .. },
            Charge(_),
            ref rest @ ..,
        ] => Some((steps, bounds, rest)),
        _ => None,
    }
}
