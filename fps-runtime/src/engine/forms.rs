//! Slope forms: their sums, and the paper's ι.

use super::store::Node;
use super::{Engine, Val};
use crate::numeric::bounds::{Bounds, Sum, TAME};
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;

/// A slope on one independent variable. The terms of a form are sorted by variable.
#[derive(Clone, Copy, Debug)]
pub(super) struct Term {
    pub variable: u32,
    pub slope: Bounds,
}

/// An operand: its current range, and its form.
#[derive(Clone, Copy, Debug)]
pub(super) struct Form {
    pub range: Bounds,
    pub centre: Bounds,
    pub start: usize,
    pub end: usize,
}

impl Form {
    pub const ZERO: Self = Self::plain(Bounds::ZERO);

    #[cfg_attr(feature = "alloc", inline(always))]
    pub const fn plain(range: Bounds) -> Self {
        Self { range, centre: range, start: 0, end: 0 }
    }

    /// A point of the range, near the centre, to expand a function about.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn anchor(&self) -> f64 {
        self.range.nearest(self.centre.middle())
    }
}

/// A form under construction, whose terms are those from `start` to the end of the store.
#[derive(Clone, Copy, Debug)]
pub(super) struct Draft {
    pub centre: Bounds,
    /// The sum of the slopes times their offsets.
    pub spread: Bounds,
    pub start: usize,
}

impl Draft {
    /// The paper's ι.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn reals(&self) -> Bounds {
        self.centre + self.spread
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn shifted(self, offset: Bounds) -> Self {
        Self { centre: self.centre + offset, ..self }
    }
}

/// A form whose ι is this many times wider than the plain range gives way to a new variable.
const USELESS: f64 = 8.0;

