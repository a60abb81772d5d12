//! Branches, as forward jumps.
//!
//! A frame is a place that paths jump to. It keeps the join of the facts of all arrivals, and puts
//! them in force when it closes. An assignment is a node whose value depends on such a fact, so no
//! Rust variable is ever saved or restored.

use super::forms::{Draft, Form};
use super::store::{Entry, Fact, Node};
use super::{Engine, Mode, Op, Val, OPERATION_COST};
use crate::log::{AlarmKind, Site};
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;

/// Longer forms are not worth joining: their slopes rarely agree.
const LONGEST_JOINED_FORM: usize = 48;

#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    /// The length of the trail when the frame opened.
    pub trail: u32,
    /// How many entries of `saved` are this frame's; they follow those of the frames around it.
    pub saved: u32,
    /// The nodes older than this came before the first arrival.
    pub age: u32,
    pub arrived: bool,
    /// Some path that entered the frame will not arrive.
    pub lossy: bool,
    /// Holds in every execution that has arrived.
    pub guard: Val,
    pub outer_path: Val,
}

impl Engine {
    pub fn open(&mut self) -> usize {
        self.work += OPERATION_COST / 2;
        let frame: Frame = Frame {
            trail: self.trail.len() as u32,
            saved: 0,
            age: 0,
            arrived: false,
            lossy: false,
            guard: Val::TRUE,
            outer_path: self.path,
        };
        let index: usize = self.frames.len();
        let stored: bool = self.frames.push(frame);
        self.need(stored);
        self.path = Val::TRUE;
        index
    }

    /// The index that the next frame will have.
    pub fn depth(&self) -> usize {
        self.frames.len()
    }

    /// Whether some path waits in a frame while another goes on.
    pub fn is_awaited(&self, index: usize) -> bool {
        self.frames.get(index).is_some_and(|frame: &Frame| frame.arrived)
    }

    /// Closes the innermost frame, and goes on with all that has arrived; false if nothing has.
    pub fn close(&mut self, index: usize) -> bool {
        if self.has_given_up() {
            return false;
        }
        if self.parked == Some(index) {
            (self.parked, self.alive) = (None, true);
        }
        if self.frames[index].arrived {
            self.flush();
            if self.alive {
                self.arrive(index);
            }
            let (frame, start): (Frame, usize) = (self.frames[index], self.saved_start(index));
            self.undo(frame.trail as usize);
            self.adopt(start, self.saved.len());
            self.saved.truncate(start);
            self.unshare(frame.age as usize);
            self.path = if frame.lossy { frame.guard } else { Val::TRUE };
            self.alive = !self.has_given_up();
        }
        if let Some(frame) = self.frames.pop() {
            self.path = self.guard(Op::Both, frame.outer_path, self.path);
        }
        self.alive
    }

    /// Sends the current path to a frame. Its facts stay on the trail until another path needs that.
    pub fn jump(&mut self, index: usize) {
        if self.alive {
            self.lose(index + 1);
            self.alive = false;
            self.parked = self.muted.is_none_or(|muted: usize| index > muted).then_some(index);
        }
    }

    /// Ends the current path: no execution goes on from here.
    pub fn stop(&mut self) {
        self.lose(0);
        self.alive = false;
    }

    fn lose(&mut self, from: usize) {
        for frame in self.frames.iter_mut().skip(from) {
            frame.lossy = true;
        }
    }

    pub(super) fn flush(&mut self) {
        if let Some(index) = self.parked.take() {
            self.arrive(index);
        }
    }

    /// Goes on where `condition` is `truth`, and sends the other executions to a frame.
    pub fn require(&mut self, index: usize, condition: Val, truth: bool) -> bool {
        let range: Range = self.range(condition);
        if !range.contains(f64::from(truth)) {
            self.alive &= !range.is_empty();
            self.jump(index);
        } else if range.lo != range.hi {
            let (trail, path): (usize, Val) = (self.trail.len(), self.path);
            self.control |= self.inputs_of(self.resolve(condition));
            if self.take_side(condition, !truth) {
                self.lose(index + 1);
                self.arrive(index);
            }
            self.undo(trail);
            self.path = path;
            self.alive = self.take_side(condition, truth);
        }
        self.alive
    }

    fn take_side(&mut self, condition: Val, truth: bool) -> bool {
        self.path = self.guard(if truth { Op::Both } else { Op::BothNot }, self.path, self.resolve(condition));
        self.decide(condition, truth)
    }

    /// Goes on with only the executions in which `condition` holds.
    pub fn assume(&mut self, condition: Val) -> bool {
        if self.range(condition).lo != 1.0 && self.alive {
            self.lose(0);
            self.alive = self.take_side(condition, true);
        }
        self.alive
    }

