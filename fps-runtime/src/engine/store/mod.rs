//! Values, their forms, and the facts in force about them.
//!
//! # Invariant
//!
//! Take an execution on the current path. A node is *absent* from it if it has not computed the
//! node, or if the node is the payload of another variant. [`Val::NOTHING`] is absent from all.
//! Nothing is claimed of an absent value, so an empty range means "absent", and the path is only
//! impossible if it reads that value. For each node that is present and no assignment:
//!
//! 1. Its value lies in its range, and its range within its type, whichever facts are undone.
//! 2. Its value follows from its sources as its origin says. They are older, and no assignments.
//! 3. If it has terms, its value is a point of its centre plus, for each term, a point of the slope
//!    times the offset of that variable from its own centre. The terms are sorted by variable.
//! 4. A variable is a node whose one term is itself. It is no newer than the forms that use it. If
//!    it is absent, the slopes on it hold zero, so any point will do for it.
//!
//! Debug builds check what of this needs no execution, in `check`.

mod assignments;
mod check;
mod collect;
mod fact;
mod form;
mod node;
mod sums;
mod table;
mod thin;
mod trail;
mod value;

pub use fact::Fact;
pub use form::{Draft, Form, Term};
pub use node::{Connective, Node, Op, Origin};
pub use table::Table;
pub use value::Val;

use super::pass::Pass;
use crate::buffer::{Buffer, SCALE};
use crate::numeric::bounds::Bounds;
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;
use crate::options::Options;
use form::StoredForm;
use table::NODES;

const TERMS: usize = 96 * SCALE;
const FACTS: usize = 20 * SCALE;

/// A form whose ι is this many times wider than the plain range gives way to a new variable.
const USELESS: f64 = 8.0;

pub struct Store {
    pub pass: Pass,
    nodes: Buffer<Node, NODES>,
    /// A permutation of the nodes: the first `live` are in use, oldest first.
    by_age: Buffer<u32, NODES>,
    live: usize,
    /// The terms of the live nodes, in the order of their ages.
    terms: Buffer<Term, TERMS>,
    /// For each fact that the current path has learnt, the one that it replaced.
    trail: Buffer<Fact, FACTS>,
    /// Changes whenever a range does; a node of an older epoch may be wider than need be.
    epoch: u32,
}

/// How full the store was at some moment. The nodes and terms made since can be collected.
#[derive(Clone, Copy, Debug)]
pub struct Watermark {
    pub age: usize,
    terms: usize,
}

/// The centre of a variable.
#[cfg_attr(feature = "alloc", inline(always))]
fn centre_of(range: Range) -> Bounds {
    Bounds::point(if range.bounds().is_tame() && range.has_numbers() { range.bounds().middle() } else { 0.0 })
}

impl Store {
    #[inline(always)]
    pub fn new(options: Options) -> Self {
        Self {
            pass: Pass::new(options),
            nodes: Buffer::new(),
            by_age: Buffer::new(),
            live: 0,
            terms: Buffer::new(),
            trail: Buffer::new(),
            epoch: 0,
        }
    }

    /// Forgets every value, and keeps the memory.
    pub fn clear(&mut self) {
        self.pass.rewind();
        self.live = 0;
        self.terms.truncate(0);
        self.trail.truncate(0);
    }

    /// The most nodes that it has held.
    #[cfg(feature = "std")]
    pub fn peak(&self) -> usize {
        self.nodes.len()
    }

