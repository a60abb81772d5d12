//! Branches, choices and loops. The parts that do the work document it.

use super::Engine;
use crate::engine::store::Val;
use crate::log::Site;
use crate::numeric::kind::Kind;

impl Engine {
    /// Opens a frame.
    #[inline(always)]
    pub fn open(&mut self) -> usize {
        self.paths().open()
    }

    /// The index that the next frame will have.
    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.loops.paths.depth()
    }

    /// Whether some path waits in a frame.
    #[inline(always)]
    pub fn is_awaited(&self, frame: usize) -> bool {
        self.loops.paths.is_awaited(frame)
    }

    /// Goes on with all that has arrived at the innermost frame.
    #[inline(always)]
    pub fn close(&mut self, frame: usize) -> bool {
        self.paths().close(frame)
    }

    /// Sends the current path to a frame.
    #[inline(always)]
    pub fn jump(&mut self, frame: usize) {
        self.paths().jump(frame);
    }

    /// Ends the current path.
    #[inline(always)]
    pub fn stop(&mut self) {
        self.paths().stop();
    }

    /// Jumps unless `condition` is `truth`.
    #[inline(always)]
    pub fn require(&mut self, frame: usize, condition: Val, truth: bool) -> bool {
        self.paths().require(frame, condition, truth)
    }

    /// Goes on only where `condition` holds.
    #[inline(always)]
    pub fn assume(&mut self, condition: Val) -> bool {
        self.paths().assume(condition)
    }

    /// Assigns to a place that was declared inside the frame `depth`, or else with zero.
    #[inline(always)]
    pub fn write(&mut self, previous: Val, value: Val, kind: Kind, depth: usize) -> Val {
        self.paths().write(previous, value, kind, depth)
    }

    /// Whether the current iteration of some loop only serves to find its invariant.
    #[cfg_attr(not(feature = "std"), allow(dead_code))]
    #[inline(always)]
    pub fn is_on_trial(&self) -> bool {
        self.loops.paths.is_on_trial()
    }

    /// Each of `first..=last` in turn.
    #[inline(always)]
    pub fn alternative(&mut self, site: &'static Site, first: usize, last: usize) -> usize {
        self.paths().alternative(site, first, last)
    }

    /// Each value of an integer in turn.
    #[inline(always)]
    pub fn concrete(&mut self, site: &'static Site, val: Val, limit: usize) -> Option<usize> {
        self.paths().concrete(site, val, limit)
    }

    /// The current path and the waiting ones in turn.
    #[inline(always)]
    pub fn prevail(&mut self, site: &'static Site, depth: usize) -> bool {
        self.paths().prevail(site, depth)
    }

    /// Moves on to the next sequence of choices; the twin itself is owner zero.
    #[inline(always)]
    pub fn next_choice(&mut self, owner: usize) -> bool {
        self.paths().next_choice(owner)
    }

    /// Opens a loop, and the frame that is its exit.
    #[inline(always)]
    pub fn begin_loop(&mut self, site: &'static Site) -> usize {
        self.loops.begin(site)
    }

    /// At a head: whether the twin must now show its state.
    #[inline(always)]
    pub fn wants_state(&mut self) -> bool {
        self.loops.wants_state()
    }

    /// Shows one scalar of the state.
    #[inline(always)]
    pub fn keep(&mut self, val: Val) {
        self.loops.keep(val);
    }

    /// Notes that not all of the state can be shown.
    #[inline(always)]
    pub fn hide_state(&mut self) {
        self.loops.hide_state();
    }

    /// Passes the head; false if the loop is done.
    #[inline(always)]
    pub fn advance(&mut self, widenable: bool) -> bool {
        self.loops.advance(widenable)
    }

    /// Whether the body must be run, or run again.
    #[inline(always)]
    pub fn attempt(&mut self, next: usize) -> bool {
        self.loops.attempt(next)
    }

    /// Closes the loop; false if no execution leaves it.
    #[inline(always)]
    pub fn end_loop(&mut self, exit: usize) -> bool {
        self.loops.end(exit)
    }
}
