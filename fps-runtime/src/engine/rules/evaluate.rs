//! Applies an operation: its plain range, its form, and their rounding.

use super::plain::plain;
use super::rounding::{absorbs, flush_error, flushable, round, rounding_limit};
use super::sharing::Slot;
use super::{slopes, Applied, Operands, Rules};
use crate::engine::pass::OPERATION_COST;
use crate::engine::store::{Draft, Form, Node, Op, Origin, Val};
use crate::log::Obstacle;
use crate::numeric::bounds::Bounds;
use crate::numeric::float::{Basic, Faults, Outcome};
use crate::numeric::format::{on_grid, Hardware};
use crate::numeric::integer;
use crate::numeric::kind::Kind;
use crate::numeric::order::Order;
use crate::numeric::range::Range;

/// Work charged for operands beside an infinity or a NaN, which are taken class by class.
const CLASSES_COST: u64 = 8 * OPERATION_COST;

impl Rules {
    /// `a op b`, of type `kind`.
    #[inline(always)]
    pub fn apply(&mut self, op: Op, kind: Kind, operands: &Operands<2>) -> Applied {
        let Operands { vals: [a, b], ranges: [x, y] } = operands;
        self.store.pass.work += if x.is_finite() && y.is_finite() { 0 } else { CLASSES_COST };
        let outcome = plain(self.hardware(), op, kind, *x, *y, a == b && a.node().is_some());
        let mut applied = Applied { value: Val::NOTHING, outcome, compares: false };
        applied.value = self.relate(op, kind, operands, &mut applied);
        applied
    }

    /// The value of an operation whose plain outcome is known, which it may improve. On a small
    /// device it is not inlined, so that it takes no stack while that outcome is found.
    #[cfg_attr(not(feature = "alloc"), inline(never))]
    fn relate(&mut self, op: Op, kind: Kind, operands: &Operands<2>, applied: &mut Applied) -> Val {
        let &Operands { vals: [a, b], ranges: [x, y] } = operands;
        let outcome = &mut applied.outcome;
        if let Some(constant) = outcome.range.as_point() {
            return Val::constant(constant);
        }
        if self.store.pass.is_simulating() {
            return self.pick(kind, outcome.range);
        }
        let format = self.format(kind);
        let flushes = format.hardware == Hardware::FlushToZero && flushable(kind, op, x, y);
        if !matches!(op, Op::Basic(Basic::Mul | Basic::Div)) && !flushes {
            applied.compares = matches!(op, Op::Compare(..) | Op::Max | Op::Min | Op::AtLeast | Op::AtMost);
            if let Some(operand) = self.shortcut(op, kind, operands, outcome) {
                return operand;
            }
        }
        // The sign of a zero from `min` or `max`, and the bits of a NaN, may differ from call to call.
        let repeatable = !flushes
            && match op {
                Op::Max | Op::Min => !(kind.is_float() && x.has_zero() && y.has_zero()),
                Op::ToBits(_) | Op::SignBit => !x.nan,
                Op::Copysign => !y.nan,
                _ => format.hardware == Hardware::Ieee || !kind.is_float(),
            };
        let slot = Slot::of(op, a, b);
        if let Some(id) = self.recent.find(&self.store, slot, op, kind, [a, b]).filter(|_| repeatable) {
            if outcome.faults == Faults::default() || kind.is_float() {
                outcome.faults.overflow &= !self.store.node(id).range.is_finite();
                return Val::of_node(id);
            }
        }
        let draft = match (self.store.form(a, x), self.store.form(b, y), op) {
            (Some(p), Some(q), Op::Basic(basic)) if kind.is_float() => {
                let slack = if flushes { flush_error(format, basic, x, y) } else { Some(Bounds::ZERO) };
                slack.and_then(|slack| {
                    let exact = slopes::basic(&mut self.store, basic, &p, &q, a == b)?;
                    let exact = if flushes { exact.shifted(slack) } else { exact };
                    Some(round(format, exact, rounding_limit(format, basic, x, y), outcome))
                })
            }
            (Some(p), Some(q), _) if !flushes && kind != Kind::Bool => {
                self.other_form(op, kind, [&p, &q], a == b, outcome)
            }
            _ => None,
        };
        let inputs = self.store.inputs_of(a) | self.store.inputs_of(b);
        let result = self.store.finish(Node::new(Origin::Operation { op, a, b }, kind, outcome.range, inputs), draft);
        self.recent.remember(slot, result);
        result
    }

    /// The form of anything but `+ - * /` on floats.
    fn other_form(
        &mut self,
        op: Op,
        kind: Kind,
        forms: [&Form; 2],
        same: bool,
        outcome: &mut Outcome,
    ) -> Option<Draft> {
        let exact = slopes::general(&mut self.store, op, kind, forms, same, outcome.range)?;
        if kind.is_float() {
            let rounds = matches!(op, Op::Sqrt | Op::Cast(_)) || self.hardware() == Hardware::FlushToZero;
            return Some(round(self.format(kind), exact, if rounds { f64::INFINITY } else { 0.0 }, outcome));
        }
        let reals = integer::inside(exact.reals());
        let wraps = outcome.faults.panic || matches!(op, Op::Cast(from) if !from.is_float());
        let (range, shift) = if wraps { integer::wrap(kind, reals) } else { (reals, Some(0.0)) };
        let Some(shift) = shift.filter(|_| exact.reals().is_tame()) else {
            self.store.discard(exact);
            return None;
        };
        outcome.faults.panic &= shift != 0.0;
        outcome.range = outcome.range.meet(range);
        Some(exact.shifted(Bounds::point(shift)))
    }

