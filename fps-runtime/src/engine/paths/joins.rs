//! Joins the current path with those that have arrived at a frame before.

use core::ops::Range as Span;

use super::{Frame, Paths, RESERVE};
use crate::engine::pass::OPERATION_COST;
use crate::engine::store::{Connective, Fact, Node, Origin, Val};
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;

/// Work charged for each fact of either side.
const FACT_COST: u64 = 4;

impl Paths {
    /// Adds the current path to the arrivals at a frame, and leaves it as it is.
    pub(super) fn arrive(&mut self, index: usize) {
        if !self.admits(index) || self.pass().has_given_up() {
            return;
        }
        let mut guard = self.path;
        for inner in (index + 1..self.frames.len()).rev() {
            guard = self.guard(Connective::Both, self.frames[inner].outer_path, guard);
        }
        for repetition in self.repetitions.iter_mut().filter(|repetition| repetition.exit >= index) {
            repetition.left = true;
        }
        let mut frame = self.frames[index];
        let start = self.saved_start(index);
        let others = self.saved.len() - frame.saved as usize;
        let mut kept = 0;
        if frame.arrived {
            guard = self.guard(Connective::Either, frame.guard, guard);
            kept = self.merge(start..start + frame.saved as usize, frame.trail as usize, guard);
        } else {
            self.rules.store.capture(frame.trail as usize, usize::MAX, &mut self.saved, RESERVE);
            frame.age = self.rules.store.age() as u32;
        }
        // The new facts lie behind those of the inner frames.
        let added = self.saved.len() - others - kept;
        self.saved[start + kept..].rotate_right(added);
        self.frames[index] = Frame { arrived: true, guard, saved: (kept + added) as u32, ..frame };
    }

    /// Joins the current path, from `trail` on, with the `earlier` of the saved facts. Returns how many
    /// of those stay, and appends a fact for each place that either side has assigned.
    fn merge(&mut self, earlier: Span<usize>, trail: usize, guards: Val) -> usize {
        let store = &mut self.rules.store;
        store.pass.work += OPERATION_COST + FACT_COST * (earlier.len() + store.trail().len() - trail) as u64;
        let first_place = self.saved.len();
        store.capture_places(trail, &mut self.saved, earlier.clone());
        let places = first_place..self.saved.len();
        self.save_ranges(places.clone());

        // The other side.
        let store = &mut self.rules.store;
        let shared = store.trail().len();
        let age = store.age();
        store.suspend(trail);
        store.adopt(&self.saved[earlier.clone()]);
        self.join_places(places.clone(), shared, guards);
        self.saved.truncate(places.end);
        self.rules.store.undo(shared);

        // What both sides have in common.
        for age in age..self.rules.store.age() {
            self.rules.join_forms(self.rules.store.id_at(age));
        }
        let store = &mut self.rules.store;
        store.resume(trail);
        store.join_ranges(&mut self.saved[earlier.clone()]);
        store.suspend(trail);
        let kept = self.saved.retain_within(
            earlier.start,
            earlier.end,
            |fact| matches!(*fact, Fact::Narrowed { range, .. } if !range.same(store.node(fact.node()).range)),
        );
        store.resume(trail);
        kept
    }

    /// Appends the current range of the value of each of the saved `places`, while there is room.
    fn save_ranges(&mut self, places: Span<usize>) {
        for index in places {
            let Fact::Assigned { node, value } = self.saved[index] else { continue };
            let range = self.rules.current_range(value);
            if !self.saved.push(Fact::Narrowed { node, range, tested: false }) {
                return;
            }
        }
    }

    /// Joins the value that each of the saved `places` has now with the saved one. The facts of
    /// the other side are those on the trail from `shared` on.
    fn join_places(&mut self, places: Span<usize>, shared: usize, guards: Val) {
        for index in places.clone() {
            let Fact::Assigned { node, value: b } = self.saved[index] else { continue };
            let a = self.rules.store.resolve(Val::of_node(node as usize));
            if a != b {
                let second = match self.saved.get(index + places.len()) {
                    Some(&Fact::Narrowed { range, .. }) => range,
                    _ => self.unsaved_range(b, shared),
                };
                let range = second.join(self.rules.current_range(a));
                let value = self.join_node(self.rules.store.node(node as usize).kind, [a, b], range, guards);
                self.saved[index] = Fact::Assigned { node, value };
            }
        }
    }

    /// The range of a value of the arriving path, which the facts in force may not hold for.
    fn unsaved_range(&self, val: Val, shared: usize) -> Range {
        // The first fact that the other side has learnt of it replaced one that both sides share.
        let store = &self.rules.store;
        match store.trail()[shared..].iter().find(|fact| Some(fact.node()) == val.node()) {
            Some(&Fact::Narrowed { range, .. }) => range,
            _ => store.stored_range(val),
        }
    }

    /// A value that is `a` or `b`, in `range`, as yet without a form. `guards` tells which, if it is a node.
    fn join_node(&mut self, kind: Kind, [a, b]: [Val; 2], range: Range, guards: Val) -> Val {
        let store = &mut self.rules.store;
        let origin = guards.node().map_or(Origin::Mixture { a, b }, |id| Origin::Join { a, b, guards: id as u32 });
        let inputs = store.inputs_of(a) | store.inputs_of(b) | self.control;
        match range.as_point() {
            Some(constant) => Val::constant(constant),
            None if range.is_empty() => Val::NOTHING,
            None => {
                store.allocate(Node::new(origin, kind.holding(range), range, inputs)).map_or(Val::NOTHING, Val::of_node)
            }
        }
    }
}
