//! Assignments: nodes that stand for one value or another, by the path.
//!
//! Each leads back to the handle that its place had before, so those of one place form a chain.

use super::{Fact, Node, Origin, Store, Val};
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;

impl Store {
    /// The value that a handle has on the current path. It is no assignment.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn resolve(&self, mut val: Val) -> Val {
        while let Some(&Node { origin: Origin::Assignment { target, .. }, .. }) = self.node_of(val) {
            val = target;
        }
        val
    }

    /// The handle of a place that has `value` on the current path, and elsewhere keeps `previous`.
    pub fn assign(&mut self, previous: Val, value: Val, kind: Kind) -> Val {
        let origin = Origin::Assignment { previous, target: previous, label: 0 };
        let Some(id) = self.allocate(Node::new(origin, kind, Range::EMPTY, 0)) else { return previous };
        self.learn(Fact::Assigned { node: id as u32, value });
        Val::of_node(id)
    }

    /// The handle that a place had before this assignment.
    #[cfg_attr(feature = "alloc", inline(always))]
    fn previous(&self, id: usize) -> Val {
        match self.nodes[id].origin {
            Origin::Assignment { previous, .. } => previous,
            _ => Val::NOTHING,
        }
    }

    /// An assignment, and the earlier ones of its place back to `age`.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn chain(&self, id: usize, age: usize) -> impl Iterator<Item = usize> + '_ {
        core::iter::successors(Some(id), move |&id| self.made_since(self.previous(id), age))
    }

    /// The handle that the place of an assignment had before `age`.
    pub fn before(&self, id: usize, age: usize) -> Val {
        self.previous(self.chain(id, age).last().unwrap_or(id))
    }

    /// Makes an assignment, of which no fact is in force, the only one of its place since `age`,
    /// and gives the place `value` on the current path.
    pub fn reassign(&mut self, id: usize, age: usize, value: Val) {
        let label = self.label(id).unwrap_or(0) as u32;
        let previous = self.before(id, age);
        self.nodes[id].origin = Origin::Assignment { previous, target: previous, label };
        self.learn(Fact::Assigned { node: id as u32, value });
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn label(&self, id: usize) -> Option<usize> {
        match self.nodes[id].origin {
            Origin::Assignment { label, .. } => Some(label as usize),
            _ => None,
        }
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn set_label(&mut self, id: usize, new: usize) {
        if let Origin::Assignment { label, .. } = &mut self.nodes[id].origin {
            *label = new as u32;
        }
    }
}
