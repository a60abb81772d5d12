//! Opens and closes frames, and sends paths to them.

use super::{Frame, Paths};
use crate::engine::pass::OPERATION_COST;
use crate::engine::store::{Connective, Node, Origin, Val};
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;

impl Paths {
    pub fn open(&mut self) -> usize {
        let index = self.frames.len();
        let stored = self.frames.push(Frame {
            trail: self.rules.store.trail().len() as u32,
            saved: 0,
            age: 0,
            arrived: false,
            lossy: false,
            guard: Val::TRUE,
            outer_path: self.path,
        });
        self.pass_mut().work += OPERATION_COST / 2;
        self.pass_mut().need(stored);
        self.path = Val::TRUE;
        index
    }

    /// The index that the next frame will have.
    pub fn depth(&self) -> usize {
        self.frames.len()
    }

    /// Whether some path waits in a frame while another goes on.
    pub fn is_awaited(&self, index: usize) -> bool {
        self.frames.get(index).is_some_and(|frame| frame.arrived)
    }

    /// Closes the innermost frame, and goes on with all that has arrived; false if nothing has.
    pub fn close(&mut self, index: usize) -> bool {
        if self.pass().has_given_up() {
            return false;
        }
        self.check_closing(index);
        if self.parked.take_if(|parked| *parked == index).is_some() {
            self.pass_mut().revive();
        }
        if self.frames[index].arrived {
            self.flush();
            if self.pass().alive {
                self.arrive(index);
            }
            let frame = self.frames[index];
            let start = self.saved_start(index);
            let store = &mut self.rules.store;
            store.undo(frame.trail as usize);
            store.adopt(&self.saved[start..]);
            store.disown(frame.age as usize);
            store.pass.revive();
            self.saved.truncate(start);
            self.path = if frame.lossy { frame.guard } else { Val::TRUE };
        }
        if let Some(frame) = self.frames.pop() {
            self.path = self.guard(Connective::Both, frame.outer_path, self.path);
        }
        self.pass().alive
    }

    /// Sends the current path to a frame. Its facts stay on the trail until another path needs that.
    pub fn jump(&mut self, index: usize) {
        if self.pass().alive {
            self.lose(index + 1);
            self.pass_mut().alive = false;
            self.parked = self.admits(index).then_some(index);
        }
    }

    /// Lets a parked path arrive.
    pub fn flush(&mut self) {
        if let Some(index) = self.parked.take() {
            self.arrive(index);
        }
    }

    /// Ends the current path: no execution goes on from here.
    pub fn stop(&mut self) {
        self.lose(0);
        self.pass_mut().alive = false;
    }

    fn lose(&mut self, from: usize) {
        for frame in self.frames.iter_mut().skip(from) {
            frame.lossy = true;
        }
    }

    /// Goes on where `condition` is `truth`, and sends the other executions to a frame.
    pub fn require(&mut self, index: usize, condition: Val, truth: bool) -> bool {
        let range = self.rules.range(condition);
        if !range.contains(f64::from(truth)) {
            self.pass_mut().alive &= !range.is_empty();
            self.jump(index);
        } else if range.lo != range.hi {
            let trail = self.rules.store.trail().len();
            let path = self.path;
            self.depend_on(condition);
            if self.take_side(condition, !truth) {
                self.lose(index + 1);
                self.arrive(index);
            }
            self.rules.store.undo(trail);
            self.path = path;
            self.pass_mut().alive = self.take_side(condition, truth);
        }
        self.pass().alive
    }

    /// Goes on with only the executions in which `condition` holds.
    pub fn assume(&mut self, condition: Val) -> bool {
        if self.rules.range(condition).lo != 1.0 && self.pass().alive {
            self.lose(0);
            self.pass_mut().alive = self.take_side(condition, true);
        }
        self.pass().alive
    }

    fn take_side(&mut self, condition: Val, truth: bool) -> bool {
        let connective = if truth { Connective::Both } else { Connective::BothNot };
        self.path = self.guard(connective, self.path, self.rules.store.resolve(condition));
        self.rules.decide(condition, truth)
    }

    /// A guard node. Sound if it is dropped too: guards are only ever taken to hold.
    pub(super) fn guard(&mut self, connective: Connective, a: Val, b: Val) -> Val {
        let store = &mut self.rules.store;
        match (connective, a, b) {
            (Connective::Both, Val::TRUE, only) | (Connective::Both, only, Val::TRUE) => only,
            _ if !store.has_spare_nodes() => Val::TRUE,
            _ => {
                let origin = Origin::Guard { connective, a, b };
                store.independent(Node::new(origin, Kind::Bool, Range::truth(true, true), self.control))
            }
        }
    }

    /// The handle of a place after `value` is assigned to it. `depth` is that of the innermost
    /// frame around the place's declaration, or zero.
    pub fn write(&mut self, previous: Val, value: Val, kind: Kind, depth: usize) -> Val {
        let store = &mut self.rules.store;
        let value = store.resolve(value);
        if !store.pass.alive || value == store.resolve(previous) {
            return previous;
        }
        let repeated = self.repetitions.last().is_some_and(|inner| inner.exit >= depth);
        let awaited = self.frames.iter().skip(depth).any(|frame| frame.arrived);
        if store.pass.is_simulating() || !repeated && !awaited {
            return value;
        }
        store.pass.work += OPERATION_COST / 2;
        store.assign(previous, value, kind)
    }
}
