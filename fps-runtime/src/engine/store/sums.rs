//! Reads forms, and builds new ones term by term.

use super::{Draft, Form, Store, Term, Val};
use crate::numeric::bounds::{Bounds, Sum, TAME};
use crate::numeric::range::Range;

/// Room that is left to the terms of new variables.
const RESERVE: usize = 4;

/// Stands for the end of a form, in a walk along two.
const END: Term = Term { variable: u32::MAX, slope: Bounds::ZERO };

/// A walk along two forms, by variable.
struct Pairs {
    left: core::ops::Range<usize>,
    right: core::ops::Range<usize>,
}

impl Pairs {
    #[cfg_attr(feature = "alloc", inline(always))]
    fn new(a: &Form, b: &Form) -> Self {
        Self { left: a.start..a.end, right: b.start..b.end }
    }

    /// The next variable, and the slope of each form on it.
    #[cfg_attr(feature = "alloc", inline(always))]
    fn next(&mut self, terms: &[Term]) -> Option<(u32, [Bounds; 2])> {
        if self.left.is_empty() && self.right.is_empty() {
            return None;
        }
        let left = if self.left.is_empty() { END } else { terms[self.left.start] };
        let right = if self.right.is_empty() { END } else { terms[self.right.start] };
        let variable = left.variable.min(right.variable);
        self.left.start += usize::from(left.variable == variable);
        self.right.start += usize::from(right.variable == variable);
        let slope = |term: Term| if term.variable == variable { term.slope } else { Bounds::ZERO };
        Some((variable, [slope(left), slope(right)]))
    }
}

impl Store {
    /// The form of a resolved value whose current range is `range`, if that may have one.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn form(&self, val: Val, range: Range) -> Option<Form> {
        let range = range.is_tame().then_some(range.bounds())?;
        Some(match self.node_of(val) {
            Some(node) if !node.form.is_empty() => Form::new(range, &node.form),
            _ => Form::plain(range),
        })
    }

    /// The terms of a resolved value.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn terms_of(&self, val: Val) -> &[Term] {
        self.node_of(val).map_or(&[], |node| &self.terms[node.form.terms()])
    }

    /// The slope of a value on an independent variable.
    pub fn slope(&self, val: Val, variable: Val) -> Bounds {
        let terms = self.terms_of(self.resolve(val));
        terms
            .iter()
            .find(|term| Some(term.variable as usize) == variable.node())
            .map_or(Bounds::ZERO, |term| term.slope)
    }

    /// The width of the variable of a term.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn width(&self, variable: u32) -> f64 {
        self.nodes[variable as usize].range.bounds().width()
    }

    /// Shows `each` every variable of two forms, with their slopes on it.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn for_each_pair(&self, a: &Form, b: &Form, mut each: impl FnMut(u32, [Bounds; 2])) {
        let mut pairs = Pairs::new(a, b);
        while let Some((variable, slopes)) = pairs.next(&self.terms) {
            each(variable, slopes);
        }
    }

    /// Adds a term times the offset of its variable to `sum`. That is of no use unless the variable
    /// is tame, which this returns.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn accumulate(&self, sum: &mut Sum, term: Term) -> bool {
        let variable = &self.nodes[term.variable as usize];
        sum.add(term.slope, variable.range.bounds(), variable.form.centre.lo);
        variable.range.is_tame()
    }

    /// The paper's ι of a node that has terms.
    pub fn reals(&mut self, id: usize) -> Option<Bounds> {
        let form = self.nodes[id].form;
        self.pass.work += form.len() as u64;
        let mut sum = Sum::default();
        let tame = self.terms[form.terms()].iter().all(|&term| self.accumulate(&mut sum, term));
        tame.then(|| form.centre + sum.total())
    }

    /// The form with the given centre, and the slope `rule(slope in a, slope in b)` on each variable.
    #[inline(always)]
    pub fn combine(
        &mut self,
        centre: Bounds,
        a: &Form,
        b: &Form,
        rule: impl Fn(Bounds, Bounds) -> Bounds,
    ) -> Option<Draft> {
        // A copy of the loop for each rule is faster, and one for all takes less flash.
        #[cfg(not(feature = "alloc"))]
        let rule = &rule;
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
        let start = self.terms.len();
        let mut pairs = Pairs::new(a, b);
        let mut spread = Sum::default();
        let mut tame = true;
        while let Some((variable, [s, t])) = pairs.next(&self.terms) {
            let slope = rule(s, t);
            let term = Term { variable, slope };
            if slope.magnitude() > 1.0 / TAME && self.terms.room() > RESERVE && self.terms.push(term) {
                tame &= slope.is_tame() & self.accumulate(&mut spread, term);
            } else {
                // Sound: a term that is negligible, or finds no room, goes into the centre.
                let mut folded = Sum::default();
                tame &= slope.is_tame() & self.accumulate(&mut folded, term);
                centre = centre + folded.total();
            }
        }
        self.pass.work += (self.terms.len() - start) as u64;
        if !tame {
            self.terms.truncate(start);
        }
        tame.then_some(Draft { centre, spread: spread.total(), start })
    }

    /// Lets `rule` take a draft as an operand, and discards that afterwards.
    pub fn build_on(&mut self, draft: Draft, rule: impl FnOnce(&mut Self, &Form) -> Option<Draft>) -> Option<Draft> {
        let form = Form { range: draft.reals(), centre: draft.centre, start: draft.start, end: self.terms.len() };
        let result = rule(self, &form);
        self.terms.retain_within(form.start, form.end, |_| false);
        result.map(|result| Draft { start: form.start, ..result })
    }
}