impl Engine {
    /// The form of a resolved value whose current range is `range`, if that may have one.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub(super) fn form(&self, val: Val, range: Range) -> Option<Form> {
        let mut form: Form = Form::plain(range.is_tame().then_some(range.bounds())?);
        if let Some(node) = val.node().map(|id: usize| &self.nodes[id]).filter(|node: &&Node| node.term_count > 0) {
            (form.centre, form.start, form.end) = (node.centre, node.terms().start, node.terms().end);
        }
        Some(form)
    }

    /// Adds a term times the offset of its variable to `sum`, if that variable is tame.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub(super) fn accumulate(nodes: &[Node], sum: &mut Sum, term: Term) -> bool {
        let variable: &Node = &nodes[term.variable as usize];
        sum.add(term.slope, variable.range.bounds(), variable.centre.lo);
        variable.range.is_tame()
    }

    /// The paper's ι of a node that has terms.
    pub(super) fn reals(&mut self, id: usize) -> Option<Bounds> {
        let (node, mut sum): (&Node, Sum) = (&self.nodes[id], Sum::default());
        self.work += u64::from(node.term_count);
        let tame: bool =
            self.terms[node.terms()].iter().all(|&term: &Term| Self::accumulate(&self.nodes, &mut sum, term));
        tame.then(|| node.centre + sum.total())
    }

    /// The form with the given centre, and the slope `rule(slope in a, slope in b)` on each variable.
    #[inline(always)]
    pub(super) fn combine(
        &mut self,
        centre: Bounds,
        a: &Form,
        b: &Form,
        rule: impl Fn(Bounds, Bounds) -> Bounds,
    ) -> Option<Draft> {
        // A copy of the loop for each rule is faster, and one for all takes less flash.
        #[cfg(not(feature = "alloc"))]
        let rule: &dyn Fn(Bounds, Bounds) -> Bounds = &rule;
        self.merge_terms(centre, a, b, rule)
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    fn merge_terms(
        &mut self,
        mut centre: Bounds,
        a: &Form,
        b: &Form,
        rule: impl Fn(Bounds, Bounds) -> Bounds,
    ) -> Option<Draft> {
        let (mut i, mut j, start): (usize, usize, usize) = (a.start, b.start, self.terms.len());
        let (mut spread, mut tame): (Sum, bool) = (Sum::default(), true);
        let absent: Term = Term { variable: u32::MAX, slope: Bounds::ZERO };
        while i < a.end || j < b.end {
            let left: Term = if i < a.end { self.terms[i] } else { absent };
            let right: Term = if j < b.end { self.terms[j] } else { absent };
            let variable: u32 = left.variable.min(right.variable);
            let (in_left, in_right): (bool, bool) = (left.variable == variable, right.variable == variable);
            (i, j) = (i + usize::from(in_left), j + usize::from(in_right));
            let slope: Bounds = rule(
                if in_left { left.slope } else { Bounds::ZERO },
                if in_right { right.slope } else { Bounds::ZERO },
            );
            let term: Term = Term { variable, slope };
            if slope.magnitude() > 1.0 / TAME && self.terms.room() > 4 && self.terms.push(term) {
                tame &= slope.is_tame() & Self::accumulate(&self.nodes, &mut spread, term);
            } else {
                // Sound: a term that is negligible, or finds no room, goes into the centre.
                let mut folded: Sum = Sum::default();
                tame &= slope.is_tame() & Self::accumulate(&self.nodes, &mut folded, term);
                centre = centre + folded.total();
            }
        }
        self.work += (self.terms.len() - start) as u64;
        if !tame {
            self.terms.truncate(start);
        }
        tame.then_some(Draft { centre, spread: spread.total(), start })
    }

    /// The form of `f(x)`, given `f(anchor)` and the slopes of `f` from there over the range of `x`.
    /// Sound: `f(x) = f(anchor) + slope * (x - anchor)`, and `x` is its form.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub(super) fn expand(&mut self, x: &Form, anchor: f64, value: Bounds, slope: Bounds) -> Option<Draft> {
        let centre: Bounds = value + slope * (x.centre - Bounds::point(anchor));
        slope.is_tame().then(|| self.combine(centre, x, &Form::ZERO, |s: Bounds, _: Bounds| s * slope))?
    }

    /// The paper's join of two forms. Sound: each execution takes its centre and slopes from one of them.
    pub(super) fn hull(&mut self, a: &Form, b: &Form) -> Option<Draft> {
        self.combine(a.centre.hull(b.centre), a, b, Bounds::hull)
    }

    /// The reals that `a - b` may be.
    pub(super) fn difference(&mut self, a: &Form, b: &Form) -> Option<Bounds> {
        let draft: Draft = self.combine(a.centre - b.centre, a, b, |s: Bounds, t: Bounds| s - t)?;
        self.terms.truncate(draft.start);
        Some(draft.reals())
    }

    /// Gives the newest node the form `draft` if that is worth having, and else makes it a variable.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub(super) fn attach(&mut self, id: usize, draft: Option<Draft>) {
        if let Some(draft) = draft {
            let (node, count): (&mut Node, usize) = (&mut self.nodes[id], self.terms.len() - draft.start);
            let useful: bool = draft.reals().width() <= USELESS * node.range.bounds().width();
            if count > 0 && useful && draft.centre.is_tame() && node.range.is_tame() && node.kind != Kind::Bool {
                (node.centre, node.first_term, node.term_count) = (draft.centre, draft.start as u32, count as u32);
                return;
            }
            self.terms.truncate(draft.start);
        }
        self.make_independent(id);
    }

    /// Stores a result: as a constant if it is one, and else as a node.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub(super) fn finish(&mut self, node: Node, draft: Option<Draft>) -> Val {
        let constant: Option<f64> = node.range.as_point();
        self.alive &= !node.range.is_empty();
        if let Some(id) = (constant.is_none() && self.alive).then(|| self.allocate(node)).flatten() {
            self.attach(id, draft);
            return Val::of_node(id);
        }
        if let Some(draft) = draft {
            self.terms.truncate(draft.start);
        }
        constant.map_or(Val::NOTHING, Val::constant)
    }
}