    /// Raises `Panic` unless `condition` is sure to hold. `shown` are the values to report.
    pub fn check(&mut self, site: &'static Site, condition: Val, shown: &[(Val, Kind)]) {
        let trail: usize = self.trail.len();
        if self.range(condition).contains(0.0) {
            if self.decide(condition, false) {
                let compared: Option<[(Val, Kind); 2]> =
                    self.resolve(condition).node().and_then(|id: usize| match self.nodes[id] {
                        Node { op: Op::Compare(_, kind), a, b, .. } if shown.is_empty() => Some([(a, kind), (b, kind)]),
                        _ => None,
                    });
                let shown: &[(Val, Kind)] = compared.as_ref().map_or(shown, |both: &[(Val, Kind); 2]| both);
                let mut ranges: [Range; 2] = [Range::EMPTY; 2];
                for (range, &(val, _)) in ranges.iter_mut().zip(shown) {
                    *range = self.range(val);
                }
                let kind: Kind = shown.first().map_or(Kind::Bool, |shown: &(Val, Kind)| shown.1);
                self.raise(
                    site,
                    AlarmKind::Panic,
                    kind,
                    &ranges[..shown.len()],
                    self.inputs_of(self.resolve(condition)),
                );
            }
            self.undo(trail);
        }
    }

    /// A guard node. Sound if it is dropped too: guards are only ever taken to hold.
    fn guard(&mut self, op: Op, a: Val, b: Val) -> Val {
        match (op, a, b) {
            (Op::Both, Val::TRUE, only) | (Op::Both, only, Val::TRUE) => only,
            _ if !self.has_spare_nodes() => Val::TRUE,
            _ => self.independent(Node::new(op, Kind::Bool, a, b, Range::truth(true, true), self.control)),
        }
    }

    /// The handle of a place after `value` is assigned to it. `depth` is that of the innermost
    /// frame around the place's declaration, or zero.
    pub fn write(&mut self, previous: Val, value: Val, kind: Kind, depth: usize) -> Val {
        let value: Val = self.resolve(value);
        if !self.alive || value == self.resolve(previous) {
            return previous;
        }
        let in_loop: bool = self.loops.last().is_some_and(|inner: &super::loops::Loop| inner.exit >= depth);
        let awaited: bool = self.frames.iter().skip(depth).any(|frame: &Frame| frame.arrived);
        if matches!(self.mode, Mode::Simulate(_)) || !in_loop && !awaited {
            return value;
        }
        self.work += OPERATION_COST / 2;
        let Some(id): Option<usize> = self.allocate(Node::new(Op::Write, kind, previous, previous, Range::EMPTY, 0))
        else {
            return previous;
        };
        self.learn(id, Fact::Target(value));
        Val::of_node(id)
    }

    pub(super) fn saved_start(&self, index: usize) -> usize {
        self.frames[..index].iter().map(|frame: &Frame| frame.saved as usize).sum()
    }

    /// Appends to `saved` the current fact of each node on the trail from `trail` on.
    pub(super) fn capture(&mut self, trail: usize) {
        self.capture_older(trail, usize::MAX);
    }

    /// The same for the nodes older than `age`. Narrowed ranges are dropped when room is short.
    pub(super) fn capture_older(&mut self, trail: usize, age: usize) {
        let start: usize = self.saved.len();
        for index in trail..self.trail.len() {
            let id: u32 = self.trail[index].node;
            let node: &Node = &self.nodes[id as usize];
            if node.scratch == 0 && (node.age as usize) < age && (node.op == Op::Write || self.saved.room() > 16) {
                self.save(id, self.fact(id as usize));
            }
        }
        self.work += (self.trail.len() - trail) as u64;
        self.unmark_saved(start);
    }

    fn save(&mut self, node: u32, fact: Fact) {
        let stored: bool = self.saved.push(Entry { node, fact });
        self.nodes[node as usize].scratch |= u32::from(self.need(stored));
    }

    fn unmark_saved(&mut self, start: usize) {
        for entry in &self.saved[start..] {
            self.nodes[entry.node as usize].scratch = 0;
        }
    }

    /// Puts the saved facts in `start..end` in force.
    pub(super) fn adopt(&mut self, start: usize, end: usize) {
        for index in start..end {
            let Entry { node, fact }: Entry = self.saved[index];
            let stored: &Node = &self.nodes[node as usize];
            if !matches!(fact, Fact::Range(range, tested) if range.same(stored.range) && tested == stored.tested) {
                self.learn(node as usize, fact);
            }
        }
        self.next_epoch();
    }

    /// Widens the saved ranges in `start..end` to hold on the current path too.
    pub(super) fn join_ranges(&mut self, start: usize, end: usize) {
        for entry in &mut self.saved[start..end] {
            if let Fact::Range(range, tested) = entry.fact {
                let node: &Node = &self.nodes[entry.node as usize];
                entry.fact = Fact::Range(range.join(node.range), tested && node.tested);
            }
        }
    }

    /// Takes the facts from `trail` on out of force, or puts them back, without losing them.
    fn toggle(&mut self, trail: usize, back: bool) {
        for step in trail..self.trail.len() {
            let index: usize = if back { step } else { self.trail.len() - 1 - (step - trail) };
            self.trail[index] = self.exchange(self.trail[index]);
        }
        self.next_epoch();
    }

