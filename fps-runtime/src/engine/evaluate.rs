//! Applies an operation: its plain range, its form, their rounding, and its alarms.

use super::forms::{Draft, Form};
use super::store::{Fact, Node};
use super::{Engine, Mode, Op, Val, OPERATION_COST};
use crate::log::Site;
use crate::numeric::bounds::{greater, lesser, Bounds, UNDERFLOW};
use crate::numeric::float::{self, Basic, Outcome};
use crate::numeric::format::{Format, Hardware};
use crate::numeric::kind::Kind;
use crate::numeric::order::{self, Order};
use crate::numeric::range::Range;
use crate::numeric::{convert, integer};

/// How many operations back a stale range is computed anew.
const REFRESH_DEPTH: u32 = 6;

/// The mathematical result of an integer operation.
fn unwrapped(op: Op, kind: Kind, a: Range, b: Range, same: bool) -> Range {
    match op {
        Op::Basic(Basic::Add) => integer::add(a, b),
        Op::Basic(Basic::Sub) if same => Range::point(0.0),
        Op::Basic(Basic::Sub) => integer::sub(a, b),
        Op::Basic(Basic::Mul) if same => integer::mul(integer::abs(a), integer::abs(a)),
        Op::Basic(Basic::Mul) => integer::mul(a, b),
        Op::Basic(Basic::Div) => integer::div(a, b),
        Op::Rem => integer::rem(a, b),
        Op::Neg => integer::neg(a),
        Op::Abs => integer::abs(a),
        Op::Max | Op::AtLeast => integer::max(a, b),
        Op::Min | Op::AtMost => integer::neg(integer::max(integer::neg(a), integer::neg(b))),
        Op::Bitwise(bitwise) => integer::bitwise(bitwise, kind, a, b).meet(kind.everything()),
        Op::ShiftRight => integer::shift_right(a, b).meet(kind.everything()),
        Op::PowerOfTwo => integer::power_of_two(b),
        _ => a,
    }
}

/// The members of `range` that a value of `kind` can be.
pub fn on_grid(kind: Kind, range: Range) -> Range {
    let format: Format = Format::new(kind, Hardware::Ieee);
    let (lo, hi, hole): (f64, f64, f64) = match kind {
        Kind::F64 => return range,
        Kind::F32 => (format.ceil(range.lo), format.floor(range.hi), format.ceil(range.hole)),
        _ => (libm::ceil(range.lo) + 0.0, libm::floor(range.hi) + 0.0, libm::ceil(range.hole)),
    };
    Range { lo, hi, hole, ..range }.normalised()
}

impl Engine {
    /// The plain range of `a op b`, and its faults. Unary operations ignore `b`.
    pub(super) fn plain(&self, op: Op, kind: Kind, a: Range, b: Range, same: bool) -> Outcome {
        let hardware: Hardware = self.options.hardware;
        let format: Format = Format::new(kind, hardware);
        Outcome::clean(match op {
            Op::Copy if kind.is_float() => Range { trim: [0, 0], ..a },
            Op::Copy => a,
            Op::Cast(from) => return convert::cast(hardware, from, kind, a),
            Op::ToBits(from) => convert::to_bits(Format::new(from, hardware), a),
            Op::FromBits => return convert::from_bits(format, a),
            Op::Compare(order, _) if same => {
                order.truth(Order::NONE.or_if(a.has_numbers(), Order::EQUAL).or_if(a.nan, Order::UNORDERED))
            }
            Op::Compare(order, operands) => order.truth(order::possible(hardware, operands, a, b)),
            Op::SignBit => Range::truth(a.nan || a.by_sign()[1].has_numbers(), a.nan || a.by_sign()[0].has_numbers()),
            _ if !kind.is_float() => {
                let (range, shift): (Range, Option<f64>) = integer::wrap(kind, unwrapped(op, kind, a, b, same));
                let mut outcome: Outcome = Outcome::clean(range);
                outcome.faults.panic = shift != Some(0.0);
                return outcome;
            }
            Op::Basic(basic) => return float::basic(format, basic, a, b, same),
            Op::Rem => return float::remainder(format, a, b),
            Op::Sqrt => return float::sqrt(format, a),
            Op::Neg => a.negated(),
            Op::Abs => a.absolute(),
            Op::Max => float::maximum(format, a, b),
            Op::Min => float::maximum(format, a.negated(), b.negated()).negated(),
            Op::AtLeast => float::at_least(format, a, b),
            Op::AtMost => float::at_least(format, a.negated(), b.negated()).negated(),
            Op::Copysign => float::copysign(a, b),
            Op::Whole(way) => way.range(format, a),
            _ => kind.everything(),
        })
    }

