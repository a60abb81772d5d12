//! The engine as twins and analyses see it.

mod alarms;
mod control;
mod inputs;
mod notes;
mod operations;
mod outputs;
mod ports;
#[cfg(feature = "std")]
mod trace;
mod values;

pub use ports::{Dimension, Output, OUTPUTS};

use core::ops::{Deref, DerefMut};

use super::loops::Loops;
use super::pass::{Mode, Pass};
use super::paths::Paths;
use super::rules::Rules;
use super::store::{Store, Val};
use crate::buffer::{Buffer, SCALE};
use crate::numeric::range::Range;
use crate::options::Options;

/// The state of one analysis. It dereferences to the [`Pass`], which is all that its parts share.
pub struct Engine {
    loops: Loops,
    pub dimensions: Buffer<Dimension, { 6 * SCALE }>,
    pub outputs: Buffer<Output, OUTPUTS>,
    /// How many parameters this run has begun to read.
    pub parameter: u16,
    /// How often this pass has run the twin.
    runs: u32,
    next_input: usize,
    next_output: usize,
}

impl Deref for Engine {
    type Target = Pass;

    #[inline(always)]
    fn deref(&self) -> &Pass {
        &self.store().pass
    }
}

impl DerefMut for Engine {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Pass {
        &mut self.rules().store.pass
    }
}

impl Engine {
    #[inline(always)]
    pub fn new(options: Options) -> Self {
        Self {
            loops: Loops::new(options),
            dimensions: Buffer::new(),
            outputs: Buffer::new(),
            parameter: 0,
            runs: 0,
            next_input: 0,
            next_output: 0,
        }
    }

    #[inline(always)]
    fn paths(&mut self) -> &mut Paths {
        &mut self.loops.paths
    }

    #[inline(always)]
    fn rules(&mut self) -> &mut Rules {
        &mut self.loops.paths.rules
    }

    #[inline(always)]
    fn store(&self) -> &Store {
        &self.loops.paths.rules.store
    }

    /// Prepares for another analysis, keeping the memory of the last.
    #[cfg(feature = "std")]
    pub fn reset(&mut self, options: Options) {
        self.options = options;
        self.log = crate::log::Log::new();
        self.mode = Mode::Discover;
        self.work = 0;
        self.dimensions.truncate(0);
        self.outputs.truncate(0);
    }

    /// Whether its memory is little enough to keep for the next analysis.
    #[cfg(feature = "std")]
    pub fn is_small(&self) -> bool {
        const MOST_NODES: usize = 1024;
        const MOST_WORK: u64 = 1 << 20;
        self.store().peak() <= MOST_NODES && self.work < MOST_WORK
    }

    /// Forgets the results of the last pass.
    pub fn begin_pass(&mut self, mode: Mode, work: u64) {
        self.begin(mode, work);
        self.paths().forget_choices();
        self.runs = 0;
        for output in self.outputs.iter_mut() {
            output.range = Range::EMPTY;
        }
    }

    /// Forgets every value, before the twin is run again.
    pub fn restart(&mut self) {
        self.loops.clear();
        self.parameter = 0;
        self.runs += 1;
        self.next_input = 0;
        self.next_output = 0;
        for output in self.outputs.iter_mut() {
            output.value = Val::NOTHING;
        }
        for dimension in self.dimensions.iter_mut() {
            dimension.value = Val::NOTHING;
        }
    }
}
