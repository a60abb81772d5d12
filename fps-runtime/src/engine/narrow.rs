//! Tests that narrow their operands, and the operands of those.

use super::evaluate::on_grid;
use super::forms::Term;
use super::store::{Entry, Fact, Node};
use super::{Engine, Op, Val, OPERATION_COST};
use crate::numeric::bounds::{Bounds, Sum};
use crate::numeric::convert;
use crate::numeric::float::Basic;
use crate::numeric::format::{Format, Hardware};
use crate::numeric::integer::{self, Bitwise};
use crate::numeric::kind::Kind;
use crate::numeric::order::{self, Order};
use crate::numeric::range::Range;

/// How many values one test may narrow, and how many operations back.
const FUEL: u32 = 200;
const DEPTH: u32 = if cfg!(feature = "alloc") { 24 } else { 3 };

/// What is left of a test's allowance.
struct Effort {
    fuel: u32,
    depth: u32,
}

fn exactly(truth: bool) -> Range {
    Range::truth(!truth, truth)
}

/// The members of `range` that a node can be. Sound: rounding to a whole number, and a cast from an
/// integer, give whole numbers.
fn attainable(node: &Node, range: Range) -> Range {
    let range: Range = on_grid(node.kind, range);
    let whole: bool = matches!(node.op, Op::Whole(_)) || matches!(node.op, Op::Cast(from) if !from.is_float());
    if !(whole && node.kind.is_float()) {
        return range;
    }
    Range { lo: libm::ceil(range.lo), hi: libm::floor(range.hi), hole: libm::ceil(range.hole), ..range }.normalised()
}

impl Engine {
    /// Keeps the executions in which `val` lies in `target`; false if there are none.
    pub(super) fn restrict(&mut self, val: Val, target: Range) -> bool {
        let feasible: bool = self.narrow(self.resolve(val), target, &mut Effort { fuel: FUEL, depth: DEPTH });
        self.next_epoch();
        feasible && !self.has_given_up()
    }

    /// Narrows a value to a `range` that it is known to lie in, and learns nothing else from that.
    pub fn know(&mut self, val: Val, range: Range) {
        if self.alive {
            self.alive = self.narrow(self.resolve(val), range, &mut Effort { fuel: 0, depth: 0 });
        }
    }

    pub(super) fn decide(&mut self, condition: Val, truth: bool) -> bool {
        self.restrict(condition, exactly(truth))
    }

    /// Narrows a value that every execution on this path has computed.
    fn narrow(&mut self, val: Val, target: Range, effort: &mut Effort) -> bool {
        let old: Range = self.stored_range(val);
        let Some(id): Option<usize> = val.node() else { return !old.meet(target).is_empty() };
        let range: Range = attainable(&self.nodes[id], old.meet(target));
        if range.is_empty() || range.same(old) {
            return !range.is_empty();
        }
        self.learn(id, Fact::Range(range, true));
        if effort.fuel == 0 || effort.depth == 0 {
            return true;
        }
        self.work += OPERATION_COST;
        (effort.fuel, effort.depth) = (effort.fuel - 1, effort.depth - 1);
        let feasible: bool =
            self.narrow_operands(id, range, effort) && (effort.depth + 4 < DEPTH || self.narrow_variables(id, range));
        effort.depth += 1;
        feasible
    }

    /// Narrows the operands of a node to those that can give a result in `result`.
    fn narrow_operands(&mut self, id: usize, result: Range, effort: &mut Effort) -> bool {
        let Node { op, kind, a, b, link, .. }: Node = self.nodes[id];
        let (truth, holds): (bool, Range) = (result.lo == 1.0, exactly(true));
        let targets: [Range; 2] = match op {
            Op::Opaque | Op::Write => return true,
            Op::Both => [holds, holds],
            Op::BothNot => [holds, exactly(false)],
            Op::Either => return self.narrow_either([(a, Val::TRUE), (b, Val::TRUE)], holds, effort),
            Op::Join => {
                let guards: &Node = &self.nodes[link as usize];
                return self.narrow_either([(guards.a, a), (guards.b, b)], result, effort);
            }
            Op::Compare(order, operands) => {
                let (order, hardware): (Order, Hardware) =
                    (if truth { order } else { order.complement() }, self.options.hardware);
                let (x, y): (Range, Range) = (self.stored_range(a), self.stored_range(b));
                let nothing: Range = Range::EMPTY.with_nan(order.admits(Order::UNORDERED));
                match a == b {
                    true if order.admits(Order::EQUAL) => [Range::NUMBERS.join(nothing); 2],
                    true => [nothing; 2],
                    false => [
                        order::satisfying(hardware, operands, order, x, y),
                        order::satisfying(hardware, operands, order.swapped(), y, x),
                    ],
                }
            }
            Op::Bitwise(Bitwise::And) if kind == Kind::Bool && truth => [result, result],
            Op::Bitwise(Bitwise::Or) if kind == Kind::Bool && !truth => [result, result],
            Op::Bitwise(Bitwise::Xor) if kind == Kind::Bool && b == Val::TRUE => [exactly(!truth), holds],
            _ => self.inverse(op, kind, [a, b], result),
        };
        self.narrow(b, targets[1], effort) && self.narrow(a, targets[0], effort)
    }

