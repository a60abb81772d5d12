//! Calls of library functions, and the fused multiply-add.
//!
//! Their results are opaque nodes: two calls with equal arguments may differ.

use super::evaluate::round;
use super::forms::{Draft, Form};
use super::store::Node;
use super::{Engine, Mode, Op, Val, OPERATION_COST};
use crate::log::{Site, Subject};
use crate::numeric::bounds::Bounds;
use crate::numeric::elementary::{self, true_values, Allowance};
use crate::numeric::float::{self, Basic, Outcome};
use crate::numeric::format::Format;
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;
use crate::numeric::two_arguments;

impl Engine {
    /// The resolved operands and their ranges, unless the path is dead.
    fn operands<const N: usize>(&mut self, vals: [Val; N]) -> Option<([Val; N], [Range; N])> {
        self.work += 8 * OPERATION_COST;
        let both: [(Val, Range); N] = self.alive.then(|| vals.map(|val: Val| self.operand(val)))?;
        self.alive.then(|| (both.map(|pair: (Val, Range)| pair.0), both.map(|pair: (Val, Range)| pair.1)))
    }

    fn allowance(&mut self, site: &'static Site, kind: Kind, name: &'static str, ulps: u32) -> Allowance {
        let ulps: u32 = ulps.saturating_add(self.options.extra_ulps);
        if self.mode == Mode::Discover {
            self.log.remark(site, Subject::Library(name, ulps));
        }
        Allowance::new(Format::new(kind, self.options.hardware), ulps)
    }

    /// The form of an operand that the hardware takes as it is.
    fn unflushed_form(&self, format: Format, val: Val, range: Range) -> Option<Form> {
        self.form(val, range).filter(|_: &Form| !format.may_flush(range) && !matches!(self.mode, Mode::Simulate(_)))
    }

    /// Raises the alarms of a call, and stores its result. A simulation takes `typical` instead.
    fn conclude(&mut self, site: &'static Site, kind: Kind, operands: (&[Val], &[Range]), call: Call) -> Val {
        let inputs: u32 = operands.0.iter().fold(0, |all: u32, &val: &Val| all | self.inputs_of(val));
        let Call { mut outcome, draft, typical }: Call = call;
        if let Mode::Simulate(_) = self.mode {
            self.log.guess_unless_single(kind, outcome.range);
            outcome.range = Range::point(Format::new(kind, self.options.hardware).round(typical));
            outcome.faults.overflow &= !outcome.range.is_finite();
            outcome.faults.pole &= typical.is_infinite();
        }
        self.report(site, Op::Opaque, kind, outcome.faults, operands.1, inputs);
        self.finish(Node::new(Op::Opaque, kind, Val::NOTHING, Val::NOTHING, outcome.range, inputs), draft)
    }

    /// `function(a)`.
    pub fn call(&mut self, site: &'static Site, function: &elementary::Function, kind: Kind, a: Val) -> Val {
        let Some(([a], [x])): Option<([Val; 1], [Range; 1])> = self.operands([a]) else { return Val::NOTHING };
        let allowance: Allowance = self.allowance(site, kind, function.name, function.ulps);
        let mut outcome: Outcome = function.range(allowance, x);
        let form: Option<Form> = self.unflushed_form(allowance.format, a, x).filter(|_: &Form| outcome.range.is_tame());
        let draft: Option<Draft> = form.filter(|form: &Form| form.start < form.end).and_then(|form: Form| {
            let [value, slope, error]: [Bounds; 3] =
                function.expansion(allowance, x, form.anchor(), outcome.range.magnitude())?;
            Some(enclose(allowance.format, self.expand(&form, form.anchor(), value, slope)?, error, &mut outcome))
        });
        self.conclude(
            site,
            kind,
            (&[a], &[x]),
            Call { outcome, draft, typical: (function.real)(x.as_point().unwrap_or(0.0)) },
        )
    }

