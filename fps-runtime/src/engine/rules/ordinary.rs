//! A short way through `+ - * /` for the usual case: tame floats on IEEE 754 hardware, and no fault.
//!
//! It applies the same rules as the general way in `evaluate`, without the tests that cannot matter.

use super::rounding::rounding_limit;
use super::sharing::Slot;
use super::{slopes, Rules};
use crate::engine::pass::{Pass, OPERATION_COST};
use crate::engine::store::{Form, Node, Op, Origin, Val};
use crate::numeric::bounds::{greater, lesser, Bounds, UNDERFLOW};
use crate::numeric::float::{self, Basic};
use crate::numeric::format::{Format, Hardware};
use crate::numeric::kind::Kind;
use crate::numeric::order::Order;
use crate::numeric::range::Range;

impl Rules {
    /// The form of a resolved value that is tame, current and has no hole.
    #[inline(always)]
    fn ordinary_form(&self, val: Val) -> Option<Form> {
        let Some(node) = self.store.node_of(val) else {
            return val.as_constant().map(Bounds::point).filter(|point| point.is_tame()).map(Form::plain);
        };
        (self.store.is_current(node) && node.range.is_tame() && node.range.hole == 0.0 && !node.form.is_empty())
            .then_some(Form::new(node.range.bounds(), &node.form))
    }

    /// `a op b`, unless that needs the general way. `observe` is shown the ranges of the operands
    /// and of the result, if that is new.
    #[inline(always)]
    pub fn apply_ordinary(
        &mut self,
        op: Basic,
        kind: Kind,
        [a, b]: [Val; 2],
        observe: impl FnOnce(&mut Pass, [Range; 2], Range),
    ) -> Option<Val> {
        (self.store.pass.alive && self.hardware() == Hardware::Ieee).then_some(())?;
        let format = Format::new(kind, Hardware::Ieee);
        let a = self.store.resolve(a);
        let b = self.store.resolve(b);
        let p = self.ordinary_form(a)?;
        let q = self.ordinary_form(b)?;
        let x = Range::new(p.range.lo, p.range.hi);
        let y = Range::new(q.range.lo, q.range.hi);
        let same = a == b && a.node().is_some();
        let mut range = match op {
            Basic::Mul if same => {
                let magnitudes = Range::new(x.mignitude(), x.magnitude().abs());
                float::ordinary(format, op, magnitudes, magnitudes)?
            }
            _ if same => return None,
            _ => float::ordinary(format, op, x, y)?,
        };
        let result = if let Some(constant) = range.as_point() {
            self.store.pass.work += OPERATION_COST / 2;
            Val::constant(constant)
        } else {
            let may_absorb =
                x.magnitude() <= y.mignitude() * format.epsilon() || y.magnitude() <= x.mignitude() * format.epsilon();
            let was_compared =
                op == Basic::Sub && !self.store.trail().is_empty() && self.tested_order([a, b]) != Order::ANY;
            (!(may_absorb && matches!(op, Basic::Add | Basic::Sub) || was_compared)).then_some(())?;
            self.store.pass.work += OPERATION_COST;
            let slot = Slot::of(Op::Basic(op), a, b);
            if let Some(id) = self.recent.find(&self.store, slot, Op::Basic(op), kind, [a, b]) {
                return Some(Val::of_node(id));
            }
            let inputs = self.store.inputs_of(a) | self.store.inputs_of(b);
            let mut draft = slopes::basic(&mut self.store, op, &p, &q, same);
            if let Some(exact) = &mut draft {
                // Sound: rounding is monotone. Only a strictly better bound is taken, so zeros keep their signs.
                let reals = exact.reals();
                let better = Range::between(format.round(reals.lo), format.round(reals.hi));
                range.lo = greater(better.lo, range.lo);
                range.hi = lesser(better.hi, range.hi);
                let error = lesser(format.rounding_error(range.magnitude()), rounding_limit(format, op, x, y));
                *exact = exact.shifted(Bounds::around_zero(greater(error, UNDERFLOW)));
            }
            let origin = Origin::Operation { op: Op::Basic(op), a, b };
            let result = self.store.finish(Node::new(origin, kind, range, inputs), draft);
            self.recent.remember(slot, result);
            result
        };
        observe(&mut self.store.pass, [x, y], range);
        Some(result)
    }
}
