//! Operations at their places in the source: each is applied, and its faults are raised.

use super::Engine;
use crate::engine::pass::OPERATION_COST;
use crate::engine::rules::{Called, Operands};
use crate::engine::store::{Op, Val};
use crate::log::{Site, Subject};
use crate::numeric::float::{Basic, Faults};
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;
use crate::numeric::{elementary, two_arguments};

/// Work charged for a library call.
const CALL_COST: u64 = 8 * OPERATION_COST;

/// How many of the constants that the code compares with are logged.
#[cfg(feature = "std")]
const MOST_COMPARED: usize = 32;

impl Engine {
    /// `a op b`, of type `kind`. Unary operations take [`Val::FALSE`] for `b`.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn apply(&mut self, site: &'static Site, op: Op, kind: Kind, a: Val, b: Val) -> Val {
        let quick = match op {
            Op::Basic(basic) if kind.is_float() && cfg!(feature = "alloc") => {
                self.apply_ordinary(site, basic, kind, a, b)
            }
            _ => None,
        };
        quick.unwrap_or_else(|| self.apply_in_general(site, op, kind, a, b))
    }

    fn apply_ordinary(&mut self, site: &'static Site, op: Basic, kind: Kind, a: Val, b: Val) -> Option<Val> {
        let takes_notes = self.takes_notes();
        self.rules().apply_ordinary(op, kind, [a, b], |pass, operands, result| {
            if takes_notes {
                Self::note_loss(&mut pass.log, site, Op::Basic(op), kind, &operands, &result);
            }
        })
    }

    #[inline(never)]
    fn apply_in_general(&mut self, site: &'static Site, op: Op, kind: Kind, a: Val, b: Val) -> Val {
        self.work += if self.alive { OPERATION_COST } else { 0 };
        let Some(operands) = &self.rules().operands([a, b]) else { return Val::NOTHING };
        let applied = self.rules().apply(op, kind, operands);
        if applied.compares {
            self.note_comparison(operands);
        }
        if applied.outcome.faults != Faults::default() {
            let (shown_kind, shown) = match op {
                Op::Cast(from) => (from, &operands.ranges[..1]),
                Op::FromBits => (Kind::U64, &operands.ranges[..1]),
                Op::Sqrt | Op::Neg | Op::Abs => (kind, &operands.ranges[..1]),
                _ => (kind, &operands.ranges[..]),
            };
            self.report(site, shown_kind, applied.outcome.faults, shown, self.inputs_of(&operands.vals));
        }
        if kind.is_float() && self.takes_notes() {
            Self::note_loss(&mut self.log, site, op, kind, &operands.ranges, &applied.outcome.range);
            if matches!(op, Op::Max | Op::Min) {
                self.note_signalling(site, operands);
            }
        }
        applied.value
    }

    /// What is compared with makes a good bound for a loop, and a good input for a test.
    fn note_comparison(&mut self, operands: &Operands<2>) {
        for (&val, range) in operands.vals.iter().zip(&operands.ranges) {
            #[cfg(feature = "std")]
            if self.is_discovering() && self.log.compared.len() < MOST_COMPARED {
                self.log.compared.extend(val.as_constant().filter(|constant| constant.is_finite()));
            }
            self.loops.offer_threshold(self.store().original(val), range);
        }
    }

    fn inputs_of(&self, vals: &[Val]) -> u32 {
        vals.iter().fold(0, |inputs, &val| inputs | self.store().inputs_of(val))
    }

    fn arguments<const N: usize>(&mut self, vals: [Val; N]) -> Option<Operands<N>> {
        self.work += CALL_COST;
        self.rules().operands(vals)
    }

    /// The ulps allowed to a library function, which the report names.
    fn allowance(&mut self, site: &'static Site, name: &'static str, ulps: u32) -> u32 {
        let ulps = ulps.saturating_add(self.options.extra_ulps);
        if self.is_discovering() {
            self.log.remark(site, Subject::Library(name, ulps));
        }
        ulps
    }

    /// Raises the alarms of a call, and stores its result.
    fn conclude(&mut self, site: &'static Site, kind: Kind, vals: &[Val], ranges: &[Range], called: &Called) -> Val {
        let inputs = self.inputs_of(vals);
        self.report(site, kind, called.outcome.faults, ranges, inputs);
        self.rules().conclude(kind, called, inputs)
    }

    /// `function(a)`.
    pub fn call(&mut self, site: &'static Site, function: &elementary::Function, kind: Kind, a: Val) -> Val {
        let Some(operands) = &self.arguments([a]) else { return Val::NOTHING };
        let ulps = self.allowance(site, function.name, function.ulps);
        let called = self.rules().call(function, kind, ulps, operands);
        self.conclude(site, kind, &operands.vals, &operands.ranges, &called)
    }

    /// `function(a, b)`.
    pub fn call_two(
        &mut self,
        site: &'static Site,
        function: &two_arguments::Function,
        kind: Kind,
        a: Val,
        b: Val,
    ) -> Val {
        let Some(operands) = &self.arguments([a, b]) else { return Val::NOTHING };
        let ulps = self.allowance(site, function.name, (function.ulps)(operands.ranges[0], operands.ranges[1]));
        let called = self.rules().call_two(function, kind, ulps, operands);
        self.conclude(site, kind, &operands.vals, &operands.ranges, &called)
    }

    /// `a.mul_add(b, c)`.
    pub fn mul_add(&mut self, site: &'static Site, kind: Kind, vals: [Val; 3]) -> Val {
        let Some(operands) = &self.arguments(vals) else { return Val::NOTHING };
        let called = self.rules().mul_add(kind, operands);
        self.conclude(site, kind, &operands.vals, &operands.ranges, &called)
    }
}