    /// `function(a, b)`.
    /// Sound: `f(x, y) = f(p, q) + s * (x - p) + t * (y - q)`, by the mean value theorem.
    pub fn call_two(
        &mut self,
        site: &'static Site,
        function: &two_arguments::Function,
        kind: Kind,
        a: Val,
        b: Val,
    ) -> Val {
        let Some(([a, b], [x, y])): Option<([Val; 2], [Range; 2])> = self.operands([a, b]) else { return Val::NOTHING };
        let allowance: Allowance = self.allowance(site, kind, function.name, (function.ulps)(x, y));
        let mut outcome: Outcome = (function.range)(allowance, x, y);
        // Near underflow, `powi` may err by more than its allowance; the plain range knows that.
        let ordinary: bool =
            outcome.range.is_tame() && (y.lo >= 0.0 || outcome.range.mignitude() > 1e-30 || x.has_zero());
        let forms: Option<(Form, Form)> =
            self.unflushed_form(allowance.format, a, x).zip(self.unflushed_form(allowance.format, b, y));
        let draft: Option<Draft> = forms.filter(|_: &(Form, Form)| ordinary).and_then(|(p, q): (Form, Form)| {
            let [s, t]: [Bounds; 2] = (function.slopes)(p.range, q.range, p.anchor())
                .filter(|[s, t]: &[Bounds; 2]| s.is_tame() && t.is_tame())?;
            let centre: Bounds = true_values(Bounds::point((function.real)(p.anchor(), q.anchor())))
                + s * (p.centre - Bounds::point(p.anchor()))
                + t * (q.centre - Bounds::point(q.anchor()));
            let exact: Draft = self.combine(centre, &p, &q, |u: Bounds, v: Bounds| u * s + v * t)?;
            let error: Bounds = Bounds::around_zero(allowance.error(outcome.range.magnitude()));
            Some(enclose(allowance.format, exact, error, &mut outcome))
        });
        let [p, q]: [f64; 2] = [x, y].map(|range: Range| range.as_point().unwrap_or(0.0));
        self.conclude(site, kind, (&[a, b], &[x, y]), Call { outcome, draft, typical: (function.real)(p, q) })
    }

    /// `a.mul_add(b, c)`. Sound: the rules for a product and a sum, with one rounding term.
    pub fn mul_add(&mut self, site: &'static Site, kind: Kind, operands: [Val; 3]) -> Val {
        let Some((vals, ranges)): Option<([Val; 3], [Range; 3])> = self.operands(operands) else { return Val::NOTHING };
        let format: Format = Format::new(kind, self.options.hardware);
        let same: bool = vals[0] == vals[1];
        let mut outcome: Outcome = float::mul_add(format, ranges[0], ranges[1], ranges[2], same);
        let forms: [Option<Form>; 3] =
            [0, 1, 2].map(|index: usize| self.unflushed_form(format, vals[index], ranges[index]));
        let mut draft: Option<Draft> = None;
        if let [Some(p), Some(q), Some(r)] = forms {
            if let Some(product) = self.basic_rule(Basic::Mul, &p, &q, same) {
                let end: usize = self.terms.len();
                let form: Form = Form { range: product.reals(), centre: product.centre, start: product.start, end };
                draft = self.basic_rule(Basic::Add, &form, &r, false).map(|sum: Draft| {
                    // The margin covers a software `fma` that misrounds subnormal results.
                    let exact: Draft =
                        Draft { start: product.start, ..sum }.shifted(Bounds::around_zero(format.smallest()));
                    round(format, exact, f64::INFINITY, &mut outcome)
                });
                self.terms.retain_within(product.start, end, |_: &mut super::forms::Term| false);
            }
        }
        let [x, y, z] = ranges.map(|range| range.as_point().unwrap_or(0.0));
        let typical = float::fused(format, x, y, z);
        self.conclude(site, kind, (&vals, &ranges), Call { outcome, draft, typical })
    }
}

struct Call {
    outcome: Outcome,
    draft: Option<Draft>,
    typical: f64,
}

/// Adds the `error` of a call to the form of its true value, and narrows `outcome` by that.
fn enclose(format: Format, exact: Draft, error: Bounds, outcome: &mut Outcome) -> Draft {
    let draft: Draft = exact.shifted(error + Bounds::around_zero(format.rounding_error(0.0)));
    if draft.reals().is_tame() {
        outcome.range = outcome.range.meet(format.inside(draft.reals()));
    }
    draft
}
