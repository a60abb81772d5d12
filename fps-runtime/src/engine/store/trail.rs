//! Puts facts in force, and takes them back.

use super::{Fact, Node, Origin, Store, Val};
use crate::buffer::Buffer;
use crate::numeric::range::Range;

/// Room on the trail that is left to assignments, which cannot be dropped as a narrowed range can.
const RESERVE: usize = 8;

impl Store {
    /// One entry for each fact that the current path has learnt, oldest first.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn trail(&self) -> &[Fact] {
        &self.trail
    }

    /// Whether no range has changed since that of `node` was computed.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn is_current(&self, node: &Node) -> bool {
        node.epoch == self.epoch
    }

    pub fn make_current(&mut self, id: usize) {
        self.nodes[id].epoch = self.epoch;
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn next_epoch(&mut self) {
        self.epoch = self.epoch.wrapping_add(1);
    }

    /// Notes that the nodes from `age` on may not have been computed on the current path.
    pub fn disown(&mut self, age: usize) {
        for &id in self.by_age[..self.live].iter().skip(age) {
            self.nodes[id as usize].computed = false;
        }
    }

    /// The fact in force about a node.
    fn fact(&self, id: usize) -> Fact {
        let node = &self.nodes[id];
        match node.origin {
            Origin::Assignment { target, .. } => Fact::Assigned { node: id as u32, value: target },
            _ => Fact::Narrowed { node: id as u32, range: node.range, tested: node.tested },
        }
    }

    /// Puts a fact in force, and returns the one it replaces.
    fn exchange(&mut self, fact: Fact) -> Fact {
        let old = self.fact(fact.node());
        let node = &mut self.nodes[fact.node()];
        match (fact, &mut node.origin) {
            (Fact::Assigned { value, .. }, Origin::Assignment { target, .. }) => *target = value,
            (Fact::Assigned { .. }, _) => debug_assert!(false, "a value is assigned to"),
            (Fact::Narrowed { range, tested, .. }, _) => {
                node.range = range;
                node.tested = tested;
            }
        }
        old
    }

    /// Adds a fact to the current path. A narrowed range is dropped when room is short.
    pub(super) fn learn(&mut self, fact: Fact) {
        if matches!(fact, Fact::Narrowed { .. }) && self.trail.room() < RESERVE {
            return;
        }
        self.check_fact(&fact);
        let stored = self.trail.push(self.fact(fact.node()));
        if self.pass.need(stored) {
            self.exchange(fact);
        }
    }

    /// Learns that a node lies in `range`, which is within the one that it has.
    #[inline(always)]
    pub fn narrow(&mut self, id: usize, range: Range, tested: bool) {
        self.learn(Fact::Narrowed { node: id as u32, range, tested });
    }

    /// Forgets the facts learnt since the trail had this length.
    pub fn undo(&mut self, length: usize) {
        while let Some(fact) = (self.trail.len() > length).then(|| self.trail.pop()).flatten() {
            self.exchange(fact);
            self.next_epoch();
        }
    }

    /// Takes the facts learnt since the trail had this length out of force, without losing them.
    pub fn suspend(&mut self, length: usize) {
        for index in (length..self.trail.len()).rev() {
            self.trail[index] = self.exchange(self.trail[index]);
        }
        self.next_epoch();
    }

    /// Puts suspended facts back.
    pub fn resume(&mut self, length: usize) {
        for index in length..self.trail.len() {
            self.trail[index] = self.exchange(self.trail[index]);
        }
        self.next_epoch();
    }

    /// Puts facts in force.
    pub fn adopt(&mut self, facts: &[Fact]) {
        for &fact in facts {
            let node = &self.nodes[fact.node()];
            if !matches!(fact, Fact::Narrowed { range, tested, .. } if range.same(node.range) && tested == node.tested)
            {
                self.learn(fact);
            }
        }
        self.next_epoch();
    }

    /// Widens the narrowed ranges among `facts` to hold on the current path too.
    pub fn join_ranges(&self, facts: &mut [Fact]) {
        for fact in facts {
            if let Fact::Narrowed { node, range, tested } = fact {
                let node = &self.nodes[*node as usize];
                *range = range.join(node.range);
                *tested &= node.tested;
            }
        }
    }

    /// Appends to `facts` what has been learnt since the trail had this length, once for each node
    /// older than `age`. Narrowed ranges are dropped where they would take the last `reserve` of the room.
    pub fn capture<const N: usize>(&mut self, length: usize, age: usize, facts: &mut Buffer<Fact, N>, reserve: usize) {
        let start = facts.len();
        for index in length..self.trail.len() {
            let id = self.trail[index].node();
            let node = &self.nodes[id];
            if !node.captured && node.age() < age && (node.is_assignment() || facts.room() > reserve) {
                self.nodes[id].captured = self.pass.need(facts.push(self.fact(id)));
            }
        }
        self.pass.work += (self.trail.len() - length) as u64;
        self.end_capture(&facts[start..]);
    }

    /// Appends to `facts` the resolved value of each assignment that has been executed since the trail
    /// had this length, or that is among the `earlier` of those facts.
    pub fn capture_places<const N: usize>(
        &mut self,
        length: usize,
        facts: &mut Buffer<Fact, N>,
        earlier: core::ops::Range<usize>,
    ) {
        let start = facts.len();
        let recent = self.trail.len() - length;
        for index in 0..recent + earlier.len() {
            let fact =
                if index < recent { &self.trail[length + index] } else { &facts[earlier.start + index - recent] };
            let id = fact.node();
            if self.nodes[id].is_assignment() && !self.nodes[id].captured {
                let value = self.resolve(Val::of_node(id));
                self.nodes[id].captured = self.pass.need(facts.push(Fact::Assigned { node: id as u32, value }));
            }
        }
        self.end_capture(&facts[start..]);
    }

    fn end_capture(&mut self, facts: &[Fact]) {
        for fact in facts {
            self.nodes[fact.node()].captured = false;
        }
    }
}
