//! The current range of a value, after tests have narrowed what it was computed from.

use super::plain::plain;
use super::{Operands, Rules};
use crate::engine::pass::OPERATION_COST;
use crate::engine::store::{Origin, Val};
use crate::numeric::format::on_grid;
use crate::numeric::range::Range;

/// How many operations back a stale range is computed anew.
const DEPTH: u32 = 6;

impl Rules {
    /// The range of any value on the current path; empty if it is absent, or the path is dead.
    pub fn range(&mut self, val: Val) -> Range {
        if self.store.pass.alive {
            self.current_range(self.store.resolve(val))
        } else {
            Range::EMPTY
        }
    }

    /// The range of a resolved value under the facts in force.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn current_range(&mut self, val: Val) -> Range {
        match self.store.node_of(val) {
            Some(node) if !self.store.is_current(node) => self.refresh(val, DEPTH),
            _ => self.store.stored_range(val),
        }
    }

    /// Reads the operands of an operation, and ends the path if one is absent.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn operands<const N: usize>(&mut self, mut vals: [Val; N]) -> Option<Operands<N>> {
        self.store.pass.alive.then_some(())?;
        let mut ranges = [Range::EMPTY; N];
        for (val, range) in vals.iter_mut().zip(&mut ranges) {
            *val = self.store.resolve(*val);
            *range = self.current_range(*val);
            self.store.pass.alive &= !range.is_empty();
        }
        self.store.pass.alive.then_some(Operands { vals, ranges })
    }

    /// Sound: the operands of a value were computed before it, and its form still holds.
    fn refresh(&mut self, val: Val, depth: u32) -> Range {
        let Some(id) = val.node().filter(|&id| depth > 0 && !self.store.is_current(self.store.node(id))) else {
            return self.store.stored_range(val);
        };
        let node = *self.store.node(id);
        self.store.pass.work += OPERATION_COST / 2;
        let mut range = match node.origin {
            Origin::Join { a, b, guards } => match self.possible_sides(guards) {
                [true, true] => self.store.stored_range(a).join(self.store.stored_range(b)),
                [true, false] => self.refresh(a, depth - 1),
                [false, _] => self.refresh(b, depth - 1),
            },
            Origin::Operation { op, a, b } => {
                let x = self.refresh(a, depth - 1);
                let y = self.refresh(b, depth - 1);
                if x.is_empty() || y.is_empty() {
                    return Range::EMPTY;
                }
                plain(self.hardware(), op, node.kind, x, y, a == b).range
            }
            _ => node.range,
        }
        .meet(node.range);
        if !node.form.is_empty() && depth == DEPTH && !self.store.is_independent(id) {
            if let Some(reals) = self.store.reals(id) {
                range = on_grid(node.kind, range.meet(Range::between(reals.lo, reals.hi)));
            }
        }
        if !range.is_empty() {
            self.store.make_current(id);
            if !range.same(node.range) {
                self.store.narrow(id, range, node.tested);
            }
        }
        range
    }
}
