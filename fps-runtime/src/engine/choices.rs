//! Calls, and choices between things that cannot be joined.
//!
//! Two references to different places have no join. The engine takes one, and the innermost loop
//! iteration, or else the whole twin, is run again for the other.

use super::frames::Frame;
use super::log::{Obstacle, Site};
use super::loops::Loop;
use super::store::Entry;
use super::{Engine, Val, CALL_DEPTH};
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
    /// How many loops enclose the code that is run again.
    owner: u32,
    taken: u32,
    count: u32,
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

    /// One of `0..count`; the code inside the first `owner` loops is run again for each other.
    fn choose(&mut self, site: &'static Site, owner: usize, count: u32) -> u32 {
        // A trial iteration stands for many, which may each choose differently.
        if self.loops[owner..].iter().any(|inner: &Loop| !inner.is_exact()) {
            self.give_up(Obstacle::Reference, Some(site));
            return 0;
        }
        let made: &mut usize = if owner == 0 { &mut self.chosen } else { &mut self.loops[owner - 1].chosen };
        *made += 1;
        let recorded: Option<&Choice> =
            self.choices.iter().filter(|choice: &&Choice| choice.owner as usize == owner).nth(*made - 1);
        recorded.map(|choice: &Choice| choice.taken).unwrap_or_else(|| {
            let stored: bool = self.choices.push(Choice { owner: owner as u32, taken: 0, count });
            self.need(stored);
            0
        })
    }

    /// Moves on to the next sequence of choices of an owner; false if all have been made.
    pub fn next_choice(&mut self, owner: usize) -> bool {
        while let Some(index) = self.choices.iter().rposition(|choice: &Choice| choice.owner as usize == owner) {
            self.choices[index].taken += 1;
            if self.choices[index].taken < self.choices[index].count && !self.has_given_up() {
                return true;
            }
            self.choices.retain_within(index, index + 1, |_: &mut Choice| false);
        }
        false
    }

    /// One of `0..count`; the innermost loop body, or else the twin, is run again for each other.
    pub fn alternative(&mut self, site: &'static Site, count: u32) -> u32 {
        let owner: usize =
            self.loops.iter().rposition(|inner: &Loop| inner.attempt.is_some()).map_or(0, |index: usize| index + 1);
        self.choose(site, owner, count)
    }

    /// Goes on with one value of the integer `val`, which is at most `limit`.
    pub fn concrete(&mut self, site: &'static Site, val: Val, limit: usize) -> Option<usize> {
        let range: Range = self.range(val).meet(Range::new(0.0, limit as f64));
        let Some((lo, hi)): Option<(i128, i128)> = range.as_integers() else {
            self.alive = false;
            return None;
        };
        if lo == hi {
            return Some(lo as usize);
        }
        let Ok(count): Result<u32, _> = u32::try_from(hi - lo + 1) else {
            self.give_up(Obstacle::Work, Some(site));
            return None;
        };
        let value: i128 = lo + i128::from(self.alternative(site, count));
        self.control |= self.inputs_of(self.resolve(val));
        self.alive = self.alive && self.restrict(val, Range::integers(value, value));
        self.alive.then_some(value as usize)
    }

    /// The current path and those waiting in the frames from `depth` on cannot be joined. Ends the
    /// current one and returns false, or drops the others and returns true.
    pub fn prevail(&mut self, site: &'static Site, depth: usize) -> bool {
        let enclosing = |inner: &Loop| -> bool { inner.exit < depth && inner.attempt.is_some() };
        let owner: usize = self.loops.iter().rposition(enclosing).map_or(0, |index: usize| index + 1);
        if self.choose(site, owner, 2) == 0 {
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
