//! What is known of how two values compare, and of which guards hold.

use super::plain::plain;
use super::{slopes, Operands, Rules};
use crate::engine::store::{Connective, Op, Origin, Val};
use crate::numeric::format::Hardware;
use crate::numeric::integer;
use crate::numeric::kind::Kind;
use crate::numeric::order::{self, Order};
use crate::numeric::range::Range;

/// How many of the latest facts are searched for a test.
const RECENT_FACTS: usize = 32;

/// How many connectives deep a guard is read.
const GUARD_DEPTH: u32 = 4;

impl Rules {
    /// The ways in which two values may compare, by their ranges, earlier tests and forms.
    pub(super) fn possible_order(&mut self, kind: Kind, operands: &Operands<2>) -> Order {
        let &Operands { vals: [a, b], ranges: [x, y] } = operands;
        let hardware = self.hardware();
        let mut possible = order::possible(hardware, kind, x, y).and(self.tested_order([a, b]));
        let related = a.node().is_some() && b.node().is_some() && hardware != Hardware::FlushToZero;
        if let (Some(p), Some(q), true) = (self.store.form(a, x), self.store.form(b, y), related) {
            if let Some(gap) = slopes::difference(&mut self.store, &p, &q) {
                let gap = if kind.is_float() { Range::new(gap.lo, gap.hi) } else { integer::inside(gap) };
                possible = possible.and(order::possible(hardware, Kind::F64, gap, Range::point(0.0)));
            }
        }
        possible
    }

    /// The ways in which `a` may compare with `b`, by the latest tests on this path.
    pub(super) fn tested_order(&self, [a, b]: [Val; 2]) -> Order {
        let store = &self.store;
        let mut known = Order::ANY;
        for fact in store.trail().iter().rev().take(RECENT_FACTS) {
            let node = store.node(fact.node());
            let Origin::Operation { op: Op::Compare(order, _), a: p, b: q } = node.origin else { continue };
            if node.tested && node.range.lo == node.range.hi {
                let order = if node.range.lo == 1.0 { order } else { order.complement() };
                let tested = [store.original(p), store.original(q)];
                if tested == [store.original(a), store.original(b)] {
                    known = known.and(order);
                } else if tested == [store.original(b), store.original(a)] {
                    known = known.and(order.swapped());
                }
            }
        }
        known
    }

    /// The guards of the two sides of a join.
    pub(super) fn side_guards(&self, guards: u32) -> [Val; 2] {
        match self.store.node(guards as usize).origin {
            Origin::Guard { connective: Connective::Either, a, b } => [a, b],
            _ => [Val::TRUE; 2],
        }
    }

    /// Which sides a join may have taken, on the current path.
    pub(super) fn possible_sides(&self, guards: u32) -> [bool; 2] {
        self.side_guards(guards).map(|guard| self.may_hold(guard))
    }

    /// False only if the guard is known not to hold.
    pub(super) fn may_hold(&self, guard: Val) -> bool {
        self.may_hold_within(guard, GUARD_DEPTH)
    }

    fn may_hold_within(&self, guard: Val, depth: u32) -> bool {
        let Some(node) = self.store.node_of(guard) else { return guard != Val::FALSE };
        let holds = |part| self.may_hold_within(part, depth - 1);
        match node.origin {
            _ if depth == 0 => true,
            Origin::Guard { connective: Connective::Both, a, b } => holds(b) && holds(a),
            Origin::Guard { connective: Connective::BothNot, a, b } => self.may_be(b, false) && holds(a),
            Origin::Guard { connective: Connective::Either, a, b } => holds(a) || holds(b),
            _ => self.may_be(guard, true),
        }
    }

    fn may_be(&self, condition: Val, truth: bool) -> bool {
        let store = &self.store;
        let mut range = store.stored_range(condition);
        if let Some(Origin::Operation { op: op @ Op::Compare(..), a, b }) =
            store.node_of(condition).map(|node| node.origin)
        {
            let outcome = plain(self.hardware(), op, Kind::Bool, store.stored_range(a), store.stored_range(b), a == b);
            range = range.meet(outcome.range);
        }
        range.contains(f64::from(truth))
    }
}
