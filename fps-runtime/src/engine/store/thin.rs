//! Moves the widths of a form into a variable of their own.
//!
//! The widths of a centre and its slopes grow as plain intervals do, which no stable filter
//! survives. Moved into one new variable, they cancel in later iterations as real errors do.

use super::form::StoredForm;
use super::{Node, Op, Origin, Store, Term, Val};
use crate::numeric::bounds::{Bounds, Sum};
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;

/// Room that is left to the terms of new variables.
const RESERVE: usize = 8;

impl Store {
    /// A value equal to the node `id`, with `range` built in, whose slopes are points. Of the old
    /// variables it has only those that `keeps` accepts.
    /// Sound, whichever those are: the new variable ranges over everything else that the old form may add.
    pub fn thin(&mut self, id: usize, kind: Kind, range: Range, keeps: impl Fn(&Node) -> bool) -> Val {
        if let Some(constant) = range.as_point() {
            return Val::constant(constant);
        }
        let Node { form, inputs, .. } = self.nodes[id];
        let start = self.terms.len();
        let mut rest = Sum::default();
        let mut tame = !form.is_empty() && range.is_tame();
        let mut is_thin = form.is_empty() || form.centre.lo == form.centre.hi;
        for index in form.terms() {
            let Term { variable, slope } = self.terms[index];
            let middle = Bounds::point(slope.middle());
            let node = &self.nodes[variable as usize];
            // Only a slope that holds zero leads to a variable that may be absent. Without the zero, a
            // range that holds where the variable is present would be taken to hold everywhere.
            let may_be_absent = slope.contains(0.0) && !node.is_on_path();
            let kept = (variable as usize == id || keeps(node) && !may_be_absent)
                && self.terms.room() > RESERVE
                && self.terms.push(Term { variable, slope: middle });
            if !kept || slope != middle {
                is_thin = false;
                tame &= self.accumulate(&mut rest, Term { variable, slope: if kept { slope - middle } else { slope } });
            }
        }
        self.pass.work += form.len() as u64;
        if range.is_empty() || is_thin && range.same(self.nodes[id].range) && !self.nodes[id].tested {
            self.terms.truncate(start);
            return if range.is_empty() { Val::NOTHING } else { Val::of_node(id) };
        }
        let mut node =
            Node::new(Origin::Operation { op: Op::Copy, a: Val::of_node(id), b: Val::FALSE }, kind, range, inputs);
        let rest = form.centre + rest.total();
        if !(tame && rest.is_tame() && self.terms.len() > start) {
            self.terms.truncate(start);
            return self.independent(node);
        }
        node.form = self.with_noise(start, rest, inputs);
        self.allocate(node).map_or(Val::NOTHING, Val::of_node)
    }

    /// The form that has the terms from `start` on, and a new variable over `rest`.
    fn with_noise(&mut self, start: usize, rest: Bounds, inputs: u32) -> StoredForm {
        let noise = (rest.lo < rest.hi).then(|| self.fresh(Kind::F64, Range::between(rest.lo, rest.hi), inputs));
        let Some(noise) = noise.and_then(Val::node) else { return StoredForm::new(rest, start..self.terms.len()) };
        // Terms lie in the order of their nodes' ages, so the new variable's own term moves in front.
        let first = start + 1;
        let centre = self.nodes[noise].form.centre;
        self.terms[start..].rotate_right(1);
        self.nodes[noise].form = StoredForm::new(centre, start..first);
        let position = self.terms[first..].partition_point(|term| (term.variable as usize) < noise);
        let stored = self.terms.push(self.terms[start]);
        if self.pass.need(stored) {
            self.terms[first + position..].rotate_right(1);
        }
        StoredForm::new(centre, first..self.terms.len())
    }
}