    /// The range of a resolved value on the current path; empty if it has none there.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub(super) fn current_range(&mut self, val: Val) -> Range {
        match val.node() {
            Some(id) if self.nodes[id].epoch != self.epoch => self.refresh(val, REFRESH_DEPTH),
            _ => self.stored_range(val),
        }
    }

    /// The range of any value on the current path.
    pub fn range(&mut self, val: Val) -> Range {
        if self.alive {
            self.current_range(self.resolve(val))
        } else {
            Range::EMPTY
        }
    }

    /// Computes a range anew from operands that tests have narrowed since.
    /// Sound: the operands of a value were computed before it, and its form still holds.
    fn refresh(&mut self, val: Val, depth: u32) -> Range {
        let Some(id): Option<usize> = val.node().filter(|&id: &usize| depth > 0 && self.nodes[id].epoch != self.epoch)
        else {
            return self.stored_range(val);
        };
        let node: Node = self.nodes[id];
        self.work += OPERATION_COST / 2;
        let mut range: Range = match node.op {
            Op::Opaque | Op::Write | Op::Either | Op::Both | Op::BothNot => node.range,
            Op::Join => match self.possible_sides(&node) {
                [true, true] => self.stored_range(node.a).join(self.stored_range(node.b)),
                [true, false] => self.refresh(node.a, depth - 1),
                [false, _] => self.refresh(node.b, depth - 1),
            },
            op => {
                let (a, b): (Range, Range) = (self.refresh(node.a, depth - 1), self.refresh(node.b, depth - 1));
                if a.is_empty() || b.is_empty() {
                    return Range::EMPTY;
                }
                self.plain(op, node.kind, a, b, node.a == node.b).range
            }
        }
        .meet(node.range);
        if node.term_count > 0 && depth == REFRESH_DEPTH && !self.is_independent(id) {
            if let Some(reals) = self.reals(id) {
                range = on_grid(node.kind, range.meet(Range::between(reals.lo, reals.hi)));
            }
        }
        if !range.is_empty() {
            self.nodes[id].epoch = self.epoch;
            if !range.same(node.range) {
                self.learn(id, Fact::Range(range, node.tested));
            }
        }
        range
    }

    /// Resolves an operand, and ends the path if it has no value.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub(super) fn operand(&mut self, val: Val) -> (Val, Range) {
        let val: Val = self.resolve(val);
        let range: Range = self.current_range(val);
        self.alive &= !range.is_empty();
        (val, range)
    }

    /// `a op b`, of type `kind`. Unary operations take [`Val::FALSE`] for `b`.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn apply(&mut self, site: &'static Site, op: Op, kind: Kind, a: Val, b: Val) -> Val {
        let quick: Option<Val> = match op {
            Op::Basic(basic) if kind.is_float() && cfg!(feature = "alloc") => {
                self.apply_ordinary(site, basic, kind, a, b)
            }
            _ => None,
        };
        quick.unwrap_or_else(|| self.apply_in_general(site, op, kind, a, b))
    }

    #[inline(never)]
    fn apply_in_general(&mut self, site: &'static Site, op: Op, kind: Kind, a: Val, b: Val) -> Val {
        if !self.alive {
            return Val::NOTHING;
        }
        self.work += OPERATION_COST;
        let ((a, x), (b, y)): ((Val, Range), (Val, Range)) = (self.operand(a), self.operand(b));
        if !self.alive {
            return Val::NOTHING;
        }
        let same: bool = a == b && a.node().is_some();
        // Operands beside an infinity or a NaN are taken class by class.
        self.work += if x.is_finite() && y.is_finite() { 0 } else { 8 * OPERATION_COST };
        let mut outcome: Outcome = self.plain(op, kind, x, y, same);
        let result: Val = self.relate(op, kind, [a, b], [x, y], &mut outcome);
        if outcome.faults != float::Faults::default() {
            self.report(site, op, kind, outcome.faults, &[x, y], self.inputs_of(a) | self.inputs_of(b));
        }
        if self.mode == Mode::Discover && kind.is_float() && self.muted.is_none() {
            self.take_notes(site, op, kind, [x, y], outcome.range);
            if matches!(op, Op::Max | Op::Min) && (x.nan && self.may_signal(a, 8) || y.nan && self.may_signal(b, 8)) {
                self.log.remark(site, crate::log::Subject::Target(super::notes::QUIET));
            }
        }
        result
    }

    /// The result of an operation whose plain `outcome` is known, which it may improve.
    fn relate(&mut self, op: Op, kind: Kind, [a, b]: [Val; 2], [x, y]: [Range; 2], outcome: &mut Outcome) -> Val {
        if let Some(constant) = outcome.range.as_point() {
            return Val::constant(constant);
        }
        if let Mode::Simulate(_) = self.mode {
            return self.pick_result(kind, outcome.range);
        }
        let format: Format = Format::new(kind, self.options.hardware);
        let flushes: bool = format.hardware == Hardware::FlushToZero && flushable(kind, op, x, y);
        if !matches!(op, Op::Basic(Basic::Mul | Basic::Div)) && !flushes {
            if let Some(operand) = self.shortcut(op, kind, [a, b], [x, y], outcome) {
                return operand;
            }
        }
        // The sign of a zero from `min` or `max`, and the bits of a NaN, may differ from call to call.
        let repeatable: bool = !flushes
            && match op {
                Op::Max | Op::Min => !(kind.is_float() && x.has_zero() && y.has_zero()),
                Op::ToBits(_) | Op::SignBit => !x.nan,
                Op::Copysign => !y.nan,
                _ => format.hardware == Hardware::Ieee || !kind.is_float(),
            };
        let slot: usize = Self::shared_slot(op, a, b);
        if let Some(id) = self.find_shared(slot, op, kind, a, b).filter(|_: &usize| repeatable) {
            if outcome.faults == float::Faults::default() || kind.is_float() {
                outcome.faults.overflow &= !self.nodes[id].range.is_finite();
                return Val::of_node(id);
            }
        }
        let draft: Option<Draft> = match (self.form(a, x), self.form(b, y), op) {
            (Some(p), Some(q), Op::Basic(basic)) if kind.is_float() => {
                let slack: Option<Bounds> = if flushes { flush_error(format, basic, x, y) } else { Some(Bounds::ZERO) };
                let exact: Option<Draft> = slack.and_then(|slack: Bounds| {
                    let exact: Draft = self.basic_rule(basic, &p, &q, a == b)?;
                    Some(if flushes { exact.shifted(slack) } else { exact })
                });
                exact.map(|exact: Draft| round(format, exact, rounding_limit(format, basic, x, y), outcome))
            }
            (Some(p), Some(q), _) if !flushes && kind != Kind::Bool => {
                self.other_form(op, kind, [&p, &q], a == b, outcome)
            }
            _ => None,
        };
        let result: Val =
            self.finish(Node::new(op, kind, a, b, outcome.range, self.inputs_of(a) | self.inputs_of(b)), draft);
        if let Some(id) = result.node() {
            self.shared[slot] = id as u32;
        }
        result
    }

    fn other_form(
        &mut self,
        op: Op,
        kind: Kind,
        [p, q]: [&Form; 2],
        same: bool,
        outcome: &mut Outcome,
    ) -> Option<Draft> {
        let exact: Draft = self.rule(op, kind, p, q, same, outcome.range)?;
        if kind.is_float() {
            let format: Format = Format::new(kind, self.options.hardware);
            let rounds: bool = matches!(op, Op::Sqrt | Op::Cast(_)) || format.hardware == Hardware::FlushToZero;
            return Some(round(format, exact, if rounds { f64::INFINITY } else { 0.0 }, outcome));
        }
        let reals: Range = integer::inside(exact.reals());
        let wraps: bool = outcome.faults.panic || matches!(op, Op::Cast(from) if !from.is_float());
        let (range, shift): (Range, Option<f64>) = if wraps { integer::wrap(kind, reals) } else { (reals, Some(0.0)) };
        let Some(shift): Option<f64> = shift.filter(|_: &f64| exact.reals().is_tame()) else {
            self.terms.truncate(exact.start);
            return None;
        };
        outcome.faults.panic &= shift != 0.0;
        outcome.range = outcome.range.meet(range);
        Some(exact.shifted(Bounds::point(shift)))
    }

    /// An operand that the result is sure to equal. Failing that, narrows `outcome` by what is
    /// known of the order of the operands.
    fn shortcut(
        &mut self,
        op: Op,
        kind: Kind,
        [a, b]: [Val; 2],
        [x, y]: [Range; 2],
        outcome: &mut Outcome,
    ) -> Option<Val> {
        let format: Format = Format::new(kind, self.options.hardware);
        match op {
            Op::Basic(Basic::Add) if kind.is_float() && absorbs(format, x, y) => Some(a),
            Op::Basic(Basic::Add) if kind.is_float() && absorbs(format, y, x) => Some(b),
            Op::Basic(Basic::Sub) if kind.is_float() && absorbs(format, x, y.negated()) => Some(a),
            // Sound: a difference has the sign of the comparison, and underflow is gradual.
            Op::Basic(Basic::Sub) if !self.trail.is_empty() && format.hardware == Hardware::Ieee => {
                let known: Order = self.tested_order(a, b);
                let step: f64 = if kind.is_float() { format.smallest() } else { 1.0 };
                let signs: Range = [
                    (Order::LESS, f64::NEG_INFINITY, -step),
                    (Order::EQUAL, 0.0, 0.0),
                    (Order::GREATER, step, f64::INFINITY),
                ]
                .into_iter()
                .filter(|(way, _, _): &(Order, f64, f64)| known.admits(*way))
                .fold(Range::NAN, |all: Range, (_, lo, hi): (Order, f64, f64)| all.join(Range::between(lo, hi)));
                if kind.is_float() {
                    outcome.range = outcome.range.meet(signs);
                } else {
                    let (range, shift): (Range, Option<f64>) =
                        integer::wrap(kind, on_grid(kind, integer::sub(x, y).meet(signs)));
                    outcome.range = outcome.range.meet(range);
                    outcome.faults.panic &= shift != Some(0.0);
                }
                None
            }
            Op::Compare(order, operands) => {
                let possible: Order = self.possible_order(operands, [a, b], [x, y]);
                outcome.range = outcome.range.meet(order.truth(possible));
                None
            }
            Op::Max | Op::Min | Op::AtLeast | Op::AtMost => {
                let possible: Order = self.possible_order(kind, [a, b], [x, y]);
                let ties_differ: bool = kind.is_float() && x.has_zero() && y.has_zero();
                let keeps_a: Order = if matches!(op, Op::Max | Op::AtLeast) { Order::GREATER } else { Order::LESS };
                let only =
                    |way: Order| -> bool { !possible.admits(way.or_if(!ties_differ, Order::EQUAL).complement()) };
                only(keeps_a).then_some(a).or(only(keeps_a.swapped()).then_some(b))
            }
            Op::Abs if !x.nan && x.lo.is_sign_positive() => Some(a),
            Op::Cast(from) => {
                let unchanged: bool = match (from.is_float(), kind.is_float()) {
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

    /// The number `val`, which lies in `range`, as a value of `kind`.
    /// Sound: a node is reused only if it fits the type whatever the path forgets of it.
    fn retype(&mut self, val: Val, kind: Kind, range: Range) -> Val {
        if val.node().is_none_or(|id| kind.includes(self.nodes[id].kind)) {
            return val;
        }
        let slot = Self::shared_slot(Op::Copy, val, Val::FALSE);
        if let Some(id) = self.find_shared(slot, Op::Copy, kind, val, Val::FALSE) {
            return Val::of_node(id);
        }
        let draft = self.form(val, range).and_then(|form| self.combine(form.centre, &form, &Form::ZERO, |s, _| s));
        let copy = self.finish(Node::new(Op::Copy, kind, val, Val::FALSE, range, self.inputs_of(val)), draft);
        self.shared[slot] = copy.node().unwrap_or(0) as u32;
        copy
    }

    /// The value that `val` is a copy of, or else itself.
    pub(super) fn original(&self, mut val: Val) -> Val {
        while let Some(node) = val.node().map(|id| &self.nodes[id]).filter(|node| node.op == Op::Copy) {
            val = node.a;
        }
        val
    }

    /// The ways in which two values may compare, by their ranges, earlier tests and forms.
    fn possible_order(&mut self, kind: Kind, [a, b]: [Val; 2], [x, y]: [Range; 2]) -> Order {
        let hardware: Hardware = self.options.hardware;
        for (val, range) in [(a, x), (b, y)] {
            self.offer_threshold(self.original(val), range);
        }
        let mut possible: Order = order::possible(hardware, kind, x, y).and(self.tested_order(a, b));
        let related: bool = a.node().is_some() && b.node().is_some() && hardware != Hardware::FlushToZero;
        if let (Some(p), Some(q), true) = (self.form(a, x), self.form(b, y), related) {
            if let Some(gap) = self.difference(&p, &q) {
                let gap: Range = if kind.is_float() { Range::new(gap.lo, gap.hi) } else { integer::inside(gap) };
                possible = possible.and(order::possible(hardware, Kind::F64, gap, Range::point(0.0)));
            }
        }
        possible
    }
}

/// Whether flushing to zero may change an operand.
fn flushable(kind: Kind, op: Op, x: Range, y: Range) -> bool {
    let operands: Kind = if let Op::Cast(from) | Op::Compare(_, from) = op { from } else { kind };
    let format: Format = Format::new(operands, Hardware::FlushToZero);
    operands.is_float() && [x, y].into_iter().any(|range: Range| format.may_flush(range) && range.magnitude() > 0.0)
}

/// Bounds what taking subnormal operands for zero does to the exact result of `a op b`.
fn flush_error(format: Format, op: Basic, x: Range, y: Range) -> Option<Bounds> {
    let gain: Bounds = match op {
        Basic::Add | Basic::Sub => Bounds::point(2.0),
        Basic::Mul => Bounds::point(x.magnitude()) + Bounds::point(y.magnitude()),
        Basic::Div => y.bounds().reciprocal().filter(|_: &Bounds| !format.may_flush(y))?,
    };
    Some(gain * Bounds::around_zero(format.smallest_normal()))
}

/// The paper's total ρ: whether `h + g` is `h` for all members.
/// Sound: `g` is less than half the gap to the neighbour on its side, even where gaps are smallest.
#[cfg_attr(feature = "alloc", inline(always))]
fn absorbs(format: Format, h: Range, g: Range) -> bool {
    let least: f64 = h.mignitude();
    if !(g.magnitude() <= least * format.epsilon() && least > 0.0 && h.is_finite() && !g.nan) {
        return false;
    }
    let margin: f64 = if format.hardware == Hardware::X87 { 2.002 } else { 2.0 };
    let (outward, inward): (f64, f64) = (format.ulp(least), least - format.next_down(least));
    let (up, down): (f64, f64) = (if h.lo > 0.0 { outward } else { inward }, if h.hi < 0.0 { outward } else { inward });
    margin * g.hi < up && -margin * g.lo < down
}

/// Another bound on the rounding error of `a op b`.
/// Sound: a sum lies no further from the nearest float than from either operand (the paper's
/// partial ρ), and scaling by a power of two is exact unless it underflows.
#[cfg_attr(feature = "alloc", inline(always))]
pub(super) fn rounding_limit(format: Format, op: Basic, x: Range, y: Range) -> f64 {
    let power_of_two = |range: Range| -> bool { range.lo == range.hi && range.lo.to_bits() << 12 == 0 };
    match op {
        _ if format.hardware != Hardware::Ieee => f64::INFINITY,
        Basic::Add | Basic::Sub => lesser(x.magnitude(), y.magnitude()),
        _ if power_of_two(y) || op == Basic::Mul && power_of_two(x) => greater(format.smallest(), UNDERFLOW),
        _ => f64::INFINITY,
    }
}

/// Narrows `outcome` by the exact form, and adds the rounding term, at most `limit`, to that.
/// This is also the paper's Φ: rounding the ends finds where results underflow or overflow.
#[cfg_attr(feature = "alloc", inline(always))]
pub(super) fn round(format: Format, exact: Draft, limit: f64, outcome: &mut Outcome) -> Draft {
    let reals: Bounds = exact.reals();
    if reals.is_tame() {
        outcome.range = outcome.range.meet(format.rounded(reals));
        outcome.faults.overflow &= !outcome.range.is_finite();
    }
    exact.shifted(Bounds::around_zero(lesser(format.rounding_error(outcome.range.magnitude()), limit)))
}
