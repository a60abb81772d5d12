//! How much work a loop may spend on tightness, and how long it is unrolled.

/// Without `unroll`: how many iterations that may leave the loop are followed exactly, and how many in all.
const OPEN_STEPS: u32 = 64;
const COUNTED_STEPS: u32 = 1 << 14;

/// Each open loop around another cuts its open steps by this factor, down to one.
const NESTING_FACTOR: u32 = 4;

/// Unrolling, and the base case of an induction, stop once one part in so many of the work is spent.
const UNROLLING_SHARE: u64 = 8;
const INDUCTION_SHARE: u64 = 2;

/// The work since the outermost loop began, and what the options allow.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    pub spent: u64,
    pub total: u64,
}

impl Budget {
    pub fn is_left(self) -> bool {
        self.spent < self.total
    }

    pub fn allows_induction(self) -> bool {
        self.spent < self.total / INDUCTION_SHARE
    }
}

/// How far a loop has been unrolled.
pub struct Progress {
    pub steps: u32,
    /// The steps that may have left it.
    pub open_steps: u32,
    /// How many loops, itself included, have no fixed count.
    pub open_loops: usize,
    /// The `unroll` argument of its function.
    pub asked: Option<u32>,
}

pub fn stops_unrolling(progress: &Progress, budget: Budget) -> bool {
    if let Some(asked) = progress.asked {
        return progress.steps > asked || !budget.is_left();
    }
    let open_steps = (1..progress.open_loops).fold(OPEN_STEPS, |steps, _| steps.div_ceil(NESTING_FACTOR));
    progress.open_steps >= open_steps
        || progress.steps > COUNTED_STEPS
        || budget.spent >= budget.total / UNROLLING_SHARE
}
