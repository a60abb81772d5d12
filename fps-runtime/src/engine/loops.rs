//! Loops: unrolling, then widening and narrowing, then a last iteration from the invariant.
//!
//! At each head the twin shows the engine every place that the body may assign. Each place that
//! was assigned is a cell, whose value the engine can set by redirecting the assignment's node.

use super::frames::Frame;
use super::store::{Entry, Fact, Node};
use super::{Engine, Op, Val};
use crate::log::Site;
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;

/// Without `unroll`: how many iterations that may leave the loop are followed exactly, and how many in all.
const UNROLL_OPEN: u32 = 64;
const UNROLL_COUNTED: u32 = 1 << 14;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Phase {
    Unroll,
    Widen,
    Narrow,
    /// One trial, to see how fast the state forgets its past.
    Probe,
    /// The base case of an induction over many iterations.
    Extend,
    /// Its step.
    Contract,
    /// The iteration from the first state of the invariant. Every later state follows from one in it...
    First,
    /// ...so a trial from all of it gives them, with the relations that one iteration makes...
    Settle,
    /// ...and the iteration from those raises the alarms and leaves the loop.
    Final,
}

/// What the invariant says of a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// It keeps the value `start`.
    Steady,
    /// It lies in `bound`.
    Boxed,
    /// It lies in `bound`, and induction is trying for better.
    Contracting,
    /// Induction has shown `start` to describe it.
    Solved,
}

/// One scalar of a loop's state.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cell {
    /// The assignment that the place holds.
    pub place: u32,
    /// What the place held before the loop.
    pub origin: Val,
    pub value: Val,
    /// The value after the last exact iteration.
    pub start: Val,
    /// The value that the latest trial began with.
    pub probe: Val,
    pub bound: Range,
    /// During induction, the values of the base case; afterwards, a range already proven.
    pub seen: Range,
    pub kind: Kind,
    pub role: Role,
    /// How often `bound` has grown.
    pub growth: u8,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Loop {
    pub site: &'static Site,
    pub exit: usize,
    /// The nodes, terms and cells from these on are the loop's own.
    pub age: usize,
    pub first_term: usize,
    pub first_cell: usize,
    pub phase: Phase,
    /// Iterations in this phase, and those among them that may have left the loop.
    pub steps: u32,
    open_steps: u32,
    /// Some execution has left in this iteration.
    pub left: bool,
    /// The iterations that one step of the induction spans; zero until it is tried.
    pub period: u32,
    pub retries: u8,
    /// Terms smaller than this part of their form are folded.
    pub coarseness: f32,
    /// Some cell has had slopes that were far from points.
    pub is_curved: bool,
    /// While the body runs: the trail length, node count and path that it started with.
    pub attempt: Option<(u32, u32, Val)>,
    pub chosen: usize,
    work_at_start: u64,
    /// The work at which the state is worth looking at again.
    next_visit: u64,
    visiting: bool,
    /// Some of the state cannot be shown, so the loop is only ever unrolled, and nothing is freed.
    hidden: bool,
    outer_muted: Option<usize>,
}

impl Loop {
    /// Whether an iteration stands for one real iteration.
    pub fn is_exact(&self) -> bool {
        matches!(self.phase, Phase::Unroll | Phase::Extend)
    }
}

impl Engine {
    /// Opens a loop, and the frame that is its exit.
    pub fn begin_loop(&mut self, site: &'static Site) -> usize {
        let exit: usize = self.open();
        let stored: bool = self.loops.push(Loop {
            site,
            exit,
            age: self.live,
            first_term: self.terms.len(),
            first_cell: self.cells.len(),
            phase: Phase::Unroll,
            steps: 0,
            open_steps: 0,
            left: false,
            period: 0,
            retries: 0,
            coarseness: 0.0,
            is_curved: false,
            attempt: None,
            chosen: 0,
            work_at_start: self.work,
            next_visit: 0,
            visiting: false,
            hidden: false,
            outer_muted: self.muted,
        });
        self.need(stored);
        exit
    }

    /// Closes the loop and its exit; false if no execution leaves it.
    pub fn end_loop(&mut self, exit: usize) -> bool {
        if let Some(inner) = self.loops.pop().filter(|_: &Loop| !self.has_given_up()) {
            self.cells.truncate(inner.first_cell);
            self.muted = inner.outer_muted;
        }
        self.close(exit)
    }

    pub(super) fn inner(&mut self) -> &mut Loop {
        let last: usize = self.loops.len() - 1;
        &mut self.loops[last]
    }

    pub(super) fn inner_cells(&self) -> core::ops::Range<usize> {
        self.loops[self.loops.len() - 1].first_cell..self.cells.len()
    }

    /// The node of a value that the innermost loop has made.
    pub(super) fn own_node(&self, val: Val) -> Option<usize> {
        val.node().filter(|&id: &usize| self.nodes[id].age as usize >= self.loops[self.loops.len() - 1].age)
    }