    /// The age of the next node.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn age(&self) -> usize {
        self.live
    }

    pub fn watermark(&self) -> Watermark {
        Watermark { age: self.live, terms: self.terms.len() }
    }

    /// Whether there is room for nodes that only add precision.
    pub fn has_spare_nodes(&self) -> bool {
        self.live < Buffer::<Node, NODES>::CAPACITY / 2
    }

    /// A table for the nodes from `age` on.
    #[inline(always)]
    pub fn table<T: Copy + Default>(&self, age: usize) -> Table<T> {
        Table::new(age..self.live)
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn node(&self, id: usize) -> &Node {
        &self.nodes[id]
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn node_of(&self, val: Val) -> Option<&Node> {
        val.node().map(|id| &self.nodes[id])
    }

    /// The node with a number that may be out of date. One that was collected is on no path.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn recall(&self, id: usize) -> Option<&Node> {
        self.nodes.get(id).filter(|node| node.age() < self.live && node.is_on_path())
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn id_at(&self, age: usize) -> usize {
        self.by_age[age] as usize
    }

    /// Whether a handle is a constant, absent, or a node that has not been freed.
    pub fn is_live(&self, val: Val) -> bool {
        val.node().is_none_or(|id| self.nodes[id].age() < self.live && self.id_at(self.nodes[id].age()) == id)
    }

    /// The node of a value, if it was made at `age` or later.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn made_since(&self, val: Val, age: usize) -> Option<usize> {
        val.node().filter(|&id| self.nodes[id].age() >= age)
    }

    /// The range of a resolved value, as last computed.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn stored_range(&self, val: Val) -> Range {
        match val.node() {
            Some(id) => self.nodes[id].range,
            None => val.as_constant().map_or(Range::EMPTY, Range::point),
        }
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn inputs_of(&self, val: Val) -> u32 {
        self.node_of(val).map_or(0, |node| node.inputs)
    }

    /// The value that `val` is a copy of, or else itself.
    pub fn original(&self, mut val: Val) -> Val {
        while let Some(&Node { origin: Origin::Operation { op: Op::Copy, a, .. }, .. }) = self.node_of(val) {
            val = a;
        }
        val
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn is_independent(&self, id: usize) -> bool {
        let form = &self.nodes[id].form;
        form.len() == 1 && self.terms[form.terms().start].variable as usize == id
    }

    /// Stores a node without a form, unless there is no room.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn allocate(&mut self, node: Node) -> Option<usize> {
        let node = Node { age: self.live as u32, epoch: self.epoch, ..node };
        let id = self.by_age.get(self.live).map_or(self.live, |&id| id as usize);
        if id < self.nodes.len() {
            self.nodes[id] = node;
        } else {
            let stored = self.nodes.push(node) && self.by_age.push(id as u32);
            self.pass.need(stored).then_some(())?;
        }
        self.live += 1;
        self.check_node(id);
        Some(id)
    }

    /// The paper's κ: makes a node an independent variable, or a plain range if there is no room.
    /// No newer node has a form.
    #[cfg_attr(feature = "alloc", inline(always))]
    fn make_independent(&mut self, id: usize) {
        let start = self.terms.len();
        let node = &mut self.nodes[id];
        let stored = node.kind != Kind::Bool && self.terms.push(Term { variable: id as u32, slope: Bounds::ONE });
        node.form = StoredForm::new(centre_of(node.range), start..start + usize::from(stored));
    }

    /// A value that may be anything in `range`, unrelated to all others.
    pub fn fresh(&mut self, kind: Kind, range: Range, inputs: u32) -> Val {
        self.independent(Node::new(Origin::Opaque, kind, range, inputs))
    }

    /// Stores a node as a variable, unless it is a constant or absent.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn independent(&mut self, node: Node) -> Val {
        if let Some(x) = node.range.as_point() {
            return Val::constant(x);
        }
        let Some(id) = (!node.range.is_empty()).then(|| self.allocate(node)).flatten() else {
            return Val::NOTHING;
        };
        self.make_independent(id);
        Val::of_node(id)
    }

    /// Enlarges a variable that nothing has used yet.
    pub fn enlarge(&mut self, id: usize, range: Range, inputs: u32) {
        let node = &mut self.nodes[id];
        node.kind = node.kind.holding(range);
        node.range = range;
        node.inputs = inputs;
        node.form.centre = centre_of(range);
        self.check_node(id);
    }

    /// Gives a node the form `draft`, whatever that is worth. No newer node has a form.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn set_form(&mut self, id: usize, draft: Draft) {
        self.nodes[id].form = StoredForm::new(draft.centre, draft.start..self.terms.len());
        self.check_form(id);
    }

    /// The same if the form is worth having, and else makes the node a variable.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn attach(&mut self, id: usize, draft: Option<Draft>) {
        if let Some(draft) = draft {
            let node = &self.nodes[id];
            let useful =
                self.terms.len() > draft.start && draft.reals().width() <= USELESS * node.range.bounds().width();
            if useful && draft.centre.is_tame() && node.range.is_tame() && node.kind != Kind::Bool {
                return self.set_form(id, draft);
            }
            self.discard(draft);
        }
        self.make_independent(id);
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn discard(&mut self, draft: Draft) {
        self.terms.truncate(draft.start);
    }

    /// Stores a result: as a constant if it is one, and else as a node. Without a result, the path ends.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn finish(&mut self, node: Node, draft: Option<Draft>) -> Val {
        let constant = node.range.as_point();
        self.pass.alive &= !node.range.is_empty();
        if let Some(id) = (constant.is_none() && self.pass.alive).then(|| self.allocate(node)).flatten() {
            self.attach(id, draft);
            return Val::of_node(id);
        }
        if let Some(draft) = draft {
            self.discard(draft);
        }
        constant.map_or(Val::NOTHING, Val::constant)
    }
}
