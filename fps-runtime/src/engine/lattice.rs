//! The paper's order, join, meet and widening on single values, for users of the domain.

use super::forms::{Draft, Form, Term};
use super::store::Node;
use super::widening::widened;
use super::{Engine, Op, Val};
use crate::numeric::bounds::{Bounds, TAME};
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;

/// The widening of intervals: a bound that moved goes as far as a form allows.
fn widen_bounds(old: Bounds, new: Bounds) -> Bounds {
    Bounds::new(if new.lo < old.lo { -TAME } else { old.lo }, if new.hi > old.hi { TAME } else { old.hi })
}

impl Engine {
    /// The form of a value, which says nothing if it has none.
    fn form_of(&mut self, val: Val) -> Option<Form> {
        let range: Range = self.range(val);
        self.form(val, range)
    }

    /// The paper's `M`.
    pub fn centre(&mut self, val: Val) -> Option<Bounds> {
        self.form_of(val).map(|form: Form| form.centre)
    }

    /// The paper's order, part by part. A value without terms is its range alone.
    pub fn is_included(&mut self, a: Val, b: Val) -> bool {
        let (x, y): (Range, Range) = (self.range(a), self.range(b));
        if a == b || x.is_empty() || !y.encloses(x) {
            return a == b || x.is_empty();
        }
        if b.node().is_none_or(|id: usize| self.nodes[id].term_count == 0) {
            return true;
        }
        let (Some(p), Some(q)): (Option<Form>, Option<Form>) = (self.form_of(a), self.form_of(b)) else { return false };
        let covered = |term: &Term| -> bool {
            let variable: Val = Val::of_node(term.variable as usize);
            self.slope(b, variable).encloses(self.slope(a, variable))
        };
        q.centre.encloses(p.centre) && self.terms[p.start..p.end].iter().chain(&self.terms[q.start..q.end]).all(covered)
    }

    /// Sound: `rule` encloses both of its operands, and so does the range.
    fn upper_bound(&mut self, kind: Kind, [a, b]: [Val; 2], range: Range, rule: fn(Bounds, Bounds) -> Bounds) -> Val {
        for (small, large) in [(b, a), (a, b)] {
            if self.range(small).is_empty() || a == b {
                return large;
            }
        }
        let mut node: Node = Node::new(Op::Opaque, kind, Val::NOTHING, Val::NOTHING, range, 0);
        let forms: Option<(Form, Form)> =
            self.form_of(a).zip(self.form_of(b)).filter(|_: &(Form, Form)| range.is_tame());
        let related: Option<(Form, Form)> = forms.filter(|(p, q): &(Form, Form)| p.start < p.end || q.start < q.end);
        let draft: Option<Draft> =
            related.and_then(|(p, q): (Form, Form)| self.combine(rule(p.centre, q.centre), &p, &q, rule));
        if let Some(draft) = draft {
            (node.centre, node.first_term, node.term_count) =
                (draft.centre, draft.start as u32, (self.terms.len() - draft.start) as u32);
        }
        self.allocate(node).map_or(Val::NOTHING, Val::of_node)
    }

    pub fn join(&mut self, kind: Kind, a: Val, b: Val) -> Val {
        let range: Range = self.range(a).join(self.range(b));
        self.upper_bound(kind, [a, b], range, Bounds::hull)
    }

    /// How many nodes there are: see [`absorb`](Self::absorb).
    pub fn age(&self) -> usize {
        self.live
    }

    /// A value that is `all` or `one`, and related to neither. If `all` was made since `age`, by
    /// this function, it is enlarged in place: nothing has used it yet.
    pub fn absorb(&mut self, kind: Kind, all: Val, one: Val, age: usize, chooser: Val) -> Val {
        let (all, one): (Val, Val) = (self.resolve(all), self.resolve(one));
        if all == one {
            return all;
        }
        self.work += 2;
        let range: Range = self.range(all).join(self.range(one));
        let inputs: u32 = self.inputs_of(all) | self.inputs_of(one) | self.inputs_of(self.resolve(chooser));
        let Some(id): Option<usize> = all.node().filter(|&id: &usize| self.nodes[id].age as usize >= age) else {
            return self.fresh(kind, range, inputs);
        };
        let centre: Bounds = Bounds::point(if range.is_tame() { range.bounds().middle() } else { 0.0 });
        self.nodes[id] = Node { range, centre, inputs, ..self.nodes[id] };
        all
    }

    pub fn widen_value(&mut self, kind: Kind, old: Val, new: Val, thresholds: &[f64]) -> Val {
        if self.is_included(new, old) {
            return old;
        }
        let (x, y): (Range, Range) = (self.range(old), self.range(new));
        self.upper_bound(kind, [old, new], widened(kind, x, y, 15, thresholds), widen_bounds)
    }

    /// Keeps the cases in which `condition` holds, unless there are none.
    pub fn try_assume(&mut self, condition: Val) -> bool {
        let trail: usize = self.trail.len();
        let holds: bool = self.decide(condition, true);
        if !holds {
            self.undo(trail);
        }
        holds
    }

    /// Sound: an operand inside the other is the meet, and otherwise a new variable covers what they share.
    pub fn meet(&mut self, kind: Kind, a: Val, b: Val) -> Val {
        match (self.range(a), self.range(b)) {
            (x, y) if y.encloses(x) => a,
            (x, y) if x.encloses(y) => b,
            (x, y) => self.fresh(kind, x.meet(y), 0),
        }
    }
}