    /// Whether the work spent on tightness leaves room for more of it.
    pub(super) fn can_afford(&self, part: u64) -> bool {
        self.work - self.loops[0].work_at_start < self.options.work / part
    }

    fn must_widen(&self) -> bool {
        let inner: &Loop = &self.loops[self.loops.len() - 1];
        let nesting: usize =
            self.loops.iter().filter(|outer: &&Loop| outer.open_steps > 0 || !outer.is_exact()).count();
        match self.calls.last().and_then(|call: &super::choices::Call| call.function.unroll) {
            Some(unroll) => inner.steps > unroll || !self.can_afford(1),
            None => {
                inner.open_steps >= UNROLL_OPEN >> (2 * nesting.clamp(1, 4) - 2)
                    || inner.steps > UNROLL_COUNTED
                    || !self.can_afford(8)
            }
        }
    }

    /// At the head of the innermost loop: whether the twin must now [`keep`](Self::keep) its state.
    pub fn wants_state(&mut self) -> bool {
        if self.has_given_up() || self.is_simulating() || self.inner().hidden {
            return false;
        }
        let inner: &mut Loop = self.inner();
        inner.open_steps += u32::from(core::mem::take(&mut inner.left));
        let inner: Loop = *inner;
        let due: bool = inner.steps > 0 && (self.work >= inner.next_visit || self.must_widen());
        let visiting: bool = if inner.is_exact() {
            self.alive && (due || inner.phase == Phase::Extend)
        } else {
            inner.phase != Phase::Final
        };
        if visiting {
            // Before the marks are set, since an arrival passes over marked nodes.
            self.flush();
            for index in self.inner_cells() {
                let place: usize = self.cells[index].place as usize;
                self.nodes[place].scratch = index as u32 + 1;
            }
            self.inner().next_visit = self.work;
        }
        self.inner().visiting = visiting;
        visiting
    }

    /// Shows the engine one scalar that outlives the iteration. The chain of its assignments
    /// leads back to its cell, or to a handle from before the loop.
    pub fn keep(&mut self, val: Val) {
        if self.has_given_up() {
            return;
        }
        self.inner().next_visit += u64::from(cfg!(feature = "alloc"));
        let Some(place): Option<usize> = self.own_node(val) else { return };
        let mut origin: Val = val;
        while let Some(id) = self.own_node(origin) {
            if let Some(index) = core::mem::take(&mut self.nodes[id].scratch).checked_sub(1) {
                self.cells[index as usize].place = place as u32;
                self.nodes[place].scratch = index + 1;
                return;
            }
            origin = self.nodes[id].a;
        }
        let (start, kind): (Val, Kind) = (self.resolve(origin), self.nodes[place].kind);
        let seen: Range = if self.inner().period > 0 && self.inner().phase != Phase::Extend {
            kind.everything()
        } else {
            self.stored_range(start)
        };
        let cell: Cell = Cell {
            place: place as u32,
            origin,
            value: start,
            start,
            probe: Val::NOTHING,
            bound: self.stored_range(start),
            seen,
            kind,
            role: Role::Steady,
            growth: 0,
        };
        let stored: bool = self.cells.push(cell);
        self.nodes[place].scratch = if self.need(stored) { self.cells.len() as u32 } else { 0 };
    }

    /// Notes, at the first head where the state is wanted, that not all of it can be shown.
    pub fn hide_state(&mut self) {
        if !self.has_given_up() {
            self.inner().hidden = true;
        }
    }

    /// Passes the head of the innermost loop; false if the loop is done. If it is not `widenable`,
    /// its iterator holds state that the engine cannot see, and will end by itself.
    pub fn advance(&mut self, widenable: bool) -> bool {
        if self.has_given_up() {
            return false;
        }
        let inner: Loop = *self.inner();
        self.check_work(inner.site);
        if inner.phase == Phase::Final {
            self.alive = false;
        } else if inner.hidden {
            for index in self.inner_cells() {
                let place: usize = self.cells[index].place as usize;
                self.nodes[place].scratch = 0;
            }
            self.cells.truncate(inner.first_cell);
        } else if inner.visiting && !self.has_given_up() {
            self.read_cells();
            let restarts: bool = self.next_phase(widenable);
            if !self.has_given_up() {
                self.set_cells(restarts);
                self.collect();
            }
            let trial: bool = !self.inner().is_exact() && !matches!(self.inner().phase, Phase::First | Phase::Final);
            self.muted = if trial { Some(inner.exit) } else { inner.outer_muted };
            self.alive = (self.alive || restarts) && !self.has_given_up();
        }
        debug_assert!(inner.phase != Phase::Extend || inner.visiting || !self.alive, "the base case skips a state");
        self.inner().steps += 1;
        self.alive
    }