    /// An operand that the result is sure to equal. Failing that, narrows `outcome` by what is
    /// known of the order of the operands.
    fn shortcut(&mut self, op: Op, kind: Kind, operands: &Operands<2>, outcome: &mut Outcome) -> Option<Val> {
        let &Operands { vals: [a, b], ranges: [x, y] } = operands;
        let format = self.format(kind);
        match op {
            Op::Basic(Basic::Add) if kind.is_float() && absorbs(format, x, y) => Some(a),
            Op::Basic(Basic::Add) if kind.is_float() && absorbs(format, y, x) => Some(b),
            Op::Basic(Basic::Sub) if kind.is_float() && absorbs(format, x, y.negated()) => Some(a),
            Op::Basic(Basic::Sub) if !self.store.trail().is_empty() && format.hardware == Hardware::Ieee => {
                self.sign_difference(kind, operands, outcome);
                None
            }
            Op::Compare(order, compared) => {
                outcome.range = outcome.range.meet(order.truth(self.possible_order(compared, operands)));
                None
            }
            Op::Max | Op::Min | Op::AtLeast | Op::AtMost => {
                let possible = self.possible_order(kind, operands);
                let ties_differ = kind.is_float() && x.has_zero() && y.has_zero();
                let keeps_a = if matches!(op, Op::Max | Op::AtLeast) { Order::GREATER } else { Order::LESS };
                let only = |way: Order| !possible.admits(way.or_if(!ties_differ, Order::EQUAL).complement());
                only(keeps_a).then_some(a).or(only(keeps_a.swapped()).then_some(b))
            }
            Op::Abs if !x.nan && x.lo.is_sign_positive() => Some(a),
            Op::Cast(from) => {
                let unchanged = match (from.is_float(), kind.is_float()) {
                    (true, true) => from == kind || kind == Kind::F64,
                    (false, true) => x.magnitude() <= 2.0 / format.epsilon() && from != Kind::Bool,
                    (false, false) => kind.everything().encloses(x) && from != Kind::Bool,
                    (true, false) => false,
                };
                unchanged.then(|| self.retype(a, kind, outcome.range))
            }
            _ => None,
        }
    }

    /// Narrows `a - b` by earlier tests. Sound: it has the sign of the comparison, as underflow is gradual.
    fn sign_difference(&self, kind: Kind, operands: &Operands<2>, outcome: &mut Outcome) {
        let known = self.tested_order(operands.vals);
        let step = if kind.is_float() { self.format(kind).smallest() } else { 1.0 };
        let mut signs = Range::NAN;
        for (way, lo, hi) in
            [(Order::LESS, f64::NEG_INFINITY, -step), (Order::EQUAL, 0.0, 0.0), (Order::GREATER, step, f64::INFINITY)]
        {
            if known.admits(way) {
                signs = signs.join(Range::between(lo, hi));
            }
        }
        if kind.is_float() {
            outcome.range = outcome.range.meet(signs);
        } else {
            let [x, y] = operands.ranges;
            let (range, shift) = integer::wrap(kind, on_grid(kind, integer::sub(x, y).meet(signs)));
            outcome.range = outcome.range.meet(range);
            outcome.faults.panic &= shift != Some(0.0);
        }
    }

    /// The number `a`, which lies in `range`, as a value of `kind`.
    /// Sound: a node is reused only if it fits the type whatever the path forgets of it.
    fn retype(&mut self, a: Val, kind: Kind, range: Range) -> Val {
        if self.store.node_of(a).is_none_or(|node| kind.includes(node.kind)) {
            return a;
        }
        let slot = Slot::of(Op::Copy, a, Val::FALSE);
        if let Some(id) = self.recent.find(&self.store, slot, Op::Copy, kind, [a, Val::FALSE]) {
            return Val::of_node(id);
        }
        let draft = self.store.form(a, range).and_then(|form| slopes::recentre(&mut self.store, &form, form.centre));
        let origin = Origin::Operation { op: Op::Copy, a, b: Val::FALSE };
        let copy = self.store.finish(Node::new(origin, kind, range, self.store.inputs_of(a)), draft);
        self.recent.remember(slot, copy);
        copy
    }

    /// In a simulation: one member of `range`.
    pub fn pick(&mut self, kind: Kind, range: Range) -> Val {
        self.store.pass.log.guess_unless_single(kind, range);
        match range.as_point() {
            Some(point) => Val::constant(point),
            None if kind.is_float() => Val::constant(if range.has_numbers() { range.hi } else { f64::NAN }),
            None if kind == Kind::Bool => Val::FALSE,
            None if range.as_integer().is_some() => self.store.fresh(kind, range, 0),
            None => {
                self.store.pass.give_up(Obstacle::Work, None);
                Val::NOTHING
            }
        }
    }
}
