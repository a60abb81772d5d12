//! Single passes of a twin.

use core::cell::RefMut;

use super::subject::Subject;
use crate::engine::{Engine, Mode};
use crate::numeric::range::Range;
#[cfg(feature = "std")]
use crate::twin::course::{Attention, Course};
use crate::twin::Context;
use crate::Options;

/// Work charged for a pass and for each of its dimensions, beside its operations: about what
/// choosing and filing a box takes.
const PASS_COST: u64 = 60;
const DIMENSION_COST: u64 = 12;

/// A pass that proves may take so many times the budget for tightness, and at least this much.
const PROOF_WORK_FACTOR: u64 = 4;
const LEAST_PROOF_WORK: u64 = 100_000_000;

/// A subject, and the engine that it runs on.
#[derive(Clone, Copy)]
pub struct Runner<'a> {
    pub context: &'a Context,
    pub subject: &'a Subject<'a>,
    pub options: Options,
}

impl<'a> Runner<'a> {
    pub fn engine(self) -> RefMut<'a, Engine> {
        self.context.engine()
    }

    /// Runs the twin on the current part of each dimension, once for each sequence of choices.
    /// Returns whether it got through within `work`.
    pub fn pass(self, mode: Mode, work: u64) -> bool {
        self.engine().begin_pass(mode, work);
        loop {
            self.engine().restart();
            #[cfg(feature = "std")]
            self.context.follower.forget_draws();
            (self.subject.twin)(self.context.at(self.subject.site));
            let mut engine = self.engine();
            engine.work += PASS_COST + DIMENSION_COST * engine.dimensions.len() as u64;
            engine.check_work(self.subject.site);
            if !engine.next_choice(0) {
                return !engine.has_given_up();
            }
        }
    }

    /// The work after which a pass that proves gives up.
    pub fn proof_work(self) -> u64 {
        self.options.work.saturating_mul(PROOF_WORK_FACTOR).max(LEAST_PROOF_WORK)
    }

    /// The work done since the analysis began.
    pub fn work(self) -> u64 {
        self.engine().work
    }

    /// The range of one output in the last pass.
    pub fn output(self, index: usize) -> Range {
        self.engine().outputs[index].range
    }
}

#[cfg(feature = "std")]
impl Runner<'_> {
    /// A [`pass`](Self::pass), and its course if it got through.
    pub fn followed_pass(self, attention: Attention, mode: Mode, work: u64) -> Option<Course> {
        let follower = &self.context.follower;
        follower.attention.set(attention);
        let complete = self.pass(mode, work);
        follower.attention.set(Attention::None);
        Some(follower.course.take()).filter(|_| complete)
    }

    /// Sets the part of each dimension for the next pass.
    pub fn set_parts(self, parts: &[Range]) {
        for (dimension, &part) in self.engine().dimensions.iter_mut().zip(parts) {
            dimension.part = part;
        }
    }

    /// The range of each output in the last pass.
    pub fn outputs(self) -> std::vec::Vec<Range> {
        self.engine().outputs.iter().map(|output| output.range).collect()
    }
}
