//! The store's invariant, as far as it needs no execution. Each check costs no more than the step
//! that it follows, and nothing without debug assertions.

use super::{Fact, Origin, Store, Val, Watermark};

impl Store {
    #[inline(always)]
    fn checks(&self) -> bool {
        cfg!(debug_assertions) && !self.pass.has_given_up()
    }

    #[inline(always)]
    pub(super) fn check_node(&self, id: usize) {
        if self.checks() {
            self.assert_node(id);
        }
    }

    #[inline(always)]
    pub(super) fn check_form(&self, id: usize) {
        if self.checks() {
            self.assert_form(id);
        }
    }

    #[inline(always)]
    pub(super) fn check_fact(&self, fact: &Fact) {
        if self.checks() {
            self.assert_fact(fact);
        }
    }

    /// After a collection.
    #[inline(always)]
    pub(super) fn check_since(&self, since: Watermark) {
        if self.checks() {
            (since.age..self.live).for_each(|age| self.assert_node(self.id_at(age)));
        }
    }

    fn assert_node(&self, id: usize) {
        let node = &self.nodes[id];
        assert!(self.is_live(Val::of_node(id)) && !node.captured, "misfiled: {node:?}");
        if let Origin::Assignment { previous, target, .. } = node.origin {
            return assert!(self.is_live(previous) && self.is_live(target), "a place has a freed value: {node:?}");
        }
        let range = &node.range;
        let fits = if node.kind.is_float() { range.trim == [0, 0] } else { node.kind.everything().encloses(*range) };
        assert!(fits && !range.is_empty(), "a range does not fit its type: {node:?}");
        for source in node.origin.sources() {
            let is_older = self.node_of(source).is_none_or(|source| source.age < node.age && !source.is_assignment());
            assert!(is_older && self.is_live(source), "a source is freed, newer or unresolved: {node:?}");
        }
        self.assert_form(id);
    }

    fn assert_form(&self, id: usize) {
        let node = &self.nodes[id];
        let terms = &self.terms[node.form.terms()];
        assert!(terms.is_sorted_by(|s, t| s.variable < t.variable), "terms out of order: {node:?}");
        // The ends stand for the rest, which came from forms that were checked.
        for term in terms.first().into_iter().chain(terms.last()) {
            let variable = term.variable as usize;
            let is_variable = self.is_live(Val::of_node(variable)) && self.is_independent(variable);
            assert!(is_variable && self.nodes[variable].age <= node.age, "a term on no variable: {node:?}");
        }
    }

    fn assert_fact(&self, fact: &Fact) {
        let node = &self.nodes[fact.node()];
        let fits = match *fact {
            Fact::Narrowed { range, .. } => !node.is_assignment() && !range.is_empty(),
            Fact::Assigned { value, .. } => node.is_assignment() && self.is_live(value),
        };
        assert!(fits && self.is_live(Val::of_node(fact.node())), "{fact:?} does not fit {node:?}");
    }
}