    /// Encloses the operands for which an arithmetic operation gives a result in `result`.
    fn inverse(&self, op: Op, kind: Kind, [a, b]: [Val; 2], result: Range) -> [Range; 2] {
        let (x, y): (Range, Range) = (self.stored_range(a), self.stored_range(b));
        let format: Format = Format::new(kind, self.options.hardware);
        let any: Range = Range::NUMBERS.with_nan(true);
        let reals = |bounds: Bounds| -> Range { Range::between(bounds.lo, bounds.hi) };
        let wraps: bool = !kind.is_float() && self.plain(op, kind, x, y, a == b).faults.panic;
        let only: Range = match op {
            _ if wraps => any,
            Op::Copy => result,
            Op::SignBit => [Range::POSITIVE, Range::NEGATIVE][usize::from(result.lo == 1.0)].with_nan(true),
            Op::Neg if kind.is_float() => result.negated(),
            Op::Neg => integer::neg(result),
            Op::Abs if kind.is_float() => result.mirrored(),
            Op::Abs => result.join(integer::neg(result)),
            _ if format.hardware == Hardware::FlushToZero => any,
            // Sound: the result is one of the operands, and no operand lies beyond it.
            Op::Max | Op::AtLeast => {
                return [Range::between(f64::NEG_INFINITY, result.hi).with_nan(true); 2].map(|side: Range| {
                    if result.nan {
                        any
                    } else {
                        side
                    }
                })
            }
            Op::Min | Op::AtMost => {
                return [Range::between(result.lo, f64::INFINITY).with_nan(true); 2].map(|side: Range| {
                    if result.nan {
                        any
                    } else {
                        side
                    }
                })
            }
            Op::Cast(from) if !from.is_float() && !kind.is_float() => {
                [any, result][usize::from(kind.everything().encloses(x))]
            }
            Op::Cast(_) if !kind.is_float() => {
                let (sources, limits): (Bounds, Range) = (convert::before_truncation(result), kind.everything());
                let lo: f64 = if result.lo > limits.lo { sources.lo } else { f64::NEG_INFINITY };
                Range::between(lo, if result.hi < limits.hi { sources.hi } else { f64::INFINITY })
                    .with_nan(result.has_zero())
            }
            Op::Whole(way) if result.is_tame() => reals(result.bounds() - way.offset(x)),
            Op::Basic(_) | Op::Sqrt | Op::Cast(_) if result.is_tame() => {
                // Sound: the exact result lies within a rounding error of the rounded one.
                let slack = |end: f64| -> Bounds {
                    let error: f64 = if kind.is_float() {
                        format.rounding_error(end.abs())
                    } else {
                        f64::from(op == Op::Basic(Basic::Div))
                    };
                    Bounds::point(end) + Bounds::around_zero(error)
                };
                let exact: Bounds = Bounds::new(slack(result.lo).lo, slack(result.hi).hi);
                let with = |other: Range, solve: &dyn Fn(Bounds) -> Option<Bounds>| -> Range {
                    let other: Range = other.with_nan(false);
                    other.is_tame().then(|| solve(other.bounds())).flatten().map_or(Range::NUMBERS, reals)
                };
                return match op {
                    Op::Basic(Basic::Add) => {
                        [y, x].map(|other: Range| with(other, &|other: Bounds| Some(exact - other)))
                    }
                    Op::Basic(Basic::Sub) => {
                        [with(y, &|y: Bounds| Some(exact + y)), with(x, &|x: Bounds| Some(x - exact))]
                    }
                    Op::Basic(Basic::Mul) if a == b => [Range::new(exact.sqrt().lo, exact.sqrt().hi).mirrored(); 2],
                    Op::Basic(Basic::Mul) => {
                        [y, x].map(|other: Range| with(other, &|other: Bounds| Some(exact * other.reciprocal()?)))
                    }
                    Op::Basic(Basic::Div) => {
                        [with(y, &|y: Bounds| Some(exact * y)), with(x, &|x: Bounds| Some(x * exact.reciprocal()?))]
                    }
                    Op::Sqrt => [reals(exact.square()), any],
                    _ => [reals(exact), any],
                };
            }
            _ => any,
        };
        [only, any]
    }

