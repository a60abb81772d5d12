//! Frees the nodes that a loop no longer needs, so that memory does not grow with its iterations.

use super::loops::{Cell, Loop, Phase};
use super::store::{Entry, Fact, Node};
use super::{Engine, Op, Val};

/// How many operations behind the state stay, so that a test at the head can narrow their operands.
const HISTORY: u32 = if cfg!(feature = "alloc") { 5 } else { 0 };

/// In `scratch`: a root, which keeps its form. Smaller marks count the history that is left, plus one.
const ROOT: u32 = HISTORY + 1;

impl Engine {
    fn mark(&mut self, val: Val, mark: u32) {
        if let Some(id) = self.own_node(val) {
            self.nodes[id].scratch = self.nodes[id].scratch.max(mark);
        }
    }

    fn links(node: &Node) -> [Val; 3] {
        match node.op {
            Op::Opaque | Op::Write => [Val::NOTHING; 3],
            Op::Join => [node.a, node.b, Val::of_node(node.link as usize)],
            _ => [node.a, node.b, Val::NOTHING],
        }
    }

    /// Sound: no Rust variable holds one of the loop's own nodes but the places of its cells, and a
    /// node that loses its operands or its form only says less.
    pub(super) fn collect(&mut self) {
        let inner: Loop = *self.inner();
        for index in self.inner_cells() {
            let Cell { place, value, start, .. }: Cell = self.cells[index];
            for root in [Val::of_node(place as usize), value, start] {
                self.mark(root, ROOT);
            }
        }
        for index in 0..self.saved.len() {
            if let Fact::Target(value) = self.saved[index].fact {
                self.mark(value, ROOT);
            }
        }
        for index in 0..self.frames.len() {
            self.mark(self.frames[index].guard, ROOT);
        }
        // Operands and variables are older than their users, so one pass from the newest finds all.
        for age in (inner.age..self.live).rev() {
            let node: Node = self.nodes[self.ages[age] as usize];
            for link in Self::links(&node).into_iter().filter(|_: &Val| node.scratch > 1) {
                self.mark(link, node.scratch - 1);
            }
            for term in node.terms().filter(|_: &usize| node.scratch == ROOT) {
                self.mark(Val::of_node(self.terms[term].variable as usize), 1);
            }
        }
        self.work += 4 * (self.live - inner.age) as u64;
        self.forget_dead_facts(inner.age);
        self.sweep(&inner);
        if inner.phase != Phase::Probe {
            for index in self.inner_cells() {
                self.cells[index].probe = Val::NOTHING;
            }
        }
    }

    fn forget_dead_facts(&mut self, age: usize) {
        let (nodes, mut start): (&[Node], usize) = (&self.nodes, 0);
        for frame in self.frames.iter_mut() {
            let end: usize = start + frame.saved as usize;
            frame.saved = self.saved.retain_within(start, end, |entry: &mut Entry| {
                let node: &Node = &nodes[entry.node as usize];
                (node.age as usize) < age || node.scratch > 0
            }) as u32;
            start += frame.saved as usize;
        }
    }

    fn sweep(&mut self, inner: &Loop) {
        for age in inner.age..self.live {
            let id: usize = self.ages[age] as usize;
            let dangles = |link: Val| -> bool {
                // A join reads the guards of its link, so it needs those too.
                self.own_node(link).is_some_and(|link: usize| {
                    self.nodes[link].scratch == 0
                        || self.nodes[id].op == Op::Join
                            && link == self.nodes[id].link as usize
                            && self.nodes[link].op == Op::Opaque
                })
            };
            if self.nodes[id].scratch > 0 && Self::links(&self.nodes[id]).into_iter().any(dangles) {
                let node: &mut Node = &mut self.nodes[id];
                (node.op, node.a, node.b) = (Op::Opaque, Val::NOTHING, Val::NOTHING);
            }
        }
        let (mut live, mut next_term): (usize, usize) = (inner.age, inner.first_term);
        for age in inner.age..self.live {
            let id: usize = self.ages[age] as usize;
            let mark: u32 = core::mem::take(&mut self.nodes[id].scratch);
            let keeps_form: bool = mark == ROOT || mark > 0 && self.is_independent(id);
            let node: &mut Node = &mut self.nodes[id];
            (node.computed, node.tested) = (false, false);
            if mark > 0 {
                node.term_count *= u32::from(keeps_form);
                self.terms.copy_within(if keeps_form { node.terms() } else { 0..0 }, next_term);
                (node.first_term, node.age) = (next_term as u32, live as u32);
                next_term += node.term_count as usize;
                self.ages.swap(live, age);
                live += 1;
            }
        }
        self.live = live;
        self.terms.truncate(next_term);
    }
}
