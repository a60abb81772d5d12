//! The abstract machine that twins run on. It has no generics, so it is compiled once.
//!
//! Every value is a [`Val`]: a constant, or the handle of a node in the store. A node has a plain
//! range, a slope form, and the operation that made it. What a path learns (narrowed ranges and
//! executed assignments) goes on a trail, so both sides of a branch run one after the other on
//! the same Rust variables, and are joined where they meet.

mod alarms;
mod choices;
mod collect;
mod evaluate;
mod forms;
mod frames;
mod induction;
mod inputs;
mod lattice;
mod library;
mod linearise;
mod loops;
mod narrow;
mod notes;
mod ordinary;
mod rules;
mod store;
#[cfg(feature = "std")]
mod trace;
mod widening;

pub use evaluate::on_grid;
pub use inputs::{Dimension, Mode, Output, Signal, OUTPUTS};
pub use store::{Op, Val};

use crate::buffer::{Buffer, SCALE};
use crate::log::{Log, Obstacle, Site};
use crate::options::Options;

/// How deep calls may nest, recursion included.
pub const CALL_DEPTH: usize = if cfg!(feature = "alloc") { 64 } else { 8 };

/// Work charged for one operation, beside one unit for each slope.
const OPERATION_COST: u64 = 16;

const NODES: usize = 40 * SCALE;
const TERMS: usize = 96 * SCALE;
const SHARED: usize = if cfg!(feature = "alloc") { 512 } else { 16 };

/// The state of one analysis.
pub struct Engine {
    pub options: Options,
    pub log: Log,
    pub mode: Mode,
    /// Work done since the analysis began.
    pub work: u64,
    /// The work at which the current pass gives up.
    pub work_limit: u64,
    /// Some execution may be on the current path.
    pub alive: bool,
    pub dimensions: Buffer<inputs::Dimension, { 6 * SCALE }>,
    pub outputs: Buffer<Output, OUTPUTS>,
    /// How many parameters this run has begun to read.
    pub parameter: u16,
    /// How often this pass has run the twin.
    runs: u32,
    next_input: usize,
    next_output: usize,

    nodes: Buffer<store::Node, NODES>,
    /// A permutation of the nodes: the first `live` are in use, oldest first.
    ages: Buffer<u32, NODES>,
    live: usize,
    terms: Buffer<forms::Term, TERMS>,
    /// Recent nodes by the hash of their operation, so that `a - b` written twice is one value.
    shared: [u32; SHARED],
    /// Changes whenever a range does; a node of an older epoch may be stale.
    epoch: u32,

    trail: Buffer<store::Entry, { 20 * SCALE }>,
    saved: Buffer<store::Entry, { 20 * SCALE }>,
    frames: Buffer<frames::Frame, { 12 * SCALE }>,
    /// The frame that the current path has jumped to, if its facts are still on the trail.
    parked: Option<usize>,
    /// What has been decided since the innermost frame opened.
    path: Val,
    /// The inputs that any branch so far depended on.
    control: u32,

    calls: Buffer<choices::Call, CALL_DEPTH>,
    choices: Buffer<choices::Choice, { 4 * SCALE }>,
    /// How many times this run has come to a choice outside loops.
    chosen: usize,
    loops: Buffer<loops::Loop, { 2 * SCALE }>,
    cells: Buffer<loops::Cell, { 8 * SCALE }>,
    thresholds: Buffer<f64, 6>,
    /// During trial iterations: the exit frame of the innermost loop on trial.
    muted: Option<usize>,
}

impl Engine {
    #[inline(always)]
    pub fn new(options: Options) -> Self {
        Self {
            options,
            log: Log::new(),
            mode: Mode::Discover,
            work: 0,
            work_limit: u64::MAX,
            alive: true,
            dimensions: Buffer::new(),
            outputs: Buffer::new(),
            parameter: 0,
            runs: 0,
            next_input: 0,
            next_output: 0,
            nodes: Buffer::new(),
            ages: Buffer::new(),
            live: 0,
            terms: Buffer::new(),
            shared: [0; SHARED],
            epoch: 0,
            trail: Buffer::new(),
            saved: Buffer::new(),
            frames: Buffer::new(),
            parked: None,
            path: Val::TRUE,
            control: 0,
            calls: Buffer::new(),
            choices: Buffer::new(),
            chosen: 0,
            loops: Buffer::new(),
            cells: Buffer::new(),
            thresholds: Buffer::new(),
            muted: None,
        }
    }

    /// Prepares for another analysis, keeping the memory of the last.
    #[cfg(feature = "std")]
    pub fn reset(&mut self, options: Options) {
        (self.options, self.log, self.mode, self.work) = (options, Log::new(), Mode::Discover, 0);
        self.dimensions.truncate(0);
        self.outputs.truncate(0);
    }

    #[cfg(feature = "std")]
    pub fn is_small(&self) -> bool {
        self.nodes.len() <= 1024 && self.work < 1 << 20
    }

    /// Forgets the results of the last pass.
    pub fn begin_pass(&mut self, mode: Mode, work: u64) {
        (self.mode, self.work_limit, self.log.raised, self.log.obstacle) =
            (mode, self.work.saturating_add(work), 0, None);
        self.runs = 0;
        self.choices.truncate(0);
        for output in self.outputs.iter_mut() {
            output.range = crate::numeric::range::Range::EMPTY;
        }
        #[cfg(feature = "std")]
        self.log.draws.clear();
    }

    /// Forgets every value, before the twin is run again.
    pub fn restart(&mut self) {
        (self.alive, self.parked, self.muted, self.path) = (true, None, None, Val::TRUE);
        (self.live, self.next_input, self.next_output, self.chosen, self.control) = (0, 0, 0, 0, 0);
        (self.parameter, self.runs) = (0, self.runs + 1);
        self.terms.truncate(0);
        self.trail.truncate(0);
        self.saved.truncate(0);
        self.frames.truncate(0);
        self.calls.truncate(0);
        self.loops.truncate(0);
        self.cells.truncate(0);
        for output in self.outputs.iter_mut() {
            output.value = Val::NOTHING;
        }
        for dimension in self.dimensions.iter_mut() {
            dimension.value = Val::NOTHING;
        }
    }

    /// Ends the pass without a result. Nothing that the twin does afterwards has any effect.
    #[cold]
    pub fn give_up(&mut self, obstacle: Obstacle, site: Option<&'static Site>) {
        let site: Option<&'static Site> = site.or(self.calls.last().map(|call: &choices::Call| call.function));
        self.log.obstacle.get_or_insert((obstacle, site));
        (self.alive, self.parked) = (false, None);
    }

    pub fn is_simulating(&self) -> bool {
        matches!(self.mode, Mode::Simulate(_))
    }

    /// Whether the current iteration of some loop only serves to find its invariant.
    pub fn is_on_trial(&self) -> bool {
        self.muted.is_some()
    }

    pub fn has_given_up(&self) -> bool {
        self.log.obstacle.is_some()
    }

    /// Gives up unless a push `succeeded`.
    #[inline(always)]
    fn need(&mut self, succeeded: bool) -> bool {
        if !succeeded {
            self.give_up(Obstacle::StoreFull, None);
        }
        succeeded
    }

    pub fn check_work(&mut self, site: &'static Site) {
        self.work += OPERATION_COST;
        if self.work > self.work_limit {
            self.give_up(Obstacle::Work, Some(site));
        }
    }
}