    /// Adds the current path to the arrivals at a frame, and leaves it as it is.
    pub(super) fn arrive(&mut self, index: usize) {
        if self.muted.is_some_and(|muted: usize| index <= muted) || self.has_given_up() {
            return;
        }
        let mut guard: Val = self.path;
        for inner in (index + 1..self.frames.len()).rev() {
            guard = self.guard(Op::Both, self.frames[inner].outer_path, guard);
        }
        for inner in self.loops.iter_mut().filter(|inner: &&mut super::loops::Loop| inner.exit >= index) {
            inner.left = true;
        }
        let (start, tail): (usize, usize) = (self.saved_start(index), self.saved.len());
        let frame: Frame = self.frames[index];
        let mut kept: usize = 0;
        if frame.arrived {
            guard = self.guard(Op::Either, frame.guard, guard);
            kept = self.merge(start..start + frame.saved as usize, frame.trail as usize, guard);
        } else {
            self.capture(frame.trail as usize);
            self.frames[index].age = self.live as u32;
        }
        let added: usize = self.saved.len() - (tail + kept - frame.saved as usize);
        self.saved[start + kept..].rotate_right(added);
        self.frames[index] = Frame { arrived: true, guard, saved: (kept + added) as u32, ..self.frames[index] };
    }

    /// Joins the current path with the `earlier` facts. Returns how many of those stay, and appends
    /// a fact for each place that either side has assigned.
    fn merge(&mut self, earlier: core::ops::Range<usize>, trail: usize, guards: Val) -> usize {
        let (tail, length): (usize, usize) = (self.saved.len(), self.trail.len());
        self.work += OPERATION_COST + 4 * (earlier.len() + length - trail) as u64;
        // This side: the value of each place, and in the place's otherwise unused range, that of the value.
        for index in trail..length + earlier.len() {
            let node: u32 =
                if index < length { self.trail[index].node } else { self.saved[earlier.start + index - length].node };
            if self.nodes[node as usize].op == Op::Write && self.nodes[node as usize].scratch == 0 {
                let value: Val = self.resolve(Val::of_node(node as usize));
                self.nodes[node as usize].range = self.current_range(value);
                self.save(node, Fact::Target(value));
            }
        }
        self.unmark_saved(tail);

        // The other side.
        self.toggle(trail, false);
        let (base, age): (usize, usize) = (self.trail.len(), self.live);
        self.adopt(earlier.start, earlier.end);
        for index in tail..self.saved.len() {
            let Entry { node, fact: Fact::Target(b) }: Entry = self.saved[index] else { continue };
            let a: Val = self.resolve(Val::of_node(node as usize));
            if a != b {
                let Node { kind, range, .. }: Node = self.nodes[node as usize];
                let range: Range = range.join(self.current_range(a));
                self.saved[index].fact = Fact::Target(self.join_node(kind, [a, b], range, guards));
            }
        }
        self.undo(base);

        // What both sides have in common.
        for age in age..self.live {
            self.join_forms(self.ages[age] as usize);
        }
        self.toggle(trail, true);
        self.join_ranges(earlier.start, earlier.end);
        self.toggle(trail, false);
        let nodes: &[Node] = &self.nodes;
        let kept: usize = self.saved.retain_within(earlier.start, earlier.end, |entry: &mut Entry| {
            matches!(entry.fact, Fact::Range(range, _) if !range.same(nodes[entry.node as usize].range))
        });
        self.toggle(trail, true);
        kept
    }

    /// A value that is `a` or `b`, in `range`, as yet without a form. `guards` tells which, if it is a node.
    fn join_node(&mut self, kind: Kind, [a, b]: [Val; 2], range: Range, guards: Val) -> Val {
        let op: Op = if guards.node().is_some() { Op::Join } else { Op::Opaque };
        let inputs: u32 = self.inputs_of(a) | self.inputs_of(b) | self.control;
        let node: Node = Node { link: guards.node().unwrap_or(0) as u32, ..Node::new(op, kind, a, b, range, inputs) };
        match range.as_point() {
            Some(constant) => Val::constant(constant),
            None if range.is_empty() => Val::NOTHING,
            None => self.allocate(node).map_or(Val::NOTHING, Val::of_node),
        }
    }

    /// Gives a joined value the join of its operands' forms, where that explains its range.
    fn join_forms(&mut self, id: usize) {
        let Node { a, b, range, .. }: Node = self.nodes[id];
        let one_sided: bool = a == Val::NOTHING || b == Val::NOTHING;
        let [p, q]: [Option<Form>; 2] = [(a, b), (b, a)].map(|(side, other): (Val, Val)| {
            let side: Val = if side == Val::NOTHING { other } else { side };
            let form: Option<Form> = self.form(side, self.stored_range(side).meet(range));
            form.filter(|form: &Form| one_sided || form.end - form.start <= LONGEST_JOINED_FORM)
        });
        let mut draft: Option<Draft> = p.zip(q).and_then(|(p, q): (Form, Form)| self.hull(&p, &q));
        if let Some(vague) =
            draft.take_if(|draft: &mut Draft| !one_sided && draft.centre.width() > 0.75 * range.bounds().width())
        {
            self.terms.truncate(vague.start);
        }
        self.attach(id, draft);
    }
}
