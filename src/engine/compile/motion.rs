//! Which ways each loop can take the pointer from one turn to the next.

use std::ops::Range;

use super::Options;
use crate::lang::{Op, Pc};

#[derive(Clone, Copy, Debug, Default)]
pub struct Motion {
    pub left: bool,
    pub right: bool,
}

impl Motion {
    const ANYWHERE: Self = Self { left: true, right: true };

    fn include(&mut self, other: Self) {
        self.left |= other.left;
        self.right |= other.right;
    }
}

/// The motion of each compiled loop in the region, at the index of its opening bracket.
pub fn motions(region: &Range<Pc>, options: &Options) -> Vec<Motion> {
    struct Open {
        index: usize,
        net: i64,
        inner: Motion,
    }
    let program = options.setting.program;
    let ops = &program.ops()[region.start.index()..region.end.index()];
    let mut motions = vec![Motion::default(); ops.len()];
    let mut open: Vec<Open> = Vec::new();
    for (index, (&op, pc)) in ops.iter().zip(region.start.up_to(region.end)).enumerate() {
        let is_compiled_bracket = op.is_bracket() && !options.is_left_to_the_machine(pc);
        let mut motion = Motion::default();
        let mut net = 0;
        match op {
            Op::Right => net = 1,
            Op::Left => net = -1,
            _ if is_compiled_bracket && op.opens_loop() => {
                open.push(Open { index, net: 0, inner: motion })
            }
            _ if is_compiled_bracket => {
                let closed = open.pop().expect("a region holds whole compiled loops");
                motion = closed.inner;
                motion.left |= closed.net < 0;
                motion.right |= closed.net > 0;
                motions[closed.index] = motion;
            }
            _ if op.is_bracket() => motion = Motion::ANYWHERE,
            Op::DoublePointer | Op::HalvePointer => motion = Motion::ANYWHERE,
            _ => {}
        }
        if let Some(innermost) = open.last_mut() {
            innermost.net += net;
            innermost.inner.include(motion);
        }
    }
    motions
}
