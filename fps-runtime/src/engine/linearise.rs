//! Gives rounding errors a variable of their own at loop heads.
//!
//! The widths of a centre and its slopes grow as plain intervals do, which no stable filter
//! survives. Moved into one new variable, they cancel in later iterations as real errors do.

use super::forms::Term;
use super::loops::{Loop, Phase};
use super::store::Node;
use super::{Engine, Op, Val};
use crate::buffer::SCALE;
use crate::numeric::bounds::{greater, Bounds, Sum};
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;

/// How many of a loop's own variables its state may keep.
const VARIABLES: usize = if cfg!(feature = "alloc") { 4096 } else { 4 * SCALE };

/// Marks in a variable's `scratch`: it occurs in one form, in another, and it matters in some form.
const ONCE: u32 = 1;
const TWICE: u32 = 2;
const MATTERS: u32 = 4;
const KEPT: u32 = ONCE | TWICE | MATTERS;

impl Engine {
    /// Gives each cell a value with thin slopes on few variables, and with its current range built in.
    pub(super) fn linearise(&mut self) {
        // A long loop that is far from linear gains nothing from variables as small as rounding errors.
        let inner: Loop = *self.inner();
        let rough: bool = inner.is_curved && inner.phase == Phase::Unroll && inner.steps > 64;
        let mut coarseness: f32 = (inner.coarseness / 4.0).max(if rough { 1e-4 } else { 0.0 });
        while self.mark_variables(f64::from(coarseness)) > VARIABLES {
            self.unmark_variables();
            coarseness = (4.0 * coarseness).max(1e-9);
        }
        self.inner().coarseness = coarseness;
        for index in self.inner_cells() {
            let value: Val = self.cells[index].value;
            // Cells that hold one value go on doing so.
            let earlier: Option<usize> = self.first_holder(index);
            self.cells[index].probe = match (self.own_node(value), earlier) {
                (Some(_), Some(earlier)) => self.cells[earlier].probe,
                (Some(id), None) => self.thin(id, self.cells[index].kind, self.cell_range(index)),
                (None, _) => value,
            };
        }
        self.unmark_variables();
        for index in self.inner_cells() {
            self.cells[index].value = self.cells[index].probe;
        }
    }

    /// A recent cell before `index` with the same value, type and range.
    fn first_holder(&self, index: usize) -> Option<usize> {
        let (value, kind): (Val, Kind) = (self.cells[index].value, self.cells[index].kind);
        (self.inner_cells().start.max(index.saturating_sub(64))..index).find(|&other: &usize| {
            self.cells[other].value == value
                && self.cells[other].kind == kind
                && self.cell_range(other).same(self.cell_range(index))
        })
    }

    /// Marks the variables of the cells, and returns how many of the loop's own are worth keeping:
    /// those that relate two cells, and that are not small beside the errors of each.
    fn mark_variables(&mut self, coarseness: f64) -> usize {
        let (mut kept, age): (usize, usize) = (0, self.inner().age);
        for index in self.inner_cells() {
            let Some(id): Option<usize> =
                self.own_node(self.cells[index].value).filter(|_: &usize| self.first_holder(index).is_none())
            else {
                continue;
            };
            let node: Node = self.nodes[id];
            let width =
                |engine: &Self, term: &Term| -> f64 { engine.nodes[term.variable as usize].range.bounds().width() };
            let noise: f64 = self.terms[node.terms()]
                .iter()
                .fold(node.centre.width(), |sum: f64, term: &Term| sum + term.slope.width() * width(self, term));
            let floor: f64 = greater(noise / 16.0, greater(coarseness, 1e-12) * node.range.bounds().width());
            self.inner().is_curved |= noise - node.centre.width() > 1e-4 * node.range.bounds().width();
            self.work += u64::from(node.term_count);
            for term in node.terms() {
                let term: Term = self.terms[term];
                let matters: bool = term.slope.magnitude() * width(self, &term) > floor;
                let variable: &mut Node = &mut self.nodes[term.variable as usize];
                let before: u32 = variable.scratch;
                variable.scratch |= ONCE | (before & ONCE) << 1 | if matters { MATTERS } else { 0 };
                kept += usize::from(variable.scratch == KEPT && before != KEPT && variable.age as usize >= age);
            }
        }
        kept
    }

    fn unmark_variables(&mut self) {
        for index in self.inner_cells() {
            for term in self.own_node(self.cells[index].value).map_or(0..0, |id: usize| self.nodes[id].terms()) {
                let variable: usize = self.terms[term].variable as usize;
                self.nodes[variable].scratch = 0;
            }
        }
    }

    /// A value equal to the node `id`, in `range`, whose slopes are points.
    /// Sound: the new variable ranges over everything else that the old form may add.
    fn thin(&mut self, id: usize, kind: Kind, range: Range) -> Val {
        let old: Node = self.nodes[id];
        if let Some(constant) = range.as_point() {
            return Val::constant(constant);
        }
        let (start, age): (usize, usize) = (self.terms.len(), self.inner().age);
        let unchanged: bool = range.same(old.range) && !old.tested;
        let (mut rest, mut tame): (Sum, bool) = (Sum::default(), old.term_count > 0 && range.is_tame());
        let mut exact: bool = old.centre.lo == old.centre.hi;
        let mut folded: u32 = 0;
        for index in old.terms() {
            let Term { variable, slope }: Term = self.terms[index];
            let source: &Node = &self.nodes[variable as usize];
            let worthy: bool = source.scratch == KEPT || (source.age as usize) < age || variable as usize == id;
            let middle: Bounds = Bounds::point(slope.middle());
            let kept: bool = worthy && self.terms.room() > 8 && self.terms.push(Term { variable, slope: middle });
            exact &= slope == middle;
            folded += u32::from(!kept);
            if !kept || slope != middle {
                tame &= Self::accumulate(
                    &self.nodes,
                    &mut rest,
                    Term { variable, slope: if kept { slope - middle } else { slope } },
                );
            }
        }
        self.work += u64::from(old.term_count);
        if range.is_empty() || unchanged && (exact && folded == 0 || old.term_count == 0) {
            self.terms.truncate(start);
            return if range.is_empty() { Val::NOTHING } else { Val::of_node(id) };
        }
        let mut node: Node = Node::new(Op::Copy, kind, Val::of_node(id), Val::FALSE, range, old.inputs);
        let Some(rest): Option<Bounds> =
            Some(old.centre + rest.total()).filter(|rest: &Bounds| tame && rest.is_tame() && self.terms.len() > start)
        else {
            self.terms.truncate(start);
            return self.independent(node);
        };
        node.centre = rest;
        // The terms of a node must lie in the order of the nodes' ages, so the new variable's own term moves in front.
        let mut first_term: usize = start;
        if let Some(noise) = (rest.lo < rest.hi)
            .then(|| self.fresh(Kind::F64, Range::between(rest.lo, rest.hi), old.inputs).node())
            .flatten()
        {
            self.terms[start..].rotate_right(1);
            (self.nodes[noise].first_term, first_term, node.centre) =
                (start as u32, start + 1, self.nodes[noise].centre);
            let stored: bool = self.terms.push(self.terms[start]);
            self.need(stored);
            let position: usize = self.terms[first_term..self.terms.len() - 1]
                .partition_point(|term: &Term| (term.variable as usize) < noise);
            self.terms[first_term + position..].rotate_right(1);
        }
        (node.first_term, node.term_count) = (first_term as u32, (self.terms.len() - first_term) as u32);
        self.allocate(node).map_or(Val::NOTHING, Val::of_node)
    }
}
