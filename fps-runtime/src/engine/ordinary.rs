//! A short way through `+ - * /` for the usual case: tame floats on IEEE 754 hardware, and no fault.
//!
//! It applies the same rules as the general way in `evaluate`, without the tests that cannot matter.

use super::evaluate::rounding_limit;
use super::forms::{Draft, Form};
use super::store::Node;
use super::{Engine, Mode, Op, Val, OPERATION_COST};
use crate::log::Site;
use crate::numeric::bounds::{greater, lesser, Bounds, UNDERFLOW};
use crate::numeric::float::{self, Basic};
use crate::numeric::format::{Format, Hardware};
use crate::numeric::kind::Kind;
use crate::numeric::order::Order;
use crate::numeric::range::Range;

impl Engine {
    /// The form and the inputs of a resolved value that is tame, fresh and has no hole.
    #[inline(always)]
    fn ordinary_operand(&self, val: Val) -> Option<(Form, u32)> {
        let Some(id): Option<usize> = val.node() else {
            return val
                .as_constant()
                .map(Bounds::point)
                .filter(|point: &Bounds| point.is_tame())
                .map(|point: Bounds| (Form::plain(point), 0));
        };
        let node: &Node = &self.nodes[id];
        let form: Form =
            Form { range: node.range.bounds(), centre: node.centre, start: node.terms().start, end: node.terms().end };
        (node.epoch == self.epoch && node.range.is_tame() && node.range.hole == 0.0 && node.term_count > 0)
            .then_some((form, node.inputs))
    }

    /// `a op b`, unless that needs the general way.
    pub(super) fn apply_ordinary(&mut self, site: &'static Site, op: Basic, kind: Kind, a: Val, b: Val) -> Option<Val> {
        (self.alive && self.options.hardware == Hardware::Ieee).then_some(())?;
        let (a, b, format): (Val, Val, Format) = (self.resolve(a), self.resolve(b), Format::new(kind, Hardware::Ieee));
        let ((p, left), (q, right)): ((Form, u32), (Form, u32)) =
            (self.ordinary_operand(a)?, self.ordinary_operand(b)?);
        let (x, y): (Range, Range) = (Range::new(p.range.lo, p.range.hi), Range::new(q.range.lo, q.range.hi));
        let same: bool = a == b && a.node().is_some();
        let mut range: Range = match op {
            Basic::Mul if same => {
                let magnitudes: Range = Range::new(x.mignitude(), x.magnitude().abs());
                float::ordinary(format, op, magnitudes, magnitudes)?
            }
            _ if same => return None,
            _ => float::ordinary(format, op, x, y)?,
        };
        let result: Val = if let Some(constant) = range.as_point() {
            self.work += OPERATION_COST / 2;
            Val::constant(constant)
        } else {
            let may_absorb: bool =
                x.magnitude() <= y.mignitude() * format.epsilon() || y.magnitude() <= x.mignitude() * format.epsilon();
            let was_compared: bool =
                op == Basic::Sub && !self.trail.is_empty() && self.tested_order(a, b) != Order::ANY;
            (!(may_absorb && matches!(op, Basic::Add | Basic::Sub) || was_compared)).then_some(())?;
            self.work += OPERATION_COST;
            let slot: usize = Self::shared_slot(Op::Basic(op), a, b);
            if let Some(id) = self.find_shared(slot, Op::Basic(op), kind, a, b) {
                return Some(Val::of_node(id));
            }
            let mut draft: Option<Draft> = self.basic_rule(op, &p, &q, same);
            if let Some(exact) = &mut draft {
                // Sound: rounding is monotone. Only a strictly better bound is taken, so zeros keep their signs.
                let reals: Bounds = exact.reals();
                let better: Range = Range::between(format.round(reals.lo), format.round(reals.hi));
                (range.lo, range.hi) = (greater(better.lo, range.lo), lesser(better.hi, range.hi));
                let error: f64 = lesser(format.rounding_error(range.magnitude()), rounding_limit(format, op, x, y));
                *exact = exact.shifted(Bounds::around_zero(greater(error, UNDERFLOW)));
            }
            let result: Val = self.finish(Node::new(Op::Basic(op), kind, a, b, range, left | right), draft);
            self.shared[slot] = result.node().unwrap_or(0) as u32;
            result
        };
        if matches!(self.mode, Mode::Discover) && self.muted.is_none() {
            self.take_notes(site, Op::Basic(op), kind, [x, y], range);
        }
        Some(result)
    }
}
