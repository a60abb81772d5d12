//! Loops: exact iterations, then guesses at an invariant and their check, then a last iteration from it.
//!
//! At a head the twin shows the engine every place that the body may assign. Each place that was
//! assigned is a cell, whose value the engine can set by redirecting the assignment's node.
//!
//! # Invariant
//!
//! Every iteration of every execution is covered by one that is no trial: an exact one, the one
//! from the start, or the final one. Only those raise alarms and leave the loop. They begin from
//! exact states, or from what `invariant` has accepted, which covers absent payloads too. The
//! functions in `guess` see the cells and the store, and can change neither.
//!
//! Debug builds check the cells at each head, in `head`.

mod guess;
mod head;
mod invariant;
mod phase;
mod phases;
#[cfg(all(test, feature = "std", feature = "macros"))]
pub mod sabotage;
#[cfg(test)]
mod tests;

pub use guess::widened;

#[cfg(not(all(test, feature = "std", feature = "macros")))]
use guess as oracle;
#[cfg(all(test, feature = "std", feature = "macros"))]
use sabotage as oracle;

use super::pass::Pass;
use super::paths::{Paths, Round, REPETITIONS};
use super::store::{Val, Watermark};
use crate::buffer::Buffer;
use crate::log::Site;
use crate::numeric::range::Range;
use crate::options::Options;
use guess::{Budget, Coarseness, Hunch, Thresholds, CELLS};
use invariant::Cell;
use phase::Phase;

/// What the twin does about the state at a head.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Sight {
    Skipped,
    Shown,
    /// It cannot show all of it, so the loop is only ever unrolled, and nothing is freed.
    Hidden,
}

#[derive(Clone, Copy, Debug)]
struct Loop {
    site: &'static Site,
    /// The nodes and cells from these on are the loop's own.
    since: Watermark,
    first_cell: usize,
    phase: Phase,
    /// Iterations in this phase.
    steps: u32,
    /// Iterations that may have left the loop.
    open_steps: u32,
    sight: Sight,
    /// The work at which the state is worth looking at again.
    next_visit: u64,
    coarseness: Coarseness,
}

pub struct Loops {
    pub paths: Paths,
    /// Outermost first, as are their cells.
    loops: Buffer<Loop, REPETITIONS>,
    cells: Buffer<Cell, CELLS>,
    /// What the guesses remember of each cell.
    hunches: Buffer<Hunch, CELLS>,
    thresholds: Thresholds,
    /// The work done when the outermost loop began.
    work_before: u64,
}

impl Loops {
    #[inline(always)]
    pub fn new(options: Options) -> Self {
        Self {
            paths: Paths::new(options),
            loops: Buffer::new(),
            cells: Buffer::new(),
            hunches: Buffer::new(),
            thresholds: Thresholds::new(),
            work_before: 0,
        }
    }

    /// Forgets every value, path and loop.
    pub fn clear(&mut self) {
        self.paths.clear();
        self.loops.truncate(0);
        self.drop_cells(0);
    }

    fn drop_cells(&mut self, from: usize) {
        self.cells.truncate(from);
        self.hunches.truncate(from);
    }

    #[inline(always)]
    fn pass(&self) -> &Pass {
        &self.paths.rules.store.pass
    }

    #[inline(always)]
    fn pass_mut(&mut self) -> &mut Pass {
        &mut self.paths.rules.store.pass
    }

    fn inner(&self) -> &Loop {
        &self.loops[self.loops.len() - 1]
    }

    fn inner_mut(&mut self) -> &mut Loop {
        let last = self.loops.len() - 1;
        &mut self.loops[last]
    }

    fn inner_cells(&mut self) -> &mut [Cell] {
        let first = self.inner().first_cell;
        &mut self.cells[first..]
    }

    fn budget(&self) -> Budget {
        Budget { spent: self.pass().work - self.work_before, total: self.pass().options.work }
    }

    pub fn is_inside(&self) -> bool {
        !self.loops.is_empty()
    }

    /// The number of the outermost loop's iteration, from 1, while it is unrolled.
    #[cfg(feature = "std")]
    pub fn iteration(&self) -> Option<usize> {
        self.loops.first().filter(|outer| outer.phase == Phase::Unroll).map(|outer| outer.steps as usize)
    }

    /// Opens a loop, and the frame that is its exit.
    pub fn begin(&mut self, site: &'static Site) -> usize {
        let exit = self.paths.begin_repetition();
        if self.loops.is_empty() {
            self.work_before = self.pass().work;
        }
        let stored = self.loops.push(Loop {
            site,
            since: self.paths.rules.store.watermark(),
            first_cell: self.cells.len(),
            phase: Phase::Unroll,
            steps: 0,
            open_steps: 0,
            sight: Sight::Skipped,
            next_visit: 0,
            coarseness: Coarseness::default(),
        });
        self.pass_mut().need(stored);
        exit
    }

    /// Closes the loop and its exit; false if no execution leaves it.
    pub fn end(&mut self, exit: usize) -> bool {
        if let Some(inner) = self.loops.pop() {
            let is_done = inner.phase.round() != Round::Trial;
            debug_assert!(is_done || self.pass().has_given_up(), "a loop ends on trial");
            self.drop_cells(inner.first_cell);
        }
        self.paths.end_repetition(exit)
    }

    /// Whether the body of the innermost loop must be run: once, and again for each choice made in it.
    /// `next` is the frame that `continue` jumps to.
    pub fn attempt(&mut self, next: usize) -> bool {
        !self.pass().has_given_up() && self.paths.attempt(self.inner().site, next)
    }

    /// Notes the ends of a value that a loop on trial compares with, if the loop has not made it.
    pub fn offer_threshold(&mut self, val: Val, range: &Range) {
        let is_outer = |inner: &Loop| self.paths.rules.store.made_since(val, inner.since.age).is_none();
        if self.paths.is_on_trial() && self.loops.last().is_some_and(is_outer) {
            self.thresholds.offer(range);
        }
    }
}
