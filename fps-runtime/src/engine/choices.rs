//! Calls, and choices between things that cannot be joined.
//!
//! Two references to different places have no join. The engine takes one, and the innermost loop
//! iteration, or else the whole twin, is run again for the other.

use super::frames::Frame;
use super::loops::Loop;
use super::store::Entry;
use super::{Engine, Val, CALL_DEPTH};
use crate::log::{Obstacle, Site};
use crate::numeric::range::Range;

#[derive(Clone, Copy, Debug)]
pub(super) struct Call {
    pub caller: &'static Site,
    pub function: &'static Site,
    /// Tells apart the calls that one site makes for the elements of an array.
    pub element: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Choice {
    site: &'static Site,
    /// How many loops enclose the code that is run again.
    owner: usize,
    /// How many times that code had come to a choice before, forced ones included.
    ordinal: usize,
    taken: usize,
    last: usize,
}

impl Engine {
    /// Enters a function or closure; false if the path ends here.
    pub fn enter(&mut self, caller: &'static Site, function: &'static Site) -> bool {
        self.push_call(caller, function, 0)
    }

    /// Enters the part of the current function that deals with one element of an array.
    pub fn enter_element(&mut self, site: &'static Site, element: u32) -> bool {
        self.push_call(site, self.calls.last().map_or(site, |call: &Call| call.function), element)
    }

    fn push_call(&mut self, caller: &'static Site, function: &'static Site, element: u32) -> bool {
        self.check_work(caller);
        if self.alive && (self.calls.len() == CALL_DEPTH || !self.calls.push(Call { caller, function, element })) {
            self.give_up(Obstacle::Recursion, Some(caller));
        }
        self.alive
    }

    pub fn leave(&mut self) {
        self.calls.pop();
    }

    /// One of `first..=last`; the code inside the first `owner` loops is run again for each other.
    /// Sound: a later run may have other bounds, but those of the first cover every execution.
    fn choose(&mut self, site: &'static Site, owner: usize, first: usize, last: usize) -> usize {
        let made: &mut usize = if owner == 0 { &mut self.chosen } else { &mut self.loops[owner - 1].chosen };
        *made += 1;
        let ordinal: usize = *made;
        match self.choices.iter().find(|choice: &&Choice| choice.owner == owner && choice.ordinal >= ordinal) {
            Some(choice) if choice.ordinal == ordinal && core::ptr::eq(choice.site, site) => return choice.taken,
            _ if first == last => {}
            // A trial iteration stands for many, which may each choose differently.
            None if self.loops[owner..].iter().all(Loop::is_exact) => {
                let stored: bool = self.choices.push(Choice { site, owner, ordinal, taken: first, last });
                self.need(stored);
            }
            _ => self.give_up(Obstacle::Reference, Some(site)),
        }
        first
    }

    /// Moves on to the next sequence of choices of an owner; false if all have been made.
    pub fn next_choice(&mut self, owner: usize) -> bool {
        while let Some(index) = self.choices.iter().rposition(|choice: &Choice| choice.owner == owner) {
            if self.choices[index].taken < self.choices[index].last && !self.has_given_up() {
                self.choices[index].taken += 1;
                return true;
            }
            self.choices.retain_within(index, index + 1, |_: &mut Choice| false);
        }
        false
    }

    /// One of `first..=last`; the innermost loop body, or else the twin, is run again for each other.
    pub fn alternative(&mut self, site: &'static Site, first: usize, last: usize) -> usize {
        let owner: usize =
            self.loops.iter().rposition(|inner: &Loop| inner.attempt.is_some()).map_or(0, |index: usize| index + 1);
        self.choose(site, owner, first, last)
    }

    /// Goes on with one value of the integer `val`, which is at most `limit`.
    pub fn concrete(&mut self, site: &'static Site, val: Val, limit: usize) -> Option<usize> {
        let range: Range = self.range(val).meet(Range::integers(0, limit as i128));
        let Some((lo, hi)): Option<(i128, i128)> = range.as_integers() else {
            self.alive = false;
            return None;
        };
        let value: usize = self.alternative(site, lo as usize, hi as usize);
        if lo < hi || value != lo as usize {
            self.control |= self.inputs_of(self.resolve(val));
            self.alive = self.alive && self.restrict(val, Range::integers(value as i128, value as i128));
        }
        self.alive.then_some(value)
    }

    /// The current path and those waiting in the frames from `depth` on cannot be joined. Ends the
    /// current one and returns false, or drops the others and returns true.
    pub fn prevail(&mut self, site: &'static Site, depth: usize) -> bool {
        let enclosing = |inner: &Loop| -> bool { inner.exit < depth && inner.attempt.is_some() };
        let owner: usize = self.loops.iter().rposition(enclosing).map_or(0, |index: usize| index + 1);
        if self.choose(site, owner, 0, 1) == 0 {
            self.stop();
            return false;
        }
        let start: usize = self.saved_start(depth.min(self.frames.len()));
        self.saved.retain_within(start, self.saved.len(), |_: &mut Entry| false);
        for frame in self.frames.iter_mut().skip(depth) {
            *frame = Frame { arrived: false, saved: 0, ..*frame };
        }
        self.alive
    }
}
