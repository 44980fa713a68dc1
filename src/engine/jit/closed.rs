//! Machine code for counted loops in closed form.

use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi};

use super::emit::Emitter;
use crate::engine::closed::Affine;
use crate::engine::compile::Profiling;
use crate::engine::ir::{FuelCheck, Rel, Shortcut, Transfer};

impl Emitter {
    /// With no turns to do this adds zeros, which is quicker than a branch that may be mispredicted.
    pub fn transfer(&mut self, transfer: &Transfer, mut in_rax: Vec<Rel>) {
        let (done, exit) = (self.new_label(), transfer.exit);
        if !in_rax.contains(&transfer.counter) || transfer.turns_factor != 1 {
            in_rax.clear();
            self.load(transfer.counter);
        }
        self.scale(transfer.turns_factor);
        asm_with!(self, transfer.turn_steps as i32; imul rdx, rax);
        if transfer.fuel_check == FuelCheck::Needed {
            let exit = self.exit(exit);
            self.afford(exit);
        }
        if self.watches > 0 {
            let (hit, exit) = (self.new_label(), self.exit(exit));
            let targets = transfer.targets.iter().map(|target| target.at);
            let stores: Vec<Rel> = targets.chain([transfer.counter]).collect();
            self.jump_if_watched(&stores, hit);
            self.stub(hit, move |this| asm!(this; test eax, eax; jz =>done; jmp =>exit));
        }
        if !transfer.reach.is_empty() {
            let exit = self.exit(exit);
            self.reach(transfer.reach, exit, Some(done));
        }
        for target in &transfer.targets {
            in_rax.retain(|&at| at != target.at);
            if target.starts_at_zero && target.gain == 1 && !self.is_bits() {
                self.store(target.at);
                in_rax.push(target.at);
            } else {
                self.add_multiple(target.at, target.gain);
            }
        }
        asm!(self; sub fuel, rdx);
        self.tally(transfer.id);
        self.bind(done);
        self.set(transfer.counter, transfer.leaves);
        in_rax.retain(|&at| at != transfer.counter);
        self.leftovers.in_rax = in_rax;
    }

    /// Keeps the number of turns in `rsi`.
    pub fn shortcut(&mut self, shortcut: &Shortcut) {
        let &Shortcut { counter, ref form, .. } = shortcut;
        let (ordinary, exit, done) =
            (self.new_label(), self.exit(shortcut.exit), self.label(shortcut.done));
        self.jump_unless_used(shortcut.reach, ordinary);
        let stores: Vec<Rel> = form.stores.iter().map(|at| counter + at).collect();
        self.jump_if_watched(&stores, ordinary);
        for (at, value) in &form.requires {
            if value.is_zero() {
                self.test(counter + at);
            } else {
                let mut difference = value.clone();
                difference.add(&Affine::cell(*at), u32::MAX, form.mask);
                self.evaluate(&difference, counter);
                asm!(self; test eax, eax);
            }
            asm!(self; jnz =>ordinary);
        }
        self.load(counter);
        self.scale(form.turns_factor().unwrap_or_default());
        asm!(self; mov esi, eax; test eax, eax; jz =>ordinary);
        let (fixed, varying): (Vec<_>, Vec<_>) =
            form.inner.iter().partition(|inner| inner.turns.terms.is_empty());
        let fixed_steps: i64 = fixed
            .iter()
            .map(|inner| i64::from(inner.turns.constant) * i64::from(inner.turn_steps))
            .sum();
        asm!(self; mov rdx, QWORD fixed_steps + i64::from(form.own_steps));
        for inner in varying {
            self.evaluate(&inner.turns, counter);
            asm!(self; imul rax, rax, inner.turn_steps as i32; add rdx, rax);
        }
        asm!(self; imul rdx, rsi; jo =>exit);
        self.afford(exit);
        asm!(self; sub fuel, rdx);
        if self.profiling == Profiling::On {
            asm!(self; lea rax, [rsi - 1]);
            self.tally(shortcut.id);
            for inner in &form.inner {
                self.evaluate(&inner.turns, counter);
                asm!(self; imul rax, rsi);
                self.tally(inner.id);
            }
        }
        for (at, gain) in &form.gains {
            if gain.terms.is_empty() {
                asm!(self; mov eax, esi);
                self.add_multiple(counter + at, gain.constant);
            } else {
                self.evaluate(gain, counter);
                asm!(self; imul eax, esi);
                self.add_multiple(counter + at, 1);
            }
        }
        self.set(counter, 0);
        asm!(self; jmp =>done);
        self.bind(ordinary);
    }

    /// Makes sure of the fuel for `rdx` steps, drawing on the spare steps if need be.
    fn afford(&mut self, exit: DynamicLabel) {
        let (short, resume) = (self.new_label(), self.new_label());
        asm!(self; cmp fuel, rdx; jl =>short; =>resume);
        self.stub(short, move |this| {
            asm!(this
                ; test fuel, fuel; js =>exit
                ; cmp [context + field!(spare)], rdx; jl =>exit
                ; sub [context + field!(spare)], rdx; add fuel, rdx; jmp =>resume
            );
        });
    }

    /// A formula's value in `rax`. Uses `rcx`, which loads from bit tapes would clobber.
    fn evaluate(&mut self, formula: &Affine, origin: Rel) {
        debug_assert!(!self.is_bits());
        if formula.terms.is_empty() {
            return asm!(self; mov eax, formula.constant as i32);
        }
        asm!(self; mov ecx, formula.constant as i32);
        for &(at, factor) in &formula.terms {
            self.load(origin + at);
            self.scale(factor);
            asm!(self; add ecx, eax);
        }
        asm!(self; mov eax, ecx);
        self.wrap();
    }
}
