//! Tests that narrow their operands, and the operands of those.

use super::inverse::{exactly, inverse};
use super::{Operands, Rules};
use crate::engine::pass::OPERATION_COST;
use crate::engine::store::{Connective, Node, Op, Origin, Term, Val};
use crate::numeric::bounds::Sum;
use crate::numeric::format::on_grid;
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;

/// How many values one test may narrow, and how many operations back.
const FUEL: u32 = 200;
const DEPTH: u32 = if cfg!(feature = "alloc") { 24 } else { 3 };

/// How many operations back a form is solved for its variables, and how many it may have.
const SOLVING_DEPTH: u32 = 4;
const SOLVED_TERMS: usize = 12;

/// What is left of a test's allowance.
struct Effort {
    fuel: u32,
    depth: u32,
}

/// One way to arrive: its guard, and the value that it brings.
#[derive(Clone, Copy)]
struct Side {
    guard: Val,
    value: Val,
}

/// The members of `range` that a node can be. Sound: rounding to a whole number, and a cast from an
/// integer, give whole numbers.
fn attainable(node: &Node, range: Range) -> Range {
    let range = on_grid(node.kind, range);
    let whole = match node.origin {
        Origin::Operation { op: Op::Whole(_), .. } => true,
        Origin::Operation { op: Op::Cast(from), .. } => !from.is_float(),
        _ => false,
    };
    if !(whole && node.kind.is_float()) {
        return range;
    }
    Range { lo: libm::ceil(range.lo), hi: libm::floor(range.hi), hole: libm::ceil(range.hole), ..range }.normalised()
}

impl Rules {
    /// Keeps the executions in which `val` lies in `target`; false if there are none.
    pub fn restrict(&mut self, val: Val, target: Range) -> bool {
        let feasible = self.narrow(self.store.resolve(val), target, &mut Effort { fuel: FUEL, depth: DEPTH });
        debug_assert!(self.first_sides.is_empty(), "a test has left facts behind");
        self.store.next_epoch();
        feasible && !self.store.pass.has_given_up()
    }

    /// Keeps the executions in which `condition` is `truth`; false if there are none.
    pub fn decide(&mut self, condition: Val, truth: bool) -> bool {
        self.restrict(condition, exactly(truth))
    }

    /// Narrows a value to a `range` that it is known to lie in, and learns nothing else from that.
    pub fn know(&mut self, val: Val, range: Range) {
        if self.store.pass.alive {
            self.store.pass.alive = self.narrow(self.store.resolve(val), range, &mut Effort { fuel: 0, depth: 0 });
        }
    }

    /// Narrows a value that every execution on this path has computed.
    fn narrow(&mut self, val: Val, target: Range, effort: &mut Effort) -> bool {
        let old = self.store.stored_range(val);
        let Some(id) = val.node() else { return !old.meet(target).is_empty() };
        let range = attainable(self.store.node(id), old.meet(target));
        if range.is_empty() || range.same(old) {
            return !range.is_empty();
        }
        self.store.narrow(id, range, true);
        if effort.fuel == 0 || effort.depth == 0 {
            return true;
        }
        self.store.pass.work += OPERATION_COST;
        effort.fuel -= 1;
        effort.depth -= 1;
        let solves = effort.depth + SOLVING_DEPTH >= DEPTH;
        let feasible = self.narrow_sources(id, range, effort) && (!solves || self.narrow_variables(id, range));
        effort.depth += 1;
        feasible
    }

    /// Narrows the sources of a node to those that can give a result in `result`.
    fn narrow_sources(&mut self, id: usize, result: Range, effort: &mut Effort) -> bool {
        let Node { origin, kind, .. } = *self.store.node(id);
        let [a, b, _] = origin.sources();
        let [for_a, for_b] = match origin {
            Origin::Opaque | Origin::Assignment { .. } | Origin::Mixture { .. } => return true,
            Origin::Guard { connective: Connective::Either, .. } => {
                return self.narrow_either([a, b].map(|guard| Side { guard, value: Val::TRUE }), exactly(true), effort);
            }
            Origin::Guard { connective, .. } => [exactly(true), exactly(connective == Connective::Both)],
            Origin::Join { guards, .. } => {
                let [first, second] = self.side_guards(guards);
                let sides = [Side { guard: first, value: a }, Side { guard: second, value: b }];
                return self.narrow_either(sides, result, effort);
            }
            Origin::Operation { op, .. } => self.invert(op, kind, [a, b], result),
        };
        self.narrow(b, for_b, effort) && self.narrow(a, for_a, effort)
    }

    /// Not inlined, so that its operands take no stack while the test goes deeper.
    #[inline(never)]
    fn invert(&self, op: Op, kind: Kind, [a, b]: [Val; 2], result: Range) -> [Range; 2] {
        let operands = Operands { vals: [a, b], ranges: [self.store.stored_range(a), self.store.stored_range(b)] };
        inverse(self.hardware(), op, kind, &operands, result)
    }

    /// Solves a form for each of its variables. Only their ranges change: a variable that a join
    /// brought in may not have been computed on this path.
    fn narrow_variables(&mut self, id: usize, result: Range) -> bool {
        let store = &mut self.store;
        let form = store.node(id).form;
        if !(1..=SOLVED_TERMS).contains(&form.len()) || store.is_independent(id) || !result.is_tame() {
            return true;
        }
        store.pass.work += (form.len() * form.len() / 2) as u64;
        for index in 0..form.len() {
            let terms = store.terms_of(Val::of_node(id));
            let Term { variable, slope } = terms[index];
            let mut others = Sum::default();
            let tame = terms.iter().all(|&other| other.variable == variable || store.accumulate(&mut others, other));
            let rest = form.centre + others.total();
            let source = store.node(variable as usize);
            let Some(inverse) = slope.reciprocal().filter(|_| tame && rest.is_tame() && source.range.is_tame()) else {
                continue;
            };
            let solved = (result.bounds() - rest) * inverse + source.form.centre;
            let range = on_grid(source.kind, source.range.meet(Range::between(solved.lo, solved.hi)));
            if range.is_empty() {
                return false;
            }
            if !range.same(source.range) {
                store.narrow(variable as usize, range, source.tested);
            }
        }
        true
    }

    fn narrow_side(&mut self, side: Side, target: Range, effort: &mut Effort) -> bool {
        self.may_hold(side.guard)
            && self.narrow(side.value, target, effort)
            && self.narrow(side.guard, exactly(true), effort)
    }

    /// One of two sides was taken: its guard holds, and its value lies in `target`.
    /// Sound: what follows from both sides is kept, as the join of the two.
    fn narrow_either(&mut self, [first, second]: [Side; 2], target: Range, effort: &mut Effort) -> bool {
        let trail = self.store.trail().len();
        let start = self.first_sides.len();
        if !self.narrow_side(first, target, effort) {
            self.store.undo(trail);
            return self.narrow_side(second, target, effort);
        }
        self.store.capture(trail, usize::MAX, &mut self.first_sides, 0);
        self.store.undo(trail);
        if self.narrow_side(second, target, effort) {
            self.store.join_ranges(&mut self.first_sides[start..]);
        }
        self.store.undo(trail);
        self.store.adopt(&self.first_sides[start..]);
        self.first_sides.truncate(start);
        true
    }
}
