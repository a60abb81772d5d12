//! The paper's order, join, meet and widening on single values.

use super::{slopes, Rules};
use crate::engine::store::{Form, Node, Origin, Val};
use crate::numeric::bounds::{Bounds, TAME};
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;

/// Longer forms are not worth joining where paths meet: their slopes rarely agree.
const LONGEST_JOINED_FORM: usize = 48;

/// Nor is a form whose centre takes up more than this part of the range.
const VAGUEST_CENTRE: f64 = 0.75;

/// Work charged for each element that an unknown index may choose.
const ELEMENT_COST: u64 = 2;

/// The widening of intervals: a bound that moved goes as far as a form allows.
fn widen_bounds(old: Bounds, new: Bounds) -> Bounds {
    Bounds::new(if new.lo < old.lo { -TAME } else { old.lo }, if new.hi > old.hi { TAME } else { old.hi })
}

impl Rules {
    /// The form of a value, which says nothing if it has none.
    fn form_of(&mut self, val: Val) -> Option<Form> {
        let range = self.range(val);
        self.store.form(val, range)
    }

    /// The paper's `M`.
    pub fn centre(&mut self, val: Val) -> Option<Bounds> {
        self.form_of(val).map(|form| form.centre)
    }

    /// The paper's order, part by part. A value without terms is its range alone.
    pub fn is_included(&mut self, a: Val, b: Val) -> bool {
        let [x, y] = [a, b].map(|val| self.range(val));
        if a == b || x.is_empty() || !y.encloses(x) {
            return a == b || x.is_empty();
        }
        if self.store.terms_of(b).is_empty() {
            return true;
        }
        let [Some(p), Some(q)] = [a, b].map(|val| self.form_of(val)) else { return false };
        let mut included = q.centre.encloses(p.centre);
        self.store.for_each_pair(&p, &q, |_, [s, t]| included &= t.encloses(s));
        included
    }

    /// Sound: `rule` encloses both of its operands, and so does the range.
    fn upper_bound(&mut self, kind: Kind, [a, b]: [Val; 2], range: Range, rule: fn(Bounds, Bounds) -> Bounds) -> Val {
        for (small, large) in [(b, a), (a, b)] {
            if self.range(small).is_empty() || a == b {
                return large;
            }
        }
        let forms = self.form_of(a).zip(self.form_of(b));
        let related = forms.filter(|(p, q)| range.is_tame() && !(p.is_plain() && q.is_plain()));
        let draft = related.and_then(|(p, q)| self.store.combine(rule(p.centre, q.centre), &p, &q, rule));
        let Some(id) = self.store.allocate(Node::new(Origin::Opaque, kind, range, 0)) else { return Val::NOTHING };
        if let Some(draft) = draft {
            self.store.set_form(id, draft);
        }
        Val::of_node(id)
    }

    /// The paper's join.
    pub fn join(&mut self, kind: Kind, a: Val, b: Val) -> Val {
        let range = self.range(a).join(self.range(b));
        self.upper_bound(kind, [a, b], range, Bounds::hull)
    }

    /// The paper's widening, given a `range` that encloses both values.
    pub fn widen(&mut self, kind: Kind, old: Val, new: Val, range: Range) -> Val {
        self.upper_bound(kind, [old, new], range, widen_bounds)
    }

    /// The paper's meet. Sound: an operand inside the other is the meet, and otherwise a new
    /// variable covers what they share.
    pub fn meet(&mut self, kind: Kind, a: Val, b: Val) -> Val {
        match [a, b].map(|val| self.range(val)) {
            [x, y] if y.encloses(x) => a,
            [x, y] if x.encloses(y) => b,
            [x, y] => self.store.fresh(kind, x.meet(y), 0),
        }
    }

    /// Gives a value from two paths the join of its sides' forms, where that explains its range.
    /// A side that is absent adds nothing. Only facts that both paths share may be in force.
    pub fn join_forms(&mut self, id: usize) {
        let store = &mut self.store;
        let Node { origin, range, .. } = *store.node(id);
        let [a, b, _] = origin.sources();
        let one_sided = a == Val::NOTHING || b == Val::NOTHING;
        let form = |side, other| {
            let side = if side == Val::NOTHING { other } else { side };
            let form = store.form(side, store.stored_range(side).meet(range));
            form.filter(|form| one_sided || form.term_count() <= LONGEST_JOINED_FORM)
        };
        let mut draft = form(a, b).zip(form(b, a)).and_then(|(p, q)| slopes::hull(store, &p, &q));
        if let Some(vague) =
            draft.take_if(|draft| !one_sided && draft.centre.width() > VAGUEST_CENTRE * range.bounds().width())
        {
            store.discard(vague);
        }
        store.attach(id, draft);
    }

    /// A value that is `all` or `one`, as `chooser` decides, and related to neither. If `all` was made
    /// since `age`, by this function, it is enlarged in place: nothing has used it yet.
    pub fn absorb(&mut self, kind: Kind, all: Val, one: Val, age: usize, chooser: Val) -> Val {
        let all = self.store.resolve(all);
        let one = self.store.resolve(one);
        if all == one {
            return all;
        }
        self.store.pass.work += ELEMENT_COST;
        let range = self.range(all).join(self.range(one));
        let store = &mut self.store;
        let inputs = store.inputs_of(all) | store.inputs_of(one) | store.inputs_of(store.resolve(chooser));
        match store.made_since(all, age) {
            Some(id) if !range.is_empty() => store.enlarge(id, range, inputs),
            _ => {
                store.pass.log.guess_unless_single(kind, range);
                return store.fresh(kind.holding(range), range, inputs);
            }
        }
        all
    }
}
