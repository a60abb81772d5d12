//! What every part may know of the pass that it serves.

use crate::buffer::Buffer;
use crate::log::{Log, Obstacle, Site};
use crate::options::Options;
use crate::random::Random;

/// How deep calls may nest, recursion included.
pub const CALL_DEPTH: usize = if cfg!(feature = "alloc") { 64 } else { 8 };

/// Work charged for one operation, beside one unit for each slope.
pub const OPERATION_COST: u64 = 16;

/// What a pass is for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mode {
    /// The first pass, over the whole of the inputs, which finds the dimensions.
    Discover,
    /// A pass over the `part` of each dimension.
    Prove,
    /// One real run, from the single value in each `part`, with further values drawn as given.
    Simulate(Signal),
}

/// How a simulation draws values in loops.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Signal {
    pub random: Random,
    /// Zero draws at random. Otherwise draws go from one end of their range to the other after so many.
    pub half_period: u32,
    pub drawn: u32,
    /// How often `maybe()` is true before it is false, and how often that is a toss-up instead.
    pub patience: u32,
    pub fickle: bool,
}

impl Signal {
    /// One of a series of signals that grow longer: steps, square waves and noise.
    pub fn numbered(number: u32, random: Random) -> Self {
        const STEP: u32 = 1 << 20;
        const NOISE: u32 = 0;
        // The three cycles have no common factor, so all combinations come up.
        const HALF_PERIODS: [u32; 8] = [STEP, STEP, NOISE, 1, 3, 10, NOISE, 40];
        const LENGTHS: [u32; 5] = [400, 2, 3, 30, 1 << 15];
        const FICKLE_ONE_IN: u32 = 7;
        const MOST_DOUBLINGS: u32 = 8;

        let half_period = HALF_PERIODS[number as usize % HALF_PERIODS.len()];
        let longest = LENGTHS[0] << (number / HALF_PERIODS.len() as u32).min(MOST_DOUBLINGS);
        Self {
            random,
            half_period,
            drawn: number % 2 * half_period,
            patience: LENGTHS[number as usize % LENGTHS.len()].min(longest),
            fickle: number % FICKLE_ONE_IN == FICKLE_ONE_IN - 1,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Call {
    pub caller: &'static Site,
    pub function: &'static Site,
    /// Tells apart the calls that one site makes for the elements of an array.
    pub element: u32,
}

/// Once a pass has given up it is not `alive`, and nothing that the twin does has any effect.
pub struct Pass {
    pub options: Options,
    pub log: Log,
    pub mode: Mode,
    /// Work done since the analysis began.
    pub work: u64,
    /// Some execution may be on the current path.
    pub alive: bool,
    /// The work at which the pass gives up.
    work_limit: u64,
    calls: Buffer<Call, CALL_DEPTH>,
}

impl Pass {
    #[inline(always)]
    pub(super) fn new(options: Options) -> Self {
        Self {
            options,
            log: Log::new(),
            mode: Mode::Discover,
            work: 0,
            alive: true,
            work_limit: u64::MAX,
            calls: Buffer::new(),
        }
    }

    /// Forgets what the last pass found, and allows the next so much `work`.
    pub(super) fn begin(&mut self, mode: Mode, work: u64) {
        self.mode = mode;
        self.work_limit = self.work.saturating_add(work);
        self.log.raised = 0;
        self.log.obstacle = None;
        #[cfg(feature = "std")]
        self.log.draws.clear();
    }

    /// Goes back to the entry of the twin.
    pub(super) fn rewind(&mut self) {
        self.alive = true;
        self.calls.truncate(0);
    }

    #[inline(always)]
    pub fn is_simulating(&self) -> bool {
        matches!(self.mode, Mode::Simulate(_))
    }

    #[inline(always)]
    pub(super) fn is_discovering(&self) -> bool {
        matches!(self.mode, Mode::Discover)
    }

    #[inline(always)]
    pub fn has_given_up(&self) -> bool {
        self.log.obstacle.is_some()
    }

    /// Ends the pass without a result.
    #[cold]
    pub fn give_up(&mut self, obstacle: Obstacle, site: Option<&'static Site>) {
        let site = site.or(self.function());
        self.log.obstacle.get_or_insert((obstacle, site));
        self.alive = false;
    }

    /// Starts a path that some execution may take.
    pub(super) fn revive(&mut self) {
        self.alive = !self.has_given_up();
    }

    /// Gives up unless a push `succeeded`.
    #[inline(always)]
    pub(super) fn need(&mut self, succeeded: bool) -> bool {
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

    /// The calls that lead here, outermost first.
    pub(super) fn calls(&self) -> &[Call] {
        &self.calls
    }

    /// The function or closure that is running.
    pub(super) fn function(&self) -> Option<&'static Site> {
        self.calls.last().map(|call| call.function)
    }

    /// Enters a function or closure; false if the path ends here.
    pub fn enter(&mut self, caller: &'static Site, function: &'static Site) -> bool {
        self.push_call(Call { caller, function, element: 0 })
    }

    /// Enters the part of the current function that deals with one element of an array.
    pub fn enter_element(&mut self, site: &'static Site, element: u32) -> bool {
        self.push_call(Call { caller: site, function: self.function().unwrap_or(site), element })
    }

    fn push_call(&mut self, call: Call) -> bool {
        self.check_work(call.caller);
        if self.alive && (self.calls.len() == CALL_DEPTH || !self.calls.push(call)) {
            self.give_up(Obstacle::Recursion, Some(call.caller));
        }
        self.alive
    }

    pub fn leave(&mut self) {
        self.calls.pop();
    }
}
