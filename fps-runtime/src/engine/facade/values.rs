//! Single values: their ranges and slopes, and the paper's lattice.

use super::Engine;
use crate::engine::loops::widened;
use crate::engine::store::Val;
use crate::numeric::bounds::Bounds;
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;

impl Engine {
    /// A value that may be anything in `range`, unrelated to all others.
    pub fn fresh(&mut self, kind: Kind, range: Range, inputs: u32) -> Val {
        self.log.guess_unless_single(kind, range);
        self.rules().store.fresh(kind, range, inputs)
    }

    /// The value that a handle has on the current path.
    #[inline(always)]
    pub fn resolve(&self, val: Val) -> Val {
        self.store().resolve(val)
    }

    /// The range of a value on the current path.
    #[inline(always)]
    pub fn range(&mut self, val: Val) -> Range {
        self.rules().range(val)
    }

    /// Narrows a value to a `range` that it is known to lie in.
    #[inline(always)]
    pub fn know(&mut self, val: Val, range: Range) {
        self.rules().know(val, range);
    }

    /// How many nodes there are: see [`absorb`](Self::absorb).
    #[inline(always)]
    pub fn age(&self) -> usize {
        self.store().age()
    }

    /// A value that is `all` or `one`. If `all` was made here since `age`, it is enlarged in place.
    #[inline(always)]
    pub fn absorb(&mut self, kind: Kind, all: Val, one: Val, age: usize, chooser: Val) -> Val {
        self.rules().absorb(kind, all, one, age, chooser)
    }

    /// The paper's `M`.
    #[inline(always)]
    pub fn centre(&mut self, val: Val) -> Option<Bounds> {
        self.rules().centre(val)
    }

    /// The slope of a value on an independent variable.
    #[inline(always)]
    pub fn slope(&self, val: Val, variable: Val) -> Bounds {
        self.store().slope(val, variable)
    }

    /// The paper's order.
    #[inline(always)]
    pub fn is_included(&mut self, a: Val, b: Val) -> bool {
        self.rules().is_included(a, b)
    }

    /// The paper's join.
    #[inline(always)]
    pub fn join(&mut self, kind: Kind, a: Val, b: Val) -> Val {
        self.rules().join(kind, a, b)
    }

    /// The paper's meet.
    #[inline(always)]
    pub fn meet(&mut self, kind: Kind, a: Val, b: Val) -> Val {
        self.rules().meet(kind, a, b)
    }

    /// The paper's widening. Sound whatever the range that it guesses, as that is joined with both.
    pub fn widen_value(&mut self, kind: Kind, old: Val, new: Val, thresholds: &[f64]) -> Val {
        if self.is_included(new, old) {
            return old;
        }
        let [x, y] = [old, new].map(|val| self.range(val));
        self.rules().widen(kind, old, new, widened(kind, x, y, thresholds).join(x).join(y))
    }

    /// Keeps the cases in which `condition` holds, unless there are none.
    pub fn try_assume(&mut self, condition: Val) -> bool {
        let trail = self.store().trail().len();
        let holds = self.rules().decide(condition, true);
        if !holds {
            self.rules().store.undo(trail);
        }
        holds
    }
}