    /// Solves a form for each of its variables. Only their ranges change: a variable that a join
    /// brought in may not have been computed on this path.
    fn narrow_variables(&mut self, id: usize, result: Range) -> bool {
        let node: Node = self.nodes[id];
        if !(1..=12).contains(&node.term_count) || self.is_independent(id) || !result.is_tame() {
            return true;
        }
        self.work += u64::from(node.term_count * node.term_count) / 2;
        for index in node.terms() {
            let Term { variable, slope }: Term = self.terms[index];
            let mut others: Sum = Sum::default();
            let tame: bool = node
                .terms()
                .all(|other: usize| other == index || Self::accumulate(&self.nodes, &mut others, self.terms[other]));
            let rest: Option<Bounds> = tame.then(|| node.centre + others.total());
            let source: &Node = &self.nodes[variable as usize];
            if let (Some(rest), Some(inverse), true) =
                (rest.filter(|rest: &Bounds| rest.is_tame()), slope.reciprocal(), source.range.is_tame())
            {
                let solved: Bounds = (result.bounds() - rest) * inverse + source.centre;
                let range: Range = on_grid(source.kind, source.range.meet(Range::between(solved.lo, solved.hi)));
                if range.is_empty() {
                    return false;
                }
                if !range.same(source.range) {
                    self.learn(variable as usize, Fact::Range(range, source.tested));
                }
            }
        }
        true
    }

    /// One of two sides was taken: its guard holds, and its value lies in `target`.
    /// Sound: what follows from both sides is kept, as the join of the two.
    fn narrow_either(&mut self, sides: [(Val, Val); 2], target: Range, effort: &mut Effort) -> bool {
        let attempt = |engine: &mut Self, (guard, val): (Val, Val), effort: &mut Effort| -> bool {
            engine.may_hold(guard, 4)
                && engine.narrow(val, target, effort)
                && engine.narrow(guard, exactly(true), effort)
        };
        let (trail, saved): (usize, usize) = (self.trail.len(), self.saved.len());
        let first: bool = attempt(self, sides[0], effort);
        if first {
            self.capture(trail);
        }
        self.undo(trail);
        let second: bool = attempt(self, sides[1], effort);
        if !first {
            return second;
        }
        if second {
            self.join_ranges(saved, self.saved.len());
        }
        self.undo(trail);
        self.adopt(saved, self.saved.len());
        self.saved.truncate(saved);
        true
    }

    /// False only if the guard is known not to hold.
    fn may_hold(&self, guard: Val, depth: u32) -> bool {
        let Some(node): Option<&Node> = guard.node().map(|id: usize| &self.nodes[id]) else {
            return guard != Val::FALSE;
        };
        match node.op {
            _ if depth == 0 => true,
            Op::Both => self.may_hold(node.b, depth - 1) && self.may_hold(node.a, depth - 1),
            Op::BothNot => self.may_be(node.b, false) && self.may_hold(node.a, depth - 1),
            Op::Either => self.may_hold(node.a, depth - 1) || self.may_hold(node.b, depth - 1),
            _ => self.may_be(guard, true),
        }
    }

    fn may_be(&self, condition: Val, truth: bool) -> bool {
        let mut range: Range = self.stored_range(condition);
        if let Some(&Node { op: op @ Op::Compare(..), a, b, .. }) = condition.node().map(|id: usize| &self.nodes[id]) {
            range = range.meet(self.plain(op, Kind::Bool, self.stored_range(a), self.stored_range(b), a == b).range);
        }
        range.contains(f64::from(truth))
    }

    /// Which operands a join may have taken, on the current path.
    pub(super) fn possible_sides(&self, join: &Node) -> [bool; 2] {
        let guards: &Node = &self.nodes[join.link as usize];
        [self.may_hold(guards.a, 4), self.may_hold(guards.b, 4)]
    }

    /// The ways in which `a` may compare with `b`, by the latest tests on this path.
    pub(super) fn tested_order(&self, a: Val, b: Val) -> Order {
        self.trail.iter().rev().take(32).fold(Order::ANY, |known: Order, entry: &Entry| {
            let node: &Node = &self.nodes[entry.node as usize];
            let (Op::Compare(order, _), true): (Op, bool) = (node.op, node.tested && node.range.lo == node.range.hi)
            else {
                return known;
            };
            let order: Order = if node.range.lo == 1.0 { order } else { order.complement() };
            let (a, b) = (self.original(a), self.original(b));
            match (self.original(node.a), self.original(node.b)) {
                operands if operands == (a, b) => known.and(order),
                operands if operands == (b, a) => known.and(order.swapped()),
                _ => known,
            }
        })
    }
}
