//! Calls of library functions, and the fused multiply-add.
//!
//! Their results are opaque nodes: two calls with equal arguments may differ.

use super::rounding::{enclose, round};
use super::{slopes, Called, Operands, Rules};
use crate::engine::store::{Form, Node, Origin, Val};
use crate::numeric::bounds::Bounds;
use crate::numeric::elementary::{self, true_values, Allowance};
use crate::numeric::float::{self, Basic, Outcome};
use crate::numeric::format::Format;
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;
use crate::numeric::two_arguments;

/// Nearer to underflow than this, a negative power may err by more than its allowance. The plain range knows that.
const SMALLEST_ORDINARY_POWER: f64 = 1e-30;

impl Rules {
    /// The form of an operand that the hardware takes as it is.
    fn unflushed_form(&self, format: Format, val: Val, range: Range) -> Option<Form> {
        self.store.form(val, range).filter(|_| !format.may_flush(range) && !self.store.pass.is_simulating())
    }

    /// In a simulation, puts what `typical` gives for the first member of each range in place of the `outcome`.
    fn simulate<const N: usize>(
        &mut self,
        kind: Kind,
        ranges: &[Range; N],
        outcome: &mut Outcome,
        typical: impl FnOnce([f64; N]) -> f64,
    ) {
        if self.store.pass.is_simulating() {
            self.settle_on(kind, typical(ranges.map(|range| range.as_point().unwrap_or(0.0))), outcome);
        }
    }

    fn settle_on(&mut self, kind: Kind, typical: f64, outcome: &mut Outcome) {
        self.store.pass.log.guess_unless_single(kind, outcome.range);
        outcome.range = Range::point(self.format(kind).round(typical));
        outcome.faults.overflow &= !outcome.range.is_finite();
        outcome.faults.pole &= typical.is_infinite();
    }

    /// Stores the result of a call.
    pub fn conclude(&mut self, kind: Kind, called: &Called, inputs: u32) -> Val {
        self.store.finish(Node::new(Origin::Opaque, kind, called.outcome.range, inputs), called.draft)
    }

    /// `function(a)`.
    pub fn call(&mut self, function: &elementary::Function, kind: Kind, ulps: u32, operands: &Operands<1>) -> Called {
        let &Operands { vals: [a], ranges: [x] } = operands;
        let allowance = Allowance::new(self.format(kind), ulps);
        let mut outcome = function.range(allowance, x);
        let form =
            self.unflushed_form(allowance.format, a, x).filter(|form| outcome.range.is_tame() && !form.is_plain());
        let draft = form.and_then(|form| {
            let [value, slope, error] = function.expansion(allowance, x, form.anchor(), outcome.range.magnitude())?;
            let exact = slopes::expand(&mut self.store, &form, form.anchor(), value, slope)?;
            Some(enclose(allowance.format, exact, error, &mut outcome))
        });
        self.simulate(kind, &operands.ranges, &mut outcome, |[x]| (function.real)(x));
        Called { outcome, draft }
    }

    /// `function(a, b)`.
    /// Sound: `f(x, y) = f(p, q) + s * (x - p) + t * (y - q)`, by the mean value theorem.
    pub fn call_two(
        &mut self,
        function: &two_arguments::Function,
        kind: Kind,
        ulps: u32,
        operands: &Operands<2>,
    ) -> Called {
        let &Operands { vals: [a, b], ranges: [x, y] } = operands;
        let allowance = Allowance::new(self.format(kind), ulps);
        let mut outcome = (function.range)(allowance, x, y);
        let ordinary = outcome.range.is_tame()
            && (y.lo >= 0.0 || outcome.range.mignitude() > SMALLEST_ORDINARY_POWER || x.has_zero());
        let forms = self.unflushed_form(allowance.format, a, x).zip(self.unflushed_form(allowance.format, b, y));
        let draft = forms.filter(|_| ordinary).and_then(|(p, q)| {
            let [s, t] = (function.slopes)(p.range, q.range, p.anchor()).filter(|[s, t]| s.is_tame() && t.is_tame())?;
            let centre = true_values(Bounds::point((function.real)(p.anchor(), q.anchor())))
                + s * (p.centre - Bounds::point(p.anchor()))
                + t * (q.centre - Bounds::point(q.anchor()));
            let exact = self.store.combine(centre, &p, &q, |u, v| u * s + v * t)?;
            let error = Bounds::around_zero(allowance.error(outcome.range.magnitude()));
            Some(enclose(allowance.format, exact, error, &mut outcome))
        });
        self.simulate(kind, &operands.ranges, &mut outcome, |[x, y]| (function.real)(x, y));
        Called { outcome, draft }
    }

    /// `a.mul_add(b, c)`. Sound: the rules for a product and a sum, with one rounding term.
    pub fn mul_add(&mut self, kind: Kind, operands: &Operands<3>) -> Called {
        let Operands { vals, ranges } = operands;
        let format = self.format(kind);
        let same = vals[0] == vals[1];
        let mut outcome = float::mul_add(format, ranges[0], ranges[1], ranges[2], same);
        let mut draft = None;
        if let [Some(p), Some(q), Some(r)] =
            [0, 1, 2].map(|index| self.unflushed_form(format, vals[index], ranges[index]))
        {
            let sum = slopes::basic(&mut self.store, Basic::Mul, &p, &q, same).and_then(|product| {
                self.store.build_on(product, |store, product| slopes::basic(store, Basic::Add, product, &r, false))
            });
            // The margin covers a software `fma` that misrounds subnormal results.
            let margin = Bounds::around_zero(format.smallest());
            draft = sum.map(|sum| round(format, sum.shifted(margin), f64::INFINITY, &mut outcome));
        }
        self.simulate(kind, ranges, &mut outcome, |[x, y, z]| float::fused(format, x, y, z));
        Called { outcome, draft }
    }
}