    /// Notes the value of each cell, and makes the facts of earlier exits speak of its newest assignment.
    fn read_cells(&mut self) {
        for index in self.inner_cells() {
            let place: usize = self.cells[index].place as usize;
            self.nodes[place].scratch = 0;
            let value: Val = self.resolve(Val::of_node(place));
            self.nodes[place].range = self.range(value);
            self.cells[index].value = value;
        }
        self.work += 24 * self.inner_cells().len() as u64;
        let (mut start, age): (usize, usize) = (0, self.inner().age);
        for frame in 0..self.frames.len() {
            let end: usize = start + self.frames[frame].saved as usize;
            for index in start..end {
                let node: &mut Node = &mut self.nodes[self.saved[index].node as usize];
                node.scratch = if node.op == Op::Write && node.age as usize >= age { index as u32 + 1 } else { 0 };
            }
            for cell in (start < end).then(|| self.inner_cells()).into_iter().flatten() {
                let place: u32 = self.cells[cell].place;
                let mut link: Val = Val::of_node(place as usize);
                while let Some(id) = self.own_node(link) {
                    if let Some(index) = core::mem::take(&mut self.nodes[id].scratch).checked_sub(1) {
                        self.saved[index as usize].node = place;
                        break;
                    }
                    link = self.nodes[id].a;
                }
            }
            let nodes: &mut [Node] = &mut self.nodes;
            let kept: usize = self.saved.retain_within(start, end, |entry: &mut Entry| {
                core::mem::take(&mut nodes[entry.node as usize].scratch) == 0
            });
            self.frames[frame].saved = kept as u32;
            start += kept;
        }
    }

    /// The range of a cell at this head; empty if no execution came back to it.
    pub(super) fn cell_range(&self, index: usize) -> Range {
        self.nodes[self.cells[index].place as usize].range
    }

    pub(super) fn begin_phase(&mut self, phase: Phase) {
        (self.inner().phase, self.inner().steps) = (phase, 0);
    }

    /// Sets the cells' values for the next iteration; true if that does not continue the last one.
    fn next_phase(&mut self, widenable: bool) -> bool {
        match self.inner().phase {
            Phase::Unroll => {
                self.linearise();
                self.record_seen();
                if !(widenable && self.must_widen()) {
                    return false;
                }
                self.record_start();
                self.begin_widening();
            }
            Phase::Widen => self.widen(),
            Phase::Narrow => self.narrow_bounds(),
            Phase::Probe => self.plan_induction(),
            Phase::Extend => return self.extend(),
            Phase::Contract => return self.contract(),
            Phase::First => {
                self.begin_phase(Phase::Settle);
                self.load_invariant();
            }
            Phase::Settle => {
                self.linearise();
                self.begin_phase(Phase::Final);
                return false;
            }
            Phase::Final => {}
        }
        true
    }

    /// Goes on from the state after the last exact iteration.
    pub(super) fn resume(&mut self, phase: Phase) {
        self.begin_phase(phase);
        for index in self.inner_cells() {
            self.cells[index].value = self.cells[index].start;
        }
    }

    pub(super) fn record_seen(&mut self) {
        for index in self.inner_cells() {
            self.cells[index].seen = self.cells[index].seen.join(self.cell_range(index));
        }
    }

    pub(super) fn record_start(&mut self) {
        for index in self.inner_cells() {
            self.cells[index].start = self.cells[index].value;
        }
    }

    /// Puts the cells' values in force, in place of all assignments since the loop began.
    fn set_cells(&mut self, restarts: bool) {
        let inner: Loop = *self.inner();
        let (trail, start): (usize, usize) = (self.frames[inner.exit].trail as usize, self.saved.len());
        if !restarts {
            // What is known of values from before the loop lasts; the cells have their ranges built in.
            self.capture_older(trail, inner.age);
        }
        self.undo(trail);
        self.adopt(start, self.saved.len());
        self.saved.truncate(start);
        for index in self.inner_cells() {
            let Cell { place, origin, value, .. }: Cell = self.cells[index];
            let node: &mut Node = &mut self.nodes[place as usize];
            (node.a, node.b) = (origin, origin);
            self.learn(place as usize, Fact::Target(value));
        }
        self.path = Val::TRUE;
        for frame in self.frames.iter_mut() {
            *frame = Frame { age: frame.age.min(inner.age as u32), ..*frame };
        }
    }

    /// Whether the body of the innermost loop must be run: once, and again for each choice made in it.
    /// `next` is the frame that `continue` jumps to.
    pub fn attempt(&mut self, next: usize) -> bool {
        if self.has_given_up() {
            return false;
        }
        self.inner().chosen = 0;
        let Some((trail, age, path)): Option<(u32, u32, Val)> = self.inner().attempt else {
            self.inner().attempt = self.alive.then_some((self.trail.len() as u32, self.live as u32, self.path));
            return self.alive;
        };
        if self.choices.is_empty() || !self.next_choice(self.loops.len()) {
            self.inner().attempt = None;
            return false;
        }
        self.jump(next);
        self.flush();
        self.undo(trail as usize);
        self.unshare(age as usize);
        let site: &'static Site = self.inner().site;
        (self.path, self.alive) = (path, !self.has_given_up());
        self.check_work(site);
        self.alive
    }
}
